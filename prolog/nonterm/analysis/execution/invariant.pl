:- module(nonterm_execution_invariant,
          [ find_invariant/6            % +Program, +Key, +Witness, +Allowed, +Precision, -Proof
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nb_rbtrees)).
:- use_module(library(ordsets)).
:- use_module(library(rbtrees)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module(cases).
:- use_module(flow).
:- use_module(guards).
:- use_module(interpreter).
:- use_module(pumps).
:- use_module(shapes).
:- use_module(widening).

/** <module> Summaries of all that a query can do

Starting from the witness, each call gets an _entry_: a pattern, its answers, and the order in
which answers, the end and exceptions can come. Entries start empty and grow to a least fixpoint.
A recursion is followed exactly for a few rounds and then widened. The witness loops if, at the
fixpoint, it can neither end nor raise.

The tables are updated destructively, so that they survive the backtracking of flow/3.
*/

%!  find_invariant(+Program, +Key, +Witness:callable, +Allowed:list, +Precision:compound,
%!                 -Certificate:compound) is semidet.
%
%   The flow of `Witness, false` has only Allowed edges.
%   Precision is precision(Grain-Rounds, Fuel): how to widen and after how many rounds, and the
%   steps for which a concrete call is run in the hope that it finishes.

find_invariant(Program, Key, Witness, Allowed, Precision, Certificate) :-
    rb_new(Tables),
    catch(fixpoint(search(Program, Precision, Tables), Key, Witness, Allowed, Certificate),
          no_proof,
          fail).

fixpoint(Search, Key, Witness, Allowed, endless_run(Entries, Replays, Fuel, Pumps)) :-
    arg(2, Search, precision(_, Fuel)),
    fits(Witness, 20 000),
    Query = call(Key, Witness, none),
    store(Search, run(Query), none),
    store(Search, query, Query-Allowed),
    evaluate(Search, 0),
    settle(Search),
    fetch(Search, count, 0, Count),
    findall(Entry, ( between(1, Count, Number), entry(Search, Number, Entry) ), Entries),
    fetch(Search, replays, [], Replays),
    fetch(Search, pumps, [], Pumps).

fetch(search(_, _, Tables), Name, Default, Value) :-
    table_key(Name, Key),
    ( rb_lookup(Key, Stored, Tables) -> Value = Stored ; Value = Default ).

store(search(_, _, Tables), Name, Value) :-
    table_key(Name, Key),
    (   nb_rb_get_node(Tables, Key, Node)
    ->  nb_rb_set_node_value(Node, Value)
    ;   nb_rb_insert(Tables, Key, Value)
    ).

table_key(Name, Key) :-
    ( ground(Name) -> Key = Name ; variant_sha1(Name, Key) ).

add_to_set(Search, Name, Items) :-
    fetch(Search, Name, [], Set0),
    ord_union(Set0, Items, Set),
    ( Set == Set0 -> true ; store(Search, Name, Set) ).

add_last(Search, Name, Item) :-
    fetch(Search, Name, [], Items0),
    append(Items0, [Item], Items),
    store(Search, Name, Items).

entry(Search, Number, entry(Key, Pattern, Cases, Answers, Edges)) :-
    fetch(Search, call(Number), _, call(Key, Pattern, Cases, _)),
    fetch(Search, answers(Number), [], Answers),
    fetch(Search, edges(Number), [], Edges).

settle(Search) :-
    (   fetch(Search, stale, [], Stale),
        last(Stale, Number)
    ->  evaluate(Search, Number),
        settle(Search)
    ;   true
    ).

%   Entry 0 is the query.

evaluate(Search, Number) :-
    fetch(Search, stale, [], Stale0),
    ord_del_element(Stale0, Number, Stale),
    store(Search, stale, Stale),
    (   Number =:= 0
    ->  fetch(Search, query, _, Stored),
        copy_term(Stored, Query-Allowed),
        flow(Query, oracle(Search, caller(0, [], none)), Edges),
        ( subset(Edges, Allowed) -> true ; throw(no_proof) )
    ;   findall(Edge, entry_edge(Search, Number, Edge), Found),
        sort(Found, Edges),
        grow(Search, Number, Edges)
    ).

entry_edge(Search, Number, From-Event) :-
    fetch(Search, call(Number), _, call(Key, Pattern, Cases, Ancestors)),
    arg(1, Search, Program),
    program_clauses(Program, Key, Clauses),
    thaw_term(Pattern, Goal),
    term_variables(Goal, Variables),
    enter_case(Cases, Goal),
    Caller = caller(Number, [Key-Number|Ancestors], Variables),
    flow(clauses(Clauses, Goal), oracle(Search, Caller), Edges),
    member(From-To, Edges),
    ( To = raise(_) -> Event = raise ; Event = To ).

grow(Search, Number, Edges) :-
    fetch(Search, edges(Number), [], Known),
    (   ord_subset(Edges, Known)
    ->  true
    ;   add_to_set(Search, edges(Number), Edges),
        fetch(Search, callers(Number), [], Callers),
        add_to_set(Search, stale, Callers),
        ( ord_memberchk(Number, Callers) -> evaluate(Search, Number) ; true )
    ).

oracle(Search, caller(Number, _, Values), answer, Index) =>
    Number > 0,
    ( fits(Values, 20 000) -> true ; throw(no_proof) ),
    answer_index(Search, Number, Values, Index).
oracle(search(Program, _, _), _, aborts, Body) =>
    reached_goal(Program, Body, builtin(throw(Ball), _)),
    aborting(Ball).
oracle(Search, Caller, body(call(Key, Goal, _)), Effect) =>
    (   \+ fits(Goal, 20 000)
    ->  throw(no_proof)
    ;   finished_run(Search, Caller, call(Key, Goal, none), Run)
    ->  Effect = Run
    ;   summarised(Search, Caller, Key, Goal, Summary)
    ->  Effect = Summary
    ;   throw(no_proof)
    ).
oracle(Search, Caller, body(catch(Goal, Catcher, Recovery)), Effect) =>
    finished_run(Search, Caller, catch(Goal, Catcher, builtin(Flag = true, none)), Run),
    Effect = and(Run, if(try(Flag, false), true, scope(Recovery))).
oracle(Search, Caller, body(collect(findall, Template, Goal, List, At)), Effect),
        term_attvars(Template-List, [_|_]) =>
    term_variables(Goal, Variables),
    finished_run(Search, Caller, collect(findall, Variables, Goal, Solutions, At), Run),
    Effect = and(Run, filled(Solutions, Variables-Template, List)).
oracle(Search, Caller, body(Body), Effect) =>
    Body = collect(_, _, _, _, _),
    finished_run(Search, Caller, Body, Effect).

reached_goal(_, Body, Leaf) :-
    body_goal(Body, Leaf).
reached_goal(Program, Body, Leaf) :-
    findall(Key, body_goal(Body, call(Key, _, _)), Roots),
    program_components(Program, Roots, Components),
    append(Components, Keys),
    member(Key, Keys),
    program_clauses(Program, Key, Clauses),
    member(clause(_, Inner, _), Clauses),
    body_goal(Inner, Leaf).

answer_index(Search, Number, Values, Index) :-
    fetch(Search, answers(Number), [], Answers),
    (   nth1(Index, Answers, Answer),
        match_pattern(Answer, Values, _, _)
    ->  true
    ;   length(Answers, Count),
        Index is Count + 1,
        arg(2, Search, precision(Grain-Rounds, _)),
        reverse(Answers, Latest),
        generalise(Grain, Latest, min(Rounds + 1, 40), Values, New),
        add_last(Search, answers(Number), New)
    ).

%   Earlier holds the patterns so far, latest first. Widening from the most similar one keeps the
%   states of a cycle apart; widening from the latest makes sure of an end.

generalise(Grain, Earlier, Rounds, Term, Pattern) :-
    length(Earlier, Count),
    (   Count >= Rounds + 6
    ->  Earlier = [Latest|_],
        widen(Grain, Latest, Term, Pattern)
    ;   Count >= Rounds,
        closest(Earlier, Term, Closest, true)
    ->  widen(Grain, Closest, Term, Pattern)
    ;   freeze_term(Term, Pattern)
    ).

%   Inside a recursion that has already overrun once, most runs overrun again.

finished_run(Search, caller(_, Ancestors, _), Body, sequence(Variables, Answers, End)) :-
    term_attvars(Body, []),
    acyclic_term(Body),
    fetch(Search, run(Body), new, Known),
    (   Known == new
    ->  Search = search(Program, precision(_, Fuel), _),
        (   Body = call(Key, _, _),
            memberchk(Key-_, Ancestors)
        ->  length(Ancestors, Depth),
            Steps is Fuel // (2 + Depth)
        ;   Steps = Fuel
        ),
        (   run_answers(Program, Body, Steps, Answers, End)
        ->  store(Search, run(Body), Answers-End),
            add_last(Search, replays, Body)
        ;   store(Search, run(Body), none),
            fail
        )
    ;   copy_term(Known, Answers-End)
    ),
    term_variables(Body, Variables).

summarised(Search, Caller, Key, Goal, and(has(Hidden, any), summary(Values, Answers, Order))) :-
    Caller = caller(Number, Ancestors, _),
    callee(Search, Ancestors, Key, Goal, Callee),
    add_to_set(Search, callers(Callee), [Number]),
    entry(Search, Callee, entry(_, Pattern, _, Answers, Edges)),
    match_pattern(Pattern, Goal, Values, Hidden),
    arg(1, Search, Program),
    (   program_tabling(Program, Key, none)
    ->  Order = Edges
    ;   table_is_plain(Program, Key, Pattern, Answers),
        ( memberchk(_-raise, Edges) -> Ends = [raise] ; Ends = [] ),
        (   pumped(Search, Ancestors, Key, Goal)
        ->  findall(start-End, member(End, Ends), Order)
        ;   findall(Index, nth1(Index, Answers, _), Indexes),
            append([Indexes, [end], Ends], Events),
            findall(From-To, ( member(From, [start|Indexes]), member(To, Events) ), Order)
        )
    ).

pumped(Search, Ancestors, Key, Goal) :-
    arg(1, Search, Program),
    term_attvars(Goal, []),
    forall(member(Ancestor-_, Ancestors), program_tabling(Program, Ancestor, none)),
    fetch(Search, pump(Key, Goal), new, Known),
    (   Known == new
    ->  ( find_pump(Program, Key, Goal, Pump) -> add_last(Search, pumps, Pump) ; Pump = none ),
        store(Search, pump(Key, Goal), Pump)
    ;   Pump = Known
    ),
    Pump \== none.

%   The checker takes the entry that is written for just this call, or else the first that covers
%   it. Entries are only added, and a choice once made is kept, so both agree.

callee(Search, Ancestors, Key, Goal, Callee) :-
    freeze_term(Goal, Exact),
    (   fetch(Search, entry_of(Key, Exact), none, Callee),
        Callee \== none
    ->  true
    ;   arg(2, Search, precision(Grain-Rounds, _)),
        (   \+ recurred(Ancestors, Key, Rounds)
        ->  new_entry(Search, Ancestors, Key, [Exact], Callee)
        ;   covering_entry(Search, Key, Goal, Callee)
        ->  store(Search, entry_of(Key, Exact), Callee)
        ;   findall(Ancestor, member(Key-Ancestor, Ancestors), Enclosing),
            maplist(entry_pattern(Search), Enclosing, Earlier),
            generalise(Grain, Earlier, Rounds, Goal, Pattern),
            new_entry(Search, Ancestors, Key, [Pattern, Exact], Callee)
        )
    ).

recurred(Ancestors, Key, Rounds) :-
    length(Ancestors, Depth),
    Depth >= Rounds,
    call_nth(member(Key-_, Ancestors), Rounds).

entry_pattern(Search, Number, Pattern) :-
    fetch(Search, call(Number), _, call(_, Pattern, _, _)).

covering_entry(Search, Key, Goal, Number) :-
    fetch(Search, entries(Key), [], Numbers),
    member(Number, Numbers),
    entry_pattern(Search, Number, Pattern),
    match_pattern(Pattern, Goal, _, _).

new_entry(Search, Ancestors, Key, [Pattern|Aliases], Number) :-
    fetch(Search, count, 0, Count),
    Number is Count + 1,
    store(Search, count, Number),
    add_to_set(Search, entries(Key), [Number]),
    forall(member(Alias, [Pattern|Aliases]), store(Search, entry_of(Key, Alias), Number)),
    arg(1, Search, Program),
    program_clauses(Program, Key, Clauses),
    plan_cases(Clauses, Pattern, Cases),
    store(Search, call(Number), call(Key, Pattern, Cases, Ancestors)),
    evaluate(Search, Number).
