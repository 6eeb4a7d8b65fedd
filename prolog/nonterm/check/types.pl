:- module(nonterm_check_types,
          [ valid_type/1,               % @Type
            list_type/2,                % +Element, -Type
            type_member/2,              % @Term, +Type
            arguments_have_types/2,     % @Goal, +Types
            type_alternatives/2,        % +Type, -Types
            subtype/2,                  % +Type, +Wider
            ground_type/1,              % +Type
            empty_type/1,               % +Type
            disjoint_types/2,           % +Type1, +Type2
            type_meet/3,                % +Type1, +Type2, -Type
            integer_bounds/3            % +Type, -Low, -High
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).

/** <module> Regular types with integer intervals, for the checkers

A type is a ground term that stands for a set of terms. Except for `var`, the set holds every
instance of its members.

  | `any`                    | every term, even a variable or a cyclic term |
  | `none`                   | no term |
  | `var`                    | an unbound variable that occurs nowhere else; never inside a type |
  | `ground`                 | every finite ground term |
  | `atomic`, `atom`, `string`, `number` | what the test of that name accepts |
  | named(Name)              | some terms, of which nothing is known here |
  | integer(Low, High)       | the integers between two bounds, each an integer or `unbounded` |
  | const(Atomic)            | one constant that is no integer |
  | compound(Name, Types)    | the compounds whose arguments have these types |
  | union(Types)             | the members of any of Types |
  | mu(Id, Type)             | the least set that equals Type, in which rec(Id) is that set |

The tests are sound and not complete: where one fails, nothing follows.
*/

%!  valid_type(@Type:any) is semidet.

valid_type(Type) :-
    ground(Type),
    acyclic_term(Type),
    (   Type == var
    ->  true
    ;   valid_type([], Type)
    ).

valid_type(_, Type), atom(Type) =>
    memberchk(Type, [any, none, ground, atomic, atom, string, number]).
valid_type(_, named(_)) =>
    true.
valid_type(_, integer(Low, High)) =>
    valid_bound(Low),
    valid_bound(High),
    ordered(Low, High).
valid_type(_, const(Constant)) =>
    atomic(Constant),
    \+ integer(Constant).
valid_type(Ids, compound(Name, Types)) =>
    atomic(Name),
    is_list(Types),
    maplist(valid_type(Ids), Types).
valid_type(Ids, union(Types)) =>
    is_list(Types),
    maplist(valid_type(Ids), Types).
valid_type(Ids, mu(Id, Type)) =>
    valid_type([Id|Ids], Type).
valid_type(Ids, rec(Id)) =>
    memberchk(Id, Ids).
valid_type(_, _) =>
    fail.

valid_bound(Bound) :-
    (   Bound == unbounded
    ->  true
    ;   integer(Bound)
    ).

%!  list_type(+Element:ground, -Type:ground) is det.

list_type(Element, mu(1, union([const([]), compound('[|]', [Element, rec(1)])]))).

%!  type_alternatives(+Type:ground, -Types:list) is det.
%
%   Types together make up Type, and none of them is `none`, a union or a fixpoint.

type_alternatives(Type, Types) :-
    alternatives([], Type, Types, []).

alternatives(_, none, Types, Rest) =>
    Types = Rest.
alternatives(Open, union(Parts), Types, Rest) =>
    foldl(alternatives(Open), Parts, Types, Rest).
alternatives(Open, mu(Id, Body), Types, Rest) =>
    (   memberchk(mu(Id, Body), Open)   % recursion under no constructor adds nothing
    ->  Types = Rest
    ;   substitute(Id, mu(Id, Body), Body, Unfolded),
        alternatives([mu(Id, Body)|Open], Unfolded, Types, Rest)
    ).
alternatives(_, Type, Types, Rest) =>
    Types = [Type|Rest].

substitute(Id, Whole, rec(Id), Type) =>
    Type = Whole.
substitute(Id, Whole, compound(Name, Open), Type) =>
    maplist(substitute(Id, Whole), Open, Closed),
    Type = compound(Name, Closed).
substitute(Id, Whole, union(Open), Type) =>
    maplist(substitute(Id, Whole), Open, Closed),
    Type = union(Closed).
substitute(Id, Whole, mu(Inner, Open), Type), Inner \== Id =>
    substitute(Id, Whole, Open, Closed),
    Type = mu(Inner, Closed).
substitute(_, _, Closed, Type) =>
    Type = Closed.

%!  type_member(@Term:any, +Type:ground) is semidet.
%
%   Term has Type. A cyclic term is found in `any` alone.

type_member(Term, var) :-
    !,
    var(Term),
    \+ attvar(Term).
type_member(Term, Type) :-
    (   acyclic_term(Term)
    ->  finite_member(Term, Type)
    ;   subtype(any, Type)
    ).

finite_member(Term, Type) :-
    type_alternatives(Type, Options),
    member(Option, Options),
    plain_member(Option, Term),
    !.

plain_member(any, _).
plain_member(ground, Term) :-
    ground(Term).
plain_member(atomic, Term) :-
    atomic(Term).
plain_member(atom, Term) :-
    atom(Term).
plain_member(string, Term) :-
    string(Term).
plain_member(number, Term) :-
    number(Term).
plain_member(integer(Low, High), Term) :-
    integer(Term),
    ordered(Low, Term),
    ordered(Term, High).
plain_member(const(Constant), Term) :-
    Term == Constant.
plain_member(compound(Name, Types), Term) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    maplist(finite_member, Arguments, Types).

%!  arguments_have_types(@Goal:callable, +Types:list) is semidet.
%
%   Each argument of Goal has its type, and one of type `var` occurs only once in Goal.

arguments_have_types(Goal, Types) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, _, Arguments)
    ;   Arguments = []
    ),
    maplist(argument_has_type(Goal), Arguments, Types).

argument_has_type(Goal, Argument, Type) :-
    type_member(Argument, Type),
    (   Type == var
    ->  acyclic_term(Goal),
        occurrences_of_var(Argument, Goal, 1)
    ;   true
    ).

%!  subtype(+Type:ground, +Wider:ground) is semidet.
%
%   Every term of Type is one of Wider. A pair of types may be assumed below a constructor, by
%   induction on the term.

subtype(Type, Wider) :-
    subtype([], Type, Wider).

subtype(Assumed, Type, Wider) :-
    (   ( Type == Wider ; Wider == any ; memberchk(Type-Wider, Assumed) )
    ->  true
    ;   type_alternatives(Type, Parts),
        type_alternatives(Wider, Options),
        forall(member(Part, Parts), covered(Part, Options, [Type-Wider|Assumed]))
    ).

covered(Part, Options, Assumed) :-
    member(Option, Options),
    plain_subtype(Part, Option, Assumed),
    !.
covered(integer(Low, High), Options, Assumed) :-
    member(integer(First, Last), Options),
    integer(Last),
    ordered(Low, Last),
    starts_by(First, Low),
    !,
    Next is Last + 1,
    covered(integer(Next, High), Options, Assumed).

plain_subtype(Type, Type, _).
plain_subtype(_, any, _).
plain_subtype(compound(_, Types), ground, Assumed) :-
    forall(member(Type, Types), subtype(Assumed, Type, ground)).
plain_subtype(Type, Wider, _) :-
    memberchk(Wider, [ground, atomic]),
    \+ memberchk(Type, [any, var, ground, compound(_, _), named(_)]).
plain_subtype(compound(Name, Types), compound(Name, Wider), Assumed) :-
    maplist(subtype(Assumed), Types, Wider).
plain_subtype(integer(Low, High), integer(Lowest, Highest), _) :-
    starts_by(Lowest, Low),
    ends_by(High, Highest).
plain_subtype(integer(_, _), number, _).
plain_subtype(const(Constant), Wider, _) :-
    plain_member(Wider, Constant).

%!  ground_type(+Type:ground) is semidet.
%
%   Every term of Type is finite and ground.

ground_type(Type) :-
    subtype(Type, ground).

%!  empty_type(+Type:ground) is semidet.

empty_type(Type) :-
    disjoint_types(Type, any).

%!  disjoint_types(+Type1:ground, +Type2:ground) is semidet.
%
%   No term has both types. The smallest that had would not meet the same pair inside itself.

disjoint_types(Type1, Type2) :-
    disjoint([], Type1, Type2).

disjoint(Assumed, Type1, Type2) :-
    (   memberchk(Type1-Type2, Assumed)
    ->  true
    ;   type_alternatives(Type1, Parts1),
        type_alternatives(Type2, Parts2),
        \+ ( member(Part1, Parts1),
             member(Part2, Parts2),
             may_overlap(Part1, Part2, [Type1-Type2|Assumed])
           )
    ).

may_overlap(integer(Low1, High1), integer(Low2, High2), _) =>
    ordered(Low1, High2),
    ordered(Low2, High1).
may_overlap(compound(Name1, Types1), compound(Name2, Types2), Assumed) =>
    Name1 == Name2,
    maplist(not_disjoint(Assumed), Types1, Types2).
may_overlap(compound(_, Types), Other, Assumed), memberchk(Other, [any, ground]) =>
    maplist(not_disjoint(Assumed, Other), Types).
may_overlap(Other, compound(Name, Types), Assumed), memberchk(Other, [any, ground]) =>
    may_overlap(compound(Name, Types), Other, Assumed).
may_overlap(Part1, Part2, _) =>
    (   memberchk(named(_), [Part1, Part2])
    ;   plain_subtype(Part1, Part2, [])
    ;   plain_subtype(Part2, Part1, [])
    ).

not_disjoint(Assumed, Type1, Type2) :-
    \+ disjoint(Assumed, Type1, Type2).

%!  type_meet(+Type1:ground, +Type2:ground, -Type:ground) is semidet.
%
%   Type holds every term that has both types, and perhaps more. Fails only if there is none.

type_meet(integer(Low1, High1), integer(Low2, High2), Type) =>
    ( starts_by(Low1, Low2) -> Low = Low2 ; Low = Low1 ),
    ( ends_by(High1, High2) -> High = High1 ; High = High2 ),
    ordered(Low, High),
    Type = integer(Low, High).
type_meet(Type1, Type2, Type), subtype(Type2, Type1) =>
    Type = Type2.
type_meet(Type1, Type2, Type) =>
    \+ disjoint_types(Type1, Type2),
    Type = Type1.

%!  integer_bounds(+Type:ground, -Low:any, -High:any) is semidet.
%
%   Type holds only integers, all between Low and High. Either may be `unbounded`.

integer_bounds(Type, Low, High) :-
    type_alternatives(Type, [First|Parts]),
    First = integer(_, _),
    foldl(hull, Parts, First, integer(Low, High)).

hull(integer(Low1, High1), integer(Low2, High2), integer(Low, High)) :-
    ( starts_by(Low1, Low2) -> Low = Low1 ; Low = Low2 ),
    ( ends_by(High1, High2) -> High = High2 ; High = High1 ).

%   `unbounded` is below every integer as a lower bound, and above as an upper one.

ordered(Low, High) :-
    (   ( Low == unbounded ; High == unbounded )
    ->  true
    ;   Low =< High
    ).

starts_by(Low1, Low2) :-
    (   Low1 == unbounded
    ->  true
    ;   integer(Low2),
        Low1 =< Low2
    ).

ends_by(High1, High2) :-
    (   High2 == unbounded
    ->  true
    ;   integer(High1),
        High1 =< High2
    ).
