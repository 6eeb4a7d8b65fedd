:- module(nonterm_program_clauses,
          [ translated_clauses//5,      % +Key, +Pattern, +Lookup, +Closures, -Predicate
            clause_body//4              % +Head, +Goal, +Context, -Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(record)).
:- use_module('../source/clause_forms').
:- use_module('../source/versions').
:- use_module(bindings).
:- use_module(body).
:- use_module('builtins/lemmas').
:- use_module(context).
:- use_module(database).
:- use_module(forms).
:- use_module(leaves).
:- use_module(locals).
:- use_module(lookup).
:- use_module(matching).
:- use_module(status).
:- use_module(world).

/** <module> From a definition to its clauses in the program's form

To the requests of body.pl this adds `closures(Positions)`: the head arguments that hold a variable
which a clause wants; and `lemma(Clause)`, which may stand for all the clauses in a proof of
termination.
*/

% `presence` is `stored` if each clause may be absent, repeated or in another place, and `open` if
% there may also be others.
:- record definition(key, pattern, meta=[], presence=sure, context).

%!  translated_clauses(+Key:compound, +Pattern:callable, +Lookup:compound, +Closures:assoc,
%!                     -Predicate:pair)// is det.
%
%   Predicate is `Clauses-Tabling` for the calls of Key that are instances of Pattern.

translated_clauses(Key, _, Lookup, _, Clauses-none) -->
    { Key = clone(_, table(_)) },
    !,
    { clause_table(Lookup, Key, Clauses-Reliance) },
    foldl(reliance, Reliance).
translated_clauses(Key, Pattern, Lookup, Closures, Clauses-none) -->
    { Key = clone(Hook, own) },
    !,
    { hook_entries(Lookup, Hook, Entries),
      first_context(Hook, Entries, Lookup, Closures, Context),
      make_definition([key(Key), pattern(Pattern), presence(stored), context(Context)], Definition)
    },
    entries(Entries, 1, Definition, Clauses, []).
translated_clauses(Key, Pattern, Lookup, Closures, Clauses-Tabling) -->
    { ( Key = clone(Original, _) -> true ; Original = Key ),
      lookup(Lookup, Original, Target),
      key_status(Lookup, Original, Status),
      (   ( Status = open(_, Written, _) ; Target = predicate(_, Written, _) )
      ->  true
      ;   Written = []
      ),
      first_context(Original, Written, Lookup, Closures, Context),
      context_place(Context, at(File, Line)),
      Whole = origin(File, Line, Key, 1)
    },
    (   { Status = open(_, _, Declared) }
    ->  { meta_positions(Declared, Meta), Tabling = none },
        open_clauses(Written, Declared, definition(Key, Pattern, Meta, open, Context), Clauses)
    ;   own_entries(Status, Original, Target, Lookup, Properties, Presence, Entries)
    ->  tabling(Properties, Lookup, Tabling, Known),
        (   { Known == true }
        ->  { meta_positions(Properties, Meta),
              (   runs_in_caller(Properties)
              ->  set_caller_of_context(unknown, Context, Inner)
              ;   Inner = Context
              ),
              Definition = definition(Key, Pattern, Meta, Presence, Inner)
            },
            entries(Entries, 1, Definition, Clauses0, Last),
            lemma(Original, Definition, Whole),
            { last_clauses(Entries, Original, Pattern, Key, Last),
              ( Clauses0 == [] -> Clauses1 = [clause(Pattern, fail, Whole)] ; Clauses1 = Clauses0 ),
              (   memberchk(det, Properties)
              ->  deterministic_clauses(Original, Pattern, Clauses1, Own)
              ;   Presence == stored,
                  memberchk(undeclared, Properties)
              ->  raising_clause(existence_error(Original), Pattern, Clauses1, _, Missing),
                  Own = [Missing|Clauses1]
              ;   Own = Clauses1
              )
            },
            (   { memberchk(optional, Properties) }
            ->  with_fallback(Original, Definition, Own, Clauses)
            ;   { Clauses = Own }
            )
        ;   { Clauses = [clause(Pattern, opaque(side_effect, Pattern, at(File, Line)), Whole)] }
        )
    ;   { clause_body(Pattern, Pattern, Context, Body, Requests, []),
          Clauses = [clause(Pattern, Body, Whole)],
          Tabling = none
        },
        foldl(root_request(Status), Requests)
    ).

% One clause stands for all that others may add, and allows all that the facts do. It comes first,
% so that no run is followed past it.
open_clauses(Entries, Properties, Definition,
             [clause(Head, Body, origin(File, Line, Key, Number))|Rules]) -->
    { Definition = definition(Key, Pattern, _, _, Context),
      context_place(Context, at(File, Line)),
      length([_|Entries], Number),
      copy_term(Pattern, Head),
      (   memberchk(others_end, Properties)
      ->  facts_form(Key, shared, unseen_clause(Head), Form)
      ;   Form = provided(dynamic, unseen_clause(Head))
      )
    },
    form(Form, Head, Context, Body),
    entries(Entries, 1, Definition, Rules, []).

lemma(Module:Name/Arity, definition(Key, Pattern, _, _, Context), Origin) -->
    (   { Module \== user,
          functor(General, Name, Arity),
          library_lemma(Module:General, Fresh, Form),
          ( Fresh == [] ; Key = clone(_, fresh) ),
          context_lookup(Context, Lookup),
          library_module(Lookup, Module),
          \+ lookup_distrusts(Lookup, finite_terms),
          copy_term(Pattern, General)
        }
    ->  { phrase(form(Form, General, Context, Body), Requests) },
        foldl(lemma_request, Requests),
        [lemma(clause(General, Body, Origin)), relies(assumes(finite_terms))]
    ;   []
    ).

% The clauses themselves ask for the closures.
lemma_request(Request) -->
    ( { Request = wants(_) } -> [] ; [Request] ).

% That an opaque predicate terminates if it does is not worth saying.
root_request(Status, Request) -->
    ( { Status = opaque(_, _, _), Request = providable(_) } -> [] ; [Request] ).

reliance(Label) -->
    [relies(Label)].

first_context(Module:_, Entries, Lookup, Closures, Context) :-
    ( Entries = [entry(_, _, _, File, Line)|_] -> true ; File-Line = none-0 ),
    new_context(Module, at(File, Line), Lookup, Closures, Context).

own_entries(clauses(Key, Properties, Reliance), Key, predicate(_, Entries, _), _, Properties, sure,
            Entries) -->
    foldl(reliance, Reliance).
own_entries(stored(Key, Properties), Key, Target, Lookup, Properties, Presence, Entries) -->
    { Target = predicate(_, Loaded, _) },
    (   { memberchk(dynamic, Properties) }
    ->  [relies(assumes(closed_world))],
        { Presence = stored,
          added_entries(Lookup, Target, Added),
          append(Loaded, Added, Entries)
        }
    ;   { Presence-Entries = sure-Loaded }
    ).

% It comes first, and leaves the other clauses as they are numbered.
with_fallback(Original, definition(Key, Pattern, Meta, _, Context), Clauses,
              [clause(Head, Body, origin(File, Line, Key, Number))|Clauses]) -->
    { context_lookup(Context, Lookup),
      context_place(Context, at(File, Line)),
      last(Clauses, clause(_, _, origin(_, _, _, Last))),
      Number is Last + 1,
      copy_term(Pattern, Head),
      loader_goal(Absent, chosen),
      (   fallback(Lookup, Original, Target),
          fallback_form(Target, Meta, Head, Found)
      ->  Form = Found
      ;   Form = opaque(unreadable, Head)
      )
    },
    form((called(Absent), Form), Head, Context, Body).

fallback_form(undefined(Key), _, _, Form) =>
    Form = (may_raise(existence_error(Key)), fail).
fallback_form(opaque(_, Why), _, Head, Form) =>
    memberchk(Why, [foreign, unreadable, dynamic]),
    Form = provided(Why, unseen_clause(Head)).
fallback_form(Target, Meta, Head, Form) =>
    Meta == [],
    target_key(Target, Key),
    Key = Module:_,
    renamed_goal(Key, Head, Goal),
    Form = library(Module, Goal).

tabling(Properties, Lookup, Tabling, Known) -->
    (   { \+ memberchk(tabled(_), Properties) }
    ->  { Tabling-Known = none-true }
    ;   { memberchk(tabled(moded(Modes0)), Properties) }
    ->  (   joins(Modes0, Lookup, Modes)
        ->  { Tabling-Known = moded(Modes)-true }
        ;   { Tabling-Known = none-false }
        )
    ;   { Tabling-Known = variant-true }
    ).

joins([], _, []) -->
    [].
joins([Mode0|Modes0], Lookup, [Mode|Modes]) -->
    (   { Mode0 = lattice(Named) }
    ->  { lookup(Lookup, Named, Target),
          Target \= undefined(_),
          target_key(Target, Key),
          Mode = lattice(Key)
        },
        [calls(Key)]
    ;   { Mode = Mode0 }
    ),
    joins(Modes0, Lookup, Modes).

last_clauses(Entries, Module:_, Pattern, Key, Clauses) :-
    (   Entries = [entry(rule(_, match(_), _), _, _, _, _)|_]
    ->  last(Entries, entry(_, _, _, File, Line)),
        length([_|Entries], Number),
        copy_term(Pattern, Head),
        functor(Head, Name, Arity),
        maplist(as_reported(Module), [Head, Name/Arity], [Call, PI]),
        Raise = throw(error(existence_error(matching_rule, Call), context(PI, _))),
        Clauses = [clause(Head, and(builtin(Raise, at(File, Line)), fail),
                          origin(File, Line, Key, Number))]
    ;   Clauses = []
    ).

as_reported(Module, Term, Reported) :-
    ( Module == user -> Reported = Term ; Reported = Module:Term ).

% A predicate under det/1 may raise wherever it succeeds or fails.
deterministic_clauses(_:PI, Pattern, Clauses0, Clauses) :-
    raising_clause(det(PI), Pattern, Clauses0, Check, Failing),
    maplist(checked_clause(Check), Clauses0, Checked),
    append(Checked, [Failing], Clauses).

raising_clause(Goal, Pattern, Clauses, Check,
               clause(Head, and(Check, fail), origin(File, Line, Key, Number))) :-
    last(Clauses, clause(_, _, origin(File, Line, Key, Last))),
    Check = declared([terminates([]), semidet, binds([])], Goal, at(File, Line)),
    Number is Last + 1,
    copy_term(Pattern, Head).

% After a cut the failure of the clause is that of the predicate.
checked_clause(Check, clause(Head, Body0, Origin), clause(Head, Body, Origin)) :-
    (   \+ body_goal(Body0, cut)
    ->  conjoin(Body0, Check, Body)
    ;   after_cut(Body0, Rest, Hole, Body1),
        \+ body_goal(Rest, cut)
    ->  conjoin(Rest, Check, Exit),
        Hole = or(Exit, and(Check, fail)),
        Body = Body1
    ;   Body = and(Check, Body0)
    ).

after_cut(cut, true, Hole, and(cut, Hole)).
after_cut(and(First, Rest0), Rest, Hole, and(First, Body)) :-
    (   First == cut
    ->  Rest-Body = Rest0-Hole
    ;   \+ body_goal(First, cut),
        after_cut(Rest0, Rest, Hole, Body)
    ).

entries([], _, _, Clauses, Clauses) -->
    [].
entries([Entry|Entries], Number, Definition, Clauses0, Last) -->
    { Entry = entry(_, _, _, File, Line),
      definition_key(Definition, Key),
      Next is Number + 1
    },
    (   entry_clause(Entry, Definition, Head, Body)
    ->  { Clauses0 = [clause(Head, Body, origin(File, Line, Key, Number))|Clauses] }
    ;   { Clauses0 = Clauses }
    ),
    entries(Entries, Next, Definition, Clauses, Last).

% Fails for a clause that no instance of a clone's pattern can use, and for a fact that is `open`.
entry_clause(entry(rule(_:Head, unify, _:Body), _, _, _, _), Definition, Head, true) -->
    { Body == true, Definition = definition(_:_, _, [], sure, _) },
    !.
entry_clause(Entry, Definition, Head, Body) -->
    { \+ ( definition_presence(Definition, open), fact_entry(Entry, _) ),
      Entry = entry(Stored, Term, _, File, Line),
      copy_term(Stored, Guarded),
      rule_guards(Guarded, Guards, rule(_:Written, Neck, Module:Goal0)),
      Definition = definition(Key, Pattern, Meta, Presence, Outer),
      At = at(File, Line),
      set_home_of_context(Module, Outer, Inner),
      set_place_of_context(At, Inner, Context),
      copy_term(Pattern, Call)
    },
    (   { neck_clause(Neck, Written, Goal0, Head0, Plain) }
    ->  { foldl(before, Guards, Plain, Goal1),
          ( Term == added -> Given = [Goal1] ; Given = [] )
        },
        (   { Key = clone(_, Number), integer(Number) }
        ->  { \+ Head0 \= Call, calls_marked(Goal1, Goal) },
            (   { unify_with_occurs_check(Head0, Call) }
            ->  { Head = Call },
                clause_body(Head, Given, Goal, Context, Body1)
            ;   { Head-Body1 = Call-opaque(meta_call, Call, At) }
            )
        ;   clause_body(Head0, Given, Goal1, Context, Body0),
            { foldl(received(Body0, At), Meta, Head0-Body0, Head-Body1) }
        ),
        { present(Presence, Term, Key, Head0-Goal1, At, Body1, Body) }
    ;   { Head-Body = Call-opaque(unreadable, Call, At) }
    ).

before(Guard, Goal, (Guard, Goal)).

% The variables of an added clause had some value when it was added.
present(sure, _, _, _, _, Body0, Body) =>
    Body = Body0.
present(_, Term, Key, Head-Goal, At, Body0, Body) =>
    ( Key = clone(Original, _) -> true ; Original = Key ),
    ( Term == added -> term_variables(Head-Goal, Variables) ; Variables = [] ),
    Properties = [terminates([]), safe([]), stored(Original)],
    conjoin(declared(Properties, clause(Original, Variables), At), Body0, Body).

% Where the caller is not known, neither is the module that it adds to a meta-argument. That does
% not matter if only opaque goals see the argument.
received(Own, At, Position, Head0-Body0, Head-Body) :-
    Head0 =.. [Name|Arguments0],
    nth1(Position, Arguments0, Qualified, Others),
    (   var(Qualified),
        free_of_var(Qualified, Others),
        map_leaves(without_opaque, Own, Seen),
        free_of_var(Qualified, Seen)
    ->  Head-Body = Head0-Body0
    ;   nth1(Position, Arguments, Argument, Others),
        Head =.. [Name|Arguments],
        qualifying(Argument, Qualified, At, Leaf),
        conjoin(Leaf, Body0, Body)
    ).

without_opaque(Leaf0, Leaf) :-
    ( Leaf0 = opaque(_, _, _) -> Leaf = true ; Leaf = Leaf0 ).

%!  clause_body(+Head:callable, +Goal:any, +Context:compound, -Body:any)// is det.

clause_body(Head, Goal, Context, Body) -->
    clause_body(Head, [], Goal, Context, Body).

% The variables of Head and Given may be bound when the body starts.
clause_body(Head, Given, Goal, Context, Body, Requests, Tail) :-
    whole_body(Goal, Context, Body0, Own, []),
    ( memberchk(local, Own) -> with_locals(Head-Given, Body0, Body) ; Body = Body0 ),
    (   memberchk(wants(_), Own)
    ->  partition(subsumes_term(wants(_)), Own, Wants, Others),
        findall(Position, wanted_position(Wants, Head, Position), Positions),
        append([closures(Positions)|Others], Tail, Requests)
    ;   append(Own, Tail, Requests)
    ).

wanted_position(Wants, Head, Position) :-
    compound(Head),
    term_variables(Wants, Wanted),
    maplist(=('$wanted'), Wanted),
    arg(Position, Head, Argument),
    once(( sub_term(Part, Argument), Part == '$wanted' )).
