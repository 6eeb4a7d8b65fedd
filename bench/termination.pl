:- module(bench_termination, [run/1]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../prolog/nonterm').
:- use_module(support/measure).

/** <module> The cost of termination inference and of large inputs
*/

%!  run(+Corpus:atom) is det.
%
%   Print the time of terminating_modes/3 on the programs of Table 2, and how the time of a
%   verdict grows with its input.

run(Corpus) :-
    directory_file_path(Corpus, 'paper/table2/*.pl', Pattern),
    expand_file_name(Pattern, Files),
    format("terminating_modes for every predicate, skeleton semantics~n"),
    maplist(infer, Files, Times),
    sum_list(Times, Total),
    format("all~t~2f s~40|~n~nverdicts on a tenfold input~n", [Total]),
    tenfold('ancestors over facts', cost(ancestors), 10000),
    tenfold('a list in the query', cost(long_list), 20000),
    tenfold('predicates in a chain', cost(chain), 200).

infer(File, Seconds) :-
    cpu_seconds(aggregate_all(count,
                              terminating_modes(_, [_|_], [file(File), semantics(skeleton)]),
                              Count),
                Seconds),
    file_base_name(File, Name),
    format("~w~t~d~16| with a mode~t~2f s~40|~n", [Name, Count, Seconds]).

:- meta_predicate cost(3, +, -).

cost(Make, Size, Seconds) :-
    call(Make, Size, Goal, Clauses),
    cpu_seconds(query_verdict(Goal, terminates(_), [clauses(Clauses), time_limit(600)]), Seconds).

ancestors(Size, above(1, _), [ (above(A, B) :- parent(A, B)),
                               (above(A, C) :- parent(A, B), above(B, C))
                             | Facts ]) :-
    findall(parent(Parent, Child), ( between(2, Size, Child), Parent is Child // 2 ), Facts).

long_list(Size, walk(List), [walk([]), (walk([_|Tail]) :- walk(Tail))]) :-
    numlist(1, Size, List).

chain(Size, (ground(L), p1(L)), Clauses) :-
    findall(Clause, ( between(1, Size, Number), link(Number, Size, Clause) ), Clauses).

link(Number, Size, Clause) :-
    Next is Number + 1,
    maplist(numbered, [Number, Number, Next], [[_|Tail], Tail, Tail], [Head, Again, Onward]),
    (   Clause = (Head :- Again)
    ;   Number < Size,
        Clause = (Head :- Onward)
    ).

numbered(Number, Argument, Goal) :-
    atom_concat(p, Number, Name),
    Goal =.. [Name, Argument].
