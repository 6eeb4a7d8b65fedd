:- module(soundness_variations,
          [ varied_kind/1,              % ?Kind
            varied_program/3            % +Kind, -Clauses, -Top
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(terms)).

:- op(700, xfx, [#=, #\=, #<, #>, #>=, #=<, in, ins]).
:- op(450, xfx, ..).

/** <module> Familiar programs with random slips

Random goals would seldom form a search with a visited list, or a loop over input. So these programs
start from a template, in which `one(Choices)` is mostly the first choice, which is the right one.
*/

%!  varied_kind(?Kind:atom) is nondet.

varied_kind(Kind) :-
    member(Kind, [components, database, input, search, constraints, delays]).

%!  varied_program(+Kind:atom, -Clauses:list, -Top:compound) is det.

varied_program(components, Clauses, p1/2) :-
    !,
    random_between(4, 14, Count),
    findall(Clause, ( between(1, Count, Number), ring_clause(Count, Number, Clause) ), Clauses).
varied_program(Kind, Clauses, Top) :-
    findall(Asked-Template, template(Kind, Asked, Template), Templates),
    random_member(Top-Chosen, Templates),
    varied(Chosen, Clauses).

varied(one([Right|Slips]), Term) =>
    (   maybe(0.72)
    ->  Choice = Right
    ;   random_member(Choice, Slips)
    ),
    varied(Choice, Term).
varied(Template, Term), compound(Template) =>
    mapargs(varied, Template, Term).
varied(Template, Term) =>
    Term = Template.

ring_clause(_, Number, (Head :- true)) :-
    ring_goal(Number, [[], _], Head).
ring_clause(Count, Number, (Head :- First, Second)) :-
    ring_goal(Number, [[X|Xs], Ys], Head),
    Next is Number mod Count + 1,
    random_between(1, Count, Other),
    ring_call(Count, Next, X-Xs-Ys, First),
    (   maybe(0.3)
    ->  ring_call(Count, Other, X-Xs-Ys, Second)
    ;   Second = true
    ).

ring_call(Count, Number, X-Xs-Ys, Goal) :-
    (   maybe(1, Count)
    ->  random_member(Arguments, [[[X|Xs], Ys], [Ys, Xs], [[X, X|Xs], Ys], [_, Ys], [Ys, Ys]])
    ;   random_member(Arguments, [[Xs, Ys], [Xs, Ys], [Xs, [X|Ys]], [Xs, _], [X, Ys], [Xs, Xs]])
    ),
    ring_goal(Number, Arguments, Goal).

ring_goal(Number, Arguments, Goal) :-
    atom_concat(p, Number, Name),
    Goal =.. [Name|Arguments].

template(database, p/1,
         [ (:- dynamic(job/1)), job(a), job(b),
           (p(X) :- assertz(job(X)), drain),
           (drain :- one([retract(job(Y)), job(Y), retractall(job(Y)), clause(job(Y), true)]),
                     one([!, true]),
                     one([true, assertz(job(Y)), asserta(job(s(Y))), assertz((job(_) :- drain))]),
                     drain),
           (drain :- true)
         ]).
template(database, p/2,
         [ (:- dynamic(known/2)),
           (p(N, V) :- known(N, V), one([!, true])),
           (p(N, 1) :- one([N =< 0, N =:= 0, N == 0]), one([!, true])),
           (p(N, V) :- one([N > 0, true]), M is one([N - 1, N, N + 1]), p(M, W), V is W + 1,
                       one([assertz(known(N, V)), assertz((known(N, U) :- p(N, U))), true]))
         ]).
template(database, p/1,
         [ (p(Limit) :- flag(count, _, 0), step(Limit)),
           (step(Limit) :- flag(count, N, one([N + 1, N, N - 1, N + 2])),
                           (   one([N >= Limit, N =:= Limit, N < 0])
                           ->  true
                           ;   one([true, flag(count, _, 0), flag(other, _, 0)]), step(Limit)
                           ))
         ]).
template(database, p/1,
         [ (p(Start) :- nb_setval(left, Start), repeat, nb_getval(left, N),
                        M is one([N - 1, N + 1, N]),
                        one([nb_setval(left, M), b_setval(left, M), nb_setval(other, M)]),
                        one([M =< 0, M =:= 0]), one([!, true]))
         ]).
template(input, p/1,
         [ (p(Count) :- one([get_char(C), peek_char(C), get_code(C), read(C)]),
                        (   one([C == end_of_file, C == (-1), C = quit, C \== a])
                        ->  Count = 0
                        ;   p(Rest), Count = s(Rest)
                        ))
         ]).
template(input, p/1,
         [ (p(Last) :- repeat, one([read(T), get_char(T), peek_char(T)]),
                       one([T = end_of_file, T == stop, (T = end_of_file, T = Last)]),
                       one([!, true]))
         ]).
template(input, p/1,
         [ (p(_) :- open_string("ab", S), get_code(S, C), rest(C, S)),
           (rest(one([-1, 0, end_of_file]), _) :- one([!, true])),
           (rest(_, S) :- one([T = S, open_string("a", T)]),
                          one([get_code(T, C), peek_code(T, C)]), rest(C, T))
         ]).
template(search, p/2,
         [ (p(From, To) :- walk(From, [From], To)),
           walk(X, _, X),
           (walk(X, Seen, To) :- edge(X, Y),
                                 one([\+ member(Y, Seen), \+ memberchk(Y, Seen), \+ member(X, Seen),
                                      \+ member(Y, [X]), Y \== X, member(Y, Seen)]),
                                 walk(Y, one([[Y|Seen], Seen, [X|Seen], [Y], [f(Y)|Seen]]), To)),
           edge(0, a), edge(a, b), edge(b, 0),
           one([edge(a, 0), edge(N, s(N)), edge(_, _), edge(b, b)])
         ]).
template(search, p/2,
         [ (p(Links, From) :- walk(Links, From, [])),
           (walk(Links, X, Seen) :- member(one([f(X, Y), Y, f(Y, _)]), Links),
                                    one([\+ member(Y, Seen), true, \+ member(X, Seen)]),
                                    walk(one([Links, [f(Y, s(Y))|Links], [s(Y)|Links]]), Y,
                                         one([[Y|Seen], Seen, [s(Y)|Seen]])))
         ]).
template(search, p/1,
         [ (p(N) :- go(0, N, [0])),
           go(N, N, _),
           (go(X, N, Seen) :- one([Y is (X + 3) mod 5, Y is X + 3, Y is min(X + 1, 4),
                                   Y is max(X - 1, Y0)]),
                              ignore(Y0 = 0), \+ memberchk(Y, Seen),
                              go(Y, N, one([[Y|Seen], [Y], Seen])))
         ]).
template(search, p/2,
         [ (p(Xs, Ys) :- ( swap(Xs, Zs) -> p(Zs, Ys) ; Ys = Xs )),
           (swap([A, B|T], one([[B, A|T], [A, B|T], [B, A, A|T], [A, B, B|T]])) :-
                one([A @> B, A > B, A @>= B, A >= B, A \== B])),
           (swap([A|T], [A|U]) :- swap(T, U))
         ]).
template(constraints, p/2,
         [ (:- use_module(library(clpfd))),
           p(0, 0),
           (p(N, S) :- one([N #> 0, N #\= 0, N #>= 0, true]), M #= one([N - 1, N + 1, N]),
                       one([(p(M, T), S #= T + N), (S #= T + N, p(M, T)), p(_, S)]))
         ]).
template(constraints, p/2,
         [ (:- use_module(library(clpfd))),
           (p(N, Xs) :- one([length(Xs, 3), length(Xs, N), true]),
                        Xs ins one([0..2, 0..N, 0..sup]),
                        one([true, all_different(Xs), (Xs = [A, B|_], A #< B, B #< A),
                             (Xs = [A, B|_], A #> abs(B) + A * A)]),
                        one([label(Xs), labeling([ff], Xs), labeling([max(N)], Xs), true]))
         ]).
template(delays, p/2,
         [ (p(N, Xs) :- from(0, Stream), take(N, Stream, Xs)),
           (from(K, S) :- one([freeze(S, more(K, S)), when(nonvar(S), more(K, S)), more(K, S),
                               freeze(K, more(K, S))])),
           (more(K, S) :- one([S = [K|T], (S = [K|T], T = [_|_])]), from(s(K), T)),
           take(0, _, []),
           (take(one([s(N), N]), [X|S], [X|Xs]) :- take(N, S, Xs))
         ]).
template(delays, p/2,
         [ (p(X, Y) :- one([freeze(Z, q(Z)), when(ground(Z), q(Z)), when(?=(Z, X), q(Y)), dif(Z, X),
                            freeze(Z, throw(ball)), freeze(Y, q(_))]),
                       one([Z = X, Z = s(_), Z = Y, true, q(Z)])),
           q(0),
           (q(s(X)) :- q(X))
         ]).
