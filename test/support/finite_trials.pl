:- module(finite_trials,
          [ slipped/4,                  % +Text, +Old, +New, -Slipped
            proposed/6,                 % +Text, +Subject, +Efforts, -Program, -Target, -Certificate
            whole_program/2,            % +Text, -Program
            checked_assumptions/3,      % +Text, +Subject, -Assumptions
            while_careless/2            % +Faults, :Goal
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(prolog_wrap)).
:- use_module('../../prolog/nonterm/analysis/finite').
:- use_module('../../prolog/nonterm/check/finite').
:- use_module('../../prolog/nonterm/program').
:- use_module('../../prolog/nonterm/source').
:- use_module('../../prolog/nonterm/verdict/subjects').
:- use_module(execution_cases, [with_text_file/3]).

/** <module> Running the prover of finite loops, and its checker, by themselves
*/

:- meta_predicate while_careless(+, 0).

%!  slipped(+Text:string, +Old:string, +New:string, -Slipped:string) is semidet.

slipped(Text, Old, New, Slipped) :-
    once(sub_string(Text, Before, _, After, Old)),
    sub_string(Text, 0, Before, _, Front),
    sub_string(Text, _, After, 0, Back),
    atomics_to_string([Front, New, Back], Slipped).

%!  proposed(+Text:string, +Subject:compound, +Efforts:list(integer), -Program, -Target:compound,
%!           -Certificate:compound) is semidet.

proposed(Text, Subject, Efforts, Program, Target, Certificate) :-
    with_text_file(Text, File, load_source(user, [file(File)], Source)),
    subject_target(Source, Subject, Program, Target),
    member(Effort, Efforts),
    attempt(Program, Target, Effort, Result),
    Result = terminates(Certificate),
    !.

%!  whole_program(+Text:string, -Program) is det.

whole_program(Text, Program) :-
    with_text_file(Text, File, load_source(user, [file(File)], Source)),
    source_keys(Source, Keys),
    source_program(Source, Keys, Program).

%!  checked_assumptions(+Text:string, +Subject:compound, -Assumptions:list(atom)) is semidet.
%
%   The checker accepts the prover's certificate under Assumptions, and perhaps `finite_terms`.

checked_assumptions(Text, Subject, Assumptions) :-
    proposed(Text, Subject, [2, 3], Program, Target, Certificate),
    once(check_termination(Program, Target, Certificate, All)),
    delete(All, finite_terms, Assumptions).

%!  while_careless(+Faults:list(pair), :Goal:callable) is semidet.
%
%   Run Goal while each Head of a Head-Body in Faults does Body instead of its own work. Body may
%   be `(Test -> Then ; own)`.

while_careless(Faults, Goal) :-
    setup_call_cleanup(maplist(break, Faults), once(Goal), maplist(mend, Faults)).

break(Head-Body) :-
    (   Body = (Test -> Then ; own)
    ->  wrap_predicate(Head, careless, Own, (Test -> Then ; Own))
    ;   wrap_predicate(Head, careless, _, Body)
    ).

mend((Module:Head)-_) :-
    functor(Head, Name, Arity),
    unwrap_predicate(Module:Name/Arity, careless).
