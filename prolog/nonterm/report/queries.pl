:- module(nonterm_queries,
          [ goal_query/4,               % +Source, +Goal, +Names, -Query
            query_goal/2,               % ?Query, ?Goal
            query_names/2,              % ?Query, ?Names
            query_root/2,               % ?Query, ?Key
            query_program_of/2,         % +Query, -Program
            query_call/4,               % +Query, -Program, -Key, -Head
            query_clause/2,             % +Query, -Written
            query_run/3,                % +Query, +Limits, -Run
            goal_run/4,                 % +Source, +Goal, +Limits, -Run
            answer_text/4               % +Source, +Query, +Instance, -Text
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../analysis/execution/interpreter').
:- use_module('../program').
:- use_module('../source/clause_forms', [unqualify/4]).
:- use_module(terms).

/** <module> A goal that is ready for trial runs

A *query* has the `goal` as the user wrote it, with the `names` of its variables. Running it is
running `head`, a call of `root` in the program that was `built` for it.
*/

%!  query_goal(?Query:compound, ?Goal:callable) is det.
%!  query_names(?Query:compound, ?Names:list) is det.
%!  query_root(?Query:compound, ?Key:compound) is det.

:- record query(goal, names, built, root, head).

%!  goal_query(+Source, +Goal:callable, +Names:list, -Query:compound) is det.
%
%   Query shares no variable with Goal.

goal_query(Source, Given, GivenNames, Query) :-
    copy_term(Given-GivenNames, Goal-Names),
    query_program(Source, Goal, Program, Root, Head),
    make_query([goal(Goal), names(Names), built(Program), root(Root), head(Head)], Query).

%!  query_program_of(+Query:compound, -Program) is det.
%!  query_call(+Query:compound, -Program, -Key:compound, -Head:callable) is det.

query_program_of(Query, Program) :-
    query_built(Query, Program).

query_call(Query, Program, Root, Head) :-
    query_built(Query, Program),
    query_root(Query, Root),
    query_head(Query, Head).

%!  query_clause(+Query:compound, -Written:compound) is semidet.
%
%   The root was made for the query, which is no plain call, and has the one clause Written.

query_clause(Query, Written) :-
    query_goal(Query, Goal),
    query_head(Query, Head),
    unqualify(Goal, user, _, Plain),
    Plain \== Head,
    query_names(Query, Names),
    copy_term(written((query :- Goal), Names, none), Written).

%!  query_run(+Query:compound, +Limits:nonvar, -Run:compound) is det.
%!  goal_run(+Source, +Goal:callable, +Limits:nonvar, -Run:compound) is det.
%
%   As bounded_run/5.

query_run(Query, Limits, Run) :-
    query_call(Query, Program, Root, Head),
    bounded_run(Program, Root, Head, Limits, Run).

goal_run(Source, Goal, Limits, Run) :-
    goal_query(Source, Goal, [], Query),
    query_run(Query, Limits, Run).

%!  answer_text(+Source, +Query:compound, +Instance:callable, -Text:string) is det.
%
%   Text shows an answer of a run: as bindings if the variables have names, else as a goal.

answer_text(Source, Query, Instance, Text) :-
    maplist(query_data, [head, goal, names], [Query, Query, Query], Parts),
    copy_term(Parts, [Instance, Goal, Names]),
    query_goal(Query, Asked),
    (   ground(Asked)
    ->  Text = "true"
    ;   Names == []
    ->  pruned(12, Goal, Shown),
        variable_names(Shown, [], Made),
        query_text(notation(Source, Made), Shown, Text)
    ;   maplist(pruned_binding, Names, Pruned),
        maplist(arg(2), Pruned, Values),
        variable_names(Values, Pruned, All),
        convlist(binding_text(notation(Source, All)), Pruned, Texts),
        ( Texts == [] -> Text = "true" ; comma_text(Texts, Text) )
    ).

pruned_binding(Name=Value, Name=Pruned) :-
    pruned(12, Value, Pruned).

binding_text(Notation, Name=Value, Text) :-
    term_text(Notation, 699, Value, Shown),
    \+ atom_string(Name, Shown),
    format(string(Text), "~w = ~s", [Name, Shown]).
