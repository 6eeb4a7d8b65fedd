:- module(nonterm_source_open,
          [ load_source/3,              % +Module, +Options, -Source
            load_sources/3              % +Module, +Options, -Sources
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../options').
:- use_module(loaded).
:- use_module(project).
:- use_module(reader).
:- use_module(store).
:- use_module(unit).

/** <module> From options to sources

A source is a dict:

  - `world`: see resolve.pl
  - `module`, and `syntax` as in syntax.pl or `host`
  - `files` and `keys` to report on; for loaded code the keys may be `all`
  - `messages`: the items `error(Error)` and `warning(Error)` of reader.pl
  - `changes`: the `Key-Meaning` pairs that replace those of the world
  - `options` that outlast the reading
*/

%!  load_source(+Module:atom, +Options:list, -Source:dict) is det.
%
%   Check Options and read the source that they name. Module is the caller's, and matters for
%   loaded code only. The files of a project are loaded into one program.

load_source(Caller, Options0, Source) :-
    prepare(Caller, Options0, Options, Base),
    (   option_value(Options, file(Specification))
    ->  program_file(Specification, Options, File),
        text_source([File], Options, Base, Read),
        Source = Read.put(_{files: [File], keys: Keys}),
        reported_keys(in_file(File, Read.module), Read, Keys)
    ;   option_value(Options, files(Specifications))
    ->  project_options(Specifications, Options, Project, Going),
        text_source(Project.entries, Going, Base, Read),
        owners(Project.files, asked, Owners),
        reported_keys(owned(Owners, asked), Read, Keys),
        Source = Read.put(_{files: Project.files, keys: Keys})
    ;   option_value(Options, clauses(Clauses))
    ->  list_items(Clauses, Items),
        ( memberchk(module(Module), Items) -> true ; Module = user ),
        items_source(Items, none, Base.put(module, Module), Read),
        reported_keys(any, Read, Keys),
        Source = Read.put(keys, Keys)
    ;   loaded_source(Options, Base, Source)
    ),
    report(Source.messages, Going, Options).

%!  load_sources(+Module:atom, +Options:list, -Sources:list(dict)) is det.
%
%   For a project, a source for each file that no earlier one loads, so that scripts which have
%   nothing to do with each other keep their own predicates. Each file is reported on by the first
%   source that reads it. For anything else, the one source.

load_sources(Caller, Options0, Sources) :-
    prepare(Caller, Options0, Options, Base),
    (   option_value(Options, files(Specifications))
    ->  project_options(Specifications, Options, Project, Going),
        owners(Project.files, none, Owners),
        empty_assoc(Told),
        ( Project.entries = [_] -> Store = none ; new_store(Store) ),
        entry_sources(Project.entries, [store(Store)|Going], Base, Owners, Told, Sources),
        findall(Message, ( member(Source, Sources), member(Message, Source.messages) ), Messages),
        report(Messages, Going, Options)
    ;   load_source(Caller, Options0, Source),
        Sources = [Source]
    ).

prepare(Caller, Options0, Options,
        source{world: none, module: Caller, syntax: host, files: [], keys: all, messages: [],
               changes: [], options: Kept}) :-
    must_be(atom, Caller),
    check_options(Options0),
    Kept = [semantics(_), assume(_), distrust(_), memory_limit(_)],
    maplist(option_value(Options0), Kept),
    maplist(absolute_text, Options0, Options).

absolute_text(Option0, Option) :-
    (   Option0 = text(Name, Bytes)
    ->  absolute_file_name(Name, File),
        Option = text(File, Bytes)
    ;   Option = Option0
    ).

project_options(Specifications, Options, Project, [paths(Paths)|Going]) :-
    project(Specifications, Options, Project),
    get_dict(paths, Project, Paths),
    ( Project.directories == [] -> Going = Options ; Going = [keep_going(true)|Options] ).

loaded_source(Options, Base, Source) :-
    host_scopes(Unmodelled),
    (   memberchk(loaded_files(Names), Options),
        maplist(loaded_file(Options), Names, Files),
        Files = [First|_]
    ->  file_module(First, Module),
        loaded_file_keys(Files, Keys),
        Source = Base.put(_{world: loaded(Unmodelled), module: Module, files: Files, keys: Keys})
    ;   Source = Base.put(world, loaded(Unmodelled))
    ).

loaded_file(Options, Name, File) :-
    program_file(Name, Options, File).

text_source(Files, Options, Base, Source) :-
    file_items(Files, Options, Items, Module, Syntax),
    items_source(Items, none, Base.put(_{module: Module, syntax: Syntax}), Source).

items_source(Items, Store, Base, Source) :-
    items_unit(Items, Store, Unit),
    include(is_message, Unit.items, Messages),
    Source = Base.put(_{world: text(Unit), messages: Messages}).

is_message(error(_)).
is_message(warning(_)).

% Owners maps each file of the project to the entry that reports on it.
owners(Files, Owner, Owners) :-
    findall(File-Owner, member(File, Files), Pairs),
    list_to_assoc(Pairs, Owners).

entry_sources([], _, _, _, _, []).
entry_sources([Entry|Entries], Options, Base, Owners0, Told0, Sources0) :-
    (   get_assoc(Entry, Owners0, none)
    ->  file_items([Entry], Options, Items, Module, Syntax),
        memberchk(store(Store), Options),
        items_source(Items, Store, Base.put(_{module: Module, syntax: Syntax}), Read),
        findall(File, ( member(text(File, _, _), Items), get_assoc(File, Owners0, none) ), Met),
        list_to_set([Entry|Met], Files),
        foldl(owned_by(Entry), Files, Owners0, Owners),
        reported_keys(owned(Owners, Entry), Read, Keys),
        foldl(untold, Read.messages, Told0-Messages, Told-[]),
        Sources0 = [Read.put(_{files: Files, keys: Keys, messages: Messages})|Sources]
    ;   Owners-Told-Sources = Owners0-Told0-Sources0
    ),
    entry_sources(Entries, Options, Base, Owners, Told, Sources).

owned_by(Entry, File, Owners0, Owners) :-
    put_assoc(File, Owners0, Entry, Owners).

untold(Message, Told0-Messages0, Told-Messages) :-
    variant_sha1(Message, Hash),
    (   get_assoc(Hash, Told0, _)
    ->  Told-Messages = Told0-Messages0
    ;   put_assoc(Hash, Told0, true, Told),
        Messages0 = [Message|Messages]
    ).

reported_keys(Test, Source, Keys) :-
    Source.world = text(Unit),
    convlist(reported_key(Test, Unit), Unit.keys, Keys).

reported_key(any, _, key(Key, _, _), Key).
reported_key(in_file(File, Module), Unit, key(Key, _, _), Key) :-
    (   Key = Module:_
    ->  true
    ;   unit_meaning(Unit, Key, definition(Entries, _)),
        memberchk(entry(_, _, _, File, _), Entries)
    ).
reported_key(owned(Owners, Entry), _, key(Key, Loader, File), Key) :-
    (   get_assoc(File, Owners, Owner)
    ->  true
    ;   get_assoc(Loader, Owners, Owner)
    ),
    Owner == Entry.

% The first error is raised, as programs that catch it expect.
report(Messages, Going, Options) :-
    ( var(Going) -> Going = Options ; true ),
    (   option_value(Going, keep_going(true))
    ->  forall(member(Message, Messages), ( arg(1, Message, Error), warn(Options, Error) ))
    ;   findall(Error, member(error(Error), Messages), [First|Others])
    ->  maplist(warn(Options), Others),
        ( Others == [] -> true ; warn(Options, nonterm(keep_going)) ),
        throw(First)
    ;   true
    ).

warn(Options, Message) :-
    ( memberchk(quiet(true), Options) -> true ; print_message(warning, Message) ).
