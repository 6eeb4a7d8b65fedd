:- module(nonterm_recursions,
          [ recursion_hint/5            % +Source, +Key, +Clause, +Steps, -Hint
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../program').
:- use_module('../source').
:- use_module(rules).
:- use_module(terms).

/** <module> The usual ways in which a recursion goes wrong

The head of the recursive clause is compared with its recursive call, in the user's own words, and
the first call of the cycle with the last.
*/

%!  recursion_hint(+Source, +Key:compound, +Clause:compound, +Steps:list, -Hint:pair) is multi.
%
%   Hint is `Kind-Format-Values`, the most telling first. Clause has the last of Steps, a call of
%   Key.

recursion_hint(Source, Key, clause(_, Body, Origin), Steps, Hint) :-
    Steps = [step(First, _)|_],
    last(Steps, step(Last, _)),
    (   state_hint(First, Last, Steps, Body, Hint)
    ;   written_recursion(Source, Key, Origin, Recursion),
        clause_hint(Recursion, Last, Hint)
    ;   cycle_hint(First, Last, Source, Hint)
    ).

%   recursion(Notation, Rule, HeadArguments, CallArguments), for each call of a clause to itself.

written_recursion(Source, Key, origin(_, _, Owner, Number), Recursion) :-
    key_indicator(Key, Home),
    key_indicator(Owner, Home),
    \+ source_library_key(Source, Home),
    source_clauses(Source, Home, Clauses),
    nth1(Number, Clauses, written(Term, Given, _)),
    term_rule(Term, Rule),
    Rule = rule(Head, _, Block),
    rule_head(Head, Name, Received),
    block_goal(Block, Call),
    callable(Call),
    rule_head(Call, Name, Passed),
    same_length(Received, Passed),
    variable_names(Term, Given, Names),
    Recursion = recursion(notation(Source, Names), Rule, Received, Passed).

clause_hint(recursion(Notation, rule(_, _, Block), Received, Passed), _, visited-Format-Texts) :-
    nth1(Position, Received, Seen),
    var(Seen),
    nth1(Position, Passed, Longer),
    inside(Seen, Longer),
    block_goal(Block, Test),
    subsumes_term(\+ _, Test),
    inside(Seen, Test),
    maplist(goal_text(Notation), [Test, Seen], Texts),
    (   inside([Seen], Test)
    ->  Format = "The test ~s never stops the recursion. ~s is a list already; in brackets it \c
                  becomes the only element of another list, and no visited state is found."
    ;   Format = "The test ~s does not stop the recursion, although ~s keeps growing. Either it \c
                  misses the states already visited, or there is no end of new ones."
    ).
clause_hint(recursion(Notation, _, Received, Passed), Last, growth-Format-[Position|Texts]) :-
    nth1(Position, Received, From),
    nth1(Position, Passed, To),
    ground_argument(Position, Last),
    compound(To),
    \+ inside(To, From),
    To \== From,
    (   inside(From, To)
    ->  Format = "Argument ~d grows, from ~s in the head to ~s in the recursive call. The call \c
                  should get a part of what the head was given, not something built around it."
    ;   compound(From),
        size(From, Before),
        size(To, After),
        After >= Before,
        Format = "Argument ~d is ~s in the head and ~s in the recursive call, which need not be \c
                  smaller. The call should get a part of what the head was given, unwrapped."
    ),
    \+ (   nth1(Other, Received, Whole),
           nth1(Other, Passed, Part),
           inside(Part, Whole)
       ),
    \+ computed_input(Received, Passed, Last),
    maplist(term_text(Notation, 999), [From, To], Texts).
clause_hint(recursion(_, _, Received, Passed), _, symmetry-Format-[]) :-
    Received \== Passed,
    msort(Received, Sorted),
    msort(Passed, Same),
    Sorted == Same,
    Format = "The rule only swaps its arguments, so it can always be applied again. Give the \c
              facts a name of their own, and let the rule look them up both ways.".
clause_hint(recursion(_, rule(Head, Neck, block([goal(Call)|_], _)), Received, _), Last, Hint) :-
    grammar_neck(Neck),
    callable(Call),
    rule_head(Head, Name, _),
    rule_head(Call, Name, _),
    length(Received, Arity),
    Input is Arity + 1,
    ground_argument(Input, Last),
    indicator_text(Name//Arity, Indicator),
    Hint = left_recursion-"~s is left recursive: it calls itself before it has read any input. \c
                           Parse the first item, and leave the rest to a second nonterminal that \c
                           reads something before it calls itself."-[Indicator].
clause_hint(recursion(Notation, _, Received, Passed), Last, unbound-Format-[Position, Text]) :-
    \+ (   computed_input(Received, Passed, Last),
           arg(_, Last, Value),
           number(Value)
       ),
    \+ (   nth1(Known, Received, Whole),
           nth1(Known, Passed, Part),
           ground_argument(Known, Last),
           inside(Part, Whole)
       ),
    nth1(Position, Received, From),
    nth1(Position, Passed, To),
    compound(From),
    size(From, Before),
    size(To, After),
    After < Before,
    \+ ground_argument(Position, Last),
    term_text(Notation, 999, From, Text),
    (   From = [_|_]
    ->  Advice = "Fix its length before the recursion, as length/2 or same_length/2 do."
    ;   Advice = "Bind it before the call. If it must stay open, as in a difference list, stop \c
                  with a test by ==, which binds nothing."
    ),
    string_concat("The recursion relies on argument ~d, ~s, getting smaller. Here that is not \c
                   fully bound, so the head builds a larger term instead of taking one apart. ",
                  Advice, Format).

%   A growing argument may be an accumulator, while the body computes the one that matters.

computed_input(Received, Passed, Last) :-
    nth1(Position, Passed, Argument),
    var(Argument),
    free_of_var(Argument, Received),
    ground_argument(Position, Last).

ground_argument(Position, Goal) :-
    arg(Position, Goal, Argument),
    ground(Argument).

inside(Part, Whole) :-
    Part \== Whole,
    sub_term(Found, Whole),
    Found == Part,
    !.

size(Term, Size) :-
    findall(-, sub_term(_, Term), Nodes),
    length(Nodes, Size).

%   What the calls of the cycle show, whatever the clause looks like.

state_hint(First, Last, Steps, _, revisit-Format-[]) :-
    Steps = [_, step(Middle, _), _|_],
    maplist(known_arguments, [First, Middle, Last], [Name-State, Name-Other, Name-Same]),
    State == Same,
    State \== Other,
    Format = "The search comes back to a state that it has been in. Pass on a list of the states \c
              visited, and refuse to enter one of them again.".
state_hint(_, Last, _, Body, late_constraint-Format-[]) :-
    functor(Last, Name, Arity, _),
    findall(Leaf, body_goal(Body, Leaf), Leaves),
    append(_, [call(_, Call, _)|Later], Leaves),
    functor(Call, Name, Arity, _),
    ( member(opaque(constraint, Goal, _), Later) ; member(builtin(Goal, _), Later) ),
    functor(Goal, Relation, 2),
    sub_atom(Relation, 0, _, _, #),
    Format = "The constraints come after the recursive call, too late to stop it. Post them \c
              before it, with one that bounds the number, such as N #> 0.".

known_arguments(Goal, Name-Known) :-
    rule_head(Goal, Name, Arguments),
    include(ground, Arguments, Known).

cycle_hint(First, Last, _, counting-Format-[Position, From, To]) :-
    compound(First),
    arg(Position, First, From),
    arg(Position, Last, To),
    number(From),
    number(To),
    From =\= To,
    Format = "Argument ~d goes from ~w to ~w and on, and no test in the recursive clause stops \c
              it. A base case does not: on backtracking Prolog tries the other clauses too. Guard \c
              the recursive clause with a comparison.".
cycle_hint(First, Last, Source, generator-Format-Texts) :-
    rule_head(First, _, [Argument|Arguments]),
    maplist(var, [Argument|Arguments]),
    brief_texts(Source, [Last], Texts),
    Format = "~s is called with nothing bound, so nothing limits its recursion. A test after the \c
              call can reject answers but cannot stop the search. Pass the limit in as an \c
              argument, and check it before the recursive call.".
cycle_hint(_, Last, Source, no_progress-Format-Texts) :-
    brief_texts(Source, [Last], Texts),
    Format = "Nothing gets smaller on the way to ~s, and the goals after that call come too late \c
              to stop it. Whatever bounds the recursion must run before the call.".
