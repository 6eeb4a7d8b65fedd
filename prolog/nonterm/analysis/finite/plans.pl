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
:- use_module('../budget').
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
    with_budget(60_000, findall(Some, candidate(Program, Target, Loop, Some), All), fail),
    list_to_set(All, Candidates),
    Candidates \== [],
    member(States-Arithmetic, [described-proved, listed-proved, described-assumed]),
    (   Arithmetic == assumed
    ->  has_arithmetic(Program, Loop),
        may_assume_integers(Program, Target)
    ;   true
    ),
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
    ;   \+ nth0(4, Loop, _),
        \+ walks_first_argument(Program, Loop),
        member(Changer, Loop),
        setof(Place, changed_argument(Program, Loop, Changer, Place), Places),
        member(Changed, Places),
        suggested_measure(Program, Changer, Changed, Measure),
        entered_at(Program, Target, Loop, Key),
        (   Key == Changer
        ->  Position = Changed
        ;   key_indicator(Key, _:_/Arity),
            between(1, Arity, Position)
        )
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

% That is nearly always an input, and then the ordinary prover needs no help.
walks_first_argument(Program, [Key]) :-
    forall(( key_clause(Program, [Key], clause(Head, Body, _)),
             body_goal(Body, call(Key, Goal, _))
           ),
           (   compound(Head),
               arg(1, Head, Before),
               arg(1, Goal, After),
               After \== Before,
               contains_var(After, Before)
           )).

% A recursive call gets a longer list for this argument, or something that a goal has made.
changed_argument(Program, Loop, Key, Position) :-
    key_clause(Program, [Key], clause(Head, Body, _)),
    body_goal(Body, call(Callee, Goal, _)),
    ord_memberchk(Callee, Loop),
    maplist(compound, [Head, Goal]),
    arg(Position, Head, Before),
    term_variables(Before, Variables),
    last(Variables, Old),
    ( Callee == Key -> arg(Position, Goal, After) ; arg(_, Goal, After) ),
    (   var(After)
    ->  free_of_var(After, Head),
        once(( working_leaf(Body, Loop, Maker), contains_var(After, Maker) )),
        once(( working_leaf(Body, Loop, User), contains_var(Old, User) ))
    ;   After = [_|_],
        After \== Before,
        contains_var(Old, After)
    ).

working_leaf(Body, Loop, Leaf) :-
    body_goal(Body, Leaf),
    \+ ( Leaf = call(Key, _, _), ord_memberchk(Key, Loop) ),
    Leaf \= builtin(subsumes_term(_, _), _).

suggested_measure(Program, Key, Position, Measure) :-
    findall(Some,
            (   tested_argument(Program, Key, Position, direct-3, Set),
                Some = visited(Set)
            ;   swapped_argument(Program, Key, Position, 2, Some)
            ),
            All),
    sort(All, Measures),
    member(Measure, Measures).

% Some goal looks for an element in this argument. Context is `negated` within a tested call.
tested_argument(Program, Key, Position, Context-Depth, Set) :-
    key_clause(Program, [Key], clause(Head, Body, _)),
    Body \== true,
    spend(0),
    arg(Position, Head, Argument),
    term_variables(Argument, Variables),
    body_goal(Body, Leaf),
    mentions(Leaf, Variables),
    ( tested_leaf(Body, Tested), Tested == Leaf -> Here = negated ; Here = Context ),
    (   set_operation(Program, Leaf, Operation)
    ->  looked_in(Operation, Here, Holder, Set),
        mentions(Holder, Variables)
    ;   Leaf = builtin(Test, _)
    ->  Set = list(whole),
        compares(Test, Argument, Body, Program)
    ;   Leaf = call(Callee, Goal, _),
        Callee \== Key,
        succ(Less, Depth),
        arg(Place, Goal, Passed),
        mentions(Passed, Variables),
        (   subsumes_term(_:_, Passed),
            Callee = clone(apply:_, _)
        ->  Set = list(whole)
        ;   tested_argument(Program, Callee, Place, Here-Less, Set)
        )
    ).

mentions(Term, Variables) :-
    member(Variable, Variables),
    contains_var(Variable, Term),
    !.

% Test is part of a walk down a list, or of the test for a fixpoint.
compares(Test, Argument, Body, Program) :-
    Test =.. [Name, A, B],
    (   var(Argument)
    ->  memberchk(Name, [=, ==, \=, \==]),
        member(Set, [A, B]),
        var(Set),
        Set \== Argument,
        body_goal(Body, Leaf),
        contains_var(Set, Leaf),
        makes_ordered_set(Program, Leaf)
    ;   Argument = [Element|_],
        memberchk(Name, [\=, \==, dif]),
        ( A == Element ; B == Element )
    ),
    !.

makes_ordered_set(Program, Leaf) :-
    (   Maker = Leaf
    ;   Leaf = call(Key, _, _),
        key_leaf(Program, [Key], Maker)
    ),
    set_operation(Program, Maker, Operation),
    memberchk(Operation, [union(_, _, _, ordered), rearrangement(_, _, ordered)]).

swapped_argument(Program, Key, Position, Depth, Measure) :-
    key_clause(Program, [Key], clause(Head, Body, _)),
    Body \== true,
    spend(0),
    (   swap(Head, Body, Measure)
    ;   succ(Less, Depth),
        arg(Position, Head, List),
        var(List),
        body_goal(Body, call(Callee, Goal, _)),
        Callee \== Key,
        compound(Goal),
        arg(Place, Goal, Passed),
        Passed == List,
        swapped_argument(Program, Callee, Place, Less, Measure)
    ).

swap(Head, Body, inversions(Order, Part)) :-
    body_goal(Body, Leaf),
    (   Leaf = builtin(Test, _),
        Test =.. [Operator, Left, Right],
        strict_orders(Operator, Orders)
    ;   Leaf = call(_, Test, _),
        Test =.. [_, Left, Right],
        Orders = [>, <, @>, @<]
    ),
    ordered_part(Head-Body, Left, Right, Part),
    member(Order, Orders).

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

looked_in(element(_, List, _), negated, List, list(whole)).
looked_in(element(Element, List, unordered), negated, List, list(arg(Name/Arity, Position))) :-
    compound(Element),
    compound_name_arity(Element, Name, Arity),
    Name \== '[|]',
    between(1, Arity, Position).
looked_in(lookup(_, Assoc, _), negated, Assoc, assoc).
looked_in(difference(_, Set, _, _), _, Set, list(whole)).
looked_in(extension(Set, _, _, _), _, Set, list(whole)).

strict_orders(Operator, Orders) :-
    member(Operators-Orders, [[<, >, =<, >=]-[>, <], [@<, @>, @=<, @>=]-[@>, @<]]),
    memberchk(Operator, Operators).

% The clause compares two neighbours in a list, and puts the second at the front of one.
ordered_part(Clause, Left, Right, Part) :-
    var(Left),
    var(Right),
    sub_term(List, Clause),
    subsumes_term([_, _|_], List),
    List = [First, Second|Rest],
    once(( sub_term(Other, Clause), nonvar(Other), Other = [Front|More], Front == Second,
           More \== Rest )),
    (   Part = whole,
        Pair = First-Second
    ;   maplist(compound, [First, Second]),
        compound_name_arity(First, Name, Arity),
        arg(Position, First, A),
        arg(Position, Second, B),
        Part-Pair = arg(Name/Arity, Position)-(A-B)
    ),
    ( Pair == Left-Right -> true ; Pair == Right-Left ).

has_arithmetic(Program, Loop) :-
    reached_keys(Program, Loop, Region),
    once(( key_leaf(Program, Region, Leaf), leaf_property(Leaf, value(_)) )).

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
