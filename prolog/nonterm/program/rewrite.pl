:- module(nonterm_program_rewrite,
          [ rewrite/2                   % +Goal, -Form
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../source/libraries').
:- use_module('../source/rules').

/** <module> Built-ins that are said in terms of simpler ones

A form is `true`, `fail`, `(A, B)`, `if(C, T, E)`, `catch(G, Ball, R)`,
`collect(Kind, Template, G, Result)`, `row(Goal)` for a row of the table, `called(Goal)` for
call/1, `library(Module, Goal)`, or `unknown(Goal, Wanted)` if it depends on the variables of
Wanted. `unless_noticed(Cleanup, Form, Goal)` is Form if it does not matter when Cleanup runs, which
depends on choice points; otherwise Goal is opaque.
*/

%!  rewrite(+Goal:callable, -Form:any) is semidet.
%
%   Form behaves as the built-in Goal does.

rewrite(Goal, Form) :-
    (   simpler(Goal, Simpler)
    ->  Form = Simpler
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, Arguments),
        applied(Name, Arguments, Goal, Form)
    ->  true
    ).

simpler(fail, fail).
simpler(false, fail).
simpler(not(G), if(called(G), fail, true)).
simpler(once(G), if(called(G), true, fail)).
simpler(ignore(G), if(called(G), true, true)).
simpler(forall(C, A), if((called(C), if(called(A), fail, true)), fail, true)).
simpler(catch(G, Ball, R), catch(called(G), Ball, called(R))).
simpler(setup_call_cleanup(S, G, C), unless_noticed(C, Form, setup_call_cleanup(S, G, C))) :-
    Form = (if(called(S), true, fail), called(G)).
simpler(call_cleanup(G, C), unless_noticed(C, called(G), call_cleanup(G, C))).
simpler(findall(T, G, L), collect(findall, T, called(G), L)).
simpler(findall(T, G, L, Tail), (collect(findall, T, called(G), All), Append)) :-
    Append = library(Module, append(All, Tail, L)),
    autoload_key(append/3, Module:_).
simpler(bagof(T, G, L), Form) :-
    solutions(bagof, T, G, L, Form).
simpler(setof(T, G, L), Form) :-
    solutions(setof, T, G, L, Form).
simpler(aggregate_all(Specification, G, Result), Form) :-
    nonvar(Specification),
    aggregation(Specification, G, Result, Form).
simpler(phrase(G, S0), Form) :-
    simpler(phrase(G, S0, []), Form).
simpler(phrase(G, S0, S), (Input, Rest, Parse)) :-
    phrase_argument(S0, Input),
    phrase_argument(S, Rest),
    simpler(call_dcg(G, S0, S), Parse).
simpler(call_dcg(G, S0, S), Form) :-
    unqualify(G, [], Module, Plain),
    (   phrase(unknown_grammar(Plain), [Unknown|More])
    ->  Form = unknown(phrase(G, S0, S), [Unknown|More])
    ;   \+ memberchk(Plain, [{}, (_ *-> _)]),   % SWI-Prolog 9 takes these for non-terminals
        grammar_goal(Plain, S0, S, Goal)
    ->  Form = called(Qualified),
        qualified(Module, Goal, Qualified)
    ).
simpler(must_be(Type, X), if(Test, true, (row(must_be(Type, X)), fail))) :-
    atom(Type),
    type_test(Type, X, Test).
simpler(format(Format), Form) :-
    simpler(format(Format, []), Form).
simpler(format(Format, Arguments), Form) :-
    ( atom(Format) ; string(Format) ),
    is_list(Arguments),
    atom_codes(Format, Codes),
    phrase(printing(Arguments, Form), Codes).

qualified([], Goal, Goal) :-
    !.
qualified(Module, Goal, Module:Goal).

% Without free variables there is one bag, that of findall/3.
solutions(Kind, Template, Goal0, Result, Form) :-
    existential(Goal0, Bound, Goal),
    term_variables(Template-Bound, Local),
    term_variables(Local-Goal, All),
    (   same_length(Local, All)
    ->  ( Kind == setof -> Last = sort(Bag, Result) ; Last = (Result = Bag) ),
        Form = (collect(findall, Template, called(Goal), Bag), row(Bag = [_|_]), row(Last))
    ;   Form = collect(Kind, Template, called(Goal), Result)
    ).

existential(Goal0, Bound, Goal) :-
    unqualify(Goal0, [], Module, Plain),
    (   nonvar(Plain),
        Plain = Variables^Inner0
    ->  Bound = [Variables|More],
        qualified(Module, Inner0, Inner),
        existential(Inner, More, Goal)
    ;   Bound = [],
        Goal = Goal0
    ).

aggregation(count, G, N, (collect(findall, x, called(G), L), row(length(L, M)), row(N = M))).
aggregation(bag(T), G, L, collect(findall, T, called(G), L)).
aggregation(set(T), G, Set, (collect(findall, T, called(G), L), row(sort(L, Set)))).
aggregation(Specification, G, Result, collect(aggregate_all, Specification, Each, Result)) :-
    memberchk(Specification, [sum(X), max(X), min(X), max(X, _), min(X, _)]),
    % Anything but an integer may raise before the next answer is sought.
    Each = (called(G), if(row(integer(X)), true, row(aggregate_all(Specification, true, _)))).

phrase_argument(S, Form) :-
    (   nonvar(S),
        ( S == [] ; S = [_|_] )
    ->  Form = true
    ;   Raise = row(throw(error(type_error(list, S), _))),
        Form = if(row(var(S)), true, if(row(S = []), true, if(row(S = [_|_]), true, Raise)))
    ).

% phrase/3 translates the body as it is at the call, when a variable may have become a cut.
unknown_grammar(Body) -->
    (   { var(Body) }
    ->  [Body]
    ;   { connective(Body, A, B) }
    ->  unknown_grammar(A),
        unknown_grammar(B)
    ;   { Body = _:Inner }
    ->  unknown_grammar(Inner)
    ;   { Body = {Inner}, var(Inner) }
    ->  [Inner]
    ;   { Body = [_|_], \+ is_list(Body) }
    ->  [Body]
    ;   []
    ).

type_test(integer, X, row(integer(X))).
type_test(nonneg, X, (row(integer(X)), row(X >= 0))).
type_test(positive_integer, X, (row(integer(X)), row(X > 0))).
type_test(negative_integer, X, (row(integer(X)), row(X < 0))).
type_test(number, X, row(number(X))).
type_test(atom, X, row(atom(X))).
type_test(atomic, X, row(atomic(X))).
type_test(callable, X, row(callable(X))).
type_test(compound, X, row(compound(X))).
type_test(var, X, row(var(X))).
type_test(nonvar, X, row(nonvar(X))).
type_test(ground, X, row(ground(X))).
type_test(list, X, row(is_list(X))).
type_test(proper_list, X, row(is_list(X))).

% These directives cannot raise, which a row for all of format/2 could not say.
printing([], true) -->
    [].
printing(Arguments, (row(nl), Form)) -->
    "~n",
    printing(Arguments, Form).
printing([X|Arguments], (Print, Form)) -->
    "~",
    [Code],
    { directive(Code, X, Print) },
    printing(Arguments, Form).
printing(Arguments, (row(write(Text)), Form)) -->
    literal([Code|Codes]),
    !,
    { atom_codes(Text, [Code|Codes]) },
    printing(Arguments, Form).

literal(Codes) -->
    (   [Code], { Code \== 0'~ }
    ->  { Codes = [Code|More] },
        literal(More)
    ;   { Codes = [] }
    ).

directive(0'w, X, row(write(X))).
directive(0'q, X, row(writeq(X))).
directive(0'a, X, if(row(atom(X)), row(write(X)), row(format('~a', [X])))).
directive(0'd, X, if(row(integer(X)), row(write(X)), row(format('~d', [X])))).

applied(call, [Closure|Extra], Goal, Form) :-
    extended(Closure, Extra, Goal, Form).
applied(>>, [Parameters, Body|Arguments], Goal, Form) :-
    (   lambda_parts(Parameters, Free, List),
        nonvar(Body)
    ->  renamed(Free, List-Body, Copy-BodyCopy, Rename),
        bound(Copy, Arguments, Extra, Bind),
        extended(BodyCopy, Extra, Goal, Call),
        Form = (Rename, Bind, Call)
    ;   include(var, [Parameters, Body], Wanted),
        Form = unknown(Goal, Wanted)
    ).

extended(Closure, Extra, Goal, Form) :-
    unqualify(Closure, [], Module, Plain),
    (   Extra == []
    ->  Form = called(Closure)
    ;   callable(Plain),
        Plain \= _:_
    ->  (   compound(Plain)
        ->  compound_name_arguments(Plain, Name, Own)
        ;   Name-Own = Plain-[]
        ),
        append(Own, Extra, Arguments),
        compound_name_arguments(Whole, Name, Arguments),
        \+ memberchk(Whole, [_:_, '|'(_, _)]),  % syntax, which no predicate stands behind
        qualified(Module, Whole, Qualified),
        Form = called(Qualified)
    ;   Form = unknown(Goal, Plain)
    ).

lambda_parts(Parameters, Free, List) :-
    nonvar(Parameters),
    (   Parameters = Free/List
    ->  nonvar(Free),
        ( Free == {} ; Free = {_} )
    ;   Free-List = {}-Parameters
    ),
    is_list(List).

% Each call of a lambda works on a copy of it, but for the free variables.
renamed(Free, Lambda, Copy, Form) :-
    copy_term(Free-Lambda, Free-Copy),
    term_variables(Free-Lambda, Variables),
    term_variables(Free-Copy, Copies),
    (   Variables == Copies
    ->  Form = true
    ;   Form = row(copy_term_nat(Variables, Copies))
    ).

bound([], Extra, Extra, true).
bound([Parameter|Parameters], [Argument|Arguments], Extra, (row(Parameter = Argument), Form)) :-
    bound(Parameters, Arguments, Extra, Form).
