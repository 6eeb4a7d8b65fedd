:- module(nonterm_order_hints,
          [ left_recursion_hint/2,      % +Loop, -Hint
            more_left_recursion_hint/2, % +Loop, -Hint
            late_constraint_hint/2,     % +Loop, -Hint
            late_goal_hint/2,           % +Loop, -Hint
            clause_order_hint/2         % +Loop, -Hint
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../source').
:- use_module('../activations').
:- use_module('../call_sites').
:- use_module('../clause_trees').
:- use_module('../queries').
:- use_module('../reach').
:- use_module('../recurrence').
:- use_module('../terms').
:- use_module(bindings).
:- use_module(features).

/** <module> Hints on the order of goals and clauses
*/

%!  left_recursion_hint(+Loop:compound, -Hint:compound) is semidet.

left_recursion_hint(Loop, hint(left_recursion, Format, [Indicator, Through])) :-
    once(opening_site(Loop, Opening)),
    recurrence_cycle(Loop, [_|Calls]),
    maplist(activation_site, Calls, Sites),
    \+ memberchk(none, Sites),
    (   site_neck(Opening, Neck),
        grammar_neck(Neck)
    ->  reads_nothing(Loop, Opening, Sites),
        Format = "~s is left recursive~s: it calls itself before it has read any input. Parse the \c
                  first item, and leave the rest to a second nonterminal that reads something \c
                  before it calls itself."
    ;   maplist(first_goal, Sites),
        once(( member(Site, Sites), site_after(Site, [_|_]) )),
        keeps_its_question(Loop, Opening),
        Format = "~s is left recursive~s: it calls itself before any other goal has taken a step. \c
                  Let the rule start with a goal that does, such as a fact under a name of its \c
                  own, or table the predicate."
    ),
    predicate_text(Loop, Opening, Indicator),
    convlist(other_predicate(Loop, Indicator), Sites, Found),
    list_to_set(Found, Others),
    (   Others == []
    ->  Through = ""
    ;   listed(4, Others, "and", List),
        string_concat(", through ", List, Through)
    ).

other_predicate(Loop, Indicator, Site, Other) :-
    predicate_text(Loop, Site, Other),
    Other \== Indicator.

first_goal(Site) :-
    site_before(Site, []).

%   Either nothing stands before the calls, or what does matches the empty list.

reads_nothing(Loop, Opening, Sites) :-
    (   maplist(first_goal, Sites)
    ->  true
    ;   site_received(Opening, Heads),
        length([_|Heads], Input),
        argument_trend(Loop, Input, constant, Value),
        is_list(Value)
    ).

%   The call asks the same again, though it may build a result in its last argument. That leaves
%   out a recursion over a list that happens to be unbound, and a generator that computes each
%   answer from the one before.

keeps_its_question(Loop, Site) :-
    site_received(Site, Heads),
    length(Heads, Arity),
    forall(takes_apart(Site, Position, _), ( Position =:= Arity, Position > 1 )),
    \+ ( argument_trend(Loop, _, Trend, _), \+ memberchk(Trend, [constant, periodic(_)]) ),
    (   argument_trend(Loop, _, _, Value),
        nonvar(Value)
    ->  true
    ;   \+ takes_apart(Site, _, _),
        site_after(Site, After),
        \+ ( member(Goal, After), ( subsumes_term(_ is _, Goal) ; subsumes_term(_ = _, Goal) ) )
    ).

%!  more_left_recursion_hint(+Loop:compound, -Hint:compound) is semidet.
%
%   Other predicates that the query reaches start by calling themselves with what they were given.

more_left_recursion_hint(Loop, hint(left_recursion, Format, [List, Verb])) :-
    recurrence_source(Loop, Source),
    recurrence_query(Loop, Query),
    query_call(Query, Program, Root, _),
    recurrence_cycle(Loop, Cycle),
    maplist(activation_key, Cycle, Known),
    editable_keys(Source, Program, Root, Keys),
    findall(Text,
            (   member(Key, Keys),
                \+ memberchk(Key, Known),
                once(left_recursive(Source, Program, Key, Text))
            ),
            [First|Others]),
    listed(4, [First|Others], "and", List),
    ( Others == [] -> Verb = "is" ; Verb = "are" ),
    Format = "~s ~s left recursive too, so mending one rule may not be enough.".

left_recursive(Source, Program, Key, Text) :-
    source_clauses(Source, Key, Clauses),
    member(written(Term, _, _), Clauses),
    term_rule(Term, rule(Head, Neck, block([goal(Call), _|_], _))),
    callable(Call),
    rule_head(Head, Name, Received),
    rule_head(Call, Name, Passed),
    same_length(Received, Passed),
    program_keys(Program, Keys),
    memberchk(Key, Keys),
    program_tabling(Program, Key, none),
    (   grammar_neck(Neck)
    ->  nonterminal_text(Source, Key, Text)
    ;   maplist(var, Received),
        key_text(Source, Key, Text)
    ).

%!  late_constraint_hint(+Loop:compound, -Hint:compound) is nondet.

late_constraint_hint(Loop, hint(late_constraint, Format, [Text])) :-
    closing_site(Loop, Site),
    site_goal(Site, Call),
    site_before(Site, Before),
    \+ ( member(Early, Before), constraint(Early) ),
    site_after(Site, After),
    member(Goal, After),
    constraint(Goal),
    shares_variable(Call, Goal),
    site_goal_text(Loop, Site, Goal, Text),
    Format = "The constraint ~s comes after the recursive call, too late to stop it. Post it \c
              before the call, with one that bounds the number, such as N #> 0.".

%!  late_goal_hint(+Loop:compound, -Hint:compound) is nondet.
%
%   A goal that waits for the loop relates its unbound arguments to something known.

late_goal_hint(Loop, hint(late_goal, Format, [Late, Call])) :-
    chain_activations(Loop, Chain),
    nextto(Activation, Caller, Chain),
    own_activation(Loop, Caller),
    activation_site(Activation, Site),
    Site \== none,
    call_values(Site, Values),
    convlist(variable_if(nonground), Values, Open),
    head_values(Site, Given),
    convlist(variable_if(ground), Given, Known),
    site_after(Site, After),
    limiting_goal(After, Open, Known, Goal),
    site_goal(Site, Written),
    \+ other_branch(Loop, Site, Goal),
    maplist(site_goal_text(Loop, Site), [Goal, Written], [Late, Call]),
    Format = "~s comes after ~s, too late to limit it: a later goal can reject answers, but \c
              cannot stop the search for more.".

%   A second recursive call matters only if it would bind the argument that the loop builds.

other_branch(Loop, Site, Goal) :-
    site_goal(Site, Call),
    callable(Goal),
    functor(Call, Name, Arity, _),
    functor(Goal, Name, Arity, _),
    \+ (   open_argument(Loop, _, Position),
           arg(Position, Call, Open),
           shares_variable(Open, Goal)
       ).

variable_if(Wanted, Variable-Value, Variable) :-
    ( ground(Value) -> Wanted == ground ; Wanted == nonground ).

limiting_goal([Goal|Goals], Open, Known, Limiting) :-
    (   \+ output(Goal),
        shares_variable(Open, Goal)
    ->  (   (   shares_variable(Known, Goal)
            ;   comparison(Goal, Side, _, Other),
                ground(Other),
                shares_variable(Open, Side)
            )
        ->  Limiting = Goal
        ;   limiting_goal(Goals, Open-Goal, Known, Limiting)
        )
    ;   limiting_goal(Goals, Open, Known, Limiting)
    ).

%!  clause_order_hint(+Loop:compound, -Hint:compound) is semidet.
%
%   A trial run has no answer, but has one once the recursive clause comes last.

clause_order_hint(Loop, hint(clause_order, Format, [])) :-
    \+ recurrence_trends(Loop, unknown),
    once(opening_site(Loop, Site)),
    site_clause(Site, origin(_, _, Key, Number)),
    recurrence_source(Loop, Source),
    source_clauses(Source, Key, Clauses),
    nth1(Number, Clauses, Recursive, Others),
    nth1(Number, Others, _),
    site_term(Site, Term),
    \+ holds(Term, !),
    recurrence_query(Loop, Query),
    query_run(Query, limits(1000, 1), run(overrun(_), [])),
    append(Others, [Recursive], Reordered),
    source_with_clauses(Source, Key, Reordered, Changed),
    query_goal(Query, Goal),
    goal_run(Changed, Goal, limits(1000, 1), run(_, [_])),
    Format = "The recursive clause comes first, so the recursion goes on before the clauses below \c
              it are tried. Put it last, and the query gets an answer, though it may still loop \c
              after that.".
