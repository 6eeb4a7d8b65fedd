:- module(nonterm_program_closures,
          [ more_closures/3             % +Predicates, +Closures0, -Closures
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(leaves).
:- use_module(predicates).

/** <module> Which arguments take closures

A predicate takes a closure at a position if it would call what it finds there, or hand it to such
a position. This only decides what is worth cloning: no claim rests on it.
*/

%!  more_closures(+Predicates:assoc, +Closures0:assoc, -Closures:assoc) is semidet.
%
%   Closures has the positions of Closures0 and at least one more. Variables inside a closure are
%   mostly data, so they count only when nothing else is left to learn.

more_closures(Predicates, Closures0, Closures) :-
    assoc_to_list(Predicates, Pairs),
    findall(Key-Position,
            (   member(Key-Predicate, Pairs),
                predicate_closures(Predicate, Positions),
                member(Position, Positions)
            ),
            Seeds),
    Seeds \== [],
    suppliers(Pairs, Seeds, Suppliers),
    member(Depth, [whole, inside]),
    handovers(Suppliers, Depth, Handovers),
    empty_assoc(Empty),
    spread(Seeds, Handovers, Empty, Reached),
    assoc_to_keys(Reached, Places),
    foldl(add_place, Places, Closures0, Closures),
    Closures \== Closures0,
    !.

% Only a predicate that reaches an unknown closure can supply one.
suppliers(Pairs, Seeds, Suppliers) :-
    findall(Callee-Key,
            (   member(Key-Predicate, Pairs),
                predicate_callees(Predicate, Callees),
                member(Callee, Callees)
            ),
            Calls),
    keysort(Calls, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, Callers),
    pairs_keys(Seeds, Keys),
    empty_assoc(Empty),
    spread(Keys, Callers, Empty, Reached),
    include(reached(Reached), Pairs, Suppliers).

reached(Reached, Key-_) :-
    get_assoc(Key, Reached, _).

% Maps Callee-Position to the head positions of the callers that supply it.
handovers(Pairs, Depth, Handovers) :-
    findall((Callee-To)-(Key-From),
            (   member(Key-Predicate, Pairs),
                predicate_callees(Predicate, [_|_]),
                predicate_clauses(Predicate, Clauses),
                member(clause(Head, Body, _), Clauses),
                compound(Head),
                Body \== true,
                Head =.. [_|Parameters],
                foldl(mark_parameter, Parameters, 1, _),
                body_goal(Body, call(Callee, Goal, _)),
                compound(Goal),
                arg(To, Goal, Argument),
                handed(Depth, Argument, Variable),
                get_attr(Variable, nonterm_program_closures, Positions),
                member(From, Positions)
            ),
            Edges),
    sort(Edges, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, Handovers).

mark_parameter(Parameter, Position, Next) :-
    term_variables(Parameter, Variables),
    maplist(mark(Position), Variables),
    Next is Position + 1.

mark(Position, Variable) :-
    ( get_attr(Variable, nonterm_program_closures, Others) -> true ; Others = [] ),
    put_attr(Variable, nonterm_program_closures, [Position|Others]).

attr_unify_hook(_, _).

handed(whole, Variable, Variable) :-
    var(Variable).
handed(inside, Argument, Variable) :-
    term_variables(Argument, Variables),
    member(Variable, Variables).

spread([], _, Reached, Reached).
spread([Place|Places0], Handovers, Reached0, Reached) :-
    (   get_assoc(Place, Reached0, _)
    ->  spread(Places0, Handovers, Reached0, Reached)
    ;   put_assoc(Place, Reached0, true, Reached1),
        (   get_assoc(Place, Handovers, Suppliers)
        ->  append(Suppliers, Places0, Places)
        ;   Places = Places0
        ),
        spread(Places, Handovers, Reached1, Reached)
    ).

add_place(Key-Position, Closures0, Closures) :-
    ( Key = clone(Original, _) -> true ; Original = Key ),
    ( get_assoc(Original, Closures0, Old) -> true ; Old = [] ),
    ord_add_element(Old, Position, New),
    put_assoc(Original, Closures0, New, Closures).
