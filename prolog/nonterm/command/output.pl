:- module(nonterm_command_output,
          [ write_report/4,             % +Format, +Position, +Settings, +Finding
            finish_reports/2,           % +Format, +Written
            write_lines/2,              % +Stream, +Elements
            takes_escapes/1,            % +Stream
            write_json/1,               % +Dict
            nearby_path/2,              % +File, -Path
            pack_version/1              % -Version
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module('../report/table_wording').
:- use_module('../report/terms').
:- use_module('../report/wording').
:- if(exists_source(library(json))).
:- autoload(library(json), [json_write_dict/3]).
:- else.
:- autoload(library(http/json), [json_write_dict/3]).
:- endif.

/** <module> What the command writes
*/

%!  pack_version(-Version:atom) is det.

pack_version(Version) :-
    module_property(nonterm_command_output, file(Here)),
    absolute_file_name('../../../pack.pl', File, [relative_to(Here)]),
    setup_call_cleanup(open(File, read, In), stated_version(In, Version), close(In)).

stated_version(In, Version) :-
    read_term(In, Term, []),
    (   Term = version(Stated)
    ->  Version = Stated
    ;   Term \== end_of_file,
        stated_version(In, Version)
    ).

%!  write_report(+Format:oneof([text, json]), +Written:nonneg, +Settings:list, +Finding:dict)
%!      is det.
%
%   Write the report on one file, after Written others. The JSON document opens with the first,
%   so that nothing is written where every file is bad.

write_report(json, Written, _, Finding) :-
    (   Written =:= 0
    ->  pack_version(Version),
        format('{"schema":1, "version":"~w", "files":[~n', [Version])
    ;   format(",~n")
    ),
    write_json(Finding).
write_report(text, Written, Settings, Finding) :-
    phrase(report(Finding, Settings), Elements),
    (   Written =:= 0
    ->  write_lines(user_output, Elements)
    ;   write_lines(user_output, [nl|Elements])
    ).

%!  finish_reports(+Format:atom, +Written:nonneg) is det.

finish_reports(Format, Written) :-
    (   Format == json,
        Written > 0
    ->  format("~n]}~n")
    ;   true
    ).

%!  write_json(+Dict:dict) is det.

write_json(Dict) :-
    json_write_dict(user_output, Dict, [width(0)]).

report(Finding, Settings) -->
    { get_dict(file, Finding, File),
      printable(File, Name)
    },
    (   { get_dict(answer, Finding, Answer) }
    ->  protocol(Answer),
        (   { option(several(true), Settings) }
        ->  ['file: ~s'-[Name], nl]
        ;   []
        ),
        (   { option(brief(true), Settings) }
        ->  []
        ;   [nl],
            explanation_lines(Answer)
        )
    ;   { get_dict(unread, Finding, true) }
    ->  styled([bold, underline], Name), [nl],
        words("Time ran out while the file was being read. Give a higher --time-limit."), [nl]
    ;   { get_dict(predicates, Finding, Predicates) },
        styled([bold, underline], Name), [nl],
        table_lines(Predicates),
        summary(Predicates),
        (   { option(brief(true), Settings) }
        ->  []
        ;   next_step(Predicates, Name)
        )
    ).

%   Programs read these lines, so they have no colour.

protocol(Answer) -->
    { get_dict(verdict, Answer, Verdict),
      memberchk(Verdict-Word, [terminates-'YES', loops-'NO', unknown-'MAYBE'])
    },
    words(Word), [nl],
    (   { get_dict(witness, Answer, Witness) }
    ->  ['witness: ~s'-[Witness], nl]
    ;   []
    ).

summary([]) -->
    words("No predicates are defined here."), [nl].
summary([Predicate|Predicates]) -->
    { length([Predicate|Predicates], Count),
      table_counts([Predicate|Predicates], Always, Looping, Undecided)
    },
    [ nl,
      'Predicates: ~D. Always terminate: ~D. Can loop: ~D. Partly undecided: ~D.'
          -[Count, Always, Looping, Undecided],
      nl
    ],
    (   { member(Hurried, [Predicate|Predicates]),
          get_dict(undecided, Hurried, Modes),
          member(Mode, Modes),
          get_dict(reasons, Mode, Reasons),
          member(Reason, Reasons),
          get_dict(kind, Reason, time_limit)
        }
    ->  words("Time ran out. A higher --time-limit may decide more."), [nl]
    ;   []
    ).

next_step(Predicates, File) -->
    (   { member(Column, [looping, undecided]),
          member(Predicate, Predicates),
          get_dict(Column, Predicate, [Mode|_])
        }
    ->  { get_dict(pattern, Mode, Pattern),
          maplist(shell_word, [Pattern, File], Words)
        },
        [ 'In a mode, + is a ground argument and - is any term. To see why:'-[], nl,
          '    nonterm --mode=~w ~w'-Words, nl
        ]
    ;   []
    ).

shell_word(Text, Word) :-
    (   string_chars(Text, Characters),
        forall(member(Character, Characters),
               ( char_type(Character, csym) ; memberchk(Character, ['.', /, -]) ))
    ->  Word = Text
    ;   split_string(Text, "'", "", Pieces),
        atomic_list_concat(Pieces, '\'\\\'\'', Inside),
        format(string(Word), "'~w'", [Inside])
    ).

%!  takes_escapes(+Stream:stream) is semidet.
%
%   Stream is a terminal that acts on escape sequences. Emacs compiles on one that does not.

takes_escapes(Stream) :-
    stream_property(Stream, tty(true)),
    \+ getenv('TERM', dumb),
    \+ ( getenv('INSIDE_EMACS', Mode), sub_atom(Mode, _, _, _, compile) ).

%!  write_lines(+Stream:stream, +Elements:list) is det.
%
%   Write message line elements, in colour if Stream is a terminal that takes it.

write_lines(Stream, Elements) :-
    (   takes_escapes(Stream),
        \+ ( getenv('NO_COLOR', Value), Value \== '' )
    ->  Colour = true
    ;   Colour = false
    ),
    maplist(write_element(Stream, Colour), Elements).

write_element(Stream, _, nl) =>
    nl(Stream).
write_element(Stream, true, ansi(Attributes, Format, Values)) =>
    maplist(attribute_code, Attributes, Codes),
    atomic_list_concat(Codes, ;, Sequence),
    format(Stream, "\e[~wm~@\e[0m", [Sequence, format(Format, Values)]).
write_element(Stream, false, ansi(_, Format, Values)) =>
    format(Stream, Format, Values).
write_element(Stream, _, url(File:Line)) =>
    nearby_path(File, Path),
    printable(Path, Name),
    format(Stream, "~s:~d", [Name, Line]).
write_element(Stream, _, Format-Values) =>
    format(Stream, Format, Values).

attribute_code(bold, 1).
attribute_code(faint, 2).
attribute_code(underline, 4).
attribute_code(fg(Colour), Code) :-
    memberchk(Colour-Code, [red-31, green-32, yellow-33, cyan-36]).

%!  nearby_path(+File:text, -Path:text) is det.
%
%   Path is relative if File lies under the working directory.

nearby_path(File, Path) :-
    working_directory(Directory, Directory),
    (   atom_concat(Directory, Relative, File)
    ->  Path = Relative
    ;   Path = File
    ).
