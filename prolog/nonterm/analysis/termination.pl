:- module(nonterm_termination,
          [ attempt/4                   % +Program, +Target, +Effort, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(record)).
:- use_module('../program').
:- use_module(budget).
:- use_module(termination/certificate).
:- use_module(termination/cyclic).
:- use_module(termination/filters).
:- use_module(termination/graph).
:- use_module(termination/levels).
:- use_module(termination/measures).
:- use_module(termination/order).
:- use_module(termination/policy).
:- use_module(termination/polyhedra).
:- use_module(termination/strategies).
:- use_module(termination/tabled).

/** <module> Termination by ranks on a specialised call graph

The search tree of a query is finitely branching, so it is finite unless some chain of nested calls
is infinite. The call graph (termination/graph.pl) has a node for every call that can occur, and a
rank that falls along each of its edges (termination/order.pl) leaves no room for such a chain.
*/

%   The last two fields are changed in place, as the strategies follow each other.

:- record problem(program, target, components, budget, inert=unknown, reasons=[work_limit]).

%!  attempt(+Program, +Target:compound, +Effort:between(1, 4), -Result:compound) is det.

attempt(_, _, _, exhausted([missing(Error)])) :-
    polyhedra_missing(Error),
    !.
attempt(Program, Target, Effort, Result) :-
    arg(1, Target, Key),
    program_components(Program, [Key], Components),
    append(Components, Keys),
    strategy_budget(Program, Keys, Effort, Budget),
    problem_traits(Program, Keys, Target, Traits),
    make_problem([program(Program), target(Target), components(Components), budget(Budget)],
                 Problem),
    (   strategy(Effort, Traits, problem_positions(Problem), Choices, Inert, Reach),
        proof(Problem, Choices, Inert, Reach, Certificate)
    ->  Result = terminates(Certificate)
    ;   problem_reasons(Problem, Reasons),
        Result = stuck(Reasons)
    ).

problem_positions(Problem, Positions) :-
    (   problem_inert(Problem, unknown)
    ->  problem_program(Problem, Program),
        problem_components(Problem, Components),
        append(Components, Keys),
        inert_positions(Program, Keys, Positions),
        nb_set_inert_of_problem(Positions, Problem)
    ;   problem_inert(Problem, Positions)
    ).

proof(Problem, Choices, Inert, Reach, Certificate) :-
    problem_budget(Problem, Budget),
    with_budget(Budget, outcome(Problem, Choices, Inert, Reach, Outcome), fail),
    (   Outcome = stuck(Reasons)
    ->  nb_set_reasons_of_problem(Reasons, Problem),
        fail
    ;   Outcome = terminates(Certificate),
        problem_program(Problem, Program),
        problem_target(Problem, Target),
        \+ ( bounds_open_term(Certificate), builds_cyclic_term(Program, Target) )
    ).

outcome(Problem, Choices, Inert, Reach, Outcome) :-
    problem_program(Problem, Program),
    problem_components(Problem, Components),
    problem_target(Problem, Target),
    policy(Program, Components, Choices, Policy),
    policy_filter(Policy, Filter),
    call_graph(Program, Policy, [Target], Graph),
    findall(Reason, obstacle(Graph, Filter, Reason), Obstacles),
    (   Obstacles \== []
    ->  distinct_places(Obstacles, Reasons),
        Outcome = stuck(Reasons)
    ;   flat_nodes(Program, Graph, Flat),
        findall(Call, call_to_rank(Program, Graph, Flat, Call), Calls),
        Measures = candidate_measure(setting(Graph, Filter, Inert, Reach)),
        well_founded_order(Graph, Filter, Calls, Measures, Order),
        (   Order = ranked(Ranks, Relations)
        ->  certificate(Graph, Policy, Flat, Ranks, Relations, Certificate),
            Outcome = terminates(Certificate)
        ;   Order = unranked(Ids),
            maplist(node_indicator(Graph), Ids, All),
            sort(All, Indicators),
            Outcome = stuck([no_ranking(Indicators)])
        )
    ).

obstacle(Graph, Filter, Reason) :-
    graph_paths(Graph, _, Paths),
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
    graph_paths(Graph, Caller, Paths),
    member(Path, Paths),
    Path = path(_, _, call(Callee, _)),
    \+ ( ord_memberchk(Caller, Flat),
         graph_node(Graph, Callee, Node),
         node_key(Node, Key),
         program_tabling(Program, Key, variant)
       ).

node_indicator(Graph, Id, Indicator) :-
    graph_node(Graph, Id, Node),
    node_key(Node, Key),
    key_indicator(Key, Indicator).
