:- module(nonterm_structure_hints,
          [ cyclic_term_hint/2,         % +Loop, -Hint
            rewrapping_hint/2,          % +Loop, -Hint
            growth_hint/2,              % +Loop, -Hint
            unchanged_hint/2,           % +Loop, -Hint
            same_call_hint/2            % +Loop, -Hint
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program', [variant_terms/2]).
:- use_module('../activations').
:- use_module('../call_sites').
:- use_module('../recurrence').
:- use_module('../terms').
:- use_module('../trends').
:- use_module(features).

/** <module> Hints on known arguments that do not get smaller
*/

%!  cyclic_term_hint(+Loop:compound, -Hint:compound) is nondet.

cyclic_term_hint(Loop, hint(cyclic_term, Format, [Position])) :-
    argument_trend(Loop, Position, _, Value),
    cyclic_term(Value),
    recurrence_cycle(Loop, [_, Second|_]),
    activation_site(Second, Site),
    Site \== none,
    takes_apart(Site, Position, _),
    Format = "Argument ~d is a cyclic term, so taking it apart never comes to an end. Look for a \c
              unification such as List = [X|List].".

%!  rewrapping_hint(+Loop:compound, -Hint:compound) is nondet.
%
%   The head takes a term apart, and the call gets a part of it wrapped up again.

rewrapping_hint(Loop, hint(growth, Format, [Position, FromText, ToText])) :-
    recursive_site(Loop, Site),
    site_argument(Site, Position, From, To),
    compound(From),
    compound(To),
    From \== To,
    shares_variable(To, From),
    \+ holds(From, To),
    \+ holds(To, From),
    \+ takes_apart(Site, Position, _),
    argument_trend(Loop, Position, Trend, Value),
    memberchk(Trend, [constant, growing]),
    ground(Value),
    \+ changes_elsewhere(Loop, Site, Position),
    maplist(site_text(Loop, Site), [From, To], [FromText, ToText]),
    Format = "Argument ~d is ~s in the head and ~s in the recursive call, which is no smaller \c
              here. The call should get a part of what the head was given, unwrapped.".

%!  growth_hint(+Loop:compound, -Hint:compound) is nondet.

growth_hint(Loop, hint(growth, Format, [Position, FromText, ToText])) :-
    recursive_site(Loop, Site),
    site_argument(Site, Position, From, To),
    compound(To),
    From \== To,
    holds(To, From),
    argument_trend(Loop, Position, growing, _),
    \+ changes_elsewhere(Loop, Site, Position),
    \+ accumulates(Loop, Position),
    maplist(site_text(Loop, Site), [From, To], [FromText, ToText]),
    Format = "Argument ~d grows, from ~s in the head to ~s in the recursive call. The call should \c
              get a part of what the head was given, not something built around it.".

%   Another argument may be the one that is meant to end the recursion.

changes_elsewhere(Loop, Site, Position) :-
    (   takes_apart(Site, Other, _)
    ;   site_argument(Site, Other, _, Passed),
        var(Passed),
        site_received(Site, Heads),
        \+ holds(Heads, Passed),
        argument_trend(Loop, Other, _, Value),
        nonvar(Value)
    ),
    Other \== Position.

%   A base case hands an accumulator to another argument, or ignores it for another's sake.

accumulates(Loop, Position) :-
    once(base_head(Loop, _)),
    forall(base_head(Loop, Head), ( arg(Position, Head, Argument), var(Argument) )),
    argument_trend(Loop, Other, _, _),
    Other \== Position.

%!  unchanged_hint(+Loop:compound, -Hint:compound) is nondet.
%
%   Every base case wants another number or list than the one that is handed on.

unchanged_hint(Loop, hint(unchanged, Format, [Label, Shown, Wanted])) :-
    recursive_site(Loop, Site),
    site_argument(Site, Position, Received, Passed),
    Received == Passed,
    (   argument_trend(Loop, Position, constant, Value)
    ->  true
    ;   recurrence_cycle(Loop, [First, _]),
        activation_goal(First, Call),
        arg(Position, Call, Value)
    ),
    ( number(Value) -> true ; is_list(Value) ),
    findall(Argument, ( base_head(Loop, Head), arg(Position, Head, Argument) ), [Base|Bases]),
    \+ memberchk(Value, [Base|Bases]),
    argument_label(Loop, Site, Position, Label),
    recurrence_source(Loop, Source),
    brief_texts(Source, [Value, Base], [Shown, Wanted]),
    Format = "~s is passed on unchanged, so it stays ~s and never reaches the base case for ~s. \c
              The recursive call should get something smaller.".

%!  same_call_hint(+Loop:compound, -Hint:compound) is nondet.
%
%   The whole call comes back, or the argument that the base cases look at.

same_call_hint(Loop, hint(no_progress, Format, [Text])) :-
    recurrence_trends(Loop, Trends),
    repeating(Trends),
    recurrence_cycle(Loop, [First|Others]),
    last(Others, Last),
    maplist(activation_goal, [First, Last], [Goal, Again]),
    compound(Goal),
    variant_terms(Goal, Again),
    recurrence_source(Loop, Source),
    brief_texts(Source, [Goal], [Text]),
    Format = "~s leads to the very same call again, so no argument brings the recursion nearer to \c
              its end.".
same_call_hint(Loop, hint(no_progress, Format, [Position, Text])) :-
    base_pattern(Loop, Position),
    argument_trend(Loop, Position, constant, Value),
    ground(Value),
    recurrence_source(Loop, Source),
    brief_texts(Source, [Value], [Text]),
    Format = "Argument ~d, at which the base case looks, comes back as ~s in every round. The \c
              recursion should get something smaller there.".
