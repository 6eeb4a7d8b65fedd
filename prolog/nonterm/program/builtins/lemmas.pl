:- module(nonterm_builtins_lemmas,
          [ library_lemma/3,            % ?Module:Head, -Fresh, -Form
            call_lemma/3                % +Key, +Goal, -Properties
          ]).
:- use_module(library(lists)).

/** <module> What is known of library predicates beyond what the provers find in their clauses

Their clauses stay in the program, so that they can be run. They halve a list by its length, or walk
a tree and stop at each variable, as `=>` rules do, and so end on partial trees too. Each assumes
`finite_terms`.
*/

%!  library_lemma(?Goal:compound, -Fresh:list, -Form:any) is nondet.
%
%   Form allows all that the qualified Goal does, and ends only if Goal does, for a call in which
%   the arguments Fresh are new variables.

library_lemma(Module:Head, Fresh, step(Properties, Head)) :-
    stated(Module, Head, Fresh, Stated),
    (   memberchk(terminates(_), Stated)
    ->  Properties = Stated
    ;   Properties = [terminates([])|Stated]
    ).
library_lemma(sort:predsort(Order, List, Sorted), [], if(row(is_list(List)), (Each, Sort), Odd)) :-
    Goal = predsort(Order, List, Sorted),
    Parts = [size(within(A, List)), size(within(B, List)), gives([ground(List)], [ground(A-B)])],
    Each = perhaps(Parts, predsort(Order, List, A, B), called(call(Order, _, A, B))),
    Sort = step([ terminates([]), size(picks(Sorted, List)), gives([], [list(Sorted)]),
                  gives([ground(List)], [ground(Sorted)]) ], Goal),
    Odd = step([terminates([])], Goal).         % it succeeds on the name of some types

% Given another tree than the one that they would build, these run on for ever.
stated(assoc, list_to_assoc(L, T), [T], [Holds]) :-
    holds(L, T, Holds).
stated(assoc, ord_list_to_assoc(L, T), [T], [terminates([ground(L)]), Holds]) :-
    holds(L, T, Holds).
stated(rbtrees, list_to_rbtree(_, T), [T], []).
stated(rbtrees, ord_list_to_rbtree(L, T), [T], [terminates([ground(L)])]).
stated(assoc, put_assoc(K, T0, V, T), [], [Holds]) :-
    holds(K-T0-V, T, Holds).
stated(rbtrees, Head, [], [Holds]) :-
    member(Head, [rb_insert(T0, K, V, T), rb_insert_new(T0, K, V, T)]),
    holds(K-T0-V, T, Holds).
stated(rbtrees, Head, [], [Holds]) :-
    member(Head-Found, [ rb_lookup(_, V, T)-V, rb_in(_, V, T)-V, rb_min(T, K, V)-(K-V),
                         rb_max(T, K, V)-(K-V) ]),
    holds(T, Found, Holds).
stated(rbtrees, Head, [], [gives([], [list(L)]), Holds]) :-
    member(Head, [rb_keys(T, L), rb_visit(T, L)]),
    holds(T, L, Holds).
stated(swi_option, merge_options(New, Old, All), [], [Lists, Holds|Ends]) :-
    Lists = gives([list(New), list(Old)], [list(All)]),
    holds(New-Old, All, Holds),
    Ends = [ terminates([list(New), list(Old)]), terminates([list(New), ground(Old)]),
             terminates([ground(New), list(Old)]), terminates([ground(New), ground(Old)]) ].
stated(lists, numlist(Low, High, List), [], [Known]) :-
    Known = gives([], [integer(Low), integer(High), list(List), ground(List)]).
stated(lists, flatten(Nested, Flat), [], [gives([], [list(Flat)]), Holds]) :-
    holds(Nested, Flat, Holds).
stated(error, current_type(_, _, _), [], []).
stated(ordsets, ord_union(Sets, Set), [], [terminates([ground(Sets)]), Holds]) :-
    holds(Sets, Set, Holds).
stated(ordsets, ord_symdiff(A, B, Set), [], [terminates([ground(A), ground(B)]), Holds]) :-
    holds(A-B, Set, Holds).

holds(Whole, Part, gives([ground(Whole)], [ground(Part)])).

%!  call_lemma(+Key:compound, +Goal:callable, -Properties:list) is semidet.
%
%   Properties hold once this call of the library predicate Key has succeeded.

call_lemma(swi_option:_, Goal, [Holds]) :-
    memberchk(Goal-Given, [ option(Option, Options)-Options,
                            option(Option, Options, Default)-(Options-Default),
                            select_option(Option, Options, _)-Options,
                            select_option(Option, Options, _, Default)-(Options-Default) ]),
    compound(Option),
    compound_name_arity(Option, _, 1),
    holds(Given, Option, Holds).
% A number has a digit, also where format/3 writes one that is given.
call_lemma(dcg_basics:_, Goal, [size(inside(Rest, Codes))]) :-
    memberchk(Goal, [number(_, Codes, Rest), integer(_, Codes, Rest), float(_, Codes, Rest)]).
