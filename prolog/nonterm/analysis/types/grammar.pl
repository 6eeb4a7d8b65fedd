:- module(nonterm_types_grammar,
          [ grammar_type/3,             % :Step, +Start, -Type
            grammar_type/4,             % :Step, +Start, +Limit, -Type
            type_normal/2,              % +Type, -Normal
            deterministic_cases/3       % :Step, +States, -Cases
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../budget').
:- use_module(cases).

/** <module> From a tree grammar to a type

Every operation that builds a recursive type states a grammar and leaves the rest to this module,
which finds the reachable states, drops the empty ones, merges those that are alike, and writes the
result with mu/2. In between, a grammar is a list of `Number-Cases`, the start being 1.
*/

:- meta_predicate
    grammar_type(2, +, -),
    grammar_type(2, +, +, -),
    deterministic_cases(2, +, -).

%!  type_normal(+Type:ground, -Normal:ground) is det.
%
%   Normal has the members of Type, no empty part, flat and ordered unions, and no recursion that
%   is unrolled. The Id of a mu/2 is one more than the greatest inside it. Equal types mostly have
%   the same normal form; type_equal/2 decides.

type_normal(Type, Normal) :-
    grammar_type(type_cases, Type, Normal).

%!  grammar_type(:Step:callable, +Start:ground, -Type:ground) is det.
%!  grammar_type(:Step:callable, +Start:ground, +Limit:any, -Type:ground) is semidet.
%
%   Type is the normal type of the state Start. call(Step, State, Cases) gives the cases of a
%   state, with states as the arguments of compound/2. Fails if that takes more than Limit states,
%   or copies of states: mutual recursion can make a type far larger than its grammar.

grammar_type(Step, Start, Type) :-
    grammar_type(Step, Start, unbounded, Type).

grammar_type(Step, Start, Limit, Type) :-
    list_to_assoc([Start-1], Numbers),
    reachable([Start-1], Step, Limit, Numbers-1, Unordered),
    (   Unordered = [_-Scalars],
        \+ memberchk(compound(_, _), Scalars)
    ->  merged_cases(Scalars, Merged),
        cases_type(Merged, Type)
    ;   keysort(Unordered, Reached),
        productive(Reached, Productive),
        (   Productive = [1-_|_]
        ->  minimal(Productive, Grammar),
            written(Grammar, Limit, [], 1, Type, 0, _)
        ;   Type = none
        )
    ).

reachable([], _, _, _, []).
reachable([State-Number|Pending0], Step, Limit, Known0, [Number-Cases|Rules]) :-
    spend(0),
    high_at_most(Number, Limit),
    call(Step, State, Named),
    foldl(numbered_case, Named, Cases, Known0-Pending0, Known-Pending),
    reachable(Pending, Step, Limit, Known, Rules).

numbered_case(compound(Name, States), Case, Search0, Search) =>
    foldl(state_number, States, Numbers, Search0, Search),
    Case = compound(Name, Numbers).
numbered_case(Scalar, Case, Search0, Search) =>
    Case-Search = Scalar-Search0.

state_number(State, Number, (Numbers0-Count)-Pending, Search) :-
    (   get_assoc(State, Numbers0, Number)
    ->  Search = (Numbers0-Count)-Pending
    ;   Number is Count + 1,
        put_assoc(State, Numbers0, Number, Numbers),
        Search = (Numbers-Number)-[State-Number|Pending]
    ).

%   Later states tend to be the parts of earlier ones, so they go first.

productive(Rules, Productive) :-
    reverse(Rules, Backwards),
    empty_assoc(None),
    inhabited_states(Backwards, None, Inhabited),
    convlist(productive_rule(Inhabited), Rules, Productive).

inhabited_states(Rules, Known0, Known) :-
    foldl(note_inhabited, Rules, Known0-Open, Known1-[]),
    (   same_length(Rules, Open)
    ->  Known = Known1
    ;   inhabited_states(Open, Known1, Known)
    ).

note_inhabited(Number-Cases, Known0-Open0, Known-Open) :-
    (   member(Case, Cases),
        productive_case(Known0, Case)
    ->  put_assoc(Number, Known0, true, Known),
        Open0 = Open
    ;   Known = Known0,
        Open0 = [Number-Cases|Open]
    ).

productive_case(Inhabited, Case) :-
    \+ ( Case = compound(_, Numbers),
         member(Number, Numbers),
         \+ get_assoc(Number, Inhabited, _)
       ).

productive_rule(Inhabited, Number-All, Number-Cases) :-
    include(productive_case(Inhabited), All, Kept),
    Kept \== [],
    merged_cases(Kept, Cases).

%   Moore's algorithm: all states start in one class, which is named by its least member.

minimal(Rules, Grammar) :-
    findall(Number-1, member(Number-_, Rules), Pairs),
    ord_list_to_assoc(Pairs, Classes),
    refined(Rules, Classes, 0, Grammar).

refined(Rules, Classes0, Count0, Grammar) :-
    spend(0),
    maplist(signed_state(Classes0), Rules, Signed),
    keysort(Signed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    length(Groups, Count),
    (   Count =:= Count0
    ->  findall(Class-Cases, member(Cases-[Class|_], Groups), Classes),
        list_to_assoc(Classes, Grammar)
    ;   findall(Number-Class,
                ( member(_-[Class|More], Groups), member(Number, [Class|More]) ),
                Pairs),
        list_to_assoc(Pairs, Classes),
        refined(Rules, Classes, Count, Grammar)
    ).

signed_state(Classes, Number-Cases, Signature-Number) :-
    maplist(signed_case(Classes), Cases, Signed),
    sort(Signed, Signature).

signed_case(Classes, compound(Name, Numbers), Signed) =>
    maplist(class_of(Classes), Numbers, Arguments),
    Signed = compound(Name, Arguments).
signed_case(_, Scalar, Signed) =>
    Signed = Scalar.

class_of(Classes, Number, Class) :-
    get_assoc(Number, Classes, Class).

%   Path pairs each enclosing state with its Id, which is chosen once its body is known.

written(Grammar, Limit, Path, State, Type, Count0, Count) :-
    (   memberchk(State-binder(Id, Used), Path)
    ->  Type-Used-Count = rec(Id)-true-Count0
    ;   spend(0),
        Count1 is Count0 + 1,
        high_at_most(Count1, Limit),
        get_assoc(State, Grammar, Rules),
        foldl(written_case(Grammar, Limit, [State-binder(Id, Used)|Path]), Rules, All,
              Count1, Count),
        ( memberchk(ground, All) -> exclude(ground_compound, All, Cases) ; Cases = All ),
        cases_type(Cases, Body),
        (   Used == true
        ->  findall(Inner, type_part(Body, mu(Inner, _)), Ids),
            max_list([0|Ids], Greatest),
            Id is Greatest + 1,
            Type = mu(Id, Body)
        ;   Type = Body
        )
    ).

written_case(Grammar, Limit, Path, compound(Name, States), Case, Count0, Count) =>
    foldl(written(Grammar, Limit, Path), States, Types, Count0, Count),
    Case = compound(Name, Types).
written_case(_, _, _, Scalar, Case, Count0, Count) =>
    Case-Count = Scalar-Count0.

ground_compound(Case) :-
    Case = compound(_, _),
    ground(Case),                               % it names no enclosing state
    \+ type_part(Case, any),
    \+ type_part(Case, named(_)).

cases_type([], Type) =>
    Type = none.
cases_type([Case], Type) =>
    Type = Case.
cases_type(Cases, Type) =>
    Type = union(Cases).

%!  deterministic_cases(:Step:callable, +States:list, -Cases:list) is det.
%
%   A step of the subset construction: Cases cover those of all States, with one case for each
%   functor, whose arguments are ordered sets of states. So f(a,b) and f(c,d) also give f(a,d).

deterministic_cases(Step, States, Cases) :-
    maplist(Step, States, Lists),
    append(Lists, All),
    merged_cases(All, Merged),
    partition(is_compound, Merged, Compounds, Scalars),
    map_list_to_pairs(case_label, Compounds, Labelled),
    keysort(Labelled, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(shared_case, Groups, Shared),
    append(Scalars, Shared, Cases).

is_compound(compound(_, _)).

shared_case(Name/Arity-Cases, compound(Name, Columns)) :-
    length(Empty, Arity),
    maplist(=([]), Empty),
    foldl(add_row, Cases, Empty, Columns).

add_row(compound(_, Row), Columns0, Columns) :-
    maplist(ord_add_element, Columns0, Row, Columns).
