:- module(nonterm_source_flags,
          [ flag_items//3,              % +Goal, +Module, +Cause
            may_reject_value/1,         % @Goal
            flag_scope/4,               % ?Flag, ?Value, ?When, -Scope
            host_flag/3,                % -Flag, -Value, -Scope
            assumed_flag/2              % ?Flag, ?Value
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(syntax).

/** <module> What setting a flag does to a program

A flag of SWI-Prolog is harmless, or is modelled, or has a standard value and a scope (see
scopes.pl) that any other value spoils. One that is in no list here spoils everything.
*/

%!  flag_items(+Goal:callable, +Module:atom, +Cause:compound)// is semidet.
%
%   Goal sets a flag. A modelled flag gives `flag(Flag, Value, Cause)`.

flag_items(Goal, Module, Cause) -->
    { sets_flag(Goal, Qualified, Value, New),
      unqualify(Qualified, Module, _, Flag)
    },
    (   { \+ atom(Flag) }
    ->  [unmodelled(everything, Cause)]
    ;   { modelled_flag(Flag) ; syntax_flag(Flag) }
    ->  [flag(Flag, Value, Cause)]
    ;   { standard_flag(Flag, _, _, _) }
    ->  (   { flag_scope(Flag, Value, _, Scope) }
        ->  [unmodelled(Scope, Cause)]
        ;   []
        )
    ;   { New == true ; harmless_flag(Flag) ; \+ current_prolog_flag(Flag, _) }
    ->  []
    ;   [unmodelled(everything, Cause)]
    ).

sets_flag(set_prolog_flag(Flag, Value), Flag, Value, false).
sets_flag(push_prolog_flag(Flag, Value), Flag, Value, false).
sets_flag(create_prolog_flag(Flag, Value, _), Flag, Value, true).
sets_flag(unknown(_, Value), unknown, Value, false).

modelled_flag(optimise).
modelled_flag(optimise_apply).
modelled_flag(optimise_debug).
modelled_flag(optimise_unify).
modelled_flag(apply_macros_scope).

%!  may_reject_value(@Goal:any) is semidet.
%
%   Goal gives a flag that exists a value of another kind than it has.

may_reject_value(Goal) :-
    subsumes_term(set_prolog_flag(_, _), Goal),
    Goal = set_prolog_flag(Flag, Value),
    atom(Flag),
    \+ syntax_flag(Flag),                       % these are checked as they are read
    current_prolog_flag(Flag, Current),
    Current \== Value,
    \+ (   member(Kind, [boolean, positive_integer, list]),
           is_of_type(Kind, Current),
           is_of_type(Kind, Value)
       ).

%!  flag_scope(?Flag:atom, ?Value:any, ?When:oneof([load, run]), -Scope:any) is nondet.
%
%   Flag with Value spoils Scope. It has a say while programs are loaded, or while they run.

flag_scope(Flag, Value, When, Scope) :-
    standard_flag(Flag, Standard, When, Scope),
    Value \== Standard.

%!  host_flag(-Flag:atom, -Value:any, -Scope:any) is nondet.
%
%   Loaded code runs with this flag, which spoils Scope.

host_flag(Flag, Value, Scope) :-
    standard_flag(Flag, Standard, run, Scope),
    Flag \== unknown,                           % each module has its own
    current_prolog_flag(Flag, Value),
    Value \== Standard.

%!  assumed_flag(?Flag:atom, ?Value:any) is nondet.
%
%   The model of unification, arithmetic, loading and tabling holds for these values.

assumed_flag(Flag, Value) :-
    standard_flag(Flag, Value, _, _).

standard_flag(occurs_check,                   false,      run,  everything).
standard_flag(iso,                            false,      run,  everything).
standard_flag(heartbeat,                      0,          run,  everything).
standard_flag(unknown_option,                 ignore,     run,  everything).
standard_flag(unknown,                        error,      run,  undefined).
standard_flag(prefer_rationals,               false,      run,  arithmetic).
standard_flag(float_overflow,                 error,      run,  arithmetic).
standard_flag(float_underflow,                ignore,     run,  arithmetic).
standard_flag(float_zero_div,                 error,      run,  arithmetic).
standard_flag(float_undefined,                error,      run,  arithmetic).
standard_flag(float_rounding,                 to_nearest, run,  arithmetic).
standard_flag(max_rational_size,              infinite,   run,  arithmetic).
standard_flag(max_integer_size,               infinite,   run,  arithmetic).
standard_flag(max_answers_for_subgoal,        infinite,   run,  tabled).
standard_flag(max_table_answer_size,          infinite,   run,  tabled).
standard_flag(max_table_subgoal_size,         infinite,   run,  tabled).
standard_flag(table_subsumptive,              false,      load, tabled).
standard_flag(table_incremental,              false,      load, tabled).
standard_flag(determinism_error,              error,      run,  det).
standard_flag(clpfd_monotonic,                false,      run,  library(clpfd)).
standard_flag(clpfd_propagation,              default,    run,  library(clpfd)).
standard_flag(clpb_monotonic,                 false,      run,  library(clpb)).
standard_flag(protect_static_code,            false,      run,  builtins([clause, rule, listing])).
standard_flag(fileerrors,                     true,       run,  builtins([open, see, tell])).
standard_flag(user_flags,                     silent,     run,  builtins([set_prolog_flag])).
standard_flag(write_attributes,               ignore,     run,  output).
standard_flag(autoload,                       true,       load, imports(_)).
standard_flag(char_conversion,                false,      load, everything).
standard_flag(allow_variable_name_as_functor, false,      load, everything).
standard_flag(allow_dot_in_atom,              false,      load, everything).
standard_flag(quasi_quotations,               true,       load, everything).
standard_flag(xref,                           false,      load, everything).

harmless_flag(Flag) :-
    (   member(Prefix, [ toplevel_, debugger_, verbose, answer_, backtrace, message_, color_, ci_,
                         warn_, file_, agc_ ]),
        sub_atom(Flag, 0, _, _, Prefix)
    ->  true
    ;   memberchk(Flag,
                  [ access_level, argv, character_escapes_unicode, clpb_residuals,
                    clpfd_goal_expansion, cpu_count, debug, debug_message_context, debug_on_error,
                    debug_on_interrupt, debug_term_position, editor, encoding, float_format, gc,
                    gc_thread, generate_debug_info, halt_grace_time, history, hyperlink_term,
                    last_call_optimisation, max_answers_for_subgoal_action,
                    max_rational_size_action, max_table_answer_size_action,
                    max_table_subgoal_size_action, mitigate_spectre, on_error, on_warning, packs,
                    portable_vmi, posix_shell, print_write_options, prompt_alternatives_on,
                    qcompile, query_debug_settings, readline, report_error, save_history,
                    shared_table_space, stack_limit, stream_type_check, table_monotonic,
                    table_shared, table_space, tmp_dir, trace_gc, tty_control,
                    unload_foreign_libraries ])
    ).
