:- module(test_derivation, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module('../prolog/nonterm/analysis/derivation').
:- use_module('../prolog/nonterm/analysis/types', [list_type/2, mode_types/3]).
:- use_module('../prolog/nonterm/check').
:- use_module('../prolog/nonterm/check/derivation', [check_derivation/4, check_loop/5]).
:- use_module('../prolog/nonterm/check/types', [arguments_have_types/2]).
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict').
:- use_module('soundness/generator').
:- use_module('support/loop_cases').

technique(periodic).
technique(progress).
technique(counting).

interfering([(p :- !), (p :- p)]).
interfering([(p :- throw(stop)), (p :- p)]).
interfering([(p :- _ is foo + 1), (p :- p)]).
interfering([(p :- missing), (p :- p)]).
interfering([(p :- q), (p :- p), (q :- ( true -> throw(stop) ; true ))]).
interfering([(:- table(p/0)), (p :- p)]).

witness(mode(p(-, +)), p(_, [a]),
        [(p([X|Xs], Ys) :- in(X, Ys), p(Xs, Ys)), in(Z, [Z|_]), (in(Z, [_|Zs]) :- in(Z, Zs))]).
witness(mode(p(-, -)), p(_, zero), [p([], zero), (p([_|Xs], N) :- p(Xs, next(N)))]).
witness(mode(p(-)), p(0), [(p(N) :- p(s(N)))]).
witness(mode(p(+)), p([]), [(p(L) :- p([x|L]))]).
witness(mode(p(+)), p([]), [p(none), p([]), (p(L) :- p([x|L]))]).
witness(mode(p(+)), p(a), [(p(X) :- p(f(X)))]).
witness(mode(p(+, +)), p(at(0, []), on), [p(at(0, []), off), (p(At, on) :- p(At, on))]).
witness(mode(p(+, +)), p(leaf, []),
        [(p(T, L) :- p(T, L), size(T, _), last(L, _)), size(leaf, 0),
         (size(node(A), s(N)) :- size(A, N)), last([X], X)]).

typed_witness([list, any], p([_], _),
              [p([], _), (p([X|Xs], N) :- q(X), p(Xs, N)), (q(s(Y)) :- q(Y))]).
typed_witness([list, var], p([_], _), [(p(none, N) :- p(none, N)), (p([X], N) :- p([X], N))]).
typed_witness([integer(3, 5), atom], p(3, a), [(p(N, X) :- p(N, X))]).
typed_witness([integer(3, 5), var], p(4, _), [(p(4, s(N)) :- p(4, N))]).
typed_witness([list, var], none, [p([], 0), (p([_|Xs], s(N)) :- p(Xs, N))]).
typed_witness([integer(0, unbounded), any], none, [(p(-1, N) :- p(-1, N))]).
typed_witness([atom, any], none, [(p(f(X), N) :- p(f(X), N))]).

written_type(Written, Type) :-
    ( Written == list -> list_type(any, Type) ; Type = Written ).

%   Each level calls the next twice before it goes on, so the proof of a level doubles in size.

deep_program(Depth, [(p(X) :- First, Entry), Last, (Bottom :- Again)|Levels]) :-
    level(solved, 0, X, First),
    level(called, 0, X, Entry),
    level(solved, Depth, _, Last),
    level(called, Depth, Y, Bottom),
    level(called, Depth, f(Y), Again),
    findall(Clause, ( between(1, Depth, Level), level_clause(Level, Clause) ), Levels).

level_clause(Level, Clause) :-
    Above is Level - 1,
    maplist(level(solved), [Above, Level], [X, X], [Solved, Part]),
    maplist(level(called), [Above, Above, Level], [[_|X], X, X], [Shrinking, Called, Next]),
    member(Clause, [(Solved :- Part, Part), (Shrinking :- Called), (Called :- Part, Next)]).

level(Kind, Number, Argument, Goal) :-
    atomic_list_concat([Kind, Number], Name),
    Goal =.. [Name, Argument].

ring(Size, [(p(X) :- next(X, Y), p(Y))|Facts]) :-
    findall(next(From, To), ( between(1, Size, From), To is From mod Size + 1 ), Facts).

random_subject(Name/Arity, mode(Pattern)) :-
    length(Symbols, Arity),
    maplist(random_symbol, Symbols),
    Pattern =.. [Name|Symbols].

random_symbol(Symbol) :-
    random_member(Symbol, [+, +, -]).

%   Two or three rules that move counters about, as in a restarted countdown.

random_counters(Clauses, p/2) :-
    random_member(Bases, [[any, 0], [any, 0, 0]]),
    maplist(counter_rule, Bases, Clauses).

counter_rule(Base, (p(First, Y) :- p(Left, Right))) :-
    (   Base == any
    ->  Sources = [X, Y],
        raised(s(X), First)
    ;   random_member(Sources, [[Y, 0], [Y, Y], [0, Y]]),
        raised(0, First)
    ),
    maplist(raised, Sources, [Left, Right]).

raised(Base, Term) :-
    random_member(Term, [Base, Base, s(Base), s(s(Base))]).

random_outcome(Generator, Outcome) :-
    call(Generator, Clauses, Top),
    random_subject(Top, Subject),
    case_target(Clauses, Subject, Program, Target),
    technique(Technique),
    first_loop(Technique, Program, Target, 2, Result),
    (   checked_verdict(Program, Target, Result, loops(Witness, _)),
        runs_on(Clauses, Witness)
    ->  Outcome = Technique
    ;   Outcome = wrong(Technique, Clauses, Result)
    ).

:- begin_tests(derivation).

test(loops, forall(looping_case(Technique, _Name, Subject, Clauses))) :-
    proved_loop(Technique, Clauses, Subject, Witness),
    runs_on(Clauses, Witness).

test(near_miss, [forall(( finite_case(_Name, Subject, Clauses), technique(Technique) )), fail]) :-
    case_target(Clauses, Subject, Program, Target),
    first_loop(Technique, Program, Target, 2, _).

test(interference, [forall(( interfering(Clauses), technique(Technique) )), fail]) :-
    case_target(Clauses, query(p), Program, Target),
    first_loop(Technique, Program, Target, 2, _).

test(derivation_without_loop, forall(interfering(Clauses))) :-
    case_target(Clauses, query(p), Program, query(Key, Goal)),
    find_derivation(Program, query(Key, Goal), 1, Witness, Certificate),
    check_derivation(Program, Key, Witness, Certificate),
    \+ check_loop(Program, Key, Witness, Certificate, _).

test(no_path_through_a_built_in, fail) :-
    case_target([(p(X) :- dif(X, a), p(a))], mode(p(+)), Program, Target),
    find_derivation(Program, Target, 2, _, _).

test(skeleton_erases_interference) :-
    load_source(user, [clauses([(p :- !), (p :- 1 > 2, p)]), semantics(skeleton)], Source),
    subject_target(Source, query(p), Program, Target),
    first_loop(periodic, Program, Target, 1, Result),
    once(checked_verdict(Program, Target, Result, loops(p, _))).

test(witness, [forall(witness(Subject, Expected, Clauses)), Witness =@= Expected]) :-
    proved_loop(periodic, Clauses, Subject, Witness).

test(typed_witness, [forall(typed_witness(Written, Expected, Clauses)), Found =@= Expected]) :-
    maplist(written_type, Written, Types),
    case_target(Clauses, mode(p(-, -)), Program, mode(Key, _)),
    (   find_derivation(Program, typed(Key, Types), 2, Witness, Certificate)
    ->  check_loop(Program, Key, Witness, Certificate, _),
        arguments_have_types(Witness, Types),
        Found = Witness
    ;   Found = none
    ).

test(typed_like_the_mode, forall(looping_case(Technique, _Name, mode(Pattern), Clauses))) :-
    case_target(Clauses, mode(Pattern), Program, mode(Key, Mode)),
    functor(Pattern, _, Arity),
    mode_types(Arity, Mode, Types),
    first_loop(Technique, Program, typed(Key, Types), 3, loops(Witness, Certificate)),
    check_loop(Program, Key, Witness, Certificate, _),
    arguments_have_types(Witness, Types).

test(query_stays_unbound, true(var(X))) :-
    proved_loop(periodic, [(p(s(N)) :- p(N))], query(p(X)), _).

test(finite_search_is_exhausted, Result == exhausted([])) :-
    finite_case(acyclic_graph, Subject, Clauses),
    case_target(Clauses, Subject, Program, Target),
    nonterm_periodic:attempt(Program, Target, 1, Result).

test(deep_calls_and_large_proofs, Witness == p([])) :-
    deep_program(60, Clauses),
    proved_loop(periodic, Clauses, mode(p(+)), Witness).

test(long_cycle_in_facts, Witness == p(1)) :-
    ring(500, Clauses),
    proved_loop(periodic, Clauses, query(p(1)), Witness).

test(many_arguments, true(ground(Witness))) :-
    length(Arguments, 80),
    Arguments = [First|Others],
    append(Others, [f(First)], Rotated),
    maplist(=.., [Head, Call], [[p|Arguments], [p|Rotated]]),
    functor(Pattern, p, 80),
    term_variables(Pattern, Symbols),
    maplist(=(-), Symbols),
    proved_loop(periodic, [(Head :- Call)], mode(Pattern), Witness).

test(random_witnesses_run_on,
     [ forall(member(Generator-Count, [random_program(pure)-200, random_counters-100])),
       Kinds == [counting, periodic, progress]
     ]) :-
    set_random(seed(4)),
    findall(Outcome, ( between(1, Count, _), random_outcome(Generator, Outcome) ), Outcomes),
    sort(Outcomes, Kinds).

:- end_tests(derivation).
