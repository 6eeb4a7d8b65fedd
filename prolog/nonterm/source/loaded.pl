:- module(nonterm_source_loaded,
          [ loaded_keys/2,              % +Module, -Keys
            loaded_meaning/2,           % +Key, -Meaning
            unusual_host/0
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(decompile).
:- use_module(directives).
:- use_module(files).
:- use_module(hooks).
:- use_module(rules).
:- use_module(written).

/** <module> The code that is loaded

Predicates are decompiled, so they are analysed as expansion left them.
*/

%!  loaded_keys(+Module:atom, -Keys:list) is det.
%
%   The predicates of Module that have clauses, without hooks and generated helpers.

loaded_keys(Module, Keys) :-
    findall(Place-(Module:Name/Arity),
            (   current_predicate(Module:Name/Arity),
                \+ sub_atom(Name, 0, _, _, $),
                \+ sub_atom(Name, 0, _, _, '__aux_'),
                functor(Head, Name, Arity),
                '$c_current_predicate'(_, Module:Head),
                \+ '$get_predicate_attribute'(Module:Head, imported, _),
                own_predicate(Module:Head),
                definition_place(Module:Head, Place)
            ),
            Pairs),
    msort(Pairs, Sorted),
    pairs_values(Sorted, Keys).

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
%   Meaning is `definition(Entries, Properties)`, `alias(Key)`, `system`, `opaque(Why)` or
%   `undefined`. Nothing is autoloaded but the user's own files.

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
            library_exports(Path, Home, _)
        ->  Meaning = alias(Home:PI)
        ;   predicate_property(Module:Head, defined)
        ->  visible_meaning(Module, Head, PI, Meaning)
        ;   Meaning = opaque(unreadable)
        )
    ;   current_prolog_flag(Module:unknown, error),
        \+ users_hook(user:exception/3)
    ->  Meaning = undefined
    ;   Meaning = opaque(unreadable)
    ).

users_hook(Key) :-
    users_clause(Key, _),
    !.

users_clause(Module:PI, Reference) :-
    current_predicate(Module:PI),
    key_goal(Module:PI, Head),
    nth_clause(Module:Head, _, Reference),
    \+ ( clause_property(Reference, file(File)), library_file(File) ).

%!  unusual_host is semidet.
%
%   Unification or built-ins do not work here as they are modelled.

unusual_host :-
    (   \+ current_prolog_flag(occurs_check, false)
    ;   builtin_hook(Key),
        users_clause(Key, Reference),
        catch(( clause(Qualified, _, Reference), strip_module(Qualified, _, Head) ),
              error(permission_error(_, _, _), _),
              true),
        changes_builtins(Head)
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

property(Head, dynamic) :-
    once(( member(Property, [dynamic, multifile, thread_local]),
           predicate_property(Head, Property)
         )).
property(Head, meta(Specification)) :-
    predicate_property(Head, meta_predicate(Specification)).
property(Head, declared) :-
    predicate_property(Head, discontiguous).
property(Head, transparent) :-
    predicate_property(Head, transparent).
property(Head, opaque(side_effect)) :-
    (   predicate_property(Head, det)
    ->  true
    ;   '$wrapped_predicate'(Head, Wrappers),
        member(Name-_, Wrappers),
        Name \== (table)
    ->  true
    ).
property(Head, Property) :-
    predicate_property(Head, tabled),
    (   forall(predicate_property(Head, tabled(Flag)), Flag == variant),
        tabling(Head, Tabling)
    ->  Property = tabled(Tabling)
    ;   Property = opaque(side_effect)
    ).
property(Module:Head, opaque(unreadable)) :-
    (   goal_key(Module, Head, _:PI),
        compiled_in_line(PI)
    ->  true
    ;   unusual_host
    ).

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
    (   conjunct(Update, Goal0),
        unqualify(Goal0, Module, Home, Goal),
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

conjunct((A, B), Goal) :-
    !,
    ( conjunct(A, Goal) ; conjunct(B, Goal) ).
conjunct(Goal, Goal).
