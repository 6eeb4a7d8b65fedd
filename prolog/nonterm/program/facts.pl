:- module(nonterm_program_facts,
          [ large_table/1,              % +Clauses
            sampled_facts/2             % +Clauses, -Sample
          ]).
:- use_module(library(lists)).

/** <module> Large tables of ground facts
*/

least_facts(1000).
sample_size(100).

%!  large_table(+Clauses:list) is semidet.

large_table(Clauses) :-
    least_facts(Least),
    length(Clauses, Count),
    Count >= Least,
    ground(Clauses),
    \+ ( member(clause(_, Body, _), Clauses), Body \== true ).

%!  sampled_facts(+Clauses:list, -Sample:list) is semidet.
%
%   Clauses is a large table, and Sample its first facts, which keep their numbers.

sampled_facts(Clauses, Sample) :-
    large_table(Clauses),
    sample_size(Size),
    length(Sample, Size),
    append(Sample, _, Clauses).
