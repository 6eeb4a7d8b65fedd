:- module(nonterm_unfolding_foreign,
          [ declare_predicates/2,       % +Store, +Components
            add_clause/3,               % +Store, +Predicate, +Clause
            open_dictionary/2,          % +Store, +KeepsPairs
            unfold/2,                   % +Store, -Added
            unit_loops/1,               % +Store
            loops_from_dict/2,          % +Store, -Added
            stored_unfoldings/3,        % +Store, +Predicate, -Clauses
            stored_conditions/3,        % +Store, +Predicate, -Conditions
            stored_modes/3,             % +Store, +Predicate, -Modes
            stored_pairs/3,             % +Store, +Predicate, -Pairs
            store_dna/4,                % +Store, +Clauses, +Filters0, -Filters
            store_delta_more_general/4  % +Store, +General, +Other, +Neutral
          ]).
:- use_module('../core', []).

/** <module> The C core's predicates for binary unfoldings and filters

They are defined in `c/boundary/`. Predicates of the program are numbered from 0. A `Neutral` is an
ordered list of `Position-Term`. Results must be unbound on entry.
*/

%!  declare_predicates(+Store:blob, +Components:list(nonneg)) is det.
%
%   Start an analysis. Components has, for each predicate, the number of its component.

%!  add_clause(+Store:blob, +Predicate:nonneg, +Clause:pair) is det.
%
%   Clause is `Head-Step`, as predicate_steps/4 makes it.

%!  open_dictionary(+Store:blob, +KeepsPairs:boolean) is det.
%
%   Start a dictionary of whole looping pairs, or the much cheaper one of their classes.

%!  unfold(+Store:blob, -Added:nonneg) is det.
%
%   Apply the binary unfolding operator once more.

%!  unit_loops(+Store:blob) is det.
%
%   Take the clauses that unfold/2 has just added into the dictionary.

%!  loops_from_dict(+Store:blob, -Added:nonneg) is det.
%
%   Extend the dictionary's newest loops by one clause.

%!  stored_unfoldings(+Store:blob, +Predicate:nonneg, -Clauses:list(list)) is det.
%
%   Each clause is `[Head]` or `[Head, Callee, Body]`.

%!  stored_conditions(+Store:blob, +Predicate:nonneg, -Conditions:list(compound)) is det.
%!  stored_modes(+Store:blob, +Predicate:nonneg, -Modes:list(list)) is det.
%
%   The `loop(Atom, Neutral)` terms, or their distinct modes, from a dictionary of classes.

%!  stored_pairs(+Store:blob, +Predicate:nonneg, -Pairs:list(list)) is det.
%
%   From a dictionary of pairs. Each is a list of `link(Caller, [Head, Callee, Body], Neutral)`.

%!  store_dna(+Store:blob, +Clauses:list, +Filters0:list(pair), -Filters:list(list)) is det.
%
%   Clauses holds `clause(Caller, Callee, Head-Body)` terms. Filters0 has `Arity-Neutral` for each
%   predicate, and Filters has its weakened Neutral.

%!  store_delta_more_general(+Store:blob, +General:callable, +Other:callable, +Neutral:list)
%!      is semidet.
%
%   Definition 3.14 for two atoms of one predicate.
