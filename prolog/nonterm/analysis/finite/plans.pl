:- module(nonterm_finite_plans,
          [ space_plan/4                % +Program, +Target, +Loop, -Plan
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module('../../program/set_operations').
:- use_module(reach).

/** <module> Which measures are worth trying on a loop

These are guesses from the form of its clauses. Most loops suggest none.
*/

%!  space_plan(+Program, +Target:compound, +Loop:list, -Plan:compound) is nondet.
%
%   The clauses suggest Plan, which is plan(Measure, Start, States, Arithmetic). States is `listed`
%   to follow each state that can be computed, or else `described`.

space_plan(Program, Target, Loop, plan(Measure, Key-Position, States, Arithmetic)) :-
    \+ is_borrowed(Program, Target, Loop),
    findall(Candidate, candidate(Program, Target, Loop, Candidate), All),
    list_to_set(All, Candidates),
    Candidates \== [],
    member(States-Arithmetic, [described-proved, listed-proved, described-assumed]),
    ( Arithmetic == assumed -> may_assume_integers(Program, Target) ; true ),
    member(Measure-Key-Position, Candidates),
    ( States == listed -> Measure = visited(_) ; true ).

% The libraries' own loops over lists look like searches, and are none.
is_borrowed(Program, Target, Loop) :-
    arg(1, Target, Root),
    key_indicator(Root, Home:_),
    forall(member(Key, Loop),
           ( key_indicator(Key, Module:_), Module \== Home, library_predicate(Program, Key) )).

candidate(Program, Target, Loop, Measure-Key-Position) :-
    (   member(Tabled, Loop),
        \+ program_tabling(Program, Tabled, none)
    ->  forall(key_clause(Program, Loop, clause(_, Body, _)), monotone(Body, Loop)),
        reached_keys(Program, Loop, Region),
        \+ ( key_leaf(Program, Region, Leaf), may_restore(Leaf, tables) ),
        Measure-Position = tables-0,
        entered_at(Program, Target, Loop, Key)
    ;   reached_keys(Program, Loop, Region),
        findall(Suggested, suggested_measure(Program, Region, Suggested), All),
        sort(All, Measures),
        member(Measure, Measures),
        entered_at(Program, Target, Loop, Key),
        likely_position(Measure, Program, Loop, Key, Position)
    ).

entered_at(Program, Target, Loop, Key) :-
    (   Loop = [Key]
    ->  true
    ;   arg(1, Target, Root),
        reached_keys(Program, [Root], Keys),
        ord_subtract(Keys, Loop, Outside),
        member(Key, Loop),
        once(( Key == Root ; key_leaf(Program, Outside, call(Key, _, _)) ))
    ).

% Answers only ever enable more answers.
monotone(and(A, B), Loop) => monotone(A, Loop), monotone(B, Loop).
monotone(or(A, B), Loop) => monotone(A, Loop), monotone(B, Loop).
monotone(if(C, T, E), Loop) => \+ calls_any(C, Loop), monotone(T, Loop), monotone(E, Loop).
monotone(call(_, _, _), _) => true.
monotone(Body, Loop) => \+ body_goal(Body, cut), \+ calls_any(Body, Loop).

suggested_measure(Program, Region, Measure) :-
    key_clause(Program, Region, clause(Head, Body, _)),
    Body \== true,
    (   (   tested_leaf(Body, Leaf),
            tested_set(Program, Leaf, Set)
        ;   body_goal(Body, Leaf),
            filters(Program, Leaf, Head),
            Set = list(whole)
        ),
        Measure = visited(Set)
    ;   body_goal(Body, builtin(Test, _)),
        Test =.. [Operator, Left, Right],
        strict_orders(Operator, Orders),
        ordered_part(Head-Body, Left, Right, Part),
        member(Order, Orders),
        Measure = inversions(Order, Part)
    ;   body_goal(Body, call(_, Goal, _)),
        Goal =.. [_, Left, Right],
        ordered_part(Head-Body, Left, Right, Part),
        member(Order, [>, <, @>, @<]),
        Measure = inversions(Order, Part)
    ).

% A goal whose failure leads somewhere.
tested_leaf(and(A, B), Leaf) =>
    ( ( body_goal(B, cut) -> body_goal(A, Leaf) ; tested_leaf(A, Leaf) ) ; tested_leaf(B, Leaf) ).
tested_leaf(or(A, B), Leaf) =>
    ( tested_leaf(A, Leaf) ; tested_leaf(B, Leaf) ).
tested_leaf(if(C, T, E), Leaf) =>
    ( E \== fail, body_goal(C, Leaf) ; tested_leaf(or(C, or(T, E)), Leaf) ).
tested_leaf(Body, Leaf), ( Body = scope(Goal) ; Body = collect(_, _, Goal, _, _) ) =>
    tested_leaf(Goal, Leaf).
tested_leaf(_, _) =>
    fail.

tested_set(Program, Leaf, Set) :-
    (   set_operation(Program, Leaf, Operation)
    ->  looked_in(Operation, Set)
    ;   Leaf = call(Key, _, _),
        program_clauses(Program, Key, Clauses),
        \+ nth0(4, Clauses, _),
        key_leaf(Program, [Key], Inner),
        set_operation(Program, Inner, Operation),
        looked_in(Operation, Set)
    ).

looked_in(element(_, _, _), list(whole)).
looked_in(element(Element, _, unordered), list(arg(Name/Arity, Position))) :-
    compound(Element),
    compound_name_arity(Element, Name, Arity),
    Name \== '[|]',
    between(1, Arity, Position).
looked_in(lookup(_, _, _), assoc).

% Leaf removes what has been seen, makes a set that may be a fixpoint, or tests one element.
filters(Program, Leaf, _), set_operation(Program, Leaf, Operation) =>
    (   ( Operation = union(_, _, Set, ordered) ; Operation = rearrangement(_, Set, ordered) )
    ->  var(Set)
    ;   memberchk(Operation, [difference(_, _, _, _), extension(_, _, _, _)])
    ).
filters(_, builtin(Test, _), Head), Test =.. [Name, _, _], compound(Head) =>
    memberchk(Name, [\==, \=, dif]),
    arg(_, Head, List),
    subsumes_term([_|_], List),
    List = [Element|_],
    contains_var(Element, Test).
filters(_, _, _) =>
    fail.

strict_orders(Operator, Orders) :-
    member(Operators-Orders, [[<, >, =<, >=]-[>, <], [@<, @>, @=<, @>=]-[@>, @<]]),
    memberchk(Operator, Operators).

% The clause compares two neighbours in a list, and puts the second at the front of one.
ordered_part(Clause, Left, Right, Part) :-
    var(Left),
    var(Right),
    sub_term(List, Clause),
    subsumes_term([_, _|_], List),
    List = [First, Second|_],
    (   Part = whole,
        Pair = First-Second
    ;   maplist(compound, [First, Second]),
        compound_name_arity(First, Name, Arity),
        arg(Position, First, A),
        arg(Position, Second, B),
        Part-Pair = arg(Name/Arity, Position)-(A-B)
    ),
    ( Pair == Left-Right -> true ; Pair == Right-Left ).

% An argument that a recursive call extends, or else one that it computes anew.
likely_position(Measure, Program, Loop, Key, Position) :-
    (   Loop \== [Key]
    ->  key_indicator(Key, _:_/Arity),
        numlist(1, Arity, All),
        partition(only_handed_on(Program, Loop, Key), All, Unlikely, Likely),
        ( member(Position, Likely) ; member(Position, Unlikely) )
    ;   Measure = visited(list(_)),
        setof(Place, changed_argument(Program, Key, extended, Place), Places)
    ->  member(Position, Places)
    ;   setof(Place, changed_argument(Program, Key, computed, Place), Places),
        member(Position, Places)
    ).

only_handed_on(Program, Loop, Key, Position) :-
    forall(( key_clause(Program, [Key], clause(Head, Body, _)),
             body_goal(Body, call(Callee, Goal, _)),
             ord_memberchk(Callee, Loop)
           ),
           ( arg(Position, Head, Own), compound(Goal), arg(_, Goal, Passed), Passed == Own )).

changed_argument(Program, Key, How, Position) :-
    key_clause(Program, [Key], clause(Head, Body, _)),
    body_goal(Body, call(Key, Goal, _)),
    compound(Goal),
    arg(Position, Goal, After),
    arg(Position, Head, Before),
    \+ contains_var(After, Before),
    (   How == extended
    ->  subsumes_term([_|_], After),
        term_variables(Before, Variables),
        last(Variables, Tail),
        contains_var(Tail, After),
        is_examined(Program, Key, Position)
    ;   var(After),
        \+ contains_var(After, Head),
        once(( working_leaf(Body, Key, Leaf), contains_var(After, Leaf) ))
    ).

is_examined(Program, Key, Position) :-
    key_clause(Program, [Key], clause(Head, Body, _)),
    once(( body_goal(Body, call(Key, _, _)) ; body_goal(Body, cut) )),
    arg(Position, Head, Argument),
    term_variables(Argument, Variables),
    last(Variables, Tail),
    working_leaf(Body, Key, Leaf),
    contains_var(Tail, Leaf),
    !.

working_leaf(Body, Key, Leaf) :-
    body_goal(Body, Leaf),
    Leaf \= call(Key, _, _),
    Leaf \= builtin(subsumes_term(_, _), _),
    \+ ( Leaf = builtin(A = B, _), ( callable(A), callable(B) ) ).

% Not where the program itself brings in other numbers.
may_assume_integers(Program, Target) :-
    \+ program_distrusts(Program, integer_arithmetic),
    arg(1, Target, Root),
    reached_keys(Program, [Root], Keys),
    \+ ( ( Holder = Target ; key_clause(Program, Keys, Holder) ),
         sub_term(Term, Holder),
         nonvar(Term),
         other_number(Term)
       ).

other_number(builtin(_ is Expression, _)) =>
    sub_term(Part, Expression),
    callable(Part),
    functor(Part, Name, Arity, _),
    evaluable(Name/Arity, real).
other_number(Term) =>
    ( number(Term) -> \+ integer(Term) ; memberchk(Term, [inf, nan]) ).
