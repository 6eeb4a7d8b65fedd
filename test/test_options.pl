:- module(test_options, []).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/options').

:- begin_tests(options).

test(valid) :-
    check_options([ file('p.pl'), semantics(skeleton), terminating([[1], []]), time_limit(0.5),
                    memory_limit(1000), encoding(utf8),
                    assume([terminates(p(+, -)), grounds(m:p(+, +)), safe(p/2), static(m:g//0)]) ]).

bad(_, instantiation_error).
bad(foo, type_error(list, foo)).
bad([_], instantiation_error).
bad([colour(red)], domain_error(nonterm_option, colour(red))).
bad([semantics(datalog)], domain_error(semantics, datalog)).
bad([semantics(_)], instantiation_error).
bad([time_limit(0)], domain_error(positive_number, 0)).
bad([time_limit(soon)], type_error(number, soon)).
bad([memory_limit(1.5)], type_error(integer, 1.5)).
bad([clauses(p)], type_error(list, p)).
bad([file(_)], instantiation_error).
bad([file(a), clauses([])], domain_error(nonterm_options, [file, clauses])).
bad([terminating([[0]])], type_error(positive_integer, 0)).
bad([assume([pure(p/1)])], domain_error(declaration, pure(p/1))).
bad([assume([terminates(1)])], type_error(callable, 1)).
bad([assume([safe(p)])], type_error(predicate_indicator, p)).
bad([assume([safe(p/100000000000)])], representation_error(max_procedure_arity)).
bad([encoding(ebcdic)], domain_error(encoding, ebcdic)).

test(invalid, [forall(bad(Options, Formal)), error(Formal)]) :-
    check_options(Options).

test(cyclic, error(domain_error(acyclic_term, _))) :-
    Term = f(Term),
    check_options([clauses([Term])]).

test(first_or_default, Limit-Semantics == 3-prolog) :-
    Options = [time_limit(3), time_limit(4)],
    option_value(Options, time_limit(Limit)),
    option_value(Options, semantics(Semantics)).

test(a_given_option_hides_its_default, fail) :-
    option_value([semantics(skeleton)], semantics(prolog)).

test(negative_max, error(domain_error(not_less_than_zero, -1))) :-
    must_be_max(-1).

test(float_max, error(type_error(integer, 1.0))) :-
    must_be_max(1.0).

:- end_tests(options).
