:- module(nonterm_source,
          [ load_source/3,              % +Module, +Options, -Source
            source_keys/2,              % +Source, -Keys
            source_key/3,               % +Source, +PI, -Key
            source_module/2,            % +Source, -Module
            source_option/2,            % +Source, ?Option
            source_clauses/3,           % +Source, +Key, -Written
            source_with_clauses/4,      % +Source0, +Key, +Written, -Source
            source_with_table/3,        % +Source0, +Key, -Source
            source_skeleton/2,          % +Source, -Skeleton
            source_query_line/2,        % +Source, -Pattern
            source_read_term/4,         % +Source, +Text, -Term, -VariableNames
            source_term_text/4,         % +Source, +Term, +WriteOptions, -Text
            with_source_syntax/3,       % +Source, -Module, :Goal
            source_meaning/3,           % +Source, +Key, -Meaning
            source_library_key/2,       % +Source, +Key
            source_may_inherit/2,       % +Source, +Key
            source_is_loaded/1,         % +Source
            source_imports/2            % +Source, ?Library
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(options).
:- use_module(source/files).
:- use_module(source/libraries).
:- use_module(source/loaded).
:- use_module(source/query_line).
:- use_module(source/reader).
:- use_module(source/resolve).
:- use_module(source/rules).
:- use_module(source/syntax).
:- use_module(source/unit).

/** <module> The user's program, as written

A source is a file, a list of clauses or the loaded code. None of it is run. It is the term
`source(World, Module, Text, Changes, Options)`: Text is `file(File, Syntax)` or `none`, and
Changes holds the `Key-Meaning` pairs that replace those of World.
*/

:- meta_predicate with_source_syntax(+, -, 0).

%!  load_source(+Module:atom, +Options:list, -Source:compound) is det.
%
%   Check Options and read the source that they name. Module is the caller's, and matters for
%   loaded code only.

load_source(Caller, Options, source(World, Module, Text, [], Kept)) :-
    must_be(atom, Caller),
    check_options(Options),
    Kept = [semantics(_), assume(_), memory_limit(_)],
    maplist(option_value(Options), Kept),
    (   option_value(Options, file(Specification))
    ->  option_value(Options, encoding(Encoding)),
        program_file(Specification, File),
        file_items(File, Encoding, Items, Module, Syntax),
        items_unit(Items, Unit),
        World = text(Unit),
        Text = file(File, Syntax)
    ;   option_value(Options, clauses(Clauses))
    ->  list_items(Clauses, Items),
        items_unit(Items, Unit),
        World = text(Unit),
        ( memberchk(module(Module), Items) -> true ; Module = user ),
        Text = none
    ;   World-Module-Text = loaded-Caller-none
    ).

% The name as given comes first: `p` is not `p.pl` if both exist, and `$` or `*` are letters.
program_file(Specification, File) :-
    (   atomic(Specification),
        \+ exists_directory(Specification),
        access_file(Specification, exist)
    ->  (   access_file(Specification, read)
        ->  absolute_file_name(Specification, File)
        ;   permission_error(open, source_sink, Specification)
        )
    ;   source_path(Specification, none, File)
    ->  true
    ;   atomic(Specification),
        exists_directory(Specification)
    ->  throw(error(permission_error(open, source_sink, Specification),
                    context(_, 'Is a directory')))
    ;   existence_error(source_sink, Specification)
    ).

%!  source_module(+Source:compound, -Module:atom) is det.
%
%   The module in which unqualified names are looked up.

source_module(source(_, Module, _, _, _), Module).

%!  source_option(+Source:compound, ?Option:compound) is semidet.
%
%   The `semantics`, `assume` or `memory_limit` that Source was loaded with.

source_option(source(_, _, _, _, Options), Option) :-
    memberchk(Option, Options).

%!  source_skeleton(+Source:compound, -Skeleton:compound) is det.
%
%   The same text under skeleton semantics.

source_skeleton(source(World, Module, Text, Changes, Options0),
                source(World, Module, Text, Changes, [semantics(skeleton)|Options])) :-
    selectchk(semantics(_), Options0, Options).

%!  source_is_loaded(+Source:compound) is semidet.

source_is_loaded(source(loaded, _, _, _, _)).

%!  source_imports(+Source:compound, ?Library:atom) is semidet.
%
%   The text of Source loads the library module Library.

source_imports(source(text(Unit), _, _, _, _), Library) :-
    unit_has(Unit, library(Library)).

%!  source_keys(+Source:compound, -Keys:list) is det.
%
%   The user's predicates, in order of definition. Those of other modules that a file loads are
%   left to the reports on their own files.

source_keys(source(loaded, Module, _, _, _), Keys) :-
    !,
    loaded_keys(Module, Keys).
source_keys(source(text(Unit), Module, Text, _, _), Keys) :-
    unit_keys(Unit, All),
    (   Text = file(File, _)
    ->  include(own_key(Unit, Module, File), All, Keys)
    ;   Keys = All
    ).

own_key(Unit, Module, File, Key) :-
    (   Key = Module:_
    ->  true
    ;   unit_meaning(Unit, Key, definition(Entries, _)),
        memberchk(entry(_, _, _, File, _), Entries)
    ).

%!  source_key(+Source:compound, +PI:any, -Key:compound) is det.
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

%!  source_meaning(+Source:compound, +Key:compound, -Meaning:any) is det.
%
%   One step of looking up Key: see world_meaning/3, and unit.pl for entries and properties.

source_meaning(source(World, _, _, Changes, _), Key, Meaning) :-
    (   memberchk(Key-Changed, Changes)
    ->  Meaning = Changed
    ;   world_meaning(World, Key, Meaning)
    ).

%!  source_library_key(+Source:compound, +Key:compound) is semidet.
%
%   Key belongs to one of SWI-Prolog's libraries rather than to the user.

source_library_key(source(World, _, _, _, _), Key) :-
    library_key(World, Key).

%!  source_may_inherit(+Source:compound, +Key:compound) is semidet.
%
%   Key names a library that the text does not load, and `user` has a predicate of that name. Which
%   of the two a qualified goal calls depends on what else happens to be loaded.

source_may_inherit(source(text(Unit), _, _, _, _), Module:PI) :-
    Module \== user,
    unit_meaning(Unit, user:PI, Meaning),
    Meaning \== alias(Module:PI),
    \+ unit_has(Unit, library(Module)),
    ignore(autoload_key(PI, _)),
    library_key(text(Unit), Module:PI).

%!  source_clauses(+Source:compound, +Key:compound, -Written:list) is det.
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

%!  source_with_clauses(+Source0:compound, +Key:compound, +Written:list, -Source:compound) is det.
%
%   Source has the clauses Written for Key, with the same declarations.

source_with_clauses(Source0, Key, Written, Source) :-
    definition(Source0, Key, Old, Properties),
    (   Old = [entry(rule(_, _, Module:_), _, _, _, _)|_]
    ->  true
    ;   Key = Module:_
    ),
    maplist(written_entry(Module), Written, Entries),
    changed(Source0, Key-definition(Entries, [declared|Properties]), Source).

written_entry(Module, Written, entry(Rule, Term, Names, File, Line)) :-
    copy_term(Written, written(Term, Names, origin(File, Line, _, _))),
    term_rule(Term, Module, Rule).

%!  source_with_table(+Source0:compound, +Key:compound, -Source:compound) is det.
%
%   Source has Key tabled.

source_with_table(Source0, Key, Source) :-
    definition(Source0, Key, Entries, Properties),
    changed(Source0, Key-definition(Entries, [tabled(variant)|Properties]), Source).

changed(source(World, Module, Text, Changes, Options), Change,
        source(World, Module, Text, [Change|Changes], Options)).

%!  source_query_line(+Source:compound, -Pattern:callable) is semidet.
%
%   Pattern is that of the file's line `%query: p(i,o).`

source_query_line(source(text(Unit), _, file(File, Syntax), _, _), Pattern) :-
    unit_has(Unit, text(File, Text)),
    query_line(File, Text, Syntax, Pattern).

%!  with_source_syntax(+Source:compound, -Module:atom, :Goal:callable) is semidet.
%
%   Run Goal once, while Module has the operators and flags of Source. Pass `module(Module)` to
%   read_term/2, write_term/2 or portray_clause/3.

with_source_syntax(source(World, Home, Text, _, _), Module, Goal) :-
    (   Text = file(_, Syntax)
    ->  with_syntax(Syntax, Module, Goal)
    ;   ( World == loaded -> Module = Home ; Module = user ),
        once(Goal)
    ).

%!  source_read_term(+Source:compound, +Text:any, -Term:any, -VariableNames:list) is det.
%
%   Read one term, with or without its full stop, in the syntax of Source.

source_read_term(Source, Text, Term, Names) :-
    with_source_syntax(Source, Module, read_one_term(Text, Module, Read, Names)),
    check_depth(at(none, 0), Read),
    Term = Read.

read_one_term(Text, Module, Term, Names) :-
    term_string(Term, Text, [ module(Module), variable_names(Names), quasi_quotations(_),
                              subterm_positions(Positions) ]),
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

%!  source_term_text(+Source:compound, +Term:any, +WriteOptions:list, -Text:string) is det.
%
%   Text is Term as write_term/2 writes it, quoted and with the operators of Source.

source_term_text(Source, Term, Options, Text) :-
    with_source_syntax(Source, Module,
                       format(string(Text), '~W', [Term, [module(Module), quoted(true)|Options]])).
