:- module(nonterm_finite_search_space,
          [ space_step/5                % +Program, +Target, +Loop, +Plan, -Step
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module('../../program/leaves', [map_leaves/3]).
:- use_module('../../program/resources').
:- use_module('../types').
:- use_module(entries).
:- use_module(knowledge).
:- use_module(models).
:- use_module(paths).
:- use_module(progress).
:- use_module(reach).
:- use_module(surroundings).

/** <module> Loops that work through a finite space

A *site* is a recursive call in the loop's clauses. The entries show at which sites the measure
falls, and the model spends a unit of fuel there.
*/

%!  space_step(+Program, +Target:compound, +Loop:list, +Plan:compound, -Step:compound) is semidet.

space_step(Program, Target, Loop, Plan, step(Reason, Changes)) :-
    Plan = plan(Measure, Start, States, Arithmetic),
    arg(1, Target, Root),
    draws_on_fixed_sources(Program, Root, Loop),
    foldl(sited_predicate(Program, Loop), Loop, Sited, 1, _),
    list_to_assoc(Sited, Clauses),
    reaching_keys(Program, Root, Loop, Above),
    component_map(Program, Root, Components),
    ( States == listed -> Width = 64 ; Width = 8 ),
    ( is_continued(Measure, Program, Above) -> Continued = true ; Continued = false ),
    Fields = [ program(Program), loop(Clauses), above(Above), components(Components),
               measure(Measure), arithmetic(Arithmetic), states(States), width(Width),
               start(Start), continued(Continued) ],
    target_pattern(Target, Goal, Facts),
    initial_knowledge(Measure, Arithmetic, Facts, Known),
    catch(solved_entries(Fields, call(Root, Goal, none)-Known, Width, Entries, Passes),
          nonterm_finite_gives_up,
          fail),
    (   Measure == tables
    ->  forall(( member(entry(Key, Role, _, _, Answers, _), Entries),
                 Role \== plain,
                 \+ program_tabling(Program, Key, none),
                 member(Answer, Answers)
               ),
               answer_settles(Program, Key, Answer)),
        Start = Entered-_,
        \+ program_tabling(Program, Entered, none)
    ;   memberchk(_-falls, Passes)
    ),
    foldl(modelled_predicate(Measure, Passes), Sited, Changes, []),
    Reason = space(Loop, Measure, Arithmetic, Width, Entries).

draws_on_fixed_sources(Program, Root, Loop) :-
    reached_keys(Program, Loop, Region),
    (   key_leaf(Program, Region, Drawing),
        draws(Drawing, _)
    ->  leaves_between_calls(Program, Root, Loop, Leaves),
        \+ ( member(Leaf, Leaves), may_restore(Leaf, sources) )
    ;   true
    ).

% One call that may enter the loop comes after another.
is_continued(Measure, Program, Above) :-
    (   Measure == tables
    ->  true
    ;   key_clause(Program, Above, clause(_, Body, _)),
        in_sequence(Body, Above)
    ->  true
    ).

in_sequence(Body, Keys) :-
    compound(Body),
    Body =.. [Name|Parts],
    memberchk(Name, [and, or, if, soft_if, scope, catch, collect]),
    (   memberchk(Name, [and, if, soft_if]),
        Parts = [First, Second|_],
        calls_any(First, Keys),
        calls_any(Second, Keys)
    ;   inner_body(Name, Parts, Part),
        in_sequence(Part, Keys)
    ).

inner_body(catch, [Goal, _, Recovery], Part) => member(Part, [Goal, Recovery]).
inner_body(collect, [_, _, Goal|_], Part) => Part = Goal.
inner_body(_, Parts, Part) => member(Part, Parts).

target_pattern(query(_, Query), Goal, []) :-
    copy_term_nat(Query, Goal).
target_pattern(mode(Key, Mode), Goal, Facts) :-
    key_indicator(Key, _:_/Arity),
    mode_types(Arity, Mode, Types),
    target_pattern(typed(Key, Types), Goal, Facts).
target_pattern(typed(Key, Types), Goal, Facts) :-
    general_head(Key, Goal),
    Goal =.. [_|Arguments],
    foldl(type_facts, Types, Arguments, Facts, []).

type_facts(Type, Argument, Facts, Tail) :-
    findall(Flag, type_flag(Type, Flag), Flags),
    foldl(argument_fact(Argument), Flags, Facts, Tail).

argument_fact(Argument, Flag) -->
    [Argument-Flag].

type_flag(Type, Flag) :-
    Type \== var,
    (   Flag = any
    ;   value_type_flag(Type, Flag)
    ;   list_type(Element, Type),
        value_type_flag(Element, Each),
        Flag = each(Each)
    ).

value_type_flag(Type, Flag) :-
    member(Flag-Wider, [ ground-ground, number-number, integer-integer(unbounded, unbounded),
                         natural-integer(0, unbounded) ]),
    type_subset(Type, Wider).

sited_predicate(Program, Loop, Key, Key-Sited, Site0, Site) :-
    copied_clauses(Program, Key, Clauses),
    foldl(sited_clause(Loop), Clauses, Sited, Site0, Site).

sited_clause(Loop, clause(Head, Body, Origin), clause(Head, Sited, Origin), Site0, Site) :-
    term_variables(Head-Body, Variables),
    map_leaves(sited_leaf(Loop, Variables), Body, Sited),
    term_variables(Variables-Sited, All),
    append(Variables, Sites, All),
    foldl(numbered, Sites, Site0, Site).

sited_leaf(Loop, Variables, Leaf, Sited) :-
    (   Leaf = call(Key, _, _),
        ord_memberchk(Key, Loop)
    ->  Sited = site(_, Variables, Leaf)
    ;   Sited = Leaf
    ).

numbered(Site, Site, Next) :-
    Next is Site + 1.

modelled_predicate(Measure, Passes, Key-Sited) -->
    { entrance(fuel, ground, Key, Head, Start),
      (   Measure == tables
      ->  oracle([gives([], [ground(Head)])], [Head], Answers),
          Body = or(and(Start, fail), Answers)
      ;   Body = Start
      ),
      model_clause(Key, Head, Body, Entrance),
      extended_key(fuel, Key, Extended),
      maplist(modelled_clause(Passes), Sited, Clauses)
    },
    [Key-[Entrance], Extended-Clauses].

modelled_clause(Passes, clause(Head, Sited, Origin), clause(Extended, Body, Origin)) :-
    extended_head(Head, Fuel, Extended),
    map_leaves(modelled_leaf(Passes, Fuel), Sited, Body).

modelled_leaf(Passes, Fuel, site(Site, Variables, Call), Body) =>
    findall(Equations, member(Site-stays(Equations), Passes), Stays),
    spending(Fuel, Less, Spend),
    extended_call(fuel, Call, Less, Extended),
    (   Stays == []
    ->  Body = and(Spend, Extended)
    ;   \+ memberchk(Site-falls, Passes)
    ->  Less = Fuel,
        Body = Extended
    ;   ord_intersection(Stays, Common),
        Common \== [],
        maplist(equation(Variables), Common, Pairs),
        pairs_keys_values(Pairs, Lefts, Rights),
        oracle([], [], Oracle),
        Body = and(if(Oracle, Spend, builtin([Less|Lefts] = [Fuel|Rights], at(none, 0))), Extended)
    ).
modelled_leaf(_, _, Leaf, Body) =>
    Body = Leaf.

equation(Variables, Place-Other, Left-Right) :-
    nth1(Place, Variables, Left),
    ( Other == [] -> Right = [] ; nth1(Other, Variables, Right) ).
