:- module(nonterm_hint_features,
          [ cycle_key/2,                % +Loop, -Key
            cycle_site/2,               % +Loop, -Site
            opening_site/2,             % +Loop, -Site
            closing_site/2,             % +Loop, -Site
            recursive_site/2,           % +Loop, -Site
            chain_activations/2,        % +Loop, -Activations
            argument_trend/4,           % +Loop, ?Position, ?Trend, -Value
            argument_course/3,          % +Loop, +Position, -Values
            course_text/3,              % +Loop, +Position, -Text
            base_head/2,                % +Loop, -Head
            base_pattern/2,             % +Loop, ?Position
            base_number/3,              % +Loop, +Position, -Number
            site_argument/4,            % +Site, ?Position, -Received, -Passed
            takes_apart/3,              % +Site, ?Position, -Pattern
            argument_label/4,           % +Loop, +Site, +Position, -Label
            site_text/4,                % +Loop, +Site, +Term, -Text
            site_goal_text/4,           % +Loop, +Site, +Goal, -Text
            predicate_text/3,           % +Loop, +Site, -Text
            comparison/4,               % +Goal, -Left, -Relation, -Right
            constraint/1,               % +Goal
            negation/1,                 % +Goal
            output/1,                   % +Goal
            holds/2,                    % +Term, +Part
            shares_variable/2           % +Term, +Other
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../activations').
:- use_module('../call_sites').
:- use_module('../clause_trees').
:- use_module('../recurrence').
:- use_module('../terms').

/** <module> What hints and repairs look for in a cycle

Loop is a recurrence. Positions are those of the predicate that opens its cycle.
*/

%!  cycle_key(+Loop:compound, -Key:any) is semidet.

cycle_key(Loop, Key) :-
    recurrence_cycle(Loop, [First|_]),
    activation_key(First, Key).

%!  cycle_site(+Loop:compound, -Site:compound) is nondet.
%!  opening_site(+Loop:compound, -Site:compound) is nondet.
%!  closing_site(+Loop:compound, -Site:compound) is nondet.
%!  recursive_site(+Loop:compound, -Site:compound) is nondet.
%
%   Site is a call on the cycle, in a clause of the user's. It is a call from the predicate that
%   opens the cycle, to that predicate, or both.

cycle_site(Loop, Site) :-
    cycle_call(Loop, _, _, Site).

opening_site(Loop, Site) :-
    cycle_key(Loop, Key),
    cycle_call(Loop, Key, _, Site).

closing_site(Loop, Site) :-
    cycle_key(Loop, Key),
    cycle_call(Loop, _, Key, Site).

recursive_site(Loop, Site) :-
    cycle_key(Loop, Key),
    cycle_call(Loop, Key, Key, Site).

cycle_call(Loop, From, To, Site) :-
    recurrence_cycle(Loop, Cycle),
    nextto(Caller, Callee, Cycle),
    activation_key(Caller, From),
    activation_key(Callee, To),
    activation_site(Callee, Site),
    Site \== none,
    own_activation(Loop, Caller).

%!  chain_activations(+Loop:compound, -Activations:list) is det.
%
%   The stem and the cycle, innermost first.

chain_activations(Loop, Activations) :-
    recurrence_stem(Loop, Stem),
    recurrence_cycle(Loop, Cycle),
    append(Stem, Cycle, Chain),
    reverse(Chain, Activations).

%!  argument_trend(+Loop:compound, ?Position:positive_integer, ?Trend:any, -Value:any) is nondet.
%
%   Value is the argument where the cycle opens. Fails if no run has shown the trends.

argument_trend(Loop, Position, Trend, Value) :-
    recurrence_trends(Loop, Trends),
    is_list(Trends),
    nth1(Position, Trends, Trend),
    recurrence_cycle(Loop, [First|_]),
    activation_goal(First, Goal),
    arg(Position, Goal, Value).

%!  argument_course(+Loop:compound, +Position:positive_integer, -Values:list) is det.
%!  course_text(+Loop:compound, +Position:positive_integer, -Text:string) is det.
%
%   The values of the argument in the rounds of the cycle.

argument_course(Loop, Position, Values) :-
    cycle_key(Loop, Key),
    recurrence_cycle(Loop, Cycle),
    findall(Value,
            (   member(Activation, Cycle),
                activation_key(Activation, Key),
                activation_goal(Activation, Goal),
                arg(Position, Goal, Value)
            ),
            Values).

course_text(Loop, Position, Text) :-
    argument_course(Loop, Position, Values),
    recurrence_source(Loop, Source),
    brief_texts(Source, Values, Texts),
    (   Texts = [First, Second, Third, _, _, _, _|_]
    ->  last(Texts, Last),
        comma_text([First, Second, Third, "...", Last], Text)
    ;   comma_text(Texts, Text)
    ).

%!  base_head(+Loop:compound, -Head:callable) is nondet.
%
%   A copy of the head of a clause that calls no predicate of the cycle.

base_head(Loop, Head) :-
    cycle_key(Loop, Key),
    recurrence_cycle(Loop, Cycle),
    maplist(activation_key, Cycle, Keys),
    recurrence_program(Loop, Program),
    program_clauses(Program, Key, Clauses),
    member(clause(Stored, Body, _), Clauses),
    \+ ( body_goal(Body, call(Callee, _, _)), memberchk(Callee, Keys) ),
    copy_term(Stored, Head).

%!  base_pattern(+Loop:compound, ?Position:positive_integer) is nondet.
%
%   A base case has a constant or a structure at Position, where the cycle has a known argument.

base_pattern(Loop, Position) :-
    argument_trend(Loop, Position, _, Value),
    nonvar(Value),
    once(( base_head(Loop, Head), arg(Position, Head, Pattern), nonvar(Pattern) )).

%!  base_number(+Loop:compound, +Position:positive_integer, -Number:number) is nondet.
%
%   A base case wants Number at Position: by name, or by repeating an argument that stays Number.

base_number(Loop, Position, Number) :-
    base_head(Loop, Head),
    arg(Position, Head, Wanted),
    (   number(Wanted)
    ->  Number = Wanted
    ;   var(Wanted),
        argument_trend(Loop, Other, constant, Value),
        number(Value),
        Number = Value,
        Other \== Position,
        arg(Other, Head, Same),
        Same == Wanted
    ).

%!  site_argument(+Site:compound, ?Position:positive_integer, -Received:any, -Passed:any) is nondet.

site_argument(Site, Position, Received, Passed) :-
    site_received(Site, Heads),
    site_passed(Site, Arguments),
    nth1(Position, Heads, Received),
    nth1(Position, Arguments, Passed).

%!  takes_apart(+Site:compound, ?Position:positive_integer, -Pattern:compound) is nondet.
%
%   The head has Pattern at Position, and the call gets a smaller term made of its variables.

takes_apart(Site, Position, Pattern) :-
    site_received(Site, Heads),
    site_passed(Site, Arguments),
    nth1(Position, Heads, Pattern),
    compound(Pattern),
    once(( member(Passed, Arguments),
           shares_variable(Passed, Pattern),
           (   var(Passed)
           ->  \+ ( member(Whole, Heads), Whole == Passed )
           ;   nodes(Passed, Less),
               nodes(Pattern, More),
               Less < More
           )
         )).

nodes(Term, Count) :-
    findall(-, sub_term(_, Term), Nodes),
    length(Nodes, Count).

%!  argument_label(+Loop:compound, +Site:compound, +Position:positive_integer, -Label:string)
%!      is det.
%
%   Label can open a sentence. Site is an opening site.

argument_label(Loop, Site, Position, Label) :-
    (   site_received(Site, Heads),
        nth1(Position, Heads, Variable),
        var(Variable),
        site_text(Loop, Site, Variable, Name),
        \+ sub_string(Name, 0, _, _, "_")
    ->  format(string(Label), "Argument ~d (~s)", [Position, Name])
    ;   format(string(Label), "Argument ~d", [Position])
    ).

%!  site_text(+Loop:compound, +Site:compound, +Term:any, -Text:string) is det.
%!  site_goal_text(+Loop:compound, +Site:compound, +Goal:any, -Text:string) is det.
%
%   A part of the clause of Site, with its variable names.

site_text(Loop, Site, Term, Text) :-
    site_notation(Loop, Site, Notation),
    pruned(12, Term, Shown),
    term_text(Notation, 999, Shown, Text).

site_goal_text(Loop, Site, Goal, Text) :-
    site_notation(Loop, Site, Notation),
    pruned(12, Goal, Shown),
    goal_text(Notation, Shown, Text).

site_notation(Loop, Site, notation(Source, Names)) :-
    recurrence_source(Loop, Source),
    site_names(Site, Names).

%!  predicate_text(+Loop:compound, +Site:compound, -Text:string) is det.
%
%   The indicator of the predicate or nonterminal whose clause has Site.

predicate_text(Loop, Site, Text) :-
    site_clause(Site, origin(_, _, Key, _)),
    recurrence_source(Loop, Source),
    (   site_neck(Site, Neck),
        grammar_neck(Neck)
    ->  nonterminal_text(Source, Key, Text)
    ;   key_text(Source, Key, Text)
    ).

%!  comparison(+Goal:any, -Left:any, -Relation:atom, -Right:any) is nondet.
%
%   Goal lets through only where Relation holds: `less`, `greater`, `equal` or `other`. Each
%   comparison is also given the other way round.

comparison(Goal, Left, Relation, Right) :-
    nonvar(Goal),
    (   ( Goal = (\+ Negated) ; Goal = not(Negated) )
    ->  comparison(Negated, Left, Opposite, Right),
        memberchk(Opposite-Relation, [less-greater, greater-less, equal-other, other-equal])
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, [One, Other]),
        relation(Names, Forwards, Backwards),
        memberchk(Name, Names)
    ->  ( Left-Relation-Right = One-Forwards-Other ; Left-Relation-Right = Other-Backwards-One )
    ).

relation([<, =<, #<, #=<], less, greater).
relation([>, >=, #>, #>=], greater, less).
relation([=:=, ==, =], equal, equal).
relation([=\=, \==, \=, dif, #\=], other, other).

%!  constraint(+Goal:any) is semidet.
%!  negation(+Goal:any) is semidet.
%!  output(+Goal:any) is semidet.

constraint(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [#=, #\=, #<, #=<, #>, #>=, in, ins]).

negation(Goal) :-
    nonvar(Goal),
    ( Goal = (\+ _) -> true ; Goal = not(_) ).

output(Goal) :-
    callable(Goal),
    functor(Goal, Name, _, _),
    memberchk(Name, [write, writeln, writeq, print, format, write_term, portray_clause, debug]).

%!  holds(+Term:any, +Part:any) is semidet.
%!  shares_variable(+Term:any, +Other:any) is semidet.
%
%   For written terms, which are small and finite.

holds(Term, Part) :-
    sub_term(Found, Term),
    Found == Part,
    !.

shares_variable(Term, Other) :-
    term_variables(Term, Variables),
    member(Variable, Variables),
    holds(Other, Variable),
    !.
