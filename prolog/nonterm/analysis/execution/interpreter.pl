:- module(nonterm_execution_interpreter,
          [ run_outcome/4,              % +Program, +Body, +Steps, -Outcome
            run_answers/5,              % +Program, +Body, +Steps, -Answers, -End
            builtin_answers/2           % +Goal, -Answers
          ]).
:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(guards).

/** <module> Running a query for a few steps

An interpreter for program bodies, with Prolog's order, cuts and exceptions. It calls only the
built-ins that guards.pl admits, and writes nothing.
*/

%!  run_outcome(+Program, +Body:nonvar, +Steps:integer, -Outcome:atom) is det.
%
%   Outcome is `finished`, `overrun`, or `blocked` by a goal that cannot be run.

run_outcome(Program, Body, Steps, Outcome) :-
    Machine = machine(Program, Steps),
    catch(( ( prove(scope(Body), _, Machine), fail ; true ), Signal = thrown(_) ),
          interpreter(Signal),
          true),
    ( Signal = thrown(_) -> Outcome = finished ; Outcome = Signal ).

%!  run_answers(+Program, +Body:nonvar, +Steps:integer, -Answers:list, -End:atom) is semidet.
%
%   Body finishes with End, `end` or `raise`, after a few small Answers for its variables.

run_answers(Program, Body, Steps, Answers, End) :-
    term_variables(Body, Variables),
    Machine = machine(Program, Steps),
    findall(Event,
            limit(34, catch(( prove(scope(Body), _, Machine), Event = Variables ; Event = end ),
                            interpreter(Signal),
                            ( Signal = thrown(_) -> Event = raise ; Event = Signal ))),
            Events),
    once(append(Answers, [End], Events)),
    memberchk(End, [end, raise]),
    maplist(plain_answer, Answers).

plain_answer(Answer) :-
    term_attvars(Answer, []),
    fits(Answer, 600).

%!  builtin_answers(+Goal:callable, -Answers:list) is semidet.
%
%   Goal raises nothing and has at most a dozen Answers for its variables.

builtin_answers(Goal, Answers) :-
    may_run(Goal),
    term_variables(Goal, Variables),
    unless_error(findall(Variables, limit(13, Goal), Answers), fail),
    \+ length(Answers, 13),
    maplist(plain_answer, Answers).

prove(true, _, _).
prove(cut, Parent, _) :-
    prolog_cut_to(Parent).
prove(and(Left, Right), Parent, Machine) :-
    prove(Left, Parent, Machine),
    prove(Right, Parent, Machine).
prove(or(Left, Right), Parent, Machine) :-
    (   prove(Left, Parent, Machine)
    ;   prove(Right, Parent, Machine)
    ).
prove(if(Condition, Then, Else), Parent, Machine) :-
    (   prove(scope(Condition), _, Machine)
    ->  prove(Then, Parent, Machine)
    ;   prove(Else, Parent, Machine)
    ).
prove(soft_if(Condition, Then, Else), Parent, Machine) :-
    (   prove(or(scope(Condition), fail), _, Machine)
    *-> prove(Then, Parent, Machine)
    ;   prove(Else, Parent, Machine)
    ).
prove(scope(Goal), _, Machine) :-
    prolog_current_choice(Parent),
    prove(Goal, Parent, Machine).
prove(catch(Goal, Catcher, Recovery), _, Machine) :-
    ( share_variable(Goal, Catcher) -> blocked ; true ),
    catch(prove(scope(Goal), _, Machine),
          interpreter(thrown(Ball)),
          handle(Ball, Catcher, Recovery, Machine)).
prove(collect(Kind, Template, Goal, Result, _), _, Machine) :-
    tick(Machine),
    Search = ( prove(scope(Goal), _, Machine), charge(Template) ),
    (   Kind == findall
    ->  findall(Template, Search, Collected)
    ;   Kind == aggregate_all,
        Template =.. [Operation, Number],
        var(Result),
        \+ share_variable(Result, Goal)
    ->  findall(Number, Search, Numbers),
        ( aggregated(Operation, Numbers, Collected) -> true ; blocked )
    ;   blocked
    ),
    Result = Collected.
prove(call(Key, Goal, _), _, Machine) :-
    tick(Machine),
    arg(1, Machine, Program),
    ( program_tabling(Program, Key, none) -> true ; blocked ),
    program_clauses(Program, Key, Clauses),
    prolog_current_choice(Parent),
    member(clause(Head, Stored, _), Clauses),
    \+ Head \= Goal,
    copy_term(Head-Stored, Goal-Body),
    prove(Body, Parent, Machine).
prove(builtin(Goal, _), _, Machine) :-
    (   may_run(Goal)
    ->  ( walks(Goal) -> charge(Goal) ; true ),
        catch(Goal, error(Formal, Context), builtin_error(error(Formal, Context)))
    ;   Goal = throw(Ball),
        \+ aborting(Ball)
    ->  charge(Ball),
        throw(interpreter(thrown(known(Ball))))
    ;   harmless_output(Goal)
    ->  true
    ;   blocked
    ),
    tick(Machine).
prove(undefined(_, _), _, _) :-
    throw(interpreter(thrown(undefined))).
prove(declared(_, _, _), _, _) :-
    blocked.
prove(opaque(_, _, _), _, _) :-
    blocked.

aggregated(sum, Numbers, Sum) :-
    sum_list(Numbers, Sum).
aggregated(max, Numbers, Max) :-
    max_list(Numbers, Max).
aggregated(min, Numbers, Min) :-
    min_list(Numbers, Min).

builtin_error(Error) :-
    (   Error = error(resource_error(_), _)
    ->  throw(Error)
    ;   throw(interpreter(thrown(known(Error))))
    ).

handle(Ball, Catcher, Recovery, Machine) :-
    (   \+ term_attvars(Catcher, [])
    ->  blocked
    ;   Ball = known(Catcher)
    ->  prove(scope(Recovery), _, Machine)
    ;   Ball == undefined,
        Catcher = error(existence_error(procedure, _), _)
    ->  blocked
    ;   throw(interpreter(thrown(Ball)))
    ).

%   Copying or walking a term takes time, but no inferences.

charge(Term) :-
    '$term_size'(Term, _, Cells),
    spend(Cells // 2).

walks(ground(_)).
walks(is_list(_)).
walks(dif(_, _)).
walks(subsumes_term(_, _)).

blocked :-
    throw(interpreter(blocked)).

tick(Machine) :-
    arg(2, Machine, Steps0),
    (   succ(Steps, Steps0)
    ->  nb_setarg(2, Machine, Steps),
        ( Steps /\ 7 =:= 0 -> spend(0) ; true )
    ;   throw(interpreter(overrun))
    ).
