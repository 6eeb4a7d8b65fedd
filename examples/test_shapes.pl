% Termination as part of a test suite. Run it with
%
%     swipl -p library=prolog -g run_tests -t halt examples/test_shapes.pl

:- use_module(library(nonterm)).
:- use_module(library(plunit)).
:- use_module(shapes).

:- begin_tests(shapes).

test(mirroring_works_both_ways) :-
    assert_terminates(mirrored(+,-)),
    assert_terminates(mirrored(-,+)).

test(leaves_of_a_known_tree) :-
    assert_terminates(leaves(+,-)).

test(tree_generates_without_end) :-
    assert_loops(tree(-)).

% A failed assertion throws an error, which plunit prints with the explanation.
test(leaves_cannot_run_backwards, error(termination_assertion(terminates, _, _))) :-
    assert_terminates(leaves(-,+)).

:- end_tests(shapes).
