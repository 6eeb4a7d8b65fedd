:- module(nonterm_source_lines,
          [ mark_lines/5,               % +Term, +Positions, +Text, +Line, -Marked
            marked_goal/3,              % +Marked, -Line, -Goal
            unmarked/2                  % +Marked, -Goal
          ]).
:- use_module(library(apply)).
:- use_module(clause_forms).

/** <module> The line of each goal

A rule that spans lines gets a copy in which each goal is wrapped with its line. The wrapper
survives the translation of grammar rules, which adds two arguments to it.
*/

%!  mark_lines(+Term:any, +Positions:any, +Text:string, +Line:integer, -Marked:any) is det.
%
%   Term was read from Text at Positions, and starts on Line.

mark_lines(Term, Positions0, Text, Line, Marked) :-
    arg(1, Positions0, Start),
    bare(Positions0, Positions),
    (   compound(Term),
        compound_name_arguments(Term, Neck, [Head, Body0]),
        neck(Neck, Kind),
        Positions = term_position(_, _, _, _, [_, BodyPositions])
    ->  mark(Body0, BodyPositions, Kind, Text, Body, Start-Line, _),
        Marked =.. [Neck, Head, Body]
    ;   Marked = Term
    ).

neck((:-), goal).
neck((=>), goal).
neck((-->), grammar).

bare(parentheses_term_position(_, _, Inner), Positions) :-
    !,
    bare(Inner, Positions).
bare(Positions, Positions).

mark(Goal, Positions0, Kind, Text, Marked) -->
    { bare(Positions0, Positions) },
    (   { \+ callable(Goal) ; Goal == ! }
    ->  { Marked = Goal }
    ;   { control(Goal, Parts, Marked, MarkedParts),
          Positions = term_position(_, _, _, _, PartPositions)
        }
    ->  mark_each(Parts, PartPositions, Kind, Text, MarkedParts)
    ;   { Kind == grammar, Goal = {Inner}, Positions = brace_term_position(_, _, Inside) }
    ->  { Marked = {MarkedInner} },
        mark(Inner, Inside, goal, Text, MarkedInner)
    ;   { control(Goal, _, _, _) ; Kind == grammar, grammar_construct(Goal) }
    ->  { Marked = Goal }
    ;   { arg(1, Positions, Offset) },
        line_at(Offset, Text, Line),
        { Marked = '$nonterm_line'(Line, Goal) }
    ).

mark_each([], [], _, _, []) -->
    [].
mark_each([Goal|Goals], [Position|Positions], Kind, Text, [Marked|Rest]) -->
    mark(Goal, Position, Kind, Text, Marked),
    mark_each(Goals, Positions, Kind, Text, Rest).

control((A, B), [A, B], (C, D), [C, D]).
control((A ; B), [A, B], (C ; D), [C, D]).
control('|'(A, B), [A, B], '|'(C, D), [C, D]).
control((A -> B), [A, B], (C -> D), [C, D]).
control((A *-> B), [A, B], (C *-> D), [C, D]).
control(\+ A, [A], \+ C, [C]).

grammar_construct([_|_]).
grammar_construct({}).
grammar_construct({_}).
grammar_construct(_:_).

line_at(Offset, Text, Line, Offset0-Line0, Offset-Line) :-
    Length is max(0, Offset - Offset0),
    sub_string(Text, Offset0, Length, _, Between),
    split_string(Between, "\n", "", [_|Breaks]),
    length(Breaks, Count),
    Line is Line0 + Count.

%!  marked_goal(+Marked:callable, -Line:integer, -Goal:callable) is semidet.
%
%   Marked is Goal, wrapped with its Line.

marked_goal('$nonterm_line'(Line, Goal), Line, Goal).
marked_goal('$nonterm_line'(Line, NonTerminal, S0, S), Line, Goal) :-
    extended_goal(NonTerminal, [S0, S], Goal).

%!  unmarked(+Marked:any, -Goal:any) is det.
%
%   Goal is the body Marked without its lines.

unmarked(Marked, Goal) :-
    (   var(Marked)
    ->  Goal = Marked
    ;   marked_goal(Marked, _, Inner)
    ->  unmarked(Inner, Goal)
    ;   connective(Marked, _, _)
    ->  Marked =.. [Name|Parts0],
        maplist(unmarked, Parts0, Parts),
        Goal =.. [Name|Parts]
    ;   Goal = Marked
    ).
