:- module(test_power_terms, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module('../prolog/nonterm/analysis/derivation/counts').
:- use_module('../prolog/nonterm/analysis/derivation/power_terms').
:- use_module('../prolog/nonterm/check/derivation/powers', [normal_form/3]).

random_count(Counters, Count) :-
    random_between(0, 4, Length),
    length(Summands, Length),
    maplist(random_element(Counters), Summands),
    random_between(0, 5, Constant),
    parts_count(Summands, Constant, Count).

random_element(List, Element) :-
    random_member(Element, List).

random_power_term(0, Variables-_, Term) :-
    !,
    random_member(Term, [0|Variables]).
random_power_term(Height, Variables-Counters, Term) :-
    Lower is Height - 1,
    random_power_term(Lower, Variables-Counters, Base),
    random_count(Counters, Count),
    random_member(Term, [ s(Base), [a|Base], '$power'(node(s, [hole]), Count, Base),
                          '$power'(node('[|]', [keep(a), hole]), Count, Base) ]).

random_power_terms(Left, Right) :-
    Pool = [_, _]-[_, _, _],
    random_power_term(2, Pool, Left),
    random_power_term(2, Pool, Right).

choose_counters(Counters) :-
    maplist(random_between(0, 3), Counters).

written_out('$power'(Context, Count, Base), Term) =>
    (   Count =:= 0
    ->  written_out(Base, Term)
    ;   written_out('$power'(Context, Count - 1, Base), Inner),
        ( Context = node(s, _) -> Term = s(Inner) ; Term = [a|Inner] )
    ).
written_out(Term0, Term), compound(Term0) =>
    Term0 =.. [Name|Arguments0],
    maplist(written_out, Arguments0, Arguments),
    Term =.. [Name|Arguments].
written_out(Term0, Term) =>
    Term = Term0.

same_meaning(Left, Right, Verdict) :-
    counters(Left-Right, Counters),
    choose_counters(Counters),
    written_out(Left-Right, Plain-Other),
    ( Plain == Other -> Verdict = same ; Verdict = differ(Left, Right) ).

:- begin_tests(power_terms).

test(solutions_of_counts, Differences == [0]) :-
    set_random(seed(1)),
    findall(Difference,
            (   between(1, 500, _),
                length(Counters, 4),
                maplist(random_count(Counters), [Left, Right]),
                limit(10, equate_counts(Left, Right)),
                term_variables(Left-Right, Free),
                choose_counters(Free),
                Difference is Left - Right
            ),
            All),
    sort(All, Differences).

test(residues_must_agree, fail) :-
    equate_counts(M + M + 1, N + N + N + N).

test(unifiers_equate, Verdicts == [same]) :-
    set_random(seed(2)),
    findall(Verdict,
            (   between(1, 500, _),
                random_power_terms(Left, Right),
                limit(10, unify_powers(Left, Right)),
                same_meaning(Left, Right, Verdict)
            ),
            All),
    sort(All, Verdicts).

test(normal_forms_keep_the_meaning, [forall(member(Form, [tidy, normal_form(powers)])),
                                     Verdicts == [same]]) :-
    set_random(seed(3)),
    findall(Verdict,
            (   between(1, 300, _),
                random_power_term(4, [_]-[_, _], Term),
                call(Form, Term, Normal),
                same_meaning(Term, Normal, Verdict)
            ),
            All),
    sort(All, Verdicts).

:- end_tests(power_terms).
