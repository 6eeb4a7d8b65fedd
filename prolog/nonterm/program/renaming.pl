:- module(nonterm_program_renaming,
          [ variant_terms/2,            % @Term1, @Term2
            too_large_to_compare/1      % @Goal
          ]).
:- use_module(library(apply)).

/** <module> Comparing the terms of a run up to renaming

SWI-Prolog's =@=/2 can crash on terms of some hundred cells, if one shares a part of which the other
has two copies. That holds of 9.0 to 10.1, and a run of the user's program can make any such terms.
*/

%!  variant_terms(@Term1:any, @Term2:any) is semidet.
%
%   As =@=/2. It may miss two cyclic terms that are laid out differently.

variant_terms(Term1, Term2) :-
    (   is_small(Term1-Term2)
    ->  Term1 =@= Term2
    ;   unifiable(Term1, Term2, _),
        \+ \+ ( plain_copy(Term1, Copy1, Variables),
                plain_copy(Term2, Copy2, Variables),
                Copy1 == Copy2
              )
    ).

plain_copy(Term, Copy, Variables) :-
    term_attvars(Term, Attributed),
    maplist(get_attrs, Attributed, Attributes),
    copy_term_nat(Term-Attributed-Attributes, Copy),
    term_variables(Copy, Own),
    Variables = Own.

is_small(Term) :-
    '$term_size'(Term, 200, _).

%!  too_large_to_compare(@Goal:callable) is semidet.
%
%   Goal is a comparison of the program's own that might crash.

too_large_to_compare(Goal) :-
    ( Goal = (_ =@= _) ; Goal = (_ \=@= _) ),
    !,
    \+ is_small(Goal).
