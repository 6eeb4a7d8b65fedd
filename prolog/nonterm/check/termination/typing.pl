:- module(nonterm_check_typing,
          [ having_type//3,             % +Filter, +Term, +Type
            types_handed_down/3,        % +Filter, +Facts0, -Facts
            is_of_regular_type/3        % +Facts, +Term, +Type
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../types').
:- use_module(instantiation).

/** <module> The types of the variables of a branch

The fact type(Variable, Type) holds of the term that Variable stands for, now and later.
*/

%!  having_type(+Filter:list, +Term:any, +Type:ground)// is semidet.
%
%   The facts that follow from Term's having Type. Fails only if no instance of Term has it.

having_type(_, _, any) -->
    !.
having_type(Filter, Term, Type) -->
    (   { var(Term) }
    ->  [type(Term, Type)],
        consequences(Filter, Term, Type)
    ;   { term_variables(Term, Variables),
          findall(Types, variable_types(Term, Type, Variables, Types), [First|Others]),
          foldl(maplist(either), Others, First, United)
        },
        foldl(having_type(Filter), Variables, United)
    ).

either(Type, Other, Union) :-
    (   Type == Other
    ->  Union = Type
    ;   Union = union([Type, Other])
    ).

%   One solution for each way to read Term as a member of Type.

variable_types(Term, Type, Variables, Types) :-
    phrase(reading(Term, Type), Pairs),
    maplist(narrowest(Pairs), Variables, Types).

narrowest(Pairs, Variable, Type) :-
    foldl(narrowed(Variable), Pairs, any, Type).

narrowed(Variable, Other-Type, Known, Narrower) :-
    (   Other == Variable
    ->  type_meet(Known, Type, Narrower)
    ;   Narrower = Known
    ).

reading(Term, Type) -->
    (   { var(Term) }
    ->  [Term-Type]
    ;   { atomic(Term) }
    ->  { \+ disjoint_constant(Term, Type) }
    ;   { compound_name_arguments(Term, Name, Arguments),
          type_alternatives(Type, Options),
          member(Option, Options),
          argument_types(Option, Name, Arguments, Types)
        },
        foldl(reading, Arguments, Types)
    ).

disjoint_constant(Constant, Type) :-
    (   integer(Constant)
    ->  disjoint_types(integer(Constant, Constant), Type)
    ;   disjoint_types(const(Constant), Type)
    ).

argument_types(compound(Name, Types), Name, _, Types).
argument_types(Everywhere, _, Arguments, Types) :-
    memberchk(Everywhere, [any, ground]),
    findall(Everywhere, member(_, Arguments), Types).

consequences(Filter, Variable, Type) -->
    (   { integer_bounds(Type, Low, High) }
    ->  [integer-Variable],
        ( { integer(Low) } -> [some([Variable >= Low])] ; [] ),
        ( { integer(High) } -> [some([Variable =< High])] ; [] )
    ;   { ground_type(Type) }
    ->  [ground-Variable]
    ;   { rigid_type(Filter, [], Type) }
    ->  [rigid-Variable]
    ;   { type_alternatives(Type, Options), \+ memberchk(any, Options) }
    ->  [gives([], [nonvar(Variable)])]
    ;   []
    ).

%   By induction on the term, a type may be assumed to be rigid below a constructor.

rigid_type(Filter, Assumed, Type) :-
    (   memberchk(Type, Assumed)
    ->  true
    ;   type_alternatives(Type, Options),
        forall(member(Option, Options), rigid_option(Filter, [Type|Assumed], Option))
    ).

rigid_option(Filter, Assumed, compound(Name, Types)) =>
    length(Types, Arity),
    forall(( nth1(Position, Types, Type), \+ memberchk(Name/Arity-Position, Filter) ),
           rigid_type(Filter, Assumed, Type)).
rigid_option(_, _, Type) =>
    ground_type(Type).

%!  types_handed_down(+Filter:list, +Facts0:list, -Facts:list) is semidet.
%
%   Where a variable with a type has been bound, Facts give types to its parts instead.

types_handed_down(Filter, Facts0, Facts) :-
    (   memberchk(type(_, _), Facts0)
    ->  foldl(handed_down(Filter), Facts0, Facts, [])
    ;   Facts = Facts0
    ).

handed_down(Filter, type(Term, Type)) -->
    { nonvar(Term) },
    !,
    having_type(Filter, Term, Type).
handed_down(_, Fact) -->
    [Fact].

%!  is_of_regular_type(+Facts:list, +Term:any, +Type:ground) is semidet.

is_of_regular_type(_, _, any) =>
    true.
is_of_regular_type(Facts, Term, Type), var(Term) =>
    (   member(type(Other, Known), Facts),
        Other == Term,
        subtype(Known, Type)
    ->  true
    ;   subtype(integer(unbounded, unbounded), Type),
        has_levels(Facts, [], [integer-Term])
    ).
is_of_regular_type(Facts, Term, Type), compound(Term) =>
    compound_name_arguments(Term, Name, Arguments),
    type_alternatives(Type, Options),
    once(( member(compound(Name, Types), Options),
           maplist(is_of_regular_type(Facts), Arguments, Types)
         )).
is_of_regular_type(_, Constant, Type) =>
    type_member(Constant, Type).
