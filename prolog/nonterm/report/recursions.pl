:- module(nonterm_recursions,
          [ recursion_hint/5            % +Source, +Key, +Clause, +Steps, -Hint
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(solution_sequences)).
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
    (   written_recursion(Source, Key, Origin, Recursion),
        clause_hint(Recursion, Last, Hint)
    ;   cycle_hint(First, Last, Steps, Body, Source, Hint)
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
    \+ (   member(Argument, Passed),
           var(Argument),
           free_of_var(Argument, Received),
           nth1(Other, Passed, Same),
           Same == Argument,
           ground_argument(Other, Last)
       ),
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
    Format = "The recursion relies on argument ~d, ~s, getting smaller. Here that is not fully \c
              bound, so the head builds a larger term instead of taking one apart. Bind or bound \c
              it before the recursive call, or test for the end without unifying.".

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

cycle_hint(First, Last, _, _, _, counting-Format-[Position, From, To]) :-
    compound(First),
    arg(Position, First, From),
    arg(Position, Last, To),
    number(From),
    number(To),
    From =\= To,
    Format = "Argument ~d goes from ~w to ~w and on, and no test in the recursive clause stops it. \c
              A base case does not: on backtracking Prolog tries the other clauses too. Guard the \c
              recursive clause with a comparison.".
cycle_hint(_, Last, Steps, Body, Source, revisit-Format-Texts) :-
    Steps = [_, _, _|_],
    forall(member(step(Goal, _), Steps), same_predicate(Goal, Last)),
    (   limit(1, negated_goal(Body, Test))
    ->  brief_texts(Source, [Test], Texts),
        Format = "The search comes back to a state that it has been in, although the clause tests \c
                  \\+ ~s. Check that this test can fail for a state already visited."
    ;   Texts = [],
        Format = "The search comes back to a state that it has been in. Pass on a list of the \c
                  states visited, and refuse to enter one of them again."
    ).
cycle_hint(_, Last, _, _, Source, no_progress-Format-Texts) :-
    brief_texts(Source, [Last], Texts),
    Format = "Nothing gets smaller on the way to ~s, and the goals after that call come too late \c
              to stop it. Whatever bounds the recursion must run before the call.".

same_predicate(One, Other) :-
    functor(One, Name, Arity, _),
    functor(Other, Name, Arity, _).

negated_goal(and(Left, Right), Goal) :-
    ( negated_goal(Left, Goal) ; negated_goal(Right, Goal) ).
negated_goal(if(Condition, fail, true), Goal) :-
    ( Condition = call(_, Goal, _) ; Condition = builtin(Goal, _) ).
