:- module(nonterm_source_text,
          [ file_text/4                 % +File, +Options, -Text, -Faults
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(errors).

/** <module> From the bytes of a file to its text

The locale has no say. The encoding is, in this order: that of a byte-order mark; the option;
UTF-16 if one of the first two bytes is NUL; that of an `:- encoding` directive; UTF-8 if the
bytes are valid UTF-8; Latin-1.
*/

%!  file_text(+File:atom, +Options:list, -Text:string, -Faults:list(pair)) is det.
%
%   Text is the content of File, with `\n` for each line end and a shebang made a comment. Faults
%   has a `Line-Formal` for each line whose bytes are ambiguous, which matters only inside a term.
%   The options are `encoding(Encoding)` and `text(File, Bytes)`.

file_text(File, Options, Text, Faults) :-
    (   memberchk(text(File, Given), Options)
    ->  Bytes = Given
    ;   file_bytes(File, Bytes)
    ),
    string_length(Bytes, Length),
    within_limit(File, Length),                 % a pipe has no size beforehand
    ( memberchk(encoding(Asked), Options) -> Encoding = Asked ; Encoding = auto ),
    marked_encoding(Bytes, Encoding, Marked, Content),
    decode(Marked, File, Content, Decoded, Faults),
    unix_lines(Decoded, Lines),
    hide_shebang(Lines, Script),
    before_control_z(Script, Text).

file_bytes(File, Bytes) :-
    size_file(File, Size),
    within_limit(File, Size),
    input_limit(file_size, Limit),
    Most is Limit + 1,
    setup_call_cleanup(open(File, read, In, [encoding(octet), bom(false)]),
                       ( set_stream(In, newline(posix)), read_string(In, Most, Bytes) ),
                       close(In)).

within_limit(File, Size) :-
    (   input_limit(file_size, Limit),
        Size > Limit
    ->  raise_at(at(File, 1), representation_error(file_size))
    ;   true
    ).

marked_encoding(Bytes, _, Encoding, Content) :-
    byte_order_mark(Codes, Encoding),
    string_codes(Mark, Codes),
    sub_string(Bytes, 0, Length, _, Mark),
    !,
    sub_string(Bytes, Length, _, 0, Content).
marked_encoding(Bytes, auto, Encoding, Bytes) :-
    member(Offset-Encoding, [0-utf16be, 1-utf16le]),
    sub_string(Bytes, Offset, 1, _, "\x0\"),
    !.
marked_encoding(Bytes, Encoding, Encoding, Bytes).

byte_order_mark([0xFF, 0xFE, 0, 0], utf32).
byte_order_mark([0, 0, 0xFE, 0xFF], utf32).
byte_order_mark([0xEF, 0xBB, 0xBF], utf8).
byte_order_mark([0xFF, 0xFE], utf16le).
byte_order_mark([0xFE, 0xFF], utf16be).

decode(utf32, File, _, _, _) :-
    !,
    raise_at(at(File, 1), syntax_error(unsupported_encoding('UTF-32'))).
decode(Encoding, File, Bytes, Text, []) :-
    memberchk(Encoding, [utf16le, utf16be]),
    !,
    setup_call_cleanup(open_string(Bytes, In),
                       utf16_lines(In, Encoding, at(File, 1), Lines),
                       close(In)),
    atomics_to_string(Lines, Text),
    not_binary(File, Text).
decode(Encoding, File, Bytes, Text, Faults) :-
    not_binary(File, Bytes),
    (   ascii(Bytes)
    ->  Text-Faults = Bytes-[]
    ;   unix_lines(Bytes, Unix),
        split_lines(Unix, Lines0),
        guess(Encoding, Lines0, Start),
        decode_lines(Lines0, Start, 1, Lines, Faults),
        join(Lines, "\n", Text)
    ).

% split_string/4 would split at a NUL as well.
split_lines(Text, Lines) :-
    atomic_list_concat(Lines, '\n', Text).

% SWI-Prolog reads a NUL in a comment, so only one near the start gives a file away.
not_binary(File, Text) :-
    (   ( sub_string(Text, 0, 16, _, Start) -> true ; Start = Text ),
        sub_string(Start, _, 1, _, "\x0\")
    ->  raise_at(at(File, 1), syntax_error(binary_file))
    ;   true
    ).

% Only ASCII keeps its length in UTF-8. This tests a large text without making a list of it.
ascii(Text) :-
    setup_call_cleanup(open_null_stream(Out),
                       ( set_stream(Out, encoding(utf8)),
                         set_stream(Out, newline(posix)),
                         write(Out, Text),
                         byte_count(Out, Count)
                       ),
                       close(Out)),
    string_length(Text, Count).

% A file with some UTF-8 and some other bytes is damaged rather than Latin-1.
guess(auto, Lines, Encoding) :-
    !,
    (   member(Line, Lines),
        declared_encoding(Line, Declared)
    ->  Encoding = Declared
    ;   member(Line, Lines),
        utf8_line(Line, Text),
        \+ atom_string(Line, Text)
    ->  Encoding = utf8
    ;   Encoding = guessed_latin_1
    ).
guess(Encoding, _, Encoding).

declared_encoding(Line, Encoding) :-
    sub_string(Line, _, _, _, "encoding("),
    split_string(Line, "()", " \t'", [Start, Name, _|_]),
    split_string(Start, "-", " \t", [":", "encoding"]),
    !,
    (   memberchk(Name, ["iso_latin_1", "octet", "ISO-8859-1", "iso-8859-1"])
    ->  Encoding = iso_latin_1
    ;   Encoding = utf8
    ).

decode_lines([], _, _, [], []).
decode_lines([Bytes|Rest], Encoding0, Line, [Text|Texts], Faults0) :-
    line_text(Encoding0, Bytes, Text, Fault),
    ( var(Fault) -> Faults0 = Faults ; Faults0 = [Line-syntax_error(Fault)|Faults] ),
    Next is Line + 1,
    (   declared_encoding(Bytes, Declared)
    ->  Encoding = Declared
    ;   Encoding = Encoding0
    ),
    decode_lines(Rest, Encoding, Next, Texts, Faults).

line_text(iso_latin_1, Text, Text, _).
line_text(guessed_latin_1, Text, Text, Fault) :-
    (   significant_code(Text, Code),
        between(0x80, 0x9F, Code)               % letters in code pages, each in its own way
    ->  Fault = ambiguous_encoding(Code)
    ;   true
    ).
line_text(utf8, Bytes, Text, Fault) :-
    (   utf8_line(Bytes, Decoded)
    ->  Text = Decoded
    ;   Text = Bytes,
        (   significant_code(Bytes, Code),
            Code > 0x7F
        ->  Fault = invalid_encoding('UTF-8')
        ;   true
        )
    ).

% How a comment is decoded does not matter. After a quote, a `%` may not start one.
significant_code(Line, Code) :-
    string_codes(Line, Codes),
    (   once(append(Before, [0'%|_], Codes)),
        \+ ( member(Quote, `'"\``), memberchk(Quote, Before) )
    ->  member(Code, Before)
    ;   member(Code, Codes)
    ).

% Decoding is lenient, so valid input is what encodes back to itself.
utf8_line(Bytes, Text) :-
    string_codes(Bytes, Codes),
    \+ ( sort(0, @>, Codes, [Highest|_]), Highest > 0xF4 ),
    catch(string_bytes(Text, Codes, utf8), error(representation_error(_), _), fail),
    string_bytes(Text, Again, utf8),
    Again == Codes.

utf16_lines(In, Encoding, at(File, Line), Lines) :-
    (   at_end_of_stream(In)
    ->  Lines = []
    ;   utf16_line(In, Encoding, Codes)
    ->  string_codes(Text, Codes),
        Lines = [Text|Rest],
        Next is Line + 1,
        utf16_lines(In, Encoding, at(File, Next), Rest)
    ;   raise_at(at(File, Line), syntax_error(invalid_encoding('UTF-16')))
    ).

utf16_line(In, Encoding, Codes) :-
    (   at_end_of_stream(In)
    ->  Codes = []
    ;   utf16_code(In, Encoding, Code),
        Codes = [Code|Rest],
        (   Code == 0'\n
        ->  Rest = []
        ;   utf16_line(In, Encoding, Rest)
        )
    ).

utf16_code(In, Encoding, Code) :-
    utf16_unit(In, Encoding, Unit),
    (   between(0xD800, 0xDBFF, Unit)
    ->  utf16_unit(In, Encoding, Low),
        between(0xDC00, 0xDFFF, Low),
        Code is 0x10000 + (Unit - 0xD800) * 0x400 + Low - 0xDC00
    ;   \+ between(0xDC00, 0xDFFF, Unit),
        Code = Unit
    ).

utf16_unit(In, Encoding, Unit) :-
    get_code(In, First),
    get_code(In, Second),
    Second >= 0,
    (   Encoding == utf16le
    ->  Unit is Second * 256 + First
    ;   Unit is First * 256 + Second
    ).

unix_lines(Text0, Text) :-
    (   sub_atom_icasechk(Text0, _, '\r')
    ->  (   sub_atom_icasechk(Text0, _, '\n')
        ->  atomic_list_concat(Lines, '\r\n', Text0)
        ;   atomic_list_concat(Lines, '\r', Text0)
        ),
        join(Lines, "\n", Text)
    ;   Text = Text0
    ).

join([First|Lines], Separator, Text) :-
    foldl(separated(Separator), Lines, Parts, []),
    atomics_to_string([First|Parts], Text).

separated(Separator, Line, [Separator, Line|Parts], Parts).

hide_shebang(Text0, Text) :-
    (   sub_string(Text0, 0, 2, _, "#!")
    ->  sub_string(Text0, 1, _, 0, Rest),
        string_concat("%", Rest, Text)
    ;   Text = Text0
    ).

% CP/M and DOS end a file with Ctrl-Z, and may pad its last block.
before_control_z(Text0, Text) :-
    (   sub_atom_icasechk(Text0, _, '\x1A\'),
        sub_string(Text0, Before, _, After, "\x1A\"),
        After =< 4096,
        sub_string(Text0, Before, _, 0, Padding),
        string_codes(Padding, Codes),
        subtract(Codes, [0x1A, 0, 0'\s, 0'\t, 0'\n], [])
    ->  sub_string(Text0, 0, Before, _, Text)
    ;   Text = Text0
    ).
