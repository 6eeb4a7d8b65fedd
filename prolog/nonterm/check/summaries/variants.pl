:- module(nonterm_check_summaries_variants,
          [ variants_program/3,         % +Program, +Variants, -Extended
            serves_all_calls/3          % +Variant, -Key, -Name
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../../program/integers').
:- use_module('../../program/leaves').
:- use_module(classifiers).

/** <module> That the clauses of a variant do all that those of its predicate can

A variant(Name, Key, Pattern, Fresh, Residuals) stands for the calls of Key that are instances of
Pattern, with distinct new variables for Fresh. Its arguments are the variables of Pattern. A
residual(Number, Variables, Clause) is what is left of that clause of Key.

The two bodies are walked side by side, and their unifications are really made, so each goal that is
kept must be identical in both. A walk carries Seen-Reach. Seen is a term with all the variables
that the run may have bound; any other is still unbound. Reach is `always` if the run cannot fail on
the way here, `never` or `maybe`.
*/

%!  variants_program(+Program:compound, +Variants:list, -Extended:compound) is semidet.
%
%   Extended has a predicate for each of Variants, which has all the calls and answers of the
%   original.

variants_program(Program, Variants, Extended) :-
    is_list(Variants),
    acyclic_term(Variants),
    maplist(entry, Variants, Entries, Definitions),
    list_to_assoc(Entries, Table),
    forall(member(Variant, Variants), variant_holds(Program, Table, Variant)),
    program_with_clauses(Program, Definitions, Extended).

entry(variant(Name, Key, Pattern, Fresh, Residuals), Name-calls(Key, Pattern, Fresh),
      Name-Clauses) :-
    ground(Name-Key),
    Name = clone(_:_/Arity, variant(_)),
    callable(Pattern),
    term_variables(Pattern, Parameters),
    length(Parameters, Arity),
    is_list(Fresh),
    maplist(var, Fresh),
    is_list(Residuals),
    maplist(arg(3), Residuals, Clauses).

%!  serves_all_calls(+Variant:compound, -Key:compound, -Name:compound) is semidet.
%
%   The variant Name has the arguments of Key, and stands for each of its calls.

serves_all_calls(variant(Name, Key, Pattern, Fresh, _), Key, Name) :-
    Fresh == [],
    key_indicator(Key, _:Functor/Arity),
    functor(General, Functor, Arity),
    General =@= Pattern.

variant_holds(Program, Table, variant(_, Key, Pattern, Fresh, Residuals)) :-
    program_tabling(Program, Key, none),
    \+ program_changes_terms(Program, Key),
    program_summary_clauses(Program, Key, Clauses),
    term_variables(Pattern, Parameters),
    exclude(occurs_in(Fresh), Parameters, Given),
    clauses_hold(Clauses, 1, Residuals, call(Pattern, Parameters, Given), Program-Table, []).

occurs_in(Term, Variable) :-
    contains_var(Variable, Term).

clauses_hold([], _, [], _, _, _).
clauses_hold([Clause|Clauses], Number, Residuals0, Call, Table, Failed0) :-
    Next is Number + 1,
    (   Residuals0 = [Residual|Residuals],
        arg(1, Residual, Own),
        Own == Number
    ->  clause_holds(Clause, Residual, Call, Table, Cuts, Failed0, Failed),
        (   Cuts == true,
            Residuals == []
        ->  true
        ;   clauses_hold(Clauses, Next, Residuals, Call, Table, Failed)
        )
    ;   arg(1, Call, Pattern),
        \+ ( copy_term(Clause, clause(Head, _, _)), Head = Pattern ),
        clauses_hold(Clauses, Next, Residuals0, Call, Table, Failed0)
    ).

% Failed has Given-Comparison for the comparisons that an earlier clause would have cut after.
clause_holds(Clause, Residual, Call, Table, Cuts, Failed0, Failed) :-
    copy_term(Clause, clause(Written, Body, _)),
    copy_term(Residual, residual(_, Variables, clause(Head, Guarded, _))),
    copy_term(Call, call(Pattern, Parameters, Given)),
    fold_leaves(new_variables, Guarded, _, New, Variables),
    are_distinct_variables(New),
    unify_with_occurs_check(Written, Pattern),
    term_variables(Written-Body, Variables),
    Head =.. [_|Arguments],
    Arguments == Parameters,
    ( are_distinct_variables(Given) -> Reach = always ; Reach = maybe ),
    (   Reach == always,
        Body = and(builtin(Test, _), After),
        ( After = and(Next, _) -> Next == cut ; After == cut ),
        comparison(Test, _),
        term_variables(Given-Test, Given)
    ->  copy_term(Given-Test, Guard),
        Failed = [Guard|Failed0]
    ;   Failed = Failed0
    ),
    without_guards(Guarded, Failed0, Given, Kept),
    covers(Body, Kept, Table-Cuts, Given-Reach, _).

% The skeleton that stands for a call of functor/3, or for a case, has variables of its own.
new_variables(Leaf, Leaf, Variables0, Variables) :-
    (   subsumes_term(builtin(_ = _, new), Leaf)
    ->  Leaf = builtin(_ = Skeleton, _),
        compound(Skeleton),
        compound_name_arguments(Skeleton, _, Arguments),
        append(Arguments, Variables, Variables0)
    ;   subsumes_term(builtin(_ = _, case), Leaf)
    ->  Leaf = builtin(_ = Skeleton, _),
        nonvar(Skeleton),
        ( compound(Skeleton) -> compound_name_arguments(Skeleton, _, Arguments) ; Arguments = [] ),
        append(Arguments, Variables, Variables0)
    ;   Variables0 = Variables
    ).

are_distinct_variables(List) :-
    term_variables(List, Variables),
    Variables == List.

without_guards(Body0, Failed, Given, Body) :-
    (   Body0 = and(builtin(Opposite, At), Rest),
        At == none,
        member(Guard, Failed),
        copy_term(Guard, Given-Test),
        comparison(Test, Negation),
        Negation == Opposite
    ->  without_guards(Rest, Failed, Given, Body)
    ;   Body = Body0
    ).

%   covers(+Body, +Kept, +Table-Cuts, +Walk0, -Walk): binds Cuts if the run always comes to a cut.
%   Table pairs the program with the calls that each variant stands for.

covers(Body, Kept, Context, Walk0, Walk) :-
    (   Walk0 = _-never
    ->  Kept == fail,
        Walk = Walk0
    ;   once(reached(Body, Kept, Context, Walk0, Walk))
    ).

reached(true, true, _, Walk, Walk).
reached(fail, fail, _, Seen-_, Seen-never).
reached(undefined(_, _), fail, _, Seen-_, Seen-never).
reached(cut, cut, _-Cuts, Seen-Reach, Seen-Reach) :-
    ( Reach == always -> Cuts = true ; true ).
reached(and(A, B), and(KeptA, KeptB), Context, Walk0, Walk) :-
    covers(A, KeptA, Context, Walk0, Walk1),
    sequel(A, B, KeptB, Context, Walk1, Walk).
reached(refuted(Leaf), Kept, Context, Seen-Reach, Walk) :-
    ( Kept == fail -> Walk = Seen-never ; reached(Leaf, Kept, Context, Seen-Reach, Walk) ).
reached(implying(Leaf, Test), Kept, Context, Walk0, Walk) :-
    (   Kept = and(First, builtin(Implied, _))
    ->  Implied == Test,
        reached(implying(Leaf, Test), First, Context, Walk0, Walk)
    ;   reached(Leaf, Kept, Context, Walk0, Walk)
    ).
reached(scope(A), scope(Kept), Table-_, Walk0, Walk) :-
    covers(A, Kept, Table-_, Walk0, Walk).
reached(or(A, B), or(KeptA, KeptB), Table-_, Seen-Reach0, [A, B|Seen]-Reach) :-
    apart(A, KeptA, Table, Seen-Reach0, First),
    apart(B, KeptB, Table, Seen-Reach0, Second),
    (   First == Second,
        First == never
    ->  Reach = never
    ;   First \== always,
        ( Second \== always ; body_goal(A, cut) )
    ->  Reach = maybe
    ;   Reach = always
    ).
reached(soft_if(A, B, C), soft_if(KeptA, KeptB, KeptC), Context, Walk0, Walk) :-
    reached(if(A, B, C), if(KeptA, KeptB, KeptC), Context, Walk0, Walk).
reached(if(If, Then, Else), if(KeptIf, KeptThen, KeptElse), Table-Cuts, Seen-Reach, Walk) :-
    term_variables(if(If, Then, Else, KeptIf, KeptThen, KeptElse, Seen), Variables),
    findall(Met-ThenCuts-(Variables-End),
            (   covers(If, KeptIf, Table-_, Seen-always, Inner-Met),
                ( Met == always -> Entry = Reach ; Entry = Met ),
                sequel(If, Then, KeptThen, Table-ThenCuts, Inner-Entry, End)
            ),
            [Met-ThenCuts-Left]),
    (   Met == never
    ->  covers(Else, KeptElse, Table-Cuts, [If|Seen]-Reach, Walk)
    ;   Met == always,
        KeptElse == fail
    ->  Cuts-(Variables-Walk) = ThenCuts-Left
    ;   findall(Variables-End, covers(Else, KeptElse, Table-_, Seen-maybe, End), [Right]),
        (   Right = _-(_-never)
        ->  Variables-Walk = Left
        ;   Left = _-(_-never)
        ->  Variables-Walk = Right
        ;   Walk = [If, Then, Else|Seen]-maybe
        )
    ).
reached(catch(A, Ball, B), catch(KeptA, KeptBall, KeptB), Table-_, Seen-_,
        [A, Ball, B|Seen]-maybe) :-
    Ball == KeptBall,
    apart(A, KeptA, Table, Seen-maybe, _),
    apart(B, KeptB, Table, [A, Ball|Seen]-maybe, _).
reached(collect(Kind, Template, A, Result, _), collect(KeptKind, KeptTemplate, Kept, KeptResult, _),
        Table-_, Seen-_, [Template, A, Result|Seen]-maybe) :-
    Kind-Template-Result == KeptKind-KeptTemplate-KeptResult,
    apart(A, Kept, Table, Seen-maybe, _).
reached(opaque(_, Goal, _), opaque(_, _, _), _, Seen-_, [Goal|Seen]-maybe).
reached(declared(Properties, Goal, At), Kept, _, Seen-_, [Properties, Goal|Seen]-maybe) :-
    Kept == declared(Properties, Goal, At).
reached(call(Key, Goal, _), Kept, (Program-_)-_, Seen-Reach0, Seen-Reach) :-
    atom(Kept),
    accepted_terms(Program, Key, Terms),
    Goal =.. [_, Term],
    nonvar(Term),
    ( \+ memberchk(Term, Terms) -> Kept-Reach = fail-never ; Kept-Reach = true-Reach0 ).
reached(call(Key, Goal, _), call(Name, Call, _), (_-Table)-_, Seen-_, [Goal|Seen]-maybe) :-
    (   Name-Call == Key-Goal
    ->  true
    ;   ground(Name),
        get_assoc(Name, Table, Calls),
        copy_term(Calls, calls(Key, Pattern, Fresh)),
        term_variables(Pattern, Parameters),
        Call =.. [_|Parameters],
        Pattern == Goal,
        forall(member(New, Fresh), is_new_argument(Seen, Parameters, New))
    ).
reached(builtin(Goal, _), Kept, _, Walk0, Walk) :-
    Walk0 = Seen-Reach,
    (   Kept == fail
    ->  once(( outcome(Goal, Seen, fails) ; unification(Goal, Seen, X = Y), X \= Y )),
        Walk = Seen-never
    ;   Kept = builtin(Other, At),
        (   Other \== Goal
        ->  ( At == new -> builds(Goal, Other) ; unification(Goal, Seen, Same), Same == Other ),
            unified(Other, Walk0, Walk)
        ;   ( At == new ; At == case )
        ->  fail
        ;   outcome(Goal, Seen, succeeds)
        ->  Walk = Seen-Reach
        ;   Goal = (_ = _)
        ->  unified(Goal, Walk0, Walk)
        ;   Goal = (X == Y)
        ->  unified(X = Y, Seen-maybe, Walk)
        ;   is_test(Goal)
        ->  Walk = Seen-maybe
        ;   Walk = [Goal|Seen]-maybe
        )
    ).

% Body follows First. If that is a classifier, there may be a branch for each term that it accepts.
sequel(First, Body, Kept, Table-Cuts, Seen-Reach, Walk) :-
    (   subsumes_term(or(and(builtin(_, case), _), _), Kept)
    ->  First = call(Key, Goal, _),
        Table = Program-_,
        accepted_terms(Program, Key, Terms),
        Goal =.. [_, Argument],
        var(Argument),
        cases(Kept, Argument, Body, Table, Seen, Covered),
        forall(member(Term, Terms), memberchk(Term, Covered)),
        Walk = [Body|Seen]-maybe
    ;   with_consequences(First, Body, Marked),
        covers(Marked, Kept, Table-Cuts, Seen-Reach, Walk)
    ).

cases(fail, _, _, _, _, []).
cases(or(and(builtin(Left = Term, At), Kept), Others), Argument, Body, Table, Seen, [Term|Terms]) :-
    At-Left == case-Argument,
    \+ \+ ( Argument = Term, covers(Body, Kept, Table-_, [Term|Seen]-maybe, _) ),
    cases(Others, Argument, Body, Table, Seen, Terms).

% Leaves no binding.
apart(Body, Kept, Table, Walk, Reach) :-
    findall(End, covers(Body, Kept, Table-_, Walk, _-End), [Reach]).

is_new(Seen, Term) :-
    var(Term),
    term_variables(Seen, Variables),
    free_of_var(Term, Variables).

is_new_argument(Seen, Arguments, Term) :-
    partition(==(Term), Arguments, [_], Others),
    is_new([Others|Seen], Term).

unified(X = Y, Seen-Reach0, Walk) :-
    term_variables(Seen, Variables),
    (   unify_with_occurs_check(X, Y)
    ->  ( are_distinct_variables(Variables) -> Walk = Variables-Reach0 ; Walk = Variables-maybe )
    ;   Walk = [X, Y|Variables]-maybe
    ).

always_unify(X, Y, Seen) :-
    \+ \+ unified(X = Y, Seen-always, _-always).

is_test(Goal) :-
    leaf_properties(builtin(Goal, none), Properties),
    memberchk(binds([]), Properties),
    memberchk(exact, Properties).

%   The test has this outcome however the variables of Seen are bound.

outcome(X == Y, Seen, Outcome) =>
    (   X == Y
    ->  Outcome = succeeds
    ;   once(( X \= Y ; is_new(Seen, X) ; is_new(Seen, Y) )),
        Outcome = fails
    ).
outcome(X \== Y, Seen, Outcome) =>
    outcome(X == Y, Seen, Same),
    ( Same == fails -> Outcome = succeeds ; Outcome = fails ).
outcome(X \= Y, Seen, Outcome) =>
    ( X \= Y -> Outcome = succeeds ; always_unify(X, Y, Seen), Outcome = fails ).
outcome(subsumes_term(General, Specific), Seen, Outcome) =>
    (   General \= Specific
    ->  Outcome = fails
    ;   term_variables(General, Variables),
        maplist(is_new([Specific|Seen]), Variables),
        subsumes_term(General, Specific),
        Outcome = succeeds
    ).
outcome(memberchk(X, List), _, Outcome) =>
    is_list(List),
    maplist(\=(X), List),
    Outcome = fails.
outcome(Goal, Seen, Outcome) =>
    is_settled(Goal, Seen),
    ( call(Goal) -> Outcome = succeeds ; Outcome = fails ).

is_settled(is_list(List), Seen) =>
    '$skip_list'(_, List, Tail),
    has_fixed_functor(Seen, Tail).
is_settled(ground(Term), Seen) =>
    term_variables(Term, Variables),
    maplist(is_new(Seen), Variables).
is_settled(is_dict(Term), Seen) =>
    ( var(Term) -> is_new(Seen, Term) ; is_plain(Term) ).
is_settled(Goal, _), comparison(Goal, _) =>
    Goal =.. [_|Operands],
    maplist(integer, Operands).
is_settled(Goal, Seen) =>
    memberchk(Goal, [ var(X), nonvar(X), atom(X), atomic(X), number(X), integer(X), float(X),
                      string(X), compound(X), callable(X) ]),
    has_fixed_functor(Seen, X).

has_fixed_functor(Seen, Term) :-
    ( var(Term) -> is_new(Seen, Term) ; true ).

is_plain(Term) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, [_|_]),
        atom(Name)
    ;   atomic(Term)
    ).

%   Goal raises, or is that unification.

unification(X = Y, _, X = Y).
unification(Term =.. List, _, List = Parts) :-
    is_plain(Term),
    Term =.. Parts.
unification(Term =.. List, _, Term = Built) :-
    var(Term),
    is_list(List),
    List = [Name|Arguments],
    atom(Name),
    compound_name_arguments(Built, Name, Arguments),
    is_plain(Built).
unification(compound_name_arguments(Term, Name, Arguments), _, Name-Arguments = Own-Parts) :-
    compound(Term),
    compound_name_arguments(Term, Own, Parts).
unification(functor(Term, Name, Arity), _, Name-Arity = Own-Count) :-
    is_plain(Term),
    functor(Term, Own, Count).
unification(arg(Position, Term, Argument), _, Argument = Part) :-
    integer(Position),
    Position >= 1,
    compound(Term),
    arg(Position, Term, Part).
unification(memberchk(X, List), Seen, X = First) :-
    is_list(List),
    once(( append(_, [First|Later], List), \+ X \= First )),
    ( maplist(\=(X), Later) -> true ; always_unify(X, First, Seen) ).

builds(functor(Term, Name, Arity), Left = Skeleton) :-
    Left == Term,
    is_plain(Skeleton),
    compound_name_arity(Skeleton, Own, Count),
    Own-Count == Name-Arity.
