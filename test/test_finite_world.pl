:- module(test_finite_world, []).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../prolog/nonterm').
:- use_module('../prolog/nonterm/analysis/finite').
:- use_module('../prolog/nonterm/check/finite').
:- use_module('../prolog/nonterm/program').
:- use_module('support/execution_cases', [overruns/3]).
:- use_module('support/finite_trials').
:- use_module('support/polyhedra').
:- use_module('support/world_cases').

% The technique runs alone here. Its near misses must not be saved by a loop that another
% technique finds first, nor by the checker.

near_miss(Name, Subject, Text, Witness) :-
    world_slip(Name, Old, New, Witness),
    world_case(Name, Subject, _, Good),
    slipped(Good, Old, New, Text).

% caller_case(Text, Citable): whether the proof of go/0 serves the other predicates of Text
caller_case(Text, Citable) :-
    member(Loop-Caller-Citable,
           [ "go :- retract(job(_)), !, go. go."-"a :- go, assertz(job(1)), fail."-true,
             "go. go :- retract(job(_)), go."-"a :- go, assertz(job(1)), fail."-false,
             "go. go :- retract(job(_)), go."-"a :- b, assertz(job(1)). b :- go."-false,
             "go. go :- retract(job(_)), go."-"a :- findnsols(1, x, go, _), assertz(job(1))."-false,
             "go. go :- retract(job(_)), go."-"a :- foreach(true, go), assertz(job(1))."-false,
             "go :- retract(job(_)), !, go. go."-"a :- foreach(true, go), assertz(job(1))."-true,
             "go. go :- retract(job(_)), go."-"a :- once(go), assertz(job(1)), fail."-true,
             "go. go :- retract(job(_)), go."-"a :- go, nl. b :- assertz(job(1))."-true,
             "go :- work, !. work. work :- retract(job(_)), work."-"a :- go, assertz(job(1))."-true,
             "go :- retract(job(_)), !, go. go :- ( true ; nl )."-"a :- go, assertz(job(1))."-true,
             "go :- retract(job(_)), !, go. go."-"a :- dif(_, a), go. b(X) :- freeze(X, nl)."-true,
             "go :- retract(job(_)), !, go. go."-"a(X) :- freeze(X, nl), go."-false,
             "go :- go(_). go(L) :- freeze(L, ( L = [1|T], go(T) ))."-"a :- go."-true,
             "go :- go(_). go(L) :- freeze(L, ( L = [1|T], go(T) ))."-"a(L) :- go, memberchk(0, L)."
             -false,
             "go. go :- flag(n, N, N + 1), N < 9, go."-"a :- go, flag(n, _, 0), fail."-false,
             "go. go :- flag(n, N, N + 1), N < 9, go."-"a :- go, flag(n, N, N + 2), fail."-true
           ]),
    atomics_to_string([":- dynamic job/1. ", Loop, " ", Caller], Text).

% provided_case(Text, Proved): whether go/2 ends if its opaque goals do
provided_case("go(S, G) :- G, loop(S), G.
               loop(S) :- ( read(S, T), T \\== end_of_file -> loop(S) ; true ).", true).
provided_case("go(S, G) :- read(S, T), ( T == end_of_file -> G ; go(S, G) ).", true).
provided_case("go(S, G) :- read(S, T), ( T == end_of_file -> true ; G, go(S, G) ).", false).
provided_case("go(S, G) :- ( read(S, end_of_file), G -> true ; go(S, G) ).", false).
provided_case("go(S, _) :- repeat, read(S, T), ( T == end_of_file -> ! ; assertz(T), fail ).",
              true).
provided_case(":- dynamic a/0. :- initialization(prolog_listen(a/0, b)). b(_, _).
               go(S, _) :- repeat, read(S, T), ( T == end_of_file -> ! ; assertz(T), fail ).",
              false).
provided_case("go(S, _) :- read_term(S, T, [syntax_errors(dec10)]), T \\== end_of_file, go(S, a).",
              true).
provided_case("user:message_hook(_, _, _) :- seek(user_input, 0, bof, _).
               go(S, _) :- read_term(S, T, [syntax_errors(dec10)]), T \\== end_of_file, go(S, a).",
              false).
provided_case(":- dynamic job/1. go(_, _) :- findnsols(1, x, work, _), assertz(job(1)), fail. \c
               work. work :- retract(job(_)), work.", false).
provided_case(":- dynamic job/1. go(_, _) :- m:job(_), work. \c
               work :- retract(m:job(X)), !, assertz(job(X)), work. work.", false).
provided_case("go(M, V) :- import_module(M, S), \\+ memberchk(S, V), go(S, [S|V]).", true).
provided_case("go(M, V) :- import_module(M, S), \\+ memberchk(S, V), S, go(S, [S|V]).", false).
provided_case(":- dynamic job/1. go(G, _) :- G, work. work :- retract(job(_)), !, work. work.",
              true).
provided_case(":- dynamic job/1. go(_, _) :- thread_create(( repeat, assertz(job(1)), fail ), _), \c
               work. work :- retract(job(_)), !, work. work.", false).

:- begin_tests(finite_world, [condition(polyhedra_built)]).

test(proved, [forall(world_case(_Name, Subject, Expected, Text)), Assumptions == Expected]) :-
    checked_assumptions(Text, Subject, Assumptions).

test(every_slip_applies, [forall(world_slip(Name, Old, New, _))]) :-
    world_case(Name, _, _, Text),
    slipped(Text, Old, New, _),
    !.

test(near_miss_loops, forall(near_miss(_Name, _, Text, Witness))) :-
    overruns(Text, Witness, 10_000).

test(near_miss, [forall(near_miss(_Name, Subject, Text, _)), fail]) :-
    proposed(Text, Subject, [2], _, _, _).

test(any_caller, [forall(caller_case(Text, Expected)), Holds == Expected]) :-
    proposed(Text, mode(go), [2, 3], _, mode(Key, _), Certificate),
    whole_program(Text, Program),
    ( holds_for_any_caller(Program, Key, Certificate) -> Holds = true ; Holds = false ).

test(provided_loop, [forall(provided_case(Text, Expected)), Proved == Expected]) :-
    whole_program(Text, Program),
    program_providing(Program, Providing),
    Target = mode(user:go/2, [1, 2]),
    attempt(Providing, Target, 1, Result),
    (   Result = terminates(Certificate)
    ->  assertion(check_termination(Providing, Target, Certificate, _)),
        Proved = true
    ;   Proved = false
    ).

test(caller_asks_for_ever, Proved == [ones]) :-
    Clauses = [ (ones(L) :- freeze(L, ( L = [1|T], ones(T) ))),
                (search(L) :- ones(L), memberchk(0, L)) ],
    findall(Name, mode_table(Name/1, modes([[]], _, _), [clauses(Clauses), time_limit(1)]), Proved).

test(caller_gives_back, Proved == [drain]) :-
    Clauses = [ (:- dynamic job/1), job(1), drain, (drain :- retract(job(_)), drain),
                (refill :- drain, assertz(job(1)), fail) ],
    findall(Name, mode_table(Name/0, modes([_|_], _, _), [clauses(Clauses)]), Proved).

:- end_tests(finite_world).
