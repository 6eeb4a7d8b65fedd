:- module(nonterm_source_directives,
          [ directive_items//2,         % +Directive, +Module
            goal_effects//2,            % +Term, +Module
            items//1,                   % +Items
            assumed_flag/2,             % ?Flag, ?Value
            clause_key/3,               % +Clause, +Module, -Key
            expansion_hook/3,           % ?Name, ?Arity, ?Kind
            loader/1,                   % +Name
            table_mode/3                % +Module, ?Written, -Mode
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(rules).

/** <module> What declarations and side effects say about predicates

The items are those of unit.pl.
*/

%!  directive_items(+Directive:callable, +Module:atom)// is det.
%
%   For the directives that neither load files nor change the syntax.

directive_items(Directive, Module) -->
    { compound(Directive),
      compound_name_arguments(Directive, Name, [Specification|Options]),
      declaration(Name, Options, Kind)
    },
    !,
    each(Specification, Kind, Module).
directive_items(Directive, _) -->
    { memberchk(Directive, [set_prolog_flag(Flag, Value), create_prolog_flag(Flag, Value, _)]) },
    !,
    flag_items(Flag, Value).
directive_items(Directive, _) -->
    { goal_key(_, Directive, _:PI), harmless(PI) },
    !.
directive_items(Directive, Module) -->
    { memberchk(Directive, [initialization(Goal), initialization(Goal, _)]) },
    !,
    (   { Directive = initialization(_, When), \+ When \= now }
    ->  [runs(Module, Goal)]
    ;   [starts(Module, Goal)]
    ).
directive_items(Directive, _) -->
    { memberchk(Directive, [arithmetic_function(_), expects_dialect(_), set_module(_),
                            add_import_module(_, _, _), delete_import_module(_, _)]),
      Directive \== expects_dialect(swi)
    },
    !,
    [tainted].
directive_items(Directive, Module) -->
    [runs(Module, Directive)].

declaration(dynamic, _, property(dynamic)).
declaration(thread_local, [], property(dynamic)).
declaration(multifile, [], property(dynamic)).
declaration(discontiguous, [], property(declared)).
declaration(module_transparent, [], property(transparent)).
declaration(det, [], property(opaque(side_effect))).
declaration(meta_predicate, [], meta).
declaration(table, [], table).

harmless(PI) :-
    memberchk(PI, [ true/0, (mode)/1, (public)/1, (volatile)/1, noprofile/1, non_terminal/1,
                    style_check/1, encoding/1, license/1, license/2, predicate_options/3,
                    '$hide'/1, '$clausable'/1, '$iso'/1, require/1, debug/1, nodebug/1,
                    set_test_options/1 ]).

each(Specification, _, _) -->
    { var(Specification) },
    !,
    [tainted].
each([A|B], table, Module) -->                  % SWI-Prolog 9 rejects a list
    !,
    each([A|B], property(opaque(unreadable)), Module).
each([], _, _) -->
    !.
each(Specification, Kind, Module) -->
    { Specification = [A|B] ; Specification = (A, B) },
    !,
    each(A, Kind, Module),
    each(B, Kind, Module).
each(Module:Specification, Kind, _) -->
    { atom(Module) },
    !,
    each(Specification, Kind, Module).
each(Specification as Options, Kind, Module) -->
    !,
    (   { Kind == (table), \+ plain_tabling(Options) }
    ->  each(Specification, property(opaque(side_effect)), Module)
    ;   each(Specification, Kind, Module)
    ).
each(Specification, Kind, Module) -->
    (   { named_key(Specification, Module, Key) }
    ->  { indicator_property(Kind, Property) },
        [property(Key, Property)]
    ;   { callable(Specification) }
    ->  { goal_key(Module, Specification, Key),
          head_property(Kind, Specification, Module, Property)
        },
        [property(Key, Property)]
    ;   [tainted]
    ).

plain_tabling(Options) :-
    nonvar(Options),
    (   Options = (A, B)
    ->  plain_tabling(A),
        plain_tabling(B)
    ;   memberchk(Options, [variant, private])
    ).

named_key(PI, Module, Key) :-
    ground(PI),
    ( PI = Name/Arity ; PI = Name//Arity ),
    unqualify(Name, Module, _, Plain),
    atom(Plain),
    integer(Arity),
    Arity >= 0,
    !,
    indicator_key(Module, PI, Key).

indicator_property(property(Property), Property).
indicator_property(table, tabled(variant)).
indicator_property(meta, opaque(unreadable)).

head_property(property(Property), _, _, Property).
head_property(meta, Head, _, meta(Head)).
head_property(table, Head, Module, Property) :-
    (   compound(Head)
    ->  compound_name_arguments(Head, _, Arguments)
    ;   Arguments = []
    ),
    (   maplist(table_mode(Module), Arguments, Modes)
    ->  (   maplist(==(index), Modes)
        ->  Property = tabled(variant)
        ;   Property = tabled(moded(Modes))
        )
    ;   Property = opaque(side_effect)
    ).

%!  table_mode(+Module:atom, ?Written:any, -Mode:any) is semidet.
%
%   Mode is the meaning of an argument of a `:- table` head. Fails if it is not modelled.

table_mode(Module, Written, Mode) :-
    (   var(Written)
    ->  Mode = index
    ;   Written = lattice(Join0)
    ->  unqualify(Join0, Module, JoinModule, Join),
        (   atom(Join)
        ->  Name = Join
        ;   subsumes_term(_/3, Join)
        ->  Join = Name/3,
            atom(Name)
        ;   compound(Join),
            compound_name_arity(Join, Name, 3)
        ),
        Mode = lattice(JoinModule:Name/3)
    ;   memberchk(Written-Mode, [ index-index, (+)-index, first-first, (-)-first, last-last,
                                  min-min, max-max, sum-sum ])
    ).

flag_items(Qualified, Value) -->
    { unqualify(Qualified, user, _, Flag) },
    (   { \+ atom(Flag) }
    ->  [tainted]
    ;   { Flag == unknown }
    ->  ( { Value == error } -> [] ; [open] )
    ;   { Flag == optimise_unify }
    ->  [literal_guards]
    ;   { Flag == optimise, Value \== false }
    ->  [compiled_arithmetic]
    ;   { assumed_flag(Flag, Assumed), Value \== Assumed }
    ->  [tainted]
    ;   []
    ).

%!  assumed_flag(?Flag:atom, ?Value:atom) is nondet.
%
%   The model of unification, arithmetic, loading and tabling holds for these values.

assumed_flag(occurs_check, false).
assumed_flag(iso, false).
assumed_flag(autoload, true).
assumed_flag(prefer_rationals, false).
assumed_flag(float_overflow, error).
assumed_flag(float_zero_div, error).
assumed_flag(float_undefined, error).
assumed_flag(float_rounding, to_nearest).
assumed_flag(clpfd_monotonic, false).
assumed_flag(char_conversion, false).
assumed_flag(allow_variable_name_as_functor, false).
assumed_flag(allow_dot_in_atom, false).
assumed_flag(table_subsumptive, false).
assumed_flag(table_incremental, false).
assumed_flag(max_rational_size, infinite).
assumed_flag(max_integer_size, infinite).
assumed_flag(max_answers_for_subgoal, infinite).
assumed_flag(max_table_answer_size, infinite).
assumed_flag(max_table_subgoal_size, infinite).

%!  goal_effects(+Term:any, +Module:atom)// is det.
%
%   What running any subterm of Term could do to the program. Every subterm counts, because any
%   may reach a meta-call.

goal_effects(Term, Module) -->
    (   { compound(Term) }
    ->  (   { Term = Qualifier:Inner, atom(Qualifier) }
        ->  goal_effects(Inner, Qualifier)
        ;   { compound_name_arguments(Term, Name, Arguments) },
            (   { effect(Name, Effect) }
            ->  effect_items(Effect, Arguments, Module)
            ;   []
            ),
            argument_effects(Arguments, Module)
        )
    ;   { atom(Term), effect(Term, changes) }       % a closure, as in maplist(assertz, Facts)
    ->  [open]
    ;   []
    ).

argument_effects([], _) -->
    [].
argument_effects([Argument|Arguments], Module) -->
    (   { Arguments == [] }
    ->  goal_effects(Argument, Module)
    ;   goal_effects(Argument, Module),
        argument_effects(Arguments, Module)
    ).

effect(assert, changes).
effect(asserta, changes).
effect(assertz, changes).
effect(retract, changes).
effect(retractall, changes).
effect(dynamic, declares(dynamic)).
effect(abolish, declares(opaque(side_effect))).
effect(table, declares(opaque(side_effect))).
effect(untable, declares(opaque(side_effect))).
effect(wrap_predicate, wraps).
effect(redefine_system_predicate, wraps).
effect(set_prolog_flag, flag).
effect(consult, loads).
effect(ensure_loaded, loads).
effect(use_module, loads).
effect(load_files, loads).
effect(import, loads).
effect(compile_aux_clauses, loads).
effect(use_foreign_library, loads).
effect(load_foreign_library, loads).

%!  loader(+Name:atom) is semidet.
%
%   A built-in of this name adds predicates.

loader(Name) :-
    effect(Name, loads).

effect_items(changes, [Clause|_], Module) -->
    !,
    (   { clause_key(Clause, Module, Key) }
    ->  [property(Key, dynamic)]
    ;   [open]
    ).
effect_items(declares(Property), Arguments, Module) -->
    { Arguments = [Name, Arity], named_key(Name/Arity, Module, Key) },
    !,
    [property(Key, Property)].
effect_items(declares(Property), [Specification|_], Module) -->
    { phrase(each(Specification, property(Property), Module), Items),
      \+ memberchk(tainted, Items)
    },
    !,
    items(Items).
effect_items(wraps, [Head|_], Module) -->
    { clause_key(Head, Module, Key) },
    !,
    [property(Key, opaque(side_effect))].
effect_items(flag, [Flag, Value], _) -->
    { ground(Flag) },
    !,
    flag_items(Flag, Value).
effect_items(_, _, _) -->
    [open].

%!  items(+Items:list)// is det.

items(Items, List, Tail) :-
    append(Items, Tail, List).

%!  expansion_hook(?Name:atom, ?Arity:integer, ?Kind:oneof([term, goal])) is nondet.

expansion_hook(term_expansion, 2, term).
expansion_hook(term_expansion, 4, term).
expansion_hook(goal_expansion, 2, goal).
expansion_hook(goal_expansion, 4, goal).

%!  clause_key(+Clause:any, +Module:atom, -Key:compound) is semidet.
%
%   Clause, as assertz/1 takes it, is known to be one of Key.

clause_key(Clause0, Module0, Key) :-
    unqualify(Clause0, Module0, Module, Clause),
    callable(Clause),
    (   ( Clause = (Head :- _) ; Clause = (Head => _) ; Clause = (Head, _) )
    ->  clause_key(Head, Module, Key)
    ;   Clause \= _:_,
        goal_key(Module, Clause, Key)
    ).
