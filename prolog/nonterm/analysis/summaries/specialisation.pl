:- module(nonterm_summaries_specialisation,
          [ specialisation/3            % +Summaries, +Keys, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module('../../program/components').
:- use_module(component).
:- use_module(table).
:- use_module(variants).

/** <module> A second try at a component, with a summary for each pattern of calls

The variants of variants.pl form a program of their own, which the fast pass summarises like any
other. The modes of a root are lemmas for its predicate.
*/

%!  specialisation(+Summaries:compound, +Keys:list, -Outcome:compound) is det.
%
%   Summaries has the component Keys and its callees. Outcome is tried(Proof, Hopeless, Spent).
%   Proof is `none`, or proof(Lemmas, Item, Callees): the Key-Modes that the certificate Item
%   proves, given the Key-Summary of Callees. Hopeless names the variants that are not worth making
%   again, and Spent counts the clauses made.

specialisation(Summaries, Keys, tried(Proof, Hopeless, Spent)) :-
    (   component_variants(Summaries, Keys, Roots, Variants, Refused, Spent)
    ->  solved(Summaries, Keys, Roots, Variants, Proof, Useless),
        append(Useless, Refused, Hopeless)
    ;   Proof-Hopeless-Spent = none-[]-0
    ).

% The roots alone would fare as their predicates did.
solved(Summaries, Keys, Roots, Variants, Proof, Useless) :-
    pairs_values(Roots, Names),
    assoc_to_keys(Variants, All),
    (   same_length(Names, All)
    ->  Proof-Useless = none-[]
    ;   assoc_to_values(Variants, Definitions),
        variant_summaries(Summaries, Keys, Definitions, Start),
        reached(Start, Names, Components),
        foldl(add_component, Components, Start, Solved),
        append(Components, Reached),
        exclude(is_of_use(Solved, Variants), Reached, Useless),
        exclude(has_value_in(Useless), Roots, Proved),
        ( Proved == [] -> Proof = none ; proof(Solved, Variants, Proved, Proof) )
    ).

variant_summaries(Summaries, [Key|_], Definitions, Start) :-
    summaries_program(Summaries, Program0),
    maplist(variant_clauses, Definitions, Pairs),
    program_with_clauses(Program0, Pairs, Program),
    summaries_of_variant(Summaries, Program, [], Changed),
    (   sees_fractions(Summaries, Key)
    ->  without_assumption(integer_arithmetic, Changed, Start)
    ;   Start = Changed
    ).

variant_clauses(variant(Name, _, _, _, Residuals), Name-Clauses) :-
    maplist(arg(3), Residuals, Clauses).

reached(Summaries, Names, Components) :-
    summaries_program(Summaries, Program),
    components(called_variants(Program), Names, Components).

called_variants(Program, Name, Names) :-
    program_callees(Program, Name, Callees),
    include(is_variant, Callees, Names).

is_variant(clone(_, variant(_))).

add_component(Names, Summaries0, Summaries) :-
    summaries_program(Summaries0, Program),
    program_memory_limit(Program, Bytes),
    component_problem(Summaries0, Names, Problem),
    solve_component(Problem, Bytes, Solution),
    add_solution(Solution, Summaries0, Summaries).

% A root needs a ground mode, and any other variant one that asks nothing of its new variables.
is_of_use(Summaries, Variants, Name) :-
    get_assoc(Name, Variants, variant(_, _, Pattern, Fresh, _)),
    summary_of(Summaries, Name, Summary),
    (   Fresh == [],
        is_most_general_term(Pattern)
    ->  has_ground_mode(Summary)
    ;   term_variables(Pattern, Parameters),
        Call =.. [call|Parameters],
        has_open_mode(Summary, Call, Fresh)
    ).

has_value_in(Values, _-Value) :-
    memberchk(Value, Values).

proof(Summaries, Variants, Roots, proof(Lemmas, specialised(Used, Certificates), Callees)) :-
    maplist(root_modes(Summaries), Roots, Lemmas),
    pairs_values(Roots, Names),
    reached(Summaries, Names, Components),
    maplist(component_certificate(Summaries), Components, Certificates),
    append(Components, Reached),
    maplist(named(Variants), Reached, Used),
    summaries_program(Summaries, Program),
    maplist(program_callees(Program), Reached, Lists),
    ord_union(Lists, Called),
    exclude(is_variant, Called, Keys),
    maplist(with_summary(Summaries), Keys, Callees).

root_modes(Summaries, Key-Name, Key-Modes) :-
    summary_of(Summaries, Name, summary(_, _, Modes)).

named(Variants, Name, Variant) :-
    get_assoc(Name, Variants, Variant).

with_summary(Summaries, Key, Key-Summary) :-
    summary_of(Summaries, Key, Summary).
