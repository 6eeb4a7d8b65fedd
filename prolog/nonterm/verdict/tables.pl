:- module(nonterm_tables,
          [ program_table/5,            % +Program, +Key, +Options, -Table, -Evidence
            unstarted_table/4,          % +Key, +Outcome, -Table, -Evidence
            terminating_ledger/3,       % +Program, +Keys, -Ledger
            looping_witnesses/3         % +Program, +Key, -Witnesses
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../analysis/memo').
:- use_module('../analysis/modes').
:- use_module('../program').
:- use_module(board).
:- use_module(decide).
:- use_module(ledger).
:- use_module(limits).

/** <module> The modes of the predicates that the library is asked about
*/

%!  program_table(+Program, +Key:compound, +Options:list, -Table:compound, -Evidence:list) is det.
%
%   Table is modes(Terminating, Looping, Undecided). Evidence has a `Mode-Verdict` for each mode
%   in it.

program_table(Program, Key, Options0, Table, Evidence) :-
    with_deadline(Options0, Options),
    within_limits(Options, open_ledger(Program, [Key], Options, Opened), Started),
    (   Started == finished
    ->  efforts(Options, Efforts),
        key_board(Opened, Key, [], Board),
        within_limits(Options, with_memo(worked(Opened, all, Efforts, Board)), Outcome),
        board_cases(Board, Cases),
        with_own_cases(Key-Cases, Opened, Ledger),
        key_evidence(Ledger, Key, Outcome, Table, Evidence)
    ;   unstarted_table(Key, Started, Table, Evidence)
    ).

%!  unstarted_table(+Key:compound, +Outcome:compound, -Table:compound, -Evidence:list) is det.
%
%   What is known of Key when the limit Outcome ends even the fast pass.

unstarted_table(Key, Outcome, modes([], [], [All]), [All-unknown([Outcome])]) :-
    key_indicator(Key, _:_/Arity),
    positions(Arity, All).

%!  terminating_ledger(+Program, +Keys:list, -Ledger:compound) is det.
%
%   The fast pass, and then a little effort on the modes of Keys that it leaves open, callees first.

terminating_ledger(Program, Keys, Ledger) :-
    open_ledger(Program, Keys, [last_resorts(false)], Opened),
    leaves_first(Opened, Keys, Ordered),
    with_memo(foldl(refined, Ordered, Opened, Ledger)).

%   Most modes that the fast pass leaves open loop, and a loop costs less than a failed proof.

refined(Key, Ledger0, Ledger) :-
    with_lifted_loops(Key, Ledger0, Ledger1),
    key_board(Ledger1, Key, [], Board),
    worked(Ledger1, maximal, [1, 2], Board),
    board_cases(Board, Cases),
    with_cases(Key-Cases, Ledger1, Ledger).

%!  looping_witnesses(+Program, +Key:compound, -Witnesses:list(callable)) is det.
%
%   The loops of Key that a short search finds, for its maximal modes and for the empty one.

looping_witnesses(Program, Key, Witnesses) :-
    open_ledger(Program, [Key], [only(loops), last_resorts(false)], Ledger),
    key_board(Ledger, Key, [], Board),
    worked(Ledger, all, [1, 2], Board),
    board_cases(Board, Latest),
    reverse(Latest, Cases),
    findall(Witness, member(_-tried(_, decided(loops(Witness, _))), Cases), Witnesses).
