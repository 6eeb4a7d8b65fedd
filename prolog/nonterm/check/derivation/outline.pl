:- module(nonterm_check_outline,
          [ replay_outline/4            % +Round, +Listed, -Steps, -Origins
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(powers).

/** <module> The cycle of a checked derivation, for reports
*/

%!  replay_outline(+Round:compound, +Listed:list, -Steps:list, -Origins:list) is det.
%
%   Steps are the calls of one round, and Origins the clauses in what the replay has Listed. Round
%   is links(Signature), or round(Algebra, Called, First-Calls) with the call that the stem ends
%   in, the cycle's first call, and all its calls, last first.

replay_outline(Round, Listed, Steps, Origins) :-
    partition(is_link, Listed, Links, Used),
    sort(Used, Origins),
    first_round(Round, Links, Steps).

is_link(link(_, _, _, _)).

first_round(links(Number), Links, [step(First, At)|Steps]) :-
    circuit(Number, Links, [], Circuit),
    Circuit = [link(_, First, _, _)|_],
    maplist(arg(4), Circuit, Steps),
    last(Steps, step(_, At)),
    foldl(join, Circuit, _, _).
first_round(round(Algebra, step(Called, At), First-Calls), _, Steps) :-
    reverse(Calls, [_|Later]),
    General = [step(First, At)|Later],
    (   Algebra == plain
    ->  ignore(unify_with_occurs_check(Called, First)),
        Steps = General
    ;   smallest_instance(General, Steps)
    ).

circuit(Number, Links, Path, Circuit) :-
    Link = link(Number, _, Next, _),
    (   append(_, [Link|Later], Path)
    ->  Circuit = [Link|Later]
    ;   memberchk(Link, Links),
        append(Path, [Link], Longer),
        circuit(Next, Links, Longer, Circuit)
    ).

join(link(_, Head, _, step(Call, _)), Previous, Call) :-
    ignore(unify_with_occurs_check(Previous, Head)).
