:- module(nonterm_derivation_witness,
          [ target_witness/4,           % +Program, +Target, +Entering, -Witness
            typed_instance/5,           % +Program, +Key, +Goal, ?Terms, +Types
            shares_variable/2           % +Term, +Other
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../types').
:- use_module('../types/natural').

/** <module> From a looping goal to a witness
*/

%!  target_witness(+Program, +Target:compound, +Entering:pair, -Witness:callable) is det.
%
%   Entering is Goal-Pumped, where Goal loops as long as the variables Pumped are free. For a mode,
%   an argument that holds one of these becomes a variable, and every other becomes ground.

target_witness(_, query(_, Query), _, Witness) =>
    copy_term_nat(Query, Witness).
target_witness(Program, mode(Key, _), Goal-Pumped, Witness) =>
    Goal =.. [Name|Arguments0],
    maplist(open_or_closed(Pumped), Arguments0, Arguments, Closed),
    Witness =.. [Name|Arguments],
    typed_instance(Program, Key, Witness, [Closed], [ground]).

open_or_closed(Pumped, Argument, Kept, Closed) :-
    (   shares_variable(Argument, Pumped)
    ->  Closed = []
    ;   Kept = Argument,
        Closed = Argument
    ).

%!  shares_variable(+Term:any, +Other:any) is semidet.

shares_variable(Term, Other) :-
    term_variables(Term, Variables),
    term_variables(Other, Others),
    term_variables(Variables-Others, Distinct),
    append(Variables, Others, All),
    \+ same_length(All, Distinct).

%!  typed_instance(+Program, +Key:compound, +Goal:callable, ?Terms:list, +Types:list) is semidet.
%
%   Make Terms, which are parts of Goal, ground members of Types. Each variable gets the smallest
%   value that also has its natural type, if there is one.

typed_instance(Program, Key, Goal, Terms, Types) :-
    compound_name_arguments(Tuple, terms, Terms),
    Wanted = compound(terms, Types),
    type_match(Tuple, Wanted, Required),
    (   Required == []
    ->  true
    ;   natural_variable_types(Program, Key, Goal, Naturals),
        term_variables(Goal, Variables),
        maplist(choose_value(Required), Variables, Naturals, Values),
        Variables = Values
    ),
    type_member(Tuple, Wanted).

choose_value(Required, Variable, Natural, Value) :-
    (   member(Other-Type, Required),
        Other == Variable
    ->  type_ground_part(Type, Ground),
        type_meet(Ground, Natural, Both),
        once(( type_example(Both, Value) ; type_example(Ground, Value) ))
    ;   Value = Variable
    ).
