:- module(bench_scaling, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(time)).
:- use_module('../prolog/nonterm/verdict/bounded').
:- use_module('../test/support/pure_programs').
:- use_module('support/measure').
:- use_module('support/skeleton').

/** <module> How the cost of loop_conditions/4 grows, and how it stops
*/

%!  run(+Corpus:atom) is det.
%
%   Print the growth of the process over many calls, the cost of tenfold programs, and the delay
%   of a time limit.

run(Corpus) :-
    repeated_calls(10000),
    directory_file_path(Corpus, 'paper/table2/warplan.pl', File),
    file_skeleton(File, Program),
    format("loop_conditions at Max 3 for every predicate, on a tenfold program~n"),
    tenfold('copies of warplan', cost(copies(Program)), 4),
    tenfold('facts in a join', cost(facts), 10000),
    tenfold('predicates in a chain', cost(chain), 1000),
    interruption.

:- meta_predicate cost(2, +, -).

cost(Make, Size, Seconds) :-
    call(Make, Size, Clauses),
    aggregate_all(min(Run),
                  (   between(1, 3, _),
                      cpu_seconds(forall(loop_conditions(_, 3, _, [clauses(Clauses)]), true), Run)
                  ),
                  Seconds).

copies(Program, Count, Clauses) :-
    findall(Head-Goals,
            (   between(1, Count, Copy),
                member(Head0-Goals0, Program),
                maplist(renamed(Copy), [Head0|Goals0], [Head|Goals])
            ),
            Copies),
    pure_clauses(Copies, Clauses).

renamed(Copy, Atom, Renamed) :-
    Atom =.. [Name|Arguments],
    atomic_list_concat([Name, Copy], '_', NewName),
    Renamed =.. [NewName|Arguments].

facts(Count, [(path(X, Z) :- edge(X, Y), edge(Y, W), path(W, Z))|Facts]) :-
    findall(edge(From, To), ( between(1, Count, From), To is From + 1 ), Facts).

chain(Count, [(p_0(s(X)) :- p_0(X))|Clauses]) :-
    findall((Head :- Body),
            (   between(1, Count, Caller),
                Callee is Caller - 1,
                renamed(Caller, p(Y), Head),
                renamed(Callee, p(Y), Body)
            ),
            Clauses).

repeated_calls(Count) :-
    maplist(size_after(Count), [First, Second, Third]),
    format("resident kB after each ~D calls: ~w, ~w, ~w~n", [Count, First, Second, Third]).

size_after(Count, Kilobytes) :-
    forall(between(1, Count, _), loop_conditions(append/3, 2, _, [])),
    resident_kilobytes(Kilobytes).

interruption :-
    Explosive = [t(a), t(b), (t(f(X, Y)) :- t(X), t(Y))],
    get_time(Start),
    catch(call_with_time_limit(1, loop_conditions(t/1, 50, _, [clauses(Explosive)])),
          time_limit_exceeded,
          true),
    get_time(End),
    Delay is End - Start - 1,
    format("an explosive call returned ~3f s after its time limit~n", [Delay]).
