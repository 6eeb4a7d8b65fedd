:- module(nonterm_app, []).
:- use_module('../prolog/nonterm/command/main').

/** <module> `swipl nonterm ...`, in versions of SWI-Prolog that run the apps of a pack
*/

:- initialization(main, main).

main :-
    current_prolog_flag(argv, Arguments),
    run_command(Arguments).
