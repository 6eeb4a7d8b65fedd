:- module(nonterm_builtins_packages, []).
:- use_module(notation).

/** <module> The foreign predicates of SWI-Prolog's packages

Most walk a list of options without looking for a cycle. Those that call back into Prolog, and
those that search at random, have no entry.
*/

:- multifile nonterm_program_builtins:entry/4, nonterm_program_builtins:no_entry/4.

term_expansion(Term, Clauses) :-
    expand_entries(Term, Clauses).

% Text. PCRE gives up on a match after a fixed number of steps.
entries([computes, library(pcre)],
        [re_compile(_, _, _), re_match_(_, _, _), re_config_(_)]).
entry(re_matchsub_(_, _, list, _), [computes, parses, library(pcre)]).
entry(re_config_choice(_), [ends, library(pcre)]).
entry('$isub'(_, _, number, _, _), [computes, library(isub)]).
entries([computes, library(unicode)], ['$unicode_property'(_, _), unicode_map(_, atomic, _)]).
entries([computes, library(snowball)], [snowball(_, _, atomic), snowball_algorithms(ground_list)]).
entries([computes, library(double_metaphone)],
        [double_metaphone(_, atomic), double_metaphone(_, atomic, atomic)]).

% Markup
entries([computes, library(sgml)],
        [ new_dtd(_, _), free_dtd(_), new_sgml_parser(_, _), free_sgml_parser(_),
          get_sgml_parser(_, _), xsd_time_string(_, _, _), '_sgml_register_catalog_file'(_, _),
          xml_basechar(_), xml_combining_char(_), xml_digit(_), xml_extender(_),
          xml_ideographic(_), set_sgml_parser(_, _) ]).
entry(open_dtd(_, _, S:atomic), [computes, opens(S), library(sgml)]).
entry('$dtd_property'(_, Property),
      [ computes, library(sgml),
        requires(lists(Property, L, [elements(L), attributes(_, L), entities(L), notations(L)])) ]).
entry(dtd_property(_, Property),
      [ ends, assumes(finite_terms), library(sgml),
        requires(lists(Property, L, [elements(L), attributes(_, L), entities(L), notations(L)])) ]).

% Bytes and numbers
entries([computes, library(protobufs)],
        [ int32_codes(_, _), uint32_codes(_, _), int64_codes(_, _), uint64_codes(_, _),
          float32_codes(_, _), float64_codes(_, _), int64_zigzag(_, _), uint32_int32(_, _),
          uint64_int64(_, _), int64_float64(_, _), int32_float32(_, _) ]).
entries([computes, library(crypto)],
        [ '_crypto_context_new'(_, _), '_crypto_hash_context_copy'(_, _),
          '_crypto_update_hash_context'(_, _), '_crypto_hash_context_hash'(_, ground_list),
          '_crypto_password_hash'(_, _, _, ground),
          '_crypto_password_hash_pbkdf2'(_, _, _, ground), crypto_n_random_bytes(_, ground),
          '_crypto_data_hkdf'(_, _, _, _, _, _, ground), '_crypto_is_prime'(_, _),
          '_crypto_data_encrypt'(_, _, _, _, _, _, _, _), '_crypto_modular_inverse'(_, _, ground),
          '_crypto_data_decrypt'(_, _, _, _, _, _, _), crypto_name_curve(_, _),
          '_crypto_curve_order'(_, ground), '_crypto_curve_generator'(_, ground, ground),
          '_crypto_curve_scalar_mult'(_, _, _, _, ground, ground), rsa_sign(_, _, _, _, ground),
          rsa_verify(_, _, _, _, _) ]).

% Streams on top of streams. Reading one moves the other.
entry(zopen(_, S:atomic, _), [wraps(S), library(zlib)]).
entry(open_hash_stream(_, S:atomic, _), [wraps(S), library(hash_stream)]).
entry(stream_hash(_, ground), [computes, waits, library(hash_stream)]).
entry(archive_open_entry(_, S:atomic), [wraps(S), library(archive)]).
entries([computes, waits, assumes(finite_input), redirects, library(archive)],
        [archive_open_stream(_, _, atomic, _), archive_close(_)]).
entry(archive_next_header(Archive:atomic, Name:ground),    % one that is written needs the name
      [ computes, waits, assumes(finite_input), redirects, takes(Archive, var(Name), fail),
        library(archive) ]).
entries([computes, library(archive)],
        [archive_property(_, _, _), archive_header_prop_(_, _)]).

% Sockets
entries([computes, waits, library(socket)],
        [ tcp_socket(_), udp_socket(_), unix_domain_socket(_), tcp_bind(_, _), tcp_listen(_, _),
          tcp_setopt(_, _), tcp_getopt(_, _) ]).
entry(tcp_close_socket(_), [computes, waits, redirects, library(socket)]).
entry(tcp_open_socket(_, In:atomic, _), [wraps(In), library(socket)]).

% The system
entries([waits, semidet, library(uid)],
        [ getuid(integer), geteuid(integer), getgid(integer), getegid(integer),
          getgroups(ground_list), user_info(ground, ground), group_info(ground, ground) ]).
entry(current_alarms(_, _, _, _, list), [computes, fetches, library(time)]).

% The line editor. What binds a key to a goal, or reads one, has no entry.
entries([computes, library(editline)],
        [ el_wrapped(ground), el_history_events(ground, ground_list), el_add_history(ground, _),
          el_line(ground, ground), el_cursor(ground, _), el_insertstr(ground, _),
          el_deletestr(ground, _), el_bind(ground, _) ]).

% Tables in files
entries([computes, waits, library(table)],
        [ new_table(_, _, _, _), get_table_attribute(_, _, _), read_table_record(_, _, _, _),
          read_table_fields(_, _, _, _), read_table_record_data(_, _, _, _),
          compare_strings(_, _, _, _) ]).

no_entry(foreign, calls_unseen_code, [sgml_parse/2, re_foldl_/6]).
