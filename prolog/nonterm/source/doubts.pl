:- module(nonterm_source_doubts,
          [ settle_doubts/2             % +Items0, -Items
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(directives).
:- use_module(files).
:- use_module(hooks).
:- use_module(lambdas).
:- use_module(load_time).
:- use_module(rejected).
:- use_module(rules).
:- use_module(syntax).

/** <module> Where the loaded program may differ from its text

Expansion hooks, directives that run code, goals that change the database and undecided
conditions all do their work at load time, which never comes. What they could touch is made
opaque here.
*/

%!  settle_doubts(+Items0:list, -Items:list) is det.
%
%   Replace the items `perhaps`, `directive`, `runs`, `starts`, `operator` and `syntax` by their
%   consequences, and add those of the clauses.

settle_doubts(Items0, Items) :-
    phrase(certain(Items0), Items1),
    (   ( memberchk(runs(_, _), Items1) ; memberchk(starts(_, _), Items1) )
    ->  defined(Items1, Defined)
    ;   Defined = nothing_runs
    ),
    findall(Hook, standing_hook(Items1, Hook), Standing),
    sort(Standing, Hooks),
    findall(Item, loading_item(Items1, Defined, Item), Loading),
    phrase(consequences(Items1, Defined, Hooks), Items2, Loading),
    (   \+ memberchk(expanded, Items2)
    ->  Items = Items2
    ;   library_text(Items2)
    ->  findall(property(Key, opaque(unreadable)), near_expansion(Items2, Key), Items,
                [open|Items2])
    ;   Items = [tainted|Items2]
    ).

standing_hook(Items, lambdas) :-
    member(library(Library), Items),
    may_compile_lambdas(Library).
standing_hook(Items, guards) :-
    memberchk(literal_guards, Items).
standing_hook(Items, Hook) :-
    \+ library_text(Items),
    (   memberchk(runs(_, _), Items),           % it may autoload any library
        Hook = lambdas
    ;   memberchk(compiled_arithmetic, Items),
        Hook = arithmetic(compiled)
    ;   member(library(Library), Items),
        may_compile_lambdas(Library),
        Hook = arithmetic(expanded)
    ).

library_text([text(File, _)|_]) :-
    library_file(File).

loading_item(Items, Defined, Item) :-
    \+ library_text(Items),
    (   Defined \== nothing_runs,
        load_time_items(Items, Consequences),
        member(Item, Consequences)
    ;   once(( rejected_header(Items) ; hooks_builtins(Items) )),
        Item = tainted
    ).

hooks_builtins(Items) :-
    member(clause(Key, _, entry(rule(_:Head, _, _), _, _, _, _)), Items),
    builtin_hook(Key),
    changes_builtins(Head).

% The loader rejects a module header that is not the first term, or that repeats a name.
rejected_header(Items) :-
    nextto(Before, directive(Term), Items),
    directive_goal(Term, Goal),
    ( subsumes_term(module(_, _), Goal) ; subsumes_term(module(_, _, _), Goal) ),
    \+ precedes_header(Before).
rejected_header(Items) :-
    findall(Module, member(module(Module), Items), Modules),
    \+ is_set(Modules).

precedes_header(text(_, _)).
precedes_header(directive(Term)) :-
    directive_goal(Term, encoding(_)).
precedes_header(runs(_, expects_dialect(_))).

% An expanded term may become clauses or declarations of any predicate. SWI-Prolog's libraries
% load without warnings, so there it can add only to its neighbours and to discontiguous ones.
near_expansion(Items, Key) :-
    member(property(Key, declared), Items).
near_expansion(Items, Key) :-
    convlist(clause_or_expansion, Items, Sequence),
    append(_, [A, B|Rest], Sequence),
    (   B == expanded
    ->  Key = A
    ;   A == expanded,
        ( Key = B ; Rest = [Key|_] )
    ),
    Key \== expanded.

clause_or_expansion(clause(Key, _, _), Key).
clause_or_expansion(expanded, expanded).

certain([]) -->
    [].
certain([Item|Items]) -->
    (   { Item = perhaps(Inner) }
    ->  { phrase(certain(Inner), Flat) },
        doubtful_items(Flat)
    ;   [Item]
    ),
    certain(Items).

doubtful_items([]) -->
    [].
doubtful_items([Item|Items]) -->
    [Item],
    doubtful(Item),
    doubtful_items(Items).

doubtful(Item) -->
    { memberchk(Item, [clause(Key, _, _), property(Key, _), import(Key, _)]) },
    !,
    [property(Key, opaque(unreadable))].
doubtful(syntax) -->
    !,
    [tainted].
doubtful(operator(Names)) -->
    { ( member(Name, Names) ; Name = Names ),
      atom(Name),
      current_op(_, _, system:Name)
    },
    !,
    [tainted].
doubtful(_) -->
    [].

defined(Items, Defined) :-
    findall(Key-true, member(clause(Key, _, _), Items), Pairs0),
    sort(Pairs0, Pairs),
    ord_list_to_assoc(Pairs, Defined).

% Hooks holds term(Pattern) and goal(Pattern) for the expansion clauses met so far, `lambdas` if
% those may be compiled, `guards` if unifications may stay in the guards of `=>` rules, and
% arithmetic(How) if the loader may check expressions.
consequences([], _, Hooks) -->
    expanded_term(end_of_file, Hooks).
consequences([Item|Items], Defined, Hooks0) -->
    consequence(Item, Defined, Hooks0, Hooks),
    consequences(Items, Defined, Hooks).

consequence(clause(Key, Owner, Entry), Defined, Hooks0, Hooks) -->
    !,
    { Entry = entry(rule(_:Head, Neck, Module:Body), Term, _, File, _),
      unshared(File, Term, Parts)
    },
    expanded_term(Term, Hooks0),
    [clause(Key, Owner, Entry)],
    (   { Neck-Body == unify-true }
    ->  []
    ;   { unshared(File, Neck-Body, Goals) },
        goal_effects(Goals, Module),
        expanded_goals(Key, Term, Module, Hooks0)
    ),
    (   { Defined \== nothing_runs, compound(Head) }    % a directive may call stored goals
    ->  { compound_name_arguments(Head, _, Arguments), unshared(File, Arguments, Data) },
        goal_effects(Data, Module)
    ;   []
    ),
    (   {   uses_dicts(Parts)
        ;   void_goal(rule(Head, Neck, Module:Body))
        ;   rewritten(Term, Parts, Hooks0)
        ;   moved(Neck, Hooks0)
        }
    ->  [property(Key, opaque(unreadable))]
    ;   []
    ),
    hook(Key, Head, Hooks0, Hooks).
consequence(Item, Defined, Hooks, Hooks) -->
    { Item = runs(Module, Goal) ; Item = starts(Module, Goal) },
    !,
    goal_effects(Goal, Module),
    directive_doubts(Goal, Module, Defined).
consequence(directive(Term), _, Hooks, Hooks) -->
    !,
    expanded_term(Term, Hooks).
consequence(text(File, Text), _, Hooks, Hooks) -->
    !,
    [text(File, Text)],
    expanded_term(begin_of_file, Hooks).
consequence(Item, _, Hooks, Hooks) -->
    (   { Item = operator(_) ; Item == syntax }
    ->  []
    ;   [Item]
    ).

hook(_:Name/Arity, Head, Hooks, [Hook|Hooks]) -->
    { expansion_hook(Name, Arity, Kind) },
    !,
    { arg(1, Head, Pattern),
      Hook =.. [Kind, Pattern]
    }.
hook(user:exception/3, _, Hooks, Hooks) -->
    !,
    [open].
hook(_, _, Hooks, Hooks) -->
    [].

expanded_term(Term, Hooks) -->
    (   { member(term(Pattern), Hooks), \+ Pattern \= Term }
    ->  [expanded]
    ;   []
    ).

expanded_goals(Key, Term, Module, Hooks) -->
    (   { memberchk(goal(_), Hooks),
          term_rule(Term, Module, rule(_, Neck, _:Body)),
          sub_term(Goal, Neck-Body),
          callable(Goal),
          member(goal(Pattern), Hooks),
          may_expand(Pattern, Goal)
        }
    ->  [property(Key, opaque(unreadable))]
    ;   []
    ).

% A closure is expanded with its missing arguments added, so the name alone decides.
may_expand(Pattern0, Goal) :-
    unqualify(Pattern0, user, _, Pattern),
    (   callable(Pattern),
        Pattern \= _:_
    ->  goal_key(_, Pattern, _:Name/_),
        goal_key(_, Goal, _:Name/_)
    ;   true
    ).

% Parts is searched first, as a walk of Term may take exponential time.
rewritten(Term, Parts, Hooks) :-
    memberchk(lambdas, Hooks),
    once(( sub_term(Lambda, Parts), compound(Lambda), compound_name_arity(Lambda, >>, _) )),
    has_global_lambda(Term).
rewritten(_, Parts, Hooks) :-                   % apply_macros and yall compile these in line
    memberchk(lambdas, Hooks),
    sub_term(Goal, Parts),
    nonvar(Goal),
    member(Goal, [once(Inner), ignore(Inner), forall(Inner, _), forall(_, Inner), _ >> Inner]),
    nonvar(Inner),
    variable_goal(Inner).
rewritten(Term, Parts, Hooks) :-
    member(arithmetic(How), Hooks),
    once(( sub_term(Goal, Parts), evaluated(Goal, _) )),
    term_rule(Term, user, Rule),
    rejected_arithmetic(How, Rule).

variable_goal(Goal) :-
    (   var(Goal)
    ->  true
    ;   Goal = _:Inner
    ->  variable_goal(Inner)
    ;   connective(Goal, A, B),
        ( variable_goal(A) ; variable_goal(B) )
    ).

moved(match(Guard), Hooks) :-
    memberchk(guards, Hooks),
    sub_term(Goal, Guard),
    subsumes_term(_ = _, Goal).

% The program's own goals have no effects but those of their clauses. Any other may be the
% declaration of a library, which defines predicates or changes those that it names.
directive_doubts(Goal0, Module0, Defined) -->
    { unqualify(Goal0, Module0, Module, Goal) },
    (   { var(Goal) }
    ->  [open]
    ;   { memberchk(Goal, [(A, B), (A ; B), (A -> B), forall(A, B), catch(A, _, B)]) }
    ->  directive_doubts(A, Module, Defined),
        directive_doubts(B, Module, Defined)
    ;   { goal_key(Module, Goal, Key), Key = _:PI,
          (   get_assoc(Key, Defined, _)
          ;   get_assoc(user:PI, Defined, _)
          ;   plain_goal(PI)
          )
        }
    ->  []
    ;   { goal_key(Module, Goal, _:Name/_), loader(Name) }
    ->  [missing(Module)]
    ;   [open],
        named_predicates(Goal, Module, Defined)
    ).

plain_goal(PI) :-
    memberchk(PI, [ true/0, fail/0, halt/0, halt/1, nl/0, write/1, writeln/1, print/1, format/1,
                    format/2, main/0, (=)/2, (is)/2, member/2, between/3, time/1, assert/1,
                    asserta/1, assertz/1, retract/1, retractall/1 ]).

named_predicates(Goal, Module, Defined, Items, Tail) :-
    findall(property(Key, opaque(side_effect)),
            (   sub_term(Term, Goal),
                names_predicate(Term, Module, Key),
                get_assoc(Key, Defined, _)
            ),
            Items, Tail).

names_predicate(Term0, Module0, Key) :-
    unqualify(Term0, Module0, Module, Term),
    compound(Term),
    (   Term = Name/Arity, atom(Name), integer(Arity)
    ->  Key = Module:Term
    ;   Term = Name//Written, atom(Name), integer(Written)
    ->  Arity is Written + 2,
        Key = Module:Name/Arity
    ;   goal_key(Module, Term, Key)
    ).
