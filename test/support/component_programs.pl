:- module(support_component_programs,
          [ random_component/2,         % +Count, -Clauses
            random_argument/2,          % +Level, -Term
            ring/2,                     % +Count, -Clauses
            expression_grammar/2,       % +Levels, -Clauses
            long_clause/2,              % +Goals, -Clauses
            shortening/2                % +Arity, -Clauses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).

/** <module> Programs with large components, for the tests and benchmarks of the fast pass
*/

%!  ring(+Count, -Clauses) is det.
%
%   p1/1 and the others each call the next two on the tail of a list.

ring(Count, Clauses) :-
    findall(Clause,
            (   between(1, Count, I),
                J is I mod Count + 1,
                K is J mod Count + 1,
                (   numbered(p, I, [[]], Clause)
                ;   numbered(p, I, [[_|Tail]], Head),
                    numbered(p, J, [Tail], First),
                    numbered(p, K, [Tail], Second),
                    Clause = (Head :- First, Second)
                )
            ),
            Clauses).

numbered(Prefix, Number, Arguments, Goal) :-
    atom_concat(Prefix, Number, Name),
    Goal =.. [Name|Arguments].

%!  expression_grammar(+Levels, -Clauses) is det.
%
%   e1//1 parses operators of so many Levels of precedence, and brackets.

expression_grammar(Levels, Clauses) :-
    findall(Clause, grammar_rule(Levels, Clause), Clauses).

grammar_rule(Levels, Rule) :-
    between(1, Levels, I),
    J is I + 1,
    numbered(e, J, [Right], Operand),
    (   numbered(e, I, [Tree], Head),
        numbered(rest, I, [Right, Tree], Rest),
        Rule = (Head --> Operand, Rest)
    ;   numbered(rest, I, [Left, Tree], Head),
        numbered(rest, I, [op(I, Left, Right), Tree], Rest),
        Rule = (Head --> [op(I)], Operand, Rest)
    ;   numbered(rest, I, [Tree, Tree], Head),
        Rule = (Head --> [])
    ).
grammar_rule(Levels, (Head --> Body)) :-
    Last is Levels + 1,
    numbered(e, Last, [Tree], Head),
    ( Body = [number(Tree)] ; Body = ([open], e1(Tree), [close]) ).

%!  long_clause(+Goals, -Clauses) is det.
%
%   p/1 hands a list through so many Goals, and then recurs on its tail.

long_clause(Goals, [p([]), (p([_|Tail]) :- Body), same(X, X)]) :-
    chain(Goals, Tail, Tail, Body).

chain(0, _, Tail, p(Tail)) :-
    !.
chain(Count, From, Tail, (same(From, To), Body)) :-
    Left is Count - 1,
    chain(Left, To, Tail, Body).

%!  shortening(+Arity, -Clauses) is det.
%
%   p/Arity shortens all its arguments at once.

shortening(Arity, [Base, (Head :- Call)]) :-
    length(Tails, Arity),
    maplist(longer, Tails, Lists, Empty),
    Head =.. [p|Lists],
    Call =.. [p|Tails],
    Base =.. [p|Empty].

longer(Tail, [_|Tail], []).

%!  random_component(+Count, -Clauses) is det.
%
%   Count predicates p1/3, p2/3, ... that call each other, and some helpers. Most calls shrink the
%   first argument, so that the programs lie near the border of termination.

random_component(Count, Clauses) :-
    findall(Clause,
            (   member(Prefix-Number, [h-3, p-Count]),
                between(1, Number, I),
                member(Depth, [0, 2]),
                random_clause(program(Prefix, Number, I), Depth, Clause)
            ),
            Clauses).

random_clause(Place, Depth, (Head :- Body)) :-
    Place = program(Prefix, _, I),
    Variables = [Input, _, _, _, _, _],
    (   Depth == 0
    ->  random_member(First, [[], [], 0, Input, [Input]]),
        random_test(Variables, Test),
        random_member(Body, [true, true, true, (Test, !)])
    ;   descent(Variables, Place, First, Smaller, Steps),
        random_goal(Variables, Place, 2, Before),
        random_call(Variables, Place, Smaller, Call),
        random_goal(Variables, Place, 1, After),
        random_member(Body, [ (Steps, Before, Call), (Steps, Call, After), (Steps, Call),
                              (Steps, ( Before -> Call ; After )) ])
    ),
    maplist(random_term(Variables), [Second, Third]),
    numbered(Prefix, I, [First, Second, Third], Head).

descent(Variables, Place, First, Smaller, Steps) :-
    Variables = [X, Y, Z|_],
    random_between(1, 3, Helper),
    numbered(h, Helper, [X, Y, Z], Call),
    random_member(Guard, [X > 0, X >= 0, X > Y, X =\= 0, \+ X < 1, X < 3]),
    random_member(Rare,
                  [ X-X-true, [Y|X]-[Z|X]-true, f(X, Y)-[Y|X]-true, X-Z-(Guard, Z is X - 1),
                    X-Z-(Guard, Z is X + 1), X-Z-arg(_, X, Z), X-Z-(X =.. [_|Z]), [_|X]-Z-Call,
                    X-Z-Call, [_|X]-Z-msort(X, Z), X-Z-( X = [_|Z] ; X = [_, _|Z] ),
                    X-Z-( X = [_|Z] ; X = Z ), X-Z-(Y = f(Y, Z), Z = X), [X|_]-X-true,
                    f(X, _)-[Y|X]-true, 0-[Y]-true, [X]-f(X, X)-true
                  ]),
    (   seldom(Place)
    ->  First-Smaller-Steps = Rare
    ;   random_member(First-Smaller-Steps, [[Y|X]-X-true, [_|X]-X-true, X-Z-(X = [Y|Z])])
    ).

% About once in a component, however large.
seldom(program(_, Count, _)) :-
    Odds is Count + 1,
    maybe(1, Odds).

random_call(Variables, Place, First, Call) :-
    Place = program(Prefix, Count, I),
    (   Prefix == h
    ->  J = I
    ;   seldom(Place)
    ->  random_between(1, Count, J)
    ;   J is I mod Count + 1
    ),
    maplist(random_term(Variables), [Second, Third]),
    (   seldom(Place),
        maybe(0.3)
    ->  Arguments = [Second, First, Third]
    ;   Arguments = [First, Second, Third]
    ),
    numbered(Prefix, J, Arguments, Call).

random_goal(Variables, Place, Depth, Goal) :-
    maplist(random_term(Variables), [A, B, C]),
    Variables = [Input|Others],
    random_member(X, Others),
    random_between(1, 14, Kind),
    (   Kind =< 5,
        Depth > 0
    ->  Less is Depth - 1,
        random_goal(Variables, Place, Less, Left),
        random_goal(Variables, Place, Less, Right),
        random_test(Variables, Test),
        nth1(Kind, [ (Left, Right), (Left ; Right), (Test -> Left ; Right), findall(A, Left, X),
                     (\+ Left, catch(Right, error(_, _), true)) ], Goal)
    ;   Kind =< 7,
        Place = program(p, _, _)
    ->  random_between(1, 3, Helper),
        numbered(h, Helper, [Input, B, C], Goal)
    ;   random_member(Goal, [ X = A, X = A, X = B, A = B, copy_term(A, X), length(Input, X),
                              memberchk(X, Input), true, var(X), X is 1 + 1 ])
    ).

random_test(Variables, Test) :-
    random_member(X, Variables),
    random_member(Test, [var(X), nonvar(X), nonvar(X), integer(X), X == [], \+ ground(X)]).

random_term(Variables, Term) :-
    random_member(X, Variables),
    random_member(Y, Variables),
    random_member(Term, [X, X, X, X, X, X, [X|Y], [a|X], f(X, Y), []]).

%!  random_argument(+Level, -Term) is det.
%
%   Term has Level, which is `any` or that of a summary.

random_argument(any, Term) :-
    random_argument(spine, Closed),
    random_member(Term, [_, _, _, [_|_], [a, b|_], f(_, _), Closed]).
random_argument(spine, Term) :-
    random_argument(ground, Ground),
    random_member(Term, [[_], [_, _, _], [X, [a|_], X, _], f(_, a), Ground, Ground]).
random_argument(ground, Term) :-
    random_member(Term, [ [], [a], [a, a], [[], [a], 1], [a, b, a, [], a], f([a], []), 0, 2, -1,
                          [[a, a], f(a, [a]), [a], a] ]).
random_argument(number, Term) :-
    random_argument(integer, Term).
random_argument(integer, Term) :-
    random_between(-3, 4, Term).
