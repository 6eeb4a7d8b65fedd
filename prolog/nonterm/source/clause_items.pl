:- module(nonterm_source_clause_items,
          [ clause_items//4,            % +Read, +Place, +State0, -State
            bad_term//4,                % +Loader, +Name, +Module, +Error
            untranslated_items//3       % @Term, +Items, +At
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(search_paths).

/** <module> The items of a term that is no directive

The items, the state and the place are those of reader.pl.
*/

%!  clause_items(+Read:compound, +Place:dict, +State0:dict, -State:dict)// is det.
%
%   Raises the error that the loader prints for a term that is no clause.

clause_items(read(Term, Names, Marked, Line), Place, State0, State) -->
    { get_dict(module, State0, Module),
      place{file: File, owner: Owner} :< Place,
      marked_rule(Term, Marked, Module, Rule),
      rule_key(Rule, Key),
      (   Key = _:PI, control_construct(PI)
      ->  permission_error(modify, static_procedure, PI)
      ;   clause_paths(Rule, File, last, Paths),
          with_paths(Paths, State0, State)
      )
    },
    [clause(Key, Owner, entry(Rule, Term, Names, File, Line))],
    ( { Term = _:_ } -> [qualified(Key, Term, Module, at(File, Line))] ; [] ),
    (   { Marked == quoted ; Term = _:_, unqualify(Term, Module, _, Inner), untranslated(Inner) }
    ->  { Rule = rule(_:Head, _, _) },
        [unmodelled(predicate(Key), cause(Head, at(File, Line)))]
    ;   []
    ).

% An error shows the term without its marks.
marked_rule(Term, Marked, Module, Rule) :-
    (   ( same_term(Term, Marked) ; Marked == quoted )
    ->  term_rule(Term, Module, Rule)
    ;   if_clause(term_rule(Marked, Module, Rule))
    ->  true
    ;   term_rule(Term, Module, Rule)
    ).

%!  untranslated_items(@Term:any, +Items:list, +At:compound)// is det.
%
%   Term stands in a list, and gave Items.

untranslated_items(Term, Items, At) -->
    (   { untranslated(Term), ( Items = [perhaps(Own, _)] -> true ; Own = Items ),
          memberchk(clause(Key, _, _), Own)
        }
    ->  [unmodelled(predicate(Key), cause([Term], At))]
    ;   []
    ).

% Inside a list or a qualifier the loader does not translate this rule.
untranslated(Term) :-
    member(Rule, [(_ --> _), ==>(_, _), (_, _ => _)]),
    subsumes_term(Rule, Term),
    !.

%!  bad_term(+Loader:atom, +Name:any, +Module:atom, +Error:compound)// is det.
%
%   What follows from a term that could not be read: see next_term/3.

bad_term(Loader, Name, Module, error(Formal, file(File, Line, _, _))) -->
    { Cause = cause(Formal, at(File, Line)) },
    (   { Name = name(Atom) }
    ->  (   { Loader == skips }
        ->  [skipped(Module, Atom, Cause)]
        ;   [unmodelled(name(_, Atom), Cause), unseen(Cause)]
        )
    ;   ( { Loader == skips } -> [] ; [unmodelled(everything, Cause)] )
    ).
