:- module(nonterm_types_terms,
          [ type_member/2,              % @Term, +Type
            term_type/2,                % @Term, -Type
            term_type/3,                % @Term, +Pairs, -Type
            type_match/3,               % @Term, +Type, -Pairs
            type_rigid/2,               % +Type, +Filter
            type_filter/2,              % +Type, -Filter
            type_bounds/3,              % +Type, -Low, -High
            type_size/2,                % +Type, -Count
            mode_types/3,               % +Arity, +Mode, -Types
            types_mode/2                % +Types, -Mode
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../budget').
:- use_module(cases).
:- use_module(grammar).
:- use_module(inclusion).
:- use_module(lattice).

/** <module> What a type says about terms
*/

%!  type_member(@Term:any, +Type:ground) is semidet.
%
%   A cyclic term is a member of `any` only.

type_member(Term, Type) :-
    (   Type == any
    ->  true
    ;   acyclic_term(Term),
        finite_member(Term, Type)
    ).

finite_member(Term, Type) :-
    type_cases(Type, Cases),
    member(Case, Cases),
    case_member(Case, Term),
    !.

case_member(any, _) =>
    true.
case_member(var, Term) =>
    var(Term).
case_member(ground, Term) =>
    ground(Term).
case_member(compound(Name, Types), Term) =>
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    spend(0),
    maplist(finite_member, Arguments, Types).
case_member(Scalar, Term) =>
    atomic(Term),
    constant_type(Term, Own),
    case_subset(Own, Scalar).

%!  term_type(@Term:any, -Type:ground) is det.
%!  term_type(@Term:any, +Pairs:list(pair), -Type:ground) is det.
%
%   Type holds the instances of the finite Term in which each Variable-Type of Pairs holds. It does
%   not say that two places share a variable.

term_type(Term, Type) :-
    instances(Term, [], Type).

term_type(Term, Pairs, Type) :-
    instances(Term, Pairs, Instances),
    type_normal(Instances, Type).

instances(Term, Pairs, Type) :-
    (   var(Term)
    ->  ( member(Variable-Own, Pairs), Variable == Term -> Type = Own ; Type = any )
    ;   compound(Term)
    ->  spend(0),
        compound_name_arguments(Term, Name, Arguments),
        maplist(argument_instances(Pairs), Arguments, Types),
        Type = compound(Name, Types)
    ;   constant_type(Term, Type)
    ).

argument_instances(Pairs, Term, Type) :-
    instances(Term, Pairs, Own),
    ( Own == var -> Type = any ; Type = Own ).

%!  type_match(@Term:any, +Type:ground, -Pairs:list(pair)) is semidet.
%
%   Once the finite Term is unified with a member of Type, each Variable-Type of Pairs holds. They
%   come in the order of term_variables/2. Fails if no member unifies with Term.

type_match(Term, Type, Pairs) :-
    term_variables(Term, Variables),
    phrase(places(Term, Type), Places),
    maplist(variable_type(Places), Variables, Pairs).

places(Term, Type) -->
    (   { ( Type == any ; Type == var ) }
    ->  []
    ;   { var(Term) }
    ->  [Term-Type]
    ;   { spend(0),
          type_cases(Type, Cases),
          convlist(case_places(Term), Cases, Alternatives)
        },
        joined_places(Alternatives, Term)
    ).

case_places(Term, Case, Places) :-
    (   ( Case == any ; Case = named(_) )
    ->  Places = []
    ;   Case == ground
    ->  term_variables(Term, Variables),
        maplist(ground_place, Variables, Places)
    ;   Case = compound(Name, Types)
    ->  compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        foldl(places, Arguments, Types, Places, [])
    ;   case_member(Case, Term),
        Places = []
    ).

ground_place(Variable, Variable-ground).

joined_places([Only], _, Places, Tail) =>
    append(Only, Tail, Places).
joined_places(Alternatives, Term, Places, Tail) =>
    Alternatives \== [],
    term_variables(Term, Variables),
    foldl(joined_place(Alternatives), Variables, Places, Tail).

joined_place(Alternatives, Variable, [Variable-union(Types)|Tail], Tail) :-
    maplist(place_meet(Variable), Alternatives, Types).

place_meet(Variable, Places, Type) :-
    foldl(meet_at(Variable), Places, any, Type).

meet_at(Variable, Other-Own, Type0, Type) :-
    ( Other == Variable -> type_meet(Type0, Own, Type) ; Type = Type0 ).

variable_type(Places, Variable, Variable-Type) :-
    place_meet(Variable, Places, Type),
    Type \== none.

%!  type_rigid(+Type:ground, +Filter:list(pair)) is semidet.
%!  type_filter(+Type:ground, -Filter:list(pair)) is semidet.
%
%   The members of Type have variables only under the arguments `Name/Arity-Position` of Filter.
%   type_filter/2 gives the ordered set of the arguments that may themselves be variables.

type_rigid(Type, Filter) :-
    grammar_type(visible_cases(Filter), Type, Visible),
    type_ground(Visible).

visible_cases(Filter, Type, Cases) :-
    type_cases(Type, All),
    maplist(visible_case(Filter), All, Cases).

visible_case(Filter, compound(Name, Types), Case) =>
    length(Types, Arity),
    findall(Visible,
            (   nth1(Position, Types, Type),
                ( memberchk(Name/Arity-Position, Filter) -> Visible = ground ; Visible = Type )
            ),
            Arguments),
    Case = compound(Name, Arguments).
visible_case(_, Scalar, Case) =>
    Case = Scalar.

type_filter(Type, Filter) :-
    type_normal(Type, Normal),
    \+ is_open(Normal),
    findall(Name/Arity-Position,
            (   type_part(Normal, compound(Name, Types)),
                length(Types, Arity),
                nth1(Position, Types, Argument),
                is_open(Argument)
            ),
            Places),
    sort(Places, Filter).

is_open(mu(_, Body)) =>
    is_open(Body).
is_open(union(Types)) =>
    memberchk(named(_), Types).
is_open(Type) =>
    memberchk(Type, [any, var, named(_)]).

%!  type_bounds(+Type:ground, -Low:atomic, -High:atomic) is semidet.
%
%   Type has members, and all are integers within these bounds, which may be `unbounded`.

type_bounds(Type, Low, High) :-
    type_cases(Type, [First|Rest]),
    First = integer(_, _),
    foldl(interval_hull, Rest, First, integer(Low, High)).

%!  type_size(+Type:ground, -Count:nonneg) is semidet.
%
%   Type has at most Count members. Fails if it has infinitely many.

type_size(Type, Count) :-
    type_normal(Type, Normal),
    size(Normal, Count).

size(none, 0).
size(const(_), 1).
size(integer(Low, High), Count) :-
    integer(Low),
    integer(High),
    Count is High - Low + 1.
size(union(Types), Count) :-
    maplist(size, Types, Counts),
    sum_list(Counts, Count).
size(compound(_, Types), Count) :-
    foldl(times_size, Types, 1, Count).

times_size(Type, Count0, Count) :-
    size(Type, Size),
    Count is Count0 * Size.

%!  mode_types(+Arity:nonneg, +Mode:list(positive_integer), -Types:list) is det.
%!  types_mode(+Types:list, -Mode:list(positive_integer)) is det.
%
%   The types that say what Mode says; the positions that Types make ground.

mode_types(Arity, Mode, Types) :-
    findall(Type,
            (   between(1, Arity, Position),
                ( memberchk(Position, Mode) -> Type = ground ; Type = any )
            ),
            Types).

types_mode(Types, Mode) :-
    findall(Position, ( nth1(Position, Types, Type), type_ground(Type) ), Mode).
