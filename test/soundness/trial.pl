:- module(soundness_trial,
          [ trial/3,                    % +Kind, +Seed, -Results
            judge/3                     % +Clauses, +Claim, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../../prolog/nonterm').
:- use_module('../../prolog/nonterm/source').
:- use_module('../../prolog/nonterm/verdict').
:- use_module('../../prolog/nonterm/verdict/survey').
:- use_module(generator).
:- use_module(oracle).
:- use_module(typed).

/** <module> Testing the claims about one random program by running it

A *claim* is loops(Query, Assumptions), terminates(Queries, Assumptions), unknown(Reasons) or
fault(What).
A *result* is `loops`, `terminates`, `unknown` or fault(What).
*/

:- multifile user:message_hook/3.

user:message_hook(nonterm(withheld(_, _, _)), informational, _).

%!  trial(+Kind:atom, +Seed:integer, -Results:list) is det.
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
    with_program(Clauses, Module, maplist(result(Module), Claims, Results)).

%!  judge(+Clauses:list, +Claim:compound, -Result:any) is det.

judge(Clauses, Claim, Result) :-
    with_program(Clauses, Module, result(Module, Claim, Result)).

question(_, conditions).
question(_, table).
question(Name/Arity, mode(Pattern)) :-
    length(Symbols, Arity),
    maplist(random_symbol, Symbols),
    Pattern =.. [Name|Symbols].
question(Top, mode(Pattern)) :-
    random_pattern(Top, Pattern).
question(Top, query(Query)) :-
    random_query(Top, [], [0, 0, [], a, 2, -1], Query).

random_symbol(Symbol) :-
    random_member(Symbol, [+, +, -]).

answered(Question, Top, Options, Claim) :-
    catch(( claim(Question, Top, Options, Claim) *-> true ; Claim = fault(failed(Question)) ),
          error(Error, Context),
          Claim = fault(raised(Question, error(Error, Context)))).

claim(conditions, Top, Options, Claim) =>
    loop_conditions(Top, 2, Conditions, Options),
    (   member(Condition, Conditions),
        class_query(Condition, Query),
        Claim = loops(Query, [])
    ;   terminating_modes(Top, Modes, Options),
        looping_modes(Top, 2, Looping, Options),
        (   Modes == []
        ->  Claim = unknown([])
        ;   member(Mode, Modes),
            inferred_claim(Top, Mode, Looping, Claim)
        )
    ).
claim(table, _, Options, Claim) =>
    load_source(user, Options, Source),
    source_keys(Source, Keys),
    survey_rows(Source, Keys, [quick(true)|Options], ignored, _, Rows),
    (   member(row(_:Name/Arity, _, Evidence, _), Rows),
        member(Mode-Verdict, Evidence),
        Arity > 0,
        table_claim(Verdict, ground(Name/Arity, Mode), Claim)
    ;   Claim = unknown([])
    ).
claim(Subject, _, Options, Claim) =>
    verdict(Subject, Options, Verdict),
    (   Verdict = unknown(Reasons)
    ->  Claim = unknown(Reasons)
    ;   check_verdict(Subject, Verdict, Options)
    ->  verdict_claim(Subject, Verdict, Claim)
    ;   Claim = fault(rejected(Subject, Verdict))
    ).

ignored(_).

table_claim(terminates(Proof), Queries, terminates(Queries, Assumptions)) :-
    proof_assumptions(Proof, Assumptions).
table_claim(loops(Witness, Proof), _, loops(Witness, Assumptions)) :-
    proof_assumptions(Proof, Assumptions).

%   The atom itself, and a few queries that differ in a neutral position or are more general.

class_query(loop(Atom, _), Atom).
class_query(Condition, Query) :-
    Condition = loop(Atom, Neutral),
    compound(Atom),
    between(1, 2, _),
    copy_term(Atom, Copy),
    Copy =.. [Name|Arguments],
    term_variables(Copy, Variables),
    random_between(1, 3, Position),
    nth1(Position, Arguments, _, Others),
    (   memberchk(Position-_, Neutral)
    ->  random_member(Other, [0, -1, 0.5, a, [], s(_), f(Variables)|Variables])
    ;   true
    ),
    nth1(Position, Changed, Other, Others),
    Query =.. [Name|Changed],
    in_loop_class(Query, Condition).

inferred_claim(Top, Mode, Looping, Claim) :-
    (   member(Larger, Looping),
        subset(Mode, Larger)
    ->  Claim = fault(terminates_and_loops(Mode))
    ;   Claim = terminates(ground(Top, Mode), [finite_terms, integer_arithmetic])
    ).

%   The two largest efforts would spend seconds on each question that stays open.

verdict(Subject, Options, Verdict) :-
    load_source(user, Options, Source),
    subject_verdict(Source, Subject, [max_effort(2)|Options], Verdict).

verdict_claim(Subject, loops(Witness, Proof), Claim) :-
    (   fits(Subject, Witness)
    ->  proof_assumptions(Proof, Assumptions),
        Claim = loops(Witness, Assumptions)
    ;   Claim = fault(foreign_witness(Subject, Witness))
    ).
verdict_claim(Subject, terminates(Proof), terminates(Queries, Assumptions)) :-
    proof_assumptions(Proof, Assumptions),
    (   Subject = mode(Pattern),
        Pattern =.. [Name|Symbols],
        subset(Symbols, [+, -])
    ->  findall(Position, arg(Position, Pattern, +), Mode),
        length(Symbols, Arity),
        Queries = ground(Name/Arity, Mode)
    ;   Queries = Subject
    ).

fits(query(Query), Witness) :-
    Witness =@= Query.
fits(mode(Pattern), Witness) :-
    has_types(Pattern, Witness).

result(_, fault(What), Result) =>
    Result = fault(What).
result(_, unknown(_), Result) =>
    Result = unknown.
result(Module, loops(Query, Assumptions), Result) =>
    (   behaviour(Module, Query, Assumptions, 10_000, endless)
    ->  Result = loops
    ;   Result = fault(finishes(Query))
    ).
result(Module, terminates(Queries, Assumptions), Result) =>
    (   sample(Queries, Assumptions, Query),
        behaviour(Module, Query, Assumptions, 20_000_000, Behaviour),
        Behaviour == endless
    ->  Result = fault(endless(Query, Assumptions))
    ;   Result = terminates
    ).

sample(query(Query), _, Query).
sample(mode(Pattern), _, Query) :-
    between(1, 24, _),
    typed_query(Pattern, Query).
sample(ground(Top, Mode), Assumptions, Query) :-
    (   memberchk(integer_arithmetic, Assumptions)
    ->  Inexact = []
    ;   Inexact = [0.5, 1.0e308, -1.0e308]
    ),
    between(1, 12, _),
    member(Constants, [[0, 0, [], [], a], [0, 1, 2, 5, -1, -2|Inexact]]),
    random_query(Top, Mode, Constants, Query).
