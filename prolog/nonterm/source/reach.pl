:- module(nonterm_source_reach,
          [ empty_reach/2,              % +Index, -Reach
            extend_reach/7,             % +Goal, +Module, +At, :Enough, +Reach0, -Reach, -Found
            changes_in_place/1,         % ?Name
            reach_names/2               % +Reach, -Names
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(harmless).
:- use_module(library_index).
:- use_module(lines).
:- use_module(stops).
:- use_module(syntax).

/** <module> All that a goal may run while the program loads

Calls and written closures are followed. Once a variable is called, every piece of data that has
been reached counts as a closure too; once names are made as well, so does each predicate of the
text. A built-in whose name is made counts only within the clause that calls it.

A walk describes events:

  - `visit(Key)`: a predicate of the text is called
  - `visit(Key, Pattern)`: the same with some known arguments, so that `on(G) :- G.` calls no
    variable where G is written
  - `data(Module, Term, At)`
  - `called(Variable, Extra)`: it is called with Extra more arguments, or `any` number
  - `builds(Term, Name)` and `names(Part, Goal)`: Goal may make a new atom, which holds Part
  - `found(What)`, for the caller
*/

:- meta_predicate extend_reach(+, +, +, 1, +, -, -), follow(+, 1, +, -, ?, ?).

most_patterns(64).
most_clauses(12).

%!  empty_reach(+Index:compound, -Reach:dict) is det.

empty_reach(Index, reach{index: Index, seen: Empty, patterns: Empty, data: [], extras: [],
                         parts: [], builds: false, arities: none}) :-
    empty_assoc(Empty).

%!  extend_reach(+Goal:any, +Module:atom, +At:compound, :Enough:callable, +Reach0:dict,
%!               -Reach:dict, -Found:list) is det.
%
%   Found holds what Goal adds: `library(Module, At)` for a library that it calls, `variable` if it
%   calls one, `mutates` for a goal that changes a term in place, and
%   `goal(Callee, Goal, Module, At)` for one that is not known to be harmless. The walk ends early
%   at one for which Enough holds.

extend_reach(Goal, Module, At, Enough, Reach0, Reach, Found) :-
    rule_events(Reach0.index, entry(rule(Module:directive, unify, Module:Goal), _, _, _, _), At,
                Events, []),
    phrase(follow(Events, Enough, Reach0, Reach), Found).

%!  reach_names(+Reach:dict, -Names:list) is det.
%
%   Each atom that the goals can come up with is in one of Names: see has_name/2.

reach_names(Reach, [among(Assoc)|Parts]) :-
    findall(Name-true, ( member(data(_, Term, _), Reach.data), goal_key(_, Term, _:Name/_) ), All),
    sort(All, Pairs),
    ord_list_to_assoc(Pairs, Assoc),
    findall(part(Part), member(Part, Reach.parts), Parts).

follow([], _, Reach, Reach) -->
    [].
follow([Event|Events0], Enough, Reach0, Reach) -->
    (   { Event = found(What) }
    ->  [What],
        { ( \+ \+ call(Enough, What) -> Events = [] ; Events = Events0 ), Reach1 = Reach0 }
    ;   { event_key(Event, Key),
          \+ get_assoc(Key, Reach0.seen, _)
        }
    ->  { put_assoc(Key, Reach0.seen, true, Seen),
          phrase(event(Event, Reach0.put(seen, Seen), Reach1), Events, Events0)
        }
    ;   { Events-Reach1 = Events0-Reach0 }
    ),
    follow(Events, Enough, Reach1, Reach).

% Data is known by its functor, unless its arguments say what it would change.
event_key(data(Module, Term, _), data(Module, Key)) :-
    (   changing(Term)
    ->  variant_sha1(Term, Key)
    ;   goal_key(_, Term, _:Key)
    ).
event_key(visit(Key), Key).
event_key(visit(Key, Pattern), visit(Key, Hash)) :-
    variant_sha1(Pattern, Hash).
event_key(called(_, Extra), called(Extra)).
event_key(builds(_, _), builds).
event_key(names(Part, _), names(Part)).
event_key(everything, everything).

changing(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, _),
    memberchk(Name, [ assert, asserta, assertz, op, dynamic, table, abolish, det, set_prolog_flag,
                      consult, use_module, ensure_loaded, format, clause, set_stream, throw,
                      stream_property ]).

event(visit(Key), Reach, Reach) -->
    { callee(Reach.index, Key, Callee) },
    (   { callee_rules(Callee, Entries) }
    ->  foldl(entry_events(Reach.index), Entries)
    ;   []
    ).
event(visit(Key, Pattern), Reach0, Reach) -->
    { ( get_assoc(Key, Reach0.patterns, Count0) -> true ; Count0 = 0 ),
      Count is Count0 + 1,
      put_assoc(Key, Reach0.patterns, Count, Patterns),
      Reach = Reach0.put(patterns, Patterns),
      most_patterns(Most)
    },
    (   { Count =< Most, \+ get_assoc(Key, Reach.seen, _) }
    ->  { callee(Reach.index, Key, Callee),
          callee_rules(Callee, Entries),
          convlist(matching_entry(Pattern), Entries, Matching)
        },
        foldl(entry_events(Reach.index), Matching)
    ;   [visit(Key)]
    ).
event(data(Module, Term, At), Reach0, Reach) -->
    { Data = data(Module, Term, At),
      Reach = Reach0.put(data, [Data|Reach0.data])
    },
    data_called(Reach, Reach.extras, Data).
event(called(_, Extra), Reach0, Reach) -->
    { (   Reach0.arities == none
      ->  text_arities(Reach0.index, Arities)
      ;   Arities = Reach0.arities
      ),
      Reach = Reach0.put(_{extras: [Extra|Reach0.extras], arities: Arities})
    },
    [found(variable)],
    foldl(data_called(Reach, [Extra]), Reach.data),
    combined(Reach).
event(builds(_, _), Reach0, Reach) -->
    { Reach = Reach0.put(builds, true) },
    combined(Reach).
event(names(Part, _), Reach0, Reach) -->
    { Reach = Reach0.put(parts, [Part|Reach0.parts]) },
    combined(Reach).
event(everything, Reach, Reach) -->
    { index_keys(Reach.index, Keys) },
    foldl(visit_own(Reach.index), Keys).

matching_entry(Pattern, entry(Stored, _, _, File, Line), entry(Rule, _, _, File, Line)) :-
    copy_term(Stored-Pattern, Rule-Call),
    Rule = rule(_:Head, _, _),
    Head =.. [_|Arguments],
    unify_with_occurs_check(Arguments, Call).

visit_own(Index, Key) -->
    ( { callee(Index, Key, own(Key, _)) } -> [visit(Key)] ; [] ).

combined(Reach) -->
    (   { Reach.extras == [] }
    ->  []
    ;   ( { Reach.builds == true } -> [called(_, any)] ; [] ),
        ( { Reach.parts == [] } -> [] ; [everything] )
    ).

text_arities(Index, Arities) :-
    index_keys(Index, Keys),
    findall(Name-Arity, member(_:Name/Arity, Keys), Pairs0),
    sort(Pairs0, Pairs),
    group_pairs_by_key(Pairs, Groups),
    ord_list_to_assoc(Groups, Arities).

data_called(_, [], _) -->
    !.
data_called(Reach, Extras, data(Module, Term, At)) -->
    { findall(Goal, stored_goal(Term, Extras, Reach.arities, Goal), Goals) },
    foldl(stored_events(Reach.index, Module, At), Goals).

stored_goal(Term, Extras, Arities, Goal) :-
    goal_key(_, Term, _:Name/Own),
    atom(Name),
    Name \== (:),
    (   get_assoc(Name, Arities, Defined),
        member(Arity, Defined)
    ;   supplied_arity(Name, Arity)
    ),
    Extra is Arity - Own,
    (   memberchk(any, Extras)
    ->  functor(Goal, Name, Arity)
    ;   memberchk(Extra, Extras),
        ( changing(Term) -> Closure = Term ; functor(Closure, Name, Own) ),
        length(Arguments, Extra),
        extended_goal(Closure, Arguments, Goal)
    ).

% Data that merely looks like a goal says nothing of how variables are called.
stored_events(Index, Module, At, Goal, Events, Tail) :-
    phrase(goal(Goal, in(Index, Module, At)), All),
    exclude(subsumes_term(called(_, 0)), All, Kept),
    append(Kept, Tail, Events).

entry_events(Index, Entry) -->
    { Entry = entry(_, _, _, File, Line) },
    rule_events(Index, Entry, at(File, Line)).

rule_events(Index, entry(rule(_:Written, Neck, Module:Body), _, _, _, _), At, Events, Tail) :-
    Context = in(Index, Module, At),
    guarded_body(Neck, Body, Whole),
    (   leading_unification(Whole, _, _, _),
        callee(Index, Module:(=)/2, system)
    ->  copy_term(Written-Whole, Head-Goals),
        unify_leading(Goals)
    ;   Head-Goals = Written-Whole
    ),
    phrase(( arguments(Head, Context), goal(Goals, Context) ), Own),
    (   made_goal(Own, Head, Maker)
    ->  Events = [found(goal(computed, Maker, Module, At))|More]
    ;   Events = More
    ),
    append(Own, Tail, More).

% What a body first unifies holds for all its goals.
unify_leading(Goals) :-
    (   leading_unification(Goals, A, B, Rest),
        is_small(A-B),
        unify_with_occurs_check(A, B)
    ->  unify_leading(Rest)
    ;   true
    ).

% Shared subterms count each time, as they do for the walk.
is_small(Term) :-
    \+ call_nth(subterm(_, Term), 200).

leading_unification(Goals, A, B, Rest) :-
    nonvar(Goals),
    Goals = (Marked, Rest),
    nonvar(Marked),
    ( marked_goal(Marked, _, Goal) -> true ; Goal = Marked ),
    Goal = (A = B).

% The clause calls a name that it makes, which might be that of a built-in.
made_goal(Events, Head, Maker) :-
    memberchk(called(_, _), Events),
    member(names(Part, Maker), Events),
    goal_key(_, Maker, _:Name/_),
    \+ sub_atom(Name, 0, _, _, read),
    \+ sub_atom(Name, 0, _, _, current_),
    term_variables(Head, Given),
    term_variables(Given-Maker, All),
    append(Given, Made, All),
    member(called(Variable, _), Events),
    member(New, Made),
    (   Variable == New
    ;   member(builds(Term, Functor), Events),
        Term-Functor == Variable-New
    ),
    current_predicate(system:Builtin/_),
    sub_atom(Builtin, _, _, _, Part),
    \+ sub_atom(Builtin, 0, _, _, $),
    \+ harmless_goal(system, Builtin, _),
    !.

goal(Goal, Context) -->
    closure(Goal, 0, Context).

closure(Closure, Extra, Context) -->
    { Context = in(Index, Module, at(File, Line0)) },
    (   { var(Closure) }
    ->  [called(Closure, Extra)]
    ;   { \+ callable(Closure) }
    ->  []
    ;   { Closure = Qualifier:Inner }
    ->  (   { atom(Qualifier) }
        ->  closure(Inner, Extra, in(Index, Qualifier, at(File, Line0)))
        ;   closure(Inner, Extra, Context),
            [called(_, Extra)],
            data(Inner, Context)
        )
    ;   { Extra == 0, marked_goal(Closure, Line, Inner) }
    ->  closure(Inner, 0, in(Index, Module, at(File, Line)))
    ;   { length(Arguments, Extra), extended_goal(Closure, Arguments, Goal) },
        whole_goal(Goal, Context)
    ).

whole_goal(Goal, Context) -->
    (   { connective(Goal, A, B) }
    ->  goal(A, Context),
        goal(B, Context)
    ;   { Context = in(Index, Module, _),
          goal_key(Module, Goal, Key),
          callee(Index, Key, Callee)
        },
        callee_events(Callee, Goal, Context),
        (   { Callee \= own(_, _) },
            special_arguments(Goal, Context)
        ->  []
        ;   { Callee \= own(_, _), callee_marks(Callee, Goal, Marks) }
        ->  { compound_name_arguments(Goal, _, Arguments) },
            foldl(marked_argument(Context), Marks, Arguments)
        ;   arguments(Goal, Context)
        )
    ).

callee_events(own(Key, Items), Goal, in(_, Module, _)) -->
    !,
    (   { most_clauses(Most),
          \+ nth0(Most, Items, _),
          \+ memberchk(property(_, transparent, _), Items),
          Goal =.. [_|Arguments],
          (   callee_marks(own(Key, Items), Goal, Marks)
          ->  maplist(marked_pattern(Module), Marks, Arguments, Pattern)
          ;   maplist(pattern, Arguments, Pattern)
          ),
          \+ maplist(var, Pattern)
        }
    ->  [visit(Key, Pattern)]
    ;   [visit(Key)]
    ).
callee_events(undefined, _, _) -->
    !.
callee_events(Callee, Goal, in(_, Module, At)) -->
    (   { Callee = library(Library:Name/_) }
    ->  [found(library(Library, At))]
    ;   { goal_key(_, Goal, _:Name/_) }
    ),
    (   { harmless_goal(Callee, Name, Kind), \+ exceptional(Goal) }
    ->  ( { Kind == naming ; Goal = format(Sink, _, _), subsumes_term(atom(_), Sink) }
        ->  { made_part(Goal, Part) },
            [names(Part, Goal)]
        ;   []
        ),
        ( { builds(Goal, Term, Functor) } -> [builds(Term, Functor)] ; [] ),
        ( { changes_in_place(Name) } -> [found(mutates)] ; [] )
    ;   [found(goal(Callee, Goal, Module, At))]
    ).

pattern(Argument, Pattern) :-
    (   callable(Argument),
        Argument \= [_|_],
        '$term_size'(Argument, 200, _)
    ->  Pattern = Argument
    ;   true
    ).

marked_pattern(Outer, Mark, Argument, Pattern) :-
    (   ( integer(Mark) ; memberchk(Mark, [:, ^, //]) )
    ->  unqualify(Argument, Outer, Module, Plain),
        ( callable(Plain), Plain \= _:_ -> pattern(Module:Plain, Pattern) ; true )
    ;   pattern(Argument, Pattern)
    ).

exceptional(prolog_load_context(Key, _)) :-
    \+ Key \= stream.
exceptional(stream_property(_, Property)) :-
    \+ Property \= file_name(_).
exceptional(Goal) :-
    stopping_goal(Goal).
exceptional(Goal) :-
    goal_key(_, Goal, _:Name/_),
    memberchk(Name, [export, thread_local, alarm, alarm_at, install_alarm]).

%!  changes_in_place(?Name:atom) is nondet.

changes_in_place(setarg).
changes_in_place(nb_setarg).
changes_in_place(nb_linkarg).
changes_in_place(b_set_dict).
changes_in_place(nb_set_dict).
changes_in_place(nb_link_dict).

builds(Term =.. List, Term, Name) :-
    ( nonvar(List), List = [First|_] -> Name = First ; Name = List ).
builds(functor(Term, Name, _), Term, Name).
builds(compound_name_arguments(Term, Name, _), Term, Name).
builds(compound_name_arity(Term, Name, _), Term, Name).

made_part(Goal, Part) :-
    (   (   Goal = atom_concat(A, B, Whole)
        ->  Parts = [A, B]
        ;   Goal = atomic_list_concat(Parts, Whole)
        ),
        var(Whole),
        is_list(Parts),
        member(Part, Parts),
        atom(Part)
    ->  true
    ;   Part = ''
    ).

marked_argument(Context, Mark, Argument) -->
    (   { integer(Mark) }
    ->  closure(Argument, Mark, Context)
    ;   { Mark == (^) }
    ->  (   { subsumes_term(_^_, Argument), Argument = _^Inner }
        ->  marked_argument(Context, ^, Inner)
        ;   goal(Argument, Context)
        )
    ;   { Mark == (//) }
    ->  (   { nonvar(Argument), grammar_goal(Argument, _, _, Goal) }
        ->  goal(Goal, Context)
        ;   [called(Argument, 2), called(Argument, 0)]
        )
    ;   data(Argument, Context)
    ).

% These run goals, or read them, where no declaration shows it.
special_arguments(Goal, Context) -->
    { compound(Goal), compound_name_arguments(Goal, >>, [Parameters, Body|Arguments]) },
    { (   nonvar(Parameters),
          ( Parameters = _/List -> true ; List = Parameters ),
          is_list(List)
      ->  length(List, Bound)
      ;   Bound = 0
      ),
      length(Arguments, Count),
      Extra is max(0, Count - Bound)
    },
    closure(Body, Extra, Context),
    data([Parameters|Arguments], Context).
special_arguments(apply(Closure, Arguments), Context) -->
    [called(Closure, any)],
    data([Closure, Arguments], Context).
special_arguments(Goal, Context) -->
    { memberchk(Goal, [ term_to_atom(_, Text), term_string(_, Text), term_string(_, Text, _),
                        atom_to_term(Text, _, _), read_term_from_atom(Text, _, _) ]),
      ( atom(Text) ; string(Text) ),
      read_options(system, _, Options),
      if_clause(term_string(Term, Text, Options))
    },
    data(Term, Context),
    arguments(Goal, Context).
special_arguments(main, Context) -->
    closure(main, 1, Context).
special_arguments(Goal, Context) -->
    { ( Goal = format(Format, _) ; Goal = format(_, Format, _) ),
      nonvar(Format),
      if_clause(text_to_string(Format, Text)),
      sub_string(Text, _, _, _, "@")
    },
    [called(_, 0)],
    arguments(Goal, Context).
special_arguments(Goal, Context) -->
    { memberchk(Goal, [ assert(Clause), asserta(Clause), assertz(Clause), assert(Clause, _),
                        asserta(Clause, _), assertz(Clause, _) ]),
      unqualify(Clause, _, _, Plain),
      nonvar(Plain),
      Plain = (Head :- Body)
    },
    data(Head, Context),
    goal(Body, Context).
special_arguments(Goal, Context) -->
    { memberchk(Goal, [clause(Head, _), clause(Head, _, _), retract(Head), rule(Head, _)]),
      arg(2, Context, Module)
    },
    ( { clause_key(Head, Module, Key) } -> [visit(Key)] ; [names('', Goal)] ),
    arguments(Goal, Context).

arguments(Goal, Context) -->
    (   { compound(Goal) }
    ->  { compound_name_arguments(Goal, _, Arguments),
          Context = in(_, _, at(File, _)),
          unshared(File, Arguments, Parts)
        },
        data(Parts, Context)
    ;   []
    ).

data(Term, Context) -->
    (   { \+ callable(Term) }
    ->  []
    ;   { is_dict(Term) }
    ->  { dict_pairs(Term, _, Pairs) },
        data(Pairs, Context)
    ;   { Term = [Head|Tail] }
    ->  data(Head, Context),
        data(Tail, Context)
    ;   { Term = Module:Inner, atom(Module) }
    ->  { Context = in(Index, _, At) },
        data(Inner, in(Index, Module, At))
    ;   { Context = in(_, Module, At) },
        [data(Module, Term, At)],
        (   { compound(Term) }
        ->  { compound_name_arguments(Term, _, Arguments) },
            data(Arguments, Context)
        ;   []
        )
    ).
