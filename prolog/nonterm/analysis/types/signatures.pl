:- module(nonterm_types_signatures,
          [ signature_types/3,          % +Signature, +Unknown, -Types
            customary_end/2,            % ?Label, ?Constant
            label_class/2               % +Label, -Class
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(cases).
:- use_module(grammar).

/** <module> From inferred signatures to types

A signature is signature(Roots, Nodes, Contents): a variable for each argument, the variables of
which something may be known, and for each of those a node(Alternatives, Uses) as inference.pl has
it.
*/

most_states(100).

%!  customary_end(?Label:compound, ?Constant:atomic) is nondet.
%
%   The last argument of this functor has the type of the whole, and Constant ends the nest.

customary_end('[|]'/2, []).
customary_end(s/1, 0).

%!  label_class(+Label:compound, -Class:atom) is det.
%
%   The use that stands for an alternative where there are too many to keep.

label_class(Label, Class) :-
    (   Label = const(Constant),
        member(Class, [integer, number, atom, string]),
        call(Class, Constant)
    ->  true
    ;   Class = ground
    ).

%!  signature_types(+Signature:compound, +Unknown:ground, -Types:list) is det.
%
%   The types of the arguments, with the scalar type Unknown wherever nothing is known. None is
%   empty, and one that would be large keeps only its own recursion.

signature_types(Signature, Unknown, Types) :-
    copy_term(Signature, signature(Roots, Nodes, Contents)),
    foldl(number_node, Nodes, 1, _),
    term_variables(Contents, Others),
    maplist(=(0), Others),
    maplist(node_cases(Unknown), Contents, Rules0),
    inhabited(Nodes, Rules0, [0], Rules),
    Grammar =.. [grammar|Rules],
    maplist(root_type(Grammar-Unknown), Roots, Types).

number_node(Number, Number, Next) :-
    Next is Number + 1.

root_type(Grammar, Root, Type) :-
    state_cases(Grammar, Root, Cases),
    (   Cases = [Scalar],
        Scalar \= compound(_, _)
    ->  Type = Scalar
    ;   most_states(Most),
        grammar_type(state_cases(Grammar), Root, Most, Whole)
    ->  Type = Whole
    ;   grammar_type(root_cases(Grammar, Root), Root, Type)
    ).

state_cases(Grammar-Unknown, State, Cases) :-
    ( arg(State, Grammar, Own) -> Cases = Own ; Cases = [Unknown] ).

root_cases(Grammar, Root, State, Cases) :-
    ( State == Root -> state_cases(Grammar, Root, Cases) ; state_cases(Grammar, 0, Cases) ).

node_cases(Unknown, node(Alternatives, Uses), Cases) :-
    (   Alternatives-Uses == []-[]
    ->  Cases = [Unknown]
    ;   maplist(alternative_case, Alternatives, Written),
        convlist(use_case(Alternatives, Uses), Uses, Used),
        convlist(missing_end(Alternatives), Alternatives, Ends),
        append([Written, Used, Ends], All),
        ( All == [] -> Cases = [Unknown] ; Cases = All )
    ).

alternative_case(const(Constant)-_, Case) =>
    constant_type(Constant, Case).
alternative_case(Name/_-States, Case) =>
    Case = compound(Name, States).

%   A list always may be empty; a successor needs 0 only if nothing else ends it.

missing_end(Alternatives, Label-_, Case) :-
    customary_end(Label, Constant),
    ( Constant == [] -> true ; \+ memberchk(const(_)-_, Alternatives) ),
    constant_type(Constant, Case).

use_case(Alternatives, Uses, integer, Case) =>
    (   ( memberchk(decreased, Uses) ; memberchk(count, Uses) ),
        \+ ( member(const(Negative)-_, Alternatives), integer(Negative), Negative < 0 ),
        member(Low, [0, 1]),
        (   memberchk(const(Low)-_, Alternatives)
        ;   memberchk(compared(Low), Uses)
        ;   memberchk(count, Uses)
        )
    ->  Case = integer(Low, unbounded)
    ;   Case = integer(unbounded, unbounded)
    ).
use_case(_, _, Class, Case) =>
    memberchk(Class, [number, atom, atomic, string, ground]),
    Case = Class.

%   Where no term ends, as with p(X) :- p(f(X)), the innermost such state gets a constant.

inhabited(States, Rules0, Known0, Rules) :-
    foldl(note_inhabited, States, Rules0, Known0, Known),
    (   ord_subtract(States, Known, Open),
        last(Open, Innermost)
    ->  (   Known == Known0
        ->  nth1(Innermost, Rules0, Cases, Others),
            nth1(Innermost, Rules1, [const(a)|Cases], Others)
        ;   Rules1 = Rules0
        ),
        inhabited(States, Rules1, Known, Rules)
    ;   Rules = Rules0
    ).

note_inhabited(State, Cases, Known0, Known) :-
    (   \+ memberchk(State, Known0),
        member(Case, Cases),
        \+ ( Case = compound(_, Parts), member(Part, Parts), \+ memberchk(Part, Known0) )
    ->  sort([State|Known0], Known)
    ;   Known = Known0
    ).
