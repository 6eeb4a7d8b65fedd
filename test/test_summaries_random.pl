:- module(test_summaries_random, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(plunit)).
:- use_module(library(solution_sequences)).
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict/summaries').
:- use_module(support/component_programs).

/** <module> Every claim of a summary, against real runs of random programs

The programs may build cyclic terms, of which the claims hold too.
*/

%   trial(+Seed, -Faults, -Proved): Proved is the size of p1's component if it has a mode, or 0.

trial(Seed, Faults, Proved) :-
    set_random(seed(Seed)),
    random_member(Count, [1, 1, 2, 3, 6, 12, 25]),
    random_component(Count, Clauses),
    load_source(user, [clauses(Clauses)], Source),
    source_keys(Source, Keys),
    source_program(Source, Keys, Program),
    checked_summaries(Program, Summaries),
    in_temporary_module(Module, store(Module, Clauses),
                        faults(Module, Summaries, Seed, Keys, Faults)),
    summary_component(Summaries, user:p1/3, Members),
    ( summary_modes(Summaries, user:p1/3, []) -> Proved = 0 ; length(Members, Proved) ).

faults(Module, Summaries, Seed, Keys, Faults) :-
    findall(Seed-Key-Fault, ( member(Key, Keys), once(fault(Module, Summaries, Key, Fault)) ),
            Faults).

% SWI-Prolog 9.0 miscompiles some unifications that it optimises.
store(Module, Clauses) :-
    current_prolog_flag(optimise_unify, Old),
    setup_call_cleanup(set_prolog_flag(optimise_unify, false),
                       forall(member(Clause, Clauses), assertz(Module:Clause)),
                       set_prolog_flag(optimise_unify, Old)).

fault(_, Summaries, Key, Reason) :-
    summary_blockers(Summaries, Key, Blockers),
    member(own(Reason), Blockers),
    memberchk(Reason, [work_limit, rejected_proof(_)]).
fault(Module, Summaries, Key, endless(Goal)) :-
    summary_of(Summaries, Key, summary(_, _, Modes)),
    member(Mode, Modes),
    between(1, 5, _),
    random_call(Key, Mode, Goal),
    call_with_inference_limit(\+ ( catch(Module:Goal, error(_, _), fail), fail ), 2_000_000,
                              inference_limit_exceeded).
fault(Module, Summaries, Key, Fault) :-
    summary_of(Summaries, Key, summary(Rules, Sizes, _)),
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
    maplist(norm_at(Norm, Answer), Larger, Above),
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

add_size(Term, Size0, Size) :-
    Size1 is Size0 + 1,
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(add_size, Arguments, Size1, Size)
    ;   Size = Size1
    ).

trials(First, Last, Faults, Sizes) :-
    numlist(First, Last, Seeds),
    maplist(trial, Seeds, Lists, Sizes),
    append(Lists, Faults).

:- begin_tests(summaries_random).

test(claims_hold_of_real_runs, Faults-Large-Open == []-true-true) :-
    trials(1, 120, Faults, Sizes),
    ( member(Size, Sizes), Size >= 12 -> Large = true ; Large = false ),
    ( memberchk(0, Sizes) -> Open = true ; Open = false ).

:- end_tests(summaries_random).
