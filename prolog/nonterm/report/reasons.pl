:- module(nonterm_reasons,
          [ reason_findings/3,          % +Scope, +Reasons, -Findings
            goal_findings/3,            % +Scope, +Goals, -Findings
            make_scope/2,               % +Fields, -Scope
            assumption_texts/2          % +Proof, -Texts
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../check').
:- use_module('../program').
:- use_module('../source').
:- use_module(sites).
:- use_module(spelling).
:- use_module(terms).

/** <module> Why a verdict is unknown, in words
*/

%!  make_scope(+Fields:list, -Scope:compound) is det.
%
%   What the reasons are about: the `source`, the `root` key if there is one, and a `program` that
%   holds it if the caller has one. With `spelt(true)` goals get the variable names of their
%   clauses, which takes a search for each.

:- record scope(source, root=none, program=none, spelt=false).

%!  reason_findings(+Scope:compound, +Reasons:list, -Findings:list(dict)) is det.
%
%   Reasons that lie in a library alone come after the others.

reason_findings(Scope0, Reasons, Findings) :-
    with_program(Scope0, Reasons, Scope),
    maplist(reason_finding(Scope), Reasons, Found),
    own_first(Found, Findings).

%!  goal_findings(+Scope:compound, +Goals:list, -Findings:list(dict)) is det.
%
%   The same for the goal/3 terms of a `provided` proof.

goal_findings(Scope0, Goals, Findings) :-
    with_program(Scope0, Goals, Scope),
    maplist(goal_finding(Scope), Goals, Found),
    own_first(Found, Findings).

own_first(Found, Findings) :-
    list_to_set(Found, Distinct),
    map_list_to_pairs(rank, Distinct, Ranked),
    keysort(Ranked, Sorted),
    pairs_values(Sorted, Findings).

rank(Finding, Rank) :-
    (   get_dict(inside, Finding, _)
    ->  Rank = 2
    ;   get_dict(goal, Finding, _)
    ->  Rank = 1
    ;   Rank = 3
    ).

with_program(Scope0, Reasons, Scope) :-
    (   scope_program(Scope0, none),
        member(Reason, Reasons),
        reason_place(Reason, At),
        needs_site(Scope0, At)
    ->  scope_source(Scope0, Source),
        scope_root(Scope0, Root),
        source_program(Source, [Root], Program),
        set_program_of_scope(Program, Scope0, Scope)
    ;   Scope = Scope0
    ).

reason_place(goal(_, _, At), At).
reason_place(may_not_end(_, At), At).
reason_place(provided(Goals, _), At) :-
    member(goal(_, _, At), Goals).

needs_site(Scope, at(File, _)) :-
    scope_root(Scope, Root),
    Root \== none,
    (   scope_spelt(Scope, true)
    ->  true
    ;   scope_source(Scope, Source),
        key_indicator(Root, Key),
        \+ source_meaning(Source, Key, definition([entry(_, _, _, File, _)|_], _))
    ).

reason_finding(Scope, goal(Why, Goal, At), Finding) =>
    goal_finding(Scope, goal(Why, Goal, At), Plain),
    put_dict(kind, Plain, goal, Finding).
reason_finding(Scope, may_not_end(Goal, At), Finding) =>
    obstacle_finding(Scope, Goal, At,
                     "may have endless answers, as too little is known to be bound", Plain),
    put_dict(kind, Plain, may_not_end, Finding).
reason_finding(Scope, provided(Goals, Proof), Finding) =>
    goal_findings(Scope, Goals, Found),
    assumption_texts(Proof, Assumptions),
    maplist(get_dict(goal), Found, Texts),
    list_to_set(Texts, Distinct),
    listed(5, Distinct, "and", List),
    format(string(Text),
           "it terminates provided that each call of ~s does; such a call is taken to leave no \c
            delayed goal and to change no term in place", [List]),
    Finding = json{kind:provided, text:Text, goals:Found, assumptions:Assumptions}.
reason_finding(Scope, Reason, Finding) =>
    functor(Reason, Kind, _),
    scope_source(Scope, Source),
    general_text(Reason, Source, Text),
    Finding = json{kind:Kind, text:Text}.

goal_finding(Scope, goal(Why, Goal, At), Finding) :-
    once(obstacle(Why, Goal, Obstacle)),
    obstacle_finding(Scope, Goal, At, Obstacle, Plain),
    put_dict(why, Plain, Why, Finding).

%   The place is the user's own line. If the goal is in a library, `inside` has its place there.

obstacle_finding(Scope, Goal, At, Obstacle, Finding) :-
    scope_source(Scope, Source),
    (   needs_site(Scope, At),
        scope_program(Scope, Program),
        scope_root(Scope, Root),
        goal_site(Source, Program, Root, Goal, At, Site)
    ->  site_origin(Site, Origin),
        site_entry(Site, Entry)
    ;   Origin-Entry = none-own
    ),
    shown_goal(Source, Origin, Goal, GoalText),
    (   Entry = call(Call, CallAt, CallOrigin)
    ->  shown_goal(Source, CallOrigin, Call, CallText),
        format(string(Text), "~s leads to ~s in a library, which ~s",
               [CallText, GoalText, Obstacle]),
        placed(At, json{}, Inside),
        placed(CallAt, json{text:Text, goal:GoalText, call:CallText, inside:Inside}, Finding)
    ;   format(string(Text), "~s ~s", [GoalText, Obstacle]),
        placed(At, json{text:Text, goal:GoalText}, Finding)
    ).

shown_goal(Source, _, Goal, Text), nonvar(Goal), Goal = (:- Directive) =>
    brief_texts(Source, [Directive], [Text]).
shown_goal(Source, Origin, Goal, Text), spelt_goal(Source, Origin, Goal, Spelt) =>
    Text = Spelt.
shown_goal(Source, _, Goal, Text) =>
    brief_texts(Source, [Goal], [Text]).

%   obstacle(+Why, +Goal, -Words): the first that fits is true of Goal.

obstacle(Why, Goal, Words) :-
    nonvar(Goal),
    Goal = (:- Cause),
    (   subsumes_term(syntax_error(_), Cause)
    ->  Words = "makes SWI-Prolog skip a term, and what that leaves is not modelled"
    ;   Why == (dynamic)
    ->  Words = "lets clauses be added that the text does not show"
    ;   Words = "makes the running program differ from its text in a way that is not modelled"
    ).
obstacle(Why, Goal, Words) :-
    memberchk(Why, [dynamic, side_effect]),
    strip_module(Goal, _, Plain),
    callable(Plain),
    functor(Plain, Name, _, _),
    database_goal(Names, Words),
    memberchk(Name, Names).
obstacle(dynamic,     _, "may have clauses that the text does not show").
obstacle(foreign,     _, "is foreign code").
obstacle(input,       _, "depends on input").
obstacle(coroutine,   _, "delays or resumes a goal in a way that is not modelled").
obstacle(constraint,  _, "is a constraint that is not modelled").
obstacle(meta_call,   _, "calls something that is not known before the run").
obstacle(side_effect, _, "has an effect that is not modelled").
obstacle(unreadable,  _, "has clauses that cannot be read").
obstacle(_,           _, "is not modelled").

database_goal([assert, asserta, assertz, retract, retractall, abolish, erase, recorda, recordz],
              "changes the database in a way that is not modelled").
database_goal([clause, rule, nth_clause, recorded, instance],
              "reads clauses or records that are not known before the run").

general_text(unproved_loop(Query), Source, Text) =>
    variable_names(Query, [], Names),
    goal_text(notation(Source, Names), Query, QueryText),
    format(string(Text), "suspect, not proved: ~s loops if cuts and built-ins are ignored",
           [QueryText]).
general_text(no_ranking(Indicators), Source, Text) =>
    maplist(local_indicator(Source), Indicators, Texts),
    listed(8, Texts, "and", List),
    format(string(Text), "nothing was found that shrinks in each recursive call of ~s", [List]).
general_text(distrusted(Name), _, Text) =>
    format(string(Text), "a proof was found, but it assumes ~w, which is distrusted", [Name]).
general_text(work_limit, _, Text) =>
    Text = "neither a loop nor a proof was found within the work budget".
general_text(time_limit(Seconds), _, Text) =>
    format(string(Text), "the time limit of ~w s ran out", [Seconds]).
general_text(memory_limit(Bytes), _, Text) =>
    format(string(Text), "the memory limit of ~D bytes was reached", [Bytes]).
general_text(rejected_proof(_), _, Text) =>
    Text = "a proof was found, but its checker did not accept it".
general_text(Reason, Source, Text) =>
    brief_texts(Source, [Reason], [Text]).

local_indicator(_, Name/Arity, Text) =>
    indicator_text(Name/Arity, Text).
local_indicator(Source, Key, Text) =>
    key_text(Source, Key, Text).

%!  assumption_texts(+Proof:compound, -Texts:list(string)) is det.

assumption_texts(Proof, Texts) :-
    proof_assumptions(Proof, Assumptions),
    maplist(assumption_text, Assumptions, Texts).

assumption_text(Assumption, Text) :-
    (   atom(Assumption)
    ->  atom_string(Assumption, Text)
    ;   readable_text(Assumption, Stopped),
        sub_string(Stopped, 0, _, 1, Text)
    ).
