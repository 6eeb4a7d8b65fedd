:- module(nonterm_check_instantiation,
          [ given_level/3,              % +Level, +Term, -Fact
            exit_fact/3,                % +Arguments, +Item, -Fact
            has_levels/3,               % +Facts, +Filter, +Wanted
            best_levels/4,              % +Facts, +Filter, +Terms, -Levels
            best_level/4,               % +Facts, +Filter, +Term, -Level
            passes_tests/3,             % +Tests, +Facts, +Filter
            given_outright/2,           % +Facts, +Test
            visible_arguments/3         % +Filter, +Compound, -Pairs
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).

/** <module> Which terms are integers, ground or rigid

Forward chaining over the facts `Level-Term`, implies(Premises, Conclusions) between such, and
gives(Tests, Results) from the table of built-ins. Each variable carries its level as an attribute
while a question is being answered.
*/

%!  given_level(+Level:atom, +Term:any, -Fact:pair) is det.

given_level(Level, Term, Level-Term).

%!  exit_fact(+Arguments:list, +Item:any, -Fact:any) is semidet.

exit_fact(Arguments, rule(Level, From, To), implies(Premises, [Conclusion])) :-
    maplist(argument_at(Level, Arguments), [To|From], [Conclusion|Premises]).
exit_fact(Arguments, type(Position, Type), type(Argument, Type)) :-
    nth1(Position, Arguments, Argument).
exit_fact(Arguments, suffix(I, J), suffix(Tail, List)) :-
    nth1(I, Arguments, Tail),
    nth1(J, Arguments, List).
exit_fact(Arguments, hole(Position, Others), hole(Hole, Outputs)) :-
    maplist(nth_of(Arguments), [Position|Others], [Hole|Outputs]).
exit_fact(_, input_consuming, input_consuming).
exit_fact(_, size_preserving(Functors), size_preserving(Functors)).

nth_of(Arguments, Position, Argument) :-
    nth1(Position, Arguments, Argument).

argument_at(Level, Arguments, Position, Level-Argument) :-
    nth1(Position, Arguments, Argument).

%!  has_levels(+Facts:list, +Filter:list, +Wanted:list(pair)) is semidet.

has_levels(Facts, Filter, Wanted) :-
    \+ \+ ( chain(Facts, Filter), maplist(holds(Filter), Wanted) ).

%!  passes_tests(+Tests:list, +Facts:list, +Filter:list) is semidet.

passes_tests([], _, _) :-
    !.
passes_tests(Tests, Facts, Filter) :-
    exclude(given_outright(Facts), Tests, Open),
    \+ \+ ( chain(Facts, Filter), maplist(passes(Filter), Open) ).

%!  given_outright(+Facts:list, +Test:compound) is nondet.

given_outright(Facts, Test) :-
    member(gives([], Results), Facts),
    member(Result, Results),
    Result == Test.

%!  best_levels(+Facts:list, +Filter:list, +Terms:list, -Levels:list(atom)) is det.
%!  best_level(+Facts:list, +Filter:list, +Term:any, -Level:atom) is det.

best_levels(Facts, Filter, Terms, Levels) :-
    findall(Found, ( chain(Facts, Filter), maplist(highest(Filter), Terms, Found) ), [Levels]).

best_level(Facts, Filter, Term, Level) :-
    best_levels(Facts, Filter, [Term], [Level]).

highest(Filter, Term, Level) :-
    member(Level, [integer, ground, rigid, any]),
    holds(Filter, Level-Term),
    !.

chain(Facts, Filter) :-
    exclude(used_up(Filter), Facts, Rest),
    (   same_length(Facts, Rest)
    ->  true
    ;   chain(Rest, Filter)
    ).

used_up(Filter, Level-Term) :-
    assume(Filter, Level-Term).
used_up(Filter, implies(Premises, Conclusions)) :-
    maplist(holds(Filter), Premises),
    maplist(assume(Filter), Conclusions).
used_up(Filter, gives(Tests, Results)) :-
    maplist(passes(Filter), Tests),
    maplist(assume_result(Filter), Results).

assume_result(Filter, Result) :-
    Result =.. [Test, Term],
    (   Test == integer
    ->  assume(Filter, integer-Term)
    ;   memberchk(Test, [ground, atomic, atom, number])
    ->  assume(Filter, ground-Term)
    ;   Test == list,
        memberchk('[|]'/2-1, Filter)
    ->  assume(Filter, rigid-Term)
    ;   true
    ).

passes(Filter, ground(X)) => holds(Filter, ground-X).
passes(Filter, integer(X)) => holds(Filter, integer-X).
passes(Filter, nonvar(X)) => once(( nonvar(X) ; holds(Filter, rigid-X) )).
passes(Filter, atomic(X)) => once(( atomic(X) ; holds(Filter, integer-X) )).
passes(Filter, number(X)) => once(( number(X) ; holds(Filter, integer-X) )).
passes(_, atom(X)) => atom(X).
passes(_, string(X)) => string(X).
passes(_, list(X)) => is_list(X).
passes(Filter, spine([_|Tail])) => passes(Filter, spine(Tail)).
passes(Filter, spine(X)) => passes(Filter, nonvar(X)).
passes(_, _) => fail.

holds(_, any-_) => true.
holds(_, integer-Term), nonvar(Term) => integer(Term).
holds(Filter, Level-Term) =>
    concerned(Level, Filter, Term, Variables),
    strength(Level, Needed),
    forall(member(Variable, Variables),
           ( get_attr(Variable, nonterm_check_instantiation, Has), Has >= Needed )).

assume(_, any-_) => true.
assume(Filter, integer-Term), nonvar(Term) => assume(Filter, ground-Term).
assume(Filter, Level-Term) =>
    concerned(Level, Filter, Term, Variables),
    strength(Level, Strength),
    maplist(strengthen(Strength), Variables).

strengthen(Strength, Variable) :-
    (   get_attr(Variable, nonterm_check_instantiation, Has),
        Has >= Strength
    ->  true
    ;   put_attr(Variable, nonterm_check_instantiation, Strength)
    ).

strength(rigid, 1).
strength(ground, 2).
strength(integer, 3).

concerned(rigid, Filter, Term, Variables) =>
    phrase(unfiltered_variables(Filter, Term), Variables).
concerned(_, _, Term, Variables) =>
    term_variables(Term, Variables).

unfiltered_variables(Filter, Term) -->
    (   { var(Term) }
    ->  [Term]
    ;   { compound(Term) }
    ->  { visible_arguments(Filter, Term, Pairs), maplist(arg(2), Pairs, Arguments) },
        foldl(unfiltered_variables(Filter), Arguments)
    ;   []
    ).

%!  visible_arguments(+Filter:list, +Compound:compound, -Pairs:list(pair)) is det.
%
%   The `Position-Argument` of Compound that Filter does not list.

visible_arguments(Filter, Compound, Pairs) :-
    compound_name_arity(Compound, Name, Arity),
    findall(Position-_, ( between(1, Arity, Position),
                          \+ memberchk(Name/Arity-Position, Filter)
                        ), Pairs),
    maplist(argument_pair(Compound), Pairs).

argument_pair(Compound, Position-Argument) :-
    arg(Position, Compound, Argument).
