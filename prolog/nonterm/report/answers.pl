:- module(nonterm_answers,
          [ loop_answers/5              % +Source, +Witness, +Outline, +Options, -Kind
          ]).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module('../source').
:- use_module('../verdict').

/** <module> Does a loop give endless answers, or hang?

The proof may say. If not, we follow the leftmost calls of the witness as Prolog would, for as long
as each is resolved by facts and then by a clause that starts with a call. Once a call recurs as a
variant, that stretch repeats forever, so the answers are endless just if it has one. That needs
every answer on the way to be an answer of the witness, so none may have goals waiting for it.
*/

%!  loop_answers(+Source, +Witness:callable, +Outline:list, +Options:list,
%!               -Kind:oneof([endless, finite])) is semidet.
%
%   Witness loops, with Outline. Fails if Kind is not known.

loop_answers(Source, Witness, Outline, Options, Kind) :-
    (   memberchk(answers(Stated), Outline)
    ->  Kind = Stated
    ;   source_option(Source, semantics(prolog)),
        copy_term(Witness, Copy),
        query_program(Source, Copy, Program, Key, Goal),
        followed(Program, Key, Goal, last, 0, [], Found)
    ->  Kind = Found
    ;   subject_verdict(Source, query(Witness),
                        [technique(nonterm_execution_loops), max_effort(2)|Options], Verdict),
        Verdict = loops(_, _),
        subject_outline(Source, query(Witness), Verdict, Other),
        memberchk(answers(Kind), Other)
    ).

%   Place is `last` while no goal waits. Seen has the answer count at each earlier call.

followed(Program, Key, Goal, Place, Answers, Seen, Kind) :-
    (   member(seen(Key, Earlier, Before), Seen),
        Earlier =@= Goal
    ->  (   Answers > Before
        ->  Place == last,
            Kind = endless
        ;   Kind = finite
        )
    ;   length(Seen, Depth),
        Depth < 12,
        program_tabling(Program, Key, none),
        program_clauses(Program, Key, Clauses),
        copy_term(Goal, Called),
        first_rule(Clauses, Goal, 0, Facts, Body),
        ( Facts =:= 0 -> true ; Place == last ),
        first_call(Body, Place, NextPlace, NextKey, NextGoal),
        Total is Answers + Facts,
        followed(Program, NextKey, NextGoal, NextPlace, Total, [seen(Key, Called, Answers)|Seen],
                 Kind)
    ).

%   Fails where the unification would build a cyclic term.

first_rule([clause(Stored, StoredBody, _)|Clauses], Goal, Facts0, Facts, Body) :-
    copy_term(Stored-StoredBody, Head-Own),
    (   Head \= Goal
    ->  first_rule(Clauses, Goal, Facts0, Facts, Body)
    ;   Own == true
    ->  Facts1 is Facts0 + 1,
        first_rule(Clauses, Goal, Facts1, Facts, Body)
    ;   unify_with_occurs_check(Head, Goal),
        Facts = Facts0,
        Body = Own
    ).

first_call(call(Key, Goal, _), Place, Place, Key, Goal).
first_call(and(Left, _), _, waited_for, Key, Goal) :-
    first_call(Left, waited_for, _, Key, Goal).
