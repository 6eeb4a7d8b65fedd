:- module(nonterm_outcomes,
          [ certain_outcome/3,          % +Goal, +Level, -Outcome
            possible_outcome/3,         % +Goal, +Level, -Outcome
            type_test/2,                % +Goal, -Argument
            copying/3,                  % +Goal, -Original, -Copy
            opposite_test/2,            % +Goal, -Opposite
            bindable_part/2,            % +Goal, -Part
            binds_nothing/1             % +Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(builtins).
:- use_module(integers).

/** <module> Built-in tests on partly known terms

These say what a built-in does on every instance of a goal. `Level` is what is known of the
argument of a type test where that is a variable: `integer`, `ground`, `rigid` (here, just bound) or
`any`. An outcome is `succeeds`, `fails`, or binds(A, B) for that of `A = B`.
*/

%!  certain_outcome(+Goal:callable, +Level:atom, -Outcome:any) is semidet.
%
%   Fails if the outcome depends on the instance.

certain_outcome(Goal, Level, Outcome), type_test(Goal, Argument) =>
    functor(Goal, Test, 1),
    tested(Test, Argument, Level, Outcome).
certain_outcome(A == B, _, Outcome) =>
    (   A == B
    ->  Outcome = succeeds
    ;   \+ unifiable(A, B, _),
        Outcome = fails
    ).
certain_outcome(Goal, Level, Outcome), opposite_test(Goal, Opposite) =>
    arg(1, Opposite, A),
    arg(2, Opposite, B),
    certain_outcome(A == B, Level, Reverse),
    reversed(Reverse, Outcome).
certain_outcome(Result is Expression, _, Outcome) =>
    small_value(Expression, Value),
    Outcome = binds(Result, Value).
certain_outcome(Goal, _, Outcome), comparison(Goal, _) =>
    Goal =.. [Relation, A, B],
    small_value(A, Left),
    small_value(B, Right),
    outcome_of(call(Relation, Left, Right), Outcome).
certain_outcome(memberchk(X, List), _, Outcome), atomic(X), is_list(List), ground(List) =>
    outcome_of(memberchk(X, List), Outcome).
certain_outcome(Goal, _, Outcome), character_class(Goal) =>
    catch(outcome_of(\+ \+ Goal, Outcome), error(_, _), fail),
    once(( Outcome == fails ; ground(Goal) )).
certain_outcome(_, _, _) =>
    fail.

% Beyond ASCII the classes depend on the locale.
character_class(Goal) :-
    ( Goal = code_type(X, Class) ; Goal = char_type(X, Class) ),
    nonvar(Class),
    term_attvars(Class, []),
    (   integer(X)
    ->  between(-1, 127, X)
    ;   atom(X),
        atom_codes(X, [Code]),
        Code < 128
    ),
    !.

reversed(succeeds, fails).
reversed(fails, succeeds).

:- meta_predicate outcome_of(0, -).

outcome_of(Goal, Outcome) :-
    (   call(Goal)
    ->  Outcome = succeeds
    ;   Outcome = fails
    ).

tested(Test, Argument, integer, Outcome), var(Argument) =>
    outcome_of(call(Test, 0), Outcome).
tested(ground, Argument, Level, Outcome) =>
    once(( ground(Argument) ; Level == ground )),
    Outcome = succeeds.
tested(Test, Argument, Level, Outcome), var(Argument) =>
    Level \== any,
    memberchk(Test, [var, nonvar]),
    outcome_of(call(Test, bound), Outcome).
tested(is_list, Argument, _, Outcome) =>
    '$skip_list'(_, Argument, End),
    nonvar(End),
    outcome_of(End == [], Outcome).
tested(Test, Argument, _, Outcome) =>
    outcome_of(call(Test, Argument), Outcome).

%!  possible_outcome(+Goal:callable, +Level:atom, -Outcome:any) is semidet.
%
%   Goal terminates, and has no answer that Outcome lacks. The outcome may also be reveals(A, B):
%   Goal binds nothing, and succeeds only on instances in which A and B are the same already.

possible_outcome(A == B, _, Outcome) =>
    Outcome = reveals(A, B).
possible_outcome(unify_with_occurs_check(A, B), _, Outcome) =>
    Outcome = binds(A, B).
possible_outcome(subsumes_term(General, Specific), _, Outcome) =>
    copy_term(General, Shape),
    Outcome = reveals(Shape, Specific).
possible_outcome(split_string(Text, Separators, Pad, Parts), _, Outcome),
        maplist(short_text, [Text, Separators, Pad]) =>
    split_string(Text, Separators, Pad, Found),
    Outcome = binds(Parts, Found).
possible_outcome(Goal, _, Outcome), text_search(Goal, Texts, Widest), maplist(short_text, Texts) =>
    \+ Widest,
    Outcome = fails.
possible_outcome(Goal, Level, Outcome) =>
    certain_outcome(Goal, Level, Outcome).

% A loop may rely on finding nothing in `end_of_file`. Goal succeeds only if Widest does.
text_search(sub_atom(Text, _, _, _, Part), [Text, Part], sub_atom(Text, _, _, _, Part)).
text_search(sub_string(Text, _, _, _, Part), [Text, Part], sub_string(Text, _, _, _, Part)).
text_search(Goal, [Text, Part], sub_atom(Text, _, _, _, Part)) :-
    ( Goal = atom_concat(Front, Back, Text) ; Goal = string_concat(Front, Back, Text) ),
    member(Part, [Front, Back]).

short_text(Text) :-
    ( atom(Text) ; string(Text) ),
    atom_length(Text, Length),
    Length =< 100,
    !.

%!  type_test(+Goal:callable, -Argument:any) is semidet.

type_test(Goal, Argument) :-
    stated(Goal, test(_, Argument)).

%!  copying(+Goal:callable, -Original:any, -Copy:any) is semidet.
%
%   Goal unifies Copy with a term that has the structure of Original, and its ground parts.

copying(Goal, Original, Copy) :-
    stated(Goal, copies(Original, Copy)).

%!  opposite_test(+Goal:callable, -Opposite:callable) is semidet.
%
%   Goal succeeds exactly when Opposite would fail.

opposite_test(Goal, Opposite) :-
    stated(Goal, negates(Opposite)).

%!  bindable_part(+Goal:callable, -Part:any) is det.
%
%   Goal binds no variable outside Part.

bindable_part(Goal, Part) :-
    (   binds_nothing(Goal)
    ->  Part = []
    ;   Goal = (Result is _)
    ->  Part = Result
    ;   Part = Goal
    ).

%!  binds_nothing(+Goal:callable) is semidet.

binds_nothing(Goal) :-
    builtin(Goal, Properties),
    memberchk(binds(Terms), Properties),
    Terms == [],
    ( memberchk(exact, Properties) -> true ; memberchk(exact(_), Properties) ).

stated(Goal, Property) :-
    builtin(Goal, Properties),
    memberchk(Property, Properties).
