:- module(nonterm_guards,
          [ after_failure/5,            % +Program, +Policy, +Goal, +Branch0, -Branch
            after_guards/7,             % +Program, +Policy, +Call, +Head, +Guards, +Old, -New
            clause_guard/2,             % +Clause, -Guard
            guard_facts/4,              % +Program, +Policy, +Branch, -Facts
            fresh_outcome/2             % +Test, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module('../../program/outcomes').
:- use_module('../types').
:- use_module(branch).
:- use_module(consuming).
:- use_module(levels).
:- use_module(policy).
:- use_module(typing).

/** <module> What a failed guard rules out

An else branch runs only after its condition has failed, and a clause only after every earlier one
has failed to reach its cut. The path remembers the failed goal as it stood at the time.

If later bindings let the remembered goal succeed, without touching any variable that the caller
may have bound, it could not have failed and the path is impossible. If it would succeed but for
some comparisons, one of these is false. Only derivations free of cuts and tables count: Prolog
finds those, unless it loops or raises first, and then it does not fail either. A *view* says
which later bindings may be used.

  - `then`: those of what was ground or rigid, which only say what it had been all along.
  - `unchanged`: all of them, if the path is input-consuming.
  - `instance`: all of them, for a derivation without tests on instantiation. The more general goal
    has that derivation too.
  - `supposed`: as `then`, with one term supposed to be an unbound variable.
*/

%   A search for a derivation must bind none of the `frozen` variables; the others are free.

:- record search(program, view, frozen, ground, integers, types, fuel).

%!  after_failure(+Program, +Policy:compound, +Goal:compound, +Branch0:compound,
%!                -Branch:compound) is det.
%
%   The body Goal has failed.

after_failure(Program, Policy, Goal, Branch0, Branch) :-
    (   derivable(Goal)
    ->  failure(Goal, Branch0, Failure),
        bound_terms(Program, Policy, Failure, Branch0, Bound),
        learned([Failure|Bound], Branch0, Branch)
    ;   Branch = Branch0
    ).

%!  after_guards(+Program, +Policy:compound, +Call:callable, +Head:callable, +Guards:list(pair),
%!               +Branch0:compound, -Branch:compound) is det.
%
%   Call has failed on each `Head-Guard` of Guards, and is about to be unified with Head. A head
%   that clashes with this one, on a variable that is not fresh, can tell nothing later.

after_guards(_, _, _, _, [], Branch0, Branch) =>
    Branch = Branch0.
after_guards(Program, Policy, Call, Head, Guards, Branch0, Branch) =>
    (   consuming(Branch0)
    ->  failure(commits(Call, Guards), Branch0, All),
        bound_terms(Program, Policy, All, Branch0, Bound)
    ;   Bound = []
    ),
    branch_seen(Branch0, Seen),
    term_variables(Seen, Exposed),
    copy_term(Exposed-Call, Exposed-Before),
    include(overlaps(Call-Before, Head), Guards, Overlapping),
    (   Overlapping == []
    ->  learned(Bound, Branch0, Branch)
    ;   failure(commits(Call, Overlapping), Branch0, Failure),
        learned([Failure|Bound], Branch0, Branch)
    ).

overlaps(Calls, Head, Earlier-_) :-
    \+ Calls \= Head-Earlier.

%!  clause_guard(+Clause:compound, -Guard:pair) is semidet.
%
%   Guard is a copy of the head of Clause and of the goals before its cut, if their failure may
%   tell something.

clause_guard(clause(Head, Body, _), Guard) :-
    before_cut(Body, Goals),
    derivable(Goals),
    copy_term(Head-Goals, Guard).

before_cut(cut, true).
before_cut(and(A, B), Guard) :-
    (   before_cut(A, Before)
    ->  Guard = Before
    ;   before_cut(B, Before),
        Guard = and(A, Before)
    ).

derivable(true).
derivable(and(A, B)) :- ( raising(A) -> true ; derivable(A), derivable(B) ).
derivable(or(A, B)) :- once(( derivable(A) ; derivable(B) )).
derivable(if(Condition, _, _)) :- single_test(Condition, _).
derivable(scope(Goal)) :- derivable(Goal).
derivable(call(_, _, _)).
derivable(builtin(Goal, At)) :-
    leaf_properties(builtin(Goal, At), Properties),
    once(( member(Property, [exact, exact(_), effect_free, negates(_)]),
           memberchk(Property, Properties)
         )).

failure(Goal, Branch, failed(Links, Copy)) :-
    branch_seen(Branch, Seen),
    branch_facts(Branch, Facts),
    branch_filter(Branch, Filter),
    term_variables(Goal, Variables),
    term_variables(Seen, Exposed),
    include(among(Exposed), Variables, Linked),
    term_levels(Facts, Filter, Linked, Levels),
    copy_term(Linked-Goal, Copies-Copy),
    maplist(link(Facts), Levels, Linked, Copies, Links).

%   A term is no variable if the goal would have succeeded with a variable in its place. One that
%   may have a constraint can be tested, but not bound.

bound_terms(Program, Policy, Failure, Branch, Bound) :-
    (   consuming(Branch)
    ->  Failure = failed(Links, _),
        convlist(no_variable(Program, Policy, Branch, Failure), Links, Tested),
        branch_facts(Branch, Facts),
        foldl(not_empty(Program, Branch, Failure), Facts, Bound, Tested)
    ;   Bound = []
    ).

%   A difference list has a cell if the goal would have succeeded on an empty one.

not_empty(Program, Branch, failed(Links, Goal), Fact) -->
    (   { Fact = suffix(Tail, List),
          \+ \+ ( maplist(copy_of(Links), [Tail, List], [Same, Same]),
                  derivations(Program, Branch, then, failed(Links, Goal), Disjunctions),
                  memberchk([], Disjunctions)
                )
        }
    ->  [proper_suffix(Tail, List), nonvar(List)]
    ;   []
    ).

copy_of(Links, Term, Copy) :-
    member(link(any, _, Original, Copy), Links),
    Original == Term.

consuming(Branch) :-
    branch_facts(Branch, Facts),
    is_watched(Facts).

link(Facts, Level, Original, Copy, link(Level, Types, Original, Copy)) :-
    (   memberchk(type(_, _), Facts)
    ->  findall(Type, ( member(type(Other, Type), Facts), Other == Original ), Types)
    ;   Types = []
    ).

among(Variables, Variable) :-
    identical_member(Variable, Variables).

no_variable(Program, Policy, Branch, failed(Links, Goal), link(any, _, Original, Copy),
            nonvar(Original)) :-
    branch_facts(Branch, Facts),
    \+ known_nonvar(Facts, Original),
    exclude(links_to(Copy), Links, Others),
    (   policy_variables(Policy, plain)
    ->  Supposed = Others
    ;   Supposed = [link(any, [var], Original, Copy)|Others]
    ),
    derivations(Program, Branch, supposed, failed(Supposed, Goal), Disjunctions),
    memberchk([], Disjunctions).

links_to(Copy, link(_, _, _, Other)) :-
    Other == Copy.

%!  guard_facts(+Program, +Policy:compound, +Branch:compound, -Facts:list) is semidet.
%
%   The facts of Branch, with what each failed guard implies in its place. Fails if one refutes it.

guard_facts(Program, Policy, Branch, Facts) :-
    branch_facts(Branch, Known),
    (   memberchk(failed(_, _), Known)
    ->  foldl(consequences(Program, Policy, Branch), Known, Facts, [])
    ;   Facts = Known
    ).

consequences(Program, Policy, Branch, failed(Links, Goal), Facts, Tail) =>
    branch_facts(Branch, Known),
    (   memberchk(input_consuming, Known)
    ->  Views = [unchanged]
    ;   policy_variables(Policy, plain),
        \+ maplist(ground_link, Links)
    ->  Views = [then, instance]
    ;   Views = [then]
    ),
    foldl(view_disjunctions(Program, Branch, failed(Links, Goal)), Views, All, []),
    list_to_set(All, Disjunctions),
    foldl(some_false, Disjunctions, Facts, Tail).
consequences(_, _, _, Fact, Facts, Tail) =>
    Facts = [Fact|Tail].

view_disjunctions(Program, Branch, Failed, View, Disjunctions, Tail) :-
    derivations(Program, Branch, View, Failed, Found),
    append(Found, Tail, Disjunctions).

some_false([Test|Tests]) -->
    (   { maplist(comparison, [Test|Tests], Negations) }
    ->  [compared(Negations)]
    ;   { Test = empty_text(Text), Tests == [] }
    ->  [size(law(text(Text) >= 1))]
    ;   []
    ).

%   For each derivation of the failed goal, the tests that it hangs on.

derivations(Program, Branch, View, failed(Links, Goal), Disjunctions) :-
    include(ground_link, Links, GroundLinks),
    maplist(link_original, GroundLinks, Originals),
    term_variables(Originals, Ground),
    branch_facts(Branch, Facts),
    known_integers(Facts, Ground, Integers),
    default_search(Search),
    search_program(Search, Program),
    search_view(Search, View),
    search_ground(Search, Ground),
    search_integers(Search, Integers),
    search_fuel(Search, fuel(Fuel)),
    Fuel = 200,
    branch_filter(Branch, Filter),
    findall(Ground-Tests, success_tests(Search, Filter, Links, Goal, Tests), Found),
    maplist(shared_with(Ground), Found, Disjunctions).

shared_with(Ground, Ground-Tests, Tests).

ground_link(link(Level, _, _, _)) :-
    at_least(Level, ground).

link_original(link(_, _, Original, _), Original).

success_tests(Search, Filter, Links, Goal, Tests) :-
    search_view(Search, View),
    maplist(restore(View, Filter), Links, Copies),
    term_variables(Copies, Frozen),
    search_frozen(Search, Frozen),
    foldl(link_types, Links, Types, []),
    search_types(Search, Types),
    succeeds(Goal, Search, Tests, []).

restore(View, Filter, link(Level, _, Original, Copy), Copy) :-
    (   ( memberchk(View, [unchanged, instance]) ; at_least(Level, ground) )
    ->  Copy = Original
    ;   Level == rigid
    ->  unfiltered_view(Filter, Original, Copy)
    ;   true
    ).

link_types(link(_, Types, _, Copy)) -->
    foldl(typed(Copy), Types).

typed(Term, Type) -->
    [Term-Type].

succeeds(commits(Call, Guards), Search) -->
    { member(Head-Guard, Guards) },
    matches(Search, Call, Head),
    succeeds(Guard, Search).
succeeds(true, _) -->
    [].
succeeds(and(A, B), Search) -->
    (   { raising(A) }
    ->  []
    ;   succeeds(A, Search),
        succeeds(B, Search)
    ).
succeeds(or(A, B), Search) -->
    (   succeeds(A, Search)
    ;   succeeds(B, Search)
    ).
succeeds(scope(Goal), Search) -->
    { cut_free(Goal) },
    succeeds(Goal, Search).
succeeds(if(Condition, Then, Else), Search) -->
    { \+ search_view(Search, instance), single_test(Condition, Test) },
    (   builtin_succeeds(Test, Search),
        succeeds(Then, Search)
    ;   builtin_fails(Test, Search),
        succeeds(Else, Search)
    ).
succeeds(call(Key, Goal, _), Search) -->
    { search_program(Search, Program),
      program_tabling(Program, Key, none),
      program_clauses(Program, Key, Clauses),
      uncut_clause(Clauses, Search, Clause),
      copy_term(Clause, clause(Head, Body, _))
    },
    matches(Search, Goal, Head),
    succeeds(Body, Search).
succeeds(builtin(Goal, _), Search) -->
    { search_view(Search, instance) -> survives_generalising(Goal) ; true },
    builtin_succeeds(Goal, Search).

%   A goal that raises has not failed either.

raising(Leaf) :-
    leaf_properties(Leaf, Properties),
    memberchk(raises, Properties).

single_test(builtin(Test, _), Test).
single_test(scope(Goal), Test) :-
    single_test(Goal, Test).

%   On more general arguments these succeed or raise.

survives_generalising(Goal) :-
    once(( Goal = (_ = _) ; Goal = (_ is _) ; comparison(Goal, _) )).

builtin_succeeds(A = B, Search) -->
    !,
    matches(Search, A, B).
builtin_succeeds(subsumes_term(General, Specific), Search) -->
    !,
    { \+ search_view(Search, supposed) },               % the supposed variable may be in Specific
    without_binding(Specific, General, Specific, Search).
builtin_succeeds(Goal, Search) -->
    { outcome(Goal, Search, Outcome) },
    !,
    (   { Outcome = binds(A, B) }
    ->  matches(Search, A, B)
    ;   { Outcome == succeeds }
    ).
builtin_succeeds(A == B, Search) -->
    !,
    without_binding(A-B, A, B, Search).
builtin_succeeds(Goal, Search) -->
    (   { opposite_test(Goal, Opposite) }
    ->  builtin_fails(Opposite, Search)
    ;   { comparison(Goal, _), known_ground(Goal, Search) },
        [Goal]
    ).

builtin_fails(Goal, Search) -->
    (   { outcome(Goal, Search, Outcome) }
    ->  { Outcome == fails }
    ;   { comparison(Goal, Negation) }
    ->  { known_ground(Goal, Search) },
        [Negation]
    ;   { Goal = (A = B) ; Goal = (A == B) }
    ->  (   { \+ unifiable(A, B, _) }
        ->  []
        ;   { maplist(integer_term(Search), [A, B]) },
            [A =\= B]
        )
    ).

without_binding(Term, A, B, Search) -->
    { search_frozen(Search, Frozen),
      term_variables(Frozen-Term, Fixed),
      set_frozen_of_search(Fixed, Search, Stricter),
      search_ground(Search, Ground),
      findall(Ground-Tests, matches(Stricter, A, B, Tests, []), [Ground-Tests])
    },
    foldl(emitted, Tests).

emitted(Test) -->
    [Test].

outcome(Goal, Search, Outcome) :-
    (   type_test(Goal, Argument),
        var(Argument)
    ->  variable_outcome(Goal, Argument, Search, Outcome)
    ;   certain_outcome(Goal, any, Outcome)
    ).

variable_outcome(Goal, Variable, Search, Outcome) :-
    (   (   search_frozen(Search, Frozen),
            \+ among(Frozen, Variable)
        ;   search_types(Search, Known),
            identical_member(Variable-var, Known)
        )
    ->  fresh_outcome(Goal, Outcome)
    ;   integer_term(Search, Variable)
    ->  certain_outcome(Goal, integer, Outcome)
    ;   search_types(Search, Known),
        accepted_type(Goal, Type),
        has_type(Known, Variable, Type)
    ->  Outcome = succeeds
    ;   known_ground(Variable, Search),
        certain_outcome(Goal, ground, Outcome)
    ).

accepted_type(is_list(_), Type) => list_type(any, Type).
accepted_type(Test, Type) =>
    functor(Test, Type, 1),
    memberchk(Type, [atom, atomic, number, string]).

%!  fresh_outcome(+Test:callable, -Outcome:atom) is det.
%
%   What a type test does on an unbound variable.

fresh_outcome(var(_), Outcome) => Outcome = succeeds.
fresh_outcome(_, Outcome) => Outcome = fails.

%   The clauses up to the first that could cut away the later ones. Fuel bounds the whole search.

uncut_clause([Clause|Clauses], Search, Chosen) :-
    search_fuel(Search, Fuel),
    arg(1, Fuel, Units),
    succ(Left, Units),
    nb_setarg(1, Fuel, Left),
    Clause = clause(_, Body, _),
    cut_free(Body),
    (   Chosen = Clause
    ;   uncut_clause(Clauses, Search, Chosen)
    ).

cut_free(Body) :-
    \+ body_goal(Body, cut).

%   Two integers unify exactly if they are equal in value, and there is one text of each kind
%   without characters.

matches(Search, A, B) -->
    (   { unify_with_occurs_check(A, B),
          search_frozen(Search, Frozen),
          term_variables(Frozen, Still),
          Still == Frozen
        }
    ->  []
    ;   { \+ ( search_integers(Search, []), search_types(Search, []) ) },
        (   { maplist(integer_term(Search), [A, B]) }
        ->  { unifiable(A, B, _) },
            [A =:= B]
        ;   { select(Empty, [A, B], [Text]), empty_text(Empty, Type) }
        ->  { var(Text), search_types(Search, Known), has_type(Known, Text, Type) },
            [empty_text(Text)]
        ;   { compound(A),
              compound(B),
              compound_name_arguments(A, Name, Left),
              compound_name_arguments(B, Name, Right)
            },
            foldl(matches(Search), Left, Right)
        )
    ).

empty_text('', Type) => Type = atom.
empty_text("", Type) => Type = string.
empty_text(_, _) => fail.

integer_term(Search, Term) :-
    once(( integer(Term) ; search_integers(Search, Integers), among(Integers, Term) )).

known_ground(Term, Search) :-
    search_ground(Search, Ground),
    term_variables(Ground-Term, Variables),
    Variables == Ground.
