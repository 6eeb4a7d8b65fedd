:- module(nonterm_check_outline,
          [ first_round/3               % +Round, +Program, -Steps
          ]).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module(powers).
:- use_module(typed).

/** <module> The cycle of a checked derivation, for reports
*/

%!  first_round(+Round:compound, +Program, -Steps:list) is semidet.
%
%   Steps has a step(Goal, At) for each call of the first round, up to its recurrence. Called is the
%   step that the stem ends in. Round is round(Algebra, Called, First-Calls), with the cycle's first
%   call and all its calls, last first; or typed(Called, Signatures, Number), which has to be run,
%   and fails if that takes long.

first_round(round(Algebra, step(Called, At), First-Calls), _, Steps) :-
    reverse(Calls, [_|Later]),
    General = [step(First, At)|Later],
    (   Algebra == plain
    ->  ignore(unify_with_occurs_check(Called, First)),
        Steps = General
    ;   smallest_instance(General, Smallest),
        without_idle_steps(Smallest, Steps)
    ).
first_round(typed(Called, Signatures, Number), Program, Steps) :-
    catch(circuit(Program-Signatures, Number-Called, [], Steps), nonterm_outline_too_long, fail).

%   A lemma for no rounds leads from a call to itself.

without_idle_steps([step(Goal, At), step(Same, _), Next|Steps0], Steps), Goal == Same =>
    without_idle_steps([step(Goal, At), Next|Steps0], Steps).
without_idle_steps([Step|Steps0], Steps) =>
    Steps = [Step|Steps1],
    without_idle_steps(Steps0, Steps1).
without_idle_steps([], Steps) =>
    Steps = [].

circuit(Setting, Number-Step, Path, Steps) :-
    append(Path, [Number-Step], Longer),
    (   memberchk(Number-_, Path)
    ->  once(append(_, [Number-First|Later], Longer)),
        pairs_values([Number-First|Later], Steps)
    ;   Step = step(Goal, _),
        call_by(Setting, fuel(1000), Number, Goal, recurs(Next)),
        circuit(Setting, Next, Longer, Steps)
    ).

call_by(Program-Signatures, Fuel, Number, Goal, Ending) :-
    burn(Fuel),
    nth1(Number, Signatures, signature(_, Key-_, Tree)),
    program_clauses(Program, Key, Clauses),
    leaf(Tree, Position, Steps),
    nth1(Position, Clauses, Clause),
    copy_term(Clause, clause(Head, Body, _)),
    unify_with_occurs_check(Goal, Head),
    run([Body], Steps, Program-Signatures, Fuel, Ending),
    !.

burn(Fuel) :-
    arg(1, Fuel, Before),
    (   succ(After, Before)
    ->  nb_setarg(1, Fuel, After)
    ;   throw(nonterm_outline_too_long)
    ).

leaf(clause(Position, Steps), Position, Steps).
leaf(split(_, Branches), Position, Steps) :-
    member(_-Tree, Branches),
    leaf(Tree, Position, Steps).

run(Goals0, Steps0, Setting, Fuel, Ending) :-
    up_to_call(Goals0, Steps0, Goals, Steps),
    (   Goals = [call(_, Goal, At)|Rest]
    ->  Steps = [use(Number)|Later],
        Setting = _-Signatures,
        (   nth1(Number, Signatures, signature(endless, _, _))
        ->  Ending = recurs(Number-step(Goal, At))
        ;   call_by(Setting, Fuel, Number, Goal, answers),
            run(Rest, Later, Setting, Fuel, Ending)
        )
    ;   Ending = answers
    ).
