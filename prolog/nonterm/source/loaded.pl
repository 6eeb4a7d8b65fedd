:- module(nonterm_source_loaded,
          [ loaded_keys/2,              % +Module, -Keys
            loaded_file_keys/2,         % +Files, -Keys
            file_module/2,              % +File, -Module
            loaded_meaning/2,           % +Key, -Meaning
            users_entries/2,            % +Key, -Entries
            host_scopes/1,              % -Unmodelled
            host_builtin_cause/2,       % +Name/Arity, -Cause
            changed_in_host/1           % +Key
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(clause_forms).
:- use_module(decompile).
:- use_module(directives).
:- use_module(files).
:- use_module(flags, [host_flag/3]).
:- use_module(hooks).
:- use_module(library_index).
:- use_module(written).

/** <module> The code that is loaded

Predicates are decompiled, so they are analysed as expansion left them.
*/

%!  loaded_keys(+Module:atom, -Keys:list) is det.
%
%   The predicates of Module that have clauses, without hooks and generated helpers.

loaded_keys(Module, Keys) :-
    findall(Place-Key, defined_key(Module, Key, Place), Pairs),
    msort(Pairs, Sorted),
    pairs_values(Sorted, Keys).

%!  loaded_file_keys(+Files:list(atom), -Keys:list) is det.
%
%   The same for the predicates that Files, and the files they include, define in any module.

loaded_file_keys(Files, Keys) :-
    findall(Number-Place-Key,
            (   nth1(Number, Files, File),
                source_file(Module:Head, File),
                goal_key(Module, Head, Key),
                \+ sub_atom(Module, 0, _, _, plunit_),
                defined_key(Module, Key, Place)
            ),
            Pairs),
    msort(Pairs, Sorted),
    pairs_values(Sorted, All),
    list_to_set(All, Keys).

%!  file_module(+File:atom, -Module:atom) is det.
%
%   The module that the loaded File defines, or was loaded into.

file_module(File, Module) :-
    (   source_file_property(File, module(Own))
    ->  Module = Own
    ;   source_file_property(File, load_context(Context, _, _))
    ->  Module = Context
    ;   Module = user
    ).

defined_key(Module, Module:Name/Arity, Place) :-
    current_predicate(Module:Name/Arity),
    \+ sub_atom(Name, 0, _, _, $),
    \+ sub_atom(Name, 0, _, _, '__aux_'),
    functor(Head, Name, Arity),
    defined_here(Module:Head),
    own_predicate(Module:Head),
    definition_place(Module:Head, Place).

defined_here(Head) :-
    '$c_current_predicate'(_, Head),
    \+ '$get_predicate_attribute'(Head, imported, _).

own_predicate(Head) :-
    '$get_predicate_attribute'(Head, number_of_clauses, Count),
    Count > 0,
    \+ predicate_property(Head, multifile),
    \+ ( Head = user:_, predicate_property(Head, volatile) ),
    \+ ( Head = user:_, predicate_property(Head, file(File)), library_file(File) ).

definition_place(Head, File-Line) :-
    (   predicate_property(Head, file(File)),
        predicate_property(Head, line_count(Line))
    ->  true
    ;   File-Line = none-0
    ).

%!  loaded_meaning(+Key:compound, -Meaning:any) is det.
%
%   Meaning is `definition(Entries, Properties)`, `alias(Key)`, `system`, `opaque(Why)`,
%   `unmodelled(Cause)` or `undefined`. Nothing is autoloaded but the user's own files.

loaded_meaning(Module:Name/Arity, Meaning) :-
    (   current_module(Module)
    ->  functor(Head, Name, Arity),
        visible_meaning(Module, Head, Name/Arity, Meaning)
    ;   Meaning = alias(user:Name/Arity)
    ).

visible_meaning(Module, Head, PI, Meaning) :-
    (   current_predicate(Module:PI),
        predicate_property(Module:Head, defined)
    ->  predicate_property(Module:Head, implementation_module(Home)),
        (   module_property(Home, class(system))
        ->  Meaning = system
        ;   Home \== Module
        ->  Meaning = alias(Home:PI)
        ;   definition(Module:Head, Meaning)
        )
    ;   sig_atomic(predicate_property(Module:Head, autoload(File)))     % see autoload_key/2
    ->  (   source_path(File, none, Path),
            library_file(Path),
            library_header(Path, Home, _)
        ->  Meaning = alias(Home:PI)
        ;   predicate_property(Module:Head, defined)
        ->  visible_meaning(Module, Head, PI, Meaning)
        ;   Meaning = opaque(unreadable)
        )
    ;   current_prolog_flag(Module:unknown, Action),
        Action \== error
    ->  Meaning = unmodelled(cause(set_prolog_flag(unknown, Action), at(none, 0)))
    ;   Meaning = undefined
    ).

%!  users_entries(+Key:compound, -Entries:list) is det.
%
%   The loaded clauses of Key that come from no library.

users_entries(Key, Entries) :-
    (   users_clause(Key, _)
    ->  Key = Module:_,
        key_goal(Key, Head),
        (   decompiled_entries(Module:Head, All)
        ->  exclude(library_entry, All, Entries)
        ;   Entries = [entry(rule(Module:Head, unmodelled, Module:true), Head, [], none, 0)]
        )
    ;   Entries = []
    ).

library_entry(entry(_, _, _, File, _)) :-
    library_file(File).

users_clause(Module:PI, Reference) :-
    current_predicate(Module:PI),
    key_goal(Module:PI, Head),
    nth_clause(Module:Head, _, Reference),
    \+ ( clause_property(Reference, file(File)), library_file(File) ).

%!  host_scopes(-Unmodelled:list) is det.
%
%   The flags and hooks of this process that are not modelled, with their scopes.

host_scopes(Unmodelled) :-
    findall(unmodelled(Scope, Cause), host_scope(Scope, Cause), Unmodelled).

host_scope(Scope, cause(set_prolog_flag(Flag, Value), at(none, 0))) :-
    host_flag(Flag, Value, Scope).
host_scope(Scope, cause(Head, At)) :-
    running_hook(Key),
    users_clause(Key, Reference),
    Key = Module:_,
    key_goal(Key, Head),
    catch(clause(Module:Head, _, Reference), error(permission_error(_, _, _), _), true),
    hook_scope(Module:Head, Scope),
    clause_place(Reference, At).
host_scope(builtins([format, print_message, debug]),
           cause(format_predicate(Code, Head), at(none, 0))) :-
    once(current_format_predicate(Code, _:Head)).

clause_place(Reference, At) :-
    (   clause_property(Reference, file(File)),
        clause_property(Reference, line_count(Line))
    ->  At = at(File, Line)
    ;   At = at(none, 0)
    ).

%!  host_builtin_cause(+PI:compound, -Cause:compound) is semidet.
%
%   The built-in PI is wrapped, or is a catcher that can meet the errors of compiled arithmetic,
%   which have another context.

host_builtin_cause(Name/Arity, cause(wrap_predicate(Head, Wrapper, _, _), at(none, 0))) :-
    functor(Head, Name, Arity),
    '$wrapped_predicate'(system:Head, [Wrapper-_|_]),
    Wrapper \== (table),
    !.
host_builtin_cause(Name/3, cause(set_prolog_flag(optimise, true), At)) :-
    memberchk(Name, [catch, catch_with_backtrace]),
    current_module(Module),
    module_property(Module, class(user)),
    \+ sub_atom(Module, 0, _, _, nonterm),
    compiled_arithmetic(Module, At),
    At \== none,
    !.

:- dynamic known_arithmetic/3.                  % for each module, as of its last change
:- volatile known_arithmetic/3.

compiled_arithmetic(Module, At) :-
    module_property(Module, last_modified_generation(Generation)),
    (   known_arithmetic(Module, Generation, Known)
    ->  true
    ;   (   defined_here(Module:Head),
            \+ '$get_predicate_attribute'(Module:Head, foreign, 1),
            \+ '$get_predicate_attribute'(Module:Head, number_of_rules, 0),
            nth_clause(Module:Head, _, Reference),
            \+ ( clause_property(Reference, file(File)), library_file(File) ),
            has_compiled_arithmetic(Reference)
        ->  clause_place(Reference, Known)
        ;   Known = none
        ),
        retractall(known_arithmetic(Module, _, _)),
        assertz(known_arithmetic(Module, Generation, Known))
    ),
    At = Known.

%!  changed_in_host(+Key:compound) is semidet.
%
%   The library's predicate Key is wrapped or redefined in this process.

changed_in_host(Key) :-
    Key = Module:PI,
    current_module(Module),
    current_predicate(Module:PI),
    key_goal(Key, Head),
    defined_here(Module:Head),
    (   '$wrapped_predicate'(Module:Head, [_|_])
    ;   '$get_predicate_attribute'(Module:Head, file, File),
        \+ module_property(Module, file(File)),
        \+ library_file(File)
    ),
    !.

definition(Head, opaque(foreign)) :-
    predicate_property(Head, foreign),
    !.
definition(Head, Meaning) :-
    (   decompiled_entries(Head, Decompiled)
    ->  Head = Module:_,
        written_entries(Module, Decompiled, Entries),
        findall(Property, property(Head, Property), Properties),
        Meaning = definition(Entries, Properties)
    ;   Meaning = opaque(unreadable)
    ).

property(Head, Property) :-
    (   ( predicate_property(Head, dynamic) ; predicate_property(Head, thread_local) )
    ->  Property = (dynamic)
    ;   predicate_property(Head, multifile),
        member(Property, [dynamic, undeclared])
    ).
property(Head, multifile) :-
    predicate_property(Head, multifile).
property(Module:Head, opaque(dynamic)) :-
    goal_key(Module, Head, Key),
    shared_hook(Key).
property(Head, det) :-
    predicate_property(Head, det).
property(Head, meta(Specification)) :-
    predicate_property(Head, meta_predicate(Specification)).
property(Head, declared) :-
    predicate_property(Head, discontiguous).
property(Head, transparent) :-
    predicate_property(Head, transparent).
property(Head, Property) :-
    '$wrapped_predicate'(Head, Wrappers),
    once(( member(Name-_, Wrappers), Name \== (table) )),
    side_effect(wrap_predicate(Head, Name, _, _), Head, Property).
property(Head, Property) :-
    predicate_property(Head, tabled),
    (   forall(predicate_property(Head, tabled(Flag)), memberchk(Flag, [variant, shared])),
        tabling(Head, Tabling)
    ->  Property = tabled(Tabling)
    ;   side_effect(table(Head), Head, Property)
    ).
property(Module:Head, opaque(unreadable)) :-
    goal_key(Module, Head, _:PI),
    compiled_in_line(PI).

side_effect(_, _, opaque(side_effect)).
side_effect(Goal, Head, cause(Goal, at(File, Line))) :-
    definition_place(Head, File-Line).

% These may be redefined, but some of their calls still compile to the built-in.
compiled_in_line(PI) :-
    memberchk(PI, [string/1, rational/1, ($)/0, ($)/1, (@)/2, call/_]).

% The modes of a table survive only in the clauses that `:- table` generates.
tabling(Module:Head, Tabling) :-
    once(Module:'$table_mode'(Head, Variant, Moded)),
    (   Variant == Head
    ->  Tabling = variant
    ;   copy_term(Head, Call),
        once(clause(Module:'$table_update'(Call, Old, _, _), Update)),
        Old = Moded,
        Head =.. [_|Arguments],
        maplist(argument_mode(Module, Update), Arguments, Modes),
        term_variables(Moded, Aggregated),
        exclude(==(index), Modes, Found),
        same_length(Aggregated, Found),
        Tabling = moded(Modes)
    ).

argument_mode(Module, Update, Argument, Mode) :-
    (   conjunct(Update, Module, Home:Goal),
        compound(Goal),
        arg(1, Goal, Old),
        Old == Argument
    ->  compound_name_arity(Goal, Name, 3),
        (   Home == '$tabling'
        ->  table_mode(Module, Name, Mode)
        ;   Mode = lattice(Home:Name/3)
        )
    ;   Mode = index
    ).

conjunct(Qualified, Outer, Conjunct) :-
    unqualify(Qualified, Outer, Module, Goal),
    (   Goal = (A, B)
    ->  ( conjunct(A, Module, Conjunct) ; conjunct(B, Module, Conjunct) )
    ;   Conjunct = Module:Goal
    ).
