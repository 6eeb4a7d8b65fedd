:- module(test_resources, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../prolog/nonterm/program/builtins').
:- use_module('../prolog/nonterm/program/resources').
:- use_module('support/builtin_examples', [with_scratch/3]).
:- use_module('support/execution_cases', [with_text_file/3]).

% What the models take a goal to do to its input, against real runs on scratch files.

text_taker(skip(_, 0'\n)).
text_taker(skip(_, 0'z)).
text_taker(read_string(_, 1, _)).
text_taker(read_string(_, 99, _)).
text_taker(read_line_to_codes(_, _, _)).

% Each of Count calls consumes, or meets the end and does as its entry says. Some do each.
takes_as_stated(Goal, Count) :-
    findall(Move, ( between(1, Count, _), move(Goal, Move) ), Moves),
    length(Moves, Count),
    Moves = [consumed|_],
    append(_, [ended, ended], Moves),
    \+ nextto(ended, consumed, Moves),
    !.

move(Goal, Move) :-
    once(builtin(Goal, Properties)),
    memberchk(takes(Stream, Test, AtEnd), Properties),
    assertion(Test),
    findall(Goal, AtEnd, Expected),
    (   is_stream(Stream)
    ->  byte_count(Stream, Before),
        findall(Goal, Goal, Answers),
        byte_count(Stream, After),
        ( After > Before -> Move = consumed ; at_end_of_stream(Stream), Move = ended )
    ;   builtin_entry(Goal, Home, _, _),
        findall(Goal, Home:Goal, Answers),
        ( Answers == [] -> Move = ended ; Move = consumed )
    ),
    ( Move == ended -> Answers =@= Expected ; true ).

leaf(Goal, builtin(Goal, at(none, 0))).

with_bytes(Bytes, Stream, Goal) :-
    setup_call_cleanup(
        ( tmp_file_stream(binary, File, Out), maplist(put_byte(Out), Bytes), close(Out),
          open(File, read, Stream, [encoding(utf8)]) ),
        Goal,
        ( close(Stream), delete_file(File) )).

:- begin_tests(resources).

test(every_taker_is_run, Names == [archive_next_header, fast_read, read_line_to_codes, read_string,
                                   skip, zipper_goto]) :-
    setof(Name, Goal^Ps^S^T^E^A^( builtin(Goal, Ps), memberchk(takes(S, T, E), Ps),
                                  functor(Goal, Name, A) ), Names).

test(text, forall(( text_taker(Goal), member(Text, [`a\nb`, `\n\n`, [0'a, 0xC3, 0xA9]]) ))) :-
    arg(1, Goal, Stream),
    with_bytes(Text, Stream, takes_as_stated(Goal, 6)).

test(terms) :-
    with_scratch(fast_read($serialised, _), Goal, takes_as_stated(Goal, 4)).

test(zip_entries) :-
    with_scratch(( zipper_goto($zipper, first) -> zipper_goto($zipper, next) ), Goal,
                 takes_as_stated(Goal, 4)).

test(archive_entries, condition(exists_source(library(archive)))) :-
    use_module(library(archive), []),
    with_scratch(archive_next_header($archive, _), Goal,
                 (   move(Goal, consumed),
                     move(Goal, ended),
                     \+ catch(move(Goal, consumed), error(_, _), fail)
                 )).

% So a loop that takes what is pending until at_end_of_stream/1 may spin.
test(half_a_character_stays_pending, Later == []) :-
    with_bytes([0'a, 0xC3], Stream,
               (   \+ at_end_of_stream(Stream),
                   read_pending_codes(Stream, `a`, []),
                   \+ at_end_of_stream(Stream),
                   read_pending_codes(Stream, Later, []),
                   leaf(read_pending_codes(Stream, _, _), Leaf),
                   \+ consumes(Leaf, _)
               )).

test(never_fails,
     forall(( member(Goal, [ read_term(S, _, [module(user), syntax_errors(error)]),
                             read_term(S, _, [variable_names(_), term_position(_), comments(_)]),
                             read_term(S, _, [variables(_), singletons(_), subterm_positions(_)]),
                             read_string(S, 2, _), read_string(S, ",", " ", _, _), skip(S, 0'.),
                             read_line_to_codes(S, _, _), line_count(S, _), byte_count(S, _),
                             character_count(S, _) ]),
              member(Text, [``, `f(X). % a`, `a b.`])
            ))) :-
    leaf(Goal, Leaf),
    never_fails(Leaf, Outputs),
    term_variables(Goal, [S|Others]),
    assertion(Outputs == Others),
    with_bytes(Text, S, catch(Goal, error(syntax_error(_), _), true)).

test(the_end_is_in_no_class, Classes == []) :-
    findall(Class,
            (   between(0, 127, Code),
                code_type(Code, Example),
                functor(Example, Name, Arity),
                functor(Class, Name, Arity),
                member(End, [end_of_file, -1]),
                member(Test, [char_type, code_type]),
                catch(call(Test, End, Class), error(_, _), fail)
            ),
            Classes).

test(listed_results, forall(member(Text, [``, `a.`, `% a\nf(X, Y, X).`]))) :-
    with_bytes(Text, Stream,
               read_term(Stream, _, [variable_names(Names), variables(All), comments(Comments)])),
    maplist(is_list, [Names, All, Comments]).

test(may_fail, [ forall(member(Goal, [ read_term(_, _, [syntax_errors(quiet)]), read_term(_, _, _),
                                       read_term(_, _, [_]), format("~@", [fail]), format(_, [a]),
                                       format(_, "a", []), read_string(_, _, _) ])),
                 fail ]) :-
    leaf(Goal, Leaf),
    never_fails(Leaf, _).

test(stream_properties_keep_the_place,
     forall(member(Property, [ encoding(octet), encoding(bom), type(binary), buffer(false),
                               buffer_size(2), eof_action(reset), newline(dos), line_position(0),
                               record_position(true), file_name(a), timeout(1) ]))) :-
    leaf(set_stream(_, Property), Leaf),
    \+ may_restore(Leaf, input),
    with_bytes(`abc`, Stream,
               (   get_code(Stream, _),
                   ignore(set_stream(Stream, Property)),
                   \+ get_code(Stream, 0'a)
               )).

test(drawn_terms_are_ground,
     forall(member(Goal, [ source_file_property(_, module(_)), import_module(lists, _),
                           source_file_property(_, includes(_, _)),
                           source_file_property(_, included_in(_, _)) ]))) :-
    with_text_file("a.", Part,
                   (   format(string(Text), ":- module(test_resources_part, []). :- include(~q).",
                              [Part]),
                       with_text_file(Text, File, load_files(File, []))
                   )),
    leaf(Goal, Leaf),
    draws(Leaf, Term),
    (   Goal = source_file_property(Part, included_in(_, _))
    ;   Goal = source_file_property(File, _)
    ;   true
    ),
    !,
    findall(Term, Goal, [First|Others]),
    ground([First|Others]),
    unload_file(File).

test(restores, [ forall(member(Goal-Expected,
                               [ set_stream(_, _)-[input, stream], see(a)-[input, stream],
                                 set_stream(_, alias(a))-[input, stream], open(a, read, _)-[input],
                                 open(a, _, _, [type(text)])-[input], open(a, write, _, [])-[],
                                 open(a, read, _, [_])-[input, stream], tell(a)-[],
                                 open(a, read, _, [type(text)|_])-[input, stream],
                                 zipper_goto(_, next)-[], zipper_goto(_, _)-[input, stream] ])),
                 Restored == Expected ]) :-
    leaf(Goal, Leaf),
    include(may_restore(Leaf), [input, stream], Restored).

:- end_tests(resources).
