:- module(nonterm_report_call_sites,
          [ written_site/5,             % +Written, +Caller, +Callee, +Earlier, -Site
            site_term/2,                % ?Site, ?Term
            site_neck/2,                % ?Site, ?Neck
            site_names/2,               % ?Site, ?Names
            site_received/2,            % ?Site, ?Arguments
            site_goal/2,                % ?Site, ?Goal
            site_passed/2,              % ?Site, ?Arguments
            site_before/2,              % ?Site, ?Goals
            site_after/2,               % ?Site, ?Goals
            site_clause/2,              % ?Site, ?Origin
            site_caller/2,              % ?Site, ?Call
            head_values/2,              % +Site, -Pairs
            call_values/2,              % +Site, -Pairs
            conjuncts/2                 % +Body, -Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module(clause_trees).
:- use_module(terms).

/** <module> A call of a run, found again in the clause that the user wrote

A *site* has that clause as a `term` with its variable `names`, the arguments `received` in its
head, the written `goal` with the arguments `passed`, and the goals that run `before` and `after`
it. The condition of an else branch counts as a negated goal before it. A grammar rule has no hidden
arguments here. `caller` and `callee` are the two calls as the run made them, and share no variable
with the rest.
*/

%!  site_term(?Site:compound, ?Term:callable) is det.
%!  site_neck(?Site:compound, ?Neck:atom) is det.
%!  site_names(?Site:compound, ?Names:list) is det.
%!  site_received(?Site:compound, ?Arguments:list) is det.
%!  site_goal(?Site:compound, ?Goal:callable) is det.
%!  site_passed(?Site:compound, ?Arguments:list) is det.
%!  site_before(?Site:compound, ?Goals:list) is det.
%!  site_after(?Site:compound, ?Goals:list) is det.
%!  site_clause(?Site:compound, ?Origin:any) is det.
%!  site_caller(?Site:compound, ?Call:callable) is det.

:- record site(term, neck, names, received, goal, passed, before, after, clause, caller, callee).

%!  written_site(+Written:compound, +Caller:callable, +Callee:callable, +Earlier:nonneg,
%!               -Site:compound) is semidet.
%
%   The clause Written, run for Caller, made the call Callee after Earlier calls of that predicate.

written_site(written(Term, Given, Origin), Caller, Callee, Earlier, Site) :-
    compound(Term),
    compound_name_arguments(Term, Neck, [Head, Body]),
    memberchk(Neck, [:-, -->, =>, ==>]),
    rule_head(Head, _, Received),
    rule_head(Callee, Name, Arguments),
    findall(Term-Given-Received-place(Goal, Passed, Before, After),
            (   body_call(Body, Goal, Before, After),
                rule_head(Goal, Name, Passed),
                ( same_length(Passed, Arguments) -> true ; same_length([_, _|Passed], Arguments) )
            ),
            Places),
    once(( length(Done, Earlier), append(Done, Open, Places) ; Open = [] )),
    (   ( member(Place, Open) ; member(Place, Places) ),
        \+ \+ fits(Place, Caller, Callee)
    ->  true
    ;   Places = [Place]
    ),
    Place = Term-Given-Received-place(Goal, Passed, Before, After),
    variable_names(Term, Given, Names),
    make_site([ term(Term), neck(Neck), names(Names), received(Received), goal(Goal),
                passed(Passed), before(Before), after(After), clause(Origin), caller(Caller),
                callee(Callee)
              ], Site).

fits(_-Received-place(_, Passed, _, _), Caller, Callee) :-
    rule_head(Caller, _, Got),
    append(Received, _, Got),
    copy_term(Callee, Copy),
    rule_head(Copy, _, Sent),
    append(Passed, _, Sent).

%!  body_call(+Body:any, -Goal:callable, -Before:list, -After:list) is nondet.
%
%   The goals of Body in the order of the text, also those inside control constructs.

body_call(Body, _, _, _), \+ callable(Body) =>
    fail.
body_call((Left, Right), Goal, Before, After) =>
    (   body_call(Left, Goal, Before, Inner),
        conjuncts(Right, Later),
        append(Inner, Later, After)
    ;   body_call(Right, Goal, Inner, After),
        conjuncts(Left, Earlier),
        append(Earlier, Inner, Before)
    ).
body_call(Body, Goal, Before, After), ( Body = (Left ; Right) ; Body = '|'(Left, Right) ) =>
    (   body_call(Left, Goal, Before, After)
    ;   body_call(Right, Goal, Inner, After),
        (   nonvar(Left),
            ( Left = (Condition -> _) ; Left = (Condition *-> _) )
        ->  Before = [\+ Condition|Inner]
        ;   Before = Inner
        )
    ).
body_call(Body, Goal, Before, After), runs(Body, Inner) =>
    body_call(Inner, Goal, Before, After).
body_call(Body, Goal, Before, After) =>
    Goal-Before-After = Body-[]-[].

runs((Condition -> Then), (Condition, Then)).
runs((Condition *-> Then), (Condition, Then)).
runs(forall(Condition, Then), (Condition, Then)).
runs(catch(Goal, _, Recovery), (Goal ; Recovery)).
runs(setup_call_cleanup(Setup, Goal, _), (Setup, Goal)).
runs(Wrapper, Goal) :-
    member(Wrapper,
           [ {Goal}, \+ Goal, not(Goal), call(Goal), once(Goal), ignore(Goal), _:Goal, _^Goal,
             findall(_, Goal, _), findall(_, Goal, _, _), bagof(_, Goal, _), setof(_, Goal, _),
             aggregate_all(_, Goal, _), phrase(Goal, _), phrase(Goal, _, _), freeze(_, Goal),
             when(_, Goal), call_cleanup(Goal, _), with_output_to(_, Goal), with_mutex(_, Goal),
             time(Goal)
           ]).

%!  conjuncts(+Body:any, -Goals:list) is det.
%
%   Braces are dropped.

conjuncts(Body, Goals) :-
    phrase(conjunct(Body), Goals).

conjunct(Body) -->
    (   { subsumes_term((_, _), Body), Body = (Left, Right) }
    ->  conjunct(Left),
        conjunct(Right)
    ;   { subsumes_term({_}, Body), Body = {Goal} }
    ->  conjunct(Goal)
    ;   [Body]
    ).

%!  head_values(+Site:compound, -Pairs:list(pair)) is det.
%!  call_values(+Site:compound, -Pairs:list(pair)) is det.
%
%   `Variable-Value` for the written variables of the head, or of the goal, that the call shows.

head_values(Site, Pairs) :-
    site_received(Site, Written),
    site_caller(Site, Call),
    argument_values(Written, Call, Pairs).

call_values(Site, Pairs) :-
    site_passed(Site, Written),
    site_callee(Site, Call),
    argument_values(Written, Call, Pairs).

argument_values(Written, Call, Pairs) :-
    rule_head(Call, _, Arguments),
    (   same_length(Written, Values),
        append(Values, _, Arguments)
    ->  phrase(foldl(values, Written, Values), Pairs)
    ;   Pairs = []
    ).

values(Written, Value) -->
    (   { var(Written) }
    ->  [Written-Value]
    ;   { compound(Written),
          compound(Value),
          compound_name_arguments(Written, Name, Parts),
          compound_name_arguments(Value, Name, Values),
          same_length(Parts, Values)
        }
    ->  foldl(values, Parts, Values)
    ;   []
    ).
