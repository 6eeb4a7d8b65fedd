:- module(nonterm_regular_types, []).
:- reexport('types/cases', [type_cases/2, type_empty/1]).
:- reexport('types/examples').
:- reexport('types/grammar', [grammar_type/3, type_normal/2]).
:- reexport('types/inclusion').
:- reexport('types/lattice').
:- reexport('types/terms').
:- reexport('types/widening').

/** <module> Regular types with integer intervals

The provers' one notion of a set of terms; docs/types.md has examples. A type is one of

  - `any`, `none`, `ground`, `atomic`, `atom`, `string` or `number`
  - `var`: an unbound variable that occurs nowhere else; only as a whole argument
  - integer(Low, High), with an integer or `unbounded` at each end
  - const(Atomic), for a constant that is no integer
  - compound(Name, Types) or union(Types)
  - mu(Id, Type), in which rec(Id) stands for the whole: the least solution, so terms are finite
  - named(Name): some terms, of which nothing else is known; they need not be ground

An unbound variable is a member of `any` and `var` only, and every type but `var` is closed under
instantiation. The operations take types without a free rec/1, poll the budget, and give normal
types (see type_normal/2).
*/
