:- module(nonterm_builtins_control,
          [ rewritten/2,                % ?Head, ?Home
            rewrite/2                   % +Goal, -Form
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../source/library_index').
:- use_module('../../source/clause_forms').
:- use_module(formats).
:- use_module(solutions).

/** <module> Built-ins that call goals, said in terms of simpler ones

forms.pl lists the forms. Where one allows more than the built-in does, a `step` lies on that path,
so that no analysis takes it for the real run.
*/

%!  rewritten(?Head:callable, ?Home:atom) is nondet.
%
%   rewrite/2 knows Head, which the module Home defines.

rewritten(Head, Home) :-
    (   var(Head)
    ->  known(Name, Least, Most, Home),
        between(Least, Most, Arity),
        functor(Head, Name, Arity)
    ;   functor(Head, Name, Arity, _),
        known(Name, Least, Most, Home),
        between(Least, Most, Arity)
    ).

%   known(?Name, ?LeastArity, ?MostArity, ?Home)

known(fail, 0, 0, system).
known(false, 0, 0, system).
known(not, 1, 1, system).
known(once, 1, 1, system).
known(ignore, 1, 1, system).
known(forall, 2, 2, system).
known(call, 2, 16, system).
known(apply, 2, 2, system).
known(catch, 3, 3, system).
known(catch_with_backtrace, 3, 3, system).
known(($), 0, 1, system).
known((@), 2, 2, system).
known(notrace, 1, 1, system).
known('$notrace', 1, 1, system).
known(sig_atomic, 1, 1, system).
known(setup_call_cleanup, 3, 3, system).
known(setup_call_catcher_cleanup, 4, 4, system).
known(call_cleanup, 2, 3, system).
known(transaction, 1, 1, system).
known(snapshot, 1, 1, system).
known(with_output_to, 2, 2, system).
known(with_mutex, 2, 2, system).
known(call_residue_vars, 2, 2, system).
known(call_with_inference_limit, 3, 3, system).
known(phrase, 2, 3, system).
known(call_dcg, 3, 3, system).
known(thread_signal, 2, 2, system).
known(on_signal, 3, 3, system).
known(freeze, 2, 2, system).
known(put_attr, 3, 3, system).
known('.', 3, 3, system).
known(findall, 3, 4, system).
known(findnsols, 4, 5, system).
known(bagof, 3, 3, system).
known(setof, 3, 3, system).
known(f2_pos, 6, 6, '$expand').
known((>>), 2, 16, yall).
known(when, 2, 2, when).
known(debug, 3, 3, prolog_debug).
known(debugging, 1, 1, prolog_debug).
known(assertion, 1, 1, prolog_debug).
known(time, 1, 1, prolog_statistics).
known(call_with_time_limit, 2, 2, time).
known(phrase_from_file, 2, 3, pure_input).
known(phrase_from_stream, 2, 2, pure_input).
known(aggregate_all, 3, 4, aggregate).
known(aggregate, 3, 4, aggregate).
known(foreach, 2, 2, aggregate).
known(distinct, 1, 2, solution_sequences).
known(limit, 2, 2, solution_sequences).
known(offset, 2, 2, solution_sequences).
known(call_nth, 2, 2, solution_sequences).
known(order_by, 2, 2, solution_sequences).

%!  rewrite(+Goal:callable, -Form:any) is semidet.
%
%   Form can do all that the built-in Goal can.

rewrite(Goal, Form) :-
    (   simpler(Goal, Simpler)
    ->  Form = Simpler
    ;   over_solutions(Goal, Collecting)
    ->  Form = Collecting
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, Arguments),
        applied(Name, Arguments, Goal, Form)
    ->  true
    ).

simpler(fail, fail).
simpler(false, fail).
simpler(not(G), if(called(G), fail, true)).
simpler(once(G), once(called(G))).
simpler(notrace(G), once(called(G))).
simpler('$notrace'(G), once(called(G))).
simpler(sig_atomic(G), once(called(G))).
simpler(ignore(G), if(called(G), true, true)).
simpler(forall(C, A), if((called(C), if(called(A), fail, true)), fail, true)).
simpler(apply(G, Extra), Form) :-
    (   is_list(Extra)
    ->  extended(G, Extra, apply(G, Extra), Form)
    ;   Form = unknown(apply(G, Extra), Extra)
    ).
simpler(catch(G, Ball, R), catch(called(G), Ball, called(R))).
simpler(catch_with_backtrace(G, Ball, R), catch(called(G), Ball, (Trace, called(R)))) :-
    Trace = step([terminates([])], catch_with_backtrace(Ball)).
simpler($, (cut, may_raise($))).
simpler($(G), or((called(G), may_raise($(G))), (may_raise($(G)), fail))).

% A goal in a context
simpler(@(G, Module), (may_raise(@(Module)), elsewhere(G))).
simpler(setup_call_cleanup(S, G, C), (once(called(S)), cleaned(called(G), [], C))).
simpler(setup_call_catcher_cleanup(S, G, Why, C), (once(called(S)), cleaned(called(G), Why, C))).
simpler(call_cleanup(G, C), cleaned(called(G), [], C)).
simpler(call_cleanup(G, Why, C), cleaned(called(G), Why, C)).
simpler(with_output_to(Sink, G), (Before, if(called(G), Result, fail))) :-
    Result = step(After, with_output_to(Sink)),
    (   nonvar(Sink),
        text_sink(Sink, Text, Gives)
    ->  Before = true,
        After = [terminates([]), semidet, binds([Sink]), succeeds([var(Text)])|Gives]
    ;   Before = step([terminates([]), binds([]), disturbs(output)], with_output_to(Sink)),
        After = [terminates([]), semidet]
    ).
simpler(with_mutex(M, G), (step(Locking, mutex_lock(M)), once(called(G)))) :-
    Locking = [ terminates([]), semidet, binds([]), succeeds([atom(M)]),
                assumes(outside_returns) ].
simpler(transaction(G), Form) :-
    revocable(transaction, G, Form).
simpler(snapshot(G), Form) :-
    revocable(snapshot, G, Form).
simpler(time(G), needs([reports], time(G), called(G))).
simpler(call_residue_vars(G, L), (called(G), step(Properties, call_residue_vars(L)))) :-
    Properties = [terminates([]), semidet, gives([], [list(L)])].
simpler(call_with_time_limit(T, G), (interruptible(call_with_time_limit(T)), once(called(G)))).
simpler(call_with_inference_limit(G, N, Result), (interruptible(Call), or(called(G), true), End)) :-
    Call = call_with_inference_limit(N, Result),
    End = step([terminates([]), semidet, gives([], [atomic(Result)])], Call).
simpler(thread_signal(Thread, G), Form) :-
    (   nonvar(G),
        memberchk(G, [abort, throw(_), true])
    ->  Form = interruptible(thread_signal(Thread, G))
    ;   Form = provided(side_effect, thread_signal(Thread, G))
    ).

% A handler of the user's could send its own signal again, for ever.
simpler(on_signal(Signal, Old, New), Form) :-
    Goal = on_signal(Signal, Old, New),
    (   atom(New),
        memberchk(New, [default, ignore, throw, debug])
    ->  Form = provided(side_effect, Goal)
    ;   Form = opaque(side_effect, Goal)
    ).

% A failed assertion is reported, and raises unless a hook or the debugger takes it.
simpler(assertion(G), if(if(catch(called(G), _, fail), fail, true), Failed, true)) :-
    Failed = needs([reports, no_hooks([prolog:assertion_failed/2])], assertion(G),
                   may_raise(assertion(G))).
simpler(debug(Topic, Format, Arguments), unless_debugging(true, Printing)) :-
    Goal = debug(Topic, Format, Arguments),
    Printing = needs([ relayed_format(Format, Arguments), reports,
                       no_hooks([prolog:debug_print_hook/3]) ],
                     Goal, step([terminates([]), semidet], Goal)).
simpler(debugging(Topic), unless_debugging(fail, step([terminates([])], debugging(Topic)))).

% Delayed goals
simpler(freeze(X, G), delayed(freeze(X, G), nonvar(X), row(nonvar(X)), called(G))).
simpler(when(Condition, G), Form) :-
    (   waking_test(Condition, Test)
    ->  Form = delayed(when(Condition, G), Condition, Test, called(G))
    ;   Form = opaque(coroutine, when(Condition, G))
    ).
simpler(put_attr(X, Module, Value), Form) :-
    Goal = put_attr(X, Module, Value),
    (   atom(Module),
        Module \== freeze
    ->  Properties = [terminates([]), delays, defers, disturbs(unification)],
        Hook = attr_unify_hook(Value, _),
        Form = (step(Properties, Goal), perhaps([], Hook, woken(called(Module:Hook))))
    ;   Form = opaque(coroutine, Goal)
    ).

% Grammars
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
simpler(phrase_from_file(G, File), Form) :-
    from_input(phrase_from_file(G, File), [opens(_)], Form).
simpler(phrase_from_file(G, File, Options), Form) :-
    from_input(phrase_from_file(G, File, Options), [opens(_), disturbs(output)], Form).
simpler(phrase_from_stream(G, Stream), Form) :-
    from_input(phrase_from_stream(G, Stream), [disturbs(input)], Form).

% Expansions take the layout of a binary term apart with it. An unknown or odd layout has no parts.
simpler(f2_pos(Layout, Left, Right, New, A, B), if(row(var(Layout)), true, or(Parts, Odd))) :-
    Ends = [terminates([ground(Layout)]), assumes(finite_terms)],
    Parts = step([gives([ground(Layout)], [ground(Left-Right)])|Ends],
                 f2_pos(Layout, Left, Right, New, A, B)),
    Report = called(print_message(warning, expected_layout(f2, Layout))),
    Odd = (step(Ends, f2_pos(Layout, New)), or(true, Report)).

% Functional notation on dicts. Any other function is the user's code.
simpler('.'(Dict, Function, Value), Form) :-
    Goal = '.'(Dict, Function, Value),
    Part = [gives([ground(Dict)], [ground(Value)]), size(within(Value, Dict))],
    Lookup = step([terminates([]), exact([atomic(Function)])|Part], Goal),
    (   var(Function)
    ->  Form = if(row(compound(Function)), unknown(Goal, []), Lookup)
    ;   atomic(Function)
    ->  Form = Lookup
    ;   compound_name_arity(Function, Name, Arity),
        memberchk(Name/Arity, [get/1, get/2, put/1, put/2])
    ->  ( Name == get -> Gives = [gives([ground(Dict-Function)], [ground(Value)])] ; Gives = [] ),
        arg(1, Function, Key),                  % a path of keys is not run
        ( Name/Arity == put/1 -> Exact = exact ; Exact = exact([atomic(Key)]) ),
        Form = step([terminates([]), Exact|Gives], Goal)
    ;   Form = unknown(Goal, [])
    ).

% What G does to the database may be taken back afterwards.
revocable(Name, G, (step([terminates([]), defers, disturbs(control)], Name), once(called(G)))).

text_sink(atom(X), X, [gives([], [atomic(X)]), type([var(X)], X, atom)]).
text_sink(string(X), X, [gives([], [atomic(X)]), type([var(X)], X, string)]).
text_sink(codes(X), X, [gives([], [ground(X)])]).
text_sink(chars(X), X, [gives([], [ground(X)])]).
text_sink(codes(X, Tail), X, Properties) :-
    difference_list(X, Tail, Properties).
text_sink(chars(X, Tail), X, Properties) :-
    difference_list(X, Tail, Properties).

waking_test(Condition, _), var(Condition) =>
    fail.
waking_test((A, B), Test) =>
    maplist(waking_test, [A, B], [First, Second]),
    Test = (First, Second).
waking_test((A ; B), Test) =>
    maplist(waking_test, [A, B], [First, Second]),
    Test = if(First, true, Second).
waking_test(Condition, Test) =>
    memberchk(Condition, [nonvar(_), ground(_), ?=(_, _)]),
    Test = row(Condition).

% The input is a lazy list, which is a list of codes only to a grammar that just unifies it.
from_input(Goal, Effects, Form) :-
    Goal =.. [Name, G|Place],
    append(Place, [Codes], Arguments),
    Reading =.. [Name|Arguments],
    Properties = [ terminates([]), assumes(outside_returns), assumes(finite_input),
                   gives([], [list(Codes), ground(Codes)])
                 | Effects ],
    simpler(call_dcg(G, Codes, []), Parse),
    Form = needs([only_unifies(G)], Goal, (step(Properties, Reading), Parse)).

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
