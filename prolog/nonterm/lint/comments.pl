:- module(nonterm_lint_comments,
          [ file_comments/3,            % +Text, -ModeLines, -Ignored
            line_column/3               % +Text, +Line, -Column
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> What the comments of a file say: PlDoc mode lines, and what to ignore

PlDoc's own parser is not used. Loading it makes the host parse the comments of every later file,
and it prints warnings about the ones that it cannot read.
*/

:- set_module(nonterm_mode_syntax:base(system)).
:- op(750, xf, nonterm_mode_syntax:(...)).
:- op(650, fx, nonterm_mode_syntax:[+, ++, -, --, ?, :, @, !]).
:- op(200, xf, nonterm_mode_syntax:(//)).

%!  file_comments(+Text:string, -ModeLines:list(compound), -Ignored:list(integer)) is det.
%
%   A mode line is mode_line(Name, Slots, Form, Determinism, Line). A slot is Indicator-Type, Form
%   is `plain` or `grammar`, and Determinism may be `unknown`. Ignored has the first line of code
%   after each `% nonterm: ignore`.

file_comments(Text, ModeLines, Ignored) :-
    split_string(Text, "\n", " \t", Lines),
    phrase(comments(Lines, 1), Found),
    partition(integer, Found, Ignored, ModeLines).

comments([], _) -->
    [].
comments([Line|Lines], Number) -->
    (   { heading(Line, Lines, Parts, Rest) }
    ->  { length(Parts, Count),
          Next is Number + Count
        },
        mode_lines(Parts, Number),
        comments(Rest, Next)
    ;   { Next is Number + 1 },
        (   { ignore_comment(Line), code_line(Lines, Next, Code) }
        ->  [Code]
        ;   []
        ),
        comments(Lines, Next)
    ).

ignore_comment(Line) :-
    string_code(1, Line, 0'%),
    split_string(Line, ":", "% \t", ["nonterm", Order|_]),
    split_string(Order, " ", ".,;", ["ignore"|_]).

code_line([Line|Lines], Number, Code) :-
    (   ( Line == "" ; string_code(1, Line, 0'%) )
    ->  Next is Number + 1,
        code_line(Lines, Next, Code)
    ;   Code = Number
    ).

%   The lines at the top of a structured comment, without their marks.

heading(Line, Lines, [First|Parts], Rest) :-
    (   percent_heading(Line, First)
    ->  leading(percent_heading, Lines, Parts, Rest)
    ;   string_concat("/**", First, Line),
        (   block_heading(Line, _)
        ->  leading(block_heading, Lines, Parts, Rest)
        ;   Parts-Rest = []-Lines
        )
    ).

percent_heading(Line, Content) :-
    string_code(1, Line, 0'%),
    (   string_concat("%!", Content, Line)
    ->  true
    ;   string_concat("%%", Content, Line),
        string_code(1, Content, Space),
        code_type(Space, white)
    ).

block_heading(Line, Content) :-
    \+ sub_string(Line, _, _, _, "*/"),
    split_string(Line, "", "* \t", [Content]),
    Content \== "".

:- meta_predicate leading(2, +, -, -).

leading(Form, Lines, Parts, Rest) :-
    (   Lines = [Line|Others],
        call(Form, Line, Part)
    ->  Parts = [Part|More],
        leading(Form, Others, More, Rest)
    ;   Parts-Rest = []-Lines
    ).

%   One mode may span lines, and its full stop is optional.

mode_lines([], _) -->
    [].
mode_lines([Part|Parts], Number) -->
    (   { between(0, 3, Extra),
          length(More, Extra),
          append(More, Rest, Parts),
          atomic_list_concat([Part|More], ' ', Text),
          catch(term_string(Term, Text, [module(nonterm_mode_syntax), quasi_quotations(_)]),
                error(_, _),
                fail),
          \+ ( Rest = [Following|_], split_string(Following, " ", " \t", ["is"|_]) )
        }
    ->  (   { mode_line(Term, Number, ModeLine) }
        ->  [ModeLine]
        ;   []
        )
    ;   { Extra-Rest = 0-Parts }
    ),
    { Next is Number + 1 + Extra },
    mode_lines(Rest, Next).

mode_line(Term, Line, mode_line(Name, Slots, Form, Determinism, Line)) :-
    nonvar(Term),
    (   Term = (Written is Determinism)
    ->  atom(Determinism)
    ;   Written-Determinism = Term-unknown
    ),
    head_form(Written, Head, Form),
    Head \== end_of_file,
    Head =.. [Name|Arguments],
    maplist(slot, Arguments, Slots).

head_form(_:Written, Head, Form) =>
    head_form(Written, Head, Form).
head_form(//(Written), Head, Form) =>
    head_form(Written, Head, _),
    Form = grammar.
head_form(Written, Head, Form) =>
    callable(Written),
    \+ ( compound(Written), compound_name_arity(Written, _, 0) ),
    Head-Form = Written-plain.

slot(...(Written), Slot) =>
    slot(Written, Slot).
slot(Written, Slot), compound(Written), Written =.. [Indicator, Named] =>
    memberchk(Indicator, [+, ++, -, --, ?, :, @, !]),
    named_type(Named, Type),
    Slot = Indicator-Type.
slot(Named, Slot) =>
    ( var(Named) ; Named = _:_ ),
    !,
    named_type(Named, Type),
    Slot = (?)-Type.

named_type(_:Written, Type) =>
    Type = Written.
named_type(_, Type) =>
    Type = any.

%!  line_column(+Text:string, +Line:positive_integer, -Column:positive_integer) is det.
%
%   Column, counted in characters, is where the code of Line starts.

line_column(Text, Line, Column) :-
    setup_call_cleanup(open_string(Text, In),
                       (   forall(between(2, Line, _), skip(In, 0'\n)),
                           indentation(In, 1, Column)
                       ),
                       close(In)).

indentation(In, Column0, Column) :-
    get_code(In, Code),
    (   memberchk(Code, ` \t`)
    ->  Next is Column0 + 1,
        indentation(In, Next, Column)
    ;   Column = Column0
    ).
