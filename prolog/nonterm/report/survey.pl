:- module(nonterm_survey,
          [ survey/5                    % +Source, +Keys, +Options, :Progress, -Findings
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs)).
:- use_module('../analysis/memo').
:- use_module('../analysis/modes').
:- use_module('../options').
:- use_module('../verdict').
:- use_module('../verdict/limits').
:- use_module(findings).
:- use_module(library(thread), [concurrent/3]).

/** <module> Mode tables for many predicates under one time limit

Each pass gives the predicates that are still undecided a higher effort, and a share of the time
that is left. So a hard predicate early in a file cannot starve the easy ones after it.
*/

:- meta_predicate survey(+, +, +, 1, -).

%!  survey(+Source, +Keys:list, +Options:list, :Progress:callable, -Findings:list(dict)) is det.
%
%   A finding for each of Keys. The option jobs(N) shares them among N threads. Progress is called
%   with at(Pass, Key) before each table.

survey(Source, Keys, Options, Progress, Findings) :-
    option_value(Options, time_limit(Seconds)),
    get_time(Now),
    Deadline is Now + min(Seconds, 1.0e9),
    Job = job(Source, Options, Deadline, Progress),
    foldl(unseen(Seconds), Keys, Rows0, 0, Count),
    option(jobs(Wanted), Options, 1),
    Threads is min(Wanted, Count),
    (   Threads =< 1
    ->  passes(Job, Rows0, Rows)
    ;   in_threads(Threads, Job, Rows0, Rows)
    ),
    maplist(row_finding(Source), Rows, Findings).

unseen(Seconds, Key, Number-row(Key, modes([], [], [All]), [All-Unknown]), Number, Next) :-
    Key = _:_/Arity,
    positions(Arity, All),
    Unknown = unknown([time_limit(Seconds)]),
    Next is Number + 1.

row_finding(Source, _-row(Key, Table, Evidence), Finding) :-
    table_finding(Source, Key, Table, Evidence, Finding).

in_threads(Threads, Job, Rows0, Rows) :-
    map_list_to_pairs(thread_of(Threads), Rows0, Dealt),
    keysort(Dealt, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(passes_goal(Job), Groups, Goals, Results),
    concurrent(Threads, Goals, []),
    append(Results, Mixed),
    keysort(Mixed, Rows).

thread_of(Threads, Number-_, Thread) :-
    Thread is Number mod Threads.

passes_goal(Job, _-Rows0, passes(Job, Rows0, Rows), Rows).

passes(Job, Rows0, Rows) :-
    with_memo(foldl(pass(Job), [1, 2, 3, 4], Rows0, Rows)).

pass(Job, Effort, Rows0, Rows) :-
    exclude(decided, Rows0, Open),
    length(Open, Count),
    foldl(improved(Job, Effort), Rows0, Rows, Count, _).

decided(_-row(_, modes(_, _, []), _)).

improved(Job, Effort, Number-Row0, Number-Row, Waiting0, Waiting) :-
    (   decided(Number-Row0)
    ->  Row = Row0,
        Waiting = Waiting0
    ;   Waiting is Waiting0 - 1,
        Row0 = row(Key, _, _),
        (   timely_evidence(Job, Effort, Waiting0, Key, Evidence)
        ->  merged(Row0, Evidence, Row)
        ;   Row = Row0
        )
    ).

%   Most predicates need far less than an even share, so each may take several. The outer limit
%   also covers building the program.

timely_evidence(job(Source, Options, Deadline, Progress), Effort, Waiting, Key, Evidence) :-
    get_time(Now),
    Left is Deadline - Now,
    Left > 0,
    call(Progress, at(Effort, Key)),
    Share is min(Left, max(0.01, Left * 4 / (Waiting + 3))),
    Outer is Share + min(Share, 0.2),
    within_limits([time_limit(Outer)|Options],
                  key_table(Source, Key, [time_limit(Share), max_effort(Effort)|Options], _, Found),
                  Outcome),
    Outcome == finished,
    option_value(Options, time_limit(Seconds)),
    maplist(whole_limit(Seconds), Found, Evidence).

whole_limit(Seconds, Mode-unknown(Reasons0), Entry), selectchk(time_limit(_), Reasons0, Others) =>
    append(Others, [time_limit(Seconds)], Reasons),
    Entry = Mode-unknown(Reasons).
whole_limit(_, Found, Entry) =>
    Entry = Found.

%   A later pass that runs out of time may know less than an earlier one.

merged(row(Key, _, Old), New, row(Key, modes(Terminating, Looping, Undecided), Evidence)) :-
    Key = _:_/Arity,
    append(New, Old, Both),
    partition(open_entry, Both, Open, Proved),
    findall(Mode, member(Mode-terminates(_), Proved), Ending),
    findall(Mode, member(Mode-loops(_, _), Proved), Endless),
    minimal_modes(Ending, Terminating),
    maximal_modes(Endless, Looping),
    maximal_undecided(Arity, Terminating, Looping, Undecided),
    maplist(open_evidence(Open), Undecided, Unknown),
    append(Proved, Unknown, Evidence).

open_entry(_-unknown(_)).

open_evidence(Open, Mode, Mode-unknown(Reasons)) :-
    (   memberchk(Mode-unknown(Given), Open)
    ->  Reasons = Given
    ;   Reasons = [work_limit]
    ).
