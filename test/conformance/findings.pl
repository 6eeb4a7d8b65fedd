:- module(conformance_findings,
          [ findings_figures/3          % +Corpus, +Projects, -Figures
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(readutil)).
:- use_module('../support/command').
:- use_module('../support/subprocess').

/** <module> What --check finds without being told the question
*/

%   known_bug(?File, ?Predicate)

known_bug('jamesconstable+99-prolog-problems/p1_lists.pl', "repeat/3").
known_bug('jamesconstable+99-prolog-problems/p5_multiway_trees.pl', "bottom_up/2").

%!  findings_figures(+Corpus:atom, +Projects:atom, -Figures:list) is det.
%
%   Projects is '' if their folder was not given.

findings_figures(Corpus, Projects, Figures) :-
    directory_file_path(Corpus, pitfalls, Folder),
    findall(File, directory_member(Folder, File, [extensions([pl])]), Unordered),
    msort(Unordered, Files),
    maplist(bare_outcome, Files, Outcomes),
    partition(repair, Outcomes, Repairs, Mistakes),
    findall(Figure, pitfall_figure(Mistakes, Repairs, Figure), Figures, Others),
    findall(Figure, project_figure(Projects, Figure), Others).

repair(Name-_) :-
    sub_atom(Name, _, _, 0, '-fixed.pl').

bare_outcome(File, Name-Status) :-
    file_base_name(File, Name),
    read_file_to_string(File, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines),
    exclude(comment, Lines, Code),
    atomic_list_concat(Code, '\n', Bare),
    command_run(['program.pl'-Bare], "nonterm --check program.pl", run(Status, _, _)).

comment(Line) :-
    string_concat("%", _, Line).

pitfall_figure(Mistakes, Repairs, none('crashes and refusals', Items)) :-
    append(Mistakes, Repairs, All),
    findall(Name-Status, ( member(Name-Status, All), \+ memberchk(Status, [0, 1]) ), Items).
pitfall_figure(Mistakes, _, Figure) :-
    score('mistakes with a warning', Mistakes, 1, 14, Figure).
pitfall_figure(_, Repairs, Figure) :-
    length(Repairs, Total),
    Least is Total - 2,
    score('repairs without one', Repairs, 0, Least, Figure).

score(Label, Outcomes, Wanted, Least, Figure) :-
    findall(Name, ( member(Name-Status, Outcomes), Status \== Wanted ), Missed),
    maplist(length, [Outcomes, Missed], [Total, Misses]),
    Count is Total - Misses,
    member(Figure, [at_least(Label, Count, Total, Least), list('the others', Missed)]).

project_figure(Projects, none('known bugs that were not found', Missed)) :-
    Projects \== '',
    findall(Predicate, ( known_bug(File, Predicate), \+ warns(Projects, File, Predicate) ), Missed).

warns(Projects, Relative, Predicate) :-
    directory_file_path(Projects, Relative, File),
    pack_path('bin/nonterm', Command),
    run_process(Command, ['--check', File], 120, [], run(exit(1), Output, _, _)),
    has_text(Output, Predicate).
