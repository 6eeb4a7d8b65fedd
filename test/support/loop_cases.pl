:- module(support_loop_cases,
          [ looping_case/4,             % ?Technique, ?Name, -Subject, -Clauses
            finite_case/3,              % ?Name, -Subject, -Clauses
            case_target/4,              % +Clauses, +Subject, -Program, -Target
            first_loop/5,               % +Technique, +Program, +Target, +MostEffort, -Result
            proved_loop/4,              % +Technique, +Clauses, +Subject, -Witness
            runs_on/2                   % +Clauses, +Query
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../prolog/nonterm/analysis/derivation/counting', []).
:- use_module('../../prolog/nonterm/analysis/derivation/periodic', []).
:- use_module('../../prolog/nonterm/analysis/derivation/progress', []).
:- use_module('../../prolog/nonterm/check').
:- use_module('../../prolog/nonterm/source').
:- use_module('../../prolog/nonterm/verdict').
:- use_module('../soundness/oracle').

/** <module> Pure programs that loop, their near misses, and how to try them
*/

%!  looping_case(?Technique:atom, ?Name:atom, -Subject:compound, -Clauses:list) is nondet.
%!  finite_case(?Name:atom, -Subject:compound, -Clauses:list) is nondet.
%
%   Subject loops, as Technique proves, or has only finite derivations over finite terms.

looping_case(Technique, Name, Subject, Clauses) :-
    loops(Technique, Name, Subject, Own),
    with_helpers(Own, Clauses).

finite_case(Name, Subject, Clauses) :-
    finite(Name, Subject, Own),
    with_helpers(Own, Clauses).

with_helpers(Own, Clauses) :-
    findall(Clause, ( member(Clause, Own) ; helper(Clause) ), Clauses).

helper(num(0)).
helper((num(s(N)) :- num(N))).
helper(pairs(0)).
helper((pairs(s(s(N))) :- pairs(N))).
helper(below(0, s(_))).
helper((below(s(M), s(N)) :- below(M, N))).
helper(sum(0, N, N)).
helper((sum(s(L), M, s(N)) :- sum(L, M, N))).
helper(product(0, _, 0)).
helper((product(s(L), M, N) :- product(L, M, K), sum(M, K, N))).
helper(has([X|_], X)).
helper((has([_|Xs], X) :- has(Xs, X))).
helper(size([], 0)).
helper((size([_|Xs], s(N)) :- size(Xs, N))).
helper(bush(bud)).
helper((bush(fork(L, R)) :- bush(L), bush(R))).
helper(carry([], [1])).
helper(carry([0|Bits], [1|Bits])).
helper((carry([1|Bits0], [0|Bits]) :- carry(Bits0, Bits))).

loops(periodic, same_call, query(p), [(p :- p)]).
loops(periodic, open_list, mode(p(-, +)), [(p([_|Xs], N) :- p(Xs, s(N)))]).
loops(periodic, instance, mode(p(-, +)), [(p([X|Xs], Pool) :- has(Pool, X), p(Xs, Pool))]).
loops(periodic, invented_graph, mode(p(+, +)), [(p(X, G) :- has(G, X-Y), p(Y, G))]).
loops(periodic, given_graph, query(p(a, [a-b, b-c, c-d, d-b])),
      [(p(X, G) :- has(G, X-Y), p(Y, G))]).
loops(periodic, neutral_subterm, mode(p(+)), [(p(state(on, Log)) :- p(state(on, [tick|Log])))]).
loops(periodic, pumped_and_carried, mode(p(-)), [(p(pair(s(X), Y)) :- p(pair(X, f(X, Y))))]).
loops(periodic, together, mode(p(+, +)), [(p(X, X) :- p(f(X), f(X)))]).
loops(periodic, shared_growth, query(p(a)), [(p(X) :- p(f(X, X)))]).
loops(periodic, aliased, query(p(V, V, 0)), [(p(s(X), s(Y), N) :- p(X, Y, s(N)))]).
loops(periodic, shift_register, mode(p(+, +, +, +, +, +)),
      [(p(a, B, C, D, E, F) :- p(B, C, D, E, F, a))]).
loops(periodic, disjunction, mode(p(+)),
      [(p(X) :- ( X = a ; X = b ), ( fail ; Y = f(X) ), call(q(Y))), (q(f(b)) :- p(b))]).
loops(periodic, long_prefix, mode(p(+)),
      [(p(X) :- num(Y), below(s(s(s(0))), Y), product(Y, Y, Z), pairs(Z), p(X))]).
loops(periodic, other_branch_is_logical, mode(p(+)), [(p(X) :- dif(X, a), fail), (p(X) :- p(X))]).
loops(periodic, marker_as_data, mode(p(+)), [(p('$power'(X, a, b)) :- p('$power'(f(X), a, b)))]).
loops(periodic, guard, mode(p(+)), [(p(N) :- num(N), p(s(N)))]).
loops(periodic, guard_of_a_query, query(p(s(s(0)))), [(p(N) :- pairs(N), p(s(s(N))))]).
loops(periodic, guard_with_output, query(p([1, 2])), [(p(L) :- size(L, N), p([N|L]))]).
loops(periodic, branching_guard, mode(p(+)), [(p(T) :- bush(T), p(fork(T, T)))]).
loops(periodic, two_guards, mode(p(+, +)),
      [(p(M, N) :- below(M, N), ok(N), p(s(M), s(N))), (ok(N) :- num(N))]).
loops(counting, stays_ahead, mode(p(+, +)),
      [(p(X, Y) :- below(Y, X), sum(X, s(s(0)), Z), p(Z, s(Y)))]).
loops(counting, doubles_ahead, mode(p(+, +)), [(p(X, Y) :- below(Y, X), sum(X, X, Z), p(Z, s(Y)))]).
loops(counting, list_stays_longer, mode(p(+, +)),
      [ (p(Xs, Ys) :- longer(Xs, Ys), p([a, a|Xs], [a|Ys])),
        longer([_|_], []), (longer([_|Xs], [_|Ys]) :- longer(Xs, Ys))
      ]).
loops(counting, restart, mode(p(+, +)),
      [(p(t(M), N) :- p(M, t(N))), (p(z, N) :- p(t(t(N)), z))]).
loops(counting, restart_of_a_query, query(p(t(t(t(z))), z)),
      [(p(t(M), N) :- p(M, t(N))), (p(z, N) :- p(t(t(N)), z))]).
loops(counting, residue, mode(p(+, +)),
      [(p(s(s(M)), N) :- p(M, s(s(s(s(N)))))), (p(s(0), N) :- p(s(s(s(N))), 0))]).
loops(counting, sum_is_kept, mode(p(+, +, +)),
      [(p(s(L), M, N) :- p(L, s(M), N)), (p(0, N, N) :- p(s(N), 0, s(N)))]).
loops(counting, two_holes, mode(p(+, +)),
      [(p(k(X, X, m), Y) :- p(X, k(Y, Y, m))), (p(e, Y) :- p(k(Y, Y, m), e))]).
loops(counting, two_contexts, mode(p(+, +)),
      [ (p(f(X), Y) :- p(X, g(Y))), (p(0, Y) :- q(Y, f(0))),
        (q(g(X), Y) :- q(X, f(Y))), (q(0, Y) :- p(Y, 0)) ]).
loops(counting, pumped_output, mode(p(+, +, -)),
      [(p(s(M), N, [a|L]) :- p(M, s(N), L)), (p(0, N, [a|L]) :- p(s(N), 0, L))]).
loops(counting, widening_gap, query(p(s(0), s(s(0)))),
      [(p(M, N) :- below(M, N), p(s(M), s(s(N))))]).
loops(counting, doubling, mode(p(+)), [(p(M) :- sum(M, M, N), p(s(N)))]).
loops(progress, squaring, mode(p(+)), [(p(M) :- product(M, M, N), p(s(N)))]).
loops(progress, binary_counter, query(p([1, 0, 1])), [(p(B) :- carry(B, C), p(C))]).
loops(progress, history, mode(p(+, +, +)),
      [(p(s(M), N, L) :- p(M, s(N), [M|L])), (p(0, N, L) :- p(s(N), 0, L))]).
loops(progress, both_residues, mode(p(+, +)),
      [ (p(s(s(M)), N) :- p(M, s(s(s(N))))), (p(0, N) :- p(s(N), 0)),
        (p(s(0), N) :- p(s(s(N)), 0)) ]).
loops(progress, by_unification, mode(p(+, +, -)),
      [(p(M, N, [M|L]) :- ( M = 0, p(s(N), 0, L) ; M = s(K), p(K, s(N), L) ))]).

finite(is_overtaken, mode(p(+, +)), [(p(X, Y) :- below(Y, X), sum(X, s(0), Z), p(Z, s(s(Y))))]).
finite(ground_list, mode(p(+, -)), [(p([_|Xs], N) :- p(Xs, s(N)))]).
finite(acyclic_graph, query(p(a, [a-b, b-c])), [(p(X, G) :- has(G, X-Y), p(Y, G))]).
finite(apart, mode(p(-, -)), [(p(X, X) :- p(f(X), g(X)))]).
finite(occurs_check, mode(p(-, -)), [(p(X, X) :- p(Y, f(Y)))]).
finite(late_clash, mode(p(-, -, -, -, -, -)), [(p(a, B, C, D, E, F) :- p(B, C, D, E, F, b))]).
finite(failing_prefix, mode(p(-)), [(p(X) :- pairs(s(0)), p(X))]).
finite(parity, mode(p(+)), [(p(N) :- pairs(N), p(s(N)))]).
finite(guard_never_held, query(p(a)), [(p(N) :- num(N), p(s(N)))]).
finite(closing_gap, mode(p(+, +)), [(p(M, N) :- below(M, N), p(s(s(M)), s(N)))]).
finite(restart_lower, mode(p(+, +)), [(p(s(M), N) :- p(M, s(N))), (p(0, s(N)) :- p(N, 0))]).
finite(wrong_residue, mode(p(+, +)),
       [(p(s(s(M)), N) :- p(M, s(s(s(s(N)))))), (p(s(0), N) :- p(s(s(N)), 0))]).
finite(sum_is_lost, mode(p(+, +, +)),
       [(p(s(L), M, N) :- p(L, s(M), N)), (p(0, N, N) :- p(s(N), 0, N))]).
finite(wrong_digit, mode(p(+)), [(p(B) :- carry(B, C), q(C)), (q(C) :- p([2|C]))]).

%!  case_target(+Clauses:list, +Subject:compound, -Program:compound, -Target:compound) is det.

case_target(Clauses, Subject, Program, Target) :-
    load_source(user, [clauses(Clauses)], Source),
    once(subject_target(Source, Subject, Program, Target)).

%!  first_loop(+Technique:atom, +Program:compound, +Target:compound, +MostEffort:integer,
%!             -Result:compound) is semidet.
%
%   Result is the first loop that Technique proposes, unchecked.

first_loop(Technique, Program, Target, MostEffort, Result) :-
    atom_concat(nonterm_, Technique, Module),
    between(1, MostEffort, Effort),
    once(Module:attempt(Program, Target, Effort, Result)),
    Result = loops(_, _),
    !.

%!  proved_loop(+Technique:atom, +Clauses:list, +Subject:compound, -Witness:callable) is semidet.

proved_loop(Technique, Clauses, Subject, Witness) :-
    case_target(Clauses, Subject, Program, Target),
    first_loop(Technique, Program, Target, 3, Result),
    checked_verdict(Program, Target, Result, loops(Witness, _)),
    !.

%!  runs_on(+Clauses:list, +Query:callable) is semidet.
%
%   `Query, false` is still running after many inferences.

runs_on(Clauses, Query) :-
    maplist(as_rule, Clauses, Rules),
    with_program(Rules, Module, behaviour(Module, Query, [], 20_000, Behaviour)),
    Behaviour == endless.

as_rule(Clause, Rule) :-
    (   Clause = (_ :- _)
    ->  Rule = Clause
    ;   Rule = (Clause :- true)
    ).
