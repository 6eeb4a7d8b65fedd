:- module(test_lemmas, []).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(option), []).
:- use_module(library(ordsets), []).
:- use_module(library(dcg/basics), []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(rbtrees)).
:- use_module(library(solution_sequences)).
:- use_module(library(sort), []).
:- use_module('../prolog/nonterm/program/builtins').
:- use_module('../prolog/nonterm/program/builtins/lemmas').
:- use_module('support/builtin_claims').

/** <module> Each lemma on a library predicate, against real runs on damaged and partial structures
*/

samples(Count) :-
    ( getenv('SAMPLES', Text) -> atom_number(Text, Count) ; Count = 300 ).

lemma(Module:Name/Arity) :-
    library_lemma(Module:Head, _, _),
    functor(Head, Name, Arity).

claims(Goal, Properties) :-
    library_lemma(Goal, _, Form),
    !,
    (   Form = if(row(Test), (_, Then), Else)
    ->  ( call(Test) -> Then = step(Properties, _) ; Else = step(Properties, _) )
    ;   Form = step(Properties, _)
    ).

argument(Module, Argument) :-
    random_member(Kind, [variable, variable, key, tree, tree, pairs, sets]),
    whole(Kind, Module, Whole),
    ( maybe(0.4) -> damaged(Whole, Argument) ; Argument = Whole ).

whole(variable, _, _).
whole(key, _, Key) :-
    random_between(1, 6, Key).
whole(tree, lists, Bound) :-
    !,
    random_member(Bound, [-1, 2, 3, 5, 2.0]).
whole(pairs, swi_option, Options) :-
    !,
    random_member(Options, [[a(1)], [b=2, a(_)], [c(1), c(2), b(x)], d{a: 1}, _{b: 2}]).
whole(pairs, _, Pairs) :-
    random_between(0, 6, Count),
    randset(Count, 6, Keys),
    findall(Key-v(Key), member(Key, Keys), Pairs).
whole(sets, _, Sets) :-
    random_member(Sets, [[], [[1, 2], [2, 3]], [[2, 1], [], [1]], [1, 3], [3, 2, 2]]).
whole(tree, Module, Tree) :-
    whole(pairs, assoc, Pairs),
    (   Module == rbtrees
    ->  list_to_rbtree(Pairs, Tree),
        ( maybe -> numbervars(Tree, 0, _) ; true )
    ;   list_to_assoc(Pairs, Tree)
    ).

damaged(Term, Damaged) :-
    (   maybe(0.12)
    ->  random_member(Damaged, [_, _, _, t, ''])
    ;   compound(Term),
        \+ is_dict(Term)
    ->  Term =.. [Name|Arguments],
        maplist(damaged, Arguments, Others),
        Damaged =.. [Name|Others]
    ;   Damaged = Term
    ).

% Result is `succeeded`, or Goal-Property for a property that the run refutes.
trial(Module:Name/Arity, Result) :-
    samples(Count),
    between(1, Count, _),
    functor(Head, Name, Arity),
    ignore(Head = predsort(compare, _, _)),
    once(library_lemma(Module:Head, Fresh, _)),
    term_variables(Fresh-Head, Variables),
    append(Fresh, Open, Variables),
    maplist(argument(Module), Open),
    claims(Module:Head, Properties),
    call_with_inference_limit(outcomes(Module:Head, Outcomes, _), 20 000, Ended),
    (   ( Ended == inference_limit_exceeded ; length(Outcomes, 300) )
    ->  member(terminates(Tests), Properties),
        maplist(test_holds, Tests),
        Result = Head-terminates(Tests)
    ;   member(Property, Properties),
        \+ respected(Property, Module:Head, Outcomes)
    ->  Result = Head-Property
    ;   memberchk(answer(_), Outcomes),
        Result = succeeded
    ).

:- begin_tests(lemmas).

test(predicates, [forall(lemma(Key)), true(Results == [succeeded])]) :-
    set_random(seed(1)),
    findall(Result, limit(3, distinct(Result, trial(Key, Result))), Results).

test(a_number_takes_input,
     [ forall(( member(Name, [number, integer, float]), member(Number, [_, 1, 1.5]),
                member(Codes, [_, `1`, `1.5x`, `x`, []]), \+ maplist(var, [Number, Codes]) ))
     ]) :-
    Goal =.. [Name, Number, Codes, Rest],
    call_lemma(dcg_basics:_, Goal, [size(inside(Rest, Codes))]),
    forall(limit(5, catch(dcg_basics:Goal, error(_, _), fail)),
           ( Codes = [_|Later], sub_term(Tail, Later), Tail == Rest )).

test(options, [ forall(( member(Goal, [ option(a(_), Options), option(a(_), Options, d),
                                        select_option(a(_), Options, _),
                                        select_option(a(_), Options, _, d) ]),
                         member(Options, [[], [a(1)], [b(_), a=f(2)], d{a: 1}, [a(_)|_], [a]])
                       )) ]) :-
    call_lemma(swi_option:_, Goal, [Property]),
    outcomes(swi_option:Goal, Outcomes, _),
    respected(Property, swi_option:Goal, Outcomes).

test(parts_of_a_layout_are_ground_or_untouched,
     forall(member(Layout, [ 1-2, term_position(0, 3, 1, 2, [0-1, 2-3]), f(a),
                             parentheses_term_position(0, 5, term_position(1, 4, 2, 3, [1-2, 3-4])),
                             parentheses_term_position(0, 3, 1-2) ]))) :-
    '$expand':f2_pos(Layout, Left, Right, New, A, B),
    (   ground(Left-Right)
    ->  true
    ;   term_variables(New, Own),
        append([Left, Right, A, B], Own, Variables),
        term_variables(Variables, Distinct),
        Distinct == Variables
    ).

test(option_of_two_arguments, fail) :-
    call_lemma(swi_option:_, option(a(_, _), [], d), _).

:- end_tests(lemmas).
