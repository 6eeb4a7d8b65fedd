:- module(nonterm_termination,
          [ attempt/4                   % +Program, +Target, +Effort, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../program').
:- use_module(budget).
:- use_module('termination/certificate').
:- use_module('termination/citations').
:- use_module('termination/cyclic').
:- use_module('termination/filters').
:- use_module('termination/graph').
:- use_module('termination/measures').
:- use_module('termination/obstacles').
:- use_module('termination/order').
:- use_module('termination/policy').
:- use_module('termination/polyhedra').
:- use_module('termination/strategies').
:- use_module('termination/tabled').
:- use_module('termination/traversals').

/** <module> The second stage: termination by ranks on a specialised call graph

The search tree of a query is finitely branching, so it is finite unless some chain of nested calls
is infinite. The call graph (termination/graph.pl) has a node for every call that can occur and that
no summary settles. A rank that falls along each of its edges (termination/order.pl) leaves no room
for such a chain.

Where a strategy gets stuck, a summary that is cited on the way may have said too little. The
clauses of those predicates are then *walked* instead, in that strategy and in the later ones.
One in whose own clauses the proof then gets stuck is *pinned*: cited again, for good. If it gets
stuck in a recursion that tests for variables, it is first tried again with bindings tracked.
*/

%   The last five fields are changed in place, as the strategies follow each other.

:- record problem(program, target, effort, components, summaries,
                  inert=unknown, traversed=[], walked=[], pinned=[], reasons=[work_limit]).

%   Up to so many clauses, it is quicker to walk them all than to find out which to walk.

most_clauses_to_walk(24).

%   From this effort on, even a predicate of so many clauses is walked if it is to blame.

walks_large_predicates(3, 1000).

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(Program, Target, Effort, Result) :-
    (   polyhedra_available
    ->  search(Program, Target, Effort, Result)
    ;   search(Program, Target, Effort, Found),
        without_polyhedra(Found, Result)
    ).

%   Unfolding and path orders need no polyhedra, but every norm does.

without_polyhedra(stuck(Reasons), Result), memberchk(no_ranking(_), Reasons) =>
    Result = stuck([missing_library(ppl)]).
without_polyhedra(Found, Result) =>
    Result = Found.

search(Program, Target, Effort, Result) :-
    arg(1, Target, Key),
    program_components(Program, [Key], Components),
    append(Components, Keys),
    maplist(clause_count(Program), Keys, Counts),
    sum_list(Counts, Clauses),
    strategy_budget(Effort, Clauses, Budget),
    (   most_clauses_to_walk(Most),
        Clauses > Most
    ->  citable_summaries(Program, Target, Summaries)
    ;   Summaries = none
    ),
    make_problem([ program(Program), target(Target), effort(Effort), components(Components),
                   summaries(Summaries)
                 ], Problem),
    problem_traits(Program, Keys, Target, Traits),
    (   strategy(Effort, Traits, problem_positions(Problem), Choices, Search, Share),
        Units is Budget // Share,
        proof(Problem, Units, Choices, Search, Certificate)
    ->  Result = terminates(Certificate)
    ;   problem_reasons(Problem, Reasons),
        Result = stuck(Reasons)
    ).

clause_count(Program, Key, Count) :-
    program_clauses(Program, Key, Clauses),
    length(Clauses, Count).

problem_positions(Problem, Positions) :-
    (   problem_inert(Problem, unknown)
    ->  problem_program(Problem, Program),
        problem_components(Problem, Components),
        inert_positions(Program, Components, Positions),
        nb_set_inert_of_problem(Positions, Problem)
    ;   problem_inert(Problem, Positions)
    ).

proof(Problem, Budget, Choices, Search, Certificate) :-
    catch(with_budget(Budget, outcome(Problem, Choices, Search, Outcome), fail),
          nonterm_blocked(Reason),
          Outcome = stuck([Reason], [], [])),
    (   Outcome = stuck(Reasons, Culprits, Blamed)
    ->  nb_set_reasons_of_problem(Reasons, Problem)
    ;   Outcome = terminates(Found),
        breaks_finite_terms(Problem, Found)
    ->  Found = ranked(Settings, _),
        Culprits = [],
        memberchk(cited(Blamed, _), Settings)
    ;   Outcome = terminates(Certificate)
    ),
    (   nonvar(Certificate)
    ->  true
    ;   traversal_proof(Problem, Culprits, Budget, Choices, Search, Certificate)
    ->  true
    ;   once(( pin(Problem, Culprits) ; walk_more(Problem, Blamed) )),
        proof(Problem, Budget, Choices, Search, Certificate)
    ).

%   It works on a copy of Problem, so that a failure changes nothing for the other strategies.

traversal_proof(Problem, Culprits, Budget, Choices0, Search, Certificate) :-
    problem_program(Problem, Program),
    traversed_functors(Program, Culprits, Found),
    problem_traversed(Problem, Tried),
    ord_union(Tried, Found, Functors),
    Functors \== Tried,
    nb_set_traversed_of_problem(Functors, Problem),
    set_traversed_of_problem(Functors, Problem, Copy),
    traversal_choices(Program, Functors, Tracking),
    append(Choices0, Tracking, Choices),
    proof(Copy, Budget, Choices, Search, Certificate).

breaks_finite_terms(Problem, Certificate) :-
    bounds_open_term(Certificate),
    problem_program(Problem, Program),
    problem_target(Problem, Target),
    builds_cyclic_term(Program, Target).

%   Each fails if it would change nothing.

pin(Problem, Culprits) :-
    problem_walked(Problem, Walked0),
    ord_intersection(Walked0, Culprits, [Key|Keys]),
    ord_subtract(Walked0, [Key|Keys], Walked),
    nb_set_walked_of_problem(Walked, Problem),
    problem_pinned(Problem, Pinned0),
    ord_union(Pinned0, [Key|Keys], Pinned),
    nb_set_pinned_of_problem(Pinned, Problem).

walk_more(Problem, Blamed) :-
    problem_program(Problem, Program),
    reachable(program_callees(Program), Blamed, Reached),
    problem_pinned(Problem, Pinned),
    ord_subtract(Reached, Pinned, Free),
    include(walkable(Problem), Free, Keys),
    problem_walked(Problem, Walked0),
    ord_union(Walked0, Keys, Walked),
    Walked \== Walked0,
    nb_set_walked_of_problem(Walked, Problem).

%   A library predicate has a lemma because its clauses resist proof.

walkable(Problem, Key) :-
    walks_large_predicates(Needed, Large),
    problem_effort(Problem, Effort),
    problem_program(Problem, Program),
    program_clauses(Program, Key, Clauses),
    program_summary_clauses(Program, Key, Stated),
    Stated =@= Clauses,
    once(( Effort >= Needed ; \+ nth1(Large, Clauses, _) )).

outcome(Problem, Choices, Search, Outcome) :-
    problem_policy(Problem, Choices, Policy),
    problem_program(Problem, Program),
    problem_target(Problem, Target),
    call_graph(Program, Policy, Target, Graph),
    policy_filter(Policy, Filter),
    graph_obstacles(Graph, Filter, Obstacles),
    (   Obstacles \== []
    ->  obstacle_reasons(Obstacles, Reasons),
        pairs_keys_values(Obstacles, Ids, Paths),
        stuck(Problem, Graph, Ids, Paths, Reasons, Outcome)
    ;   flat_nodes(Program, Graph, Flat),
        findall(Call, call_to_rank(Program, Graph, Flat, Call), Calls),
        well_founded_order(Graph, Filter, Calls, candidate_measure(Graph, Filter, Search), Order),
        (   Order = ranked(Ranks, Lemmas)
        ->  certificate(Graph, Policy, Flat, Ranks, Lemmas, Certificate),
            Outcome = terminates(Certificate)
        ;   Order = unranked(Ids),
            unranked_reason(Graph, Ids, Reason),
            stuck(Problem, Graph, Ids, [], [Reason], Outcome)
        )
    ).

problem_policy(Problem, Choices, Policy) :-
    problem_program(Problem, Program),
    problem_components(Problem, Components),
    problem_summaries(Problem, Summaries),
    problem_walked(Problem, Keys),
    pairs_keys_values(Pairs, Keys, Keys),
    ord_list_to_assoc(Pairs, Walked),
    policy(Program, Components, [summaries(Summaries), walked(Walked)|Choices], Policy).

stuck(Problem, Graph, Ids, Paths, Reasons, stuck(Reasons, Culprits, Keys)) :-
    findall(Key, ( member(Id, Ids), graph_node(Graph, Id, Node), node_key(Node, Key) ), All),
    sort(All, Culprits),
    (   problem_summaries(Problem, none)
    ->  Keys = []
    ;   cited_before(Graph, Ids, Paths, Keys)
    ).

call_to_rank(Program, Graph, Flat, Caller-Path) :-
    graph_paths(Graph, Caller, Paths),
    member(Path, Paths),
    Path = path(_, _, call(Callee, _)),
    \+ ( ord_memberchk(Caller, Flat),
         graph_node(Graph, Callee, Node),
         node_key(Node, Key),
         program_tabling(Program, Key, variant)
       ).
