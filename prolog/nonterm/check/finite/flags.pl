:- module(nonterm_check_finite_flags,
          [ noting/3,                   % +Facts, +State0, -State
            holds/3,                    % +State, +Flag, @Term
            all_hold/2,                 % +State, +Facts
            untouched/2,                % +State, @Term
            key_of/3,                   % +Part, @Element, -Key
            brings_news/2,              % +State, @List
            possible_flags/3,           % +State, +Terms, -Flags
            least_level/2,              % :Test, -Level
            equate/2                    % ?A, ?B
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Which flags follow from the facts of a path

A state is state(Measure, Arithmetic, Facts), and a fact is Term-Flag, as docs/finite.md explains.
Facts are never rewritten: a question is answered by looking inside the terms that they speak of.
*/

:- meta_predicate least_level(1, -).

%!  noting(+Facts:list(pair), +State0:compound, -State:compound) is det.

noting(New, state(Measure, Arithmetic, Old), state(Measure, Arithmetic, Facts)) :-
    append(New, Old, Facts).

%!  equate(?A:any, ?B:any) is semidet.
%
%   Unify. A proof that meets a cyclic term is refused.

equate(A, B) :-
    A = B,
    ( acyclic_term(A) -> true ; throw(nonterm_cyclic_path) ).

%!  untouched(+State:compound, @Term:any) is semidet.
%
%   No fact mentions a variable of Term, so each is unbound in the real run.

untouched(state(_, _, Facts), Term) :-
    \+ \+ ( term_variables(Facts, Mentioned),
            term_variables(Term, Own),
            maplist(=(mentioned), Mentioned),
            maplist(var, Own)
          ).

%!  least_level(:Test:callable, -Level:nonneg) is semidet.

least_level(Test, Level) :-
    call(Test, 20),
    between(0, 20, Level),
    call(Test, Level),
    !.

%!  all_hold(+State:compound, +Facts:list(pair)) is semidet.
%!  holds(+State:compound, +Flag:any, @Term:any) is semidet.

all_hold(State, Facts) :-
    forall(member(Fact, Facts), ( Fact = Term-Flag, ground(Flag), holds(State, Flag, Term) )).

holds(State, Flag, Term) :-
    (   Flag \== unchanged,
        told(State, Term, Flag)
    ->  true
    ;   derived(Flag, Term, State)
    ->  true
    ).

told(state(_, _, Facts), Term, Flag) :-
    member(Whole-Stated, Facts),
    part(Whole, Stated, Part, Flag),
    Part == Term.

part(Term, Flag, Term, Flag).
part(Term, Flag, Part, PartFlag) :-
    compound(Term),
    (   Flag = each(Inner),
        Term = [Head|Tail]
    ->  ( part(Head, Inner, Part, PartFlag) ; part(Tail, Flag, Part, PartFlag) )
    ;   Flag = arg(_, _, Inner)
    ->  key_of(Flag, Term, Argument),
        part(Argument, Inner, Part, PartFlag)
    ;   ( Flag = bounded(_) -> PartFlag = Flag ; implies_ground(Flag), PartFlag = ground ),
        term_variables(Term, Variables),
        member(Part, Variables)
    ).

implies_ground(Flag) :-
    (   Flag = each(Inner)
    ->  implies_ground(Inner)
    ;   memberchk(Flag, [ground, number, integer, natural, bounded(_), low(_), high(_)])
    ).

%!  key_of(+Part:any, @Element:any, -Key:any) is semidet.

key_of(whole, Element, Element).
key_of(arg(Name/Arity, Position), Element, Key) :-
    compound(Element),
    compound_name_arity(Element, Name, Arity),
    arg(Position, Element, Key).
key_of(arg(Functor, Position, _), Element, Key) :-
    key_of(arg(Functor, Position), Element, Key).

derived(any, _, _).
derived(ground, Term, State) :-
    term_variables(Term, Variables),
    forall(member(Variable, Variables), ( told(State, Variable, Flag), implies_ground(Flag) )).
derived(number, Term, State) :-
    ( number(Term) ; holds(State, integer, Term) ).
derived(integer, Term, State) :-
    ( integer(Term) ; holds(State, natural, Term) ).
derived(natural, Term, _) :-
    integer(Term),
    Term >= 0.
derived(bounded(Level), Term, State) :-
    integer(Level),
    Level >= 0,
    (   var(Term)
    ->  (   told_within(State, bounded, Level, Term)
        ;   forall(member(Flag, [integer, low(Level), high(Level)]), holds(State, Flag, Term))
        )
    ;   Lower is Level - 1,
        term_variables(Term, Variables),
        maplist(holds(State, bounded(Lower)), Variables)
    ).
derived(low(Level), Term, State) :-
    ( side_within(State, low, Level, Term) ; holds(State, natural, Term) ),
    integer(Level),
    Level >= 0.
derived(high(Level), Term, State) :-
    integer(Level),
    side_within(State, high, Level, Term).
derived(each(Flag), List, State) :-
    (   var(List)
    ->  (   told(State, List, each(Stated)),
            holds(state(none, proved, [Element-Stated]), Flag, Element)
        ;   memberchk(Flag, [ground, bounded(_)]),
            holds(State, Flag, List)
        )
    ;   List = [Head|Tail]
    ->  holds(State, Flag, Head),
        holds(State, each(Flag), Tail)
    ;   holds(State, ground, List)
    ).
derived(arg(Name/Arity, Position, Flag), Term, State) :-
    (   var(Term)
    ->  told(State, Term, arg(Name/Arity, Position, Stated)),
        holds(state(none, proved, [Argument-Stated]), Flag, Argument)
    ;   key_of(arg(Name/Arity, Position), Term, Argument),
        holds(State, Flag, Argument)
    ).
derived(sorted, List, State) :-
    (   subsumes_term([_], List)
    ->  holds(State, ground, List)
    ;   ground(List),
        is_list(List),
        sort(List, Sorted),
        Sorted == List
    ).
derived(assoc, Term, _) :-
    Term == t.
derived(new, Term, State) :-
    State = state(visited(list(whole)), _, Facts),
    member(List-Flag, Facts),
    memberchk(Flag, [covers, grown]),
    holds(State, absent, Term-List).
derived(recent, Term, State) :-
    holds(State, new, Term).
derived(covers, Set, State) :-
    (   told(State, Set, grown)
    ;   first_cell(State, Set, _, Tail),
        holds(State, covers, Tail)
    ).
derived(grown, List, State) :-
    first_cell(State, List, _, Tail),
    ( holds(State, grown, Tail) ; brings_news(State, List), holds(State, covers, List) ).
derived(grown, Set, State) :-
    State = state(visited(list(whole)), _, Facts),
    member(Visited-seen, Facts),
    all_hold(State, [ (Visited-Set)-apart, Visited-sorted, Set-sorted, Set-covers,
                      Set-each(bounded(20)) ]).
derived(unchanged, Term, state(Measure, Arithmetic, Facts)) :-
    split_unchanged(Facts, Variables, Others),
    member(Variable, Variables),
    Variable == Term,
    maplist(var, Variables),
    is_set(Variables),
    untouched(state(Measure, Arithmetic, Others), Variables).
derived(apart, Pair, State) :-
    subsumes_term(_-_, Pair),
    Pair = A-B,
    ( told(State, B-A, apart) ; \+ A = B, holds(State, ground, Pair) ).
derived(absent, Pair, State) :-
    (   subsumes_term(_-[], Pair)
    ->  holds(State, ground, Pair)
    ;   subsumes_term(_-[_|_], Pair),
        Pair = Term-[Head|Tail],
        all_hold(State, [(Term-Head)-apart, (Term-Tail)-absent])
    ).
derived(swapped, Pair, State) :-
    subsumes_term([_|_]-[_|_], Pair),
    Pair = [A|As]-[B|Bs],
    (   A == B,
        holds(State, swapped, As-Bs)
    ;   subsumes_term([_|_], As),
        As = [Next|Rest],
        Next == B,
        State = state(inversions(_, Part), _, _),
        key_of(Part, A, Left),
        key_of(Part, B, Right),
        told(State, Left-Right, misplaced),
        ( [A|Rest] == Bs ; holds(State, swapped, [A|Rest]-Bs) )
    ).
derived(swapped, Pair, state(Measure, Arithmetic, Facts)) :-
    select(split(Before, Front, Old)-appended, Facts, Fewer),
    member(split(After, Same, New)-appended, Fewer),
    Before-After-Front == Pair-Same,
    holds(state(Measure, Arithmetic, Fewer), swapped, Old-New).

told_within(State, Name, Level, Term) :-
    told(State, Term, Flag),
    Flag =.. [Name, Stated],
    Stated =< Level.

side_within(State, Side, Level, Term) :-
    (   var(Term)
    ->  ( told_within(State, Side, Level, Term) ; told_within(State, bounded, Level, Term) )
    ;   integer(Term),
        Level >= 0
    ).

first_cell(state(visited(list(_)), _, _), List, Head, Tail) :-
    subsumes_term([_|_], List),
    List = [Head|Tail].

split_unchanged([], [], []).
split_unchanged([Term-Flag|Facts], Terms0, Others0) :-
    (   Flag == unchanged
    ->  Terms0-Others0 = [Term|Terms]-Others
    ;   Terms0-Others0 = Terms-[Term-Flag|Others]
    ),
    split_unchanged(Facts, Terms, Others).

%!  brings_news(+State:compound, @List:any) is semidet.
%
%   List has an element whose key is bounded, and had not been visited.

brings_news(State, List) :-
    first_cell(State, List, Head, Tail),
    State = state(visited(list(Part)), _, _),
    (   forall(member(Flag, [recent, bounded(20)]),
               (   Part = arg(Functor, Position)
               ->  holds(State, arg(Functor, Position, Flag), Head)
               ;   holds(State, Flag, Head)
               ))
    ->  true
    ;   brings_news(State, Tail)
    ).

%!  possible_flags(+State:compound, +Terms:list, -Flags:list) is det.
%
%   Flags are those worth asking of Terms, or of their elements.

possible_flags(State, Terms, Flags) :-
    findall(Functor, ( member(Term, Terms), element_functor(State, Term, Functor) ), Functors0),
    sort(Functors0, Functors),
    findall(Flag,
            (   value_flag(Flag)
            ;   member(Name/Arity, Functors),
                between(1, Arity, Position),
                value_flag(Inner),
                Flag = arg(Name/Arity, Position, Inner)
            ),
            Flags).

value_flag(Flag) :-
    (   member(Flag, [ground, number, integer, natural, new, recent])
    ;   between(0, 3, Level),
        member(Flag, [bounded(Level), low(Level), high(Level)])
    ).

element_functor(State, Term, Functor) :-
    (   var(Term)
    ->  told(State, Term, Flag),
        ( Flag = arg(Functor, _, _) ; Flag = each(arg(Functor, _, _)) )
    ;   compound(Term),
        (   compound_name_arity(Term, Name, Arity),
            Functor = Name/Arity
        ;   Term = [Head|_],
            element_functor(State, Head, Functor)
        )
    ).
