:- module(nonterm_board,
          [ new_board/5,                % +Program, +Key, +Opened, +Cases, -Board
            board_cases/2,              % +Board, -Cases
            settle/3,                   % +Aim, +Board, +Effort
            cases_table/3,              % +Key, +Cases, -Table
            decided_modes/3,            % +Cases, -Terminating, -Looping
            loop_case/2                 % +Verdict, -Case
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../analysis/modes').
:- use_module('../program').
:- use_module(decide).
:- use_module(faults).

/** <module> Deciding all the modes of a predicate

Work goes to the maximal undecided modes. One that loops settles all the modes inside it. One
that terminates is shrunk to a minimal one, which settles all the modes around it. So the number
of attempts follows the size of the table and not 2^Arity.

*Cases* has a `Mode-tried(Effort, Case)` for each attempt so far, the latest first.
*/

:- record board(program, key, opened, store).

%!  new_board(+Program, +Key:compound, +Opened:compound, +Cases:list(pair), -Board:compound) is det.
%!  board_cases(+Board:compound, -Cases:list(pair)) is det.
%
%   A board keeps its Cases through the exception that ends the work at a limit. Opened is the case
%   of a mode that has not been tried.

new_board(Program, Key, Opened, Cases, Board) :-
    make_board([program(Program), key(Key), opened(Opened), store(cases(Cases))], Board).

board_cases(Board, Cases) :-
    board_store(Board, cases(Cases)).

%!  settle(+Aim:atom, +Board:compound, +Effort:between(1, 4)) is det.
%
%   Give Effort to each mode that Aim asks for and that has had less:
%
%     - `ground`: the one with every argument ground, and once that terminates, those of the calls
%     - `maximal`: the maximal undecided ones, and those that shrink a proved one
%     - `all`: also smaller ones, which may loop

settle(Aim, Board, Effort) :-
    (   next_mode(Aim, Board, Effort, Mode)
    ->  try_mode(Board, Effort, Mode),
        settle(Aim, Board, Effort)
    ;   true
    ).

next_mode(Aim, Board, Effort, Mode) :-
    board_cases(Board, Cases),
    board_key(Board, Key),
    key_indicator(Key, _:_/Arity),
    decided_modes(Cases, Terminating, Looping),
    (   candidate(Aim, Arity, Effort, Terminating, Looping, Mode)
    ;   Aim == ground,
        Terminating \== [],
        board_program(Board, Program),
        called_mode(Program, Key, Mode)
    ),
    \+ includes_one(Mode, Terminating),
    \+ inside_one(Mode, Looping),
    mode_case(Board, Mode, Spent, _),
    Spent < Effort.

%   The empty mode comes first, as one proof of it ends the work. Then come the modes just inside
%   a proved one, the maximal undecided ones, and those just inside these, which may loop.

candidate(ground, Arity, _, _, _, Mode) :-
    !,
    positions(Arity, Mode).
candidate(all, _, 1, _, _, []).
candidate(_, _, _, Terminating, _, Mode) :-
    member(Larger, Terminating),
    select(_, Larger, Mode).
candidate(Aim, Arity, Effort, Terminating, Looping, Mode) :-
    maximal_undecided(Arity, Terminating, Looping, Undecided),
    (   member(Mode, Undecided)
    ;   Aim == all,
        Effort =< 2,
        member(Larger, Undecided),
        select(_, Larger, Mode)
    ).

try_mode(Board, Effort, Mode) :-
    board_program(Board, Program),
    board_key(Board, Key),
    mode_case(Board, Mode, _, Case0),
    pursue(Program, mode(Key, Mode), Effort, Case0, Case),
    (   Case = decided(Verdict),
        loop_case(Verdict, Entry)
    ->  record(Board, Entry)
    ;   record(Board, Mode-tried(Effort, Case))
    ).

%!  loop_case(+Verdict:compound, -Entry:pair) is semidet.
%
%   Entry is the element of Cases for a loop. Its mode is the widest that the witness has.

loop_case(Verdict, Mode-tried(4, decided(Verdict))) :-
    Verdict = loops(Witness, _),
    goal_mode(Witness, Mode).

%   Each entry is copied once.

record(Board, Entry) :-
    board_store(Board, Store),
    arg(1, Store, Cases),
    duplicate_term([Entry], Cell),
    nb_linkarg(2, Cell, Cases),
    nb_linkarg(1, Store, Cell).

mode_case(Board, Mode, Spent, Case) :-
    board_cases(Board, Cases),
    (   memberchk(Mode-Tried, Cases)
    ->  Tried = tried(Spent, Case)
    ;   Spent = 0,
        board_opened(Board, Case)
    ).

%!  decided_modes(+Cases:list(pair), -Terminating:list, -Looping:list) is det.
%
%   The minimal modes that terminate, and the maximal ones that loop.

decided_modes(Cases, Terminating, Looping) :-
    convlist(decided_mode(terminates), Cases, Proved),
    convlist(decided_mode(loops), Cases, Refuted),
    minimal_modes(Proved, Terminating),
    maximal_modes(Refuted, Looping).

decided_mode(Side, Mode-tried(_, decided(Verdict)), Mode) :-
    functor(Verdict, Side, _).

%!  cases_table(+Key:compound, +Cases:list(pair), -Table:compound) is det.
%
%   Table is modes(Terminating, Looping, Undecided).

cases_table(Key, Cases, modes(Terminating, Looping, Undecided)) :-
    key_indicator(Key, _:_/Arity),
    decided_modes(Cases, Terminating, Looping),
    maximal_undecided(Arity, Terminating, Looping, Undecided).
