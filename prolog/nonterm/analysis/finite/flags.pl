:- module(nonterm_finite_flags,
          [ entails/2,                  % +Flag, +Weaker
            weaker_flag/2,              % +Flag, -Weaker
            strongest_flags/2,          % +Flags, -Strongest
            common_flags/3,             % +Flags1, +Flags2, -Flags
            leveled/3,                  % ?Flag, ?Name, ?Level
            highest_level/1             % -Level
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> The order on flags

A flag is a property of a term; docs/finite.md says what each means.
*/

%!  highest_level(-Level:nonneg) is det.
%
%   A pattern forgets a higher level, so that there are finitely many patterns.

highest_level(3).

%!  leveled(?Flag:compound, ?Name:atom, ?Level:nonneg) is nondet.

leveled(bounded(Level), bounded, Level).
leveled(low(Level), low, Level).
leveled(high(Level), high, Level).

%!  entails(+Flag:any, +Weaker:any) is semidet.

entails(Flag, Flag) => true.
entails(_, any) => true.
entails(each(Flag), each(Weaker)) => entails(Flag, Weaker).
entails(each(Flag), ground) => entails(Flag, ground).
entails(Flag, each(ground)) => entails(Flag, ground).
entails(bounded(Level), each(bounded(Higher))) => Level =< Higher.
entails(arg(Functor, Position, Flag), arg(Functor, Position, Weaker)) => entails(Flag, Weaker).
entails(Flag, ground) =>
    memberchk(Flag, [bounded(_), number, integer, natural, low(_), high(_)]).
entails(natural, Weaker) => memberchk(Weaker, [integer, number, low(_)]).
entails(integer, number) => true.
entails(new, recent) => true.
entails(grown, covers) => true.
entails(Flag, Weaker), leveled(Flag, Name, Level), leveled(Weaker, Other, Higher) =>
    Level =< Higher,
    memberchk(Name, [bounded, Other]).
entails(_, _) => fail.

%!  weaker_flag(+Flag:any, -Weaker:any) is multi.

weaker_flag(Flag, Weaker) :-
    (   weaker_value_flag(Flag, Weaker)
    ;   Flag = bounded(_),
        weaker_value_flag(Flag, bounded(Level)),
        Weaker = each(bounded(Level))
    ;   Flag = each(Inner),
        weaker_value_flag(Inner, Each),
        ( Each == ground -> Weaker = ground ; Weaker = each(Each) )
    ).

weaker_value_flag(Flag, Flag).
weaker_value_flag(arg(Functor, Position, Flag), arg(Functor, Position, Weaker)) :-
    weaker_value_flag(Flag, Weaker).
weaker_value_flag(Flag, Weaker) :-
    (   member(Weaker, [ground, number, integer, recent, covers])
    ;   memberchk(Flag, [bounded(_), low(_), high(_), natural]),
        highest_level(Highest),
        between(0, Highest, Level),
        leveled(Weaker, _, Level)
    ),
    Weaker \== Flag,
    entails(Flag, Weaker).

%!  strongest_flags(+Flags:list, -Strongest:list) is det.
%
%   Strongest is the ordered set of the Flags that no other entails.

strongest_flags(Flags, Strongest) :-
    maplist(plain_flag, Flags, Plain),
    sort(Plain, Set),
    exclude(outdone(Set), Set, Strongest).

plain_flag(Flag, Plain) :-
    ( Flag == each(ground) -> Plain = ground ; Plain = Flag ).

outdone(Flags, Flag) :-
    member(Other, Flags),
    Other \== Flag,
    entails(Other, Flag),
    !.

%!  common_flags(+Flags1:any, +Flags2:any, -Flags:any) is det.
%
%   Flags hold of an element that has Flags1 or has Flags2. Each is a list, or `all`.

common_flags(all, Flags2, Flags) =>
    Flags = Flags2.
common_flags(Flags1, all, Flags) =>
    Flags = Flags1.
common_flags(Flags1, Flags2, Flags) =>
    findall(Weaker,
            (   member(Flag, Flags1),
                ( entailed(Flags2, Flag) -> Weaker = Flag ; shared_flag(Flag, Flags2, Weaker) )
            ),
            All),
    strongest_flags(All, Flags).

shared_flag(Flag, Flags, Weaker) :-
    weaker_value_flag(Flag, Weaker),
    entailed(Flags, Weaker).

entailed(Flags, Weaker) :-
    member(Flag, Flags),
    entails(Flag, Weaker),
    !.
