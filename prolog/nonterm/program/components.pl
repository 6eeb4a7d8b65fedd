:- module(nonterm_program_components,
          [ components/3                % :Successors, +Roots, -Components
          ]).
:- use_module(library(assoc)).

/** <module> Strongly connected components, by Tarjan's algorithm
*/

:- meta_predicate components(2, +, -).

%!  components(:Successors:callable, +Roots:list, -Components:list(list)) is det.
%
%   The components that Roots reach, each an ordered set that comes after those it reaches.

components(Successors, Roots, Components) :-
    empty_assoc(Seen),
    search(Roots, 0, [], Successors, state(0, Seen, []), Components).

% The vertices left to visit from the current one, and the lowest index that it reaches. The path
% is explicit, since a call graph may be very deep: it holds parent(Vertex, Index, Left, Low).
% Seen maps a vertex to Index-Done, where Done is bound once the vertex is in a component.
search([], Low, Path, Successors, State, Components) :-
    retreat(Path, Low, Successors, State, Components).
search([Vertex|Left], Low0, Path, Successors, State, Components) :-
    State = state(Index, Seen0, Stack),
    (   get_assoc(Vertex, Seen0, Earlier-Done)
    ->  ( var(Done) -> Low is min(Low0, Earlier) ; Low = Low0 ),
        search(Left, Low, Path, Successors, State, Components)
    ;   put_assoc(Vertex, Seen0, Index-Done, Seen),
        Next is Index + 1,
        call(Successors, Vertex, Vertices),
        search(Vertices, Index, [parent(Vertex, Index, Left, Low0)|Path], Successors,
               state(Next, Seen, [Vertex-Done|Stack]), Components)
    ).

retreat([], _, _, _, []).
retreat([parent(Vertex, Index, Left, Low0)|Path], Reached, Successors, state(Next, Seen, Stack0),
        Components0) :-
    (   Reached =:= Index
    ->  pop_until(Stack0, Vertex, Vertices, Stack),
        sort(Vertices, Component),
        Components0 = [Component|Components]
    ;   Stack-Components = Stack0-Components0
    ),
    Low is min(Low0, Reached),
    search(Left, Low, Path, Successors, state(Next, Seen, Stack), Components).

pop_until([Vertex-done|Stack0], Root, [Vertex|Vertices], Stack) :-
    (   Vertex == Root
    ->  Vertices = [],
        Stack = Stack0
    ;   pop_until(Stack0, Root, Vertices, Stack)
    ).
