:- module(nonterm_lint_directions,
          [ likely_outputs/3,           % +Program, +Key, -Positions
            evaluated_argument/3        % +Program, +Key, +Position
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../program').
:- use_module(clauses).

/** <module> Which arguments of an undocumented predicate are its outputs

A guess, on which no claim rests. By custom inputs come first and the output last. The clauses can
overrule that: they compute with the last argument, or they or a callee recurse on it alone.
*/

%!  likely_outputs(+Program, +Key:compound, -Positions:list(integer)) is det.

likely_outputs(Program, Key, Positions) :-
    key_indicator(Key, _:_/Arity),
    findall(Position,
            (   between(1, Arity, Position),
                (   customary_output(Program, Key, Arity, Position)
                ->  true
                ;   computed_argument(Program, Key, Position)
                ->  true
                ;   Arity =:= 1,
                    passes_on_a_result(Program, Key)
                ),
                \+ evaluated_argument(Program, Key, Position),
                \+ tested_argument(Program, Key, Position)
            ),
            Positions).

customary_output(Program, Key, Arity, Position) :-
    Arity > 1,
    (   Position =:= Arity
    ->  \+ recurses_on_last(Program, Key, Arity),
        \+ handed_to_a_recursion(Program, Key, Arity),
        \+ parsed_argument(Program, Key, Arity)
    ;   Position =:= 1,
        recurses_on_last(Program, Key, Arity)
    ).

handed_to_a_recursion(Program, Key, Position) :-
    first_use(Program, Key, Position, Variable, call(Callee, Goal, _)),
    Key = Module:_,
    Callee = Module:_/Arity,
    arg(Arity, Goal, Last),
    Last == Variable,
    Arity > 1,
    recurses_on_last(Program, Callee, Arity),
    !.

%   As in `run(Options, Codes) :- phrase(tokens(Tokens), Codes), ...`

parsed_argument(Program, Key, Position) :-
    rule_clause(Program, Key, clause(Head, Body, _)),
    arg(Position, Head, Variable),
    var(Variable),
    once(body_goal(Body, call(_, Goal, _))),
    Goal =.. [_|Arguments],
    append(Own, [List, Rest], Arguments),
    List-Rest == Variable-[],
    member(Result, Own),
    var(Result),
    \+ contains_var(Result, Head),
    !.

%!  evaluated_argument(+Program, +Key:compound, +Position:integer) is semidet.
%
%   The first thing that some clause does with the argument is arithmetic.

evaluated_argument(Program, Key, Position) :-
    first_use(Program, Key, Position, Variable, builtin(Goal, _)),
    (   Goal = (_ is Expression)
    ->  contains_var(Variable, Expression)
    ;   functor(Goal, Name, 2),
        memberchk(Name, [<, >, =<, >=, =:=, =\=])
    ),
    !.

%   A test that no unbound variable passes.

tested_argument(Program, Key, Position) :-
    first_use(Program, Key, Position, Variable, builtin(Test, _)),
    memberchk(Test, [Left \= Right, Left == Right]),
    ( Left == Variable ; Right == Variable ),
    !.

computed_argument(Program, Key, Position) :-
    first_use(Program, Key, Position, Variable, builtin(Result is _, _)),
    Result == Variable,
    !.

%   As in `answer(X) :- input(In), solve(In, X).`

passes_on_a_result(Program, Key) :-
    rule_clause(Program, Key, clause(Head, Body, _)),
    arg(1, Head, Variable),
    var(Variable),
    body_leaves(Body, Leaves),
    once(( append(Earlier, [Leaf|_], Leaves), contains_var(Variable, Leaf) )),
    Leaf = call(Callee, Goal, _),
    Goal =.. [_|Arguments],
    append([First|Inputs], [Last], Arguments),
    Last == Variable,
    term_variables(Earlier, Known),
    term_variables(Known-[First|Inputs], Needed),
    Needed == Known,
    length(Arguments, Arity),
    customary_output(Program, Callee, Arity, Arity),
    !.

first_use(Program, Key, Position, Variable, Leaf) :-
    rule_clause(Program, Key, clause(Head, Body, _)),
    arg(Position, Head, Variable),
    var(Variable),
    occurrences_of_var(Variable, Head, 1),
    once(( body_goal(Body, Leaf), contains_var(Variable, Leaf) )).

%   The last argument shrinks in every recursive call, the first does not, and no other is worked
%   out on the way down: member/2 and subset/2, but not a search that records its path.

recurses_on_last(Program, Key, Arity) :-
    findall(Head-Call-Earlier, recursive_call(Program, Key, Head, Call, Earlier), Calls),
    Calls \== [],
    maplist(shrinks(Arity), Calls),
    \+ maplist(shrinks(1), Calls),
    \+ ( member(Head-Call-Earlier, Calls),
         maplist(front_arguments, [Head, Call], [Given, Passed]),
         term_variables(Passed, Variables),
         member(Variable, Variables),
         \+ contains_var(Variable, Given),
         contains_var(Variable, Earlier)
       ).

front_arguments(Goal, Front) :-
    Goal =.. [_|Arguments],
    once(append(Front, [_], Arguments)).

recursive_call(Program, Key, Head, Call, Earlier) :-
    rule_clause(Program, Key, clause(Head, Body, _)),
    body_leaves(Body, Leaves),
    append(Earlier, [call(Key, Call, _)|_], Leaves).

shrinks(Position, Head-Call-_) :-
    arg(Position, Head, Whole),
    arg(Position, Call, Part),
    compound(Whole),
    Part \== Whole,
    sub_term(Inner, Whole),
    Inner == Part,
    !.
