:- module(nonterm_source_hooks,
          [ expansion_hook/2,           % ?PI, ?Kind
            shared_hook/1,              % +Key
            internal_predicate/1,       % +Key
            hook_scope/2,               % +Module:Head, -Scope
            running_hook/1              % ?Key
          ]).
:- use_module(library(error), []).
:- use_module(library(lists)).
:- use_module(library_index).

/** <module> Predicates that SWI-Prolog itself calls

A clause for one of them is harmless if it is only called by goals that say so, such as print/1, or
by tools. Any other clause for the system's own modules spoils everything.
*/

%!  expansion_hook(?PI:compound, ?Kind:oneof([term, goal])) is nondet.

expansion_hook(term_expansion/2, term).
expansion_hook(term_expansion/4, term).
expansion_hook(goal_expansion/2, goal).
expansion_hook(goal_expansion/4, goal).

%!  shared_hook(+Key:compound) is semidet.
%
%   SWI-Prolog and its libraries have clauses of their own for Key, or may add some.

shared_hook(Key) :-
    library_shares(Key),
    !.
shared_hook(user:PI) :-
    !,
    memberchk(PI, [ file_search_path/2, library_directory/1, portray/1, message_hook/3,
                    thread_message_hook/3, message_property/2, term_expansion/2, term_expansion/4,
                    goal_expansion/2, goal_expansion/4, prolog_file_type/2, prolog_load_file/2,
                    prolog_list_goal/1, exception/3, resource/2, resource/3, expand_query/4,
                    expand_answer/2 ]).
shared_hook(Module:PI) :-
    systems_module(Module),
    \+ internal_predicate(Module:PI).

%!  internal_predicate(+Key:compound) is semidet.
%
%   Key is static code in one of the modules that implement the built-ins.

internal_predicate(Module:Name/Arity) :-
    sub_atom(Module, 0, _, _, $),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    \+ ( member(Attribute, [imported, (dynamic), (multifile)]),
         '$get_predicate_attribute'(Module:Head, Attribute, Value),
         Value \== 0
       ),
    '$c_current_predicate'(_, Module:Head).

systems_module(Module) :-
    ( Module == prolog -> true ; sub_atom(Module, 0, _, _, $) ).

%!  hook_scope(+Head:compound, -Scope:any) is semidet.
%
%   A clause with the qualified Head changes what is in Scope.

hook_scope(user:Head, Scope) :-
    !,
    functor(Head, Name, Arity),
    memberchk(Name/Arity-Scope, [ exception/3-undefined, prolog_exception_hook/4-everything,
                                  prolog_load_file/2-everything ]).
hook_scope(error:has_type(Type, _), builtins([must_be, is_of_type, has_type])) :-
    !,
    standard_type(Type).
hook_scope(arithmetic:evaluable(_, _), arithmetic) :-
    !.
hook_scope(prolog:assertion_failed(_, _), builtins([assertion])) :-
    !.
hook_scope(Module:Head, everything) :-
    systems_module(Module),
    functor(Head, Name, _),
    \+ ( Module == prolog, harmless_hook(Name) ).

% A new type changes nothing that is modelled.
standard_type(Type) :-
    module_property(error, file(File)),
    \+ \+ catch(( clause(error:has_type(Type, _), _, Reference),
                  clause_property(Reference, file(File))
                ),
                error(permission_error(_, _, _), _),
                true).

harmless_hook(Name) :-
    (   member(Prefix, [message, xref_, doc_, sandbox_, debug_]),
        sub_atom(Name, 0, _, _, Prefix)
    ->  true
    ;   memberchk(Name, [ error_message, deprecated, called_by, hook, meta_goal, history,
                          generated_predicate, predicate_summary, help_hook, locate_clauses,
                          alternate_syntax, quasi_quotation_syntax, residual_goals, version_msg,
                          show_profile_hook, make_hook, console_color, general_exception,
                          expand_answer, no_autoload_module, translate_bindings ])
    ).

%!  running_hook(?Key:compound) is nondet.
%
%   A hook with a scope that still has a say once the program is loaded.

running_hook(user:exception/3).
running_hook(user:prolog_exception_hook/4).
running_hook(prolog:prolog_exception_hook/5).
running_hook(prolog:assertion_failed/2).
running_hook(error:has_type/2).
