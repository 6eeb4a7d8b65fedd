:- module(nonterm_builtins_solutions,
          [ over_solutions/2,           % +Goal, -Form
            qualified/3                 % +Module, +Goal, -Qualified
          ]).
:- use_module(library(lists)).
:- use_module('../../source/library_index').
:- use_module('../../source/clause_forms').

/** <module> Built-ins that collect, count or filter the solutions of a goal
*/

%!  over_solutions(+Goal:callable, -Form:any) is semidet.
%
%   As rewrite/2.

over_solutions(findall(T, G, L), collect(findall, T, called(G), L)).
over_solutions(findall(T, G, L, Tail), (collect(findall, T, called(G), All), Append)) :-
    Append = library(Module, append(All, Tail, L)),
    autoload_key(append/3, Module:_).
over_solutions(findnsols(N, T, G, L), Form) :-
    over_solutions(findnsols(N, T, G, L, []), Form).
over_solutions(findnsols(N, T, G, L, Tail), (interruptible(findnsols(N)), Collect, Chunk)) :-
    Collect = collect(findall, T, called(G), All),
    Chunk = step([terminates([]), gives([ground(All), ground(Tail)], [ground(L)])],
                 findnsols(All, L, Tail)).
over_solutions(bagof(T, G, L), Form) :-
    solutions(bagof, T, G, L, Form).
over_solutions(setof(T, G, L), Form) :-
    solutions(setof, T, G, L, Form).

% library(aggregate)
over_solutions(aggregate_all(Specification, G, Result), Form) :-
    (   nonvar(Specification),
        aggregation(Specification, G, Result, Exact)
    ->  Form = Exact
    ;   aggregated(findall, aggregate_all(Specification, G, Result), [], G, Result, Form)
    ).
over_solutions(aggregate_all(Specification, D, G, Result), Form) :-
    aggregated(findall, aggregate_all(Specification, D, G, Result), D, G, Result, Form).
over_solutions(aggregate(Specification, G, Result), Form) :-
    aggregated(bagof, aggregate(Specification, G, Result), [], G, Result, Form).
over_solutions(aggregate(Specification, D, G, Result), Form) :-
    aggregated(bagof, aggregate(Specification, D, G, Result), D, G, Result, Form).
over_solutions(foreach(Generator, G), (Generate, Each, step([terminates([])], foreach(G)))) :-
    Generate = interruptible(foreach),
    Each = if((called(Generator), step([terminates([])], foreach(G)), called(G), fail), true, true).

% library(solution_sequences)
over_solutions(distinct(G), (called(G), Filter)) :-
    filter(distinct(G), Filter).
over_solutions(distinct(Witness, G), (called(G), Filter)) :-
    filter(distinct(Witness), Filter).
over_solutions(limit(N, G), Form) :-
    (   N == 1
    ->  Form = once(called(G))
    ;   filter(limit(N), Filter),
        ( integer(N), N > 0 -> Check = true ; Check = Filter ),
        Form = (Check, scope((called(G), if(Filter, cut, true))))
    ).
over_solutions(offset(N, G), (Filter, called(G), Filter)) :-
    filter(offset(N), Filter).
over_solutions(call_nth(G, N), (Filter, scope((called(G), Count, if(Filter, cut, true))))) :-
    filter(call_nth(N), Filter),
    Count = step([terminates([]), semidet, gives([], [integer(N)]), value(N >= 1)], call_nth(N)).
over_solutions(order_by(Order, G), (Filter, collect(findall, Variables, called(G), All), Pick)) :-
    filter(order_by(Order), Filter),
    term_variables(G, Variables),
    Pick = step([terminates([]), gives([ground(All)], [ground(Variables)])],
                order_by(All, Variables)).

filter(Goal, step([terminates([]), semidet, binds([])], Goal)).

%!  qualified(+Module:any, +Goal:any, -Qualified:any) is det.
%
%   Module is `[]` where none was written.

qualified([], Goal, Goal) :-
    !.
qualified(Module, Goal, Module:Goal).

% Without free variables there is one bag, that of findall/3.
solutions(Kind, Template, Goal0, Result, Form) :-
    existential(Goal0, Bound, Goal),
    term_variables(Template-Bound, Local),
    term_variables(Local-Goal, All),
    (   same_length(Local, All)
    ->  ( Kind == setof -> Last = sort(Bag, Result) ; Last = (Result = Bag) ),
        Form = (collect(findall, Template, called(Goal), Bag), row(Bag = [_|_]), row(Last))
    ;   Form = collect(Kind, Template, called(Goal), Result)
    ).

existential(Goal0, Bound, Goal) :-
    unqualify(Goal0, [], Module, Plain),
    (   nonvar(Plain),
        Plain = Variables^Inner0
    ->  Bound = [Variables|More],
        qualified(Module, Inner0, Inner),
        existential(Inner, More, Goal)
    ;   Bound = [],
        Goal = Goal0
    ).

aggregation(count, G, N, (collect(findall, x, called(G), L), row(length(L, M)), row(N = M))).
aggregation(bag(T), G0, L, collect(findall, T, called(G), L)) :-
    existential(G0, _, G).
aggregation(set(T), G0, Set, (collect(findall, T, called(G), L), row(sort(L, Set)))) :-
    existential(G0, _, G).
aggregation(Specification, G, Result, (Collect, After)) :-
    memberchk(Specification, [sum(X), max(X), min(X), max(X, _), min(X, _)]),
    Collect = collect(aggregate_all, Specification, Each, Result),
    % Anything but an integer may raise before the next answer is sought.
    Each = (called(G), if(row(integer(X)), true, row(aggregate_all(Specification, true, _)))),
    ( Specification = sum(_) -> After = row(number(Result)) ; After = true ).

% A bad template raises before the goal runs, and an expression in one after each answer.
aggregated(Kind, Goal, Discriminator, G0, Result, (Check, Collect, Fold)) :-
    Goal =.. [Name, Specification|_],
    existential(G0, _, G),
    Checking =.. [Name, Specification],
    filter(Checking, Check),
    Collect = collect(Kind, Specification-Discriminator, (called(G), Check), All),
    Folding =.. [Name, All, Result],
    (   Specification == count
    ->  Gives = gives([], [integer(Result)])
    ;   Gives = gives([ground(All)], [ground(Result)])
    ),
    Fold = step([terminates([]), semidet, Gives], Folding).
