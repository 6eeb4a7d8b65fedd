:- module(nonterm_table,
          [ program_table/5,            % +Program, +Key, +Options, -Table, -Evidence
            refined_modes/4             % +Program, +Key, +Inferred, -Terminating
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../analysis/memo').
:- use_module('../analysis/modes').
:- use_module('../program').
:- use_module(decide).
:- use_module(limits).

/** <module> Deciding all the modes of a predicate

Work goes to the maximal undecided modes. One that loops settles all the modes inside it. One
that terminates is shrunk to a minimal one, which settles all the modes around it. So the number
of attempts follows the size of the table and not 2^Arity.
*/

%!  program_table(+Program, +Key:compound, +Options:list, -Table:compound, -Evidence:list) is det.
%
%   Table is modes(Terminating, Looping, Undecided). Evidence has a `Mode-Verdict` for each mode
%   in it.

program_table(Program, Key, Options, modes(Terminating, Looping, Undecided), Evidence) :-
    key_indicator(Key, _:_/Arity),
    open_case(Options, Opened),
    efforts(Options, Efforts),
    Board = board(Program, Key, Arity, Opened, cases([])),
    within_limits(Options, settle_all(both, Board, Efforts), Outcome),
    standing(Board, Terminating, Looping, Undecided),
    append([Terminating, Looping, Undecided], Modes),
    maplist(evidence(Board, Outcome), Modes, Evidence).

evidence(Board, Outcome, Mode, Mode-Verdict) :-
    mode_case(Board, Mode, _, Case),
    case_verdict(Case, Outcome, Verdict).

%!  refined_modes(+Program, +Key:compound, +Inferred:list, -Terminating:list) is det.
%
%   Adds to the Inferred terminating modes those that the techniques prove with little effort.

refined_modes(Program, Key, Inferred, Terminating) :-
    key_indicator(Key, _:_/Arity),
    open_case([last_resorts(false)], Opened),
    findall(Mode-tried(inferred, decided(terminates(_))), member(Mode, Inferred), Cases),
    Board = board(Program, Key, Arity, Opened, cases(Cases)),
    settle_all(terminates, Board, [2]),
    decided_modes(Board, Terminating, _).

settle_all(Aim, Board, Efforts) :-
    with_memo(forall(member(Effort, Efforts), settle(Aim, Board, Effort))).

settle(Aim, Board, Effort) :-
    (   next_mode(Aim, Board, Effort, Mode)
    ->  try_mode(Aim, Board, Effort, Mode),
        settle(Aim, Board, Effort)
    ;   true
    ).

next_mode(Aim, Board, Effort, Mode) :-
    decided_modes(Board, Terminating, Looping),
    candidate(Aim, Board, Effort, Terminating, Looping, Mode),
    \+ includes_one(Mode, Terminating),
    \+ inside_one(Mode, Looping),
    mode_case(Board, Mode, Spent, _),
    Spent < Effort.

%   The empty mode comes first, as one proof of it ends the work. Then come the modes just inside
%   a proved one, the maximal undecided ones, and those just inside these, which may loop.

candidate(both, _, 1, _, _, []).
candidate(_, Board, _, Terminating, _, Mode) :-
    exclude(inferred(Board), Terminating, Proved),
    just_inside(Proved, Mode).
candidate(Aim, board(_, _, Arity, _, _), Effort, Terminating, Looping, Mode) :-
    maximal_undecided(Arity, Terminating, Looping, Undecided),
    (   member(Mode, Undecided)
    ;   Aim == both,
        Effort =< 2,
        just_inside(Undecided, Mode)
    ).

inferred(Board, Mode) :-
    mode_case(Board, Mode, Spent, _),
    Spent == inferred.

just_inside(Modes, Mode) :-
    member(Larger, Modes),
    select(_, Larger, Mode).

try_mode(Aim, Board, Effort, Mode) :-
    Board = board(Program, Key, _, _, _),
    mode_case(Board, Mode, _, Case0),
    aim_efforts(Aim, Effort, Efforts),
    foldl(pursue(Program, mode(Key, Mode)), Efforts, Case0, Case),
    widest_mode(Case, Mode, Widest),
    record(Board, Widest, Effort, Case).

%   Most modes that inference leaves open loop. The larger effort comes first because it finds
%   those loops in less time than the smaller one takes to fail at a termination proof.

aim_efforts(both, Effort, [Effort]).
aim_efforts(terminates, 2, [2, 1]).

widest_mode(decided(loops(Witness, _)), _, Mode) =>
    goal_mode(Witness, Mode).
widest_mode(_, Asked, Mode) =>
    Mode = Asked.

%   The cases outlive the exception that ends the work at a limit. Each is copied once.

record(board(_, _, _, _, Store), Mode, Effort, Case) :-
    arg(1, Store, Cases),
    duplicate_term([Mode-tried(Effort, Case)], Cell),
    nb_linkarg(2, Cell, Cases),
    nb_linkarg(1, Store, Cell).

mode_case(board(_, _, _, Opened, cases(Cases)), Mode, Spent, Case) :-
    (   memberchk(Mode-Tried, Cases)
    ->  Tried = tried(Spent, Case)
    ;   Spent = 0,
        Case = Opened
    ).

decided_modes(board(_, _, _, _, cases(Cases)), Terminating, Looping) :-
    findall(Mode, member(Mode-tried(_, decided(terminates(_))), Cases), Proved),
    findall(Mode, member(Mode-tried(_, decided(loops(_, _))), Cases), Refuted),
    minimal_modes(Proved, Terminating),
    maximal_modes(Refuted, Looping).

standing(Board, Terminating, Looping, Undecided) :-
    arg(3, Board, Arity),
    decided_modes(Board, Terminating, Looping),
    maximal_undecided(Arity, Terminating, Looping, Undecided).
