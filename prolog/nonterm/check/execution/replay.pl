:- module(nonterm_check_execution_replay,
          [ replay/6,                   % +Program, +Body, +Fuel, +Log, -Answers, -End
            replay_finishes/3,          % +Program, +Body, +Fuel
            new_log/1,                  % -Log
            note/2,                     % +Log, +Item
            logged/2                    % +Log, -Items
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nb_set)).
:- use_module('../../program').
:- use_module(primitives).
:- use_module(values).

/** <module> Running a concrete body as Prolog would

The replay takes the same steps as SWI-Prolog, in the same order. It gives up at anything whose
effect it cannot reproduce, and when it has made more calls than it has fuel.
*/

%!  replay(+Program, +Body:nonvar, +Fuel:integer, +Log:nonvar, -Answers:list, -End:atom) is semidet.
%
%   Body binds the list of its variables to each of Answers in turn; End is `end` if it then fails
%   and `raise` if it raises. Fails if the replay gives up.

replay(Program, Body, Fuel, Log, Answers, End) :-
    term_variables(Body, Variables),
    events(Variables, Body, run(Program, Fuel, Log), Events),
    append(Found, [End], Events),
    findall(Answer, member(answer(Answer), Found), Answers),
    !.

%!  replay_finishes(+Program, +Body:nonvar, +Fuel:integer) is semidet.

replay_finishes(Program, Body, Fuel) :-
    events([], Body, run(Program, Fuel, none), _).

events(Template, Body, Run, Events) :-
    catch(findall(Event, event(Template, Body, Run, Event), Events), replay_gives_up, fail).

event(Template, Body, Run, Event) :-
    catch(( opaque_to_cut(Body, Run), Event = answer(Template) ; Event = end ),
          program_raises(_),
          Event = raise).

opaque_to_cut(Body, Run) :-
    prolog_current_choice(Choice),
    solve(Body, Choice, Run).

%   A soft cut removes its choice point, so a later cut in its test needs another to go back to.

behind_barrier(Body, Run) :-
    opaque_to_cut(Body, Run).
behind_barrier(_, _) :-
    fail.

solve(true, _, _) =>
    true.
solve(fail, _, _) =>
    fail.
solve(cut, Choice, _) =>
    prolog_cut_to(Choice).
solve(and(First, Second), Choice, Run) =>
    solve(First, Choice, Run),
    solve(Second, Choice, Run).
solve(or(First, Second), Choice, Run) =>
    ( solve(First, Choice, Run) ; solve(Second, Choice, Run) ).
solve(if(Test, Then, Else), Choice, Run) =>
    ( opaque_to_cut(Test, Run) -> solve(Then, Choice, Run) ; solve(Else, Choice, Run) ).
solve(soft_if(Test, Then, Else), Choice, Run) =>
    ( behind_barrier(Test, Run) *-> solve(Then, Choice, Run) ; solve(Else, Choice, Run) ).
solve(scope(Body), _, Run) =>
    opaque_to_cut(Body, Run).
solve(catch(Body, Catcher, Recovery), _, Run) =>
    insist(independent(Body, Catcher)),
    catch(opaque_to_cut(Body, Run), program_raises(Ball), recover(Ball, Catcher, Recovery, Run)).
solve(collect(Kind, Template, Body, Result, _), _, Run) =>
    burn(Run),
    collect(Kind, Template, Body, Result, Run).
solve(call(Key, Goal, _), _, Run) =>
    burn(Run),
    Run = run(Program, _, Log),
    insist(program_tabling(Program, Key, none)),
    program_clauses(Program, Key, Clauses),
    prolog_current_choice(Choice),
    member(Clause, Clauses),
    \+ \+ arg(1, Clause, Goal),
    copy_term(Clause, clause(Goal, Body, Origin)),
    note(Log, clause(Origin)),
    solve(Body, Choice, Run).
solve(builtin(Goal, _), _, Run) =>
    step_builtin(Goal),
    burn(Run).
solve(undefined(_, _), _, _) =>
    throw(program_raises(missing)).
solve(_, _, _) =>
    throw(replay_gives_up).

step_builtin(Goal) :-
    (   Goal = throw(Ball)
    ->  insist(\+ may_be_rethrown(Ball)),
        throw(program_raises(ball(Ball)))
    ;   runnable(Goal)
    ->  catch(run_builtin(Goal), error(Formal, Context), raise_error(Formal, Context))
    ;   insist(surely_writes(Goal))
    ).

raise_error(Formal, Context) :-
    goal_error(Formal, Context),
    throw(program_raises(ball(error(Formal, Context)))).

%   How an existence error names its predicate depends on where the program is loaded.

recover(missing, Catcher, _, _) :-
    insist(Catcher \= error(existence_error(procedure, _), _)),
    throw(program_raises(missing)).
recover(ball(Ball), Catcher, Recovery, Run) :-
    insist(term_attvars(Catcher, [])),
    (   Ball = Catcher
    ->  opaque_to_cut(Recovery, Run)
    ;   throw(program_raises(ball(Ball)))
    ).

collect(findall, Template, Body, Result, Run) =>
    findall(Template, opaque_to_cut(Body, Run), Found),
    Result = Found.
collect(aggregate_all, Template, Body, Result, Run), Template =.. [Name, Value] =>
    findall(Value, opaque_to_cut(Body, Run), Values),
    insist(( maplist(integer, Values), var(Result), independent(Result, Body) )),
    insist(memberchk(Name-Fold, [sum-sum_list, max-max_list, min-min_list])),
    insist(Values \== [] ; Name == sum),
    call(Fold, Values, Total),
    Result = Total.
collect(_, _, _, _, _) =>
    throw(replay_gives_up).

burn(Run) :-
    arg(2, Run, Fuel),
    insist(Fuel > 0),
    Left is Fuel - 1,
    nb_setarg(2, Run, Left).

:- meta_predicate insist(0).

insist(Condition) :-
    ( call(Condition) -> true ; throw(replay_gives_up) ).

%!  new_log(-Log:nonvar) is det.
%!  note(+Log:nonvar, +Item:any) is det.
%!  logged(+Log:nonvar, -Items:list) is det.
%
%   A log keeps a set of items across backtracking, for reports. The log `none` keeps nothing.

new_log(Log) :-
    empty_nb_set(Log).

note(Log, Item) :-
    ( Log == none -> true ; add_nb_set(Item, Log) ).

logged(Log, Items) :-
    nb_set_to_list(Log, Items).
