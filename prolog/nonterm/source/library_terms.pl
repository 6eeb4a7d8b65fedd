:- module(nonterm_source_library_terms,
          [ library_terms/3             % +Items0, +Index, -Items
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(directives).
:- use_module(records).
:- use_module(versions).

/** <module> The terms that libraries expand

These are the declarations of record, persistency, arithmetic, html_write and rdf_prefixes, the
rules of CHR, and macros. The walk keeps a list of what is in force: `library(Name)`, and
`macro(Module, Macro)`, latest last.
*/

%!  library_terms(+Items0:list, +Index:compound, -Items:list) is det.
%
%   A directive that a library expands gives way to its results and `declaration(Term, Module, At)`.

library_terms(Items0, Index, Items) :-
    phrase(walk(Items0, Index, []), Items).

walk([], _, _) -->
    [].
walk([Item|Items0], Index, Active0) -->
    (   { Item = directive(Term, Module, At),
          Items0 = [runs(now, Module, Goal, _)|Later],
          callable(Goal),
          directive_goal(Term, Whole),
          Whole == Goal
        }
    ->  autoloaded(Goal, Module, At, Index, Active0, Active),
        (   declaration(Goal, Module, At, Active)
        ->  [declaration(Term, Module, At)]
        ;   macro_directive(Item, Active),
            [Item, runs(now, Module, Goal, At)]
        ),
        { Items = Later }
    ;   { Item = harmless(Module, Goal, At) }
    ->  autoloaded(Goal, Module, At, Index, Active0, Active),
        (   { goal_key(Module, Goal, Key), callee(Index, Key, own(_, _)) }
        ->  [runs(now, Module, Goal, At)]
        ;   []
        ),
        [Item],
        { Items = Items0 }
    ;   { Items = Items0 },
        (   { Item = library(Library, _, _), expands_terms(Library) }
        ->  [Item],
            { Active = [library(Library)|Active0] }
        ;   { Active0 == [] }
        ->  [Item],
            { Active = [] }
        ;   expanded(Item, Index, Active0, Active)
        )
    ),
    walk(Items, Index, Active).

expands_terms(Library) :-
    memberchk(Library, [ record, persistency, arithmetic, chr, macros, html_write, html_decl,
                         rdf_prefixes, rdf_db ]).

% The loader finds the predicate of a directive before it expands it.
autoloaded(Goal, Module, At, Index, Active0, Active) -->
    (   { goal_key(Module, Goal, Key), Goal \= (_, _), callee(Index, Key, library(Library:_)) }
    ->  [library(Library, certain, cause(Goal, At))],
        { expands_terms(Library) -> Active = [library(Library)|Active0] ; Active = Active0 }
    ;   { Active = Active0 }
    ).

declaration(record(Specification), Module, At, Active) -->
    { memberchk(library(record), Active), record_clauses(Specification, Clauses) },
    foldl(generated(Module, cause(record(Specification), At)), Clauses).
declaration(persistent(Specification), Module, At, Active) -->
    { memberchk(library(persistency), Active), declared_keys(Specification, Module, Keys) },
    foldl(persistent(cause(persistent(Specification), At)), Keys).
declaration(arithmetic_function(PI), Module, _, Active) -->
    { memberchk(library(arithmetic), Active), declared_keys(PI, Module, [Key]) },
    [function(Key)].
declaration(chr_constraint(Specification), Module, At, Active) -->
    { memberchk(library(chr), Active),
      Cause = cause(chr_constraint(Specification), At),
      declared_keys(Specification, Module, Keys)
    },
    foldl(constraint(Cause), Keys),
    [unmodelled(undefined, Cause), unseen(Cause)].
declaration(html_meta(Written), Module, At, Active) -->
    { once(( member(Library, [html_write, html_decl]), memberchk(library(Library), Active) )),
      conjuncts(Written, Heads),
      maplist(html_meta_head, Heads, Metas)
    },
    foldl(meta_declaration(Module, cause(html_meta(Written), At)), Metas).
declaration(rdf_meta(Written), _, _, Active) -->    % prefixes.pl allows for what it declares
    { once(( member(Library, [rdf_prefixes, rdf_db]), memberchk(library(Library), Active) )),
      conjuncts(Written, Heads),
      forall(member(Head, Heads),
             (   compound(Head),
                 forall(arg(_, Head, Mark), ( atom(Mark), memberchk(Mark, [r, o, t, @, +, -, ?]) ))
             ))
    }.

html_meta_head(Head, Meta) :-
    compound(Head),
    Head \= _:_,
    ground(Head),
    compound_name_arguments(Head, Name, Written),
    maplist(html_mark, Written, Marks),
    compound_name_arguments(Meta, Name, Marks).

html_mark(Written, Mark) :-
    ( Written == html -> Mark = (:) ; Mark = Written ).

meta_declaration(Module, Cause, Meta) -->
    declaration_items(meta_predicate(Meta), Module, Cause).

generated(Module, Cause, Generated) -->
    { Cause = cause(_, at(File, Line)),
      ( Generated = unknown(Clause) -> true ; Clause = Generated ),
      term_rule(Clause, Module, Rule),
      rule_key(Rule, Key)
    },
    [clause(Key, File, entry(Rule, Clause, [], File, Line)), property(Key, generated, Cause)],
    ( { Generated = unknown(_) } -> [unmodelled(predicate(Key), Cause)] ; [] ).

persistent(Cause, Key) -->
    [property(Key, dynamic, Cause), property(Key, opaque(dynamic), Cause)],
    foldl(database_action(Key, Cause), [assert_, asserta_, retract_, retractall_]).

database_action(Module:Name/Arity, Cause, Prefix) -->
    { atom_concat(Prefix, Name, Action) },
    [property(Module:Action/Arity, opaque(side_effect), Cause)].

constraint(Cause, Key) -->
    [property(Key, opaque(constraint), Cause)].

expanded(Item, Index, Active0, Active) -->
    (   { Item = clause(_, _, entry(rule(_, _, Module:_), Term, _, File, Line)) }
    ->  (   { memberchk(library(chr), Active0), chr_term(Term) }
        ->  { Active = Active0, Cause = cause(Term, at(File, Line)) },
            [unmodelled(undefined, Cause), unseen(Cause)]
        ;   { memberchk(library(macros), Active0),
              callee(Index, Module:expand_macros/5, library(macros:_)),
              macro_definition(Term, Macro)
            }
        ->  { append(Active0, [macro(Module, Macro)], Active) }
        ;   { Active = Active0 },
            macro_clause(Item, Module, Active)
        )
    ;   { Active = Active0 },
        macro_directive(Item, Active),
        [Item]
    ).

chr_term(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity),
    memberchk(Name/Arity, [ (<=>)/2, (==>)/2, (@)/2, pragma/2, option/2, handler/1, (rules)/1,
                            constraints/1, chr_type/1 ]).

% A macro is From-To, or From-unknown where its condition would have to run.
macro_definition(Term, Macro) :-
    (   subsumes_term(#(define(_, _)), Term)
    ->  Term = #(define(From, To)),
        Macro = From-to(To)
    ;   subsumes_term((#(define(_, _)) :- _), Term)
    ->  Term = (#(define(From, _)) :- _),
        Macro = From-unknown
    ;   subsumes_term(#(import(_)), Term),
        Macro = _-unknown
    ).

macro_directive(Item, Active) -->
    (   { Item = directive(Term, Module, At), uses_macro(Term, Module, Active) }
    ->  { directive_goal(Term, Goal) },
        [unmodelled(everything, cause(Goal, At))]
    ;   []
    ).

macro_clause(Item, Module, Active) -->
    { Item = clause(Key0, Owner, entry(Rule0, Term0, Names, File, Line)),
      Rule0 = rule(_:Head, _, _)
    },
    (   { \+ uses_macro(Term0, Module, Active) }
    ->  [Item]
    ;   { \+ is_guarded(Rule0),
          findall(Macro, member(macro(Module, Macro), Active), Macros),
          substituted(Macros, 20, Term0, Term),
          \+ directive_goal(Term, _),
          \+ is_list(Term),
          if_clause(term_rule(Term, Module, Rule))
        }
    ->  { rule_key(Rule, Key) },
        [clause(Key, Owner, entry(Rule, Term, Names, File, Line))]
    ;   { Key0 = _:(#)/_ -> Scope = everything ; Scope = predicate(Key0) },
        [Item, unmodelled(Scope, cause(Head, at(File, Line)))]
    ).

uses_macro(Term, Module, Active) :-
    memberchk(macro(Module, _), Active),
    subterm(Inner, Term),
    ( subsumes_term(#(_), Inner) ; subsumes_term(\#(_), Inner) ),
    !.

substituted(Macros, Depth, Term0, Term) :-
    (   \+ compound(Term0)
    ->  Term = Term0
    ;   Term0 = \#(Literal)
    ->  Term = Literal
    ;   Term0 = #(Use),
        ( callable(Use) ; is_dict(Use) )
    ->  Depth > 0,
        once(( member(Macro, Macros), copy_term(Macro, From-Result), subsumes_term(From, Use) )),
        From-Result = Use-to(Value),
        Less is Depth - 1,
        substituted(Macros, Less, Value, Term)
    ;   \+ is_dict(Term0),
        compound_name_arguments(Term0, Name, Arguments0),
        maplist(substituted(Macros, Depth), Arguments0, Arguments),
        compound_name_arguments(Term, Name, Arguments)
    ).
