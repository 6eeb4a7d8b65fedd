:- module(nonterm_derivation_acceleration,
          [ accelerated/4,              % +Depth, +Component, +Known0, -Known
            general_call/2,             % +Key, -Call
            free_variables/1            % +List
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(counts).
:- use_module(narrowing).
:- use_module(power_terms).

/** <module> Lemmas for any number of rounds of a recursion

If one round leads from p(s(X), Y) to p(X, f(Y)), then N rounds should lead from p(s^N(X), Y) to
p(X, f^N(Y)). Such a lemma is guessed from the places where one call holds a part of the other, and
kept if the step of its induction goes through.
*/

most_lemmas(8).

%!  accelerated(+Depth:nonneg, +Component:list, +Known0:pair, -Known:pair) is det.
%
%   Known is Setting-Lemmas. Adds the lemmas for the rounds of at most Depth steps in Component.

accelerated(Depth, Component, Setting0-Lemmas0, Setting-Lemmas) :-
    most_lemmas(Most),
    findall(Lemma,
            (   member(Key, Component),
                limit(Most, distinct(Sides, lemma(Setting0, Key, Depth, Sides, Lemma)))
            ),
            Added),
    length(Lemmas0, Count),
    foldl(name_lemma, Added, Count, _),
    with_lemmas(Added, Setting0, Setting),
    append(Lemmas0, Added, Lemmas).

name_lemma(lemma(Name, _, _), Count, Name) :-
    Name is Count + 1.

%!  general_call(+Key:compound, -Call:pair) is det.

general_call(Key, Key-Goal) :-
    key_indicator(Key, _:Name/Arity),
    functor(Goal, Name, Arity).

lemma(Setting, Key, Most, First-Last, lemma(Name, Statement, induction(Counter, Proof))) :-
    between(1, Most, Depth),
    general_call(Key, Head),
    round(Kind, Setting, Head, Next, Depth, Steps),
    \+ repeats(Steps),
    Head = _-Before,
    Next = _-After,
    once(( guess(Before, After, Counter, First, Last),
           Statement =.. [Kind, Key-First, Key-Last],
           induction_step(Statement, Counter, round(Before, After, Steps), Name, Proof)
         )).

round(follows, Setting, Head, Next, Depth, Steps) :-
    phrase(reduces_to(Setting, Head, Next, Depth, 0), Steps),
    memberchk(premise, Steps).
round(calls, Setting, Head, Next, Depth, Steps) :-
    phrase(comes_back(Setting, Head, Next, Depth, 0), Steps, [premise]).

%   A round that is a shorter one several times over has no lemma of its own, unless the shorter
%   one has none: a swap of arguments does that, so two rounds are let through.

repeats(Steps) :-
    exclude(==(premise), Steps, Moves),
    maplist(bare_step, Moves, Bare),
    append(Unit, Rest, Bare),
    Unit \== [],
    append(Unit, Later, Rest),
    Later \== [],
    append(Rest, Unit, Bare),
    !.

%   The first pass unifies the places that do not shift, which may change the others.

guess(Before, After, Counter, First, Last) :-
    tidy(Before-After, Before1-After1),
    shifted(_, Before1, After1, _, _),
    tidy(Before-After, Before2-After2),
    shifted(Fresh, Before2, After2, First0, Last0),
    First0 \== Last0,
    copy_term(Fresh-First0-Last0, Counter-First-Last).

shifted(Counter, Before, After, First, Last) :-
    (   Before == After
    ->  First = Before,
        Last = Before
    ;   grown(Counter, Before, After, Power)
    ->  First = Power,
        Last = After
    ;   grown(Counter, After, Before, Power)
    ->  First = Before,
        Last = Power
    ;   plain_compound(Before, Name, Befores),
        plain_compound(After, Name, Afters)
    ->  maplist(shifted(Counter), Befores, Afters, Firsts, Lasts),
        compound_name_arguments(First, Name, Firsts),
        compound_name_arguments(Last, Name, Lasts)
    ;   unify_powers(Before, After),
        First = Before,
        Last = Before
    ).

plain_compound(Term, Name, Arguments) :-
    compound(Term),
    \+ is_power(Term),
    compound_name_arguments(Term, Name, Arguments).

%   Large is Small inside a context, and Power is Small inside Counter of them. The context is
%   split into its shortest layers, so that s(s(_)) and s(_) make one kind of run.

grown(Counter, Large, Small, '$power'(Context, Count, Small)) :-
    \+ ground(Small),
    around(Small, Large, Whole),
    Whole = node(_, _),
    layer_above(Small, Large, Context),
    context_run(Context, Large, High, Base),
    context_run(Context, Small, Low, Same),
    Base == Same,
    cancel_counts(High, Low, Times, 0),
    integer(Times),
    !,
    length(Counters, Times),
    maplist(=(Counter), Counters),
    parts_count(Counters, 0, Count).

%   The contexts of Small in the subterms of Large, innermost first.

layer_above(Small, Large, Context) :-
    plain_compound(Large, _, Arguments),
    Large \== Small,
    (   once(( member(Argument, Arguments), around(Small, Argument, Inner), Inner \= keep(_) )),
        layer_above(Small, Argument, Context)
    ;   around(Small, Large, Context)
    ).

around(Small, Term, Context) :-
    spend(0),
    (   Term == Small
    ->  Context = hole
    ;   plain_compound(Term, Name, Arguments),
        maplist(around(Small), Arguments, Contexts),
        \+ maplist(is_kept, Contexts)
    ->  Context = node(Name, Contexts)
    ;   Context = keep(Term)
    ).

is_kept(keep(_)).

%   One round leads from the lemma's first call at Counter+1 to an instance of its first call at
%   Counter, whose last call is the one wanted.

induction_step(Statement, Counter, round(Before, After, Steps), Name, Proof) :-
    term_variables(Counter-Statement, [_|Others]),
    copy_term([Counter|Others]-Statement, [Counter+1|Others]-Successor),
    copy_term(Counter-Statement, Counter-Hypothesis),
    term_variables(Hypothesis, Values),
    Successor =.. [_, _-First, _-Last],
    Hypothesis =.. [_, _-Assumed, _-Given],
    unify_powers(Before, First),
    unify_powers(After, Assumed),
    unify_powers(Last, Given),
    free_variables([Counter|Others]),
    foldl(through_hypothesis(with(Values, lemma(Name))), Steps, Proof, []).

through_hypothesis(Use, Step, Steps, Tail) :-
    (   Step == premise
    ->  Steps = [Use, premise|Tail]
    ;   Steps = [Step|Tail]
    ).

%!  free_variables(+List:list) is semidet.
%
%   List holds distinct variables.

free_variables(List) :-
    maplist(var, List),
    sort(List, Distinct),
    same_length(List, Distinct).
