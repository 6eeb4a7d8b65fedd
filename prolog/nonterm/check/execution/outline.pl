:- module(nonterm_check_execution_outline,
          [ proof_outline/4,            % +Proof, +Trace, +LastAnswer, -Outline
            recurrence_outline/5        % +Log, +First, +Calls, +LastAnswer, -Outline
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(ugraphs)).
:- use_module('../../program').
:- use_module(log).
:- use_module(summaries).

/** <module> What a report can tell about a checked loop

No claim of a verdict rests on this module. It reads the log that checking has left.
*/

%!  recurrence_outline(+Log:nonvar, +First:integer, +Calls:list, +LastAnswer:integer,
%!                     -Outline:list) is det.
%
%   The run recurs from the point First through Calls. Its latest answer came after LastAnswer.

recurrence_outline(Log, First, Calls, LastAnswer, Outline) :-
    logged(Log, Items),
    findall(Origin, member(clause(Origin), Items), Origins),
    findall(step(Goal, At),
            ( member(Leaf, Calls), ( Leaf = call(_, Goal, At) ; Leaf = builtin(Goal, At) ) ),
            Steps),
    (   LastAnswer >= First,
        Calls \= [builtin(between(_, _, _), _)]
    ->  Answers = endless
    ;   Answers = finite
    ),
    findall(first_answer(never), LastAnswer =:= 0, Never),
    Outline = [cycle(Steps), answers(Answers), clauses(Origins)|Never].

%!  proof_outline(+Proof:compound, +Trace:list(pair), +LastAnswer:integer, -Outline:list) is det.
%
%   Trace is that of the query, with 1 for any answer. LastAnswer is 0 if none came before it.

proof_outline(Proof, Trace, LastAnswer, Outline) :-
    proof_log(Proof, Log),
    logged(Log, Items),
    findall(Caller-Callee, member(in(Caller, calls(Callee, _, _)), Items), Calls),
    vertices_edges_to_ugraph([0], Calls, Graph),
    reachable(0, Graph, Used),
    findall(Origin,
            (   member(clause(Origin), Items)
            ;   member(in(Caller, clause(Origin)), Items),
                ord_memberchk(Caller, Used)
            ),
            Origins0),
    sort(Origins0, Origins),
    findall(Part,
            (   once(descend([0-none], Proof, Items, Graph, Steps)),
                Part = cycle(Steps)
            ;   once(( \+ memberchk(1-1, Trace) ; finitely_many(Proof, Items) )),
                Part = answers(finite)
            ;   LastAnswer =:= 0,
                \+ memberchk(_-1, Trace),
                Part = first_answer(never)
            ),
            Parts),
    append(Parts, [clauses(Origins)], Outline).

finitely_many(Proof, Items) :-
    memberchk(query, Items),
    once(member(in(0, calls(Root, _, _)), Items)),
    proof_entry(Proof, Root, entry(_, _, _, _, Edges)),
    vertices_edges_to_ugraph([], Edges, Order),
    top_sort(Order, _).

%   Go down through calls that never end, until one recurs or runs a generator. Of several, the
%   last is the one that the caller comes to rest in. A trail has Entry-Step, innermost first.

descend(Trail, Proof, Items, Graph, Steps) :-
    Trail = [Caller-_|_],
    findall(At-(Callee-step(Goal, At)), member(in(Caller, calls(Callee, At, Goal)), Items), Found),
    keysort(Found, Sorted),
    pairs_values(Sorted, Calls),
    (   include(never_ends(Proof), Calls, Endless),
        last(Endless, Call)
    ->  true
    ;   member(in(Caller, generates(Goal, At)), Items)
    ->  Steps = [step(Goal, At)]
    ;   member(Call, Calls),
        leads_to_recursion(Graph, Call)
    ),
    (   nonvar(Steps)
    ->  true
    ;   Call = Callee-_,
        append(Inner, [Callee-_|_], Trail)
    ->  length([_, _|Inner], Length),
        reverse([Call|Trail], [_|Chain]),
        first_round(Chain, Length, Proof, Steps)
    ;   descend([Call|Trail], Proof, Items, Graph, Steps)
    ).

never_ends(Proof, Number-_) :-
    proof_entry(Proof, Number, entry(Key, _, _, _, Edges)),
    proof_program(Proof, Program),
    program_tabling(Program, Key, none),
    \+ memberchk(_-end, Edges).

leads_to_recursion(Graph, Number-_) :-
    reachable(Number, Graph, Below),
    member(Entry, Below),
    neighbours(Entry, Graph, Callees),
    member(Callee, Callees),
    reachable(Callee, Graph, Around),
    ord_memberchk(Entry, Around).

%   The early rounds of a recursion are the ones with concrete arguments.

first_round(Chain, Length, Proof, Steps) :-
    length(Final, Length),
    append(_, Final, Chain),
    length(Round, Length),
    append([_, Round, _], Chain),
    maplist(same_predicate(Proof), Round, Final),
    Round = [_|Calls],
    Final = [_|FinalCalls],
    maplist(same_place, Calls, FinalCalls),
    pairs_values(Round, Steps).

same_predicate(Proof, Number1-_, Number2-_) :-
    proof_entry(Proof, Number1, entry(Key, _, _, _, _)),
    proof_entry(Proof, Number2, entry(Key, _, _, _, _)).

same_place(_-step(_, At), _-step(_, At)).
