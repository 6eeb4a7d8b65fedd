:- module(nonterm_search_hints,
          [ visited_hint/2,             % +Loop, -Hint
            revisit_hint/2,             % +Loop, -Hint
            symmetry_hint/2             % +Loop, -Hint
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../call_sites').
:- use_module('../recurrence').
:- use_module(features).

/** <module> Hints on searches that go round in a circle
*/

%   The recursive call at `site` has a list at `position`, at which `test` looks.

:- record search(loop, site, position, test).

%!  visited_hint(+Loop:compound, -Hint:compound) is nondet.
%
%   The search has a list of what it has visited, and a test of that list.

visited_hint(Loop, hint(visited, Format, Values)) :-
    recursive_site(Loop, Site),
    site_argument(Site, Position, Seen, Passed),
    var(Seen),
    argument_trend(Loop, Position, Trend, List),
    is_list(List),
    ( site_before(Site, Goals), When = before ; site_after(Site, Goals), When = after ),
    member(Goal, Goals),
    visited_test(Site, Seen, Passed, Goal, Test),
    make_search([loop(Loop), site(Site), position(Position), test(Test)], Search),
    visited_fault(When, Trend, Search, Format, Parts),
    maplist(part_text(Loop, Site), Parts, Values).

part_text(Loop, Site, goal(Goal), Text) =>
    site_goal_text(Loop, Site, Goal, Text).
part_text(Loop, Site, term(Term), Text) =>
    site_text(Loop, Site, Term, Text).
part_text(Loop, _, course(Position), Text) =>
    course_text(Loop, Position, Text).

%   A test builds nothing. It is a negation, or relates the list to something received or passed.

visited_test(Site, Seen, Passed, Goal, Test) :-
    holds(Goal, Seen),
    (   sub_term(Test, Goal),
        negation(Test),
        holds(Test, Seen)
    ->  true
    ;   Test = Goal,
        \+ output(Test),
        \+ subsumes_term(length(_, _), Test),
        \+ ( var(Passed), Passed \== Seen, holds(Test, Passed) ),
        site_received(Site, Heads),
        site_passed(Site, Arguments),
        term_variables(Heads-Arguments, Variables),
        once(( member(Variable, Variables), Variable \== Seen, holds(Test, Variable) ))
    ).

search_lists(Search, Seen, Passed) :-
    search_site(Search, Site),
    search_position(Search, Position),
    site_argument(Site, Position, Seen, Passed).

visited_fault(before, growing, Search, Format, [goal(Test), term(Seen)]) :-
    search_test(Search, Test),
    search_lists(Search, Seen, _),
    negation(Test),
    holds(Test, [Seen]),
    Format = "The test ~s never stops the recursion. ~s is a list already; in brackets it becomes \c
              the only element of another list, and no visited state is found.".
visited_fault(before, growing, Search, Format,
              [goal(Test), term(Sought), term(Seen), term(Added)]) :-
    search_test(Search, Test),
    arg(1, Test, Lookup),
    negation(Test),
    ( subsumes_term(member(_, _), Lookup) ; subsumes_term(memberchk(_, _), Lookup) ),
    arg(1, Lookup, Sought),
    search_lists(Search, Seen, Passed),
    subsumes_term([_|_], Passed),
    Passed = [Added|Rest],
    Rest == Seen,
    Added \== Sought,
    search_site(Search, Site),
    \+ ( site_argument(Site, _, Now, Next), Now-Next == Added-Sought ),
    records_twice(Search),
    Format = "The test ~s looks for ~s, but what ~s gets is ~s, so it gets the same again and \c
              again. Test for the very term that is added.".
visited_fault(before, growing, Search, Format, [goal(Test), course(State), term(Seen)]) :-
    circling(Search, State),
    search_test(Search, Test),
    search_lists(Search, Seen, _),
    Format = "The test ~s lets the search come back to a state: it goes ~s. The test should fail \c
              for every state that ~s records, in the form in which it is recorded.".
visited_fault(before, growing, Search, Format, [goal(Test), course(Position)]) :-
    search_test(Search, Test),
    negation(Test),
    \+ records_twice(Search),
    search_loop(Search, Loop),
    search_site(Search, Site),
    site_argument(Site, Position, _, State),
    argument_trend(Loop, Position, Trend, Value),
    memberchk(Trend, [rising, falling, growing]),
    \+ is_list(Value),
    shares_variable(State, Test),
    Format = "The test ~s stops only a state that comes twice, but here each is new: ~s and on. \c
              Bound the states, or the length of the path.".
visited_fault(before, constant, Search, Format, [term(Seen), goal(Test)]) :-
    search_test(Search, Test),
    negation(Test),
    search_lists(Search, Seen, Passed),
    Passed == Seen,
    starts_as_visited(Search),
    Format = "~s is passed on unchanged, so the test ~s never learns of the states on the way. \c
              Add each to the list in the recursive call.".
visited_fault(before, periodic(_), Search, Format,
              [term(Passed), term(Seen), goal(Test), course(State)]) :-
    search_test(Search, Test),
    negation(Test),
    search_lists(Search, Seen, Passed),
    is_list(Passed),
    \+ holds(Passed, Seen),
    circling(Search, State),
    Format = "The recursive call passes ~s and drops ~s, so the test ~s forgets the earlier \c
              states, and the search goes ~s. Add to the list instead.".
visited_fault(after, growing, Search, Format, [goal(Test), course(State)]) :-
    search_test(Search, Test),
    negation(Test),
    circling(Search, State),
    Format = "The test ~s comes after the recursive call, too late to keep the search from going \c
              ~s. Move it before the call.".

circling(Search, State) :-
    search_loop(Search, Loop),
    argument_trend(Loop, State, periodic(_), _),
    \+ search_position(Search, State),
    argument_course(Loop, State, Values),
    ground(Values),
    !.

records_twice(Search) :-
    search_loop(Search, Loop),
    search_position(Search, Position),
    recurrence_rounds(Loop, Rounds),
    last(Rounds, Round),
    arg(Position, Round, List),
    is_list(List),
    \+ is_set(List).

%   A list of forbidden states is rightly passed on unchanged. One of visited states starts empty,
%   or with the first state.

starts_as_visited(Search) :-
    search_loop(Search, Loop),
    search_position(Search, Position),
    recurrence_rounds(Loop, [First|_]),
    acyclic_term(First),
    arg(Position, First, List),
    (   List == []
    ->  circling(Search, _)
    ;   List = [Start],
        arg(Other, First, Argument),
        Other \== Position,
        \+ argument_trend(Loop, Other, constant, _),
        holds(Argument, Start)
    ->  true
    ).

%!  revisit_hint(+Loop:compound, -Hint:compound) is semidet.
%
%   A goal of the cycle chooses the next value of an argument, and the values repeat.

revisit_hint(Loop, hint(revisit, Format, [Course])) :-
    argument_trend(Loop, Position, periodic(_), _),
    argument_course(Loop, Position, Values),
    ground(Values),
    closing_site(Loop, Site),
    site_passed(Site, Arguments),
    nth1(Position, Arguments, State),
    site_received(Site, Heads),
    site_before(Site, Before),
    term_variables(State, Variables),
    member(Next, Variables),
    holds(Before, Next),
    \+ ( member(Head, Heads), Head == Next ),
    (   member(Goal, Before),
        chooses(Loop, Values, Goal)
    ->  Format = "The search comes back to a state that it has been in: ~s. Pass on a list of the \c
                  states visited, and refuse to enter one of them again."
    ;   Format = "The values go round in a circle, ~s, and no test stops the recursion at any of \c
                  them."
    ),
    !,
    course_text(Loop, Position, Course).

%   Numbers that go round are mostly computed, unless they come from a list, a range or facts.

chooses(Loop, Values, Goal) :-
    callable(Goal),
    functor(Goal, Name, Arity, _),
    \+ memberchk(Name/Arity, [(is)/2, !/0]),
    \+ comparison(Goal, _, _, _),
    \+ output(Goal),
    (   maplist(number, Values),
        \+ memberchk(Name/Arity, [member/2, between/3])
    ->  recurrence_program(Loop, Program),
        program_keys(Program, Keys),
        memberchk(Module:Name/Arity, Keys),
        program_clauses(Program, Module:Name/Arity, Clauses),
        memberchk(clause(_, true, _), Clauses),
        \+ ( member(clause(Head, _, _), Clauses), \+ ground(Head) )
    ;   true
    ).

%!  symmetry_hint(+Loop:compound, -Hint:compound) is semidet.

symmetry_hint(Loop, hint(symmetry, Format, [])) :-
    forall(cycle_site(Loop, Site), swaps(Site)),
    once(recursive_site(Loop, _)),
    Format = "The rule only swaps its arguments, so it can always be applied again. Give the \c
              facts a name of their own, and let the rule look them up both ways.".

swaps(Site) :-
    site_before(Site, []),
    site_after(Site, []),
    site_received(Site, Received),
    site_passed(Site, Passed),
    Received \== Passed,
    msort(Received, Sorted),
    msort(Passed, Same),
    Sorted == Same.
