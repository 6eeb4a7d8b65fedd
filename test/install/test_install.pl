:- module(test_install, []).
:- use_module(library(debug)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../support/subprocess').

/** <module> Installing the archive of `make dist` in every way, outside the checkout

The installer runs a few test files. Without PPL it is told to run those of the answers too, as
nothing else does.
*/

:- meta_predicate in_scratch(1).

in_scratch(Goal) :-
    tmp_file(nonterm, Scratch),
    directory_file_path(Scratch, packs, Packs),
    setup_call_cleanup(make_directory_path(Packs),
                       once(call(Goal, Scratch)),
                       delete_directory_and_contents(Scratch)).

output(Executable, Arguments, Options, Output) :-
    run_process(Executable, Arguments, 800, Options, run(Status, Output, Errors, _)),
    (   Status == exit(0)
    ->  true
    ;   format(user_error, "~q ended with ~q~n~s~s", [Arguments, Status, Output, Errors]),
        fail
    ).

prolog_output(Goal, Options, Output) :-
    format(atom(Text), "~k", [Goal]),
    prolog_command(['-g', Text, '-t', halt], Prolog, Arguments),
    output(Prolog, Arguments, Options, Output).

archive(Archive) :-
    pack_path('pack.pl', Description),
    read_file_to_terms(Description, Terms, []),
    memberchk(version(Version), Terms),
    format(atom(Name), 'nonterm-~w.tgz', [Version]),
    pack_path(Name, Archive).

unpack(Scratch, Name, Directory) :-
    archive(Archive),
    directory_file_path(Scratch, Name, Directory),
    make_directory(Directory),
    output(path(tar), ['-xzf', Archive, '--strip-components=1'], [cwd(Directory)], _).

%   SWI-Prolog renamed the option for the target directory and the one that keeps it from
%   reporting to the server, so both names of each are given.

install(Scratch, Directory, Specification, Options, Environment) :-
    directory_file_path(Scratch, packs, Packs),
    prolog_output(( use_module(library(prolog_pack)),
                    set_setting(prolog_pack:server, ''),
                    pack_install(Specification,
                                 [ interactive(false), inquiry(false), register(false),
                                   package_directory(Packs), pack_directory(Packs)
                                 | Options
                                 ])
                  ),
                  [cwd(Directory), environment(Environment)], _).

installed_answer(Scratch, Goal, Template, Answer) :-
    directory_file_path(Scratch, packs, Packs),
    prolog_output((attach_packs(Packs), use_module(library(nonterm)), Goal, writeq(Template)),
                  [cwd(Scratch)], Output),
    term_string(Answer, Output).

command_answer(Scratch, Pack, Pattern, Answer) :-
    directory_file_path(Scratch, 'count.pl', File),
    write_file(File, "%query: ~w.~nn(0).~nn(s(X)) :- n(X).~n", [Pattern]),
    atomic_list_concat([Scratch, Pack, 'bin/nonterm'], /, Command),
    output(Command, ['count.pl'], [cwd(Scratch)], Output),
    output_lines(Output, [Answer|_]).

finds_loops(Scratch) :-
    installed_answer(Scratch, looping_modes(append/3, 2, Modes), Modes, Answer),
    assertion(Answer == [[2]]),
    command_answer(Scratch, 'packs/nonterm', n(o), "NO").

proves_termination(Scratch) :-
    installed_answer(Scratch, terminating_modes(append/3, Modes), Modes, Answer),
    assertion(Answer == [[1], [3]]),
    command_answer(Scratch, 'packs/nonterm', n(i), "YES").

works(Scratch) :-
    finds_loops(Scratch),
    proves_termination(Scratch).

from_archive(Scratch) :-
    archive(Archive),
    install(Scratch, Scratch, Archive, [], []),
    works(Scratch).

from_git(Scratch) :-
    unpack(Scratch, origin, Origin),
    forall(member(Arguments, [[init], [add, '.'], [commit, '--no-gpg-sign', '-m', 'Import']]),
           output(path(git), ['-c', 'user.name=test', '-c', 'user.email=test@localhost'|Arguments],
                  [cwd(Origin)], _)),
    install(Scratch, Scratch, nonterm, [pack(nonterm), url(Origin), git(true)], []),
    works(Scratch).

in_place(Scratch) :-
    unpack(Scratch, nonterm, Directory),
    install(Scratch, Directory, '.', [], []),
    works(Scratch).

without_ppl(Scratch) :-
    archive(Archive),
    Tests = 'test/test_command.pl test/test_multimodes.pl test/test_subjects.pl \c
             test/test_summaries.pl test/test_survey.pl test/test_verdict.pl',
    install(Scratch, Scratch, Archive, [], ['NONTERM_PPL'=no, 'TESTS'=Tests]),
    works(Scratch).

plain_make(Scratch) :-
    unpack(Scratch, 'any (old) name', Directory),
    output(path(make), [demo], [cwd(Directory)], _),
    command_answer(Scratch, 'any (old) name', n(o), "NO"),
    refuses_stale_build(Directory),
    output(path(make), [distclean], [cwd(Directory)], _),
    unpack(Scratch, fresh, Fresh),
    output(path(diff), ['-r', Directory, Fresh], [], _).

%   The label is all that tells which SWI-Prolog a library was built for.

refuses_stale_build(Directory) :-
    current_prolog_flag(arch, Architecture),
    atomic_list_concat([Directory, lib, Architecture, 'nonterm.label'], /, Label),
    write_file(Label, "built_for(80501, '0.1.0').~n", []),
    Goal = 'use_module(prolog/nonterm), loop_conditions(append/3, 1, _)',
    prolog_command(['-g', Goal, '-t', halt], Prolog, Arguments),
    run_process(Prolog, Arguments, 100, [cwd(Directory)], run(exit(2), _, Errors, _)),
    assertion(sub_string(Errors, _, _, _, "built for SWI-Prolog 8.5.1")),
    assertion(sub_string(Errors, _, _, _, "Run `make`")),
    output(path(make), [], [cwd(Directory)], Commands),
    assertion(sub_string(Commands, _, _, _, "CC c/term.c")),
    output(Prolog, Arguments, [cwd(Directory)], _).

%   A machine without SWI-Prolog, whose apt-get provides it when asked for the right package.

setup_then_check(Scratch) :-
    unpack(Scratch, nonterm, Directory),
    current_prolog_flag(executable, Prolog),
    directory_file_path(Scratch, swipl, Absent),
    script(Scratch, 'apt-get', "case \"$*\" in *install*swi-prolog*) ln -s '~w' '~w';; esac",
           [Prolog, Absent]),
    script(Scratch, sudo, "exec \"$@\"", []),
    getenv('PATH', Path0),
    atomic_list_concat([Scratch, Path0], :, Path),
    output(path(make), ['-j2', setup, check, 'TESTS=test/test_core.pl'],
           [cwd(Directory), environment(['PATH'=Path, 'SWIPL'=Absent])], Output),
    assertion(sub_string(Output, _, _, _, "Installing swi-prolog")),
    assertion(sub_string(Output, _, _, _, " passed, 0 failed")).

script(Directory, Name, Format, Arguments) :-
    directory_file_path(Directory, Name, File),
    write_file(File, "#!/bin/sh~n~@~n", [format(Format, Arguments)]),
    chmod(File, +x).

write_file(File, Format, Arguments) :-
    setup_call_cleanup(open(File, write, Stream), format(Stream, Format, Arguments), close(Stream)).

%   The installer's flags hold no -O, and a user's compiler may warn of more than ours does.

compiler_flags(Scratch) :-
    unpack(Scratch, nonterm, Directory),
    output(path(make), ['-n', '-f', 'c/libraries.mk'],
           [cwd(Directory), environment(['CFLAGS'='-pipe'])], Commands),
    assertion(sub_string(Commands, _, _, _, "-O2")),
    assertion(\+ sub_string(Commands, _, _, _, "-Werror")).

link_flags(Scratch) :-
    unpack(Scratch, nonterm, Directory),
    directory_file_path(Scratch, include, Headers),
    make_directory(Headers),
    directory_file_path(Headers, 'ppl_c.h', Header),
    write_file(Header, "", []),
    output(path(make), ['-n', '-f', 'c/libraries.mk'],
           [ cwd(Directory),
             environment([ 'SWIPL_MODULE_LDFLAGS'='-shared -Lgiven', 'SWIPL_MODULE_LIB'='-lgiven',
                           'HOMEBREW_PREFIX'=Scratch, 'NONTERM_PPL'=yes
                         ])
           ],
           Commands),
    format(string(Libraries), "-L~w/lib ", [Scratch]),
    forall(member(Flag, ["-Lgiven", "-lgiven", Headers, Libraries]),
           assertion(sub_string(Commands, _, _, _, Flag))).

:- begin_tests(install).

test(from_archive) :-
    in_scratch(from_archive).

test(from_git) :-
    in_scratch(from_git).

test(in_place) :-
    in_scratch(in_place).

test(without_ppl) :-
    in_scratch(without_ppl).

test(plain_make_in_a_folder_of_any_name) :-
    in_scratch(plain_make).

test(setup_and_check_in_one_invocation) :-
    in_scratch(setup_then_check).

test(optimised_and_lenient) :-
    in_scratch(compiler_flags).

test(link_flags_and_homebrew) :-
    in_scratch(link_flags).

:- end_tests(install).
