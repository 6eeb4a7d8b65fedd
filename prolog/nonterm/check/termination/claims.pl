:- module(nonterm_check_claims,
          [ valid_answer/3,             % +Proof, +Subject, +Facts
            valid_call/4                % +Proof, +Subject, +Facts, +Callee
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module(failure).
:- use_module(instantiation).
:- use_module(norms).
:- use_module(sizes).

/** <module> What must hold at an answer and at a call

A subject or a callee is a node paired with the terms that stand for its goal's variables.
*/

%!  valid_answer(+Proof:compound, +Subject:pair, +Facts:list) is semidet.

valid_answer(Proof, Subject, Facts) :-
    Subject = node(_, _, _, Rules, _, _, Claims)-Own,
    is_list(Rules),
    arg(2, Proof, Filter),
    forall(member(Rule, Rules),
           (   exit_fact(Own, Rule, implies(Premises, Conclusions)),
               append(Premises, Facts, Assumed),
               has_levels(Assumed, Filter, Conclusions)
           )),
    forall(member(exit(Norms, Relation), Claims),
           follows(Proof, Subject, Facts, [Norms], within(Norms, Relation, Own))),
    stays_flat(Subject, Facts, []).

%!  valid_call(+Proof:compound, +Subject:pair, +Facts:list, +Callee:pair) is semidet.

valid_call(Proof, Subject, Facts, node(Key, _, Levels, _, _, Lower, Claims)-Arguments) :-
    Proof = proof(Program, Filter, _),
    maplist(given_level, Levels, Arguments, Wanted),
    has_levels(Facts, Filter, Wanted),
    forall(member(entry(Norms, Relation), Claims),
           follows(Proof, Subject, Facts, [Norms], within(Norms, Relation, Arguments))),
    stays_flat(Subject, Facts, Arguments),
    Subject = node(_, _, OwnLevels, _, _, Rank, OwnClaims)-Own,
    (   memberchk(flat, OwnClaims)
    ->  memberchk(flat, Claims)
    ;   true
    ),
    (   memberchk(flat, OwnClaims),
        program_tabling(Program, Key, variant)
    ->  true
    ;   Rank = [Above|_],
        Lower = [Below|_],
        integer(Above),
        integer(Below),
        Above > Below
    ->  true
    ;   (   memberchk(quiet(_), Facts)
        ->  readable_rank(Rank, Filter, OwnLevels, unchanged, Readable)
        ;   readable_rank(Rank, Filter, OwnLevels, bound, Readable)
        ),
        findall(Norms, member(by(Norms, _), Readable), All),
        sort(All, Measures),
        follows(Proof, Subject, Facts, Measures, falls(Readable-Own, Lower-Arguments))
    ).

follows(Proof, Subject, Facts, Measures, Conclusion) :-
    failure_consequences(Proof, Facts, Premises),
    arg(2, Proof, Filter),
    entailed_by(Measures, Filter, Subject, Premises, Conclusion).

%   A flat node builds no term: what it passes or answers is a variable, a ground term of the
%   program, or a part of a ground term that it was given. So its calls and answers are finitely
%   many up to renaming, and tables run each call once.

stays_flat(Node-Own, Facts, Arguments) :-
    Node = node(_, _, Levels, _, _, _, Claims),
    (   memberchk(flat, Claims)
    ->  \+ memberchk(creates, Facts),
        include(is_answer, Facts, Answers),
        forall(( member(Term, Own)
               ; member(Term, Arguments)
               ; member(answered(_, Terms), Answers), member(Term, Terms)
               ),
               ( var(Term) ; ground(Term) ; part_of_input(Term, Levels-Own, Answers) ))
    ;   true
    ).

is_answer(answered(_, _)).

part_of_input(Term, Levels-Own, Answers) :-
    (   nth1(Position, Own, Whole),
        nth1(Position, Levels, Level)
    ;   member(answered(node(_, _, Given, Rules, _, _, _), Terms), Answers),
        nth1(Position, Terms, Whole),
        ( nth1(Position, Given, Level) ; member(rule(Level, [], Position), Rules) )
    ),
    memberchk(Level, [ground, integer]),
    sub_term(Part, Whole),
    Part == Term.
