:- module(nonterm_types_cases,
          [ type_cases/2,               % +Type, -Cases
            type_empty/1,               % +Type
            type_height/2,              % +Type, -Height
            type_part/2,                % +Type, -Part
            constant_type/2,            % +Constant, -Type
            case_label/2,               % +Case, -Label
            case_subset/2,              % +Case, +Wider
            merged_cases/2,             % +Cases, -Merged
            interval_meet/3,            % +Interval1, +Interval2, -Meet
            interval_hull/3,            % +Interval1, +Interval2, -Hull
            low_at_most/2,              % +Low1, +Low2
            high_at_most/2              % +High1, +High2
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> The top level of a type

A _case_ is a type that is neither a union nor recursive at its top. A _scalar_ case is one without
arguments, that is any other than compound/2.
*/

%!  type_cases(+Type:ground, -Cases:list) is det.
%
%   Unfold Type once. None of Cases is empty.

type_cases(Type, Cases) :-
    cases(Type, [], Cases, []).

cases(union(Types), Open, Cases, Tail) =>
    foldl(union_cases(Open), Types, Cases, Tail).
cases(mu(Id, Body), Open, Cases, Tail) =>
    (   memberchk(mu(Id, Body), Open)           % recursion under no functor adds nothing
    ->  Cases = Tail
    ;   substituted(Id, mu(Id, Body), Body, Unfolded),
        cases(Unfolded, [mu(Id, Body)|Open], Cases, Tail)
    ).
cases(Case, _, Cases, Tail) =>
    ( type_empty(Case) -> Cases = Tail ; Cases = [Case|Tail] ).

union_cases(Open, Type, Cases, Tail) :-
    cases(Type, Open, Cases, Tail).

substituted(Id, Whole, rec(Id), Type) =>
    Type = Whole.
substituted(Id, Whole, compound(Name, Open), Type) =>
    maplist(substituted(Id, Whole), Open, Types),
    Type = compound(Name, Types).
substituted(Id, Whole, union(Open), Type) =>
    maplist(substituted(Id, Whole), Open, Types),
    Type = union(Types).
substituted(Id, Whole, mu(Other, Open), Type), Other \== Id =>
    substituted(Id, Whole, Open, Body),
    Type = mu(Other, Body).
substituted(_, _, Closed, Type) =>
    Type = Closed.

%!  type_empty(+Type:ground) is semidet.

type_empty(Type) :-
    \+ inhabited(Type).

%   A smallest member never passes through rec/1: the subterm there would be a smaller one.

inhabited(none) =>
    fail.
inhabited(rec(_)) =>
    fail.
inhabited(mu(_, Body)) =>
    inhabited(Body).
inhabited(union(Types)) =>
    member(Type, Types),
    inhabited(Type),
    !.
inhabited(compound(_, Types)) =>
    maplist(inhabited, Types).
inhabited(integer(Low, High)), integer(Low), integer(High) =>
    Low =< High.
inhabited(_) =>
    true.

%!  type_height(+Type:ground, -Height:nonneg) is semidet.
%
%   The least depth of a member. Fails for an empty type.

type_height(mu(_, Body), Height) =>
    type_height(Body, Height).
type_height(union(Types), Height) =>
    convlist(type_height, Types, Heights),
    min_list(Heights, Height).
type_height(compound(_, Types), Height) =>
    maplist(type_height, Types, Heights),
    max_list([0|Heights], Below),
    Height is Below + 1.
type_height(Scalar, Height) =>
    inhabited(Scalar),
    Height = 0.

%!  type_part(+Type:ground, -Part:ground) is multi.
%
%   Part is Type or is written in it, and may have a free rec/1.

type_part(Type, Type).
type_part(Type, Part) :-
    (   Type = mu(_, Inner)
    ->  true
    ;   ( Type = union(Types) -> true ; Type = compound(_, Types) ),
        member(Inner, Types)
    ),
    type_part(Inner, Part).

%!  constant_type(+Constant:atomic, -Type:ground) is det.

constant_type(Constant, Type) :-
    ( integer(Constant) -> Type = integer(Constant, Constant) ; Type = const(Constant) ).

%!  case_label(+Case:ground, -Label:ground) is det.
%
%   Name/Arity for a compound case, `integer` for an interval, and otherwise the case itself.

case_label(compound(Name, Arguments), Label) =>
    length(Arguments, Arity),
    Label = Name/Arity.
case_label(integer(_, _), Label) =>
    Label = integer.
case_label(Case, Label) =>
    Label = Case.

%!  case_subset(+Case:ground, +Wider:ground) is semidet.
%
%   The scalar Case lies inside the case Wider.

case_subset(Case, Case) =>
    true.
case_subset(_, any) =>
    true.
case_subset(named(_), _) =>
    fail.
case_subset(Case, ground) =>
    \+ memberchk(Case, [any, var]).
case_subset(Case, atomic) =>
    \+ memberchk(Case, [any, var, ground]).
case_subset(const(Constant), atom) =>
    atom(Constant).
case_subset(const(Constant), string) =>
    string(Constant).
case_subset(const(Constant), number) =>
    number(Constant).
case_subset(integer(_, _), number) =>
    true.
case_subset(integer(Low, High), integer(Floor, Ceiling)) =>
    low_at_most(Floor, Low),
    high_at_most(High, Ceiling).
case_subset(_, _) =>
    fail.

%!  merged_cases(+Cases:list, -Merged:list) is det.
%
%   The same terms as an ordered set, in which intervals do not touch and no scalar case lies inside
%   another. The arguments of compound cases are not looked at.

merged_cases(Cases, Merged) :-
    (   Cases = [_]
    ->  Merged = Cases
    ;   memberchk(any, Cases)
    ->  Merged = [any]
    ;   sort(Cases, Distinct),
        partition(is_interval, Distinct, Intervals, Others),
        partition(is_open_below, Intervals, Open, Bounded),
        append(Open, Bounded, Ascending),
        coalesced(Ascending, Apart),
        append(Others, Apart, All),
        include(atom, Others, Classes),
        exclude(absorbed(Classes), All, Kept),
        sort(Kept, Merged)
    ).

is_interval(integer(_, _)).

is_open_below(integer(unbounded, _)).

coalesced([First, Second|Rest], Apart), touches(First, Second) =>
    interval_hull(First, Second, Hull),
    coalesced([Hull|Rest], Apart).
coalesced([First|Rest], Apart) =>
    Apart = [First|Others],
    coalesced(Rest, Others).
coalesced([], Apart) =>
    Apart = [].

touches(integer(_, High), integer(Low, _)) :-
    ( memberchk(unbounded, [High, Low]) -> true ; Low =< High + 1 ).

absorbed(Classes, Case) :-
    Case \= compound(_, _),
    member(Class, Classes),
    Class \== Case,
    case_subset(Case, Class),
    !.

%!  interval_meet(+Interval1:ground, +Interval2:ground, -Meet:ground) is semidet.
%!  interval_hull(+Interval1:ground, +Interval2:ground, -Hull:ground) is det.

interval_meet(integer(Low1, High1), integer(Low2, High2), integer(Low, High)) :-
    ( low_at_most(Low1, Low2) -> Low = Low2 ; Low = Low1 ),
    ( high_at_most(High1, High2) -> High = High1 ; High = High2 ),
    inhabited(integer(Low, High)).

interval_hull(integer(Low1, High1), integer(Low2, High2), integer(Low, High)) :-
    ( low_at_most(Low1, Low2) -> Low = Low1 ; Low = Low2 ),
    ( high_at_most(High1, High2) -> High = High2 ; High = High1 ).

%!  low_at_most(+Low1:atomic, +Low2:atomic) is semidet.
%!  high_at_most(+High1:atomic, +High2:atomic) is semidet.

low_at_most(Low1, Low2) :-
    ( Low1 == unbounded -> true ; Low2 \== unbounded, Low1 =< Low2 ).

high_at_most(High1, High2) :-
    ( High2 == unbounded -> true ; High1 \== unbounded, High1 =< High2 ).
