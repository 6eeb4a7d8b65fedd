:- module(nonterm_command_state,
          [ save_state/0
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(qsave)).
:- use_module(library(zip)).
:- use_module('../verdict/loading').

% Restoring each import takes time, and the quick-load files make only those that are used.
:- initialization(on_demand(nonterm_verdict:true), now).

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
    atom_concat(File, '.zip', Compressed),
    qsave_program(Compressed,
                  [ goal(nonterm_command:run_script), toplevel(halt), autoload(false),
                    class(development), init_file(none)
                  ]),
    call_cleanup(uncompress(Compressed, File), delete_file(Compressed)).

%   Inflating the state would take a fifth of the time of each start.

uncompress(From, To) :-
    setup_call_cleanup(( zip_open(From, read, In, []), zip_open(To, write, Out, []) ),
                       ( zipper_members(In, Names), maplist(store_member(In, Out), Names) ),
                       ( zip_close(In), zip_close(Out) )).

store_member(In, Out, Name) :-
    zipper_goto(In, file(Name)),
    setup_call_cleanup(( zipper_open_current(In, Source, [type(binary), release(true)]),
                         zipper_open_new_file_in_zip(Out, Name, Sink, [method(store)])
                       ),
                       ( set_stream(Sink, type(binary)), copy_stream_data(Source, Sink) ),
                       ( close(Source), close(Sink) )).
