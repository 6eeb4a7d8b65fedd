:- module(support_second_stage,
          [ posed/4,                    % +Clauses, +Subject, -Program, -Target
            proposed/3,                 % +Program, +Target, -Result
            accepted/3                  % +Program, +Target, +Result
          ]).
:- use_module('../../prolog/nonterm/analysis/memo').
:- use_module('../../prolog/nonterm/analysis/termination', []).
:- use_module('../../prolog/nonterm/check').
:- use_module('../../prolog/nonterm/source').
:- use_module('../../prolog/nonterm/verdict/subjects').

/** <module> The termination prover and its checker, without the other techniques
*/

posed(Clauses, Subject, Program, Target) :-
    load_source(user, [clauses(Clauses)], Source),
    subject_target(Source, Subject, Program, Target).

% The last effort has no technique of its own, only larger graphs.
proposed(Program, Target, terminates(Certificate)) :-
    with_memo(( between(1, 3, Effort),
                nonterm_termination:attempt(Program, Target, Effort, terminates(Certificate))
              )).

accepted(Program, Target, Result) :-
    catch(checked_verdict(Program, Target, Result, _), error(_, _), fail).
