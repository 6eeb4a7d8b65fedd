:- module(test_source, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/source').
:- use_module('support/scratch_files').

files_source(Files, Options, Source) :-
    with_files(Files, Path, load_source(user, [file(Path)|Options], Source)).

text_source(Content, Source) :-
    files_source(['main.pl'-Content], [], Source).

terms(Source, PI, Terms) :-
    source_key(Source, PI, Key),
    source_clauses(Source, Key, Written),
    maplist(arg(1), Written, Terms).

text_terms(Content, PI, Terms) :-
    text_source(Content, Source),
    terms(Source, PI, Terms).

error_line(Goal, Formal-Line) :-
    catch(( Goal, fail ), error(Formal, file(_, Line, _, _)), true).

utf16(Order, Text, Bytes) :-
    string_codes(Text, Codes),
    foldl(utf16_unit(Order), Codes, Bytes, []).

utf16_unit(Order, Code, Bytes, Rest) :-
    divmod(Code, 256, High, Low),
    ( Order == le -> Bytes = [Low, High|Rest] ; Bytes = [High, Low|Rest] ).

repeated(Count, Piece, Text) :-
    length(Pieces, Count),
    maplist(=(Piece), Pieces),
    atomics_to_string(Pieces, Text).

:- begin_tests(source_text).

saved("% \xE9\\np('\xE9\').\n").
saved("\xFEFF\% x\np('\xE9\').\n").
saved("% x\r\np('\\\r\n\xE9\').\r\n").
saved("% x\rp('\xE9\').\r").
saved("#!/usr/bin/env swipl\np('\xE9\').").
saved("% a comment with a NUL \0\ p(no).\r\np('\xE9\').").
saved("% x\r\np('\xE9\').\r\n\x1A\").
saved("% a padded block\np('\xE9\').\x1A\\x1A\\0\\n").
saved(bytes(`% x\np('\xE9\').\n`)).
saved(bytes(`/* \x93\x\x94\ */\np('\xE9\').\n`)).
saved(bytes(`:- encoding(iso_latin_1). % \x93\\np('\xE9\').\n`)).
saved(bytes(`% \x93\x\x94\\np('\xE9\').\n`)).
saved(bytes(`% \xE9\\np('\xC3\\xA9\').\n`)).
saved(bytes(Bytes)) :-
    member(Order, [le, be]),
    member(Text, ["\xFEFF\% x\r\np('\xE9\').\r\n", "% x\np('\xE9\')."]),
    utf16(Order, Text, Bytes).

test(encodings, [forall(saved(Content)), true(Term-Line == p('\xE9\')-2)]) :-
    text_source(Content, Source),
    source_clauses(Source, user:p/1, [written(Term, _, origin(_, Line, _, _))]).

test(surrogate_pair, Terms == [p('\x1F600\')]) :-
    utf16(le, "p('", Start),
    utf16(le, "').", End),
    append([Start, [0x3D, 0xD8, 0x00, 0xDE], End], Bytes),
    text_terms(bytes(Bytes), p/1, Terms).

test(encoding_option, Terms == [p('\xC3\\xA9\')]) :-
    files_source(['main.pl'-"p('\xE9\')."], [encoding(iso_latin_1)], Source),
    terms(Source, p/1, Terms).

faulty(bytes(`p.\np('%\x93\').`), syntax_error(ambiguous_encoding(0x93))-2).
faulty(bytes(`p('\xC3\\xA9\').\np('\xE9\').`), syntax_error(invalid_encoding('UTF-8'))-2).
faulty(bytes([0xFF, 0xFE, 0'p, 0, 0'.]), syntax_error(invalid_encoding('UTF-16'))-1).
faulty(bytes([0x7F, 0'E, 0'L, 0'F, 2, 1, 1, 0]), syntax_error(binary_file)-1).
faulty("p.\np :- a b.\np.", syntax_error(operator_expected)-2).
faulty("p.\np", syntax_error(end_of_file)-2).
faulty("p.\n\np :- 1.", type_error(callable, 1)-3).
faulty("p :- a.\nb, c.", permission_error(modify, static_procedure, (',')/2)-2).
faulty("p.\n:- op(1300, xfx, a).", domain_error(operator_priority, 1300)-2).
faulty("p.\n:- include(absent).", existence_error(source_sink, absent)-2).
faulty(":- include(main).", permission_error(include, source_sink, main)-1).
faulty("p.\n:- if(true).\np.", syntax_error(unmatched_conditional(if))-2).
faulty("p.\n:- else.", syntax_error(unmatched_conditional(else))-2).
faulty(Text, representation_error(term_depth)-2) :-
    member(Depth, [10001, 300000]),
    repeated(Depth, "s(", Open),
    repeated(Depth, ")", Close),
    atomics_to_string(["p.\np(", Open, 0, Close, ")."], Text).

test(errors_have_lines, [forall(faulty(Content, Expected)), true(Found == Expected)]) :-
    error_line(text_source(Content, _), Found).

test(missing_file, error(existence_error(source_sink, 'no such file.pl'))) :-
    load_source(user, [file('no such file.pl')], _).

test(directory, error(permission_error(open, source_sink, '.'))) :-
    load_source(user, [file('.')], _).

test(odd_path, Keys == [user:p/0]) :-
    files_source(['a $HOME [*].txt'-"p."], [], Source),
    source_keys(Source, Keys).

test(long_list, Length == 200001) :-
    repeated(200000, "a,", Elements),
    atomics_to_string(["p([", Elements, "a])."], Text),
    text_terms(Text, p/1, [p(List)]),
    length(List, Length).

query_line("%query: p(i,o).\np(_,_).", p(i, o)).
query_line("p.\r\n%query:p\r\n", p).
query_line("p.\n  % Query: p(g, f)", p(g, f)).
query_line("% query: who is there?\n%query: p(b). % why\n%query: p(b)", p(b)).

test(query_line, [forall(query_line(Text, Expected)), true(Pattern == Expected)]) :-
    text_source(Text, Source),
    source_query_line(Source, Pattern).

test(prose_is_no_query_line, [forall(member(Text, ["p.", "% Query: p(tom, X)."])), fail]) :-
    text_source(Text, Source),
    source_query_line(Source, _).

test(bad_query_line, [ forall(member(Text, ["p.\n%query: p(i,x).", "%query: p\n%query: q"])),
                       true(Line == 2) ]) :-
    text_source(Text, Source),
    error_line(source_query_line(Source, _), syntax_error(_)-Line).

:- end_tests(source_text).

:- begin_tests(source_directives).

read_as(":- op(700, xfx, likes).\np(a likes b).", [p(likes(a, b))]).
read_as("p(\"a\").\n:- set_prolog_flag(double_quotes, codes).\np(\"a\").", [p("a"), p([97])]).
read_as(":- use_module(library(clpfd)).\np(1 #= 2).", [p(#=(1, 2))]).
read_as(":- if(fail).\np(1) x.\n:- elif(current_prolog_flag(dialect, swi)).\np(2).\n\c
         :- if(\\+ true).\np(3).\n:- endif.\n:- else.\np(4).\n:- endif.", [p(2)]).
read_as(":- catch(set_prolog_flag(double_quotes, atom), _, true).\np(\"a\").", [p(a)]).
read_as(":- current_prolog_flag(dialect, swi) -> op(200, xfy, on) ; true.\np(a on b).",
        [p(on(a, b))]).
read_as("p($a).", [p($(a))]).
read_as("p(1).\nend_of_file.\np(2).", [p(1)]).
read_as("p(1).\n:- begin_tests(a).\np(2).\n:- end_tests(a).", [p(1)]).
read_as("p(1).\n:- initialization(halt(3)).\n:- halt(4).", [p(1)]).

test(reading, [forall(read_as(Text, Expected)), true(Terms == Expected)]) :-
    text_terms(Text, p/1, Terms).

test(host_is_unchanged) :-
    text_source(":- module(unseen, [op(700, xfx, one)]).\n\c
                 :- op(700, xfx, user:[two, user:three]).\n\c
                 :- set_prolog_flag(double_quotes, atom).\n:- assertz(user:ran).", _),
    assertion(\+ ( member(Name, [one, two, three]), current_op(_, _, user:Name) )),
    assertion(current_prolog_flag(user:double_quotes, string)),
    assertion(\+ current_module(unseen)),
    assertion(\+ current_predicate(user:ran/0)).

test(host_has_no_say, [ setup(op(700, xfx, user:hosts)), cleanup(op(0, xfx, user:hosts)),
                        error(syntax_error(operator_expected)) ]) :-
    text_source("p(a hosts b).", _).

test(include, Terms == [p(1), p(near(a, b)), p(near(c, d))]) :-
    files_source([ 'main.pl'-"p(1).\n:- include(part).\np(c near d).",
                   'part.pl'-":- op(700, xfx, near).\np(a near b)." ], [], Source),
    terms(Source, p/1, Terms).

scope(":- [part].\np(\"a\").", ":- set_prolog_flag(double_quotes, codes).", [97]).
scope(":- [part].\np(\"a\").", ":- module(m, []).\n:- set_prolog_flag(double_quotes, codes).", "a").
scope(":- set_prolog_flag(double_quotes, codes).\n:- [part].", ":- module(m, [p/1]).\np(\"a\").",
      "a").
scope(":- set_prolog_flag(user:double_quotes, atom).\np(\"a\").", "", a).
scope(":- [part].\np(a-b-c).", ":- module(m, []).\n:- op(500, xfy, user:(-)).", a-(b-c)).
scope(":- [part].\np(a-b-c).", ":- module(m, []).\n:- op(500, xfy, -).", (a-b)-c).
scope(":- autoload(part).\np(a-b-c).", ":- module(m, []).\n:- op(500, xfy, user:(-)).", (a-b)-c).
scope(":- op(500, xfy, other:(-)).\np(a-b-c).", "", (a-b)-c).
scope(":- module(m, []).\n:- op(500, xfy, user:(-)).\n:- [part].",
      ":- module(n, [p/1]).\np(a-b-c).", a-(b-c)).
scope(":- module(m, []).\n:- op(500, xfy, -), op(500, yfx, user:(-)).\np(a-b-c).", "", a-(b-c)).
scope(":- begin_tests(a).\n:- op(500, xfy, -).\n:- end_tests(a).\np(a-b-c).", "", (a-b)-c).

test(syntax_belongs_to_modules, [forall(scope(Main, Part, Read)), true(Terms == [p(Read)])]) :-
    files_source(['main.pl'-Main, 'part.pl'-Part], [], Source),
    terms(Source, p/1, Terms).

test(modules, Keys-Own == [b:q/0, c:r/0, c:s/2, c:hidden/0, lists:last/2]-[a:p/0]) :-
    files_source([ 'a.pl'-":- module(a, [p/0]).\n:- use_module(b, except([q/0 as w])).\np.",
                   'b.pl'-":- module(b, [q/0]).\n:- use_module(a).\n:- reexport(c).\nq.",
                   'c.pl'-":- module(c, [r/0]).\n:- export(s//0).\nr.\ns --> [].\nhidden." ],
                 [], Source),
    maplist(source_key(Source), [w/0, r/0, s//0, c:hidden/0, last/2], Keys),
    source_keys(Source, Own).

bad_indicator(q/1, existence_error(procedure, q/1)).
bad_indicator(m:q/1, existence_error(procedure, m:q/1)).
bad_indicator(q/1000000000000, existence_error(procedure, _)).
bad_indicator(p, type_error(predicate_indicator, p)).
bad_indicator(p/a, type_error(integer, a)).
bad_indicator(p/(-1), domain_error(not_less_than_zero, -1)).
bad_indicator(1/0, type_error(atom, 1)).
bad_indicator(_/0, instantiation_error).

test(bad_indicator, [forall(bad_indicator(PI, Formal)), error(Formal)]) :-
    load_source(user, [clauses([p])], Source),
    source_key(Source, PI, _).

test(read_and_write, Term-Text =@= near(_, [97])-"a near 'B'") :-
    text_source(":- op(700, xfx, near).\n:- set_prolog_flag(double_quotes, codes).", Source),
    source_read_term(Source, "X near \"a\".", Term, ['X'=_]),
    with_source_syntax(Source, Module,
                       format(string(Text), '~W', [near(a, 'B'), [module(Module), quoted(true)]])).

test(one_term_only, [ forall(member(Text, ["", "a. b.", "a b", "_ = _{a: 1}.a"])),
                      error(syntax_error(_)) ]) :-
    text_source("", Source),
    source_read_term(Source, Text, _, _).

test(parenthesised_term, Term == (a, b)) :-
    text_source("", Source),
    source_read_term(Source, " (a, b) .", Term, _).

test(shared_terms, Keys == [user:p/1]) :-
    numlist(1, 5000, Levels),
    foldl(doubled, Levels, _, Term),
    load_source(user, [clauses([(p(Term) :- p(f(Term))), (:- p(a))])], Source),
    source_keys(Source, Keys).

doubled(_, Term, f(Term, Term)).

test(clauses_are_copied, Terms =@= [p(_)]) :-
    load_source(user, [clauses([p(X)])], Source),
    X = 1,
    terms(Source, p/1, Terms).

:- end_tests(source_directives).

:- begin_tests(source_loaded).

test(as_written, Term-Names-Line =@= (g(X) --> [X], g(X))-['Item'=X]-2) :-
    with_loaded_text("p.\ng(Item) -->\n [Item], g(Item).", Module,
                     ( load_source(Module, [], Source),
                       source_clauses(Source, Module:g/3, Written) )),
    Written = [written(Term, Names, origin(_, Line, _, _))].

test(as_written_with_arithmetic, Names = ['N'=_, 'M'=_, 'K'=_]) :-
    with_loaded_text("p(N) :- M is N - 1, K is 2 + M, p(K).", Module,
                     ( load_source(Module, [], Source),
                       source_clauses(Source, Module:p/1, [written(_, Names, _)]) )).

test(bad_module, [ forall(member(Module-Formal, [_-instantiation_error, 1-type_error(atom, 1)])),
                   error(Formal) ]) :-
    load_source(Module, [], _).

test(expanded, Terms == [p(2)]) :-
    with_loaded_text("term_expansion(p(1), p(2)).\np(1).", Module,
                     ( load_source(Module, [], Source), terms(Source, p/1, Terms) )).

test(keys_in_order, Keys == [Module:z/0, Module:a/1]) :-
    with_loaded_text(":- table a/1.\n:- dynamic d/0.\nz :- last([a], _).\na(1).", Module,
                     ( load_source(Module, [], Source), source_keys(Source, Keys) )).

test(libraries_are_not_loaded, Key == heaps:heap_size/2) :-
    load_source(test_source, [], Source),
    source_key(Source, heap_size/2, Key),
    source_clauses(Source, Key, [_|_]),
    assertion(\+ current_module(heaps)).

:- end_tests(source_loaded).
