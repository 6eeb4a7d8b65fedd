:- module(nonterm_source_conditional_operators,
          [ with_conditional_operators/5, % +Before, +Open, +Cause, +State0, -State
            may_be_misread/4,           % +Term, +Open, +State, -Cause
            misread_items//2            % +Items, +Cause
          ]).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(syntax).

/** <module> Operators whose declaration may not be loaded

The text is read with them. Without them, a term that uses one is a syntax error or another term.
The state of reader.pl lists these `operators` as `operator(Name, Open, Cause)`: Name is sure to be
declared only inside the conditionals Open, which is `none` if it is nowhere.
*/

%!  with_conditional_operators(+Before:dict, +Open:any, +Cause:compound, +State0:dict,
%!                             -State:dict) is det.
%
%   The step from the state Before to State0 may not be taken.

with_conditional_operators(Before, Open, Cause, State0, State) :-
    new_operators(Before.syntax, State0.syntax, Names),
    (   Names == []
    ->  State = State0
    ;   findall(operator(Name, Open, Cause), member(Name, Names), Operators, State0.operators),
        State = State0.put(operators, Operators)
    ).

%!  may_be_misread(+Term:any, +Open:list, +State:dict, -Cause:compound) is semidet.
%
%   Term, which stands inside the conditionals Open, may use an operator that is not declared.

may_be_misread(Term, Open, State, Cause) :-
    get_dict(operators, State, Operators),
    Operators \== [],
    subterm(Part, Term),
    compound(Part),
    compound_name_arity(Part, Name, Arity),
    between(1, 2, Arity),
    member(operator(Name, Declared, Cause), Operators),
    \+ ( append(_, Outer, Open), Outer =@= Declared ),
    !.

%!  misread_items(+Items:list, +Cause:compound)// is det.
%
%   Describes the consequences if Items are those of such a term.

misread_items(Items, Cause) -->
    [perhaps(Items, Cause)],
    ( { Items = [clause(Key, _, _)|_] } -> [unmodelled(predicate(Key), Cause)] ; [] ).
