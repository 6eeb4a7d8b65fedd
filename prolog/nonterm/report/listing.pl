:- module(nonterm_listing,
          [ rule_lines/4,               % +Source, +Names, +Rule, -Lines
            dropped_rule_line/4         % +Source, +Names, +Rule, -Line
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_trees).
:- use_module(terms).

/** <module> Laying out a rule

One goal a line, with the user's variable names. What a slice drops becomes a comment, so that the
lines are still Prolog and read the same without colour.
*/

%!  rule_lines(+Source, +Names:list, +Rule:compound, -Lines:list(string)) is det.

rule_lines(Source, Given, Rule, Lines) :-
    Rule = rule(Head, Neck, Block),
    rule_style(Source, Given, Rule, Style),
    head_text(Style, Head, HeadText),
    (   Block == block([], open)
    ->  phrase(line("", HeadText, "."), Lines)
    ;   format(string(First), "~s ~w", [HeadText, Neck]),
        Lines = [First|BodyLines],
        phrase(block(Block, Style, "    ", "."), BodyLines)
    ).

%!  dropped_rule_line(+Source, +Names:list, +Rule:compound, -Line:string) is det.
%
%   Line is a comment that shows the start of Rule.

dropped_rule_line(Source, Given, Rule, Line) :-
    Rule = rule(Head, Neck, block(Items, _)),
    rule_style(Source, Given, Rule, Style),
    head_text(Style, Head, HeadText),
    (   Items == []
    ->  string_concat(HeadText, ".", Text)
    ;   items_text(Style, Items, BodyText),
        format(string(Text), "~s ~w ~s.", [HeadText, Neck, BodyText])
    ),
    comment("", Text, Line).

rule_style(Source, Given, Rule, style(notation(Source, Names), Neck)) :-
    Rule = rule(_, Neck, _),
    variable_names(Rule, Given, Names).

head_text(style(Notation, _), Head, Text) :-
    pruned(60, Head, Shown),
    term_text(Notation, 1199, Shown, Text).

%   Lead starts the first line, and is as wide as the indentation of the others. Stop follows the
%   last goal that is kept.

block(block(Items, open), Style, Lead, Stop) -->
    items(Items, Style, Lead, Stop).
block(block(Items, closed(Dropped)), Style, Lead, Stop) -->
    { Style = style(_, Neck),
      false_goal(Neck, False),
      append(Items, [goal(False)], Kept)
    },
    items(Kept, Style, Lead, Stop),
    dropped(Dropped, Style, Lead).

items([Item|Items], Style, Lead, Stop) -->
    (   { Items == [] }
    ->  item(Item, Style, Lead, Stop)
    ;   item(Item, Style, Lead, ","),
        { blank(Lead, Indent) },
        items(Items, Style, Indent, Stop)
    ).

item(choice([Branch|Branches]), Style, Lead, Stop) -->
    !,
    { blank(Lead, Indent),
      string_concat(Lead, "(   ", Opening),
      string_concat(Indent, ";   ", Or)
    },
    branch(Style, Opening, Branch),
    foldl(branch(Style, Or), Branches),
    line(Indent, ")", Stop).
item(Item, Style, Lead, Stop) -->
    { item_text(Style, Item, Text) },
    line(Lead, Text, Stop).

branch(Style, Lead, plain(Block)) -->
    !,
    block(Block, Style, Lead, "").
branch(Style, Lead, guarded(Condition, Arrow, Block)) -->
    { term_rule((guard :- Condition), rule(_, _, ConditionBlock)),
      blank(Lead, Blank),
      sub_string(Blank, 4, _, 0, Indent),
      format(string(Then), "~s~|~w~t~4+", [Indent, Arrow])
    },
    block(ConditionBlock, Style, Lead, ""),
    block(Block, Style, Then, "").

dropped([], _, _) -->
    [].
dropped([Item|Items], Style, Lead) -->
    { items_text(Style, [Item|Items], Text),
      blank(Lead, Indent),
      comment(Indent, Text, Line)
    },
    [Line].

items_text(Style, Items, Text) :-
    maplist(item_text(Style), Items, Texts),
    atomic_list_concat(Texts, ', ', Joined),
    atom_string(Joined, Text).

item_text(style(Notation, Neck), Item, Text) :-
    block_body(Neck, block([Item], open), Goal),
    pruned(60, Goal, Shown),
    goal_text(Notation, Shown, Text).

comment(Indent, Text, Line) :-
    (   sub_string(Text, 76, 1, _, _)
    ->  sub_string(Text, 0, 72, _, Start),
        atomics_to_string([Indent, "% ", Start, " ..."], Line)
    ;   atomics_to_string([Indent, "% ", Text], Line)
    ).

line(Lead, Text, Stop) -->
    { (   Stop == ".",
          sub_atom(Text, _, 1, 0, Last),
          char_type(Last, prolog_symbol)
      ->  Gap = " "
      ;   Gap = ""
      ),
      atomics_to_string([Lead, Text, Gap, Stop], Line)
    },
    [Line].

blank(Lead, Blank) :-
    string_length(Lead, Width),
    format(string(Blank), "~*c", [Width, 0' ]).
