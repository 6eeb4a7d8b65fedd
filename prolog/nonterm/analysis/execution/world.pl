:- module(nonterm_execution_world,
          [ with_world/4,               % +Program, +Start, -World, :Goal
            world_action/3,             % +Leaf, +World, -Action
            world_state/2,              % +World, -State
            world_assumptions/2,        % +World, -Assumptions
            first_facts/3,              % +Properties, +Key, -Heads
            first_value/3,              % +Program, +Cell, -Value
            reading/4                   % +Leaf, -Stream, -Item, -End
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nb_rbtrees)).
:- use_module(library(pairs)).
:- use_module(library(rbtrees)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module(guards).

/** <module> The database, flags, global variables and streams of a run

A _cell_ is facts(Key), global(Name) or flag(Name). Cells outlive backtracking. The only streams
are those that read a string.
*/

:- record world(program, cells, start, input_read=false, streams=[], added=0).

:- meta_predicate with_world(+, +, -, 0).

%!  with_world(+Program, +Start:oneof([unknown, loaded, at_end]), -World:compound,
%!             :Goal:callable) is semidet.
%
%   A `loaded` world has the cells that loading leaves. With `at_end`, standard input is at its
%   end as well.

with_world(Program, Start, World, Goal) :-
    rb_new(Cells),
    make_world([program(Program), cells(Cells), start(Start)], World),
    call_cleanup(once(Goal), ( world_streams(World, Streams), maplist(close, Streams) )).

%!  world_state(+World:compound, -State:list(pair)) is det.
%
%   State pairs each changed cell with the list of its facts or values, and stream(Stream) with
%   `end` or the number of characters read.

world_state(World, State) :-
    world_cells(World, Cells),
    rb_visit(Cells, Stored),
    maplist(cell_state, Stored, Contents),
    world_streams(World, Streams),
    maplist(stream_state, Streams, Positions),
    append(Contents, Positions, State).

cell_state(Cell-Stored, Cell-Values) :-
    ( Stored = box(Values) -> true ; pairs_values(Stored, Values) ).

stream_state(Stream, stream(Stream)-Position) :-
    ( at_end_of_stream(Stream) -> Position = end ; character_count(Stream, Position) ).

%!  world_assumptions(+World:compound, -Assumptions:list) is det.

world_assumptions(World, Assumptions) :-
    ( world_input_read(World, true) -> Assumptions = [input_at_end] ; Assumptions = [] ).

%!  world_action(+Leaf:compound, +World:compound, -Action:callable) is semidet.
%
%   Action does to World what Leaf does to Prolog's own. Fails if that is not known.

world_action(Leaf, World, nonterm_execution_world:Action) :-
    leaf_properties(Leaf, Properties),
    (   Leaf = builtin(Goal, _),
        stream_action(Goal, World, Action)
    ->  true
    ;   reading(Leaf, Stream, Item, End)
    ->  Leaf = builtin(Goal, _),
        read_action(Goal, Stream, Item, End, World, Action)
    ;   member(Property, Properties),
        cell_action(Property, Properties, World, Action)
    ->  true
    ).

cell_action(facts(Key, Head), Properties, World, known_fact(Facts, Head, _)) :-
    stored_facts(Key, Properties, World, Facts).
cell_action(adds(Key, Head, Where), Properties, World, add_fact(World, Key, Facts, Head, Where)) :-
    storable(Head),
    stored_facts(Key, Properties, World, Facts).
cell_action(removes(Key, Head), Properties, World, remove_fact(World, Key, Facts, Head)) :-
    term_attvars(Head, []),
    stored_facts(Key, Properties, World, Facts).
cell_action(removes_all(Key, Head), Properties, World, store(World, facts(Key), Kept)) :-
    term_attvars(Head, []),
    stored_facts(Key, Properties, World, Facts),
    exclude(unifies_with(Head), Facts, Kept).
cell_action(adds(Key, Head, _), Properties, _, true) :-  % to facts that are not known
    storable(Head),
    first_facts(Properties, Key, _).
cell_action(removes_all(Key, Head), Properties, World, Action) :-
    term_attvars(Head, []),
    first_facts(Properties, Key, _),
    ( is_most_general_term(Head) -> Action = store(World, facts(Key), []) ; Action = true ).
cell_action(gets(Store, Name, Value), Properties, World, (Value = Current, Update)) :-
    variable_cell(Store, Name, Cell),
    (   fetch(World, Cell, box(Values))
    ->  Values = [Current]
    ;   \+ world_start(World, unknown),
        world_program(World, Program),
        first_value(Program, Cell, Current)
    ),
    (   memberchk(sets(Store, Name, value(New), _), Properties)
    ->  \+ \+ ( Value = Current -> may_run(_ is New) ; true ),
        Update = update_flag(World, Cell, New)
    ;   Update = true
    ).
cell_action(sets(Store, Name, Value, Undo), Properties, World, set(Undo, World, Cell, Value)) :-
    \+ memberchk(gets(_, _, _), Properties),
    variable_cell(Store, Name, Cell),
    ground(Value),
    storable(Value),
    ( Store == flag -> flag_value(Value) ; true ).

%!  first_facts(+Properties:list, +Key, -Heads:list) is semidet.
%!  first_value(+Program, +Cell:compound, -Value:integer) is semidet.
%
%   What loading leaves in a cell, if that is known. A predicate that is not declared may raise.

first_facts(Properties, Key, Heads) :-
    memberchk(initially(Key, Heads), Properties),
    once(( memberchk(succeeds(_), Properties) ; memberchk(safe([]), Properties) )).

first_value(Program, flag(_), 0) :-
    program_flags_start_clear(Program).

variable_cell(Store, Name, Cell) :-
    atom(Name),
    Cell =.. [Store, Name].

storable(Term) :-
    term_attvars(Term, []),
    fits(Term, 10 000).

fetch(World, Cell, Value) :-
    world_cells(World, Cells),
    rb_lookup(Cell, Value, Cells).

store(World, Cell, Value) :-
    '$term_size'(Value, _, Size),
    spend(Size // 8),
    world_cells(World, Cells),
    (   nb_rb_get_node(Cells, Cell, Node)
    ->  nb_rb_set_node_value(Node, Value)
    ;   nb_rb_insert(Cells, Cell, Value)
    ).

%   The database. A fact is Number-Head, and a goal sees the list as it was at the call.

:- public known_fact/3, add_fact/5, remove_fact/4.

stored_facts(Key, Properties, World, Facts) :-
    first_facts(Properties, Key, Heads),
    (   fetch(World, facts(Key), Stored)
    ->  Facts = Stored
    ;   \+ world_start(World, unknown),
        foldl(loaded_fact, Heads, Facts, 0, _)
    ).

loaded_fact(Head, Number-Head, Last, Number) :-
    Number is Last - 1.

unifies_with(Head, _-Fact) :-
    unifiable(Fact, Head, _).

known_fact(Facts, Head, Number) :-
    member(Number-Fact, Facts),
    unifiable(Fact, Head, _),
    copy_term(Fact, Head).

add_fact(World, Key, Facts0, Head, Where) :-
    world_added(World, Last),
    Number is Last + 1,
    nb_set_added_of_world(Number, World),
    ( Where == first -> Facts = [Number-Head|Facts0] ; append(Facts0, [Number-Head], Facts) ),
    store(World, facts(Key), Facts).

%   Releases differ on a fact that has been removed since the call.

remove_fact(World, Key, Visible, Head) :-
    known_fact(Visible, Head, Number),
    ( fetch(World, facts(Key), Stored) -> true ; Stored = Visible ),
    (   selectchk(Number-_, Stored, Left)
    ->  store(World, facts(Key), Left)
    ;   throw(interpreter(blocked(builtin(retract(Head), none), none)))
    ).

%   Variables. Backtracking restores the inside of a box, and a lasting value gets a new box.

:- public set/4, update_flag/3.

set(kept, World, Cell, Value) :-
    store(World, Cell, box([Value])).
set(undone, World, Cell, Value) :-
    ( fetch(World, Cell, _) -> true ; store(World, Cell, box([])) ),
    fetch(World, Cell, Box),
    setarg(1, Box, [Value]).

update_flag(World, Cell, New) :-
    ( atom(New) -> Value = New ; Value is New ),
    (   flag_value(Value)
    ->  set(kept, World, Cell, Value)
    ;   throw(interpreter(blocked(builtin(set_flag(Cell, Value), none), none)))
    ).

flag_value(Value) :-
    ( integer(Value) -> abs(Value) < 1 << 62 ; atom(Value) ).

%   Input

%!  reading(+Leaf:compound, -Stream:any, -Item:any, -End:atomic) is semidet.
%
%   Leaf reads or peeks at text, and at the end of Stream does nothing but unify Item with End.

reading(builtin(Goal, At), Stream, Item, End) :-
    leaf_properties(builtin(Goal, At), Properties),
    (   memberchk(at_end(Stream), Properties)
    ->  End = true
    ;   ( memberchk(reads(Stream, Item, End), Properties)
        ; memberchk(peeks(Stream, Item, End), Properties)
        )
    ->  Goal =.. [Name|Arguments],
        \+ memberchk(Name, [get_byte, peek_byte]),
        forall(member(Argument, Arguments),
               ( Argument == Stream ; Argument == Item ; Argument == [] )),
        ( var(Item) ; Item == End ; Name == read )
    ),
    !.

:- public open_text/3, close_text/2, next_line/2.

stream_action(open_string(Text, Stream), World, open_text(World, Text, Stream)) :-
    ( atom(Text) ; string(Text) ),
    var(Stream).
stream_action(close(Stream), World, close_text(World, Stream)) :-
    own_stream(World, Stream).

own_stream(World, Stream) :-
    nonvar(Stream),
    world_streams(World, Streams),
    memberchk(Stream, Streams).

open_text(World, Text, Stream) :-
    spend(200),
    world_streams(World, Streams),
    sig_atomic(( open_string(Text, New), nb_set_streams_of_world([New|Streams], World) )),
    Stream = New.

close_text(World, Stream) :-
    world_streams(World, Streams),
    selectchk(Stream, Streams, Others),
    sig_atomic(( nb_set_streams_of_world(Others, World), close(Stream) )).

read_action(Goal, Stream, Item, End, World, Action) :-
    (   ( Stream == current_input ; Stream == user_input )
    ->  world_start(World, at_end),
        nb_set_input_read_of_world(true, World),
        Action = (Item = End)
    ;   own_stream(World, Stream),
        (   at_end_of_stream(Stream)
        ->  Action = (Item = End)
        ;   functor(Goal, Name, _),
            memberchk(Name-Action,
                      [ get_char-Goal, get_code-Goal, peek_char-Goal, peek_code-Goal,
                        at_end_of_stream-fail, read_line_to_string-next_line(Stream, Item) ])
        )
    ).

next_line(Stream, Line) :-
    read_string(Stream, "\n", "\r", Separator, Text),
    ( Separator == -1, Text == "" -> Line = end_of_file ; Line = Text ).
