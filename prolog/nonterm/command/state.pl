:- module(nonterm_command_state,
          [ save_state/0
          ]).
:- use_module(library(lists)).
:- use_module(library(qsave)).
:- use_module('../verdict/linking').
:- use_module(main).

/** <module> The saved state that bin/nonterm starts from

Compiling the pack takes far longer than most analyses, so `make` does it once.
*/

%!  save_state is det.
%
%   Write the state to the file named on the command line.

save_state :-
    current_prolog_flag(argv, Arguments),
    last(Arguments, File),
    link_libraries,
    qsave_program(File,
                  [ goal(nonterm_command:run_script), toplevel(halt), autoload(false),
                    class(development), init_file(none)
                  ]).
