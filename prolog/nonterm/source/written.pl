:- module(nonterm_source_written,
          [ written_entries/3           % +Module, +Decompiled, -Entries
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(lines).
:- use_module(syntax).

/** <module> Loaded clauses as the user wrote them

The file gives back variable names, grammar rules and the line of each goal. It may have been
expanded or edited since, so a written clause is taken only if it equals the decompiled one once
the unifications that start both bodies are carried out.
*/

most_clauses(1000).
most_lines_in_last_clause(200).

%!  written_entries(+Module:atom, +Decompiled:list, -Entries:list) is det.

written_entries(Module, Decompiled, Entries) :-
    (   Decompiled = [entry(_, _, _, File, First)|_],
        File \== none,
        length(Decompiled, Count),
        most_clauses(Most),
        Count =< Most,
        last(Decompiled, entry(_, _, _, File, Last)),
        Last >= First,
        exists_file(File),
        access_file(File, read)
    ->  most_lines_in_last_clause(Extra),
        Length is Last - First + Extra,
        file_lines(File, First, Length, Text),
        setup_call_cleanup(open_string(Text, In),
                           terms(In, Text, Module, First, Last, Terms),
                           close(In)),
        foldl(written_entry(Module, File), Decompiled, Entries, Terms, _)
    ;   Entries = Decompiled
    ).

file_lines(File, First, Length, Text) :-
    setup_call_cleanup(open(File, read, In, [encoding(octet), bom(false)]),
                       ( forall(between(2, First, _), skip(In, 0'\n)),
                         findall(Line, ( between(1, Length, _), line(In, Line) ), Lines)
                       ),
                       close(In)),
    atomics_to_string(Lines, Bytes),
    string_codes(Bytes, Codes),
    catch(string_bytes(Text, Codes, utf8), error(representation_error(_), _), Text = Bytes).

line(In, Line) :-
    \+ at_end_of_stream(In),
    read_string(In, "\n", "", _, Content),
    string_concat(Content, "\n", Line).

terms(In, Text, Module, First, Last, Terms) :-
    read_options(Module, [], Options),
    (   read_term(In, Term, [ variable_names(Names), term_position(Start),
                              subterm_positions(Positions), syntax_errors(quiet) | Options ]),
        Term \== end_of_file,
        stream_position_data(line_count, Start, Relative),
        Line is First + Relative - 1,
        Line =< Last
    ->  mark_lines(Term, Positions, Text, Line, Marked),
        Terms = [read(Term, Names, Marked, Line)|Rest],
        terms(In, Text, Module, First, Last, Rest)
    ;   Terms = []
    ).

written_entry(Module, File, Decompiled, Entry, Terms0, Terms) :-
    (   Decompiled = entry(Compiled, _, _, File, Line),
        append(_, [read(Term, Names, Marked, Line)|Rest], Terms0),
        if_clause(term_rule(Term, Module, Plain)),
        equivalent(Plain, Compiled)
    ->  term_rule(Marked, Module, Rule),
        Entry = entry(Rule, Term, Names, File, Line),
        Terms = Rest
    ;   Entry = Decompiled,
        Terms = Terms0
    ).

equivalent(One, Other) :-
    normal_rule(One, Normal),
    normal_rule(Other, OtherNormal),
    Normal =@= OtherNormal.

normal_rule(Rule, Head-Neck-Module-Goals) :-
    copy_term(Rule, rule(Head, Neck, Module:Body)),
    phrase(normal_goals(Body), All),
    (   Neck == unify
    ->  unify_leading(All, Goals)
    ;   Goals = All
    ).

normal_goals(Goal) -->
    (   { var(Goal) }
    ->  [call(Goal)]
    ;   { Goal = (A, B) }
    ->  normal_goals(A),
        normal_goals(B)
    ;   { Goal == true }
    ->  []
    ;   { connective(Goal, A, B) }
    ->  { functor(Goal, Name, _), phrase(normal_goals(A), As), phrase(normal_goals(B), Bs) },
        ['$nonterm_control'(Name, As, Bs)]
    ;   { Goal = (A = B), nonvar(A), var(B) }
    ->  [B = A]
    ;   { Goal = (Result is Sum), added_constant(Sum, Variable, Constant) }
    ->  [Result is Variable + Constant]
    ;   [Goal]
    ).

% The compiler has one instruction for these.
added_constant(Sum, Variable, Constant) :-
    nonvar(Sum),
    (   Sum = Variable - Subtracted,
        integer(Subtracted)
    ->  Constant is -Subtracted
    ;   Sum = Constant + Variable,
        integer(Constant)
    ),
    var(Variable).

unify_leading(Goals0, Goals) :-
    (   Goals0 = [A = B|Rest],
        unify_with_occurs_check(A, B)
    ->  unify_leading(Rest, Goals)
    ;   Goals = Goals0
    ).
