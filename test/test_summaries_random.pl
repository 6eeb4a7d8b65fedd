:- module(test_summaries_random, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(plunit)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms)).
:- use_module('../prolog/nonterm/check/summaries').
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict/summaries').
:- use_module('../prolog/nonterm/analysis/summaries', [summarise/3]).
:- use_module('support/component_programs').
:- use_module('support/variant_cases').

/** <module> Every claim of a summary, against real runs of random programs

The programs may build cyclic terms, of which the claims hold too.
*/

%   trial(+Seed, -Faults, -Proved): Proved is the size of p1's component if it has a mode, or 0.

trial(Seed, Faults, Proved) :-
    set_random(seed(Seed)),
    random_member(Count, [1, 1, 2, 3, 6, 12, 25]),
    random_component(Count, Clauses),
    program(Clauses, Keys, Program),
    checked_summaries(Program, Summaries),
    findall(Key-Summary, ( member(Key, Keys), summary_of(Summaries, Key, Summary) ), Claims),
    findall(Seed-Key-Reason, gave_up(Summaries, Keys, Key, Reason), Faults, False),
    false_claims(Seed, Clauses, Claims, False),
    summary_component(Summaries, user:p1/3, Members),
    ( summary_modes(Summaries, user:p1/3, []) -> Proved = 0 ; length(Members, Proved) ).

%   The checker gets the certificate of a program before one occurrence of a variable was changed.
%   If it still accepts it, the claims must be true of the changed program.

mutation_trial(Seed, Faults, Accepted) :-
    set_random(seed(Seed)),
    random_between(1, 2, Count),
    random_component(Count, Clauses),
    program(Clauses, Keys, Program),
    checked_summaries(Program, Summaries),
    summary_items(Summaries, Keys, Items),
    mutated(Clauses, Changed),
    (   accepted_faults(Seed, Changed, Items, Faults)
    ->  Accepted = true
    ;   Faults-Accepted = []-false
    ).

%   The checker must accept what the prover finds. Used says whether that includes variants.

dispatch_trial(Seed, Faults, Used) :-
    set_random(seed(Seed)),
    random_dispatch(Clauses),
    program(Clauses, Keys, Program),
    summarise(Program, Keys, Summaries),
    summary_items(Summaries, Keys, Items),
    ( memberchk(specialised(_, _), Items) -> Used = true ; Used = false ),
    (   Used == false
    ->  Faults = []
    ;   accepted_faults(Seed, Clauses, Items, Own)
    ->  mutated(Clauses, Changed),
        ( accepted_faults(Seed, Changed, Items, More) -> append(Own, More, Faults) ; Faults = Own )
    ;   Faults = [Seed-rejected]
    ).

accepted_faults(Seed, Clauses, Items, Faults) :-
    program(Clauses, Keys, Program),
    check_summaries(Program, Items, Checked),
    findall(Key-Summary, ( member(Key, Keys), checked_summary(Checked, Key, Summary) ), Claims),
    false_claims(Seed, Clauses, Claims, Faults).

mutated(Clauses, Changed) :-
    length(Clauses, Count),
    random_between(1, Count, Number),
    nth1(Number, Clauses, Clause, Others),
    term_variables(Clause, Variables),
    foldsubterms(maybe_replace([_|Variables]), Clause, Mutant, 1, _),
    nth1(Number, Changed, Mutant, Others).

maybe_replace(Variables, Old, New, Left0, Left) :-
    var(Old),
    (   Left0 > 0,
        maybe(0.2)
    ->  random_member(New, Variables),
        Left = 0
    ;   New-Left = Old-Left0
    ).

program(Clauses, Keys, Program) :-
    load_source(user, [clauses(Clauses)], Source),
    source_keys(Source, Keys),
    source_program(Source, Keys, Program).

gave_up(Summaries, Keys, Key, Reason) :-
    member(Key, Keys),
    summary_blockers(Summaries, Key, Blockers),
    member(own(Reason), Blockers),
    memberchk(Reason, [work_limit, rejected_proof(_)]).

false_claims(Seed, Clauses, Claims, Faults) :-
    in_temporary_module(Module, store(Module, Clauses), faults(Module, Seed, Claims, Faults)).

faults(Module, Seed, Claims, Faults) :-
    findall(Seed-Key-Fault,
            ( member(Key-Summary, Claims), once(fault(Module, Key, Summary, Fault)) ),
            Faults).

% SWI-Prolog 9.0 miscompiles some unifications that it optimises.
store(Module, Clauses) :-
    current_prolog_flag(optimise_unify, Old),
    setup_call_cleanup(set_prolog_flag(optimise_unify, false),
                       forall(member(Clause, Clauses), assertz(Module:Clause)),
                       set_prolog_flag(optimise_unify, Old)).

fault(Module, Key, summary(_, _, Modes), endless(Goal)) :-
    member(Mode, Modes),
    between(1, 5, _),
    random_call(Key, Mode, Goal),
    call_with_inference_limit(\+ ( catch(Module:Goal, error(_, _), fail), fail ), 2_000_000,
                              inference_limit_exceeded).
fault(Module, Key, summary(Rules, Sizes, _), Fault) :-
    between(1, 4, _),
    random_call(Key, [], Goal),
    copy_term(Goal, Called),
    call_with_inference_limit(limit(4, catch(Module:Goal, error(_, _), fail)), 300, Outcome),
    Outcome \== inference_limit_exceeded,
    ( true ; term_variables(Goal, Variables), maplist(instantiate, Variables) ),
    (   member(Claim, Rules)
    ;   member(Claim, Sizes)
    ),
    \+ claim_holds(Claim, Called, Goal),
    Fault = false_claim(Claim, Called, Goal).

instantiate(Variable) :-
    random_member(Level, [any, spine, ground, ground]),
    random_argument(Level, Variable).

random_call(_:Name/Arity, Mode, Goal) :-
    numlist(1, Arity, Positions),
    maplist(mode_argument(Mode), Positions, Arguments),
    Goal =.. [Name|Arguments].

mode_argument(Mode, Position, Argument) :-
    ( member(Test, Mode), Test =.. [Level, Position] -> true ; Level = any ),
    random_argument(Level, Argument).

claim_holds(rule(Tests, Result), _, Answer) :-
    ( maplist(passes(Answer), Tests) -> passes(Answer, Result) ; true ).
claim_holds(at_call(Tests, Result), Called, Answer) :-
    ( maplist(passes(Called), Tests) -> passes(Answer, Result) ; true ).
claim_holds(size(Norm, Larger, Smaller, Gap), _, Answer) :-
    ( Norm == length -> Upper = length ; Upper = size ),
    maplist(norm_at(Upper, Answer), Larger, Above),
    maplist(norm_at(Norm, Answer), Smaller, Below),
    (   memberchk(infinite, Above)
    ->  true
    ;   \+ memberchk(infinite, Below),
        sum_list(Above, High),
        sum_list(Below, Low),
        High >= Low + Gap
    ).

passes(Goal, Test) :-
    Test =.. [Name, Position],
    arg(Position, Goal, Argument),
    Instance =.. [Name, Argument],
    test_holds(Instance).

norm_at(Norm, Goal, Position, Value) :-
    arg(Position, Goal, Term),
    norm(Norm, Term, Value).

norm(length, Term, Length) :-
    '$skip_list'(Cells, Term, End),
    ( nonvar(End), End = [_|_] -> Length = infinite ; Length = Cells ).
norm(size, Term, Size) :-
    ( cyclic_term(Term) -> Size = infinite ; add_size(Term, -1, Size) ).

norm(Name, Term, Value) :-
    memberchk(Name-Cell, [contents-0, elements-1]),
    ( cyclic_term(Term) -> Value = infinite ; listed(Term, Cell, Value) ).

listed(Term, Cell, Value) :-
    (   nonvar(Term),
        Term = [Element|Rest]
    ->  norm(size, Element, Size),
        listed(Rest, Cell, Later),
        Value is Cell + Size + Later
    ;   Value = 0
    ).

add_size(Term, Size0, Size) :-
    Size1 is Size0 + 1,
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(add_size, Arguments, Size1, Size)
    ;   Size = Size1
    ).

trials(Trial, First, Last, Faults, Outcomes) :-
    numlist(First, Last, Seeds),
    maplist(Trial, Seeds, Lists, Outcomes),
    append(Lists, Faults).

:- begin_tests(summaries_random).

test(claims_hold_of_real_runs, Faults-Large-Open == []-true-true) :-
    trials(trial, 1, 100, Faults, Sizes),
    ( member(Size, Sizes), Size >= 12 -> Large = true ; Large = false ),
    ( memberchk(0, Sizes) -> Open = true ; Open = false ).

test(checker_accepts_only_true_claims, Faults-Outcomes == []-[false, true]) :-
    trials(mutation_trial, 1, 60, Faults, All),
    sort(All, Outcomes).

test(variants_hold_of_real_runs, Faults-Outcomes == []-[false, true]) :-
    trials(dispatch_trial, 1, 100, Faults, All),
    sort(All, Outcomes).

:- end_tests(summaries_random).
