:- module(nonterm_source_query_line,
          [ query_line/4                % +File, +Text, +Syntax, -Pattern
          ]).
:- use_module(library(lists)).
:- use_module(errors).
:- use_module(syntax).

/** <module> The line `%query: p(i,o).`
*/

%!  query_line(+File:atom, +Text:string, +Syntax:compound, -Pattern:callable) is semidet.
%
%   Pattern is that of the query line of Text. Comments such as `% Query: who is it?` are prose,
%   so only the competition's own spelling, `%query:`, is an error when it holds no pattern.

query_line(File, Text, Syntax, Pattern) :-
    sub_atom_icasechk(Text, _, query),
    split_string(Text, "\n", " \t", Lines),
    findall(Number-Found, line_pattern(File, Lines, Syntax, Number, Found), [First-Pattern|More]),
    (   member(Number-Other, More),
        Other \== Pattern
    ->  raise_at(at(File, Number), syntax_error(second_query_line(First)))
    ;   true
    ).

line_pattern(File, Lines, Syntax, Number, Pattern) :-
    nth1(Number, Lines, Line),
    string_code(1, Line, 0'%),
    once(sub_string(Line, Before, _, After, ":")),
    sub_string(Line, 0, Before, _, Label0),
    split_string(Label0, "", "% \t", [Label]),
    string_lower(Label, "query"),
    sub_string(Line, _, After, 0, Rest),
    (   text_pattern(Rest, Syntax, Pattern)
    ->  true
    ;   Label0 == "%query"
    ->  raise_at(at(File, Number), syntax_error(query_line(Line)))
    ).

text_pattern(Text, Syntax, Pattern) :-
    read_options(Module, _, Options),
    catch(with_syntax(Syntax, Module,
                      term_string(Pattern, Text, Options)),
          error(syntax_error(_), _),
          fail),
    Pattern \== end_of_file,
    pattern(Pattern).

pattern(Pattern) :-
    callable(Pattern),
    (   Pattern = Module:Inner
    ->  atom(Module),
        pattern(Inner)
    ;   forall(( compound(Pattern), arg(_, Pattern, Symbol) ),
               ( atom(Symbol), memberchk(Symbol, [+, ++, i, b, g, -, --, ?, o, f, a]) ))
    ).
