:- module(nonterm_hints,
          [ loop_hints/2                % +Recurrence, -Hints
          ]).
:- use_module(library(apply)).
:- use_module('../program').
:- use_module('hints/bindings').
:- use_module('hints/goals').
:- use_module('hints/numbers').
:- use_module('hints/order').
:- use_module('hints/searches').
:- use_module('hints/structures').
:- use_module(recurrence).

/** <module> What kind of mistake a loop looks like

A rule gives hint(Kind, Format, Values) only if the cycle shows all that its text states. The advice
that follows is not proved, unlike a repair. Several rules may be true of one cycle, so the most
telling one is the diagnosis, and a few remarks may follow it.
*/

%!  loop_hints(+Recurrence:compound, -Hints:list(dict)) is det.
%
%   There are none for the skeleton, in which the goals that they speak of are erased.

loop_hints(Recurrence, Findings) :-
    (   recurrence_cycle(Recurrence, [_|_]),
        recurrence_program(Recurrence, Program),
        program_semantics(Program, prolog),
        (   interpreted_loop(Recurrence, Hint, Inner),
            hints(Inner, Others)
        ->  Hints = [Hint|Others]
        ;   hints(Recurrence, Hints)
        )
    ->  maplist(hint_finding, Hints, Findings)
    ;   Findings = []
    ).

hints(Loop, [Diagnosis|Remarks]) :-
    once(diagnosis(Loop, Diagnosis)),
    Diagnosis = hint(Kind, _, _),
    findall(Remark, remark(Kind, Loop, Remark), Remarks).

hint_finding(hint(Kind, Format, Values), json{kind:Kind, brief:Brief, text:Text}) :-
    brief(Kind, Brief),
    format(string(Text), Format, Values).

diagnosis(Loop, Hint) :-
    (   recurrence_cycle(Loop, [_])
    ->  ( input_hint(Loop, Hint) ; generator_hint(Loop, Hint) )
    ;   tabled_cycle(Loop)
    ->  tabling_hint(Loop, Hint)
    ;   cyclic_term_hint(Loop, Hint)
    ;   library_hint(Loop, Hint)
    ;   shadowing_hint(Loop, Hint)
    ;   early_wake_hint(Loop, Hint)
    ;   visited_hint(Loop, Hint)
    ;   symmetry_hint(Loop, Hint)
    ;   unevaluated_hint(Loop, Hint)
    ;   counting_hint(watched, Loop, Hint)
    ;   input_hint(Loop, Hint)
    ;   lasting_fact_hint(Loop, Hint)
    ;   rewrapping_hint(Loop, Hint)
    ;   revisit_hint(Loop, Hint)
    ;   fixpoint_hint(watched, Loop, Hint)
    ;   late_constraint_hint(Loop, Hint)
    ;   left_recursion_hint(Loop, Hint)
    ;   unchanged_hint(Loop, Hint)
    ;   unbound_hint(Loop, Hint)
    ;   growth_hint(Loop, Hint)
    ;   unlimited_hint(Loop, Hint)
    ;   counting_hint(any, Loop, Hint)
    ;   fixpoint_hint(any, Loop, Hint)
    ;   same_call_hint(Loop, Hint)
    ;   passed_test_hint(Loop, Hint)
    ).

remark(unbound, Loop, Hint) :-
    once(open_origin_hint(Loop, Hint)).
remark(Kind, Loop, Hint) :-
    memberchk(Kind, [unbound, generator, library]),
    once(late_goal_hint(Loop, Hint)).
remark(Kind, Loop, Hint) :-
    memberchk(Kind, [unbound, generator, growth, counting, revisit, no_progress]),
    once(clause_order_hint(Loop, Hint)).
remark(Kind, Loop, Hint) :-
    memberchk(Kind, [counting, fixpoint]),
    once(missed_cut_hint(Loop, Hint)).
remark(left_recursion, Loop, Hint) :-
    once(more_left_recursion_hint(Loop, Hint)).

brief(clause_order,    "a recursive clause before its base case").
brief(counting,        "a counter that no test stops").
brief(cyclic_term,     "a cyclic term").
brief(database,        "a fact that is never retracted").
brief(end_marker,      "a test for the wrong end of input").
brief(end_of_input,    "no test for the end of input").
brief(fixpoint,        "a value that stops changing").
brief(generator,       "a generator without a limit").
brief(growth,          "an argument that does not get smaller").
brief(interpreted,     "a loop of the interpreted program").
brief(late_constraint, "constraints after the recursive call").
brief(late_goal,       "a test after its generator").
brief(left_recursion,  "left recursion").
brief(library,         "a library call with too little bound").
brief(missed_cut,      "an output in the head of a clause that cuts").
brief(no_delay,        "a goal frozen on a bound variable").
brief(no_progress,     "a call that repeats itself").
brief(open_origin,     "a variable that is still unbound").
brief(passed_test,     "a test that always holds").
brief(repeat,          "a repeat loop that is never left").
brief(revisit,         "a search that goes round in a circle").
brief(shadowing,       "a predicate that shadows the one it means to call").
brief(symmetry,        "a symmetric rule").
brief(tabling,         "a table that is never complete").
brief(unbound,         "recursion on an unbound argument").
brief(unchanged,       "an argument that is passed on unchanged").
brief(unevaluated,     "arithmetic that is never evaluated").
brief(visited,         "a visited list that does not stop the search").
