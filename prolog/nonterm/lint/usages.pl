:- module(nonterm_lint_usages,
          [ usages/6,                   % +Source, +Program, +Keys, +ModeLines, +Goals, -Usages
            guessed_usage/4,            % +Source, +Program, +Key, -Usage
            backward_usage/2,           % +Key, -Usage
            producing_usage/2,          % +Key, -Usage
            cautious_usage/2,           % +Usage, -Cautious
            usage_key/2,                % +Usage, -Key
            usage_goal/2,               % +Usage, -Goal
            usage_inputs/2,             % +Usage, -Inputs
            usage_demand/2,             % +Usage, -Demand
            usage_origin/2,             % +Usage, -Origin
            usage_types/2               % +Usage, -Types
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(library(terms), [term_size/2]).
:- use_module('../analysis/types').
:- use_module('../program').
:- use_module('../program/patterns').
:- use_module('../source').
:- use_module(call_sites).
:- use_module(clauses).
:- use_module(directions).

/** <module> How each predicate is meant to be called

A *usage* is a goal whose input variables stand for ground terms, and whose other variables are
fresh. An input is Variable-Stated, where Stated is a type, `unstated`, or `unknown` for a PlDoc
type that we cannot read. The origin of a usage is one of

  - documented(ModeLine, File)
  - site(Caller, At): a clause, directive or test calls it so
  - `guessed`: nothing says how it is called
  - `backwards`: nothing says that it is called so

Usages flow down the call graph, from the mode lines, directives and tests, and from guesses at the
predicates that nothing else calls.
*/

:- record usage(key, goal, inputs, demand, origin, doubtful=[]).

most_site_usages(4).
most_site_cells(400).

%!  usages(+Source, +Program, +Keys:list, +ModeLines:list(pair), +Goals:list,
%!         -Usages:list(pair)) is det.
%
%   Usages has Key-List for each of Keys, callees first. ModeLines has Key-documented(Line, File).
%   Goals has At-Started for each directive and test, as goals.pl gives them.

usages(Source, Program, Keys, ModeLines, Goals, Usages) :-
    program_components(Program, Keys, Components),
    findall(Key, called_from_outside(Program, Components, Key), Callees),
    maplist(key_set, [Keys, Callees], [Own, Called]),
    empty_assoc(Empty),
    foldl(documented(Source), ModeLines, Empty, Documented),
    foldl(started(Program), Goals, Documented, Known0),
    reverse(Components, Downwards),
    foldl(component_usages(Source, Program, Own-Called), Downwards, Known0, Known),
    findall(Key-List,
            (   member(Component, Components),
                member(Key, Component),
                in_set(Own, Key),
                known(Key, Known, Entries),
                reverse(Entries, Ordered),
                pairs_keys(Ordered, List)
            ),
            Usages).

called_from_outside(Program, Components, Key) :-
    member(Component, Components),
    member(Caller, Component),
    program_callees(Program, Caller, Callees),
    member(Callee, Callees),
    \+ ord_memberchk(Callee, Component),
    key_indicator(Callee, Key).

key_set(Keys, Set) :-
    sort(Keys, Sorted),
    pairs_keys_values(Pairs, Sorted, Sorted),
    ord_list_to_assoc(Pairs, Set).

in_set(Set, Key) :-
    get_assoc(Key, Set, _).

%   An entry is Usage-States, with the state in which each argument reaches the clauses.

known(Key, Known, Entries) :-
    (   get_assoc(Key, Known, Found)
    ->  Entries = Found
    ;   Entries = []
    ).

added(Entry, Known0, Known) :-
    Entry = Usage-States,
    usage_key(Usage, Key),
    known(Key, Known0, Entries),
    (   usage_origin(Usage, site(_, _)),
        usage_demand(Usage, Demand),
        include(entry_like(States, Demand), Entries, Alike),
        (   member(Other-_, Alike),
            same_calls(Usage, Other)
        ;   most_site_usages(Most),
            length(Alike, Most)
        )
    ->  Known = Known0
    ;   put_assoc(Key, Known0, [Entry|Entries], Known)
    ).

entry_like(States, Demand, Usage-States) :-
    usage_origin(Usage, site(_, _)),
    usage_demand(Usage, Demand).

same_calls(One, Other) :-
    maplist(usage_goal, [One, Other], [Goal, OtherGoal]),
    maplist(usage_inputs, [One, Other], [Inputs, OtherInputs]),
    Goal-Inputs =@= OtherGoal-OtherInputs.

%   A grammar rule is taken to parse a ground list.

documented(Source, Key-Origin, Known0, Known) :-
    Origin = documented(mode_line(Name, Stated, Form, _, _), _),
    (   Form == grammar
    ->  append(Stated, [(+)-list, (-)-any], Slots)
    ;   Slots = Stated
    ),
    Key = Module:_,
    foldl(slot_argument(Source, Module), Slots, Arguments, States, Inputs, []),
    Goal =.. [Name|Arguments],
    make_usage([key(Key), goal(Goal), inputs(Inputs), demand(all), origin(Origin)], Usage),
    added(Usage-States, Known0, Known).

slot_argument(Source, Module, Indicator-Written, Argument, State, Inputs0, Inputs) :-
    (   memberchk(Indicator, [+, ++, :, !]),
        Written \== var
    ->  State = given,
        (   Written == any
        ->  Stated = unstated
        ;   documented_type(Source, Module, Written, Type)
        ->  Stated = Type
        ;   Stated = unknown
        ),
        Inputs0 = [Argument-Stated|Inputs]
    ;   Inputs0 = Inputs,
        ( memberchk(Indicator, [-, --]) -> State = fresh ; State = either )
    ).

%   A goal has a program of its own, whose clones mean nothing outside it.

started(Program, At-started(Own, Key, Goal, Demand, _), Known0, Known) :-
    findall(Site, goal_site(Own, Key, Goal, Demand, At, Site), Sites),
    foldl(site_usage(Program, none), Sites, Known0, Known).

goal_site(Own, Key, Goal, Demand, At, site(Callee, Call, Variables, Wanted, At)) :-
    (   Key = _:'$query'/Arity
    ->  length(States, Arity),
        maplist(=(fresh), States),
        call_site(Own, Key, States, Demand, site(Callee, Call, Variables, Wanted, _)),
        Callee = _:_
    ;   Callee-Call-Wanted = Key-Goal-Demand,
        term_variables(Goal, Fresh),
        maplist(fresh, Fresh, Variables)
    ).

fresh(Variable, Variable-fresh).

component_usages(Source, Program, Own-Called, Component, Known0, Known) :-
    include(walked(Source), Component, Keys),
    (   member(Used, Keys),
        ( in_set(Called, Used) ; get_assoc(Used, Known0, _) )
    ->  Entered = []
    ;   include(in_set(Own), Keys, Mine),
        findall(Key, ( entry_point(Source, Mine, Key), is_public(Source, Key) ), Entered)
    ),
    foldl(guessed(Source, Program), Entered, Known0, Known1),
    findall(walk(Key, States, Demand),
            (   member(Key, Keys),
                known(Key, Known1, Entries),
                member(Usage-States, Entries),
                walked_demand(Usage, Demand)
            ),
            Walks0),
    sort(Walks0, Walks),
    walks(Walks, Walks, Program, Keys, Known1, Known).

walked(Source, Key) :-
    ( Key = clone(_, _) -> true ; \+ source_library_key(Source, Key) ).

%   Of predicates that only call each other, the exported ones are the way in, or else the first.

entry_point(Source, Mine, Key) :-
    (   include(source_exported(Source), Mine, [First|Others])
    ->  member(Key, [First|Others])
    ;   Mine = [Key]
    ->  true
    ;   map_list_to_pairs(first_line(Source), Mine, Pairs),
        keysort(Pairs, [_-Key|_])
    ).

%   What a module keeps to itself is called in ways that we do not see, if not in those that we do.

is_public(Source, Key) :-
    ( Key = user:_ -> true ; source_exported(Source, Key) ).

first_line(Source, Key, Line) :-
    (   source_meaning(Source, Key, definition([entry(_, _, _, _, First)|_], _))
    ->  Line = First
    ;   Line = 0
    ).

%   A procedure without arguments is run once, but its calls are not under a cut for that.

walked_demand(Usage, Demand) :-
    (   usage_origin(Usage, guessed)
    ->  Demand = all
    ;   usage_demand(Usage, Demand)
    ).

%   Calls within a component are followed, but are no usages: running the first one covers them.

walks([], _, _, _, Known, Known).
walks([walk(Key, States, Demand)|Walks0], Seen0, Program, Keys, Known0, Known) :-
    findall(Site, call_site(Program, Key, States, Demand, Site), Sites),
    partition(site_within(Keys), Sites, Inner, Outer),
    foldl(site_usage(Program, Key), Outer, Known0, Known1),
    maplist(site_walk, Inner, Found),
    sort(Found, Distinct),
    length(Keys, Count),
    (   length(Seen0, Done),
        Done < 4 * Count
    ->  ord_subtract(Distinct, Seen0, New)
    ;   New = []
    ),
    ord_union(Seen0, New, Seen),
    append(Walks0, New, Walks),
    walks(Walks, Seen, Program, Keys, Known1, Known).

site_within(Keys, site(Callee, _, _, _, _)) :-
    ord_memberchk(Callee, Keys).

site_walk(site(Callee, Goal, Variables, Demand, _), walk(Callee, States, Demand)) :-
    argument_states(Goal, Variables, States).

argument_states(Goal, Variables, States) :-
    copy_term(Goal-Variables, Copy-Marks),
    Copy =.. [_|Arguments],
    maplist(term_variables, Arguments, Occurring),
    pairs_keys_values(Marks, Same, Same),
    maplist(argument_state, Arguments, Occurring, States).

argument_state(Argument, Occurring, State) :-
    (   Occurring == [fresh],
        Argument == fresh
    ->  State = fresh
    ;   ( memberchk(fresh, Occurring) ; memberchk(either, Occurring) )
    ->  State = either
    ;   State = given
    ).

%   What may be given or not is taken the way that the callee seems to want it.

site_usage(Program, Caller, site(Callee, Goal, Variables, Demand, At), Known0, Known) :-
    most_site_cells(Most),
    (   program_key(Program, Callee),
        term_size(Goal, Cells),
        Cells =< Most
    ->  argument_states(Goal, Variables, States),
        (   memberchk(_-either, Variables)
        ->  likely_outputs(Program, Callee, Outputs),
            maplist(argument(Goal), Outputs, Produced),
            term_variables(Produced, Open)
        ;   Open = []
        ),
        convlist(site_input(Open), Variables, Inputs),
        convlist(doubtful_output(Open), Variables, Doubtful),
        make_usage([ key(Callee), goal(Goal), inputs(Inputs), demand(Demand),
                     origin(site(Caller, At)), doubtful(Doubtful)
                   ],
                   Usage),
        added(Usage-States, Known0, Known)
    ;   Known = Known0
    ).

program_key(Program, Key) :-
    catch(program_clauses(Program, Key, _), error(existence_error(program_key, _), _), fail).

argument(Goal, Position, Argument) :-
    arg(Position, Goal, Argument).

site_input(Open, Variable-State, Variable-unstated) :-
    (   State == either
    ->  \+ ( member(Other, Open), Other == Variable )
    ;   State == given
    ).

doubtful_output(Open, Variable-either, Variable) :-
    \+ site_input(Open, Variable-either, _).

%!  cautious_usage(+Usage:compound, -Cautious:compound) is semidet.
%
%   Cautious takes for inputs the outputs of Usage that rest on a guess. Fails if there are none.

cautious_usage(Usage, Cautious) :-
    usage_doubtful(Usage, [Variable|Variables]),
    maplist(unstated, [Variable|Variables], More),
    usage_inputs(Usage, Own),
    append(Own, More, Inputs),
    set_usage_fields([inputs(Inputs), doubtful([])], Usage, Cautious).

guessed(Source, Program, Key, Known0, Known) :-
    guessed_usage(Source, Program, Key, Usage),
    usage_types(Usage, Types),
    maplist(guessed_state, Types, States),
    added(Usage-States, Known0, Known).

guessed_state(Type, State) :-
    ( Type == var -> State = either ; State = given ).

%!  guessed_usage(+Source, +Program, +Key:compound, -Usage:compound) is det.
%!  backward_usage(+Key:compound, -Usage:compound) is det.
%!  producing_usage(+Key:compound, -Usage:compound) is det.
%
%   The last runs a grammar rule from its arguments to its list.

guessed_usage(Source, Program, Key, Usage) :-
    Key = _:Name/Arity,
    functor(Goal, Name, Arity),
    (   grammar_key(Source, Key)
    ->  arg(Arity, Goal, []),
        List is Arity - 1,
        list_type(any, Type),
        findall(Position-Stated,
                (   between(1, List, Position),
                    (   Position =:= List
                    ->  Stated = Type
                    ;   evaluated_argument(Program, Key, Position),
                        Stated = unstated
                    )
                ),
                Given)
    ;   likely_outputs(Program, Key, Outputs),
        findall(Position-unstated,
                ( between(1, Arity, Position), \+ memberchk(Position, Outputs) ),
                Given)
    ),
    pairs_keys_values(Given, Positions, Types),
    maplist(argument(Goal), Positions, Variables),
    pairs_keys_values(Inputs, Variables, Types),
    ( Arity =:= 0 -> Demand = first ; Demand = all ),
    make_usage([key(Key), goal(Goal), inputs(Inputs), demand(Demand), origin(guessed)], Usage).

backward_usage(Key, Usage) :-
    Key = _:Name/Arity,
    functor(Goal, Name, Arity),
    (   Arity > 1
    ->  arg(Arity, Goal, Last),
        Inputs = [Last-unstated]
    ;   Inputs = []
    ),
    make_usage([key(Key), goal(Goal), inputs(Inputs), demand(all), origin(backwards)], Usage).

producing_usage(Key, Usage) :-
    Key = _:Name/Arity,
    length(Arguments, Arity),
    once(append(Own, [_, []], Arguments)),
    maplist(unstated, Own, Inputs),
    Goal =.. [Name|Arguments],
    make_usage([key(Key), goal(Goal), inputs(Inputs), demand(all), origin(backwards)], Usage).

unstated(Variable, Variable-unstated).

%!  usage_key(+Usage:compound, -Key:compound) is det.
%!  usage_goal(+Usage:compound, -Goal:callable) is det.
%!  usage_inputs(+Usage:compound, -Inputs:list(pair)) is det.
%!  usage_demand(+Usage:compound, -Demand:oneof([first, all])) is det.
%!  usage_origin(+Usage:compound, -Origin:any) is det.

%!  usage_types(+Usage:compound, -Types:list) is det.
%
%   A type for each argument, which holds all the calls that Usage stands for.

usage_types(Usage, Types) :-
    usage_goal(Usage, Goal),
    usage_inputs(Usage, Inputs),
    maplist(ground_input, Inputs, Pairs),
    term_singletons(Goal-Inputs, Fresh),
    Goal =.. [_|Arguments],
    maplist(argument_type(Pairs, Fresh), Arguments, Types).

ground_input(Variable-Stated, Variable-Type) :-
    (   memberchk(Stated, [unstated, unknown])
    ->  Type = ground
    ;   type_ground_part(Stated, Type)
    ).

argument_type(Pairs, Fresh, Argument, Type) :-
    (   member(Variable, Fresh),
        Variable == Argument
    ->  Type = var
    ;   term_type(Argument, Pairs, Type)
    ).
