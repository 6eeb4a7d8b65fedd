:- module(nonterm_typing,
          [ type_facts//3,              % +Filter, +Term, +Type
            retyped/3,                  % +Filter, +Facts0, -Facts
            types_clash/2,              % +New, +Known
            known_types/3,              % +Facts, +Term, -Known
            has_type/3,                 % +Known, +Term, +Type
            tracked_types/2             % +Types, -Tracked
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../types').
:- use_module(levels).

/** <module> Types along a path

The fact type(Variable, Type) comes from the target, from a node, from an answer or from a built-in.
It gives the variable a level, and an integer its bounds. A unification hands the parts of the type
to the parts of the term, or shows that the path is impossible.

Calls and answers are described by a fixed, finite list of *tracked* types, so no widening is
needed. The levels say what is ground, so a tracked type does not.
*/

most_tracked(12).

%!  type_facts(+Filter:list, +Term:any, +Type:ground)// is semidet.
%
%   What follows if Term has Type. Fails if it cannot have it.

type_facts(Filter, Term, Type) -->
    (   { var(Term) }
    ->  variable_facts(Filter, Term-Type)
    ;   { type_match(Term, Type, Pairs) },
        foldl(variable_facts(Filter), Pairs)
    ).

variable_facts(_, _-any) -->
    !.
variable_facts(_, Variable-ground) -->
    !,
    [rule(ground, [], [Variable])].
variable_facts(Filter, Variable-Type) -->
    [type(Variable, Type)],
    (   { type_bounds(Type, Low, High) }
    ->  [rule(integer, [], [Variable])],
        bound(Low, Variable >= Low),
        bound(High, Variable =< High)
    ;   { type_ground(Type) }
    ->  [rule(ground, [], [Variable])],
        ( { type_subset(Type, number) } -> [number(Variable)] ; [] )
    ;   { Filter \== [], type_rigid(Type, Filter) }
    ->  [rule(rigid, [], [Variable])]
    ;   { type_member(_, Type) }
    ->  []
    ;   [nonvar(Variable)]
    ).

bound(Bound, Comparison) -->
    (   { Bound == unbounded }
    ->  []
    ;   [compared([Comparison])]
    ).

%!  retyped(+Filter:list, +Facts0:list, -Facts:list) is semidet.
%
%   Facts give types to variables only, after a unification. Fails if a term has lost its type.

retyped(Filter, Facts0, Facts) :-
    (   memberchk(type(_, _), Facts0)
    ->  foldl(retyped_fact(Filter), Facts0, Facts, [])
    ;   Facts = Facts0
    ).

retyped_fact(Filter, Fact) -->
    (   { Fact = type(Term, Type), nonvar(Term) }
    ->  type_facts(Filter, Term, Type)
    ;   [Fact]
    ).

%!  types_clash(+New:list, +Known:list) is semidet.
%
%   No term has both the types that these facts give to some variable.

types_clash(New, Known) :-
    member(type(Variable, Type), New),
    member(type(Other, Old), Known),
    Other == Variable,
    type_disjoint(Type, Old),
    !.

%!  known_types(+Facts:list, +Term:any, -Known:list(pair)) is det.
%
%   `Variable-Type` pairs, which hold all that Facts say of the variables of Term.

known_types(Facts, Term, Known) :-
    term_variables(Term, Variables),
    known_integers(Facts, Variables, Integers),
    foldl(integer_pair, Integers, Known, Typed),
    convlist(type_pair, Facts, Typed).

integer_pair(Variable) -->
    [Variable-integer(unbounded, unbounded)].

type_pair(type(Variable, Type), Variable-Type).

%!  has_type(+Known:list(pair), +Term:any, +Type:ground) is semidet.

has_type(_, _, any) =>
    true.
has_type(Known, Term, Type), var(Term) =>
    member(Variable-Own, Known),
    Variable == Term,
    ( Own == Type ; type_subset(Own, Type) ),
    !.
has_type(Known, Term, Type), compound(Term) =>
    compound_name_arguments(Term, Name, Arguments),
    type_cases(Type, Cases),
    member(compound(Name, Types), Cases),
    maplist(has_type(Known), Arguments, Types),
    !.
has_type(_, Constant, Type) =>
    type_member(Constant, Type).

%!  tracked_types(+Types:list, -Tracked:list) is det.
%
%   Tracked has Types and the types of their parts, with and without the bounds of integers. Each
%   comes before those that hold it. Plain integers are left to the levels and the size relations.

tracked_types(Types, Tracked) :-
    findall(Relaxed,
            (   member(Bounds, [kept, dropped]),
                member(Type, Types),
                relaxed(Bounds, Type, Written),
                type_normal(Written, Relaxed)
            ),
            Roots),
    most_tracked(Room),
    with_parts(Roots, Room, [], Found),
    map_list_to_pairs(breadth(Found), Found, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Tracked).

relaxed(_, ground, Type) => Type = any.
relaxed(dropped, integer(_, _), Type) => Type = integer(unbounded, unbounded).
relaxed(Bounds, compound(Name, Parts), Type) =>
    maplist(relaxed(Bounds), Parts, Relaxed),
    Type = compound(Name, Relaxed).
relaxed(Bounds, union(Parts), Type) =>
    maplist(relaxed(Bounds), Parts, Relaxed),
    Type = union(Relaxed).
relaxed(Bounds, mu(Id, Body), Type) =>
    relaxed(Bounds, Body, Relaxed),
    Type = mu(Id, Relaxed).
relaxed(_, Leaf, Type) => Type = Leaf.

with_parts([], _, Found, Found).
with_parts([Type|Types], Room, Found0, Found) :-
    (   (   Room =:= 0
        ;   memberchk(Type, [any, var, none|Found0])
        ;   type_bounds(Type, _, _)
        )
    ->  with_parts(Types, Room, Found0, Found)
    ;   type_cases(Type, Cases),
        findall(Part, ( member(compound(_, Parts), Cases),
                        member(Written, Parts),
                        type_normal(Written, Part)
                      ), New),
        append(Types, New, Agenda),
        Left is Room - 1,
        with_parts(Agenda, Left, [Type|Found0], Found)
    ).

breadth(Types, Type, Count) :-
    include(lies_in(Type), Types, Inside),
    length(Inside, Count).

lies_in(Wider, Type) :-
    type_subset(Type, Wider).
