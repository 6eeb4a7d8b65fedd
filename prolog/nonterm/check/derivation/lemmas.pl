:- module(nonterm_check_lemmas,
          [ proved_lemmas//4,           % +Lemmas, +Program, +Algebra, -Rules
            assuming/3                  % +Guards, +Rules0, -Rules
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(powers).
:- use_module(replay).

/** <module> The lemmas of a derivation

In lemma(Name, Statement, Proof), the statement is about all its instances.

| statement | meaning |
|---|---|
| `holds(A)` | A succeeds |
| `calls(A, B)` | A is B, or comes to call B |
| `follows(A, B)` | the same, and A succeeds if B does |

A proof is steps(Steps), which may use earlier lemmas and must leave the statement's variables free.
A lemma whose two sides are equal where its counter is 0 may have induction(Counter, Steps) instead.
These Steps prove it for Counter+1, and may use the lemma itself at Counter.
*/

%!  proved_lemmas(+Lemmas:list, +Program, +Algebra:atom, -Rules:compound)// is semidet.
%
%   All Lemmas are true of Program. Rules offers them to replay//4.

proved_lemmas(Lemmas, Program, Algebra, rules(Program, Algebra, Proved, none)) -->
    { is_list(Lemmas),
      empty_assoc(None)
    },
    lemmas(Lemmas, Program-Algebra, None, Proved).

%!  assuming(+Guards:list(pair), +Rules0:compound, -Rules:compound) is det.
%
%   Rules also offers each of Guards, for the present values of its variables only.

assuming(Guards, rules(Program, Algebra, Proved, none), rules(Program, Algebra, Offered, none)) :-
    foldl(assume, Guards, 1-Proved, _-Offered).

assume(Guard, Number-Offered0, Next-Offered) :-
    put_assoc(guard(Number), Offered0, Guard-holds(Guard), Offered),
    Next is Number + 1.

lemmas([], _, Proved, Proved) -->
    [].
lemmas([lemma(Name, Given, GivenProof)|Lemmas], Setting, Proved0, Proved) -->
    { ground(Name),
      nonvar(Given),
      nonvar(GivenProof),
      copy_term_nat(Given, Statement),
      copy_term_nat(Given-GivenProof, Claim-Proof),
      put_assoc(Name, Proved0, []-Statement, Proved1)
    },
    proof(Proof, Name, Claim, Setting, Proved0),
    { Claim =@= Statement },
    lemmas(Lemmas, Setting, Proved1, Proved).

proof(steps(Steps), _, Claim, Setting, Proved) -->
    derives(Claim, Steps, Setting, Proved).
proof(induction(Counter, Steps), Name, Claim, Program-powers, Proved0) -->
    { var(Counter),
      only_counts(Counter, Claim),
      \+ \+ ( Counter = 0, trivial(Claim) ),
      successor(Counter, Claim, Successor),
      copy_term(Counter-Claim, Counter-Hypothesis),
      put_assoc(Name, Proved0, Counter-Hypothesis, Proved)
    },
    derives(Successor, Steps, Program-powers, Proved).

successor(Counter, Claim, Successor) :-
    term_variables(Counter-Claim, [_|Others]),
    copy_term([Counter|Others]-Claim, [Counter+1|Others]-Successor).

trivial(Claim) :-
    Claim =.. [_, Head, Premise],
    normal_form(powers, Head, Normal),
    normal_form(powers, Premise, Same),
    Normal == Same.

derives(holds(Head), Steps, Setting, Proved) -->
    leaves(Head, none, Steps, Setting, Proved, []).
derives(follows(Head, Premise), Steps, Setting, Proved) -->
    leaves(Head, Premise, Steps, Setting, Proved, []),
    { memberchk(premise, Steps) }.
derives(calls(Head, Premise), Steps, Setting, Proved) -->
    leaves(Head, Premise, Steps, Setting, Proved, _),
    { memberchk(premise, Steps) }.

leaves(Head, Premise, Steps, Program-Algebra, Proved, Left) -->
    { only_goal(Head, Goals) },
    replay(Steps, rules(Program, Algebra, Proved, Premise), Goals, Remaining),
    { Left = Remaining }.
