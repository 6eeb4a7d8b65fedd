:- module(nonterm_check_walk,
          [ walk/5                      % +Proof, +Subject, +Goals, +State, +Tree
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../../program/enumerators').
:- use_module('../../program/fields').
:- use_module('../../program/outcomes').
:- use_module('../types').
:- use_module(cited).
:- use_module(claims).
:- use_module(context).
:- use_module(failure).
:- use_module(instantiation).
:- use_module(primitives).
:- use_module(reach).
:- use_module(selection).
:- use_module(state).
:- use_module(typing).

/** <module> Following every branch of a node

A cut removes no branch; it only says that certain goals have failed. The tree says how to treat
each call, and must account for every branch that is not impossible.
*/

%!  walk(+Proof:compound, +Subject:pair, +Goals:list, +State:pair, +Tree:any) is semidet.
%
%   Subject is the node and the variables of its goal.

walk(Proof, Subject, Goals, State, Tree) :-
    \+ \+ follow(Goals, Proof-Subject, State, Tree).

follow([], Proof-Subject, State, Tree) :-
    (   Tree == exit
    ->  valid_answer(Proof, Subject, State)
    ;   State = _-Facts,
        refuted(Proof, Facts)
    ).
follow([Goal|Goals], Scene, State, Tree) :-
    Scene = Proof-_,
    proof_filter(Proof, Filter),
    (   straight(Goal, Proof, Filter, State, Next)
    ->  continue(Next, Goals, Scene, Tree)
    ;   Tree == dead
    ->  State = _-Facts,
        refuted(Proof, Facts)
    ;   branching(Tree, Goal, Goals, Scene, Filter, State)
    ).

continue(impossible, _, _, _).
continue(then(First, State), Goals, Scene, Tree) :-
    append(First, Goals, All),
    follow(All, Scene, State, Tree).

%   The steps that need no advice. Any other goal is a call, a choice, or must be unreachable.

straight(true, _, _, State, then([], State)).
straight(cut, _, _, State, then([], State)).
straight(fail, _, _, _, impossible).
straight(undefined(_, _), _, _, _, impossible).
straight(and(A, B), _, _, State, then([A, B], State)).
straight(scope(Goal), _, _, State, then([Goal], State)).
straight(yields(each(Level, Type), Template), _, Filter, _-Facts, impossible) :-
    has_levels(Facts, Filter, [Level-Template]),
    is_of_regular_type(Facts, Template, Type).
straight(holds(Fact), _, _, Exposed-Facts, then([], Exposed-[Fact|Facts])).
straight(equates(How, A, B), _, Filter, State, Next) :-
    (   equate(Filter, How, A, B, State, Later)
    ->  Next = then([], Later)
    ;   Next = impossible
    ).
straight(Leaf, _, _, State, then([equates(binds, Result, Field)], State)) :-
    field_lookup(Leaf, Result, Field).
straight(builtin(Goal, At), Proof, Filter, State, Next) :-
    State = _-Facts,
    (   Goal = (A = B)
    ->  Next = then([equates(binds, A, B)], State)
    ;   outcome(Goal, Filter, State, Outcome)
    ->  outcome_step(Outcome, State, Next)
    ;   copying(Goal, Original, Copy)
    ->  term_variables(Original, Variables),
        include(is_ground(Facts, Filter), Variables, Ground),
        copy_term(Ground-Original, Ground-Shape),
        expose(Filter, Shape, [], [creates], State, Later),
        Next = then([equates(binds, Copy, Shape)], Later)
    ;   leaf_properties(builtin(Goal, At), Properties),
        (   opposite_test(Goal, Opposite)
        ->  has_failed(Proof, builtin(Opposite, At), State, Later)
        ;   Later = State
        ),
        running(Proof, builtin(Goal, At), Later, Last),
        described(Filter, Properties, Goal, Last, Next)
    ).
straight(declared(Properties, Goal, At), Proof, Filter, State, Next) :-
    running(Proof, declared(Properties, Goal, At), State, Later),
    described(Filter, Properties, user:Goal, Later, Next).      % qualified: no built-in

running(Proof, Body, State, Later) :-
    State = _-Facts,
    proof_far_reaching(Proof, Keys),
    (   follows_bindings(Facts),
        reaches_far(Keys, Body)
    ->  bound_anywhere(State, Later)
    ;   Later = State
    ).

described(Filter, Properties, Goal, State, Next) :-
    after_described(Filter, Properties, Goal, State, Later),
    (   Later == impossible
    ->  Next = impossible
    ;   Next = then([], Later)
    ).

outcome(Goal, Filter, State, Outcome) :-
    State = _-Facts,
    (   Goal = (A == B),
        unexposed(State, A)
    ->  Outcome = reveals(B, A)
    ;   type_test(Goal, Argument),
        var(Argument)
    ->  (   unexposed(State, Argument)
        ->  ( Goal = var(_) -> Outcome = succeeds ; Outcome = fails )
        ;   best_level(Facts, Filter, Argument, Level),
            (   Level == any,
                given_outright(Facts, nonvar(Argument))
            ->  possible_outcome(Goal, rigid, Outcome)
            ;   possible_outcome(Goal, Level, Outcome)
            )
        )
    ;   possible_outcome(Goal, any, Outcome)
    ).

outcome_step(fails, _, impossible).
outcome_step(succeeds, State, then([], State)).
outcome_step(binds(A, B), State, then([equates(binds, A, B)], State)).
outcome_step(reveals(A, B), State, then([equates(reveals, A, B)], State)).

is_ground(Facts, Filter, Variable) :-
    has_levels(Facts, Filter, [ground-Variable]).

branching(aside(Inside, After), Goal, Goals, Scene, Filter, State) :-
    \+ \+ follow([Goal, fail], Scene, State, Inside),
    expose(Filter, Goal, Goal, [creates], State, Exposed),
    Scene = Proof-_,
    running(Proof, Goal, Exposed, Later),
    follow(Goals, Scene, Later, After).
branching(both(Left, Right), Goal, Goals, Scene, _, Before) :-
    Scene = Proof-_,
    (   Goal = if(Tried, true, true)            % a hook or foreach/2, which undoes no binding
    ->  running(Proof, Tried, Before, State)
    ;   State = Before
    ),
    alternatives(Goal, Goals, Proof, State, First, Second, Later),
    \+ \+ follow([First|Goals], Scene, State, Left),
    follow([Second|Goals], Scene, Later, Right).
branching(collect(Each, Inside, After), collect(Kind, Template, Goal, Result, _), Goals,
          Scene, Filter, State) :-
    Each = each(_, Type),
    valid_type(Type),
    Type \== var,
    \+ \+ follow([Goal, yields(Each, Template)], Scene, State, Inside),
    (   Kind == findall
    ->  Touched = Result
    ;   Touched = Result-Template-Goal
    ),
    Scene = Proof-_,
    State = _-Facts,
    (   Kind == aggregate_all
    ->  expose(Filter, Touched, Touched, [creates], State, Later),
        follow(Goals, Scene, Later, After)
    ;   selection_laws(Proof, Facts, Template, Goal, Result, Laws),
        phrase(collected(Each, Filter, Result), New, [creates|Laws])
    ->  expose(Filter, Touched, Touched, New, State, Later),
        (   After = largest(Which, Empty, Witnessed)
        ->  Kind-Each = findall-each(ground, _),
            \+ \+ follow([equates(reveals, Result, [])|Goals], Scene, Later, Empty),
            as_it_stood(Filter, State, Template-Goal, Element-Again, Unknown),
            expose(Filter, Unknown, [], [], Later, Last),
            follow([Again, holds(largest(Which, Result, Element))|Goals], Scene, Last, Witnessed)
        ;   follow(Goals, Scene, Later, After)
        )
    ;   true
    ).
branching(element(Tree), call(Key, Goal, At), Goals, Scene, _, State) :-
    Scene = Proof-_,
    proof_program(Proof, Program),
    list_enumerator(Program, Key),
    Goal =.. [_, Element, List],
    follow([call(Key, Goal, At), holds(size(picks([Element], List)))|Goals], Scene, State, Tree).
branching(list_cases(Position, Empty, Longer), call(Key, Goal, At), Goals, Scene, _, State) :-
    integer(Position),
    arg(Position, Goal, List),
    State = _-Facts,
    list_type(any, Type),
    is_of_regular_type(Facts, List, Type),
    \+ \+ follow([equates(reveals, [], List), call(Key, Goal, At)|Goals], Scene, State, Empty),
    follow([equates(reveals, [_|_], List), call(Key, Goal, At)|Goals], Scene, State, Longer).
branching(cite(Key, Mode, Tree), call(Key, Goal, At), Goals, Scene, Filter, State) :-
    Scene = Proof-_,
    cited_properties(Proof, Key, Goal, Mode, State, Properties),
    running(Proof, call(Key, Goal, At), State, Later),
    described(Filter, Properties, user:Goal, Later, Next),
    continue(Next, Goals, Scene, Tree).
branching(unfold(Trees), call(Key, Goal, _), Goals, Scene, _, State) :-
    Scene = Proof-_,
    proof_program(Proof, Program),
    \+ program_tabling(Program, Key, moded(_)),
    program_clauses(Program, Key, Clauses),
    (   first_answer_only(Proof, Key, Goals)
    ->  maplist(with_final_cut, Clauses, Tried)
    ;   Tried = Clauses
    ),
    foldl(clause_branch(Goal, Goals, Scene, State), Tried, Trees, [], _).
branching(fold(Id, Tree), call(Key, Goal, At), Goals, Scene, Filter, State) :-
    Scene = Proof-Subject,
    Id \== 1,
    proof_nodes(Proof, Nodes),
    get_assoc(Id, Nodes, Callee),
    node_key(Callee, Key),
    node_goal(Callee, Pattern),
    copy_term(Pattern, General),
    term_variables(General, Arguments),
    subsumes_term(General, Goal),
    General = Goal,
    (   claims(Callee, first)
    ->  first_answer_only(Proof, Key, Goals)
    ;   true
    ),
    valid_call(Proof, Subject, State, Callee-Arguments),
    node_exit(Callee, Exit),
    (   Exit == none
    ->  true
    ;   maplist(exit_fact(Arguments), Exit, Stated),
        (   memberchk(input_consuming, Stated)
        ->  Bindable-Ran = []-State
        ;   Bindable = Arguments,
            running(Proof, call(Key, Goal, At), State, Ran)
        ),
        State = _-Before,
        (   foldl(with_consequences(Filter), Stated, New, Preserved)
        ->  findall(size_preserving(Functors),
                    maplist(memberchk(size_preserving(Functors)), [Before, Stated]),
                    Preserved),
            handed_over(Stated, Goals, Arguments, Given),
            expose(Filter, Given, Bindable, [answered(Callee, Arguments)|New], Ran, Later),
            follow(Goals, Scene, Later, Tree)
        ;   true
        )
    ).

%   A hole stays unexposed, as long as the outputs that may hold it are out of every goal's reach.

handed_over(Stated, Goals, Arguments, Given) :-
    (   memberchk(hole(Hole, Outputs), Stated),
        forall(member(Output, Outputs), ( var(Output), free_of_var(Output, Goals) ))
    ->  exclude(==(Hole), Arguments, Given)
    ;   Given = Arguments
    ).

%   The largest element of a result comes from some solution of the goal as it stood.

as_it_stood(Filter, State, Term, Copy, Unknown) :-
    State = _-Facts,
    term_variables(Term, Variables),
    partition(is_ground(Facts, Filter), Variables, Ground, Others),
    exclude(unexposed(State), Others, Open),
    copy_term(Ground-Open-Term, Ground-Unknown-Copy).

collected(each(Level, Element), Filter, Result) -->
    (   { Level == ground }
    ->  [ground-Result]
    ;   [gives([], [list(Result)])]
    ),
    { list_type(Element, List) },
    having_type(Filter, Result, List).

with_consequences(Filter, type(Term, Type)) -->
    !,
    having_type(Filter, Term, Type).
with_consequences(_, implies(Premises, Conclusions)) -->
    !,
    [implies(Premises, Conclusions)].
with_consequences(_, suffix(Tail, List)) -->
    !,
    [suffix(Tail, List)].
with_consequences(_, _) -->
    [].

%   Any cut that is pending belongs to a construct that has been entered, so it removes every
%   choice made in between. A table, though, finds all its answers before it gives one.

first_answer_only(Proof, Key, Goals) :-
    cut_is_next(Proof, Goals),
    proof_program(Proof, Program),
    program_tabling(Program, Key, none).

cut_is_next(Proof, Goals) :-
    proof_cuts(Proof, commit),
    starts_with_cut(Goals).

starts_with_cut([cut|_]) => true.
starts_with_cut([true|Goals]) => starts_with_cut(Goals).
starts_with_cut([and(A, B)|Goals]) => starts_with_cut([A, B|Goals]).
starts_with_cut(_) => fail.

with_final_cut(clause(Head, Body, Origin), clause(Head, and(Body, cut), Origin)).

alternatives(or(A, B), Goals, Proof, State, A, B, Later) :-
    (   cut_is_next(Proof, Goals)
    ->  has_failed(Proof, scope(A), State, Later)
    ;   Later = State
    ).
alternatives(if(C, T, E), _, Proof, State, and(C, and(cut, T)), E, Later) :-
    has_failed(Proof, scope(C), State, Later).
alternatives(soft_if(C, T, E), _, Proof, State, and(C, T), E, Later) :-
    has_failed(Proof, scope(C), State, Later).
alternatives(catch(Goal, Ball, Recovery), _, Proof, State, Goal, Recovery, Later) :-
    proof_filter(Proof, Filter),
    expose(Filter, Ball, Ball, [creates, gives([], [nonvar(Ball)])], State, Later).

clause_branch(Goal, Goals, Scene, State, Clause, Tree, Earlier, Cutting) :-
    copy_term(Clause, clause(Head, Body, _)),
    (   \+ unifiable(Goal, Head, _)
    ->  Cutting = Earlier
    ;   (   Earlier == []
        ->  Later = State
        ;   Scene = Proof-_,
            has_failed(Proof, no_cut_reached(Goal, Earlier), State, Later)
        ),
        \+ \+ follow([equates(binds, Goal, Head), Body|Goals], Scene, Later, Tree),
        (   once(body_goal(Body, cut)),
            \+ nth0(63, Earlier, _)
        ->  Cutting = [Clause|Earlier]
        ;   Cutting = Earlier
        )
    ).
