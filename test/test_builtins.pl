:- module(test_builtins, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module('../prolog/nonterm/program/arithmetic').
:- use_module('../prolog/nonterm/program/builtins').
:- use_module('../prolog/nonterm/program/integers').

/** <module> Each row of the table, against the real built-in
*/

samples(400).

argument(Shared, Argument) :-
    random_member(Kind, [variable, variable, integer, text, list, other]),
    values(Kind, Shared, Values),
    random_member(Argument, Values).

values(variable, X, [_, _, _, X]).
values(integer, _, [-1, 0, 0, 1, 1, 2, 3, 97]).
values(text, _, [a, a, ab, '', '1', "a", "1", [], inf, @<, @>=, <, cputime, integer, alpha]).
values(list, X, [[], [a], [b, a, b], [X], [a|_], [_, 1], `1`, [a-1, _-2], [f, X], [a|b]]).
values(other, X, [1.5, 1r3, f(a), f(X, _), f(), 1+2, 1+X, 1/0, "~w", to_lower(_), g(f(_))]).

% A row holds for the arguments that row_applies/1 accepts.
sample(Head) :-
    Head =.. [_|Arguments],
    (   Head = aggregate_all(sum(X), true, _)
    ->  argument(_, X)
    ;   maplist(argument(_), Arguments),
        row_applies(Head),
        \+ ( memberchk(Head, [char_type(X, _), code_type(X, _)]), var(X) )  % all of Unicode: slow
    ).

row(Head) :-
    builtin(Head, _),
    \+ functor(Head, halt, _).

violation(Goal, Goal-Property) :-
    ( atom(Goal) -> Count = 1 ; samples(Count) ),
    between(1, Count, _),
    sample(Goal),
    builtin(Goal, Properties),
    outcomes(Goal, Outcomes, _),
    member(Property, Properties),
    \+ respected(Property, Goal, Outcomes).

most_answers(300).

% Each outcome is answer(Instance) or raised.
outcomes(Goal, Outcomes, Output) :-
    most_answers(Most),
    with_output_to(string(Output),
                   findall(Outcome,
                           catch(( limit(Most, Goal), Outcome = answer(Goal) ), _,
                                 Outcome = raised),
                           Outcomes)).

respected(terminates(Tests), _, Outcomes) :-
    most_answers(Most),
    ( maplist(test_holds, Tests) -> \+ length(Outcomes, Most) ; true ).
respected(safe(Tests), _, Outcomes) :-
    ( maplist(test_holds, Tests) -> \+ memberchk(raised, Outcomes) ; true ).
respected(gives(Tests, Results), Goal, Outcomes) :-
    each_answer(Goal, Outcomes, gives(Tests, Results)).
respected(size(Relation), Goal, Outcomes) :-
    each_answer(Goal, Outcomes, size(Relation)).
respected(value(Comparison), Goal, Outcomes) :-
    each_answer(Goal, Outcomes, value(Comparison)).
respected(value(Tests, Comparison), Goal, Outcomes) :-
    (   maplist(test_holds, Tests)
    ->  each_answer(Goal, Outcomes, evaluated(Comparison))
    ;   true
    ).
respected(exact, Goal, Outcomes) :-
    respected(exact([]), Goal, Outcomes).
respected(exact(_), Goal, Outcomes) :-
    (   builtin_runnable(Goal)
    ->  term_variables(Goal, Variables),
        same_length(Variables, Fresh),
        reverse(Fresh, Reversed),
        copy_term(Variables-Goal, Reversed-Again),
        outcomes(Again, Repeated, ""),
        Repeated =@= Outcomes
    ;   true
    ).
respected(logical, Goal, Outcomes) :-
    \+ memberchk(raised, Outcomes),
    term_variables(Goal, Variables),
    same_length(Variables, Values),
    maplist(argument(_), Values),
    (   \+ \+ ( Goal, Variables = Values )
    ->  \+ \+ ( Variables = Values, Goal )
    ;   \+ ( Variables = Values, Goal )
    ).
respected(delays, _, _).
respected(output, Goal, [answer(Answer)]) :-
    Answer =@= Goal.

each_answer(Goal, Outcomes, Claim) :-
    forall(limit(5, ( member(answer(Goal), Outcomes), acyclic_term(Goal) )), holds(Claim)).

holds(gives(Tests, Results)) :-
    term_variables(Tests, Open),
    forall(( true ; maplist(=(later), Open) ),
           ( maplist(test_holds, Tests) -> maplist(test_holds, Results) ; true )).
holds(value(Comparison)) :-
    (   forall(( sub_term(Leaf, Comparison), \+ compound(Leaf) ), integer(Leaf))
    ->  call(Comparison)
    ;   true
    ).
holds(evaluated(Comparison)) :-
    call(Comparison).
holds(size(same(X, Y))) :-
    X == Y.
holds(size(inside(X, Y))) :-
    once(( arg(_, Y, Argument), Argument == X )).
holds(size(within(X, Y))) :-
    contains_var(X, Y).
holds(size(spreads(X, Y))) :-
    (   compound(Y)
    ->  compound_name_arguments(Y, Name, Arguments),
        X == [Name|Arguments]
    ;   X == [Y]
    ).
holds(size(counts(N, List))) :-
    is_list(List),
    length(List, N).
holds(size(picks(X, Y))) :-
    once(foldl(take, X, Y, _)).

take(Element, List, Rest) :-
    select(Other, List, Rest),
    Other == Element.

function_sample(Name/Arity, Result) :-
    length(Arguments, Arity),
    maplist(small_integer, Arguments),
    Expression =.. [Name|Arguments],
    catch(Result is Expression, error(_, _), Result = raised).

small_integer(N) :-
    between(-3, 3, N).

any_number(N) :-
    member(N, [-1, 3, 4.0, 1r2, inf, nan]).

:- begin_tests(builtins).

test(rows, [forall(row(Head)), true(Violations == [])]) :-
    set_random(seed(1)),
    findall(Violation, limit(2, violation(Head, Violation)), Violations).

test(rows_are_distinct_and_general) :-
    findall(Name/Arity, ( builtin(Head, _), functor(Head, Name, Arity) ), PIs),
    assertion(is_set(PIs)),
    forall(builtin(Head, _), assertion(is_most_general_term(Head))),
    forall(builtin(Head, _), assertion(predicate_property(Head, defined))).

test(false_rows_are_caught,
     [ forall(member(Goal-Property, [ length(_, _)-terminates([]), succ(_, _)-safe([]),
                                      copy_term(_, Y)-gives([], [ground(Y)]),
                                      succ(1, B)-value(B < 2), sort([a], L)-size(same(L, [])) ])),
       fail ]) :-
    outcomes(Goal, Outcomes, _),
    respected(Property, Goal, Outcomes).

test(never_succeed, [forall(( row(Head), never_succeeds(Head) )), true(Outcomes == [raised])]) :-
    outcomes(Head, Outcomes, _).

test(functions, [forall(( evaluable(PI, Class), memberchk(Class, [total, partial]) ))]) :-
    forall(function_sample(PI, Result),
           assertion(( integer(Result) ; Class-Result == partial-raised ))).

test(integer_results, [forall(evaluable(Name/Arity, _))]) :-
    length(Arguments, Arity),
    Expression =.. [Name|Arguments],
    forall(( integer_result(Expression, Operands),
             maplist(any_number, Arguments),
             maplist(integer, Operands),
             catch(Result is Expression, error(_, _), fail)
           ),
           assertion(integer(Result))).

test(operation_cases,
     [ forall(member(Operation, [ abs(X), min(X, Y), max(X, Y), X mod Y, X rem Y, X // 2, X div 2,
                                  X >> 1, X // Y, X /\ Y, X * X, X * Y ])) ]) :-
    operation_cases(Operation, Result, Cases),
    forall(( maplist(between(-7, 7), [X, Y]), catch(Result is Operation, error(_, _), true) ),
           assertion(( ignore(Result = 99), member(Case, Cases), maplist(call, Case) ))).

test(not_runnable, [ forall(member(Goal, [ _ is 1 + random(5), cputime > 0, _ @< _, sort([_, _], _),
                                           dif(_, _), write(a), get_time(_) ])),
                     fail ]) :-
    builtin_runnable(Goal).

test(rows_keep_user_code_out,
     [ forall(member(Goal, [ format("~p", [a]), format("~`-t~2@", [a]), format(_, []),
                             must_be(_, a), must_be(colour, a), is_of_type(list(colour), a) ])),
       fail ]) :-
    row_applies(Goal).

:- end_tests(builtins).
