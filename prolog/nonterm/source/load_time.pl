:- module(nonterm_source_load_time,
          [ load_time_items/3           % +Items, +Index, -Consequences
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(directives).
:- use_module(files).
:- use_module(flags).
:- use_module(hooks).
:- use_module(imports).
:- use_module(library_index).
:- use_module(mentions).
:- use_module(reach).
:- use_module(scopes).
:- use_module(stops).
:- use_module(syntax).

/** <module> What the goals that directives run do to the program

Each goal that they reach is harmless, or has a scope here, or spoils everything. Besides items, the
grammars describe what is settled at the end, when all the data is known:

  - `rest(Cause)`: the text after the directive may be read otherwise
  - `stops(Cause)`: it may not be loaded
  - `after_file(At, Item)`: Item holds for the text that is loaded after the file of At
  - `declares(Cause)`, `asserts(Cause)` and `exports(Cause)`, of a predicate that is computed

The items `changed(Key, Cause)` and `altered(Key, Cause)` say that Key may get or lose clauses as a
dynamic predicate does, or be changed in any other way. With `misread`, a syntax error may be none.
*/

%!  load_time_items(+Items:list, +Index:compound, -Consequences:list) is det.
%
%   The goal of `initialization(_, main)` is left out: nothing is asked after it. Any directive
%   is taken to run the bodies that hooks have `generated`.

load_time_items(Items, Index, Consequences) :-
    (   memberchk(runs(_, _, _, _), Items)
    ->  findall(File, member(text(File, _, _), Items), Files),
        empty_reach(Index, Reach0),
        (   member(runs(When, _, _, _), Items),
            memberchk(When, [now, condition, after_load])
        ->  Roots = Items
        ;   exclude(is_generated, Items, Roots)
        ),
        phrase(roots(Roots, [], Files, Reach0, Reach), Found),
        with_stops(Found, Roots, Files, Reach0, Steps),
        ( Reach == spoiled -> Names = [] ; reach_names(Reach, Names) ),
        phrase(settled(Steps, Names, []), Consequences)
    ;   Consequences = []
    ).

is_generated(runs(generated, _, _, _)).

% An initialization goal that throws leaves no text half loaded. But no goal is met twice,
% so the other roots are followed again without these, to see whether they reach it too.
with_stops(Found, Roots, Files, Reach0, Steps) :-
    partition(is_step(ends_run), Found, Ending, Others),
    (   Ending == []
    ->  Steps = Others
    ;   exclude(subsumes_term(runs(after_load, _, _, _)), Roots, Loading),
        phrase(roots(Loading, [], Files, Reach0, _), Again),
        include(is_step(stops(_)), Again, Stops),
        append(Others, Stops, Steps)
    ).

is_step(Kind, Consequence-_) :-
    \+ Consequence \= Kind.

roots([], _, _, Reach, Reach) -->
    [].
roots([Item|Rest], Waiting0, Files, Reach0, Reach) -->
    (   { Item = runs(When, _, _, _), memberchk(When, [now, condition, expansion, generated]) }
    ->  root(Rest, Files, Item, Reach0, Reach1),
        { Waiting = Waiting0 }
    ;   { Item = runs(after_load, _, _, _) }
    ->  { Reach1-Waiting = Reach0-[Item|Waiting0] }
    ;   { Item = end(_, _) }
    ->  { reverse(Waiting0, Due) },
        due_roots(Due, Rest, Files, Reach0, Reach1),
        { Waiting = [] }
    ;   { Reach1-Waiting = Reach0-Waiting0 }
    ),
    roots(Rest, Waiting, Files, Reach1, Reach).

due_roots([], _, _, Reach, Reach) -->
    [].
due_roots([Item|Items], Rest, Files, Reach0, Reach) -->
    root(Rest, Files, Item, Reach0, Reach1),
    due_roots(Items, Rest, Files, Reach1, Reach).

root(_, _, _, spoiled, Reach) -->
    !,
    { Reach = spoiled }.
root(Rest, Files, runs(When, Module, Goal, At), Reach0, Reach) -->
    { extend_reach(Goal, Module, At, spoils_everything(When, Files), Reach0, Reach1, Found),
      phrase(foldl(consequences(When, Files), Found), Consequences),
      ( memberchk(unmodelled(everything, _), Consequences) -> Reach = spoiled ; Reach = Reach1 )
    },
    foldl(step(Rest), Consequences).

% There is no need to look further then.
spoils_everything(When, Files, Found) :-
    Found = goal(_, _, _, _),
    phrase(consequences(When, Files, Found), Consequences),
    memberchk(unmodelled(everything, _), Consequences).

step(Rest, Consequence) -->
    [Consequence-Rest].

consequences(_, _, variable) -->
    [].
consequences(_, _, mutates) -->
    [].
consequences(When, _, library(Library, At)) -->
    { Item = library(Library, maybe, cause(use_module(Library), At)) },
    ( { When == after_load } -> [after_file(At, Item)] ; [Item] ).
consequences(When, Files, goal(Callee, Goal, Module, At)) -->
    { Cause = cause(Goal, At) },
    (   { Callee \== computed, stopping_goal(Goal) }
    ->  ( { When == after_load, Goal \== abort } -> [ends_run] ; [stops(Cause)] )
    ;   { Callee \== computed },
        effect(Goal, Module, Files, Cause)
    ->  []
    ;   [unmodelled(everything, Cause)]
    ).

effect(Goal, Module, _, Cause) -->
    { compound(Goal), compound_name_arguments(Goal, Name, [Clause|_]),
      memberchk(Name, [assert, asserta, assertz])
    },
    added_clause(Cause, Module, Clause).
effect(compile_aux_clauses(Clauses), Module, _, Cause) -->
    (   { is_list(Clauses), maplist(clause_of(Module), Clauses, Keys) }
    ->  foldl(declared(other, Cause), Keys)
    ;   [declares(Cause)]
    ),
    [unseen(Cause)].
effect(Goal, Module, _, Cause) -->
    { declares(Goal, Specification, Kind) },
    (   { declared_keys(Specification, Module, Keys) }
    ->  foldl(declared(Kind, Cause), Keys)
    ;   [declares(Cause)]
    ).
effect(discontiguous(_), _, _, Cause) -->
    [unmodelled(undefined, Cause)].
effect(op(Priority, Type, _), _, _, Cause) -->
    (   { ( var(Priority) ; integer(Priority) ),
          \+ \+ memberchk(Type, [xfx, xfy, yfx, fy, fx, xf, yf])
        }
    ->  [rest(Cause)]
    ;   []
    ).
effect(Goal, Module, _, Cause) -->
    { phrase(flag_items(Goal, Module, Cause), Items) },
    (   { Items = [flag(Flag, _, _)] }
    ->  ( { syntax_flag(Flag) } -> [rest(Cause)] ; [flag(Flag, _, Cause)] )
    ;   items(Items)
    ).
effect(Goal, _, _, Cause) -->
    { memberchk(Goal, [prolog_load_context(_, _), stream_property(_, _)]) },
    [rest(Cause)].
effect(export(_), _, _, Cause) -->
    [exports(Cause)].
effect(Goal, Module, Files, Cause) -->
    { load_goal(Goal, Specifications) },
    foldl(loaded_file(Module, Files, Cause), Specifications).
effect(Goal, Module, _, Cause) -->
    { goal_key(_, Goal, _:Name/_), memberchk(Name, [use_foreign_library, load_foreign_library]) },
    [foreign(Module), unmodelled(imports(Module), Cause)].
effect(import(_), Module, _, Cause) -->
    [unmodelled(imports(Module), Cause), unmodelled(undefined, Cause)].
effect(format_predicate(Letter, Head), _, _, Cause) -->
    (   { adds_directive(format_predicate(Letter, Head)) }
    ->  []                                      % its mention is enough
    ;   [unmodelled(builtins([format, print_message, debug]), Cause)]
    ).
effect(set_stream(Stream, Property), _, _, _) -->
    { Stream == user_output ; Stream == user_error ; subsumes_term(encoding(_), Property) }.
effect(Goal, _, _, Cause) -->
    { memberchk(Goal, [see(_), set_input(_), set_stream(_, _), set_prolog_IO(_, _, _)]) },
    [unmodelled(input, Cause)].
effect(Goal, _, _, _) -->
    { memberchk(Goal, [clause(_, _), clause(_, _, _), rule(_, _), rule(_, _, _)])
    ; harmless_directive(Goal)
    }.

clause_of(Module, Clause, Key) :-
    \+ directive_goal(Clause, _),
    clause_key(Clause, Module, Key).

added_clause(Cause, Module, Clause) -->
    (   { clause_key(Clause, Module, Key) }
    ->  { Key = Home:PI, key_goal(Key, Head) },
        (   { expansion_hook(PI, _) }
        ->  [unmodelled(everything, Cause)]
        ;   { hook_scope(Home:Head, Scope) }
        ->  [unmodelled(Scope, Cause)]
        ;   [changed(Key, Cause)]
        )
    ;   { subsumes_term(_:_, Clause), Clause = _:Inner, clause_key(Inner, Module, _:Name/Arity),
          \+ expansion_hook(Name/Arity, _)
        }
    ->  [unmodelled(name(_, Name), Cause)]
    ;   [asserts(Cause)]
    ).

declares(Goal, Specification, Kind) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, Arguments),
    (   Name-Arguments = abolish-[Functor, Arity]
    ->  Specification-Kind = Functor/Arity-other
    ;   Name-Arguments = copy_predicate_clauses-[_, Specification]
    ->  Kind = other
    ;   Arguments = [Specification|_],
        (   memberchk(Name, [dynamic, thread_local])
        ->  Kind = (dynamic)
        ;   memberchk(Name, [ abolish, table, untable, det, multifile, meta_predicate,
                              module_transparent, redefine_system_predicate, compile_predicates,
                              wrap_predicate, unwrap_predicate ]),
            Kind = other
        )
    ).

declared(dynamic, Cause, Key) -->
    [changed(Key, Cause)].
declared(other, Cause, Key) -->
    [altered(Key, Cause)].

load_goal(load_files(Files, _), Specifications) :-
    !,
    load_goal(consult(Files), Specifications).
load_goal(Goal, Specifications) :-
    load_directive(Goal, Specifications, _, _).

% A file that is read as a part of the text, or is not there, changes nothing.
loaded_file(Module, Files, Cause, Qualified) -->
    { unqualify(Qualified, user, _, Specification) },
    (   { \+ ground(Specification) }
    ->  (   { subsumes_term(library(_), Specification) }
        ->  missing_items(all, Module, Cause)
        ;   [unmodelled(everything, Cause)]
        )
    ;   { member(From, [none|Files]), source_path(Specification, From, Path) }
    ->  (   { memberchk(Path, Files) }
        ->  [again(Path, Cause)]
        ;   { library_file(Path), \+ sub_atom(Path, _, _, _, '/dialect/'),
              library_exports(Path, Library, Exports)
            }
        ->  [library(Library, maybe, Cause)],
            foldl(late_import(Module, Cause), Exports)
        ;   [unmodelled(everything, Cause)]
        )
    ;   missing_items(all, Module, Cause)
    ).

late_import(Module, Cause, Export) -->
    (   { Export = Name/Arity-Key, \+ autoload_key(Name/Arity, Key) }
    ->  [unmodelled(name(Module, Name), Cause)]
    ;   []
    ).

% Of each kind the first is enough, as its Rest holds that of the later ones.
settled([], _, _) -->
    [].
settled([Consequence-Rest|Steps], Names, Done) -->
    (   { memberchk(Consequence, [rest(Cause), declares(Cause), asserts(Cause), exports(Cause)]) }
    ->  { functor(Consequence, Kind, _) },
        ( { memberchk(Kind, Done) } -> [] ; computed(Kind, Cause, Rest, Names) ),
        { sort([Kind|Done], Settled) }
    ;   { Consequence = stops(Cause) }
    ->  { length(Rest, Length) },
        (   { member(stops(Longer), Done), Longer >= Length }
        ->  { Settled = Done }
        ;   unreached(Rest, Cause),
            { Settled = [stops(Length)|Done] }
        )
    ;   { Consequence = after_file(At, Item) }
    ->  ( { clauses_follow(At, Rest) } -> [Item] ; [] ),
        { Settled = Done }
    ;   [Consequence],
        { Settled = Done }
    ),
    settled(Steps, Names, Settled).

clauses_follow(at(File, _), Rest) :-
    ( append(_, [end(File, _)|After], Rest) -> true ; After = Rest ),
    memberchk(clause(_, _, _), After).

computed(rest, Cause, Rest, _) -->
    later_predicates(Rest, [part('')], Cause),
    (   { memberchk(clause(_, _, _), Rest) ; memberchk(error(_), Rest) }
    ->  [misread, unmodelled(undefined, Cause)]
    ;   []
    ).
computed(exports, Cause, _, Names) -->
    foldl(named(new_names, Cause), Names).
computed(declares, Cause, _, Names) -->
    foldl(named(names, Cause), Names).
computed(asserts, Cause, Rest, Names) -->
    foldl(named(new_names, Cause), Names),
    later_predicates(Rest, Names, Cause),
    (   { Names = [Written|_],
          ( expansion_hook(Hook/_, _) ; Hook = prolog_exception_hook ),
          has_name(Written, Hook)
        }
    ->  [unmodelled(everything, Cause)]
    ;   []
    ).

named(Kind, Cause, Names) -->
    { Scope =.. [Kind, Names] },
    [unmodelled(Scope, Cause)].

later_predicates(Rest, Names, Cause, Items, Tail) :-
    findall(Key,
            (   member(clause(Key, _, _), Rest),
                Key = _:Name/_,
                once(( member(Some, Names), has_name(Some, Name) ))
            ),
            All),
    sort(All, Keys),
    foldl(later_predicate(Cause), Keys, Items, Tail).

later_predicate(Cause, Key) -->
    [unmodelled(predicate(Key), Cause)].
