:- module(nonterm_modes,
          [ pattern_mode/3,             % +Pattern, -PI, -Mode
            mode_pattern/3,             % +Name/Arity, +Mode, -Pattern
            goal_mode/2,                % +Goal, -Mode
            positions/2,                % +Arity, -Mode
            minimal_modes/2,            % +Modes, -Minimal
            maximal_modes/2,            % +Modes, -Maximal
            includes_one/2,             % +Mode, +Modes
            inside_one/2,               % +Mode, +Modes
            maximal_undecided/4,        % +Arity, +Terminating, +Looping, -Modes
            undecided_mode/4            % +Arity, +Terminating, +Looping, -Mode
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).

/** <module> Modes and sets of modes

A mode is the ordered list of the ground argument positions. Termination carries over to a mode's
supersets and looping to its subsets, so a set of modes is kept as its minimal or maximal members.
*/

%!  pattern_mode(+Pattern:callable, -PI:compound, -Mode:list(positive_integer)) is det.
%
%   Read a pattern such as `append(+,-,-)`.

pattern_mode(Pattern, Name/Arity, Mode) :-
    must_be(acyclic, Pattern),
    must_be(callable, Pattern),
    goal_parts(Pattern, Name, Symbols),
    length(Symbols, Arity),
    maplist(symbol_meaning, Symbols, Meanings),
    findall(Position, nth1(Position, Meanings, ground), Mode).

goal_parts(Goal, Name, Arguments) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, Name, Arguments)
    ;   Name = Goal,
        Arguments = []
    ).

symbol_meaning(Symbol, Meaning) :-
    (   var(Symbol)
    ->  instantiation_error(Symbol)
    ;   memberchk(Symbol, [+, ++, i, b, g])
    ->  Meaning = ground
    ;   memberchk(Symbol, [-, --, ?, o, f, a])
    ->  Meaning = any
    ;   domain_error(mode_symbol, Symbol)
    ).

%!  mode_pattern(+PI:compound, +Mode:list(positive_integer), -Pattern:callable) is det.
%
%   Write Mode of Name/Arity with `+` and `-`.

mode_pattern(Name/Arity, Mode, Pattern) :-
    positions(Arity, Positions),
    maplist(position_symbol(Mode), Positions, Symbols),
    Pattern =.. [Name|Symbols].

position_symbol(Mode, Position, Symbol) :-
    (   memberchk(Position, Mode)
    ->  Symbol = (+)
    ;   Symbol = (-)
    ).

%!  goal_mode(+Goal:callable, -Mode:list(positive_integer)) is det.
%
%   Mode holds the positions of Goal's ground arguments.

goal_mode(Goal, Mode) :-
    goal_parts(Goal, _, Arguments),
    findall(Position, (nth1(Position, Arguments, Argument), ground(Argument)), Mode).

%!  positions(+Arity:nonneg, -Mode:list(positive_integer)) is det.
%
%   Mode has every position ground.

positions(Arity, Mode) :-
    findall(Position, between(1, Arity, Position), Mode).

%!  minimal_modes(+Modes:list, -Minimal:list) is det.
%!  maximal_modes(+Modes:list, -Maximal:list) is det.
%
%   The ordered set of the Modes that include, or lie inside, no other.

minimal_modes(Modes, Minimal) :-
    sort(Modes, Set),
    exclude(beaten(includes_one, Set), Set, Minimal).

maximal_modes(Modes, Maximal) :-
    sort(Modes, Set),
    exclude(beaten(inside_one, Set), Set, Maximal).

beaten(Relation, Set, Mode) :-
    ord_del_element(Set, Mode, Others),
    call(Relation, Mode, Others).

%!  includes_one(+Mode:list, +Modes:list) is semidet.
%!  inside_one(+Mode:list, +Modes:list) is semidet.
%
%   Mode is a superset, or a subset, of one of Modes.

includes_one(Mode, Modes) :-
    member(Other, Modes),
    ord_subset(Other, Mode),
    !.

inside_one(Mode, Modes) :-
    member(Other, Modes),
    ord_subset(Mode, Other),
    !.

%!  maximal_undecided(+Arity:nonneg, +Terminating:list, +Looping:list, -Modes:list) is det.
%
%   The maximal modes that include no Terminating one and lie inside no Looping one.

maximal_undecided(Arity, Terminating, Looping, Modes) :-
    positions(Arity, All),
    foldl(avoid(Looping), Terminating, [All], Avoiding),
    exclude(covered(Looping), Avoiding, Modes).

avoid(Looping, Terminating, Modes0, Modes) :-
    findall(Mode,
            (   member(Mode0, Modes0),
                without_one(Terminating, Mode0, Mode),
                \+ inside_one(Mode, Looping)
            ),
            Modes1),
    maximal_modes(Modes1, Modes).

without_one(Terminating, Mode0, Mode) :-
    (   ord_subset(Terminating, Mode0)
    ->  member(Position, Terminating),
        ord_del_element(Mode0, Position, Mode)
    ;   Mode = Mode0
    ).

covered(Looping, Mode) :-
    inside_one(Mode, Looping).

%!  undecided_mode(+Arity:nonneg, +Terminating:list, +Looping:list, -Mode:list) is nondet.
%
%   Enumerates the set of Figure 2, possibly with repeats. It descends from the maximal members,
%   so the work follows the size of the answer and not 2^Arity.

undecided_mode(Arity, Terminating, Looping, Mode) :-
    maximal_undecided(Arity, Terminating, Looping, Maximal),
    member(Top, Maximal),
    undecided_below(Top, [], Looping, Mode).

undecided_below([], Reversed, _, Mode) :-
    reverse(Reversed, Mode).
undecided_below([Position|Open], Reversed, Looping, Mode) :-
    (   undecided_below(Open, [Position|Reversed], Looping, Mode)
    ;   reverse(Reversed, Kept),
        append(Kept, Open, Largest),
        \+ inside_one(Largest, Looping),
        undecided_below(Open, Reversed, Looping, Mode)
    ).
