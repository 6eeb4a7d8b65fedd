:- module(nonterm_check_claims,
          [ valid_answer/3,             % +Proof, +Subject, +State
            valid_call/4                % +Proof, +Subject, +State, +Callee
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module(context).
:- use_module(failure).
:- use_module(instantiation).
:- use_module(norms).
:- use_module(path_order).
:- use_module(sizes).
:- use_module(state).
:- use_module(suffixes).
:- use_module(typing).

/** <module> What must hold at an answer and at a call

A subject or a callee is a node paired with the terms that stand for its goal's variables.
*/

%!  valid_answer(+Proof:compound, +Subject:pair, +State:pair) is semidet.

valid_answer(Proof, Subject, State) :-
    State = _-Facts,
    Subject = Node-Own,
    node_exit(Node, Exit),
    is_list(Exit),
    proof_filter(Proof, Filter),
    forall(member(Item, Exit),
           (   Item = hole(Position, Others)
           ->  is_hole(Subject, State, Position, Others)
           ;   exit_fact(Own, Item, Fact),
               established(Fact, Facts, Filter)
           )),
    forall(claims(Node, exit(Norms, Relation)),
           follows(Proof, Subject, Facts, [Norms], within(Norms, Relation, Own))),
    forall(claims(Node, reduces(Precedence, From, Relation, To)),
           (   nth1(From, Own, Larger),
               nth1(To, Own, Smaller),
               path_ordered(Precedence, Facts, Relation, Larger, Smaller)
           )),
    stays_flat(Subject, Facts, []).

%   It is unbound, and no argument can hold it but the Others that were fresh.

is_hole(Node-Own, State, Position, Others) :-
    nth1(Position, Own, Hole),
    unexposed(State, Hole),
    forall(given_level_at(Node, Fresh, var), memberchk(Fresh, [Position|Others])).

established(implies(Premises, Conclusions), Facts, Filter) :-
    append(Premises, Facts, Assumed),
    has_levels(Assumed, Filter, Conclusions).
established(type(Term, Type), Facts, _) :-
    is_of_regular_type(Facts, Term, Type).
established(suffix(Tail, List), Facts, _) :-
    is_suffix(Facts, Tail, List).
established(input_consuming, Facts, _) :-
    memberchk(input_consuming, Facts).
established(size_preserving(Functors), Facts, _) :-
    memberchk(size_preserving(Functors), Facts).

%!  valid_call(+Proof:compound, +Subject:pair, +State:pair, +Callee:pair) is semidet.

valid_call(Proof, Subject, State, Callee-Arguments) :-
    State = _-Facts,
    proof_filter(Proof, Filter),
    node_levels(Callee, Levels),
    foldl(wanted_level(State, Arguments), Levels, Arguments, Wanted, []),
    has_levels(Facts, Filter, Wanted),
    forall(claims(Callee, type(Position, Type)),
           ( nth1(Position, Arguments, Argument), is_of_regular_type(Facts, Argument, Type) )),
    forall(claims(Callee, suffix(I, J)),
           ( exit_fact(Arguments, suffix(I, J), Fact), established(Fact, Facts, Filter) )),
    forall(claims(Callee, entry(Norms, Relation)),
           follows(Proof, Subject, Facts, [Norms], within(Norms, Relation, Arguments))),
    stays_flat(Subject, Facts, Arguments),
    Subject = Caller-_,
    (   claims(Caller, flat)
    ->  once(claims(Callee, flat))
    ;   true
    ),
    (   claims(Caller, flat),
        proof_program(Proof, Program),
        node_key(Callee, Key),
        program_tabling(Program, Key, variant)
    ->  true
    ;   rank_falls(Proof, Subject, Facts, Callee-Arguments)
    ).

wanted_level(State, Arguments, var, Argument) -->
    !,
    { unexposed(State, Argument), occurrences_of_var(Argument, Arguments, 1) }.
wanted_level(_, _, Level, Argument) -->
    [Level-Argument].

rank_falls(Proof, Caller-Own, Facts, Callee-Arguments) :-
    node_rank(Caller, Rank),
    node_rank(Callee, Lower),
    (   Rank = [Above|_],
        Lower = [Below|_],
        integer(Above),
        integer(Below),
        Above > Below
    ->  true
    ;   (   memberchk(input_consuming, Facts)
        ->  Since = unchanged
        ;   memberchk(size_preserving(Functors), Facts)
        ->  Since = bound_without(Functors)
        ;   Since = bound
        ),
        proof_filter(Proof, Filter),
        node_levels(Caller, Levels),
        readable_rank(Rank, Filter, Levels, Since, Readable),
        findall(Norms, member(by(Norms, _), Readable), All),
        sort(All, Measures),
        follows(Proof, Caller-Own, Facts, Measures, falls(Readable-Own, Lower-Arguments))
    ).

follows(Proof, Subject, Facts, Measures, Conclusion) :-
    failure_consequences(Proof, Facts, Premises),
    proof_filter(Proof, Filter),
    entailed_by(Measures, Filter, Subject, Premises, Conclusion).

%   A flat node builds no term: what it passes or answers is a variable, a ground term of the
%   program, or a part of a ground term that it was given. So its calls and answers are finitely
%   many up to renaming, and tables run each call once.

stays_flat(Node-Own, Facts, Arguments) :-
    (   claims(Node, flat)
    ->  \+ memberchk(creates, Facts),
        include(is_answer, Facts, Answers),
        forall(( member(Term, Own)
               ; member(Term, Arguments)
               ; member(answered(_, Terms), Answers), member(Term, Terms)
               ),
               ( var(Term) ; ground(Term) ; part_of_input(Term, Node-Own, Answers) ))
    ;   true
    ).

is_answer(answered(_, _)).

part_of_input(Term, Node-Own, Answers) :-
    (   nth1(Position, Own, Whole),
        given_level_at(Node, Position, Level)
    ;   member(answered(Callee, Terms), Answers),
        nth1(Position, Terms, Whole),
        (   given_level_at(Callee, Position, Level)
        ;   node_exit(Callee, Exit),
            member(rule(Level, [], Position), Exit)
        )
    ),
    memberchk(Level, [ground, integer]),
    sub_term(Part, Whole),
    Part == Term.

given_level_at(Node, Position, Level) :-
    node_levels(Node, Levels),
    nth1(Position, Levels, Level).
