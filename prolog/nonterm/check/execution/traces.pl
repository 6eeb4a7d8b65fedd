:- module(nonterm_check_execution_traces,
          [ body_trace/3,               % +Body, +Context, -Trace
            reject/0
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module(models).
:- use_module(primitives).
:- use_module(replay).
:- use_module(summaries).
:- use_module(types).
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

%!  body_trace(+Body:nonvar, +Context:compound, -Trace:list(pair)) is det.
%
%   Context is context(Proof, Caller, Exit). When Body succeeds, `call(Exit, Number)` names the
%   answer, or gives `none`. Besides the bodies of a program and their models, Body may hold
%   clauses(Key, Goal). Uncaught exceptions end in raise(0).

body_trace(Body, Context, Trace) :-
    trace([goal(scope(Body), 0, 0)], 1, Context, Trace).

%!  reject is det.
%
%   @throws certificate_rejected

reject :-
    throw(certificate_rejected).

%   trace(+Goals, +Label, +Context, -Trace): Label and the numbers above it are not in use. A goal
%   is goal(Body, CutLabel, CatchLabel).

trace(Goals, Label, Context, Trace) :-
    findall(Found, once(goals_trace(Goals, Label, Context, Found)), Traces),
    ( Traces = [Trace] -> true ; reject ).

goals_trace([], _, context(_, _, Exit), Trace) :-
    call(Exit, Answer),
    ( Answer == none -> Trace = [start-end] ; Trace = [Answer-end, start-Answer] ).
goals_trace([goal(Body, Cut, Catch)|Goals], Label, Context, Trace) :-
    step(Body, at(Cut, Catch, Goals, Label, Context), Trace).

step(true, Here, Trace) =>
    proceed([], Here, Trace).
step(fail, _, Trace) =>
    Trace = [start-end].
step(raise, at(_, Catch, _, _, _), Trace) =>
    Trace = [start-raise(Catch)].
step(cut, Here, Trace) =>
    arg(1, Here, Cut),
    step(commit(Cut), Here, Trace).
step(commit(Label), Here, Trace) =>
    proceed([], Here, Committed),
    rename(end, cut(Label), Committed, Trace).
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
step(scope(Body), at(_, Catch, Goals, Label, Context), Trace) =>
    Next is Label + 1,
    trace([goal(Body, Label, Catch)|Goals], Next, Context, Inner),
    rename(cut(Label), end, Inner, Trace).
step(if(Test, Then, Else), at(Cut, Catch, Goals, Label, Context), Trace) =>
    Next is Label + 1,
    Choice = or(and(scope(Test), and(commit(Label), Then)), Else),
    proceed([Choice], at(Cut, Catch, Goals, Next, Context), Inner),
    rename(cut(Label), end, Inner, Trace).
step(soft_if(Test, Then, Else), Here, Trace) =>
    step(either(and(scope(Test), Then), if(Test, impossible, Else)), Here, Trace).
step(impossible, _, Trace) =>
    Trace = [].
step(unify(Left, Right), Here, Trace) =>
    each(unify(Left, Right, _), Here, Successes),
    (   \+ \+ unify(Left, Right, sure)
    ->  Trace = Successes
    ;   ord_add_element(Successes, start-end, Trace)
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
    arg(5, Here, context(Proof, _, _)),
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
    once(( member(Type, [int(-inf, inf), ground, any]), has_type(Term, Type) )),
    Trace = [start-end, start-seen(Type)].
step(Body, Here, Trace), arg(5, Here, context(Proof, _, _)), replayed(Proof, Body, Model) =>
    step(Model, Here, Trace).
step(call(Key, Goal, At), Here, Trace) =>
    arg(5, Here, context(Proof, Caller, _)),
    call_model(Proof, Caller, Key, Goal, Callee, Model),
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
    leaf_model(Leaf, Model),
    (   ( Model = again(_) ; Model = or(_, again(_)) )
    ->  Leaf = builtin(Goal, At),
        remark(Here, generates(Goal, At))
    ;   true
    ),
    step(Model, Here, Trace).

%   Run Bodies, then the goals that wait.

proceed(Bodies, at(Cut, Catch, Goals0, Label, Context), Trace) :-
    maplist(labelled(Cut, Catch), Bodies, First),
    append(First, Goals0, Goals),
    trace(Goals, Label, Context, Trace).

labelled(Cut, Catch, Body, goal(Body, Cut, Catch)).

:- meta_predicate each(0, +, -).

each(Binding, Here, Trace) :-
    findall(Part, ( call(Binding), proceed([], Here, Part) ), Parts),
    ord_union(Parts, Trace).

remark(at(_, _, _, _, context(Proof, Caller, _)), Item) :-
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
    arg(2, Here, Catch),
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
    Here = at(Cut, Catch, Goals, Label, Context),
    Next is Label + 1,
    proceed([scope(Body)], at(Cut, Label, Goals, Next, Context), Inner),
    findall(From-raise(Label),
            (   \+ \+ unify(Catcher, error(resource_error(_), _), _),
                \+ \+ ( body_goal(Body, Leaf), \+ brief(Leaf) ),
                ( From = start ; member(_-From, Inner), integer(From) )
            ),
            Overflows0),
    sort(Overflows0, Overflows),
    ord_union(Inner, Overflows, Raising),
    Caught = and(narrow(Catcher, any), scope(Recovery)),
    (   free(Catcher),
        independent(Body, Catcher),
        \+ may_abort(Context, Body)
    ->  Handler = Caught
    ;   Handler = either(Caught, raise)
    ),
    follow(raise(Label), Raising, Handler, at(Cut, Catch, Goals, Next, Context), Trace).

may_abort(context(Proof, _, _), Body) :-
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
    (   member(Element, [any, ground, int(-inf, inf)]),
        memberchk(Element, Types)
    ->  list_type(Element, Type),
        type_term(Type, List)
    ;   List = []
    ).
