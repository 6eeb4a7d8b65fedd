:- module(appendix_a,
          [ tp_power/3,                 % +Program, +Max, -Clauses
            infer_loop_dict/3,          % +Program, +Max, -Dictionary
            infer_loop_cond/3,          % +Program, +Max, -Conditions
            unit_loop/2,                % +Clause, -Pair
            loop_from_dict/3,           % +Clause, +Shorter, -Pair
            reference_dna/3,            % +Clauses, +Tau0, -Tau
            reference_more_general/3,   % +A, +B, +Tau
            is_dn/2,                    % +Tau, +Clauses
            is_looping_sequence/1,      % +Clauses
            neutral_of/3,               % +Tau, +Atom, -Neutral
            indicator_of/2              % +Atom, -PI
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> The paper's algorithms in plain Prolog: the specification of the C core

Section 2.3 and Appendix A of Payet and Mesnard, transcribed for clarity and sharing no code with
the pack. A program is a list of `Head-Goals`, a binary clause is `(Head :- Body)`, and a filter is
a list of `Name/Arity-Neutral` in which a missing predicate has every position neutral.

The paper's dictionary depends on the order of the clauses. Here it is closed: the loop repeats
until it finds no pair with a new first head or a new filter for that head.
*/

%!  tp_power(+Program:list(pair), +Max:nonneg, -Clauses:list) is det.
%
%   Clauses is the Max-th power of the binary unfolding operator, up to renaming.

tp_power(_, 0, []) :-
    !.
tp_power(Program, Max, Clauses) :-
    Previous is Max - 1,
    tp_power(Program, Previous, Known),
    trie_new(Seen),
    findall(Clause,
            (   ( member(Clause, Known) ; consequence(Program, Known, Clause) ),
                trie_insert(Seen, Clause)
            ),
            Clauses).

consequence(Program, Known, (Head :- Body)) :-
    member(Clause, Program),
    copy_term(Clause, Head-Goals),
    leads_to(Goals, Known, Body).

leads_to([], _, true).
leads_to([Goal|_], _, Goal).
leads_to([Goal|Goals], Known, Body) :-
    member(Clause, Known),
    \+ Clause \= (Goal :- _),
    copy_term(Clause, (Head :- Call)),
    unify_with_occurs_check(Goal, Head),
    (   Call == true
    ->  leads_to(Goals, Known, Body)
    ;   Body = Call
    ).

%!  indicator_of(+Atom:callable, -PI:compound) is det.
%!  neutral_of(+Tau:list(pair), +Atom:callable, -Neutral:list(pair)) is det.
%
%   The predicate of Atom, and what Tau maps it to.

indicator_of(Atom, Name/Arity) :-
    functor(Atom, Name, Arity).

neutral_of(Tau, Atom, Neutral) :-
    indicator_of(Atom, Name/Arity),
    (   memberchk(Name/Arity-Given, Tau)
    ->  Neutral = Given
    ;   findall(Position-_, between(1, Arity, Position), Neutral)
    ).

with_neutral(Tau0, Atom, Neutral, Tau) :-
    indicator_of(Atom, PI),
    sort(1, @<, [PI-Neutral|Tau0], Tau).

more_general(General, Instance) :-
    copy_term(General, Renamed),
    subsumes_term(Renamed, Instance).

share_variable(Term1, Term2) :-
    term_variables(Term1, Variables1),
    term_variables(Term2, Variables2),
    member(Variable1, Variables1),
    member(Variable2, Variables2),
    Variable1 == Variable2,
    !.

argument(Position, Atom, Argument) :-
    compound(Atom),
    arg(Position, Atom, Argument).

other_arguments(Atom, Neutral, Arguments) :-
    Atom =.. [_|All],
    other_arguments(All, 1, Neutral, Arguments).

other_arguments([], _, _, []).
other_arguments([Argument|All], Position, Neutral, Arguments) :-
    (   memberchk(Position-_, Neutral)
    ->  Arguments = Others
    ;   Arguments = [Argument|Others]
    ),
    Next is Position + 1,
    other_arguments(All, Next, Neutral, Others).

%!  reference_more_general(+A:callable, +B:callable, +Tau:list(pair)) is semidet.
%
%   Definition 3.14.

reference_more_general(A, B, Tau) :-
    indicator_of(A, PI),
    indicator_of(B, PI),
    neutral_of(Tau, A, Neutral),
    maplist(dn3(A), Neutral),
    other_arguments(A, Neutral, General),
    other_arguments(B, Neutral, Instance),
    more_general(General, Instance).

%   The conditions of Definition 3.35, each for one neutral position.

dn1(Head, Position-_) :-
    arg(Position, Head, Argument),
    \+ ( argument(Other, Head, Neighbour),
         Other \== Position,
         share_variable(Argument, Neighbour)
       ).

dn2(Head, Position-Term) :-
    arg(Position, Head, Argument),
    more_general(Argument, Term).

dn3(Body, Position-Term) :-
    arg(Position, Body, Argument),
    more_general(Term, Argument).

dn4(Tau, (Head :- Body), Position-_) :-
    arg(Position, Head, Argument),
    neutral_of(Tau, Body, Neutral),
    other_arguments(Body, Neutral, Others),
    \+ share_variable(Argument, Others).

%!  is_dn(+Tau:list(pair), +Clauses:list) is semidet.
%
%   Definition 3.35.

is_dn(Tau, Clauses) :-
    forall(member((Head :- Body), Clauses),
           (   neutral_of(Tau, Head, HeadNeutral),
               neutral_of(Tau, Body, BodyNeutral),
               maplist(dn1(Head), HeadNeutral),
               maplist(dn2(Head), HeadNeutral),
               maplist(dn3(Body), BodyNeutral),
               maplist(dn4(Tau, (Head :- Body)), HeadNeutral)
           )).

%!  reference_dna(+Clauses:list, +Tau0:list(pair), -Tau:list(pair)) is det.
%
%   Section A.1.

reference_dna(Clauses, Tau0, Tau) :-
    foldl(satisfy_dn1, Clauses, Tau0, Tau1),
    foldl(satisfy_dn2, Clauses, Tau1, Tau2),
    foldl(satisfy_dn3, Clauses, Tau2, Tau3),
    repeat_dn4(Clauses, Tau3, Tau).

satisfy_dn1((Head :- _), Tau0, Tau) :-
    restrict(dn1(Head), Head, Tau0, Tau).

satisfy_dn2((Head :- _), Tau0, Tau) :-
    neutral_of(Tau0, Head, Neutral0),
    convlist(less_general(Head), Neutral0, Neutral),
    with_neutral(Tau0, Head, Neutral, Tau).

less_general(Head, Position-Term0, Position-Term) :-
    arg(Position, Head, Argument),
    (   more_general(Argument, Term0)
    ->  Term = Term0
    ;   more_general(Term0, Argument),
        copy_term(Argument, Term)
    ).

satisfy_dn3((_ :- Body), Tau0, Tau) :-
    restrict(dn3(Body), Body, Tau0, Tau).

satisfy_dn4((Head :- Body), Tau0, Tau) :-
    restrict(dn4(Tau0, (Head :- Body)), Head, Tau0, Tau).

repeat_dn4(Clauses, Tau0, Tau) :-
    foldl(satisfy_dn4, Clauses, Tau0, Tau1),
    (   Tau1 == Tau0
    ->  Tau = Tau0
    ;   repeat_dn4(Clauses, Tau1, Tau)
    ).

:- meta_predicate restrict(1, +, +, -).

restrict(Condition, Atom, Tau0, Tau) :-
    neutral_of(Tau0, Atom, Neutral0),
    include(Condition, Neutral0, Neutral),
    with_neutral(Tau0, Atom, Neutral, Tau).

%!  infer_loop_dict(+Program:list(pair), +Max:nonneg, -Dictionary:list(compound)) is det.
%
%   Section A.2.2. Dictionary holds `pair(Sequence, Tau)` terms.

infer_loop_dict(Program, Max, Dictionary) :-
    tp_power(Program, Max, Clauses),
    trie_new(Seen),
    findall(Pair, ( member(Clause, Clauses), unit_loop(Clause, Pair), is_new(Seen, Pair) ), Units),
    close_dictionary(Units, Clauses, Seen, Dictionary).

close_dictionary([], _, _, []).
close_dictionary([Pair|Pairs], Clauses, Seen, Dictionary) :-
    findall(Longer,
            (   member(Shorter, [Pair|Pairs]),
                member(Clause, Clauses),
                loop_from_dict(Clause, Shorter, Longer),
                is_new(Seen, Longer)
            ),
            Added),
    append([Pair|Pairs], Later, Dictionary),
    close_dictionary(Added, Clauses, Seen, Later).

is_new(Seen, Pair) :-
    pair_condition(Pair, Condition),
    trie_insert(Seen, Condition).

%!  unit_loop(+Clause:compound, -Pair:compound) is semidet.
%!  loop_from_dict(+Clause:compound, +Shorter:compound, -Pair:compound) is semidet.
%
%   Pair is the looping pair of Clause alone, or of Clause before the pair Shorter.

unit_loop((Head :- Body), pair([(Head :- Body)], Tau)) :-
    reference_dna([(Head :- Body)], [], Tau),
    reference_more_general(Body, Head, Tau).

loop_from_dict((Head :- Body), pair(Sequence, Tau0), pair([(Head :- Body)|Sequence], Tau)) :-
    Sequence = [(Next :- _)|_],
    reference_more_general(Body, Next, Tau0),
    reference_dna([(Head :- Body)|Sequence], Tau0, Tau).

%!  is_looping_sequence(+Clauses:list) is semidet.
%
%   The last of Clauses is a unit loop, and each other one extends the pair that follows it.

is_looping_sequence(Clauses) :-
    reverse(Clauses, [Last|Earlier]),
    unit_loop(Last, Unit),
    foldl(loop_from_dict, Earlier, Unit, _).

%!  infer_loop_cond(+Program:list(pair), +Max:nonneg, -Conditions:list(compound)) is det.
%
%   Section A.3. Conditions holds `loop(Atom, Neutral)` terms.

infer_loop_cond(Program, Max, Conditions) :-
    infer_loop_dict(Program, Max, Dictionary),
    maplist(pair_condition, Dictionary, Conditions).

pair_condition(pair([(Head :- _)|_], Tau), loop(Head, Neutral)) :-
    neutral_of(Tau, Head, Neutral).
