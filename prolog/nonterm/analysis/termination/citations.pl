:- module(nonterm_citations,
          [ with_summaries/2,           % +Summaries, :Goal
            citable_summaries/3,        % +Program, +Target, -Citable
            citation/6,                 % +Policy, +Key, +Goal, +Branch, -Mode, -Properties
            citation_facts/3,           % +Policy, +Key, -Facts
            cited_items/3               % +Policy, +Keys, -Items
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../summaries', [summarise/3]).
:- use_module('../summaries/table').
:- use_module(builtin_facts).
:- use_module(policy).

/** <module> Calls that the fast pass has settled

A call that meets a terminating mode of its summary is *cited*: the summary stands for its clauses,
as a row of the table does for a built-in.
*/

:- meta_predicate with_summaries(+, 0).

%!  with_summaries(+Summaries:compound, :Goal:callable) is semidet.
%
%   Run Goal once. Its attempts on the program of Summaries cite these, and make none of their own.

with_summaries(Summaries, Goal) :-
    (   nb_current(nonterm_citable, Outer)
    ->  true
    ;   Outer = []
    ),
    b_setval(nonterm_citable, Summaries),
    once(Goal),
    b_setval(nonterm_citable, Outer).

%!  citable_summaries(+Program, +Target:compound, -Citable:compound) is det.
%
%   To assume integers would be of no use where the target or the program has other numbers.

citable_summaries(Program, Target, citable(Summaries, Refused)) :-
    arg(1, Target, Key),
    (   nb_current(nonterm_citable, Given),
        Given \== [],
        summaries_program(Given, Summarised),
        same_term(Summarised, Program),
        catch(summary_of(Given, Key, _), error(existence_error(summary, _), _), fail)
    ->  Summaries = Given
    ;   summarise(Program, [Key], Summaries)
    ),
    (   Target = mode(_, _),
        \+ sees_fractions(Summaries, Key)
    ->  Refused = []
    ;   Refused = [integer_arithmetic]
    ).

%!  citation(+Policy:compound, +Key:compound, +Goal:callable, +Branch:compound, -Mode:list,
%!           -Properties:list) is semidet.
%
%   Goal meets Mode, which has the fewest assumptions, and has the Properties of a built-in.

citation(Policy, Key, Goal, Branch, Mode, Properties) :-
    policy_summaries(Policy, citable(Summaries, Refused)),
    policy_walked(Policy, Walked),
    \+ get_assoc(Key, Walked, _),
    summary_of(Summaries, Key, summary(Rules, Sizes, Modes)),
    Modes \== [],
    findall(Test, mentioned_test(Rules, Modes, Test), All),
    sort(All, Tests),
    include(holds_of(Branch, Goal), Tests, Holding),
    convlist(usable_mode(Holding, Refused), Modes, Usable),
    keysort(Usable, [_-Mode|_]),
    convlist(rule_property(Holding, Goal), Rules, Gives),
    convlist(size_property(Goal), Sizes, Laws),
    append(Gives, Laws, Properties).

mentioned_test(Rules, Modes, Test) :-
    (   member(Tests, Modes)
    ;   member(Rule, Rules),
        arg(1, Rule, Tests)
    ),
    member(Test, Tests),
    compound(Test).

holds_of(Branch, Goal, Test) :-
    test_on(Goal, Test, Applied),
    tests_hold(Branch, Goal, [Applied]).

test_on(Goal, Test, Applied) :-
    Test =.. [Name, Position],
    arg(Position, Goal, Argument),
    Applied =.. [Name, Argument].

usable_mode(Holding, Refused, Mode, Count-Mode) :-
    partition(atom, Mode, Assumptions, Tests),
    subset(Tests, Holding),
    intersection(Assumptions, Refused, []),
    length(Assumptions, Count).

rule_property(Holding, Goal, Rule, Property) :-
    Rule =.. [When, Tests, Result],
    subtract(Tests, Holding, Open),
    (   Open == []
    ->  true
    ;   When == rule,
        Result \== false
    ),
    (   Result == false
    ->  Property = raises
    ;   ( Result = spine(Position) -> Known = nonvar(Position) ; Known = Result ),
        maplist(test_on(Goal), [Known|Open], [Given|Needed]),
        Property = gives(Needed, [Given])
    ).

size_property(Goal, size(Norm, Larger, Smaller, Gap), size(law([], Above >= Below))) :-
    memberchk(Norm, [size, length]),
    foldl(add_size(Norm, Goal), Larger, 0, Above),
    foldl(add_size(Norm, Goal), Smaller, Gap, Below).

add_size(Norm, Goal, Position, Sum, Sum + Size) :-
    arg(Position, Goal, Argument),
    Size =.. [Norm, Argument].

%!  citation_facts(+Policy:compound, +Key:compound, -Facts:list) is det.

citation_facts(Policy, Key, [cited(Key)|Facts]) :-
    policy_summaries(Policy, citable(Summaries, _)),
    (   sees_fractions(Summaries, Key)
    ->  Facts = [inexact]
    ;   Facts = []
    ).

%!  cited_items(+Policy:compound, +Keys:list, -Items:list) is det.
%
%   The proofs of the summaries of Keys.

cited_items(_, [], Items) =>
    Items = [].
cited_items(Policy, Keys, Items) =>
    policy_summaries(Policy, citable(Summaries, _)),
    summary_items(Summaries, Keys, Items).
