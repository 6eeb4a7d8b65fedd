:- module(nonterm_unfolding_names,
          [ predicate_names/2,          % +Keys, -Names
            shown/5                     % +Names, +Root, +Predicate, +Term, -Shown
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(pairs)).
:- use_module('../../program').

/** <module> Module names in results

Results are unqualified, except where two modules of the program define the same name: the one that
is not in the module of the predicate asked about is then qualified.
*/

%!  predicate_names(+Keys:list, -Names:compound) is det.
%
%   Names describes the predicates, which are numbered from 0 in the order of Keys.

predicate_names(Keys, Names) :-
    maplist(name_and_module, Keys, Pairs),
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    ord_list_to_assoc(Grouped, Definers),
    maplist(name_entry(Definers), Pairs, Entries),
    compound_name_arguments(Names, names, Entries).

name_and_module(Key, PI-Module) :-
    key_indicator(Key, Module:PI).

name_entry(Definers, PI-Module, name(Module, Modules)) :-
    get_assoc(PI, Definers, Modules).

%!  shown(+Names:compound, +Root:nonneg, +Predicate:nonneg, +Term:any, -Shown:any) is det.
%
%   Shown is Term, an atom or the indicator of Predicate, as it appears in a result for Root.

shown(Names, Root, Predicate, Term, Shown) :-
    entry(Names, Predicate, name(Module, Definers)),
    (   Definers = [_, _|_],
        \+ entry(Names, Root, name(Module, _))
    ->  Shown = Module:Term
    ;   Shown = Term
    ).

entry(Names, Number, Entry) :-
    Argument is Number + 1,
    arg(Argument, Names, Entry).
