:- module(nonterm_builtins_system, []).
:- use_module(notation).

/** <module> Built-ins on files, processes, threads and the Prolog system itself
*/

:- multifile nonterm_program_builtins:entry/4, nonterm_program_builtins:no_entry/4.

term_expansion(Term, Clauses) :-
    expand_entries(Term, Clauses).

% Names of files
entries([looks, semidet], [ file_base_name(ground, ground), is_absolute_file_name(_),
                            file_name_extension(ground, ground, ground) ]).
entry(file_directory_name(Path:ground, Parent:ground),
      [looks, semidet, type([var(Parent)], Parent, atom), requires(ascends(Path, Parent))]).
entry(prolog_to_os_filename(Prolog, System), [looks, semidet, alike(Prolog, System)]).
entries([waits, assumes(finite_terms), requires(searches_files)],
        [ absolute_file_name(ground, ground), expand_file_search_path(_, _), exists_source(ground),
          exists_source(ground, ground) ]).
entry(absolute_file_name(ground, A, B),
      [waits, assumes(finite_terms), requires(path_of(A, B)), requires(searches_files)]).

% Files and processes
entries([waits, semidet],
        [ exists_file(ground), exists_directory(ground), access_file(ground, atom),
          same_file(ground, ground), size_file(ground, integer), time_file(ground, number),
          read_link(ground, atom, atom), directory_files(ground, ground_list),
          expand_file_name(ground, ground_list), delete_file(ground), rename_file(ground, ground),
          win_rename_file(ground, ground), make_directory(ground), delete_directory(ground),
          working_directory(ground, ground), tmp_file(ground, atom), shell(ground),
          shell(ground, integer), '$my_file'(_) ]).
entry(sleep(T:ground), [waits, semidet, binds([]), succeeds([type(T, integer(0, 1 000 000))])]).
entry(tmp_file_stream(_, _, S), [waits, semidet, opens(S)]).
entry(getenv(ground, atomic), [looks, semidet]).
entries([acts], [setenv(ground, ground), unsetenv(ground)]).

% Time
entry(get_time(T:number), [looks, semidet, binds([T]), yields([], T, number)]).
entries([looks, semidet], [ statistics(ground, ground), stamp_date_time(ground, nonvar, ground),
                            date_time_stamp(nonvar, number) ]).

% Threads, locks and queues. A message keeps the delayed goals of its variables.
entries([looks], [ thread_self(atomic), is_thread(atomic), is_engine(atomic), engine_self(atomic),
                   is_message_queue(atomic), thread_statistics(ground, ground, ground),
                   mutex_property(ground, nonvar), message_queue_property(ground, nonvar) ]).
entry(thread_property(T:ground, nonvar), [ends, fetches, requires(given(T))]).
entries([acts], [ mutex_create(atomic), mutex_create(atomic, _), mutex_destroy(atomic),
                  mutex_trylock(atomic), mutex_unlock(atomic), mutex_unlock_all,
                  message_queue_create(atomic), message_queue_create(atomic, _),
                  message_queue_destroy(atomic), message_queue_set(atomic, ground),
                  thread_detach(atomic), thread_setconcurrency(_, ground) ]).
entries([waits, semidet], [ mutex_lock(atomic), thread_send_message(atomic, _),
                            thread_send_message(atomic, _, _) ]).
entries([waits, semidet, fetches],
        [ thread_get_message(_), thread_get_message(atomic, _), thread_get_message(atomic, _, _),
          thread_join(atomic), thread_join(atomic, nonvar) ]).
entries([acts, fetches], [thread_peek_message(_), thread_peek_message(atomic, _)]).

% Memory and the debugger
entries([acts, safe([]), binds([]), succeeds([])],
        [garbage_collect, garbage_collect_atoms, garbage_collect_clauses, trim_stacks, trim_heap]).
entry(prolog_frame_attribute(_, Key, _),
      [ends, shares, assumes(finite_terms), requires(shows_no_argument(Key))]).
entries([acts], [set_prolog_stack(ground, nonvar), notrace]).
entries([ends], [ tracing, deterministic(atom), prolog_current_frame(integer),
                  prolog_current_choice(integer), sig_pending(list) ]).

% Errors and the end of the run
entry(repeat, [safe([]), logical, exact]).
entry(throw(_), [pure, raises]).
entries([ends, raises, disturbs(process), requires(unmentioned([at_halt]))], [halt, halt(_)]).
entry(at_halt(_), [acts]).
entries([ends, raises, disturbs(process), requires(unmentioned([prolog_listen]))],
        [abort, thread_exit(_)]).
entries([pure, raises, library(error)],
        [ type_error(_, _), domain_error(_, _), existence_error(_, _), existence_error(_, _, _),
          permission_error(_, _, _), instantiation_error(_), uninstantiation_error(_),
          representation_error(_) ]).
entries([looks, raises, library(error)], [resource_error(_), syntax_error(_)]).
entries([pure, raises], [ '$type_error'(_, _), '$domain_error'(_, _), '$existence_error'(_, _),
                          '$permission_error'(_, _, _), '$instantiation_error'(_) ]).
entries([function, evaluates([Type]), requires(standard_type(Type, X)), library(error)],
        [must_be(Type, X), is_of_type(Type, X)]).

% control.pl alone uses this one, with the goal `true`.
entry(aggregate_all(_, _, _), [ends, library(aggregate), requires(never)]).

no_entry(side_effect, runs_elsewhere,
         [ thread_create/[2, 3], thread_idle/2, thread_wait/2, thread_update/2,
           engine_create/[3, 4], engine_next/2, engine_next_reified/2, engine_post/[2, 3],
           engine_destroy/1, engine_fetch/1, engine_yield/1 ]).
no_entry(side_effect, changes_control,
         [ shift/1, shift_for_copy/1, reset/3, call_continuation/1, prolog_cut_to/1,
           cancel_halt/1, prolog_interrupt/0, sig_block/1, sig_unblock/1,
           sig_remove/2, prolog_alert_signal/2, prolog_skip_frame/1, prolog_skip_level/2,
           call_with_depth_limit/3, '<meta-call>'/1 ]).
no_entry(input, interactive, [break/0, prolog/0, trace/0]).
no_entry(side_effect, not_modelled,
         [ current_engine/1, thread_affinity/3, thread_alias/1, set_thread/2, mutex_statistics/0,
           set_malloc/1, set_prolog_gc_thread/1, profiler/2, reset_profiler/0, prolog_debug/1,
           prolog_nodebug/1, debug_reset_from_class/0, print_toplevel_variables/0, version/[0, 1],
           license/0, known_licenses/0, prolog_stack_property/2, malloc_property/1,
           gc_file_search_cache/1, prolog_choice_attribute/3 ]).
