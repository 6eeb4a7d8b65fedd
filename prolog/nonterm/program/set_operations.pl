:- module(nonterm_program_set_operations,
          [ set_operation/3,            % +Program, +Leaf, -Operation
            library_predicate/2         % +Program, +Key
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').

/** <module> The goals that treat lists and association lists as sets

Like the table of built-ins, this one is read by provers and checkers alike, and is tested against
real runs. An operation says what holds once its goal has succeeded. `Order` is `ordered` for the
goals that expect ordered sets, and then give one; otherwise it is `unordered`.

  - element(X, List, Order): X has been unified with an element. If the goal fails, and List is as
    Order asks, X is identical with none. The Order `identical` is `unordered` for a goal that
    compares with ==/2, and so matches no pattern.
  - concatenation(Front, Back, List)
  - lookup(Key, Assoc, Value): as element/3, for the keys of a valid association list.
  - insertion(Key, Assoc0, Value, Assoc): Assoc is valid if Assoc0 is, and has its keys and Key.
  - association(Pairs, Assoc): Assoc is valid.

The others hold for ground inputs:

  - union(A, B, Union, Order): Union has the elements of A and B, whatever their order.
  - rearrangement(List, Result, Order): Result has the elements of List. Order is that of Result.
  - difference(A, B, Rest, Order): Rest has the elements of A that B lacks.
  - extension(Set, More, Union, New): for ordered sets, New is More without Set.
*/

%!  set_operation(+Program, +Leaf:compound, -Operation:compound) is semidet.
%
%   Leaf is a library's goal, or calls a predicate that has the usual clauses of member/2 or
%   append/3 under any name.

set_operation(_, builtin(Goal, _), Operation) :-
    operation(_, Goal, Operation),
    !.
set_operation(Program, call(Key, Goal, _), Operation) :-
    Key = Module:_,
    program_tabling(Program, Key, none),
    program_clauses(Program, Key, Clauses),
    (   operation(Module, Goal, Listed),
        library_predicate(Program, Key)
    ->  Operation = Listed
    ;   usual_clauses(Clauses, Key, Goal, Operation)
    ).

operation(system, memberchk(X, L), element(X, L, unordered)).
operation(system, sort(L, S), rearrangement(L, S, ordered)).
operation(system, msort(L, S), rearrangement(L, S, unordered)).
operation(system, keysort(L, S), rearrangement(L, S, unordered)).
operation(lists, member(X, L), element(X, L, unordered)).
operation(lists, append(A, B, C), concatenation(A, B, C)).
operation(lists, union(A, B, C), union(A, B, C, unordered)).
operation(lists, subtract(A, B, C), difference(A, B, C, unordered)).
operation(lists, reverse(L, R), rearrangement(L, R, unordered)).
operation(lists, list_to_set(L, S), rearrangement(L, S, unordered)).
operation(ordsets, ord_memberchk(X, S), element(X, S, ordered)).
operation(ordsets, list_to_ord_set(L, S), rearrangement(L, S, ordered)).
operation(ordsets, ord_add_element(S, X, U), union(S, [X], U, ordered)).
operation(ordsets, ord_union(A, B, C), union(A, B, C, ordered)).
operation(ordsets, ord_union(A, B, C, New), extension(A, B, C, New)).
operation(ordsets, ord_subtract(A, B, C), difference(A, B, C, ordered)).
operation(assoc, get_assoc(K, A, V), lookup(K, A, V)).
operation(assoc, put_assoc(K, A0, V, A), insertion(K, A0, V, A)).
operation(assoc, list_to_assoc(L, A), association(L, A)).

%!  library_predicate(+Program, +Key) is semidet.
%
%   Key comes with SWI-Prolog. Its module does not tell: a user's may have the same name.

library_predicate(Program, Key) :-
    program_clauses(Program, Key, [clause(_, _, origin(File, _, _, _))|_]),
    current_prolog_flag(home, Home),
    atom_concat(Home, '/library/', Folder),
    sub_atom(File, 0, _, _, Folder).

usual_clauses(Clauses, Key, Goal, Operation) :-
    compound(Goal),
    \+ nth0(2, Clauses, _),
    maplist(plain_rule(Key), Clauses, Rules),
    compound_name_arguments(Goal, _, Arguments),
    (   Arguments = [X, List],
        membership(Order, Usual0),
        (   Usual = Usual0,
            Operation = element(X, List, Order)
        ;   maplist(mirrored, Usual0, Usual),
            Operation = element(List, X, Order)
        )
    ;   Arguments = [Front, Back, List],
        Usual = [([[], L, L] :- true), ([[H|T], B, [H|R]] :- [T, B, R])],
        Operation = concatenation(Front, Back, List)
    ),
    permutation(Usual, Ordered),
    maplist(=@=, Rules, Ordered),
    !.

% A rule has lists of arguments for its head and for its recursive calls.
plain_rule(Key, clause(Head, Body, _), (Arguments :- Plain)) :-
    compound_name_arguments(Head, _, Arguments),
    plain_body(Body, Key, Plain).

plain_body(true, _, true).
plain_body(cut, _, true).
plain_body(builtin(Test, _), _, Test).
plain_body(call(Key, Goal, _), Key, Arguments) :-
    compound_name_arguments(Goal, _, Arguments).
plain_body(and(builtin(Test, _), Rest), Key, Plain) :-
    (   Rest == cut
    ->  Plain = Test
    ;   Rest = call(_, _, _),
        plain_body(Rest, Key, Call),
        Plain = (Test, Call)
    ).
plain_body(if(builtin(Test, _), true, Else), Key, (Test -> true ; Call)) :-
    Else = call(_, _, _),
    plain_body(Else, Key, Call).

membership(unordered, [([X, [X|_]] :- true), ([Y, [H|T]] :- Step)]) :-
    member(Step, [[Y, T], (Y \== H, [Y, T]), (Y \= H, [Y, T])]).
membership(unordered, [([X, [H|T]] :- ( X = H -> true ; [X, T] ))]).
membership(identical, [([X, [H|_]] :- X == H), ([Y, [_|T]] :- [Y, T])]).
membership(identical, [([X, [H|T]] :- ( X == H -> true ; [X, T] ))]).

mirrored(([X, List] :- Body), ([List, X] :- Mirrored)) :-
    (   Body = [A, B]
    ->  Mirrored = [B, A]
    ;   Body = (Test, [A, B])
    ->  Mirrored = (Test, [B, A])
    ;   Body = ( Test -> true ; [A, B] )
    ->  Mirrored = ( Test -> true ; [B, A] )
    ;   Mirrored = Body
    ).
