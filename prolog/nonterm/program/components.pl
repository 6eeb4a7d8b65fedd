:- module(nonterm_program_components,
          [ components/3                % :Successors, +Roots, -Components
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).

/** <module> Strongly connected components, by Tarjan's algorithm
*/

:- meta_predicate components(2, +, -).

%!  components(:Successors, +Roots:list, -Components:list(list)) is det.
%
%   The components that Roots reach, each an ordered set that comes after those it reaches.

components(Successors, Roots, Components) :-
    empty_assoc(Seen),
    foldl(visit(Successors), Roots, 0-state(0, Seen, [], Components), _-state(_, _, _, [])).

% Seen maps a vertex to Index-Done; Done is bound once the vertex is in a component.
visit(Successors, Vertex, Low0-State0, Low-State) :-
    State0 = state(Index, Seen0, Stack, Components),
    (   get_assoc(Vertex, Seen0, Earlier-Done)
    ->  ( var(Done) -> Low is min(Low0, Earlier) ; Low = Low0 ),
        State = State0
    ;   put_assoc(Vertex, Seen0, Index-Done, Seen),
        Next is Index + 1,
        call(Successors, Vertex, Vertices),
        foldl(visit(Successors), Vertices,
              Index-state(Next, Seen, [Vertex-Done|Stack], Components), Reached-State1),
        Low is min(Low0, Reached),
        ( Reached =:= Index -> close_component(Vertex, State1, State) ; State = State1 )
    ).

close_component(Root, state(Index, Seen, Stack0, [Component|Components]),
                state(Index, Seen, Stack, Components)) :-
    pop_until(Stack0, Root, Vertices, Stack),
    sort(Vertices, Component).

pop_until([Vertex-done|Stack0], Root, [Vertex|Vertices], Stack) :-
    (   Vertex == Root
    ->  Vertices = [],
        Stack = Stack0
    ;   pop_until(Stack0, Root, Vertices, Stack)
    ).
