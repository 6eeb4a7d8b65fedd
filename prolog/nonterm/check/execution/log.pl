:- module(nonterm_check_execution_log,
          [ new_log/1,                  % -Log
            note/2,                     % +Log, +Item
            logged/2                    % +Log, -Items
          ]).
:- use_module(library(nb_set)).

/** <module> What checking a loop has passed, for reports
*/

%!  new_log(-Log:nonvar) is det.
%!  note(+Log:nonvar, +Item:any) is det.
%!  logged(+Log:nonvar, -Items:list) is det.
%
%   A log keeps a set of items across backtracking. The log `none` keeps nothing.

new_log(Log) :-
    empty_nb_set(Log).

note(Log, Item) :-
    ( Log == none -> true ; add_nb_set(Item, Log) ).

logged(Log, Items) :-
    nb_set_to_list(Log, Items).
