:- module(nonterm_added_bounds,
          [ guarding/3,                 % +Loop, -Change, -Caveats
            sizing/3                    % +Loop, -Change, -Caveats
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module('../../source').
:- use_module('../activations').
:- use_module('../call_sites').
:- use_module('../clause_trees').
:- use_module('../hints/features').
:- use_module('../queries').
:- use_module('../recurrence').
:- use_module('../terms').
:- use_module(edits).

/** <module> A goal in front that bounds a recursion

Any goal that fails would end a loop, so a proof of termination says too little here. Each candidate
is also tried on sample calls, whose answers it must keep. That is evidence and no proof, and the
*caveats* of a repair say what it leaves open.
*/

sample_limits(limits(500, 5)).

%!  guarding(+Loop:compound, -Change:compound, -Caveats:list(string)) is nondet.
%
%   Change puts a comparison in front of the recursive clause.

guarding(Loop, rewrite(guard, [Edit]), Caveats) :-
    distinct(Origin, ( opening_site(Loop, Site), site_clause(Site, Origin) )),
    site_edit(Loop, Site, Unchanged, Items),
    site_goal(Site, Call),
    once(( member(goal(Goal), Items), Goal == Call )),
    site_received(Site, Heads),
    nth1(Position, Heads, Counter),
    var(Counter),
    (   counter_guard(Loop, Site, Position, Counter, Guard, Limit),
        goal_in_front(Guard, Unchanged, Edit),
        guard_caveats(Loop, Position, Limit, Guard, rewrite(guard, [Edit]), Caveats)
    ;   constraint_guard(Loop, Site, Position, Items, Unchanged, Edit),
        Caveats = []
    ).

%   The edit is over the variables of Site.

site_edit(Loop, Site, Edit, Items) :-
    site_clause(Site, origin(_, _, Key, Number)),
    recurrence_source(Loop, Source),
    clause_edit(Source, Key, Number, Edit, Items),
    edit_written(Edit, written(Term, _, _)),
    site_term(Site, Term).

%   Limit is the number at which the guard stops the counter.

counter_guard(Loop, Site, Position, Counter, Guard, Limit) :-
    argument_trend(Loop, Position, Trend, Value),
    number(Value),
    site_before(Site, Before),
    once(( member(Goal, Before), computes_with(Goal, Counter, Prefix) )),
    member(Trend-Operator, [falling-(>), rising-(<), constant-(>)]),
    bound(Loop, Site, Position, Operator, Bound, Limit),
    atom_concat(Prefix, Operator, Name),
    Guard =.. [Name, Counter, Bound].

%   A guard in the same arithmetic raises no error that the clause did not.

computes_with(Goal, Counter, Prefix) :-
    (   subsumes_term(_ is _, Goal)
    ->  arg(2, Goal, Expression),
        holds(Expression, Counter),
        Prefix = ''
    ;   subsumes_term(#=(_, _), Goal),
        holds(Goal, Counter),
        Prefix = #
    ).

bound(Loop, _, Position, Operator, Limit, Limit) :-
    findall(Number, ( base_head(Loop, Head), arg(Position, Head, Number), number(Number) ), Found),
    ( Operator == (>) -> sort(0, @>, Found, Nearest) ; sort(Found, Nearest) ),
    limit(4, member(Limit, Nearest)).
bound(Loop, Site, Position, _, Bound, Limit) :-
    site_argument(Site, Other, Bound, Passed),
    Other \== Position,
    var(Bound),
    Passed == Bound,
    argument_trend(Loop, Other, constant, Limit),
    number(Limit),
    (   base_number(Loop, Position, Limit)
    ->  true
    ;   site_before(Site, Before),
        site_after(Site, After),
        \+ holds(Before-After, Bound),
        forall(base_head(Loop, Head), ignores(Head, Other))
    ).

ignores(Head, Position) :-
    arg(Position, Head, Argument),
    term_singletons(Head, Unused),
    holds(Unused, Argument).

%   Only a limit that the caller passes may cost answers: those beyond it.

guard_caveats(Loop, Position, Limit, Guard, Change, Caveats) :-
    recurrence_source(Loop, Source),
    changed_source(Change, Source, Repaired),
    recurrence_rounds(Loop, [First|_]),
    cycle_key(Loop, Key),
    findall(Sample,
            (   between(-3, 4, Offset),
                Value is Limit + Offset,
                with_argument(First, Position, Value, Call),
                as_written(Source, Key, Call, Sample)
            ),
            Samples),
    (   member(Sample, Samples),
        lost_answer(Source, Repaired, Sample, Lost)
    ->  arg(2, Guard, Bound),
        var(Bound),
        brief_texts(Source, [Lost], [Text]),
        format(string(Caveat), "the answers beyond the limit are gone, such as ~s", [Text]),
        Caveats = [Caveat]
    ;   Caveats = []
    ).

with_argument(Goal0, Position, Value, Goal) :-
    Goal0 =.. [Name|Arguments0],
    nth1(Position, Arguments0, _, Others),
    nth1(Position, Arguments, Value, Others),
    Goal =.. [Name|Arguments].

lost_answer(Source, Repaired, Goal, Lost) :-
    sample_limits(Limits),
    goal_run(Repaired, Goal, Limits, run(Outcome, Kept)),
    ( Outcome == finished ; Outcome = raised(_) ),
    goal_run(Source, Goal, Limits, run(_, Answers)),
    member(_-Lost, Answers),
    \+ ( member(_-Answer, Kept), subsumes_term(Answer, Lost) ).

%   Where each round adds to a number that the base case fixes, the sum is above that number.

constraint_guard(Loop, Site, Position, Items, Unchanged, Edit) :-
    recursive_site(Loop, Site),
    site_argument(Site, Position, Total, Rest),
    findall(Number, ( base_head(Loop, Head), arg(Position, Head, Number) ), [Base]),
    integer(Base),
    site_goal(Site, Call),
    once(( nth1(Early, Items, goal(Goal)), Goal == Call )),
    nth1(Late, Items, goal(Constraint)),
    Late > Early,
    adds_to(Constraint, Total, Rest),
    \+ ( member(goal(Cut), Items), Cut == ! ),
    edit_plan(Unchanged, Plan0),
    selectchk(old(Late), Plan0, Plan),
    planned([old(Late)|Plan], Unchanged, Moved),
    goal_in_front(#>(Total, Base), Moved, Edit).

adds_to(Constraint, Total, Rest) :-
    member(Form, [#=(Total, Rest + Step), #=(Total, Step + Rest), #=(Rest, Total - Step)]),
    subsumes_term(Form, Constraint),
    unifiable(Form, Constraint, [Step=Value]),
    integer(Value),
    Value > 0.

%!  sizing(+Loop:compound, -Change:compound, -Caveats:list(string)) is nondet.
%
%   Change starts a clause on the way to the loop with same_length/2 or length/2, so that a known
%   argument fixes the length of an unknown list.

sizing(Loop, rewrite(length, [Edit]), [Caveat]) :-
    \+ recurrence_trends(Loop, unknown),
    chain_activations(Loop, Upwards),
    reverse(Upwards, Chain),
    distinct(Origin,
             (   nextto(Caller, Callee, Chain),
                 own_activation(Loop, Caller),
                 activation_site(Callee, Site),
                 Site \== none,
                 site_neck(Site, :-),
                 site_clause(Site, Origin)
             )),
    site_edit(Loop, Site, Unchanged, _),
    site_caller(Site, Call),
    site_received(Site, Heads),
    nth1(Open, Heads, List),
    arg(Open, Call, Unknown),
    '$skip_list'(_, Unknown, Tail),
    var(Tail),
    nth1(Known, Heads, Size),
    arg(Known, Call, Value),
    ( is_list(Value) -> Name = same_length ; integer(Value), Value >= 0, Name = length ),
    recurrence_source(Loop, Source),
    edit_key(Unchanged, Key),
    means_the_usual(Source, Key, Name),
    always_sized(Source, Key, Name, Open, Known),
    site_names(Site, Names),
    maplist(spelt_out(Names), [List, Size], Arguments),
    Goal =.. [Name|Arguments],
    goal_in_front(Goal, Unchanged, Edit),
    size_caveat(Name, Format),
    format(string(Caveat), Format, [Open, Known]).

size_caveat(same_length,
            "this is right only if arguments ~d and ~d always have the same length, as they do in \c
             the answers that were tried").
size_caveat(length,
            "this is right only if the length of argument ~d always is argument ~d, as it is in \c
             the answers that were tried").

means_the_usual(Source, Module:_, Name) :-
    catch(source_key(Source, Module:Name/2, Home:_), error(existence_error(_, _), _), fail),
    memberchk(Home, [system, lists]).

%   A list cell needs no element, and a variable without a name cannot be written twice.

spelt_out(Names, Argument, Spelt) :-
    (   var(Argument)
    ->  member(Name=Variable, Names),
        Variable == Argument,
        \+ sub_atom(Name, 0, _, _, '_'),
        !,
        Spelt = Argument
    ;   Argument = [_|Tail]
    ->  Spelt = [_|Rest],
        spelt_out(Names, Tail, Rest)
    ;   atomic(Argument),
        Spelt = Argument
    ).

always_sized(Source, Key, Name, Open, Known) :-
    Key = _:Predicate/Arity,
    functor(General, Predicate, Arity),
    as_written(Source, Key, General, Goal),
    goal_query(Source, Goal, [], Query),
    query_call(Query, _, _, Head),
    sample_limits(Limits),
    findall(List-Size,
            (   (   true
                ;   member(Position, [Open, Known]),
                    sample_value(Name, Position, Known, Value),
                    arg(Position, Head, Value)
                ),
                query_run(Query, Limits, run(_, Answers)),
                member(_-Answer, Answers),
                arg(Open, Answer, List),
                arg(Known, Answer, Size)
            ),
            Pairs),
    maplist(sized(Name), Pairs, Lengths),
    sort(Lengths, [_, _, _|_]).

sample_value(Name, Position, Known, Value) :-
    (   Name-Position == length-Known
    ->  between(1, 3, Value)
    ;   member(Value, [[1], [a, b], [2, 1], [2, 1, 2], [a, a, b], [0, -1, 3, 4]])
    ).

sized(Name, List-Size, Length) :-
    is_list(List),
    length(List, Length),
    ( Name == length -> Size == Length ; is_list(Size), length(Size, Length) ).
