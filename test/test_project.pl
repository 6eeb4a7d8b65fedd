:- module(test_project, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/source').
:- use_module('support/scratch_files').

/** <module> Several files as one project, and files that cannot be read in full
*/

folder_sources(Files, Sources) :-
    with_files(['anchor.txt'-""|Files], Anchor,
               (   file_directory_name(Anchor, Folder),
                   load_sources(user, [files([Folder]), quiet(true)], Sources)
               )).

text_source(Content, Options, Source) :-
    with_files(['main.pl'-Content], Path, load_source(user, [file(Path)|Options], Source)).

outline(Source, Bases-Keys) :-
    source_files(Source, Files),
    maplist(file_base_name, Files, Bases),
    source_keys(Source, Keys).

places(Errors, Places) :-
    findall(Name:Line,
            ( member(error(Formal, file(_, Line, _, _)), Errors), functor(Formal, Name, _) ),
            Places).

:- begin_tests(project).

test(scripts_stay_apart, Outlines == [['a.pl']-[user:main/0], ['b.pl']-[user:main/0]]) :-
    folder_sources(['a.pl'-"main.", 'b.pl'-"main :- main."], Sources),
    maplist(outline, Sources, Outlines).

test(each_predicate_once,
     Outlines == [ ['one.pl', 'common.pl', 'a_part.pl']-[common:c/0, user:part/0, user:one/0],
                   ['two.pl']-[user:two/0] ]) :-
    folder_sources([ 'a_part.pl'-"part.", 'lib/common.pl'-":- module(common, [c/0]).\nc.",
                     'one.pl'-":- use_module(lib/common).\n:- include(a_part).\none.",
                     'two.pl'-":- use_module('lib/common.pl').\ntwo." ], Sources),
    maplist(outline, Sources, Outlines).

test(pack,
     Outlines-Warnings == [['top.pl', 'part.pl']-[part:q/0, top:p/0], ['a.pl']-[user:t/0]]-[]) :-
    folder_sources([ 'pack.pl'-"name(top).", 'a.pl'-":- use_module(library(top)).\nt.",
                     'prolog/top.pl'-":- module(top, [p/0]).\n\c
                                      :- use_module(library(top/part)).\np.",
                     'prolog/top/part.pl'-":- module(part, [q/0]).\nq." ], Sources),
    maplist(outline, Sources, Outlines),
    maplist(source_warnings, Sources, All),
    append(All, Warnings).

test(tests_come_last, Outlines == [['code.pl']-[user:p/0], ['a_test.pl']-[]]) :-
    folder_sources([ 'a_test.pl'-":- begin_tests(a).\n:- include(code).\n:- end_tests(a).",
                     'code.pl'-"p." ], Sources),
    maplist(outline, Sources, Outlines).

test(file_of_a_pack, Key == top:p/0) :-
    with_files([ 'test/a.pl'-":- use_module(library(top)).", 'pack.pl'-"name(top).",
                 'prolog/top.pl'-":- module(top, [p/0]).\np." ], Path,
               load_source(user, [file(Path)], Source)),
    source_key(Source, p/0, Key).

search_path("user:file_search_path(own, src).\nuser:file_search_path(deep, own(sub)).").
search_path(":- prolog_load_context(directory, D), atom_concat(D, '/src/sub', P),\c
                asserta(user:file_search_path(deep, P)).").
search_path(":- prolog_load_context(directory, D), atom_concat(D, '/src/sub', P),\c
                ( file_search_path(deep, _) -> true ; asserta(file_search_path(deep, P)) ).").
search_path("file_search_path(deep, deep(x)).\nfile_search_path(deep, 'src/sub').").

test(search_paths, [forall(search_path(Text)), true(Key == m:p/0)]) :-
    string_concat(Text, "\n:- use_module(deep(m)).", Main),
    with_files(['main.pl'-Main, 'src/sub/m.pl'-":- module(m, [p/0]).\np."], Path,
               load_source(user, [file(Path)], Source)),
    source_key(Source, p/0, Key).

test(path_from_the_root,
     [ condition(\+ current_prolog_flag(source_search_working_directory, false)),
       true(Outlines == [['a.pl', 'b.pl']-[user:b/0]]) ]) :-
    folder_sources(['test/a.pl'-":- ['src/b'].", 'src/b.pl'-"b."], Sources),
    maplist(outline, Sources, Outlines).

% What an entry makes of a file that it shares is what it makes of it alone.
entry_text("").
entry_text(":- op(200, xfy, -).").
entry_text(":- set_prolog_flag(double_quotes, codes).").
entry_text("wanted.").
entry_text("helper(_, other).").
entry_text(":- use_module(library(yall)).").

shared_text("a(1-2-3, \"s\", [1, 2, 3, 4, 5, 6]).\nb :- X = 1, maplist([Y]>>(X = Y), [2]).\n\c
             :- if(current_predicate(wanted/0)).\nc.\n:- endif.\n\c
             term_expansion(d(X), Y) :- helper(X, Y).\nd(1).\nother.").

meanings(Source, Meanings) :-
    findall(Meaning,
            (   member(PI, [a/3, b/0, c/0, d/1, other/0]),
                source_meaning(Source, user:PI, Meaning)
            ),
            Meanings).

test(shared_files, [forall(( entry_text(First), entry_text(Second) )), true(Shared =@= Alone)]) :-
    shared_text(Text),
    format(string(One), "~s~n:- [shared].", [First]),
    format(string(Two), "~s~n:- [shared].", [Second]),
    with_files(['b.pl'-Two, 'a.pl'-One, 'shared.pl'-Text], File,
               (   file_directory_name(File, Folder),
                   load_sources(user, [files([Folder])], [_, Source]),
                   meanings(Source, Shared),
                   load_source(user, [file(File)], Single),
                   meanings(Single, Alone)
               )).

test(shared_files_are_read_once, true(Many < 3 * One)) :-
    findall("p(X) :-\n q([a, b, c], X), r(s(s(0))).\n", between(1, 200, _), Lines),
    atomics_to_string(Lines, Text),
    findall(Name-":- [shared].", ( between(1, 6, N), format(atom(Name), 'e~d.pl', [N]) ), Entries),
    folder_work(['shared.pl'-Text], _),
    folder_work(['shared.pl'-Text], One),
    folder_work(['shared.pl'-Text|Entries], Many).

folder_work(Files, Work) :-
    statistics(inferences, Before),
    folder_sources(Files, _),
    statistics(inferences, After),
    Work is After - Before.

test(search_path_of_a_library, [condition(exists_source(library(pldoc))), true(Warnings == [])]) :-
    text_source(":- use_module(library(pldoc)).\n:- use_module(pldoc(doc_wiki)).", [], Source),
    source_warnings(Source, Warnings).

test(what_is_no_prolog, Outlines == [['b.pro']-[user:b/0]]) :-
    folder_sources([ 'a.pl'-"#!/usr/bin/perl\nmy $x;", 'b.pro'-"b.", '.git/c.pl'-"c.",
                     'd.txt'-"d.", 'e.plt'-"plot sin(x)" ], Sources),
    maplist(outline, Sources, Outlines).

test(test_files, Outlines == [['b.pl']-[user:b/0], ['a.plt']-[user:a/0]]) :-
    folder_sources([ 'a.plt'-":- [b].\na.\n:- begin_tests(a).\n:- end_tests(a).", 'b.pl'-"b." ],
                   Sources),
    maplist(outline, Sources, Outlines).

test(faults_are_told_once, Places == [syntax_error:2, syntax_error:1]) :-
    folder_sources([ 'a.pl'-":- [m].", 'b.pl'-":- [m].", 'm.pl'-"p.\np p.",
                     'z.pl'-bytes([0x7F, 0'E, 0'L, 0'F, 2, 1, 1, 0]) ], Sources),
    maplist(source_warnings, Sources, All),
    append(All, Warnings),
    places(Warnings, Places).

test(one_program, Keys-Base == [user:p/0, m:q/0]-'b.pl') :-
    with_files(['a.pl'-"p :- q.", 'b.pl'-":- module(m, [q/0]).\nq."], A,
               (   file_directory_name(A, Folder),
                   atom_concat(Folder, '/b.pl', B),
                   load_source(user, [files([A, B, A])], Source)
               )),
    source_keys(Source, Keys),
    source_key(Source, q/0, Key),
    assertion(source_exported(Source, Key)),
    assertion(\+ source_exported(Source, user:p/0)),
    source_key_file(Source, Key, File),
    file_base_name(File, Base).

test(no_files, Keys == []) :-
    load_source(user, [files([])], Source),
    source_keys(Source, Keys).

test(text_from_a_string, Keys-Text == [user:p/1]-"p('\xE9\').\n") :-
    load_source(user, [file('not there.pl'), text('not there.pl', "p('\xC3\\xA9\').\r\n")], Source),
    source_keys(Source, Keys),
    source_files(Source, [File]),
    source_file_text(Source, File, Text).

test(goals, Found =@= [ directive-(user:(p(X), print(X)))-2, (initialization)-(user:q)-3,
                        main-(user:main)-4, test(a, [])-(plunit_u:p(1))-6,
                        test(b, [fail])-(plunit_u:true)-7 ]) :-
    text_source(":- dynamic p/1.\n:- p(X), print(X).\n:- initialization(q).\n\c
                 :- initialization(main, main).\n:- begin_tests(u).\ntest(a) :- p(1).\n\c
                 test(b, fail).\n:- end_tests(u).", [], Source),
    source_goals(Source, Goals),
    findall(Kind-(Module:Goal)-Line, member(goal(Kind, Module, Goal, at(_, Line)), Goals), Found),
    assertion(source_key(Source, plunit_u:p/1, user:p/1)).

test(loaded_files, Keys == [Module:b/0, Module:a/0]) :-
    with_loaded_text("b.\na.", Module,
                     (   source_file(Module:a, File),
                         load_source(user, [loaded_files([File])], Source),
                         assertion(source_module(Source, Module)),
                         source_keys(Source, Keys)
                     )).

:- end_tests(project).

:- begin_tests(keep_going).

faulty("p(1).\np(2) x.\np(3) :- 1.\n:- op(1300, xfx, a).\n:- endif.\n\c
        :- use_module(library(no_such_pack)).\na, b.\np(4).\n:- if(true).").

test(all_errors, Errors-Warnings-Terms ==
         [ syntax_error:2, type_error:3, domain_error:4, syntax_error:5, permission_error:7,
           syntax_error:9 ]-[existence_error:6]-[p(1), p(4)]) :-
    faulty(Text),
    text_source(Text, [keep_going(true), quiet(true)], Source),
    source_errors(Source, Skipped),
    source_warnings(Source, All),
    places(Skipped, Errors),
    subtract(All, Skipped, Missing),
    places(Missing, Warnings),
    assertion(nth1(5, All, error(existence_error(_, _), _))),
    source_clauses(Source, user:p/1, Written),
    maplist(arg(1), Written, Terms).

:- dynamic heard/1.

listening(Goal, Messages) :-
    setup_call_cleanup(asserta(( user:thread_message_hook(Message, warning, _) :-
                                     assertz(test_project:heard(Message)) ), Reference),
                       Goal,
                       erase(Reference)),
    findall(Heard, retract(test_project:heard(Heard)), Messages).

test(first_is_raised, Line-Places-Last == 1-[syntax_error:3]-nonterm(keep_going)) :-
    listening(catch(text_source("a a.\nb.\nc c.", [], _),
                    error(syntax_error(operator_expected), file(_, Line, _, _)),
                    true),
              Messages),
    places(Messages, Places),
    last(Messages, Last).

test(warnings_are_printed, Places == [syntax_error:1]) :-
    listening(text_source("a a.", [keep_going(true)], _), Messages),
    places(Messages, Places).

test(ambiguous_bytes, Goal-Line == syntax_error(ambiguous_encoding(0x93))-2) :-
    text_source(bytes(`p(a).\np('\x93\').\nq.`), [keep_going(true), quiet(true)], Source),
    source_cause(Source, user:p/1, Goal, at(_, Line)),
    assertion(\+ source_cause(Source, user:q/0, _, _)).

:- end_tests(keep_going).
