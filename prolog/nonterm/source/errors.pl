:- module(nonterm_source_errors,
          [ raise_at/2,                 % +At, +Formal
            placed_error/3,             % +At, +Error0, -Error
            input_limit/2               % ?Name, ?Limit
          ]).

/** <module> Errors in the user's text

They have SWI-Prolog's own context `file(File, Line, Column, Character)`, so that print_message/2
shows a clickable place.
*/

:- multifile prolog:error_message//1, prolog:message//1.

%!  input_limit(?Name:atom, ?Limit:integer) is nondet.
%
%   The largest file in bytes, the deepest term (the length of a list does not count), and the
%   most clauses that the skeleton of one clause may have.

input_limit(file_size, 67108864).
input_limit(term_depth, 10000).
input_limit(skeleton_branches, 65536).

%!  raise_at(+At:compound, +Formal:any) is det.
%
%   Throw the error Formal for the place `at(File, Line)`.

raise_at(At, Formal) :-
    placed_error(At, error(Formal, _), Error),
    throw(Error).

%!  placed_error(+At:compound, +Error0:compound, -Error:compound) is det.
%
%   Error is Error0, at At unless it has a place. Running out of memory is no fault of the text,
%   and is thrown on.

placed_error(at(File, Line), error(Formal, Context), Error) :-
    (   subsumes_term(resource_error(_), Formal)
    ->  throw(error(Formal, Context))
    ;   subsumes_term(file(_, _, _, _), Context)
    ->  Error = error(Formal, Context)
    ;   File == none
    ->  Error = error(Formal, _)
    ;   Error = error(Formal, file(File, Line, -1, 0))
    ).

prolog:message(nonterm(keep_going)) -->
    [ 'The option keep_going(true) skips what cannot be read, as the loader does' ].

prolog:error_message(representation_error(Name)) -->
    { atom(Name), input_limit(Name, Limit) },
    limit_message(Name, Limit).
prolog:error_message(syntax_error(Cause)) -->
    { nonvar(Cause) },
    syntax_message(Cause).

limit_message(file_size, Limit) -->
    [ 'The file is larger than the limit of ~D bytes'-[Limit] ].
limit_message(term_depth, Limit) -->
    [ 'A term is nested deeper than the limit of ~D levels'-[Limit] ].
limit_message(skeleton_branches, Limit) -->
    [ 'The skeleton of a clause has more than the limit of ~D branches'-[Limit] ].

syntax_message(ambiguous_encoding(Byte)) -->
    [ 'Byte 0x~16R is neither UTF-8 nor Latin-1 text. Save the file as UTF-8, '-[Byte],
      'or start it with ":- encoding(iso_latin_1)."' ].
syntax_message(invalid_encoding(Encoding)) -->
    [ 'The text is not valid ~w. Save the file as UTF-8'-[Encoding] ].
syntax_message(unsupported_encoding(Encoding)) -->
    [ 'The encoding ~w is not supported. Save the file as UTF-8'-[Encoding] ].
syntax_message(dict_notation) -->
    [ 'Functional notation on dicts is not supported in a question' ].
syntax_message(binary_file) -->
    [ 'The file holds a NUL byte: it is not Prolog text' ].
syntax_message(unmatched_conditional(Name)) -->
    [ '":- ~w" does not fit into a sequence ":- if ... :- endif"'-[Name] ].
syntax_message(query_line(Text)) -->
    [ 'Cannot read the query line ~q: expected a pattern such as p(i,o)'-[Text] ].
syntax_message(second_query_line(Line)) -->
    [ 'This query line differs from the one on line ~d: keep one'-[Line] ].
