:- module(nonterm_source_conditions,
          [ conditional/5,              % +Directive, +At, +Known, +Open0, -Open
            conditional_items//4,       % +Directive, +Module, +At, +Open
            unclosed_items//1,          % +Open
            truth/3,                    % +Condition, +Known, -Truth
            unwrapped/3,                % +Wrapped, +Known, -Goal
            branch_taken/2,             % +Open, -Truth
            open_condition/2,           % +Open, -Cause
            unclosed_error/2            % +Open, -Error
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(errors).
:- use_module(files).
:- use_module(history).
:- use_module(library_index).
:- use_module(lines).

/** <module> Conditional compilation

Conditions are decided without running the user's code, so their truth is `true`, `false` or
`unknown`. Open is the stack of the enclosing `if(Current, Earlier, Cause)`: whether this branch is
compiled, whether an earlier one was, and the last condition that could not be decided, or else the
first. Known is `known(Module, History)`, with the History of history.pl.
*/

%!  conditional(+Directive:any, +At:compound, +Known:compound, +Open0:list, -Open:list) is semidet.
%
%   Fails if Directive is not one of conditional compilation.

conditional(if(Condition), At, Known, Open, [if(Truth, false, cause(if(Condition), At))|Open]) :-
    truth(Condition, Known, Truth).
conditional(elif(Condition), At, Known, Open0, Open) :-
    next_branch(elif, Condition, At, Known, Open0, Open).
conditional(else, At, Known, Open0, Open) :-
    next_branch(else, true, At, Known, Open0, Open).
conditional(endif, At, _, Open0, Open) :-
    innermost(endif, At, Open0, _, Open).

next_branch(Name, Condition, At, Known, Open0, [if(Truth, Earlier, Cause)|Open]) :-
    innermost(Name, At, Open0, if(Previous, Earlier0, Cause0), Open),
    either(Previous, Earlier0, Earlier),
    negation(Earlier, Free),
    truth(Condition, Known, Holds),
    both(Free, Holds, Truth),
    ( Holds == unknown -> Cause = cause(elif(Condition), At) ; Cause = Cause0 ).

innermost(Name, At, Open0, If, Open) :-
    (   Open0 = [If|Open]
    ->  true
    ;   raise_at(At, syntax_error(unmatched_conditional(Name)))
    ).

%!  conditional_items(+Directive:callable, +Module:atom, +At:compound, +Open:list)// is det.
%!  unclosed_items(+Open:list)// is det.
%
%   The items of reader.pl for a Directive that leaves Open, and for the end of a file.

conditional_items(endif, _, _, _) -->
    !,
    [branch(endif, false, none)].
conditional_items(Directive, Module, At, [if(Truth, _, Cause)|_]) -->
    { Directive =.. [Name|Arguments] },
    [branch(Name, Truth, Cause)],
    (   { Arguments = [Condition] }
    ->  [condition(Condition, Module, At)],
        (   { Cause == cause(Directive, At), Truth == unknown }
        ->  [runs(condition, Module, Condition, At)]
        ;   []
        )
    ;   []
    ).

unclosed_items([]) -->
    [].
unclosed_items([_|Open]) -->
    [branch(unclosed, false, none)],
    unclosed_items(Open).

%!  branch_taken(+Open:list, -Truth:atom) is det.

branch_taken([], true).
branch_taken([if(Current, _, _)|Open], Truth) :-
    branch_taken(Open, Outer),
    both(Current, Outer, Truth).

%!  open_condition(+Open:list, -Cause:compound) is semidet.
%
%   Cause is why it is not known whether this branch is compiled.

open_condition(Open, Cause) :-
    memberchk(if(unknown, _, Cause), Open).

%!  unclosed_error(+Open:list, -Error:compound) is semidet.
%
%   A file ends inside a conditional.

unclosed_error([if(_, _, cause(_, At))|_], Error) :-
    placed_error(At, error(syntax_error(unmatched_conditional(if)), _), Error).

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

%!  unwrapped(+Wrapped:callable, +Known:compound, -Goal:any) is semidet.
%
%   The directive Wrapped declares what Goal does, whether that fails or raises or not.

unwrapped(once(Goal), _, Goal).
unwrapped(ignore(Goal), _, Goal).
unwrapped(catch(Goal, _, Recovery), _, Goal) :-
    ( Recovery == true ; Recovery == fail ),
    !.
unwrapped((Choice ; Else), Known, Goal) :-
    nonvar(Choice),
    ( Choice = (Condition -> Then) -> true ; Condition-Then = Choice-true ),
    ground(Condition),
    truth(Condition, Known, Truth),
    memberchk(Truth-Goal, [true-Then, false-Else]).

%!  truth(+Condition:any, +Known:compound, -Truth:oneof([true, false, unknown])) is det.

truth(Condition, known(Module, History), Truth) :-
    truth_with(Condition, known(Module, none), Alone),
    (   Alone == unknown
    ->  history_past(History, Past),
        truth_with(Condition, known(Module, Past), Truth)
    ;   Truth = Alone
    ).

truth_with(Condition, known(Module, Past), Truth) :-
    Known = known(Module, Past, Outcome),
    functor(Outcome, outcome, 1),
    ( \+ \+ holds(Condition, Known) -> Found = true ; Found = false ),
    ( Outcome == outcome(unknown) -> Truth = unknown ; Truth = Found ).

% An exception would have the stacks trimmed, which is dear in a large project.
undecided(known(_, _, Outcome)) :-
    nb_setarg(1, Outcome, unknown),
    fail.

holds(Goal, Known) :-
    \+ callable(Goal),
    !,
    undecided(Known).
holds(Marked, Known) :-
    marked_goal(Marked, _, Goal),
    !,
    holds(Goal, Known).
holds((A, B), Known) :-
    !,
    holds(A, Known),
    holds(B, Known).
holds(Choice, Known) :-
    ( Choice = (A ; B) ; Choice = '|'(A, B) ),
    !,
    (   nonvar(A),
        A = (If -> Then)
    ->  ( holds(If, Known) -> holds(Then, Known) ; holds(B, Known) )
    ;   ( holds(A, Known) ; holds(B, Known) )
    ).
holds(Goal, Known) :-
    memberchk(Goal-Then, [(If -> Then)-Then, once(If)-true]),
    !,
    holds((If -> Then ; fail), Known).
holds(\+ A, Known) :-
    !,
    \+ holds(A, Known).
holds(catch(Goal, _, _), Known) :-              % what can be decided does not raise
    !,
    holds(Goal, Known).
holds(exists_source(library(Name)), _) :-
    source_path(library(Name), none, _),
    !.
holds(current_predicate(Qualified), Known) :-
    arg(1, Known, Outer),
    unqualify(Qualified, Outer, Module, Name/Arity),
    atom(Name),
    integer(Arity),
    !,
    is_defined(Module:Name/Arity, Known).
holds(current_op(Priority, Type, Name), known(_, Past, _)) :-
    atom(Name),
    Past \== none,
    \+ earlier(Past, operator, _),
    var(Priority),
    var(Type),
    current_op(_, _, system:Name),
    !,
    current_op(Priority, Type, system:Name).
holds(Goal, _) :-
    decidable(Goal),
    !,
    call(Goal).
holds(Name, known(Module, Past, Outcome)) :-
    atom(Name),
    Past \== none,
    findall(Item, earlier(Past, Module:Name/0, Item), Latest),
    reverse(Latest, All),
    (   in_library(Past)                        % it does not generate clauses for its own tests
    ->  include(subsumes_term(clause(_, _, _)), All, Items)
    ;   \+ earlier(Past, anything, _),
        Items = All
    ),
    maplist(plain_body, Items, [First|Bodies]),
    !,
    member(Body, [First|Bodies]),
    holds(Body, known(Module, none, Outcome)),
    !.
holds(_, Known) :-
    undecided(Known).

% The text's own tests, such as `swi :- current_prolog_flag(dialect, swi), !.` They are followed
% one step deep.
plain_body(clause(_:_/0, _, entry(rule(_, unify, _:Whole), _, _, _, _)), Body) :-
    (   nonvar(Whole),
        Whole = (Test, Cut),
        Cut == !
    ->  Body = Test
    ;   Body = Whole
    ).

is_defined(Module:PI, Known) :-
    arg(2, Known, Past),
    (   current_predicate(system:PI)
    ->  true
    ;   Past == none
    ->  undecided(Known)
    ;   member(Home, [Module, user]),
        earlier(Past, Home:PI, Item),
        memberchk(Item, [clause(_, _, _), import(_, _, now), import(_, _, declared)])
    ->  true
    ;   (   earlier(Past, anything, _)
        ;   member(Home, [Module, user, system]),
            earlier(Past, Home:PI, _)
        ;   autoload_key(PI, _)                 % something may have called it
        )
    ->  undecided(Known)
    ).

decidable(Goal) :-
    memberchk(Goal, [true, fail, false, _ == _, _ \== _, _ \= _]).
decidable(A = B) :-
    ( ground(A) ; ground(B) ).
decidable(current_prolog_flag(Flag, _)) :-
    atom(Flag),
    memberchk(Flag, [ dialect, version, version_data, bounded, unix, windows, apple, emscripten,
                      max_integer, min_integer, max_tagged_integer, address_bits, arch, threads,
                      system_type ]).
decidable(Comparison) :-
    compound(Comparison),
    compound_name_arguments(Comparison, Name, [A, B]),
    (   memberchk(Name, [<, =<, >, >=, =:=, =\=])
    ->  number(A),
        number(B)
    ;   memberchk(Name, [@<, @=<, @>, @>=]),
        ground(A-B)
    ).
