:- module(nonterm_derivation_engine,
          [ with_engine/4,              % +Program, +Key, -Engine, :Goal
            engine_loop/5               % +Engine, +Goal, +Ground, +Budget, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../core').
:- use_module(pure_clauses).

/** <module> The search of the C core, seen from Prolog

Hands the pure part of a program to c/search/, and turns what comes back into a certificate.
*/

:- meta_predicate with_engine(+, +, -, 0).

%   load_rules(+Store, +Predicates, +Rules) takes the lists of pure_rules/3.
%   search_loop(+Store, +Goal-Ground, +Work, +Lemmas, -Outcome) runs once after it. Outcome is
%   `stuck`, `exhausted` or the list that c/search/certificate.h describes.

%!  with_engine(+Program, +Key:compound, -Engine:compound, :Goal:callable) is semidet.
%
%   Run Goal once, with an Engine that knows what Key reaches.

with_engine(Program, Key, engine(Store, Keys, Root), Goal) :-
    pure_rules(Program, Key, rules(Keys, Root, Predicates, Rules)),
    program_memory_limit(Program, Bytes),
    with_store(Bytes, Store, ( load_rules(Store, Predicates, Rules), once(Goal) )).

%!  engine_loop(+Engine:compound, +Goal:callable, +Ground:any, +Budget:compound,
%!              -Outcome:any) is det.
%
%   Search from Goal, where the variables of Ground stand for ground terms of our choice. Budget is
%   budget(Work, LemmasForEachPredicate). Outcome is `stuck`, `exhausted` or
%   found(Entering-Pumped, Certificate): the instance Entering of Goal loops, whatever its variables
%   other than Pumped are.

engine_loop(engine(Store, Keys, Root), Goal, Ground, budget(Work, Most), Outcome) :-
    search_loop(Store, (Root-Goal)-Ground, Work, Most, Found),
    (   atom(Found)
    ->  Outcome = Found
    ;   maplist(copy_term, Found, [[Call, Pumped], Pattern, Labels, Used]),
        key_call(Keys, Call, _-Entering),
        certificate(Keys, Pattern, Labels, Used, Certificate),
        Outcome = found(Entering-Pumped, Certificate)
    ).

certificate(Keys, [Numbered, Pumped], Labels, Used,
            derivation(plain, Lemmas, pattern(Calls, Pumped), stem(Stem, _, FirstProof),
                       cycle(_, Cycle, _, NextProof))) :-
    maplist(key_call(Keys), Numbered, Calls),
    maplist(maplist(label_step), Labels, [Stem, FirstProof, Cycle, NextProof]),
    sort(1, @<, Used, Ordered),
    maplist(lemma(Keys), Ordered, Lemmas).

lemma(Keys, [Name, Shared, Labels], lemma(Name, holds(Call), steps(Steps))) :-
    copy_term(Shared, Numbered),
    key_call(Keys, Numbered, Call),
    maplist(label_step, Labels, Steps).

label_step(Name, Step), integer(Name) =>
    Step = lemma(Name).
label_step([Number], Step) =>
    Step = lemma(guard(Number)).
label_step(Label, Step) =>
    Step = Label.

key_call(Keys, [Number, Arguments], Key-Goal) :-
    nth0(Number, Keys, Key),
    key_indicator(Key, _:Name/_),
    Goal =.. [Name|Arguments].
