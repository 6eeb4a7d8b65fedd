:- module(nonterm_diff,
          [ unified_diff/4              % +Path, +Text, +Splices, -Diff
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).

/** <module> Unified diffs

A line keeps its own ending, so a carriage return is part of it and the last may have none.
*/

%   Lines `old`, the first of which has `number`, become the lines `new`.

:- record replacement(number, old, new).

context_lines(3).

%!  unified_diff(+Path:string, +Text:string, +Splices:list(compound), -Diff:string) is det.
%
%   Diff applies Splices to the file Path, which holds Text. Each is splice(From, To, New), for
%   offsets into Text; they are in order and do not overlap. All strings are octets.

unified_diff(Path, Text, Splices, Diff) :-
    text_lines(Text, Lines),
    replacements(Splices, Lines, 1, 0, Replacements),
    Numbered =.. [lines|Lines],
    maplist(file_label(Path), ["a/", "b/"], [Old, New]),
    phrase(hunks(Replacements, Numbered, 0), Pieces),
    atomics_to_string(["--- ", Old, "\n+++ ", New, "\n"|Pieces], Diff).

text_lines(Text, Lines) :-
    findall(End, ( sub_string(Text, Before, 1, _, "\n"), End is Before + 1 ), Ends0),
    string_length(Text, Length),
    ( last([0|Ends0], Length) -> Ends = Ends0 ; append(Ends0, [Length], Ends) ),
    foldl(line_to(Text), Ends, Lines, 0, _).

line_to(Text, End, Line, Start, End) :-
    Length is End - Start,
    sub_string(Text, Start, Length, _, Line).

%   Splices that share a line make one replacement. Lines start at Offset, on line Number.

replacements([], _, _, _, []).
replacements([Splice|Splices], [Line|Lines], Number, Offset, Replacements) :-
    string_length(Line, Length),
    End is Offset + Length,
    (   Splice = splice(From, _, _),
        From >= End
    ->  Next is Number + 1,
        replacements([Splice|Splices], Lines, Next, End, Replacements)
    ;   touched([Splice|Splices], End, Lines, Own, Later, More, Rest, Last),
        atomics_to_string([Line|More], Old),
        spliced(Own, Old, Offset, Pieces),
        atomics_to_string(Pieces, New),
        text_lines(New, NewLines),
        trimmed(Number, [Line|More], NewLines, Replacement),
        Replacements = [Replacement|Others],
        length([Line|More], Count),
        Next is Number + Count,
        replacements(Later, Rest, Next, Last, Others)
    ).

touched(Splices, End, Lines, Own, Later, More, Rest, Last) :-
    (   Splices = [splice(From, To, New)|Others],
        From < End
    ->  (   To =< End
        ->  Own = [splice(From, To, New)|Also],
            touched(Others, End, Lines, Also, Later, More, Rest, Last)
        ;   Lines = [Line|After],
            More = [Line|Further],
            string_length(Line, Length),
            Longer is End + Length,
            touched(Splices, Longer, After, Own, Later, Further, Rest, Last)
        )
    ;   Own-Later-More-Rest-Last = []-Splices-[]-Lines-End
    ).

spliced([], Text, _, [Text]).
spliced([splice(From, To, New)|Splices], Text, Offset, [Kept, New|Pieces]) :-
    Before is From - Offset,
    Skipped is To - Offset,
    sub_string(Text, 0, Before, _, Kept),
    sub_string(Text, Skipped, _, 0, Rest),
    spliced(Splices, Rest, To, Pieces).

trimmed(Number, [Line|Old], [Same|New], Replacement), Line == Same =>
    Next is Number + 1,
    trimmed(Next, Old, New, Replacement).
trimmed(Number, Old0, New0, Replacement), last(Old0, Line), last(New0, Line) =>
    once(append(Old, [_], Old0)),
    once(append(New, [_], New0)),
    trimmed(Number, Old, New, Replacement).
trimmed(Number, Old, New, Replacement) =>
    make_replacement([number(Number), old(Old), new(New)], Replacement).

%   Earlier hunks have made the new file Shift lines longer.

hunks([], _, _) -->
    [].
hunks([First|Replacements], Lines, Shift) -->
    { replacement_number(First, Number),
      context_lines(Context),
      Start is max(1, Number - Context),
      phrase(hunk([First|Replacements], Start, Lines, Later), Marked),
      exclude(marked(+), Marked, Old),
      exclude(marked(-), Marked, New),
      maplist(length, [Old, New], [OldCount, NewCount]),
      NewStart is Start + Shift,
      format(string(Header), "@@ -~d,~d +~d,~d @@~n", [Start, OldCount, NewStart, NewCount]),
      Shifted is Shift + NewCount - OldCount
    },
    [Header],
    foldl(marked_line, Marked),
    hunks(Later, Lines, Shifted).

hunk([Replacement|Replacements], From, Lines, Later) -->
    { replacement_number(Replacement, Number),
      replacement_old(Replacement, Old),
      replacement_new(Replacement, New),
      length(Old, Count),
      After is Number + Count,
      context_lines(Context)
    },
    context(From, Number, Lines),
    foldl(mark(-), Old),
    foldl(mark(+), New),
    (   { Replacements = [Next|_],
          replacement_number(Next, Following),
          Following - After =< 2 * Context
        }
    ->  hunk(Replacements, After, Lines, Later)
    ;   { End is After + Context, Later = Replacements },
        context(After, End, Lines)
    ).

context(From, End, Lines) -->
    { Last is End - 1,
      findall(Line, ( between(From, Last, Number), arg(Number, Lines, Line) ), Unchanged)
    },
    foldl(mark(' '), Unchanged).

mark(Mark, Line) -->
    [line(Mark, Line)].

marked(Mark, line(Mark, _)).

marked_line(line(Mark, Line)) -->
    [Mark, Line],
    (   { sub_string(Line, _, 1, 0, "\n") }
    ->  []
    ;   ["\n\\ No newline at end of file\n"]
    ).

%   As git writes a name: quoted if it has an unusual octet, and ended by a tab if it has a space.

file_label(Path, Prefix, Label) :-
    string_concat(Prefix, Path, Name),
    string_codes(Name, Codes),
    (   member(Code, Codes),
        unusual(Code)
    ->  maplist(quoted_octet, Codes, Pieces),
        atomics_to_string(Pieces, Inside),
        atomics_to_string(["\"", Inside, "\""], Label)
    ;   memberchk(0' , Codes)
    ->  string_concat(Name, "\t", Label)
    ;   Label = Name
    ).

unusual(Code) :-
    ( Code < 0x20 ; Code > 0x7E ; Code =:= 0'" ; Code =:= 0'\\ ).

quoted_octet(Code, Piece) :-
    (   unusual(Code)
    ->  format(string(Piece), "\\~|~`0t~8r~3+", [Code])
    ;   char_code(Piece, Code)
    ).
