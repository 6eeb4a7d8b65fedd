:- module(nonterm,
          [ mode_table/2,               % :PI, -Table
            mode_table/3,
            mode_verdict/2,             % :Pattern, -Verdict
            mode_verdict/3,
            query_verdict/2,            % :Goal, -Verdict
            query_verdict/3,
            check_verdict/2,            % :Subject, +Verdict
            check_verdict/3,
            proof_assumptions/2,        % +Proof, -Assumptions
            explain_termination/1,      % :Subject
            explain_termination/2,
            failure_slice/2,            % :Goal, -Clauses
            failure_slice/3,
            assert_terminates/1,        % :Pattern
            assert_terminates/2,
            assert_loops/1,             % :Pattern
            assert_loops/2,
            terminating_modes/2,        % :PI, -Modes
            terminating_modes/3,
            looping_modes/3,            % :PI, +Max, -Modes
            looping_modes/4,
            undecided_modes/3,          % :PI, +Max, -Modes
            undecided_modes/4,
            loop_conditions/3,          % :PI, +Max, -Conditions
            loop_conditions/4,
            in_loop_class/2,            % +Query, +Condition
            loop_dictionary/3,          % :PI, +Max, -Pairs
            loop_dictionary/4,
            binary_unfoldings/3,        % :PI, +Max, -Clauses
            binary_unfoldings/4
          ]).
:- use_module('nonterm/analysis/foreign', [must_be_built/0]).
:- use_module('nonterm/verdict/loading', [on_demand/1]).

:- initialization(must_be_built, now).

/** <module> Which queries loop, which modes terminate, and why

This library answers without running the program. A query *loops* if `Query, false` never
finishes, so endless answers count. A *mode* is the list of the argument positions that are
ground. It terminates if all its queries do, and loops if one of them does: the *witness*.

```
?- mode_table(append/3, T).
T = modes([[1], [3]], [[2]], []).
```

So append/3 terminates if its first or its third argument is ground, and may loop if only the
second is. No mode is left undecided. A *pattern* writes a mode as a goal:

```
?- mode_verdict(append(-,+,-), loops(Witness, _)).
Witness = append(_, [], _).

?- query_verdict(append([A,B,C], Ys, Zs), terminates(_)).
true.
```

Its arguments may be types, and `=(Term)` names a closure:

```
?- mode_verdict(maplist(=(succ), list, -), terminates(_)).
true.
```

Each verdict carries a proof that an independent checker has accepted. Where there is none, the
verdict is unknown(Reasons).

The predicates with a Max argument are those of Payet and Mesnard's _Non-Termination Inference of
Logic Programs_. They work bottom-up, on Max iterations of the binary unfoldings:

```
?- loop_conditions(append/3, 2, L).
L = [loop(append([A|_], _, [A|_]), [2-_]), loop(append([B, C|_], _, [B, C|_]), [2-_])].
```

A PI is `Name/Arity` or `Name//Arity`, optionally with a module. If it is unbound, the program's
predicates are enumerated; if it is bound, the call is deterministic.

Every analysis also exists with a last argument Options:

  - file(+File)
    The program is this file, which is read and never run. By default it is the loaded code.
  - files(+Paths)
    The same for several files and directories.
  - keep_going(+Boolean)
    Warn of a clause that cannot be read and go on, as the loader does. By default it is an error.
  - clauses(+List)
    The program is this list.
  - semantics(+Semantics)
    `prolog` (default), as SWI-Prolog runs it, or `skeleton`, with all built-ins erased.
  - assume(+Declarations)
    What you know of predicates that cannot be analysed. Proofs list the ones they rest on.
  - distrust(+Assumptions)
    No proof may rest on these, such as `finite_terms` or `closed_world`.
  - encoding(+Encoding)
    For a file that does not make its encoding clear.
  - time_limit(+Seconds)
    For verdicts and tables, which then return what is proved so far. Default 10.
  - memory_limit(+Bytes)
    Past it a verdict is unknown, and the other calls raise a resource error. Default 2 GiB.
  - terminating(+Modes)
    For undecided_modes/4: a list of modes, or cTI's predicate_term_condition(Head, Formula).
*/

:- meta_predicate
    mode_table(:, -),
    mode_table(:, -, +),
    mode_verdict(:, -),
    mode_verdict(:, -, +),
    query_verdict(:, -),
    query_verdict(:, -, +),
    check_verdict(:, +),
    check_verdict(:, +, +),
    explain_termination(:),
    explain_termination(:, +),
    failure_slice(:, -),
    failure_slice(:, -, +),
    assert_terminates(:),
    assert_terminates(:, +),
    assert_loops(:),
    assert_loops(:, +),
    terminating_modes(:, -),
    terminating_modes(:, -, +),
    looping_modes(:, +, -),
    looping_modes(:, +, -, +),
    undecided_modes(:, +, -),
    undecided_modes(:, +, -, +),
    loop_conditions(:, +, -),
    loop_conditions(:, +, -, +),
    loop_dictionary(:, +, -),
    loop_dictionary(:, +, -, +),
    binary_unfoldings(:, +, -),
    binary_unfoldings(:, +, -, +).

%!  mode_table(:PI:any, -Table:compound) is nondet.
%!  mode_table(:PI:any, -Table:compound, +Options:list) is nondet.
%
%   Table is modes(Terminating, Looping, Undecided): the minimal modes proved to terminate, the
%   maximal ones proved to loop, and the maximal ones left open.

mode_table(PI, Table) :-
    mode_table(PI, Table, []).

mode_table(PI, Table, Options) :-
    on_demand(nonterm_multimodes:mode_table(PI, Table, Options)).

%!  mode_verdict(:Pattern:callable, -Verdict:compound) is det.
%!  mode_verdict(:Pattern:callable, -Verdict:compound, +Options:list) is det.
%
%   Verdict is terminates(Proof), loops(Witness, Proof) or unknown(Reasons). In Pattern,
%   `+ ++ i b g` stand for a ground argument and `- -- ? o f a` for any term. An argument may also
%   be a type of must_be/2, `var`, a predicate that defines a regular type, `+Type` or `=(Term)`.

mode_verdict(Pattern, Verdict) :-
    mode_verdict(Pattern, Verdict, []).

mode_verdict(Module:Pattern, Verdict, Options) :-
    on_demand(nonterm_questions:asked_verdict(Module, mode(Pattern), Options, Verdict)).

%!  query_verdict(:Goal:callable, -Verdict:compound) is det.
%!  query_verdict(:Goal:callable, -Verdict:compound, +Options:list) is det.
%
%   As mode_verdict/2, for exactly this goal or conjunction. Goal is not bound.

query_verdict(Goal, Verdict) :-
    query_verdict(Goal, Verdict, []).

query_verdict(Module:Goal, Verdict, Options) :-
    on_demand(nonterm_questions:asked_verdict(Module, query(Goal), Options, Verdict)).

%!  check_verdict(:Subject:compound, +Verdict:compound) is semidet.
%!  check_verdict(:Subject:compound, +Verdict:compound, +Options:list) is semidet.
%
%   True if the proof in Verdict holds for Subject, mode(Pattern) or query(Goal), in the program as
%   it is now. An unknown verdict has no proof, so it fails.

check_verdict(Subject, Verdict) :-
    check_verdict(Subject, Verdict, []).

check_verdict(Module:Subject, Verdict, Options) :-
    on_demand(nonterm_questions:asked_verdict_holds(Module, Subject, Options, Verdict)).

%!  proof_assumptions(+Proof:compound, -Assumptions:list) is det.
%
%   The assumptions on which Proof rests, and declared(Item) for each declaration that it uses.

proof_assumptions(Proof, Assumptions) :-
    on_demand(nonterm_check:proof_assumptions(Proof, Assumptions)).

%!  explain_termination(:Subject:any) is nondet.
%!  explain_termination(:Subject:any, +Options:list) is nondet.
%
%   Print the answer for a person, as an `information` message. Subject is a PI, mode(Pattern),
%   query(Goal), or a bare pattern or goal. A loop comes with its witness, its cycle of calls, a
%   failure slice and the repairs that are proved to end it. Deterministic if Subject is bound.

explain_termination(Subject) :-
    explain_termination(Subject, []).

explain_termination(Module:Subject, Options) :-
    on_demand(nonterm_explain:explain_subject(Module, Subject, Options)).

%!  failure_slice(:Goal:callable, -Clauses:list) is semidet.
%!  failure_slice(:Goal:callable, -Clauses:list, +Options:list) is semidet.
%
%   Clauses is the part of the program that keeps Goal looping, with `false` inserted. It is itself
%   proved to loop, and is minimal unless the time limit ran out. Fails unless Goal is proved to
%   loop.

failure_slice(Goal, Clauses) :-
    failure_slice(Goal, Clauses, []).

failure_slice(Module:Goal, Clauses, Options) :-
    on_demand(nonterm_explain:goal_slice(Module, Goal, Options, Found)),
    Clauses = Found.

%!  assert_terminates(:Pattern:callable) is det.
%!  assert_terminates(:Pattern:callable, +Options:list) is det.
%!  assert_loops(:Pattern:callable) is det.
%!  assert_loops(:Pattern:callable, +Options:list) is det.
%
%   For test suites: Pattern is proved to terminate, or to loop. An unknown verdict meets neither.
%
%   @error termination_assertion(Expected, Pattern, Explanation), which prints as the explanation.

assert_terminates(Pattern) :-
    assert_terminates(Pattern, []).

assert_terminates(Module:Pattern, Options) :-
    on_demand(nonterm_explain:assert_verdict(terminates, Module, Pattern, Options)).

assert_loops(Pattern) :-
    assert_loops(Pattern, []).

assert_loops(Module:Pattern, Options) :-
    on_demand(nonterm_explain:assert_verdict(loops, Module, Pattern, Options)).

%!  terminating_modes(:PI:any, -Modes:list(list(positive_integer))) is nondet.
%!  terminating_modes(:PI:any, -Modes:list(list(positive_integer)), +Options:list) is nondet.
%
%   The minimal modes proved to terminate: `[[]]` if PI always does, `[]` if none is known.

terminating_modes(PI, Modes) :-
    terminating_modes(PI, Modes, []).

terminating_modes(PI, Modes, Options) :-
    on_demand(nonterm_multimodes:terminating_modes(PI, Modes, Options)).

%!  looping_modes(:PI:any, +Max:nonneg, -Modes:list(list(positive_integer))) is nondet.
%!  looping_modes(:PI:any, +Max:nonneg, -Modes:list(list(positive_integer)),
%!                +Options:list) is nondet.
%
%   The maximal modes that the looping conditions at Max show to loop.

looping_modes(PI, Max, Modes) :-
    looping_modes(PI, Max, Modes, []).

looping_modes(PI, Max, Modes, Options) :-
    on_demand(nonterm_bounded:looping_modes(PI, Max, Modes, Options)).

%!  undecided_modes(:PI:any, +Max:nonneg, -Modes:list(list(positive_integer))) is nondet.
%!  undecided_modes(:PI:any, +Max:nonneg, -Modes:list(list(positive_integer)),
%!                  +Options:list) is nondet.
%
%   All the modes that neither terminating_modes/2 nor looping_modes/3 accounts for. If there are
%   none, the termination condition is optimal.

undecided_modes(PI, Max, Modes) :-
    undecided_modes(PI, Max, Modes, []).

undecided_modes(PI, Max, Modes, Options) :-
    on_demand(nonterm_multimodes:undecided_modes(PI, Max, Modes, Options)).

%!  loop_conditions(:PI:any, +Max:nonneg, -Conditions:list(compound)) is nondet.
%!  loop_conditions(:PI:any, +Max:nonneg, -Conditions:list(compound), +Options:list) is nondet.
%
%   Each condition is loop(Atom, Neutral), a class of looping queries; see in_loop_class/2.
%   Neutral lists `Position-Term`: any instance of Term may stand at Position. If classes had to be
%   withheld, an informational message names the goal in the way.

loop_conditions(PI, Max, Conditions) :-
    loop_conditions(PI, Max, Conditions, []).

loop_conditions(PI, Max, Conditions, Options) :-
    on_demand(nonterm_bounded:loop_conditions(PI, Max, Conditions, Options)).

%!  in_loop_class(+Query:callable, +Condition:compound) is semidet.
%
%   Query lies in the class of Condition. Binds nothing.

in_loop_class(Query, Condition) :-
    on_demand(nonterm_bounded:in_loop_class(Query, Condition)).

%!  loop_dictionary(:PI:any, +Max:nonneg, -Pairs:list(compound)) is nondet.
%!  loop_dictionary(:PI:any, +Max:nonneg, -Pairs:list(compound), +Options:list) is nondet.
%
%   The looping pairs that start at PI, as pair(BinaryClauses, Tau).

loop_dictionary(PI, Max, Pairs) :-
    loop_dictionary(PI, Max, Pairs, []).

loop_dictionary(PI, Max, Pairs, Options) :-
    on_demand(nonterm_bounded:loop_dictionary(PI, Max, Pairs, Options)).

%!  binary_unfoldings(:PI:any, +Max:nonneg, -Clauses:list(compound)) is nondet.
%!  binary_unfoldings(:PI:any, +Max:nonneg, -Clauses:list(compound), +Options:list) is nondet.
%
%   The binary clauses for PI after Max iterations. `(Head :- Body)` says that a call of Head leads
%   to a call of Body, or to an answer if Body is `true`.

binary_unfoldings(PI, Max, Clauses) :-
    binary_unfoldings(PI, Max, Clauses, []).

binary_unfoldings(PI, Max, Clauses, Options) :-
    on_demand(nonterm_bounded:binary_unfoldings(PI, Max, Clauses, Options)).
