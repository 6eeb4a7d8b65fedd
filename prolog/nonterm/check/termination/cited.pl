:- module(nonterm_check_cited,
          [ with_checked_summaries/3,   % +Program, :Lookup, :Goal
            cited_summaries/3,          % +Program, +Items, -Lookup
            cited_properties/6          % +Proof, +Key, +Goal, +Mode, +State, -Properties
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../summaries', [check_summaries/3]).
:- use_module(context).
:- use_module(primitives).

/** <module> Calls that a summary settles
*/

:- meta_predicate with_checked_summaries(+, 2, 0).

%!  with_checked_summaries(+Program, :Lookup:callable, :Goal:callable) is semidet.
%
%   Run Goal once. Each call(Lookup, Key, Summary) gives a summary that has been checked against
%   Program, so the proofs that Goal checks need not establish it again.

with_checked_summaries(Program, Lookup, Goal) :-
    (   nb_current(nonterm_checked_summaries, Outer)
    ->  true
    ;   Outer = []
    ),
    b_setval(nonterm_checked_summaries, Program-Lookup),
    once(Goal),
    b_setval(nonterm_checked_summaries, Outer).

%!  cited_summaries(+Program, +Items:list, -Lookup:callable) is semidet.
%
%   call(Lookup, Key, Summary) gives only checked summaries.

cited_summaries(Program, Items, Lookup) :-
    (   nb_current(nonterm_checked_summaries, Checked-Known),
        same_term(Checked, Program)
    ->  Lookup = Known
    ;   check_summaries(Program, Items, Summaries),
        Lookup = nonterm_check_summaries:checked_summary(Summaries)
    ).

%!  cited_properties(+Proof:compound, +Key:compound, +Goal:callable, +Mode:list, +State:pair,
%!                   -Properties:list) is semidet.
%
%   The summary of Key, which has Mode, as the Properties of a built-in Goal.

cited_properties(Proof, Key, Goal, Mode, State, [terminates(Tests)|Properties]) :-
    proof_summaries(Proof, Lookup),
    call(Lookup, Key, summary(Rules, Sizes, Modes)),
    memberchk(Mode, Modes),
    exclude(atom, Mode, Wanted),
    maplist(on_argument(Goal), Wanted, Tests),
    proof_filter(Proof, Filter),
    foldl(rule_property(call(Filter, Goal, State)), Rules, Properties, Laws),
    convlist(size_law(Goal), Sizes, Laws).

on_argument(Goal, Test, Applied) :-
    Test =.. [Name, Position],
    arg(Position, Goal, Argument),
    Applied =.. [Name, Argument].

rule_property(Call, Rule) -->
    { Call = call(_, Goal, _),
      Rule =.. [When, Premises, Conclusion],
      maplist(on_argument(Goal), Premises, Tests),
      exclude(met_alone(Call), Tests, Open)
    },
    (   { Conclusion == false }
    ->  ( { Open == [] } -> [raises] ; [] )
    ;   { Open == [] ; When == rule }
    ->  { on_argument(Goal, Conclusion, Result) },
        ( { Result = spine(Term) } -> [gives(Open, [nonvar(Term)])] ; [gives(Open, [Result])] )
    ;   []
    ).

met_alone(Call, Test) :-
    meets(Call, [Test]).

size_law(Goal, size(Norm, Larger, Smaller, Gap), size(law([], Left >= Right + Gap))) :-
    memberchk(Norm, [size, length]),
    sum_of(Larger, Norm, Goal, Left),
    sum_of(Smaller, Norm, Goal, Right).

sum_of([], _, _, 0).
sum_of([Position|Positions], Norm, Goal, Size + Rest) :-
    Measure =.. [Norm, Position],
    on_argument(Goal, Measure, Size),
    sum_of(Positions, Norm, Goal, Rest).
