:- module(nonterm_check_execution_cells,
          [ world_model/3,              % +Leaf, +Proof, -Model
            restores/2                  % +Key, +Bodies
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module(models).
:- use_module(summaries).
:- use_module(values).
:- use_module(world).

/** <module> What holds of the world throughout a loop

Under the setting `world`, a cell keeps its contents unless there is also the setting
changes(Cell, How, Patterns). Then all that is put in it must fit one of Patterns, and How is

  | `appended` | facts are added at the end, and none is removed |
  | `nonempty` | each removal is sure to be followed by an addition; a variable is always set |
  | `varying`  | anything else |

A stream that reads a string stays open, since close/1 has no model, and stays at its end.
*/

%!  world_model(+Leaf:compound, +Proof:compound, -Model:nonvar) is semidet.
%
%   Fails if Leaf can be left to its row. Model is `unknown` if it would break the settings,
%   and may use restoring(Key): succeed, provided that restores/2 holds of the goals that wait.

world_model(Leaf, Proof, Model) :-
    proof_settings(Proof, Settings),
    leaf_properties(Leaf, Properties),
    (   stream_model(Leaf, Settings, Streaming)
    ->  Model = Streaming
    ;   memberchk(world, Settings),
        cell_goal(Properties, Operation)
    ->  (   operation_model(Operation, Properties, Proof, Settings, Known)
        ->  Model = Known
        ;   once(( Operation \= gets(_, _, _) ; memberchk(sets(_, _, _, _), Properties) )),
            Model = unknown
        )
    ).

stream_model(builtin(open_string(Text, Stream), _), _, narrow(Stream, named(stream))) :-
    has_type(Text, union([atom, string])),
    free(Stream).
stream_model(Leaf, Settings, Model) :-
    text_reader(Leaf, Stream, Item, End),
    (   among(Stream, [current_input, user_input])
    ->  memberchk(input_at_end, Settings),
        Model = unify(Item, End)
    ;   has_type(Stream, named(stream_at_end))
    ->  Model = unify(Item, End)
    ;   has_type(Stream, union([named(stream), named(stream_at_end)])),
        free(Item),
        Leaf = builtin(Goal, _),
        functor(Goal, Name, _),
        memberchk(Name-Type,
                  [ get_code-integer(-1, 0x10ffff), peek_code-integer(-1, 0x10ffff), get_char-atom,
                    peek_char-atom, read_line_to_string-union([string, const(end_of_file)]) ]),
        Model = narrow(Item, Type)
    ).

%   A predicate whose first facts are not known has no cell, and no model speaks of it.

cell_goal(Properties, Operation) :-
    (   member(Operation, Properties),
        memberchk(Operation, [changes_database, declared_by_user, provided(_), gets(_, _, _)])
    ->  true
    ;   member(Operation, Properties),
        (   Operation = sets(_, _, _, _)
        ;   Operation =.. [Name, Key|_],
            memberchk(Name, [facts, adds, removes, removes_all]),
            memberchk(initially(Key, _), Properties)
        )
    ->  true
    ).

operation_model(gets(Store, Name, Value), Properties, Proof, Settings, Model) =>
    atom(Name),
    Cell =.. [Store, Name],
    proof_contents(Proof, Contents),
    (   memberchk(Cell-Values, Contents)
    ->  Values = [First]
    ;   Store == flag,
        proof_program(Proof, Program),
        program_flags_start_clear(Program),
        First = 0
    ),
    change(Cell, Settings, _, Patterns),
    one_of([First-[]|Patterns], unify, Value, Get),
    (   memberchk(sets(Store, Name, Setting, _), Properties)
    ->  Setting = value(New),
        Evaluate = if(builtin(atom(New), none), unify(Next, New), builtin(Next is New, none)),
        Model = and(Get, and(Evaluate, declared([sets(Store, Name, Next, kept)], none, none)))
    ;   Model = Get
    ).
operation_model(sets(Store, Name, Value, _), _, _, Settings, Model) =>
    atom(Name),
    Cell =.. [Store, Name],
    (   Store == flag
    ->  has_type(Value, union([atom, integer(-0x3fffffffffffffff, 0x3fffffffffffffff)]))
    ;   true
    ),
    change(Cell, Settings, _, Patterns),
    renamed(Value, Copy),
    blur(Copy),                                 % a reader gets the term itself, and may bind it
    fits_one(Patterns, Copy),
    Model = narrow(Value, any).
operation_model(Operation, Properties, Proof, Settings, Model), compound(Operation),
        Operation =.. [_, Key, _|_] =>
    loaded_facts(Properties, Key, Loaded),
    proof_contents(Proof, Contents),
    ( memberchk(facts(Key)-Facts, Contents) -> true ; Facts = Loaded ),
    maplist(plain_pattern, Facts, First),
    change(facts(Key), Settings, How, Later),
    facts_model(Operation, How, First, Later, Model).
operation_model(_, _, _, _, _) =>
    fail.

plain_pattern(Term, Term-[]).

change(Cell, Settings, How, Patterns) :-
    (   memberchk(changes(Cell, Stated, Added), Settings)
    ->  memberchk(Stated, [appended, nonempty, varying]),
        is_list(Added),
        maplist(valid_pattern, Added),
        How-Patterns = Stated-Added
    ;   How-Patterns = appended-[]
    ).

facts_model(facts(_, Head), How, First, Later, Model) :-
    append(First, Later, All),
    (   How == appended
    ->  include(may_match(Head), First, Matching),
        reverse(Matching, Reversed),
        any_number(Later, Head, Added),
        foldl(before(Head), Reversed, Added, Model)
    ;   any_number(All, Head, Others),
        (   How == nonempty
        ->  First \== [],
            one_of(All, unify, Head, Leading),
            Model = or(Leading, Others)
        ;   Model = Others
        )
    ).
facts_model(adds(_, Head, Where), How, _, Later, true) :-
    ( How == appended -> Where == last ; true ),
    term_attvars(Head, Unknowns),
    has_type(Unknowns, ground),                 % a cyclic term would raise
    fits_one(Later, Head).
facts_model(removes(Key, Head), How, First, Later, Model) :-
    facts_model(facts(Key, Head), How, First, Later, Found),
    removal(How, Key, Head, First, Later, Sequel),
    Model = and(Found, Sequel).
facts_model(removes_all(Key, Head), How, First, Later, Model) :-
    removal(How, Key, Head, First, Later, Model).

removal(appended, _, Head, First, Later, true) :-
    \+ ( member(Patterns, [First, Later]), member(Pattern, Patterns), may_match(Head, Pattern) ).
removal(nonempty, Key, _, _, _, restoring(Key)).
removal(varying, _, _, _, _, true).

may_match(Head, Pattern) :-
    pattern_term(Pattern, Fact),
    \+ \+ unify(Head, Fact, _).

fits_one(Patterns, Term) :-
    member(Pattern, Patterns),
    \+ \+ covers(Pattern, Term, _, _),
    !.

before(Head, Pattern, Rest, or(unify(Head, Fact), Rest)) :-
    pattern_term(Pattern, Fact).

any_number(Patterns, Head, Model) :-
    include(may_match(Head), Patterns, Matching),
    (   Matching == []
    ->  Model = fail
    ;   one_of(Matching, assume, Head, Each),
        Model = some(Each)
    ).

one_of(Patterns, Primitive, Term, Model) :-
    foldl(alternative(Primitive, Term), Patterns, impossible, Model).

alternative(Primitive, Term, Pattern, Others, either(Step, Others)) :-
    pattern_term(Pattern, Value),
    Step =.. [Primitive, Term, Value].

%!  restores(+Key, +Bodies:list) is semidet.
%
%   Bodies are sure to add a fact to Key before they call, fail, raise or look at a cell.

restores(Key, [Body|Bodies]) :-
    (   Body = and(First, Second)
    ->  restores(Key, [First, Second|Bodies])
    ;   memberchk(Body, [true, cut, commit(_)])
    ->  restores(Key, Bodies)
    ;   leaf_properties(Body, Properties),
        memberchk(adds(Key, _, _), Properties)
    ->  true
    ;   Body = builtin(_, _),
        leaf_model(Body, Model),
        surely(Model)
    ->  restores(Key, Bodies)
    ).
