:- module(nonterm_derivation_engine,
          [ with_engine/4,              % +Program, +Key, -Engine, :Goal
            engine_loop/5,              % +Engine, +Goal, +Ground, +Budget, -Outcome
            engine_members/3,           % +Engine, +Goal, -Members
            engine_types/3              % +Engine, +Goal, -Grammar
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../core').
:- use_module(rules).

/** <module> The search of the C core, seen from Prolog

Hands the pure part of a program to c/search/, and turns what comes back into a certificate.
*/

:- meta_predicate with_engine(+, +, -, 0).

%   load_rules(+Store, +Predicates, +Rules) takes the lists of pure_rules/3.
%   search_loop(+Store, +Goal-Ground, +Work, +Lemmas, -Outcome) runs once after it. Outcome is
%   `stuck`, `exhausted` or the list that c/search/certificate.h describes.
%   members(+Store, +Goal, +Customs, -Members) and grammar(+Store, +Goal, +Customs, -Grammar) are
%   described in c/search/members.h.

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

%!  engine_members(+Engine:compound, +Goal:callable, -Members:list) is det.
%
%   For each variable of Goal, a call of the engine's key, Members has a small ground term of the
%   type that the program has in its place.

engine_members(engine(Store, _, Root), Goal, Members) :-
    customs(Customs),
    members(Store, Root-Goal, Customs, Members).

customs(customs([a], [], s(0), 0, a)).

%!  engine_types(+Engine:compound, +Goal:callable, -Grammar:compound) is det.
%
%   Grammar is grammar(Heads, Types), for the program and Goal. Heads maps a key to the names of its
%   arguments' types, and Types maps a name to Member-Alternatives.

engine_types(engine(Store, Keys, Root), Goal, grammar(Heads, Types)) :-
    customs(Customs),
    grammar(Store, Root-Goal, Customs, [Arguments, Entries]),
    empty_assoc(None),
    foldl(add_head, Keys, Arguments, None, Heads),
    maplist(type_pair, Entries, Pairs),
    ord_list_to_assoc(Pairs, Types).

add_head(Key, Names, Heads0, Heads) :-
    put_assoc(Key, Heads0, Names, Heads).

type_pair([Name, Member, Alternatives], Name-(Member-Alternatives)).
