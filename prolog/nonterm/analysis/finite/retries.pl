:- module(nonterm_finite_retries,
          [ retry_step/4                % +Program, +Root, +Key, -Step
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(exhaustion).
:- use_module(models).
:- use_module(reach).

/** <module> A repeat loop as a recursion

repeat/0 gives another answer only if the goals after it did not reach their cut. The model puts a
predicate in its place that has one answer, then rehearses those goals on a copy of their
variables, and calls itself if the rehearsal does not reach the cut. A rehearsal takes the first
answer of each goal, and counts any failure as a new round. If it reaches the cut, so did the round.

A count without a limit, as of the lines that are read, is a repeat that also gives some integer.
*/

most_branchings(5).
most_unfoldings(3).

%!  retry_step(+Program, +Root:compound, +Key:compound, -Step:compound) is semidet.
%
%   Step replaces one call of repeat/0 in the clauses of Key.

retry_step(Program, Root, Key, Step) :-
    once(( key_leaf(Program, [Key], Leaf), endless_answers(Leaf, _) )),
    retry_step(Program, Root, Key, copied, Plain),
    Plain = step(retries(_, Retry), Changes),
    program_with_clauses(Program, Changes, Model),
    (   needs_single_stream(Model, Root, [Retry])
    ->  retry_step(Program, Root, Key, kept, Step)
    ;   Step = Plain
    ).

retry_step(Program, Root, Key, Streams,
           step(retries(Key, Retry), [Key-Clauses, Retry-[Answer, Round]])) :-
    program_tabling(Program, Key, none),
    copied_clauses(Program, Key, Original),
    select(clause(Head, Body, Origin), Original, clause(Head, Changed, Origin), Clauses),
    replaced(Body, again, Hole-Marker, Changed, Rest-End),
    may_end(Program, Rest),
    shared_variables(Rest, Head-Changed, Hole, Shared),
    Goal =.. [repeat|Shared],
    length(Shared, Arity),
    key_indicator(Key, Module:_),
    reached_keys(Program, [Root], Keys),
    length(Keys, Number),
    Retry = clone(Module:repeat/Arity, retry(Key, Number)),
    Hole = call(Retry, Goal, at(none, 0)),
    component_map(Program, Root, Components),
    round(Program-Components, Streams, Hole, Rest-End, RoundBody),
    Marker = Rest,
    !,
    copy_term(Goal, Fact),
    model_clause(Key, Fact, true, Answer),
    copy_term(Goal-RoundBody, RoundHead-Own),
    model_clause(Key, RoundHead, Own, Round).

% The model forgets the value of a count, so only something that is used up can end that loop.
may_end(Program, Rest) :-
    (   once(body_goal(Rest, First)),
        leaf_property(First, chooses(_))
    ->  \+ program_leaves_constraints(Program),
        findall(Key, body_goal(Rest, call(Key, _, _)), Called),
        reached_keys(Program, Called, Keys),
        once(( ( body_goal(Rest, Leaf) ; key_leaf(Program, Keys, Leaf) ), consumes(Leaf, _) ))
    ;   true
    ).

% Changed has Hole for a repeat, and Marker for the Rest of its conjunction. End says whether to
% get through Rest is to `stop`, as in a condition, or may lead to the repeat `again`.
replaced(builtin(Goal, At), End, Hole-Marker, and(Hole, Marker), Answer-End) :-
    endless_answers(builtin(Goal, At), Answer).
replaced(and(A, B), End, Holes, and(First, Second), Found) :-
    (   endless_answers(A, Answer)
    ->  ( Answer == true -> Rest = B ; Rest = and(Answer, B) ),
        (   Holes-Found = (First-Second)-(Rest-End)
        ;   First = A,
            replaced(B, End, Holes, Second, Found)
        )
    ;   replaced(A, again, Holes, First, Found),
        Second = B
    ;   First = A,
        replaced(B, End, Holes, Second, Found)
    ).
replaced(or(A, B), End, Holes, or(Left, Right), Found) :-
    replaced_part([A-End, B-End], Holes, [Left, Right], Found).
replaced(if(C, T, E), End, Holes, if(If, Then, Else), Found) :-
    replaced_part([C-stop, T-End, E-End], Holes, [If, Then, Else], Found).
replaced(scope(A), End, Holes, scope(Goal), Found) :-
    replaced(A, End, Holes, Goal, Found).
replaced(catch(A, Ball, B), End, Holes, catch(Goal, Ball, Recovery), Found) :-
    replaced_part([A-End, B-End], Holes, [Goal, Recovery], Found).
replaced(collect(Kind, Term, A, List, At), _, Holes, collect(Kind, Term, Goal, List, At), Found) :-
    replaced(A, again, Holes, Goal, Found).

replaced_part([Body-End|Others], Holes, [Changed|Rest], Found) :-
    (   replaced(Body, End, Holes, Changed, Found),
        maplist(arg(1), Others, Rest)
    ;   Changed = Body,
        replaced_part(Others, Holes, Rest, Found)
    ).

% The variables of Rest that occur before Hole.
shared_variables(Rest, Clause, Hole, Shared) :-
    term_variables(Clause, All),
    once(( append(Earlier, [Next|_], All), Next == Hole )),
    term_variables(Rest, Variables),
    include(occurs_in(Earlier), Variables, Shared).

occurs_in(Term, Variable) :-
    contains_var(Variable, Term).

% A stream that is `kept` must be ground. It then needs no copy, and stays the loop's own.
round(Context, How, Again, Rest-End, and(Ground, and(Copy, Rehearsal))) :-
    Again = call(_, Goal, _),
    term_variables(Goal, Shared),
    (   How == kept
    ->  Context = Program-_,
        partition(is_stream(Program, 2, Rest), Shared, Streams, Others)
    ;   Streams-Others = []-Shared
    ),
    copy_term(Streams-Others-Rest, Streams-Copies-Own),
    must_be_ground(Streams, Ground),
    Copy = builtin(copy_term(Others, Copies), at(none, 0)),
    ( End == stop -> Last = fail ; Last = Again ),
    most_branchings(Branchings),
    most_unfoldings(Unfoldings),
    Setting = rehearsal(Context, Again, Last, Branchings, Unfoldings),
    (   Own = and(Count, Counted),
        leaf_property(Count, chooses(_))
    ->  Rehearsal = and(Count, Later),
        rehearsal([Counted], Setting, Streams-Copies-Count, Later)
    ;   rehearsal([Own], Setting, Streams-Copies, Rehearsal)
    ).

is_stream(Program, Depth, Body, Variable) :-
    body_goal(Body, Leaf),
    (   input_stream(Leaf, Stream),
        Stream == Variable
    ;   Leaf = call(Key, Goal, _),
        succ(Less, Depth),
        compound(Goal),
        arg(Position, Goal, Passed),
        Passed == Variable,
        key_clause(Program, [Key], clause(Head, Inner, _)),
        arg(Position, Head, Own),
        is_stream(Program, Less, Inner, Own)
    ),
    !.

% Old holds the variables that may have been bound.
rehearsal([], Setting, _, Model) =>
    arg(3, Setting, Model).
rehearsal([cut|_], _, _, Model) =>
    Model = fail.
rehearsal([fail|_], Setting, _, Model) =>
    arg(2, Setting, Model).
rehearsal([true|Goals], Setting, Old, Model) =>
    rehearsal(Goals, Setting, Old, Model).
rehearsal([and(A, B)|Goals], Setting, Old, Model) =>
    rehearsal([A, B|Goals], Setting, Old, Model).
rehearsal([or(A, _)|Goals], Setting, Old, Model) =>
    rehearsal([A|Goals], Setting, Old, Model).
rehearsal([if(C, true, true)|Goals], Setting, Old, Model) =>
    Model = and(if(C, true, true), Rest),
    rehearsal(Goals, Setting, Old-C, Rest).
rehearsal([if(C, T, E)|Goals], rehearsal(Context, Again, Last, Left, Unfoldings), Old, Model),
        succ(Fewer, Left) =>
    Setting = rehearsal(Context, Again, Last, Fewer, Unfoldings),
    Model = if(C, Then, Else),
    rehearsal([T|Goals], Setting, Old-C, Then),
    rehearsal([E|Goals], Setting, Old, Else).
rehearsal([call(Key, Goal, _)|Goals], rehearsal(Context, Again, Last, Branchings, Left), Old,
          Model),
        succ(Fewer, Left), unfolded(Context, Key, Goal, Body) =>
    rehearsal([Body|Goals], rehearsal(Context, Again, Last, Branchings, Fewer), Old, Model).
rehearsal([Leaf|Goals], Setting, Old, Model), cannot_fail(Leaf, Old) =>
    Model = and(Leaf, Rest),
    rehearsal(Goals, Setting, Old-Leaf, Rest).
rehearsal([Goal|Goals], Setting, Old, Model) =>
    arg(2, Setting, Again),
    Model = if(Goal, Rest, Again),
    rehearsal(Goals, Setting, Old-Goal, Rest).

cannot_fail(Leaf, Old) :-
    never_fails(Leaf, Outputs),
    ( Leaf = builtin(Goal, _) -> true ; arg(2, Leaf, Goal) ),
    forall(member(Output, Outputs),
           ( var(Output), free_of_var(Output, Old), occurrences_of_var(Output, Goal, 1) )).

% Body succeeds only if Goal does, and then with its first answer.
unfolded(Program-Components, Key, Goal, Body) :-
    get_assoc(Key, Components, Component),
    \+ recursive_component(Program, Component),
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Stored),
    \+ nth0(4, Stored, _),
    copied_clauses(Program, Key, Clauses),
    first_clause(Clauses, Goal, Body).

first_clause([], _, fail).
first_clause([clause(Head, Body, _)|Clauses], Goal, Choice) :-
    ( before_cut(Body, Guard, After) -> true ; leading_tests(Body, Guard, After) ),
    without_cuts(After, Rest),
    (   subsumes_term(Head, Goal)
    ->  Head = Goal,
        Condition = Guard
    ;   Condition = and(builtin(Goal = Head, at(none, 0)), Guard)
    ),
    (   Condition == true
    ->  Choice = Rest
    ;   Choice = if(Condition, Rest, Others),
        first_clause(Clauses, Goal, Others)
    ).

before_cut(cut, true, true).
before_cut(and(A, B), Guard, After) :-
    (   A == cut
    ->  Guard-After = true-B
    ;   \+ body_goal(A, cut),
        Guard = and(A, More),
        before_cut(B, More, After)
    ).

leading_tests(Body, Guard, After) :-
    ( Body = and(First, Rest) -> true ; First-Rest = Body-true ),
    (   First = builtin(_, _),
        \+ never_fails(First, _)
    ->  Guard = and(First, More),
        leading_tests(Rest, More, After)
    ;   Guard-After = true-Body
    ).

% On the way to a first answer a cut does nothing.
without_cuts(cut, Plain) => Plain = true.
without_cuts(and(A, B), Plain) => Plain = and(C, D), maplist(without_cuts, [A, B], [C, D]).
without_cuts(or(A, _), Plain) => without_cuts(A, Plain).
without_cuts(if(C, A, B), Plain) => Plain = if(C, T, E), maplist(without_cuts, [A, B], [T, E]).
without_cuts(Body, Plain) => Plain = Body.
