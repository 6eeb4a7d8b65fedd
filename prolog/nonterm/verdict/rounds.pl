:- module(nonterm_rounds,
          [ play_round/5                % +Round, +Keys, +Ledger0, -Ledger, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module(library(thread), [concurrent/3]).
:- use_module('../analysis/memo').
:- use_module('../options').
:- use_module(board).
:- use_module(ledger).
:- use_module(limits).

/** <module> One round of work on many predicates

Each predicate gets a share of the time that is left, so a hard one cannot starve those after it.
None sees what another finds in the same round, so the answers do not depend on the threads.
*/

%!  play_round(+Round:compound, +Keys:list, +Ledger0:compound, -Ledger:compound, -Outcome:any)
%!      is det.
%
%   Round is round(Aim, Effort, Options, Progress). Outcome is `finished`, or a limit that some
%   predicate reached. With the option last_inference(Count), no turn starts after that count.

play_round(Round, Keys, Ledger0, Ledger, Outcome) :-
    Round = round(_, _, Options, _),
    option(jobs(Wanted), Options, 1),
    length(Keys, Count),
    Threads is min(Wanted, Count),
    (   Threads =< 1
    ->  turns(Round, Ledger0, Keys, Turns)
    ;   in_threads(Threads, Round, Ledger0, Keys, Turns)
    ),
    pairs_keys_values(Turns, Entries, Outcomes),
    foldl(entered(Options), Entries, Ledger0, Ledger),
    (   member(Outcome, Outcomes),
        Outcome \== finished
    ->  true
    ;   Outcome = finished
    ).

%   Passing a result on to the callers takes time too.

entered(Options, Entry, Ledger0, Ledger) :-
    (   past_deadline(Options, _)
    ->  with_own_cases(Entry, Ledger0, Ledger)
    ;   with_cases(Entry, Ledger0, Ledger)
    ).

in_threads(Threads, Round, Ledger, Keys, Turns) :-
    findall(Thread-(Number-Key), ( nth0(Number, Keys, Key), Thread is Number mod Threads ), Dealt),
    keysort(Dealt, Sorted),
    group_pairs_by_key(Sorted, Hands),
    maplist(hand_goal(Round, Ledger), Hands, Goals, Results),
    concurrent(Threads, Goals, []),
    append(Results, Mixed),
    keysort(Mixed, Ordered),
    pairs_values(Ordered, Turns).

hand_goal(Round, Ledger, _-Hand, with_memo(turns(Round, Ledger, Keys, Turns)), Numbered) :-
    pairs_keys_values(Hand, Numbers, Keys),
    pairs_keys_values(Numbered, Numbers, Turns).

turns(Round, Ledger, Keys, Turns) :-
    length(Keys, Count),
    foldl(turn(Round, Ledger), Keys, Turns, Count, _).

%   Most predicates need far less than an even share, so each may take several.

turn(round(Aim, Effort, Options, Progress), Ledger, Key, (Key-Cases)-Outcome, Waiting, Later) :-
    Later is Waiting - 1,
    key_board(Ledger, Key, Options, Board),
    (   past_deadline(Options, Limit)
    ->  Outcome = Limit
    ;   option(last_inference(Last), Options),
        statistics(inferences, Now),
        Now > Last
    ->  Outcome = finished
    ;   call(Progress, at(Effort, Key)),
        Share is max(0.04, 4 / (Waiting + 3)),
        with_share(Share, Options, Own),
        efforts(Aim, Effort, Efforts),
        within_limits(Own, worked(Ledger, Aim, Efforts, Board), Outcome)
    ),
    board_cases(Board, Cases).

%   A predicate that joins the search for a first answer late has not had the cheaper efforts.

efforts(ground, Effort, Efforts) =>
    numlist(1, Effort, Efforts).
efforts(_, Effort, Efforts) =>
    Efforts = [Effort].
