:- module(nonterm_search_hints,
          [ visited_hint/2,             % +Loop, -Hint
            revisit_hint/2,             % +Loop, -Hint
            symmetry_hint/2             % +Loop, -Hint
          ]).
:- use_module(library(lists)).
:- use_module('../call_sites').
:- use_module(features).

/** <module> Hints on searches that go round in a circle
*/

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
    member(Test, Goals),
    visited_test(Site, Seen, Passed, Test),
    site_goal_text(Loop, Site, Test, TestText),
    site_text(Loop, Site, Seen, Name),
    visited_fault(When-Trend, Loop, Seen-Test, TestText, Name, Format, Values).

%   The test relates the list to something else that is received or passed, and builds nothing.

visited_test(Site, Seen, Passed, Test) :-
    holds(Test, Seen),
    \+ output(Test),
    \+ subsumes_term(length(_, _), Test),
    \+ ( var(Passed), Passed \== Seen, holds(Test, Passed) ),
    site_received(Site, Heads),
    site_passed(Site, Arguments),
    term_variables(Heads-Arguments, Variables),
    member(Variable, Variables),
    Variable \== Seen,
    holds(Test, Variable),
    !.

visited_fault(before-growing, _, Seen-Test, TestText, Name, Format, [TestText, Name]) :-
    negation(Test),
    holds(Test, [Seen]),
    Format = "The test ~s never stops the recursion. ~s is a list already; in brackets it becomes \c
              the only element of another list, and no visited state is found.".
visited_fault(before-growing, Loop, _, TestText, Name, Format, [TestText, Course, Name]) :-
    circling(Loop, _, Course),
    Format = "The test ~s lets the search come back to a state: it goes ~s. The test should fail \c
              for every state that ~s records, in the form in which it is recorded.".
visited_fault(before-growing, Loop, _-Test, TestText, _, Format, [TestText, Course]) :-
    negation(Test),
    \+ argument_trend(Loop, _, periodic(_), _),
    recursive_site(Loop, Site),
    site_argument(Site, Position, _, State),
    argument_trend(Loop, Position, Trend, Value),
    memberchk(Trend, [rising, falling, growing]),
    \+ is_list(Value),
    shares_variable(State, Test),
    course_text(Loop, Position, Course),
    Format = "The test ~s stops only a state that comes twice, but here each is new: ~s and on. \c
              Bound the states, or the length of the path.".
visited_fault(before-constant, Loop, Seen-Test, TestText, Name, Format, [Name, TestText, Course]) :-
    negation(Test),
    recursive_site(Loop, Site),
    site_argument(Site, _, Received, Passed),
    Received-Passed == Seen-Seen,
    circling(Loop, _, Course),
    Format = "~s is passed on unchanged, so the test ~s never learns of the states on the way, \c
              and the search goes ~s. Add each state to the list in the recursive call.".
visited_fault(after-growing, Loop, _-Test, TestText, _, Format, [TestText, Course]) :-
    negation(Test),
    circling(Loop, _, Course),
    Format = "The test ~s comes after the recursive call, too late to keep the search from going \c
              ~s. Move it before the call.".

circling(Loop, Position, Course) :-
    argument_trend(Loop, Position, periodic(_), _),
    argument_course(Loop, Position, Values),
    ground(Values),
    !,
    course_text(Loop, Position, Course).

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
        \+ subsumes_term(_ is _, Goal),
        \+ comparison(Goal, _, _, _),
        \+ output(Goal),
        Goal \== !
    ->  Format = "The search comes back to a state that it has been in: ~s. Pass on a list of the \c
                  states visited, and refuse to enter one of them again."
    ;   Format = "The values go round in a circle, ~s, and no test stops the recursion at any of \c
                  them."
    ),
    !,
    course_text(Loop, Position, Course).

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
