:- module(support_table_rows,
          [ table_row/2,                % +Output, -Row
            row_is/2                    % +Quality, +Row
          ]).
:- if(exists_source(library(json))).
:- use_module(library(json)).
:- else.
:- use_module(library(http/json)).
:- endif.
:- use_module(library(lists)).

/** <module> The predicates in the command's JSON
*/

%!  table_row(+Output:string, -Row:dict) is nondet.

table_row(Output, Row) :-
    atom_json_dict(Output, Document, []),
    element(files, Document, File),
    element(predicates, File, Row).

element(Key, Object, Element) :-
    get_dict(Key, Object, List),
    member(Element, List).

%!  row_is(+Quality:atom, +Row:dict) is semidet.
%
%     - `terminating`: it has such a mode
%     - `answered`: or a provided one, or a loop with all its arguments ground
%     - `timed_out`: the time limit is among the reasons of some undecided mode
%     - `cut_off`: it is not answered, and the time limit is the only reason

row_is(terminating, Row) =>
    get_dict(terminating, Row, [_|_]).
row_is(answered, Row) =>
    once(( row_is(terminating, Row) ; element(provided, Row, _) ; loops_when_ground(Row) )).
row_is(timed_out, Row) =>
    once(reason_kind(Row, "time_limit")).
row_is(cut_off, Row) =>
    \+ row_is(answered, Row),
    forall(reason_kind(Row, Kind), Kind == "time_limit").

reason_kind(Row, Kind) :-
    element(undecided, Row, Mode),
    element(reasons, Mode, Reason),
    get_dict(kind, Reason, Kind).

%   If nothing terminates or is undecided, then every mode loops.

loops_when_ground(Row) :-
    _{terminating:[], undecided:[], looping:[_|_]} :< Row.
