:- module(nonterm_source_loading,
          [ loaded_items/3              % +Items0, +Store, -Items
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(branches).
:- use_module(built_clauses).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(computed).
:- use_module(directives).
:- use_module(expansion_hooks).
:- use_module(files).
:- use_module(flags).
:- use_module(hooks).
:- use_module(library_goals).
:- use_module(library_terms).
:- use_module(load_time).
:- use_module(mentions).
:- use_module(rejected).
:- use_module(reloads).
:- use_module(stops).
:- use_module(traits).
:- use_module(versions).

/** <module> What loading makes of a text

Conditions, expansions and the goals of directives do their work at load time, which never comes.
What is modelled of it is done here, and the rest is noted with its scope and its cause.

SWI-Prolog's own libraries are trusted to load without warnings and to leave flags as they found
them, so the goals of their directives are not followed, and what they generate asserts nothing.
*/

%!  loaded_items(+Items0:list, +Store:any, -Items:list) is det.
%
%   Items0 are those of reader.pl. Items has no `perhaps` or `branch`, and these besides:
%
%     - `mention(Pair)`: see mentions.pl
%     - `compiler(Key, Compiler)`: a clause of Key was rewritten, as in library_goals.pl
%     - `foreign(Module)`: it loads foreign code

loaded_items(Items0, Store, Items) :-
    ( Items0 = [text(File, _, _)|_], library_file(File) -> Trust = library ; Trust = user ),
    certain_items(Items0, Items1),
    text_index(Items1, Store, Written),
    library_terms(Items1, Written, Items2),
    ( Items2 == Items1 -> Unexpanded = Written ; text_index(Items2, Store, Unexpanded) ),
    (   Trust == user
    ->  expanded_and_run(Items2, Unexpanded, [], Items3, Index, Consequences),
        unreached_items(Items3, Unreached),
        append(Items3, Consequences, Loaded),
        reload_items(Loaded, Reloaded),
        append([Unreached, Reloaded, Consequences], Later),
        findall(Item, bad_header(Items1, Item), Items4, Later)
    ;   hook_items(Items2, Unexpanded, Trust, Items3, Index),
        findall(Item, library_directive(Items3, Item), Items4)
    ),
    append(Items4, Items3, Items5),
    no_expansions(Index, Compiler),
    phrase(compiled(Items5, Trust, Compiler), Items6),
    changed_facts(Items6, Changed),
    append(Changed, Items6, Items7),
    findall(Item, misread_clause(Items6, Item), Items, Items7).

% Many a hook waits for a dynamic fact that nothing asserts while loading. What is asserted depends
% on the hooks in turn, so this is a least fixpoint, over the Changes of with_changes/3.
expanded_and_run(Items0, Index0, Changes0, Items, Index, Consequences) :-
    with_changes(Index0, Changes0, Before),
    hook_items(Items0, Before, user, Expanded, After),
    load_time_items(Expanded, After, Found),
    (   \+ memberchk(unmodelled(everything, _), Found),
        once(( member(clause(_:Hook, _, _), Items0), expansion_hook(Hook, _) )),
        append(Found, Expanded, Both),
        findall(Change, ( member(Item, Both), change(Item, Change) ), All, Changes0),
        sort(All, Changes),
        Changes \== Changes0
    ->  expanded_and_run(Items0, Index0, Changes, Items, Index, Consequences)
    ;   Items-Index-Consequences = Expanded-After-Found
    ).

change(changed(_:PI, _), replaces(PI)).
change(altered(_:PI, _), replaces(PI)).
change(property(_:PI, versions, _), fills(PI)).
change(varies(assertz, Module:Fact, _), replaces(PI)) :-
    goal_key(Module, Fact, _:PI).
change(unmodelled(predicate(_:PI), _), replaces(PI)).
change(unmodelled(names(Names), _), replaces(names(Names))).
change(unmodelled(Scope, _), fills(any)) :-
    memberchk(Scope, [everything, names(_), new_names(_), name(_, _)]).

% The loader rejects a module header that is not the first term, or whose name is taken.
bad_header(Items, unmodelled(everything, cause(Goal, At))) :-
    nextto(Before, directive(Term, _, At), Items),
    directive_goal(Term, Goal),
    ( subsumes_term(module(_, _), Goal) ; subsumes_term(module(_, _, _), Goal) ),
    (   \+ precedes_header(Before)
    ->  true
    ;   arg(1, Goal, Module),
        Module == user
    ->  true
    ;   arg(1, Goal, Module),
        selectchk(module(Module), Items, Others),
        memberchk(module(Module), Others)
    ).

precedes_header(text(_, _, _)).
precedes_header(condition(_, _, _)).
precedes_header(list([], _, _)).
precedes_header(harmless(_, Goal, _)) :-
    memberchk(Goal, [encoding(_), expects_dialect(_)]).

library_directive(Items, Item) :-
    member(runs(When, Module, Goal, At), Items),
    When \== main,
    (   subterm(Inner, Goal),
        compound(Inner),
        compound_name_arity(Inner, use_foreign_library, _)
    ->  Item = foreign(Module)
    ;   Item = unmodelled(undefined, cause(Goal, At))
    ).

% A clause with a syntax error may be a good one, if operators came from somewhere else.
misread_clause(Items, unmodelled(name(Module, Name), Cause)) :-
    memberchk(skipped(_, _, _), Items),
    once(( memberchk(misread, Items) ; memberchk(warning(_), Items) )),
    member(skipped(Module, Name, Cause), Items).

compiled([], _, _) -->
    [].
compiled([Item|Items], Trust, Compiler0) -->
    (   { Item = clause(Key, Owner, Entry) }
    ->  compiled_clause(Key, Owner, Entry, Trust, Compiler0),
        { Compiler = Compiler0 }
    ;   { compiler_after(Item, Compiler0, Next) -> Compiler = Next ; Compiler = Compiler0 },
        other_item(Item, Trust, Compiler)
    ),
    compiled(Items, Trust, Compiler).

other_item(runs(When, Module, Goal, At), Trust, Compiler) -->
    !,
    [runs(When, Module, Goal, At)],
    (   { memberchk(When, [expansion, generated]) }
    ->  []
    ;   { goal_traits(Goal, Module, At, Found, Mentions) },
        foldl(effect(Trust, Compiler, At), Found),
        foldl(mention(When), Mentions)
    ).
other_item(changed(Key, Cause), _, Compiler) -->
    !,
    changed(Key, Cause, Compiler.index).
other_item(altered(Key, Cause), _, Compiler) -->
    !,
    altered(Cause, Compiler.index, Key).
other_item(harmless(Module, at_halt(Goal), _), _, _) -->
    !,
    { term_mentions(Module, at_halt(Goal), Mentions, []) },
    foldl(mention(now), Mentions).
other_item(unseen(_), library, _) -->
    !.
other_item(varies(Action, Module:Clause, Cause), _, Compiler) -->
    !,
    { clause_key(Clause, Module, Key), Goal =.. [Action, Clause] },
    changed(Key, Cause, Compiler.index),
    [mention(Action-loading(mention(Module, Goal)))].
other_item(Item, _, _) -->
    [Item].

mention(When, Name-Mention) -->
    (   { When == clause ; When == main }
    ->  [mention(Name-Mention)]
    ;   [mention(Name-loading(Mention))]
    ).

compiled_clause(Key, Owner, entry(Written, Term, Names, File, Line), Trust, Compiler) -->
    { Written = rule(Home:Head, Neck, _),
      At = at(File, Line),
      get_dict(index, Compiler, Index),
      shown_traits(Index, Written, At, Rule0, traits(Stored, Found, Mentions, Void))
    },
    foldl(mention(clause), Mentions),
    foldl(stored_effect(Compiler, At), Stored),
    foldl(effect(Trust, Compiler, At), Found),
    (   { needs_compiling(Compiler, Neck, Stored, Found, Name) }
    ->  { compiled_rule(Compiler, Rule0, At, Result) },
        compiled_result(Result, Key, Rule0, Compiler, Rule),
        dict_method(Head, Home, At),
        compiled_arithmetic(Compiler, Found),
        other_body(Trust, Name, Key, Compiler)
    ;   { Rule = Rule0 }
    ),
    [clause(Key, Owner, entry(Rule, Term, Names, File, Line))],
    (   { Void == true }
    ->  [unmodelled(predicate(Key), cause(Head, At))]
    ;   { Trust == user, hook_scope(Home:Head, Scope) }
    ->  [unmodelled(Scope, cause(Head, At))]
    ;   []
    ).

% Rule does what Written does, and may show more of the predicates that it changes.
shown_traits(Index, Written, At, Rule, Traits) :-
    index_store(Index, Store),
    rule_traits(Store, Written, At, Own),
    (   arg(2, Own, Found),
        once(( member(found(Class, _, Goal), Found),
               memberchk(Class, [adds, removes]),
               compound(Goal),
               arg(1, Goal, Clause),
               var(Clause)
             )),
        with_built_clauses(Index, Written, Rule)
    ->  rule_traits(none, Rule, At, Traits)
    ;   Rule-Traits = Written-Own
    ).

needs_compiling(Compiler, Neck, Stored, Found, Name) :-
    (   memberchk(found(rewrites([dicts]), _, _), Stored),
        Name = dicts
    ;   member(found(rewrites(Names), _, _), Found),
        member(Name, Names)
    ;   Neck = match(_),
        Name = literal_guards
    ;   Name = rdf_prefixes
    ),
    may_rewrite(Compiler, Name),
    !.

% An expansion that keeps the meaning of a clause still changes what clause/2 finds.
other_body(Trust, Name, Key, Compiler) -->
    (   { Trust == user, memberchk(on(Name, _, Cause), Compiler.active) }
    ->  [unmodelled(builtins([clause]), Cause)],
        (   { callee(Compiler.index, Key, own(_, Items)),
              memberchk(property(_, dynamic, _), Items)
            }
        ->  [unmodelled(builtins([retract]), Cause)]
        ;   []
        )
    ;   []
    ).

compiled_result(rule(Rule), Key, Rule0, Compiler, Rule) -->
    ( { Rule == Rule0 } -> [] ; [compiler(Key, Compiler)] ).
compiled_result(versions(Rule, Cause), Key, Rule0, _, Rule) -->
    [property(Key, versions, Cause)],
    (   { is_guarded(Rule0) ; rejected_arithmetic(Rule0) }
    ->  []
    ;   [property(Key, declared, Cause)]
    ).
compiled_result(uncertain(Cause), Key, Rule, _, Rule) -->
    [unmodelled(predicate(Key), Cause)].

% `Dict.method() := Value` is a clause for the method.
dict_method(Head, Module, At) -->
    (   { Head = :=(Left, _), compound(Left), compound_name_arguments(Left, '.', [_, Method]),
          callable(Method)
        }
    ->  { goal_key(_, Method, _:Name/_) },
        [unmodelled(name(Module, Name), cause(Head, At))]
    ;   []
    ).

% An error of compiled arithmetic has another context, which a catcher can see.
compiled_arithmetic(Compiler, Found) -->
    (   { memberchk(on(optimise, _, Cause), Compiler.active),
          memberchk(found(rewrites([arithmetic|_]), _, _), Found)
        }
    ->  [unmodelled(builtins([catch, catch_with_backtrace]), Cause)]
    ;   []
    ).

stored_effect(Compiler, At, found(Class, Module, Goal)) -->
    (   { Class == adds, compound(Goal), arg(1, Goal, Clause), clause_key(Clause, Module, Key) }
    ->  changed(Key, cause(Goal, At), Compiler.index)
    ;   []
    ).

% Any predicate of the program may have run before a query.
effect(Trust, Compiler, At, found(Class, Module, Goal)) -->
    (   { Class = rewrites(_) }
    ->  []
    ;   effect(Class, Goal, Module, Trust, Compiler.index, cause(Goal, At))
    ->  []
    ;   { Class == adds ; compound(Goal), memberchk(Class, [declares, alters, loads]) }
    ->  [unmodelled(undefined, cause(Goal, At))]
    ;   []
    ).

effect(Class, Goal, Module, _, Index, Cause) -->
    { memberchk(Class, [adds, removes]), compound(Goal), arg(1, Goal, Clause),
      clause_key(Clause, Module, Key)
    },
    changed(Key, Cause, Index).
effect(declares, Goal, Module, _, Index, Cause) -->
    { compound(Goal), arg(1, Goal, Specification), declared_keys(Specification, Module, Keys) },
    foldl(declared(Cause, Index), Keys).
effect(alters, Goal, Module, _, Index, Cause) -->
    { compound(Goal),
      ( Goal = abolish(Name, Arity) -> Specification = Name/Arity ; arg(1, Goal, Specification) ),
      \+ atom(Specification),
      ( Goal = det(_) -> once(( subterm(PI, Specification), subsumes_term(_/_, PI) )) ; true ),
      declared_keys(Specification, Module, Keys)
    },
    foldl(altered(Cause, Index), Keys).
effect(flag, set_prolog_flag(Qualified, Value), _, user, _, Cause) -->
    { unqualify(Qualified, user, _, Flag), atom(Flag), flag_scope(Flag, Value, run, Scope) },
    [unmodelled(Scope, Cause)].

declared(Cause, Index, Key) -->
    changed(Key, Cause, Index).

% An assert goes to an imported predicate. Any other that is only visible, it hides from then on.
changed(Key, Cause, Index) -->
    { callee(Index, Key, Callee) },
    (   { Callee = own(Key, _) ; Callee == undefined }
    ->  [property(Key, changed, Cause)]
    ;   (   { Callee = own(Other, _) }
        ->  [property(Other, changed, Cause)]
        ;   []
        ),
        [property(Key, hides, Cause)]
    ).

altered(Cause, Index, Key) -->
    [property(Key, opaque(side_effect), Cause)],
    (   { callee(Index, Key, Callee),
          ( Callee = own(Other, _), Other \== Key ; Callee = library(Other) )
        }
    ->  [property(Other, opaque(side_effect), Cause)]
    ;   []
    ).
