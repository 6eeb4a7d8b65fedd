:- module(nonterm_check_execution_resolvent,
          [ covering_resolvent/4        % +Pattern, +Goals, +Contents, -Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../types').
:- use_module(values).

/** <module> From a point of a concrete run to a body with unknowns
*/

%!  covering_resolvent(+Pattern:pair, +Goals:list, +Contents:list(pair), -Body:nonvar) is semidet.
%
%   Pattern is a list of the first few of Goals, with unknowns for their streams and cyclic terms.
%   Body does what Goals do, or comes to `unknown`. A cut in it would end the first of Goals.

covering_resolvent(Pattern, Goals, Contents, Body) :-
    valid_pattern(Pattern),
    copy_term(Pattern, Written-Unknowns),
    is_list(Written),
    same_length(Written, First),
    append(First, Others, Goals),
    concrete(First),
    pairs_keys_values(Unknowns, Parts, Types),
    term_variables(Parts-Written, Variables),
    append(Parts, Free, Variables),
    subsumes_term(Written, First),
    \+ \+ ( Written = First,
            term_variables(Free, Distinct),
            Distinct == Free,
            maplist(stands_for(Contents), Types, Parts)
          ),
    pattern_term(Pattern, Described),
    ( Others == [] -> Last = true ; Last = unknown ),
    reverse(Described, Reversed),
    foldl(conjoin, Reversed, Last, Body).

conjoin(First, Rest, Body) :-
    nonvar(First),
    ( Rest == true -> Body = First ; Body = and(First, Rest) ).

stands_for(Contents, named(stream), Stream) =>
    atomic(Stream),
    memberchk(stream(Stream)-_, Contents).
stands_for(Contents, named(stream_at_end), Stream) =>
    atomic(Stream),
    memberchk(stream(Stream)-end, Contents).
stands_for(_, named(cyclic(Root, Nodes)), Term) =>
    ground(Term),
    cyclic_member([], named(cyclic(Root, Nodes)), Term).
stands_for(_, _, _) =>
    fail.

%   A pair that comes back may be assumed: the type is a greatest fixpoint.

cyclic_member(Assumed, Type, Term) :-
    (   among(Type-Term, Assumed)
    ->  true
    ;   cyclic_top(Type, compound(Name, Types))
    ->  compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        maplist(cyclic_member([Type-Term|Assumed]), Types, Arguments)
    ;   type_member(Term, Type)
    ).
