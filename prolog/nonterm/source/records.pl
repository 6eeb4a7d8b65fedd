:- module(nonterm_source_records,
          [ record_clauses/2            % +Specification, -Clauses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_forms).

/** <module> The predicates that `:- record` defines

They are written here from the manual of library(record), so that the host need not load it.
*/

%!  record_clauses(+Specification:any, -Clauses:list) is semidet.
%
%   Clauses behave as those of `:- record Specification`. One that checks a type which is not
%   built in comes as `unknown(Clause)`. Fails if Specification is malformed.

record_clauses(Specification, Clauses) :-
    conjuncts(Specification, Records),
    maplist(record, Records, Parsed),
    findall(Clause, ( member(Name-Fields, Parsed), record_clause(Name, Fields, Clause) ), Clauses).

record(Record, Name-Fields) :-
    compound(Record),
    compound_name_arguments(Record, Name, Written),
    maplist(field, Written, Fields).

field(Written, field(Name, Type, Default)) :-
    nonvar(Written),
    ( Written = (Typed = Default) -> nonvar(Typed) ; Typed = Written ),
    ( Typed = Name:Type -> nonvar(Type) ; Name-Type = Typed-any ),
    atom(Name).

record_clause(Name, Fields, Clause) :-
    maplist(arg(3), Fields, Defaults),
    Record =.. [Name|Defaults],
    goal([default_, Name], [Record], Clause).
record_clause(Name, Fields, Clause) :-
    same_length(Fields, Values),
    Record =.. [Name|Values],
    goal([is_, Name], [Term], Head),
    foldl(type_test, Fields, Values, (nonvar(Term), Term = Record), Body),
    maplist(arg(2), Fields, Types),
    checked(Types, (Head :- Body), Clause).
record_clause(Name, Fields, Clause) :-
    member(Use, [get, data, set, option, setarg, nb_setarg]),
    nth1(Position, Fields, field(Field, Type, _)),
    same_length(Fields, Values),
    nth1(Position, Values, Old, Others),
    nth1(Position, Changed, New, Others),
    Record =.. [Name|Values],
    Result =.. [Name|Changed],
    (   getter(Use, Name, Field, Record, Old, Clause)
    ;   setter(Use, Name, Field, Position, New, Record-Result, Head, Action),
        (   Type == any
        ->  Body = Action
        ;   Body = (error:must_be(Type, New), Action)
        ),
        checked([Type], (Head :- Body), Clause)
    ).
record_clause(Name, _, (Head :- Body)) :-
    goal([make_, Name], [Options, Record], Head),
    goal([make_, Name], [Options, Record, []], Body).
record_clause(Name, _, (Head :- Default, Set)) :-
    goal([make_, Name], [Options, Record, Rest], Head),
    goal([default_, Name], [Start], Default),
    goal([set_, Name, '_fields'], [Options, Start, Record, Rest], Set).
record_clause(Name, _, (Head :- Body)) :-
    goal([set_, Name, '_fields'], [Options, Start, Record], Head),
    goal([set_, Name, '_fields'], [Options, Start, Record, []], Body).
record_clause(Name, _, Clause) :-
    goal([set_, Name, '_fields'], [[], Record, Record, []], Clause).
record_clause(Name, _, (Head :- ( Set -> Taken ; Rest = [Option|Later], Left ))) :-
    All = [set_, Name, '_fields'],
    goal(All, [[Option|Options], Start, Record, Rest], Head),
    goal([set_, Name, '_field'], [Option, Start, Next], Set),
    goal(All, [Options, Next, Record, Rest], Taken),
    goal(All, [Options, Start, Record, Later], Left).

getter(get, Name, Field, Record, Value, Fact) :-
    goal([Name, '_', Field], [Record, Value], Fact).
getter(data, Name, Field, Record, Value, Fact) :-
    goal([Name, '_data'], [Field, Record, Value], Fact).

setter(set, Name, Field, _, Value, Record-Result, Head, true) :-
    goal([set_, Field, '_of_', Name], [Value, Record, Result], Head).
setter(option, Name, Field, _, Value, Record-Result, Head, true) :-
    Option =.. [Field, Value],
    goal([set_, Name, '_field'], [Option, Record, Result], Head).
setter(setarg, Name, Field, Position, Value, _, Head, setarg(Position, Record, Value)) :-
    goal([set_, Field, '_of_', Name], [Value, Record], Head).
setter(nb_setarg, Name, Field, Position, Value, _, Head, nb_setarg(Position, Record, Value)) :-
    goal([nb_set_, Field, '_of_', Name], [Value, Record], Head).

goal(Parts, Arguments, Goal) :-
    atomic_list_concat(Parts, Name),
    Goal =.. [Name|Arguments].

type_test(field(_, Type, _), Value, Tests0, Tests) :-
    ( Type == any -> Tests = Tests0 ; Tests = (Tests0, error:is_of_type(Type, Value)) ).

checked(Types, Clause0, Clause) :-
    ( maplist(standard_type, Types) -> Clause = Clause0 ; Clause = unknown(Clause0) ).

standard_type(Type) :-
    (   Type = list(Element)
    ->  nonvar(Element),
        standard_type(Element)
    ;   memberchk(Type, [ any, atom, atomic, between(_, _), boolean, callable, chars, code, codes,
                          compound, float, ground, integer, list, list_or_partial_list, nonneg,
                          nonvar, number, oneof(_), pair, positive_integer, negative_integer,
                          proper_list, rational, string, text, var ])
    ).
