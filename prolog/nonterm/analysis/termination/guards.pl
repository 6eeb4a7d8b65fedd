:- module(nonterm_guards,
          [ failure_fact/5,             % +Goal, +Seen, +Facts, +Filter, -Fact
            committing_clause/1,        % +Clause
            failure_cases/5             % +Program, +Filter, +Facts, +Fact, -Disjunctions
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module('../../program/outcomes').
:- use_module(levels).

/** <module> What a failed guard rules out

An else branch runs only after its condition has failed, and a clause only after every earlier one
has failed to reach its cut. The path remembers the failed goal as it stood at the time.

Binding a variable that was ground then only says what it had been all along. So if later bindings
let the remembered goal succeed, without touching any variable that the caller may have bound, it
could not have failed and the path is impossible. If it would succeed but for some comparisons,
one of these is false. Only derivations free of cuts and tables count: Prolog finds those, unless
it loops or raises first, and then it does not fail either.
*/

%!  failure_fact(+Goal:compound, +Seen:list, +Facts:list, +Filter:list, -Fact:compound) is det.
%
%   Fact says that Goal, a body or commits(Call, Clauses), fails now. Variables outside Seen are
%   known to be free and unshared.

failure_fact(Goal, Seen, Facts, Filter, failed(Links, Copy)) :-
    term_variables(Goal, Variables),
    term_variables(Seen, Exposed),
    include(among(Exposed), Variables, Linked),
    term_levels(Facts, Filter, Linked, Levels),
    copy_term(Linked-Goal, Copies-Copy),
    maplist(link, Levels, Linked, Copies, Links).

link(Level, Original, Copy, link(Level, Original, Copy)).

among(Variables, Variable) :-
    member(Other, Variables),
    Other == Variable,
    !.

%!  committing_clause(+Clause:compound) is semidet.

committing_clause(clause(_, Body, _)) :-
    before_cut(Body, _).

before_cut(cut, true).
before_cut(and(A, B), Guard) :-
    (   before_cut(A, Before)
    ->  Guard = Before
    ;   before_cut(B, Before),
        Guard = and(A, Before)
    ).

%!  failure_cases(+Program, +Filter:list, +Facts:list, +Fact:compound, -Disjunctions:list(list))
%!      is det.
%
%   In each list of Disjunctions some comparison is false. An empty one refutes the path.

failure_cases(Program, Filter, Facts, failed(Links, Goal), Disjunctions) :-
    include(ground_link, Links, GroundLinks),
    maplist(arg(2), GroundLinks, Originals),
    term_variables(Originals, Ground),
    known_integers(Facts, Originals, Integers),
    findall(Ground-Tests,
            success_tests(run(Program, _, Ground, Integers, fuel(200)), Filter, Links, Goal, Tests),
            Found),
    maplist(shared_with(Ground), Found, Disjunctions).

shared_with(Ground, Ground-Tests, Tests).

ground_link(link(Level, _, _)) :-
    at_least(Level, ground).

success_tests(Run, Filter, Links, Goal, Tests) :-
    maplist(restore(Filter), Links),
    maplist(arg(3), Links, Copies),
    arg(2, Run, Outside),
    term_variables(Copies, Outside),
    phrase(succeeds(Goal, Run), Tests).

restore(_, link(any, _, _)) => true.
restore(Filter, link(rigid, Original, Copy)) => unfiltered_view(Filter, Original, Copy).
restore(_, link(_, Original, Copy)) => Copy = Original.

succeeds(commits(Call, Clauses), Run) -->
    { member(Clause, Clauses),
      copy_term(Clause, clause(Head, Body, _)),
      before_cut(Body, Guard)
    },
    matches(Run, Call, Head),
    succeeds(Guard, Run).
succeeds(true, _) -->
    [].
succeeds(and(A, B), Run) -->
    succeeds(A, Run),
    succeeds(B, Run).
succeeds(or(A, B), Run) -->
    (   succeeds(A, Run)
    ;   succeeds(B, Run)
    ).
succeeds(scope(Goal), Run) -->
    { cut_free(Goal) },
    succeeds(Goal, Run).
succeeds(call(Key, Goal, _), Run) -->
    { arg(1, Run, Program),
      program_tabling(Program, Key, none),
      program_clauses(Program, Key, Clauses),
      uncut_clause(Clauses, Run, Clause),
      copy_term(Clause, clause(Head, Body, _))
    },
    matches(Run, Goal, Head),
    succeeds(Body, Run).
succeeds(builtin(Goal, _), Run) -->
    builtin_succeeds(Goal, Run).

builtin_succeeds(A = B, Run) -->
    !,
    matches(Run, A, B).
builtin_succeeds(subsumes_term(General, Specific),
                 run(Program, Outside, Ground, Integers, Fuel)) -->
    !,
    { term_variables(Outside-Specific, Fixed),
      Stricter = run(Program, Fixed, Ground, Integers, Fuel),
      findall(Ground-Tests, phrase(matches(Stricter, General, Specific), Tests), [Ground-Tests])
    },
    foldl(emitted, Tests).
builtin_succeeds(Goal, Run) -->
    { first_argument_level(Goal, Run, Level),
      certain_outcome(Goal, Level, Outcome)
    },
    !,
    (   { Outcome = binds(A, B) }
    ->  matches(Run, A, B)
    ;   { Outcome == succeeds }
    ).
builtin_succeeds(Goal, Run) -->
    { comparison(Goal, _),
      known_ground(Goal, Run)
    },
    [Goal].

%   The clauses up to the first that could cut away the later ones. Fuel bounds the whole search.

uncut_clause([Clause|Clauses], Run, Chosen) :-
    arg(5, Run, Fuel),
    arg(1, Fuel, Units),
    Units > 0,
    Left is Units - 1,
    nb_setarg(1, Fuel, Left),
    arg(2, Clause, Body),
    cut_free(Body),
    (   Chosen = Clause
    ;   uncut_clause(Clauses, Run, Chosen)
    ).

cut_free(Body) :-
    \+ body_goal(Body, cut).

emitted(Test) -->
    [Test].

%   Two integers unify exactly if they are equal in value.

matches(Run, A, B) -->
    (   { unify_with_occurs_check(A, B),
          arg(2, Run, Outside),
          term_variables(Outside, Still),
          Still == Outside
        }
    ->  []
    ;   { arg(4, Run, Integers), Integers \== [] },
        (   { maplist(integer_term(Integers), [A, B]) }
        ->  { unifiable(A, B, _) },
            [A =:= B]
        ;   { compound(A),
              compound(B),
              compound_name_arguments(A, Name, Left),
              compound_name_arguments(B, Name, Right)
            },
            foldl(matches(Run), Left, Right)
        )
    ).

integer_term(Integers, Term) :-
    once(( integer(Term) ; among(Integers, Term) )).

known_ground(Term, run(_, _, Ground, _, _)) :-
    term_variables(Ground-Term, Variables),
    Variables == Ground.

first_argument_level(Goal, Run, Level) :-
    (   compound(Goal),
        arg(1, Goal, Argument),
        known_ground(Argument, Run)
    ->  arg(4, Run, Integers),
        (   among(Integers, Argument)
        ->  Level = integer
        ;   Level = ground
        )
    ;   Level = any
    ).
