:- module(nonterm_check_execution_cases,
          [ split_goal/2                % +Cases, ?Goal
          ]).
:- use_module(library(lists)).
:- use_module('../types').
:- use_module(values).

/** <module> Checking a set of calls piece by piece
*/

%!  split_goal(+Cases:ground, ?Goal:callable) is nondet.
%
%   The solutions together cover Goal. Cases is `whole`, or split(Number, Pieces), with Type-Cases
%   for each piece of the type of the Number-th variable.
%
%   @throws certificate_rejected if the pieces leave something out.

split_goal(whole, _) :-
    !.
split_goal(split(Number, Pieces), Goal) :-
    term_variables(Goal, Variables),
    nth1(Number, Variables, Unknown),
    unknown_type(Unknown, Whole),
    is_list(Pieces),
    findall(Type, member(Type-_, Pieces), Types),
    valid_pattern(Any-[Any-union(Types)]),
    ( cyclic_top(Whole, Top) -> subtype(Top, union(Types)) ; subtype(Whole, union(Types)) ),
    !,
    member(Narrower-Cases, Pieces),
    del_attrs(Unknown),
    type_term(Narrower, Unknown),
    split_goal(Cases, Goal).
split_goal(_, _) :-
    throw(certificate_rejected).
