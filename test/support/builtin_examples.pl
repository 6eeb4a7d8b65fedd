:- module(support_builtin_examples,
          [ example/1,                  % ?Goal
            not_run/1,                  % ?Name/Arity
            with_scratch/3              % +Goal0, -Goal, :Check
          ]).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(memfile)).
:- use_module(library(process)).
:- use_module(library(settings)).
:- use_module(library(terms)).
:- use_module(package_examples).

/** <module> A harmless call of each built-in that has an effect or is hard to hit at random

An argument `$Name` stands for something that resource/3 makes in a scratch folder or in memory.
*/

:- meta_predicate with_scratch(+, -, 0).

%!  not_run(?PI) is nondet.
%
%   These end the process, need a terminal, or change what the test itself depends on.

not_run(PI) :-
    member(PI, [ halt/0, halt/1, abort/0, thread_exit/1, get_single_char/1, tty_size/2,
                 tty_get_capability/3, tty_goto/2, tty_put/2, set_system_IO/3, set_prolog_IO/3,
                 win_rename_file/2, protocol/1, protocola/1, protocolling/1, current_resource/2,
                 engine_self/1, tracing/0, compiling/0, source_location/2, prolog_load_context/2,
                 var_property/2, current_format_predicate/2 ]).

%!  example(?Goal) is nondet.

example(Goal) :-
    ( examples(Goals) ; package_examples(Goals) ),
    member(Goal, Goals).

% Terms and text
examples([ del_attr(_, a), copy_term($frozen, _, _), at_halt(true),
           attvar($frozen), get_attr($frozen, freeze, _),
           get_attrs($frozen, _), frozen($frozen, _), var_number('$VAR'(1), _),
           numbervars(f(_), 0, _, []), copy_term([X], f(X), _, _), copy_term_nat([X], f(X), _, _),
           '$filled_array'(_, a, 2, x), '$btree_find_node'(a, t(a, 1, <, t, t), 0x010405, _, _),
           '$seek_list'(1, [a, b], _, _), cyclic_term($cyclic), functor(_, a, 1, _),
           get_dict(a, d{a: 1}, _), put_dict([a=1], d{}, _), put_dict(a, d{}, 1, _),
           del_dict(a, d{a: 1}, _, _), dict_pairs(_, d, [a-1]), dict_create(_, d, [a-1]),
           dict_pairs([], _, _), dict_pairs([a(f(x))], _, _), dict_pairs(d{a: f(x)}, _, _),
           dict_same_keys(d{a: 1}, _), select_dict(_{a: _}, d{a: 1}, _), _{a: _} :< d{a: 1},
           _{a: _} >:< d{b: 1}, term_hash(a, 1, 10, _), size_abstract_term(1, f(g(a)), _),
           rational(1r2, _, _), divmod(7, 2, _, _), nth_integer_root_and_remainder(2, 10, _, _),
           float_parts(1.5, _, _, _), float_class(1.5, _),
           current_arithmetic_function(pi), random_property(state(_)), set_random(seed(1)),
           string_bytes("a", _, utf8), string_code(1, "a", _), get_string_code(1, "a", _),
           sub_atom(abc, _, _, _, b), sub_string("abc", _, _, _, "b"),
           sub_atom_icasechk(ab, _, 'B'), split_string("a,b", ",", "", _),
           atomics_to_string([a, b], ",", _), atomic_list_concat(_, ',', 'a,b'),
           normalize_space(atom(_), " a "), char_type(a, to_lower(_)), code_type(0'1, digit(_)),
           wildcard_match("a*", ab, []), dwim_match(abc, abd), dwim_match(abc, abd, _),
           wildcard_match("a*", ab), 1 =:= 1.0, is_absolute_file_name('/a'),
           term_string(f(_), _, []), read_term_from_atom('f(X)', _, []),
           fast_term_serialized(f(_), _), op(0, xfx, scratch_operator), current_op(_, _, +),
           char_conversion(a, a), current_char_conversion(a, _), set_locale(default),
           locale_create(_, "C", []), locale_destroy($locale), locale_property(default, _),
           setlocale(numeric, _, _), sort(0, @>=, [a, b], _), keysort([b-1, a-2], _) ]).
% Writing
examples([ tab(1), put_char(a), put(97), put_code(97), put_byte($binary_out, 1),
           ( set_output($binary_out) -> put_byte(1) ), write_term(f(_), [quoted(true)]),
           format("a"), format("~w", [a]), format($out, "~p", [a]), format(atom(_), "~w", [a]),
           nl($out), write($out, a), writeln($out, a), writeq($out, a), write_canonical($out, a),
           put_char($out, a), put($out, 97), put_code($out, 97), tab($out, 1), flush_output($out),
           fast_write($binary_out, a), print($out, a), write_term($out, a, []),
           write_length(a, _, []), write_size(a, _, _, []), format_time(atom(_), '%Y', 0),
           format_time(atom(_), '%Y', 0, posix), portray_clause(f(_)), portray_clause($out, a),
           listing(support_builtin_examples:scratch/1), ansi_format([], "~w", [a]),
           print_message(silent, format("a", [])), message_to_string(format("a", []), _),
           ( prolog_debug:debug_topic(scratch_topic) -> nodebug(scratch_topic) ),
           ( prolog_debug:debug_topic(scratch_topic) -> debug(scratch_topic) ),
           ( prolog_debug:debug_topic(scratch_topic) -> debugging(scratch_topic, _) ) ]).
% Reading
examples(Goals) :-
    member(In, [$in, $empty]),
    (   Goals = [ read(In, _), read_term(In, _, []), get_char(In, _), get_code(In, _), get0(In, _),
                  get(In, _), peek_char(In, _), peek_code(In, _), read_line_to_string(In, _),
                  read_line_to_codes(In, _), read_line_to_codes(In, _, _), peek_string(In, 2, _),
                  read_string(In, "\n", "", _, _), read_string(In, _, _), skip(In, 10),
                  read_stream_to_codes(In, _), read_stream_to_codes(In, _, _), fill_buffer(In),
                  read_pending_codes(In, _, _), read_pending_chars(In, _, _), at_end_of_stream(In),
                  copy_stream_data(In, $out), copy_stream_data(In, $out, 1),
                  ( set_stream(In, type(binary)) -> get_byte(In, _) ), wait_for_input([In], _, 0),
                  ( set_stream(In, type(binary)) -> peek_byte(In, _) ) ]
    ;   member(Goal, [ read(_), read_term(_, []), get_char(_), get_code(_), get0(_), get(_),
                       peek_char(_), peek_code(_), skip(10), at_end_of_stream ]),
        Goals = [( set_input(In) -> Goal )]
    ;   member(Goal, [get_byte(_), peek_byte(_)]),
        Goals = [( set_stream(In, type(binary)), set_input(In) -> Goal )]
    ).
examples([ fast_read($serialised, _), read_file_to_string($file, _, []),
           read_file_to_codes($file, _, []), read_file_to_terms($file, _, []),
           csv_read_file($file, _), writef("a"), writef("%t%5r%w", [_, _, f(_)]) ]).
% Streams
examples([ open($file, read, _), open($new, write, _, []), open_string("a", _),
           open_null_stream(_), close($in), close($out, []), see($in), ( see($file) -> seen ),
           tell($out), append($out), ( tell($new) -> told ), set_input($in), set_output($out),
           set_stream($in, eof_action(error)), seek($in, 1, bof, _), set_end_of_stream($out),
           ( stream_property($in, position(P)) -> set_stream_position($in, P) ),
           ( stream_property($in, position(Q)) -> stream_position_data(_, Q, _) ), noprotocol,
           prompt(Old, Old), prompt1(''), stream_pair($in, _, _), is_stream($in),
           byte_count($in, _), character_count($in, _), line_count($in, _), line_position($in, _),
           stream_property($in, _), stream_property(_, alias(user_input)) ]).
% State
examples([ nb_setval(scratch, f(_)), b_setval(scratch, f(_)), nb_delete(scratch),
           ( nb_setval(scratch, 1) -> nb_getval(scratch, _) ), flag(scratch, N, N + 1),
           ( b_setval(scratch, 1) -> b_getval(scratch, _) ), get_flag(scratch, _),
           ( nb_setval(scratch, 1) -> nb_current(scratch, _) ), set_flag(scratch, 1),
           ( flag(scratch, _, 0) -> current_flag(_) ), current_prolog_flag(_, _),
           create_prolog_flag(scratch, 1, []),
           set_prolog_flag(scratch, 1), push_prolog_flag(scratch, 2),
           ( push_prolog_flag(scratch, 2) -> pop_prolog_flag(scratch) ), recorda(scratch, a),
           recorda(scratch, a, _), recordz(scratch, a), recordz(scratch, a, _),
           ( recorda(scratch, a) -> recorded(scratch, _) ),
           ( recorda(scratch, a) -> recorded(scratch, _, _) ), instance($record, _), erase($record),
           trie_new(_), trie_destroy($trie), trie_insert($empty_trie, a), trie_insert($trie, b, 1),
           trie_update($trie, a, 2), trie_lookup($trie, a, _), trie_delete($trie, a, _),
           setting(support_builtin_examples:_, _), is_trie($trie), trie_property($trie, _) ]).
examples([ current_predicate(lists:last/_), current_predicate(last, lists:_), current_module(lists),
           module_property(lists, _), import_module(lists, _), default_module(lists, _),
           source_file(lists:last(_, _), _), current_signal(int, _, _),
           ( source_file(lists:last(_, _), F) -> source_file_property(F, _) ),
           '$c_current_predicate'(_, lists:last(_, _)), predicate_property(lists:last(_, _), _),
           '$get_predicate_attribute'(lists:last(_, _), defined, _), dwim_predicate(lists:lats, _),
           clause_property($clause, _), nth_clause(lists:last(_, _), _, _), clause(_, _, $clause),
           rule(lists:last(_, _), _), rule(lists:last(_, _), _, _), current_atom(a),
           current_blob([], _),
           current_functor(-, 2), '$pi_head'(m:a/1, _),
           '$wrapped_predicate'(support_builtin_examples:scratch(_), _),
           ( support_builtin_examples:scratch(_)
           -> current_table(support_builtin_examples:scratch(_), _) ),
           style_check(+singleton), discontiguous(scratch_module:a/0), license(mit),
           volatile(scratch_module:a/0), public(scratch_module:a/0), noprofile(scratch_module:a/0),
           non_terminal(scratch_module:a/2), license(mit, scratch), abolish_all_tables,
           abolish_private_tables, abolish_shared_tables, abolish_module_tables(scratch_module),
           abolish_table_subgoals(support_builtin_examples:scratch(_)) ]).
% Files and the system
examples([ absolute_file_name($file, _), absolute_file_name(library(lists), _, [extensions([pl])]),
           expand_file_search_path(library(lists), _), exists_source(library(lists)),
           exists_source(library(lists), _), exists_file($file), exists_directory($folder),
           access_file($file, read), same_file($file, $file), size_file($file, _),
           time_file($file, _), ( link_file($file, $new, symbolic) -> read_link($new, _, _) ),
           link_file($file, $new, symbolic), directory_files($folder, _), delete_file($file),
           expand_file_name($folder, _), rename_file($file, $new), make_directory($new),
           ( make_directory($new) -> delete_directory($new) ), working_directory(D, D),
           tmp_file(scratch, _), tmp_file_stream(text, _, _), shell(true), shell(false, _),
           sleep(0), setenv('NONTERM_SCRATCH', a), getenv('PATH', _),
           unsetenv('NONTERM_SCRATCH'), statistics(runtime, _),
           stamp_date_time(0, _, 'UTC'), date_time_stamp(date(2000, 1, 1), _),
           set_time_file($file, _, []), chmod_($file, 0o600), file_mode_($file, _) ]).
examples([ is_thread(main), is_engine($engine), is_message_queue($queue),
           thread_statistics(main, cputime, _), thread_property(main, _),
           mutex_property($mutex, _), message_queue_property($queue, _), mutex_create(_),
           mutex_create(_, []), mutex_destroy($mutex), mutex_trylock($mutex), mutex_lock($mutex),
           ( mutex_lock($mutex) -> mutex_unlock($mutex) ), mutex_unlock_all,
           message_queue_create(_), message_queue_create(_, []), message_queue_destroy($queue),
           message_queue_set($queue, max_size(9)), thread_detach($thread), thread_join($thread),
           thread_join($thread, _), thread_setconcurrency(_, 0),
           thread_send_message($queue, b), thread_send_message($queue, b, []),
           thread_get_message($queue, _), thread_get_message($queue, _, []),
           thread_peek_message($queue, _), ( $letter -> thread_peek_message(scratch) ),
           ( $letter -> thread_get_message(scratch) ), garbage_collect, garbage_collect_atoms,
           garbage_collect_clauses, trim_stacks, trim_heap, set_prolog_stack(global, factor(3)),
           notrace, leash(+call), visible(+call), deterministic(_), prolog_current_frame(_),
           prolog_current_choice(_), sig_pending(_),
           must_be(list(nonneg), [1]), is_of_type(oneof([a]), a),
           aggregate_all(sum(1.5), true, _), aggregate_all(max(a), true, _) ]).
examples(['$cmd_option_val'(goals, _), '$cmd_option_val'(stack_limit, _)]).
examples([ '$vmi_property'(i_enter, argv(_)), '$fetch_vm'($clause, 0, _, _), '$input_context'(_),
           '$atom_references'(a, _), '$atom_completions'(scratch_mod, _), '$xr_member'($clause, _),
           '$is_named_var'('X'), '$put_token'($out, a), '$my_file'($file), '$member'(_, [a, _]),
           ( prolog_current_frame(Frame) -> prolog_frame_attribute(Frame, top, _) ) ]).
% Libraries
examples([ uri_components('a://b/c', _), uri_authority_components('a:1', _), uri_is_global('a1:b'),
           uri_query_components('a=b', _), uri_encoded(path, 'a b', _), sha_hash(a, _, []),
           md5_hash(a, _, []), xml_quote_cdata('<', _, utf8),
           xml_quote_attribute('<', _, utf8), xml_name(a, utf8), iri_xml_namespace('a#b', _),
           iri_xml_namespace('a#b', _, _), new_memory_file(_), free_memory_file($memory),
           size_memory_file($memory, _), atom_to_memory_file(a, _), memory_file_to_atom($memory, _),
           memory_file_to_codes($memory, _), memory_file_to_string($memory, _),
           memory_file_to_atom($memory, _, utf8), memory_file_to_codes($memory, _, utf8),
           memory_file_to_string($memory, _, utf8), open_memory_file($memory, read, _),
           open_memory_file($memory, read, _, []), process_create(path(true), [], []),
           process_wait($process, _), process_wait($process, _, []) ]).
examples([ '#\\'('#='(X, 1)), '#\\'(_, _), '#<==>'('#='(X, 1), _), '#==>'(_, _), '#<=='(_, _),
           '#\\/'(_, _), '#/\\'(_, _), in(_, '..'(1, 2)), ins([_], '..'(1, 2)), sum([_], '#=', 1),
           ( clpfd:range_to_fdset('..'(1, 2), S) -> in_set(_, S) ), all_different([_, _]),
           all_distinct([_, 1]), scalar_product([2], [_], '#=', _), tuples_in([[_]], [[1], [2]]),
           lex_chain([[_], [1]]), serialized([_, _], [1, 1]), global_cardinality([_], [1-_]),
           global_cardinality([_], [1-_], []), circuit([_, _]), element(_, [1, _], _),
           cumulative([task(0, 1, _, 1, _)]), cumulative([task(0, 1, _, 1, _)], [limit(1)]),
           disjoint2([r(0, 1, 0, 1)]), chain([_, _], '#<'), zcompare(_, 1, _), indomain($finite),
           label([$finite]), labeling([ff, max($finite)], [$finite]), fd_var($finite),
           automaton([_], [source(a), sink(a)], [arc(a, 0, a)]), transpose([[a, _]], _),
           ( '#>'(Y, Z) -> '#>'(Z, Y) ), '#>'(Y, abs(Y)) ]).

:- setting(scratch, integer, 1 + 1, 'For the example of setting/2').

:- table scratch/1.

scratch(1).

%!  with_scratch(+Example, -Goal, :Check) is semidet.
%
%   Run Check once while Goal, the last goal of Example, has its resources.

with_scratch(Example, Goal, Check) :-
    tmp_file(builtins, Folder),
    current_input(In),
    current_output(Out),
    findall(Stream, stream_property(Stream, mode(_)), Before),
    setup_call_cleanup(
        make_directory(Folder),
        ( prepared(Example, Folder, Goal), once(Check), undone(Goal) ),
        ( set_input(In), set_output(Out), close_others(Before), mutex_unlock_all,
          delete_directory_and_contents(Folder) )).

undone(see(_)) => seen.
undone(tell(_)) => told.
undone(append(_)) => told.
undone(_) => true.

close_others(Before) :-
    forall(( stream_property(Stream, mode(_)), \+ memberchk(Stream, Before), \+ left_open(Stream) ),
           close(Stream, [force(true)])).

prepared(Example, Folder, Goal) :-
    foldsubterms(supplied(Folder), Example, Filled, [], _),
    ( Filled = (First -> Goal) -> once(scratch_module:First) ; Goal = Filled ).

supplied(Folder, Term, Value, Made0, Made) :-
    subsumes_term($(_), Term),
    Term = $(Name),
    (   memberchk(Name-Known, Made0)
    ->  Value-Made = Known-Made0
    ;   once(( resource(Name, Folder, Value) ; package_resource(Name, Folder, Value) )),
        Made = [Name-Value|Made0]
    ).

resource(folder, Folder, Folder).
resource(new, Folder, File) :-
    directory_file_path(Folder, new, File).
resource(file, Folder, File) :-
    filled(Folder, file, format("f(X).~nb.~n"), File).
resource(in, Folder, Stream) :-
    resource(file, Folder, File),
    open(File, read, Stream).
resource(empty, Folder, Stream) :-
    filled(Folder, empty, true, File),
    open(File, read, Stream).
resource(serialised, Folder, Stream) :-
    resource(binary_out, Folder, Out),
    fast_write(Out, f(_)),
    stream_property(Out, file_name(File)),
    close(Out),
    open(File, read, Stream, [type(binary)]).
resource(out, Folder, Stream) :-
    directory_file_path(Folder, out, File),
    open(File, write, Stream).
resource(binary_out, Folder, Stream) :-
    resource(out, Folder, Stream),
    set_stream(Stream, type(binary)).
resource(frozen, _, X) :-
    freeze(X, true).
resource(finite, _, X) :-
    Constraint =.. [in, X, '..'(1, 3)],         % imported only once the test runs
    call(scratch_module:Constraint).
resource(cyclic, _, X) :-
    X = f(X).
resource(locale, _, Locale) :-
    locale_create(Locale, "C", []).
resource(record, _, Reference) :-
    recorda(scratch, a, Reference).
resource(clause, _, Reference) :-
    once(nth_clause(lists:last(_, _), _, Reference)).
resource(empty_trie, _, Trie) :-
    trie_new(Trie).
resource(trie, _, Trie) :-
    trie_new(Trie),
    trie_insert(Trie, a, 1).
resource(mutex, _, Mutex) :-
    mutex_create(Mutex).
resource(queue, _, Queue) :-
    message_queue_create(Queue),
    thread_send_message(Queue, a).
resource(letter, _, thread_send_message(Self, scratch)) :-
    thread_self(Self).
resource(thread, _, Thread) :-
    thread_create(true, Thread).
resource(process, _, Id) :-
    process_create(path(true), [], [process(Id)]).
resource(engine, _, Engine) :-
    engine_create(_, true, Engine).
resource(memory, _, File) :-
    new_memory_file(File),
    insert_memory_file(File, 0, a).

filled(Folder, Name, Goal, File) :-
    directory_file_path(Folder, Name, File),
    with_output_to(string(Text), Goal),
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)).
