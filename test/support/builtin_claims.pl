:- module(support_builtin_claims,
          [ outcomes/3,                 % +Goal, -Outcomes, -Output
            respected/3,                % +Property, +Goal, +Outcomes
            random_argument/2           % ?Shared, -Argument
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module('../../prolog/nonterm/program/builtins').

/** <module> What the properties of an entry claim about a real run

Goals run in `scratch_module`. A property that has no clause here counts as false.
*/

random_argument(Shared, Argument) :-
    random_member(Kind, [variable, variable, variable, integer, number, text, text, list, other]),
    values(Kind, Shared, Values),
    random_member(Argument, Values).

values(variable, X, [_, _, _, X, X]).
values(integer, _, [-1, 0, 0, 1, 1, 2, 3, 97]).
values(number, _, [1.5, 1.0, 0.0, 2.0, 97.0, 1r3, 1r2, 100000000000000000000, 1, 2]).
values(text, _, [ a, a, ab, aa, '', '1', ' ', "a", "ab", "", "1", [], inf, @<, @>=, <, cputime,
                  integer, alpha ]).
values(list, X, [ [], [a], [b, a, b], [X], [a|_], [_, 1], `1`, `01`, [a-1, _-2], [f, X], [a|b],
                  [[X], [1]], ["a", 1.5] ]).
values(other, X, [ f(a), f(X, _), f(), 1+2, 1+X, 1/0, "~w", to_lower(_), g(f(_)), m:X, d{a: X},
                   _{a: 1, b: 2}, d{}, between(0.0, random_float), X-X ]).

most_answers(300).

%!  outcomes(+Goal, -Outcomes, -Output) is det.
%
%   Each outcome is answer(Instance) or `raised`.

outcomes(Goal, Outcomes, Output) :-
    (   (   current_output(Stream),
            stream_property(Stream, file_name(_))
        ;   builtin(Goal, Properties),
            memberchk(disturbs(output), Properties)
        )
    ->  all_outcomes(Goal, Outcomes),
        Output = ""
    ;   with_output_to(string(Output), all_outcomes(Goal, Outcomes))
    ).

all_outcomes(Goal, Outcomes) :-
    most_answers(Most),
    findall(Outcome,
            catch(( limit(Most, scratch_module:Goal), Outcome = answer(Goal) ), Ball,
                  raised(Ball, Outcome)),
            Outcomes).

raised(Ball, raised) :-
    ( Ball == inference_limit_exceeded -> throw(Ball) ; true ).

%!  respected(+Property, +Goal, +Outcomes) is semidet.

respected(terminates(Tests), Goal, Outcomes) :-
    (   met(Tests, Goal),
        most_answers(Most),
        length(Outcomes, Most)
    ->  \+ call_nth(scratch_module:Goal, 100 000)
    ;   true
    ).
respected(safe(Tests), Goal, Outcomes) :-
    ( met(Tests, Goal) -> \+ memberchk(raised, Outcomes) ; true ).
respected(succeeds(Tests), Goal, Outcomes) :-
    ( met(Tests, Goal) -> Outcomes = [answer(_)] ; true ).
respected(semidet, _, Outcomes) :-
    Outcomes \= [answer(_), answer(_)|_].
respected(raises, _, [raised]).
respected(type(Tests, X, Type), Goal, Outcomes) :-
    ( met(Tests, Goal) -> each_answer(Goal, Outcomes, type(X, Type)) ; true ).
respected(value(Tests, Comparison), Goal, Outcomes) :-
    (   met(Tests, Goal)
    ->  each_answer(Goal, Outcomes, evaluated(Comparison))
    ;   true
    ).
respected(binds(Terms), Goal, Outcomes) :-
    term_variables(Terms, Own),
    term_variables(Own-Goal, All),
    append(Own, Others, All),
    each_answer(Goal, Outcomes, untouched(Others, Own)).
respected(inspects(Tests, X), Goal, Outcomes) :-
    (   met(Tests, Goal),
        Goal =.. [_|Arguments],
        forall(member(Other, Arguments), ( Other == X ; met([var(Other)], Goal) )),
        ( var(X) -> met([var(X)], Goal) ; true )
    ->  term_variables(X, Variables),
        each_answer(Goal, Outcomes, untouched(Variables, []))
    ;   true
    ).
respected(solves(X, Y), Goal, Outcomes) :-
    ( var(X), ground(Y) -> each_answer(Goal, Outcomes, gives([], [integer(X)])) ; true ).
respected(copies(X, Y), Goal, Outcomes) :-
    (   met([var(Y)], Goal)
    ->  each_answer(Goal, Outcomes, evaluated(X =@= Y))
    ;   true
    ).
respected(negates(Opposite), _, Outcomes) :-
    ( \+ Opposite -> Outcomes = [answer(_)] ; Outcomes == [] ).
respected(test(Name, X), Goal, _) :-
    Goal =.. [Name, Argument],
    Argument == X.
respected(exact, Goal, Outcomes) :-
    respected(exact([]), Goal, Outcomes).
respected(exact(_), Goal, Outcomes) :-
    (   builtin_runnable(Goal)
    ->  term_variables(Goal, Variables),
        same_length(Variables, Fresh),
        reverse(Fresh, Reversed),
        copy_term(Variables-Goal, Reversed-Again),
        outcomes(Again, Repeated, ""),
        Repeated =@= Outcomes
    ;   true
    ).
respected(logical, Goal, Outcomes) :-
    \+ memberchk(raised, Outcomes),
    term_variables(Goal, Variables),
    same_length(Variables, Values),
    maplist(random_argument(_), Values),
    (   \+ \+ ( Goal, Variables = Values )
    ->  \+ \+ ( Variables = Values, Goal )
    ;   \+ ( Variables = Values, Goal )
    ).
respected(output, Goal, [answer(Answer)]) :-
    Answer =@= Goal.
respected(Property, Goal, Outcomes) :-
    of_answers(Property),
    each_answer(Goal, Outcomes, Property).
respected(Property, _, _) :-
    elsewhere(Property).

of_answers(gives(_, _)).
of_answers(size(_)).
of_answers(value(_)).
of_answers(type(_, _)).
of_answers(constraint(_, _)).

% These claim nothing, or speak of a state that test_builtins.pl looks at.
elsewhere(Property) :-
    memberchk(Property,
              [ delays, shares, may_fail, effect_free, assumes(_), disturbs(_), evaluates(_),
                constraint(_), changes_database, consumes(_), opens(_), reads(_, _, _),
                peeks(_, _, _), at_end(_), takes(_, _, _), gets(_, _, _), sets(_, _, _, _) ]).

met(Tests, Goal) :-
    forall(member(Test, Tests), passes(Test, Goal)).

passes(var(X), Goal) => var(X), occurrences_of_var(X, Goal, 1).
passes(type(X, Type), _) => has_type(Type, [], X).
passes(Test, _) => test_holds(Test).

has_type(union(Types), Scope, X) => once(( member(Type, Types), has_type(Type, Scope, X) )).
has_type(mu(Id, Type), Scope, X) => has_type(Type, [Id-Type|Scope], X).
has_type(rec(Id), Scope, X) => memberchk(Id-Type, Scope), has_type(Type, Scope, X).
has_type(const(Constant), _, X) => X == Constant.
has_type(compound(Name, Types), Scope, X) =>
    compound(X),
    compound_name_arguments(X, Name, Arguments),
    maplist(has_type_in(Scope), Types, Arguments).
has_type(integer(Low, High), _, X) =>
    integer(X),
    once(( Low == unbounded ; Low =< X )),
    once(( High == unbounded ; X =< High )).
has_type(any, _, _) => true.
has_type(Name, _, X) => call(Name, X).

has_type_in(Scope, Type, X) :-
    has_type(Type, Scope, X).

% The first answers and the last, where built-ins with several tend to slip.
each_answer(Goal, Outcomes, Claim) :-
    copy_term_nat(Goal-Claim, Call-Plain),
    forall(( ( limit(4, member(Outcome, Outcomes)) ; last(Outcomes, Outcome) ),
             Outcome = answer(Call),
             acyclic_term(Call)
           ),
           holds(Plain)).

holds(gives(Tests, Results)) :-
    term_variables(Tests, Open),
    forall(( true ; catch(maplist(=(later), Open), error(_, _), fail) ),
           ( maplist(test_holds, Tests) -> maplist(test_holds, Results) ; true )).
holds(type(X, Type)) :-
    has_type(Type, [], X).
holds(untouched(Variables, Others)) :-
    maplist(var, Variables),
    is_set(Variables),
    \+ ( member(Variable, Variables), contains_var(Variable, Others) ).
holds(constraint(fd, Comparison)) :-
    term_variables(Comparison, Variables),
    forall(maplist(small, Variables), holds(value(Comparison))).
holds(size(indexes(N, T))) :-
    ( compound(T) -> compound_name_arity(T, _, Arity) ; Arity = 0 ),
    N =< Arity.
holds(size(law(Tests, Comparison))) :-
    (   maplist(test_holds, Tests)
    ->  Comparison =.. [Relation, Left, Right],
        maplist(measure, [Left, Right], [A, B]),
        call(Relation, A, B)
    ;   true
    ).
holds(value(Comparison)) :-
    (   forall(( sub_term(Leaf, Comparison), \+ compound(Leaf) ), integer(Leaf))
    ->  call(Comparison)
    ;   true
    ).
holds(evaluated(Comparison)) :-
    call(Comparison).
holds(size(same(X, Y))) :-
    X == Y.
holds(size(inside(X, Y))) :-
    once(( arg(_, Y, Argument), Argument == X )).
holds(size(within(X, Y))) :-
    contains_var(X, Y).
holds(size(spreads(X, Y))) :-
    (   compound(Y)
    ->  compound_name_arguments(Y, Name, Arguments),
        X == [Name|Arguments]
    ;   X == [Y]
    ).
holds(size(parts(X, Y))) :-
    ( is_list(X) -> foldl(add_size, X, 0, Sum) ; Sum = 0 ),
    add_size(Y, 0, Whole),
    Sum =< Whole.
holds(size(counts(N, List))) :-
    is_list(List),
    length(List, N).
holds(size(picks(X, Y))) :-
    once(foldl(take, X, Y, _)).

add_size(Term, Size0, Size) :-
    aggregate_all(count, sub_term(_, Term), Nodes),
    Size is Size0 + Nodes - 1.

small(X) :-
    member(X, [-1, 0, 1, 2]).

take(Element, List, Rest) :-
    select(Other, List, Rest),
    Other == Element.

measure(text(X), N) => ( atomic(X) -> atom_length(X, N) ; N = 0 ).
measure(length(List), N) => '$skip_list'(N, List, _).
measure(A + B, N) => measure(A, X), measure(B, Y), N is X + Y.
measure(X, N) => integer(X), N = X.
