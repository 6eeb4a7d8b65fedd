:- module(nonterm_program_closures,
          [ more_closures/3             % +Callers, +Closures0, -Closures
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

%!  more_closures(+Callers:list(compound), +Closures0:assoc, -Closures:assoc) is semidet.
%
%   Closures has the positions of Closures0 and at least one more. Variables inside a closure are
%   mostly data, so they count only when nothing else is left to learn.
%
%   Callers has a `caller(Key, Predicate, Handovers)` for each predicate. Handovers starts unbound,
%   and keeps what is found out about Predicate for the next call.

more_closures(All, Closures0, Closures) :-
    foldl(seeds, All, Seeds, []),
    Seeds \== [],
    foldl(calls, All, Calls, []),
    keysort(Calls, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, Callers),
    with_supplied(whole, Seeds, Callers, Closures0, Whole),
    (   Whole \== Closures0
    ->  Closures = Whole
    ;   with_supplied(inside, Seeds, Callers, Closures0, Closures),
        Closures \== Closures0
    ).

seeds(caller(Key, Predicate, _)) -->
    { predicate_closures(Predicate, Positions) },
    foldl(place(Key), Positions).

place(Key, Position) -->
    [Key-Position].

calls(Caller) -->
    { arg(2, Caller, Predicate), predicate_callees(Predicate, Callees) },
    foldl(called_by(Caller), Callees).

called_by(Caller, Callee) -->
    [Callee-Caller].

with_supplied(Depth, Seeds, Callers, Closures0, Closures) :-
    empty_assoc(Empty),
    spread(Seeds, Depth, Callers, Empty, Reached),
    assoc_to_keys(Reached, Places),
    foldl(add_place, Places, Closures0, Closures).

spread([], _, _, Reached, Reached).
spread([Place|Places0], Depth, Callers, Reached0, Reached) :-
    (   get_assoc(Place, Reached0, _)
    ->  spread(Places0, Depth, Callers, Reached0, Reached)
    ;   put_assoc(Place, Reached0, true, Reached1),
        Place = Key-_,
        ( get_assoc(Key, Callers, Own) -> true ; Own = [] ),
        foldl(suppliers(Depth, Place), Own, Places, Places0),
        spread(Places, Depth, Callers, Reached1, Reached)
    ).

suppliers(Depth, Place, caller(Key, Predicate, handovers(Whole, Inside)), Places, Tail) :-
    ( Depth == whole -> Handovers = Whole ; Handovers = Inside ),
    ( var(Handovers) -> handovers(Key, Predicate, Depth, Handovers) ; true ),
    ( get_assoc(Place, Handovers, Own) -> append(Own, Tail, Places) ; Places = Tail ).

% Maps Callee-Position to the head positions of Key that supply it.
handovers(Key, Predicate, Depth, Handovers) :-
    predicate_clauses(Predicate, Clauses),
    findall((Callee-To)-(Key-From),
            (   member(clause(Head, Body, _), Clauses),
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

add_place(Key-Position, Closures0, Closures) :-
    ( Key = clone(Original, _) -> true ; Original = Key ),
    ( get_assoc(Original, Closures0, Old) -> true ; Old = [] ),
    (   memberchk(Position, Old)
    ->  Closures = Closures0
    ;   ord_add_element(Old, Position, New),
        put_assoc(Original, Closures0, New, Closures)
    ).
