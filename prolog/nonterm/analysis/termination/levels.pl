:- module(nonterm_levels,
          [ term_levels/4,              % +Facts, +Filter, +Terms, -Levels
            known_integers/3,           % +Facts, +Terms, -Integers
            known_nonvar/2,             % +Facts, @Term
            identical_member/2,         % @Term, +List
            at_least/2,                 % +Level, +Wanted
            level_conditions/5,         % +Levels, +Filter, +Facts, +Terms, -Conditions
            unfiltered_view/3,          % +Filter, +Term, -View
            set_positions/2,            % +Set, -Positions
            conjoin/3                   % +Condition1, +Condition2, -Condition
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../budget').
:- use_module('../core', []).

/** <module> How instantiated a term is

Types (typing.pl) say what a term is like. Levels are the three properties for which a path also
knows how they *depend* on each other, so that they can pass to a term that is bound later. A term
is `integer`, `ground`, `rigid` or `any`, each implying the next. It is rigid if it has variables
only under the functor arguments that the *filter* lists, as `Name/Arity-Position`; a list of known
length is rigid under `['[|]'/2-1]`. Instantiation never lowers a level. A node may also say that
one of its variables is `var`: fresh at the call.

The facts of a path include rule(Level, Premises, Conclusions): once all the terms of Premises
have Level, so have those of Conclusions. These are definite dependencies, which c/levels follows.

A *condition* is a monotone Boolean function of argument positions, as the ordered list of its
minimal bit sets: `[]` is false and `[0]` is true. It may be stronger than the exact one, since it
keeps only so many sets.
*/

widest_condition(32).

%!  at_least(+Level:atom, +Wanted:atom) is semidet.

at_least(Level, Wanted) :-
    height(Level, Has),
    height(Wanted, Needs),
    Has >= Needs.

height(var, 0).
height(any, 0).
height(rigid, 1).
height(ground, 2).
height(integer, 3).

%!  term_levels(+Facts:list, +Filter:list, +Terms:list, -Levels:list(atom)) is det.
%
%   The levels that Facts guarantee.

term_levels(_, _, [], Levels) :-
    !,
    Levels = [].
term_levels(Facts, Filter, Terms, Levels) :-
    levels_of(Facts, Filter, Terms, Levels, Work),
    charge(Work).

%   Most questions take less time than charging for them would.

charge(Work) :-
    (   Work < 200
    ->  true
    ;   spend(Work)
    ).

%!  known_integers(+Facts:list, +Terms:list, -Integers:list) is det.
%
%   The distinct variables among Terms that stand for integers.

known_integers(Facts, Terms, Integers) :-
    (   memberchk(rule(integer, _, _), Facts)
    ->  term_levels(Facts, [], Terms, Levels),
        integer_terms(Levels, Terms, Found),
        term_variables(Found, Integers)
    ;   Integers = []
    ).

integer_terms([], [], []).
integer_terms([Level|Levels], [Term|Terms], Found) :-
    (   Level == integer
    ->  Found = [Term|More]
    ;   Found = More
    ),
    integer_terms(Levels, Terms, More).

%!  known_nonvar(+Facts:list, @Term:any) is semidet.
%
%   Term is bound, for another reason than its level.

known_nonvar(Facts, Term) :-
    (   nonvar(Term)
    ->  true
    ;   identical_member(nonvar(Term), Facts)
    ).

%!  identical_member(@Term:any, +List:list) is semidet.

identical_member(Term, [Other|Others]) :-
    (   Other == Term
    ->  true
    ;   identical_member(Term, Others)
    ).

%!  unfiltered_view(+Filter:list, +Term:any, -View:any) is det.
%
%   View is the structure of Term outside the filter, with a new variable everywhere else.

unfiltered_view(_, Term, _), var(Term) =>
    true.
unfiltered_view(Filter, Term, View), compound(Term) =>
    compound_name_arguments(Term, Name, Arguments),
    length(Arguments, Arity),
    foldl(unfiltered_argument(Filter, Name/Arity), Arguments, Kept, 1, _),
    compound_name_arguments(View, Name, Kept).
unfiltered_view(_, Constant, View) =>
    View = Constant.

unfiltered_argument(Filter, Functor, Argument, View, Position, Next) :-
    Next is Position + 1,
    (   memberchk(Functor-Position, Filter)
    ->  true
    ;   unfiltered_view(Filter, Argument, View)
    ).

%!  level_conditions(+Levels:list(atom), +Filter:list, +Facts:list, +Terms:list,
%!                   -Conditions:list(list)) is det.
%
%   For each of Levels and each of Terms: the condition on which of Terms have that level, under
%   which Facts give it to the term.

level_conditions(Levels, Filter, Facts, Terms, Conditions) :-
    conditions_of(Facts, Filter, Terms, Levels, Unordered, Work),
    charge(Work),
    maplist(maplist(sort), Unordered, Conditions).

%!  set_positions(+Set:nonneg, -Positions:list(positive_integer)) is det.

set_positions(0, Positions) =>
    Positions = [].
set_positions(Set, Positions) =>
    Position is lsb(Set) + 1,
    Rest is Set /\ (Set - 1),
    Positions = [Position|Others],
    set_positions(Rest, Others).

%!  conjoin(+Condition1:list(nonneg), +Condition2:list(nonneg), -Condition:list(nonneg)) is det.

conjoin([0], Other, Both) => Both = Other.
conjoin(Other, [0], Both) => Both = Other.
conjoin(Same, Same, Both) => Both = Same.
conjoin(Left, Right, Both) =>
    findall(Set, (member(A, Left), member(B, Right), Set is A \/ B), Sets),
    minimal_sets(Sets, Both).

%   A subset is the smaller number, so one pass in order finds the minimal sets.

minimal_sets(Sets, Minimal) :-
    sort(Sets, Ordered),
    widest_condition(Room),
    keep_minimal(Ordered, Room, [], Reversed),
    reverse(Reversed, Minimal).

keep_minimal([], _, Kept, Kept).
keep_minimal([Set|Sets], Room, Kept0, Kept) :-
    (   Room =:= 0
    ->  Kept = Kept0
    ;   member(Smaller, Kept0),
        Smaller /\ Set =:= Smaller
    ->  keep_minimal(Sets, Room, Kept0, Kept)
    ;   Left is Room - 1,
        keep_minimal(Sets, Left, [Set|Kept0], Kept)
    ).
