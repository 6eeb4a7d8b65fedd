:- module(nonterm_source_term_reader,
          [ next_term/3                 % +Input, +File, -Read
          ]).
:- use_module(library(lists)).
:- use_module(errors).
:- use_module(lines).
:- use_module(syntax).

/** <module> Read one term of a text, with its names and lines
*/

%!  next_term(+Input:compound, +File:atom, -Read:compound) is det.
%
%   Input is `input(Stream, Text, Faults, SyntaxModule)`, with the Faults of file_text/4. Read is
%
%     - `read(Term, Names, Marked, Line)`: Marked is Term with the lines of its goals, or `quoted`
%       if it has a quasi quotation
%     - `bad(Error, Loader, Name)`: Loader is `skips` if SWI-Prolog cannot read the term either,
%       and otherwise `reads`. Name is `name(Atom)` if the term starts with Atom, or `none`.

next_term(Input, File, Read) :-
    Input = input(In, Text, Faults, Reading),
    character_count(In, From),
    read_options(Reading, Quotations, Options),
    catch(read_term(In, Term, [ variable_names(Names), term_position(Start),
                                subterm_positions(Positions) | Options ]),
          error(Formal, Context),
          true),
    line_count(In, End),
    (   nonvar(Formal)
    ->  read_error(Formal, Context, at(File, End), Faults, Error, Loader)
    ;   stream_position_data(line_count, Start, Line),
        term_error(Term, at(File, Line), End, Faults, Error)
    ->  Loader = reads
    ;   stream_position_data(line_count, Start, Line)
    ),
    (   nonvar(Error)
    ->  character_count(In, To),
        leading_name(Text, From, To, Name),
        Read = bad(Error, Loader, Name)
    ;   Read = read(Term, Names, Marked, Line),
        (   Quotations \== []
        ->  Marked = quoted
        ;   End > Line
        ->  mark_lines(Term, Positions, Text, Line, Marked)
        ;   Marked = Term
        )
    ).

read_error(Formal, Context, at(File, End), Faults, Error, Loader) :-
    (   subsumes_term(stream(_, _, _, _), Context)
    ->  Context = stream(_, Line0, Column, Character),
        ( Line0 > 0 -> Line = Line0 ; Line = End ),
        (   encoding_error(Faults, at(File, Line), End, Error)
        ->  Loader = reads
        ;   Error-Loader = error(Formal, file(File, Line, Column, Character))-skips
        )
    ;   Formal == resource_error(c_stack)
    ->  placed_error(at(File, End), error(representation_error(term_depth), _), Error),
        Loader = reads
    ;   placed_error(at(File, End), error(Formal, Context), Error),
        Loader = reads
    ).

term_error(Term, At, End, Faults, Error) :-
    Term \== end_of_file,
    (   encoding_error(Faults, At, End, Error)
    ->  true
    ;   catch(( check_depth(At, Term), fail ), error(Formal, Context), true),
        placed_error(At, error(Formal, Context), Error)
    ).

encoding_error(Faults, at(File, First), Last, Error) :-
    member(Line-Formal, Faults),
    Line >= First,
    !,
    Line =< Last,
    placed_error(at(File, Line), error(Formal, _), Error).

leading_name(Text, From, To, Name) :-
    Length is min(To - From, 100000),
    sub_string(Text, From, Length, _, Part),
    string_codes(Part, Codes),
    (   phrase((layout, name(Letters)), Codes, _)
    ->  atom_codes(Atom, Letters),
        Name = name(Atom)
    ;   Name = none
    ).

layout -->
    (   [Code], { code_type(Code, space) }
    ->  layout
    ;   "%", through(`\n`, _)
    ->  layout
    ;   "/*", through(`*/`, _)
    ->  layout
    ;   []
    ).

through(End, Before, Codes, Rest) :-
    append(Before, Later, Codes),
    append(End, Rest, Later),
    !.

name(Letters) -->
    (   "'"
    ->  through(`'`, First)
    ;   [Code],
        { code_type(Code, prolog_atom_start), First = [Code|More] },
        letters(More)
    ),
    (   ":", name(Unqualified)
    ->  { Letters = Unqualified }
    ;   { Letters = First }
    ).

letters(Letters) -->
    (   [Code], { code_type(Code, prolog_identifier_continue) }
    ->  { Letters = [Code|More] },
        letters(More)
    ;   { Letters = [] }
    ).
