:- module(nonterm_program_world,
          [ mentioned/3,                % +Lookup, +Module, +Names
            predicate_changes/3,        % +Lookup, +Key, -Changes
            search_hook/1,              % ?Key
            others_end/2,               % +Lookup, +Key
            only_facts_for/2,           % +Lookup, +Key
            hook_entries/3              % +Lookup, +Key, -Entries
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../source').
:- use_module('../source/clause_forms').
:- use_module('../source/loadable').
:- use_module('../source/mentions').
:- use_module('../source/syntax').
:- use_module(builtins).
:- use_module(lookup).

/** <module> What the whole program can do to its world

Under `closed_world` nothing else changes the database, the hooks or the global variables. The
answers come from the mentions of source/mentions.pl, in the user's text and query and, for a
library's own predicates, in its text. A mention may be run in any module, so its name and arity
decide.
*/

% `changes` maps Name/Arity to its changes, and `unknown` to those that may hit any predicate.
:- record world(names, changes).

world(Lookup, Module, World) :-
    ( library_module(Lookup, Module) -> Owner = Module ; Owner = user ),
    kept(Lookup, world(Owner), indexed(Lookup, Owner), World).

indexed(Lookup, Owner, World) :-
    lookup_source(Lookup, Source),
    source_mentions(Source, Owner, Written),
    lookup_query(Lookup, Query),
    unshared(none, Query, Parts),
    term_mentions(user, Parts, Mentions, Written),
    findall(Name, ( member(Mention, Mentions), mention_name(Mention, Name) ), All),
    sort(All, Names),
    findall(Change, ( member(_-Mention, Mentions), change(Mention, Change) ), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, Changes),
    make_world([names(Names), changes(Changes)], World).

% `listener` stands for a callback that a change of the database may run, `any_library` for the
% loading of one that is not named, and `standard_format` for a format_predicate/2 that may replace
% a standard directive.
mention_name(Name-_, Name).
mention_name(format_predicate-Mention, standard_format) :-
    mention_goal(Mention, Goal),
    \+ adds_directive(Goal).
mention_name(Name-Mention, any_library) :-
    loading_goal(Name),
    mention_goal(Mention, Goal),
    arg(1, Goal, File),
    \+ ground(File).
mention_name(prolog_listen-Mention, listener) :-
    mention_goal(Mention, Goal),
    arg(1, Goal, Channel),
    \+ ( atom(Channel), Channel \== erase ).

mention_goal(loading(mention(_, Goal)), Goal).
mention_goal(mention(_, Goal), Goal).

loading_goal(Name) :-
    memberchk(Name, [consult, reconsult, ensure_loaded, load_files, use_module]).

change(anything, unknown-adds).
change(loading(Mention), Change) :-
    change(Mention, Change).
change(mention(Module, Goal), Change) :-
    compound_name_arguments(Goal, Name, [First|Rest]),
    (   memberchk(Name, [assert, asserta, assertz])
    ->  (   clause_parts(First, Module, PI, Rule)
        ->  Change = PI-adds(Rule)
        ;   Change = unknown-adds
        )
    ;   memberchk(Name, [retract, retractall])
    ->  (   clause_parts(First, Module, PI, _)
        ->  Change = PI-removes
        ;   Change = unknown-removes
        )
    ;   memberchk(Name, [erase, abolish, unload_file])
    ->  Change = unknown-removes
    ;   loading_goal(Name)
    ->  \+ subsumes_term(library(_), First),
        ( Name == use_module -> Change = unknown-extends ; Change = unknown-adds )
    ;   memberchk(Name-Rest, [compile_aux_clauses-[], copy_predicate_clauses-[_], db_attach-[_]]),
        Change = unknown-adds
    ).

% Fails unless the head shows its name. A rule whose module is unknown has an unknown body.
clause_parts(Clause0, Module0, Name/Arity, rule(Head, Body)) :-
    without_qualifiers(Clause0, Module0, Module, Clause),
    callable(Clause),
    \+ memberchk(Clause, [(_ => _), ?=>(_, _)]),
    (   Clause = (Qualified :- Goal)
    ->  without_qualifiers(Qualified, Module, _, Head),
        ( Goal == true -> Body = true ; Body = Module:Goal )
    ;   Head-Body = Clause-true
    ),
    callable(Head),
    functor(Head, Name, Arity, _).

without_qualifiers(Term0, Module0, Module, Term) :-
    (   nonvar(Term0),
        Term0 = Module1:Term1
    ->  without_qualifiers(Term1, Module1, Module, Term)
    ;   Module-Term = Module0-Term0
    ).

%!  mentioned(+Lookup:compound, +Module:atom, +Names:list(atom)) is semidet.
%
%   The program, as the code of Module sees it, has a goal with one of these names.

mentioned(Lookup, Module, Names) :-
    world(Lookup, Module, World),
    world_names(World, Found),
    member(Name, Names),
    memberchk(Name, Found),
    !.

%!  predicate_changes(+Lookup:compound, +Key:compound, -Changes:list) is det.
%
%   Changes holds `removes`, `adds(rule(Head, Body))`, `adds` if anything at all may be added, and
%   `extends` if a module may be loaded, with clauses for multifile predicates. Do not bind it.

predicate_changes(Lookup, Module:PI, Changes) :-
    world(Lookup, Module, World),
    world_changes(World, All),
    ( get_assoc(PI, All, Own) -> true ; Own = [] ),
    ( get_assoc(unknown, All, Unknown) -> sort(Unknown, Any) ; Any = [] ),
    append(Any, Own, Changes).

%!  hook_entries(+Lookup:compound, +Key:compound, -Entries:list) is semidet.
%
%   The clauses that the user's text has for the hook Key. Fails if the program can add a rule.

hook_entries(Lookup, Key, Entries) :-
    Key = _:PI,
    gets_only_facts(Lookup, user:PI),
    lookup_source(Lookup, Source),
    kept(Lookup, hook(Key), source_hook_entries(Source, Key), Entries).

gets_only_facts(Lookup, Key) :-
    predicate_changes(Lookup, Key, Changes),
    forall(member(Change, Changes),
           ( Change == removes ; subsumes_term(adds(rule(_, true)), Change) )).

%!  others_end(+Lookup:compound, +Key:compound) is semidet.
%
%   Each clause that the shared predicate Key can have, beside those of the user's text, ends on any
%   arguments and has no effect.

others_end(Lookup, Key) :-
    Key = _:PI,
    gets_only_facts(Lookup, user:PI),
    \+ mentioned(Lookup, user, [any_library]),
    shared_goals([], Key, _),                   % this spares the search for most messages
    kept(Lookup, loadable, loadable(Lookup), libraries(Paths)),
    shared_goals(Paths, Key, Indicators),
    forall(member(Indicator, Indicators), always_ends(Indicator)).

loadable(Lookup, Loadable) :-
    lookup_source(Lookup, Source),
    lookup_query(Lookup, Query),
    ( source_loadable(Source, Query, Paths) -> Loadable = libraries(Paths) ; Loadable = unknown ).

always_ends(PI) :-
    key_goal(system:PI, Goal),
    once(builtin_entry(Goal, system, [], _)),
    once(builtin(Goal, Properties)),
    memberchk(terminates([]), Properties),
    once(( member(Property, [logical, exact, effect_free]), memberchk(Property, Properties) )),
    \+ memberchk(assumes(_), Properties).

%!  only_facts_for(+Lookup:compound, +Key:compound) is semidet.
%
%   The user's program gives the hook Key no rule.

only_facts_for(Lookup, Key) :-
    hook_entries(Lookup, Key, Entries),
    forall(member(entry(rule(_, Neck, _:Body), _, _, _, _), Entries), Neck-Body == unify-true).

%!  search_hook(?Key:compound) is nondet.
%
%   The search for a file calls Key, and SWI-Prolog's own clauses for it end in every mode.

search_hook(user:file_search_path/2).
search_hook(user:prolog_file_type/2).
search_hook(user:library_directory/1).
