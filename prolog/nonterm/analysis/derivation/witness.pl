:- module(nonterm_derivation_witness,
          [ target_witness/4,           % +Target, +Engine, +Entering, -Witness
            shares_variable/2           % +Term, +Other
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(engine).

/** <module> From a looping goal to a witness
*/

%!  target_witness(+Target:compound, +Engine:compound, +Entering:pair, -Witness:callable) is det.
%
%   Entering is Goal-Pumped, where Goal loops as long as the variables Pumped are free. For a mode,
%   an argument that holds one of these becomes a variable, and every other becomes ground.

target_witness(query(_, Query), _, _, Witness) :-
    copy_term_nat(Query, Witness).
target_witness(mode(_, _), Engine, Goal-Pumped, Witness) :-
    Goal =.. [Name|Arguments0],
    maplist(open_or_closed(Pumped), Arguments0, Arguments, Closed),
    Witness =.. [Name|Arguments],
    make_ground(Engine, Witness, Closed).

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

make_ground(Engine, Witness, Closed) :-
    (   ground(Closed)
    ->  true
    ;   engine_members(Engine, Witness, Members),
        term_variables(Witness, Variables),
        maplist(choose_value(Closed), Variables, Members)
    ).

choose_value(Closed, Variable, Member) :-
    (   shares_variable(Closed, Variable)
    ->  Variable = Member
    ;   true
    ).
