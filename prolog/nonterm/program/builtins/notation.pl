:- module(nonterm_builtins_notation,
          [ expand_entries/2            % +Term, -Clauses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> How the files of this folder write the table of built-ins

They hold these terms, which become facts of builtins.pl when they are compiled:

  - `entry(Head, Properties)`, and `entries(Properties, Heads)` for many that are alike
  - `no_entry(Why, Reason, Indicators)` for those that stay opaque; see reason/2 in builtins.pl

An argument of Head is a variable, a word of argument//2 for what it is on success, or
`Variable:Word`. Properties are those of docs/builtins.md, the shorthands of shorthand/2,
`library(Module)` for where Head is defined, and `requires(Requirement)` for what must be known of a
call before the entry speaks of it.
*/

%!  expand_entries(+Term:any, -Clauses:list) is semidet.

expand_entries(entry(Head, Properties), [Clause]) :-
    entry_clause(Properties, Head, Clause).
expand_entries(entries(Properties, Heads), Clauses) :-
    findall(Clause, ( member(Head, Heads), entry_clause(Properties, Head, Clause) ), Clauses).
expand_entries(no_entry(Why, Reason, Indicators), Clauses) :-
    findall(nonterm_program_builtins:no_entry(Name, Arity, Why, Reason),
            ( member(Name/Arities, Indicators), once(flatten(Arities, List)), member(Arity, List) ),
            Clauses).

entry_clause(Written, Pattern, nonterm_program_builtins:entry(Head, Home, Needs, Properties)) :-
    Pattern =.. [Name|Patterns],
    phrase(foldl(argument, Patterns, Arguments), Implied),
    Head =.. [Name|Arguments],
    append(Written, Implied, All),
    phrase(foldl(property, All), Full),
    ( selectchk(library(Home), Full, Rest) -> true ; Home-Rest = system-Full ),
    foldl(sorted_out, Rest, lists(Needs, Results, Others), lists([], [], [])),
    (   Results == []
    ->  Repeated = Others
    ;   append(Others, [gives([], Results)], Repeated)
    ),
    list_to_set(Repeated, Properties).

sorted_out(requires(Need), lists([Need|Needs], Rs, Os), lists(Needs, Rs, Os)) :- !.
sorted_out(assumes(Name), lists([assumption(Name)|Needs], Rs, [assumes(Name)|Others]),
           lists(Needs, Rs, Others)) :- !.
sorted_out(result(Result), lists(Ns, [Result|Results], Os), lists(Ns, Results, Os)) :- !.
sorted_out(Other, lists(Ns, Rs, [Other|Others]), lists(Ns, Rs, Others)).

argument(Pattern, X) -->
    (   { var(Pattern) }
    ->  { X = Pattern }
    ;   { Pattern = X:Word }
    ->  on_success(Word, X)
    ;   on_success(Pattern, X)
    ).

on_success(string, X) --> !, [result(atomic(X)), type(X, string)].
on_success(nonneg, X) --> !, [result(integer(X)), value(X >= 0), type(X, nonneg)].
on_success(ground_list, X) --> !, [result(list(X)), result(ground(X))].
on_success(Word, X) -->
    { memberchk(Word, [ground, nonvar, atomic, atom, integer, number, list]), Test =.. [Word, X] },
    [result(Test)].

property(Property) -->
    (   { shorthand(Property, Properties) }
    ->  foldl(property, Properties)
    ;   { named_types(Property, Full) },
        [Full]
    ).

shorthand(ends, [terminates([])]).
shorthand(pure, [ends, exact]).
shorthand(function, [pure, semidet]).
shorthand(test, [function, safe([]), binds([])]).
shorthand(looks, [ends, effect_free]).
shorthand(acts, [ends, semidet]).
shorthand(waits, [ends, assumes(outside_returns)]).
shorthand(computes, [acts, assumes(finite_terms)]).
shorthand(wraps(Stream), [computes, waits, opens(Stream), redirects]).
shorthand(writes, [acts, safe([]), output, binds([]), succeeds([])]).
shorthand(reader, [waits, semidet]).
shorthand(reads_file, [ reader, assumes(finite_input), assumes(finite_terms),
                        requires(searches_files), library(read_util) ]).
shorthand(parses_json(Stream, Tests),
          [ terminates(Tests), consumes(Stream), assumes(outside_returns), assumes(finite_input),
            assumes(finite_terms), library(json) ]).
shorthand(writes_json(Tests),
          [ terminates(Tests), assumes(finite_terms), library(json),
            requires(no_hooks([json:json_write_hook/4, json:json_dict_pairs/2])) ]).
shorthand(redirects, [disturbs(input), disturbs(output)]).
shorthand(parses, [requires(unmentioned([quasi_quotation_syntax]))]).
shorthand(fetches, [shares, assumes(closed_world), requires(unmentioned(Delaying))]) :-
    Delaying = [freeze, when, put_attr, put_attrs].
shorthand(compares(Comparison), [ function, binds([]), evaluates([X, Y]), value(Comparison),
                                  safe([integer(X), integer(Y)]) ]) :-
    Comparison =.. [_, X, Y].
shorthand(posts, [library(clpfd), ends, delays, disturbs(unification)]).
shorthand(relates(Comparison), [ posts, constraint(fd, Comparison),
                                 value([ground(X), ground(Y)], Comparison) ]) :-
    Comparison =.. [_, X, Y].
shorthand(holds(X, Y), [gives([ground(X)], [ground(Y)])]).
shorthand(alike(X, Y), [holds(X, Y), holds(Y, X)]).
shorthand(law(Comparison), [size(law([], Comparison))]).
shorthand(law(Tests, Comparison), [size(law(Tests, Comparison))]).
shorthand(yields(Inputs, X, Type), [succeeds(Tests), type([var(X)], X, Type)]) :-
    append(Inputs, [var(X)], Tests).

named_types(type(X, Name), Property) =>
    full_type(Name, Type),
    Property = type(X, Type).
named_types(type(Tests0, X, Name), Property) =>
    maplist(named_types, Tests0, Tests),
    full_type(Name, Type),
    Property = type(Tests, X, Type).
named_types(succeeds(Tests0), Property) =>
    maplist(named_types, Tests0, Tests),
    Property = succeeds(Tests).
named_types(Other, Property) =>
    Property = Other.

full_type(text, Type) => Type = union([atom, string, number]).
full_type(integer, Type) => Type = integer(unbounded, unbounded).
full_type(nonneg, Type) => Type = integer(0, unbounded).
full_type(codes, Type) => full_type(list(integer(0, 0x10ffff)), Type).
full_type(ascii, Type) => full_type(list(integer(1, 127)), Type).
full_type(list(Name), Type) =>
    full_type(Name, Element),
    Type = mu(1, union([const([]), compound('[|]', [Element, rec(1)])])).
full_type(Other, Type) => Type = Other.
