:- module(nonterm_check_execution_types,
          [ valid_type/1,               % @Type
            alternatives/2,             % +Type, -Types
            alternatives/3,             % +Union, +Self, -Types
            subtype/2,                  % +Type, +Wider
            type_meet/3,                % +Type1, +Type2, -Type
            type_pieces/3,              % +Type, +Points, -Types
            list_type/2,                % +Element, -Type
            at_most/2,                  % +Bound1, +Bound2
            lesser/3,                   % +Bound1, +Bound2, -Bound
            greater/3                   % +Bound1, +Bound2, -Bound
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Types: sets of terms that instantiation never leaves

  | `any`             | every term, even a cyclic one or a variable under dif/2 |
  | `ground`          | every finite ground term |
  | `atom`, `number`  | |
  | `stream`          | an open stream that reads a string |
  | int(Low, High)    | the integers between two bounds, which may be `-inf` and `inf` |
  | const(Atomic)     | one constant that is no integer |
  | fun(Name, Types)  | the compounds whose arguments have these types |
  | union(Types)      | the least set that holds Types, in which `self` is the nearest union |
*/

%!  valid_type(@Type:ground) is semidet.

valid_type(Type) :-
    ground(Type),
    valid_type(closed, Type).

valid_type(_, Type) :-
    memberchk(Type, [any, ground, atom, number, stream]).
valid_type(open, self).
valid_type(_, int(Low, High)) :-
    ( Low == -inf -> true ; integer(Low) ),
    ( High == inf -> true ; integer(High) ),
    at_most(Low, High).
valid_type(_, const(Constant)) :-
    atomic(Constant),
    \+ integer(Constant).
valid_type(Scope, fun(Name, Types)) :-
    atomic(Name),
    maplist(valid_type(Scope), Types).
valid_type(_, union(Types)) :-
    \+ memberchk(self, Types),
    \+ memberchk(union(_), Types),
    maplist(valid_type(open), Types).

%!  list_type(+Element:ground, -Type:ground) is det.

list_type(Element, union([const([]), fun('[|]', [Element, self])])).

%!  alternatives(+Type:ground, -Types:list) is det.
%!  alternatives(+Union:ground, +Self:ground, -Types:list) is det.
%
%   Types are not unions and together make up Type; or Union, with Self for its recursion.

alternatives(union(Open), Types) :-
    !,
    alternatives(union(Open), union(Open), Types).
alternatives(Type, [Type]).

alternatives(union(Open), Self, Types) :-
    maplist(close_type(Self), Open, Types).

close_type(Self, self, Self) :-
    !.
close_type(Self, fun(Name, Open), fun(Name, Closed)) :-
    !,
    maplist(close_type(Self), Open, Closed).
close_type(_, Type, Type).

%!  subtype(+Type:ground, +Wider:ground) is semidet.
%
%   Every term of Type is one of Wider. A pair of types may be assumed below a constructor, by
%   induction on the term.

subtype(Type, Wider) :-
    subtype([], Type, Wider).

subtype(Assumed, Type, Wider) :-
    (   ( Type == Wider ; Wider == any ; memberchk(Type-Wider, Assumed) )
    ->  true
    ;   Type = union(_)
    ->  alternatives(Type, Parts),
        forall(member(Part, Parts), subtype([Type-Wider|Assumed], Part, Wider))
    ;   alternatives(Wider, Options),
        member(Option, Options),
        plain_subtype(Type, Option, Assumed)
    ->  true
    ).

plain_subtype(Type, Type, _).
plain_subtype(_, any, _).
plain_subtype(fun(_, Types), ground, Assumed) :-
    !,
    forall(member(Type, Types), subtype(Assumed, Type, ground)).
plain_subtype(Type, ground, _) :-
    Type \== any.
plain_subtype(fun(Name, Types), fun(Name, Wider), Assumed) :-
    maplist(subtype(Assumed), Types, Wider).
plain_subtype(int(Low, High), int(Lowest, Highest), _) :-
    at_most(Lowest, Low),
    at_most(High, Highest).
plain_subtype(int(_, _), number, _).
plain_subtype(const(Constant), number, _) :-
    number(Constant).
plain_subtype(const(Constant), atom, _) :-
    atom(Constant).

%!  type_meet(+Type1:ground, +Type2:ground, -Type:ground) is semidet.
%
%   Type holds every term that has both types. Fails only if there is none.

type_meet(int(Low1, High1), int(Low2, High2), Type) :-
    !,
    greater(Low1, Low2, Low),
    lesser(High1, High2, High),
    at_most(Low, High),
    Type = int(Low, High).
type_meet(Type1, Type2, Type) :-
    (   subtype(Type2, Type1)
    ->  Type = Type2
    ;   alternatives(Type1, Parts1),
        alternatives(Type2, Parts2),
        member(Part1, Parts1),
        member(Part2, Parts2),
        may_overlap(Part1, Part2)
    ->  Type = Type1
    ).

may_overlap(int(Low, High), int(Low2, High2)) :-
    !,
    type_meet(int(Low, High), int(Low2, High2), _).
may_overlap(fun(Name, Types1), fun(Name, Types2)) :-
    !,
    same_length(Types1, Types2).
may_overlap(Part1, Part2) :-
    (   Part1 == ground
    ;   Part2 == ground
    ;   subtype(Part1, Part2)
    ;   subtype(Part2, Part1)
    ).

%!  type_pieces(+Type:ground, +Points:list(integer), -Types:list) is semidet.
%
%   Types together make up Type: a union by its alternatives, an interval by starting a new piece
%   at each of the ascending Points.

type_pieces(union(Open), [], Types) :-
    alternatives(union(Open), Types).
type_pieces(int(Low, High), [], [int(Low, High)]).
type_pieces(int(Low, High), [Point|Points], [int(Low, Before)|Types]) :-
    integer(Point),
    Before is Point - 1,
    at_most(Low, Before),
    at_most(Point, High),
    type_pieces(int(Point, High), Points, Types).

%!  at_most(+Bound1:any, +Bound2:any) is semidet.
%!  lesser(+Bound1:any, +Bound2:any, -Bound:any) is det.
%!  greater(+Bound1:any, +Bound2:any, -Bound:any) is det.
%
%   The order of the integers, with `-inf` and `inf` added.

at_most(Bound1, Bound2) :-
    (   integer(Bound1),
        integer(Bound2)
    ->  Bound1 =< Bound2
    ;   Bound1 == -inf
    ->  true
    ;   Bound2 == inf
    ).

lesser(Bound1, Bound2, Bound) :-
    ( at_most(Bound1, Bound2) -> Bound = Bound1 ; Bound = Bound2 ).

greater(Bound1, Bound2, Bound) :-
    ( at_most(Bound1, Bound2) -> Bound = Bound2 ; Bound = Bound1 ).
