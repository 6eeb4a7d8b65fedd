:- module(nonterm_execution_guards,
          [ may_run/1,                  % @Goal
            harmless_output/1,          % @Goal
            harmless_leaf/1,            % @Leaf
            determined_constraint/2,    % @Leaf, -Goal
            takes_overflow/2,           % @Catcher, @Recovery
            aborting/1,                 % @Ball
            meets/1,                    % @Test
            meets_all/2,                % @Goal, @Tests
            tested_type/3,              % +Test, -Term, -Type
            unless_error/2,             % :Goal, :Otherwise
            fits/2,                     % @Term, +Size
            share_variable/2            % @Term1, @Term2
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module(leaves).

/** <module> The built-in calls that the search may run or skip
*/

%!  may_run(@Goal:callable) is semidet.
%
%   Running Goal has no effect, always goes the same way, and is cheap.

may_run(Goal) :-
    (   cheap(Goal)
    ->  true
    ;   expressions(Goal, Left, Right),
        simple_sum(Left, 3),
        simple_sum(Right, 3)
    ->  true
    ;   fits(Goal, 10 000),
        (   expressions(Goal, Left, Right)
        ->  tame(Left, _),
            tame(Right, _)
        ;   builtin_runnable(Goal),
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

%   Nearly all arithmetic is of this kind, and needs no closer look.

simple_sum(Term, Depth) :-
    (   integer(Term)
    ->  abs(Term) < 0x4000000000000000
    ;   compound(Term),
        Depth > 0,
        simple_operation(Term, Left, Right),
        Inner is Depth - 1,
        simple_sum(Left, Inner),
        simple_sum(Right, Inner)
    ).

simple_operation(Left + Right, Left, Right).
simple_operation(Left - Right, Left, Right).
simple_operation(Left * Right, Left, Right).
simple_operation(Left // Right, Left, Right).
simple_operation(Left mod Right, Left, Right).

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

%!  takes_overflow(@Catcher:any, @Recovery:nonvar) is semidet.
%
%   A real run may leave a loop through this catch/3, when its memory ends.

takes_overflow(Catcher, Recovery) :-
    unifiable(error(resource_error(_), _), Catcher, _),
    \+ ( conjunct(Recovery, builtin(throw(Ball), _)), Ball == Catcher ).

conjunct(and(Left, Right), Goal) =>
    ( conjunct(Left, Goal) ; conjunct(Right, Goal) ).
conjunct(Body, Goal) =>
    subsumes_term(Goal, Body),
    Goal = Body.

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
%   Written out as a tree, Term has at most Size nodes, and no huge number or text, and no stream.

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
    ;   \+ blob(Term, stream),
        Size is Size0 - 1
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

meets(nonvar(Term)) =>
    once(( nonvar(Term) ; within(Term, ground) ; meets(list(Term)) )).
meets(acyclic(Term)) =>
    acyclic_term(Term),
    term_attvars(Term, Leaves),
    within(Leaves, ground).
meets(text(Term)) =>
    within(Term, union([atom, number, string])).
meets(Test) =>
    tested_type(Test, Term, Type),
    within(Term, Type).

%!  meets_all(@Goal:callable, @Tests:list) is semidet.

meets_all(Goal, Tests) :-
    maplist(meets_in(Goal), Tests).

meets_in(Goal, var(Variable)) =>
    unbound(Variable),
    occurrences_of_var(Variable, Goal, 1).
meets_in(_, Test) =>
    meets(Test).

%!  tested_type(+Test:compound, -Term:any, -Type:ground) is semidet.
%
%   Test asks whether Term has Type.

tested_type(type(Term, Type), Term, Type).
tested_type(ground(Term), Term, ground).
tested_type(atomic(Term), Term, atomic).
tested_type(atom(Term), Term, atom).
tested_type(number(Term), Term, number).
tested_type(integer(Term), Term, integer(unbounded, unbounded)).
tested_type(list(Term), Term, Type) :-
    list_of(any, Type).

%!  harmless_leaf(@Leaf:compound) is semidet.
%
%   Leaf behaves as `true`, as far as any goal that can be run or modelled can tell.

harmless_leaf(Leaf) :-
    leaf_properties(Leaf, Properties),
    \+ ( member(Property, Properties), stateful(Property) ),
    (   Leaf = builtin(Goal, _)
    ->  once(( harmless_output(Goal) ; idle(Goal, Properties) ))
    ;   Leaf = declared(_, Goal, _),
        once(idle(Goal, Properties))
    ).

idle(Goal, Properties) :-
    (   memberchk(output, Properties)
    ->  ( member(safe(Tests), Properties) ; member(succeeds(Tests), Properties) )
    ;   memberchk(binds(Terms), Properties),
        Terms == [],
        member(succeeds(Tests), Properties)
    ),
    ( Tests == [] ; fits(Goal, 10 000), meets_all(Goal, Tests) ).

stateful(disturbs(_)).
stateful(adds(_, _, _)).
stateful(adds_rule(_)).
stateful(removes(_, _)).
stateful(removes_all(_, _)).
stateful(changes_database).
stateful(sets(_, _, _, _)).
stateful(reads(_, _, _)).
stateful(consumes(_)).
stateful(opens(_)).
stateful(stored(_)).
stateful(defers).
stateful(delays).
stateful(declared_by_user).
stateful(provided(_)).

%!  determined_constraint(@Leaf:compound, -Goal:callable) is semidet.
%
%   Leaf is a CLP(FD) comparison with nothing left to solve, and Goal is the same as arithmetic.

determined_constraint(Leaf, Goal) :-
    leaf_properties(Leaf, Properties),
    memberchk(constraint(fd, Comparison), Properties),
    fits(Comparison, 10 000),
    Comparison =.. [Operator|Sides],
    (   maplist(solved, Sides)
    ->  Goal = Comparison
    ;   Operator == (=:=),
        select(Result, Sides, [Expression]),
        unbound(Result),
        solved(Expression)
    ->  Goal = (Result is Expression)
    ).

solved(Expression), compound(Expression) =>
    compound_name_arity(Expression, Name, Arity),
    memberchk(Name/Arity, [(+)/2, (-)/2, (*)/2, min/2, max/2, (-)/1, abs/1]),
    forall(arg(_, Expression, Operand), solved(Operand)).
solved(Expression) =>
    whole(Expression).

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
    within(Count, integer(-0x7fffffff, 0x7fffffff)).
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
writes(writef(Template)) :-
    writes(writef(Template, [])).
writes(writef(Template, Arguments)) :-
    ( atom(Template) ; string(Template) ),
    is_list(Arguments),
    fits(Arguments, 2000),
    atom_codes(Template, Codes),
    fills(Codes, Arguments).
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

%   The templates of writef/2 that call no hook and have no escapes.

fills([], _).
fills([Code|Codes], Arguments) :-
    (   Code == 0'%
    ->  Codes = [Letter|Rest],
        Arguments = [Argument|Others],
        (   Letter == 0's
        ->  is_list(Argument),
            maplist(plain_code, Argument)
        ;   memberchk(Letter, `wd`)
        ),
        fills(Rest, Others)
    ;   Code \== 0'\\,
        plain_code(Code),
        fills(Codes, Arguments)
    ).

plain_code(Character) :-
    (   integer(Character)
    ->  Code = Character
    ;   atom(Character),
        atom_codes(Character, [Code])
    ),
    between(1, 127, Code).

consumes([], []).
consumes([Code|Codes], Arguments) :-
    (   Code \== 0'~
    ->  consumes(Codes, Arguments)
    ;   Codes = [0'*, 0'c|Rest]
    ->  Arguments = [Count, Character|Others],
        within(Count-Character, compound(-, [integer(0, 0x7fffffff), integer(1, 127)])),
        consumes(Rest, Others)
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
    within(Argument, string).
prints(Letter, Argument) :-
    memberchk(Letter, `efg`),
    float(Argument),
    1.0e100 > abs(Argument).
