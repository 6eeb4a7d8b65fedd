:- module(nonterm_argument_names,
          [ argument_names/3            % +Source, +Key, -Names
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../analysis/modes').
:- use_module('../source').
:- use_module(clause_trees).

/** <module> Names for the arguments of a predicate

Taken from the user's clauses, so that a condition can say "if Xs or Zs is ground".
*/

%!  argument_names(+Source, +Key:compound, -Names:list(string)) is det.
%
%   Names are distinct variable names, one for each argument of Key.

argument_names(Source, Key, Names) :-
    Key = _:_/Arity,
    source_clauses(Source, Key, Clauses),
    findall(Rank-(Position-Name),
            (   limit(20, member(Written, Clauses)),
                suggestion(Written, Rank, Position, Name)
            ),
            Ranked),
    keysort(Ranked, Sorted),
    foldl(adopt, Sorted, [], Adopted),
    positions(Arity, Positions),
    maplist(position_name(Adopted), Positions, Names).

%   Recursive rules name things best and facts worst, and a whole argument better than the tail of
%   a list. The variable inside a base case, as in leaf(Value), says nothing of the whole.

suggestion(written(Term, Bindings, _), rank(Kind, Part), Position, Name) :-
    term_rule(Term, rule(Written, Neck, Block)),
    rule_head(Written, Predicate, Arguments),
    (   block_goal(Block, Goal),
        callable(Goal),
        rule_head(Goal, Predicate, _)
    ->  Kind = 1
    ;   Block = block([_|_], _)
    ->  Kind = 2
    ;   Kind = 3
    ),
    (   nth1(Position, Arguments, Argument),
        naming_variable(Argument, Part, Variable),
        ( Part =:= 3 -> Kind =:= 1 ; true ),
        member(Name=Named, Bindings),
        Named == Variable,
        \+ sub_atom(Name, 0, _, _, '_')
    ;   grammar_neck(Neck),
        length(Arguments, Arity),
        nth1(Offset, ['Input', 'Rest'], Name),
        Position is Arity + Offset,
        Part = 1
    ).

naming_variable(Argument, Part, Variable), var(Argument) =>
    Part = 1,
    Variable = Argument.
naming_variable([_|Tail], Part, Variable) =>
    Part = 2,
    Variable = Tail.
naming_variable(Argument, Part, Variable) =>
    Part = 3,
    term_variables(Argument, [Variable]).

adopt(_-(Position-Name), Adopted0, Adopted) :-
    (   ( memberchk(Position-_, Adopted0) ; memberchk(_-Name, Adopted0) )
    ->  Adopted = Adopted0
    ;   Adopted = [Position-Name|Adopted0]
    ).

position_name(Adopted, Position, Name) :-
    (   memberchk(Position-Own, Adopted)
    ->  atom_string(Own, Name)
    ;   once(( member(Prefix, ['Arg', 'Argument', '_Argument']),
               atom_concat(Prefix, Position, Made),
               \+ memberchk(_-Made, Adopted)
             )),
        atom_string(Made, Name)
    ).
