:- module(nonterm_source_load_time,
          [ load_time_items/2           % +Items, -Consequences
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(directives).
:- use_module(files).
:- use_module(imports).
:- use_module(rules).
:- use_module(syntax).

/** <module> What the goals that directives run do to the loading itself

Such a goal may change how the rest is read, or load clauses that replace those of the text. Any
subterm may reach a meta-call, so a directive is taken to run every clause whose name it reaches.
*/

%!  load_time_items(+Items:list, -Consequences:list) is det.
%
%   Consequences holds the items `tainted` and `missing(Module)` that the directives call for.

load_time_items(Items, Consequences) :-
    convlist(named_clause, Items, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(unvisited, Groups, Marked),
    ord_list_to_assoc(Marked, Clauses),
    findall(File, member(text(File, _), Items), Files),
    findall(Consequence,
            (   member(Time, [now, after_load]),
                findall(Module-Goal, started(Time, Items, Module, Goal), Roots),
                reached(Roots, Clauses, Terms),
                member(Module-Term, Terms),
                sub_term(Inner, Term),
                callable(Inner),
                consequence(Time, Inner, Module, Files, Consequence)
            ),
            All),
    sort(All, Consequences).

named_clause(clause(_:Name/_, _, entry(rule(_, _, Module:_), Term, _, File, _)),
             Name-(Module-Parts)) :-
    unshared(File, Term, Parts).

unvisited(Name-Terms, Name-visited(_, Terms)).

started(now, Items, Module, Parts) :-
    member(runs(Module, Goal), Items),
    unshared(none, Goal, Parts).
started(after_load, Items, Module, Parts) :-
    member(starts(Module, Goal), Items),
    unshared(none, Goal, Parts).

reached([], _, []).
reached([Module-Term|Terms0], Clauses, [Module-Term|Reached]) :-
    findall(Name, ( sub_term(Inner, Term), callable(Inner), goal_key(_, Inner, _:Name/_) ),
            Names),
    foldl(visit(Clauses), Names, Terms0, Terms),
    reached(Terms, Clauses, Reached).

visit(Clauses, Name, Terms0, Terms) :-
    (   get_assoc(Name, Clauses, visited(Flag, New)),
        var(Flag)
    ->  Flag = true,
        append(New, Terms0, Terms)
    ;   Terms = Terms0
    ).

consequence(now, Goal, _, _, tainted) :-
    changes_syntax(Goal).
consequence(now, Goal, Module, _, Consequence) :-
    goal_key(_, Goal, _:Name/_),
    memberchk(Name, [assert, asserta, assertz]),
    (   compound(Goal),
        arg(1, Goal, Clause),
        clause_key(Clause, Module, Key)
    ->  Key = _:Hook/Arity,
        expansion_hook(Hook, Arity, _),
        Consequence = tainted
    ;   Consequence = missing(Module)
    ).
consequence(Time, Goal, _, Files, tainted) :-
    loaded_file(Goal, Specification),
    (   ground(Specification)
    ->  member(From, [none|Files]),
        source_path(Specification, From, Path),
        \+ library_file(Path),
        ( Goal = unload_file(_) -> true ; \+ memberchk(Path, Files) )
    ;   Time == now,
        \+ subsumes_term(library(_), Specification)
    ).

changes_syntax(op(Priority, Type, _)) :-
    ( var(Priority) -> true ; integer(Priority) ),
    \+ \+ memberchk(Type, [xfx, xfy, yfx, fy, fx, xf, yf]).
changes_syntax(set_prolog_flag(Qualified, _)) :-
    unqualify(Qualified, user, _, Flag),
    \+ \+ syntax_flag(Flag).

% A list is mostly data, and a bare name is a closure, as in maplist(consult, Files).
loaded_file(Goal, Specification) :-
    Goal \= [_|_],
    (   atom(Goal)
    ->  Call =.. [Goal, _]
    ;   ( Goal = load_files(Files, _) ; Goal = unload_file(Files) )
    ->  Call = consult(Files)
    ;   Call = Goal
    ),
    load_directive(Call, Specifications, _, _),
    member(Qualified, Specifications),
    unqualify(Qualified, user, _, Specification).
