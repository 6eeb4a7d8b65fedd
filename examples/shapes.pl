:- module(shapes,
          [ mirrored/2,                 % ?Tree, ?Mirrored
            leaves/2,                   % +Tree, -Leaves
            tree/1                      % ?Tree
          ]).
:- use_module(library(lists)).

%!  tree(?Tree) is nondet.

tree(leaf(_)).
tree(fork(Left, Right)) :-
    tree(Left),
    tree(Right).

%!  mirrored(+Tree, -Mirrored) is semidet.
%!  mirrored(-Tree, +Mirrored) is semidet.

mirrored(leaf(Value), leaf(Value)).
mirrored(fork(Left, Right), fork(NewLeft, NewRight)) :-
    mirrored(Left, NewRight),
    mirrored(Right, NewLeft).

%!  leaves(+Tree, -Leaves:list) is semidet.

leaves(leaf(Value), [Value]).
leaves(fork(Left, Right), Leaves) :-
    leaves(Left, Front),
    leaves(Right, Back),
    append(Front, Back, Leaves).
