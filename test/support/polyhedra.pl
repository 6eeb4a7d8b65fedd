:- module(support_polyhedra,
          [ polyhedra_built/0
          ]).
:- use_module('../../prolog/nonterm/analysis/foreign').

/** <module> The condition for tests that need a termination proof

    :- begin_tests(ranking, [condition(polyhedra_built)]).
*/

%!  polyhedra_built is semidet.
%
%   The pack was built with the Parma Polyhedra Library.

polyhedra_built :-
    absolute_file_name(nonterm_foreign(nonterm_polyhedra), _,
                       [file_type(executable), access(read), file_errors(fail)]).
