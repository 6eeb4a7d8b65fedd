:- module(nonterm_source_harmless,
          [ harmless_goal/3             % +Callee, +Name, -Kind
          ]).
:- use_module(library(lists)).
:- use_module(library_index).

/** <module> The goals that leave the program as it is

A directive may run these: they change no static predicate, no syntax, and nothing that a built-in
is taken to do. Their closures are followed separately. Any other goal is modelled in load_time.pl,
or spoils everything.
*/

%!  harmless_goal(+Callee:any, +Name:atom, -Kind:oneof([plain, naming])) is semidet.
%
%   The built-in or library predicate Callee, called Name, is harmless. One that is `naming` may
%   give an atom that the text does not hold, and so the name of any predicate.

harmless_goal(system, Name, Kind) :-
    atom(Name),
    (   system_names(Kind, Names),
        memberchk(Name, Names)
    ->  true
    ;   system_prefix(Prefix, Kind),
        sub_atom(Name, 0, _, _, Prefix)
    ->  true
    ).
harmless_goal(library(Module:_), Name, Kind) :-
    library_path(Module, Path),
    file_base_name(Path, File),
    file_name_extension(Base, _, File),
    (   libraries(Kind, Bases),
        memberchk(Base, Bases)
    ->  true
    ;   memberchk(Base, [backcomp, edinburgh, quintus])
    ->  \+ changing_relic(Name),
        Kind = naming
    ;   member(Folder, ['/clp/', '/clpqr/', '/dcg/', '/http/', '/semweb/', '/unicode/', '/pldoc/']),
        sub_atom(Path, _, _, _, Folder)
    ->  ( sub_atom(Folder, 0, _, _, '/clp') -> Kind = plain ; Kind = naming )
    ).

system_names(plain,
             [ !, true, fail, false, repeat, not, once, ignore, forall, call, apply, catch, throw,
               catch_with_backtrace, halt, abort, findall, findnsols, bagof, setof, phrase, ($),
               (@), setup_call_cleanup, setup_call_catcher_cleanup, notrace, snapshot, transaction,
               undo, with_mutex, with_output_to, sig_atomic, freeze, frozen, reset, shift, tnot,
               initialization, at_halt, thread_initialization ]).
system_names(plain,
             [ =, \=, ==, \==, =@=, \=@=, ?=, @<, @=<, @>, @>=, compare, is, <, =<, >, >=, =:=, =\=,
               succ, plus, between, divmod, nth_integer_root_and_remainder, bounded_number, var,
               nonvar, atom, atomic, number, integer, float, rational, compound, callable, ground,
               nonground, blob, string, attvar, acyclic_term, cyclic_term, unifiable, same_term,
               unify_with_occurs_check, subsumes_term, =.., functor, arg, compound_name_arguments,
               compound_name_arity, copy_term, copy_term_nat, duplicate_term, setarg, numbervars,
               term_variables, term_attvars, term_singletons, term_hash, var_number, length,
               memberchk, sort, msort, keysort, strip_module, context_module, '.', :<, >:<,
               select_dict, del_dict, del_attr, del_attrs ]).
system_names(plain,
             [ atom_length, atom_prefix, number_codes, number_chars, number_string, split_string,
               sub_string, text_to_string, atomics_to_string, code_type, wildcard_match,
               sub_atom_icasechk, nl, tab, put, write, writeln, writeq, write_canonical, write_term,
               write_length, print, print_message, print_message_lines, format, flush_output,
               ttyflush, prompt, prompt1, get, get0, skip, at_end_of_stream, open, close, append,
               open_string, open_null_stream, seen, tell, told, seeing, telling, set_output, seek,
               current_input, current_output, stream_pair, stream_position_data, line_count,
               line_position, character_count, byte_count, copy_stream_data, wait_for_input,
               set_stream_position, set_end_of_stream, protocol, protocola, noprotocol ]).
system_names(plain,
             [ retract, retractall, erase, recorda, recordz, recorded, instance, flag, set_flag,
               b_setval, b_getval, b_set_dict, exists_file, exists_directory, exists_source,
               access_file, size_file, time_file, same_file, delete_file, delete_directory,
               rename_file, make_directory, working_directory, shell, setenv, unsetenv, sleep,
               statistics, stamp_date_time, date_time_stamp, set_random, random_property, trace,
               tracing, leash, visible, style_check, license, version, (public), (volatile), (mode),
               non_terminal, noprofile, set_prolog_stack, set_prolog_gc_thread, trim_stacks,
               trim_heap, on_signal, setlocale, set_locale, deterministic, abolish_all_tables,
               abolish_table_subgoals, abolish_module_tables, abolish_private_tables,
               compiling, export, require, dcg_translate_rule, prolog_current_choice, break,
               prolog, prolog_cut_to, pop_prolog_flag, attach_packs, pack_attach ]).
system_names(naming,
             [ name, sub_atom, char_code, char_type, upcase_atom, downcase_atom, normalize_space,
               term_to_atom, term_string, atomic_concat, atomic_list_concat, getenv, tmp_file,
               tmp_file_stream, absolute_file_name, expand_file_name, expand_file_search_path,
               directory_files, prolog_to_os_filename, format_time, variant_sha1, variant_hash,
               predicate_property, module_property, clause_property, stream_property, nth_clause,
               source_file, source_file_property, source_location, prolog_load_context,
               prolog_current_frame, prolog_frame_attribute, message_to_string, get_char,
               get_single_char, peek_char, expand_term, expand_goal, fast_read, dwim_match ]).

system_prefix(current_, naming).
system_prefix(read, naming).
system_prefix(atom_, naming).
system_prefix(file_, naming).
system_prefix(Prefix, plain) :-
    member(Prefix, [ call_, is_, string_, float_, nb_, get_, put_, peek_, dict_, tty_, trie_,
                     thread_, mutex_, message_queue_, engine_, locale_, garbage_collect ]).

libraries(plain,
          [ aggregate, ansi_term, apply, assoc, broadcast, debug, dicts, dif, error, hashtable,
            heaps, lazy_lists, listing, lists, nb_rbtrees, nb_set, occurs, option, ordsets, oset,
            pairs, plunit, portray_text, pprint, prolog_code, prolog_stack, prolog_versions, random,
            rbtrees, solution_sequences, sort, statistics, terms, thread, thread_pool, time, tty,
            ugraphs, varnumbers, when, wfs, writef, yall, prolog_profile, exceptions, tables,
            intercept, arithmetic, record, coinduction, chr, chr_runtime, prolog_debug, ctypes ]).
libraries(naming,
          [ base32, base64, charsio, codesio, crypto, csv, date, filesex, files, gensym, iostream,
            main, md5, memfile, optparse, pcre, pengines, persistency, pio, process, pure_input,
            readln, readutil, settings, sgml, sgml_write, sha, socket, ssl, streams, strings, uri,
            url, utf8, uuid, xpath, yaml, zlib, json, pldoc, doc_http, www_browser, porter_stem,
            quasi_quotations, prolog_format, git, unix, editline, readline, predicate_options ]).

% These libraries are closed: they only keep old programs running.
changing_relic(Name) :-
    (   sub_atom(Name, 0, _, _, $)
    ->  true
    ;   memberchk(Name, [ unknown, compile, reconsult, fileerrors, set_feature, set_base_module,
                          lock_predicate, unlock_predicate ])
    ).
