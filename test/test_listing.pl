:- module(test_listing, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/report/listing').
:- use_module('../prolog/nonterm/report/clause_trees').
:- use_module('../prolog/nonterm/report/terms').

clause_text("p(X, _, \"s\", '$VAR'(1))").
clause_text("p(X) :- ( X = 1, q -> r ; s *-> t, u ; \\+ (v, w) ), findall(Y, (a(Y), b), _)").
clause_text("p(X) :- X, (a :- b) = X, - = X, X is - 1 - -1").
clause_text("p, [a] --> [b], {c, d}, ( e ; f )").
clause_text("p(X), X > 0 => q(X)").
clause_text("p :- a = @ ").
clause_text("(dynamic) :- (table)").

read_back(Lines, Term) :-
    atomic_list_concat(Lines, '\n', Text),
    term_string(Term, Text).

:- begin_tests(listing).

test(lines_read_back_as_the_clause, [forall(clause_text(Text))]) :-
    term_string(Clause, Text, [variable_names(Names)]),
    term_rule(Clause, Whole),
    rule_term(Whole, Same),
    Same == Clause,
    forall(( Rule = Whole ; shortened_rule(Whole, Rule) ),
           (   rule_lines(standard, Names, Rule, Lines),
               read_back(Lines, Read),
               rule_term(Rule, Expected),
               Read =@= Expected
           )).

test(dropped_goals_are_comments,
     Lines == ["p(X) :-", "    q(X),", "    false.", "    % X > 1, r"]) :-
    term_rule((p(X) :- q(X), X > 1, r), Whole),
    once(shortened_rule(Whole, Rule)),
    rule_lines(standard, ['X'=X], Rule, Lines).

test(long_list_is_cut_short) :-
    numlist(1, 1000, Numbers),
    term_rule(p(Numbers), Rule),
    rule_lines(standard, [], Rule, [Line]),
    sub_string(Line, _, _, 0, "|...]).").

test(made_up_names_avoid_the_users, Names == ['A'=X, '_'=Z, 'B'=Y]) :-
    variable_names(f(Y, Y, X, Z), ['A'=X], Names).

test(witness_ends_in_a_readable_stop, Read == (a = @)) :-
    readable_text(a = @, Text),
    read_back([Text], Read).

test(controls_are_escaped, Text == "a\\x1B\\b\\x202E\\") :-
    printable("a\eb\x202E\", Text).

:- end_tests(listing).
