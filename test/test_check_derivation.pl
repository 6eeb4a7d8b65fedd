:- module(test_check_derivation, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/check').
:- use_module('../prolog/nonterm/check/derivation', [check_loop/5, loop_outline/5]).
:- use_module('support/loop_cases').

accepted(Clauses, Witness, Certificate) :-
    case_target(Clauses, query(Witness), Program, query(Key, _)),
    check_loop(Program, Key, Witness, Certificate, _).

%   periodic(+Head, +Pumped, +Steps, -Certificate), with no stem and no guard.

periodic(Head, Pumped, Steps, Certificate) :-
    functor(Head, p, Arity),
    Certificate = derivation(plain, [], pattern([(user:p/Arity)-Head], Pumped), stem([], _, []),
                             cycle(_, Steps, _, [])).

%   twins(Name, Accepted, Rejected): each is case(Clauses, Witness, Certificate), and they differ
%   in the one point that the name gives.

twins(pumped_is_ground, case(Down, p(_), Pumping), case(Down, p(s(0)), Pumping)) :-
    Down = [(p(s(N)) :- p(N))],
    periodic(p(s(X)), [X], [clause(1)], Pumping).
twins(bound_but_carried, case(Down, p(_), Pumping), case(Down, p(s(0)), Carrying)) :-
    Down = [(p(s(N)) :- p(N))],
    periodic(p(s(X)), [X], [clause(1)], Pumping),
    periodic(p(s(_)), [], [clause(1)], Carrying).
twins(pumped_comes_back_bound, case([(p(s(N)) :- p(N))], p(_), Certificate),
      case([(p(s(_)) :- p(0))], p(_), Certificate)) :-
    periodic(p(X), [X], [clause(1)], Certificate).
twins(pumped_are_aliased, case(Clauses, p(_, _), Certificate),
      case(Clauses, p(V, V), Certificate)) :-
    Clauses = [(p(f(A), g(B)) :- p(A, B))],
    periodic(p(X, Y), [X, Y], [clause(1)], Certificate).
twins(cyclic_solution, case([(p(A, A) :- p(_, f(A)))], p(_, a), Certificate),
      case([(p(A, A) :- p(B, f(B)))], p(_, a), Certificate)) :-
    periodic(p(X, _), [X], [clause(1)], Certificate).
twins(no_step, case(Clauses, p(a), One), case(Clauses, p(a), None)) :-
    Clauses = [(p(X) :- p(X))],
    periodic(p(_), [], [clause(1)], One),
    periodic(p(_), [], [], None).
twins(skipped_goal, case([(p(X) :- X = X, p(X))], p(a), Whole),
      case([(p(X) :- X = b, p(X))], p(a), Skipping)) :-
    periodic(p(_), [], [clause(1), unify], Whole),
    periodic(p(_), [], [clause(1)], Skipping).
twins(lemma_too_general, case(Clauses, p(a), True), case(Clauses, p(b), False)) :-
    Clauses = [(p(X) :- q(X), p(X)), q(a)],
    with_lemma(a, True),
    with_lemma(_, False).
twins(guard_on_entry, case(Clauses, p(0), Proved), case(Clauses, p(a), Unproved)) :-
    guarded(s, Clauses),
    guard_proofs([clause(1)], [clause(2), lemma(guard(1))], Proved),
    guard_proofs([], [clause(2), lemma(guard(1))], Unproved).
twins(guard_for_other_values, case(Good, p(0), Proved), case(Bad, p(0), Assumed)) :-
    guarded(s, Good),
    guarded(t, Bad),
    guard_proofs([clause(1)], [clause(2), lemma(guard(1))], Proved),
    guard_proofs([clause(1)], [lemma(guard(1))], Assumed).
twins(missing_case, case(Clauses, p(0), Whole), case(Clauses, p(0), Partial)) :-
    Clauses = [(p(0) :- p(s(0))), (p(s(N)) :- p(N))],
    peano(Peano),
    Zero = integer(0, 0)-clause(1, [use(1)]),
    typed(Peano, split(1, [Zero, compound(s, [Peano])-clause(2, [use(1)])]), Whole),
    typed(Peano, split(1, [Zero]), Partial).
twins(narrowed_case, case(Good, p(0), Certificate), case(Bad, p(0), Narrow)) :-
    Good = [(p(0) :- p(s(0))), (p(s(_)) :- p(0))],
    Bad = [(p(0) :- p(s(s(0)))), (p(s(0)) :- p(0))],
    peano(Peano),
    Zero = integer(0, 0)-clause(1, [use(1)]),
    typed(Peano, split(1, [Zero, compound(s, [Peano])-clause(2, [use(1)])]), Certificate),
    One = split(1, [integer(0, 0)-clause(2, [use(1)])]),
    typed(Peano, split(1, [Zero, compound(s, [integer(0, 0)])-One]), Narrow).
twins(interval_as_one_case, case([(p(0) :- p(0))], p(0), Point),
      case([(p(0) :- p(1))], p(0), Interval)) :-
    typed(integer(0, 0), split(1, [integer(0, 0)-clause(1, [use(1)])]), Point),
    typed(integer(0, 1), split(1, [integer(0, 1)-clause(1, [use(1)])]), Interval).
twins(typed_variable_is_bound, case([(p(N) :- p(s(N)))], p(0), Certificate),
      case([(p(0) :- p(s(0)))], p(0), Certificate)) :-
    peano(Peano),
    typed(Peano, clause(1, [use(1)]), Certificate).
twins(leaves_the_type, case([(p(0) :- p(0))], p(0), Certificate),
      case([(p(0) :- p(1))], p(0), Certificate)) :-
    typed(integer(0, 0), split(1, [integer(0, 0)-clause(1, [use(1)])]), Certificate).
twins(empty_type, case([(p(0) :- p(0))], p(_), Inhabited), case([p(0)], p(_), Empty)) :-
    typed(integer(0, 0), split(1, [integer(0, 0)-clause(1, [use(1)])]), Inhabited),
    typed(mu(1, compound(s, [rec(1)])), split(1, []), Empty).
twins(endless_fact, case([(p(N) :- p(N))], p(0), Recurring), case([p(_)], p(0), Ending)) :-
    typed(integer(0, 0), clause(1, [use(1)]), Recurring),
    typed(integer(0, 0), clause(1, []), Ending).
twins(output_is_given, case([(p(_) :- q(_), p(0)), q(0)], p(0), Certificate),
      case([(p(N) :- q(N), p(1)), q(0)], p(1), Certificate)) :-
    Certificate = progress([integer(0, 1)],
                           [ signature(endless, (user:p/1)-p(in(1)), clause(1, [use(2), use(1)])),
                             signature(answers, (user:q/1)-q(out(1)), clause(1, []))
                           ],
                           [], 1).

with_lemma(Value, derivation(plain, [lemma(1, holds((user:q/1)-q(Value)), steps([clause(1)]))],
                             pattern([(user:p/1)-p(Value)], []), stem([], _, []),
                             cycle(_, [clause(1), lemma(1)], _, []))).

guarded(Name, [(p(N) :- q(N), p(Next)), q(0), (q(s(M)) :- q(M))]) :-
    Next =.. [Name, N].

guard_proofs(First, Next,
             derivation(plain, [], pattern([(user:p/1)-p(N), (user:q/1)-q(N)], []),
                        stem([], _, First), cycle(_, [clause(1), lemma(guard(1))], _, Next))).

peano(mu(1, union([integer(0, 0), compound(s, [rec(1)])]))).

typed(Type, Tree, progress([Type], [signature(endless, (user:p/1)-p(in(1)), Tree)], [], 1)).

%   A lemma is checked whether or not the cycle uses it.

lemma_accepted(Clauses, Lemma) :-
    Certificate = derivation(powers, [Lemma], pattern([(user:p/0)-p], []), stem([], _, []),
                             cycle(_, [clause(1)], _, [])),
    accepted([(p :- p), (p :- q(_))|Clauses], p, Certificate).

induction(Statement, Counter, Steps, lemma(1, Statement, induction(Counter, Steps))).

countdown(Base, Rest, Steps, Lemma) :-
    Power = '$power'(node(s, [hole]), N, Base),
    induction(follows((user:q/1)-q(Power), (user:q/1)-q(Rest)), N, Steps, Lemma).

false_lemma(wrong_base, [(q(s(X)) :- q(X))], Lemma) :-
    countdown(0, a, [clause(1), lemma(1), premise], Lemma).
false_lemma(circular, [(q(s(X)) :- q(X))], Lemma) :-
    countdown(B, B, [lemma(1), premise], Lemma).
false_lemma(wrong_stride, [(q(s(s(X))) :- q(X))], Lemma) :-
    countdown(B, B, [clause(1), lemma(1), premise], Lemma).
false_lemma(goal_left_over, [(q(s(X)) :- q(X), fail)], Lemma) :-
    countdown(B, B, [clause(1), lemma(1), premise], Lemma).
false_lemma(premise_not_called, [q(_)], Lemma) :-
    countdown(B, B, [clause(1)], Lemma).
false_lemma(counter_as_term, [(q(X + 1) :- q(X))], Lemma) :-
    induction(follows((user:q/1)-q(N), (user:q/1)-q(0)), N, [clause(1), lemma(1), premise], Lemma).
false_lemma(marker_in_clause, [q('$power'(node(s, [hole]), 0, a))],
            lemma(1, holds((user:q/1)-q(a)), steps([clause(1)]))).

outline(Technique, Name, Outline) :-
    looping_case(Technique, Name, Subject, Clauses),
    case_target(Clauses, Subject, Program, Target),
    first_loop(Technique, Program, Target, 3, loops(Witness, Certificate)),
    arg(1, Target, Key),
    loop_outline(Program, Key, Witness, Certificate, Outline).

:- begin_tests(check_derivation).

test(accepted_twin, forall(twins(_Name, case(Clauses, Witness, Certificate), _))) :-
    once(accepted(Clauses, Witness, Certificate)).

test(rejected_twin, [forall(twins(_Name, _, case(Clauses, Witness, Certificate))), fail]) :-
    accepted(Clauses, Witness, Certificate).

test(constrained_witness, fail) :-
    case_target([(p(s(N)) :- p(N))], query(p(_)), Program, query(Key, _)),
    periodic(p(s(X)), [X], [clause(1)], Certificate),
    freeze(Frozen, fail),
    check_loop(Program, Key, p(Frozen), Certificate, _).

test(true_lemma) :-
    countdown(B, B, [clause(1), lemma(1), premise], Lemma),
    once(lemma_accepted([(q(s(X)) :- q(X))], Lemma)).

test(false_lemma, [forall(false_lemma(_Name, Clauses, Lemma)), fail]) :-
    lemma_accepted(Clauses, Lemma).

test(certificate_of_another_program,
     [ forall(member(Looping-Finite, [ guard_of_a_query-parity, residue-wrong_residue,
                                       sum_is_kept-sum_is_lost, binary_counter-wrong_digit,
                                       shift_register-late_clash, together-apart ])),
       fail
     ]) :-
    looping_case(Technique, Looping, Subject, Clauses),
    case_target(Clauses, Subject, Program, Target),
    (   first_loop(Technique, Program, Target, 3, loops(Witness, Certificate))
    ->  finite_case(Finite, _, Changed),
        accepted(Changed, Witness, Certificate)
    ;   true
    ).

test(malformed, [forall(member(Certificate, [ derivation(_, _, _, _, _), progress(_, _, _, _),
                                              derivation(plain, [], pattern(_, _), _, _) ])),
                 fail]) :-
    case_target([p], query(p), Program, Target),
    verdict_holds(Program, Target, loops(p, proof(Certificate, []))).

test(every_outline_has_a_cycle, forall(looping_case(Technique, Name, _, _))) :-
    once(outline(Technique, Name, Outline)),
    memberchk(cycle([step(First, _)|Steps]), Outline),
    last(Steps, step(Last, _)),
    functor(First, Predicate, Arity, _),
    functor(Last, Predicate, Arity, _),
    memberchk(clauses([origin(_, _, _, _)|_]), Outline).

test(outline, Calls-Neutral =@= [p([_|Xs], 0), p(Xs, s(0))]-[2]) :-
    once(outline(periodic, open_list, Outline)),
    memberchk(cycle([step(First, _), step(Second, _)]), Outline),
    memberchk(neutral(Neutral), Outline),
    Calls = [First, Second].

test(outline_with_computed_values, Calls == [p([1, 0, 1]), p([0, 1, 1])]) :-
    once(outline(progress, binary_counter, Outline)),
    memberchk(cycle(Steps), Outline),
    findall(Call, member(step(Call, _), Steps), Calls).

:- end_tests(check_derivation).
