:- module(nonterm_check_finite_walk,
          [ make_proof/2,               % +Fields, -Proof
            root_holds/3,               % +Proof, +Call, +Facts
            entry_holds/2               % +Proof, +Entry
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../../program/set_operations').
:- use_module(flags).
:- use_module(measures).
:- use_module(refusals).
:- use_module(runs).
:- use_module(successes).

/** <module> Checking that a set of entries is closed

On every path through the clauses of an entry, each call must belong to an entry that it lists,
each recursive call must do what the model says of it, and the end must belong to one of its
answers. By induction on derivations, the entries then cover all that the target does.
*/

%   `loop` has Key-Clauses, in which a recursive call is site(Claim, Call). `entries` has the
%   entries as its arguments, and `current` is a copy of the one that is being checked.

:- record proof(program, loop, above, measure, arithmetic, width, entries, current).

%!  make_proof(+Fields:list, -Proof:compound) is det.

%!  root_holds(+Proof:compound, +Call:compound, +Facts:list(pair)) is semidet.

root_holds(Proof0, Call, Facts) :-
    proof_entries(Proof0, Entries),
    arg(1, Entries, Root),
    set_current_of_proof(Root, Proof0, Proof),
    state(Proof, Facts, State),
    all_paths([Call, fail], Proof, State).

state(Proof, Facts, state(Measure, Arithmetic, Facts)) :-
    proof_measure(Proof, Measure),
    proof_arithmetic(Proof, Arithmetic).

%!  entry_holds(+Proof:compound, +Entry:compound) is semidet.

entry_holds(Proof0, Entry) :-
    Entry = entry(Key, Role, Pattern, Stated, Answers, Callees),
    copy_term(Pattern-Stated, Goal-Given),
    set_current_of_proof(entry(Key, Role, Goal, Given, Answers, Callees), Proof0, Proof),
    proof_program(Proof, Program),
    proof_measure(Proof, Measure),
    proof_loop(Proof, Loop),
    (   memberchk(Key-Clauses, Loop)
    ->  loop_entry_facts(Measure, Role, Goal, Given, Facts),
        forall(member(Answer, Answers), final_answer(Measure, Program, Key, Answer))
    ;   \+ program_tabling(Program, Key, moded(_)),
        program_clauses(Program, Key, Clauses),
        Facts = Given
    ),
    state(Proof, Facts, State),
    foldl(clause_holds(Proof, Goal, State), Clauses, [], _).

clause_holds(Proof, Goal, State0, Stored, Cutting0, Cutting) :-
    proof_program(Proof, Program),
    forall(( copy_term(Stored, clause(Head, Body, _)),
             \+ Goal \= Head,
             Goal =.. [_|Arguments],
             Head =.. [_|Parameters],
             maplist(matched_if_ground(State0), Arguments, Parameters),
             foldl(did_not_cut(Program, Goal), Cutting0, State0, State),
             equate(Goal, Head)
           ),
           all_paths([Body, answer], Proof, State)),
    (   Stored = clause(Own, Whole, _),
        up_to_cut(Whole, Guard),
        \+ nth1(16, Cutting0, _)
    ->  Cutting = [Own-Guard|Cutting0]
    ;   Cutting = Cutting0
    ).

matched_if_ground(State, Argument, Parameter) :-
    ( holds(State, ground, Argument) -> equate(Argument, Parameter) ; true ).

did_not_cut(Program, Goal, Earlier, State0, State) :-
    copy_term(Earlier, Head-Guard),
    after_failure(Program, and(builtin(Goal = Head, none), Guard), State0, State).

up_to_cut(Body, Guard) :-
    (   ( Body = cut ; Body = and(cut, _) )
    ->  Guard = cut
    ;   Body = and(A, B),
        \+ body_goal(A, cut),
        up_to_cut(B, Rest),
        Guard = and(A, Rest)
    ).

all_paths([Goal|Goals], Proof, State) :-
    (   nothing_to_show([Goal|Goals], Proof)
    ->  true
    ;   \+ \+ paths(Goal, Goals, Proof, State)
    ).

% The path calls no loop, and has no end or one that anything may be.
nothing_to_show([Goal|Goals], Proof) :-
    (   Goal == answer
    ->  proof_current(Proof, entry(_, _, _, _, Answers, _)),
        Answers =@= [_-[]]
    ;   Goal \= solution(_, _),
        \+ may_enter_loop(Goal, Proof),
        ( ends_in_failure(Goal) -> true ; nothing_to_show(Goals, Proof) )
    ).

ends_in_failure(fail).
ends_in_failure(and(_, Goal)) :-
    ends_in_failure(Goal).

paths(answer, _, Proof, State) =>
    proof_current(Proof, entry(_, _, Goal, _, Answers, _)),
    once(( member(Answer, Answers), is_answer(Answer, Goal, State) )).
paths(solution(Template, Meet), _, _, State) =>
    (   arg(1, Meet, flags(Earlier))
    ->  true
    ;   possible_flags(State, [Template], Earlier)
    ),
    ( holds(State, ground, Template) -> Whole = Earlier ; include(of_argument, Earlier, Whole) ),
    include(flag_of_copy(State, Template), Whole, Flags),
    nb_setarg(1, Meet, flags(Flags)).
paths(undefined(_, _), _, _, _) =>
    true.
paths(Goal, Goals, Proof, State), ( Goal = true ; Goal = cut ) =>
    all_paths(Goals, Proof, State).
paths(scope(Goal), Goals, Proof, State) =>
    all_paths([Goal|Goals], Proof, State).
paths(and(A, B), Goals, Proof, State) =>
    all_paths([A, B|Goals], Proof, State).
paths(or(A, B), Goals, Proof, State) =>
    all_paths([A|Goals], Proof, State),
    all_paths([B|Goals], Proof, State).
paths(Goal, Goals, Proof, State), ( Goal = if(C, T, E) ; Goal = soft_if(C, T, E) ) =>
    all_paths([and(C, T)|Goals], Proof, State),
    proof_program(Proof, Program),
    forall(after_failure(Program, C, State, Later), all_paths([E|Goals], Proof, Later)).
paths(catch(Goal, Ball, Recovery), Goals, Proof, State) =>
    all_paths([Goal|Goals], Proof, State),
    noting([Ball-any], State, Later),
    all_paths([Recovery|Goals], Proof, Later).
paths(collect(_, _, Goal, _, _), Goals, Proof, State), nothing_to_show(Goals, Proof) =>
    all_paths([Goal, fail], Proof, State).
paths(collect(Kind, Template, Goal, Result, _), Goals, Proof, State) =>
    Meet = meet(none),
    all_paths([Goal, solution(Template, Meet)], Proof, State),
    arg(1, Meet, Found),
    forall(collection(Kind, Found, Template-Goal, Result, State, Later),
           all_paths(Goals, Proof, Later)).
paths(site(Claim, call(Key, Goal, _)), Goals, Proof, State) =>
    proof_program(Proof, Program),
    proof_current(Proof, entry(_, Role, Origin, _, _, _)),
    once(( callee(Proof, Key, inner(Position), Goal, State, Answers),
           claim_holds(Claim, Program, Role-Origin, Key-Position-Goal, State),
           after_answers(Answers, Goal, Goals, Proof, State)
         )).
paths(call(Key, Goal, _), Goals, Proof, State), proof_loop(Proof, Loop), memberchk(Key-_, Loop) =>
    proof_program(Proof, Program),
    may_start(State, Program, Key),
    once(( callee(Proof, Key, first(_), Goal, State, Answers),
           maplist(outside_answer, Answers, Plain),
           after_answers(Plain, Goal, Goals, Proof, State)
         )).
paths(Leaf, Goals, Proof, State), whole_run(Leaf, Proof, State, Answers) =>
    forall(member(Leaf, Answers), all_paths(Goals, Proof, State)).
paths(Leaf, Goals, Proof, State),
        proof_program(Proof, Program), set_operation(Program, Leaf, Operation),
        operation_known(Operation, State) =>
    forall(operation_case(Operation, State, Later), all_paths(Goals, Proof, Later)).
paths(call(Key, Goal, _), Goals, Proof, State) =>
    once(( callee(Proof, Key, plain, Goal, State, Answers),
           after_answers(Answers, Goal, Goals, Proof, State)
         )).
paths(Leaf, Goals, Proof, State) =>
    forall(leaf_case(Leaf, State, Later), all_paths(Goals, Proof, Later)).

of_argument(arg(_, _, _)).

% A copy has the flags of the ground parts of its original.
flag_of_copy(State, Template, Flag) :-
    holds(State, Flag, Template),
    (   Flag = arg(Functor, Position, _)
    ->  holds(State, arg(Functor, Position, ground), Template)
    ;   true
    ).

collection(aggregate_all, _, Goal, Result, State, Later) =>
    noting([(Goal-Result)-any], State, Later).
collection(findall, none, _, Result, State, Later) =>
    Result = [],
    Later = State.
collection(findall, flags(Flags), _, Result, State, Later) =>
    list_case(Flags, Result, State, Later).
collection(Kind, Found, Goal, Result, State, Later) =>
    Found = flags(Flags),
    Result = [_|_],
    ( Kind == setof, memberchk(ground, Flags) -> Order = [Result-sorted] ; Order = [] ),
    noting([Goal-any|Order], State, Exposed),
    list_case(Flags, Result, Exposed, Later).

may_enter_loop(Body, Proof) :-
    proof_above(Proof, Above),
    once(( body_goal(Body, Leaf),
           ( Leaf = call(Key, _, _) -> ord_memberchk(Key, Above) ; Leaf = site(_, _) )
         )).

whole_run(Leaf, Proof, State, Answers) :-
    untouched(State, Leaf),
    \+ may_enter_loop(Leaf, Proof),
    proof_program(Proof, Program),
    proof_width(Proof, Width),
    succ(Width, Wanted),
    run_answers(Program, Leaf, Wanted, Answers),
    \+ length(Answers, Wanted).

callee(Proof, Key, Role, Goal, State, Answers) :-
    proof_current(Proof, entry(_, _, _, _, _, Callees)),
    proof_entries(Proof, Entries),
    member(Place, Callees),
    integer(Place),
    Place > 1,
    arg(Place, Entries, entry(Key, Role, Pattern, Stated, Answers, _)),
    \+ \+ belongs(Goal, Role, Pattern-Stated, State).

% The variables of a pattern that it says nothing of stand for distinct unbound variables.
belongs(Goal, Role, Stored, State) :-
    copy_term(Stored, Pattern-Stated),
    subsumes_term(Pattern, Goal),
    term_variables(Stated, Described),
    term_variables(Described-Pattern, All),
    append(Described, Unbound, All),
    Pattern = Goal,
    maplist(var, Unbound),
    is_set(Unbound),
    noting([Described-any], State, Exposed),
    untouched(Exposed, Unbound),
    maplist(asked_of_caller(Role), Stated, Needed),
    all_hold(State, Needed).

is_answer(Answer, Goal, State) :-
    copy_term(Answer, Pattern-Facts),
    subsumes_term(Pattern, Goal),
    Pattern = Goal,
    \+ ( member(_-Flag, Facts), of_one_call(Flag) ),
    all_hold(State, Facts).

after_answers(Answers, Goal, Goals, Proof, State) :-
    forall(( member(Answer, Answers),
             copy_term(Answer, Instance-Facts),
             equate(Goal, Instance)
           ),
           ( noting([Goal-any|Facts], State, Later), all_paths(Goals, Proof, Later) )).
