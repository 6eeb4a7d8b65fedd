:- module(nonterm_summaries_table,
          [ empty_summaries/3,          % +Program, +Components, -Summaries
            add_solution/3,             % +Solution, +Summaries0, -Summaries
            add_lemma/5,                % +Key, +Mode, +Proof, +Summaries0, -Summaries
            add_specialisation/3,       % +Outcome, +Summaries0, -Summaries
            without_lemmas/3,           % +Keys, +Summaries0, -Summaries
            without_assumption/3,       % +Name, +Summaries0, -Summaries
            summaries_of_variant/4,     % +Summaries0, +Program, +Components, -Summaries
            is_hopeless/2,              % +Summaries, +Name
            summaries_allowance/2,      % +Summaries, -Clauses
            meets_opaque_goal/2,        % +Summaries, +Key
            component_certificate/3,    % +Summaries, +Keys, -Members
            summaries_program/2,        % +Summaries, -Program
            summaries_components/2,     % +Summaries, -Components
            summaries_assumable/2,      % +Summaries, -Names
            lemma_modes/3,              % +Summaries, +Key, -Modes
            sees_fractions/2,           % +Summaries, +Key
            has_ground_mode/1,          % +Summary
            summary_of/3,               % +Summaries, +Key, -Summary
            summary_component/3,        % +Summaries, +Key, -Keys
            summary_modes/3,            % +Summaries, +Key, -Pairs
            summary_proves/3,           % +Summaries, +Target, -Assumptions
            summary_blockers/3,         % +Summaries, +Key, -Blockers
            summary_reasons/3,          % +Summaries, +Key, -Reasons
            summary_items/3,            % +Summaries, +Keys, -Items
            summary_certificate/3       % +Summaries, +Key, -Certificate
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../types').

/** <module> The summaries of a program, and what they say

A summary is summary(Rules, Sizes, Modes); docs/summaries.md gives their meaning.
*/

%   hopeless has the names of the variants that specialisation has given up, and allowance is the
%   number of clauses that it may still make.

:- record summaries(program, components, assumable, entries, lemmas, hopeless, allowance=3000).

%   members is the certificate of the whole component.

:- record entry(summary, members, blockers, fractions, opaque).

allowance_of_a_component(4).
most_reasons(8).
most_positions(63).

assumption(finite_terms).
assumption(integer_arithmetic).
assumption(finite_input).

%!  empty_summaries(+Program:compound, +Components:list(list), -Summaries:compound) is det.
%!  summaries_program(+Summaries:compound, -Program:compound) is det.
%!  summaries_components(+Summaries:compound, -Components:list(list)) is det.
%!  summaries_assumable(+Summaries:compound, -Names:list(atom)) is det.

empty_summaries(Program, Components, Summaries) :-
    findall(Name, ( assumption(Name), \+ program_distrusts(Program, Name) ), Assumable),
    empty_assoc(Empty),
    make_summaries([ program(Program), components(Components), assumable(Assumable),
                     entries(Empty), lemmas(Empty), hopeless(Empty) ], Summaries).

%!  summaries_of_variant(+Summaries0:compound, +Program:compound, +Components:list(list),
%!                       -Summaries:compound) is det.
%
%   Summaries keeps the entries for Program, a changed copy. The caller summarises again whatever
%   reaches a changed predicate.

summaries_of_variant(Summaries0, Program, Components, Summaries) :-
    empty_assoc(Empty),
    set_summaries_fields([program(Program), components(Components), hopeless(Empty)], Summaries0,
                         Summaries).

%!  without_assumption(+Name:atom, +Summaries0:compound, -Summaries:compound) is det.

without_assumption(Name, Summaries0, Summaries) :-
    summaries_assumable(Summaries0, Names0),
    delete(Names0, Name, Names),
    set_assumable_of_summaries(Names, Summaries0, Summaries).

%!  add_solution(+Solution:compound, +Summaries0:compound, -Summaries:compound) is det.
%
%   Enters, or replaces, the summaries of a component.

add_solution(solution(Members, Blockers, Fractions), Summaries0, Summaries) :-
    summaries_entries(Summaries0, Entries0),
    foldl(add_member(Members, Fractions), Members, Blockers, Entries0, Entries),
    set_entries_of_summaries(Entries, Summaries0, Summaries).

add_member(Members, Fractions, member(Key, Summary, _, _), Blockers, Entries0, Entries) :-
    default_entry(Entry),
    entry_summary(Entry, Summary),
    entry_members(Entry, Members),
    entry_blockers(Entry, Blockers),
    entry_fractions(Entry, Fractions),
    ( member(Blocker, Blockers), is_opaque(Blocker, Entries0) -> Opaque = true ; Opaque = false ),
    entry_opaque(Entry, Opaque),
    put_assoc(Key, Entries0, Entry, Entries).

is_opaque(own(goal(_, _, _)), _).
is_opaque(call(Key, _, _), Entries) :-
    get_assoc(Key, Entries, Entry),
    entry_opaque(Entry, true).

%!  add_lemma(+Key:compound, +Mode:list, +Proof:compound, +Summaries0:compound,
%!            -Summaries:compound) is det.
%!  lemma_modes(+Summaries:compound, +Key:compound, -Modes:list(list)) is det.
%
%   A lemma is a mode that another prover has proved. It counts once Key is summarised again.

add_lemma(Key, Mode, proof(Certificate, Assumptions), Summaries0, Summaries) :-
    findall(ground(Position), member(Position, Mode), Tests),
    findall(Name, ( assumption(Name), memberchk(Name, Assumptions) ), Names),
    append(Tests, Names, Premises),
    add_lemmas(lemma(Key, Mode, Certificate), Key-[Premises], Summaries0, Summaries1),
    empty_assoc(Empty),
    set_hopeless_of_summaries(Empty, Summaries1, Summaries).

add_lemmas(Item, Key-Modes, Summaries0, Summaries) :-
    lemmas_of(Summaries0, Key, Known),
    summaries_lemmas(Summaries0, Lemmas0),
    put_assoc(Key, Lemmas0, [Modes-Item|Known], Lemmas),
    set_lemmas_of_summaries(Lemmas, Summaries0, Summaries).

lemma_modes(Summaries, Key, Modes) :-
    lemmas_of(Summaries, Key, Pairs),
    pairs_keys(Pairs, Lists),
    append(Lists, All),
    exclude(beyond_the_core, All, Modes).

beyond_the_core(Mode) :-
    most_positions(Most),
    member(ground(Position), Mode),
    Position > Most.

lemmas_of(Summaries, Key, Pairs) :-
    summaries_lemmas(Summaries, Lemmas),
    ( get_assoc(Key, Lemmas, Found) -> Pairs = Found ; Pairs = [] ).

%!  without_lemmas(+Keys:list, +Summaries0:compound, -Summaries:compound) is det.

without_lemmas(Keys, Summaries0, Summaries) :-
    summaries_lemmas(Summaries0, Lemmas0),
    foldl(without_key, Keys, Lemmas0, Lemmas),
    set_lemmas_of_summaries(Lemmas, Summaries0, Summaries).

without_key(Key, Assoc0, Assoc) :-
    ( del_assoc(Key, Assoc0, _, Rest) -> Assoc = Rest ; Assoc = Assoc0 ).

%!  add_specialisation(+Outcome:compound, +Summaries0:compound, -Summaries:compound) is det.
%!  is_hopeless(+Summaries:compound, +Name:compound) is semidet.
%!  summaries_allowance(+Summaries:compound, -Clauses:integer) is det.
%
%   Outcome is that of specialisation/3. The modes that it proves are lemmas.

add_specialisation(tried(Proof, Hopeless, Spent), Summaries0, Summaries) :-
    summaries_hopeless(Summaries0, Known0),
    foldl(with_key, Hopeless, Known0, Known),
    summaries_allowance(Summaries0, Allowance0),
    allowance_of_a_component(More),
    Allowance is Allowance0 + More - Spent,
    set_summaries_fields([hopeless(Known), allowance(Allowance)], Summaries0, Summaries1),
    (   Proof = proof(Lemmas, Item, _)
    ->  foldl(add_lemmas(Item), Lemmas, Summaries1, Summaries)
    ;   Summaries = Summaries1
    ).

with_key(Key, Assoc0, Assoc) :-
    put_assoc(Key, Assoc0, true, Assoc).

is_hopeless(Summaries, Name) :-
    summaries_hopeless(Summaries, Known),
    get_assoc(Name, Known, _).

key_entry(Summaries, Key, Entry) :-
    summaries_entries(Summaries, Entries),
    (   get_assoc(Key, Entries, Found)
    ->  Entry = Found
    ;   existence_error(summary, Key)
    ).

%!  summary_of(+Summaries:compound, +Key:compound, -Summary:compound) is det.
%!  summary_component(+Summaries:compound, +Key:compound, -Keys:list) is det.
%!  component_certificate(+Summaries:compound, +Keys:list, -Members:list) is det.
%!  sees_fractions(+Summaries:compound, +Key:compound) is semidet.

summary_of(Summaries, Key, Summary) :-
    key_entry(Summaries, Key, Entry),
    entry_summary(Entry, Summary).

summary_component(Summaries, Key, Keys) :-
    component_certificate(Summaries, [Key], Members),
    maplist(arg(1), Members, Keys).

component_certificate(Summaries, [Key|_], Members) :-
    key_entry(Summaries, Key, Entry),
    entry_members(Entry, Members).

sees_fractions(Summaries, Key) :-
    key_entry(Summaries, Key, Entry),
    entry_fractions(Entry, true).

%!  meets_opaque_goal(+Summaries:compound, +Key:compound) is semidet.
%
%   An opaque goal is among the blockers of Key, or of a callee that it blames.

meets_opaque_goal(Summaries, Key) :-
    key_entry(Summaries, Key, Entry),
    entry_opaque(Entry, true).

%!  has_ground_mode(+Summary:compound) is semidet.
%
%   A call with all its arguments ground terminates.

has_ground_mode(summary(_, _, Modes)) :-
    member(Premises, Modes),
    ground_mode(Premises, _),
    !.

ground_mode([], []).
ground_mode([Premise|Premises], Mode) :-
    (   atom(Premise)
    ->  Mode = []
    ;   ( Premise = ground(Position) -> true ; Premise = spine(Position) ),
        Mode = [Position|Positions],
        ground_mode(Premises, Positions)
    ).

%!  summary_modes(+Summaries:compound, +Key:compound, -Pairs:list(pair)) is det.
%
%   Pairs has Mode-Assumptions for each minimal terminating mode of ground positions, in order.

summary_modes(Summaries, Key, Pairs) :-
    summary_of(Summaries, Key, summary(_, _, Modes)),
    convlist(ground_mode, Modes, All),
    sort(All, Sorted),
    convlist(minimal_mode(Sorted, Modes), Sorted, Pairs).

minimal_mode(All, Modes, Mode, Mode-Assumptions) :-
    \+ ( member(Other, All), Other \== Mode, ord_subset(Other, Mode) ),
    fewest_assumptions(Modes, mode(_, Mode), Assumptions).

%!  summary_proves(+Summaries:compound, +Target:compound, -Assumptions:list(atom)) is semidet.
%
%   Target terminates, and no mode of its summary asks for fewer than these Assumptions.

summary_proves(Summaries, Target, Assumptions) :-
    arg(1, Target, Key),
    summary_of(Summaries, Key, summary(_, _, Modes)),
    fewest_assumptions(Modes, Target, Assumptions),
    \+ ( memberchk(integer_arithmetic, Assumptions), has_non_integer(Target) ).

fewest_assumptions(Modes, Target, Assumptions) :-
    convlist(assumptions_for(Target), Modes, Options),
    msort(Options, [_-Assumptions|_]).

assumptions_for(Target, Premises, Count-Assumptions) :-
    partition(atom, Premises, Names, Tests),
    maplist(meets(Target), Tests),
    length(Names, Count),
    sort(Names, Assumptions).

meets(Target, Test) :-
    Test =.. [Level, Position],
    has_level(Target, Position, Level).

has_level(mode(_, Mode), Position, Level) :-
    memberchk(Level, [spine, ground]),
    memberchk(Position, Mode).
has_level(query(_, Goal), Position, Level) :-
    arg(Position, Goal, Argument),
    (   Level == spine
    ->  '$skip_list'(_, Argument, Tail),
        nonvar(Tail)
    ;   call(Level, Argument)
    ).
has_level(typed(_, Types), Position, Level) :-
    nth1(Position, Types, Type),
    type_has_level(Level, Type).

type_has_level(spine, Type) :-
    (   type_ground(Type)
    ->  true
    ;   list_type(any, List),
        type_subset(Type, List)
    ).
type_has_level(ground, Type) :-
    type_ground(Type).
type_has_level(number, Type) :-
    type_subset(Type, number).
type_has_level(integer, Type) :-
    type_subset(Type, integer(unbounded, unbounded)).

% To assume integers would leave out the very calls that are asked about.
has_non_integer(query(_, Goal)) :-
    compound(Goal),
    arg(_, Goal, Argument),
    nonvar(Argument),
    \+ integer(Argument),
    !.
has_non_integer(typed(_, Types)) :-
    sub_term(const(Constant), Types),
    number(Constant),
    !.

%!  summary_blockers(+Summaries:compound, +Key:compound, -Blockers:list) is det.
%
%   What keeps the summary from proving that Key terminates with all its arguments ground. Each is
%   own(Reason); callee(Callee, Goal, At), if that has no such proof either; or unbound(Callee,
%   Goal, At), if it has one that Goal is not known to meet.

summary_blockers(Summaries, Key, Blockers) :-
    key_entry(Summaries, Key, Entry),
    entry_blockers(Entry, Stored),
    maplist(blocker(Summaries), Stored, Blockers).

blocker(_, own(Reason), Blocker) =>
    Blocker = own(Reason).
blocker(Summaries, call(Callee, Goal, At), Blocker) =>
    summary_of(Summaries, Callee, Summary),
    (   has_ground_mode(Summary)
    ->  Blocker = unbound(Callee, Goal, At)
    ;   Blocker = callee(Callee, Goal, At)
    ).

%!  summary_reasons(+Summaries:compound, +Key:compound, -Reasons:list) is det.
%
%   The nearest few blockers of Key and of the callees that it blames, as reasons for unknown.

summary_reasons(Summaries, Key, Reasons) :-
    summary_blockers(Summaries, Key, Blockers),
    list_to_assoc([Key-seen], Seen),
    most_reasons(Most),
    nearest(Blockers, [], Seen, Summaries, Most, All),
    list_to_set(All, Reasons).

% Breadth first: Later has the callees whose blockers come next, the last first.
nearest(_, _, _, _, 0, Reasons) =>
    Reasons = [].
nearest([], [], _, _, _, Reasons) =>
    Reasons = [].
nearest([], Later, Seen, Summaries, Left, Reasons) =>
    reverse(Later, Callees),
    maplist(summary_blockers(Summaries), Callees, Lists),
    append(Lists, Blockers),
    nearest(Blockers, [], Seen, Summaries, Left, Reasons).
nearest([callee(Callee, _, _)|Blockers], Later, Seen0, Summaries, Left, Reasons) =>
    (   get_assoc(Callee, Seen0, _)
    ->  nearest(Blockers, Later, Seen0, Summaries, Left, Reasons)
    ;   put_assoc(Callee, Seen0, seen, Seen),
        nearest(Blockers, [Callee|Later], Seen, Summaries, Left, Reasons)
    ).
nearest([Blocker|Blockers], Later, Seen, Summaries, Left, Reasons) =>
    (   Blocker = unbound(Callee, _, _)
    ->  unranked(Summaries, Callee, Reason)
    ;   Blocker = own(Reason)
    ),
    Reasons = [Reason|Others],
    Fewer is Left - 1,
    nearest(Blockers, Later, Seen, Summaries, Fewer, Others).

unranked(Summaries, Key, no_ranking(Indicators)) :-
    summary_component(Summaries, Key, Keys),
    maplist(key_indicator, Keys, All),
    sort(All, Indicators).

%!  summary_items(+Summaries:compound, +Keys:list, -Items:list) is det.
%!  summary_certificate(+Summaries:compound, +Key:compound, -Certificate:compound) is det.
%
%   The lemmas and the certificates of all the components that Keys reach, leaves first.

summary_items(Summaries, Keys, Items) :-
    summaries_program(Summaries, Program),
    program_components(Program, Keys, Components),
    foldl(component_items(Summaries), Components, Items, []).

% The members that were specialised together share one item.
component_items(Summaries, Keys, Items0, Items) :-
    maplist(lemmas_of(Summaries), Keys, Lists),
    append(Lists, Pairs),
    pairs_values(Pairs, Lemmas),
    list_to_set(Lemmas, Distinct),
    component_certificate(Summaries, Keys, Members),
    append(Distinct, [component(Members)|Items], Items0).

summary_certificate(Summaries, Key, summaries(Items)) :-
    summary_items(Summaries, [Key], Items).
