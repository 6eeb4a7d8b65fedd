:- module(nonterm_spelling,
          [ origin_clause/3,            % +Source, +Origin, -Written
            spelt_goal/4                % +Source, +Origin, +Goal, -Text
          ]).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../program').
:- use_module('../source').
:- use_module(terms).

/** <module> From the program form back to the user's own words
*/

%!  origin_clause(+Source, +Origin:any, -Written:compound) is semidet.
%
%   Written is the written/3 term that a clause of the program came from.

origin_clause(Source, origin(File, Line, Owner, Number), Written) :-
    key_indicator(Owner, Key),
    source_clauses(Source, Key, Clauses),
    nth1(Number, Clauses, Written),
    Written = written(_, _, origin(File, Line, _, _)).

%!  spelt_goal(+Source, +Origin:any, +Goal:callable, -Text:string) is semidet.
%
%   Text is Goal with the variable names of its clause. Fails unless one place there fits.

spelt_goal(Source, Origin, Goal, Text) :-
    origin_clause(Source, Origin, written(Term, Given, _)),
    compound(Term),
    compound_name_arguments(Term, _, [_, Body]),
    variable_names(Term, Given, Names),
    findall(Found,
            (   sub_term(Part, Body),
                Part =@= Goal,
                pruned(8, Part, Shown),
                goal_text(notation(Source, Names), Shown, Found)
            ),
            Texts),
    sort(Texts, [Text]).
