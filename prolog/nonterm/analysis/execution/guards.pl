:- module(nonterm_execution_guards,
          [ may_run/1,                  % @Goal
            harmless_output/1,          % @Goal
            aborting/1,                 % @Ball
            meets/1,                    % @Test
            unless_error/2,             % :Goal, :Otherwise
            fits/2,                     % @Term, +Size
            share_variable/2            % @Term1, @Term2
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module(shapes).

/** <module> The built-in calls that the search may run or skip
*/

%!  may_run(@Goal:callable) is semidet.
%
%   Running Goal has no effect, always goes the same way, and is cheap.

may_run(Goal) :-
    (   cheap(Goal)
    ->  true
    ;   fits(Goal, 10 000),
        (   expressions(Goal, Left, Right)
        ->  tame(Left, _),
            tame(Right, _)
        ;   Goal \= throw(_),
            builtin_runnable(Goal),
            \+ too_large(Goal)
        )
    ).

cheap(_ = _).
cheap(_ \= _).
cheap(_ == _).
cheap(_ \== _).
cheap(dif(_, _)).
cheap(subsumes_term(_, _)).
cheap(var(_)).
cheap(nonvar(_)).
cheap(atom(_)).
cheap(atomic(_)).
cheap(integer(_)).
cheap(number(_)).
cheap(compound(_)).
cheap(is_list(_)).
cheap(ground(_)).
cheap(repeat).
cheap(char_type(Character, Class)) :-
    same_in_every_locale(Character, Class).
cheap(code_type(Character, Class)) :-
    same_in_every_locale(Character, Class).

same_in_every_locale(Character, Class) :-
    ( atom(Character) -> atom_codes(Character, [Code]) ; Code = Character ),
    integer(Code),
    between(0, 127, Code),
    callable(Class),
    functor(Class, Name, Arity, _),
    memberchk(Name/Arity, [ space/0, white/0, end_of_line/0, digit/0, digit/1, xdigit/1, alpha/0,
                            alnum/0, csym/0, csymf/0, lower/0, upper/0, punct/0, graph/0 ]).

expressions(_ is Right, 0, Right).
expressions(Left < Right, Left, Right).
expressions(Left > Right, Left, Right).
expressions(Left =< Right, Left, Right).
expressions(Left >= Right, Left, Right).
expressions(Left =:= Right, Left, Right).
expressions(Left =\= Right, Left, Right).

too_large(Goal) :-
    Goal =.. [Name|Arguments],
    memberchk(Name, [functor, length, compound_name_arity]),
    last(Arguments, Size),
    integer(Size),
    Size > 10 000.

%   Evaluate from the leaves, to see that no number gets huge. A part that raises counts as 0.

tame(Expression, Value) :-
    (   number(Expression)
    ->  Value = Expression
    ;   var(Expression)
    ->  Value = 0
    ;   callable(Expression),
        Expression \= [_|_],
        Expression =.. [Name|Parts],
        length(Parts, Arity),
        (   evaluable(Name/Arity, Class)
        ->  Class \== impure,
            maplist(tame, Parts, Operands),
            \+ ( memberchk(Name, [**, ^, <<, >>]), Operands = [_, Count], abs(Count) > 256 ),
            Operation =.. [Name|Operands],
            unless_error(Value is Operation, Value = 0),
            fits(Value, 1)
        ;   pure_expression(Expression),
            Value = 0
        )
    ->  true
    ;   ( Expression == [] ; Expression = [Head|_], \+ compound(Head) )
    ->  unless_error(Value is Expression, Value = 0)
    ).

%!  aborting(@Ball:any) is semidet.
%
%   Ball may be one that no catch/3 stops for good.

aborting(Ball) :-
    copy_term_nat(Ball, Plain),
    memberchk(Plain, ['$aborted', unwind(_)]).

%!  unless_error(:Goal:callable, :Otherwise:callable) is nondet.
%
%   Run Otherwise if Goal raises an error of its own. Running out of memory is not one.

:- meta_predicate unless_error(0, 0).

unless_error(Goal, Otherwise) :-
    catch(Goal,
          error(Formal, Context),
          ( Formal = resource_error(_) -> throw(error(Formal, Context)) ; Otherwise )).

%!  fits(@Term:any, +Size:integer) is semidet.
%
%   Written out as a tree, Term has at most Size nodes, and no huge number or text.

fits(Term, Size) :-
    measure(Term, Size, _).

measure(Term, Size0, Size) :-
    (   compound(Term)
    ->  Size0 > 0,
        Size1 is Size0 - 1,
        compound_name_arity(Term, _, Arity),
        measure_arguments(0, Arity, Term, Size1, Size)
    ;   rational(Term, Numerator, Denominator)
    ->  (abs(Numerator) + Denominator) >> 8000 =:= 0,
        Size is Size0 - 1
    ;   ( atom(Term) ; string(Term) )
    ->  atom_length(Term, Length),
        Size is Size0 - 1 - Length // 4
    ;   Size is Size0 - 1
    ),
    Size >= 0.

measure_arguments(Done, Arity, Term, Size0, Size) :-
    (   Done == Arity
    ->  Size = Size0
    ;   Position is Done + 1,
        arg(Position, Term, Argument),
        measure(Argument, Size0, Size1),
        measure_arguments(Position, Arity, Term, Size1, Size)
    ).

%!  share_variable(@Term1:any, @Term2:any) is semidet.

share_variable(Term1, Term2) :-
    maplist(variable_count, [Term1, Term2, Term1-Term2], [Count1, Count2, Together]),
    Together < Count1 + Count2.

variable_count(Term, Count) :-
    term_variables(Term, Variables),
    length(Variables, Count).

%!  meets(@Test:compound) is semidet.
%
%   A test of the table of built-ins is sure to hold, or text(Term): Term is atomic, but not `[]`.

meets(Test) :-
    Test =.. [Name, Term],
    (   Name == nonvar,
        nonvar(Term)
    ->  true
    ;   Name == atomic,
        atomic(Term)
    ->  true
    ;   Name == text,
        string(Term)
    ->  true
    ;   test_shape(Name, Shape),
        within(Term, Shape)
    ->  true
    ).

test_shape(nonvar, ground).
test_shape(nonvar, Shape) :-
    list_shape(any, Shape).
test_shape(atomic, union([atom, number, const([])])).
test_shape(text, union([atom, number])).
test_shape(Name, Shape) :-
    named_shape(Name, Shape).

%!  harmless_output(@Goal:callable) is semidet.
%
%   Goal only writes, and cannot raise.

harmless_output(Goal) :-
    once(writes(Goal)).

writes(Goal) :-
    builtin(Goal, Properties),
    subset([output, safe([])], Properties).
writes(tab(Count)) :-
    \+ compound(Count),
    within(Count, int(-0x7fffffff, 0x7fffffff)).
writes(put_char(Letter)) :-
    atom(Letter),
    atom_chars(Letter, [_]).
writes(Goal) :-
    format_call(Goal, Text, Arguments),
    ( atom(Text) ; string(Text) ),
    fits(Arguments, 2000),
    \+ call_nth(sub_atom(Text, _, _, _, ~), 100),   % too many `~t` in one column raise
    atom_codes(Text, Codes),
    consumes(Codes, Arguments).
writes(Goal) :-
    Goal =.. [Name, Alias|Rest],
    atom(Alias),
    memberchk(Alias, [user_output, user_error]),
    Streamless =.. [Name|Rest],
    Streamless \= format(_),
    writes(Streamless).

format_call(format(Text), Text, []).
format_call(format(Text, Arguments), Text, Arguments) :-
    is_list(Arguments).
format_call(format(Text, Argument), Text, [Argument]) :-
    (   attvar(Argument)
    ->  within(Argument, union([atom, number]))
    ;   \+ is_list(Argument),
        \+ subsumes_term([_|_], Argument)
    ).

consumes([], []).
consumes([Code|Codes], Arguments) :-
    (   Code \== 0'~
    ->  consumes(Codes, Arguments)
    ;   directive(Codes, Letter, Rest),
        (   memberchk(Letter, `nNt|+~`)
        ->  consumes(Rest, Arguments)
        ;   Arguments = [Argument|Others],
            prints(Letter, Argument),
            consumes(Rest, Others)
        )
    ).

directive([Letter|Rest], Letter, Rest).
directive([0'`, _, 0't|Rest], 0't, Rest).
directive([Digit, Letter|Rest], Letter, Rest) :-
    between(0'0, 0'9, Digit),
    memberchk(Letter, `nt|+f`).
directive([Tens, Units, Letter|Rest], Letter, Rest) :-
    maplist(between(0'0, 0'9), [Tens, Units]),
    memberchk(Letter, `nt|+`).

prints(Letter, _) :-
    memberchk(Letter, `wq`).
prints(Letter, Argument) :-
    memberchk(Letter, `dDf`),
    meets(integer(Argument)).
prints(0'a, Argument) :-
    meets(text(Argument)).
prints(0's, Argument) :-
    string(Argument).
prints(0'f, Argument) :-
    float(Argument),
    1.0e100 > abs(Argument).
