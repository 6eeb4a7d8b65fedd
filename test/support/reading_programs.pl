:- module(reading_programs,
          [ random_reading_program/1    % -Text
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(listing)).
:- use_module(library(random)).

/** <module> Random programs around a loop that uses up input, facts or a count

Each is a sound loop with a few random changes. It has loop/1, which takes a stream, a caller
use/1 that has no loop of its own, and go/1, which takes the text to read.
*/

%!  random_reading_program(-Text:string) is det.

random_reading_program(Text) :-
    findall(Clauses, sound_loop(Clauses), Loops),
    random_member(Loop, Loops),
    random_between(1, 3, Count),
    length(Changes, Count),
    foldl(changed_clauses, Changes, Loop, Changed),
    random_between(0, 2, Outer),
    length(Others, Outer),
    foldl(changed_goal(caller, S), Others, loop(S), Use),
    findall(Clause, helper(Clause), Helpers),
    append([Changed, [(use(S) :- Use)], Helpers], All),
    with_output_to(string(Body), forall(member(Clause, All), portray_clause(Clause))),
    string_concat(":- dynamic job/1.\n", Body, Text).

sound_loop([(loop(S) :- get_char(S, C), ( C == end_of_file -> true ; loop(S) ))]).
sound_loop([(loop(S) :- at_end_of_stream(S), !), (loop(S) :- skip(S, 0'a), loop(S))]).
sound_loop([(loop(S) :- next(S, C), C \== end_of_file, !, loop(S)), (loop(S) :- true)]).
sound_loop([(loop(S) :- true), (loop(S) :- next(S, C), C \== end_of_file, loop(S))]).
sound_loop([(loop(S) :- peek_char(S, C), ( C == a -> read_string(S, 1, _), loop(S) ; true ))]).
sound_loop([ (loop(S) :- get_code(S, C), step(C, S)), (step(-1, S) :- !),
             (step(_, S) :- true, loop(S)) ]).
sound_loop([(loop(S) :- repeat, get_char(S, C), C == end_of_file, !)]).
sound_loop([(loop(S) :- repeat, ( at_end_of_stream(S) -> !, fail ; next(S, _) ))]).
sound_loop([(loop(S) :- between(1, inf, _), get_char(S, C), ( C == end_of_file -> ! ; true ))]).
sound_loop([(loop(S) :- retract(job(_)), !, loop(S)), (loop(S) :- true)]).
sound_loop([(loop(S) :- ( true ; retract(job(_)), loop(S) ))]).
sound_loop([(loop(_) :- repeat, ( retract(job(_)) -> fail ; ! ))]).
sound_loop([(loop(S) :- flag(reading_programs, N, N + 1), ( N < 2 -> loop(S) ; true ))]).
sound_loop([(loop(_) :- repeat, nb_getval(count, N), M is N + 1, nb_setval(count, M), M > 2, !)]).
sound_loop([(loop(S) :- ( true ; advance(N), N < 3, loop(S) ))]).

helper((go(Text) :- open_string(Text, S), refill(S), use(S))).
helper((next(S, C) :- get_char(S, C))).
helper((refill(S) :- seek(S, 0, bof, _), assertz(job(1)), flag(reading_programs, _, 0),
                     nb_setval(count, 0))).
helper((advance(M) :- nb_getval(count, N), M is N + 1, nb_setval(count, M))).
helper((another(S) :- open_string("a", S))).
helper((pick(go, _) :- true)).
helper((pick(back, S) :- refill(S))).

changed_clauses(_, Clauses0, Clauses) :-
    length(Clauses0, Count),
    random_between(1, Count, Place),
    nth1(Place, Clauses0, (Head :- Body0), Others),
    ( Head = step(_, S) -> true ; Head = loop(S) ),
    changed_goal(loop, S, _, Body0, Body),
    nth1(Place, Clauses, (Head :- Body), Others).

changed_goal(Where, S, _, Goal0, Goal) :-
    (   memberchk(Goal0, [(_, _), (_ ; _), (_ -> _)]),
        ( Goal0 = (_ -> _) -> true ; maybe(0.85) )
    ->  Goal0 =.. [Name, A0, B0],
        (   maybe
        ->  changed_goal(Where, S, _, A0, A), B = B0
        ;   changed_goal(Where, S, _, B0, B), A = A0
        ),
        Goal =.. [Name, A, B]
    ;   maplist(random_goal(Where, S), [New, Other]),
        random_member(Goal,
                      [ (New, Goal0), (Goal0, New), (Goal0, New), (Goal0, New, Other),
                        (Goal0 ; New), (New ; Goal0), ( New -> Goal0 ; Other ), once(Goal0),
                        ( Goal0 -> New ; Other ), ( Goal0 *-> New ; Other ), \+ \+ Goal0,
                        call(Goal0), catch(Goal0, ball, New), catch(Goal0, error(_, _), New),
                        forall(Goal0, New), findall(a, Goal0, _), ignore(Goal0),
                        setup_call_cleanup(true, Goal0, New), snapshot(Goal0),
                        (another(R), Moved) ]),
        copy_term([S], Goal0, [R], Moved)
    ).

random_goal(Where, S, Goal) :-
    Goals = [ refill(S), refill(S), (refill(S), fail), !, fail, true, (true ; true), throw(ball),
              next(S, _), peek_char(S, a), at_end_of_stream(S), close(S), pick(go, S), pick(_, S),
              (another(R), next(R, _)), retract(job(_)), advance(_), b_setval(count, 0) ],
    ( Where == loop -> All = [loop(S), loop(S)|Goals] ; All = Goals ),
    random_member(Goal, All).
