:- module(nonterm_check_summaries_levels,
          [ new_cell/1,                 % -Cell
            attach_cells/1,             % +Term
            variable_cells/2,           % +Term, -Cells
            term_levels/2,              % +Term, -Levels
            level_mask/3,               % +Level, +Levels, -Mask
            raise/5,                    % +Level, +Levels, +Mask, +Woken0, -Woken
            watch/2,                    % +Cells, +Watcher
            unwatch/1                   % +Cells
          ]).

/** <module> In which cases a term has each level

Each variable of a clause has a cell(Spine, Ground, Number, Integer, Watchers), with a mask for each
level. The *levels* of a term are the cell of a variable, a cell of its own for a constant, or
compound(Cells, Tail) with the cell at the end of its spine. Backtracking undoes every change.
*/

:- set_prolog_flag(optimise, true).

%!  new_cell(-Cell:compound) is det.

new_cell(Cell) :-
    duplicate_term(cell(0, 0, 0, 0, []), Cell).

%!  attach_cells(+Term:any) is det.
%!  variable_cells(+Term:any, -Cells:list) is det.

attach_cells(Term) :-
    term_variables(Term, Variables),
    attach(Variables).

attach([]).
attach([Variable|Variables]) :-
    put_attr(Variable, nonterm_check_summaries_levels, cell(0, 0, 0, 0, [])),
    attach(Variables).

variable_cells(Term, Cells) :-
    term_variables(Term, Variables),
    cells(Variables, Cells).

cells([], []).
cells([Variable|Variables], [Cell|Cells]) :-
    get_attr(Variable, nonterm_check_summaries_levels, Cell),
    cells(Variables, Cells).

%!  term_levels(+Term:any, -Levels:compound) is det.

term_levels(Term, Levels) :-
    (   var(Term)
    ->  get_attr(Term, nonterm_check_summaries_levels, Levels)
    ;   compound(Term)
    ->  variable_cells(Term, Cells),
        '$skip_list'(_, Term, End),
        ( var(End) -> term_levels(End, Tail) ; Tail = cell(-1, -1, -1, -1, []) ),
        Levels = compound(Cells, Tail)
    ;   integer(Term)
    ->  Levels = cell(-1, -1, -1, -1, [])
    ;   number(Term)
    ->  Levels = cell(-1, -1, -1, 0, [])
    ;   Levels = cell(-1, -1, 0, 0, [])
    ).

%!  level_mask(+Level:between(1, 4), +Levels:compound, -Mask:integer) is det.

level_mask(Level, Levels, Mask) :-
    (   Levels = compound(Cells, cell(Spine, _, _, _, _))
    ->  (   Level == 2
        ->  all_ground(Cells, -1, Mask)
        ;   Level == 1
        ->  Mask = Spine
        ;   Mask = 0
        )
    ;   arg(Level, Levels, Mask)
    ).

all_ground([], Mask, Mask).
all_ground([cell(_, Ground, _, _, _)|Cells], Mask0, Mask) :-
    Mask1 is Mask0 /\ Ground,
    all_ground(Cells, Mask1, Mask).

%!  raise(+Level:between(1, 4), +Levels:compound, +Mask:integer, +Woken0:list, -Woken:list) is det.
%
%   The term has Level in the cases of Mask too. Woken adds the lists of watchers that this affects.

raise(Level, Levels, Mask, Woken0, Woken) :-
    (   Mask == 0
    ->  Woken = Woken0
    ;   Levels = compound(Cells, Tail)
    ->  (   Level == 1
        ->  raise(1, Tail, Mask, Woken0, Woken)
        ;   raise_ground(Cells, Mask, Woken0, Woken)
        )
    ;   widen(Level, Levels, Mask)
    ->  arg(5, Levels, Watchers),
        Woken = [Watchers|Woken0]
    ;   Woken = Woken0
    ).

raise_ground([], _, Woken, Woken).
raise_ground([Cell|Cells], Mask, Woken0, Woken) :-
    raise(2, Cell, Mask, Woken0, Woken1),
    raise_ground(Cells, Mask, Woken1, Woken).

% Fails if nothing is new. A level has at least the cases of those above it.
widen(Level, Cell, Mask) :-
    arg(Level, Cell, Old),
    New is Old \/ Mask,
    New \== Old,
    setarg(Level, Cell, New),
    Lower is Level - 1,
    ( Lower > 0, widen(Lower, Cell, Mask) -> true ; true ).

%!  watch(+Cells:list, +Watcher:any) is det.
%!  unwatch(+Cells:list) is det.

watch([], _).
watch([Cell|Cells], Watcher) :-
    arg(5, Cell, Watchers),
    setarg(5, Cell, [Watcher|Watchers]),
    watch(Cells, Watcher).

unwatch([]).
unwatch([Cell|Cells]) :-
    setarg(5, Cell, []),
    unwatch(Cells).
