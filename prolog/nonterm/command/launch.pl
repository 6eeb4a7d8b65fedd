:- module(nonterm_launch,
          [ launch/0
          ]).
:- use_module('../analysis/foreign').

/** <module> Starting the command from source

bin/nonterm comes here when it has no current saved state. The foreign libraries may be stale too,
so that is looked at before anything loads them.
*/

%!  launch is det.

launch :-
    catch(must_be_built, Error, ( print_message(error, Error), halt(2) )),
    pack_root(Root),
    atom_concat(Root, '/prolog/nonterm/command/main.pl', Main),
    use_module(Main, []),
    source_file_property(Main, module(Command)),
    Command:run_script.
