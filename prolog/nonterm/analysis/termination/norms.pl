:- module(nonterm_norms,
          [ norm_weights/4,             % +Norm, +Term, -Constant, -Weights
            arithmetic_norm/1,          % ?Norm
            measurable/3                % +Norm, +Filter, +Level
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(levels).

/** <module> Ways to measure a term

A size norm gives `f(T1, ..., Tn)` the natural number `C + W1*|T1| + ... + Wn*|Tn|`.

  - `term_size`: C is the arity and every W is 1.
  - `list_length`.
  - `text_length`: the number of characters of a constant.
  - weights(Default, Table): Table maps `Name/Arity`, or constant(Atomic), to `C-Ws`. Other terms
    are measured by `term_size` or by `nothing`.
  - `elements`: the length of a list plus the term size of its elements. It is what a term's
    size says of its list of arguments.
  - largest(Norm): one more than the greatest Norm of an element of a list, and at least 0.
  - `majorant`: a bound on every value that an expression of the proof can have, if no operand
    has a greater magnitude than some subterm of the term. Only its existence matters.

An arithmetic norm gives an integer. `integers` trusts only operands known to be integers.
`values` assumes that the numbers in arithmetic are; `expressions` also follows arithmetic terms
that are passed on unevaluated.
*/

%!  arithmetic_norm(?Norm:atom) is nondet.

arithmetic_norm(integers).
arithmetic_norm(values).
arithmetic_norm(expressions).

%!  norm_weights(+Norm:any, +Term:any, -Constant:nonneg, -Weights:list(nonneg)) is det.
%
%   For a Term that is not a variable, and a size Norm other than `elements` and `majorant`.

norm_weights(Norm, Term, Constant, Weights) :-
    (   compound(Term)
    ->  compound_name_arity(Term, Name, Arity),
        symbol_weights(Norm, Name/Arity, Arity, Constant, Weights)
    ;   symbol_weights(Norm, constant(Term), 0, Constant, Weights)
    ).

symbol_weights(term_size, _, Arity, Arity, Weights) :-
    uniform(Arity, 1, Weights).
symbol_weights(nothing, _, Arity, 0, Weights) :-
    uniform(Arity, 0, Weights).
symbol_weights(list_length, Symbol, Arity, Constant, Weights) :-
    (   Symbol == '[|]'/2
    ->  Constant-Weights = 1-[0, 1]
    ;   symbol_weights(nothing, Symbol, Arity, Constant, Weights)
    ).
symbol_weights(text_length, Symbol, Arity, Constant, Weights) :-
    uniform(Arity, 0, Weights),
    (   Symbol = constant(Text),
        catch(atom_length(Text, Length), error(type_error(_, _), _), fail)
    ->  Constant = Length
    ;   Constant = 0
    ).
symbol_weights(weights(Default, Table), Symbol, Arity, Constant, Weights) :-
    (   get_assoc(Symbol, Table, Listed)
    ->  Constant-Weights = Listed
    ;   symbol_weights(Default, Symbol, Arity, Constant, Weights)
    ).

uniform(Arity, Weight, Weights) :-
    length(Weights, Arity),
    maplist(=(Weight), Weights).

%!  measurable(+Norm:any, +Filter:list, +Level:atom) is semidet.
%
%   No instantiation changes the Norm of a term that has Level.

measurable(_, _, Level) :-
    at_least(Level, ground),
    !.
measurable(Norm, Filter, rigid) :-
    Norm \== majorant,
    forall(member(Name/Arity-Position, Filter),
           (   symbol_weights(Norm, Name/Arity, Arity, _, Weights),
               nth1(Position, Weights, 0)
           )).
