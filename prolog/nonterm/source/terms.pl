:- module(nonterm_source_terms,
          [ next_term/4                 % +Input, +File, +Open, -Read
          ]).
:- use_module(conditions).
:- use_module(errors).
:- use_module(lines).
:- use_module(syntax).

/** <module> Read one term of a text, with its names and lines
*/

%!  next_term(+Input:compound, +File:atom, +Open:list, -Read:compound) is det.
%
%   Input is input(Stream, Text, SyntaxModule) and Read is read(Term, Names, Marked, Line). Marked
%   is Term with the lines of its goals, or `quoted` if it has a quasi quotation: asking for those
%   keeps read_term/3 from running their parsers. Syntax errors are skipped only in a branch of the
%   Open conditions that is not taken.

next_term(Input, File, Open, Read) :-
    Input = input(In, Text, Reading),
    catch(read_term(In, Term, [ module(Reading), variable_names(Names), term_position(Start),
                                subterm_positions(Positions), quasi_quotations(Quotations) ]),
          error(Formal, Context),
          true),
    line_count(In, End),
    (   nonvar(Formal)
    ->  (   Formal = syntax_error(_),
            branch_taken(Open, false)
        ->  next_term(Input, File, Open, Read)
        ;   read_error(Formal, Context, at(File, End))
        )
    ;   stream_position_data(line_count, Start, Line),
        check_depth(at(File, Line), Term),
        (   Quotations \== []
        ->  Marked = quoted
        ;   End > Line
        ->  mark_lines(Term, Positions, Text, Line, Marked)
        ;   Marked = Term
        ),
        Read = read(Term, Names, Marked, Line)
    ).

read_error(Formal, Context, at(File, End)) :-
    (   subsumes_term(stream(_, _, _, _), Context)
    ->  Context = stream(_, Line0, Column, Character),
        ( Line0 > 0 -> Line = Line0 ; Line = End ),
        throw(error(Formal, file(File, Line, Column, Character)))
    ;   Formal == resource_error(c_stack)
    ->  raise_at(at(File, End), representation_error(term_depth))
    ;   throw(error(Formal, Context))
    ).
