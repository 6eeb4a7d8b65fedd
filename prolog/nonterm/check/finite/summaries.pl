:- module(nonterm_check_finite_summaries,
          [ model_terminates/6          % +Program, +Model, +Changed, +Target, +Proof, -Assumptions
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../summaries', [check_component/4]).
:- use_module('../termination', []).
:- use_module('../termination/cited').
:- use_module(models).

/** <module> Checking the summaries that the proof of a model cites

A key is *stale* if it reaches a changed clause. The model calls any other key only as the program
does, so what holds of it in the program holds in the model.
*/

%!  model_terminates(+Program, +Model:compound, +Changed:list, +Target:compound,
%!                   +Certificate:compound, -Assumptions:list(atom)) is semidet.
%
%   Model is Program with other clauses for the ordered set Changed.

model_terminates(Program, Model, Changed, Target, Certificate, Assumptions) :-
    Certificate = ranked(Settings, _),
    memberchk(cited(_, Items), Settings),
    is_list(Items),
    arg(1, Target, Root),
    keys_above(Model, Root, Changed, Stale),
    partition(is_stale(Stale), Items, Renewed, Kept),
    cited_summaries(Program, Kept, Given),
    empty_assoc(Empty),
    foldl(renewed(Model, Stale-Given), Renewed, Empty, Own),
    with_checked_summaries(Model, model_summary(Stale-Given, Own),
                           nonterm_check_termination:check_termination(Model, Target, Certificate,
                                                                       Assumptions)).

is_stale(Stale, component([member(Key, _, _, _)|_])) :-
    ord_memberchk(Key, Stale).

renewed(Model, Context, component(Members), Own0, Own) :-
    ground(Members),
    maplist(arg(1), Members, Keys),
    maplist(program_callees(Model), Keys, Sets),
    ord_union(Sets, Called),
    findall(Key-Summary,
            (   member(Key, Called),
                \+ memberchk(Key, Keys),
                model_summary(Context, Own0, Key, Summary)
            ),
            Callees),
    check_component(Model, Callees, [], Members),
    foldl(entered, Members, Own0, Own).

entered(member(Key, Summary, _, _), Own0, Own) :-
    put_assoc(Key, Own0, Summary, Own).

model_summary(Stale-Given, Own, Key, Summary) :-
    (   ord_memberchk(Key, Stale)
    ->  get_assoc(Key, Own, Summary)
    ;   once(call(Given, Key, Summary))
    ).
