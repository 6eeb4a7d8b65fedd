:- module(nonterm_levels,
          [ term_levels/4,              % +Facts, +Filter, +Terms, -Levels
            known_integers/3,           % +Facts, +Terms, -Integers
            known_nonvar/2,             % +Facts, @Term
            identical_member/2,         % @Term, +List
            at_least/2,                 % +Level, +Wanted
            level_conditions/6,         % +Levels, +Filter, +Facts, +Own, +Terms, -Conditions
            unfiltered_view/3,          % +Filter, +Term, -View
            set_positions/2,            % +Set, -Positions
            conjoin/3                   % +Condition1, +Condition2, -Condition
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> How instantiated a term is

A term has one of four *levels*, each implying the next: `integer`, `ground`, `rigid` and `any`.
It is rigid if it has variables only under the functor arguments that the *filter* lists, as
`Name/Arity-Position`; a list of known length is rigid under `['[|]'/2-1]`. Instantiation never
lowers a level. A node may also say that one of its variables is `var`: fresh at the call.

The facts of a path include rule(Level, Premises, Conclusions): once all the terms of Premises
have Level, so have those of Conclusions. These are definite groundness dependencies.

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
%   The levels that Facts guarantee. Known variables get bound, one level at a time, so that the
%   system's own tests can do the work; findall/3 undoes it.

term_levels(Facts, Filter, Terms, Levels) :-
    same_length(Terms, Levels),
    findall(Levels, staged_levels(Facts, Filter, Terms, Levels), [Levels]).

%!  known_integers(+Facts:list, +Terms:list, -Integers:list) is det.
%
%   The distinct variables among Terms that stand for integers.

known_integers(Facts, Terms, Integers) :-
    same_length(Terms, Levels),
    findall(Levels, stage(integer, Facts, [], Terms, Levels), [Levels]),
    foldl(known_integer, Terms, Levels, Found, []),
    term_variables(Found, Integers).

known_integer(Term, Level) -->
    (   { Level == integer }
    ->  [Term]
    ;   []
    ).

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

staged_levels(Facts, Filter, Terms, Levels) :-
    stage(integer, Facts, Filter, Terms, Levels),
    stage(ground, Facts, Filter, Terms, Levels),
    (   Filter == []
    ->  true
    ;   stage(rigid, Facts, Filter, Terms, Levels)
    ),
    maplist(default(any), Levels).

stage(Level, Facts, Filter, Terms, Levels) :-
    saturate(Level, Filter, Facts, _),
    maplist(note_level(Level, Filter), Terms, Levels).

note_level(Level, Filter, Term, Found) :-
    (   var(Found),
        reached(Level, Filter, [Term])
    ->  Found = Level
    ;   true
    ).

default(Value, Slot) :-
    ignore(Slot = Value).

saturate(Level, Filter, Facts, Waiting) :-
    fire(Facts, Level, Filter, [], Pending, Fired),
    (   Fired == true,
        Pending \== []
    ->  saturate(Level, Filter, Pending, Waiting)
    ;   Waiting = Pending
    ).

fire([], _, _, Pending, Pending, _).
fire([Fact|Facts], Level, Filter, Pending0, Pending, Fired) :-
    (   Fact = rule(Level, Premises, Conclusions)
    ->  (   reached(Level, Filter, Premises)
        ->  raise(Level, Filter, Conclusions),
            Fired = true,
            Pending1 = Pending0
        ;   Pending1 = [Fact|Pending0]
        )
    ;   Pending1 = Pending0
    ),
    fire(Facts, Level, Filter, Pending1, Pending, Fired).

reached(integer, _, Terms) :-
    maplist(integer, Terms).
reached(ground, _, Terms) :-
    ground(Terms).
reached(rigid, Filter, Terms) :-
    open_variables(rigid, Filter, Terms, []).

raise(integer, _, Terms) :-
    !,
    maplist(raise_to_integer, Terms).
raise(Level, Filter, Terms) :-
    open_variables(Level, Filter, Terms, Variables),
    maplist(=(known), Variables).

raise_to_integer(Term) :-
    (   var(Term)
    ->  Term = 0
    ;   raise(ground, [], [Term])
    ).

%   The variables that keep Terms from Level. A term that is no integer never becomes one, which
%   a variable of its own expresses.

open_variables(integer, _, Terms, Variables) :-
    maplist(integer_slot, Terms, Slots),
    term_variables(Slots, Variables).
open_variables(ground, _, Terms, Variables) :-
    term_variables(Terms, Variables).
open_variables(rigid, Filter, Terms, Variables) :-
    maplist(unfiltered(Filter, =(hidden), =), Terms, Shown),
    term_variables(Shown, Variables).

integer_slot(Term, Slot) :-
    (   ( var(Term) ; integer(Term) )
    ->  Slot = Term
    ;   true
    ).

%!  unfiltered_view(+Filter:list, +Term:any, -View:any) is det.
%
%   View is the structure of Term outside the filter, with a new variable everywhere else.

unfiltered_view(Filter, Term, View) :-
    unfiltered(Filter, var, unrelated, Term, View).

unrelated(_, _).

:- meta_predicate unfiltered(+, 1, 2, ?, -).

unfiltered(_, _, OnVariable, Term, Shown), var(Term) =>
    call(OnVariable, Term, Shown).
unfiltered(Filter, OnHidden, OnVariable, Term, Shown), compound(Term) =>
    compound_name_arguments(Term, Name, Arguments),
    length(Arguments, Arity),
    foldl(unfiltered_argument(Filter, OnHidden, OnVariable, Name/Arity), Arguments, Kept, 1, _),
    compound_name_arguments(Shown, Name, Kept).
unfiltered(_, _, _, Term, Shown) =>
    Shown = Term.

unfiltered_argument(Filter, OnHidden, OnVariable, Functor, Argument, Shown, Position, Next) :-
    Next is Position + 1,
    (   memberchk(Functor-Position, Filter)
    ->  call(OnHidden, Shown)
    ;   unfiltered(Filter, OnHidden, OnVariable, Argument, Shown)
    ).

%!  level_conditions(+Levels:list(atom), +Filter:list, +Facts:list, +Own:list, +Terms:list,
%!                   -Conditions:list(list)) is det.
%
%   For each of Levels, highest first, and each of Terms: the condition on which of the terms Own
%   have that level, under which Facts give it to the term.

level_conditions(Levels, Filter, Facts, Own, Terms, Conditions) :-
    findall(All, maplist(conditions_at(Filter, Facts, Own, Terms), Levels, All), [Conditions]).

conditions_at(Filter, Facts, Own, Terms, Level, Conditions) :-
    saturate(Level, Filter, Facts, Waiting),
    findall(Found, propagated(Level, Filter, Waiting, Own, Terms, Found), [Conditions]).

propagated(Level, Filter, Waiting, Own, Terms, Conditions) :-
    maplist(term_cells(Level, Filter), Own, Seeds),
    maplist(term_cells(Level, Filter), Terms, Asked),
    maplist(rule_cells(Filter), Waiting, Rules),
    term_variables(Seeds-Asked-Rules, Cells),
    maplist(empty_cell, Cells),
    foldl(seed, Seeds, 1, _),
    length(Cells, Passes),
    propagate(Passes, Rules),
    maplist(all_cells, Asked, Conditions).

term_cells(Level, Filter, Term, Cells) :-
    open_variables(Level, Filter, [Term], Cells).

rule_cells(Filter, rule(Level, Premises, Conclusions), From-To) :-
    open_variables(Level, Filter, Premises, From),
    open_variables(Level, Filter, Conclusions, To).

empty_cell(Cell) :-
    functor(Cell, cell, 1),
    setarg(1, Cell, []).

seed(Cells, Bit, Next) :-
    Next is Bit << 1,
    maplist(weaken([Bit], _), Cells).

propagate(Passes, Rules) :-
    maplist(apply_rule(Changed), Rules),
    (   Changed == true,
        Passes > 0
    ->  Left is Passes - 1,
        propagate(Left, Rules)
    ;   true
    ).

apply_rule(Changed, From-To) :-
    all_cells(From, Condition),
    maplist(weaken(Condition, Changed), To).

weaken(Condition, Changed, Cell) :-
    arg(1, Cell, Old),
    disjoin(Old, Condition, New),
    (   New == Old
    ->  true
    ;   setarg(1, Cell, New),
        Changed = true
    ).

all_cells(Cells, Condition) :-
    foldl(conjoin_cell, Cells, [0], Condition).

conjoin_cell(cell(Condition), Others, Both) :-
    conjoin(Condition, Others, Both).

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

disjoin([], Other, Either) => Either = Other.
disjoin(Other, [], Either) => Either = Other.
disjoin(Same, Same, Either) => Either = Same.
disjoin(Left, Right, Either) =>
    append(Left, Right, Sets),
    minimal_sets(Sets, Either).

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
