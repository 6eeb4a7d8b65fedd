:- module(nonterm_source_clause_forms,
          [ term_rule/3,                % +Term, +Module, -Rule
            if_clause/1,                % :Goal
            rule_key/2,                 % +Rule, -Key
            goal_key/3,                 % +Module, +Goal, -Key
            key_goal/2,                 % +Key, -Goal
            renamed_goal/3,             % +Key, +Written, -Goal
            indicator_key/3,            % +Module, +PI, -Key
            extended_goal/3,            % +Closure, +Arguments, -Goal
            clause_key/3,               % +Clause, +Module, -Key
            directive_goal/2,           % @Term, -Goal
            conjuncts/2,                % +Conjunction, -Goals
            subterm/2,                  % -Subterm, +Term
            unqualify/4,                % +Term, +Module0, -Module, -Plain
            guarded_body/3,             % +Neck, +Body, -Goals
            uses_dicts/1,               % +Term
            connective/3,               % ?Goal, ?Left, ?Right
            control_construct/1,        % ?Name/Arity
            grammar_goal/4              % +GrammarBody, ?S0, ?S, -Goal
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).

/** <module> Clauses, grammar rules and `=>` rules in one shape

A rule is `rule(HeadModule:Head, Neck, BodyModule:Body)`. Neck is `unify`, `match(Guard)` for
single sided unification, or `unmodelled`.
*/

:- meta_predicate if_clause(0).

%!  term_rule(+Term:any, +Module:atom, -Rule:compound) is det.
%
%   Raises the error that SWI-Prolog prints for a Term that is no clause.

term_rule(Term0, Module0, rule(HeadModule:Head, Neck, Module:Body)) :-
    unqualify(Term0, Module0, Module, Term),
    check_callable(Term),
    parts(Term, Head0, Neck, Body),
    unqualify(Head0, Module, HeadModule, Head1),
    check_callable(Head1),
    (   compound(Head1),
        compound_name_arity(Head1, Name, 0)
    ->  Head = Name
    ;   Head = Head1
    ),
    check_body(Body).

parts((Head :- Body), Head, unify, Body) :-
    !.
parts((Left => Body), Head, match(Guard), Body) :-
    !,
    (   nonvar(Left),
        Left = (Head, Guard)
    ->  check_body(Guard)
    ;   Head = Left,
        Guard = true
    ).
parts((Left --> Right), Head, unify, Body) :-
    !,
    translate((Left --> Right), Clause),
    parts(Clause, Head, unify, Body).
parts(==>(Left, Right), Head, Neck, Body) :-
    current_op(1200, xfx, system:(==>)),        % from SWI-Prolog 10 on
    if_clause(translate(==>(Left, Right), Clause)),
    !,
    parts(Clause, Head, Neck, Body).
parts(?=>(Head, Body), Head, unmodelled, Body) :-
    !.
parts(Head, Head, unify, true).

% The translation drops the qualifiers that name the host's source module, so that must be one
% that no program names.
translate(Rule, Clause) :-
    setup_call_cleanup('$set_source_module'(Old, nonterm_source_clause_forms),
                       once(dcg_translate_rule(Rule, Clause)),
                       '$set_source_module'(Old)).

%!  if_clause(:Goal:callable) is semidet.
%
%   Fails where Goal raises an error about a term that is no clause.

if_clause(Goal) :-
    catch(Goal, error(Formal, Context),
          ( Formal = resource_error(_), throw(error(Formal, Context)) )).

check_body(Body) :-
    (   var(Body)
    ->  true
    ;   connective(Body, A, B)
    ->  check_body(A),
        check_body(B)
    ;   check_callable(Body)
    ).

check_callable(Term) :-
    ( callable(Term) -> true ; must_be(callable, Term) ).

%!  connective(?Goal:any, ?Left:any, ?Right:any) is nondet.
%
%   Goal is compiled in line, from the goals Left and Right.

connective((A, B), A, B).
connective('|'(A, B), A, B).
connective((A ; B), A, B).
connective((A -> B), A, B).
connective((A *-> B), A, B).
connective(\+ A, A, true).

%!  grammar_goal(+GrammarBody:any, ?S0:any, ?S:any, -Goal:any) is semidet.
%
%   Goal parses GrammarBody from S0 to S. Fails if it is no grammar body.

grammar_goal(GrammarBody, S0, S, Goal) :-
    if_clause(translate((phrase --> GrammarBody), Clause)),
    Clause = (phrase(From, To) :- Body),
    (   var(From),
        From \== To
    ->  From-To-Goal = S0-S-Body
    ;   To-Goal = S-(system:(S0 = From), Body)
    ).

%!  unqualify(+Term:any, +Module0:atom, -Module:atom, -Plain:any) is det.
%
%   Like strip_module/3, which would create the modules in the host.

unqualify(Term, Module0, Module, Plain) :-
    (   nonvar(Term),
        Term = Qualifier:Inner,
        atom(Qualifier)
    ->  unqualify(Inner, Qualifier, Module, Plain)
    ;   Module = Module0,
        Plain = Term
    ).

%!  guarded_body(+Neck:any, +Body:any, -Goals:any) is det.
%
%   Goals is Body, after the guard of Neck if that has one.

guarded_body(Neck, Body, Goals) :-
    ( Neck = match(Guard) -> Goals = (Guard, Body) ; Goals = Body ).

%!  uses_dicts(+Term:any) is semidet.
%
%   Term has functional notation on dicts, which the loader and the top level rewrite into goals.

uses_dicts(Term) :-
    compound(Term),
    (   compound_name_arity(Term, '.', 2)
    ->  true
    ;   Term = [Head|Tail]
    ->  ( uses_dicts(Head) -> true ; uses_dicts(Tail) )
    ;   arg(_, Term, Argument),
        uses_dicts(Argument)
    ->  true
    ).

%!  rule_key(+Rule:compound, -Key:compound) is det.
%!  goal_key(+Module:atom, +Goal:callable, -Key:compound) is det.

rule_key(rule(Module:Head, _, _), Key) :-
    goal_key(Module, Head, Key).

goal_key(Module, Goal, Module:Name/Arity) :-
    (   compound(Goal)
    ->  compound_name_arity(Goal, Name, Arity)
    ;   Name = Goal,
        Arity = 0
    ).

%!  key_goal(+Key:compound, -Goal:callable) is det.
%
%   Goal is the most general call of Key, unqualified.

key_goal(_:Name/Arity, Goal) :-
    functor(Goal, Name, Arity).

%!  renamed_goal(+Key:compound, +Written:callable, -Goal:callable) is det.
%
%   Goal calls Key with the arguments of Written: an import may rename it, and `p()` is `p`.

renamed_goal(_:Name/Arity, Written, Goal) :-
    (   Arity =:= 0
    ->  Goal = Name
    ;   compound_name_arguments(Written, _, Arguments),
        compound_name_arguments(Goal, Name, Arguments)
    ).

%!  extended_goal(+Closure:callable, +Arguments:list, -Goal:callable) is det.
%
%   Goal is the unqualified Closure with more Arguments.

extended_goal(Closure, [], Goal) :-
    !,
    Goal = Closure.
extended_goal(Closure, Extra, Goal) :-
    (   compound(Closure)
    ->  compound_name_arguments(Closure, Name, Own)
    ;   Name-Own = Closure-[]
    ),
    append(Own, Extra, Arguments),
    compound_name_arguments(Goal, Name, Arguments).

%!  clause_key(+Clause:any, +Module:atom, -Key:compound) is semidet.
%
%   Clause, as assertz/1 takes it, is known to be one of Key.

clause_key(Clause0, Module0, Key) :-
    unqualify(Clause0, Module0, Module, Clause),
    callable(Clause),
    (   ( Clause = (Head :- _) ; Clause = (Head => _) ; Clause = (Head, _) )
    ->  clause_key(Head, Module, Key)
    ;   Clause \= _:_,
        goal_key(Module, Clause, Key)
    ).

%!  directive_goal(@Term:any, -Goal:any) is semidet.

directive_goal(Term, Goal) :-
    nonvar(Term),
    (   Term = (:- Goal)
    ->  true
    ;   Term = (?- Goal)
    ).

%!  conjuncts(+Conjunction:any, -Goals:list) is det.

conjuncts(Conjunction, Goals) :-
    conjuncts(Conjunction, Goals, []).

conjuncts(Term) -->
    (   { nonvar(Term), Term = (A, B) }
    ->  conjuncts(A),
        conjuncts(B)
    ;   [Term]
    ).

%!  subterm(-Subterm:any, +Term:any) is multi.
%
%   As sub_term/2, but a long list takes no stack, and no library is loaded for it.

subterm(Term, Term).
subterm(Subterm, Term) :-
    compound(Term),
    (   Term = [Head|Tail]
    ->  ( subterm(Subterm, Head) ; subterm(Subterm, Tail) )
    ;   arg(_, Term, Argument),
        subterm(Subterm, Argument)
    ).

%!  indicator_key(+Module:atom, +PI:any, -Key:compound) is det.
%
%   Read `Name/Arity` or `Name//Arity`, qualified as a whole or on its name.

indicator_key(Module0, PI0, Module:Name/Arity) :-
    must_be(acyclic, PI0),
    unqualify(PI0, Module0, Module1, PI),
    must_be(nonvar, PI),
    (   indicator(PI, Name0, Written, Extra)
    ->  unqualify(Name0, Module1, Module, Name),
        must_be(atom, Name),
        must_be(integer, Written),
        (   Written >= 0
        ->  Arity is Written + Extra
        ;   domain_error(not_less_than_zero, Written)
        )
    ;   PI = Qualifier:_
    ->  must_be(atom, Qualifier)
    ;   type_error(predicate_indicator, PI)
    ).

indicator(Name/Arity, Name, Arity, 0).
indicator(Name//Arity, Name, Arity, 2).

%!  control_construct(?PI:compound) is nondet.
%
%   No program can give PI another meaning.

control_construct((',')/2).
control_construct((;)/2).
control_construct(('|')/2).
control_construct((->)/2).
control_construct((*->)/2).
control_construct((\+)/1).
control_construct((:)/2).
control_construct(!/0).
control_construct(true/0).
control_construct(call/1).
