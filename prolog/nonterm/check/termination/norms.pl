:- module(nonterm_check_norms,
          [ valid_norm/1,               % +Norm
            arithmetic/1,               % +Norm
            norm_assumption/2,          % +Norm, -Assumption
            readable_rank/5,            % +Rank, +Filter, +Levels, +Arguments, -Readable
            function_forms/3,           % +Function, ?Extreme, -Forms
            dimension/5,                % +Norms, +Items, +Dimension, -Norm, -Item
            weights/4                   % +Norm, +Symbol, -Constant, -Weights
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).

/** <module> The norms of a certificate, and what a rank may read

A measure is a list of norms. A form `Constant-Summands` over some terms reads, in dimension D, the
norm `D mod K` of term `D // K`, counting from 0, where K is the length of the measure.
*/

%!  valid_norm(+Norm:any) is semidet.

valid_norm(weights(Default, Table)) =>
    memberchk(Default, [term_size, nothing]),
    is_assoc(Table),
    forall(gen_assoc(_, Table, Entry),
           ( Entry = Constant-Weights, maplist(natural, [Constant|Weights]) )).
valid_norm(largest(Norm)) =>
    memberchk(Norm, [term_size, integers, values]).
valid_norm(path(Precedence)) =>
    is_set(Precedence).
valid_norm(Norm) =>
    memberchk(Norm, [ term_size, list_length, text_length, elements, majorant, integers, values,
                      expressions ]).

natural(Number) :-
    integer(Number),
    Number >= 0.

%!  arithmetic(+Norm:any) is semidet.

arithmetic(Norm) :-
    memberchk(Norm, [integers, values, expressions]).

%!  norm_assumption(+Norm:any, -Assumption:atom) is nondet.

norm_assumption(Norm, finite_terms) :-
    \+ memberchk(Norm, [integers, values, text_length, majorant]).
norm_assumption(Norm, integer_arithmetic) :-
    memberchk(Norm, [values, expressions, largest(values)]).

%!  readable_rank(+Rank:list, +Filter:list, +Levels:list(atom), +Arguments:any, -Readable:list)
%!      is det.
%
%   Readable is the longest start of Rank that still has the value it had when the call began. The
%   call's Arguments are `unchanged` since then, `bound`, or bound_without(Functors).

readable_rank(Rank, Filter, Levels, Arguments, Readable) :-
    (   append(Start, [Element|_], Rank),
        unsteady(Element, Filter, Levels, Arguments)
    ->  Readable = Start
    ;   Readable = Rank
    ).

unsteady(path(_, Position), _, Levels, _) :-
    \+ nth1(Position, Levels, ground).
unsteady(by(Norms, Function), Filter, Levels, Arguments) :-
    function_forms(Function, _, Forms),
    member(_-Summands, Forms),
    member(Dimension-_, Summands),
    \+ ( dimension(Norms, Levels, Dimension, Norm, Level), steady(Arguments, Level, Filter, Norm) ).

%!  function_forms(+Function:compound, ?Extreme:atom, -Forms:list(pair)) is semidet.

function_forms(greatest(Forms), greatest, Forms).
function_forms(least(Forms), least, Forms).
function_forms(Constant-Summands, greatest, [Constant-Summands]).

steady(_, Level, _, _) :-
    memberchk(Level, [ground, integer]).
steady(_, rigid, Filter, Norm) :-
    Norm \== majorant,
    Norm \= largest(_),
    forall(member(Symbol-Position, Filter),
           ( weights(Norm, Symbol, _, Weights), nth1(Position, Weights, 0) )),
    \+ arithmetic(Norm).
steady(unchanged, Level, _, Norm) :-
    Level \== var,
    Norm \== majorant,
    Norm \= largest(_),
    \+ arithmetic(Norm).
steady(bound_without(Functors), Level, _, weights(nothing, Table)) :-
    Level \== var,
    forall(gen_assoc(Symbol, Table, _), ( Symbol = _/_, memberchk(Symbol, Functors) )).

%!  dimension(+Norms:list, +Items:list, +Dimension:nonneg, -Norm:any, -Item:any) is semidet.

dimension(Norms, Items, Dimension, Norm, Item) :-
    length(Norms, Count),
    divmod(Dimension, Count, Index, Which),
    nth0(Index, Items, Item),
    nth0(Which, Norms, Norm).

%!  weights(+Norm:any, +Symbol:compound, -Constant:nonneg, -Weights:list(nonneg)) is semidet.
%
%   Symbol is `Name/Arity` or constant(Atomic).

weights(weights(Default, Table), Symbol, Constant, Weights) =>
    (   get_assoc(Symbol, Table, Entry)
    ->  Entry = Constant-Weights
    ;   weights(Default, Symbol, Constant, Weights)
    ).
weights(list_length, '[|]'/2, Constant, Weights) =>
    Constant-Weights = 1-[0, 1].
weights(text_length, constant(Text), Constant, Weights) =>
    catch(atom_length(Text, Constant), error(type_error(_, _), _), Constant = 0),
    Weights = [].
weights(_, constant(_), Constant, Weights) =>
    Constant-Weights = 0-[].
weights(Norm, _/Arity, Constant, Weights) =>
    (   Norm == term_size
    ->  Constant-Weight = Arity-1
    ;   memberchk(Norm, [list_length, text_length, nothing]),
        Constant-Weight = 0-0
    ),
    findall(Weight, between(1, Arity, _), Weights).
