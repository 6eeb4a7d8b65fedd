:- module(soundness_generator,
          [ program_kind/1,             % ?Kind
            random_program/3,           % +Kind, -Clauses, -Top
            random_query/4              % +Top, +Mode, +Constants, -Query
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(variations).

/** <module> Random programs near the border of termination

The arguments of a call are small variations on those of the head: a part, the same, a larger
term. Most clauses would thus terminate, or loop, after one small change.

A *scope* is scope(Kind, Callable, Head, Variables): the predicates that a clause may call, its
head, and the variables that its goals share.
*/

%!  program_kind(?Kind:atom) is nondet.

program_kind(pure).
program_kind(control).
program_kind(Kind) :-
    varied_kind(Kind).

%!  random_program(+Kind:atom, -Clauses:list, -Top:compound) is det.
%
%   A `control` program has cuts, negation, conditions, type tests, arithmetic, findall/3 and
%   catch/3. Top is the Name/Arity to ask about.

random_program(Kind, Clauses, Top) :-
    varied_kind(Kind),
    !,
    varied_program(Kind, Clauses, Top).
random_program(Kind, Clauses, Top) :-
    random_member(Names, [[p], [p], [p, q], [p, q], [p, q, r]]),
    maplist(random_indicator, Names, Predicates),
    Predicates = [Top|_],
    (   Kind == control
    ->  random_member(Data, [terms, terms, numbers])
    ;   Data = terms
    ),
    maplist(definition(Kind-Data, Predicates), Predicates, Definitions),
    append(Definitions, Clauses).

random_indicator(Name, Name/Arity) :-
    random_member(Arity, [1, 1, 2, 2, 2, 3]).

definition(Style, Predicates, Predicate, Clauses) :-
    random_member(Shapes, [ [base, rule], [base, rule], [base, rule], [rule, base], [rule],
                            [base, rule, rule], [rule, rule], [base, base, rule], [base, base]
                          ]),
    maplist(random_clause(Style, Predicates, Predicate), Shapes, Clauses).

random_clause(Kind-Data, Predicates, Name/Arity, Shape, (Head :- Body)) :-
    length(Arguments, Arity),
    length(Pool, 4),
    maplist(head_argument(Data, Shape, Pool), Arguments),
    Head =.. [Name|Arguments],
    term_variables(Head-_, Variables),
    once(append(_, [Name/Arity|Later], Predicates)),
    append([[Name/Arity, Name/Arity], Later, Later, Predicates], Callable),
    body(Shape, Data, scope(Kind, Callable, Head, Variables), Goals),
    conjunction(Goals, Body).

head_argument(numbers, base, _, Argument) =>
    random_member(Argument, [_, _, 0, 0, 1]).
head_argument(numbers, rule, _, _) =>
    true.
head_argument(terms, base, [X, Y|_], Argument) =>
    random_member(Argument, [0, 0, [], [], a, X, X, Y, s(X), [X|Y]]).
head_argument(terms, rule, Pool, Argument) =>
    maplist(mostly_fresh(Pool), [X, Y]),
    random_member(Argument, [X, X, X, s(X), s(X), s(X), [X|Y], [X|Y], f(X, Y), s(s(X)), 0]).

mostly_fresh(Pool, Variable) :-
    (   maybe(0.4)
    ->  random_member(Variable, Pool)
    ;   true
    ).

body(base, Data, Scope, Goals) =>
    guards(Data, Scope, Goals).
body(rule, terms, Scope, Goals) =>
    random_member(Count, [1, 1, 1, 2, 2, 3]),
    length(Steps, Count),
    maplist(guarded_call(Scope), Steps),
    sometimes(0.4, guards(terms, Scope), After),
    append(Steps, Calls),
    append(Calls, After, Goals).
body(rule, numbers, Scope, Goals) =>
    Scope = scope(Kind, Callable, Head, _),
    Head =.. [Name|Arguments],
    sometimes(0.85, comparison(Arguments), Guard),
    guards(numbers, Scope, Before),
    maplist(update(Arguments), Arguments, Updated, Updates),
    Next =.. [Name|Updated],
    sometimes(0.2, guarded_call(scope(Kind, Callable, Next, [_|Updated])), Other),
    wrapped(Next, numbers, Scope, Call),
    sometimes(0.3, guards(numbers, Scope), After),
    append([[Guard, Before], Updates, [Other, [Call], After]], Parts),
    append(Parts, Goals).

:- meta_predicate sometimes(+, 1, -).

sometimes(Chance, Generator, Goals) :-
    (   maybe(Chance)
    ->  call(Generator, Goals)
    ;   Goals = []
    ).

comparison(Variables, [Goal]) :-
    random_member(X, Variables),
    random_member(Y, [0, 0, 0, 3, -1|Variables]),
    random_member(Goal, [X > Y, X > Y, X >= Y, X < Y, X < Y, X =< Y, X =\= Y, X =:= Y]).

update(Variables, X, New, Goals) :-
    random_member(Y, Variables),
    random_member(Step, [X, X, Y, X - 1, X - 1, X - 1, X + 1, X + 1, X - 2, X - Y, X + Y,
                         X // 2, 2 * X, -X, X mod 3, abs(X) - 1]),
    (   var(Step)
    ->  New = Step,
        Goals = []
    ;   Goals = [New is Step]
    ).

guarded_call(Scope, Goals) :-
    guards(terms, Scope, Guards),
    random_call(Scope, Call),
    wrapped(Call, terms, Scope, Goal),
    append(Guards, [Goal], Goals).

random_call(Scope, Call) :-
    arg(2, Scope, Callable),
    random_member(Name/Arity, Callable),
    numlist(1, Arity, Positions),
    maplist(call_argument(Scope), Positions, Arguments),
    Call =.. [Name|Arguments].

call_argument(scope(_, _, Head, Variables), Position, Argument) :-
    Head =.. [_|Arguments],
    (   maybe(0.8),
        arg(Position, Head, Same)
    ->  true
    ;   random_member(Same, Arguments)
    ),
    term_variables(Same, Inner),
    (   random_member(Part, Inner)
    ->  true
    ;   Part = Same
    ),
    random_member(X, Variables),
    last(Variables, Local),
    random_member(Argument, [Part, Part, Part, Part, Part, Part, Same, X, X, Local, Local,
                             s(Part), s(Same), [X|Part], f(Part, X), 0]).

guards(Data, Scope, Goals) :-
    (   arg(1, Scope, pure)
    ->  sometimes(0.12, unification(Scope), Goals)
    ;   sometimes(0.4, test(Data, Scope), Test),
        (   maybe(0.2)
        ->  append(Test, [!], Goals)
        ;   Goals = Test
        )
    ).

unification(Scope, [X = Term]) :-
    arg(4, Scope, Variables),
    random_member(X, Variables),
    call_argument(Scope, 1, Term).

test(numbers, scope(_, _, Head, Variables), Goals) =>
    Head =.. [_|Arguments],
    random_member(X, Variables),
    comparison(Arguments, Comparison),
    random_member(Goals, [Comparison, Comparison, [integer(X)], [number(X)], [X \== 0],
                          [between(0, X, _)], [succ(_, X)]]).
test(terms, Scope, Goals) =>
    Goals = [Goal],
    arg(4, Scope, Variables),
    random_member(X, Variables),
    random_member(Y, [0, [], s(_)|Variables]),
    random_member(Goal, [ var(X), nonvar(X), nonvar(X), atom(X), atomic(X), compound(X),
                          integer(X), ground(X), is_list(X), X = Y, X = Y, X \= Y, X == Y,
                          X \== Y, X @< Y, X > 0, fail, throw(ball), length(X, Y), member(Y, X),
                          arg(1, X, Y), functor(X, s, 1), X =.. [_, Y], copy_term(X, Y), repeat
                        ]).

wrapped(Call, _, scope(pure, _, _, _), Goal), maybe(0.93) =>
    Goal = Call.
wrapped(Call, _, Scope, Goal), arg(1, Scope, pure) =>
    unification(Scope, [Other]),
    Goal = (Other ; Call).
wrapped(Call, _, _, Goal), maybe(0.6) =>
    Goal = Call.
wrapped(Call, Data, Scope, Goal) =>
    arg(4, Scope, Variables),
    random_member(X, Variables),
    last(Variables, Local),
    test(Data, Scope, [Test]),
    random_call(Scope, Other),
    random_member(Goal, [ \+ Call, \+ \+ Call, once(Call), ignore(Call), call((Call, !)),
                          (Test -> Call ; true), (Test -> true ; Call), (Test -> Call ; Other),
                          (Call -> Other ; Test), (Call *-> Test ; Other), (Test, ! ; Call),
                          (\+ Test, Call), findall(X, Call, Local), findall(X, Call, _),
                          forall(Call, Test), catch(Call, _, fail), catch(Call, ball, Other),
                          catch(Test, _, Call), catch(Call, error(_, _), true)
                        ]).

conjunction([], Body) =>
    Body = true.
conjunction([Goal], Body) =>
    Body = Goal.
conjunction([Goal|Goals], Body) =>
    Body = (Goal, Rest),
    conjunction(Goals, Rest).

%!  random_query(+Top:compound, +Mode:list, +Constants:list, -Query:callable) is det.
%
%   A query of Mode. Its other arguments may share variables, and may be partly bound.

random_query(Name/Arity, Mode, Constants, Query) :-
    numlist(1, Arity, Positions),
    length(Variables, 3),
    random_member(Depth, [0, 0, 1, 2, 3]),
    maplist(query_argument(Mode, Constants, Variables, Depth), Positions, Arguments),
    Query =.. [Name|Arguments].

query_argument(Mode, Constants, Variables, Depth, Position, Argument) :-
    (   memberchk(Position, Mode)
    ->  random_term(Constants, Depth, Argument)
    ;   maybe(0.5)
    ->  random_member(Argument, Variables)
    ;   append([Variables, Variables, Constants], Leaves),
        random_term(Leaves, Depth, Argument)
    ).

random_term(Leaves, Depth, Term) :-
    (   ( Depth =:= 0 ; maybe(0.2) )
    ->  random_member(Term, Leaves)
    ;   random_member(Name/Arity, [s/1, s/1, s/1, '[|]'/2, '[|]'/2, f/2]),
        length(Arguments, Arity),
        Below is Depth - 1,
        maplist(random_term(Leaves, Below), Arguments),
        Term =.. [Name|Arguments]
    ).
