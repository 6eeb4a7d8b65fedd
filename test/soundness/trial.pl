:- module(soundness_trial,
          [ trial/3,                    % +Kind, +Seed, -Results
            judge/4                     % +Clauses, +Top, +Claim, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../../prolog/nonterm').
:- use_module('../../prolog/nonterm/source').
:- use_module('../../prolog/nonterm/verdict').
:- use_module('../support/polyhedra').
:- use_module(generator).
:- use_module(oracle).

/** <module> Testing the claims about one random program by running it

A *claim* is loops(Query), terminates(Subject, Assumptions), unknown(Reasons) or fault(What).
A *result* is `loops`, `terminates`, `unknown` or fault(What).
*/

%!  trial(+Kind:oneof([pure, control]), +Seed:integer, -Results:list) is det.
%
%   Do not call this inside findall/3: an inference limit that stops a program's own findall/3 can
%   make SWI-Prolog 9.0 lose the answers of the outer one.

trial(Kind, Seed, Results) :-
    set_random(seed(Seed)),
    random_program(Kind, Clauses, Top),
    findall(Question, question(Top, Question), Questions),
    findall(Claim,
            (   member(Question, Questions),
                answered(Question, Top, [clauses(Clauses)], Claim)
            ),
            Claims),
    with_program(Clauses, Module, maplist(result(Module, Top), Claims, Results)).

%!  judge(+Clauses:list, +Top:compound, +Claim:compound, -Result:any) is det.

judge(Clauses, Top, Claim, Result) :-
    with_program(Clauses, Module, result(Module, Top, Claim, Result)).

question(_, conditions).
question(Name/Arity, mode(Pattern)) :-
    length(Symbols, Arity),
    maplist(random_symbol, Symbols),
    Pattern =.. [Name|Symbols].
question(Top, query(Query)) :-
    random_query(Top, [], [0, 0, [], a, 2, -1], Query).

random_symbol(Symbol) :-
    random_member(Symbol, [+, +, -]).

%   Without PPL, a question that no loop answers raises an error.

answered(Question, Top, Options, Claim) :-
    catch(( claim(Question, Top, Options, Claim) *-> true ; Claim = fault(failed(Question)) ),
          error(Error, Context),
          (   \+ polyhedra_built,
              Error = existence_error(_, _)
          ->  Claim = unknown([])
          ;   Claim = fault(raised(Question, error(Error, Context)))
          )).

claim(conditions, Top, Options, Claim) =>
    loop_conditions(Top, 2, Conditions, Options),
    (   member(loop(Atom, _), Conditions),
        Claim = loops(Atom)
    ;   terminating_modes(Top, Modes, Options),
        looping_modes(Top, 2, Looping, Options),
        (   Modes == []
        ->  Claim = unknown([])
        ;   member(Mode, Modes),
            inferred_claim(Mode, Looping, Claim)
        )
    ).
claim(Subject, _, Options, Claim) =>
    verdict(Subject, Options, Verdict),
    (   Verdict = unknown(Reasons)
    ->  Claim = unknown(Reasons)
    ;   check_verdict(Subject, Verdict, Options)
    ->  verdict_claim(Subject, Verdict, Claim)
    ;   Claim = fault(rejected(Subject, Verdict))
    ).

inferred_claim(Mode, Looping, Claim) :-
    (   member(Larger, Looping),
        subset(Mode, Larger)
    ->  Claim = fault(terminates_and_loops(Mode))
    ;   Claim = terminates(ground(Mode), [finite_terms, integer_arithmetic])
    ).

%   The two largest efforts would spend seconds on each question that stays open.

verdict(Subject, Options, Verdict) :-
    load_source(user, Options, Source),
    subject_verdict(Source, Subject, [max_effort(2)|Options], Verdict).

verdict_claim(Subject, loops(Witness, _), Claim) :-
    (   fits(Subject, Witness)
    ->  Claim = loops(Witness)
    ;   Claim = fault(foreign_witness(Subject, Witness))
    ).
verdict_claim(Subject, terminates(Proof), terminates(Queries, Assumptions)) :-
    proof_assumptions(Proof, Assumptions),
    (   Subject = mode(Pattern)
    ->  findall(Position, arg(Position, Pattern, +), Mode),
        Queries = ground(Mode)
    ;   Queries = Subject
    ).

fits(query(Query), Witness) :-
    Witness =@= Query.
fits(mode(Pattern), Witness) :-
    forall(arg(Position, Pattern, +), (arg(Position, Witness, Argument), ground(Argument))).

result(_, _, fault(What), Result) =>
    Result = fault(What).
result(_, _, unknown(_), Result) =>
    Result = unknown.
result(Module, _, loops(Query), Result) =>
    (   behaviour(Module, Query, [], 10_000, endless)
    ->  Result = loops
    ;   Result = fault(finishes(Query))
    ).
result(Module, Top, terminates(Queries, Assumptions), Result) =>
    (   sample(Queries, Top, Assumptions, Query),
        behaviour(Module, Query, Assumptions, 20_000_000, Behaviour),
        Behaviour == endless
    ->  Result = fault(endless(Query, Assumptions))
    ;   Result = terminates
    ).

sample(query(Query), _, _, Query).
sample(ground(Mode), Top, Assumptions, Query) :-
    (   memberchk(integer_arithmetic, Assumptions)
    ->  Inexact = []
    ;   Inexact = [0.5, 1.0e308, -1.0e308]
    ),
    between(1, 12, _),
    member(Constants, [[0, 0, [], [], a], [0, 1, 2, 5, -1, -2|Inexact]]),
    random_query(Top, Mode, Constants, Query).
