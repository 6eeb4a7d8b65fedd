:- module(nonterm_check_execution,
          [ check_loop/5,               % +Program, +Key, +Witness, +Certificate, -Assumptions
            check_set_loops/4,          % +Program, +Key, +Set, +Certificate
            loop_outline/5,             % +Program, +Key, +Witness, +Certificate, -Outline
            check_termination/4         % +Program, +Target, +Certificate, -Assumptions
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module(derivation, [check_derivation/4]).
:- use_module('execution/cases').
:- use_module('execution/constraints').
:- use_module('execution/log').
:- use_module('execution/outline').
:- use_module('execution/relations').
:- use_module('execution/replay').
:- use_module('execution/resolvent').
:- use_module('execution/sorts').
:- use_module('execution/summaries').
:- use_module('execution/traces').
:- use_module('execution/values').

/** <module> Checking claims about how Prolog runs a query

A query finishes by running out of answers or by raising, and does either after finitely many
steps. An `endless_run` certificate states, for some sets of calls, all that they can do in
finitely many steps. We check that the clauses of each call do nothing more, if the calls in their
bodies do nothing more. By induction on the number of steps the statements then hold. If they let
the witness neither end nor raise, it loops.

  - endless_after(Point, Fuel, Resolvent, Run) replays the query to Point, and has an
    `endless_run` for the goal there and those that wait for it.
  - recurrent_run(First, Second, Fuel) names two points between which the replay recurs.
  - uncut_branch(Derivation, Run) joins an `endless_run`, which here need only show that the witness
    does not raise, with an infinite derivation through predicates that have no cut. Nothing can
    then keep Prolog from going down that branch, or down an infinite one to its left.
    With constraints, Derivation may be labelled(Endless), a reading of constraints.pl, or
    instance(Goal, Derivation) for an instance that solves the first ones of the query.
  - finite_run(Fuel) is the fuel with which a concrete query can be replayed to its end.
*/

%!  check_loop(+Program, +Key, +Witness:callable, +Certificate:compound,
%!             -Assumptions:list) is semidet.
%
%   Witness loops, under Assumptions: none, or `input_at_end`.

check_loop(Program, Key, Witness, Certificate, Assumptions) :-
    witness_loops(Certificate, Program, Key, Witness, none, Assumptions, _).

%!  loop_outline(+Program, +Key, +Witness:callable, +Certificate:compound,
%!               -Outline:list) is semidet.

loop_outline(Program0, Key, Witness, uncut_branch(Stated, _), Outline), Stated \= labelled(_) =>
    stated_branch(Stated, Program0, Key, Witness, Program, Goal, Derivation),
    nonterm_check_derivation:loop_outline(Program, Key, Goal, Derivation, Branch),
    % Another argument might raise, so no position is known to be neutral.
    delete(Branch, neutral(_), Outline).
loop_outline(Program, Key, Witness, Certificate, Outline) =>
    new_log(Log),
    witness_loops(Certificate, Program, Key, Witness, Log, _, Describe),
    once(call(Describe, Outline)).

witness_loops(Certificate, Program, Key, Witness, Log, Assumptions, Describe) :-
    acyclic_term(Witness),
    concrete(Witness),
    copy_term(Witness, Goal),
    once(loops(Certificate, Program, call(Key, Goal, at(none, 0)), Log, Used, Describe)),
    sort(Used, Assumptions).

loops(recurrent_run(First, Second, Fuel), Program, Query, Log, Assumptions, Describe) =>
    maplist(integer, [First, Second, Fuel]),
    replay_until(Program, Query, Fuel, Log, recur(First, Second), Stopped),
    Stopped = stopped(Calls, _, Assumptions, LastAnswer),
    Describe = recurrence_outline(Log, First, Calls, LastAnswer).
loops(endless_after(Point, Fuel, Resolvent, Run), Program, Query, Log, Assumptions, Describe) =>
    maplist(integer, [Point, Fuel]),
    replay_until(Program, Query, Fuel, Log, pause(Point), Stopped),
    Stopped = stopped(Goals, Contents, Before, LastAnswer),
    covering_resolvent(Resolvent, Goals, Contents, Body),
    open_run(Program, Run, Contents, Log, real, Proof),
    holds(Proof, Body, [], Trace),
    run_assumptions(Proof, After),
    append(Before, After, Assumptions),
    Describe = proof_outline(Proof, Trace, LastAnswer).
loops(uncut_branch(labelled(Endless), Run), Program, Query, Log, Assumptions, Describe) =>
    never_raises(Program, Query, Run, Assumptions),
    open_run(Program, Endless, [], Log, labelled, Proof),
    holds(Proof, Query, [], _),
    Describe = proof_outline(Proof, [1-1], 1).  % the real run may have more answers
loops(uncut_branch(Stated, Run), Program, Query, _, Assumptions, _) =>
    Query = call(Key, Witness, _),
    stated_branch(Stated, Program, Key, Witness, Pure, Goal, Derivation),
    \+ \+ check_derivation(Pure, Key, Goal, Derivation),
    uncut([Key], [], Pure),
    never_raises(Program, Query, Run, Assumptions).
loops(Run, Program, Query, Log, Assumptions, Describe) =>
    note(Log, query),
    open_run(Program, Run, [], Log, real, Proof),
    holds(Proof, Query, [], Trace),
    run_assumptions(Proof, Assumptions),
    Describe = proof_outline(Proof, Trace, 0).

stated_branch(instance(Instance, Found), Program, Key, Witness, Pure, Goal, Derivation) =>
    acyclic_term(Instance),
    copy_term_nat(Instance, Goal),
    subsumes_term(Witness, Goal),
    solved_program(Program, Key, Goal, Pure),
    Derivation = Found.
stated_branch(Found, Program, _, Witness, Pure, Goal, Derivation) =>
    Pure-Goal-Derivation = Program-Witness-Found.

never_raises(Program, Query, Run, Assumptions) :-
    Query = call(Key, Goal, _),
    (   open_run(Program, Run, [], none, posted, Proof)
    ->  well_sorted(Program, Key, Goal)
    ;   open_run(Program, Run, [], none, real, Proof)
    ),
    holds(Proof, Query, [start-end], _),
    run_assumptions(Proof, Assumptions).

%!  check_set_loops(+Program, +Key, +Set:compound, +Certificate:compound) is semidet.
%
%   Every call of Set loops, whatever standard input holds. Set is Goal-Unknowns, where each
%   Variable-Type of Unknowns stands for any term of Type, and the other variables are unbound and
%   occur in no such term; or shared(Goal-Unknowns), where they may.

check_set_loops(Program, Key, Set, Certificate) :-
    ( Set = shared(Pattern) -> true ; Pattern = Set ),
    acyclic_term(Pattern),
    concrete(Pattern),
    valid_pattern(Pattern),
    (   Pattern = Witness-[]
    ->  check_loop(Program, Key, Witness, Certificate, [])
    ;   open_run(Program, Certificate, [], none, real, Proof),
        ( Set = shared(_) -> proof_setting(Proof, shared) ; true ),
        run_assumptions(Proof, []),
        pattern_term(Pattern, Goal),
        holds(Proof, call(Key, Goal, none), [], _)
    ).

%   A derivation passes only calls, disjunctions and unifications, so it stays among these Keys.

uncut([], _, _).
uncut([Key|Keys], Seen, Program) :-
    (   memberchk(Key, Seen)
    ->  uncut(Keys, Seen, Program)
    ;   program_tabling(Program, Key, none),
        program_clauses(Program, Key, Clauses),
        \+ ( member(clause(_, Body, _), Clauses), body_goal(Body, cut) ),
        findall(Callee, ( member(clause(_, Body, _), Clauses), meets(Body, Callee) ), Next, Keys),
        uncut(Next, [Key|Seen], Program)
    ).

meets(call(Key, _, _), Key).
meets(scope(Body), Key) :-
    meets(Body, Key).
meets(or(First, Second), Key) :-
    ( meets(First, Key) ; meets(Second, Key) ).
meets(and(First, Second), Key) :-
    (   meets(First, Key)
    ;   First \= if(_, _, _),
        \+ ( First = builtin(Goal, _), Goal \= (_ = _) ),
        meets(Second, Key)
    ).

open_run(Program, Run0, Contents, Log, Reading, Proof) :-
    copy_term(Run0, Run),
    Run = endless_run(_, _, _, _, Settings),
    is_list(Settings),
    findall(Stated, ( member(Stated, [labelled, posted]), memberchk(Stated, Settings) ), Readings),
    ( Reading == real -> Readings == [] ; Readings == [Reading] ),
    open_proof(Program, Run, Contents, Log, Proof).

run_assumptions(Proof, Assumptions) :-
    findall(input_at_end, proof_setting(Proof, input_at_end), Assumptions).

%   The entries hold, and `Body, false` has only the Allowed edges. Trace is that of Body, with 1
%   for any answer.

holds(Proof, Body, Allowed, Trace) :-
    catch(( body_trace(Body, [proof(Proof), root(Body), exit(=(1))], Trace),
            forall(( member(_-Event, Trace), Event \== 1 ), memberchk(start-Event, Allowed)),
            forall(proof_entry(Proof, Number, Entry), entry_holds(Proof, Number, Entry))
          ),
          certificate_rejected,
          fail),
    !.

entry_holds(Proof, Number, entry(Key, Pattern, Cases, Answers, Edges)) :-
    pattern_term(Pattern, Extended),
    term_variables(Extended, Variables),
    proof_forms(Proof, Key, Forms),
    Exit = nonterm_check_execution:answer_number(Answers, Variables),
    forall(split_goal(Cases, Extended),
           (   without_ghosts(Forms, Extended, Goal, Relations),
               Fields = [ proof(Proof), caller(Number), root(Goal), relations(Relations),
                          exit(Exit) ],
               (   consistent(Relations)
               ->  body_trace(clauses(Key, Goal), Fields, Trace),
                   maplist(listed(Edges), Trace)
               ;   true
               )
           )).

listed(Edges, From-To) :-
    ( To == raise(0) -> memberchk(From-raise, Edges) ; memberchk(From-To, Edges) ).

:- public answer_number/3.

answer_number(Answers, Values, Number) :-
    nth1(Number, Answers, Answer),
    covers(Answer, Values, _, _),
    !.

%!  check_termination(+Program, +Target:compound, +Certificate:compound,
%!                    -Assumptions:list) is semidet.

check_termination(Program, Target, finite_run(Fuel), []) :-
    integer(Fuel),
    (   Target = query(Key, Goal)
    ->  concrete(Goal)
    ;   Target = mode(Key, []),
        key_indicator(Key, _:Goal/0)
    ),
    replay_finishes(Program, call(Key, Goal, none), Fuel).
