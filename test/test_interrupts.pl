:- module(test_interrupts, []).
:- use_module(library(plunit)).
:- use_module('support/command').
:- use_module('support/polyhedra').

/** <module> An interrupt in the first call of a process must find nothing half done
*/

first_call("loop_conditions(append/3, 2, _)").
first_call("mode_table(append/3, _)").
first_call("terminating_modes(permutation/2, _)").
first_call("undecided_modes(nth1/3, 2, _)").
first_call("failure_slice(member(_, _), _)").
first_call("mode_verdict(sum(+,-), Verdict, [file('sum.pl')])").
first_call("check_verdict(mode(sum(+,-)), Verdict, [file('sum.pl')])").

host_run(Clauses, Run) :-
    string_concat(":- use_module(library(nonterm)).\n", Clauses, Host),
    command_run([ 'host.pl'-Host,
                  'sum.pl'-"sum(L, S) :- reverse(L, R), foldl([X, A, B]>>(B is A + X), R, 0, S)."
                ],
                "\"${SWIPL:-swipl}\" -q -f none --no-packs -p library=\"$PACK/prolog\" \c
                 -g main -t halt host.pl",
                Run).

%   The hook sees each entry into the autoloader, where an interrupt does lasting harm. While a
%   part of the pack loads, signals wait.

autoloaded(Goals, Run) :-
    format(string(Clauses),
           ":- use_module(library(lists)).
            :- dynamic watching/0.
            exception(undefined_predicate, PI, _) :-
                watching,
                prolog_current_frame(Frame),
                \\+ prolog_frame_attribute(Frame, parent_goal, system:sig_atomic(_)),
                writeln(PI),
                fail.
            main :- assertz(watching), ~w, retract(watching).", [Goals]),
    host_run(Clauses, Run).

:- begin_tests(interrupts, [condition(polyhedra_built)]).

test(analyses_stay_out_of_the_autoloader, Run == run(0, "", "")) :-
    findall(Goal, first_call(Goal), Calls),
    atomic_list_concat(Calls, ', ', Goals),
    autoloaded(Goals, Run).

test(the_hook_sees_the_autoloader, Run == run(0, "gensym/2\n", "")) :-
    autoloaded("gensym(a, _)", Run).

% With half an index, call_nth/2 would seem undefined, and its error would seem to end the loop.
test(library_index_is_read_whole, Run == run(0, "stopped\nopen\n", "")) :-
    host_run(":- dynamic armed/0.
              message_hook(autoload(read_index(_)), _, _) :-
                  retract(armed), thread_signal(main, throw(stop)), sleep(0.01), fail.
              verdict(V) :- mode_verdict(p, V, [clauses([(p :- call_nth(repeat, _))])]).
              main :-
                  reload_library_index,
                  assertz(armed),
                  catch(verdict(_), stop, writeln(stopped)),
                  ( verdict(terminates(_)) -> writeln(terminates) ; writeln(open) ).",
             Run).

:- end_tests(interrupts).
