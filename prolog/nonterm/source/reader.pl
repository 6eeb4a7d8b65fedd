:- module(nonterm_source_reader,
          [ file_items/5,               % +File, +Encoding, -Items, -Module, -Syntax
            list_items/2                % +Terms, -Items
          ]).
:- use_module(library(assoc)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(conditions).
:- use_module(directives).
:- use_module(errors).
:- use_module(files).
:- use_module(imports).
:- use_module(rules).
:- use_module(syntax).
:- use_module(terms).
:- use_module(text).

/** <module> Read a file, and the files it loads, as the loader would

Nothing is run: the result is the list of items that unit.pl describes. Of SWI-Prolog's own
libraries only the exports are read here.

The reader's state is `state(Module, Syntax, Files)`, where Files maps each path met so far to
its module, or to `plain`. What is fixed for a file is in `place(File, Owner, Encoding, Stack)`:
Owner is the file that includes File, or File itself, and Stack holds the including files.
*/

%!  file_items(+File:atom, +Encoding:atom, -Items:list, -Module:atom, -Syntax:compound) is det.
%
%   Module and Syntax are those in force at the end of File.

file_items(File, Encoding, Items, Module, Syntax) :-
    default_syntax(Default),
    list_to_assoc([File-plain], Files),
    phrase(read_file(place(File, File, Encoding, []), state(user, Default, Files),
                     state(Module, Syntax, Loaded)),
           Items, Imports),
    (   get_assoc(File, Loaded, module(_, Exports))
    ->  phrase(import_items(Exports, user), Imports)
    ;   Imports = []
    ).

%!  list_items(+Terms:list, -Items:list) is det.

list_items(Terms, Items) :-
    default_syntax(Syntax),
    empty_assoc(Files),
    phrase(list_terms(Terms, [], state(user, Syntax, Files)), Items).

list_terms([], Open, _) -->
    { all_closed(Open) }.
list_terms([Given|Terms], Open0, State0) -->
    { check_depth(at(none, 0), Given),
      copy_term_nat(Given, Term)
    },
    term(read(Term, [], Term, 0), place(none, none, auto, []), Open0, Open, State0, State),
    list_terms(Terms, Open, State).

read_file(Place, State0, State, Items, Tail) :-
    Place = place(File, _, Encoding, _),
    file_text(File, Encoding, Text),
    Items = [text(File, Text)|Items1],
    setup_call_cleanup(open_string(Text, In),
                       passage(In, Text, Place, [], State0, State, Items1, Tail),
                       close(In)).

passage(In, Text, Place, Open, State0, State, Items, Tail) :-
    arg(2, State0, Syntax),
    with_syntax(Syntax, Reading,
                terms(input(In, Text, Reading), Place, Open, State0, State, Items, Tail)).

terms(Input, Place, Open0, State0, State) -->
    { arg(1, Place, File),
      next_term(Input, File, Open0, Read)
    },
    (   { arg(1, Read, Term), Term == end_of_file }
    ->  { all_closed(Open0), State = State0 }
    ;   term(Read, Place, Open0, Open, State0, State1),
        (   { follow_syntax(Input, File, Read, State0, State1) }
        ->  terms(Input, Place, Open, State1, State)
        ;   { Input = input(In, Text, _) },
            passage(In, Text, Place, Open, State1, State)
        )
    ).

follow_syntax(input(_, _, Reading), File, Read, state(_, Syntax0, _), state(_, Syntax, _)) :-
    (   same_term(Syntax0, Syntax)
    ->  true
    ;   arg(4, Read, Line),
        located(at(File, Line), update_syntax(Reading, Syntax0, Syntax))
    ).

% The loader takes a list for the terms in it.
term(read(List, Names, _, Line), Place, Open, Open, State0, State) -->
    { is_list(List) },
    !,
    { branch_taken(Open, Truth) },
    listed_terms(List, Truth, Names, Line, Place, State0, State).
term(Read, Place, Open0, Open, State0, State) -->
    { Read = read(Term, _, _, Line),
      arg(1, Place, File)
    },
    (   { nonvar(Term),
          Term = (:- Goal),
          nonvar(Goal),
          conditional(Goal, at(File, Line), Open0, Open)
        }
    ->  { State = State0 }
    ;   { Open = Open0, branch_taken(Open, Truth) },
        branch_term(Truth, Read, Place, State0, State)
    ).

listed_terms([], _, _, _, _, State, State) -->
    [].
listed_terms([Shared|Terms], Truth, Names0, Line, Place, State0, State) -->
    { copy_term(Shared-Names0, Term-Names),
      ( Truth \== false, unexpanded(Term) -> Taken = unknown ; Taken = Truth )
    },
    branch_term(Taken, read(Term, Names, Term, Line), Place, State0, State1),
    listed_terms(Terms, Truth, Names0, Line, Place, State1, State).

% Inside a list or a qualifier the loader does not translate these rules.
unexpanded(Term) :-
    member(Rule, [(_ --> _), ==>(_, _), (_, _ => _)]),
    subsumes_term(Rule, Term),
    !.

branch_term(false, _, _, State, State) -->
    [].
branch_term(unknown, Read, Place, State0, State) -->
    { phrase(branch_term(true, Read, Place, State0, State), Items) },
    [perhaps(Items)].
branch_term(true, Read, Place, State0, State, Items, Tail) :-
    Read = read(Term, _, _, Line),
    arg(1, Place, File),
    (   directive_goal(Term, Goal)
    ->  Items = [directive(Term)|Own],
        (   subsumes_term((?- include(_)), Term)
        ->  Reader = directive
        ;   Reader = whole_directive
        ),
        located(at(File, Line), call(Reader, Goal, Place, State0, State, Own, Tail))
    ;   State = State0,
        arg(1, State, Module),
        located(at(File, Line), clause_items(Read, Place, Module, Items, Tail))
    ).

clause_items(read(Term, Names, Marked, Line), place(File, Owner, _, _), Module) -->
    { term_rule(Term, Module, Plain),
      rule_key(Plain, Key),
      (   ( same_term(Term, Marked) ; Marked == quoted )
      ->  Rule = Plain
      ;   term_rule(Marked, Module, Rule)
      )
    },
    (   { Key = _:PI, control_construct(PI) }
    ->  { permission_error(modify, static_procedure, PI) }
    ;   [clause(Key, Owner, entry(Rule, Term, Names, File, Line))]
    ),
    (   { Marked == quoted ; Term = _:_, unqualify(Term, Module, _, Inner), unexpanded(Inner) }
    ->  [property(Key, opaque(unreadable))]
    ;   []
    ).

% These are directives only where they stand alone.
whole_directive(Goal, Place, State0, State) -->
    { var(Goal) },
    !,
    directive(Goal, Place, State0, State).
whole_directive(module(Module, Exports, Dialects), Place, State0, State) -->
    !,
    ( { Dialects == [] } -> [] ; [tainted] ),
    whole_directive(module(Module, Exports), Place, State0, State).
whole_directive(module(Module, Written), place(_, Owner, _, _), state(_, Syntax0, Files0),
                state(Module, Syntax, Files)) -->
    !,
    { (   var(Module)
      ->  file_base_name(Owner, Base),
          file_name_extension(Module, _, Base)
      ;   must_be(atom, Module)
      ),
      export_list(Written, Module, Exports),
      put_assoc(Owner, Files0, module(Module, Exports), Files)
    },
    [module(Module)],
    { module_syntax(Module, Syntax0, Syntax1),
      exported_syntax(Exports, Module, Syntax1, Syntax)
    }.
whole_directive(include(Specification), place(File, Owner, Encoding, Stack), State0, State) -->
    !,
    (   { source_path(Specification, File, Path) }
    ->  (   { memberchk(Path, [File|Stack]) }
        ->  { permission_error(include, source_sink, Specification) }
        ;   read_file(place(Path, Owner, Encoding, [File|Stack]), State0, State)
        )
    ;   { existence_error(source_sink, Specification) }
    ).
whole_directive(Goal, Place, State0, State) -->
    directive(Goal, Place, State0, State).

directive(Goal, _, State, State) -->
    { \+ callable(Goal) },
    !,
    { arg(1, State, Module) },
    [runs(Module, Goal)].
directive((A, B), Place, State0, State) -->
    !,
    { phrase(directive(A, Place, State0, State1), First) },
    items(First),
    (   { member(Item, First), may_stop(Item) }
    ->  { phrase(directive(B, Place, State1, State), Second) },
        [perhaps(Second)]
    ;   directive(B, Place, State1, State)
    ).
directive(Wrapped, Place, State0, State) -->
    { unwrapped(Wrapped, Goal) },
    !,
    directive(Goal, Place, State0, State).
directive(Module:Goal, Place, state(Outer, Syntax0, Files0), state(Outer, Syntax, Files)) -->
    { atom(Module) },
    !,
    directive(Goal, Place, state(Module, Syntax0, Files0), state(_, Syntax, Files)).
directive(op(Priority, Type, Names), _, state(Module, Syntax0, Files),
          state(Module, Syntax, Files)) -->
    !,
    { syntax_with(op(Priority, Type, Names), Syntax0, Syntax) },
    [operator(Names)].
directive(set_prolog_flag(Flag, Value), _, state(Module, Syntax0, Files),
          state(Module, Syntax, Files)) -->
    { unqualify(Flag, Module, _, Name), atom(Name), syntax_flag(Name) },
    !,
    { syntax_with(flag(Flag, Value), Syntax0, Syntax) },
    [syntax].
directive(export(Written), place(_, Owner, _, _), state(Module, Syntax, Files0),
          state(Module, Syntax, Files)) -->
    !,
    { comma_list(Written, List),
      export_list(List, Module, Exports),
      add_exports(Owner, Exports, Files0, Files)
    }.
directive(begin_tests(Unit), Place, State0, State) -->
    !,
    directive(begin_tests(Unit, []), Place, State0, State).
directive(begin_tests(_, _), _, state(Outer, Syntax0, Files), state(Module, Syntax, Files)) -->
    !,
    { atom_concat('tests of ', Outer, Module),
      syntax_scope(Syntax0, Scope),
      scoped_syntax([Module|Scope], Syntax0, Syntax)
    },
    [tests(Module)].
directive(end_tests(_), _, state(Module, Syntax0, Files), state(Outer, Syntax, Files)) -->
    { atom_concat('tests of ', Outer, Module),
      syntax_scope(Syntax0, [Module|Scope])
    },
    !,
    { scoped_syntax(Scope, Syntax0, Syntax) }.
directive(Goal, Place, State0, State) -->
    { load_directive(Goal, Specifications, Selection, Reexport) },
    !,
    { load_kind(Goal, Kind) },
    load_each(Specifications, Kind-Selection, Reexport, Place, State0, State).
directive(Goal, _, State, State) -->
    { arg(1, State, Module) },
    directive_items(Goal, Module).

may_stop(runs(_, _)).
may_stop(missing(_)).
may_stop(property(_, opaque(unreadable))).

% Whether Goal fails or raises makes no difference to what it declares.
unwrapped(once(Goal), Goal).
unwrapped(ignore(Goal), Goal).
unwrapped(catch(Goal, _, Recovery), Goal) :-
    ( Recovery == true ; Recovery == fail ),
    !.
unwrapped((Choice ; Else), Goal) :-
    subsumes_term((_ -> _), Choice),
    Choice = (Condition -> Then),
    ground(Condition),
    truth(Condition, Truth),
    memberchk(Truth-Goal, [true-Then, false-Else]).

module_syntax(Module, Syntax0, Syntax) :-
    list_to_set([Module, user], Scope),
    scoped_syntax(Scope, Syntax0, Syntax).

load_each([], _, _, _, State, State) -->
    [].
load_each([Specification|Rest], Kind-Selection, Reexport, Place, State0, State) -->
    (   { arg(1, Place, File),
          source_path(Specification, File, Path)
        }
    ->  { phrase(load(Path, Place, Loaded, State0, After), Items),
          state_after(Kind, State0, After, State1)
        },
        ( { Loaded == plain, Kind \== any } -> [perhaps(Items)] ; items(Items) )
    ;   { State1 = State0, Loaded = missing }
    ),
    use(Loaded, Selection, Reexport, Place, State1, State2),
    load_each(Rest, Kind-Selection, Reexport, Place, State2, State).

state_after(Kind, state(_, Before, _), state(Module, After, Files), state(Module, Syntax, Files)) :-
    ( Kind == later -> Syntax = Before ; Syntax = After ).

load(Path, _, Loaded, State, State) -->
    { arg(3, State, Files), get_assoc(Path, Files, Loaded) },
    !.
load(Path, _, module(Module, Exports), State, State) -->
    { library_file(Path), library_exports(Path, Module, Exports) },
    !,
    [library(Module)].
load(Path, place(_, _, Encoding, _), Loaded, state(Module, Syntax0, Files0),
     state(Module, Syntax, Files)) -->
    { put_assoc(Path, Files0, plain, Files1),
      module_syntax(Module, Syntax0, Syntax1)
    },
    read_file(place(Path, Path, Encoding, []), state(Module, Syntax1, Files1),
              state(_, Syntax2, Files)),
    { syntax_scope(Syntax0, Scope),
      scoped_syntax(Scope, Syntax2, Syntax),
      get_assoc(Path, Files, Loaded)
    }.

use(plain, _, _, _, State, State) -->
    [].
use(missing, Selection, _, _, State, State) -->
    { arg(1, State, Module) },
    missing_items(Selection, Module).
use(module(From, Exports), Selection, Reexport, place(_, Owner, _, _),
    state(Module, Syntax0, Files0), state(Module, Syntax, Files)) -->
    { selected_exports(Selection, From, Exports, Selected) },
    import_items(Selected, Module),
    (   { is_list(Selection), \+ library_module(From, _) }
    ->  named_items(Selected, Module)
    ;   []
    ),
    { exported_syntax(Selected, Module, Syntax0, Syntax) },
    { Reexport == true -> add_exports(Owner, Selected, Files0, Files) ; Files = Files0 }.

add_exports(Owner, Exports, Files0, Files) :-
    (   get_assoc(Owner, Files0, module(Module, Own))
    ->  append(Own, Exports, All),
        put_assoc(Owner, Files0, module(Module, All), Files)
    ;   Files = Files0
    ).
