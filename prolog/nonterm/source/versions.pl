:- module(nonterm_source_versions,
          [ loader_goal/2,              % ?Goal, ?Question
            guarded_rule/3,             % +Question, +Rule0, -Rule
            rule_guards/3,              % +Rule, -Guards, -Plain
            is_guarded/1,               % +Rule
            perhaps_goal/3              % +Then, +Else, -Goal
          ]).

/** <module> Clauses of which it is not known what the loader makes

A condition that is not decided, or an expansion that is only approximated, leaves several versions
of a predicate. Its clauses then hold _loader goals_, whose outcome no analysis knows, so that the
runs of each version are among theirs. Such a predicate has the property `versions`.

| question | the goal |
|---|---|
| `chosen` | succeeds once or fails |
| `present(Variables)` | does the same, and may bind Variables to anything |
| `stored(Key, Variables)` | starts a clause that may also be repeated, or be in another place |
| `unknown(Goal, Code)` | runs Code, which an expansion has made of Goal and which is not known |
*/

%!  loader_goal(?Goal:callable, ?Question:any) is semidet.

loader_goal('$nonterm_loader'(Question), Question).

%!  guarded_rule(+Question:any, +Rule0:compound, -Rule:compound) is det.
%
%   Rule asks Question before anything else.

guarded_rule(Question, rule(Head, Neck0, Module:Body0), rule(Head, Neck, Module:Body)) :-
    loader_goal(Goal, Question),
    (   Neck0 = match(Guard)
    ->  Neck-Body = match((Goal, Guard))-Body0
    ;   Neck-Body = Neck0-(Goal, Body0)
    ).

%!  rule_guards(+Rule:compound, -Guards:list, -Plain:compound) is det.
%
%   Rule is Plain, after the loader goals Guards.

rule_guards(rule(Head, Neck0, Module:Body0), Guards, rule(Head, Neck, Module:Body)) :-
    (   Neck0 = match(Guard0)
    ->  leading_guards(Guard0, Guards, Guard),
        Neck-Body = match(Guard)-Body0
    ;   leading_guards(Body0, Guards, Body),
        Neck = Neck0
    ).

leading_guards(Goals, Guards, Rest) :-
    (   nonvar(Goals),
        Goals = (Goal, Later),
        nonvar(Goal),
        loader_goal(Goal, _)
    ->  Guards = [Goal|More],
        leading_guards(Later, More, Rest)
    ;   Guards-Rest = []-Goals
    ).

%!  is_guarded(+Rule:compound) is semidet.

is_guarded(Rule) :-
    rule_guards(Rule, [_|_], _).

%!  perhaps_goal(+Then:any, +Else:any, -Goal:callable) is det.
%
%   Goal runs one of the two.

perhaps_goal(Then, Else, (Chosen -> Then ; Else)) :-
    loader_goal(Chosen, chosen).
