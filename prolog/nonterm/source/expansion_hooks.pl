:- module(nonterm_source_expansion_hooks,
          [ hook_items/4                % +Items0, +Index, +Trust, -Items
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(directives).
:- use_module(hook_outputs).
:- use_module(hooks).
:- use_module(library_index).
:- use_module(lines).
:- use_module(reach).
:- use_module(scopes).
:- use_module(syntax).

/** <module> The reach of term_expansion and goal_expansion

A hook spoils the predicates of the terms that it may rewrite, and those that it may produce. The
hooks are the text's own, and those of the libraries that it loads unless these are modelled.

Where only facts come and go, the predicate is as good as a dynamic one that a directive fills:
the item `varies(Action, Module:Fact, Cause)` says so, with the Action `assertz` or `retract`.

A hook is a dict of its `kind`, its `module`, the `patterns` that it accepts, its `cause`, and its
`rule`, which is `library` if it is not in the text. One that is also has a `budget`.
*/

%!  hook_items(+Items0:list, +Index:compound, +Trust:oneof([user, library]), -Items:list) is det.
%
%   Items is Items0 with the consequences of the hooks.

hook_items(Items0, Index, Trust, Items) :-
    phrase(walk(Items0, Index, Trust, [], []), Walked),
    (   memberchk(unknown(_, _), Walked)
    ->  phrase(unknown_outputs(Walked, Walked, Index, Trust, []), Items)
    ;   Items = Walked
    ).

walk([], _, _, _, _) -->
    [].
walk([Item|Items], Index, Trust, Hooks0, Libraries0) -->
    ( { Hooks0 == [] } -> [] ; foldl(applied(Item, Index), Hooks0) ),
    [Item],
    (   { Item = clause(Module:PI, _, Entry),
          expansion_hook(PI, Kind),
          Entry = entry(rule(_, _, Home:_), _, _, _, _),
          \+ ( Trust == library, Module \== Home, modelled_library(Home, _) )
        }
    ->  { own_hook(Entry, Module, Kind, Index, Hook) },
        ( { Trust == user } -> later_libraries(Hook) ; [] ),
        { Hooks-Libraries = [Hook|Hooks0]-Libraries0 }
    ;   { Item = import(Module:PI, Home:_, _), expansion_hook(PI, Kind) }
    ->  { convlist(imported_hook(Kind, Home, Module), Hooks0, Imported),
          append(Imported, Hooks0, Hooks),
          Libraries = Libraries0
        }
    ;   { Item = library(Library, Certainty, Cause), Certainty \== later }
    ->  { loaded_with(Library, Pairs),
          pairs_keys(Pairs, Loaded),
          subtract(Loaded, Libraries0, New),
          append(New, Libraries0, Libraries),
          findall(Hook, ( member(Other, New), library_hook(Other, Cause, Hook) ), Hooks, Hooks0)
        }
    ;   { Hooks-Libraries = Hooks0-Libraries0 }
    ),
    walk(Items, Index, Trust, Hooks, Libraries).

own_hook(entry(Rule, _, _, File, Line), Module, Kind, Index,
         hook{kind: Kind, module: Module, patterns: Patterns, rule: Rule, cause: Cause,
              budget: Budget}) :-
    hook_budget(Budget),
    Rule = rule(_:Head, _, _),
    hook_inputs(Index, Rule, Patterns),
    Cause = cause(Head, at(File, Line)).

imported_hook(Kind, Home, Module, Hook, Imported) :-
    hook{kind: Kind, module: Home} :< Hook,
    Imported = Hook.put(module, Module).

% A hook in `system` also sees the libraries that are loaded after it.
later_libraries(Hook) -->
    (   { Hook.module == system, member(Pattern, Hook.patterns), in_libraries(Hook.kind, Pattern) }
    ->  [unmodelled(libraries, Hook.cause)]
    ;   []
    ).

in_libraries(_, Pattern) :-
    \+ callable(Pattern),
    !.
in_libraries(term, Pattern) :-
    memberchk(Pattern, [(Head :- _), (Head --> _), (Head => _)]),
    in_libraries(goal, Head).
in_libraries(goal, Pattern) :-
    goal_key(_, Pattern, _:PI),
    ( system_predicate(PI) ; autoload_key(PI, _) ).

library_hook(Library, Cause,
             hook{kind: Kind, module: system, patterns: [Pattern], rule: library, cause: Cause}) :-
    \+ modelled_library(Library, all),
    library_fact(Library, hook(Name, Pattern)),
    once(expansion_hook(Name/_, Kind)),
    \+ ( var(Pattern), modelled_library(Library, general) ).

%   modelled_library(?Library, ?Which): `all` its hooks are modelled or keep the meaning, or those
%   that are `general`, which act only after a declaration or are modelled.

modelled_library(Library, all) :-
    memberchk(Library, [apply_macros, yall, prolog_debug, debug, plunit, sandbox, clpfd]).
modelled_library(Library, general) :-
    memberchk(Library, [arithmetic, chr, coinduction, macros, rdf_prefixes]).

applied(Item, Index, Hook) -->
    (   { get_dict(kind, Hook, Kind),
          item_term(Item, Kind, Module, Term, At),
          sees(Hook, Module, Term)
        }
    ->  applied(Kind, Item, Term, Module, At, Index, Hook)
    ;   []
    ).

item_term(clause(_, _, entry(rule(_, _, Module:_), Term, _, File, Line)), Kind, Module, Term,
          at(File, Line)) :-
    \+ ( Kind == term, Term = _:_ ).
item_term(qualified(_, Term, Module, At), term, Module, Term, At).
item_term(directive(Term, Module, At), _, Module, Term, At).
item_term(text(File, _, Module), term, Module, begin_of_file, at(File, 1)).
item_term(end(File, Module), term, Module, end_of_file, at(File, 1)).

% A qualified goal is expanded by the hooks of its own module.
sees(Hook, Module, Term) :-
    get_dict(module, Hook, Home),
    (   memberchk(Home, [Module, user, system])
    ->  true
    ;   sub_atom(Module, 0, _, _, plunit_)
    ->  true
    ;   get_dict(kind, Hook, goal),
        subterm(Goal, Term),
        subsumes_term(Home:_, Goal)
    ->  true
    ).

item_key(clause(Key, _, _), Key).
item_key(qualified(Key, _, _, _), Key).

applied(term, Item, Term, Module, At, Index, Hook) -->
    (   { member(Pattern, Hook.patterns), \+ Pattern \= Term }
    ->  expanded_term(Hook.rule, Item, Term, Module, At, Index, Hook)
    ;   []
    ).
applied(goal, Item, _, Module, At, Index, Hook) -->
    (   { item_goals(Item, Goals),
          At = at(File, _),
          expandable(Goals, Module, File, Index, Goal),
          callable(Goal),
          member(Pattern, Hook.patterns),
          may_expand(Pattern, Hook, Index, Goal)
        }
    ->  (   { Item = clause(Key, _, _) }
        ->  [unmodelled(predicate(Key), Hook.cause)]
        ;   { Hook.rule = rule(Home:Head, _, _) }
        ->  [runs(expansion, Module, (Home:Head, call(_), '$data'(Goals)), At)]
        ;   []
        ),
        ( { Hook.rule == library } -> [] ; [unseen(Hook.cause)], runs(Hook, Goal) )
    ;   []
    ).

item_goals(clause(_, _, entry(rule(_, Neck, _:Body), _, _, _, _)), Goals) :-
    Neck-Body \== unify-true,
    guarded_body(Neck, Body, Goals).
item_goals(directive(Term, _, _), Goal) :-
    directive_goal(Term, Goal).

% The loader expands the goals of a body, and what meta-predicates are given.
expandable(Qualified, Outer, File, Index, Goal) :-
    unqualify(Qualified, Outer, Module, Body),
    callable(Body),
    (   marked_goal(Body, _, Inner)
    ->  expandable(Inner, Module, File, Index, Goal)
    ;   Goal = Body
    ;   connective(Body, A, B)
    ->  ( expandable(A, Module, File, Index, Goal) ; expandable(B, Module, File, Index, Goal) )
    ;   goal_key(Module, Body, Key),
        callee(Index, Key, Callee),
        (   callee_marks(Callee, Body, Marks)
        ->  nth1(Position, Marks, Mark),
            \+ memberchk(Mark, [+, -, ?, *])
        ;   ( Callee == undefined ; Body = _:_ )    % a file that is missing may declare it
        ->  compound(Body)
        ),
        arg(Position, Body, Argument),
        unshared(File, Argument, Parts),
        subterm(Goal, Parts)
    ).

% A closure or a non-terminal is expanded with its missing arguments added.
may_expand(Qualified, Hook, Index, Goal) :-
    unqualify(Qualified, user, _, Pattern),
    (   callable(Pattern),
        Pattern \= _:_
    ->  goal_key(_, Pattern, _:Name/Arity),
        goal_key(_, Goal, _:Name/Given),
        Missing is Arity - Given,
        Missing >= 0,
        length(Arguments, Missing),
        extended_goal(Goal, Arguments, Whole),
        \+ Pattern \= Whole
    ;   get_dict(rule, Hook, library)
    ->  true
    ;   goal_key(_, Goal, _:Name/Given),
        between(0, 9, Missing),
        Arity is Given + Missing,
        functor(General, Name, Arity),
        hook_outputs(Index, Hook.rule, Hook.budget, General, [_|_])
    ->  true
    ).

% The input of a goal hook may be a closure, so it is only data.
runs(Hook, Input) -->
    { Hook.cause = cause(_, At),
      copy_term(Hook.rule-Input, rule(_:Head, Neck, Module:Body)-Copy),
      Head =.. [_, Pattern|Others],
      ( Hook.kind == term -> ignore(unify_with_occurs_check(Pattern, Copy)) ; true ),
      guarded_body(Neck, Body, Goals)
    },
    [runs(expansion, Module, ('$data'(Copy, Pattern, Others), Goals), At)].

expanded_term(library, Item, Term, Module, At, Index, Hook) -->
    !,
    (   { item_key(Item, Key) }
    ->  [unmodelled(predicate(Key), Hook.cause), unmodelled(undefined, Hook.cause)]
    ;   { directive_goal(Term, Goal), callable(Goal), \+ harmless_directive(Goal) }
    ->  named_predicates(Goal, Module, Index, cause(Goal, At)),
        [unmodelled(undefined, cause(Goal, At)), unseen(cause(Goal, At))]
    ;   []
    ).
expanded_term(Rule, Item, Term, Module, At, Index, Hook) -->
    { hook_outputs(Index, Rule, Hook.budget, Term, Outputs) },
    (   { memberchk(effects, Outputs)
        ; member(term(Output), Outputs), \+ ground(Output), directive_goal(Output, _)
        }
    ->  runs(Hook, Term)
    ;   []
    ),
    (   { memberchk(replaced, Outputs) }
    ->  replaced(Item, Index, Hook.cause),
        foldl(produced(Module, Hook, Term, At), Outputs)
    ;   []
    ).

replaced(clause(Key, _, entry(rule(Head, unify, _:Body), _, _, _, _)), _, Cause) -->
    { Body == true, \+ shared_hook(Key) },
    !,
    [varies(retract, Head, Cause)].
replaced(Item, _, Cause) -->
    { item_key(Item, Key) },
    !,
    [unmodelled(predicate(Key), Cause)].
replaced(directive(Term, Module, _), Index, Cause) -->
    { directive_goal(Term, Goal), callable(Goal), goal_key(Module, Goal, Key) },
    !,
    (   { callee(Index, Key, system), \+ harmless_directive(Goal) }
    ->  (   { phrase(declaration_items(Goal, Module, Cause), _) }
        ->  named_predicates(Goal, Module, Index, Cause)
        ;   { Goal = initialization(_) ; Goal = initialization(_, _) }
        ->  []
        ;   [unmodelled(everything, Cause)]
        )
    ;   []
    ).
replaced(_, _, _) -->
    [].

named_predicates(Goal, Module, Index, Cause, Items, Tail) :-
    findall(altered(Key, Cause),
            (   subterm(Term, Goal),
                compound(Term),
                declared_keys(Term, Module, [Key]),
                callee(Index, Key, own(_, _))
            ),
            Items, Tail).

produced(_, _, _, _, replaced) -->
    [].
produced(_, _, _, _, effects) -->
    [].
produced(Outer, Hook, Input, At, term(Qualified)) -->
    { unqualify(Qualified, Outer, Module, Term), get_dict(cause, Hook, Cause) },
    (   { Term == end_of_file }
    ->  ( { Input == end_of_file } -> [] ; [unmodelled(everything, Cause)] )
    ;   { directive_goal(Term, Goal), callable(Goal) }
    ->  [runs(expansion, Module, Goal, At)]
    ;   { callable(Term), \+ directive_goal(Term, _), Term \= _:_,
          if_clause(term_rule(Term, Module, Rule)),
          Rule = rule(Home:Head, Neck, Inner:Body),
          Head \= _:_
        }
    ->  { rule_key(Rule, Key), Key = _:PI },
        (   { expansion_hook(PI, _) }
        ->  [unmodelled(everything, Cause)]
        ;   { hook_scope(Home:Head, Scope) }
        ->  [unmodelled(Scope, Cause)]
        ;   { Neck-Body == unify-true, \+ control_construct(PI) }
        ->  [varies(assertz, Home:Head, Cause)]
        ;   [unmodelled(predicate(Key), Cause)]
        ),
        ( { Body == true } -> [] ; [unseen(Cause), runs(generated, Inner, Body, At)] )
    ;   [unknown(Hook, in(Outer, Input, At))]
    ).

% What is not known is built from the data that the hook reaches, and from names that it makes.
unknown_outputs([], _, _, _, _) -->
    [].
unknown_outputs([Item|Items], All, Index, Trust, Done) -->
    (   { Item = unknown(Hook, in(Module, _, At)) }
    ->  (   { member(Other, Done), Other == Hook }
        ->  { Next = Done }
        ;   { convlist(unknown_input(Hook), All, Inputs), Next = [Hook|Done] },
            built_outputs(Hook, Inputs, Module, At, Index, Trust)
        )
    ;   [Item],
        { Next = Done }
    ),
    unknown_outputs(Items, All, Index, Trust, Next).

unknown_input(Hook, unknown(Other, in(_, Input, _)), Input) :-
    Other == Hook.

% SWI-Prolog's libraries load without a warning, so their hooks override no import, and make no
% name of another predicate.
built_outputs(Hook, Inputs, Module, At, Index, Trust) -->
    { hook{rule: rule(Home:Head, Neck, Inner:Body), cause: Cause} :< Hook,
      guarded_body(Neck, Body, Goals),
      Head =.. [_|Arguments],
      Goal = (Inner:Goals, Home:'$data'(Arguments), '$data'(Inputs)),
      empty_reach(Index, Empty),
      extend_reach(Goal, Module, At, ==(none), Empty, Reach, _),
      reach_names(Reach, Names),
      Names = [Written|_]
    },
    (   { Trust == library }
    ->  { index_keys(Index, Keys) },
        foldl(own_predicate(Index, Written, Cause), Keys)
    ;   foldl(produced_names(Cause), Names)
    ),
    [unmodelled(undefined, Cause), unseen(Cause)],
    (   { Trust == user, expansion_hook(Name/_, _), has_name(Written, Name) }
    ->  [unmodelled(everything, Cause)]
    ;   { mentions_directive(Reach) }
    ->  [runs(expansion, Module, (Goal, call(_)), At)]
    ;   []
    ).

own_predicate(Index, Names, Cause, Key) -->
    (   { Key = _:Name/_, has_name(Names, Name), callee(Index, Key, own(Key, _)) }
    ->  [unmodelled(predicate(Key), Cause)]
    ;   []
    ).

produced_names(Cause, Names) -->
    [unmodelled(names(Names), Cause)].

mentions_directive(Reach) :-
    member(data(_, Term, _), Reach.data),
    directive_goal(Term, _),
    !.
