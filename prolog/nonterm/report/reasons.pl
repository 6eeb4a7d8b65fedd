:- module(nonterm_reasons,
          [ reason_findings/3,          % +Scope, +Reasons, -Findings
            goal_findings/3,            % +Scope, +Goals, -Findings
            make_scope/2,               % +Fields, -Scope
            assumption_texts/2          % +Proof, -Texts
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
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
%   holds it if the caller has one. A `thorough` scope searches the program for each goal, to give
%   it the variable names of its clause. A table, which words thousands, cannot afford that.

:- record scope(source, root=none, program=none, thorough=false).

%!  reason_findings(+Scope:compound, +Reasons:list, -Findings:list(dict)) is det.
%!  goal_findings(+Scope:compound, +Goals:list, -Findings:list(dict)) is det.
%
%   Goals are the goal/3 terms of a `provided` proof. The user's own goals come before those of a
%   library. A scope that is not thorough keeps only the first few goals among Reasons.

reason_findings(Scope0, Reasons, Findings) :-
    with_program(Scope0, Reasons, Scope),
    own_first(Scope, Reasons, All),
    partition(has_place, All, Placed, General),
    (   scope_thorough(Scope, false),
        length(Kept, 8),
        append(Kept, _, Placed)
    ->  true
    ;   Kept = Placed
    ),
    append(Kept, General, Shown),
    findings(reason_finding, Scope, Shown, Findings).

goal_findings(Scope0, Goals, Findings) :-
    with_program(Scope0, Goals, Scope),
    own_first(Scope, Goals, Ordered),
    findings(goal_finding, Scope, Ordered, Findings).

:- meta_predicate findings(4, +, +, -).

%   Near and Far bound the keys searched for the first goal, which a table shows, and the others.

findings(_, _, [], []).
findings(Wording, Scope, [Reason|Reasons], Findings) :-
    ( scope_thorough(Scope, true) -> Near-Far = 1000-1000 ; Near-Far = 25-0 ),
    call(Wording, Scope, Near, Reason, First),
    maplist(call(Wording, Scope, Far), Reasons, Others),
    list_to_set([First|Others], Findings).

own_first(Scope, Reasons, Ordered) :-
    partition(in_library(Scope), Reasons, Library, Own),
    append(Own, Library, Ordered).

in_library(Scope, Reason) :-
    reason_place(Reason, At),
    library_place(Scope, At).

library_place(Scope, at(File, _)) :-
    scope_program(Scope, Program),
    Program \== none,
    \+ root_place(Scope, at(File, _)),
    scope_source(Scope, Source),
    worded_once(Source, library(File), Library,
                ( library_file(Source, Program, File) -> Library = true ; Library = false )),
    Library == true.

root_place(Scope, at(File, Line)) :-
    scope_root(Scope, Root),
    scope_program(Scope, Program),
    (   Program == none
    ->  scope_source(Scope, Source),
        source_clauses(Source, Root, [written(_, _, origin(File, Line, _, _))|_])
    ;   program_clauses(Program, Root, [clause(_, _, origin(File, Line, _, _))|_])
    ).

with_program(Scope0, Reasons, Scope) :-
    (   scope_program(Scope0, none),
        scope_root(Scope0, Root),
        Root \== none,
        member(Reason, Reasons),
        reason_place(Reason, at(File, _)),
        \+ root_place(Scope0, at(File, _))
    ->  scope_source(Scope0, Source),
        source_program(Source, [Root], Program),
        set_program_of_scope(Program, Scope0, Scope)
    ;   Scope = Scope0
    ).

has_place(Reason) :-
    reason_place(Reason, _).

reason_place(goal(_, _, At), At).
reason_place(may_not_end(_, At), At).

reason_finding(Scope, Reach, goal(Why, unseen_clause(Head), At), Finding) =>
    reason_finding(Scope, Reach, goal(Why, Head, At), Finding).
reason_finding(Scope, Reach, goal(Why, Goal, At), Finding) =>
    goal_finding(Scope, Reach, goal(Why, Goal, At), Plain),
    put_dict(kind, Plain, goal, Finding).
reason_finding(Scope, Reach, may_not_end(Goal, At), Finding) =>
    obstacle_finding(Scope, Reach, Goal, At,
                     "may have endless answers, as too little is known to be bound", Plain),
    put_dict(kind, Plain, may_not_end, Finding).
reason_finding(Scope, _, provided(Goals, Proof), Finding) =>
    goal_findings(Scope, Goals, Found),
    assumption_texts(Proof, Assumptions),
    maplist(get_dict(goal), Found, Texts),
    list_to_set(Texts, Distinct),
    listed(5, Distinct, "and", List),
    format(string(Text),
           "it terminates provided that each call of ~s does; such a call is taken to leave no \c
            delayed goal and to change no term in place, nor a predicate or flag that the proof \c
            reads", [List]),
    Finding = json{kind:provided, text:Text, goals:Found, assumptions:Assumptions}.
reason_finding(Scope, _, Reason, Finding) =>
    functor(Reason, Kind, _),
    scope_source(Scope, Source),
    worded_once(Source, reason(Reason), Text, general_text(Reason, Source, Text)),
    Finding = json{kind:Kind, text:Text}.

goal_finding(Scope, Reach, goal(Why, Goal, At), Finding) :-
    once(obstacle(Why, Goal, Obstacle)),
    obstacle_finding(Scope, Reach, Goal, At, Obstacle, Plain),
    put_dict(why, Plain, Why, Finding).

%   The place is the user's own line: that of the goal, of the call that leads to it, or else of
%   the predicate. If the goal is in a library, `inside` has its place there.

obstacle_finding(Scope, Reach, Goal, At, Obstacle, Finding) :-
    scope_source(Scope, Source),
    (   Reach > 0,
        scope_program(Scope, Program),
        Program \== none,
        ( ( scope_thorough(Scope, true) ; library_place(Scope, At) ) -> Most = Reach ; Most = 1 ),
        scope_root(Scope, Root),
        goal_site(Source, Program, Root, Goal, At, Most, Site)
    ->  site_origin(Site, Origin),
        site_entry(Site, Entry)
    ;   library_place(Scope, At),
        root_place(Scope, Own)
    ->  Origin-Entry = none-below(Own)
    ;   Origin-Entry = none-own
    ),
    shown_goal(Source, Origin, Goal, GoalText),
    entry_finding(Entry, Source, GoalText, At, Obstacle, Finding).

entry_finding(own, _, Goal, At, Obstacle, Finding) :-
    atomics_to_string([Goal, " ", Obstacle], Text),
    placed(At, json{text:Text, goal:Goal}, Finding).
entry_finding(below(Own), _, Goal, At, Obstacle, Finding) :-
    atomics_to_string([Goal, ", in a library, ", Obstacle], Text),
    placed(At, json{}, Inside),
    placed(Own, json{text:Text, goal:Goal, inside:Inside}, Finding).
entry_finding(call(Call, Own, Origin), Source, Goal, At, Obstacle, Finding) :-
    shown_goal(Source, Origin, Call, Shown),
    atomics_to_string([Shown, " leads to ", Goal, " in a library, which ", Obstacle], Text),
    placed(At, json{}, Inside),
    placed(Own, json{text:Text, goal:Goal, call:Shown, inside:Inside}, Finding).

shown_goal(Source, _, Goal, Text), nonvar(Goal), Goal = (:- Directive) =>
    brief_texts(Source, [Directive], [Text]).
shown_goal(Source, Origin, Goal, Text), spelt_goal(Source, Origin, Goal, Spelt) =>
    Text = Spelt.
shown_goal(Source, _, Goal, Text) =>
    worded_once(Source, goal(Goal), Text, brief_texts(Source, [Goal], [Text])).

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
obstacle(unreadable, Goal, "is code that a hook makes, and that is not known") :-
    subsumes_term(goal_expansion(_, _), Goal).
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
general_text(missing_library(ppl), _, Text) =>
    Text = "only structural proofs were tried, as the pack was built without the Parma Polyhedra \c
            Library (libppl-dev)".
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
