:- module(nonterm_polyhedra,
          [ polyhedra_available/0,
            image_generators/2,         % +Image, -Generators
            join_images/5,              % +Dimensions, +Old, +Images, +Widen, -New
            maximise/4                  % +Dimensions, +Constraints, +Form, -Point
          ]).
:- use_module(library(lists)).
:- use_module(library(terms), [term_size/2]).
:- use_module('../budget').
:- use_module('../foreign').

/** <module> Convex polyhedra and exact linear programming, from PPL

  - A *form* is `Constant-Summands`, each summand `Dimension-Coefficient`. Dimensions count from
    0 and may repeat.
  - A *constraint* is ge(Form) or eq(Form), against zero.
  - image(Dimensions, Constraints, Forms) is the set of the values that Forms take together.
  - A *generator* is point(Divisor, Summands), ray(Summands) or line(Summands).

Each operation has a fixed budget of work. It fails past it, or when a number outgrows a C long.
*/

:- dynamic ppl_generators/2, ppl_join/5, ppl_maximise/4, loaded/0.
:- volatile loaded/0.

%!  polyhedra_available is semidet.
%
%   Loads the foreign library on first use. Without it, every operation fails.

polyhedra_available :-
    (   loaded
    ->  true
    ;   with_mutex(nonterm_polyhedra, sig_atomic(load_library))
    ).

load_library :-
    loaded,
    !.
load_library :-
    absolute_file_name(nonterm_foreign(nonterm_polyhedra), File,
                       [file_type(executable), access(read), file_errors(fail)]),
    catch(open_shared_object(File, Library), error(shared_object(_, _), _), fail),
    call_shared_object_function(Library, install_nonterm_polyhedra),
    assertz(loaded).

%!  image_generators(+Image:compound, -Generators:list) is semidet.
%
%   Generators is `[]` for an empty Image.

image_generators(Image, Generators) :-
    charged(Image, ppl_generators(Image, Generators)).

%!  join_images(+Dimensions:nonneg, +Old:any, +Images:list, +Widen:atom, -New:any) is semidet.
%
%   Old is `empty` or a list of constraints. New is `same` if Old holds all Images; if not, it
%   constrains their convex hull with Old. Widen is `none`, `precise` or `standard`, which ends
%   sooner. Each batch of Images has a budget of its own, so that a large table of facts fits.

join_images(Dimensions, Old, Images, Widen, New) :-
    length(Batch, 64),
    append(Batch, [Next|Later], Images),
    !,
    join_images(Dimensions, Old, Batch, Widen, First),
    (   First == same
    ->  join_images(Dimensions, Old, [Next|Later], Widen, New)
    ;   join_images(Dimensions, First, [Next|Later], Widen, Second),
        (   Second == same
        ->  New = First
        ;   New = Second
        )
    ).
join_images(Dimensions, Old, Images, Widen, New) :-
    charged(Images, ppl_join(Dimensions, Old, Images, Widen, New)).

%!  maximise(+Dimensions:nonneg, +Constraints:list, +Form:pair, -Point:compound) is semidet.
%
%   Fails also if there is no optimum.

maximise(Dimensions, Constraints, Form, Point) :-
    charged(Constraints, ppl_maximise(Dimensions, Constraints, Form, Point)).

%   The size of the input estimates the work, in inferences.

:- meta_predicate charged(+, 0).

charged(Input, Operation) :-
    term_size(Input, Cells),
    spend(Cells * 4),
    call(Operation).
