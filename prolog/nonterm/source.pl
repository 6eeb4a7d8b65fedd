:- module(nonterm_source,
          [ source_errors/2,            % +Source, -Errors
            source_warnings/2,          % +Source, -Errors
            source_files/2,             % +Source, -Files
            source_file_text/3,         % +Source, +File, -Text
            source_goals/2,             % +Source, -Goals
            source_keys/2,              % +Source, -Keys
            source_key/3,               % +Source, +PI, -Key
            source_key_file/3,          % +Source, +Key, -File
            source_exported/2,          % +Source, +Key
            source_module/2,            % +Source, -Module
            source_option/2,            % +Source, ?Option
            source_clauses/3,           % +Source, +Key, -Written
            source_with_clauses/4,      % +Source0, +Key, +Written, -Source
            source_with_table/3,        % +Source0, +Key, -Source
            source_skeleton/2,          % +Source, -Skeleton
            source_query_line/2,        % +Source, -Pattern
            source_read_term/4,         % +Source, +Text, -Term, -VariableNames
            with_source_syntax/3,       % +Source, -Module, :Goal
            source_meaning/3,           % +Source, +Key, -Meaning
            source_fallback/3,          % +Source, +Key, -Meaning
            source_cause/4,             % +Source, +Key, -Goal, -At
            source_runs_code/1,         % +Source
            source_mentions/3,          % +Source, +Module, -Pairs
            source_hook_entries/3,      % +Source, +Key, -Entries
            source_hook_definition/4,   % +Source, +Key, -Entries, -Properties
            source_loadable/3,          % +Source, +Query, -Paths
            source_library_key/2,       % +Source, +Key
            source_may_inherit/2,       % +Source, +Key
            source_is_loaded/1          % +Source
          ]).
:- reexport('source/open', [load_source/3, load_sources/3]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('source/clause_forms').
:- use_module('source/files', [library_file/1]).
:- use_module('source/libraries').
:- use_module('source/library_goals').
:- use_module('source/library_index').
:- use_module('source/loadable').
:- use_module('source/loaded').
:- use_module('source/mentions').
:- use_module('source/query_line').
:- use_module('source/resolve').
:- use_module('source/syntax').
:- use_module('source/text').
:- use_module('source/unit').

/** <module> The user's program, as written

A source is a file, a project, a list of clauses or the loaded code. None of it is run. It is the
dict that source/open.pl describes, which only this file takes apart.
*/

:- meta_predicate with_source_syntax(+, -, 0).

%!  source_errors(+Source:dict, -Errors:list) is det.
%!  source_warnings(+Source:dict, -Errors:list) is det.
%
%   The errors of what `keep_going(true)` has skipped; and with them, in order, those of the files
%   that were not found.

source_errors(Source, Errors) :-
    findall(Error, member(error(Error), Source.messages), Errors).

source_warnings(Source, Errors) :-
    maplist(arg(1), Source.messages, Errors).

%!  source_files(+Source:dict, -Files:list(atom)) is det.
%
%   The files that were asked about, and on which Source reports.

source_files(Source, Files) :-
    get_dict(files, Source, Files).

%!  source_file_text(+Source:dict, +File:atom, -Text:string) is semidet.
%
%   Text is the decoded content of a File that Source has read or loaded.

source_file_text(Source, File, Text) :-
    (   Source.world = text(Unit)
    ->  once(unit_item(Unit, text(File, Text, _)))
    ;   exists_file(File),
        if_clause(file_text(File, [], Text, _))
    ).

%!  source_goals(+Source:dict, -Goals:list) is det.
%
%   A `goal(Kind, Module, Goal, at(File, Line))` for each goal that the files run, by file and line.
%   Kind is `directive`, `initialization`, `main` or `test(Name, Options)`. The terms are copies.

source_goals(Source, Goals) :-
    findall(goal(Kind, Module, Goal, At),
            (   Source.world = text(Unit),
                unit_goal(Unit, Kind, Module, Goal, At),
                At = at(File, _),
                ( Source.files == [] -> true ; memberchk(File, Source.files) )
            ),
            All),
    sort(4, @=<, All, Goals).

unit_goal(Unit, Kind, Module, Goal, At) :-
    unit_item(Unit, runs(When, Module, Goal, At)),
    memberchk(When-Kind, [now-directive, after_load-initialization, main-main]).
unit_goal(Unit, test(Name, Options), Module, Goal, at(File, Line)) :-
    member(tests(Module, _), Unit.facts),
    member(Arity, [1, 2]),
    unit_meaning(Unit, Module:test/Arity, definition(Entries, _)),
    member(entry(_, Term, _, File, Line), Entries),
    term_rule(Term, Module, rule(_:Head, unify, _:Goal)),
    (   Head = test(Name, Written)
    ->  ( is_list(Written) -> Options = Written ; Options = [Written] )
    ;   Head-Options = test(Name)-[]
    ).

%!  source_module(+Source:dict, -Module:atom) is det.
%
%   The module in which unqualified names are looked up.

source_module(Source, Module) :-
    get_dict(module, Source, Module).

%!  source_option(+Source:dict, ?Option:compound) is semidet.
%
%   The `semantics`, `assume`, `distrust` or `memory_limit` that Source was loaded with.

source_option(Source, Option) :-
    get_dict(options, Source, Options),
    memberchk(Option, Options).

%!  source_skeleton(+Source:dict, -Skeleton:dict) is det.
%
%   The same text under skeleton semantics.

source_skeleton(Source, Skeleton) :-
    selectchk(semantics(_), Source.options, Options),
    Skeleton = Source.put(options, [semantics(skeleton)|Options]).

%!  source_is_loaded(+Source:dict) is semidet.

source_is_loaded(Source) :-
    get_dict(world, Source, loaded(_)).

%!  source_keys(+Source:dict, -Keys:list) is det.
%
%   The user's predicates, in order of definition. Those of other modules that a file loads are
%   left to the reports on their own files.

source_keys(Source, Keys) :-
    (   Source.keys == all
    ->  loaded_keys(Source.module, Keys)
    ;   Keys = Source.keys
    ).

%!  source_key_file(+Source:dict, +Key:compound, -File:atom) is semidet.
%
%   File has the first clause of Key.

source_key_file(Source, Key, File) :-
    definition(Source, Key, [entry(_, _, _, First, _)|_], _),
    First \== none,
    File = First.

%!  source_exported(+Source:dict, +Key:compound) is semidet.

source_exported(Source, Key) :-
    (   Source.world = text(Unit)
    ->  get_assoc(Key, Unit.exports, _)
    ;   Key = Module:PI,
        current_module(Module),
        module_property(Module, exports(Exports)),
        memberchk(PI, Exports)
    ).

%!  source_key(+Source:dict, +PI:any, -Key:compound) is det.
%
%   Key is the predicate that PI names, followed through imports.
%
%   @error existence_error(procedure, PI) if there is none.

source_key(Source, PI, Key) :-
    source_module(Source, Module),
    indicator_key(Module, PI, Named),
    (   home_key(Source, Named, [], Home)
    ->  Key = Home
    ;   Named = Module:Plain
    ->  existence_error(procedure, Plain)
    ;   existence_error(procedure, Named)
    ).

home_key(Source, Named, Seen, Key) :-
    Named = _:Name/Arity,
    Arity =< 1024,
    source_meaning(Source, Named, Meaning),
    (   Meaning = alias(Next)
    ->  \+ memberchk(Next, Seen),
        home_key(Source, Next, [Named|Seen], Key)
    ;   Meaning == system
    ->  Key = system:Name/Arity
    ;   Meaning \== undefined,
        (   Meaning == opaque(unreadable)       % nothing shows that it exists
        ->  ( source_is_loaded(Source) ; Seen \== [] )
        ;   true
        )
    ->  Key = Named
    ).

%!  source_meaning(+Source:dict, +Key:compound, -Meaning:any) is det.
%
%   One step of looking up Key. Meaning is `definition(Entries, Properties)`, `system`,
%   `opaque(Why)`, `undefined`, or `alias(Key)` where the search goes on.

source_meaning(Source, Key, Meaning) :-
    source{world: World, changes: Changes} :< Source,
    (   memberchk(Key-Changed, Changes)
    ->  Meaning = Changed
    ;   world_meaning(World, Key, Found),
        ( Found = unmodelled(_) -> Meaning = opaque(unreadable) ; Meaning = Found )
    ).

%!  source_fallback(+Source:dict, +Key:compound, -Meaning:any) is det.
%
%   The same for a definition that is `optional`, if none of its clauses is loaded.

source_fallback(Source, Key, Meaning) :-
    world_fallback(Source.world, Key, Found),
    ( Found = unmodelled(_) -> Meaning = opaque(unreadable) ; Meaning = Found ).

%!  source_cause(+Source:dict, +Key:compound, -Goal:any, -At:compound) is semidet.
%
%   Key is opaque because of the directive, flag or hook Goal, of which this is a copy.

source_cause(Source, Key, Goal, At) :-
    world_cause(Source.world, Key, Cause),
    copy_term(Cause, cause(Goal, At)).

%!  source_runs_code(+Source:dict) is semidet.
%
%   A directive in some file of the text runs a goal, or the text has an expansion hook.

source_runs_code(Source) :-
    get_dict(world, Source, text(Unit)),
    once(( unit_item(Unit, runs(_, _, _, _)) ; unit_has(Unit, hooks) )).

%!  source_mentions(+Source:dict, +Module:atom, -Pairs:list(pair)) is det.
%
%   The mentions (see source/mentions.pl) in the user's program, and in Module if it is a library.
%   Those of directives are `Name-loading(Mention)`; `anything-anything` stands for unseen code.

source_mentions(Source, Module, Pairs) :-
    (   Source.world = text(Unit)
    ->  Own = Unit.mentions
    ;   loaded_mentions(Own)
    ),
    (   library_key(Source.world, Module:_)
    ->  library_mentions(Module, Others),
        append(Others, Own, Pairs)
    ;   Pairs = Own
    ).

%!  source_hook_entries(+Source:dict, +Key:compound, -Entries:list) is det.
%
%   The clauses that the user's program gives Key, whoever owns its module.

source_hook_entries(Source, Key, Entries) :-
    (   Source.world = text(Unit)
    ->  (   unit_meaning(Unit, Key, Meaning),
            own_entries(Meaning, Key, Own)
        ->  Entries = Own
        ;   Entries = []
        )
    ;   users_entries(Key, Entries)
    ).

% What is not known stands as one clause that is not modelled.
own_entries(Meaning, Key, Entries) :-
    (   Meaning = definition(Written, Properties),
        \+ memberchk(opaque(unreadable), Properties)
    ->  (   memberchk(versions, Properties)
        ->  maplist(unwritten, Written, Entries)
        ;   Entries = Written
        )
    ;   Meaning \= alias(_),
        Key = Module:_,
        key_goal(Key, Head),
        Entries = [entry(rule(Module:Head, unmodelled, Module:true), Head, [], none, 0)]
    ).

% The term says less than the rule.
unwritten(entry(Rule, _, _, File, Line), entry(Rule, Head, [], File, Line)) :-
    Rule = rule(_:Head, _, _).

%!  source_hook_definition(+Source:dict, +Key:compound, -Entries:list, -Properties:list) is semidet.
%
%   The text gives these clauses to Key, which a library declares multifile. Properties are those of
%   both.

source_hook_definition(Source, Key, Entries, Properties) :-
    get_dict(world, Source, text(Unit)),
    unit_meaning(Unit, Key, definition(Entries, Own)),
    library_key(text(Unit), Key),
    library_meaning(Key, definition(_, Theirs)),
    memberchk(multifile, Theirs),
    append(Own, Theirs, Properties).

%!  source_loadable(+Source:dict, +Query:callable, -Paths:list(atom)) is semidet.
%
%   Paths are the installed libraries that the text and Query can load. Fails for loaded code, and
%   if they are many.

source_loadable(Source, Query, Paths) :-
    get_dict(world, Source, text(Unit)),
    findall(Rule,
            (   gen_assoc(_, Unit.meanings, definition(Entries, _)),
                member(entry(Rule, _, _, _, _), Entries)
            ;   ( Goal = Query ; unit_item(Unit, runs(_, _, Goal, _)) ),
                Rule = rule(user:(:-), unify, user:Goal)
            ),
            Rules),
    findall(File, unit_item(Unit, text(File, _, _)), Files),
    ( Files = [First|_], library_file(First) -> Trust = library ; Trust = user ),
    text_loads(Rules, Trust, Called),
    findall(Path, ( member(library(Name), Unit.facts), library_path(Name, Path) ), Roots, Called),
    loadable_libraries(Roots, Files, Paths).

%!  source_library_key(+Source:dict, +Key:compound) is semidet.
%
%   Key belongs to one of SWI-Prolog's libraries rather than to the user, and no flag or hook that
%   is not modelled can reach it.

source_library_key(Source, Key) :-
    get_dict(world, Source, World),
    library_key(World, Key),
    \+ changed_library(World, Key, unmodelled(_)).

%!  source_may_inherit(+Source:dict, +Key:compound) is semidet.
%
%   Key names a library that the text does not load, and `user` has a predicate of that name. Which
%   of the two a qualified goal calls depends on what else happens to be loaded.

source_may_inherit(Source, Module:PI) :-
    Module \== user,
    get_dict(world, Source, text(Unit)),
    unit_meaning(Unit, user:PI, Meaning),
    Meaning \== alias(Module:PI),
    \+ unit_has(Unit, library(Module)),
    ignore(autoload_key(PI, _)),
    library_key(text(Unit), Module:PI).

%!  source_clauses(+Source:dict, +Key:compound, -Written:list) is det.
%
%   A `written(Term, VariableNames, Origin)` for each clause of Key. The terms are copies.

source_clauses(Source, clone(Key, _), Written) :-
    !,
    source_clauses(Source, Key, Written).
source_clauses(Source, Key, Written) :-
    definition(Source, Key, Entries, _),
    foldl(written(Key), Entries, Shared, 1, _),
    copy_term(Shared, Written).

definition(Source, Key, Entries, Properties) :-
    (   source_meaning(Source, Key, Meaning),
        Meaning = definition(Entries, Properties)
    ->  true
    ;   Entries-Properties = []-[opaque(unreadable)]
    ).

written(Key, entry(_, Term, Names, File, Line),
        written(Term, Names, origin(File, Line, Key, Number)), Number, Next) :-
    Next is Number + 1.

%!  source_with_clauses(+Source0:dict, +Key:compound, +Written:list, -Source:dict) is det.
%
%   Source has the clauses Written for Key, with the same declarations.

source_with_clauses(Source0, Key, Written, Source) :-
    definition(Source0, Key, Old, Properties),
    (   Old = [entry(rule(_, _, Module:_), _, _, _, _)|_]
    ->  true
    ;   Key = Module:_
    ),
    maplist(written_entry(Module), Written, Plain),
    (   memberchk(versions, Properties)         % the terms do not show them
    ->  Entries-All = Plain-[opaque(unreadable)|Properties]
    ;   Source0.world = text(Unit),
        unit_item(Unit, compiler(Key, Compiler))
    ->  foldl(compiled_entry(Compiler), Plain, Entries, Properties, All)
    ;   Entries-All = Plain-Properties
    ),
    changed(Source0, Key-definition(Entries, [declared|All]), Source).

compiled_entry(Compiler, entry(Rule0, Term, Names, File, Line),
               entry(Rule, Term, Names, File, Line), Properties0, Properties) :-
    (   compiled_rule(Compiler, Rule0, at(File, Line), rule(Compiled))
    ->  Rule-Properties = Compiled-Properties0
    ;   Rule-Properties = Rule0-[opaque(unreadable)|Properties0]
    ).

written_entry(Module, Written, entry(Rule, Term, Names, File, Line)) :-
    copy_term(Written, written(Term, Names, origin(File, Line, _, _))),
    term_rule(Term, Module, Rule).

%!  source_with_table(+Source0:dict, +Key:compound, -Source:dict) is det.
%
%   Source has Key tabled.

source_with_table(Source0, Key, Source) :-
    definition(Source0, Key, Entries, Properties),
    changed(Source0, Key-definition(Entries, [tabled(variant)|Properties]), Source).

changed(Source0, Change, Source) :-
    Source = Source0.put(changes, [Change|Source0.changes]).

%!  source_query_line(+Source:dict, -Pattern:callable) is semidet.
%
%   Pattern is that of the file's line `%query: p(i,o).`

source_query_line(Source, Pattern) :-
    Source.files = [File|_],
    source_file_text(Source, File, Text),
    ( Source.syntax == host -> default_syntax(Syntax) ; Syntax = Source.syntax ),
    query_line(File, Text, Syntax, Pattern).

%!  with_source_syntax(+Source:dict, -Module:atom, :Goal:callable) is semidet.
%
%   Run Goal once, while Module has the operators and flags of Source. Pass `module(Module)` to
%   read_term/2, write_term/2 or portray_clause/3.

with_source_syntax(Source, Module, Goal) :-
    (   Source.syntax == host
    ->  ( source_is_loaded(Source) -> Module = Source.module ; Module = user ),
        once(Goal)
    ;   with_syntax(Source.syntax, Module, Goal)
    ).

%!  source_read_term(+Source:dict, +Text:any, -Term:any, -VariableNames:list) is det.
%
%   Read one term, with or without its full stop, in the syntax of Source.

source_read_term(Source, Text, Term, Names) :-
    with_source_syntax(Source, Module, read_one_term(Text, Module, Read, Names)),
    check_depth(at(none, 0), Read),
    Term = Read.

read_one_term(Text, Module, Term, Names) :-
    read_options(Module, _, Options),
    term_string(Term, Text, [variable_names(Names), subterm_positions(Positions)|Options]),
    arg(2, Positions, End),
    (   Term == end_of_file
    ->  throw(error(syntax_error(end_of_file), string(Text, 0)))
    ;   uses_dicts(Term)
    ->  throw(error(syntax_error(dict_notation), _))
    ;   sub_string(Text, End, _, 0, Rest),
        split_string(Rest, "", " \t\r\n", [Extra]),
        \+ memberchk(Extra, ["", "."])
    ->  throw(error(syntax_error(end_of_clause_expected), string(Text, End)))
    ;   true
    ).
