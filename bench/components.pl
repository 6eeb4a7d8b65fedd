:- module(bench_components, [run/1]).
:- use_module(library(lists)).
:- use_module(library(process)).
:- use_module('../prolog/nonterm').
:- use_module('../test/support/component_programs').
:- use_module('support/measure').

/** <module> How the cost of a proof grows with the size of a component or a clause

Each size is measured in a process of its own, so that its peak memory is its own.
*/

:- public print_cost/2.

%   family(?Label, ?Generator, ?Size, ?Pattern)

family('ring of predicates', ring, 100, p1(+)).
family('grammar levels', expression_grammar, 30, e1(-,+,-)).
family('goals in a clause', long_clause, 900, p(+)).

%!  run(+Corpus:atom) is det.
%
%   Print the time and memory of mode_verdict/3 at two sizes, and the modes of a wide predicate.

run(_) :-
    format("mode_verdict on large components, with reading and checking~n"),
    forall(family(Label, Generator, Size, _), compare_sizes(Label, Generator, Size)),
    shortening(40, Clauses),
    cpu_seconds(terminating_modes(p/40, Modes, [clauses(Clauses)]), Seconds),
    length(Modes, Count),
    format("arity 40~t~20|~d minimal modes in ~3f s~n", [Count, Seconds]).

compare_sizes(Label, Generator, Small) :-
    Large is 10 * Small,
    measured(Generator, Small, cost(Answer1, Time1, Memory1)),
    measured(Generator, Large, cost(Answer2, Time2, Memory2)),
    Slower is Time2 / Time1,
    format("~w~t~20|~D: ~w, ~3f s; ~D: ~w, ~3f s; ~1f times the time",
           [Label, Small, Answer1, Time1, Large, Answer2, Time2, Slower]),
    (   number(Memory1)
    ->  Larger is Memory2 / Memory1,
        format(", ~1f times the memory (~D MB)~n", [Larger, Memory2])
    ;   nl
    ).

measured(Generator, Size, Cost) :-
    current_prolog_flag(executable, Prolog),
    module_property(bench_components, file(File)),
    format(atom(Goal), "bench_components:print_cost(~q, ~d)", [Generator, Size]),
    setup_call_cleanup(process_create(Prolog, ['-f', none, '-g', Goal, '-t', halt, File],
                                      [stdout(pipe(Reply))]),
                       read(Reply, Cost),
                       close(Reply)).

% The first, small question loads the library. The time is the least of three.
print_cost(Generator, Size) :-
    family(_, Generator, _, Pattern),
    answer(Generator, 3, Pattern, _, _),
    findall(Seconds-Answer,
            ( between(1, 3, _), answer(Generator, Size, Pattern, Answer, Seconds) ),
            Runs),
    min_member(Least-Verdict, Runs),
    peak_megabytes(Megabytes),
    format("~q.~n", [cost(Verdict, Least, Megabytes)]).

answer(Generator, Size, Pattern, Answer, Seconds) :-
    call(Generator, Size, Clauses),
    cpu_seconds(mode_verdict(Pattern, Verdict, [clauses(Clauses)]), Seconds),
    ( Verdict = terminates(_) -> Answer = 'YES' ; Answer = 'not proved' ).
