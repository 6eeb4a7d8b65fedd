:- module(support_traversal_cases,
          [ traversal_case/4,           % ?Name, ?Subject, ?Assumptions, ?Clauses
            looping_edit/4,             % ?Name, ?Subject, ?Clauses, ?Query
            random_traversal/1,         % -Clauses
            random_partial_term/1       % -Term
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).

/** <module> Walks over partial terms and counters with a fixed bound, and edits that make them loop
*/

:- discontiguous traversal_case/4, looping_edit/4.

walk(Leaves, [(p(X) :- var(X), !), (p((A, B)) :- !, p(A), p(B))|Leaves]).

% Fetches an unbound variable from a global one, and makes it a part of the walk that does the same.
feeder((feed :- b_getval(hole, (feed, Next)), b_setval(hole, Next))).

traversal_case(global_outside_the_walk, mode(q(-)), [finite_terms, closed_world],
               [(q(X) :- b_getval(hole, _), p(X))|Walk]) :-
    walk([p(_)], Walk).
looping_edit(global_outside_the_walk, mode(q(-)), [(q(X) :- b_setval(hole, X), p((feed, X)))|Walk],
             q(_)) :-
    member(Goal, [ ( b_getval(hole, (feed, Next)), b_setval(hole, Next) ),
                   feed,
                   foreach(true, feed),
                   down(s(z)),
                   ( ( true ; a ; a ; a ; a ; a ; a ; a ; a ), ( feed ; a ; a ; a ; a ; a ; a ; a ),
                     ( true ; a ; a ; a ; a ; a ; a ; a ; a ) )
                 ]),
    feeder(Feeder),
    member(Count, [1, 30]),                     % so many that callees are cited
    findall(b(N), between(1, Count, N), Facts),
    walk([ (p(_) :- Goal, b(1)), Feeder, (down(z) :- feed), (down(s(M)) :- down(M)), (a :- fail)
         | Facts ], Walk).
looping_edit(global_outside_the_walk, mode(q(-)),
             [ (q(X) :- b_setval(hole, X), p((feed, X))), (p(Y) :- var(Y), !),
               (p((_, B)) :- call_cleanup(( true ; true ), feed), !, p(B)), Feeder ], q(_)) :-
    feeder(Feeder).
looping_edit(global_outside_the_walk, mode(q(-)),
             [ (q(X) :- b_setval(hole, X), p((feed, X))), (:- multifile(error:has_type/2)),
               (error:has_type(fed, _) :- feed), Feeder | Walk ], q(_)) :-
    feeder(Feeder),
    walk([(p(_) :- must_be(fed, a))], Walk).

traversal_case(leaf_that_binds, mode(p(-)), [finite_terms], Walk) :-
    walk([p(leaf(a)), p(set(_, encoding(_)))], Walk).
looping_edit(leaf_that_binds, mode(p(-)), Walk, p((Start, X))) :-
    member(Leaf-Start, [ p(leaf((leaf(Y), Y)))-leaf(X),
                         p(leaf(f((leaf(f(Y)), Y))))-leaf(f(X)),
                         (p(leaf(Z)) :- Z = (leaf(Y), Y))-leaf(X),
                         (p(leaf(Z)) :- Z =.. [',', leaf(Y), Y])-leaf(X)
                       ]),
    walk([Leaf, p(set(_, encoding(_)))], Walk).
looping_edit(leaf_that_binds, mode(p(-)), Walk, p((same(X, (a, X)), X))) :-
    member(Leaf, [p(same(Y, Y)), (p(same(Y, Z)) :- Y = Z)]),
    walk([Leaf, p(a)], Walk).
looping_edit(leaf_that_binds, mode(q(-)), [(q(X) :- arm(Y, X), p((leaf(Y), X))), Arm|Walk], q(_)) :-
    Arm = (arm(V, Rest) :- freeze(V, ( Rest = (leaf(W), More), arm(W, More) ))),
    walk([p(leaf(a))], Walk).

traversal_case(built_in_binds_constants, mode(p(-)), [finite_terms], Walk) :-
    walk([(p(rgb(R, G)) :- between(0, 255, R), atom_codes(G, [_, _])), p(a)], Walk).
looping_edit(built_in_binds_constants, mode(p(-)), Walk, p((rgb(_, X), X))) :-
    member(Goal, [copy_term((rgb(_, Y), Y), G), term_to_atom(G, 'rgb(_, Y), Y')]),
    walk([(p(rgb(R, G)) :- between(0, 0, R), Goal), p(a)], Walk).

traversal_case(helper_that_binds, mode(p(-)), [finite_terms], Walk) :-
    walk([(p(colour(C)) :- named(C)), named(red), named(rgb(_, _, _))], Walk).
looping_edit(helper_that_binds, mode(p(-)), Walk, p((colour(X), X))) :-
    walk([(p(colour(C)) :- named(C)), named(red), named((colour(Y), Y))], Walk).

spreading(Lists, Walk) :-
    append(Lists, [(p(Term) :- Term =.. [_|Arguments], p(Arguments))], Walk).

traversal_case(lists_and_other_terms, mode(p(+)), [finite_terms], Walk) :-
    spreading([(p([]) :- !), (p([H|T]) :- !, p(H), p(T))], Walk).
looping_edit(lists_and_other_terms, mode(p(+)), Walk, p(f(a))) :-
    member(Lists, [ [(p([H|T]) :- !, p(H), p(T))],
                    [(p([]) :- !), (p([H|T]) :- p(H), p(T))],
                    [(p([]) :- !), (p([H]) :- !, p(H)), (p(f(H)) :- !, p([H, H]))],
                    [(p([]) :- !), (p([H|T]) :- H \== a, !, p(T))]
                  ]),
    spreading(Lists, Walk).

traversal_case(list_becomes_text, mode(p(+)), [],
               [(p(X) :- is_list(X), !, name(A, X), p(A)), p(_)]).
looping_edit(list_becomes_text, mode(p(+)), [(p(X) :- Test, !, Convert, p(A)), p(_)], p(Start)) :-
    member(Test-Convert-Start, [ is_list(X)-msort(X, A)-[a], atomic(X)-(name(X, L), name(A, L))-a,
                                 is_list(X)-atom_codes(a, A)-[] ]).

upwards(Test, [(p(Path) :- file_directory_name(Path, Parent), Test, p(Parent))], Path-Parent).

traversal_case(parent_folders, mode(p(+)), [], Walk) :-
    upwards(Parent \== Path, Walk, Path-Parent).
looping_edit(parent_folders, mode(p(+)), Walk, p(Start)) :-
    member(Test-Start, [(Parent \== /)-'a/b', (Parent \== '.')-'/a', (Path \== '')-a]),
    upwards(Test, Walk, Path-Parent).

traversal_case(peeked_code_is_no_atom, mode(p(+)), [outside_returns],
               [(p(S) :- peek_code(S, C), \+ integer(C), p(S))]).
looping_edit(peeked_code_is_no_atom, mode(p(+)), [(p(S-C) :- Peek, p(S-C))],
             ( open_string("a", In), p(In-Item) )) :-
    member(Peek-Item, [ (peek_code(S, C), \+ integer(C))-a, peek_char(S, 97)-a,
                        (peek_char(S, C), is_list(C))-[a] ]).

catching(Ball, Test, [ (p(X) :- catch(atom_codes(X, L), Ball, true), ( Test -> w(L) ; true )),
                       w([]), (w([_|T]) :- w(T)) ]).

traversal_case(nothing_was_caught, mode(p(+)), [finite_terms], Clauses) :-
    catching(Ball, var(Ball), Clauses).
looping_edit(nothing_was_caught, mode(p(+)), Clauses, p(f(a))) :-
    catching(Ball, nonvar(Ball), Clauses).
looping_edit(nothing_was_caught, mode(p(+)), Clauses, p(f(a))) :-
    catching(error(_, context(_, Message)), var(Message), Clauses).

flattening(First, [ (p(X, [X|S], S) :- var(X), !), (p((A, B), S0, S) :- !, Body),
                    p(X, [X|S], S) ]) :-
    copy_term(First, parts(A, B, S0, S1, Goal)),
    Body = ( Goal, p(B, S1, S) ).

traversal_case(difference_list_output, mode(q(-)), [finite_terms], [(q(X) :- p(X, _, []))|Walk]) :-
    flattening(parts(A, _, S0, S, p(A, S0, S)), Walk).
looping_edit(difference_list_output, mode(q(-)), [(q(X) :- p((a, X), _, _))|Walk], q(_)) :-
    member(Parts, [ parts(A, B, S0, _, ( p(A, S0, S), S0 = [_|B], S = (a, _) )),
                    parts(_, B, S0, _, ( link(B, S0, S), S = (a, _) ))
                  ]),
    flattening(Parts, Clauses),
    Walk = [link(V, _, V)|Clauses].

% The hole is bound through the list, or through a second output.
traversal_case(hole_is_fresh, mode(q), [finite_terms],
               [(q :- cells(s(z), _, Hole), r(Hole))|Others]) :-
    opening(Others).
looping_edit(hole_is_fresh, mode(q), [(q :- cells(s(z), List, Hole), List = [_], r(Hole))|Others],
             q) :-
    opening(Others).
looping_edit(hole_is_fresh, mode(q), [(q :- wrap(s(z), List, Hole), List = [_], r(Hole))|Others],
             q) :-
    opening(Clauses),
    Others = [(wrap(z, L, H) :- cells(s(z), L, H)), (wrap(s(N), L, H) :- wrap(N, L, H))|Clauses].

opening([ cells(z, S, S), (cells(s(N), [a|S0], S) :- cells(N, S0, S)), (r(X) :- var(X), !),
          (r(X) :- r(X)) ]).

mapping(Build, [ (q(X) :- p(X, _)), (p(V, V) :- var(V), !),
                 (p(T, R) :- T =.. [F|As], ps(As, Bs), Goal), ps([], []),
                 (ps([A|As], [B|Bs]) :- p(A, B), ps(As, Bs)) ]) :-
    copy_term(Build, build(R, F, Bs, Goal)).

traversal_case(term_that_is_rebuilt, mode(q(-)), [finite_terms], Clauses) :-
    mapping(build(R, F, Bs, R =.. [F|Bs]), Clauses).
looping_edit(term_that_is_rebuilt, mode(q(-)), Clauses, q(f(g(X), X))) :-
    mapping(build(_, _, Bs, ( Bs = [B] -> B =.. [f, g(Y), Y] ; true )), Clauses).

traversal_case(field_of_a_dict, mode(q(+)), [finite_terms],
               [(q(L) :- get_dict(a, _{a:L, b:_}, M), p(M)), p([]), (p([_|T]) :- p(T))]).
looping_edit(field_of_a_dict, mode(q(+)),
             [(q(L) :- get_dict(b, _{a:L, b:_}, M), p(M)), p([]), (p([_|T]) :- p(T))], q([])).

traversal_case(product_as_bound, mode(p(+, +, +)), [integer_arithmetic],
               [(p(I, W, H) :- I < W * H, J is I + 1, p(J, W, H))]).
looping_edit(product_as_bound, mode(p(+, +, +)),
             [(p(I, W, H) :- I < W * H, J is I + 1, V is W + 1, p(J, V, H))], p(0, 1, 1)).
looping_edit(product_as_bound, mode(p(+, +, +)),
             [(p(I, W, H) :- I < W * I, J is I + 1, p(J, W, H))], p(1, 2, 1)).
looping_edit(product_as_bound, mode(p(+, +, +)),
             [(p(I, W, H) :- I < W * H, J is I + 1, p(J, W + 1, H))], p(0, 1, 1)).
looping_edit(product_as_bound, mode(p(+, +, +)),
             [(p(I, W, H) :- I < W * H, J is I - 1, p(J, W, H))], p(0, 1, 1)).

traversal_case(field_as_bound, mode(p(+, +)), [integer_arithmetic],
               [(p(I, T) :- arg(2, T, N), I < N, J is I + 1, p(J, T))]).
looping_edit(field_as_bound, mode(p(+, +)),
             [(p(I, T) :- arg(2, T, N), I < N, J is I + 1, M is N + 1, p(J, t(a, M)))],
             p(0, t(a, 1))).
looping_edit(field_as_bound, mode(p(+, -)),
             [(p(I, T) :- J is I + 1, arg(2, T, J), I < J, arg(1, T, U), U = t(_, _), p(J, U))],
             p(0, t(_, _))).

traversal_case(index_into_a_text, mode(p(+, +)), [finite_terms],
               [(p(I, S) :- string_code(I, S, _), J is I + 1, p(J, S))]).
looping_edit(index_into_a_text, mode(p(+, +)),
             [(p(I, S) :- string_code(I, S, C), J is I + 1, p(J, [C|S]))], p(1, [0'a])).

%!  random_traversal(-Clauses) is det.
%
%   q/1 walks a conjunction with a difference list, and its leaves bind what they meet.

random_traversal([ (q(T) :- p(T, _, _)), (p(V, S0, S) :- var(V), !, AtVariable),
                   (p((A, B), S0, S) :- !, Conjunction), First, Second, h(Left, Right) ]) :-
    random_member(AtVariable, [S0 = S, S0 = S, S0 = [V|S], S0 = [V|S], S = V, V = a]),
    random_goal([A, B, S0, S1, S], Between),
    random_member(Conjunction, [ ( p(A, S0, S1), p(B, S1, S) ), ( p(A, S0, S1), p(B, S1, S) ),
                                 ( p(A, S0, S1), Between, p(B, S1, S) ),
                                 ( p(A, S0, S1), p(B, S1, S), Between ) ]),
    maplist(random_leaf, [First, Second]),
    maplist(random_term([_, _], 2), [Left, Right]).

random_leaf((p(Leaf, S0, S) :- Goal, Output)) :-
    maplist(random_term([X, Y], 1), [A, B]),
    random_member(Leaf, [f(A), g(A, B)]),
    random_goal([X, Y], Goal),
    random_member(Output, [S0 = S, S0 = [X|S], S0 = [a|S], S = X, S0-S = [Y|X]-X]).

random_goal(Variables, Goal) :-
    random_member(X, Variables),
    random_term(Variables, 2, T),
    random_member(Goal, [true, true, true, X = T, X = T, h(X, T), h(X, _), _ =.. [f, X],
                         X =.. [f, T], arg(1, X, T), functor(X, f, 1)]).

random_term(Variables, Depth, Term) :-
    (   ( Depth =:= 0 ; maybe(0.35) )
    ->  random_member(Term, [a|Variables])
    ;   Less is Depth - 1,
        maplist(random_term(Variables, Less), [A, B]),
        random_member(Term, [f(A), f(A), g(A, B), (A, B), (f(A), A)])
    ).

%!  random_partial_term(-Term) is det.

random_partial_term((A, B, X)) :-
    maplist(random_term([X, X, _], 2), [A, B]).
