:- module(nonterm_evaluate,
          [ evaluate/6                  % +Program, +Policy, :Fold, +Start, -Tree, -Paths
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../../program/enumerators').
:- use_module('../../program/fields').
:- use_module('../../program/outcomes').
:- use_module('../budget').
:- use_module(branch).
:- use_module(builtin_facts).
:- use_module(citations).
:- use_module(collections).
:- use_module(guards).
:- use_module(levels).
:- use_module(policy).
:- use_module(typing).

/** <module> All the ways through a call

Evaluates a call symbolically, along every branch that some instance of it could take. Cuts prune
nothing here, except through what guards.pl learns from them, so the real search tree is a part of
this one. A further call is *cited*, and known by its summary; or *unfolded*, and evaluated in
place; or *folded* into a node of the call graph, which describes its answers. The *tree* records
these choices for the checker.

A call is *committed* if a cut follows it at once. Only its first answer is ever sought, so each of
its clauses runs only if the earlier ones have no answer.

Each folded call, each exit and each obstacle yields a path(Own, Facts, End). `Own` are the
variables of the call as far as the path has bound them, and branch.pl explains `Facts`. `End` is
`exit`, call(Node, Arguments), needs(Alternatives, Reason) for a built-in that terminates only if
one of the alternatives holds, or blocked(Reason). A large program is not evaluated past its first
opaque goal, which throws nonterm_blocked(Reason); the summaries name the others.
*/

:- meta_predicate evaluate(+, +, 7, +, -, -).

:- record walk(program, policy, fold, key, own, paths).

%!  evaluate(+Program, +Policy:compound, :Fold, +Start:compound, -Tree:compound, -Paths:list)
%!      is det.
%
%   Start is start(How, Key, Goal, Branch). How is `target`, or else Goal is unfolded, for `all`
%   its answers or the `first`. call(Fold, Wanted, Key, Goal, Branch, Node, Arguments, Exit) finds
%   the node for a call. Exit is `none` if that has no answers, or else says what they obey.

evaluate(Program, Policy, Fold, start(How, Key, Goal, Branch), Tree, Paths) :-
    term_variables(Goal, Own),
    Bag = bag([]),
    make_walk([program(Program), policy(Policy), fold(Fold), key(Key), own(Own), paths(Bag)], Walk),
    (   How == target
    ->  alternative([call(Key, Goal, at(none, 0))-0], Branch, Walk, Tree)
    ;   How == first
    ->  unfold(Key, Goal, 0, [cut-0], Branch, Walk, Tree)
    ;   unfold(Key, Goal, 0, [], Branch, Walk, Tree)
    ),
    arg(1, Bag, Reversed),
    reverse(Reversed, Paths).

alternative(Goals, Branch, Walk, Tree) :-
    spend(0),
    findall(Found, once(explore(Goals, Branch, Walk, Found)), [Tree]).

%   A goal is paired with the number of recursive calls that were unfolded to get to it.

explore([], Branch, Walk, Tree) :-
    walk_own(Walk, Own),
    walk_policy(Walk, Policy),
    ( policy_variables(Policy, untracked) -> Last = Branch ; with_holes(Own, Branch, Last) ),
    (   reach(exit, Last, Walk)
    ->  Tree = exit
    ;   Tree = dead
    ).
explore([Goal-Depth|Goals], Branch, Walk, Tree) :-
    (   choice_construct(Goal),
        too_many_paths(Goal, Goals)
    ->  Tree = aside(Inside, After),
        alternative([Goal-Depth, fail-Depth], Branch, Walk, Inside),
        exposed(Goal, [creates], Branch, Exposed),
        after_running(Goal, Walk, Exposed, Later),
        explore(Goals, Later, Walk, After)
    ;   field_lookup(Goal, Result, Field)
    ->  follow_outcome(binds(Result, Field), Goals, Branch, Walk, Tree)
    ;   step(Goal, Depth, Goals, Branch, Walk, Tree)
    ).

step(true, _, Goals, Branch, Walk, Tree) :-
    explore(Goals, Branch, Walk, Tree).
step(cut, _, Goals, Branch, Walk, Tree) :-
    explore(Goals, Branch, Walk, Tree).
step(fail, _, _, _, _, dead).
step(undefined(_, _), _, _, _, _, dead).
step(and(A, B), Depth, Goals, Branch, Walk, Tree) :-
    explore([A-Depth, B-Depth|Goals], Branch, Walk, Tree).
step(scope(Goal), Depth, Goals, Branch, Walk, Tree) :-
    explore([Goal-Depth|Goals], Branch, Walk, Tree).
step(or(A, B), Depth, Goals, Branch, Walk, both(Left, Right)) :-
    alternative([A-Depth|Goals], Branch, Walk, Left),
    (   committed(Goals, Walk)
    ->  failed(scope(A), Branch, Walk, Later)
    ;   Later = Branch
    ),
    explore([B-Depth|Goals], Later, Walk, Right).
step(if(Condition, Then, Else), Depth, Goals, Branch, Walk, Tree) :-
    (   Then-Else == true-true        % how hooks and foreach/2 are written, whose bindings stay
    ->  after_running(Condition, Walk, Branch, Later)
    ;   Later = Branch
    ),
    conditional(Condition, and(cut, Then), Else, Depth, Goals, Later, Walk, Tree).
step(soft_if(Condition, Then, Else), Depth, Goals, Branch, Walk, Tree) :-
    conditional(Condition, Then, Else, Depth, Goals, Branch, Walk, Tree).
step(catch(Goal, Ball, Recovery), Depth, Goals, Branch, Walk, both(Left, Right)) :-
    alternative([Goal-Depth|Goals], Branch, Walk, Left),
    exposed(Ball, [creates, nonvar(Ball)], Branch, Later),     % nothing throws a variable
    explore([Recovery-Depth|Goals], Later, Walk, Right).
step(collect(Kind, Template, Goal, Result, At), Depth, Goals, Branch, Walk,
     collect(Claim, Inside, After)) :-
    walk_types(Walk, Types),
    no_solutions(Types, Solutions),
    alternative([Goal-Depth, solution(Template, Solutions)-Depth], Branch, Walk, Inside),
    walk_program(Walk, Program),
    (   after_collecting(Program, collect(Kind, Template, Goal, Result, At), Solutions, Claim,
                         Branch, Later)
    ->  (   Kind-Claim = findall-each(ground, _),
            walk_policy(Walk, Policy),
            policy_largest(Policy, Which),
            Which \== none
        ->  After = largest(Which, Empty, Witnessed),
            alternative([shape(Result, [])-Depth|Goals], Later, Walk, Empty),
            solution_again(Template-Goal, Branch, Element-Again, Later, Last),
            explore([Again-Depth, largest(Which, Result, Element)-Depth|Goals], Last, Walk,
                    Witnessed)
        ;   explore(Goals, Later, Walk, After)
        )
    ;   Claim = each(any, any),
        exposed(Result-Template-Goal, [creates], Branch, Later),
        explore(Goals, Later, Walk, After)
    ).
step(solution(Template, Solutions), _, _, Branch, _, dead) :-
    note_solution(Template, Branch, Solutions).
step(shape(List, Shape), _, Goals, Branch, Walk, Tree) :-
    follow_outcome(reveals(Shape, List), Goals, Branch, Walk, Tree).
step(largest(Which, List, Element), _, Goals, Branch, Walk, Tree) :-
    learned([size(largest(Which, List, Element))], Branch, Later),
    explore(Goals, Later, Walk, Tree).
step(opaque(Why, Goal, At), _, _, Branch, Walk, dead) :-
    (   reach(blocked(goal(Why, Goal, At)), Branch, Walk),
        walk_policy(Walk, Policy),
        \+ policy_summaries(Policy, none)
    ->  throw(nonterm_blocked(goal(Why, Goal, At)))
    ;   true
    ).
step(declared(Properties, Goal, At), _, Goals, Branch, Walk, Tree) :-
    described(Properties, user:Goal, may_not_end(Goal, At), Goals, Branch, Walk, Tree).
step(builtin(Goal, At), _, Goals, Branch, Walk, Tree) :-
    (   builtin_outcome(Goal, Branch, Outcome)
    ->  follow_outcome(Outcome, Goals, Branch, Walk, Tree)
    ;   copying(Goal, Original, Copy)
    ->  copy_shape(Original, Branch, Shape),
        exposed(Shape, [], [creates], Branch, Later),
        follow_outcome(binds(Copy, Shape), Goals, Later, Walk, Tree)
    ;   leaf_properties(builtin(Goal, At), Properties),
        (   opposite_test(Goal, Opposite)
        ->  failed(builtin(Opposite, At), Branch, Walk, Later)
        ;   Later = Branch
        ),
        described(Properties, Goal, may_not_end(Goal, At), Goals, Later, Walk, Tree)
    ).
step(element(Element, List), _, Goals, Branch, Walk, Tree) :-
    learned([size(picks([Element], List))], Branch, Later),
    explore(Goals, Later, Walk, Tree).
step(call(Key, Goal, At), Depth, Goals, Branch, Walk, Tree) :-
    walk_program(Walk, Program),
    walk_policy(Walk, Policy),
    (   \+ policy_largest(Policy, none),
        list_enumerator(Program, Key)
    ->  Goal =.. [_, Element, List],
        Tree = element(Inner),
        called(Key, Goal, At, Depth, [element(Element, List)-Depth|Goals], Branch, Walk, Inner)
    ;   split_list(Program, Policy, Key, Goal, Branch, Position)
    ->  arg(Position, Goal, List),
        Tree = list_cases(Position, Empty, Longer),
        Call = call(Key, Goal, At)-Depth,
        alternative([shape(List, [])-Depth, Call|Goals], Branch, Walk, Empty),
        explore([shape(List, [_|_])-Depth, Call|Goals], Branch, Walk, Longer)
    ;   called(Key, Goal, At, Depth, Goals, Branch, Walk, Tree)
    ).

called(Key, Goal, At, Depth, Goals, Branch, Walk, Tree) :-
    walk_program(Walk, Program),
    walk_policy(Walk, Policy),
    (   citation(Policy, Key, Goal, Branch, Mode, Properties),
        \+ shows_record(Program, Policy, Key, Goal)
    ->  Tree = cite(Key, Mode, After),
        citation_facts(Policy, Key, Cited),
        learned(Cited, Branch, Known),
        after_running(call(Key, Goal, At), Walk, Known, Later),
        succeeded(Properties, user:Goal, Goals, Later, Walk, After)
    ;   guard_facts(Program, Policy, Branch, Facts)
    ->  branch_width(Branch, Width),
        (   program_tabling(Program, Key, moded(_))
        ->  emit(Facts, blocked(may_not_end(Goal, At)), Walk),
            Tree = dead
        ;   walk_key(Walk, Caller),
            unfolding(Program, Policy, Caller-Key, Goal, Depth-Width, Deeper-Wider)
        ->  set_width_of_branch(Wider, Branch, Later),
            unfold(Key, Goal, Deeper, Goals, Later, Walk, Tree)
        ;   fold(Key, Goal, Facts, Goals, Branch, Walk, Tree)
        )
    ;   Tree = dead
    ).

after_running(Body, Walk, Branch0, Branch) :-
    walk_policy(Walk, Policy),
    ( may_bind_unseen(Policy, Body) -> after_any_binding(Branch0, Branch) ; Branch = Branch0 ).

conditional(Condition, Then, Else, Depth, Goals, Branch, Walk, both(Left, Right)) :-
    alternative([Condition-Depth, Then-Depth|Goals], Branch, Walk, Left),
    failed(scope(Condition), Branch, Walk, Later),
    explore([Else-Depth|Goals], Later, Walk, Right).

committed(Goals, Walk) :-
    walk_policy(Walk, Policy),
    policy_commits(Policy, true),
    cut_comes_next(Goals).

cut_comes_next([cut-_|_]).
cut_comes_next([true-_|Goals]) :-
    cut_comes_next(Goals).
cut_comes_next([and(A, B)-Depth|Goals]) :-
    cut_comes_next([A-Depth, B-Depth|Goals]).

builtin_outcome(A = B, _, Outcome) =>
    Outcome = binds(A, B).
builtin_outcome(A == B, Branch, Outcome), fresh_variable(Branch, A) =>
    Outcome = reveals(B, A).
builtin_outcome(Goal, Branch, Outcome), type_test(Goal, Argument), var(Argument) =>
    (   fresh_variable(Branch, Argument)
    ->  fresh_outcome(Goal, Outcome)
    ;   branch_level(Branch, Argument, Level),
        branch_facts(Branch, Facts),
        (   Level == any,
            known_nonvar(Facts, Argument)
        ->  possible_outcome(Goal, rigid, Outcome)
        ;   possible_outcome(Goal, Level, Outcome)
        )
    ).
builtin_outcome(Goal, _, Outcome) =>
    possible_outcome(Goal, any, Outcome).

copy_shape(Original, Branch, Shape) :-
    term_variables(Original, Variables),
    branch_facts(Branch, Facts),
    term_levels(Facts, [], Variables, Levels),
    copy_term(Variables-Original, Copies-Shape),
    maplist(share_if_ground, Levels, Variables, Copies).

share_if_ground(Level, Variable, Copy) :-
    (   at_least(Level, ground)
    ->  Copy = Variable
    ;   true
    ).

follow_outcome(fails, _, _, _, Tree) =>
    Tree = dead.
follow_outcome(succeeds, Goals, Branch, Walk, Tree) =>
    explore(Goals, Branch, Walk, Tree).
follow_outcome(Unification, Goals, Branch, Walk, Tree) =>
    Unification =.. [How, A, B],
    (   unified(How, A, B, Branch, Later)
    ->  explore(Goals, Later, Walk, Tree)
    ;   Tree = dead
    ).

%   A goal that is no built-in comes qualified, so that it is not taken for one of the same name.

described(Row, Goal, Obstacle, Goals, Branch, Walk, Tree) :-
    properties_here(Branch, Goal, Row, Properties),
    termination_alternatives(Properties, Alternatives),
    (   (   memberchk([], Alternatives)
        ;   reach(needs(Alternatives, Obstacle), Branch, Walk)
        )
    ->  succeeded(Properties, Goal, Goals, Branch, Walk, Tree)
    ;   Tree = dead
    ).

succeeded(Properties, Goal, Goals, Branch, Walk, Tree) :-
    walk_types(Walk, Types),
    (   \+ memberchk(raises, Properties),
        after_success(Types, Goal, Properties, Branch, Later)
    ->  explore(Goals, Later, Walk, Tree)
    ;   Tree = dead
    ).

unfold(Key, Goal, Depth, Goals, Branch, Walk, unfold(Trees)) :-
    walk_program(Walk, Program),
    program_clauses(Program, Key, Clauses),
    foldl(try_clause(Goal, Depth, Goals, Branch, Walk), Clauses, Trees, [], _).

try_clause(Goal, Depth, Goals, Branch, Walk, Clause, Tree, Earlier, Guards) :-
    Clause = clause(Written, _, _),
    copy_term(Written, Candidate),
    (   Candidate \= Goal
    ->  Tree = dead,
        Guards = Earlier
    ;   copy_term(Clause, clause(Head, Body, _)),
        walk_program(Walk, Program),
        walk_policy(Walk, Policy),
        after_guards(Program, Policy, Goal, Head, Earlier, Branch, Later),
        alternative([builtin(Goal = Head, at(none, 0))-Depth, Body-Depth|Goals], Later, Walk, Tree),
        remember_guard(Clause, Goals, Walk, Earlier, Guards)
    ).

remember_guard(clause(Head, Body, Origin), Goals, Walk, Earlier, Guards) :-
    (   committed(Goals, Walk)
    ->  Tried = and(Body, cut)
    ;   Tried = Body
    ),
    (   clause_guard(clause(Head, Tried, Origin), Guard),
        \+ nth1(32, Earlier, _)
    ->  Guards = [Guard|Earlier]
    ;   Guards = Earlier
    ).

fold(Key, Goal, Facts, Goals, Branch, Walk, fold(Node, Tree)) :-
    walk_program(Walk, Program),
    (   committed(Goals, Walk),
        program_tabling(Program, Key, none)
    ->  Wanted = first
    ;   Wanted = all
    ),
    branch_seen(Branch, Seen),
    branch_filter(Branch, Filter),
    new_branch(Seen, Facts, Filter, AtCall),
    walk_fold(Walk, Fold),
    call(Fold, Wanted, Key, Goal, AtCall, Node, Arguments, Exit),
    emit(Facts, call(Node, Arguments), Walk),
    (   Exit \== none,
        foldl(exit_facts(Filter), Exit, New, [])
    ->  Answer = [returned(Node, Arguments)|New],
        without_hole(Exit, Goals, Arguments, Given),
        (   memberchk(input_consuming, Exit)
        ->  exposed(Given, [], Answer, Branch, Later)
        ;   exposed(Given, Answer, Branch, Exposed),
            after_running(call(Key, Goal, none), Walk, Exposed, Bound),
            preserved_size(Exit, Facts, Bound, Later)
        ),
        explore(Goals, Later, Walk, Tree)
    ;   Tree = dead
    ).

with_holes(Own, Branch0, Branch) :-
    findall(hole(Position), ( nth1(Position, Own, Term), fresh_variable(Branch0, Term) ), Holes),
    learned(Holes, Branch0, Branch).

%   The end of a difference list stays fresh, if no goal can get at it through the list.

without_hole(Exit, Goals, Arguments, Given) :-
    (   memberchk(hole(Hole, Outputs), Exit),
        term_variables(Goals, Ahead),
        \+ ( member(Output, Outputs), identical_member(Output, Ahead) )
    ->  exclude(==(Hole), Arguments, Given)
    ;   Given = Arguments
    ).

preserved_size(Exit, Before, Branch0, Branch) :-
    Fact = size_preserving(_),
    (   memberchk(Fact, Exit),
        memberchk(Fact, Before)
    ->  learned([Fact], Branch0, Branch)
    ;   Branch = Branch0
    ).

exit_facts(_, rule(Level, Premises, Conclusions)) -->
    [rule(Level, Premises, Conclusions)].
exit_facts(Filter, type(Term, Type)) -->
    type_facts(Filter, Term, Type).
exit_facts(_, suffix(Tail, List)) -->
    [suffix(Tail, List)].
exit_facts(_, hole(_, _)) -->
    [].
exit_facts(_, input_consuming) -->
    [].
exit_facts(_, size_preserving(_)) -->
    [].

failed(Goal, Branch, Walk, Later) :-
    walk_program(Walk, Program),
    walk_policy(Walk, Policy),
    after_failure(Program, Policy, Goal, Branch, Later).

walk_types(Walk, Types) :-
    walk_policy(Walk, Policy),
    policy_types(Policy, Types).

%   Fails if a failed guard refutes the path.

reach(End, Branch, Walk) :-
    walk_program(Walk, Program),
    walk_policy(Walk, Policy),
    guard_facts(Program, Policy, Branch, Facts),
    emit(Facts, End, Walk).

emit(Known, End, Walk) :-
    trusted_facts(Known, Facts),
    walk_own(Walk, Own),
    walk_paths(Walk, Bag),
    arg(1, Bag, Paths),
    duplicate_term([path(Own, Facts, End)], Cell),
    nb_linkarg(2, Cell, Paths),
    nb_linkarg(1, Bag, Cell).
