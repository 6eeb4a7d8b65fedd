:- module(nonterm_check_summaries,
          [ check_termination/4,        % +Program, +Target, +Certificate, -Assumptions
            check_summaries/3,          % +Program, +Items, -Checked
            checked_summary/3,          % +Checked, +Key, -Summary
            check_component/4,          % +Program, +Callees, +Lemmas, +Members
            check_specialised/4         % +Program, +Callees, +Item, -Lemmas
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../check', [checked_verdict/4, citable_proof/3]).
:- use_module('../program').
:- use_module('summaries/cases').
:- use_module('summaries/layers').
:- use_module('summaries/reading').
:- use_module('summaries/variants').
:- use_module('summaries/walk').
:- use_module(types).

/** <module> The checker of summaries

A certificate is summaries(Items), with callees before their callers. An item is lemma(Key, Mode,
Certificate), which another checker accepts; specialised(Variants, Components), with the Members of
each component of variants (see summaries/variants.pl); or component(Members), with for each
predicate

    member(Key, summary(Rules, Sizes, Modes), Ranked, Hints)

Ranked has a ranked(Rank, Modes) for each ranking of the component, and Hints has for each clause

    hints(Layer, Proofs, Descents)

with a proof of each size relation, and for each call of a member and each ranking the descent of
the rank, or `transient`. Rules and Sizes hold by induction on the derivation of an answer, if each
clause yields them from those of its calls. A mode of a ranking terminates if each goal is then
called in a terminating mode, and each member in a mode of the same ranking: in a lower layer, or
with a lower rank and in no higher layer.
*/

%!  check_termination(+Program:compound, +Target:compound, +Certificate:compound,
%!                    -Assumptions:list(atom)) is semidet.

check_termination(Program, Target, summaries(Items), Assumptions) :-
    check_summaries(Program, Items, Checked),
    arg(1, Target, Key),
    checked_summary(Checked, Key, summary(_, _, Modes)),
    findall(Count-Names,
            (   member(Mode, Modes),
                partition(atom, Mode, Assumed, Tests),
                maplist(target_passes(Target), Tests),
                sort(Assumed, Names),
                length(Names, Count)
            ),
            Options),
    min_member(_-Assumptions, Options).

target_passes(mode(_, Mode), Test) :-
    ( Test = spine(Position) ; Test = ground(Position) ),
    memberchk(Position, Mode).
target_passes(query(_, Goal), Test) :-
    test_level(Test, Level, Position),
    arg(Position, Goal, Argument),
    test_level(Instance, Level, Argument),
    test_holds(Instance).
target_passes(typed(_, Types), Test) :-
    Test =.. [Name, Position],
    nth1(Position, Types, Type),
    once(type_passes(Name, Type)).

type_passes(spine, Type) :-
    ( ground_type(Type) ; list_type(any, List), subtype(Type, List) ).
type_passes(ground, Type) :-
    ground_type(Type).
type_passes(number, Type) :-
    subtype(Type, number).
type_passes(integer, Type) :-
    subtype(Type, integer(unbounded, unbounded)).

%!  check_summaries(+Program:compound, +Items:list, -Checked:compound) is semidet.
%!  checked_summary(+Checked:compound, +Key:compound, -Summary:compound) is semidet.

check_summaries(Program, Items, Checked) :-
    is_list(Items),
    empty_assoc(Empty),
    foldl(check_item(Program), Items, checked(Empty, Empty), Checked).

checked_summary(checked(Summaries, _), Key, Summary) :-
    get_assoc(Key, Summaries, Summary).

check_item(Program, Item, checked(Summaries0, Lemmas0), checked(Summaries, Lemmas)) :-
    nonvar(Item),
    (   Item = component(Members)
    ->  members_hold(Program, Summaries0, Lemmas0, Members),
        foldl(enter_summary, Members, Summaries0, Summaries),
        Lemmas = Lemmas0
    ;   (   Item = lemma(Key, Positions, Certificate)
        ->  lemma_mode(Program, Key, Positions, Certificate, Mode),
            Proved = [Key-[Mode]]
        ;   specialised_holds(Program, Summaries0, Item, Proved)
        ),
        foldl(enter_lemmas, Proved, Lemmas0, Lemmas),
        Summaries = Summaries0
    ).

enter_lemmas(Key-Modes, Lemmas0, Lemmas) :-
    key_lemmas(Lemmas0, Key, Known),
    append(Modes, Known, All),
    put_assoc(Key, Lemmas0, All, Lemmas).

enter_summary(member(Key, Summary, _, _), Summaries0, Summaries) :-
    put_assoc(Key, Summaries0, Summary, Summaries).

key_lemmas(Lemmas, Key, Modes) :-
    ( get_assoc(Key, Lemmas, Found) -> Modes = Found ; Modes = [] ).

% The assumptions that come from goals are left out: check.pl adds them for all that a key reaches.
lemma_mode(Program, Key, Positions, Certificate, Mode) :-
    ground(Key-Positions),
    checked_verdict(Program, mode(Key, Positions), terminates(Certificate),
                    terminates(Proof)),
    citable_proof(Program, Key, Proof),
    Proof = proof(_, Assumptions),
    subtract(Assumptions, [closed_world, outside_returns], Rest),
    include(atom, Rest, Names),
    findall(ground(Position), member(Position, Positions), Tests),
    append(Tests, Names, Mode).

%!  check_specialised(+Program:compound, +Callees:list(pair), +Item:compound, -Lemmas:list(pair))
%!      is semidet.
%
%   Given the Key-Summary of Callees, Item proves the Key-Modes of Lemmas.

check_specialised(Program, Callees, Item, Lemmas) :-
    list_to_assoc(Callees, Summaries),
    specialised_holds(Program, Summaries, Item, Lemmas).

specialised_holds(Program, Summaries0, specialised(Variants, Components), Lemmas) :-
    variants_program(Program, Variants, Extended),
    is_list(Components),
    empty_assoc(None),
    foldl(variants_hold(Extended, None), Components, Summaries0, Summaries),
    convlist(general_modes(Summaries), Variants, Lemmas).

variants_hold(Program, Lemmas, Members, Summaries0, Summaries) :-
    members_hold(Program, Summaries0, Lemmas, Members),
    foldl(enter_summary, Members, Summaries0, Summaries).

general_modes(Summaries, Variant, Key-Modes) :-
    serves_all_calls(Variant, Key, Name),
    get_assoc(Name, Summaries, summary(_, _, Modes)).

%!  check_component(+Program:compound, +Callees:list(pair), +Lemmas:list(pair), +Members:list)
%!      is semidet.
%
%   The summaries of Members hold, given the Key-Summary of Callees and the Key-Modes of Lemmas.

check_component(Program, Callees, Lemmas, Members) :-
    list_to_assoc(Callees, Summaries),
    list_to_assoc(Lemmas, Given),
    members_hold(Program, Summaries, Given, Members).

members_hold(Program, Summaries, Lemmas, Members) :-
    ground(Members),
    maplist(member_claims(Program, Lemmas), Members, Pairs),
    list_to_assoc(Pairs, Own),
    forall(member(Member, Members), member_holds(Program, Lemmas, known(Own, Summaries), Member)).

member_claims(Program, Lemmas, member(Key, Summary, Ranked, Hints),
              Key-claims(Summary, Ranked, Modes, Heads)) :-
    key_lemmas(Lemmas, Key, Modes),
    program_summary_clauses(Program, Key, Clauses),
    layered_heads(Clauses, Hints, Heads).

member_holds(Program, Lemmas, Known, member(Key, summary(Rules, Sizes, Modes), Ranked, Hints)) :-
    key_lemmas(Lemmas, Key, Given),
    maplist(mode_is_proved(Ranked, Given), Modes),
    (   Rules-Sizes == []-[],
        maplist(proves_no_mode, Ranked)
    ->  true
    ;   program_tabling(Program, Key, Tabling),
        memberchk(Tabling, [none, variant]),
        key_indicator(Key, _:_/Arity),
        claim_cases(Arity, Rules, Ranked, Cases),
        program_summary_clauses(Program, Key, Clauses),
        clauses_hold(Clauses, Hints, [], Known, Cases, Sizes)
    ).

proves_no_mode(ranked(_, [])).

mode_is_proved(Ranked, Given, Mode) :-
    (   member(ranked(_, Modes), Ranked),
        memberchk(Mode, Modes)
    ->  true
    ;   member(Lemma, Given),
        subset(Lemma, Mode)
    ->  true
    ).

clauses_hold([], [], _, _, _, _).
clauses_hold([Clause|Clauses], [Own|Hints], Guards0, Known, Cases, Sizes) :-
    Own = hints(Layer, Proofs, Descents),
    (   Sizes == [],
        Clause = clause(Fact, true, _),
        ground(Fact),
        fact_holds(Fact, Cases)
    ->  true
    ;   \+ \+ ( read_clause(Clause, Guards0, Known, Descents, Reading),
                clause_holds(Reading, Layer, Cases, Sizes, Proofs)
              )
    ),
    later_guards(Clause, Guards0, Guards),
    clauses_hold(Clauses, Hints, Guards, Known, Cases, Sizes).
