:- module(nonterm_binding_hints,
          [ unbound_hint/2,             % +Loop, -Hint
            open_origin_hint/2,         % +Loop, -Hint
            unlimited_hint/2,           % +Loop, -Hint
            open_argument/3             % +Loop, -Site, -Position
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../activations').
:- use_module('../call_sites').
:- use_module('../clause_trees').
:- use_module('../recurrence').
:- use_module('../terms').
:- use_module(features).

/** <module> Hints on recursions that know too little
*/

%!  open_argument(+Loop:compound, -Site:compound, -Position:positive_integer) is nondet.
%
%   The head of Site would take the argument apart, but has to bind it to do so.

open_argument(Loop, Site, Position) :-
    \+ recurrence_trends(Loop, unknown),
    opening_site(Loop, Site),
    takes_apart(Site, Position, Pattern),
    site_caller(Site, Call),
    arg(Position, Call, Value),
    \+ subsumes_term(Pattern, Value).

%!  unbound_hint(+Loop:compound, -Hint:compound) is semidet.
%
%   An output that is built up is not to blame while a known argument changes and is tested.

unbound_hint(Loop, hint(unbound, Format, [Position, Text, Built, Advice, Idle])) :-
    once(open_argument(Loop, Site, Position)),
    \+ steered(Loop, Site),
    takes_apart(Site, Position, Pattern),
    site_text(Loop, Site, Pattern, Text),
    ( Pattern = [_|_] -> Built = "a longer list" ; Built = "a larger term" ),
    idle_sentence(Loop, Site, Idle),
    unbound_advice(Loop, Site, Position, Pattern, Advice),
    Format = "Argument ~d is not bound far enough to be taken apart, so the head, which has ~s \c
              there, builds ~s in each round. ~s~s".

steered(Loop, Site) :-
    argument_trend(Loop, Position, Trend, Value),
    Trend \== constant,
    ground(Value),
    site_received(Site, Heads),
    nth1(Position, Heads, Head),
    site_before(Site, Before),
    member(Goal, Before),
    \+ subsumes_term(_ is _, Goal),
    \+ output(Goal),
    shares_variable(Head, Goal).

%   A known argument that a base case would compare with a growing one.

idle_sentence(Loop, Site, Sentence) :-
    (   site_argument(Site, Position, Received, Passed),
        var(Received),
        Received == Passed,
        argument_trend(Loop, Position, constant, Value),
        ground(Value),
        site_before(Site, Before),
        \+ holds(Before, Received),
        argument_trend(Loop, Other, Trend, _),
        memberchk(Trend, [growing, rising, falling]),
        base_head(Loop, Head),
        arg(Position, Head, One),
        arg(Other, Head, Same),
        One == Same
    ->  site_text(Loop, Site, Received, Name),
        format(string(Sentence),
               " ~s is known, but is only handed on to the base case, so it limits nothing.",
               [Name])
    ;   Sentence = ""
    ).

unbound_advice(Loop, Site, Position, Pattern, Advice) :-
    site_caller(Site, Call),
    arg(Position, Call, Value),
    (   term_variables(Value, Variables),
        member(Hole, Variables),
        acyclic_term(Call),
        occurrences_of_var(Hole, Call, Count),
        Count > 1,
        base_head(Loop, Head),
        term_variables(Head, All),
        term_singletons(Head, Once),
        \+ same_length(All, Once)
    ->  Advice = "If it must stay open, as in a difference list, stop with a test by ==, which \c
                  binds nothing."
    ;   Pattern = [_|_]
    ->  Advice = "Bind it before the call, or fix its length, as length/2 and same_length/2 do."
    ;   Advice = "Bind it before the call, or let the recursion take a known argument apart."
    ).

%!  open_origin_hint(+Loop:compound, -Hint:compound) is semidet.
%
%   Follows the open argument up through the callers, to the clause in which its variable is new.

open_origin_hint(Loop, hint(open_origin, Format, Values)) :-
    once(open_argument(Loop, Opening, Position)),
    site_caller(Opening, Call),
    chain_activations(Loop, Chain),
    once(( append(_, [Activation|Callers], Chain),
           activation_goal(Activation, Goal),
           same_term(Goal, Call)
         )),
    open_origin([Activation|Callers], Position, Site, Variable, Passed),
    site_clause(Site, origin(_, Line, _, _)),
    site_goal(Site, Written),
    site_goal_text(Loop, Site, Written, GoalText),
    site_text(Loop, Site, Variable, Name),
    ( Line > 0 -> format(string(Where), ", in the clause on line ~d", [Line]) ; Where = "" ),
    (   Name \== "_"
    ->  Format = "It comes from ~s, which is still unbound when ~s is called~s.",
        Values = [Name, GoalText, Where]
    ;   member(Argument, Passed),
        nonvar(Argument)
    ->  Format = "The open end of that list is the _ in ~s~s. Was [] meant?",
        Values = [GoalText, Where]
    ;   Format = "It comes from the _ in ~s~s.",
        Values = [GoalText, Where]
    ).

%   Passed has the arguments on the way. One that is no variable puts elements before the open end.

open_origin([Activation|Callers], Position, Site, Variable, [Argument|Passed]) :-
    activation_site(Activation, Own),
    Own \== none,
    site_passed(Own, Arguments),
    nth1(Position, Arguments, Argument),
    '$skip_list'(_, Argument, Open),
    var(Open),
    site_received(Own, Heads),
    (   nth1(Outer, Heads, Head),
        holds(Head, Open)
    ->  open_origin(Callers, Outer, Site, Variable, Passed)
    ;   call_values(Own, Pairs),
        member(Written-Value, Pairs),
        Written == Open
    ->  var(Value),
        Site-Variable-Passed = Own-Open-[]
    ).

%!  unlimited_hint(+Loop:compound, -Hint:compound) is nondet.
%
%   A grammar rule generates, or a predicate is called with nothing bound.

unlimited_hint(Loop, hint(generator, Format, [Indicator])) :-
    opening_site(Loop, Site),
    predicate_text(Loop, Site, Indicator),
    site_received(Site, Heads),
    length(Heads, Arity),
    (   site_neck(Site, Neck),
        grammar_neck(Neck)
    ->  Input is Arity + 1,
        argument_trend(Loop, Input, constant, Value),
        var(Value),
        Format = "~s is given no input to read, so it generates ever longer lists. To get those \c
                  of one length, fix it first with length/2."
    ;   Arity > 0,
        once(base_head(Loop, _)),
        findall(Value, argument_trend(Loop, _, constant, Value), Values),
        length(Values, Arity),
        maplist(var, Values),
        Format = "~s is called with nothing bound, so nothing limits its recursion. Pass a limit \c
                  in as an argument, and check it before the recursive call."
    ).
