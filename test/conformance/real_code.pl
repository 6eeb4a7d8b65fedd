:- module(conformance_real_code,
          [ real_code_figures/4         % +Part, +Files, +Patience, -Figures
          ]).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(http/json)).
:- use_module(library(lists)).
:- use_module('../support/subprocess').

/** <module> Tables for real files, at two seconds each

A predicate is *answered* if it has a terminating mode, a provided one, or a loop with all its
arguments ground. It is *cut off* if it is not, and a time limit is the only reason given.
*/

%   target(?Part, ?Quality, ?Percent)

target(library, terminating, 55).
target(library, answered, 80).
target(library, 'not cut off', 99).
target(projects, terminating, 68).
target(projects, answered, 85).

%!  real_code_figures(+Part:atom, +Files:list(atom), +Patience:number, -Figures:list) is det.

real_code_figures(Part, Files, Patience, Figures) :-
    Limit is 2 * Patience,
    maplist(report_on(Limit), Files, Runs),
    findall(Predicate, ( member(_-Run, Runs), reported(Run, Predicate) ), Predicates),
    findall(Figure, figure(Part, Runs, Predicates, Figure), Figures).

report_on(Limit, File, Name-Run) :-
    file_base_name(File, Name),
    pack_path('bin/nonterm', Command),
    format(atom(Option), '--time-limit=~w', [Limit]),
    Deadline is 15 * Limit,
    run_process(Command, ['--all', '--keep-going', '--format=json', Option, File], Deadline, [],
                Run).

reported(run(exit(0), Output, _, _), Predicate) :-
    atom_json_dict(Output, Document, []),
    get_dict(files, Document, Files),
    member(File, Files),
    get_dict(predicates, File, Predicates),
    member(Predicate, Predicates).

figure(_, Runs, _, none('files refused, crashes and hangs', Items)) :-
    findall(Name-(Status-Errors),
            (   member(Name-run(Status, _, Errors, _), Runs),
                Status \== exit(0)
            ),
            Items).
figure(Part, _, Predicates, at_least(Label, Count, Total, Least)) :-
    target(Part, Quality, Percent),
    length(Predicates, Total),
    aggregate_all(count, ( member(Predicate, Predicates), once(has(Quality, Predicate)) ), Count),
    Least is (Percent * Total + 99) // 100,
    Share is 100 * Count / max(Total, 1),
    format(atom(Label), '~w, ~1f%', [Quality, Share]).
figure(_, Runs, _, times(file, Times)) :-
    findall(Seconds, member(_-run(_, _, _, Seconds), Runs), Times).

has(terminating, Predicate) :-
    get_dict(terminating, Predicate, [_|_]).
has(answered, Predicate) :-
    (   has(terminating, Predicate)
    ;   get_dict(provided, Predicate, [_|_])
    ;   get_dict(looping, Predicate, [Looping]),
        get_dict(mode, Looping, Ground),
        get_dict(predicate, Predicate, Indicator),
        indicator_arity(Indicator, Arity),
        length(Ground, Arity)
    ).
has('not cut off', Predicate) :-
    (   has(answered, Predicate)
    ;   get_dict(undecided, Predicate, Modes),
        member(Mode, Modes),
        get_dict(reasons, Mode, Reasons),
        member(Reason, Reasons),
        \+ get_dict(kind, Reason, "time_limit")
    ).

indicator_arity(Indicator, Arity) :-
    split_string(Indicator, "/", "", Parts),
    append(_, [Before, Digits], Parts),
    number_string(Visible, Digits),
    (   Before == ""
    ->  Arity is Visible + 2
    ;   Arity = Visible
    ).
