:- module(nonterm_execution_flow,
          [ flow/4                      % +Body, :Oracle, +Fields, -Edges
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(cells).
:- use_module(effects).
:- use_module(guards).
:- use_module(leaves).
:- use_module(relations).

/** <module> The order of events in a body

The flow of a body is a set of edges between its events: `start`, the numbers of its answers, `end`
and raise(0). Inside a body there are also jumps, leave(Depth) for a cut and raise(Depth) for an
exception. Effects add these primitives to the bodies of a program:

  | try(A, B), given(A, B)            | unify; the second is known to succeed |
  | has(Term, Type)                  | succeed with Term in Type |
  | know(Relation)                    | succeed, knowing that Relation holds |
  | restoring(Key)                    | succeed, and see whether a fact is put back |
  | one_of(Bodies)                    | behave as one of Bodies |
  | forever(Body), several(Body)      | repeat Body without end, or any number of times |
  | sequence(Variables, Answers, End) | give Answers, then End |
  | summary(Values, Answers, Edges)   | follow the summary of a call |
  | filled(Solutions, Form, List)     | finish a findall/3 whose template has leaves |
  | clauses(Clauses, Goal)            | resolve |
*/

%   The variables of `shared` may lie inside leaves, and `reading` is `real` or `labelled`.

:- record state(oracle, depth=1, relations=[], shared=[], reading=real).

:- meta_predicate flow(+, 2, +, -).

%!  flow(+Body:nonvar, :Oracle:callable, +Fields:list, -Edges:list(pair)) is det.
%
%   Fields are those of the state at the start. `call(Oracle, Question, Reply)` answers:
%
%     | `answer`              | the number of the answer that Body has reached; fails to omit it |
%     | body(Part, Relations) | the effect of a call, and perhaps of another goal |
%     | labelled(Part)        | the effect of Part in that reading, if it differs |
%     | aborts(Part)          | succeeds if Part may throw what no catch stops |
%     | emptied(Key)          | takes note that Key may lose its last fact |
%
%   @throws no_proof at a goal that may do anything.

flow(Body, Oracle, Fields, Edges) :-
    make_state([oracle(Oracle)|Fields], State),
    edges([Body-frame(0, 0)], State, Inner),
    redirect(leave(0), Inner, Edges).

ask(State, Question, Reply) :-
    state_oracle(State, Oracle),
    call(Oracle, Question, Reply).

%   Work is a list of Body-frame(CutDepth, CatchDepth).

edges(Work, State, Edges) :-
    findall(Edge, edge(Work, State, Edge), Found),
    sort(Found, Edges).

edge([], State, Edge) :-
    (   ask(State, answer, Number)
    ->  ( Edge = start-Number ; Edge = Number-end )
    ;   Edge = start-end
    ).
edge([Body-Frame|Work], State, Edge) :-
    spend(0),
    (   state_reading(State, labelled),
        ask(State, labelled(Body), Effect)
    ->  edge(Effect, Frame, Work, State, Edge)
    ;   edge(Body, Frame, Work, State, Edge)
    ).

edge(true, _, Work, State, Edge) =>
    edge(Work, State, Edge).
edge(fail, _, _, _, Edge) =>
    Edge = start-end.
edge(raise, frame(_, Catch), _, _, Edge) =>
    Edge = start-raise(Catch).
edge(cut, frame(Cut, _), Work, State, Edge) =>
    edge(Work, State, From-To),
    ( To == end -> Edge = From-leave(Cut) ; Edge = From-To ).
edge(and(declared(Properties, cleanup([], Goal), _), Handler), Frame, Work, State, Edge),
        memberchk(defers, Properties), Handler = if(_, true, true) =>
    restrict(Goal, any),
    (   forall(body_goal(Handler, Leaf), blind(Leaf)),
        edges([scope(Handler)-Frame, fail-Frame], State, Own),
        Own == [start-end]
    ->  edge(Work, State, Edge)
    ;   throw(no_proof)
    ).
edge(and(Left, Right), Frame, Work, State, Edge), split_length(Left, Right, Split) =>
    edge([Split-Frame, Right-Frame|Work], State, Edge).
edge(and(Left, Right), Frame, Work, State, Edge) =>
    edge([Left-Frame, Right-Frame|Work], State, Edge).
edge(or(Left, Right), Frame, Work, State, Edge) =>
    edges([Left-Frame|Work], State, First),
    splice(First, end, [Right-Frame|Work], State, Edges),
    member(Edge, Edges).
edge(one_of(Bodies), Frame, Work, State, Edge) =>
    member(Body, Bodies),
    edge(Body, Frame, Work, State, Edge).
edge(scope(Body), frame(_, Catch), Work, State, Edge) =>
    deeper(State, Depth, Inner),
    edge([Body-frame(Depth, Catch)|Work], Inner, From-To),
    ( To == leave(Depth) -> Edge = From-end ; Edge = From-To ).
edge(if(builtin(Test, At), Then, Else), Frame, Work, State, Edge), negation(Test, Negation) =>
    member(Holding-Branch, [Test-Then, Negation-Else]),
    leaf_effect(builtin(Holding, At), State, Effect),
    holding(Effect, Holds),
    edge(and(Holds, Branch), Frame, Work, State, Edge).
edge(if(Condition, Then, Else), Frame, Work, State, Edge) =>
    deeper(State, Depth, Inner),
    edges([scope(Condition)-Frame, cut-frame(Depth, _), Then-Frame|Work], Inner, First),
    splice(First, end, [Else-Frame|Work], State, Both),
    redirect(leave(Depth), Both, Edges),
    member(Edge, Edges).
edge(soft_if(Condition, Then, Else), Frame, Work, State, Edge) =>
    Ways = [and(scope(Condition), Then), if(Condition, one_of([]), Else)],
    edge(one_of(Ways), Frame, Work, State, Edge).
edge(try(Left, Right), _, Work, State, Edge) =>
    (   surely_unifies(Left, Right)
    ->  Left = Right,
        edge(Work, State, Edge)
    ;   (   Edge = start-end
        ;   expose(Left-Right, [], State),
            join_terms(Left, Right),
            state_relations(State, Relations),
            feasible(Relations),
            edge(Work, State, Edge)
        )
    ).
edge(given(Left, Right), _, Work, State, Edge) =>
    join_terms(Left, Right),
    edge(Work, State, Edge).
edge(thawed(Values, Pattern), _, Work, State, Edge) =>
    thaw_term(Pattern, Answer),
    join_terms(Values, Answer),
    edge(Work, State, Edge).
edge(has(Term, Type), _, Work, State, Edge) =>
    restrict(Term, Type),
    edge(Work, State, Edge).
edge(know(Relation), _, Work, State0, Edge) =>
    state_relations(State0, Relations),
    feasible([Relation|Relations]),
    set_relations_of_state([Relation|Relations], State0, State),
    edge(Work, State, Edge).
edge(restoring(Key), _, Work, State, Edge) =>
    pairs_keys(Work, Bodies),
    ( \+ restored(Key, Bodies) -> ask(State, emptied(Key), _) ; true ),
    edge(Work, State, Edge).
edge(forever(Body), Frame, Work, State, Edge) =>
    composed([1-Body], [start-1, 1-1], Frame, Work, State, Edge).
edge(several(Body), Frame, Work, State, Edge) =>
    composed([1-Body], [start-1, start-end, 1-1, 1-end], Frame, Work, State, Edge).
edge(sequence(_, [], End), Frame, Work, State, Edge) =>
    ( End == end -> Edge = start-end ; edge(raise, Frame, Work, State, Edge) ).
edge(sequence(Variables, [Answer|Answers], End), Frame, Work, State, Edge) =>
    Both = or(given(Variables, Answer), sequence(Variables, Answers, End)),
    edge(Both, Frame, Work, State, Edge).
edge(summary(Values, Answers, Order), Frame, Work, State, Edge) =>
    foldl(answer_node(Values), Answers, Nodes, 1, _),
    composed(Nodes, Order, Frame, Work, State, Edge).
edge(clauses(Clauses, Goal), Frame, Work, State, Edge) =>
    foldl(add_clause(Goal, Frame, Work, State), Clauses, [start-end], Edges),
    member(Edge, Edges).
edge(filled(Solutions, Form, List), Frame, Work, State, Edge) =>
    maplist(filled(Form), Solutions, Items),
    edge(try(List, Items), Frame, Work, State, Edge).
edge(sample(Template), _, _, _, Edge) =>
    once(( member(Type, [integer(unbounded, unbounded), ground, any]), within(Template, Type) )),
    ( Edge = start-end ; Edge = sample-Type ).
edge(Body, Frame, Work, State, Edge) =>
    (   Body = builtin(_ = _, _)
    ->  true
    ;   ( Body = call(_, Goal, _) -> Passed = Goal ; Passed = [] ),
        expose(Body, Passed, State)
    ),
    (   leaf_effect(Body, State, Effect)
    ->  edge(Effect, Frame, Work, State, Edge)
    ;   enclosing_edges(Body, Frame, Work, State, Edges)
    ->  member(Edge, Edges)
    ;   throw(no_proof)
    ).

leaf_effect(Body, State, Effect) :-
    state_relations(State, Relations),
    ( ask(State, body(Body, Relations), Known) -> Effect = Known ; effect(Body, Effect) ).

%   A cleanup handler runs at no known time, so it must not look at the world.

blind(Leaf) :-
    (   leaf_properties(Leaf, Properties)
    ->  memberchk(terminates([]), Properties),
        intersection([facts(_, _), removes(_, _), gets(_, _, _)], Properties, [])
    ;   atom(Leaf)
    ).

deeper(State, Depth, Inner) :-
    state_depth(State, Depth),
    Next is Depth + 1,
    set_depth_of_state(Next, State, Inner).

%   A goal that looks into a leaf may bind any shared variable. A callee accounts for those that
%   are Passed to it.

expose(Terms, Passed, State) :-
    state_shared(State, Shared),
    (   Shared \== [],
        term_attvars(Terms, Leaves),
        \+ within(Leaves, ground)
    ->  term_variables(Passed, Kept),
        term_variables(Kept-Shared, All),
        append(Kept, Lost, All),
        restrict(Lost, any)
    ;   true
    ).

%   The else branch of a comparison of integers knows that the opposite holds.

negation(Test, Negation) :-
    Test =.. [Operator, Left, Right],
    opposite(Operator, Opposite),
    \+ term_attvars(Test, []),
    maplist(value_bounds, [Left, Right], _),
    Negation =.. [Opposite, Left, Right].

holding(fail, _) =>
    fail.
holding(one_of([Holds, fail]), Effect) =>
    Effect = Holds.
holding(and(First, Second), Effect) =>
    holding(First, Holds),
    Effect = and(Holds, Second).
holding(Holds, Effect) =>
    Effect = Holds.

%   The general effect of length/2 forgets that elements are unbound. The few lists that pass a
%   bound on the length are therefore given one by one.

split_length(Generator, After, Split) :-
    Generator = builtin(length(List, Length), At),
    '$skip_list'(_, List, Rest),
    maplist(unbound, [Rest, Length]),
    \+ share_variable(List, Length),
    ( After = and(First, _) -> true ; First = After ),
    First = builtin(Test, _),
    member(Form, [Size < Most, Size =< Most, Size =:= Most, Size = Most, Size == Most,
                  Most > Size, Most >= Size]),
    Form = Test,
    Size == Length,
    integer(Most),
    between(0, 11, Most),
    Split = or(and(builtin(between(0, Most, Length), At), Generator),
               and(Generator, builtin(Length > Most, At))).

filled(Form, Solution, Item) :-
    copy_with_leaves(Form, Copy),
    Copy = Solution-Item.

answer_node(Values, Answer, Number-thawed(Values, Answer), Number, Next) :-
    Next is Number + 1.

add_clause(Goal, Frame, Work, State, clause(Head0, Body0, _), Edges0, Edges) :-
    (   unifiable(Head0, Goal, _),
        memberchk(_-end, Edges0)
    ->  copy_term(Head0-Body0, Head-Body),
        splice(Edges0, end, [and(try(Head, Goal), Body)-Frame|Work], State, Edges)
    ;   Edges = Edges0
    ).

enclosing_edges(catch(Body, Catcher, Recovery), Frame, Work, State, Edges) :-
    deeper(State, Depth, Inner),
    edges([scope(Body)-frame(_, Depth)|Work], Inner, Plain),
    (   takes_overflow(Catcher, Recovery),
        may_grow(Body)
    ->  findall(Last-raise(Depth), ( member(_-Last, Plain), integer(Last) ), Overflows),
        append([start-raise(Depth)|Overflows], Plain, Guarded)
    ;   Guarded = Plain
    ),
    (   unbound(Catcher),
        \+ share_variable(Body, Catcher),
        \+ ask(State, aborts(Body), _)
    ->  Missed = []
    ;   Missed = [raise]
    ),
    Handler = one_of([and(has(Catcher, any), scope(Recovery))|Missed]),
    splice(Guarded, raise(Depth), [Handler-Frame|Work], State, Edges).
enclosing_edges(collect(Kind, Template, Body, Result, _), Frame, Work, State, Edges) :-
    edges([scope(Body)-Frame, sample(Template)-Frame], State, Sampled),
    partition(subsumes_term(sample-_), Sampled, Samples, Search),
    collected(Kind, Samples, Template-Body, Result, Effect),
    splice(Search, end, [Effect-Frame|Work], State, Edges).

may_grow(Body) :-
    (   Body = builtin(Goal, _)
    ->  functor(Goal, Name, _),
        memberchk(Name, [repeat, between, length])
    ;   Body =.. [Name|Parts],
        memberchk(Name, [and, or, if, soft_if, scope])
    ->  once(( member(Part, Parts), may_grow(Part) ))
    ;   compound(Body)
    ).

collected(findall, Samples, _, Result, Effect) =>
    (   member(Type, [any, ground, integer(unbounded, unbounded)]),
        memberchk(sample-Type, Samples)
    ->  list_of(Type, ListType),
        inhabit(ListType, List)
    ;   List = []
    ),
    Effect = try(Result, List).
collected(Kind, _, Search, Result, Effect) =>
    Groups = several(has(Search-Result, any)),
    (   Kind \== aggregate_all,
        unbound(Result)
    ->  Effect = Groups
    ;   Effect = one_of([Groups, or(Groups, raise)])
    ).

redirect(Jump, Edges0, Edges) :-
    maplist(land(Jump), Edges0, Landed),
    sort(Landed, Edges).

land(Jump, From-To, From-Next) :-
    ( To == Jump -> Next = end ; Next = To ).

%   Go on with Work from each edge of First that leads to Event.

splice(First, Event, Work, State, Edges) :-
    partition(subsumes_term(_-Event), First, Arriving, Others),
    (   Arriving == []
    ->  Edges = First
    ;   edges(Work, State, Second),
        findall(Edge, ( member(Last-_, Arriving), restarted(Last, Second, Edge) ), Moved),
        append(Others, Moved, All),
        sort(All, Edges)
    ).

restarted(Last, Edges, Edge) :-
    member(From-To, Edges),
    ( From == start -> Edge = Last-To ; Edge = From-To ).

%   Run Work once for each of Nodes that the callee's Order can reach. A visit Event-Last is the
%   callee's next Event coming when Last was our own latest answer.

composed(Nodes, Order, Frame, Work, State, Edge) :-
    findall(Event-start, member(start-Event, Order), Visits),
    visit(Visits, [], [], callee(Nodes, Order, Frame, Work, State), Edges),
    member(Edge, Edges).

visit([], _, _, _, []).
visit([Visit|Visits0], Done0, Flows0, Callee, Edges) :-
    Visit = Event-Last,
    Callee = callee(Nodes, Order, Frame, Work, State),
    (   memberchk(Visit, Done0)
    ->  visit(Visits0, Done0, Flows0, Callee, Edges)
    ;   integer(Event)
    ->  (   memberchk(Event-Flow, Flows0)
        ->  Flows = Flows0
        ;   memberchk(Event-Body, Nodes),
            edges([Body-Frame|Work], State, Flow),
            Flows = [Event-Flow|Flows0]
        ),
        findall(Edge, ( restarted(Last, Flow, Edge), Edge \= _-end ), Edges, Rest),
        findall(Next-Back,
                ( restarted(Last, Flow, Back-To), To == end, member(Event-Next, Order) ),
                Visits,
                Visits0),
        visit(Visits, [Visit|Done0], Flows, Callee, Rest)
    ;   arg(2, Frame, Catch),
        ( Event == end -> Edges = [Last-end|Rest] ; Edges = [Last-raise(Catch)|Rest] ),
        visit(Visits0, [Visit|Done0], Flows0, Callee, Rest)
    ).
