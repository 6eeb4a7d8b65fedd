:- module(nonterm_execution_invariant,
          [ find_invariant/4            % +Program, +Body, +Fields, -Certificate
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nb_rbtrees)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(rbtrees)).
:- use_module(library(record)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module(cases).
:- use_module(cells).
:- use_module(constraints).
:- use_module(flow).
:- use_module(guards).
:- use_module(interpreter).
:- use_module(leaves).
:- use_module(relations).
:- use_module(tables).
:- use_module(widening).

/** <module> Summaries of all that a query can do

Starting from the witness, each call gets an _entry_: a pattern, its answers, and the order in
which answers, the end and exceptions can come. Entries start empty and grow to a least fixpoint.
A recursion is followed exactly for a few rounds and then widened. The witness loops if, at the
fixpoint, it can neither end nor raise.

The tables are updated destructively, so that they survive the backtracking of flow/4.
*/

:- record search(program, tables, grain, rounds, fuel, allowed=[], settings=[], contents=[],
                 obstacles).
:- record caller(entry, ancestors=[], values).

%!  find_invariant(+Program, +Body:nonvar, +Fields:list, -Certificate:compound) is semidet.
%
%   Certificate shows that `Body, false` neither ends nor raises. Fields are
%
%     - grain(Grain) and rounds(Rounds): how to widen, and after how many rounds
%     - fuel(Steps) for which a concrete call is run, in the hope that it finishes
%     - allowed(Edges) that the flow may have after all
%     - settings(List): of `related`, `shared`, `labelled` and `posted`, as in a certificate; and
%       `ceilings` to guess those forms, `worldless` to say nothing of cells, `any_input` to assume
%       nothing of standard input
%     - contents(State) of the world at the start
%     - obstacles(Met): its argument gathers `integers`, `lists`, `constraint` and `world` where the
%       search meets what other settings might handle

find_invariant(Program, Body, Fields, Certificate) :-
    rb_new(Tables),
    make_search([program(Program), tables(Tables)|Fields], Search),
    catch(fixpoint(Search, Body, Certificate), no_proof, fail).

fixpoint(Search, Body, endless_run(Entries, Replays, Fuel, Tables, Settings)) :-
    search_fuel(Search, Fuel),
    fits(Body, 50 000),
    (   term_attvars(Body, []),
        ( Body = call(Key, Goal, _) ; Body = and(call(Key, Goal, _), _) )
    ->  store(Search, run(call(Key, Goal, none)), none)
    ;   true
    ),
    freeze_term(Body, Query),
    store(Search, query, Query),
    evaluate(Search, 0),
    settle(Search),
    fetch(Search, count, 0, Count),
    findall(Entry, ( between(1, Count, Number), entry(Search, Number, Entry) ), Entries),
    fetch(Search, replays, [], Replays),
    fetch(Search, endless_tables, [], Tables),
    findall(Setting, final_setting(Search, Setting), Settings).

final_setting(Search, Setting) :-
    (   member(Setting, [related, shared, labelled, posted]),
        setting(Search, Setting)
    ;   fetch(Search, settings, [], Settings),
        member(Setting, Settings)
    ;   fetch(Search, cells, [], Cells),
        member(Cell, Cells),
        fetch(Search, change(Cell), _, change(How, Patterns)),
        Setting = changes(Cell, How, Patterns)
    ).

setting(Search, Setting) :-
    search_settings(Search, Settings),
    memberchk(Setting, Settings).

obstacle(Search, Obstacle) :-
    search_obstacles(Search, Met),
    arg(1, Met, Known),
    ( memberchk(Obstacle, Known) -> true ; nb_setarg(1, Met, [Obstacle|Known]) ).

fetch(Search, Name, Default, Value) :-
    search_tables(Search, Tables),
    table_key(Name, Key),
    ( rb_lookup(Key, Stored, Tables) -> Value = Stored ; Value = Default ).

store(Search, Name, Value) :-
    search_tables(Search, Tables),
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
        thaw_term(Stored, Query),
        make_caller([entry(0)], Caller),
        body_flow(Search, Caller, Query, [], Edges),
        search_allowed(Search, Allowed),
        ( subset(Edges, Allowed) -> true ; throw(no_proof) )
    ;   findall(Edge, entry_edge(Search, Number, Edge), Found),
        sort(Found, Edges),
        grow(Search, Number, Edges)
    ).

entry_edge(Search, Number, From-Event) :-
    fetch(Search, call(Number), _, call(Key, Pattern, Cases, Ancestors)),
    search_program(Search, Program),
    program_clauses(Program, Key, Clauses),
    thaw_term(Pattern, Extended),
    term_variables(Extended, Variables),
    enter_case(Cases, Extended),
    fetch(Search, forms(Key), [], Forms),
    split_ghosts(Forms, Extended, Goal, Ghosts),
    ghost_relations(Goal, Ghosts, Relations),
    feasible(Relations),
    make_caller([entry(Number), ancestors([Key-Number|Ancestors]), values(Variables)], Caller),
    body_flow(Search, Caller, clauses(Clauses, Goal), Relations, Edges),
    member(From-To, Edges),
    ( To = raise(_) -> Event = raise ; Event = To ).

body_flow(Search, Caller, Body, Relations, Edges) :-
    (   setting(Search, shared)
    ->  ( Body = clauses(_, Shared) -> true ; Shared = Body )
    ;   Shared = []
    ),
    ( setting(Search, labelled) -> Reading = labelled ; Reading = real ),
    Fields = [relations(Relations), shared(Shared), reading(Reading)],
    flow(Body, oracle(Search, Caller), Fields, Edges).

grow(Search, Number, Edges) :-
    fetch(Search, edges(Number), [], Known),
    (   ord_subset(Edges, Known)
    ->  true
    ;   add_to_set(Search, edges(Number), Edges),
        fetch(Search, callers(Number), [], Callers),
        add_to_set(Search, stale, Callers),
        ( ord_memberchk(Number, Callers) -> evaluate(Search, Number) ; true )
    ).

oracle(Search, Caller, answer, Index) =>
    caller_entry(Caller, Number),
    Number > 0,
    caller_values(Caller, Values),
    ( fits(Values, 20 000) -> true ; throw(no_proof) ),
    answer_index(Search, Number, Values, Index).
oracle(Search, _, aborts(Body), _) =>
    search_program(Search, Program),
    reached_goal(Program, Body, builtin(throw(Ball), _)),
    aborting(Ball).
oracle(Search, _, labelled(Body), Effect) =>
    search_program(Search, Program),
    labelled_effect(Program, Body, Effect).
oracle(Search, _, emptied(Key), _) =>
    allow(Search, facts(Key), how(varying)).
oracle(Search, Caller, body(call(Key, Goal, _), Relations), Effect) =>
    (   \+ fits(Goal, 20 000)
    ->  throw(no_proof)
    ;   finished_run(Search, Caller, call(Key, Goal, none), Run)
    ->  Effect = Run
    ;   unfolded(Search, Key, Clauses)
    ->  Effect = scope(clauses(Clauses, Goal))
    ;   key_forms(Search, Key, Goal, Relations, Forms),
        add_ghosts(Forms, Relations, Goal, Extended),
        summarised(Search, Caller, Key, Extended, Summary)
    ->  Effect = Summary
    ;   throw(no_proof)
    ).
oracle(Search, Caller, body(catch(Goal, Catcher, Recovery), _), Effect) =>
    finished_run(Search, Caller, catch(Goal, Catcher, builtin(Flag = true, none)), Run),
    Effect = and(Run, if(try(Flag, false), true, scope(Recovery))).
oracle(Search, Caller, body(collect(findall, Template, Goal, List, At), _), Effect),
        term_attvars(Template-List, [_|_]) =>
    term_variables(Goal, Variables),
    finished_run(Search, Caller, collect(findall, Variables, Goal, Solutions, At), Run),
    Effect = and(Run, filled(Solutions, Variables-Template, List)).
oracle(Search, Caller, body(Body, _), Effect), Body = collect(_, _, _, _, _) =>
    finished_run(Search, Caller, Body, Effect).
oracle(Search, Caller, body(Leaf, Relations), Effect) =>
    Leaf \= builtin(_ = _, _),
    (   setting(Search, related),
        related_effect(Leaf, Relations, Effect)
    ->  true
    ;   leaf_properties(Leaf, Properties),
        \+ memberchk(exact, Properties),
        worldly_effect(Search, Caller, Leaf, Effect)
    ).

worldly_effect(Search, _, Leaf, Effect), is_constraint(Leaf) =>
    \+ determined_constraint(Leaf, _),
    obstacle(Search, constraint),
    setting(Search, posted),
    posted_effect(Leaf, Effect).
worldly_effect(Search, _, Leaf, Effect), stream_effect(Leaf, Reading, Assumptions) =>
    ( Assumptions == [] -> true ; \+ setting(Search, any_input) ),
    add_to_set(Search, settings, Assumptions),
    Effect = Reading.
worldly_effect(Search, Caller, Leaf, Effect) =>
    \+ setting(Search, worldless),
    search_contents(Search, Contents),
    search_program(Search, Program),
    cell_access(Program, Leaf, Contents, Access),
    (   Access = access(Cell, _, _)
    ->  add_to_set(Search, settings, [world]),
        caller_entry(Caller, Number),
        add_to_set(Search, users(Cell), [Number]),
        fetch(Search, change(Cell), change(appended, []), Change),
        access_effect(Access, Change, Needs, Effect),
        maplist(allow(Search, Cell), Needs)
    ;   obstacle(Search, world),
        throw(no_proof)
    ).

%   The description of a cell only grows, and each entry that has used it is then looked at again.

allow(Search, Cell, Need) :-
    fetch(Search, change(Cell), change(appended, []), Change0),
    (   wider_change(Need, Search, Change0, Change)
    ->  store(Search, change(Cell), Change),
        add_to_set(Search, cells, [Cell]),
        fetch(Search, users(Cell), [], Users),
        add_to_set(Search, stale, Users)
    ;   true
    ).

wider_change(how(How), _, change(Old, Patterns), change(How, Patterns)) :-
    once(( Old == appended ; Old-How == nonempty-varying )).
wider_change(holds(Term), Search, change(How, Patterns), change(How, [Wide-Leaves|Patterns])) :-
    ( fits(Term, 20 000) -> true ; throw(no_proof) ),
    \+ ( member(Pattern, Patterns), match_pattern(Pattern, Term, _, _) ),
    findall([Known]-Types, member(Known-Types, Patterns), Earlier),
    search_grain(Search, Grain),
    generalise(Grain, Earlier, 1, [Term], [Wide]-Leaves).

%   A predicate without recursion is followed into its clauses, so that relations pass through it.

unfolded(Search, Key, Clauses) :-
    setting(Search, related),
    search_program(Search, Program),
    program_tabling(Program, Key, none),
    program_callees(Program, Key, Callees),
    program_components(Program, Callees, Components),
    \+ ( member(Component, Components), memberchk(Key, Component) ),
    add_to_set(Search, settings, [unfolds(Key)]),
    program_clauses(Program, Key, Clauses).

key_forms(Search, Key, Goal, Relations, Forms) :-
    search_program(Search, Program),
    (   \+ setting(Search, related)
    ->  Forms = [],
        term_attvars(Goal, Leaves),
        partition(whole, Leaves, Integers, Others),
        ( Integers = [_, _|_] -> obstacle(Search, integers) ; true ),
        (   Integers \== [],
            member(Leaf, Others),
            leaf(Leaf, mu(_, Type)),
            once(sub_term(integer(_, _), Type))
        ->  obstacle(Search, lists)
        ;   true
        )
    ;   fetch(Search, forms(Key), none, Forms),
        Forms \== none
    ->  true
    ;   program_tabling(Program, Key, none)
    ->  program_clauses(Program, Key, Clauses),
        (   setting(Search, ceilings)
        ->  guess_ceilings(Goal, Relations, Forms)
        ;   guess_forms(Clauses, Goal, Forms)
        ),
        store(Search, forms(Key), Forms),
        maplist(arg(1), Forms, Coefficients),
        add_to_set(Search, settings, [forms(Key, Coefficients)])
    ;   Forms = []
    ).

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
        search_grain(Search, Grain),
        search_rounds(Search, Rounds),
        reverse(Answers, Latest),
        (   setting(Search, ceilings),          % calls are dear, so few answers stay apart
            Latest = [Last|_]
        ->  widen(coarse, Last, Values, New)
        ;   generalise(Grain, Latest, min(Rounds + 1, 40), Values, New)
        ),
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

finished_run(Search, Caller, Body, sequence(Variables, Answers, End)) :-
    \+ setting(Search, labelled),
    term_attvars(Body, []),
    acyclic_term(Body),
    fetch(Search, run(Body), new, Known),
    (   Known == new
    ->  search_program(Search, Program),
        search_fuel(Search, Fuel),
        caller_ancestors(Caller, Ancestors),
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
    caller_entry(Caller, Number),
    caller_ancestors(Caller, Ancestors),
    callee(Search, Ancestors, Key, Goal, Callee),
    add_to_set(Search, callers(Callee), [Number]),
    entry(Search, Callee, entry(_, Pattern, _, Answers, Edges)),
    match_pattern(Pattern, Goal, Values, Hidden),
    search_program(Search, Program),
    (   program_tabling(Program, Key, none)
    ->  Order = Edges
    ;   table_is_plain(Program, Key, Pattern, Answers),
        ( memberchk(_-raise, Edges) -> Ends = [raise] ; Ends = [] ),
        (   never_completes(Search, Ancestors, Key, Goal)
        ->  findall(start-End, member(End, Ends), Order)
        ;   findall(Index, nth1(Index, Answers, _), Indexes),
            append([Indexes, [end], Ends], Events),
            findall(From-To, ( member(From, [start|Indexes]), member(To, Events) ), Order)
        )
    ).

never_completes(Search, Ancestors, Key, Goal) :-
    search_program(Search, Program),
    term_attvars(Goal, []),
    forall(member(Ancestor-_, Ancestors), program_tabling(Program, Ancestor, none)),
    fetch(Search, table(Key, Goal), new, Known),
    (   Known == new
    ->  (   endless_table(Program, Key, Goal, Table)
        ->  add_last(Search, endless_tables, Table)
        ;   Table = none
        ),
        store(Search, table(Key, Goal), Table)
    ;   Table = Known
    ),
    Table \== none.

%   The checker takes the entry that is written for just this call, or else the first that covers
%   it. Entries are only added, and a choice once made is kept, so both agree.

callee(Search, Ancestors, Key, Goal, Callee) :-
    freeze_term(Goal, Exact),
    (   fetch(Search, entry_of(Key, Exact), none, Callee),
        Callee \== none
    ->  true
    ;   search_grain(Search, Grain),
        search_rounds(Search, Rounds),
        (   \+ recurred(Ancestors, Key, Rounds),
            \+ off_the_branch(Search, Key, Goal)
        ->  new_entry(Search, Ancestors, Key, [Exact], Callee)
        ;   covering_entry(Search, Key, Goal, Callee)
        ->  store(Search, entry_of(Key, Exact), Callee)
        ;   off_the_branch(Search, Key, Goal)
        ->  loosen(Goal, Pattern),
            new_entry(Search, Ancestors, Key, [Pattern, Exact], Callee)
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

%   A call that has lost its ceilings will not be shown endless. It is enough that it never raises.

off_the_branch(Search, Key, Extended) :-
    setting(Search, ceilings),
    fetch(Search, forms(Key), [], Forms),
    split_ghosts(Forms, Extended, _, Ghosts),
    pairs_values(Ghosts, Values),
    sort(Values, [Only]),
    Only == none.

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
    search_program(Search, Program),
    program_clauses(Program, Key, Clauses),
    fetch(Search, forms(Key), [], Forms),
    plan_cases(Clauses, Forms, Pattern, Cases),
    store(Search, call(Number), call(Key, Pattern, Cases, Ancestors)),
    evaluate(Search, Number).
