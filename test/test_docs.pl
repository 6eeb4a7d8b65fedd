:- module(test_docs, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('support/command').
:- use_module('support/polyhedra').
:- use_module('support/subprocess').

/** <module> The examples of the manual, run as they are printed

A `prolog` block that starts with `% NAME.pl` is a file, and one that starts with `?- ` is typed at
a toplevel, one for the whole page. A `console` block has shell lines after `$ `. In what they are
shown to print, a line `...` stands for any lines, and layout does not count.
*/

page('README.md').
page('docs/tutorial.md').
page('docs/explanations.md').
page('docs/command.md').
page('docs/check.md').
page('docs/reference.md').

page_blocks(Page, Blocks) :-
    pack_path(Page, File),
    read_file_to_string(File, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines),
    blocks(Lines, Blocks).

blocks([], []).
blocks([Line|Lines], Blocks) :-
    (   string_concat("```", Language, Line)
    ->  once(append(Inside, ["```"|Rest], Lines)),
        Blocks = [Language-Inside|Others],
        blocks(Rest, Others)
    ;   blocks(Lines, Blocks)
    ).

block_file("prolog"-[First|Lines], Name-Text) :-
    string_concat("% ", Name, First),
    append([First|Lines], [""], Ended),
    atomic_list_concat(Ended, '\n', Text).

%   session(+Blocks, +Language, +Prompt, -Typed, -Shown)

session(Blocks, Language, Prompt, Typed, Shown) :-
    findall(Line,
            (   member(Language-[First|Others], Blocks),
                string_concat(Prompt, _, First),
                member(Line, [First|Others])
            ),
            Lines),
    convlist(typed(Prompt), Lines, Inputs),
    exclude(prompted(Prompt), Lines, Shown),
    atomic_list_concat(Inputs, '\n', Typed).

typed(Prompt, Line, Input) :-
    string_concat(Prompt, Input, Line).

prompted(Prompt, Line) :-
    string_concat(Prompt, _, Line).

prints(Directory, Script, Shown) :-
    format(string(Merged), "exec 2>&1~n~w", [Script]),
    shell_run(Directory, Merged, run(_, Output, _)),
    output_lines(Output, Printed),
    maplist(convlist(squeezed), [Shown, Printed], [Expected, Found]),
    (   matches(Expected, Found)
    ->  true
    ;   print_message(error, format("The examples print:~n~s", [Output])),
        fail
    ).

squeezed(Line, Squeezed) :-
    split_string(Line, " ", "", Words),
    atomics_to_string(Words, Squeezed),
    Squeezed \== "".

matches([], []).
matches(["..."|Expected], Found) :-
    append(_, Rest, Found),
    matches(Expected, Rest).
matches([Line|Expected], [Line|Found]) :-
    matches(Expected, Found).

runs_as_shown(Blocks, Directory) :-
    shell_run(Directory, "cp -R \"$PACK/examples\" . && ln -s \"$PACK/bin\" bin", run(0, _, _)),
    session(Blocks, "console", "$ ", Commands, Printed),
    prints(Directory, Commands, Printed),
    session(Blocks, "prolog", "?- ", Queries, Answers),
    Printed-Answers \== []-[],
    format(string(Script),
           "\"${SWIPL:-swipl}\" -q -f none --no-packs -p library=\"$PACK/prolog\" <<'END'~n~w~nEND",
           [Queries]),
    prints(Directory, Script, Answers).

:- begin_tests(docs).

test(examples, [condition(polyhedra_built), forall(page(Page))]) :-
    page_blocks(Page, Blocks),
    convlist(block_file, Blocks, Files),
    in_scratch(Files, Directory, runs_as_shown(Blocks, Directory)).

test(every_flag_is_documented, Missing == []) :-
    command_run([], "nonterm --help", run(0, Help, _)),
    pack_path('docs/command.md', File),
    read_file_to_string(File, Page, [encoding(utf8)]),
    split_string(Help, " =\n,.;", "", Words),
    include(prompted("--"), Words, [Flag|Flags]),
    exclude(has_text(Page), [Flag|Flags], Missing).

:- end_tests(docs).
