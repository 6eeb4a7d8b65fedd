:- module(nonterm_reach,
          [ subject_program/4,          % +Source, +Subject, -Program, -Key
            pattern_key/3,              % +Source, +Pattern, -Key
            reached_key/3,              % +Program, +Root, -Key
            reached_body/3,             % +Program, +Root, -Body
            reached_goal/3,             % +Program, +Root, -Leaf
            editable_keys/4,            % +Source, +Program, +Root, -Keys
            pure_goal/3                 % +Source, +Module, +Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module('../source').
:- use_module('../verdict').

/** <module> What a question reaches in the program
*/

%!  subject_program(+Source, +Subject:compound, -Program, -Key:compound) is det.
%
%   Subject, mode(Pattern) or query(Goal), is a call of Key in Program.

subject_program(Source, Subject, Program, Key) :-
    subject_target(Source, Subject, Program, Target),
    arg(1, Target, Key).

%!  pattern_key(+Source, +Pattern:callable, -Key:compound) is det.

pattern_key(Source, Pattern, Key) :-
    pattern_reading(Source, Pattern, Key, _).

%!  reached_key(+Program, +Root:compound, -Key:compound) is nondet.
%
%   Root reaches Key. Callers come before what they call.

reached_key(Program, Root, Key) :-
    program_components(Program, [Root], Components),
    reverse(Components, Downwards),
    member(Component, Downwards),
    member(Key, Component).

%!  reached_body(+Program, +Root:compound, -Body:compound) is nondet.
%!  reached_goal(+Program, +Root:compound, -Leaf:compound) is nondet.

reached_goal(Program, Root, Leaf) :-
    reached_body(Program, Root, Body),
    body_goal(Body, Leaf).

reached_body(Program, Root, Body) :-
    reached_key(Program, Root, Key),
    program_clauses(Program, Key, Clauses),
    member(clause(_, Body, _), Clauses).

%!  editable_keys(+Source, +Program, +Root:compound, -Keys:list) is det.
%
%   The predicates that Root reaches and a slice or repair may change: all but those of
%   SWI-Prolog's library, unless the question is about that library's module.

editable_keys(Source, Program, Root, Keys) :-
    key_indicator(Root, Home:_),
    findall(Key,
            (   reached_key(Program, Root, Reached),
                key_indicator(Reached, Key),
                ( Key = Home:_ -> true ; \+ source_library_key(Source, Key) )
            ),
            Found),
    list_to_set(Found, Distinct),
    include(has_clauses(Source), Distinct, Keys).

has_clauses(Source, Key) :-
    source_clauses(Source, Key, [_|_]).

%!  pure_goal(+Source, +Module:atom, +Goal:any) is semidet.
%
%   Goal, called in Module, has the same answers wherever it stands among other such goals.

pure_goal(Source, Module, Goal) :-
    callable(Goal),
    Goal \== !,
    subject_program(Source, query(Module:Goal), Program, Root),
    forall(reached_body(Program, Root, Body), pure_body(Body)).

pure_body(true).
pure_body(fail).
pure_body(and(Left, Right)) :-
    pure_body(Left),
    pure_body(Right).
pure_body(or(Left, Right)) :-
    pure_body(Left),
    pure_body(Right).
pure_body(scope(Body)) :-
    pure_body(Body).
pure_body(call(_, _, _)).
pure_body(opaque(constraint, _, _)).
pure_body(builtin(Goal, _)) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    (   leaf_properties(builtin(Head, none), Properties),
        ( memberchk(logical, Properties) ; memberchk(constraint(fd, _), Properties) )
    ->  true
    ;   relation_of_its_types(Name/Arity)
    ).

%   These raise on an argument of the wrong type, and are relations otherwise.

relation_of_its_types(length/2).
relation_of_its_types(dif/2).
relation_of_its_types((in)/2).
relation_of_its_types((ins)/2).
