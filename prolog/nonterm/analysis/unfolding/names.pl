:- module(nonterm_unfolding_names,
          [ predicate_names/2,          % +Keys, -Names
            result_naming/4,            % +Names, +Root, +PI, -Naming
            shown/4                     % +Naming, +Predicate, +Term, -Shown
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module('../../source/clause_forms', [unqualify/4]).

/** <module> Names in results

Results are unqualified, except where two modules of the program define the same name: the one that
is not in the module of the predicate asked about is then qualified. The predicate asked about
keeps the name that it was asked by, which for an import may not be its own.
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

name_entry(Definers, Name/Arity-Module, name(Module:Name, Modules)) :-
    get_assoc(Name/Arity, Definers, Modules).

%!  result_naming(+Names:compound, +Root:nonneg, +PI:compound, -Naming:compound) is det.
%
%   Naming is for the results of the predicate Root, which was asked for as PI.

result_naming(Names, Root, PI, naming(Names, Root, Name)) :-
    unqualify(PI, user, _, Plain),
    arg(1, Plain, Name).

%!  shown(+Naming:compound, +Predicate:nonneg, +Term:compound, -Shown:any) is det.
%
%   Shown is how Term, atom(Atom) or indicator(Arity) of Predicate, appears in a result.

shown(naming(Names, Root, Asked), Predicate, Term, Shown) :-
    entry(Names, Predicate, name(Module:Own, Definers)),
    (   Predicate == Root
    ->  named(Term, Asked, Shown)
    ;   Definers = [_, _|_],
        \+ entry(Names, Root, name(Module:_, _))
    ->  named(Term, Own, Plain),
        Shown = Module:Plain
    ;   named(Term, Own, Shown)
    ).

named(indicator(Arity), Name, Named) =>
    Named = Name/Arity.
named(atom(Atom), Name, Named), compound(Atom) =>
    compound_name_arguments(Atom, _, Arguments),
    compound_name_arguments(Named, Name, Arguments).
named(atom(_), Name, Named) =>
    Named = Name.

entry(Names, Number, Entry) :-
    Argument is Number + 1,
    arg(Argument, Names, Entry).
