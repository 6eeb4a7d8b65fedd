:- module(nonterm_excerpts,
          [ slice_finding/3,            % +Source, +Slice, -Finding
            change_finding/3            % +Source, +Change, -Finding
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(findings).
:- use_module(listing).
:- use_module(clause_trees).
:- use_module('repairs/edits').
:- use_module(slice).
:- use_module(terms).

/** <module> The clauses of slices and repairs, as findings
*/

%!  slice_finding(+Source, +Slice:compound, -Finding:dict) is det.

slice_finding(Source, Slice, json{minimal:Minimal, clauses:Excerpts}) :-
    slice_minimal(Slice, Minimal),
    slice_parts(Slice, Parts),
    phrase(foldl(part(Source), Parts), Excerpts).

part(Source, Part) -->
    (   { part_table(Part, Specification) }
    ->  { brief_texts(Source, [Specification], [Text]),
          format(string(Line), ":- table ~s.", [Text])
        },
        [json{kept:true, lines:[Line]}]
    ;   []
    ),
    { part_kept(Part, Kept), part_all(Part, All) },
    excerpts(Kept, 1, All, Source).

excerpts([], _, Rest, Source) -->
    dropped(Rest, Source).
excerpts([Entry|Kept], First, Clauses, Source) -->
    { kept_number(Entry, Number),
      kept_rule(Entry, Rule),
      kept_written(Entry, Written),
      Skipped is Number - First,
      length(Before, Skipped),
      append(Before, [_|After], Clauses),
      rule_excerpt(Source, Rule, Written, Excerpt),
      Next is Number + 1
    },
    dropped(Before, Source),
    [Excerpt],
    excerpts(Kept, Next, After, Source).

dropped(Clauses, Source) -->
    (   { Clauses = [First, Second, written(_, _, Origin), _|Rest] }
    ->  dropped([First, Second], Source),
        { length(Rest, Count),
          More is Count + 2,
          format(string(Line), "% ... and ~D more clauses", [More]),
          placed(Origin, json{kept:false, lines:[Line]}, Excerpt)
        },
        [Excerpt]
    ;   foldl(dropped_clause(Source), Clauses)
    ).

dropped_clause(Source, written(Term, Names, Origin)) -->
    { term_rule(Term, Rule),
      dropped_rule_line(Source, Names, Rule, Line),
      placed(Origin, json{kept:false, lines:[Line]}, Excerpt)
    },
    [Excerpt].

rule_excerpt(Source, Rule, written(_, Names, Origin), Excerpt) :-
    rule_lines(Source, Names, Rule, Lines),
    placed(Origin, json{kept:true, lines:Lines}, Excerpt).

%!  change_finding(+Source, +Change:compound, -Finding:dict) is det.

change_finding(Source, table(Keys), Finding) =>
    maplist(key_text(Source), Keys, Indicators),
    Finding = json{kind:(table), predicates:Indicators}.
change_finding(Source, rewrite(Kind, Edits), Finding) =>
    maplist(edit_excerpt(Source), Edits, Excerpts),
    Edits = [First|_],
    (   edit_front(First, Goal)
    ->  edit_written(First, written(Term, Given, _)),
        variable_names(Term-Goal, Given, Names),
        query_text(notation(Source, Names), Goal, Text),
        Finding = json{kind:Kind, clauses:Excerpts, goal:Text}
    ;   Finding = json{kind:Kind, clauses:Excerpts}
    ).

edit_excerpt(Source, Edit, Excerpt) :-
    edit_rule(Edit, Rule),
    edit_written(Edit, Written),
    rule_excerpt(Source, Rule, Written, Excerpt).
