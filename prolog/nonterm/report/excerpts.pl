:- module(nonterm_excerpts,
          [ slice_finding/3,            % +Source, +Slice, -Finding
            change_finding/3            % +Source, +Change, -Finding
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(findings).
:- use_module(listing).
:- use_module(rules).
:- use_module(slice).
:- use_module(terms).

/** <module> The clauses of slices and repairs, as findings
*/

%!  slice_finding(+Source, +Slice:compound, -Finding:dict) is det.

slice_finding(Source, slice(_, Parts, Minimal), json{minimal:Minimal, clauses:Excerpts}) :-
    phrase(foldl(part(Source), Parts), Excerpts).

part(Source, part(_:PI, Tabling, All, Kept)) -->
    (   { table_specification(Tabling, PI, Specification) }
    ->  { brief_texts(Source, [Specification], [Text]),
          format(string(Line), ":- table ~s.", [Text])
        },
        [json{kept:true, lines:[Line]}]
    ;   []
    ),
    excerpts(Kept, 1, All, Source).

excerpts([], _, Rest, Source) -->
    dropped(Rest, Source).
excerpts([kept(_, Number, Rule, Written)|Kept], First, Clauses, Source) -->
    { Skipped is Number - First,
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
change_finding(Source, reorder(Moves), Finding) =>
    maplist(move_excerpt(Source), Moves, Excerpts),
    Finding = json{kind:reorder, clauses:Excerpts}.

move_excerpt(Source, moved(_, _, Rule, Written), Excerpt) :-
    rule_excerpt(Source, Rule, Written, Excerpt).
