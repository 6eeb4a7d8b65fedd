:- module(nonterm_source_term_expansion,
          [ expanded_item//3            % +Item, +Read, +State
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(directives).
:- use_module(goal_expansion).
:- use_module(hook_outputs).
:- use_module(hooks).
:- use_module(imports, [load_directive/4]).
:- use_module(lambdas).
:- use_module(versions).

/** <module> What the hooks may make of one term

A rule that a hook may replace or produce may be absent, as versions.pl describes. Where only facts
come and go, the predicate is as good as a dynamic one that a directive fills: the item
`varies(Action, Module:Fact, Cause)` says so, with the Action `assertz` or `retract`. The item
`unknown(Hook, in(Module, Input, At))` stands for a result that is not known.

A context is the state of expansion_hooks.pl with the `term`, its `module` and its place `at`, and
with the `producers`: the hooks that have led to it, latest first.
*/

most_producers(3).

%!  expanded_item(+Item:compound, +Read:compound, +State:dict)// is det.
%
%   Describes Item, or another version of it, after what else the hooks bring about.

expanded_item(Item, read(Term, Module, At), State) -->
    { state{index: Index0, finished: Files} :< State,
      ( Term == end_of_file -> At = at(File, _), Now = at(File, inf) ; Now = At ),
      with_progress(progress(Now, Files), Index0, Index),
      put_dict(_{index: Index, term: Term, module: Module, at: At, producers: []}, State, Context)
    },
    ( { Item = condition(_, _, _) } -> { Kept = Item } ; term_hooks(Context, exact, Item, Kept) ),
    goal_hooks(Context, exact, Kept).

term_hooks(Context, Start, Item0, Item) -->
    { get_dict(hooks, Context, Hooks) },
    term_hooks(Hooks, Context, Start, Item0, Item).

term_hooks([], _, _, Item, Item) -->
    [].
term_hooks([Hook|Hooks], Context, Start, Item0, Item) -->
    (   { accepts(Hook, Context) }
    ->  term_hook(Hook.rule, Hook, Context, Start, Item0, Item1)
    ;   { Item1 = Item0 }
    ),
    term_hooks(Hooks, Context, Start, Item1, Item).

% What a module's hooks make goes on to those of `user` and `system`. A directive may also have been
% through expand_term/2.
accepts(Hook, Context) :-
    hook{kind: term, patterns: Patterns, module: Home} :< Hook,
    state{term: Term, module: Module, producers: Producers} :< Context,
    \+ \+ memberchk(Term, Patterns),
    ( memberchk(Home, [Module, user, system]) -> true ; sub_atom(Module, 0, _, _, plunit_) ),
    \+ (   member(Producer, Producers),
           (   same_term(Producer, Hook)
           ;   \+ directive_goal(Term, _),
               get_dict(module, Producer, Earlier),
               ( Earlier == Home ; Earlier == system )
           )
       ).

term_hook(library, Hook, Context, _, Item, Item) -->
    !,
    { state{term: Term, module: Module, at: At, index: Index} :< Context },
    (   { item_key(Item, Key) }
    ->  [unmodelled(predicate(Key), Hook.cause), unmodelled(undefined, Hook.cause)]
    ;   { Item \= declaration(_, _, _),
          directive_goal(Term, Goal),
          callable(Goal),
          \+ harmless_directive(Goal)
        }
    ->  named_predicates(Goal, Module, Index, cause(Goal, At)),
        [unmodelled(undefined, cause(Goal, At)), unseen(cause(Goal, At))]
    ;   []
    ).
term_hook(_, Hook, Context, Start, Item0, Item) -->
    { state{term: Term, index: Index, trust: Trust} :< Context,
      hook_outputs(Index, Hook, Start, Term, Outputs)
    },
    (   { memberchk(effects, Outputs)
        ; member(term(Output), Outputs), \+ ground(Output), directive_goal(Output, _)
        }
    ->  runs(Hook, Term)
    ;   []
    ),
    (   { memberchk(replaced, Outputs) ; Trust == user, memberchk(raises, Outputs) }
    ->  { convlist(product(Context.module), Outputs, Products),
          ( memberchk(inexact, Outputs) -> Exactness = approximate ; Exactness = exact ),
          ( Item0 = clause(_, Owner, _) -> true ; Context.at = at(Owner, _) ),
          findall(Key, member(rule(Key, _, _), Products), Keys),
          Batch = batch{hook: Hook, exactness: Exactness, owner: Owner, rules: Keys}
        },
        replaced(Item0, Products, Index, Hook.cause, Item),
        foldl(produced(Context, Batch), Products)
    ;   { Item = Item0 }
    ).

% A produced fact is an item `fact(Key)` while the later hooks are tried on it.
item_key(clause(Key, _, _), Key).
item_key(fact(Key), Key).

% The input of a goal hook may be a closure, so it is only data.
runs(Hook, Input) -->
    { Hook.cause = cause(_, At),
      copy_term(Hook.rule-Input, rule(_:Head, Neck, Module:Body)-Copy),
      Head =.. [_, Pattern|Others],
      ( Hook.kind == term -> ignore(unify_with_occurs_check(Pattern, Copy)) ; true ),
      guarded_body(Neck, Body, Goals)
    },
    [runs(expansion, Module, ('$data'(Copy, Pattern, Others), Goals), At)].

replaced(Item0, Products, _, Cause, Item) -->
    { Item0 = clause(Key, _, entry(rule(Head, Neck, _:Body), _, _, _, _)) },
    !,
    (   { Neck-Body == unify-true, \+ shared_hook(Key), \+ memberchk(rule(Key, _, _), Products) }
    ->  [varies(retract, Head, Cause)],
        { Item = Item0 }
    ;   { memberchk(unknown, Products) }
    ->  [unmodelled(predicate(Key), Cause)],
        { Item = Item0 }
    ;   guarded(present([]), Cause, Item0, Item)
    ).
replaced(Item, Products, Index, Cause, Item) -->
    (   { Item = directive(Term, _, _), directive_goal(Term, Goal), shapes_text(Goal) }
    ->  [unmodelled(everything, Cause)]
    ;   { Item = directive(Term, Module, _), directive_goal(Term, Goal), callable(Goal),
          goal_key(Module, Goal, Key),
          callee(Index, Key, system),
          \+ harmless_directive(Goal)
        }
    ->  (   { phrase(declaration_items(Goal, Module, Cause), _) }
        ->  named_predicates(Goal, Module, Index, Cause)
        ;   { Goal = initialization(_) ; Goal = initialization(_, _) }
        ->  []
        ;   [unmodelled(everything, Cause)]
        )
    ;   { Item = declaration(_, _, _) ; Item = list(_, _, _)
        ; Item = text(_, _, _), Products \== []     % they would stand before a module header
        }
    ->  [unmodelled(everything, Cause)]
    ;   []
    ).

% The reader has followed it, though it is no call of a built-in.
shapes_text(Goal) :-
    nonvar(Goal),
    memberchk(Goal, [ module(_, _), module(_, _, _), include(_), begin_tests(_), begin_tests(_, _),
                      end_tests(_), _:_ ]).

guarded(Question, Cause, clause(Key, Owner, entry(Rule0, Term, Names, File, Line)),
        clause(Key, Owner, entry(Rule, Term, Names, File, Line))) -->
    { guarded_rule(Question, Rule0, Rule) },
    [property(Key, versions, Cause)].

named_predicates(Goal, Module, Index, Cause, Items, Tail) :-
    findall(altered(Key, Cause),
            (   subterm(Term, Goal),
                compound(Term),
                declared_keys(Term, Module, [Key]),
                callee(Index, Key, own(_, _))
            ),
            Items, Tail).

%   product(+Module, +Output, -Product): Product is `end_of_file`, `directive(Module, Goal, Term)`,
%   `fact(Key, Rule, Term)`, `rule(Key, Rule, Term)` or `unknown`.

product(Outer, term(Located), Product) :-
    ( subsumes_term('$source_location'(_, _):_, Located) -> Located = _:Whole ; Whole = Located ),
    unqualify(Whole, Outer, Module, Term),
    (   Term == end_of_file
    ->  Product = end_of_file
    ;   directive_goal(Term, Goal),
        callable(Goal)
    ->  Product = directive(Module, Goal, Whole)
    ;   callable(Term),
        \+ directive_goal(Term, _),
        Term \= _:_,
        Term \= [_|_],
        if_clause(term_rule(Term, Module, Rule)),
        Rule = rule(_:Head, Neck, _:Body),
        Head \= _:_
    ->  rule_key(Rule, Key),
        ( Neck-Body == unify-true, \+ uses_dicts(Head) -> Kind = fact ; Kind = rule ),
        Product =.. [Kind, Key, Rule, Whole]
    ;   Product = unknown
    ).

produced(Context, Batch, Product) -->
    { batch{hook: Hook, exactness: Exactness} :< Batch,
      state{term: Input, module: Outer, at: At, producers: Producers} :< Context,
      get_dict(cause, Hook, Cause)
    },
    (   { Product == end_of_file }
    ->  ( { Input == end_of_file } -> [] ; [unmodelled(everything, Cause)] )
    ;   { Product == unknown ; most_producers(Most), nth1(Most, Producers, _)
        ; Exactness == approximate, uses_dicts(Input)
        }
    ->  [unknown(Hook, in(Outer, Input, At))]
    ;   { arg(3, Product, Term), Inner = Context.put(_{term: Term, producers: [Hook|Producers]}) },
        (   { Product = directive(Module, Goal, _) }
        ->  [runs(expansion, Module, Goal, At)],
            ( { shapes_text(Goal), Goal \= _:_ } -> [unmodelled(everything, Cause)] ; [] ),
            term_hooks(Inner, Exactness, none, _),
            directive_hooks(Inner, Module, Goal)
        ;   produced_clause(Product, Inner, Batch)
        )
    ).

produced_clause(Product, Context, Batch) -->
    { Product =.. [Kind, Key, Rule, Term],
      Key = _:PI,
      Rule = rule(Head, _, Module:Body),
      batch{hook: Hook, exactness: Exactness, rules: Rules} :< Batch,
      get_dict(cause, Hook, Cause)
    },
    (   { expansion_hook(PI, _) }
    ->  [unmodelled(everything, Cause)]
    ;   { hook_scope(Head, Scope) }
    ->  [unmodelled(Scope, Cause)]
    ;   { control_construct(PI) ; Exactness == approximate, unknown_control(Rule, Term)
        ; Term = _:_, Kind == rule, \+ ( unqualify(Term, user, _, Plain), Plain = (_ :- _) )
        }
    ->  [unmodelled(predicate(Key), Cause)],
        term_hooks(Context, Exactness, fact(Key), _)
    ;   { Kind == fact, \+ memberchk(Key, Rules) }
    ->  [varies(assertz, Head, Cause)],
        term_hooks(Context, Exactness, fact(Key), _)
    ;   new_clause(Key, Rule, Context, Batch)
    ),
    (   { Kind == rule, ( Exactness == approximate ; control_construct(PI) ), \+ ground(Body) }
    ->  [unseen(Cause), runs(generated, Module, Body, Context.at)]
    ;   []
    ).

% A variable may stand for code that is compiled in line.
unknown_control(rule(_, Neck, _:Body), Term) :-
    guarded_body(Neck, Body, Goals),
    (   variable_goal(Goals)
    ->  true
    ;   Term \= (_ :- _),
        subterm(Goal, Goals),
        subsumes_term(phrase(_, _, _), Goal)
    ->  true
    ).

new_clause(Key, Rule, Context, Batch) -->
    { state{term: Term, at: at(File, Line), index: Index} :< Context,
      batch{hook: Hook, exactness: Exactness, owner: Owner} :< Batch,
      get_dict(cause, Hook, Cause),
      (   Exactness == exact
      ->  Question = present([])
      ;   term_variables(Rule, Variables),
          Question = stored(Key, Variables)
      )
    },
    (   { callee(Index, Key, own(Key, Items)), memberchk(clause(_, _, _), Items) }
    ->  []
    ;   [property(Key, generated, Cause)]
    ),
    guarded(Question, Cause, clause(Key, Owner, entry(Rule, Term, [], File, Line)), Item0),
    term_hooks(Context, Exactness, Item0, Item),
    goal_hooks(Context, Exactness, Item).

goal_hooks(Context, Start, Item) -->
    (   { Item = clause(Key, Owner, entry(Rule0, Term, Names, File, Line)),
          \+ is_written_fact(Rule0, Term),
          expanded_goals(Context, Start, Rule0, Rule, Notes)
        }
    ->  foldl(clause_note(Key), Notes),
        other_version(Notes, Context.trust, Item,
                      clause(Key, Owner, entry(Rule, Term, Names, File, Line)))
    ;   { Item = directive(Term, Module, _), directive_goal(Term, Goal) }
    ->  directive_hooks(Context, Module, Goal),
        [Item]
    ;   { Item = condition(Goal, Module, _) }
    ->  { directive_notes(Context, Module, Goal, Notes) },
        foldl(condition_note(Context), Notes),
        [Item]
    ;   [Item]
    ).

% The loader expands the `true` of `Head :- true`.
is_written_fact(rule(_, unify, _:Body), Term) :-
    Body == true,
    unqualify(Term, user, _, Plain),
    Plain \= (_ :- _).

% Fails where no hook does anything.
expanded_goals(Context, Start, Rule0, Rule, Notes) :-
    state{hooks: All, at: at(File, _)} :< Context,
    include(is_goal_hook, All, Hooks),
    Hooks \== [],
    expanded_rule(Context.put(_{hooks: Hooks, file: File, start: Start}), Rule0, Rule, Notes),
    Notes \== [].

is_goal_hook(Hook) :-
    get_dict(kind, Hook, goal).

clause_note(Key, Note) -->
    ( { Note = refused(Hook, _) } -> [unmodelled(predicate(Key), Hook.cause)] ; [] ),
    hook_note(Note).

hook_note(Note) -->
    (   { Note = effects(Hook, Goal) }
    ->  runs(Hook, Goal)
    ;   { memberchk(Note, [refused(Hook, Goal), unknown(Hook, Goal)]), Hook.rule \== library }
    ->  [unseen(Hook.cause)],
        runs(Hook, Goal)
    ;   []
    ).

% The loader drops a clause for which a hook raises. SWI-Prolog's libraries load without an error.
other_version(Notes, Trust, Old, New) -->
    (   { memberchk(expands(Hook), Notes) ; Trust == user, memberchk(raises(Hook), Notes) }
    ->  { get_dict(cause, Hook, Cause),
          Old = clause(Key, _, entry(Rule, _, _, _, _)),
          New = clause(_, _, entry(Expanded, _, _, _, _)),
          ( memberchk(binds, Notes) -> term_variables(Expanded, Bound) ; Bound = [] )
        },
        (   { Bound == [],
              (   Trust == library
              ;   \+ ( member(Note, [binds, raises(_), calls_variable]), memberchk(Note, Notes) )
              )
            }
        ->  [property(Key, versions, Cause), New]
        ;   ( { Trust == library, \+ is_guarded(Rule) } -> [property(Key, declared, Cause)] ; [] ),
            ( { calls_any(Bound, Rule) } -> [unmodelled(predicate(Key), Cause)] ; [] ),
            guarded(present(Bound), Cause, New, Item),
            [Item]
        )
    ;   [Old]
    ).

% The variable goal may have become a cut.
calls_any(Bound, rule(_, Neck, _:Body)) :-
    guarded_body(Neck, Body, Goals),
    Bound \== [],
    variable_goal(Goals).

directive_hooks(Context, Module, Goal) -->
    { directive_notes(Context, Module, Goal, Notes) },
    foldl(directive_note(Module, Goal, Context.at), Notes),
    (   { member(Note, Notes), may_cancel(Context, Note, Hook) }
    ->  { findall(Part, followed_part(Goal, Part), Parts) },
        foldl(cancelled(Module, Context.index, Hook.cause), Parts)
    ;   []
    ).

% The goal that the reader has followed may not be run as it is written.
may_cancel(Context, Note, Hook) :-
    ( rewrites(Note, Hook) -> true ; Note = raises(Hook), Context.trust == user ).

followed_part(Qualified, Part) :-
    unqualify(Qualified, user, _, Goal),
    callable(Goal),
    (   ( connective(Goal, A, B) ; memberchk(Goal, [once(A), ignore(A), catch(A, _, B)]) )
    ->  ( followed_part(A, Part) ; followed_part(B, Part) )
    ;   Part = Goal
    ).

cancelled(Module, Index, Cause, Goal) -->
    (   { phrase(declaration_items(Goal, Module, Cause), _) }
    ->  named_predicates(Goal, Module, Index, Cause)
    ;   { shapes_text(Goal) ; load_directive(Goal, _, _, _)
        ; memberchk(Goal, [op(_, _, _), set_prolog_flag(_, _), export(_)])
        }
    ->  [unmodelled(everything, Cause)]
    ;   []
    ).

directive_notes(Context, Module, Goal, Notes) :-
    Rule = rule(Module:directive, unify, Module:Goal),
    ( expanded_goals(Context, approximate, Rule, _, Found) -> Notes = Found ; Notes = [] ).

directive_note(Module, Goal, At, Note) -->
    (   { rewrites(Note, Hook) }
    ->  { Hook.rule = rule(Home:Head, _, _) },
        [runs(expansion, Module, (Home:Head, call(_), '$data'(Goal)), At), unseen(Hook.cause)],
        runs(Hook, Goal)
    ;   hook_note(Note)
    ).

condition_note(Context, Note) -->
    (   { may_cancel(Context, Note, Hook) }
    ->  [unmodelled(everything, Hook.cause)]
    ;   hook_note(Note)
    ).

rewrites(Note, Hook) :-
    memberchk(Note, [expands(Hook), refused(Hook, _)]),
    Hook.rule \== library.
