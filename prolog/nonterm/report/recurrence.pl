:- module(nonterm_recurrence,
          [ witness_recurrence/5,       % +Source, +Witness, +Names, +Outline, -Recurrence
            recurrence_source/2,        % ?Recurrence, ?Source
            recurrence_query/2,         % ?Recurrence, ?Query
            recurrence_stem/2,          % ?Recurrence, ?Activations
            recurrence_cycle/2,         % ?Recurrence, ?Activations
            recurrence_rounds/2,        % ?Recurrence, ?Calls
            recurrence_trends/2,        % ?Recurrence, ?Trends
            recurrence_clauses/2,       % ?Recurrence, ?Origins
            recurrence_program/2,       % +Recurrence, -Program
            own_activation/2            % +Recurrence, +Activation
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../analysis/budget').
:- use_module('../analysis/execution/interpreter').
:- use_module('../program').
:- use_module('../source').
:- use_module(activations).
:- use_module(call_sites).
:- use_module(queries).
:- use_module(sites).
:- use_module(spelling).
:- use_module(trends).

/** <module> The recursion in which a looping query gets stuck

The witness runs in our interpreter until its steps run out. The calls that were entered in the
first half of the run, and never undone, are taken for the start of its infinite branch. As a long
but finite search looks the same, a recursion among them counts only if the proof names it too, or
if its calls repeat exactly. Where the interpreter cannot go, the proof's own outline serves.

A *recurrence* has

  - `query`: see queries.pl
  - `stem` and `cycle`: the activations that lead to the recursion, and enough of its rounds to
    close it or to show its trend. A cycle of one activation is a built-in with endless answers.
  - `rounds`: all the calls, so far, of the predicate that opens the cycle
  - `trends`: one for each of its arguments, or `unknown` if they come from the outline
  - `clauses`: the origins of the clauses on the branch
*/

%!  recurrence_source(?Recurrence:compound, ?Source) is det.
%!  recurrence_query(?Recurrence:compound, ?Query:compound) is det.
%!  recurrence_stem(?Recurrence:compound, ?Activations:list) is det.
%!  recurrence_cycle(?Recurrence:compound, ?Activations:list) is det.
%!  recurrence_rounds(?Recurrence:compound, ?Calls:list(callable)) is det.
%!  recurrence_trends(?Recurrence:compound, ?Trends:any) is det.
%!  recurrence_clauses(?Recurrence:compound, ?Origins:list) is det.
%!  recurrence_program(+Recurrence:compound, -Program) is det.

:- record recurrence(source, query, stem=[], cycle=[], rounds=[], trends=unknown, clauses=[]).

recurrence_program(Recurrence, Program) :-
    recurrence_query(Recurrence, Query),
    query_program_of(Query, Program).

%!  own_activation(+Recurrence:compound, +Activation:compound) is semidet.
%
%   Activation calls a predicate of the user's, or of the library that the question is about.

own_activation(Recurrence, Activation) :-
    activation_key(Activation, Called),
    Called \== none,
    key_indicator(Called, Key),
    recurrence_query(Recurrence, Query),
    query_root(Query, Root),
    (   key_indicator(Root, Home:_),
        Key = Home:_
    ->  true
    ;   recurrence_source(Recurrence, Source),
        \+ source_library_key(Source, Key)
    ).

%!  witness_recurrence(+Source, +Witness:callable, +Names:list, +Outline:list,
%!                     -Recurrence:compound) is det.
%
%   Witness, whose variables have Names, loops as Outline says. The cycle is empty if none is found.

witness_recurrence(Source, Witness, Names, Outline, Recurrence) :-
    goal_query(Source, Witness, Names, Query),
    make_recurrence([source(Source), query(Query)], Empty),
    ( memberchk(cycle(Steps), Outline) -> true ; Steps = [] ),
    (   traced([600, 6000, 40000], Steps, Empty, Found, Branch)
    ->  with_sites(Branch, Found, Recurrence)
    ;   outlined(Steps, Empty, Found)
    ->  with_sites([], Found, Recurrence)
    ;   Recurrence = Empty
    ).

%   The calls of a deep branch take much room, and more steps would only make it deeper.

traced([Fuel|More], Steps, Empty, Recurrence, Branch) :-
    recurrence_query(Empty, Query),
    query_call(Query, Program, Root, Head),
    Work is 2_000_000 + 100 * Fuel,
    with_budget(Work, traced_run(Program, Root, Head, Fuel, run(overrun(Entries), _)), fail),
    early_activations(Entries, Fuel, Early),
    (   recurring(Early, Fuel, Steps, Empty, Found)
    ->  Guess = found(Found)
    ;   Guess = none
    ),
    (   ( Guess == none ; Fuel < 1000, recurrence_trends(Found, Trends), unsettled(Trends) ),
        \+ nth1(1500, Entries, _),
        traced(More, Steps, Empty, Recurrence, Branch)
    ->  true
    ;   Guess = found(Recurrence),
        Branch = Early
    ).

unsettled(Trends) :-
    memberchk(irregular, Trends).

recurring(Branch, Fuel, Steps, Empty, Recurrence) :-
    ancestors(Branch, Chain),
    last(Chain, Innermost),
    (   activation_key(Innermost, none)
    ->  ( Steps == [] -> Fuel > 1000 ; outlines(Steps, Innermost) ),
        once(append(Stem, [Innermost], Chain)),
        Fields = [stem(Stem), cycle([Innermost]), trends([])]
    ;   reverse(Chain, Upwards),
        maplist(activation_key, Upwards, All),
        list_to_set(All, Keys),
        once(( member(Key, Keys),
               rounds_fields(Chain, Key, Inner),
               credible(Inner, Fuel, Steps)
             )),
        opened_by_own(Chain, Inner, Empty, Fields)
    ),
    convlist(activation_clause, Branch, Origins),
    set_recurrence_fields([clauses(Origins)|Fields], Empty, Recurrence).

activation_clause(Activation, Origin) :-
    activation_origin(Activation, Origin),
    Origin \== none.

credible(Fields, Fuel, Steps) :-
    memberchk(cycle(Cycle), Fields),
    memberchk(trends(Trends), Fields),
    (   member(Activation, Cycle),
        outlines(Steps, Activation)
    ->  true
    ;   Fuel > 1000,
        (   Steps == []
        ->  true
        ;   repeating(Trends)
        )
    ).

outlines(Steps, Activation) :-
    activation_goal(Activation, Goal),
    functor(Goal, Name, Arity, _),
    member(step(Called, _), Steps),
    functor(Called, Name, Arity, _),
    !.

%   Of the predicates in a cycle, the user's one that was called first opens it.

opened_by_own(Chain, Inner, Empty, Fields) :-
    memberchk(cycle(Cycle), Inner),
    maplist(activation_key, Cycle, Keys),
    (   once(( member(First, Chain),
               activation_key(First, Key),
               memberchk(Key, Keys),
               own_activation(Empty, First)
             )),
        Keys \= [Key|_],
        rounds_fields(Chain, Key, Fields)
    ->  true
    ;   Fields = Inner
    ).

rounds_fields(Chain, Key, [stem(Stem), cycle(Cycle), rounds(Rounds), trends(Trends)]) :-
    include(calls(Key), Chain, Calls),
    maplist(activation_goal, Calls, All),
    lasting(All, Rounds),
    argument_trends(Rounds, Trends),
    \+ memberchk(shrinking, Trends),
    settled_from(Rounds, Trends, Skipped),
    trends_period(Trends, Period),
    ( Period =:= 1, \+ maplist(==(constant), Trends) -> Shown = 2 ; Shown = Period ),
    after_rounds(Chain, Key, Skipped, Stem, Later),
    after_rounds(Later, Key, Shown, Open, [Closing|_]),
    append(Open, [Closing], Cycle).

%   The innermost calls may be ones that will return.

lasting(Calls, Rounds) :-
    length(Calls, Count),
    Kept is Count - Count // 5,
    length(Rounds, Kept),
    append(Rounds, _, Calls).

calls(Key, Activation) :-
    activation_key(Activation, Key).

%   Later starts with a call of Key, and Front has Count of them.

after_rounds([Activation|Chain], Key, Count, Front, Later) :-
    ( calls(Key, Activation) -> Left is Count - 1 ; Left = Count ),
    (   Left < 0
    ->  Front-Later = []-[Activation|Chain]
    ;   Front = [Activation|Others],
        after_rounds(Chain, Key, Left, Others, Later)
    ).

%   An outline has the goals and their places. The program gives their keys and clauses.

outlined([step(Goal, At)], Empty, Recurrence) =>
    make_activation([goal(Goal), at(At)], Generator),
    (   step_site(Empty, root, step(Goal, At), Site)
    ->  site_origin(Site, Origin),
        clause_activation(Origin, Caller),
        Stem = [Caller]
    ;   Stem = []
    ),
    set_recurrence_fields([stem(Stem), cycle([Generator])], Empty, Recurrence).
outlined(Steps, Empty, Recurrence) =>
    last(Steps, Closing),
    (   step_site(Empty, root, Closing, Site)
    ->  called_key(Site, Key),
        site_entry(Site, Entry)
    ;   Key-Entry = none-own
    ),
    (   Entry = call(Goal, At, Origin)
    ->  clause_activation(Origin, Caller),
        make_activation([goal(Goal), at(At)], Call),
        Stem = [Caller, Call]
    ;   Stem = []
    ),
    outline_activations(Steps, Key, Empty, Cycle),
    set_recurrence_fields([stem(Stem), cycle(Cycle)], Empty, Recurrence).

clause_activation(Origin, Activation) :-
    Origin = origin(_, _, Key, _),
    key_indicator(Key, _:Name/Arity),
    functor(Head, Name, Arity),
    make_activation([key(Key), goal(Head), origin(Origin)], Activation).

outline_activations([], _, _, []).
outline_activations([step(Goal, At)|Steps], Key, Empty, [Activation|Activations]) :-
    (   Steps = [Step|_],
        Key \== none,
        step_site(Empty, Key, Step, Site)
    ->  site_origin(Site, Origin),
        called_key(Site, Next)
    ;   Origin-Next = none-none
    ),
    make_activation([key(Key), goal(Goal), at(At), origin(Origin)], Activation),
    outline_activations(Steps, Next, Empty, Activations).

step_site(Empty, From, step(Goal, At), Site) :-
    recurrence_source(Empty, Source),
    recurrence_query(Empty, Query),
    query_call(Query, Program, Root, _),
    ( From == root -> Start = Root ; Start = From ),
    goal_site(Source, Program, Start, Goal, At, 1000, Site).

called_key(Site, Key) :-
    ( site_leaf(Site, call(Key, _, _)) -> true ; Key = none ).

%   Only the end of a long stem is ever looked at.

with_sites(Branch, Recurrence0, Recurrence) :-
    recurrence_stem(Recurrence0, Stem0),
    recurrence_cycle(Recurrence0, Cycle0),
    (   length(Near, 60),
        append(Far, Near, Stem0)
    ->  true
    ;   Far-Near = []-Stem0
    ),
    foldl(with_site(Recurrence0, Branch), Near, Placed, none, Caller),
    foldl(with_site(Recurrence0, Branch), Cycle0, Cycle, Caller, _),
    append(Far, Placed, Stem),
    set_recurrence_fields([stem(Stem), cycle(Cycle)], Recurrence0, Recurrence).

with_site(Recurrence, Branch, Activation0, Activation, Caller, Activation) :-
    (   Caller \== none,
        running_clause(Recurrence, Caller, Written),
        earlier_siblings(Branch, Activation0, Earlier),
        maplist(activation_goal, [Caller, Activation0], [Outer, Inner]),
        written_site(Written, Outer, Inner, Earlier, Site)
    ->  set_site_of_activation(Site, Activation0, Activation)
    ;   Activation = Activation0
    ).

running_clause(Recurrence, Activation, Written) :-
    recurrence_query(Recurrence, Query),
    (   query_root(Query, Root),
        activation_key(Activation, Root),
        query_clause(Query, Own)
    ->  Written = Own
    ;   recurrence_source(Recurrence, Source),
        activation_origin(Activation, Origin),
        origin_clause(Source, Origin, Written)
    ).
