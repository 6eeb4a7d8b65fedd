:- module(nonterm_source_library_index,
          [ autoload_key/2,             % +Name/Arity, -Key
            system_predicate/1,         % +Name/Arity
            supplied_arity/2,           % +Name, -Arity
            library_path/2,             % +Module, -Path
            library_header/3,           % +Path, -Module, -Exports
            library_exports/3,          % +Path, -Module, -Exports
            library_fact/2,             % +Module, ?Fact
            written_terms/3,            % +Path, -Module, -Terms
            library_search_paths/1,     % -Paths
            library_shares/1,           % +Key
            note_shared/1,              % +Key
            loaded_with/2               % +Module, -Pairs
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(directives).
:- use_module(files).
:- use_module(imports).
:- use_module(syntax).

/** <module> What the installed libraries export, load and expand

This is what a reader must know of a library that a text loads, without its clauses. Each answer is
found once in a process. Threads that ask at the same time add equal facts, and the first is used.
*/

:- dynamic known_header/3, known_exports/2, known_facts/2, known_loads/2, known_shared/3,
           known_arity/2.
:- volatile known_header/3, known_exports/2, known_facts/2, known_loads/2, known_shared/3,
            known_arity/2.

%!  system_predicate(+PI:compound) is semidet.

system_predicate(Name/Arity) :-
    current_predicate(system:Name/Arity),
    functor(Head, Name, Arity),
    (   '$get_predicate_attribute'(system:Head, imported, Module)
    ->  module_property(Module, class(system))
    ;   true
    ).

%!  autoload_key(+PI:compound, -Key:compound) is semidet.
%
%   The autoloader would supply Key for PI. Signals wait, as an interrupt while it reads its index
%   would make the rest of the library seem undefined for a minute.

autoload_key(Name/Arity, Module:Name/Arity) :-
    atom(Name),
    sig_atomic('$find_library'(user, Name, Arity, Module, Library)),
    (   known_header(_, Module, _)
    ->  true
    ;   source_path(Library, none, Path),
        ignore(library_header(Path, _, _))
    ).

%!  supplied_arity(+Name:atom, -Arity:nonneg) is nondet.
%
%   Name/Arity is built in, or can be autoloaded.

supplied_arity(Name, Arity) :-
    ( known_arity(true, 0) -> true ; sig_atomic(with_mutex(nonterm_arities, note_arities)) ),
    known_arity(Name, Arity).

% Neither table is indexed on the name alone. The last fact says that the memo is complete.
note_arities :-
    (   known_arity(true, 0)
    ->  true
    ;   findall(Name/Arity,
                ( current_predicate(system:Name/Arity) ; '$in_library'(Name, Arity, _) ),
                All),
        sort(All, Sorted),
        forall(( member(Name/Arity, Sorted), Name/Arity \== true/0 ),
               assertz(known_arity(Name, Arity))),
        assertz(known_arity(true, 0))
    ).

%!  library_path(+Module:atom, -Path:atom) is semidet.
%
%   Module is a library that has been met, or that the host has loaded.

library_path(Module, Path) :-
    (   known_header(Known, Module, _)
    ->  Path = Known
    ;   current_module(Module),
        module_property(Module, class(library)),
        module_property(Module, file(Path)),
        library_file(Path),
        library_header(Path, Module, _)
    ).

%!  library_header(+Path:atom, -Module:atom, -Exports:list) is semidet.
%!  library_exports(+Path:atom, -Module:atom, -Exports:list) is semidet.
%
%   The exports in the module header, and all of them. Fail if the library Path is not a module.

library_header(Path, Module, Exports) :-
    (   known_header(Path, Name, Own)
    ->  true
    ;   with_library(Path, In, Options, header(In, Options, Name, Written)),
        export_list(Written, Name, Own),
        assertz(known_header(Path, Name, Own))
    ),
    Module-Exports = Name-Own.

library_exports(Path, Module, Exports) :-
    library_header(Path, Module, Own),
    (   known_exports(Path, Known)
    ->  Exports = Known
    ;   findall(Export, later_export(Module, Export), Others),
        append(Own, Others, Exports),
        assertz(known_exports(Path, Exports))
    ).

later_export(Module, Export) :-
    library_fact(Module, Fact),
    (   Fact = exports(Export)
    ;   Fact = reexports(Path, Selection),
        library_exports(Path, From, Exports),
        selected_exports(Selection, From, Exports, Selected),
        member(Export, Selected)
    ).

:- meta_predicate with_library(+, -, -, 0).

with_library(Path, In, [syntax_errors(quiet)|Options], Goal) :-
    default_syntax(Syntax),
    read_options(Reading, _, Options),
    setup_call_cleanup(open(Path, read, In, [encoding(octet), bom(true)]),
                       with_syntax(Syntax, Reading, Goal),
                       close(In)).

header(In, Options, Module, Exports) :-
    next(In, Options, Term),
    directive_goal(Term, Goal),
    nonvar(Goal),
    (   ( Goal = module(Module, Exports) ; Goal = module(Module, Exports, _) )
    ->  true
    ;   memberchk(Goal, [encoding(_), expects_dialect(_), if(_)]),
        follow(Goal, In, Options),
        header(In, Options, Module, Exports)
    ).

next(In, Options, Term) :-
    copy_term(Options, Fresh),
    read_term(In, Term, Fresh).

%!  library_fact(+Module:atom, ?Fact:compound) is nondet.
%
%   The library Module
%
%     - `loads(Other, How)`: How is `certain`, `maybe` under a condition, or `later` for autoload/2
%     - `hook(Name, Pattern)`: gives all modules a term_expansion or goal_expansion for Pattern
%     - `meta(Head)`: declares a meta-predicate
%     - `path(Alias, Directory, last)`: gives a search path
%     - `shares(Key)`: declares a predicate of another module multifile or dynamic
%     - `exports(Export)` or `reexports(Path, Selection)`, beyond its header

library_fact(Module, Fact) :-
    (   known_facts(Module, Known)
    ->  Facts = Known
    ;   library_path(Module, Path),
        with_library(Path, In, Options, phrase(facts(In, Options, Module-Path, 0), Facts)),
        forall(member(shares(Key), Facts), note_shared(Key)),
        assertz(known_facts(Module, Facts))
    ),
    member(Fact, Facts).

facts(In, Options, Library, Depth0) -->
    (   { next(In, Options, Term) }
    ->  (   { Term == end_of_file }
        ->  []
        ;   { directive_goal(Term, Goal), callable(Goal) }
        ->  { follow(Goal, In, Options), depth(Goal, Depth0, Depth) },
            directive_facts(Goal, Options, Library, Depth),
            facts(In, Options, Library, Depth)
        ;   hook_fact(Term),
            facts(In, Options, Library, Depth0)
        )
    ;   facts(In, Options, Library, Depth0)
    ).

depth(Goal, Depth0, Depth) :-
    (   Goal = if(_)
    ->  Depth is Depth0 + 1
    ;   Goal == endif
    ->  Depth is Depth0 - 1
    ;   Depth = Depth0
    ).

follow(Goal, In, Options) :-
    (   Goal = encoding(Encoding)
    ->  set_stream(In, encoding(Encoding))
    ;   Goal = module(_, Exports)
    ->  operators(Exports, Options)
    ;   operators([Goal], Options)
    ).

operators(Exports, Options) :-
    memberchk(module(Reading), Options),
    forall(( member(op(Priority, Type, Qualified), Exports),
             unqualify(Qualified, user, _, Names)
           ),
           ignore(if_clause(op(Priority, Type, Reading:Names)))).

directive_facts(meta_predicate(Heads), _, _, _, Facts, Tail) :-
    !,
    conjuncts(Heads, List),
    findall(meta(Head), ( member(Head, List), compound(Head) ), Facts, Tail).
directive_facts(Goal, _, Module-_, _, Facts, Tail) :-
    memberchk(Goal, [multifile(Specification), dynamic(Specification)]),
    declared_keys(Specification, Module, Keys),
    !,
    findall(shares(Key), ( member(Key, Keys), Key \= Module:_ ), Facts, Tail).
directive_facts(export(Written), _, Module-_, 0, Facts, Tail) :-
    !,
    conjuncts(Written, List),
    export_list(List, Module, Exports),
    findall(exports(Export), member(Export, Exports), Facts, Tail).
directive_facts(Goal, Options, _-From, Depth, Facts, Tail) :-
    load_directive(Goal, Specifications, Selection, Reexport),
    !,
    (   load_kind(Goal, later)
    ->  How = later
    ;   ( Depth =:= 0 -> How = certain ; How = maybe )
    ),
    findall(Fact,
            (   member(Specification, Specifications),
                load_fact(Specification, From, Options, How, Reexport-Selection, Fact)
            ),
            Facts, Tail).
directive_facts(_, _, _, _, Facts, Facts).

load_fact(Specification, From, Options, How, Reexport-Selection, Fact) :-
    (   How == later                            % most are of no interest, and are not looked for
    ->  Specification = library(Module),
        memberchk(Module, [yall, apply_macros]),
        Fact = loads(Module, later)
    ;   source_path(Specification, From, Path),
        library_file(Path),
        library_header(Path, Module, Exports),
        operators(Exports, Options),
        (   Fact = loads(Module, How)
        ;   Reexport == true,
            Fact = reexports(Path, Selection)
        )
    ).

hook_fact(Term) -->
    (   { ground(Term), Term = user:file_search_path(Alias, Directory) }
    ->  [path(Alias, Directory, last)]
    ;   { nonvar(Term),
          ( Term = (Qualified :- _) -> true ; Qualified = Term ),
          nonvar(Qualified),
          Qualified = Module:Head,
          memberchk(Module, [user, system]),
          compound(Head),
          compound_name_arguments(Head, Name, [Pattern|_]),
          memberchk(Name, [term_expansion, goal_expansion])
        }
    ->  [hook(Name, Pattern)]
    ;   []
    ).

%!  written_terms(+Path:atom, -Module:atom, -Terms:list) is det.
%
%   Terms are those of all branches of the library Path, and Module stays unbound if it is none.
%   `unreadable(Words)` stands for a term with a syntax error.

written_terms(Path, Module, Terms) :-
    ignore(library_header(Path, Module, _)),
    with_library(Path, In, Options, written_terms(In, Options, Module-Path, Terms, [])).

written_terms(In, Options, Library) -->
    { stream_property(In, position(Start)) },
    (   { next(In, Options, Term) }
    ->  (   { Term == end_of_file }
        ->  []
        ;   [Term],
            { forall(( directive_goal(Term, Goal), callable(Goal) ),
                     (   follow(Goal, In, Options),
                         directive_facts(Goal, Options, Library, 0, _, [])
                     ))
            },
            written_terms(In, Options, Library)
        )
    ;   { words_since(Start, In, Words) },
        [unreadable(Words)],
        written_terms(In, Options, Library)
    ).

words_since(Start, In, Words) :-
    stream_property(In, position(End)),
    maplist(stream_position_data(char_count), [Start, End], [From, To]),
    Length is To - From,
    set_stream_position(In, Start),
    read_string(In, Length, Text),
    set_stream_position(In, End),
    split_string(Text, " \t\n\r():,;'", "", Parts),
    maplist(atom_string, Words, Parts).

%!  library_search_paths(-Paths:list) is det.
%
%   The search paths of the libraries that have been met, as in files.pl.

library_search_paths(Paths) :-
    Path = path(_, _, _),
    findall(Path, ( known_facts(_, Facts), member(Path, Facts) ), Paths).

%!  library_shares(+Key:compound) is semidet.
%!  note_shared(+Key:compound) is det.
%
%   A library that has been met declares Key, or gives it clauses, although its module is another.

library_shares(Module:Name/Arity) :-
    known_shared(Name, Arity, Module),
    !.

note_shared(Key) :-
    Key = Module:Name/Arity,
    ( library_shares(Key) -> true ; assertz(known_shared(Name, Arity, Module)) ).

%!  loaded_with(+Module:atom, -Pairs:list(pair)) is det.
%
%   Loading the library Module loads the libraries of the `Library-Certainty` Pairs, itself among
%   them. Certainty is `certain` or `maybe`.

loaded_with(Module, Pairs) :-
    (   known_loads(Module, Known)
    ->  Pairs = Known
    ;   closure([Module], [certain], [], Certain),
        closure([Module], [certain, maybe, later], [], Possible),
        maplist(certainty(Certain), Possible, Pairs),
        assertz(known_loads(Module, Pairs))
    ).

closure([], _, Modules, Modules).
closure([Module|Agenda0], Kinds, Seen, Modules) :-
    (   memberchk(Module, Seen)
    ->  closure(Agenda0, Kinds, Seen, Modules)
    ;   findall(Other, ( loads(Module, Other, How), memberchk(How, Kinds) ), Agenda, Agenda0),
        closure(Agenda, Kinds, [Module|Seen], Modules)
    ).

loads(Module, Other, How) :-
    library_fact(Module, loads(Other, How)).
loads(clpfd, yall, certain) :-                  % where apply_macros autoloads it, clpfd needs it
    library_fact(clpfd, loads(apply_macros, certain)).

certainty(Certain, Module, Module-Certainty) :-
    ( memberchk(Module, Certain) -> Certainty = certain ; Certainty = maybe ).
