:- module(nonterm_endings,
          [ query_ending/4              % +Source, +Goal, +Names, -Finding
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../analysis/types').
:- use_module('../analysis/types/natural').
:- use_module('../program/patterns').
:- use_module('../source').
:- use_module('../source/clause_forms', [unqualify/4]).
:- use_module(findings).
:- use_module(queries).
:- use_module(terms).

/** <module> How a terminating query ends

`integer(N), down(N)` terminates, as `integer(N)` fails. That says nothing of down/1, so a YES must
not be left to stand alone there.
*/

limits(limits(5000, 4)).

%!  query_ending(+Source, +Goal:callable, +Names:list, -Finding:dict) is det.
%
%   Finding has what a short run of Goal shows: `first_answers`, `answer_count`, `raises`, and for a
%   query without an answer `stops_at`, `skipped` and `suggestion`.

query_ending(Source, Goal, Names, Finding) :-
    goal_query(Source, Goal, Names, Query),
    limits(Limits),
    query_run(Query, Limits, run(Outcome, Answers)),
    pairs_values(Answers, Instances),
    ( Instances = [One, Two, Three, _] -> First = [One, Two, Three] ; First = Instances ),
    maplist(answer_text(Source, Query), First, Texts),
    findall(Entry, ending(Source, Query, Outcome, Answers, Entry), Entries),
    dict_pairs(Finding, json, [first_answers-Texts|Entries]).

ending(_, _, Outcome, Answers, answer_count-Count) :-
    ended(Outcome),
    length(Answers, Count).
ending(Source, _, raised(Ball), _, raises-Text) :-
    ( subsumes_term(error(_, _), Ball) -> arg(1, Ball, Shown) ; Shown = Ball ),
    brief_texts(Source, [Shown], [Text]).
ending(Source, Query, Outcome, [], Entry) :-
    ended(Outcome),
    query_goal(Query, Goal),
    unqualify(Goal, none, Module, Plain),
    comma_list(Plain, Goals),
    (   early_stop(Source, Module, Goals, Stop, Later)
    ->  query_names(Query, Given),
        variable_names(Goal, Given, Names),
        (   Entry = stops_at-Text,
            goal_text(notation(Source, Names), Stop, Text)
        ;   Entry = skipped-Text,
            comma_list(Rest, Later),
            query_text(notation(Source, Names), Rest, Text)
        ;   Entry = suggestion-Text,
            \+ ground(Stop),
            tested_pattern(Source, Module, Goals, Text)
        )
    ;   subsumes_term(raised(error(instantiation_error, _)), Outcome),
        Goals = [Call],
        Entry = suggestion-Text,
        numeric_pattern(Source, Query, Module, Call, Text)
    ).

ended(finished).
ended(raised(_)).

early_stop(Source, Module, Goals, Stop, [Next|Later]) :-
    limits(limits(Steps, _)),
    between(0, 20, Length),
    length(Before, Length),
    append(Before, [Stop, Next|Later], Goals),
    append(Before, [Stop], Front),
    comma_list(Prefix, Front),
    in_module(Module, Prefix, Goal),
    goal_run(Source, Goal, limits(Steps, 1), run(Outcome, [])),
    ended(Outcome),
    !.

in_module(Module, Term, Qualified) :-
    ( Module == none -> Qualified = Term ; Qualified = Module:Term ).

%   The pattern of the first call after the tests, with the types that they give its variables.

tested_pattern(Source, Module, Goals, Text) :-
    once(( append(Tests, [Call|_], Goals),
           \+ test_type(Call, _, _),
           member(Test, Tests),
           test_type(Test, Variable, _),
           \+ free_of_var(Variable, Call)
         )),
    call_key(Source, Module, Call, Key),
    Call =.. [_|Arguments],
    maplist(tested_argument(Tests, Call), Arguments, Symbols),
    typed_pattern_text(Source, Key, Symbols, Text).

call_key(Source, Module, Call, Key) :-
    compound(Call),
    compound_name_arity(Call, Name, Arity),
    in_module(Module, Name/Arity, Indicator),
    catch(source_key(Source, Indicator, Key), error(existence_error(_, _), _), fail).

tested_argument(Tests, Call, Argument, Symbol) :-
    findall(Type,
            ( member(Test, Tests), test_type(Test, Tested, Type), Tested == Argument ),
            Types),
    (   Types == []
    ->  untested_argument(Call, Argument, Symbol)
    ;   foldl(type_meet, Types, any, Meet),
        Meet \== none,
        type_argument(Meet, Symbol)
    ).

untested_argument(Call, Argument, Symbol) :-
    (   ground(Argument)
    ->  Symbol = =(Argument)
    ;   var(Argument),
        occurrences_of_var(Argument, Call, 1)
    ->  Symbol = var
    ;   Symbol = (-)
    ).

test_type(Test, Variable, Type) :-
    compound(Test),
    once(tests_for(Test, Variable, Type)),
    var(Variable).

tests_for(Test, Variable, Type) :-
    compound_name_arguments(Test, Name, [Variable]),
    (   Name == is_list
    ->  list_type(any, Type)
    ;   memberchk(Name-Type, [ integer-integer(unbounded, unbounded), number-number, atom-atom,
                               atomic-atomic, string-string, ground-ground ])
    ).
tests_for(Test, Variable, Type) :-
    compound_name_arguments(Test, Name, [Written, Variable]),
    memberchk(Name, [must_be, is_of_type]),
    load_source(user, [clauses([])], Empty),
    documented_type(Empty, user, Written, Type).
tests_for(Test, Variable, integer(Low, High)) :-
    compound_name_arguments(Test, Name, [Variable, Bound]),
    integer(Bound),
    Above is Bound + 1,
    Below is Bound - 1,
    memberchk(Name-Low-High, [ (>=)-Bound-unbounded, (>)-Above-unbounded,
                               (=<)-unbounded-Bound, (<)-unbounded-Below ]).

%   The first unbound argument that the clauses use as a number is taken for the input.

numeric_pattern(Source, Query, Module, Call, Text) :-
    \+ query_clause(Query, _),
    query_call(Query, Program, Root, _),
    natural_types(Program, Root, Types),
    once(( nth1(Position, Types, Type),
           type_bounds(Type, _, _),
           arg(Position, Call, Input),
           var(Input)
         )),
    tested_pattern(Source, Module, [integer(Input), Call], Text).
