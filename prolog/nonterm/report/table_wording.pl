:- module(nonterm_table_wording,
          [ table_lines//1,             % +Predicates
            table_counts/4              % +Predicates, -Always, -Looping, -Undecided
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(terms).
:- use_module(wording).

/** <module> Mode tables in words

A row for the terminating modes of a predicate, and one for each typed condition and each
provided, looping or undecided mode.
*/

%!  table_lines(+Predicates:list(dict))// is det.

table_lines(Predicates) -->
    { foldl(wider, Predicates, 0, Width) },
    foldl(predicate_rows(Width), Predicates).

wider(Predicate, Width0, Width) :-
    get_dict(predicate, Predicate, Indicator),
    string_length(Indicator, Length),
    Width is max(Width0, min(Length, 28)).

predicate_rows(Width, Predicate) -->
    { _{predicate:Indicator, terminating:Terminating, looping:Looping, undecided:Undecided}
          :< Predicate,
      (   Terminating == []
      ->  Ending = []
      ;   Ending = [terminates(Terminating)]
      ),
      findall(provided(Mode), optional_row(provided, Predicate, Mode), Provided),
      findall(typed(Condition), optional_row(typed, Predicate, Condition), Typed),
      findall(loops(Mode), member(Mode, Looping), Endless),
      findall(undecided(Mode), member(Mode, Undecided), Open),
      append([Ending, Typed, Provided, Endless, Open], [First|Rows])
    },
    row(Width, Indicator, First),
    foldl(row(Width, ""), Rows).

optional_row(Key, Predicate, Row) :-
    get_dict(Key, Predicate, Rows),
    member(Row, Rows).

row(Width, Indicator, Row) -->
    { format(string(Name), "~s~t~*|  ", [Indicator, Width]) },
    styled([bold], Name),
    cells(Row).

cells(terminates(Modes)) -->
    styled([fg(green)], "terminates"),
    (   { Modes = [Mode],
          get_dict(mode, Mode, [])
        }
    ->  words("  always")
    ;   words(" "),
        foldl(symbols, Modes)
    ),
    assumptions(Modes),
    [nl].
cells(typed(Condition)) -->
    { _{text:Text, head:Head} :< Condition },
    styled([fg(green)], "terminates"), words("  "),
    (   { get_dict(pattern, Condition, Pattern) }
    ->  { argument_list(Head, Pattern, Arguments) },
        words(Arguments)
    ;   words(Head)
    ),
    words("  if "), words(Text),
    assumptions([Condition]),
    [nl].
cells(provided(Mode)) -->
    { get_dict(goals, Mode, Goals),
      maplist(get_dict(goal), Goals, Texts),
      list_to_set(Texts, Distinct),
      listed(3, Distinct, "and", List),
      Goals = [First|_]
    },
    styled([fg(cyan)], "provided"), words("   "), symbols(Mode),
    words("  that each call of "), words(List), words(" ends"), place(First),
    assumptions([Mode]),
    [nl].
cells(loops(Mode)) -->
    { get_dict(witness, Mode, Witness) },
    styled([fg(red)], "loops"), words("      "), symbols(Mode),
    words("  ?- "), words(Witness),
    assumptions([Mode]),
    [nl].
cells(undecided(Mode)) -->
    { get_dict(reasons, Mode, [Reason|_]) },
    styled([fg(yellow)], "undecided"), words("  "), symbols(Mode),
    reason_line("  ", Reason).

%   Pattern has the name that Head starts with, perhaps after a module.

argument_list(Head, Pattern, Arguments) :-
    findall(Before, sub_string(Head, Before, 1, _, "("), Openings),
    last(Openings, Length),
    sub_string(Head, 0, Length, _, Name),
    string_concat(Name, "(", Opening),
    once(sub_string(Pattern, Start, _, _, Opening)),
    From is Start + Length,
    sub_string(Pattern, From, _, 0, Arguments).

symbols(Mode) -->
    { get_dict(pattern, Mode, Pattern),
      split_string(Pattern, "(", "", Pieces),
      (   sub_string(Pattern, _, _, 0, ")")
      ->  last(Pieces, Symbols)
      ;   Symbols = ")"
      )
    },
    words(" ("), words(Symbols).

assumptions(Modes) -->
    { findall(Assumption,
              (   member(Mode, Modes),
                  get_dict(assumptions, Mode, Assumptions),
                  member(Assumption, Assumptions)
              ),
              Found),
      sort(Found, Distinct)
    },
    (   { Distinct == [] }
    ->  []
    ;   { atomic_list_concat(Distinct, ', ', List) },
        [ansi([faint], '  assuming ~w', [List])]
    ).

%!  table_counts(+Predicates:list(dict), -Always:nonneg, -Looping:nonneg, -Undecided:nonneg) is det.
%
%   How many Predicates always terminate, have a looping mode, and have an undecided one.

table_counts(Predicates, Always, Looping, Undecided) :-
    include(has(looping), Predicates, Endless),
    include(has(undecided), Predicates, Open),
    exclude(has(looping), Predicates, Others),
    exclude(has(undecided), Others, Ending),
    maplist(length, [Ending, Endless, Open], [Always, Looping, Undecided]).

has(Column, Predicate) :-
    get_dict(Column, Predicate, [_|_]).
