:- module(nonterm_check_primitives,
          [ after_described/5,          % +Filter, +Properties, +Goal, +State0, -Next
            meets/2                     % +Call, +Tests
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program/integers').
:- use_module('../../program/outcomes').
:- use_module('../../program/resources', [becomes_atomic/2]).
:- use_module('../types').
:- use_module(instantiation).
:- use_module(state).
:- use_module(typing).

/** <module> A goal that is known by its properties
*/

%!  after_described(+Filter:list, +Properties:list, +Goal:callable, +State0:pair, -Next:any)
%!      is semidet.
%
%   Goal terminates. Next is the state once it has succeeded, or `impossible`.

after_described(Filter, Properties, Goal, State, Next) :-
    Call = call(Filter, Goal, State),
    once(( member(terminates(Tests), Properties), meets(Call, Tests) )),
    (   \+ cannot_succeed(Properties, State),
        phrase(( foldl(learned(Call), Properties), arithmetic(Goal) ), Learned),
        \+ clashes(Learned, State)
    ->  (   memberchk(binds(Part), Properties)
        ->  true
        ;   bindable_part(Goal, Part)
        ),
        (   Part == []
        ->  New = Learned
        ;   New = [creates|Learned]
        ),
        bindable(Call, Properties, Part, Bindable),
        expose(Filter, Part, Bindable, New, State, Exposed-Strict),
        weightless(Filter, Properties, Bindable, State, Strict, Facts),
        foldl(law(call(Filter, Goal, Exposed-Facts)), Properties, WithLaws, Facts),
        Next = Exposed-WithLaws
    ;   Next = impossible
    ).

%   Sizes are preserved if they are by the bindings of all that may become compound.

weightless(Filter, Properties, Bindable, State, Facts0, Facts) :-
    (   State = _-Before,
        memberchk(size_preserving(Functors), Before),
        \+ memberchk(size_preserving(_), Facts0),
        term_variables(Bindable, Variables),
        exclude(becomes_atomic(Properties), Variables, Growing),
        expose(Filter, [], Growing, [], State, _-After),
        memberchk(size_preserving(Functors), After)
    ->  Facts = [size_preserving(Functors)|Facts0]
    ;   Facts = Facts0
    ).

cannot_succeed(Properties, _) :-
    memberchk(raises, Properties).
cannot_succeed(Properties, State) :-
    member(evaluates(Expressions), Properties),
    sub_term(Part, Expressions),
    unexposed(State, Part).

clashes(Learned, _-Facts) :-
    member(type(Variable, New), Learned),
    member(type(Other, Old), Facts),
    Other == Variable,
    disjoint_types(New, Old).

%!  meets(+Call:compound, +Tests:list) is semidet.
%
%   Call is call(Filter, Goal, State).

meets(call(Filter, Goal, State), Tests) :-
    State = _-Facts,
    exclude(met_apart_from_levels(Goal, State), Tests, Open),
    passes_tests(Open, Facts, Filter).

met_apart_from_levels(Goal, State, var(Term)) =>
    unexposed(State, Term),
    occurrences_of_var(Term, Goal, 1).
met_apart_from_levels(_, _-Facts, type(Term, Type)) =>
    is_of_regular_type(Facts, Term, Type).
met_apart_from_levels(_, _-Facts, Test) =>
    memberchk(type(_, _), Facts),
    Test =.. [Name, Term],
    sufficient_type(Name, Type),
    is_of_regular_type(Facts, Term, Type).

sufficient_type(Name, Type) :-
    (   memberchk(Name, [list, spine])
    ->  list_type(any, Type)
    ;   memberchk(Name, [atom, atomic, number, string]),
        Type = Name
    ).

learned(call(Filter, Goal, State), gives(Tests, Results)) -->
    !,
    { exclude(met_outright(Goal, State), Tests, Open) },
    [gives(Open, Results)],
    (   { Open == [] }
    ->  foldl(result_type(Filter), Results)
    ;   []
    ).
learned(call(Filter, _, _), type(Term, Type)) -->
    !,
    having_type(Filter, Term, Type).
learned(Call, type(Tests, Term, Type)) -->
    { meets(Call, Tests) },
    !,
    learned(Call, type(Term, Type)).
learned(_, size(indexes(Index, Term))) -->
    !,
    [law(size(Term) >= Index)].
learned(call(Filter, _, _-Facts), size(Relation)) -->
    { Relation \= law(_, _) },
    !,
    [size(Relation)],
    (   { Relation = picks(Picked, List) }
    ->  { findall(Type, list_of_known_type(Facts, List, Type), All), sort(All, Types) },
        foldl(having_type(Filter, Picked), Types)
    ;   []
    ).
learned(_, value(Comparison)) -->
    !,
    [some([Comparison])].
learned(Call, value(Tests, Comparison)) -->
    { meets(Call, Tests) },
    !,
    [some([Comparison])].
learned(_, constraint(fd, Comparison)) -->
    !,
    [once_ground(Comparison)].
learned(call(Filter, _, State), solves(Side, Other)) -->
    { State = _-Facts,
      unknown_of(Side, Unknown, Rest),
      unexposed(State, Unknown),
      has_levels(Facts, Filter, [ground-Rest, ground-Other])
    },
    !,
    [integer-Unknown].
learned(_, _) -->
    [].

met_outright(Goal, State, Test) :-
    (   State = _-Facts,
        given_outright(Facts, Test)
    ->  true
    ;   met_apart_from_levels(Goal, State, Test)
    ).

result_type(Filter, Result) -->
    (   { Result =.. [Name, Term], Name \== spine, sufficient_type(Name, Type) }
    ->  having_type(Filter, Term, Type)
    ;   []
    ).

%   The element types worth trying are those of the lists in sight.

list_of_known_type(Facts, List, Type) :-
    member(type(_, Known), Facts),
    type_alternatives(Known, Options),
    member(compound('[|]', [Element, _]), Options),
    list_type(Element, Type),
    is_of_regular_type(Facts, List, Type).

unknown_of(Side, Side, []) :-
    var(Side),
    !.
unknown_of(Side, Unknown, Rest) :-
    ( Side = A + B ; Side = A - B ),
    ( Unknown-Rest = A-B ; Unknown-Rest = B-A ).

law(Call, size(law(Tests, Comparison))) -->
    { meets(Call, Tests) },
    !,
    [law(Comparison)].
law(_, _) -->
    [].

arithmetic(Result is Expression) -->
    { integer_result(Expression, Operands) },
    !,
    { maplist(given_level(integer), Operands, Integers),
      divisor_tests(Expression, Comparisons)
    },
    [implies(Integers, [integer-Result])],
    foldl(holding, Comparisons).
arithmetic(_) -->
    [].

holding(Comparison) -->
    [some([Comparison])].

%   A goal that only inspects a term binds none of it, as long as each other argument gets a
%   constant, is a new variable, or gets a list and is a list of new variables. One that builds a
%   term for a new variable binds nothing else.

bindable(Call, Properties, Part, Bindable) :-
    Call = call(_, Goal, State),
    (   member(inspects(Tests, Inspected), Properties),
        meets(Call, Tests),
        member(gives([], Results), Properties),
        Goal =.. [_|Arguments],
        select(Argument, Arguments, Others),
        Argument == Inspected,
        partition(given_as([atom, atomic, integer], Results), Others, Constants, Receivers),
        maplist(new_receiver(Goal, State, Results), Receivers)
    ->  Bindable = Constants
    ;   member(size(spreads(_, Built)), Properties),
        meets(Call, [var(Built)])
    ->  Bindable = []
    ;   Bindable = Part
    ).

given_as(Names, Results, Term) :-
    member(Result, Results),
    Result =.. [Name, Other],
    Other == Term,
    memberchk(Name, Names),
    !.

new_receiver(Goal, State, Results, Argument) :-
    (   given_as([list], Results, Argument)
    ->  new_cells(Goal, State, Argument)
    ;   met_apart_from_levels(Goal, State, var(Argument))
    ).

new_cells(_, _, []) => true.
new_cells(Goal, State, [Head|Tail]) =>
    met_apart_from_levels(Goal, State, var(Head)),
    new_cells(Goal, State, Tail).
new_cells(Goal, State, End) =>
    met_apart_from_levels(Goal, State, var(End)).
