:- module(nonterm_check_execution_sorts,
          [ well_sorted/3               % +Program, +Key, +Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(models).

/** <module> Constrained variables meet only integers

Terms that may be unified have one _sort_. A sort is a variable whose attribute lists its cases as
Label-Sorts: a functor with the sorts of its arguments, `constant` for what is atomic and no
integer, and `integers` where a constraint admits nothing else. Integers belong to every sort. The
sorts of a predicate are copied for each caller outside its component, as in ML.

Unifying two terms of one sort binds each variable to a term of its own sort. So if no sort has
`integers` beside another case, no constraint ever sees a term that makes it raise.
*/

attr_unify_hook(Cases, Sort) :-
    (   get_attr(Sort, nonterm_check_execution_sorts, Others)
    ->  append(Cases, Others, All),
        sort(1, @<, All, Merged),
        ( memberchk(integers-_, Merged) -> Merged = [_] ; true ),
        put_attr(Sort, nonterm_check_execution_sorts, Merged),
        maplist(agrees(Merged), All)
    ;   put_attr(Sort, nonterm_check_execution_sorts, Cases)
    ).

agrees(Cases, Label-Sorts) :-
    memberchk(Label-Known, Cases),
    Sorts = Known.

has_case(Sort, Case) :-
    put_attr(Own, nonterm_check_execution_sorts, [Case]),
    Own = Sort.

%!  well_sorted(+Program, +Key, +Goal:callable) is semidet.

well_sorted(Program, Key, Goal) :-
    program_components(Program, [Key], Components),
    foldl(component_sorts(Program), Components, t, Known),
    sorted_body(call(Key, Goal, none), scope(t, Known)).

component_sorts(Program, Keys, Known0, Known) :-
    maplist(fresh_sorts, Keys, Pairs),
    list_to_assoc(Pairs, Own),
    maplist(key_sorted(Program, scope(Own, Known0)), Keys),
    foldl(add_pair, Pairs, Known0, Known).

fresh_sorts(Key, Key-Sorts) :-
    key_indicator(Key, _:_/Arity),
    length(Sorts, Arity).

add_pair(Key-Sorts, Known0, Known) :-
    put_assoc(Key, Known0, Sorts, Known).

key_sorted(Program, Scope, Key) :-
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Clauses),
    maplist(clause_sorted(Key, Scope), Clauses).

clause_sorted(Key, Scope, clause(Head, Body, _)) :-
    sorted_body(and(call(Key, Head, none), Body), Scope).

%   Each variable of a copy serves as its own sort, which stays a variable.

sorted_body(Body, Scope) :-
    copy_term(Body, Copy),
    once(body(Scope, Copy)).

body(scope(Own, Known), call(Key, Goal, _)) =>
    (   get_assoc(Key, Own, Sorts)
    ->  true
    ;   get_assoc(Key, Known, General),
        copy_term(General, Sorts)
    ),
    Goal =.. [_|Arguments],
    maplist(term_sort, Arguments, Sorts).
body(Scope, collect(findall, Template, Body, Result, _)) =>
    body(Scope, Body),
    term_sort(Template, Element),
    list_of(Element, Result).
body(_, builtin(Goal, At)) =>
    leaf_properties(builtin(Goal, At), Properties),
    (   memberchk(constraint(fd, Comparison), Properties)
    ->  Comparison =.. [_|Sides],
        maplist(polynomial, Sides)
    ;   signature(Goal)
    ->  true
    ;   \+ memberchk(disturbs(_), Properties),
        \+ memberchk(Goal, [_ = _, _ \= _]),
        member(Property, Properties),
        ( Property == binds([]) ; memberchk(Property, [output, raises, test(_, _)]) ),
        !
    ).
body(Scope, Body) =>
    Body =.. [Name|Parts],
    memberchk(Name, [true, fail, cut, and, or, if, soft_if, scope]),
    maplist(body(Scope), Parts).

signature(Goal), ( Goal = (Left = Right) ; Goal = (Left \= Right) ) =>
    term_sort(Left, Sort),
    term_sort(Right, Sort).
signature(Result is Expression) =>
    term_sort(Result, Sort),
    ( polynomial(Expression) -> true ; has_case(Sort, constant-[]) ).
signature(length(List, _)) =>
    list_of(_, List).
signature(memberchk(Item, List)) =>
    term_sort(Item, Element),
    list_of(Element, List).
signature(Goal), ( Goal = in(Integer, _) ; Goal = sum(List, _, Integer) ) =>
    only_integers(Integer),
    integer_list(List).
signature(Goal), member(Goal, [ ins(List, _), all_different(List), all_distinct(List),
                                label(List), labeling(_, List) ]) =>
    integer_list(List).
signature(Goal) =>
    functor(Goal, Name, _),
    once(( memberchk(Name, [==, \==, dif, between, succ, repeat]) ; opposite(Name, _) )).

term_sort(Term, Sort) :-
    (   var(Term)
    ->  Term = Sort
    ;   integer(Term)
    ->  true
    ;   atomic(Term)
    ->  has_case(Sort, constant-[])
    ;   compound_name_arguments(Term, Name, Arguments),
        same_length(Arguments, Sorts),
        length(Arguments, Arity),
        has_case(Sort, Name/Arity-Sorts),
        maplist(term_sort, Arguments, Sorts)
    ).

list_of(Element, List) :-
    term_sort(List, Sort),
    has_case(Sort, '[|]'/2-[Element, Sort]).

integer_list(List) :-
    only_integers(Element),
    list_of(Element, List).

only_integers(Term) :-
    term_sort(Term, Sort),
    has_case(Sort, integers-[]).

polynomial(Expression) :-
    (   compound(Expression)
    ->  compound_name_arguments(Expression, Name, Operands),
        length(Operands, Arity),
        memberchk(Name/Arity, [ (+)/2, (-)/2, (*)/2, (-)/1, abs/1, min/2, max/2, (//)/2, (mod)/2,
                                (div)/2, (rem)/2 ]),
        maplist(polynomial, Operands)
    ;   only_integers(Expression)
    ).
