:- module(nonterm_path_order,
          [ path_order_step/6           % +Graph, +Ids, +Calls, -Functions, -Decreasing, -Claims
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(library(ugraphs), [top_sort/2, vertices_edges_to_ugraph/3]).
:- use_module('../budget').
:- use_module(graph).

/** <module> Ranking by a lexicographic path order

Rewriting may copy subterms, as distributing a product over a sum does, and then no linear norm
falls. A path order compares the terms themselves, given a precedence among their functors. The
search chooses the precedence as it goes. Where a term is an argument of an earlier call, it may
also suppose that every answer of that node *reduces* the argument to another one; that is then
proved of all the node's exits, by induction.
*/

%   `above` has `Greater-Lesser` symbols; `supposed` and `unproved` have reduces/4 terms.

:- record choices(above=[], supposed=[], unproved=[]).

most_steps(3_000).

%!  path_order_step(+Graph:assoc, +Ids:list, +Calls:list(pair), -Functions:list(compound),
%!                  -Decreasing:list(boolean), -Claims:list(pair)) is semidet.
%
%   Functions, a path(Precedence, Position) for each of Ids, rise on none of the `Caller-Path`
%   Calls, and fall on those that Decreasing marks. Claims are `Id-Claim`.

path_order_step(Graph, Ids, Calls, Functions, Decreasing, Claims) :-
    most_steps(Steps),
    duplicate_term(fuel(Steps), Fuel),
    default_choices(None),
    maplist(ground_position(Graph), Ids, Positions),
    burn(Fuel),
    pairs_keys_values(Read, Ids, Positions),
    foldl(ordered_call(Graph-Fuel, Read), Calls, Decreasing, None, Choices),
    memberchk(true, Decreasing),
    !,
    choices_above(Choices, Above),
    vertices_edges_to_ugraph([], Above, Order),
    top_sort(Order, Precedence),
    findall(path(Precedence, Position), member(Position, Positions), Functions),
    choices_supposed(Choices, Supposed),
    findall(Id-reduces(Precedence, From, Relation, To),
            member(reduces(Id, From, Relation, To), Supposed),
            Claims).

ground_position(Graph, Id, Position) :-
    graph_node(Graph, Id, Node),
    node_levels(Node, Levels),
    nth1(Position, Levels, ground).

burn(Fuel) :-
    spend(0),
    arg(1, Fuel, Units),
    succ(Left, Units),
    nb_setarg(1, Fuel, Left).

ordered_call(Search, Read, Caller-path(Own, Facts, call(Callee, Arguments)), Decreasing) -->
    { memberchk(Caller-From, Read),
      memberchk(Callee-To, Read),
      nth1(From, Own, Before),
      nth1(To, Arguments, After),
      member(Relation-Decreasing, [(>)-true, (>=)-false])
    },
    related(Relation, Search-Facts, Before, After),
    discharged(Search).

discharged(Search, Choices0, Choices) :-
    (   choices_unproved(Choices0, [reduces(Id, From, Relation, To)|Later])
    ->  set_unproved_of_choices(Later, Choices0, Choices1),
        Search = Graph-_,
        graph_paths(Graph, Id, Paths),
        foldl(reducing_exit(Search, From, Relation, To), Paths, Choices1, Choices2),
        discharged(Search, Choices2, Choices)
    ;   Choices = Choices0
    ).

reducing_exit(Search, From, Relation, To, path(Own, Facts, End)) -->
    (   { End == exit }
    ->  { nth1(From, Own, Larger), nth1(To, Own, Smaller) },
        related(Relation, Search-Facts, Larger, Smaller)
    ;   []
    ).

%   A comparison that needs no new choice is not tried in any other way.

related(Relation, Context, S, T, Choices0, Choices) :-
    (   S == T
    ->  Relation == (>=),
        Choices = Choices0
    ;   Context = (_-Fuel)-_,
        burn(Fuel),
        differing(Relation, Context, S, T, Choices0, Choices),
        (   Choices == Choices0
        ->  !
        ;   true
        )
    ).

differing(_, Context, S, T) -->
    { compound(S), arg(_, S, Part) },
    related(>=, Context, Part, T).
differing(_, Context, S, T) -->
    { nonvar(S), nonvar(T), symbol(S, F, Ss), symbol(T, G, Ts) },
    (   { F == G }
    ->  lexicographic(Context, Ss, Ts)
    ;   precedes(F, G)
    ),
    foldl(related(>, Context, S), Ts).
differing(Relation, Context, S, T) -->
    { Context = (Graph-_)-Facts,
      member(returned(Id, Arguments), Facts),
      ground_position(Graph, Id, From),
      nth1(From, Arguments, Given),
      Given == S,
      nth1(To, Arguments, Result),
      \+ ground_position(Graph, Id, To),
      member(Step-Rest, [(>)-(>=), (>=)-Relation])
    },
    related(Rest, Context, Result, T),
    supposed(reduces(Id, From, Step, To)).

lexicographic(Context, [S|Ss], [T|Ts]) -->
    (   { S == T }
    ->  lexicographic(Context, Ss, Ts)
    ;   related(>, Context, S, T)
    ;   related(>=, Context, S, T),
        lexicographic(Context, Ss, Ts)
    ).

symbol(Term, Symbol, Arguments) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        Symbol = Name/Arity
    ;   Symbol-Arguments = constant(Term)-[]
    ).

precedes(F, G, Choices0, Choices) :-
    choices_above(Choices0, Above),
    (   lies_above(Above, F, G)
    ->  Choices = Choices0
    ;   \+ lies_above(Above, G, F),
        set_above_of_choices([F-G|Above], Choices0, Choices)
    ).

lies_above(Above, F, G) :-
    member(F-Below, Above),
    ( Below == G ; lies_above(Above, Below, G) ).

supposed(Claim, Choices0, Choices) :-
    choices_supposed(Choices0, Supposed),
    (   memberchk(Claim, Supposed)
    ->  Choices = Choices0
    ;   choices_unproved(Choices0, Unproved),
        set_choices_fields([supposed([Claim|Supposed]), unproved([Claim|Unproved])],
                           Choices0, Choices)
    ).
