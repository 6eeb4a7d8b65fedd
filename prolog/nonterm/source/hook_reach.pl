:- module(nonterm_source_hook_reach,
          [ hook_reach/7,               % +Rule, +Inputs, +Module, +At, +Index, -Goal, -Reach
            pending_mutation/5,         % +Rule, +At, +Index, +Earlier, -Mutation
            may_mutate/1                % +Mutation
          ]).
:- use_module(library(lists)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(reach).
:- use_module(syntax).

/** <module> What the clause of an expansion hook can reach
*/

%!  hook_reach(+Rule:compound, +Inputs:list, +Module:atom, +At:compound, +Index:compound,
%!             -Goal:callable, -Reach:dict) is det.
%
%   Goal stands for the runs of Rule on Inputs, and Reach is as in reach.pl.

hook_reach(Rule, Inputs, Module, At, Index, Goal, Reach) :-
    hook_goal(Rule, Inputs, Goal),
    empty_reach(Index, Empty),
    extend_reach(Goal, Module, At, ==(none), Empty, Reach, _).

hook_goal(rule(Home:Head, Neck, Inner:Body), Inputs, Goal) :-
    guarded_body(Neck, Body, Goals),
    Head =.. [_|Arguments],
    Goal = (Inner:Goals, Home:'$data'(Arguments), '$data'(Inputs)).

%!  pending_mutation(+Rule:compound, +At:compound, +Index:compound, +Earlier:any,
%!                   -Mutation:compound) is det.
%!  may_mutate(+Mutation:any) is semidet.
%
%   Rule can reach a goal that changes a term in place. It may reach the whole text, and most hooks
%   never apply, so that is found out when it is first asked. Earlier is the Mutation of the hook
%   before. Both may be `none`.

pending_mutation(Rule, At, Index, Earlier, mutation(Index, Reaches, Names)) :-
    Reaches = question(pending, reaches_mutation(Rule, At, Index, Names)),
    (   Earlier = mutation(Same, _, Shared),
        same_term(Same, Index)
    ->  Names = Shared
    ;   Names = question(pending, names_mutation(Index))
    ).

may_mutate(mutation(_, Reaches, _)) :-
    holds(Reaches).

holds(Question) :-
    Question = question(Known, Goal),
    (   Known == pending
    ->  ( \+ Goal -> Answer = false ; Answer = true ),
        nb_setarg(1, Question, Answer),
        Answer == true
    ;   Known == true
    ).

:- public reaches_mutation/4, names_mutation/1.

reaches_mutation(Rule, At, Index, Names) :-
    Rule = rule(_, _, Home:_),
    hook_goal(Rule, [], Goal),
    empty_reach(Index, Empty),
    extend_reach(Goal, Home, At, settles(Names), Empty, _, Found),
    memberchk(mutates, Found).

% After the call of a variable the walk is long, and finds no goal whose name is not in the text.
settles(_, mutates).
settles(Names, variable) :-
    \+ holds(Names).

names_mutation(Index) :-
    index_keys(Index, Keys),
    member(Key, Keys),
    callee(Index, Key, own(Key, Items)),
    member(clause(_, _, entry(Rule, _, _, File, _)), Items),
    unshared(File, Rule, Parts),
    subterm(Term, Parts),
    (   compound(Term)
    ->  compound_name_arity(Term, Name, _),
        changes_in_place(Name)
    ;   ( atom(Term) -> true ; string(Term) ),
        may_spell_mutation(Term)
    ).

% The walk also reads terms from texts, in which a quoted name may have escapes.
may_spell_mutation(Text) :-
    string_length(Text, Length),
    Length > 5,
    (   changes_in_place(Name),
        sub_string(Text, _, _, _, Name)
    ;   sub_string(Text, _, _, _, "\\"),
        sub_string(Text, _, _, _, "'")
    ).
