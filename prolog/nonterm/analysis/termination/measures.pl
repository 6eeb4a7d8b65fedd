:- module(nonterm_measures,
          [ candidate_measure/5,        % +Graph, +Filter, +Search, +Paths, -Candidate
            involved_paths/3            % +Graph, +Paths, -Involved
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module('../budget').
:- use_module(graph).
:- use_module(relations).
:- use_module(traversals).

/** <module> Which norms to try on a component

Any norm is sound, so this is guesswork, cheapest first and with the fewest assumptions first.
*/

:- record component(graph, filter, inert, calls, involved).

%!  candidate_measure(+Graph:assoc, +Filter:list, +Search:pair, +Paths:list, -Candidate:any)
%!      is nondet.
%
%   Candidate is `path_order`, or `Measure-Kinds`: a measure (see order.pl) for a component's calls
%   Paths, and the kinds of function to look for. Search is `Reach-Inert`. Reach runs from 1, for
%   the usual norms, to 3, for all; call(Inert, Positions) gives those of filters.pl.

candidate_measure(Graph, Filter, Reach-Inert, Paths, Candidate) :-
    involved_paths(Graph, Paths, Involved),
    make_component([graph(Graph), filter(Filter), inert(Inert), calls(Paths), involved(Involved)],
                   Component),
    candidate(Needed, Source, Context, Kinds),
    Needed =< Reach,
    (   memberchk(Context, [none, cases])
    ->  once(path_fact(Paths, returned(_, _)))
    ;   true
    ),
    (   Source == path_order
    ->  Candidate = path_order
    ;   norms(Source, Component, Norms),
        Candidate = measure(Norms, Context)-Kinds
    ).

candidate(1, size, none, [natural]).
candidate(1, length, none, [natural]).
candidate(1, counted, none, [natural]).
candidate(1, size, exits, [natural]).
candidate(1, length, exits, [natural]).
candidate(1, counted, exits, [natural]).
candidate(1, filtered, exits, [natural]).
candidate(1, majorant(proved), exits, [bounded]).
candidate(1, arithmetic(proved), exits, [bounded, partly_bounded, magnitude]).
candidate(1, arguments, exits, [natural]).
candidate(1, largest, exits, [bounded]).
candidate(1, text, exits, [bounded]).
candidate(2, arithmetic(proved), entries, [bounded, partly_bounded]).
candidate(1, constants, exits, [natural]).
candidate(1, arithmetic(assumed), exits, [bounded, partly_bounded, magnitude]).
candidate(1, majorant(assumed), exits, [bounded]).
candidate(2, arithmetic(assumed), entries, [bounded, partly_bounded]).
candidate(2, text, entries, [bounded]).
candidate(2, typed, exits, [natural]).
candidate(2, size, exits, [bounded, size_change]).
candidate(2, functors, exits, [natural]).
candidate(3, path_order, exits, []).
candidate(3, size, entries, [natural, bounded, partly_bounded]).
candidate(3, length, entries, [natural, bounded, size_change]).
candidate(3, arithmetic(proved), cases, [bounded]).
candidate(3, arithmetic(assumed), cases, [bounded]).
candidate(3, arithmetic(proved), exits, [unbounded]).
candidate(3, arithmetic(assumed), exits, [unbounded]).

%!  involved_paths(+Graph:assoc, +Paths:list, -Involved:list) is det.
%
%   Paths, and the exits that describe the answers along them.

involved_paths(Graph, Paths, Involved) :-
    path_answerers(Paths, Direct),
    reachable(answerers(Graph), Direct, Ids),
    foldl(exits_of(Graph), Ids, Exits, []),
    append(Paths, Exits, Involved).

answerers(Graph, Id, Ids) :-
    exits_of(Graph, Id, Exits, []),
    path_answerers(Exits, Ids).

exits_of(Graph, Id, Exits, Tail) :-
    graph_paths(Graph, Id, Paths),
    include(is_exit, Paths, Own),
    append(Own, Tail, Exits).

is_exit(path(_, _, exit)).

norms(size, _, [term_size]).
norms(length, Component, [list_length]) :-
    component_involved(Component, Involved),
    once(( path_symbol(Involved, '[|]'/2) ; law_about(Involved, length(_)) )).
norms(arguments, Component, [term_size, elements]) :-
    component_involved(Component, Involved),
    once(path_fact(Involved, size(spreads(_, _)))).
norms(largest, Component, [Norm, largest(Norm)]) :-
    component_involved(Component, Involved),
    once(path_fact(Involved, size(largest(Which, _, _)))),
    (   Which == size
    ->  Norm = term_size
    ;   Norm = integers
    ;   component_graph(Component, Graph),
        \+ passes_fractions(Graph),
        Norm = values
    ).
norms(text, Component, Norms) :-
    component_involved(Component, Involved),
    once(law_about(Involved, text(_))),
    member(Norms, [[text_length, integers], [text_length, list_length, integers]]).
norms(majorant(Trust), Component, [Norm, majorant]) :-
    component_calls(Component, Paths),
    once(( path_fact(Paths, one_of(Comparisons, Trust)),
           member(Comparison, Comparisons),
           \+ memberchk(Comparison, [_ =:= _, _ =\= _]),
           has_unknown_bound(Paths, Comparison)
         )),
    (   Trust == proved
    ->  Norm = integers
    ;   component_graph(Component, Graph),
        \+ passes_fractions(Graph),
        Norm = values
    ).
norms(counted, Component, [Norm]) :-
    component_calls(Component, Paths),
    once(path_fact(Paths, size_preserving(Functors))),
    counting_norm(Functors, Norm).
norms(filtered, Component, [Norm]) :-
    component_filter(Component, Filter),
    ignoring(Filter, Norm).
norms(typed, Component, [Norm]) :-
    component_inert(Component, Inert),
    call(Inert, Positions),
    \+ component_filter(Component, Positions),
    ignoring(Positions, Norm).
norms(constants, Component, [Norm]) :-
    component_calls(Component, Paths),
    component_involved(Component, Involved),
    constant_order(Paths, Involved, Norm).
norms(functors, Component, [Norm]) :-
    component_involved(Component, Involved),
    findall(Symbol, path_symbol(Involved, Symbol), All),
    list_to_set(All, Symbols),
    functor_norm(Symbols, Norm).
norms(arithmetic(Trust), Component, Norms) :-
    component_graph(Component, Graph),
    assoc_to_values(Graph, Nodes),
    maplist(node_paths, Nodes, Nested),
    append(Nested, Everywhere),
    component_involved(Component, Involved),
    arithmetic_norm(Trust, Graph, Everywhere, Involved, Norm),
    (   Norms = [Norm]
    ;   once(path_fact(Everywhere, size(counts(_, _)))),
        Norms = [list_length, Norm]
    ;   once(( path_fact(Involved, size(law(size(_) >= Index))), var(Index) )),
        Norms = [term_size, Norm]
    ).

%   An operand is no linear function of the arguments.

has_unknown_bound(Paths, Comparison) :-
    arg(_, Comparison, Side),
    sub_term(Part, Side),
    path_fact(Paths, Fact),
    (   compound(Part)
    ->  \+ linear_operation(Part, _)
    ;   var(Part),
        (   Fact = size(Relation)
        ->  memberchk(Relation, [within(Inner, _), inside(Inner, _)]),
            Inner == Part
        ;   Fact = one_of([Result =:= Expression], _),
            Result == Part,
            sub_term(Operation, Expression),
            compound(Operation),
            \+ linear_operation(Operation, _)
        )
    ).

law_about(Paths, Quantity) :-
    path_fact(Paths, size(law(Law))),
    sub_term(Part, Law),
    subsumes_term(Quantity, Part).

arithmetic_norm(proved, _, Everywhere, _, integers) :-
    once(path_fact(Everywhere, one_of(_, proved))).
arithmetic_norm(assumed, Graph, Everywhere, Involved, Norm) :-
    once(path_fact(Everywhere, one_of(_, assumed))),
    \+ passes_fractions(Graph),
    (   Norm = values
    ;   once(( path_symbol(Involved, Name/_), memberchk(Name, [+, -, *, //, div, mod, rem]) )),
        Norm = expressions
    ).

%   Assuming integers would be sound even so, but of no use: the program itself breaks it.

passes_fractions(Graph) :-
    gen_assoc(_, Graph, Node),
    node_goal(Node, Goal),
    node_paths(Node, Paths),
    member(Path, Paths),
    Path = path(_, Facts, End),
    (   End = call(_, _),
        memberchk(inexact, Facts)
    ;   member(returned(Id, _), Facts),
        End = call(_, _),
        exits_of(Graph, Id, Exits, []),
        path_fact(Exits, inexact)
    ;   ( path_term([Path], Term) ; Term = Goal ),
        sub_term(Subterm, Term),
        no_integer(Subterm)
    ),
    !.

no_integer(Term) :-
    (   number(Term)
    ->  \+ integer(Term)
    ;   callable(Term),
        functor(Term, Name, Arity, _),
        evaluable(Name/Arity, Class),
        (   Class == impure
        ;   Class == real,
            forall(( compound(Term), arg(_, Term, Operand) ), number(Operand))
        )
    ).

path_fact(Paths, Fact) :-
    member(path(_, Facts, _), Paths),
    member(Fact, Facts).

path_term(Paths, Term) :-
    member(path(Own, Facts, End), Paths),
    (   Terms = Own
    ;   End = call(_, Terms)
    ;   member(returned(_, Terms), Facts)
    ),
    member(Term, Terms).

path_symbol(Paths, Name/Arity) :-
    path_term(Paths, Term),
    sub_term(Subterm, Term),
    spend(0),
    compound(Subterm),
    compound_name_arity(Subterm, Name, Arity).

%   Term size, blind to some functor arguments.

ignoring(Positions, weights(term_size, Table)) :-
    Positions \== [],
    group_pairs_by_key(Positions, Grouped),
    maplist(ignoring_entry, Grouped, Entries),
    list_to_assoc(Entries, Table).

ignoring_entry(Name/Arity-Ignored, Name/Arity-(1-Weights)) :-
    findall(Weight, ( between(1, Arity, Position),
                      ( memberchk(Position, Ignored) -> Weight = 0 ; Weight = 1 )
                    ), Weights).

%   The depth along one argument of a functor, which a rotation shortens; term size with that
%   argument counted twice, which any rotation inside a term lowers; and the number of occurrences
%   of one functor, which a translation into others lowers.

functor_norm(Symbols, weights(Default, Table)) :-
    member(Shape, [depth, heavy, count]),
    nth1(Index, Symbols, Symbol),
    Index =< 8,
    functor_entries(Shape, Symbols, Symbol, Default, Entries),
    list_to_assoc(Entries, Table).

functor_entries(depth, _, Name/Arity, nothing, [Name/Arity-(1-Weights)]) :-
    between(1, 4, Position),
    weights_around(Arity, Position, 1, 0, Weights).
functor_entries(heavy, _, Name/Arity, term_size, [Name/Arity-(1-Weights)]) :-
    Arity > 1,
    between(1, 4, Position),
    weights_around(Arity, Position, 2, 1, Weights).
functor_entries(count, Symbols, Counted, term_size, Entries) :-
    Symbols = [_, _|_],
    findall(Name/Arity-(Constant-Weights),
            (   member(Name/Arity, Symbols),
                ( Name/Arity == Counted -> Constant = 1 ; Constant = 0 ),
                findall(1, between(1, Arity, _), Weights)
            ),
            Entries).

weights_around(Arity, Position, Special, Usual, Weights) :-
    Position =< Arity,
    findall(Weight, ( between(1, Arity, Index),
                      ( Index =:= Position -> Weight = Special ; Weight = Usual )
                    ), Weights).

%   Facts that lead from one constant to another, without a cycle, order the constants. Each weighs
%   its place in that order, read in either direction.

constant_order(Paths, Involved, weights(nothing, Table)) :-
    member(From-To, [1-2, 2-1, 1-3, 3-1, 2-3, 3-2]),
    findall(A-B, constant_step(Paths, Involved, From, To, A, B), Steps),
    Steps \== [],
    pairs_values(Steps, Targets),
    findall(Target-none, member(Target, Targets), Ends),
    append(Steps, Ends, All),
    sort(All, Sorted),
    group_pairs_by_key(Sorted, Grouped),
    maplist(without_none, Grouped, Successors),
    graph_components(Successors, Components),
    foldl(constant_entry, Components, Entries, 0, _),
    list_to_assoc(Entries, Table).

constant_step(Paths, Involved, From, To, constant(A), constant(B)) :-
    (   member(path(Own, _, exit), Involved),
        nth1(From, Own, A),
        nth1(To, Own, B)
    ;   member(path(Own, _, call(_, Arguments)), Paths),
        From < To,
        To =:= From + 1,
        nth1(From, Own, A),
        nth1(From, Arguments, B)
    ),
    atomic(A),
    atomic(B),
    A \== B.

without_none(Constant-Marked, Constant-Targets) :-
    exclude(==(none), Marked, Targets).

constant_entry([Constant], Constant-(Place-[]), Place, Next) :-
    Next is Place + 1.
