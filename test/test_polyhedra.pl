:- module(test_polyhedra, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(thread)).
:- use_module('../prolog/nonterm/analysis/termination/polyhedra').
:- use_module('support/polyhedra').
:- use_module('support/subprocess').

point(X, Y, image(0, [], [X-[], Y-[]])).

segment_hull(Length, Constraints) :-
    point(0, 0, From),
    point(Length, Length, To),
    join_images(2, empty, [From, To], none, Constraints).

% The results depend on the rounding mode, and on GMP's allocator.
host_numbers(numbers(Third, Negative, Sum, Big, Ratio)) :-
    numlist(1, 3, [One, _, Three]),
    Third is One / float(Three),
    Negative is -One / float(Three),
    Sum is One + 1.0e-20,
    Big is Three ** 4000 mod (7 ** 300),
    Ratio is Big rdiv (Big + One).

% process_create/3 blocks the profiler's signal in its child. Some shells unblock it in theirs.
profiled(Goal) :-
    pack_path('test/support/profiled.pl', Script),
    term_to_atom(support_profiled:Goal, Text),
    prolog_command(['-g', Text, '-t', halt, Script], Prolog, Arguments),
    run_process(path(sh), ['-c', '"$@"; exit $?', sh, Prolog|Arguments], 60, [],
                run(exit(0), _, _, _)).

:- begin_tests(polyhedra, [condition(polyhedra_built)]).

% First, so that it sees the library being loaded.
test(host_is_left_alone, After-Elsewhere == Before-[Before, Before]) :-
    host_numbers(Before),
    polyhedra_available,
    segment_hull(2, _),
    maximise(1, [ge(1-[0-(-3)])], 0-[0-1], _),
    host_numbers(After),
    Elsewhere = [_, _],
    concurrent_maplist(host_numbers, Elsewhere).

% In a process of its own, since only the first use initialises PPL.
test(profiler_keeps_running, [condition(profiled(ticks_during(true)))]) :-
    profiled(ticks_during(first_use)).

test(generators, Sorted == [ray([0-1, 1-2]), point(1, [0-1, 1-2])]) :-
    image_generators(image(1, [ge(-1-[0-1])], [0-[0-1], 0-[0-1, 0-1]]), Generators),
    msort(Generators, Sorted).

test(empty_image, Generators == []) :-
    image_generators(image(1, [ge(-1-[0-1]), ge(0-[0-(-1)])], [0-[0-1]]), Generators).

test(hull_holds_the_middle, New == same) :-
    segment_hull(2, Hull),
    point(1, 1, Middle),
    join_images(2, Hull, [Middle], none, New).

test(widening_drops_the_moving_bound, [forall(member(How, [precise, standard])), New == same]) :-
    segment_hull(2, Hull),
    point(3, 3, Next),
    point(1000, 1000, Far),
    join_images(2, Hull, [Next], How, Wide),
    join_images(2, Wide, [Far], none, New).

test(exact_optimum, Point == point(3, [0-1])) :-
    maximise(1, [ge(1-[0-(-3)])], 0-[0-1], Point).

test(unbounded, fail) :-
    maximise(1, [], 0-[0-1], _).

test(huge_number, fail) :-
    Huge is 1 << 80,
    image_generators(image(0, [], [Huge-[]]), _).

test(budget, fail) :-
    findall(Side, ( between(0, 39, D), member(Side, [ge(0-[D-1]), ge(1-[D-(-1)])]) ), Cube),
    findall(0-[D-1], between(0, 39, D), Identity),
    image_generators(image(40, Cube, Identity), _).

test(threads, Together == Alone) :-
    numlist(1, 400, Lengths),
    maplist(segment_hull, Lengths, Alone),
    concurrent_maplist(segment_hull, Lengths, Together).

:- end_tests(polyhedra).
