:- module(nonterm_termination,
          [ attempt/4                   % +Program, +Target, +Effort, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../program').
:- use_module(budget).
:- use_module(termination/cyclic).
:- use_module(termination/graph).
:- use_module(termination/levels).
:- use_module(termination/measures).
:- use_module(termination/order).
:- use_module(termination/policy).
:- use_module(termination/polyhedra).
:- use_module(termination/tabled).
:- use_module(termination/types).

/** <module> Termination by ranks on a specialised call graph

The search tree of a query is finitely branching, so it is finite unless some chain of nested calls
is infinite. The call graph (termination/graph.pl) has a node for every call that can occur, and a
rank that falls along each of its edges (termination/order.pl) leaves no room for such a chain.

More effort buys a finer graph and more norms. The certificate is ranked(Filter, Nodes), with an
`Id-node(Key, Goal, Levels, Exit, Tree, Rank, Claims)` for each node. Claims are exit(Norms,
Relation), entry(Norms, Relation) and `flat`.
*/

%   strategy(?Effort, ?Style, ?Filters, ?Reach): see policy.pl for Style, measures.pl for Reach.

strategy(1, specialised(0, none), none, 1).
strategy(2, specialised(2, 0), none, 2).
strategy(2, specialised(0, 0), typed, 1).
strategy(3, specialised(0, none), none, 3).
strategy(3, guarded, none, 2).
strategy(3, specialised(1, 1), none, 2).
strategy(3, specialised(3, 0), none, 3).
strategy(3, specialised(2, 0), typed, 2).
strategy(3, specialised(0, 48), none, 1).
strategy(4, specialised(3, 1), none, 3).
strategy(4, specialised(2, 2), none, 2).
strategy(4, specialised(2, 1), typed, 2).

%   Inferences for one strategy: a base, and so many more for each of the first 400 clauses.

allowance(1, 100_000, 2_000).
allowance(2, 300_000, 3_000).
allowance(3, 1_500_000, 30_000).
allowance(4, 3_000_000, 60_000).

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(_, _, _, exhausted([missing(Error)])) :-
    polyhedra_missing(Error),
    !.
attempt(Program, Target, Effort, Result) :-
    arg(1, Target, Key),
    program_components(Program, [Key], Components),
    append(Components, Keys),
    foldl(add_clause_count(Program), Keys, 0, Clauses),
    allowance(Effort, Base, Each),
    Budget is Base + Each * min(Clauses, 400) + 2000 * Clauses,
    findall(plan(Style, Filters, Reach), strategy(Effort, Style, Filters, Reach), Plans),
    first_proof(Plans, problem(Program, Target, Components, Budget, _Inert), [work_limit], Result).

add_clause_count(Program, Key, Count0, Count) :-
    program_clauses(Program, Key, Clauses),
    length(Clauses, Length),
    Count is Count0 + Length.

first_proof([], _, Reasons, stuck(Reasons)).
first_proof([plan(Style, Filters, Reach)|Plans], Problem, Reasons0, Result) :-
    plan_inert(Filters, Reach, Problem, Inert),
    findall(Filter, filter(Filters, Inert, Filter), Candidates),
    foldl(try_filter(Problem, Style, Inert, Reach), Candidates, stuck(Reasons0), Outcome),
    (   Outcome = stuck(Reasons)
    ->  first_proof(Plans, Problem, Reasons, Result)
    ;   Result = Outcome
    ).

plan_inert(none, 1, _, Inert) =>
    Inert = [].
plan_inert(_, _, problem(Program, _, Components, _, Known), Inert) =>
    (   var(Known)
    ->  append(Components, Keys),
        inert_positions(Program, Keys, Known)
    ;   true
    ),
    Inert = Known.

filter(none, _, []).
filter(typed, Inert, Filter) :-
    ord_del_element(Inert, '[|]'/2-2, Typed),
    ord_add_element(Typed, '[|]'/2-1, WithElements),
    sort([['[|]'/2-1], Typed, WithElements], Filters),
    member(Filter, Filters),
    Filter \== [].

try_filter(_, _, _, _, _, terminates(Certificate), Outcome) =>
    Outcome = terminates(Certificate).
try_filter(Problem, Style, Inert, Reach, Filter, Before, Outcome) =>
    Problem = problem(Program, Target, _, Budget, _),
    with_budget(Budget, prove(Problem, Style, Filter, Inert, Reach, Found), Found = Before),
    (   Found = terminates(Certificate),
        bounds_open_term(Certificate),
        builds_cyclic_term(Program, Target)
    ->  Outcome = Before
    ;   Outcome = Found
    ).

prove(problem(Program, Target, Components, _, _), Style, Filter, Inert, Reach, Outcome) :-
    policy(Program, Components, Style, Filter, Policy),
    call_graph(Program, Policy, [Target], Graph),
    findall(Reason, obstacle(Graph, Filter, Reason), Obstacles),
    (   Obstacles \== []
    ->  distinct_places(Obstacles, Reasons),
        Outcome = stuck(Reasons)
    ;   flat_nodes(Program, Graph, Flat),
        findall(Call, call_to_rank(Program, Graph, Flat, Call), Calls),
        Measures = candidate_measure(setting(Graph, Filter, Inert, Reach)),
        well_founded_order(Graph, Filter, Calls, Measures, Order),
        order_outcome(Order, Graph, Filter, Flat, Outcome)
    ).

obstacle(Graph, Filter, Reason) :-
    gen_assoc(_, Graph, node(_, _, _, _, _, Paths)),
    member(path(_, Facts, End), Paths),
    (   End = blocked(Reason)
    ;   End = needs(Alternatives, Reason),
        \+ ( member(Needs, Alternatives), maplist(need_met(Facts, Filter), Needs) )
    ).

need_met(Facts, Filter, Wanted-Term) :-
    term_levels(Facts, Filter, [Term], [Level]),
    at_least(Level, Wanted).

%   One reason for each goal of the program, however many paths lead to it.

distinct_places(Obstacles, Reasons) :-
    findall(Place-Reason, (member(Reason, Obstacles), place(Reason, Place)), Pairs),
    sort(1, @<, Pairs, Distinct),
    findall(Reason, member(_-Reason, Distinct), Reasons).

place(goal(_, Goal, At), At-Name/Arity) :-
    functor(Goal, Name, Arity, _).
place(may_not_end(Goal, At), At-Name/Arity) :-
    functor(Goal, Name, Arity, _).

call_to_rank(Program, Graph, Flat, Caller-Path) :-
    gen_assoc(Caller, Graph, node(_, _, _, _, _, Paths)),
    member(Path, Paths),
    Path = path(_, _, call(Callee, _)),
    \+ ( ord_memberchk(Caller, Flat),
         graph_node(Graph, Callee, node(Key, _, _, _, _, _)),
         program_tabling(Program, Key, variant)
       ).

order_outcome(unranked(Ids), Graph, _, _, stuck([no_ranking(Indicators)])) :-
    findall(Indicator,
            (   member(Id, Ids),
                graph_node(Graph, Id, node(Key, _, _, _, _, _)),
                key_indicator(Key, Indicator)
            ),
            All),
    sort(All, Indicators).
order_outcome(ranked(Ranks, Relations), Graph, Filter, Flat, terminates(ranked(Filter, Nodes))) :-
    maplist(certified_node(Graph, Relations, Flat), Ranks, Nodes).

certified_node(Graph, Relations, Flat, Id-Rank,
               Id-node(Key, Goal, Levels, Exit, Tree, Rank, Claims)) :-
    graph_node(Graph, Id, node(Key, Goal, Levels, Exit, Tree, _)),
    findall(Claim, claim(Relations, Flat, Id, Claim), Claims).

claim(Relations, _, Id, Claim) :-
    member(Norms-relations(Exits, Entries), Relations),
    (   get_assoc(Id, Exits, Relation),
        Claim = exit(Norms, Relation)
    ;   get_assoc(Id, Entries, Relation),
        Claim = entry(Norms, Relation)
    ),
    Relation \== [].
claim(_, Flat, Id, flat) :-
    ord_memberchk(Id, Flat).
