:- module(nonterm_builtins_state, []).
:- use_module(notation).

/** <module> Built-ins on the program's state: the database, flags and global variables

Calls of dynamic predicates, assert/1, retract/1 and clause/2 depend on the program: see
database.pl.
*/

:- multifile nonterm_program_builtins:entry/4, nonterm_program_builtins:no_entry/4.

term_expansion(Term, Clauses) :-
    expand_entries(Term, Clauses).

% Global variables and flags
entries([acts, fetches, gets(global, K, V)], [nb_getval(K:atomic, V), b_getval(K:atomic, V)]).
entry(nb_current(atomic, _), [ends, effect_free, fetches]).
entry(nb_setval(K:atomic, V),
      [acts, binds([]), sets(global, K, V, kept), succeeds([atom(K)])]).
entry(b_setval(K:atomic, V), [acts, sets(global, K, V, undone), succeeds([atom(K)])]).
entry(nb_delete(K:atomic), [acts, binds([]), sets(global, K, _, kept), disturbs(globals)]).
entry(flag(K:nonvar, Old:atomic, New:ground),
      [ acts, assumes(closed_world), requires(flag_start), gets(flag, K, Old),
        sets(flag, K, value(New), kept) ]).
entry(get_flag(K:nonvar, V:atomic),
      [acts, assumes(closed_world), requires(flag_start), gets(flag, K, V)]).
entry(set_flag(K:nonvar, V:atomic), [acts, binds([]), sets(flag, K, V, kept)]).
entry(current_flag(nonvar), [looks]).
entry(current_prolog_flag(_, ground), [looks]).
entry('$cmd_option_val'(atomic, ground), [acts]).
entries([acts, requires(harmless_flag(Flag))],
        [ set_prolog_flag(Flag, ground), create_prolog_flag(Flag, ground, _),
          push_prolog_flag(Flag, ground), pop_prolog_flag(Flag) ]).
entry(setting(_, _),
      [ ends, requires(unmentioned([set_setting_default])), library(settings),
        requires(no_hooks([settings:eval_default/3, settings:convert_text/3])) ]).

% Records. A search sees those that are added behind it while it runs.
entries([acts], [ recorda(nonvar, _), recorda(nonvar, _, atomic), recordz(nonvar, _),
                  recordz(nonvar, _, atomic) ]).
entries([ends, fetches, requires(unmentioned([recordz]))],
        [recorded(_, _), recorded(_, _, atomic)]).
entry(instance(atomic, _), [acts, fetches]).
entry(erase(atomic), [acts, binds([]), changes_database, requires(unmentioned([listener]))]).

% Tries
entries([acts], [ trie_new(atomic), trie_destroy(atomic), trie_insert(atomic, _),
                  trie_insert(atomic, _, _), trie_update(atomic, _, _) ]).
entries([acts, fetches], [trie_lookup(atomic, _, _), trie_delete(atomic, _, _)]).
entries([ends], [is_trie(atomic), trie_property(atomic, nonvar)]).

% Looking at the program
entries([looks, assumes(finite_terms)],         % some go round a cyclic qualifier or path
        [ current_predicate(nonvar), current_predicate(atomic, nonvar), source_file(_, ground),
          current_format_predicate(ground, _), current_signal(ground, ground, _),
          current_resource(_, _), '$c_current_predicate'(_, _),
          '$get_predicate_attribute'(_, atom, _), source_file(ground),
          source_file_property(ground, _) ]).
entries([looks], [ current_module(atomic), module_property(atomic, ground),
                   import_module(atomic, atomic), default_module(atomic, atomic),
                   source_location(ground, integer), prolog_load_context(atom, _),
                   context_module(atom), compiling, '$current_source_module'(atom),
                   '$current_typein_module'(atom) ]).
entries([ends, assumes(finite_terms)],
        [ predicate_property(_, nonvar), dwim_predicate(_, _), nth_clause(_, _, atomic),
          clause(_, _, atomic), rule(_, _), rule(_, _, atomic), current_table(_, _) ]).
entries([ends], [clause_property(atomic, ground), var_property(_, _)]).
entries([computes], [ '$vmi_property'(_, _), '$fetch_vm'(_, _, _, _), '$input_context'(list),
                      '$atom_references'(_, integer), '$atom_completions'(_, ground_list) ]).
entry('$wrapped_predicate'(_, ground_list), [computes]).
entry('$xr_member'(_, _), [ends, assumes(finite_terms)]).
entries([looks, requires(given(A))], [current_atom(A:atomic), current_blob(A:atomic, atom)]).
entry(current_functor(N:atomic, A:ground), [terminates([ground(N), ground(A)]), effect_free]).

entry('$pi_head'(PI, Head),
      [ terminates([ground(PI)]), terminates([ground(Head)]), terminates([var(PI)]),
        terminates([var(Head)]), effect_free, assumes(finite_terms),
        requires(written_end([PI, Head])) ]).

% Declarations that leave what is modelled as it is
entries([ends, assumes(finite_terms)],
        [ style_check(_), (discontiguous _), (volatile _), (public _), noprofile(_),
          non_terminal(_), license(_), license(_, _), leash(_), visible(_) ]).
entries([acts, disturbs(tables)],
        [ abolish_all_tables, abolish_private_tables, abolish_shared_tables,
          abolish_module_tables(_), abolish_table_subgoals(_) ]).

no_entry(dynamic, sees_additions,
         [current_key/1, current_trie/1, trie_gen/[2, 3], trie_gen_compiled/[2, 3]]).
no_entry(side_effect, not_modelled,
         [ trie_insert/4, trie_term/2, abolish_monotonic_tables/0,
           abolish_nonincremental_tables/[0, 1], current_transaction/1, transaction_updates/1,
           predicate_option_mode/2, predicate_option_type/2, mode/1 ]).
no_entry(side_effect, changes_control,
         [ transaction/[2, 3], tnot/1, not_exists/1, tabled_call/1, undefined/0,
           radial_restraint/0, answer_count_restraint/0, start_tabling/3, start_moded_tabling/5,
           start_subsumptive_tabling/3, start_abstract_tabling/3 ]).
no_entry(side_effect, changes_program,
         [ (dynamic)/2, (multifile)/1, (thread_local)/1, (table)/1, untable/1,
           (meta_predicate)/1, (module_transparent)/1, det/1, compile_predicates/1,
           compile_aux_clauses/1, copy_predicate_clauses/2, redefine_system_predicate/1,
           unwrap_predicate/2, import/1, export/1, add_import_module/3, delete_import_module/2,
           set_module/1, module/1, unload_file/1, residual_goals/1 ]).
no_entry(side_effect, loads_code,
         [ '[|]'/2, consult/1, ensure_loaded/1, load_files/[1, 2], use_module/[1, 2],
           reexport/[1, 2], autoload/[1, 2], autoload_path/1, autoload_call/1, require/1,
           qcompile/[1, 2], attach_packs/[0, 1, 2], pack_attach/2, make_library_index/[1, 2],
           reload_library_index/0, use_foreign_library/[1, 2], open_shared_object/[2, 3],
           close_shared_object/1, call_shared_object_function/2, initialize/0,
           (initialization)/[1, 2], (thread_initialization)/1 ]).
no_entry(dynamic, calls_unseen_code,
         [ term_expansion/[2, 4], goal_expansion/[2, 4], expand_term/[2, 4], expand_goal/[2, 4],
           dcg_translate_rule/[2, 4], verbose_expansion/1, prolog_listen/[2, 3],
           prolog_unlisten/2 ]).
