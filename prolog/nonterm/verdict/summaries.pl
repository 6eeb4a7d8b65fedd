:- module(nonterm_verdict_summaries,
          [ checked_summaries/2,        % +Program, -Summaries
            checked_summaries/3,        % +Program, +Roots, -Summaries
            paired_summaries/5,         % +Program, +Roots, +Options, -Plain, -Provided
            summaries_with_lemma/6      % +Summaries0, +Key, +Mode, +Proof, -Summaries, -Changed
          ]).
:- reexport('../analysis/summaries/table',
            [ summary_of/3, summary_modes/3, summary_proves/3, summary_blockers/3,
              summary_reasons/3, summary_items/3, summary_certificate/3, summaries_components/2,
              summary_component/3, summaries_program/2
            ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../analysis/summaries/component').
:- use_module('../analysis/summaries/specialisation').
:- use_module('../analysis/summaries/table').
:- use_module('../check/summaries').
:- use_module('../program').
:- use_module(limits).

/** <module> Checked summaries of a whole program

Each component is summarised and checked before its callers see it. Programs have many components in
common: those of SWI-Prolog's libraries, and those that the entries of a project load. So solutions
are kept, under a hash of all that they depend on, and none can go stale. Threads share them; two
that race store the same.
*/

:- meta_predicate without_garbage(1, -).

:- dynamic kept_solution/2.
:- volatile kept_solution/2.

most_kept_cells(4_000_000).

%!  checked_summaries(+Program:compound, -Summaries:compound) is det.
%!  checked_summaries(+Program:compound, +Roots:list, -Summaries:compound) is det.

checked_summaries(Program, Summaries) :-
    program_keys(Program, Keys),
    checked_summaries(Program, Keys, Summaries).

checked_summaries(Program, Roots, Summaries) :-
    program_components(Program, Roots, Components),
    empty_summaries(Program, Components, Empty),
    foldl(add_component, Components, Empty, Summaries).

%!  paired_summaries(+Program:compound, +Roots:list, +Options:list, -Plain:compound,
%!                   -Provided:compound) is det.
%
%   The summaries of Program, and of its variant in which the opaque goals end. The roots that
%   need the least come first. A component that the limits of Options stop gets no claim, for
%   the reason `unfinished`.

paired_summaries(Program, Roots, Options, Plain, Provided) :-
    program_components(Program, Roots, Components),
    program_providing(Program, Providing),
    empty_summaries(Program, Components, Plain0),
    empty_summaries(Providing, Components, Provided0),
    empty_assoc(Empty),
    foldl(weighed(Program), Components, Empty, Weights),
    map_list_to_pairs(key_weight(Weights), Roots, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Lightest),
    program_components(Program, Lightest, Ordered),
    foldl(add_to_both(Program, Options), Ordered, Plain0-Provided0, Plain-Provided).

% The longest chain of calls stands for the work that a predicate needs.
weighed(Program, Keys, Weights0, Weights) :-
    findall(Below,
            (   member(Key, Keys),
                program_callees(Program, Key, Callees),
                member(Callee, Callees),
                get_assoc(Callee, Weights0, Below)
            ),
            All),
    max_list([0|All], Most),
    length(Keys, Count),
    Weight is Most + Count,
    foldl(with_weight(Weight), Keys, Weights0, Weights).

with_weight(Weight, Key, Weights0, Weights) :-
    put_assoc(Key, Weights0, Weight, Weights).

key_weight(Weights, Key, Weight) :-
    get_assoc(Key, Weights, Weight).

% A large component may take long, but an alarm for each single predicate would cost too much.
add_to_both(Program, Options, Keys, Both0, Both) :-
    (   (   Keys = [_]
        ->  \+ past_deadline(Options, _),
            solved_in_both(Program, Keys, Both0, Solved)
        ;   within_limits(Options, solved_in_both(Program, Keys, Both0, Solved), Outcome),
            Outcome == finished
        )
    ->  Both = Solved
    ;   Both0-Both = (Plain0-Provided0)-(Plain-Provided),
        component_problem(Plain0, Keys, Problem),
        claimless_solution(Problem, unfinished, Solution),
        add_solution(Solution, Plain0, Plain),
        add_solution(Solution, Provided0, Provided)
    ).

solved_in_both(Program, Keys, Plain0-Provided0, Plain-Provided) :-
    add_component(Keys, none, Outcome, Provided0, Provided),
    (   Keys = [Key|_],
        reaches_provided(Program, Key)
    ->  add_component(Keys, Provided, _, Plain0, Plain)
    ;   add_outcome(Outcome, Plain0, Plain)
    ).

add_component(Keys, Summaries0, Summaries) :-
    add_component(Keys, none, _, Summaries0, Summaries).

% What the component leaves open is specialised, and the lemmas from that enter a second solution.
% Provided is `none`, or has the component with its opaque goals taken to end, which is easier.
add_component(Keys, Provided, Tried-Solution, Summaries0, Summaries) :-
    without_garbage(solution(Summaries0, Provided, Keys), First),
    add_solution(First, Summaries0, Summaries1),
    (   Provided \== none,
        forall(member(Key, Keys), summary_blockers(Provided, Key, [_|_]))
    ->  Tried = tried(none, [], 0)
    ;   without_garbage(checked_specialisation(Summaries1, Keys), Tried)
    ),
    add_specialisation(Tried, Summaries1, Summaries2),
    (   Tried = tried(none, _, _)
    ->  Solution-Summaries = First-Summaries2
    ;   solution(Summaries2, none, Keys, Solution),
        add_solution(Solution, Summaries2, Summaries)
    ).

% Backtracking frees at once what the garbage collector would have to tell from the whole program.
without_garbage(Goal, Result) :-
    findall(Found, once(call(Goal, Found)), [Result]).

add_outcome(Tried-Solution, Summaries0, Summaries) :-
    add_specialisation(Tried, Summaries0, Summaries1),
    add_solution(Solution, Summaries1, Summaries).

checked_specialisation(Summaries, Keys, tried(Proof, Hopeless, Spent)) :-
    specialisation(Summaries, Keys, tried(Found, Hopeless, Spent)),
    (   Found = proof(Lemmas, Item, Callees),
        summaries_program(Summaries, Program),
        check_specialised(Program, Callees, Item, Checked),
        subset(Lemmas, Checked)
    ->  Proof = Found
    ;   Proof = none
    ).

solution(Summaries, Provided, Keys, Solution) :-
    summaries_program(Summaries, Program),
    component_problem(Summaries, Keys, Problem),
    (   is_from_files(Problem)
    ->  variant_sha1(Problem, Hash),
        (   kept_solution(Hash, Known)
        ->  Solution = Known
        ;   checked_solution(Program, Provided, Problem, Solution),
            keep(Hash, Solution)
        )
    ;   checked_solution(Program, Provided, Problem, Solution)
    ).

% Each edit, closure and lemma makes new problems, so a long session starts afresh now and then.
keep(Hash, Solution) :-
    most_kept_cells(Most),
    (   '$term_size'(Hash-Solution, Most, Size)
    ->  Cells is Size + 32,                     % the clause and the hash take room too
        flag(nonterm_kept_cells, Before, Before + Cells),
        (   Before + Cells > Most
        ->  flag(nonterm_kept_cells, _, Cells),
            retractall(kept_solution(_, _))
        ;   true
        ),
        assertz(kept_solution(Hash, Solution))
    ;   true
    ).

% Other clauses may share subterms, which the hash would meet each time.
is_from_files(problem(Definitions, _, _)) :-
    \+ memberchk(definition(_, [clause(_, _, origin(none, _, _, _))|_], _, _), Definitions).

checked_solution(Program, Provided, Problem, Solution) :-
    program_memory_limit(Program, Bytes),
    solve_component(Problem, Bytes, Found),
    Found = solution(Members, _, _),
    Problem = problem(Definitions, Callees, _),
    maplist(definition_lemmas, Definitions, Lemmas),
    (   (   maplist(is_checked_in(Provided), Members)
        ;   check_component(Program, Callees, Lemmas, Members)
        )
    ->  Solution = Found
    ;   claimless_solution(Problem, rejected_proof(nonterm_summaries), Solution)
    ).

% An answer that runs no opaque goal is also one where those goals end and bind anything.
is_checked_in(Provided, member(Key, summary(Rules, Sizes, []), _, _)) :-
    Provided \== none,
    summary_of(Provided, Key, summary(Rules, Sizes, _)).

definition_lemmas(definition(Key, _, _, Modes), Key-Modes).

%!  summaries_with_lemma(+Summaries0:compound, +Key:compound, +Mode:list, +Proof:compound,
%!                       -Summaries:compound, -Changed:list) is det.
%
%   Proof, which has been checked, shows that Mode of Key terminates. Summaries cites it, and has
%   new summaries for the ordered set Changed: Key and the callers that it helps.

summaries_with_lemma(Summaries0, Key, Mode, Proof, Summaries, Changed) :-
    add_lemma(Key, Mode, Proof, Summaries0, Summaries1),
    summary_component(Summaries1, Key, Keys),
    summaries_components(Summaries1, Components),
    once(append(_, [Keys|Later], Components)),
    empty_assoc(None),
    renew(Keys, Summaries1-None, State),
    foldl(renew_if_affected, Later, State, Summaries-Renewed),
    assoc_to_keys(Renewed, Changed).

renew_if_affected(Keys, State0, State) :-
    State0 = Summaries-Renewed,
    summaries_program(Summaries, Program),
    (   member(Key, Keys),
        program_callees(Program, Key, Callees),
        member(Callee, Callees),
        get_assoc(Callee, Renewed, _)
    ->  renew(Keys, State0, State)
    ;   State = State0
    ).

renew(Keys, Summaries0-Renewed0, Summaries-Renewed) :-
    add_component(Keys, Summaries0, Summaries),
    foldl(note_change(Summaries0, Summaries), Keys, Renewed0, Renewed).

note_change(Before, After, Key, Renewed0, Renewed) :-
    summary_of(Before, Key, Old),
    (   summary_of(After, Key, Old)
    ->  Renewed = Renewed0
    ;   put_assoc(Key, Renewed0, changed, Renewed)
    ).
