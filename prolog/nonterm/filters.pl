:- module(nonterm_filters,
          [ dna/3,                      % +BinClauses, +Tau0, -Tau
            delta_more_general/3        % +A, +B, +Tau
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('analysis/core').
:- use_module('analysis/unfolding/foreign').
:- use_module(options).

/** <module> Derivation neutral filters

A filter names the argument positions that have no say in a derivation, as long as they hold an
instance of an associated term. Definitions are numbered as in Payet and Mesnard, _Non-Termination
Inference of Logic Programs_.

A filter `Tau` is a list of `Name/Arity-Neutral`, and `Neutral` a list of `Position-Term`. The
variables of each Term are its own. For a predicate that Tau does not name, every position is
neutral for any term. An atom and its indicator may both be qualified with a module.

```
?- dna([(rev([X|Xs], R0, R) :- rev(Xs, [X|R0], R))], [], Tau).
Tau = [rev/3-[2-_, 3-_]].

?- delta_more_general(rev(_, [], []), rev([_|_], _, _), [rev/3-[2-_, 3-_]]).
true.
```
*/

%!  dna(+BinClauses:list, +Tau0:list(pair), -Tau:list(pair)) is det.
%
%   Tau weakens Tau0 so that it is derivation neutral (Definition 3.35) for BinClauses, a list of
%   `(Head :- Body)` in which Body is one atom or `true`. Tau is ordered, names the predicates of
%   both, and shares no variable with them.
%
%   @error domain_error(binary_clause, Clause) if Clause is no rule, or has a control construct.

dna(BinClauses, Tau0, Tau) :-
    must_be(acyclic, BinClauses),
    must_be(list, BinClauses),
    maplist(parsed_clause, BinClauses, Clauses),
    read_filter(Tau0, Given),
    findall(PI, mentioned(Clauses, Given, PI), Mentioned),
    sort(Mentioned, PIs),
    foldl(numbered, PIs, Numbered, 0, _),
    ord_list_to_assoc(Numbered, Numbers),
    maplist(stored_clause(Numbers), Clauses, Stored),
    maplist(stored_filter(Given), PIs, Filters0),
    in_store(Store, store_dna(Store, Stored, Filters0, Filters)),
    pairs_keys_values(Pairs, PIs, Filters),
    exclude(is_true, Pairs, Tau).

mentioned(Clauses, _, PI) :-
    member(clause(Caller, Callee, _), Clauses),
    member(PI, [Caller, Callee]).
mentioned(_, Given, PI) :-
    gen_assoc(PI, Given, _).

numbered(PI, PI-Number, Number, Next) :-
    Next is Number + 1.

stored_clause(Numbers, clause(CallerPI, CalleePI, Atoms), clause(Caller, Callee, Atoms)) :-
    get_assoc(CallerPI, Numbers, Caller),
    get_assoc(CalleePI, Numbers, Callee).

stored_filter(Given, PI, Arity-Neutral) :-
    indicator_arity(PI, Arity),
    (   get_assoc(PI, Given, Neutral)
    ->  true
    ;   findall(Position-_, between(1, Arity, Position), Neutral)
    ).

is_true(true/0-_).

%!  delta_more_general(+A:callable, +B:callable, +Tau:list(pair)) is semidet.
%
%   Definition 3.14: A has an instance of the associated term at each neutral position, and one
%   substitution takes its other arguments to those of B. Binds nothing.

delta_more_general(A, B, Tau) :-
    read_atom(A, PI, General),
    read_atom(B, OtherPI, Other),
    read_filter(Tau, Given),
    PI == OtherPI,
    stored_filter(Given, PI, _-Neutral),
    in_store(Store, store_delta_more_general(Store, General, Other, Neutral)).

:- meta_predicate in_store(-, 0).

in_store(Store, Goal) :-
    option_value([], memory_limit(Bytes)),
    with_store(Bytes, Store, Goal).

parsed_clause(Clause, clause(Caller, Callee, Head-Body)) :-
    must_be(callable, Clause),
    (   Clause = (Left :- Right),
        read_atom(Left, Caller, Head),
        read_atom(Right, Callee, Body),
        \+ control(Caller),
        \+ control(Callee)
    ->  true
    ;   domain_error(binary_clause, Clause)
    ).

control((',')/2).
control((;)/2).
control((->)/2).
control((*->)/2).
control((:-)/2).

read_atom(Term, PI, Atom) :-
    must_be(acyclic, Term),
    must_be(callable, Term),
    (   Term = Module:Atom
    ->  must_be(atom, Module),
        must_be(callable, Atom),
        PI = Module:Name/Arity
    ;   Atom = Term,
        PI = Name/Arity
    ),
    functor(Atom, Name, Arity, _).

read_filter(Tau, Given) :-
    must_be(acyclic, Tau),
    must_be(list(pair), Tau),
    maplist(check_entry, Tau),
    must_have_distinct_keys(Tau),
    list_to_assoc(Tau, Given).

check_entry(PI-Neutral) :-
    indicator_arity(PI, Arity),
    must_be(list(pair), Neutral),
    forall(member(Position-_, Neutral), check_position(Arity, Position)),
    must_have_distinct_keys(Neutral).

check_position(Arity, Position) :-
    must_be(integer, Position),
    (   between(1, Arity, Position)
    ->  true
    ;   domain_error(between(1, Arity), Position)
    ).

must_have_distinct_keys(Pairs) :-
    pairs_keys(Pairs, Keys),
    (   is_set(Keys)
    ->  true
    ;   domain_error(unique_key_pairs, Pairs)
    ).

indicator_arity(PI, Arity) :-
    must_be(ground, PI),
    (   ( PI = Name/Arity ; PI = Module:Name/Arity, atom(Module) )
    ->  must_be(atom, Name),
        must_be(nonneg, Arity)
    ;   type_error(predicate_indicator, PI)
    ).
