:- module(nonterm_number_hints,
          [ counting_hint/3,            % +Which, +Loop, -Hint
            fixpoint_hint/3,            % +Which, +Loop, -Hint
            missed_cut_hint/2,          % +Loop, -Hint
            passed_test_hint/2,         % +Loop, -Hint
            unevaluated_hint/2          % +Loop, -Hint
          ]).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../call_sites').
:- use_module('../recurrence').
:- use_module('../terms').
:- use_module(bindings).
:- use_module(features).

/** <module> Hints on counters and comparisons

An argument is *watched* if a test or a base case looks at it. One that is not is often just an
accumulator, so `any` argument is blamed only after other hints, and no counter if a base case
looks at something else.
*/

%!  counting_hint(+Which:oneof([watched, any]), +Loop:compound, -Hint:compound) is nondet.

counting_hint(Which, Loop, hint(counting, "~s goes ~s and on. ~s", [Label, Course, Cause])) :-
    member(Trend, [falling, rising]),
    argument_trend(Loop, Position, Trend, _),
    once(opening_site(Loop, Site)),
    ( Which == watched -> once(watched(Loop, Site, Position)) ; \+ base_pattern(Loop, _) ),
    \+ nears_its_limit(Loop, Site, Position, Trend),
    argument_label(Loop, Site, Position, Label),
    course_text(Loop, Position, Course),
    once(counting_cause(Loop, Site, Position, Trend, Format, Values)),
    format(string(Cause), Format, Values).

watched(Loop, Site, Position) :-
    (   tested(Site, Position, _, _, _)
    ;   base_number(Loop, Position, _)
    ).

tested(Site, Position, Test, Relation, Limit) :-
    site_received(Site, Heads),
    nth1(Position, Heads, Counter),
    var(Counter),
    site_before(Site, Before),
    member(Test, Before),
    comparison(Test, Side, Relation, Limit),
    Side == Counter,
    Relation \== equal.

%   The run has not got as far as the loop then.

nears_its_limit(Loop, Site, Position, Trend) :-
    tested(Site, Position, _, Relation, Limit),
    memberchk(Trend-Relation, [falling-greater, rising-less]),
    (   number(Limit)
    ;   site_received(Site, Heads),
        nth1(Other, Heads, Head),
        Head == Limit,
        argument_trend(Loop, Other, constant, _)
    ).

counting_cause(Loop, Site, Position, Trend, Format, [Text, Operator]) :-
    tested(Site, Position, Test, other, _),
    ( Test = (\+ Condition) -> true ; Condition = Test ),
    site_goal_text(Loop, Site, Condition, Text),
    memberchk(Trend-Operator, [falling-(=<), rising-(>=)]),
    Format = "The test ~s looks for one exact value, which the count never takes. Compare with ~w \c
              instead.".
counting_cause(Loop, Site, Position, _, "The test ~s holds in every round.", [Text]) :-
    tested(Site, Position, Test, _, _),
    site_goal_text(Loop, Site, Test, Text).
counting_cause(Loop, _, Position, _, Format, [Number]) :-
    base_number(Loop, Position, Number),
    recurrence_rounds(Loop, Rounds),
    member(Round, Rounds),
    arg(Position, Round, Value),
    Value == Number,
    Format = "It passes the base case for ~w, which does not keep Prolog from trying the \c
              recursive clause too. Guard that clause with a comparison.".
counting_cause(Loop, _, Position, Trend, Format, [Number]) :-
    base_number(Loop, Position, Number),
    recurrence_rounds(Loop, Rounds),
    last(Rounds, Round),
    arg(Position, Round, Value),
    ( Trend == falling -> Value < Number ; Value > Number ),
    Format = "It misses the base case for ~w, and moves away from it. Guard the recursive clause \c
              with a comparison.".
counting_cause(_, _, _, _, "No test stops it. Guard the recursive clause with a comparison.", []).

%!  fixpoint_hint(+Which:oneof([watched, any]), +Loop:compound, -Hint:compound) is nondet.
%
%   The clause computes the next value of an argument, and gets the old one.

fixpoint_hint(Which, Loop, hint(fixpoint, Format, [Label, Shown, Step])) :-
    recursive_site(Loop, Site),
    site_argument(Site, Position, Old, New),
    var(Old),
    var(New),
    site_received(Site, Heads),
    \+ holds(Heads, New),
    argument_trend(Loop, Position, constant, Value),
    ground(Value),
    \+ open_argument(Loop, _, 1),
    site_before(Site, Before),
    once(( member(Goal, Before), holds(Goal, New) )),
    holds(Goal, Old),
    (   Which == watched,
        subsumes_term(_ is _, Goal)
    ->  once(watched(Loop, Site, Position))
    ;   true
    ),
    argument_label(Loop, Site, Position, Label),
    recurrence_source(Loop, Source),
    brief_texts(Source, [Value], [Shown]),
    site_goal_text(Loop, Site, Goal, Step),
    Format = "~s stays at ~s, as ~s gives the same value back, and nothing stops the recursion \c
              there.".

%!  missed_cut_hint(+Loop:compound, -Hint:compound) is nondet.
%
%   The counter reaches a base case that would cut, but another argument does not match its head.

missed_cut_hint(Loop, hint(missed_cut, Format, [Number, Text])) :-
    cycle_key(Loop, Key),
    recurrence_program(Loop, Program),
    program_clauses(Program, Key, Clauses),
    member(clause(Head, Body, _), Clauses),
    once(body_goal(Body, First)),
    First == cut,
    compound(Head),
    arg(Position, Head, Number),
    number(Number),
    recurrence_rounds(Loop, Rounds),
    once(( member(Round, Rounds), arg(Position, Round, Value), Value == Number )),
    Round \= Head,
    recurrence_source(Loop, Source),
    brief_texts(Source, [Round], [Text]),
    Format = "The base case for ~w does not match ~s, because of its other arguments, so its cut \c
              never runs. If the one that differs is an output, unify it after the cut.".

%!  passed_test_hint(+Loop:compound, -Hint:compound) is nondet.
%
%   The cycle is one call, behind a comparison.

passed_test_hint(Loop, hint(passed_test, Format, [Text])) :-
    \+ recurrence_trends(Loop, unknown),
    recursive_site(Loop, Site),
    site_before(Site, Before),
    member(Test, Before),
    comparison(Test, _, less, _),
    forall(cycle_site(Loop, Other), ( site_goal(Other, Goal), site_goal(Site, Own), Goal =@= Own )),
    site_goal_text(Loop, Site, Test, Text),
    Format = "The test ~s holds in every round. Check that the recursive call changes what it \c
              compares, and in the right direction.".

%!  unevaluated_hint(+Loop:compound, -Hint:compound) is nondet.
%
%   The call gets an expression, where a base case wants a number.

unevaluated_hint(Loop, hint(unevaluated, Format, [Text, Course, Number, Text])) :-
    recursive_site(Loop, Site),
    site_argument(Site, Position, Counter, Expression),
    var(Counter),
    compound(Expression),
    holds(Expression, Counter),
    compound_name_arity(Expression, Name, Arity),
    evaluable(Name/Arity, _),
    argument_trend(Loop, Position, growing, _),
    base_number(Loop, Position, Number),
    site_text(Loop, Site, Expression, Text),
    course_text(Loop, Position, Course),
    Format = "~s is passed as a term and not evaluated, so the argument goes ~s and on, and does \c
              not become the number ~w. Compute it first, as in Next is ~s.".
