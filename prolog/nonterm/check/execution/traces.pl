:- module(nonterm_check_execution_traces,
          [ body_trace/3                % +Body, +Fields, -Trace
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../types').
:- use_module(cells).
:- use_module(constraints).
:- use_module(log).
:- use_module(models).
:- use_module(primitives).
:- use_module(ranges).
:- use_module(relations).
:- use_module(summaries).
:- use_module(values).

/** <module> Everything a body may do, in order

A _trace_ is an ordered set of edges `From-To`, saying that the event To may be the next one after
From. From is `start` or the number of an answer of the call under analysis. To is such a number,
`end` for running out of answers, or a jump to a numbered construct further out: cut(Label),
raise(Label). The trace of a list of goals has a path for whatever Prolog does with them in a
finite time.

Traces are gathered with findall/3, where failing would lose behaviour. So whatever cannot be
followed rejects the certificate.
*/

%   A path has come to a goal. It is in the clause of the entry `caller`, and `goals` wait, each as
%   goal(Body, CutLabel, CatchLabel). The numbers from `label` on are not in use.

:- record path(proof, caller=0, exit, root=[], relations=[], goals=[], label=1, cut=0, catch=0).

%!  body_trace(+Body:nonvar, +Fields:list, -Trace:list(pair)) is det.
%
%   Fields hold proof(Proof) and exit(Exit), and may hold caller(Entry), relations(Relations), and
%   root(Goal) for the call under analysis. When Body succeeds, `call(Exit, Number)` names the
%   answer, or gives `none`. Besides the bodies of a program and their models, Body may hold
%   clauses(Key, Goal). Uncaught exceptions end in raise(0).
%
%   @throws certificate_rejected

body_trace(Body, Fields, Trace) :-
    make_path(Fields, Start),
    proceed([scope(Body)], Start, Trace).

reject :-
    throw(certificate_rejected).

%   Run Bodies, then the goals that wait.

proceed(Bodies, Here, Trace) :-
    findall(Found, once(first_goal(Bodies, Here, Found)), Traces),
    ( Traces = [Trace] -> true ; reject ).

first_goal(Bodies, Here0, Trace) :-
    waiting(Bodies, Here0, Goals),
    (   Goals = [goal(Body, Cut, Catch)|Rest]
    ->  set_path_fields([goals(Rest), cut(Cut), catch(Catch)], Here0, Here),
        read_as(Body, Here, Reading),
        step(Reading, Here, Trace)
    ;   path_exit(Here0, Exit),
        call(Exit, Answer),
        ( Answer == none -> Trace = [start-end] ; Trace = [Answer-end, start-Answer] )
    ).

waiting(Bodies, Here, Goals) :-
    path_cut(Here, Cut),
    path_catch(Here, Catch),
    maplist(labelled(Cut, Catch), Bodies, First),
    path_goals(Here, Later),
    append(First, Later, Goals).

labelled(Cut, Catch, Body, goal(Body, Cut, Catch)).

new_label(Here, Label, Inside) :-
    path_label(Here, Label),
    Next is Label + 1,
    set_label_of_path(Next, Here, Inside).

read_as(Body, Here, Reading) :-
    path_proof(Here, Proof),
    (   Body \= builtin(_ = _, _),
        functor(Body, Name, _),
        memberchk(Name, [builtin, declared, catch, collect, call])
    ->  expose(Body, Here)
    ;   true
    ),
    (   proof_setting(Proof, labelled),
        proof_program(Proof, Program),
        labelled_model(Program, Body, Model)
    ->  Reading = Model
    ;   Reading = Body
    ).

%   Under the setting `shared`, the free variables of the root may lie inside any unknown that is
%   not ground. They are forgotten before a goal can look into one; a callee answers for its own.

expose(Body, Here) :-
    path_proof(Here, Proof),
    path_root(Here, Root),
    (   proof_setting(Proof, shared),
        term_attvars(Body, Unknowns),
        \+ has_type(Unknowns, ground)
    ->  ( Body = call(_, Goal, _) -> term_variables(Goal, Passed) ; Passed = [] ),
        term_variables(Passed-Root, Variables),
        append(Passed, Exposed, Variables),
        blur(Exposed)
    ;   true
    ).

step(true, Here, Trace) =>
    proceed([], Here, Trace).
step(fail, _, Trace) =>
    Trace = [start-end].
step(raise, Here, Trace) =>
    path_catch(Here, Catch),
    Trace = [start-raise(Catch)].
step(cut, Here, Trace) =>
    path_cut(Here, Cut),
    step(commit(Cut), Here, Trace).
step(commit(Label), Here, Trace) =>
    proceed([], Here, Committed),
    rename(end, cut(Label), Committed, Trace).
step(and(declared(Properties, cleanup([], Goal), _), Handler), Here, Trace),
        memberchk(defers, Properties), Handler = if(_, true, true) =>
    blur(Goal),
    timeless(Handler, Here),
    proceed([], Here, Trace).
step(and(First, Second), Here, Trace), short_lists_first(First, Second, Model) =>
    proceed([Model, Second], Here, Trace).
step(and(First, Second), Here, Trace) =>
    proceed([First, Second], Here, Trace).
step(or(First, Second), Here, Trace) =>
    proceed([First], Here, Before),
    follow(end, Before, Second, Here, Trace).
step(either(First, Second), Here, Trace) =>
    proceed([First], Here, Trace1),
    proceed([Second], Here, Trace2),
    ord_union(Trace1, Trace2, Trace).
step(scope(Body), Here, Trace) =>
    new_label(Here, Label, Next),
    set_cut_of_path(Label, Next, Inside),
    proceed([Body], Inside, Inner),
    rename(cut(Label), end, Inner, Trace).
step(if(builtin(Test, At), Then, Else), Here, Trace), integer_comparison(Test, Negation) =>
    Branches = either(and(granted(builtin(Test, At)), Then),
                      and(granted(builtin(Negation, At)), Else)),
    step(Branches, Here, Trace).
step(if(Test, Then, Else), Here, Trace) =>
    new_label(Here, Label, Inside),
    proceed([or(and(scope(Test), and(commit(Label), Then)), Else)], Inside, Inner),
    rename(cut(Label), end, Inner, Trace).
step(granted(Leaf), Here, Trace) =>
    model(Leaf, Here, Model),
    success_of(Model, Success),
    step(Success, Here, Trace).
step(soft_if(Test, Then, Else), Here, Trace) =>
    step(either(and(scope(Test), Then), if(Test, impossible, Else)), Here, Trace).
step(impossible, _, Trace) =>
    Trace = [].
step(relate(Relation), Here0, Trace) =>
    path_relations(Here0, Relations),
    set_relations_of_path([Relation|Relations], Here0, Here),
    each(consistent([Relation|Relations]), Here, Trace).
step(restoring(Key), Here, Trace) =>
    path_goals(Here, Goals),
    maplist(arg(1), Goals, Bodies),
    \+ \+ restores(Key, Bodies),
    proceed([], Here, Trace).
step(unify(Left, Right), Here, Trace) =>
    (   unify(Left, Right, sure)
    ->  proceed([], Here, Trace)
    ;   expose(Left-Right, Here),
        path_relations(Here, Relations),
        each(( unify(Left, Right, _), consistent(Relations) ), Here, Successes),
        ord_add_element(Successes, start-end, Trace)
    ).
step(assume(Left, Right), Here, Trace) =>
    each(unify(Left, Right, _), Here, Trace).
step(answer(Values, Pattern), Here, Trace) =>
    pattern_term(Pattern, Answer),
    step(assume(Values, Answer), Here, Trace).
step(narrow(Term, Type), Here, Trace) =>
    each(narrow(Term, Type), Here, Trace).
step(again(Body), Here, Trace) =>
    step(graph([Body], [1-1, start-1]), Here, Trace).
step(some(Body), Here, Trace) =>
    step(graph([Body], [1-1, 1-end, start-1, start-end]), Here, Trace).
step(graph(Bodies, Edges), Here, Trace) =>
    walk([start-start], [start-start], graph(Bodies, Edges), Here, [], Trace).
step(clauses(Key, Goal), Here, Trace) =>
    path_proof(Here, Proof),
    proof_program(Proof, Program),
    program_clauses(Program, Key, Clauses),
    foldl(try_clause(Goal, Here), Clauses, [start-end], Trace).
step(instances(Tuples, Original, Result), Here, Trace) =>
    maplist(template_instance(Original), Tuples, Instances),
    step(unify(Result, Instances), Here, Trace).
step(entered(Origin), Here, Trace) =>
    remark(Here, clause(Origin)),
    proceed([], Here, Trace).
step(observe(Term), _, Trace) =>
    once(( member(Type, [integer(unbounded, unbounded), ground, any]), has_type(Term, Type) )),
    Trace = [start-end, start-seen(Type)].
step(Body, Here, Trace), path_proof(Here, Proof), replayed(Proof, Body, Model) =>
    step(Model, Here, Trace).
step(call(Key, Goal, _), Here, Trace),
        path_proof(Here, Proof), proof_setting(Proof, unfolds(Key)) =>
    step(scope(clauses(Key, Goal)), Here, Trace).
step(call(Key, Goal, At), Here, Trace) =>
    path_proof(Here, Proof),
    path_caller(Here, Caller),
    path_relations(Here, Relations),
    proof_forms(Proof, Key, Forms),
    with_ghosts(Forms, Relations, Goal, Extended),
    call_model(Proof, Caller, Key, Extended, Callee, Model),
    remark(Here, calls(Callee, At, Goal)),
    step(Model, Here, Trace).
step(catch(Body, Catcher, Recovery), Here, Trace) =>
    catch_trace(Body, Catcher, Recovery, Here, Trace).
step(collect(Kind, Template, Body, Result, _), Here, Trace) =>
    step(and(scope(Body), observe(Template)), Here, Observed),
    findall(Type, member(_-seen(Type), Observed), Types),
    exclude(is_observation, Observed, Inner),
    (   Kind == findall
    ->  found_list(Types, List),
        Model = unify(Result, List)
    ;   collection_model(Kind, Template, Body, Result, Model)
    ),
    follow(end, Inner, Model, Here, Trace).
step(Leaf, Here, Trace) =>
    model(Leaf, Here, Model),
    (   ( Model = again(_) ; Model = or(_, again(_)) )
    ->  Leaf = builtin(Goal, At),
        remark(Here, generates(Goal, At))
    ;   true
    ),
    step(Model, Here, Trace).

model(Leaf, Here, Model) :-
    path_proof(Here, Proof),
    proof_settings(Proof, Settings),
    path_relations(Here, Relations),
    (   memberchk(related, Settings),
        related_model(Leaf, Relations, Model)
    ;   memberchk(posted, Settings),
        posted_model(Leaf, Model)
    ;   world_model(Leaf, Proof, Model)
    ;   leaf_model(Leaf, Model)
    ),
    !.

%   It does not matter when a cleanup handler runs if it looks at no cell and is sure to end.

timeless(Handler, Here) :-
    forall(body_goal(Handler, Leaf),
           (   atom(Leaf)
           ;   leaf_properties(Leaf, Properties),
               memberchk(terminates([]), Properties),
               \+ ( member(Property, Properties),
                    memberchk(Property, [facts(_, _), removes(_, _), gets(_, _, _)])
                  )
           )),
    proceed([scope(Handler), fail], Here, Trace),
    Trace == [start-end].

%   Exactly one of a comparison of integers and its negation succeeds, and neither raises.

integer_comparison(Test, Negation) :-
    \+ concrete(Test),
    Test =.. [Operator, Left, Right],
    opposite(Operator, Opposite),
    maplist(range, [Left, Right], _),
    Negation =.. [Opposite, Left, Right].

success_of(fail, Success) =>
    Success = impossible.
success_of(either(Holds, fail), Success) =>
    Success = Holds.
success_of(and(First, Second), Success) =>
    success_of(First, Holds),
    Success = and(Holds, Second).
success_of(Model, Success) =>
    Success = Model.

:- meta_predicate each(0, +, -).

each(Binding, Here, Trace) :-
    findall(Part, ( call(Binding), proceed([], Here, Part) ), Parts),
    ord_union(Parts, Trace).

remark(Here, Item) :-
    path_proof(Here, Proof),
    path_caller(Here, Caller),
    proof_log(Proof, Log),
    ( Log == none -> true ; copy_term_nat(Item, Plain), note(Log, in(Caller, Plain)) ).

try_clause(Goal, Here, Clause, Before, Trace) :-
    (   memberchk(_-end, Before),
        copy_term_nat(Goal, Plain),
        arg(1, Clause, Stored),
        \+ Plain \= Stored
    ->  copy_term(Clause, clause(Head, Body, Origin)),
        follow(end, Before, and(unify(Head, Goal), and(entered(Origin), Body)), Here, Trace)
    ;   Trace = Before
    ).

rename(Old, New, Trace0, Trace) :-
    findall(From-To, ( member(From-To0, Trace0), ( To0 == Old -> To = New ; To = To0 ) ), Edges),
    sort(Edges, Trace).

%   follow(+Event, +Before, +Body, +Here, -Trace): Body runs where Before has Event.

follow(Event, Before, Body, Here, Trace) :-
    findall(From, member(From-Event, Before), Sources),
    (   Sources == []
    ->  Trace = Before
    ;   proceed([Body], Here, After),
        findall(Edge,
                (   member(Edge, Before),
                    Edge \= _-Event
                ;   member(Source, Sources),
                    resumed_edge(Source, After, Edge)
                ),
                Edges),
        sort(Edges, Trace)
    ).

resumed_edge(Source, Trace, From-To) :-
    member(From0-To, Trace),
    ( From0 == start -> From = Source ; From = From0 ).

%   Compose a callee's graph with the goals that wait for its answers. A state Node-Last is Prolog
%   backtracking into the callee after its answer Node, when Last was the caller's latest answer.

walk([], _, _, _, _, []).
walk([Node-Last|Queue0], Seen0, Graph, Here, Known0, Trace) :-
    Graph = graph(Bodies, Edges),
    findall(Next, member(Node-Next, Edges), Nexts),
    foldl(answer_trace(Bodies, Here), Nexts, Known0, Known),
    path_catch(Here, Catch),
    findall(Move, ( member(Next, Nexts), move(Next, Last, Known, Catch, Move) ), Moves0),
    sort(Moves0, Moves),
    findall(Edge, member(edge(Edge), Moves), Own),
    findall(State, member(state(State), Moves), States),
    ord_subtract(States, Seen0, New),
    ord_union(Seen0, New, Seen),
    append(New, Queue0, Queue),
    walk(Queue, Seen, Graph, Here, Known, Rest),
    ord_union(Own, Rest, Trace).

answer_trace(Bodies, Here, Node, Known0, Known) :-
    (   integer(Node),
        \+ memberchk(Node-_, Known0)
    ->  nth1(Node, Bodies, Body),
        proceed([Body], Here, Trace),
        Known = [Node-Trace|Known0]
    ;   Known = Known0
    ).

move(end, Last, _, _, edge(Last-end)).
move(raise, Last, _, Catch, edge(Last-raise(Catch))).
move(Node, Last, Known, _, Move) :-
    memberchk(Node-Trace, Known),
    resumed_edge(Last, Trace, From-To),
    ( To == end -> Move = state(Node-From) ; Move = edge(From-To) ).

%   The ball is not tracked. In a real run memory ends, so a catcher that takes a resource error
%   may fire at any time in a goal that recurses or generates.

catch_trace(Body, Catcher, Recovery, Here, Trace) :-
    new_label(Here, Label, Outside),
    set_catch_of_path(Label, Outside, Inside),
    proceed([scope(Body)], Inside, Inner),
    findall(From-raise(Label),
            (   stops_overflow(Catcher, Recovery),
                \+ \+ ( body_goal(Body, Leaf), \+ brief(Leaf) ),
                ( From = start ; member(_-From, Inner), integer(From) )
            ),
            Overflows0),
    sort(Overflows0, Overflows),
    ord_union(Inner, Overflows, Raising),
    Caught = and(narrow(Catcher, any), scope(Recovery)),
    (   free(Catcher),
        independent(Body, Catcher),
        \+ may_abort(Here, Body)
    ->  Handler = Caught
    ;   Handler = either(Caught, raise)
    ),
    follow(raise(Label), Raising, Handler, Outside, Trace).

may_abort(Here, Body) :-
    path_proof(Here, Proof),
    proof_program(Proof, Program),
    findall(Key, body_goal(Body, call(Key, _, _)), Called),
    program_components(Program, Called, Components),
    (   Part = Body
    ;   member(Component, Components),
        member(Key, Component),
        program_clauses(Program, Key, Clauses),
        member(clause(_, Part, _), Clauses)
    ),
    body_goal(Part, builtin(throw(Ball), _)),
    may_be_rethrown(Ball).

brief(Leaf) :-
    (   Leaf = builtin(Goal, _)
    ->  functor(Goal, Name, _),
        \+ memberchk(Name, [between, length, repeat])
    ;   memberchk(Leaf, [true, fail, cut])
    ).

template_instance(Original, Tuple, Instance) :-
    renamed(Original, Tuple-Instance).

is_observation(_-seen(_)).

found_list(Types, List) :-
    (   member(Element, [any, ground, integer(unbounded, unbounded)]),
        memberchk(Element, Types)
    ->  list_type(Element, Type),
        type_term(Type, List)
    ;   List = []
    ).
