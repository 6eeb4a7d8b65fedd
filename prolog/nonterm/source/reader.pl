:- module(nonterm_source_reader,
          [ file_items/5,               % +Files, +Options, -Items, -Module, -Syntax
            list_items/2                % +Terms, -Items
          ]).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(clause_items).
:- use_module(computed).
:- use_module(conditional_operators).
:- use_module(conditions).
:- use_module(directives).
:- use_module(errors).
:- use_module(files).
:- use_module(flags).
:- use_module(imports).
:- use_module(library_index, [library_search_paths/1]).
:- use_module(history).
:- use_module(module_state).
:- use_module(search_paths).
:- use_module(stops).
:- use_module(store).
:- use_module(syntax).
:- use_module(term_reader).
:- use_module(text).

/** <module> Read a file, and the files it loads, as the loader would

Nothing is run, and of SWI-Prolog's own libraries only the exports are read. The result is a list
of items, in the order of the text. A Cause is `cause(Goal, at(File, Line))`.

  - `clause(Key, Owner, entry(Rule, Term, VariableNames, File, Line))`, loaded by the file Owner
  - `qualified(Key, Term, Module, At)` after a clause `_:_`, which was read in Module
  - `property(Key, Property, Cause)`: a declaration
  - `import(Key, From, When)` and `export(Key)`
  - `module(Name)`, `tests(Name, Outer)` and `library(Name, Certainty, Cause)`
  - `text(File, Text, Module)` and `end(File, Module)`, around the items of a file
  - `directive(Term, Module, At)` before the items of each directive
  - `runs(When, Module, Goal, At)`: a goal that is run `now`, `after_load`, as `main` or as a
    `condition`
  - `harmless(Module, Goal, At)`: one that changes nothing, unless the text defines it
  - `flag(Flag, Value, Cause)` and `operator(Names)`
  - `perhaps(Items, Cause)`: they may or may not take effect
  - `branch(Name, Truth, Cause)`: an `if`, `elif`, `else` or `endif`, or one that stays `unclosed`
  - `condition(Goal, Module, At)` after an `if` or `elif`; `list(Terms, Module, At)` before a list
  - `unmodelled(Scope, Cause)`: see scopes.pl
  - `stops(Owner, Cause)`: see stops.pl; `relies(Key)`: see computed.pl
  - `again(File, Cause)`: see reloads.pl
  - `unseen(Cause)`: the program has clauses that the items do not show
  - `error(Error)` for what is skipped, `skipped(Module, Name, Cause)` if that is a clause whose
    syntax is at fault, and `warning(Error)` for a file that is not found
  - `rejected(Term, Module, At)` after the error for a Term that is no clause

The state is a dict of `module`, `syntax`, conditional `operators`, search `paths` and `files`,
which maps each path met so far to `module(Name, Exports)` or `plain`. A place is a dict of what is
fixed for a `file`: its `owner`, which includes it or is the file itself, the `stack` of including
files, the `options` of file_text/4, the `history` of history.pl and the `store` of store.pl.
*/

%!  file_items(+Files:list(atom), +Options:list, -Items:list, -Module:atom,
%!             -Syntax:compound) is det.
%
%   Files are loaded into `user`, one after the other. Module and Syntax are those at the end of the
%   first. Options are those of file_text/4, `paths(SearchPaths)` and `store(Store)`.

file_items(Files, Options, Items, Module, Syntax) :-
    ( memberchk(paths(Paths), Options) -> true ; Paths = [] ),
    start(Options, Paths, Items, Place, State0),
    phrase(entry_files(Files, Place, State0, State), Items),
    (   Files = [First|_],
        get_assoc(First, State.files, module(Name, _))
    ->  Module = Name
    ;   Module = user
    ),
    module_syntax(Module, State.syntax, Syntax).

start(Options, Paths, Items,
      place{file: none, owner: none, stack: [], options: Options, history: History, store: Store},
      state{module: user, syntax: Syntax, operators: [], paths: Paths, files: Files}) :-
    ( memberchk(store(Store), Options) -> true ; Store = none ),
    file_history(none, Items, [], History),
    default_syntax(Syntax),
    empty_assoc(Files).

entry_files([], _, State, State) -->
    [].
entry_files([File|Files], Place, State0, State) -->
    (   { get_assoc(File, State0.files, Loaded) }
    ->  { State1 = State0 }
    ;   load_text(File, Place, Loaded, State0, State1)
    ),
    use(Loaded, use{selection: all, reexport: false, when: now, cause: none}, Place, State1, Next),
    entry_files(Files, Place, Next, State).

%!  list_items(+Terms:list, -Items:list) is det.

list_items(Terms, Items) :-
    start([], [], Items, Place, State),
    phrase(list_terms(Terms, Place, [], State), Items).

list_terms([], _, Open, State) -->
    closed(Open),
    [end(none, State.module)].
list_terms([Given|Terms], Place, Open0, State0) -->
    { check_depth(at(none, 0), Given),
      copy_term_nat(Given, Term)
    },
    term(read(Term, [], Term, 0), Place, Open0, Open, State0, State),
    list_terms(Terms, Place, Open, State).

closed(Open) -->
    ( { unclosed_error(Open, Error) } -> [error(Error)] ; [] ),
    unclosed_items(Open).

read_file(Place0, State0, State, Items, Tail) :-
    place{file: File, history: Outer} :< Place0,
    catch(shared_text(Place0, Text, Faults), error(Formal, Context), true),
    (   var(Formal)
    ->  Items = [text(File, Text, State0.module)|Own],
        file_history(File, Own, Outer, History),
        Place = Place0.put(history, History),
        setup_call_cleanup(open_string(Text, In),
                           passage(input(In, Text, Faults, _), Place, [], State0, State, Own, Tail),
                           close(In))
    ;   placed_error(at(File, 1), error(Formal, Context), Error),
        State = State0,
        Items = [error(Error)|Missing],
        missing_items(all, State0.module, cause(consult(File), at(File, 1)), Missing, Tail)
    ).

shared_text(Place, Text, Faults) :-
    place{file: File, options: Options, store: Store} :< Place,
    (   stored(Store, text(File), Text-Faults)
    ->  true
    ;   file_text(File, Options, Text, Faults),
        store(Store, text(File), Text-Faults)
    ).

% A passage is read with one temporary module.
passage(input(In, Text, Faults, _), Place, Open, State0, State, Items, Tail) :-
    get_dict(syntax, State0, Syntax),
    with_syntax(Syntax, Reading,
                terms(input(In, Text, Faults, Reading), Place, Open, State0, State, Items, Tail)).

terms(Input, Place, Open0, State0, State) -->
    stretch(Input, Place, Open0, State0, Read),
    (   { arg(1, Read, Term), Term == end_of_file }
    ->  closed(Open0),
        { State = State0 }
    ;   term(Read, Place, Open0, Open, State0, State1),
        (   { same_term(State0, State1)
            ; arg(4, Input, Reading), update_syntax(Reading, State0.syntax, State1.syntax)
            }
        ->  terms(Input, Place, Open, State1, State)
        ;   passage(Input, Place, Open, State1, State)
        )
    ).

% A stretch is the terms before the Next that may change the state. Its items depend on the entry
% file only through Setting, so each is read once for a project, and only directives again.
stretch(Input, Place, Open, State, Next) -->
    { place{file: File, owner: Owner, store: Store} :< Place, arg(1, Input, In) },
    (   { Store == none }
    ->  { next_term(Input, File, Next) }
    ;   { character_count(In, Offset),
          Setting = setting(Owner, State.module, State.operators, Open),
          (   stored(Store, stretch(File, Offset), stretch(Known, Syntax, Items, End)),
              Known =@= Setting,
              reads_alike(Syntax, State.syntax)
          ->  set_stream_position(In, End),
              next_term(Input, File, Next)
          ;   phrase(stateless_terms(Input, Place, Open, State, End, Next), Items),
              (   Items == []
              ->  true
              ;   store(Store, stretch(File, Offset), stretch(Setting, State.syntax, Items, End))
              )
          )
        },
        items(Items)
    ).

stateless_terms(Input, Place, Open, State, End, Next) -->
    { arg(1, Input, In),
      stream_property(In, position(Position)),
      next_term(Input, Place.file, Read),
      arg(1, Read, Term)
    },
    (   { Term \== end_of_file, \+ is_list(Term), \+ directive_goal(Term, _) },
        term(Read, Place, Open, _, State, After),
        { same_term(State, After) }
    ->  stateless_terms(Input, Place, Open, State, End, Next)
    ;   { End-Next = Position-Read }
    ).

term(bad(Error, Loader, Name), _, Open, Open, State, State) -->
    (   { branch_taken(Open, false) }
    ->  []
    ;   [error(Error)],
        bad_term(Loader, Name, State.module, Error)
    ).
term(read(Term, Names, Marked, Line), Place, Open0, Open, State0, State) -->
    (   { is_list(Term) }                       % the loader takes a list for the terms in it
    ->  { Open = Open0 },
        [list(Term, State0.module, at(Place.file, Line))],
        listed_terms(Term, Open, Names, Line, Place, State0, State)
    ;   { nonvar(Term),
          Term = (:- Goal),
          nonvar(Goal),
          catch(conditional(Goal, at(Place.file, Line), known(State0.module, Place.history),
                            Open0, Open),
                error(syntax_error(Why), Context),
                Open = Open0)
        }
    ->  { State = State0 },
        (   { nonvar(Why) }
        ->  [error(error(syntax_error(Why), Context))]
        ;   conditional_items(Goal, State.module, at(Place.file, Line), Open)
        )
    ;   { Open = Open0 },
        branch_term(Open, read(Term, Names, Marked, Line), Place, State0, State)
    ).

listed_terms([], _, _, _, _, State, State) -->
    [].
listed_terms([Shared|Terms], Open, Names0, Line, Place, State0, State) -->
    { copy_term(Shared-Names0, Term-Names),
      phrase(branch_term(Open, read(Term, Names, Term, Line), Place, State0, State1), Items)
    },
    items(Items),
    untranslated_items(Term, Items, at(Place.file, Line)),
    listed_terms(Terms, Open, Names0, Line, Place, State1, State).

branch_term(Open, Read, Place, State0, State) -->
    { branch_taken(Open, Truth) },
    (   { Truth == false }
    ->  { State = State0 }
    ;   { arg(1, Read, Term), may_be_misread(Term, Open, State0, Cause) }
    ->  { phrase(taken_term(Read, Place, State0, State), Items) },
        misread_items(Items, Cause)
    ;   { Truth == true }
    ->  taken_term(Read, Place, State0, State)
    ;   { open_condition(Open, Cause),
          phrase(taken_term(Read, Place, State0, State1), Items),
          with_conditional_operators(State0, Open, Cause, State1, State)
        },
        [perhaps(Items, Cause)]
    ).

taken_term(Read, Place, State0, State, Items0, Tail) :-
    Read = read(Term, _, _, Line),
    place{file: File, owner: Owner} :< Place,
    At = at(File, Line),
    catch(term_items(Read, Place, State0, State, Items, Tail), error(Formal, Context), true),
    (   ( stopping_term(Term) ; nonvar(Formal), stopping_error(Term) )
    ->  stop_goal(Term, Stop),
        Items0 = [stops(Owner, cause(Stop, At))|Items]
    ;   Items0 = Items
    ),
    (   var(Formal)
    ->  true
    ;   placed_error(At, error(Formal, Context), Error),
        State = State0,
        Items = [error(Error)|Rest],
        (   directive_goal(Term, Goal)
        ->  failed_directive(Goal, State0.module, cause(Goal, At), Rest, Tail)
        ;   Rest = [rejected(Term, State0.module, At)|Tail]
        )
    ).

% A directive that raises may have done a part of its work.
failed_directive(Goal, Module, Cause) -->
    (   { memberchk(Goal, [op(_, _, _), set_prolog_flag(_, _)]) }
    ->  []
    ;   { Goal = include(_) ; load_directive(Goal, _, _, _) }
    ->  missing_items(all, Module, Cause)
    ;   [unmodelled(everything, Cause)]
    ).

term_items(Read, Place, State0, State) -->
    { Read = read(Term, _, _, Line) },
    (   { directive_goal(Term, Goal) }
    ->  { At = at(Place.file, Line) },
        [directive(Term, State0.module, At)],
        (   { nonvar(Goal), \+ subsumes_term((?- include(_)), Term) },
            whole_directive(Goal, At, Place, State0, State)
        ->  []
        ;   { directive_paths(Goal, State0.module, Place.file, Paths),
              with_paths(Paths, State0, State1)
            },
            (   { computed_load(Goal, Place, State1.module, Facts, Load) }
            ->  items(Facts),
                directive(Load, At, Place, State1, State)
            ;   directive(Goal, At, Place, State1, State)
            )
        )
    ;   clause_items(Read, Place, State0, State)
    ).

% These are directives only where they stand alone.
whole_directive(module(Module, Exports, Dialects), At, Place, State0, State) -->
    whole_directive(module(Module, Exports), At, Place, State0, State),
    (   { Dialects == [] }
    ->  []
    ;   [unmodelled(everything, cause(module(Module, Exports, Dialects), At))]
    ).
whole_directive(module(Module, Written), _, Place, State0, State) -->
    { (   var(Module)
      ->  file_base_name(Place.owner, Base),
          file_name_extension(Module, _, Base)
      ;   must_be(atom, Module)
      ),
      put_assoc(Place.owner, State0.files, module(Module, []), Files),
      module_syntax(Module, State0.syntax, Syntax),
      State1 = State0.put(_{module: Module, syntax: Syntax, files: Files})
    },
    [module(Module)],
    export(Written, Place, State1, State).
whole_directive(include(Specification), _, Place, State0, State) -->
    (   { source_path(Specification, Place.file, State0.paths, Path) }
    ->  { Stack = [Place.file|Place.stack] },
        (   { memberchk(Path, Stack) }
        ->  { permission_error(include, source_sink, Specification) }
        ;   read_file(Place.put(_{file: Path, stack: Stack}), State0, State)
        )
    ;   { existence_error(source_sink, Specification) }
    ).

directive(Goal, At, Place, State0, State) -->
    (   { callable(Goal) },
        modelled(Goal, At, Place, State0, State)
    ->  []
    ;   { State = State0 },
        [runs(now, State0.module, Goal, At)]
    ).

modelled((A, B), At, Place, State0, State) -->
    !,
    { phrase(directive(A, At, Place, State0, State1), First),
      phrase(directive(B, At, Place, State1, State2), Second),
      \+ ( First = [runs(now, _, _, _)], Second = [runs(now, _, _, _)] )
    },
    items(First),
    (   { may_stop(A, First) }
    ->  [perhaps(Second, cause((A, B), At))],
        { with_conditional_operators(State1, none, cause((A, B), At), State2, State) }
    ;   items(Second),
        { State = State2 }
    ).
modelled(Wrapped, At, Place, State0, State) -->
    { unwrapped(Wrapped, known(State0.module, Place.history), Goal),
      !,
      phrase(directive(Goal, At, Place, State0, State), Items),
      Items \= [runs(now, _, _, _)]
    },
    items(Items).
modelled(Module:Goal, At, Place, State0, State) -->
    !,
    { atom(Module) },
    directive(Goal, At, Place, State0.put(module, Module), State1),
    { State = State1.put(module, State0.module) }.
modelled(op(Priority, Type, Names), _, _, State0, State) -->
    !,
    { ground(Priority-Type-Names),
      changed_syntax(op(Priority, Type, Names), State0, State) },
    [operator(Names)].
modelled(set_prolog_flag(Flag, Value), At, _, State0, State) -->
    { unqualify(Flag, State0.module, _, Name), atom(Name), syntax_flag(Name) },
    !,
    { ground(Value), changed_syntax(flag(Flag, Value), State0, State) },
    [flag(Name, Value, cause(set_prolog_flag(Flag, Value), At))].
modelled(export(Written), _, Place, State0, State) -->
    !,
    { ground(Written), conjuncts(Written, List) },
    export(List, Place, State0, State).
modelled(begin_tests(Unit), At, Place, State0, State) -->
    !,
    modelled(begin_tests(Unit, []), At, Place, State0, State).
modelled(begin_tests(Unit, _), _, _, State0, State) -->
    !,
    { format(atom(Module), 'plunit_~w', [Unit]),
      syntax_scope(State0.syntax, Scope),
      scoped_syntax([Module|Scope], State0.syntax, Syntax),
      State = State0.put(_{module: Module, syntax: Syntax})
    },
    [tests(Module, State0.module)].
modelled(end_tests(Unit), _, _, State0, State) -->
    !,
    { format(atom(Module), 'plunit_~w', [Unit]),
      syntax_scope(State0.syntax, [Module, Outer|Scope]),
      scoped_syntax([Outer|Scope], State0.syntax, Syntax),
      State = State0.put(_{module: Outer, syntax: Syntax})
    }.
modelled(initialization(Goal), At, Place, State0, State) -->
    !,
    modelled(initialization(Goal, after_load), At, Place, State0, State).
modelled(initialization(Goal, Time), At, _, State, State) -->
    !,
    { atom(Time),
      ( memberchk(Time, [now, main]) -> When = Time ; When = after_load )
    },
    [runs(When, State.module, Goal, At)].
modelled(Goal, At, Place, State0, State) -->
    { load_directive(Goal, Specifications, Selection, Reexport) },
    !,
    { ground(Specifications),
      load_kind(Goal, Kind),
      import_time(Kind, Selection, When),
      Use = use{kind: Kind, selection: Selection, reexport: Reexport, when: When,
                cause: cause(Goal, At)}
    },
    load_each(Specifications, Use, Place, State0, State).
modelled(Goal, At, _, State, State) -->
    (   declaration_items(Goal, State.module, cause(Goal, At))
    ->  []
    ;   flag_items(Goal, State.module, cause(Goal, At))
    ->  { Goal = set_prolog_flag(_, _) -> true ; \+ ( arg(1, Goal, Flag), syntax_flag(Flag) ) }
    ;   { harmless_directive(Goal) ; Goal == expects_dialect(swi) }
    ->  [harmless(State.module, Goal, At)]
    ).

changed_syntax(Change, State0, State) :-
    check_change(Change),
    syntax_with(Change, State0.syntax, Syntax),
    State = State0.put(syntax, Syntax).

% Goal, which gave Items, may fail or raise.
may_stop(Goal, Items) :-
    (   member(Item, Items),
        (   memberchk(Item, [runs(now, _, _, _), unmodelled(_, _)])
        ;   Item = harmless(_, Harmless, _),
            \+ sure_directive(Harmless)
        )
    ;   conjuncts(Goal, Goals),
        member(Part, Goals),
        may_reject_value(Part)
    ),
    !.

load_each([], _, _, State, State) -->
    [].
load_each([Module:Inner|Rest], Use, Place, State0, State) -->
    { atom(Module) },
    !,
    { is_list(Inner) -> Specifications = Inner ; Specifications = [Inner] },
    load_each(Specifications, Use, Place, State0.put(module, Module), State1),
    load_each(Rest, Use, Place, State1.put(module, State0.module), State).
load_each([Specification|Rest], Use, Place, State0, State) -->
    (   {   source_path(Specification, Place.file, State0.paths, Path)
        ;   library_search_paths(Paths),
            source_path(Specification, Place.file, Paths, Path)
        }
    ->  { phrase(load(Path, Use, Place, Loaded, State0, After), Items),
          ( Use.kind == later -> Read = After.put(syntax, State0.syntax) ; Read = After )
        },
        (   { Loaded == plain, Use.kind \== any }
        ->  [perhaps(Items, Use.cause)],
            { with_conditional_operators(State0, none, Use.cause, Read, State1) }
        ;   items(Items),
            { State1 = Read }
        )
    ;   { State1-Loaded = State0-missing,
          Use.cause = cause(_, At),
          placed_error(At, error(existence_error(source_sink, Specification), _), Error)
        },
        [warning(Error)]
    ),
    use(Loaded, Use, Place, State1, State2),
    load_each(Rest, Use, Place, State2, State).

load(Path, Use, Place, Loaded, State0, State) -->
    (   { get_assoc(Path, State0.files, Loaded) }
    ->  [again(Path, Use.cause)],
        { State = State0 }
    ;   { library_file(Path), needed_exports(Path, Use.selection, Module, Exports) }
    ->  { State-Loaded = State0-library(Module, Exports) },
        { Use.kind == later -> Certainty = later ; Certainty = certain },
        [library(Module, Certainty, Use.cause)]
    ;   load_text(Path, Place, Loaded, State0, State),
        ( { Use.kind == later } -> [again(Path, Use.cause)] ; [] )
    ).

load_text(Path, Place, Loaded, State0, State) -->
    { put_assoc(Path, State0.files, plain, Files),
      module_syntax(State0.module, State0.syntax, Inside)
    },
    read_file(Place.put(_{file: Path, owner: Path, stack: []}),
              State0.put(_{files: Files, syntax: Inside}), After),
    [end(Path, After.module)],
    { syntax_scope(State0.syntax, Scope),
      scoped_syntax(Scope, After.syntax, Syntax),
      get_assoc(Path, After.files, Loaded),
      State = After.put(_{module: State0.module, syntax: Syntax})
    }.
