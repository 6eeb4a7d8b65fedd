:- module(nonterm_source_hook_goals,
          [ exact_meaning/2,            % +Goal, -Meaning
            approximate_meaning/3,      % +Goal, +Earlier, -Meaning
            raising_goal/1,             % +Goal
            may_raise/3                 % +Goal, +Meaning, +Earlier
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(directives).

/** <module> The built-in and library goals that are understood in an expansion hook

| meaning | the goal |
|---|---|
| `test(Goal)` | does what Goal does, which has no effect and few answers |
| `unify(A, B)` | unifies the two |
| `result(Result, Value, Call)` | unifies Result with the Value that Call computes, or raises |
| `member(Element, List)` | picks from a proper list |
| `goal(Goal)` | runs the hook's own Goal |
| `collect(Template, Goal, List, Tail)` | is findall/4 |
| `note(List, Terms)` | leaves only instances of Terms in List |
*/

%!  exact_meaning(+Goal:callable, -Meaning:compound) is semidet.
%
%   Goal does just that, if its variables are really unbound.

exact_meaning(A = B, unify(A, B)) :-
    !.
exact_meaning(Goal, test(Goal)) :-
    exact_test(Goal),
    !.
exact_meaning(Goal, result(Result, Value, Call)) :-
    ( exact_function(Goal, Result, Call, Value) ; function(Goal, Result, Call, Value) ),
    !.
exact_meaning(Goal, Meaning) :-
    exact_control(Goal, Simpler),
    !,
    Meaning = goal(Simpler).
exact_meaning(append(Front, Back, List), unify(List, Whole)) :-
    !,
    is_list(Front),
    append(Front, Back, Whole).
exact_meaning(Goal, Meaning) :-
    shared_meaning(Goal, Meaning).

exact_test(Goal) :-
    goal_key(_, Goal, _:PI),
    (   is_test(PI)
    ->  true
    ;   PI = Name/2,
        memberchk(Name, [<, =<, >, >=, =:=, =\=])
    ->  forall(arg(_, Goal, Side), small_expression(Side))
    ;   Goal = must_be(Type, Term),
        atom(Type),
        memberchk(Type-Test, [ atom-atom, callable-callable, compound-compound, ground-ground,
                               integer-integer, list-is_list, nonvar-nonvar ]),
        call(Test, Term)
    ).

is_test(PI) :-
    memberchk(PI, [ true/0, fail/0, false/0, var/1, nonvar/1, atom/1, atomic/1, number/1, integer/1,
                    float/1, compound/1, callable/1, string/1, is_list/1, ground/1, (==)/2, (\==)/2,
                    (\=)/2, subsumes_term/2 ]).

small_expression(Expression) :-
    '$term_size'(Expression, 20, _),
    small_operands(Expression).

small_operands(Expression) :-
    (   integer(Expression)
    ->  abs(Expression) < 1 << 31
    ;   nonvar(Expression),
        memberchk(Expression, [A + B, A - B, A * B]),
        small_operands(A),
        small_operands(B)
    ).

exact_function(Result is Expression, Result, Value is Expression, Value) :-
    small_expression(Expression).
exact_function(succ(Number, Next), Next, succ(Number, Value), Value) :-
    integer(Number).
exact_function(length(List, Length), Length, length(List, Value), Value) :-
    is_list(List).
exact_function(length(List, Length), List, length(Value, Length), Value) :-
    integer(Length),
    between(0, 1024, Length).
exact_function(reverse(List, Reversed), Reversed, reverse(List, Value), Value) :-
    is_list(List).
exact_function(copy_term(Term, Copy), Copy, copy_term(Term, Value), Value).
exact_function(term_variables(Term, List), List, term_variables(Term, Value), Value).

exact_control(once(Goal), (Goal -> true)).
exact_control(ignore(Goal), (Goal -> true ; true)).
exact_control(forall(Condition, Action), \+ (call(Condition), \+ Action)).
exact_control(memberchk(Element, List), (lists:member(Element, List) -> true)) :-
    is_list(List).
exact_control(Goal, Calls) :-
    compound(Goal),
    compound_name_arguments(Goal, maplist, [Closure, List|Others]),
    is_list(List),
    same_length(Others, Lists),
    maplist(same_length(List), Lists),
    mapped([List|Lists], Closure, Each),
    Calls = (system:(Others = Lists), Each).

mapped(Lists, Closure, Calls) :-
    (   maplist(first_and_rest, Lists, Firsts, Rests)
    ->  Call =.. [call, Closure|Firsts],
        Calls = (Call, Later),
        mapped(Rests, Closure, Later)
    ;   Calls = true
    ).

first_and_rest([First|Rest], First, Rest).

%!  approximate_meaning(+Goal:callable, +Earlier:any, -Meaning:compound) is semidet.
%
%   Each answer of Goal, with the variables of Earlier bound to anything, is an instance of one that
%   Meaning has. A concatenation also accepts its result as a string or a number.

approximate_meaning(Goal, Earlier, Meaning) :-
    \+ (   memberchk(Goal, [atom_concat(_, _, Text), atomic_list_concat(_, Text)]),
           \+ is_fresh(Text, Earlier)
       ),
    approximate_meaning(Goal, Meaning).

is_fresh(Term, Earlier) :-
    term_variables(Earlier, Variables),
    term_variables(Term, Own),
    \+ ( member(Variable, Own), member(Other, Variables), Other == Variable ).

approximate_meaning(Goal, unify(A, B)) :-
    ( Goal = (A = B) ; Goal = (A == B) ),
    !.
approximate_meaning(Goal, test(A \== B)) :-
    ( Goal = (A \= B) ; Goal = (A \== B) ),
    !.
approximate_meaning(Goal, test(Goal)) :-
    (   ground(Goal)
    ->  true
    ;   compound_name_arguments(Goal, Name, [Term]),
        nonvar(Term),
        \+ memberchk(Name, [is_list, ground])
    ),
    exact_test(Goal),
    !.
approximate_meaning(Goal, result(Result, Value, Call)) :-
    function(Goal, Result, Call, Value),
    !.
approximate_meaning(memberchk(Element, List), member(Element, List)) :-
    !,
    is_list(List).
approximate_meaning(append(Front, Back, List), Meaning) :-
    !,
    (   is_list(Front)
    ->  append(Front, Back, Whole),
        Meaning = unify(List, Whole)
    ;   Meaning = note(List, [Front, Back])
    ).
approximate_meaning(Goal, note(List, Lists)) :-
    memberchk(Goal, [append(Lists, List), flatten(Lists, List), sort(Lists, List)]),
    !.
approximate_meaning(maplist(Closure, Inputs, List), collect(Output, Goal, List, [])) :-
    !,
    Goal = (lists:member(Input, Inputs), call(Closure, Input, Output)).
approximate_meaning(once(Goal), goal(Goal)) :-
    !.
approximate_meaning(expand_term(Term, Result), note(Result, [Term])) :-
    !,                                          % the hooks are applied to what is produced
    directive_goal(Term, Goal),
    callable(Goal),
    harmless_directive(Goal).
approximate_meaning(Goal, Meaning) :-
    shared_meaning(Goal, Meaning).

shared_meaning(member(Element, List), member(Element, List)) :-
    !,
    is_list(List).
shared_meaning(findall(Template, Goal, List), collect(Template, Goal, List, [])) :-
    !.
shared_meaning(findall(Template, Goal, List, Tail), collect(Template, Goal, List, Tail)) :-
    !.
shared_meaning(phrase(Body, List), Meaning) :-
    !,
    shared_meaning(phrase(Body, List, []), Meaning).
shared_meaning(phrase(Body, List, Rest), goal(Goal)) :-
    !,
    nonvar(Body),
    grammar_goal(Body, List, Rest, Goal).
shared_meaning(Call, goal(Goal)) :-
    compound(Call),
    compound_name_arguments(Call, call, [Closure|Arguments]),
    callable(Closure),
    Closure \= _:_,
    extended_goal(Closure, Arguments, Goal).

%   function(+Goal, -Result, -Call, -Value): Call computes the Value that Goal gives Result.

function(Term =.. List, Term, Value =.. List, Value) :-
    var(Term),
    is_list(List),
    List = [Name|_],
    atomic(Name).
function(Term =.. List, List, Term =.. Value, Value) :-
    nonvar(Term).
function(functor(Term, Name, Arity), Name/Arity, functor(Term, Own, Count), Own/Count) :-
    nonvar(Term).
function(functor(Term, Name, Arity), Term, functor(Value, Name, Arity), Value) :-
    atomic(Name),
    integer(Arity),
    Arity =< 1024.
function(compound_name_arity(Term, Name, Arity), Name/Arity, Call, Own/Count) :-
    compound(Term),
    Call = compound_name_arity(Term, Own, Count).
function(compound_name_arity(Term, Name, Arity), Term, Call, Value) :-
    atom(Name),
    integer(Arity),
    Arity =< 1024,
    Call = compound_name_arity(Value, Name, Arity).
function(compound_name_arguments(Term, Name, Arguments), Name-Arguments, Call, Own-Values) :-
    compound(Term),
    Call = compound_name_arguments(Term, Own, Values).
function(compound_name_arguments(Term, Name, Arguments), Term, Call, Value) :-
    atom(Name),
    is_list(Arguments),
    Call = compound_name_arguments(Value, Name, Arguments).
function(arg(Position, Term, Argument), Argument, arg(Position, Term, Value), Value) :-
    integer(Position),
    compound(Term),
    arg(Position, Term, _).
function(atom_concat(A, B, Atom), Atom, atom_concat(A, B, Value), Value) :-
    maplist(short_text, [A, B]),
    var(Atom).
function(atomic_list_concat(Parts, Atom), Atom, atomic_list_concat(Parts, Value), Value) :-
    is_list(Parts),
    maplist(short_text, Parts),
    var(Atom).

short_text(Text) :-
    atomic(Text),
    if_clause(atom_length(Text, Length)),
    Length < 1000.

%!  may_raise(+Goal:callable, +Meaning:any, +Earlier:any) is semidet.
%
%   Goal may raise an error, with the variables of Earlier bound to anything. Meaning is `none` if
%   it has none. A function checks the type of a result that it is given.

may_raise(Goal, Meaning, Earlier) :-
    (   Meaning = result(_, _, _)
    ->  (   \+ if_clause(ignore(\+ Goal))
        ->  true
        ;   memberchk(Goal, [_ =.. List, compound_name_arguments(_, _, List)]),
            '$skip_list'(_, List, Tail),
            \+ is_fresh(Tail, Earlier)
        )
    ;   memberchk(Meaning, [none, note(_, _)])
    ->  \+ never_raises(Goal)
    ).

never_raises(Goal) :-
    (   memberchk(Goal, [nb_current(Key, _), current_prolog_flag(Key, _),
                         prolog_load_context(Key, _)])
    ->  atom(Key)
    ;   Goal = predicate_property(Qualified, Property)
    ->  ( subsumes_term(_:_, Qualified) -> Qualified = _:Head ; Head = Qualified ),
        callable(Head),
        callable(Property)
    ;   goal_key(_, Goal, _:PI),
        ( is_test(PI) -> true ; memberchk(PI, [(=)/2, (=@=)/2, (\=@=)/2, source_location/2]) )
    ).

%!  raising_goal(+Goal:callable) is semidet.
%
%   Goal is there to raise an error.

raising_goal(Goal) :-
    goal_key(_, Goal, _:Name/_),
    (   memberchk(Name, [throw, must_be, assertion])
    ->  true
    ;   atom(Name),
        sub_atom(Name, _, _, 0, '_error')
    ).
