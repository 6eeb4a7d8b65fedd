:- module(nonterm_builtins_numbers, []).
:- use_module(notation).

/** <module> Built-ins on numbers
*/

:- multifile nonterm_program_builtins:entry/4, nonterm_program_builtins:no_entry/4.

term_expansion(Term, Clauses) :-
    expand_entries(Term, Clauses).

entry((X:number) is (E:ground),
      [ function, evaluates([E]), safe([number(E)]), value(X =:= E), binds([X]),
        succeeds([number(E), var(X)]) ]).
entry((X:ground) =:= (Y:ground), [compares(X =:= Y)]).
entry((X:ground) =\= (Y:ground), [compares(X =\= Y)]).
entry((X:ground) < (Y:ground), [compares(X < Y)]).
entry((X:ground) > (Y:ground), [compares(X > Y)]).
entry((X:ground) =< (Y:ground), [compares(X =< Y)]).
entry((X:ground) >= (Y:ground), [compares(X >= Y)]).
entry(succ(X:nonneg, Y:integer), [function, requires(no_fraction(X, Y)), value(Y =:= X + 1)]).
entry(plus(X:number, Y:number, Z:number),
      [function, safe([integer(X), integer(Y), integer(Z)]), value(Z =:= X + Y)]).
entry(divmod(X:integer, Y:integer, Q:integer, R:integer),
      [function, value(Q =:= X div Y), value(R =:= X mod Y)]).
entry(between(L:integer, H:atomic, X:integer),
      [ terminates([number(H)]), terminates([nonvar(X)]), terminates([ground(X)]), exact,
        safe([integer(L), integer(H), integer(X)]), value(L =< X), value([number(H)], X =< H) ]).
entries([function], [ nth_integer_root_and_remainder(number, integer, integer, integer),
                      float_class(number, atom), float_parts(number, number, integer, integer) ]).
entry(current_arithmetic_function(nonvar), [looks]).
entry(random_property(ground), [looks]).
entry(set_random(nonvar), [acts]).

no_entry(foreign, not_modelled, [bounded_number/3]).   % odd arguments crash SWI-Prolog 9.2
