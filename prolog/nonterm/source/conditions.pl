:- module(nonterm_source_conditions,
          [ conditional/4,              % +Directive, +At, +Open0, -Open
            truth/2,                    % +Condition, -Truth
            branch_taken/2,             % +Open, -Truth
            all_closed/1                % +Open
          ]).
:- use_module(library(lists)).
:- use_module(errors).
:- use_module(rules).

/** <module> Conditional compilation

Conditions are decided without running the user's code, so their truth is `true`, `false` or
`unknown`. Open is the stack of the enclosing `if(Current, Earlier, At)`: whether this branch is
compiled, and whether an earlier one was.
*/

%!  conditional(+Directive:any, +At:compound, +Open0:list, -Open:list) is semidet.
%
%   Fails if Directive is not one of conditional compilation.

conditional(if(Condition), At, Open, [if(Truth, false, At)|Open]) :-
    truth(Condition, Truth).
conditional(elif(Condition), At, Open0, Open) :-
    next_branch(elif, Condition, At, Open0, Open).
conditional(else, At, Open0, Open) :-
    next_branch(else, true, At, Open0, Open).
conditional(endif, At, Open0, Open) :-
    innermost(endif, At, Open0, _, Open).

next_branch(Name, Condition, At, Open0, [if(Truth, Earlier, Start)|Open]) :-
    innermost(Name, At, Open0, if(Previous, Earlier0, Start), Open),
    either(Previous, Earlier0, Earlier),
    negation(Earlier, Free),
    truth(Condition, Holds),
    both(Free, Holds, Truth).

innermost(Name, At, Open0, If, Open) :-
    (   Open0 = [If|Open]
    ->  true
    ;   raise_at(At, syntax_error(unmatched_conditional(Name)))
    ).

%!  branch_taken(+Open:list, -Truth:atom) is det.

branch_taken([], true).
branch_taken([if(Current, _, _)|Open], Truth) :-
    branch_taken(Open, Outer),
    both(Current, Outer, Truth).

%!  all_closed(+Open:list) is det.
%
%   Raise an error if a file ends inside a conditional.

all_closed([]).
all_closed([if(_, _, At)|_]) :-
    raise_at(At, syntax_error(unmatched_conditional(if))).

negation(true, false).
negation(false, true).
negation(unknown, unknown).

both(true, Truth, Truth).
both(false, _, false).
both(unknown, Other, Truth) :-
    (   Other == false
    ->  Truth = false
    ;   Truth = unknown
    ).

either(A, B, Truth) :-
    negation(A, NotA),
    negation(B, NotB),
    both(NotA, NotB, Neither),
    negation(Neither, Truth).

%!  truth(+Condition:any, -Truth:oneof([true, false, unknown])) is det.

truth(Condition, Truth) :-
    catch(( \+ \+ holds(Condition) -> Truth = true ; Truth = false ),
          undecidable,
          Truth = unknown).

holds(Goal) :-
    var(Goal),
    !,
    throw(undecidable).
holds((A, B)) :-
    !,
    holds(A),
    holds(B).
holds((A ; B)) :-
    !,
    (   holds(A)
    ;   holds(B)
    ).
holds(\+ A) :-
    !,
    \+ holds(A).
holds(exists_source(library(Name))) :-
    ground(Name),
    absolute_file_name(library(Name), _, [file_type(prolog), access(read), file_errors(fail)]),
    !.
holds(current_predicate(PI)) :-
    unqualify(PI, user, _, Name/Arity),
    atom(Name),
    integer(Arity),
    current_predicate(system:Name/Arity),
    !.
holds(Goal) :-
    (   decidable(Goal)
    ->  call(Goal)
    ;   throw(undecidable)
    ).

decidable(Goal) :-
    memberchk(Goal, [true, fail, false, _ == _, _ \== _, _ \= _]).
decidable(A = B) :-
    ( ground(A) ; ground(B) ).
decidable(current_prolog_flag(Flag, _)) :-
    atom(Flag),
    memberchk(Flag, [ dialect, version, version_data, bounded, unix, windows, apple, emscripten,
                      max_integer, min_integer, max_tagged_integer, address_bits, arch ]).
decidable(Comparison) :-
    compound(Comparison),
    compound_name_arguments(Comparison, Name, [A, B]),
    memberchk(Name, [<, =<, >, >=, =:=, =\=]),
    number(A),
    number(B).
