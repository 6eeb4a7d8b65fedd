:- module(nonterm_builtins_libraries, []).
:- use_module(notation).

/** <module> The foreign predicates behind common libraries

What a library defines in Prolog is read from its source, but for a few predicates that end for
reasons which the provers do not find.
*/

:- multifile nonterm_program_builtins:entry/4, nonterm_program_builtins:no_entry/4.

term_expansion(Term, Clauses) :-
    expand_entries(Term, Clauses).

entries([waits, semidet, library(files_ex)],
        [ set_time_file(ground, _, _), link_file(ground, ground, atom), chmod_(ground, ground),
          file_mode_(ground, integer) ]).
entries([looks, semidet, library(uri)],
        [ uri_components(ground, nonvar), uri_authority_components(ground, nonvar),
          uri_query_components(ground, _), uri_encoded(atom, ground, ground),
          uri_is_global(ground), uri_normalized(ground, ground), uri_iri(ground, ground),
          uri_normalized_iri(ground, ground), iri_normalized(ground, ground),
          uri_resolve(ground, ground, ground), uri_normalized(ground, ground, ground),
          uri_normalized_iri(ground, ground, ground), iri_normalized(ground, ground, ground) ]).
entry(sha_hash(ground, ground_list, _), [looks, semidet, library(crypto_hash)]).
entry(md5_hash(ground, atom, _), [looks, semidet, library(md5)]).
entries([looks, semidet, library(porter_stem)],
        [ porter_stem(ground, ground), unaccent_atom(ground, ground),
          tokenize_atom(ground, ground_list), atom_to_stem_list(ground, ground_list) ]).
entries([looks, semidet, library(sgml)],
        [ xml_quote_cdata(ground, ground, atom), xml_quote_attribute(ground, ground, atom),
          xml_name(ground, atom), xsd_number_string(number, ground),
          iri_xml_namespace(ground, atom), iri_xml_namespace(ground, atom, atom) ]).
entries([acts, library(memory_file)],
        [ new_memory_file(atomic), free_memory_file(atomic), size_memory_file(atomic, integer),
          atom_to_memory_file(ground, atomic), memory_file_to_atom(atomic, ground),
          memory_file_to_codes(atomic, ground), memory_file_to_string(atomic, ground),
          memory_file_to_atom(atomic, ground, atom), memory_file_to_codes(atomic, ground, atom),
          memory_file_to_string(atomic, ground, atom) ]).
entries([acts, opens(S), library(memory_file)],
        [open_memory_file(atomic, atom, S:atomic), open_memory_file(atomic, atom, S:atomic, _)]).
entry(process_create(_, _, _),
      [waits, opens(_), assumes(finite_terms), requires(searches_files), library(process)]).
entries([waits, semidet, library(process)], [process_wait(ground, _), process_wait(ground, _, _)]).

% JSON. An option may give a term for `null` or the like, which the reader then walks. The writer
% tests each term for a variable, and raises at the end of a partial list.
entry(json_read(S:ground, ground), [parses_json(S, [])]).
entry(json_read(S:ground, T, Options), [parses_json(S, [ground(Options)]), holds(Options, T)]).
entry(json_read_dict(S:ground, nonvar), [parses_json(S, [])]).
entry(json_read_dict(S:ground, _, Options), [parses_json(S, [ground(Options)])]).
entries([writes_json([])], [json_write(_, _), json_write_dict(_, _)]).
entries([writes_json([ground(Options)])],
        [json_write(_, _, Options), json_write_dict(_, _, Options)]).

% It undoes what push_operators/1 has noted, which is a proper list.
entry(pop_operators, [acts, assumes(closed_world), library(prolog_operator)]).

no_entry(foreign, not_modelled,
         [ memory_file_substring/5, memory_file_line_position/4, utf8_position_memory_file/3,
           insert_memory_file/3, delete_memory_file/3, size_memory_file/3, process_set_method/1,
           process_kill/2, process_group_kill/2, sha_new_ctx/2, sha_hash_ctx/4, hmac_sha/4,
           remove_alarm/1, uninstall_alarm/1 ]).
no_entry(side_effect, changes_control, [alarm/[3, 4], alarm_at/[3, 4], install_alarm/[1, 2]]).
no_entry(meta_call, changes_builtins, [open_prolog_stream/4]).
