:- module(nonterm_types_natural,
          [ natural_types/3,            % +Program, +Key, -Types
            program_natural_types/2,    % +Program, -Types
            natural_variable_types/4,   % +Program, +Key, +Goal, -Types
            natural_candidates/4,       % +Program, +Key, +Mode, -Candidates
            typed_candidates/3,         % +Natural, +Mode, -Candidates
            covering_types/4            % +Program, +Key, +Goal, -Types
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/components').
:- use_module(cases).
:- use_module(inclusion).
:- use_module(inference).
:- use_module(lattice).
:- use_module(signatures).
:- use_module(terms).

/** <module> The types that a predicate seems to be written for

They come from the functors in its clauses, from what its built-ins do and from its callees, each
call of which is typed afresh. They are hints, and no claim rests on them.
*/

%   Callees that are further away seldom add anything.

most_callees(40).

most_candidates(8).

%!  natural_types(+Program, +Key:compound, -Types:list) is det.
%
%   A type for each argument of Key: `any` where nothing is known, and never an empty one.

natural_types(Program, Key, Types) :-
    natural_signature(Program, Key, Signature),
    signature_types(Signature, any, Types).

%!  program_natural_types(+Program, -Types:assoc) is det.
%
%   The natural types of every key, in one pass.

program_natural_types(Program, Types) :-
    program_keys(Program, Keys),
    program_components(Program, Keys, Components),
    natural_signatures(Program, Components, Signatures),
    map_assoc(argument_types(any), Signatures, Types).

argument_types(Unknown, Signature, Types) :-
    signature_types(Signature, Unknown, Types).

%!  natural_variable_types(+Program, +Key:compound, +Goal:callable, -Types:list) is det.
%
%   A type for each variable of Goal, a call of Key, in the order of term_variables/2.

natural_variable_types(Program, Key, Goal, Types) :-
    natural_signature(Program, Key, Signature),
    variable_signature(Signature, Goal, OfVariables),
    signature_types(OfVariables, any, Types).

natural_signature(Program, Key, Signature) :-
    most_callees(Most),
    nearest_keys([Key], Program, Most, [], Near),
    components(near_callees(Program, Near), [Key], Components),
    natural_signatures(Program, Components, Signatures),
    get_assoc(Key, Signatures, Signature).

natural_signatures(Program, Components, Signatures) :-
    empty_assoc(None),
    foldl(hinted_signatures(Program), Components, None, Signatures).

nearest_keys([Key|Queue], Program, Left, Near0, Near), Left > 0 =>
    (   ord_memberchk(Key, Near0)
    ->  nearest_keys(Queue, Program, Left, Near0, Near)
    ;   ord_add_element(Near0, Key, Near1),
        program_callees(Program, Key, Callees),
        append(Queue, Callees, Longer),
        Less is Left - 1,
        nearest_keys(Longer, Program, Less, Near1, Near)
    ).
nearest_keys(_, _, _, Near0, Near) =>
    Near = Near0.

near_callees(Program, Near, Key, Callees) :-
    program_callees(Program, Key, All),
    ord_intersection(All, Near, Callees).

%!  covering_types(+Program, +Key:compound, +Goal:callable, -Types:assoc) is det.
%
%   Ground types for the arguments of each key that Key reaches. All calls of a predicate share
%   them, so that they tend to hold every term that Goal, a call of Key, can pass around.

covering_types(Program, Key, Goal, Types) :-
    program_components(Program, [Key], Components),
    append(Components, Keys),
    shared_signatures(Program, Keys, Key-Goal, Signatures),
    map_assoc(argument_types(const(a)), Signatures, Types).

%!  natural_candidates(+Program, +Key:compound, +Mode:list, -Candidates:list(list)) is det.
%!  typed_candidates(+Natural:list, +Mode:list, -Candidates:list(list)) is det.
%
%   A few lists of types inside Mode, under which Key, of the natural types Natural, may well
%   terminate although Mode does not. None lies inside a later one.

natural_candidates(Program, Key, Mode, Candidates) :-
    natural_types(Program, Key, Natural),
    typed_candidates(Natural, Mode, Candidates).

typed_candidates(Natural, Mode, Candidates) :-
    length(Natural, Arity),
    mode_types(Arity, Mode, Base),
    maplist(refinements, Base, Natural, Choices),
    findall(Types, one_refined(Base, Choices, Types), Singles),
    findall(Types, several_refined(Base, Choices, Types), Several),
    most_candidates(Most),
    length(Several, Kept),
    Room is Most - Kept,
    ( length(First, Room), append(First, _, Singles) -> true ; First = Singles ),
    append(First, Several, All),
    foldl(add_candidate(Base), All, [], Candidates).

%   A candidate goes before the first one that lies inside it.

add_candidate(Base, Types, Candidates0, Candidates) :-
    (   memberchk(Types, [Base|Candidates0])
    ->  Candidates = Candidates0
    ;   append(Before, [Stronger|After], Candidates0),
        maplist(type_subset, Stronger, Types)
    ->  append(Before, [Types, Stronger|After], Candidates)
    ;   append(Candidates0, [Types], Candidates)
    ).

%   The types worth trying for one argument, weakest first.

refinements(Base, Natural, Types) :-
    (   type_bounds(Natural, Low, High),
        ( Low == unbounded ; High == unbounded )
    ->  ( Low == 1 -> Least = 1 ; Least = 0 ),
        Types = [integer(unbounded, unbounded), integer(Least, unbounded)]
    ;   Natural = mu(_, _)
    ->  (   type_cases(Natural, Cases),
            memberchk(compound('[|]', _), Cases)
        ->  list_type(any, Outline)
        ;   recursive_part(Natural, Outline)
        ),
        type_meet(Base, Outline, Type),
        Types = [Type]
    ;   Types = []
    ).

%   Labels, which do not lead back to the whole, may be anything.

recursive_part(mu(Id, Body), Part) =>
    recursive_part(Body, Inner),
    Part = mu(Id, Inner).
recursive_part(union(Types), Part) =>
    maplist(recursive_part, Types, Parts),
    Part = union(Parts).
recursive_part(compound(Name, Types), Part) =>
    maplist(recursive_argument, Types, Parts),
    Part = compound(Name, Parts).
recursive_part(Type, Part) =>
    Part = Type.

recursive_argument(Type, Part) :-
    (   type_part(Type, rec(Id)),
        \+ type_part(Type, mu(Id, _))
    ->  recursive_part(Type, Part)
    ;   Part = any
    ).

one_refined(Base, Choices, Types) :-
    nth1(Position, Choices, Refinements),
    member(Type, Refinements),
    nth1(Position, Base, _, Others),
    nth1(Position, Types, Type, Others).

%   The ground arguments; those with the others fresh; all but the last; and all.

several_refined(Base, Choices, Types) :-
    (   maplist(strongest_if_ground, Base, Choices, Inputs),
        (   Types = Inputs
        ;   Inputs \== Base,
            maplist(fresh_output, Inputs, Types)
        )
    ;   maplist(strongest, Base, Choices, All),
        (   append(Front, [_], All),
            last(Base, Last),
            append(Front, [Last], Types)
        ;   Types = All
        )
    ).

strongest(Base, Refinements, Type) :-
    last([Base|Refinements], Type).

strongest_if_ground(Base, Refinements, Type) :-
    ( Base == ground -> strongest(Base, Refinements, Type) ; Type = Base ).

fresh_output(Type0, Type) :-
    ( Type0 == any -> Type = var ; Type = Type0 ).
