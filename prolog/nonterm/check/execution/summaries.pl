:- module(nonterm_check_execution_summaries,
          [ open_proof/5,               % +Program, +Certificate, +Contents, +Log, -Proof
            proof_program/2,            % +Proof, -Program
            proof_log/2,                % +Proof, -Log
            proof_contents/2,           % +Proof, -Contents
            proof_settings/2,           % +Proof, -Settings
            proof_setting/2,            % +Proof, ?Setting
            proof_forms/3,              % +Proof, +Key, -Forms
            proof_entry/3,              % +Proof, ?Number, -Entry
            replayed/3,                 % +Proof, +Body, -Model
            call_model/6                % +Proof, +Caller, +Key, +Goal, -Callee, -Model
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module(primitives).
:- use_module(replay).
:- use_module(tables).
:- use_module(values).

/** <module> What a certificate says about calls

The certificate is endless_run(Entries, Replays, Fuel, Tables, Settings).

  - An entry is entry(Key, Pattern, Cases, Answers, Edges). It speaks of every call that Pattern
    covers. Answers are patterns for the list of the variables of Pattern. Edges is a graph over
    `start`, the numbers of Answers, `end` and `raise`, which has a path for all that such a call
    does in a finite time.
  - Replays are concrete bodies that finish within Fuel. The checker runs them.
  - Tables show that some tabled calls never complete.
  - Settings say how bodies are read:

    | `input_at_end`                 | standard input is at its end |
    | `world`, changes(Cell, _, _)   | what holds of the database and of variables (cells.pl) |
    | `related`, forms(Key, Forms)   | integers are related, and calls have ghosts (relations.pl) |
    | unfolds(Key)                   | a call of Key is followed into its clauses |
    | `shared`                       | a free variable of a call may occur inside its unknowns |
    | `labelled`, `posted`           | the readings of constraints.pl |
*/

:- record proof(program, entries, index, runs, tables, settings, contents, log).

%!  open_proof(+Program, +Certificate:compound, +Contents:list(pair), +Log:nonvar,
%!             -Proof:compound) is semidet.
%
%   Proof is Certificate, found to be well formed, with its replays run and its tables checked.
%   Contents are those of the world at the start.

open_proof(Program, Certificate, Contents, Log, Proof) :-
    acyclic_term(Certificate),
    concrete(Certificate),
    Certificate = endless_run(Entries, Replays, Fuel, Tables, Settings),
    maplist(is_list, [Entries, Replays, Tables, Settings]),
    integer(Fuel),
    maplist(valid_setting(Program), Settings),
    ( memberchk(labelled, Settings) -> Replays-Settings == []-[labelled] ; true ),
    maplist(valid_entry(Program), Entries),
    compound_name_arguments(Table, entries, Entries),
    findall(Name-Number,
            (   arg(Number, Table, entry(Key, Pattern, _, _, _)),
                ( Name = Key ; variant_sha1(Key-Pattern, Name) )
            ),
            Numbered),
    keysort(Numbered, Sorted),
    group_pairs_by_key(Sorted, Groups),
    list_to_assoc(Groups, Index),
    foldl(run(Program, Fuel, Log), Replays, t, Runs),
    forall(member(Endless, Tables), never_completes(Program, Entries, Endless)),
    make_proof([ program(Program), entries(Table), index(Index), runs(Runs), tables(Tables),
                 settings(Settings), contents(Contents), log(Log) ], Proof).

valid_setting(_, changes(Cell, How, _)) =>
    ground(Cell-How).
valid_setting(Program, forms(Key, Forms)) =>
    ground(Key-Forms),
    is_list(Forms),
    program_tabling(Program, Key, none).
valid_setting(Program, unfolds(Key)) =>
    ground(Key),
    program_tabling(Program, Key, none),
    program_callees(Program, Key, Callees),
    \+ ( member(Callee, Callees), reaches(Program, Callee, Key) ).
valid_setting(_, Setting) =>
    among(Setting, [input_at_end, world, related, shared, labelled, posted]).

valid_entry(Program, entry(Key, Pattern, Cases, Answers, Edges)) :-
    ground(Key-Cases-Edges),
    valid_pattern(Pattern),
    is_list(Answers),
    maplist(valid_pattern, Answers),
    is_list(Edges),
    (   program_tabling(Program, Key, none)
    ->  true
    ;   plainly_tabled(Program, Key, Pattern, Answers)
    ).

run(Program, Fuel, Log, Body0, Runs0, Runs) :-
    copy_term(Body0, Body),
    replay(Program, scope(Body), Fuel, Log, Answers, End),
    maplist(small_term, Answers),
    concrete(Answers),
    variant_sha1(Body, Digest),
    put_assoc(Digest, Runs0, run(Body, Answers, End), Runs).

%!  proof_program(+Proof:compound, -Program) is det.
%!  proof_log(+Proof:compound, -Log:nonvar) is det.
%!  proof_contents(+Proof:compound, -Contents:list(pair)) is det.
%!  proof_settings(+Proof:compound, -Settings:list) is det.
%!  proof_setting(+Proof:compound, ?Setting:nonvar) is semidet.
%!  proof_forms(+Proof:compound, +Key, -Forms:list) is det.
%!  proof_entry(+Proof:compound, ?Number:integer, -Entry:compound) is nondet.

proof_setting(Proof, Setting) :-
    proof_settings(Proof, Settings),
    memberchk(Setting, Settings).

proof_forms(Proof, Key, Forms) :-
    ( proof_setting(Proof, forms(Key, Stated)) -> Forms = Stated ; Forms = [] ).

proof_entry(Proof, Number, Entry) :-
    proof_entries(Proof, Table),
    arg(Number, Table, Entry).

%!  replayed(+Proof:compound, +Body:nonvar, -Model:nonvar) is semidet.
%
%   Body is one of the replays, and Model gives its answers. The recovery of a catch is left out
%   of its replay, since it may be where the loop goes on. So is a template that has unknowns.

replayed(Proof, Body0, Model) :-
    (   Body0 = call(Key, Goal, _)
    ->  Body = call(Key, Goal, none)
    ;   Body0 = catch(Goal, Catcher, Recovery)
    ->  Body = catch(Goal, Catcher, builtin(Caught = true, none)),
        Model = and(Run, if(unify(Caught, false), true, scope(Recovery)))
    ;   Body0 = collect(findall, Template, Goal, Result, At),
        \+ concrete(Template-Result)
    ->  term_variables(Goal, Shown),
        Body = collect(findall, Shown, Goal, Tuples, At),
        Model = and(Run, instances(Tuples, Shown-Template, Result))
    ;   Body0 = collect(_, _, _, _, _)
    ->  Body = Body0
    ),
    concrete(Body),
    variant_sha1(Body, Digest),
    proof_runs(Proof, Runs),
    get_assoc(Digest, Runs, run(Stored, Answers0, End)),
    variant_terms(Stored, Body),
    term_variables(Body, Variables),
    maplist(copy_term, Answers0, Answers),
    in_turn(Answers, Variables, End, Run),
    ( var(Model) -> Model = Run ; true ).

in_turn([], _, End, Model) :-
    memberchk(End-Model, [end-fail, raise-raise]).
in_turn([Answer|Answers], Variables, End, or(assume(Variables, Answer), Model)) :-
    in_turn(Answers, Variables, End, Model).

%!  call_model(+Proof:compound, +Caller:integer, +Key, +Goal:callable, -Callee:integer,
%!             -Model:nonvar) is semidet.
%
%   The entry Callee covers Goal with its ghosts, and Model does what that entry allows. Caller is
%   the entry whose clause makes the call, or 0 for the query. The entry written for just this call
%   is preferred.

call_model(Proof, Caller, Key, Goal, Callee, and(narrow(Hidden, any), graph(Bodies, Edges))) :-
    proof_index(Proof, Index),
    term_pattern(Goal, Own),
    variant_sha1(Key-Own, Digest),
    member(Name, [Digest, Key]),
    get_assoc(Name, Index, Numbers),
    member(Callee, Numbers),
    proof_entry(Proof, Callee, entry(Key, Pattern, _, Answers, Stated)),
    covers(Pattern, Goal, Values, Hidden),
    !,
    maplist(answer_body(Values), Answers, Bodies),
    proof_program(Proof, Program),
    (   program_tabling(Program, Key, none)
    ->  Edges = Stated
    ;   is_endless(Proof, Caller, Key, Goal)
    ->  findall(start-raise, memberchk(_-raise, Stated), Edges)
    ;   findall(Edge, table_edge(Answers, Stated, Edge), Edges)
    ).

answer_body(Values, Answer, answer(Values, Answer)).

%   A table hands out its answers in no known order, and may have none yet.

table_edge(Answers, Stated, From-To) :-
    ( From = start ; nth1(From, Answers, _) ),
    ( To = end ; nth1(To, Answers, _) ; memberchk(_-raise, Stated), To = raise ).

%   Only a call made while no table is being filled waits for its table to be complete.

is_endless(Proof, Caller, Key, Goal) :-
    proof_program(Proof, Program),
    proof_tables(Proof, Tables),
    concrete(Goal),
    member(endless_table(Key, Endless, _, _), Tables),
    variant_terms(Endless, Goal),
    \+ (   proof_entry(Proof, Caller, entry(CallerKey, _, _, _, _)),
           proof_entry(Proof, _, entry(Tabled, _, _, _, _)),
           \+ program_tabling(Program, Tabled, none),
           reaches(Program, Tabled, CallerKey)
       ).
