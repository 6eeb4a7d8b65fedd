:- module(nonterm_derivation_counter_cycles,
          [ counting_loop/5             % +Program, +Key, +Goal-Ground, -Entering, -Certificate
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(solution_sequences)).
:- use_module('../modes').
:- use_module(acceleration).
:- use_module(narrowing).
:- use_module(power_terms).
:- use_module(witness).

/** <module> Cycles through accelerated recursions

With the inner recursions replaced by lemmas, a loop that never repeats a call becomes a short
cycle, whose last call is its first with other values for the counters. The search deepens the
lemmas and the cycles together.
*/

%   level(-LemmaDepth, -CycleDepths)

level(1, 2-4).
level(1, 5-6).
level(2, 2-5).
level(4, 2-6).
level(4, 7-9).

refinements(3).

most_unifiers(6).

%!  counting_loop(+Program, +Key:compound, +Root:pair, -Entering:pair,
%!                -Certificate:compound) is semidet.
%
%   Root is Goal-Ground. Entering is Instance-Pumped: an instance of Goal that loops while Pumped,
%   of which Ground holds none, stay free. Certificate shares the other variables, and holds for any
%   values of them.

counting_loop(Program, Key, Goal-Ground, Entering, Certificate) :-
    narrowing_setting(Program, Key, Bare),
    recursive_components(Bare, Components),
    level(LemmaDepth, Least-Most),
    foldl(accelerated(LemmaDepth), Components, Bare-[], Setting-Lemmas),
    Lemmas \== [],
    append(Components, Recursive),
    convlist(entrance(Setting, Key-Goal, Ground, Most), Recursive, Entrances),
    between(Least, Most, Depth),
    member(Entrance, Entrances),
    cycle(Setting, Entrance, Depth, Pattern, Cycle),
    stem(Setting, Key-Goal, Ground, Depth, Pattern, Stem, Pumped),
    !,
    counters(Goal, Counters),
    maplist(=(0), Counters),
    tidy(Goal, Instance),
    Entering = Instance-Pumped,
    needed_lemmas(Lemmas, Stem, Cycle, Needed),
    Certificate = derivation(powers, Needed, Pattern, Stem, Cycle).

%   Closed has the positions that are ground in the first calls of Key. Nothing there is pumped.

entrance(Setting, Root, Ground, Most, Key, Key-Closed) :-
    findall(Positions,
            limit(8, ( short_stem(Setting, Root, Most, Key-Call, _),
                       term_variables(Ground, Chosen),
                       maplist(=(ground), Chosen),
                       goal_mode(Call, Positions)
                     )),
            Modes),
    Modes \== [],
    ord_intersection(Modes, Closed).

%   A cycle without a lemma is left to the periodic search.

cycle(Setting, Key-Closed, Depth, Pattern, cycle(From, Steps, To, [])) :-
    general_call(Key, Key-First),
    phrase(comes_back(Setting, Key-First, _-Last, Depth, 0), Steps),
    memberchk(with(_, lemma(_)), Steps),
    memberchk(with(_, clause(_)), Steps),
    refinements(Tries),
    closed(Tries, Closed, First, Last, Head-Pumped, From, To),
    Pattern = pattern([Key-Head], Pumped).

%   Unifying the last call with a copy of the first may instantiate the first. Then the cycle is
%   tried again from that instance, unless a variable that cannot be pumped has been bound to a term
%   around its own next value: that would happen every time.

closed(Tries, Closed, First, Last, Pattern, From, To) :-
    succ(Left, Tries),
    tidy(First, Tidy),
    term_variables(Tidy, Before),
    copy_term(Before-Tidy, Variables-Head),
    copy_term(Before-Tidy, After-Next),
    counters(Head, Counters),
    maplist(argument(Head), Closed, Ground),
    most_unifiers(Most),
    limit(Most, unify_simplest_first(Last, Next)),
    maplist(fate, Variables, Before, After, Fates),
    split_fates(Fates, Pumped, Carried),
    include(fate_in(Counters-Ground), Pumped, Misplaced),
    (   Misplaced == [],
        recurring(Pumped, Carried, PumpedVariables, From, To),
        Pattern = Head-PumpedVariables
    ;   \+ free_variables(Before),
        \+ ( member(fate(_, Old, New), Misplaced), var(New), shares_variable(Old, New) ),
        closed(Left, Closed, First, Last, Pattern, From, To)
    ).

%   Arguments that share counters make a system of equations. One with fewer unknowns has a most
%   general solution, which then settles the others: in f(s^(N+M)(0), s^N(0)), N comes before M.

unify_simplest_first(Last, Next) :-
    Last =.. [Name|Reached],
    Next =.. [Name|Wanted],
    maplist(sized_equation, Reached, Wanted, Equations),
    keysort(Equations, Ordered),
    maplist(solved, Ordered).

sized_equation(Reached, Wanted, Unknowns-(Reached = Wanted)) :-
    term_variables(Wanted, Variables),
    length(Variables, Unknowns).

solved(_-(Reached = Wanted)) :-
    unify_powers(Reached, Wanted).

argument(Term, Position, Argument) :-
    arg(Position, Term, Argument).

fate_in(Term, fate(Variable, _, _)) :-
    shares_variable(Term, Variable).

fate(Variable, Before, After, fate(Variable, Before, After)).

split_fates(Fates, Pumped, Carried) :-
    partition(bound_before, Fates, Bound, Free),
    spread_pumping(Bound, Free, Pumped, Carried).

bound_before(fate(_, Before, _)) :-
    nonvar(Before).

spread_pumping(Pumped0, Carried0, Pumped, Carried) :-
    (   member(fate(_, _, After), Pumped0),
        select(Fate, Carried0, Carried1),
        arg(2, Fate, Before),
        Before == After
    ->  spread_pumping([Fate|Pumped0], Carried1, Pumped, Carried)
    ;   Pumped = Pumped0,
        Carried = Carried0
    ).

recurring(Pumped, Carried, Variables, From, To) :-
    maplist(fate, Variables, FromPumped, ToPumped, Pumped),
    maplist(fate, _, FromCarried, ToCarried, Carried),
    append(FromCarried, ToPumped, Inputs),
    free_variables(Inputs),
    \+ shares_variable(ToCarried, ToPumped),
    append(FromPumped, FromCarried, From),
    append(ToPumped, ToCarried, To).

stem(Setting, Root, Ground, Most, Pattern, stem(Steps, Entry, []), Pumped) :-
    copy_term(Pattern, pattern([Key-Head], Pumped)),
    term_variables(Pumped-Head, Entry),
    append(Pumped, Carried, Entry),
    short_stem(Setting, Root, Most, Key-Call, Steps),
    unify_powers(Call, Head),
    free_variables(Pumped),
    \+ shares_variable(Ground-Carried, Pumped).

needed_lemmas(Lemmas, stem(StemSteps, _, _), cycle(_, CycleSteps, _, _), Needed) :-
    reverse(Lemmas, Latest),
    append(StemSteps, CycleSteps, Steps),
    foldl(keep_if_used, Latest, Steps-[], _-Needed).

keep_if_used(Lemma, Steps0-Kept0, Steps-Kept) :-
    Lemma = lemma(Name, _, induction(_, Proof)),
    (   memberchk(with(_, lemma(Name)), Steps0)
    ->  append(Proof, Steps0, Steps),
        Kept = [Lemma|Kept0]
    ;   Steps-Kept = Steps0-Kept0
    ).
