:- module(bench_files, [run/1]).
:- use_module(library(lists)).
:- use_module('../prolog/nonterm').
:- use_module('../test/support/subprocess').
:- use_module('support/measure').

/** <module> Time and memory for a verdict on a file, and on one ten times as large
*/

:- public analyse/1.

%!  run(+Corpus:atom) is det.
%
%   Each file is analysed by a new process, whose peak memory counts from after it has loaded.

run(_) :-
    format("mode_verdict on a tenfold file, reading included~n"),
    forall(member(Kind-Size, [facts-10000, ancestors-10000, list-20000, predicates-1000]),
           compare_sizes(Kind, Size)).

compare_sizes(Kind, Small) :-
    Large is 10 * Small,
    cost(Kind, Small, Seconds0-Megabytes0),
    cost(Kind, Large, Seconds-Megabytes),
    format("~w~t~12|~t~D~8+: ~2f s, ~d MB~t~D~26+: ~2f s, ~d MB; ~1f and ~1f times~n",
           [ Kind, Small, Seconds0, Megabytes0, Large, Seconds, Megabytes,
             Seconds / Seconds0, Megabytes / max(1, Megabytes0)
           ]).

cost(Kind, Size, Cost) :-
    tmp_file_stream(File, Out, [extension(pl)]),
    forall(program_clause(Kind, Size, Clause), portray_clause(Out, Clause)),
    close(Out),
    module_property(bench_files, file(Here)),
    format(atom(Goal), "bench_files:analyse(~q)", [File]),
    prolog_command(['-g', Goal, '-t', halt, Here], Prolog, Arguments),
    call_cleanup(run_process(Prolog, Arguments, 900, [], run(exit(0), Output, _, _)),
                 delete_file(File)),
    term_string(Cost, Output).

analyse(File) :-
    mode_verdict(append(+,-,-), _),
    peak_megabytes(Before),
    cpu_seconds(mode_verdict(top(+), terminates(_), [file(File), time_limit(600)]), Seconds),
    peak_megabytes(After),
    Megabytes is After - Before,
    print(Seconds-Megabytes).

program_clause(facts, Size, Clause) :-
    (   member(Clause, [top([]), (top([Key|Keys]) :- price(Key, _), top(Keys))])
    ;   between(1, Size, Number),
        Clause = price(Number, Number)
    ).
program_clause(ancestors, Size, Clause) :-
    (   Clause = (top(Person) :- parent(Person, Child), top(Child))
    ;   between(2, Size, Child),
        Parent is Child // 2,
        Clause = parent(Parent, Child)
    ).
program_clause(list, Size, Clause) :-
    numlist(1, Size, List),
    member(Clause, [(top(Item) :- items(Items), member(Item, Items)), items(List)]).
program_clause(predicates, Size, Clause) :-
    (   Clause = (top(List) :- p1(List))
    ;   between(1, Size, Number),
        Next is min(Number + 1, Size),
        link(Number, [_|Tail], Head),
        ( link(Number, Tail, Body) ; link(Next, Tail, Body) ),
        Clause = (Head :- Body)
    ).

link(Number, Argument, Goal) :-
    atom_concat(p, Number, Name),
    Goal =.. [Name, Argument].
