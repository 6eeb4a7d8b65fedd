:- module(nonterm_unfolding_membership,
          [ in_loop_class/2,            % +Query, +Condition
            class_patterns/2,           % +Condition, -Patterns
            class_inside/2,             % +Condition, +Wider
            class_mode/2                % +Condition, -Mode
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../filters', [delta_more_general/3]).
:- use_module('../modes').

/** <module> The queries in a class `loop(Atom, Neutral)`
*/

%!  in_loop_class(+Query:callable, +Condition:compound) is semidet.
%
%   Query lies in the class of `loop(Atom, Neutral)`: it is Atom, or more general than Atom but for
%   the neutral positions, where it has instances of their terms (Definition 4.6). Binds nothing.

in_loop_class(Qualified, Condition) :-
    must_be(acyclic, Qualified-Condition),
    strip_module(Qualified, _, Query),
    must_be(nonvar, Condition),
    (   Condition = loop(Atom, Neutral)
    ->  must_be(callable, Atom)
    ;   type_error(loop_condition, Condition)
    ),
    functor(Atom, Name, Arity, _),
    (   delta_more_general(Query, Atom, [Name/Arity-Neutral])
    ->  true
    ;   Query =@= Atom
    ).

%!  class_patterns(+Condition:compound, -Patterns:list(pair)) is semidet.
%
%   Each query of the class is a `Goal-Unknowns` of Patterns, with any terms for the Unknowns. Fails
%   if the arguments that are not neutral have too many generalisations to go through.

class_patterns(loop(Atom, Neutral), Patterns) :-
    Atom =.. [Name|Arguments],
    findall(Argument, ( nth1(At, Arguments, Argument), \+ memberchk(At-_, Neutral) ), Fixed),
    foldl(add_nodes, Fixed, 0, Nodes),
    length(Fixed, Count),
    Nodes - Count =< 4,
    Most = 24,
    once(findnsols(Most, Goal-Unknowns,
                   (   foldl(pattern_argument(Neutral), Arguments, General, 1-[], _),
                       Goal =.. [Name|General],
                       neutral_variables(Neutral, Goal, Unknowns)
                   ),
                   Found)),
    \+ length(Found, Most),
    length(Arguments, Arity),
    (   delta_more_general(Atom, Atom, [Name/Arity-Neutral])
    ->  Patterns = Found
    ;   Patterns = [Atom-[]|Found]
    ).

add_nodes(Term, Count0, Count) :-
    Count1 is Count0 + 1,
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(add_nodes, Arguments, Count1, Count)
    ;   Count = Count1
    ).

pattern_argument(Neutral, Argument, General, Position-Named0, Next-Named) :-
    Next is Position + 1,
    (   memberchk(Position-Term, Neutral)
    ->  copy_term(Term, General),
        Named = Named0
    ;   generalisation(Argument, General, Named0, Named)
    ).

%   A subterm stays, or becomes a variable: a new one, or one that stands for an equal subterm.

generalisation(Term, Variable, Named, [Term-Variable|Named]).
generalisation(Term, Variable, Named, Named) :-
    member(Equal-Variable, Named),
    Equal == Term.
generalisation(Term, Term, Named, Named) :-
    atomic(Term).
generalisation(Term, General, Named0, Named) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    foldl(generalisation, Arguments, Generals, Named0, Named),
    compound_name_arguments(General, Name, Generals).

neutral_variables(Neutral, Goal, Variables) :-
    pairs_keys(Neutral, Positions),
    maplist(argument(Goal), Positions, Arguments),
    term_variables(Arguments, Variables).

argument(Goal, Position, Argument) :-
    arg(Position, Goal, Argument).

%!  class_inside(+Condition:compound, +Wider:compound) is semidet.
%
%   Every query of Condition is one of Wider. May fail to see that for a large atom.

class_inside(Condition, Wider) :-
    Condition =@= Wider,
    !.
class_inside(loop(Atom, Neutral), Wider) :-
    Wider = loop(_, WiderNeutral),
    forall(( member(Position-Term, Neutral), \+ ground(Term) ),
           (   memberchk(Position-WiderTerm, WiderNeutral),
               subsumes_term(WiderTerm, Term)
           )),
    in_loop_class(Atom, Wider),
    (   forall(member(Position-WiderTerm, WiderNeutral),
               ( var(WiderTerm) ; memberchk(Position-Term, Neutral), Term =@= WiderTerm )),
        forall(member(Position-_, Neutral), memberchk(Position-_, WiderNeutral))
    ->  true
    ;   class_patterns(loop(Atom, Neutral), Patterns),
        forall(member(Goal-_, Patterns), in_loop_class(Goal, Wider))
    ).

%!  class_mode(+Condition:compound, -Mode:list(positive_integer)) is det.
%
%   The class has a query with these arguments ground (Figure 1).

class_mode(loop(Atom, Neutral), Mode) :-
    goal_mode(Atom, Ground),
    pairs_keys(Neutral, Positions),
    ord_union(Ground, Positions, Mode).
