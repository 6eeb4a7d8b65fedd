:- module(nonterm_check_finite_retries,
          [ retry_holds/3               % +Program, +Reason, +Changes
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(models).

/** <module> Checking a model of a repeat loop

One call of repeat/0 has become a call of a predicate with a fact and a clause. That clause must
follow the first branch of the search through the goals after the repeat. It may fail where that
branch reaches their cut, and must call the predicate again wherever the branch ends otherwise. So
the predicate has as many answers as the repeat is asked for.
*/

%!  retry_holds(+Program, +Reason:compound, +Changes:list(pair)) is semidet.

retry_holds(Program, retries(Key, Retry), Changes) :-
    program_tabling(Program, Key, none),
    only_changes(Program, Changes, [Key], [Retry]),
    program_clauses(Program, Key, Original),
    changed_clauses(Changes, Key, Clauses),
    select(clause(Head, Body, Origin), Clauses, clause(Head, Restored, Origin), Expected),
    repeat_at(Body, again, Retry, found(Goal, Rest, End, Mark), Restored, Outside),
    \+ body_goal(Restored, call(Retry, _, _)),
    maplist(alike, Original, Expected),
    Goal =.. [Name|Shared],
    length(Shared, Arity),
    key_indicator(Retry, _:Name/Arity),
    term_variables(Rest, Variables),
    term_variables(Head-Outside, InOrder),
    append(Before, [Marked|_], InOrder),
    Marked == Mark,
    include(mentioned_in(Before), Variables, Needed),
    Needed == Shared,
    changed_clauses(Changes, Retry, [clause(Fact, Done, _), clause(RoundHead, Round, _)]),
    Fact-Done =@= Goal-true,
    RoundHead =@= Goal,
    subsumes_term(and(_, and(builtin(copy_term(_, _), _), _)), Round),
    Round = and(Test, and(_, Guide)),
    copy_term(RoundHead-Test, Goal-Demand),
    demands_ground(Ground, Demand),
    partition(mentioned_in(Ground), Shared, Kept, Copied),
    copy_term(Kept-Copied-Rest, Kept-Copies-Own),
    Again = call(Retry, Goal, at(none, 0)),
    ( End == stop -> Last = fail ; Last = Again ),
    Setting = round(Program, Again, Last, 4),
    (   Own = and(Count, Counted),
        leaf_property(Count, chooses(_))
    ->  \+ program_leaves_constraints(Program),
        Guide-Followed = and(_, Later)-and(Count, Model),
        follows([Counted], Later, Setting, Shared-Copies-Count, Model)
    ;   follows([Own], Guide, Setting, Shared-Copies, Followed)
    ),
    demands_ground(Kept, First),
    Goal-and(First, and(builtin(copy_term(Copied, Copies), at(none, 0)), Followed))
        =@= RoundHead-Round.

mentioned_in(Term, Variable) :-
    contains_var(Variable, Term).

% The model does not say where the repeat was, and writes `repeat, true` for one that comes last.
alike(clause(Head, Body, _), clause(OtherHead, OtherBody, _)) :-
    ( Wider = Body ; with_repeat(Body, Wider) ),
    maplist(plain_repeats, [Wider, OtherBody], [Plain, OtherPlain]),
    copy_term(Head-Plain, Copy),
    Copy =@= OtherHead-OtherPlain,
    !.

% Wider has a repeat, and a goal that may give any of its answers, for one goal of Body.
with_repeat(Body, Wider) :-
    (   endless_answers(Body, Answer),
        Wider = and(builtin(repeat, none), Answer)
    ;   Body = and(First, Rest),
        endless_answers(First, Answer),
        Wider = and(builtin(repeat, none), and(Answer, Rest))
    ;   parts(Body, _, Parts, Wider, NewParts),
        nth1(Place, Parts, Part-_, Others),
        with_repeat(Part, New),
        maplist(arg(1), Others, Unchanged),
        nth1(Place, NewParts, New, Unchanged)
    ).

plain_repeats(Body, Plain) :-
    nonvar(Body),
    (   ( Body = builtin(Goal, _) ; Body = and(builtin(Goal, _), Next), Next == true ),
        Goal == repeat
    ->  Plain = repeat
    ;   parts(Body, _, Parts, Plain, Inner)
    ->  maplist(plain_part, Parts, Inner)
    ;   Plain = Body
    ).

plain_part(Part-_, Plain) :-
    plain_repeats(Part, Plain).

% Each part comes with what happens once it has succeeded.
parts(and(A, B), End, [A-again, B-End], and(C, D), [C, D]).
parts(or(A, B), End, [A-End, B-End], or(C, D), [C, D]).
parts(if(A, B, C), End, [A-stop, B-End, C-End], if(D, E, F), [D, E, F]).
parts(scope(A), End, [A-End], scope(B), [B]).
parts(catch(A, Ball, B), End, [A-End, B-End], catch(C, Ball, D), [C, D]).
parts(collect(Kind, Term, A, List, At), _, [A-again], collect(Kind, Term, B, List, At), [B]).

% Outside is Body with a new variable for the call and the goals after it.
repeat_at(Body, End, Retry, Found, Restored, Outside) :-
    nonvar(Body),
    (   subsumes_term(and(call(Retry, _, _), _), Body)
    ->  Body = and(call(_, Goal, _), Rest),
        Found = found(Goal, Rest, End, Outside),
        Restored = and(builtin(repeat, none), Rest)
    ;   parts(Body, End, Parts, Restored, NewParts),
        parts(Body, End, Parts, Outside, OuterParts),
        nth1(Place, Parts, Part-PartEnd, Others),
        repeat_at(Part, PartEnd, Retry, Found, New, Outer),
        maplist(arg(1), Others, Unchanged),
        nth1(Place, NewParts, New, Unchanged),
        nth1(Place, OuterParts, Outer, Unchanged)
    ).

% Model follows Goals. Guide, the certificate's clause, only picks among the ways to do so.
% Bound holds the variables that may be bound by now.
follows([], _, round(_, _, Last, _), _, Last).
follows([Goal|Goals], Guide, Round, Bound, Model) :-
    nonvar(Guide),
    (   Goal == cut
    ->  Model = fail
    ;   Goal == fail
    ->  arg(2, Round, Model)
    ;   first_branch(Goal, Goals, Next)
    ->  follows(Next, Guide, Round, Bound, Model)
    ;   step(Goal, Goals, Guide, Round, Bound, Model)
    ).

first_branch(true, Goals, Goals).
first_branch(and(A, B), Goals, [A, B|Goals]).
first_branch(or(A, _), Goals, [A|Goals]).

step(if(Test, true, true), Goals, and(_, Guide), Round, Bound, and(if(Test, true, true), Model)) :-
    follows(Goals, Guide, Round, [Test|Bound], Model).
step(if(Test, A, B), Goals, if(Shown, GuideA, GuideB), Round, Bound, if(Test, ModelA, ModelB)) :-
    \+ Test \= Shown,
    follows([A|Goals], GuideA, Round, [Test|Bound], ModelA),
    follows([B|Goals], GuideB, Round, Bound, ModelB).
step(Leaf, Goals, and(Shown, Guide), Round, Bound, and(Leaf, Model)) :-
    \+ Leaf \= Shown,
    never_fails(Leaf, Outputs),
    ( Leaf = declared(_, Goal, _) -> true ; arg(1, Leaf, Goal) ),
    forall(member(Output, Outputs),
           ( var(Output), occurrences_of_var(Output, Goal-Bound, 1) )),
    follows(Goals, Guide, Round, [Leaf|Bound], Model).
step(Goal, Goals, if(Shown, Guide, _), Round, Bound, if(Goal, Model, Again)) :-
    \+ Goal \= Shown,
    arg(2, Round, Again),
    follows(Goals, Guide, Round, [Goal|Bound], Model).
step(call(Key, Goal, _), Goals, Guide, round(Program, Again, Last, Depth), Bound, Model) :-
    succ(Less, Depth),
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Stored),
    length(Stored, Count),
    Count =< 4,
    maplist(copy_term, Stored, Clauses),
    in_turn(Clauses, Goal, Body),
    follows([Body|Goals], Guide, round(Program, Again, Last, Less), Bound, Model).

% A clause is passed over only if it fails before any cut.
in_turn([], _, fail).
in_turn([clause(Head, Body, _)|Clauses], Goal, Choice) :-
    ( split_at_cut(Body, Tests, Others) -> true ; split_after_tests(Body, Tests, Others) ),
    cuts_passed(Others, Then),
    (   subsumes_term(Head, Goal)
    ->  Head-Test = Goal-Tests
    ;   Test = and(builtin(Goal = Head, at(none, 0)), Tests)
    ),
    (   Test == true
    ->  Choice = Then
    ;   in_turn(Clauses, Goal, Else),
        Choice = if(Test, Then, Else)
    ).

split_at_cut(cut, Tests, Others) => Tests-Others = true-true.
split_at_cut(and(cut, Rest), Tests, Others) => Tests-Others = true-Rest.
split_at_cut(and(A, B), Tests, Others), \+ body_goal(A, cut) =>
    split_at_cut(B, More, Others),
    Tests = and(A, More).
split_at_cut(_, _, _) => fail.

split_after_tests(and(A, B), Tests, Others), is_test(A) =>
    split_after_tests(B, More, Others),
    Tests = and(A, More).
split_after_tests(A, Tests, Others), is_test(A) =>
    Tests-Others = and(A, true)-true.
split_after_tests(Body, Tests, Others) =>
    Tests-Others = true-Body.

is_test(builtin(Goal, At)) :-
    \+ never_fails(builtin(Goal, At), _).

cuts_passed(Body, Passed) :-
    (   Body == cut
    ->  Passed = true
    ;   Body = or(First, _)
    ->  cuts_passed(First, Passed)
    ;   ( Body-Passed = and(A, B)-and(C, D) ; Body-Passed = if(Test, A, B)-if(Test, C, D) )
    ->  cuts_passed(A, C),
        cuts_passed(B, D)
    ;   Passed = Body
    ).
