:- module(nonterm_source_rules,
          [ term_rule/3,                % +Term, +Module, -Rule
            if_clause/1,                % :Goal
            rule_key/2,                 % +Rule, -Key
            goal_key/3,                 % +Module, +Goal, -Key
            key_goal/2,                 % +Key, -Goal
            renamed_goal/3,             % +Key, +Written, -Goal
            indicator_key/3,            % +Module, +PI, -Key
            unqualify/4,                % +Term, +Module0, -Module, -Plain
            guarded_body/3,             % +Neck, +Body, -Goals
            uses_dicts/1,               % +Term
            connective/3,               % ?Goal, ?Left, ?Right
            control_construct/1,        % ?Name/Arity
            grammar_goal/4              % +GrammarBody, ?S0, ?S, -Goal
          ]).
:- use_module(library(error)).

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
    must_be(callable, Term),
    parts(Term, Head0, Neck, Body),
    unqualify(Head0, Module, HeadModule, Head1),
    must_be(callable, Head1),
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
    setup_call_cleanup('$set_source_module'(Old, nonterm_source_rules),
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
    ;   must_be(callable, Body)
    ).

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
