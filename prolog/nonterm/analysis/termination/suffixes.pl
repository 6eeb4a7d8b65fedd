:- module(nonterm_suffixes,
          [ suffix_pairs/3,             % +Facts, +Terms, -Pairs
            suffix_fact/3               % +Terms, +Pair, -Fact
          ]).
:- use_module(library(lists)).

/** <module> Difference lists

The fact suffix(Tail, List) says that List is some cells followed by Tail itself, and
proper_suffix(Tail, List) that there is at least one. Both stay true as the terms are bound. A path
that has found List to differ from Tail can thus take a cell without binding anything.
*/

%!  suffix_pairs(+Facts:list, +Terms:list, -Pairs:list) is det.
%
%   Pairs is the ordered set of each suffix(I, J) such that term I is a suffix of term J.

suffix_pairs(Facts, Terms, Pairs) :-
    findall(suffix(I, J),
            (   nth1(I, Terms, Tail),
                nth1(J, Terms, List),
                I =\= J,
                once(leads_to(List, Tail, Facts))
            ),
            Pairs).

leads_to(List, Tail, _) :-
    List == Tail.
leads_to(List, Tail, Facts) :-
    nonvar(List),
    List = [_|Rest],
    leads_to(Rest, Tail, Facts).
leads_to(List, Tail, Facts) :-
    select(Fact, Facts, Others),
    segment(Fact, Start, End),
    Start == List,
    leads_to(End, Tail, Others).

segment(suffix(End, Start), Start, End).
segment(proper_suffix(End, List), Start, End) :-
    nonvar(List),
    List = [_|Start].

%!  suffix_fact(+Terms:list, +Pair:compound, -Fact:compound) is det.

suffix_fact(Terms, suffix(I, J), suffix(Tail, List)) :-
    nth1(I, Terms, Tail),
    nth1(J, Terms, List).
