:- module(nonterm_check_execution_primitives,
          [ runnable/1,                 % @Goal
            run_builtin/1,              % +Goal
            goal_error/2,               % +Formal, +Context
            stops_overflow/2,           % @Catcher, @Recovery
            may_be_rethrown/1,          % @Ball
            small_term/1,               % @Term
            surely_writes/1,            % @Goal
            surely_idle/1,              % @Leaf
            surely_holds/1,             % @Test
            surely_meets/2,             % @Goal, @Tests
            arithmetic_constraint/2,    % @Leaf, -Goal
            test_type/3,                % +Test, -Term, -Type
            insist/1                    % :Condition
          ]).
:- use_module(library(apply)).
:- use_module(library(dif)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../types').
:- use_module(values).

/** <module> Which built-in calls the checker may run or skip
*/

%!  runnable(@Goal:callable) is semidet.
%
%   Goal behaves here as it does in every run, and each of its answers takes little time and
%   memory. Goal holds no unknown.

runnable(Goal) :-
    functor(Goal, Name, Arity, _),
    (   structural(Name/Arity)
    ->  true
    ;   memberchk(Name/Arity, [char_type/2, code_type/2])
    ->  Goal =.. [_, Character, Class],
        ascii_class(Character, Class)
    ;   small_term(Goal),
        builtin_runnable(Goal),
        forall(evaluates(Goal, Expression), modest(Expression, _)),
        forall(( allocates(Goal, Size), integer(Size) ), Size =< 10 000)
    ).

%!  run_builtin(+Goal:callable) is nondet.
%
%   Call Goal where the libraries that define some rows of the table are visible.

run_builtin(Goal) :-
    call(Goal).

%!  goal_error(+Formal:any, +Context:any) is det.
%
%   The error is that of the goal that was run. A lack of memory is the checker's, and goes on up.

goal_error(Formal, Context) :-
    ( subsumes_term(resource_error(_), Formal) -> throw(error(Formal, Context)) ; true ).

%!  stops_overflow(@Catcher:any, @Recovery:nonvar) is semidet.
%
%   A catch/3 may take a resource error, and does not simply throw it again.

stops_overflow(Catcher, Recovery) :-
    unifiable(Catcher, error(resource_error(_), _), _),
    \+ throws_again(Recovery, Catcher).

throws_again(and(First, Second), Ball) :-
    ( throws_again(First, Ball) ; throws_again(Second, Ball) ).
throws_again(builtin(throw(Thrown), _), Ball) :-
    Thrown == Ball.

%!  may_be_rethrown(@Ball:any) is semidet.
%
%   Ball may be that of abort/0, which catch/3 throws again once its recovery has run. Later
%   releases of SWI-Prolog write it unwind(_).

may_be_rethrown(Ball) :-
    ( var(Ball) ; Ball == '$aborted' ; Ball = unwind(_) ),
    !.

%   These take time in proportion to the shared term at most, cyclic or not.

structural(Indicator) :-
    memberchk(Indicator,
              [ (=)/2, (\=)/2, (==)/2, (\==)/2, var/1, nonvar/1, atom/1, number/1, integer/1,
                atomic/1, compound/1, callable/1, is_list/1, ground/1, subsumes_term/2, dif/2,
                repeat/0
              ]).

%   The locale decides the classes of other characters, and the case of even these.

ascii_class(Character, Class) :-
    (   integer(Character)
    ->  Code = Character
    ;   atom(Character),
        atom_codes(Character, [Code])
    ),
    between(0, 127, Code),
    nonvar(Class),
    memberchk(Class, [ alnum, alpha, csym, csymf, digit, digit(_), end_of_line, graph, lower, punct,
                       space, upper, white, xdigit(_) ]).

evaluates(_ is Expression, Expression).
evaluates(Comparison, Expression) :-
    Comparison =.. [Operator, Left, Right],
    memberchk(Operator, [<, =<, >, >=, =:=, =\=]),
    member(Expression, [Left, Right]).

allocates(functor(_, _, Size), Size).
allocates(compound_name_arity(_, _, Size), Size).
allocates(length(_, Size), Size).

%!  small_term(@Term:any) is semidet.
%
%   Term is small even when written out, and so acyclic.

small_term(Term) :-
    room_left(Term, 20 000, _).

room_left(Term, Room0, Room) :-
    Room0 > 0,
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        Room1 is Room0 - 1,
        foldl(room_left, Arguments, Room1, Room)
    ;   ( atom(Term) ; string(Term) )
    ->  string_length(Term, Length),
        Room is Room0 - 1 - Length // 4,
        Room >= 0
    ;   \+ blob(Term, stream),                  % its name and its order change from run to run
        modest_number(Term),
        Room is Room0 - 1
    ).

modest_number(Term) :-
    (   rational(Term, Numerator, Denominator)
    ->  msb(abs(Numerator) + Denominator) < 8192
    ;   true
    ).

%   modest(+Expression, -Value): no step of the evaluation makes a huge number. The real
%   evaluation stops at the first error, so what stands for a part that raises does not matter.

modest(Expression, Value) :-
    (   number(Expression)
    ->  Value = Expression
    ;   callable(Expression),
        current_arithmetic_function(Expression)
    ->  Expression =.. [Name|Arguments],
        maplist(modest, Arguments, Values),
        Step =.. [Name|Values],
        \+ explodes(Step),
        step_value(Step, Value),
        modest_number(Value)
    ;   ( var(Expression) ; callable(Expression), Expression \= [_|_] )
    ->  Value = 0
    ;   ( atomic(Expression) ; Expression = [Code|_], \+ compound(Code) )
    ->  step_value(Expression, Value)
    ).

step_value(Step, Value) :-
    catch(Value is Step, error(Formal, Context), ( goal_error(Formal, Context), Value = 0 )).

explodes(Step) :-
    Step =.. [Name, _, Count],
    memberchk(Name, [**, ^, <<, >>]),
    abs(Count) > 256.

%!  test_type(+Test:compound, -Term:any, -Type:ground) is semidet.
%
%   A Test of the table of built-ins holds exactly when Term has Type.

test_type(type(Term, Type), Term, Type).
test_type(ground(Term), Term, ground).
test_type(atom(Term), Term, atom).
test_type(number(Term), Term, number).
test_type(integer(Term), Term, integer(unbounded, unbounded)).
test_type(list(Term), Term, Type) :-
    list_type(any, Type).

%!  surely_holds(@Test:compound) is semidet.
%
%   Test holds whatever its unknowns are. Beside the table's tests there is text(Term): an atom, a
%   number or a string, which `[]` is not.

surely_holds(nonvar(Term)) :-
    !,
    ( nonvar(Term) -> true ; has_type(Term, ground) -> true ; surely_holds(list(Term)) ).
surely_holds(atomic(Term)) :-
    !,
    ( atomic(Term) -> true ; has_type(Term, atomic) ).
surely_holds(acyclic(Term)) :-
    !,
    acyclic_term(Term),
    term_attvars(Term, Unknowns),
    has_type(Unknowns, ground).
surely_holds(text(Term)) :-
    !,
    has_type(Term, union([atom, number, string])).
surely_holds(Test) :-
    test_type(Test, Term, Type),
    has_type(Term, Type).

%!  surely_meets(@Goal:callable, @Tests:list) is semidet.
%
%   Tests hold of Goal, where var(X) also says that X occurs just once in it.

surely_meets(Goal, Tests) :-
    forall(member(Test, Tests),
           (   Test = var(Variable)
           ->  free(Variable),
               occurrences_of_var(Variable, Goal, 1)
           ;   surely_holds(Test)
           )).

%!  surely_idle(@Leaf:compound) is semidet.
%
%   Leaf succeeds once, binds nothing, and changes nothing that a goal with a model could notice.

surely_idle(Leaf) :-
    leaf_properties(Leaf, Properties),
    ( Leaf = builtin(Goal, _) ; Leaf = declared(_, Goal, _) ),
    \+ ( member(Property, Properties), changes_state(Property) ),
    (   Leaf = builtin(_, _),
        surely_writes(Goal)
    ;   (   memberchk(output, Properties),
            member(safe(Tests), Properties)
        ;   ( memberchk(output, Properties) ; member(binds(Bound), Properties), Bound == [] ),
            member(succeeds(Tests), Properties)
        ),
        ( Tests == [] ; small_term(Goal), surely_meets(Goal, Tests) )
    ),
    !.

changes_state(Property) :-
    functor(Property, Name, _),
    memberchk(Name, [ disturbs, adds, adds_rule, removes, removes_all, changes_database, sets,
                      reads, consumes, opens, delays, defers, stored, declared_by_user,
                      provided ]).

%!  arithmetic_constraint(@Leaf:compound, -Goal:callable) is semidet.
%
%   Leaf is a finite-domain constraint with nothing left to solve, and does what Goal does.

arithmetic_constraint(Leaf, Goal) :-
    leaf_properties(Leaf, Properties),
    memberchk(constraint(fd, Comparison), Properties),
    acyclic_term(Comparison),
    Comparison =.. [Operator, Left, Right],
    (   polynomial(Left),
        polynomial(Right)
    ->  Goal = Comparison
    ;   Operator == (=:=),
        member(Result-Expression, [Left-Right, Right-Left]),
        free(Result),
        polynomial(Expression)
    ->  Goal = (Result is Expression)
    ).

polynomial(Expression) :-
    (   compound(Expression)
    ->  compound_name_arguments(Expression, Name, Operands),
        length(Operands, Arity),
        memberchk(Name/Arity, [(+)/2, (-)/2, (*)/2, (-)/1, abs/1, min/2, max/2]),
        maplist(polynomial, Operands)
    ;   integer_valued(Expression)
    ).

%!  surely_writes(@Goal:callable) is semidet.
%
%   Goal is output that succeeds once, binds nothing and does not raise.

surely_writes(Goal) :-
    (   builtin(Goal, Properties),
        memberchk(output, Properties),
        memberchk(safe([]), Properties)
    ->  true
    ;   Goal =.. [Name, Stream|Arguments],
        ( Stream == user_error ; Stream == user_output ),
        length([Stream|Arguments], Arity),
        memberchk(Name/Arity, [nl/1, write/2, writeln/2, writeq/2, format/3, flush_output/1]),
        Plain =.. [Name|Arguments],
        surely_writes(Plain)
    ->  true
    ;   \+ ( term_attvars(Goal, Constrained), member(Variable, Constrained),
             \+ unknown_type(Variable, _) ),
        once(well_formatted(Goal))
    ).

well_formatted(tab(Count)) :-
    has_type(Count, integer(-0x7fffffff, 0x7fffffff)).
well_formatted(put_char(Character)) :-
    atom(Character),
    atom_length(Character, 1).
well_formatted(writef(Template)) :-
    well_formatted(writef(Template, [])).
well_formatted(writef(Template, Arguments)) :-
    ( atom(Template) ; string(Template) ),
    small_term(Arguments),
    is_list(Arguments),
    string_chars(Template, Characters),
    maplist(ascii, Characters),
    \+ memberchk(\, Characters),
    phrase(placeholders(Arguments), Characters).
well_formatted(format(Format)) :-
    well_formatted(format(Format, [])).
well_formatted(format(Format, Given)) :-
    ( atom(Format) ; string(Format) ),
    small_term(Given),
    (   is_list(Given)
    ->  Arguments = Given
    ;   (   nonvar(Given)
        ->  Given \= [_|_]
        ;   free(Given)
        ->  true
        ;   has_type(Given, union([atom, number]))
        ),
        Arguments = [Given]
    ),
    string_chars(Format, Characters),
    include(==(~), Characters, Tildes),
    length(Tildes, Count),
    Count < 100,                                % a column has room for 100 fill points
    phrase(directives(Arguments), Characters).

% writef/2 ignores the arguments that are left over.
placeholders(_) -->
    [].
placeholders(Arguments) -->
    [Character],
    { Character \== '%' },
    placeholders(Arguments).
placeholders([_|Arguments]) -->
    ['%', Letter],
    { memberchk(Letter, [w, d]) },
    placeholders(Arguments).
placeholders([Text|Arguments]) -->
    ['%', s],
    { is_list(Text), maplist(ascii, Text) },
    placeholders(Arguments).

ascii(Character) :-
    (   atom(Character)
    ->  atom_length(Character, 1),
        char_code(Character, Code)
    ;   Code = Character
    ),
    integer(Code),
    between(1, 127, Code).

directives([]) -->
    [].
directives(Arguments) -->
    [Character],
    { Character \== (~) },
    directives(Arguments).
directives(Arguments) -->
    [~],
    ( ['`', _] ; width ),
    [t],
    directives(Arguments).
directives(Arguments) -->
    [~],
    width,
    [Letter],
    { memberchk(Letter, [n, '|', +]) },
    directives(Arguments).
directives(Arguments) -->
    [~, Letter],
    { memberchk(Letter, ['N', ~]) },
    directives(Arguments).
directives([Count, Code|Arguments]) -->
    [~, *, c],
    { has_type(Count, integer(0, 0x7fffffff)),
      has_type(Code, integer(1, 127))
    },
    directives(Arguments).
directives([Argument|Arguments]) -->
    [~],
    ( [Letter] ; digit, [f], { Letter = f } ),
    { accepts(Letter, Argument) },
    directives(Arguments).

width -->
    [].
width -->
    digit,
    ( [] ; digit ).

digit -->
    [Digit],
    { sub_atom('0123456789', _, 1, _, Digit) }.

accepts(w, _).
accepts(q, _).
accepts(a, Argument) :-
    surely_holds(text(Argument)).
accepts(s, Argument) :-
    has_type(Argument, string).
accepts(Letter, Argument) :-
    memberchk(Letter, [d, 'D', f]),
    has_type(Argument, integer(unbounded, unbounded)).
accepts(Letter, Argument) :-
    memberchk(Letter, [e, f, g]),
    float(Argument),
    abs(Argument) < 1.0e100.

%!  insist(:Condition:callable) is det.
%
%   @throws replay_gives_up unless Condition holds.

:- meta_predicate insist(0).

insist(Condition) :-
    ( call(Condition) -> true ; throw(replay_gives_up) ).
