:- module(nonterm_source_traits,
          [ rule_traits/4,              % +Store, +Rule, +At, -Traits
            goal_traits/5               % +Goal, +Module, +At, -Found, -Mentions
          ]).
:- use_module(library(lists)).
:- use_module(mentions).
:- use_module(rejected).
:- use_module(store).
:- use_module(syntax).

/** <module> The subterms of a clause that matter to the loader

Each is `found(Class, Module, Subterm)`. Every subterm counts, because any may reach a meta-call.
*/

%!  rule_traits(+Store:any, +Rule:compound, +At:compound, -Traits:compound) is det.
%
%   Traits is `traits(Stored, Found, Mentions, Void)`: what is found in the head and in the body of
%   Rule, its mentions, and whether a goal is void. Most facts are quicker to look through than to
%   look up in Store.

rule_traits(Store, Rule, At, Traits) :-
    (   ( Store == none ; '$term_size'(Rule, 16, _) )
    ->  traits(Rule, At, Traits)
    ;   stored(Store, traits(At), Known-Traits),
        same_term(Known, Rule)
    ->  true
    ;   traits(Rule, At, Traits),
        store(Store, traits(At), Rule-Traits)
    ).

traits(Rule, at(File, _), traits(Stored, Found, Mentions, Void)) :-
    Rule = rule(_:Head, Neck, Module:Body),
    ( compound(Head) -> compound_name_arguments(Head, _, Arguments) ; Arguments = [] ),
    unshared(File, Arguments, Data),
    notable(Data, Module, Hint, Stored, []),
    (   Neck-Body == unify-true
    ->  Found-Goals = []-[]
    ;   unshared(File, Neck-Body, Goals),
        notable(Goals, Module, Hint, Found, [])
    ),
    (   ( Hint == watched ; consults(Body, _) )
    ->  term_mentions(Module, [Goals|Data], Mentions, [])
    ;   Mentions = []
    ),
    ( Goals \== [], void_goal(Rule) -> Void = true ; Void = false ).

%!  goal_traits(+Goal:any, +Module:atom, +At:compound, -Found:list, -Mentions:list) is det.

goal_traits(Goal, Module, at(File, _), Found, Mentions) :-
    unshared(File, Goal, Parts),
    notable(Parts, Module, _, Found, []),
    term_mentions(Module, Parts, Mentions, []).

% Hint becomes `watched` if Term may have a mention.
notable(Term, Module, Hint, Found0, Tail) :-
    (   compound(Term)
    ->  notable_compound(Term, Module, Hint, Found0, Tail)
    ;   atom(Term)
    ->  ( watched_name(Term) -> Hint = watched ; true ),
        (   class(Term, Class),
            Class \== rewrites([dicts])
        ->  Found0 = [found(Class, Module, Term)|Tail]
        ;   Found0 = Tail
        )
    ;   Found0 = Tail
    ).

notable_compound([Head|Rest], Module, Hint, Found0, Tail) :-
    !,
    notable(Head, Module, Hint, Found0, Found),
    notable(Rest, Module, Hint, Found, Tail).
notable_compound((A, B), Module, Hint, Found0, Tail) :-
    !,
    notable(A, Module, Hint, Found0, Found),
    notable(B, Module, Hint, Found, Tail).
notable_compound('$nonterm_line'(_, Goal), Module, Hint, Found, Tail) :-
    !,
    notable(Goal, Module, Hint, Found, Tail).
notable_compound(Qualifier:Inner, _, Hint, Found, Tail) :-
    atom(Qualifier),
    !,
    notable(Inner, Qualifier, Hint, Found, Tail).
notable_compound(Term, Module, Hint, Found0, Tail) :-
    compound_name_arguments(Term, Name, Arguments),
    ( watched_name(Name) -> Hint = watched ; true ),
    ( class(Name, Class) -> Found0 = [found(Class, Module, Term)|Found] ; Found0 = Found ),
    notable_arguments(Arguments, Module, Hint, Found, Tail).

notable_arguments([], _, _, Tail, Tail).
notable_arguments([Argument|Arguments], Module, Hint, Found0, Tail) :-
    (   var(Argument)
    ->  Found = Found0
    ;   notable(Argument, Module, Hint, Found0, Found)
    ),
    notable_arguments(Arguments, Module, Hint, Found, Tail).

class(assert, adds).
class(asserta, adds).
class(assertz, adds).
class(retractall, adds).                        % it makes an unknown predicate dynamic
class(retract, removes).
class(dynamic, declares).
class(abolish, alters).
class(table, alters).
class(untable, alters).
class(det, alters).
class(wrap_predicate, alters).
class(redefine_system_predicate, alters).
class(set_prolog_flag, flag).
class(consult, loads).
class(ensure_loaded, loads).
class(use_module, loads).
class(load_files, loads).
class(import, loads).
class(compile_aux_clauses, loads).
class(use_foreign_library, loads).
class(load_foreign_library, loads).
class('.', rewrites([dicts])).
class(>>, rewrites([yall])).
class({}, rewrites([yall])).
class(maplist, rewrites([apply_macros])).
class(forall, rewrites([apply_macros])).
class(once, rewrites([apply_macros])).
class(ignore, rewrites([apply_macros])).
class(phrase, rewrites([apply_macros])).
class(call_dcg, rewrites([apply_macros])).
class(assertion, rewrites([no_debug])).
class(debugging, rewrites([no_debug])).
class(assume, rewrites([no_debug])).
class(otherwise, rewrites([optimise])).
class((;), rewrites([optimise])).
class(in, rewrites([clpfd])).
class(#=, rewrites([clpfd])).
class(#<, rewrites([clpfd])).
class(#>, rewrites([clpfd])).
class(#=<, rewrites([clpfd])).
class(#>=, rewrites([clpfd])).
class(is, rewrites([arithmetic, optimise])).
class(<, rewrites([arithmetic, optimise])).
class(=<, rewrites([arithmetic, optimise])).
class(>, rewrites([arithmetic, optimise])).
class(>=, rewrites([arithmetic, optimise])).
class(=:=, rewrites([arithmetic, optimise])).
class(=\=, rewrites([arithmetic, optimise])).
