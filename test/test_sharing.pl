:- module(test_sharing, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict/summaries').
:- use_module('support/scratch_files').

/** <module> Programs that have text in common keep their own summaries
*/

modes(Key, Source, Modes) :-
    source_program(Source, [Key], Program),
    checked_summaries(Program, Summaries),
    summary_modes(Summaries, Key, Pairs),
    pairs_keys(Pairs, Modes).

% Each entry runs its Prelude, and then loads the module `common`, which exports p/1.
entry_modes(Common, Preludes, Modes) :-
    string_concat(":- module(common, [p/1]).\n", Common, Module),
    findall(Name-Text,
            (   nth1(Number, Preludes, Prelude),
                format(atom(Name), "entry~d.pl", [Number]),
                string_concat(Prelude, "\n:- use_module(common).", Text)
            ),
            Entries),
    with_files(['common.pl'-Module|Entries], Path,
               (   file_directory_name(Path, Folder),
                   load_sources(user, [files([Folder]), quiet(true)], Sources),
                   maplist(modes(common:p/1), Sources, Modes)
               )).

% With the prelude, p/1 may loop or is opaque.
spoiled("p(X) :- q(X).\nq(_).", "user:goal_expansion(q(X), p(X)).").
spoiled("p(_).\nmark.", "user:term_expansion(mark, (p(X) :- p(X))).").
spoiled("p(X) :- step(X).", "step(X) :- step(X).").
spoiled(":- dynamic q/1.\np(X) :- q(X).", ":- assertz((common:q(X) :- common:q(X))).").
spoiled(":- dynamic q/1.\np(X) :- q(X).", "add :- assertz((common:q(X) :- common:q(X))).").
spoiled(":- multifile q/1.\np(X) :- q(X).", ":- multifile common:q/1.\ncommon:q(X) :- p(X).").
spoiled("p(X) :- X = f(_).", ":- set_prolog_flag(occurs_check, true).").
spoiled("p(_).\np(X) :- X again 1, p(X).", ":- op(700, xfx, again).\nagain(_, _).").

kept(Count) :-
    aggregate_all(count, nonterm_verdict_summaries:kept_solution(_, _), Count).

file_modes(Path, Modes) :-
    load_source(user, [file(Path)], Source),
    modes(user:p/1, Source, Modes).

rewrite(Path, Text) :-
    setup_call_cleanup(open(Path, write, Out), write(Out, Text), close(Out)).

:- begin_tests(sharing).

test(own_answers, [forall(spoiled(Common, Prelude)), Modes == [[[]], [], [[]], []]]) :-
    entry_modes(Common, ["", Prelude, "", Prelude], Modes).

test(solved_once, Modes-Count == [[[1]], [[1]], [[1]]]-2) :-
    retractall(nonterm_verdict_summaries:kept_solution(_, _)),
    entry_modes("p(X) :- q(X).\nq([]).\nq([_|T]) :- q(T).", ["", "a.", "b."], Modes),
    kept(Count).

test(edited_callee, Modes == [[[1]], [], [[1]]]) :-
    Ending = "p(X) :- q(X).\nq(s(X)) :- q(X).",
    with_files(['main.pl'-Ending], Path,
               findall(Own,
                       (   member(Text, [Ending, "p(X) :- q(X).\nq(s(X)) :- q(s(X)).", Ending]),
                           rewrite(Path, Text),
                           file_modes(Path, Own)
                       ),
                       Modes)).

test(bounded, Modes-Count == [[]]-1) :-
    with_files(['main.pl'-"p(a)."], Path,
               (   file_modes(Path, _),
                   nonterm_verdict_summaries:most_kept_cells(Most),
                   flag(nonterm_kept_cells, _, Most),
                   rewrite(Path, "p(b)."),
                   file_modes(Path, Modes)
               )),
    kept(Count).

:- end_tests(sharing).
