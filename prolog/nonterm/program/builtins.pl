:- module(nonterm_program_builtins,
          [ builtin/2,                  % ?Head, -Properties
            test_holds/1,               % +Test
            builtin_runnable/1,         % +Goal
            row_applies/1,              % +Goal
            never_succeeds/1,           % +Goal
            library_primitive/1         % +Key
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(arithmetic).

/** <module> The table of built-ins

docs/internals.md gives the meaning of the properties. A call that raises has terminated.
*/

%!  builtin(?Head:callable, -Properties:list) is nondet.
%
%   One row for each built-in; semidet if Head is bound.

% Unification and comparison
builtin(X = Y, [ terminates([]), safe([]), logical, exact, size(same(X, Y)),
                 gives([ground(X)], [ground(Y)]), gives([ground(Y)], [ground(X)]) ]).
builtin(unify_with_occurs_check(X, Y),
        [ terminates([]), safe([]), exact, size(same(X, Y)),
          gives([ground(X)], [ground(Y)]), gives([ground(Y)], [ground(X)]) ]).
builtin(X == Y, [ terminates([]), safe([]), exact, size(same(X, Y)),
                  gives([ground(X)], [ground(Y)]), gives([ground(Y)], [ground(X)]) ]).
builtin(_ \= _, [terminates([]), safe([]), exact]).
builtin(_ \== _, [terminates([]), safe([]), exact]).
builtin(_ =@= _, [terminates([]), safe([]), exact]).
builtin(_ \=@= _, [terminates([]), safe([]), exact]).
builtin(?=(_, _), [terminates([]), safe([]), exact]).
builtin(subsumes_term(_, _), [terminates([]), safe([]), exact]).
builtin(dif(_, _), [terminates([]), safe([]), logical, delays]).
builtin(X @< Y, [terminates([]), safe([]), exact([ground(X), ground(Y)])]).
builtin(X @> Y, [terminates([]), safe([]), exact([ground(X), ground(Y)])]).
builtin(X @=< Y, [terminates([]), safe([]), exact([ground(X), ground(Y)])]).
builtin(X @>= Y, [terminates([]), safe([]), exact([ground(X), ground(Y)])]).
builtin(compare(O, X, Y), [terminates([]), exact([ground(X), ground(Y)]), gives([], [atom(O)])]).

% Type tests
builtin(var(_), [terminates([]), safe([]), exact]).
builtin(nonvar(X), [terminates([]), safe([]), exact, gives([], [nonvar(X)])]).
builtin(atom(X), [terminates([]), safe([]), exact, gives([], [atom(X)])]).
builtin(atomic(X), [terminates([]), safe([]), exact, gives([], [atomic(X)])]).
builtin(number(X), [terminates([]), safe([]), exact, gives([], [number(X)])]).
builtin(integer(X), [terminates([]), safe([]), exact, gives([], [integer(X)])]).
builtin(float(X), [terminates([]), safe([]), exact, gives([], [number(X)])]).
builtin(rational(X), [terminates([]), safe([]), exact, gives([], [number(X)])]).
builtin(string(X), [terminates([]), safe([]), exact, gives([], [atomic(X)])]).
builtin(compound(X), [terminates([]), safe([]), exact, gives([], [nonvar(X)])]).
builtin(callable(X), [terminates([]), safe([]), exact, gives([], [nonvar(X)])]).
builtin(is_dict(X), [terminates([]), safe([]), exact, gives([], [nonvar(X)])]).
builtin(is_list(X), [terminates([]), safe([]), exact, gives([], [list(X)])]).
builtin(ground(X), [terminates([]), safe([]), exact, gives([], [ground(X)])]).
builtin(acyclic_term(_), [terminates([]), safe([]), exact]).
builtin(cyclic_term(_), [terminates([]), safe([]), exact]).

% Arithmetic: exact only where pure_expression/1 holds
builtin(X is E, [ terminates([]), exact, safe([number(E)]), value(X =:= E),
                  gives([], [number(X), ground(E)]) ]).
builtin(X =:= Y, Properties) :- comparison(X =:= Y, Properties).
builtin(X =\= Y, Properties) :- comparison(X =\= Y, Properties).
builtin(X < Y, Properties) :- comparison(X < Y, Properties).
builtin(X > Y, Properties) :- comparison(X > Y, Properties).
builtin(X =< Y, Properties) :- comparison(X =< Y, Properties).
builtin(X >= Y, Properties) :- comparison(X >= Y, Properties).
builtin(succ(X, Y), [ terminates([]), exact, gives([], [integer(X), integer(Y)]),
                      value(Y =:= X + 1), value(X >= 0) ]).
builtin(plus(X, Y, Z), [ terminates([]), exact, safe([integer(X), integer(Y), integer(Z)]),
                         gives([], [number(X), number(Y), number(Z)]), value(Z =:= X + Y) ]).
builtin(divmod(X, Y, Q, R), [ terminates([]), exact, value(Q =:= X div Y), value(R =:= X mod Y),
                              gives([], [integer(X), integer(Y), integer(Q), integer(R)]) ]).
builtin(between(L, H, X),
        [ terminates([number(H)]), terminates([nonvar(X)]), terminates([ground(X)]), exact,
          safe([integer(L), integer(H), integer(X)]), value(L =< X), value([number(H)], X =< H),
          gives([], [integer(L), atomic(H), integer(X)]) ]).

% Terms
builtin(functor(T, N, A), [ terminates([]), exact, safe([atomic(T)]), value(A >= 0),
                            gives([], [nonvar(T), atomic(N), integer(A)]) ]).
builtin(arg(N, T, A), [ terminates([]), exact, size(inside(A, T)), value(N >= 1),
                        gives([], [integer(N), nonvar(T)]), gives([ground(T)], [ground(A)]) ]).
builtin(T =.. L, [ terminates([]), exact, size(spreads(L, T)), gives([], [nonvar(T), list(L)]),
                   gives([ground(T)], [ground(L)]), gives([ground(L)], [ground(T)]) ]).
builtin(compound_name_arity(T, N, A),
        [terminates([]), exact, gives([], [nonvar(T), atomic(N), integer(A)]), value(A >= 0)]).
builtin(compound_name_arguments(T, N, L),
        [ terminates([]), exact, size(spreads([N|L], T)),
          gives([], [nonvar(T), atomic(N), list(L)]),
          gives([ground(T)], [ground(L)]), gives([ground(L)], [ground(T)]) ]).
builtin(copy_term(_, _), [terminates([]), safe([]), exact]).
builtin(copy_term_nat(_, _), [terminates([]), safe([]), exact]).
builtin(duplicate_term(_, _), [terminates([]), safe([]), exact]).
builtin(term_variables(T, L), [ terminates([]), exact, gives([], [list(L)]),
                                gives([ground(T)], [ground(L)]) ]).
builtin(numbervars(T, S, E), [ terminates([]), exact,
                               gives([], [ground(T), integer(S), integer(E)]) ]).

% Lists
builtin(length(L, N),
        [ terminates([list(L)]), terminates([spine(L)]), terminates([ground(L)]),
          terminates([nonvar(N)]), terminates([ground(N)]), exact,
          gives([], [list(L), integer(N)]), size(counts(N, L)), value(N >= 0) ]).
builtin(memberchk(X, L), [ terminates([]), exact, safe([list(L)]), size(within(X, L)),
                           gives([ground(L)], [ground(X)]) ]).
builtin(sort(L, S), [safe([list(L)])|Properties]) :- sorting(L, S, Properties).
builtin(msort(L, S), [safe([list(L)])|Properties]) :- sorting(L, S, Properties).
builtin(keysort(L, S), Properties) :- sorting(L, S, Properties).
builtin(sort(_, _, L, S), Properties) :- sorting(L, S, Properties).
builtin('$skip_list'(N, L, T), [ terminates([]), exact, safe([]), size(within(T, L)), value(N >= 0),
                                 gives([], [integer(N)]), gives([ground(L)], [ground(T)]) ]).
builtin('$seek_list'(I, L, J, T), [ terminates([]), exact, size(within(T, L)),
                                    gives([], [integer(I), integer(J)]),
                                    gives([ground(L)], [ground(T)]) ]).

% Atoms and strings
builtin(atom_codes(X, L), Properties) :- text([X, L], Properties).
builtin(atom_chars(X, L), Properties) :- text([X, L], Properties).
builtin(char_code(X, C), Properties) :- text([X, C], Properties).
builtin(atom_number(X, N), Properties) :- text([X, N], Properties).
builtin(number_codes(N, L), Properties) :- text([N, L], Properties).
builtin(number_chars(N, L), Properties) :- text([N, L], Properties).
builtin(name(X, L), Properties) :- text([X, L], Properties).
builtin(atom_string(X, S), Properties) :- text([X, S], Properties).
builtin(number_string(N, S), Properties) :- text([N, S], Properties).
builtin(string_codes(S, L), Properties) :- text([S, L], Properties).
builtin(string_chars(S, L), Properties) :- text([S, L], Properties).
builtin(string_to_atom(S, X), Properties) :- text([S, X], Properties).
builtin(string_code(I, S, C), Properties) :- text([I, S, C], Properties).
builtin(text_to_string(X, S), Properties) :- text([X, S], Properties).
builtin(upcase_atom(X, U), Properties) :- text([X, U], Properties).
builtin(downcase_atom(X, D), Properties) :- text([X, D], Properties).
builtin(string_upper(X, U), Properties) :- text([X, U], Properties).
builtin(string_lower(X, D), Properties) :- text([X, D], Properties).
builtin(atom_concat(X, Y, Z), Properties) :- text([X, Y, Z], Properties).
builtin(string_concat(X, Y, Z), Properties) :- text([X, Y, Z], Properties).
builtin(sub_atom(X, B, L, A, S), Properties) :- text([X, B, L, A, S], Properties).
builtin(sub_string(X, B, L, A, S), Properties) :- text([X, B, L, A, S], Properties).
builtin(atomic_list_concat(L, X), Properties) :- text([L, X], Properties).
builtin(atomic_list_concat(L, S, X), Properties) :- text([L, S, X], Properties).
builtin(atomics_to_string(L, S), Properties) :- text([L, S], Properties).
builtin(split_string(S, D, P, L), Properties) :- text([S, D, P, L], Properties).
builtin(atom_length(X, N), [ terminates([]), exact, gives([], [ground(X), integer(N)]),
                             value(N >= 0) ]).
builtin(string_length(X, N), [ terminates([]), exact, gives([], [ground(X), integer(N)]),
                               value(N >= 0) ]).
builtin(char_type(X, T), [terminates([]), gives([], [ground(X), ground(T)])]).
builtin(code_type(X, T), [terminates([]), gives([], [ground(X), ground(T)])]).

% Output
builtin(nl, [terminates([]), safe([]), output]).
builtin(write(_), [terminates([]), safe([]), output]).
builtin(writeln(_), [terminates([]), safe([]), output]).
builtin(writeq(_), [terminates([]), safe([]), output]).
builtin(write_canonical(_), [terminates([]), safe([]), output]).
builtin(flush_output, [terminates([]), safe([]), output]).
builtin(ttyflush, [terminates([]), safe([]), output]).
builtin(tab(N), [terminates([]), gives([], [ground(N)])]).
builtin(put_char(X), [terminates([]), gives([], [ground(X)])]).
builtin(put(X), [terminates([]), gives([], [ground(X)])]).
builtin(put_char(_, _), [terminates([])]).
builtin(tab(_, _), [terminates([])]).
builtin(nl(_), [terminates([])]).
builtin(write(_, _), [terminates([])]).
builtin(writeln(_, _), [terminates([])]).
builtin(writeq(_, _), [terminates([])]).
builtin(flush_output(_), [terminates([])]).
builtin(format(_), [terminates([])]).
builtin(format(_, _), [terminates([])]).
builtin(format(_, _, _), [terminates([])]).

% Control and errors
builtin(repeat, [safe([]), logical, exact]).
builtin(throw(_), [terminates([]), exact]).
builtin(halt, [terminates([])]).
builtin(halt(_), [terminates([])]).
builtin(must_be(_, _), [terminates([]), exact]).
builtin(is_of_type(_, _), [terminates([]), exact]).
builtin(type_error(_, _), [terminates([]), exact]).
builtin(domain_error(_, _), [terminates([]), exact]).
builtin(existence_error(_, _), [terminates([]), exact]).
builtin(existence_error(_, _, _), [terminates([]), exact]).
builtin(permission_error(_, _, _), [terminates([]), exact]).
builtin(instantiation_error(_), [terminates([]), exact]).
builtin(uninstantiation_error(_), [terminates([]), exact]).
builtin(representation_error(_), [terminates([]), exact]).
builtin(aggregate_all(_, _, _), [terminates([])]).

% Their answers change from run to run
builtin(get_time(T), [terminates([]), gives([], [number(T)])]).
builtin(statistics(K, V), [terminates([]), gives([], [ground(K), ground(V)])]).
builtin(garbage_collect, [terminates([]), safe([])]).

comparison(Goal, [ terminates([]), exact, safe([integer(X), integer(Y)]), value(Goal),
                   gives([], [ground(X), ground(Y)]) ]) :-
    arg(1, Goal, X),
    arg(2, Goal, Y).

sorting(List, Sorted, [ terminates([]), exact([ground(List)]), size(picks(Sorted, List)),
                        gives([], [list(List), list(Sorted)]),
                        gives([ground(List)], [ground(Sorted)]) ]).

text(Arguments, [terminates([]), exact, gives([], Results)]) :-
    maplist(ground_test, Arguments, Results).

ground_test(X, ground(X)).

%!  row_applies(+Goal:callable) is semidet.
%
%   Goal has a row. A few rows hold only for the arguments that keep the user's code out of them.

row_applies(Goal) :-
    builtin(Goal, _),
    !,
    (   condition(Goal, Condition)
    ->  call(Condition)
    ;   true
    ).

condition(must_be(Type, _), standard_type(Type)).
condition(is_of_type(Type, _), standard_type(Type)).
condition(format(Format), plain_format(Format)).
condition(format(Format, _), plain_format(Format)).
condition(format(_, Format, _), plain_format(Format)).
condition(aggregate_all(_, _, _), fail).        % rewrite.pl alone uses it, with the goal `true`

standard_type(Type) :-
    nonvar(Type),
    (   memberchk(Type, [ any, atom, atomic, boolean, callable, char, chars, code, codes, compound,
                          float, ground, integer, list, list_or_partial_list, negative_integer,
                          nonneg, nonvar, number, pair, positive_integer, proper_list, rational,
                          string, text, var, acyclic, between(_, _) ])
    ->  true
    ;   Type = oneof(Values)
    ->  is_list(Values)
    ;   Type = list(Element),
        standard_type(Element)
    ).

% The directives ~p, ~@ and ~W call the user's code.
plain_format(Format) :-
    ground(Format),
    catch(text_to_string(Format, Text), error(type_error(_, _), _), fail),
    string_codes(Text, Codes),
    phrase(plain_directives, Codes).

plain_directives -->
    (   "~"
    ->  directive_argument,
        [Code],
        { memberchk(Code, `acdDefgiInNqrRstw|+~`) },
        plain_directives
    ;   [_]
    ->  plain_directives
    ;   []
    ).

directive_argument -->
    (   "`"
    ->  [_]
    ;   [Code], { memberchk(Code, `0123456789*:`) }
    ->  directive_argument
    ;   []
    ).

%!  never_succeeds(+Goal:callable) is semidet.

never_succeeds(Goal) :-
    functor(Goal, Name, _),
    (   memberchk(Name, [throw, halt])
    ->  true
    ;   sub_atom(Name, _, _, 0, '_error')
    ).

%!  library_primitive(+Key:compound) is semidet.
%
%   Key is in a library, but its clauses are not read: it has a row, is rewritten or is opaque.

library_primitive(dif:dif/2).
library_primitive(aggregate:aggregate_all/3).
library_primitive(yall:(>>)/_).
library_primitive(Module:_) :-                  % so that a report names the user's goal
    memberchk(Module, [when, prolog_debug, read_util, prolog_listing, prolog_statistics]).
library_primitive(error:Name/Arity) :-
    functor(Head, Name, Arity),
    builtin(Head, _).

%!  test_holds(+Test:compound) is semidet.
%
%   Test, of the table's vocabulary, holds now.

test_holds(list(X)) :-
    !,
    is_list(X).
test_holds(spine(X)) :-
    !,
    '$skip_list'(_, X, End),
    nonvar(End).
test_holds(Test) :-
    call(Test).

%!  builtin_runnable(+Goal:callable) is semidet.
%
%   An analysis may run Goal as it is now: that has no effect, and gives the same answers or
%   error every time. There may be endless answers.

builtin_runnable(Goal) :-
    builtin(Goal, Properties),
    !,
    (   memberchk(exact, Properties)
    ->  true
    ;   memberchk(exact(Tests), Properties),
        maplist(test_holds, Tests)
    ),
    forall(evaluates(Goal, Expression), ( acyclic_term(Expression), pure_expression(Expression) )).

evaluates(_ is Expression, Expression).
evaluates(Comparison, Expression) :-
    compound(Comparison),
    compound_name_arity(Comparison, Name, 2),
    memberchk(Name, [=:=, =\=, <, >, =<, >=]),
    arg(_, Comparison, Expression).
