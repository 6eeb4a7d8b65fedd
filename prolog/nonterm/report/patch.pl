:- module(nonterm_patch,
          [ repair_patch/5              % +Source, +Subject, +Verdict, +Options, -Patch
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(readutil), [read_file_to_string/3]).
:- use_module(library(record)).
:- use_module('../source').
:- use_module('../source/syntax', [read_options/3]).
:- use_module(clause_trees).
:- use_module(diff).
:- use_module(explanation).
:- use_module(proof_budget).
:- use_module('repairs/edits').
:- use_module(terms).

/** <module> A repair as a patch

The user's text is edited in place, so that layout, comments and spelling stay. Each edited clause
is read again, and must be the clause with which the repair was proved. No file is written.
*/

%   A clause in the decoded `text` of its file. Its `positions` count from `offset`.

:- record found(text, offset, positions).

%!  repair_patch(+Source, +Subject:compound, +Verdict:compound, +Options:list, -Patch:string)
%!      is semidet.
%
%   Patch, a string of octets, makes the best of the proved repairs of the loop in Verdict. Lines
%   before its first `---`, which `git apply` skips, say what it does.

repair_patch(Source, Subject, Verdict, Options, Patch) :-
    Verdict = loops(_, _),
    new_budget(3, Options, Budget),
    verdict_repairs(Source, Subject, Verdict, Budget, Repairs),
    member(Change-Finding, Repairs),
    change_patch(Source, Change, Options, Diff),
    !,
    answer_finding(Source, Subject, Verdict, Options, Answer),
    findall(Line, preamble_line(Answer, Finding, Line), Lines),
    atomics_to_string(Lines, Preamble),
    octets(utf8, Preamble, Octets),
    atomics_to_string([Octets, "\n", Diff], Patch).

preamble_line(Answer, _, Line) :-
    get_dict(subject, Answer, Subject),
    format(string(Line), "With this change, ~s is proved to terminate.~n", [Subject]).
preamble_line(_, Repair, Line) :-
    _{assumptions:Assumptions, loses:Lost, caveats:Caveats} :< Repair,
    (   Assumptions \== [],
        listed(Assumptions, "and", List),
        format(string(Line), "This assumes ~s.~n", [List])
    ;   Lost \== [],
        listed(Lost, "and", List),
        format(string(Line), "Mind that ~s would no longer be proved to terminate.~n", [List])
    ;   member(Caveat, Caveats),
        format(string(Line), "Mind that ~s.~n", [Caveat])
    ).

%!  change_patch(+Source, +Change:compound, +Options:list, -Patch:string) is semidet.
%
%   Fails if a clause to change is not found as it was read, in a file of UTF-8 or Latin-1.

change_patch(Source, Change, Options, Patch) :-
    change_parts(Source, Change, Parts),
    map_list_to_pairs(part_file, Parts, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    with_source_syntax(Source, Module, maplist(file_diff(Source-Module, Options), Groups, Diffs)),
    atomics_to_string(Diffs, Patch).

change_parts(_, rewrite(_, Edits), Parts) =>
    maplist(edit_part, Edits, Parts).
change_parts(Source, table(Keys), Parts) =>
    maplist(table_part(Source), Keys, Parts).

edit_part(Edit, Written-edit(Edit)) :-
    edit_written(Edit, Written).

table_part(Source, Key, Written-table(Key)) :-
    source_clauses(Source, Key, [Written|_]).

part_file(written(_, _, origin(File, _, _, _))-_, File).

file_diff(Syntax, Options, File-Parts, Diff) :-
    file_octets(File, Options, Octets),
    member(Encoding, [utf8, iso_latin_1]),
    decoded(Encoding, Octets, Text),
    maplist(part_splice(Syntax, Text), Parts, Found),
    msort(Found, Splices),
    maplist(octet_splice(Encoding, Text), Splices, Encoded),
    !,
    patch_path(File, Path),
    unified_diff(Path, Octets, Encoded, Diff).

file_octets(File, Options, Octets) :-
    File \== none,
    (   member(text(Given, Octets), Options),
        absolute_file_name(Given, File)
    ->  true
    ;   exists_file(File),
        read_file_to_string(File, Octets, [encoding(octet), bom(false)])
    ).

decoded(iso_latin_1, Text, Text).
decoded(utf8, Octets, Text) :-
    string_codes(Octets, Codes),
    catch(string_bytes(Text, Codes, utf8), error(representation_error(_), _), fail),
    string_bytes(Text, Codes, utf8).

octets(utf8, Text, Octets) :-
    string_bytes(Text, Codes, utf8),
    string_codes(Octets, Codes).
octets(iso_latin_1, Text, Text) :-
    string_codes(Text, Codes),
    max_member(Highest, [0|Codes]),
    Highest =< 0xFF.

octet_splice(Encoding, Text, splice(From0, To0, New0), splice(From, To, New)) :-
    maplist(octet_offset(Encoding, Text), [From0, To0], [From, To]),
    octets(Encoding, New0, New).

octet_offset(Encoding, Text, Characters, Offset) :-
    sub_string(Text, 0, Characters, _, Front),
    octets(Encoding, Front, Octets),
    string_length(Octets, Offset).

%   `git apply` takes no path that leaves the folder in which it runs.

patch_path(File, Path) :-
    absolute_file_name('.', Here),
    directory_file_path(Here, '', Prefix),
    ( atom_concat(Prefix, Relative, File) -> true ; file_base_name(File, Relative) ),
    atom_string(Relative, Name),
    octets(utf8, Name, Path).

part_splice(Syntax, Text, written(Term, Names, origin(_, Line, _, _))-Part, Splice) :-
    Syntax = Source-Module,
    clause_in_text(Text, Module, Line, Term, Found),
    (   Part = edit(Edit)
    ->  body_splice(Found, Source, Names, Edit, Splice),
        edit_rule(Edit, Rule),
        reads_as(Found, Module, Splice, Rule)
    ;   Part = table(Key),
        table_splice(Found, Term, Key, Splice)
    ).

%   The clause may share its first line with a comment, or with another clause.

clause_in_text(Text, Module, Line, Term, Found) :-
    findall(After, ( sub_string(Text, Before, 1, _, "\n"), After is Before + 1 ), Starts),
    string_length(Text, Length),
    append([0|Starts], [Length], Bounds),
    nth1(Line, Bounds, Start),
    nth0(Line, Bounds, End),
    between(Start, End, Offset),
    (   Offset =:= Start
    ->  true
    ;   string_code(Offset, Text, Previous),
        memberchk(Previous, [0'., 0'/, 0xFEFF])
    ),
    read_at(Text, Offset, Module, Read, Positions),
    Read =@= Term,
    !,
    make_found([text(Text), offset(Offset), positions(Positions)], Found).

read_at(Text, Offset, Module, Term, Positions) :-
    sub_string(Text, Offset, _, 0, Rest),
    read_options(Module, [], Options),
    setup_call_cleanup(open_string(Rest, In),
                       read_term(In, Term,
                                 [subterm_positions(Positions), syntax_errors(quiet)|Options]),
                       close(In)).

reads_as(Found, Module, splice(From, To, New), Rule) :-
    found_text(Found, Text),
    found_offset(Found, Offset),
    sub_string(Text, 0, From, _, Front),
    sub_string(Text, To, _, 0, Back),
    atomics_to_string([Front, New, Back], Edited),
    read_at(Edited, Offset, Module, Read, _),
    term_rule(Read, Again),
    Again =@= Rule.

table_splice(Found, Term, _:Name/Arity, splice(From, From, New)) :-
    found_positions(Found, Positions),
    span(Found, Positions, From-_),
    found_text(Found, Text),
    term_rule(Term, rule(Head, Neck, _)),
    Head \= _:_,
    (   grammar_neck(Neck)
    ->  Shown is Arity - 2,
        indicator_text(Name//Shown, Indicator)
    ;   indicator_text(Name/Arity, Indicator)
    ),
    line_end(Text, From, Newline),
    indentation(Text, From, Indent),
    atomics_to_string([":- table ", Indicator, ".", Newline, Indent], New).

%   The goals change places, while what separates them stays where it is.

body_splice(Found, Source, Given, Edit, splice(From, To, New)) :-
    edit_written(Edit, written(Term, _, _)),
    found_positions(Found, Positions),
    bare(Positions, term_position(_, _, _, _, [_, BodyPositions])),
    arg(2, Term, Body),
    phrase(goal_spans(Body, BodyPositions, Found), Spans),
    Spans = [From-_|_],
    last(Spans, _-To),
    found_text(Found, Text),
    findall(End-Next, nextto(_-End, Next-_, Spans), Gaps),
    maplist(span_text(Text), Spans, Goals),
    maplist(span_text(Text), Gaps, Kept),
    edit_plan(Edit, Plan),
    variable_names(Term-Plan, Given, Names),
    maplist(planned_text(notation(Source, Names), Goals), Plan, [First|Others]),
    new_separator(Text, From, Separator),
    same_length(Others, Separators),
    once(append(Added, Kept, Separators)),
    maplist(=(Separator), Added),
    foldl(separated, Separators, Others, Pieces, []),
    atomics_to_string([First|Pieces], New).

separated(Separator, Goal) -->
    [Separator, Goal].

planned_text(_, Goals, old(Position), Text) =>
    nth1(Position, Goals, Text).
planned_text(Notation, _, new(Goal), Text) =>
    goal_text(Notation, Goal, Text).

goal_spans(Body, Positions, Found) -->
    (   { subsumes_term((_, _), Body) }
    ->  { Body = (Left, Right),
          bare(Positions, term_position(_, _, _, _, [LeftPositions, RightPositions]))
        },
        goal_spans(Left, LeftPositions, Found),
        goal_spans(Right, RightPositions, Found)
    ;   { span(Found, Positions, Span) },
        [Span]
    ).

bare(parentheses_term_position(_, _, Inner), Positions) =>
    bare(Inner, Positions).
bare(Given, Positions) =>
    Positions = Given.

span(Found, Positions, From-To) :-
    found_offset(Found, Offset),
    arg(1, Positions, Start),
    arg(2, Positions, End),
    From is Offset + Start,
    To is Offset + End.

span_text(Text, From-To, Part) :-
    Length is To - From,
    sub_string(Text, From, Length, _, Part).

new_separator(Text, Offset, Separator) :-
    line_before(Text, Offset, Before),
    (   split_string(Before, "", " \t", [""])
    ->  line_end(Text, Offset, Newline),
        atomics_to_string([",", Newline, Before], Separator)
    ;   Separator = ", "
    ).

indentation(Text, Offset, Indent) :-
    line_before(Text, Offset, Before),
    ( split_string(Before, "", " \t", [""]) -> Indent = Before ; Indent = "" ).

line_before(Text, Offset, Before) :-
    (   between(0, Offset, Length),
        Start is Offset - Length,
        ( Start =:= 0 ; string_code(Start, Text, 0'\n) )
    ->  span_text(Text, Start-Offset, Before)
    ).

%   That of the line at Offset, or of the first line if this one has none.

line_end(Text, Offset, Newline) :-
    sub_string(Text, Offset, _, 0, Rest),
    (   member(Part, [Rest, Text]),
        sub_string(Part, Before, 1, _, "\n")
    ->  ( string_code(Before, Part, 0'\r) -> Newline = "\r\n" ; Newline = "\n" )
    ;   Newline = "\n"
    ).
