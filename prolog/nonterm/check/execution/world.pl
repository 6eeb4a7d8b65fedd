:- module(nonterm_check_execution_world,
          [ in_new_world/4,             % +Program, +Start, -World, :Goal
            world_step/2,               % +Leaf, +World
            world_contents/2,           % +World, -Contents
            world_assumptions/2,        % +World, -Assumptions
            loaded_facts/3,             % +Properties, -Key, -Heads
            text_reader/4               % +Leaf, -Stream, -Item, -End
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module(primitives).
:- use_module(values).

/** <module> What a replay keeps in place of Prolog's database, variables and streams

A _cell_ is facts(Key), global(Name) or flag(Name), and holds a list of Time-Term: the facts in
order, or the one value. What b_setval/2 has set is kept apart, where backtracking undoes it, and
counts if it is the later of the two.
*/

:- record world(program, start, assumptions=[], time=0, lasting=t, undoable=[], streams=[]).

:- meta_predicate in_new_world(+, +, -, 0).

%!  in_new_world(+Program, +Start:oneof([fresh, unknown]), -World:compound,
%!               :Goal:callable) is semidet.
%
%   A `fresh` world is as loading left it, and its standard input is at its end.

in_new_world(Program, Start, World, Goal) :-
    make_world([program(Program), start(Start)], World),
    call_cleanup(once(Goal), ( world_streams(World, Open), maplist(close, Open) )).

%!  world_assumptions(+World:compound, -Assumptions:list) is det.
%!  world_contents(+World:compound, -Contents:list(pair)) is det.
%
%   Contents has Cell-Terms for each cell that the run has changed, and stream(Stream)-Place for
%   each open stream, where Place is `end` or a count of characters.

world_contents(World, Contents) :-
    world_lasting(World, Lasting),
    assoc_to_keys(Lasting, Cells),
    findall(Cell-Terms,
            ( member(Cell, Cells), held(World, Cell, Timed), pairs_values(Timed, Terms) ),
            Contents,
            Places),
    world_streams(World, Open),
    findall(stream(Stream)-Place,
            (   member(Stream, Open),
                ( peek_code(Stream, -1) -> Place = end ; character_count(Stream, Place) )
            ),
            Places).

held(World, Cell, Timed) :-
    world_lasting(World, Lasting),
    get_assoc(Cell, Lasting, Kept),
    world_undoable(World, Undoable),
    (   memberchk(Cell-(Time-Value), Undoable),
        \+ ( Kept = [Later-_], Later > Time )
    ->  Timed = [Time-Value]
    ;   Timed = Kept
    ).

hold(World, Cell, Timed) :-
    world_lasting(World, Lasting0),
    put_assoc(Cell, Lasting0, Timed, Lasting),
    nb_set_lasting_of_world(Lasting, World).

now(World, Time) :-
    world_time(World, Before),
    Time is Before + 1,
    nb_set_time_of_world(Time, World).

%!  world_step(+Leaf:compound, +World:compound) is nondet.
%
%   Run Leaf in World.
%
%   @throws replay_gives_up unless that is sure to go as it does in Prolog.

world_step(Leaf, World) :-
    insist(leaf_properties(Leaf, Properties)),
    (   Leaf = builtin(open_string(Text, Stream), _)
    ->  insist(( ( atom(Text) ; string(Text) ), var(Stream) )),
        world_streams(World, Open),
        sig_atomic(( open_string(Text, New), nb_set_streams_of_world([New|Open], World) )),
        Stream = New
    ;   Leaf = builtin(close(Stream), _)
    ->  world_streams(World, Open),
        insist(( among(Stream, Open), selectchk(Stream, Open, Left) )),
        sig_atomic(( nb_set_streams_of_world(Left, World), close(Stream) ))
    ;   text_reader(Leaf, Stream, Item, End)
    ->  Leaf = builtin(Goal, _),
        read_text(Goal, Stream, Item, End, World)
    ;   loaded_facts(Properties, Key, Heads)
    ->  insist(( member(Operation, Properties), on_facts(Operation, Key) )),
        (   held(World, facts(Key), Facts)
        ->  database(Operation, Facts, World)
        ;   world_start(World, fresh)
        ->  findall(loaded(Number)-Head, nth1(Number, Heads, Head), Facts),
            database(Operation, Facts, World)
        ;   on_unknown_facts(Operation, World)
        )
    ;   variable(Properties, World)
    ).

%!  loaded_facts(+Properties:list, -Key:compound, -Heads:list) is semidet.
%
%   The goal is on the dynamic predicate Key, which is sure to exist and starts with Heads.

loaded_facts(Properties, Key, Heads) :-
    memberchk(initially(Key, Heads), Properties),
    once(( memberchk(safe([]), Properties) ; memberchk(succeeds(_), Properties) )).

on_facts(facts(Key, _), Key).
on_facts(adds(Key, _, _), Key).
on_facts(removes(Key, _), Key).
on_facts(removes_all(Key, _), Key).

on_unknown_facts(adds(_, Head, _), _) =>
    insist(small_term(Head)).
on_unknown_facts(removes_all(Key, Head), World) =>
    insist(concrete(Head)),
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    ( Head =@= General -> hold(World, facts(Key), []) ; true ).
on_unknown_facts(_, _) =>
    throw(replay_gives_up).

database(facts(_, Head), Facts, _) :-
    member(_-Fact, Facts),
    copy_term(Fact, Head).
database(adds(Key, Head, Where), Facts0, World) :-
    insist(( concrete(Head), small_term(Head) )),
    now(World, Time),
    insist(memberchk(Where-Parts, [first-[[Time-Head], Facts0], last-[Facts0, [Time-Head]]])),
    append(Parts, Facts),
    hold(World, facts(Key), Facts).
database(removes(Key, Head), Facts, World) :-
    insist(concrete(Head)),
    member(Time-Fact, Facts),
    copy_term(Fact, Head),
    ( held(World, facts(Key), Present) -> true ; Present = Facts ),
    insist(selectchk(Time-_, Present, Left)),   % releases differ on one that is already gone
    hold(World, facts(Key), Left).
database(removes_all(Key, Head), Facts, World) :-
    insist(concrete(Head)),
    findall(Time-Fact, ( member(Time-Fact, Facts), Fact \= Head ), Left),
    hold(World, facts(Key), Left).

variable(Properties, World) :-
    (   memberchk(gets(Store, Name, Value), Properties)
    ->  variable_cell(Store, Name, Cell),
        (   held(World, Cell, Timed)
        ->  insist(Timed = [_-Current])
        ;   world_program(World, Program),
            insist(( world_start(World, fresh), Store == flag )),
            insist(program_flags_start_clear(Program)),
            Current = 0
        ),
        Value = Current,
        (   memberchk(sets(Store, Name, Setting, _), Properties)
        ->  insist(( Setting = value(New), evaluated(New, Next) )),
            assign(kept, Cell, Next, World)
        ;   true
        )
    ;   insist(memberchk(sets(Store, Name, Value, Undo), Properties)),
        variable_cell(Store, Name, Cell),
        assign(Undo, Cell, Value, World)
    ).

variable_cell(Store, Name, Cell) :-
    insist(atom(Name)),
    Cell =.. [Store, Name].

evaluated(New, Value) :-
    (   atom(New)
    ->  Value = New
    ;   runnable(Value is New),
        catch(Value is New, error(Formal, Context), ( goal_error(Formal, Context), fail ))
    ).

assign(Undo, Cell, Value, World) :-
    insist(( ground(Value), small_term(Value) )),
    insist(( Cell = global(_) ; atom(Value) ; integer(Value), abs(Value) < 1 << 62 )),
    now(World, Time),
    (   Undo == kept
    ->  hold(World, Cell, [Time-Value])
    ;   ( held(World, Cell, _) -> true ; hold(World, Cell, []) ),
        world_undoable(World, Undoable),
        set_undoable_of_world([Cell-(Time-Value)|Undoable], World)
    ).

%!  text_reader(+Leaf:compound, -Stream:any, -Item:any, -End:atomic) is semidet.
%
%   At the end of Stream, all that Leaf does is to unify Item with End. A bound Item of another
%   kind, an option, or a read of bytes might raise.

text_reader(builtin(Goal, At), Stream, Item, End) :-
    leaf_properties(builtin(Goal, At), Properties),
    member(Property, Properties),
    (   Property = at_end(Stream)
    ->  Item-End = true-true
    ;   ( Property = reads(Stream, Item, End) ; Property = peeks(Stream, Item, End) ),
        Goal =.. [Name|Arguments],
        \+ sub_atom(Name, _, _, 0, byte),
        forall(member(Argument, Arguments), among(Argument, [Stream, Item, []])),
        ( Name == read ; Item == End ; var(Item), \+ unknown_type(Item, _) )
    ),
    !.

read_text(Goal, Stream, Item, End, World) :-
    (   among(Stream, [current_input, user_input])
    ->  insist(world_start(World, fresh)),
        nb_set_assumptions_of_world([input_at_end], World),
        Item = End
    ;   world_streams(World, Open),
        insist(among(Stream, Open)),
        (   peek_code(Stream, -1)
        ->  Item = End
        ;   Goal = read_line_to_string(_, _)
        ->  read_string(Stream, "\n", "\r", Separator, Line),
            ( Separator-Line == (-1)-"" -> Item = End ; Item = Line )
        ;   functor(Goal, Name, _),
            insist(memberchk(Name, [get_char, get_code, peek_char, peek_code, at_end_of_stream])),
            call(Goal)
        )
    ).
