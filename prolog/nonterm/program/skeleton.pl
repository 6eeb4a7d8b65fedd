:- module(nonterm_program_skeleton,
          [ skeleton_clauses//3,        % +Key, +Lookup, -Clauses
            skeleton_entries//4         % +Entries, +Key, +Lookup, -Clauses
          ]).
:- use_module(library(lists)).
:- use_module('../source').
:- use_module('../source/errors').
:- use_module('../source/lines').
:- use_module('../source/clause_forms').
:- use_module(lookup).

/** <module> The skeleton of a program

Every goal that the program does not define is erased, `(A -> B)` is `(A, B)`, and each branch of
a disjunction is a clause of its own. The grammars describe `calls(Key)` requests.
*/

%!  skeleton_clauses(+Key:compound, +Lookup:compound, -Clauses:list)// is det.

skeleton_clauses(Key, Lookup, Clauses) -->
    { lookup(Lookup, Key, Target) },
    (   { defined(Target, Entries) }
    ->  skeleton_entries(Entries, Key, Lookup, Clauses)
    ;   { key_goal(Key, Head),
          Clauses = [clause(Head, true, origin(none, 0, Key, 1))]
        }
    ).

defined(predicate(_, Entries, Properties), Entries) :-
    (   Entries \== []
    ->  true
    ;   memberchk(declared, Properties)
    ).

%!  skeleton_entries(+Entries:list, +Key:compound, +Lookup:compound, -Clauses:list)// is det.

skeleton_entries(Entries, Key, Lookup, Clauses) -->
    { lookup_source(Lookup, Source),
      (   ( source_is_loaded(Source) ; source_library_key(Source, Key) )
      ->  Libraries = kept
      ;   Libraries = erased
      )
    },
    entries(Entries, 1, Key, Lookup-Libraries, Clauses).

entries([], _, _, _, []) -->
    [].
entries([entry(rule(_:Head, Neck, Module:Goal), _, _, File, Line)|Entries], Number, Key, Scope,
        Clauses0) -->
    { guarded_body(Neck, Goal, Whole),
      Origin = origin(File, Line, Key, Number),
      Next is Number + 1
    },
    (   { Whole == true }
    ->  { Clauses0 = [clause(Head, true, Origin)|Clauses] }
    ;   erased(Whole, Module, at(File, Line), Scope, Tree),
        { check_branches(Tree, at(File, Line)),
          findall(clause(Head, Body, Origin),
                  ( phrase(branch(Tree), Calls), conjunction(Calls, Body) ),
                  Clauses0, Clauses)
        }
    ),
    entries(Entries, Next, Key, Scope, Clauses).

erased(Goal, Module, At, Scope, Tree) -->
    (   { \+ callable(Goal) }
    ->  { Tree = true }
    ;   { marked_goal(Goal, Line, Inner) }
    ->  { At = at(File, _) },
        erased(Inner, Module, at(File, Line), Scope, Tree)
    ;   { Goal = Qualifier:Inner, atom(Qualifier) }
    ->  erased(Inner, Qualifier, At, Scope, Tree)
    ;   { junction(Goal, A, B, Tree, Left, Right) }
    ->  erased(A, Module, At, Scope, Left),
        erased(B, Module, At, Scope, Right)
    ;   { goal_key(Module, Goal, Named),
          Scope = Lookup-Libraries,
          lookup(Lookup, Named, Target)
        },
        kept(Target, Goal, At, Lookup, Libraries, Tree)
    ).

kept(Target, Goal, At, Lookup, Libraries, Tree) -->
    (   { defined(Target, _),
          target_key(Target, Key),
          lookup_source(Lookup, Source),
          \+ ( Libraries == erased, source_library_key(Source, Key) )
        }
    ->  { renamed_goal(Key, Goal, Call), Tree = call(Key, Call, At) },
        [calls(Key)]
    ;   { Tree = true }
    ).

junction((A, B), A, B, and(Left, Right), Left, Right).
junction((A -> B), A, B, and(Left, Right), Left, Right).
junction((A *-> B), A, B, and(Left, Right), Left, Right).
junction((A ; B), A, B, or(Left, Right), Left, Right).
junction('|'(A, B), A, B, or(Left, Right), Left, Right).

check_branches(Tree, At) :-
    branch_count(Tree, Count),
    input_limit(skeleton_branches, Limit),
    (   Count > Limit
    ->  raise_at(At, representation_error(skeleton_branches))
    ;   true
    ).

branch_count(true, 1).
branch_count(call(_, _, _), 1).
branch_count(and(A, B), Count) :-
    branch_count(A, Left),
    branch_count(B, Right),
    Count is Left * Right.
branch_count(or(A, B), Count) :-
    branch_count(A, Left),
    branch_count(B, Right),
    Count is Left + Right.

branch(true) -->
    [].
branch(call(Key, Goal, At)) -->
    [call(Key, Goal, At)].
branch(and(A, B)) -->
    branch(A),
    branch(B).
branch(or(A, B)) -->
    ( branch(A) ; branch(B) ).

conjunction([], true).
conjunction([Call|Calls], Body) :-
    (   Calls == []
    ->  Body = Call
    ;   Body = and(Call, Rest),
        conjunction(Calls, Rest)
    ).
