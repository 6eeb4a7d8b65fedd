:- module(nonterm_program_facts,
          [ large_table/1,              % +Clauses
            abridged_facts/3            % +How, +Clauses, -Fewer
          ]).
:- use_module(library(lists)).
:- use_module(library(occurs)).

/** <module> Large tables of ground facts, in a few clauses
*/

least_facts(1000).
sample_size(100).

%!  abridged_facts(+How:oneof([sample, summary]), +Clauses:list, -Fewer:list) is semidet.
%
%   Clauses is a large table of ground facts. A `sample` is its first facts, which keep their
%   numbers. A `summary` allows every answer of the table: it says only that a call terminates and
%   leaves its arguments ground, or integers where a whole column is.

abridged_facts(How, Clauses, Fewer) :-
    large_table(Clauses),
    fewer(How, Clauses, Fewer).

%!  large_table(+Clauses:list) is semidet.

large_table(Clauses) :-
    least_facts(Least),
    length(Clauses, Count),
    Count >= Least,
    ground(Clauses),
    \+ ( member(clause(_, Body, _), Clauses), Body \== true ).

fewer(sample, Clauses, Sample) :-
    sample_size(Size),
    length(Sample, Size),
    append(Sample, _, Clauses).
fewer(summary, Clauses, [clause(Head, declared(Properties, Head, at(File, Line)), Origin)|Kept]) :-
    Clauses = [clause(First, _, Origin)|_],
    Origin = origin(File, Line, _, _),
    compound(First),
    compound_name_arity(First, Name, Arity),
    compound_name_arity(Head, Name, Arity),
    bagof(Test, column_test(Clauses, Head, Test), Tests),
    Properties = [terminates([]), safe([]), gives([], Tests)],
    fractional_fact(Clauses, Kept).

column_test(Clauses, Head, Test) :-
    arg(Position, Head, Argument),
    (   member(clause(Fact, _, _), Clauses),
        arg(Position, Fact, Value),
        \+ integer(Value)
    ->  Test = ground(Argument)
    ;   Test = integer(Argument)
    ).

%   One fact with a float stays in sight, so that no proof takes such numbers for integers.

fractional_fact(Clauses, Kept) :-
    (   member(Clause, Clauses),
        arg(1, Clause, Fact),
        sub_term(Value, Fact),
        number(Value),
        \+ integer(Value)
    ->  Kept = [Clause]
    ;   Kept = []
    ).
