:- module(test_bounded, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(thread)).
:- use_module(library(time)).
:- use_module('../prolog/nonterm/analysis/core').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/verdict/bounded').
:- use_module('support/pure_programs').

:- public letters//0.

letters --> [].
letters --> [a], letters.

small([clauses([(p(X) :- q(X, _)), (q(s(X), Y) :- q(X, Y)), (r(a, b) :- true)])]).

%   Its powers grow doubly exponentially.

explosive([t(a), t(b), (t(f(X, Y)) :- t(X), t(Y))]).

:- meta_predicate leaves_no_choice(0).

leaves_no_choice(Goal) :-
    call_cleanup(Goal, Finished = true),
    Finished == true.

open_stores(Count) :-
    aggregate_all(count,
                  (   current_blob(Store, nonterm_store),
                      catch(store_statistics(Store, _, _), error(existence_error(_, _), _), fail)
                  ),
                  Count).

random_conditions(Seed, All) :-
    seeded_pure_program(Seed, Program),
    pure_clauses(Program, Clauses),
    findall(Conditions, loop_conditions(_, 3, Conditions, [clauses(Clauses)]), All).

bad_call(nowhere/7, 1, [], existence_error(_, _)).
bad_call(append/3, -1, [], domain_error(not_less_than_zero, -1)).
bad_call(append/3, 1.0, [], type_error(_, 1.0)).
bad_call(append/3, _, [], instantiation_error).
bad_call(append, 1, [], type_error(predicate_indicator, append)).
bad_call(f(_), 1, [], type_error(predicate_indicator, _)).
bad_call(1/_, 1, [], type_error(atom, 1)).
bad_call(_/a, 1, [], type_error(_, a)).
bad_call(append/3, 1, [semantics(other)], domain_error(_, _)).

bad_class(_, loop(p, []), instantiation_error).
bad_class(p, _, instantiation_error).
bad_class(1, loop(p, []), type_error(callable, 1)).
bad_class(p, p, type_error(loop_condition, p)).
bad_class(p(a), loop(p(a), [2-_]), domain_error(_, 2)).

:- begin_tests(bounded).

test(library_append, Conditions =@= [First, Second]) :-
    First = loop(append([A|_], _, [A|_]), [2-_]),
    Second = loop(append([B, C|_], _, [B, C|_]), [2-_]),
    loop_conditions(append/3, 2, Conditions, []).

test(grammar_rule, Modes == [[2]]) :-
    looping_modes(test_bounded:letters//0, 1, Modes, []).

test(bound_indicator_is_deterministic,
     forall(member(Name, [binary_unfoldings, loop_dictionary, loop_conditions, looping_modes]))) :-
    small(Options),
    leaves_no_choice(call(Name, p/1, 2, _, Options)).

test(unbound_indicator, All == [p/1-[[]], q/2-[[2]], r/2-[]]) :-
    small(Options),
    findall(PI-Modes, looping_modes(PI, 1, Modes, Options), All).

test(partly_bound_indicator, Names-Arities-Rules == [q, r]-[1]-[q//0, r//0]) :-
    small(Options),
    findall(Name, looping_modes(Name/2, 1, _, Options), Names),
    findall(Arity, looping_modes(p/Arity, 1, _, Options), Arities),
    findall(Name//Arity, looping_modes(Name//Arity, 1, _, Options), Rules).

test(qualified_indicator_in_a_text, Own-Other-All == []-[[]]-[p/0]) :-
    Options = [clauses([p, (other:p :- other:p)])],
    looping_modes(p/0, 1, Own, Options),
    looping_modes(other:p/0, 1, Other, Options),
    findall(PI, looping_modes(other:PI, 1, _, Options), All).

test(a_name_in_two_modules, Pairs == [pair(Sequence, [p/0-[], (other:p/0)-[]])]) :-
    Sequence = [(p :- other:p), (other:p :- other:p)],
    loop_dictionary(p/0, 1, Pairs, [clauses(Sequence)]).

% Under its own name the class would hold calls of the program's append/3, which is a fact.
test(renamed_import, Results =@= [[loop(joined([A|_], _, [A|_]), [2-_])], [joined/3], joined/3]) :-
    Options = [clauses([(:- use_module(library(lists), [append/3 as joined])), append(_, _, _)])],
    loop_conditions(joined/3, 1, Conditions, Options),
    binary_unfoldings(joined/3, 1, Clauses, Options),
    setof(Name/Arity, Head^Body^(member((Head :- Body), Clauses), functor(Head, Name, Arity)), PIs),
    loop_dictionary(joined/3, 1, [pair(_, [PI-_])], Options),
    Results = [Conditions, PIs, PI].

test(bound_result, fail) :-
    small(Options),
    loop_conditions(q/2, 1, [], Options).

test(only_what_is_reached, Modes == []) :-
    explosive(Clauses),
    looping_modes(p/0, 50, Modes, [clauses([p|Clauses]), memory_limit(10000000)]).

test(several_keys, Modes == [[[]], [[2]], []]) :-
    small(Options),
    load_source(user, Options, Source),
    source_keys(Source, Keys),
    source_program(Source, Keys, Program),
    keys_looping_modes(Program, Keys, 1, Options, Pairs),
    pairs_keys_values(Pairs, Keys, Modes).

test(a_fixpoint_ends_the_iteration, Clauses == [(p :- p)]) :-
    Max is 10 ** 30,
    binary_unfoldings(p/0, Max, Clauses, [clauses([(p :- p)])]).

test(doubling_argument, Modes-Count == [[1]]-40) :-
    Options = [clauses([(p(X) :- p(f(X, X)))]), memory_limit(5000000)],
    looping_modes(p/1, 40, Modes, Options),
    binary_unfoldings(p/1, 40, Clauses, Options),
    length(Clauses, Count).

test(doubling_head, Modes == [[]]) :-
    looping_modes(p/1, 40, Modes, [clauses([(p(f(X, X)) :- p(X))]), memory_limit(5000000)]).

test(occurs_check, Clauses =@= [(p :- q(Y, f(Y)))]) :-
    binary_unfoldings(p/0, 3, Clauses, [clauses([(p :- q(X, f(X)), p), q(X, X)])]).

test(wide_predicate, Modes == [Positions]) :-
    numlist(1, 100, Positions),
    findall(f(_), member(_, Positions), Arguments),
    Atom =.. [p|Arguments],
    loop_conditions(p/100, 2, [_], [clauses([(Atom :- Atom)])]),
    looping_modes(p/100, 2, Modes, [clauses([(Atom :- Atom)])]).

test(long_list, Modes == [[1]]) :-
    length(List, 200000),
    looping_modes(p/1, 2, Modes, [clauses([(p(List) :- p(List))])]).

test(constants, Clauses =@= [(Fact :- true)]) :-
    Big is 2 ** 100,
    Fact = p(Big, 1.5, "text", [], '[]', f(), '\u03bb'),
    binary_unfoldings(p/7, 1, Clauses, [clauses([Fact])]).

test(a_class_of_a_returning_predicate_is_covered) :-
    Clauses = [(p(f(X)) :- p(f(f(X)))), (p(g(X)) :- p(f(X)))],
    loop_conditions(p/1, 1, Conditions, [clauses(Clauses)]),
    once(( member(Condition, Conditions), in_loop_class(p(_), Condition) )).

test(each_call_is_tried_against_each_loop) :-
    seeded_pure_program(544, Program),
    pure_clauses(Program, Clauses),
    loop_conditions(p/2, 2, Conditions, [clauses(Clauses)]),
    once(( member(Condition, Conditions), in_loop_class(p(f(X), f(X)), Condition) )).

test(class_membership_binds_nothing, Query-Condition =@= Before) :-
    Query = p(_, g(_)),
    Condition = loop(p(f(_), _), [2-g(_)]),
    copy_term(Query-Condition, Before),
    in_loop_class(Query, Condition).

test(a_class_holds_its_atom) :-
    in_loop_class(p(f(_)), loop(p(f(_)), [1-g(_)])).

test(outside_the_class, [forall(member(Query, [p(a, g(a)), p(_, _), q(_, g(a))])), fail]) :-
    in_loop_class(Query, loop(p(f(_), _), [2-g(_)])).

test(bad_call, [forall(bad_call(PI, Max, Options, Error)), throws(error(Error, _))]) :-
    loop_conditions(PI, Max, _, Options).

test(bad_class, [forall(bad_class(Query, Condition, Error)), throws(error(Error, _))]) :-
    in_loop_class(Query, Condition).

test(cyclic_indicator, error(domain_error(acyclic_term, _))) :-
    PI = PI/1,
    loop_conditions(PI, 1, _, []).

test(cyclic_query, error(domain_error(acyclic_term, _))) :-
    Query = p(Query),
    in_loop_class(Query, loop(p(_), [])).

test(time_limit, Ball == time_limit_exceeded) :-
    explosive(Clauses),
    catch(call_with_time_limit(0.05, looping_modes(t/1, 50, _, [clauses(Clauses)])), Ball, true).

test(memory_limit, error(resource_error(memory))) :-
    explosive(Clauses),
    looping_modes(t/1, 50, _, [clauses(Clauses), memory_limit(3000000)]).

test(every_allocation_may_fail, Outcomes == [finished, stopped]) :-
    small(Options),
    findall(Outcome,
            (   between(1, 300, Step),
                Bytes is Step * 401,
                catch(( loop_conditions(p/1, 4, _, [memory_limit(Bytes)|Options]),
                        Outcome = finished
                      ),
                      error(resource_error(memory), _),
                      Outcome = stopped)
            ),
            All),
    sort(All, Outcomes).

test(stores_are_released_however_a_call_ends, After == Before) :-
    open_stores(Before),
    small(Options),
    explosive(Clauses),
    once(loop_conditions(_, 2, _, Options)),
    \+ loop_conditions(_, 2, none, Options),
    catch(( loop_dictionary(_, 2, _, Options), throw(stop) ), stop, true),
    catch(call_with_time_limit(0.02, looping_modes(t/1, 50, _, [clauses(Clauses)])),
          time_limit_exceeded, true),
    open_stores(After).

test(threads, Together =@= Alone) :-
    numlist(1, 60, Seeds),
    maplist(random_conditions, Seeds, Alone),
    findall(random_conditions(Seed, _), member(Seed, Seeds), Goals),
    concurrent(4, Goals, []),
    maplist(arg(2), Goals, Together).

:- end_tests(bounded).
