:- module(nonterm_check_execution,
          [ check_loop/4,               % +Program, +Key, +Witness, +Certificate
            loop_outline/5,             % +Program, +Key, +Witness, +Certificate, -Outline
            check_termination/4         % +Program, +Target, +Certificate, -Assumptions
          ]).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module(derivation, [check_derivation/4]).
:- use_module(execution/outline).
:- use_module(execution/replay).
:- use_module(execution/summaries).
:- use_module(execution/traces).
:- use_module(execution/types).
:- use_module(execution/values).

/** <module> Checking claims about how Prolog runs a query

A query finishes by running out of answers or by raising, and does either after finitely many
steps. An `endless_run` certificate states, for some sets of calls, all that they can do in
finitely many steps. We check that the clauses of each call do nothing more, if the calls in their
bodies do nothing more. By induction on the number of steps the statements then hold. If they let
the witness neither end nor raise, it loops.

An `uncut_branch` certificate joins such statements, which here need only show that the witness
does not raise, with an infinite derivation through predicates that have no cut. Nothing can then
keep Prolog from going down that branch, or down an infinite one to its left.

A `finite_run` certificate is the fuel with which a concrete query can be replayed to its end.
*/

%!  check_loop(+Program, +Key, +Witness:callable, +Certificate:compound) is semidet.

check_loop(Program, Key, Witness, uncut_branch(Derivation, Summaries)) =>
    check_derivation(Program, Key, Witness, Derivation),
    uncut([Key], [], Program),
    checked(Program, Key, Witness, Summaries, [start-end], none, _).
check_loop(Program, Key, Witness, Summaries) =>
    checked(Program, Key, Witness, Summaries, [], none, _).

%!  loop_outline(+Program, +Key, +Witness:callable, +Certificate:compound,
%!               -Outline:list) is semidet.

loop_outline(Program, Key, Witness, uncut_branch(Derivation, _), Outline) =>
    nonterm_check_derivation:loop_outline(Program, Key, Witness, Derivation, Branch),
    % Another argument might raise, so no position is known to be neutral.
    delete(Branch, neutral(_), Outline).
loop_outline(Program, Key, Witness, Summaries, Outline) =>
    new_log(Log),
    checked(Program, Key, Witness, Summaries, [], Log, Proof),
    once(proof_outline(Proof, Outline)).

%   A derivation passes only calls, disjunctions and unifications, so it stays among these Keys.

uncut([], _, _).
uncut([Key|Keys], Seen, Program) :-
    (   memberchk(Key, Seen)
    ->  uncut(Keys, Seen, Program)
    ;   program_tabling(Program, Key, none),
        program_clauses(Program, Key, Clauses),
        \+ ( member(clause(_, Body, _), Clauses), body_goal(Body, cut) ),
        findall(Callee, ( member(clause(_, Body, _), Clauses), meets(Body, Callee) ), Next, Keys),
        uncut(Next, [Key|Seen], Program)
    ).

meets(call(Key, _, _), Key).
meets(scope(Body), Key) :-
    meets(Body, Key).
meets(or(First, Second), Key) :-
    ( meets(First, Key) ; meets(Second, Key) ).
meets(and(First, Second), Key) :-
    (   meets(First, Key)
    ;   First \= if(_, _, _),
        \+ ( First = builtin(Goal, _), Goal \= (_ = _) ),
        meets(Second, Key)
    ).

%   The query has no events but the Allowed ones.

checked(Program, Key, Witness, Certificate0, Allowed, Log, Proof) :-
    acyclic_term(Witness),
    concrete(Witness),
    copy_term(Certificate0, Certificate),
    open_proof(Program, Certificate, Log, Proof),
    catch(( body_trace(call(Key, Witness, at(none, 0)), context(Proof, 0, =(none)), Trace),
            subset(Trace, Allowed),
            forall(proof_entry(Proof, Number, Entry), entry_holds(Proof, Number, Entry))
          ),
          certificate_rejected,
          fail),
    !.

entry_holds(Proof, Number, entry(Key, Pattern, Cases, Answers, Edges)) :-
    pattern_term(Pattern, Goal),
    term_variables(Goal, Variables),
    Context = context(Proof, Number, nonterm_check_execution:answer_number(Answers, Variables)),
    forall(( case(Cases, Goal),
             body_trace(clauses(Key, Goal), Context, Trace),
             member(From-To, Trace)
           ),
           ( To == raise(0) -> memberchk(From-raise, Edges) ; memberchk(From-To, Edges) )).

:- public answer_number/3.

answer_number(Answers, Values, Number) :-
    nth1(Number, Answers, Answer),
    covers(Answer, Values, _, _),
    !.

%   The solutions together cover Goal. Cases is `whole`, or split(Number, Points, Parts), which
%   cuts the type of the Number-th variable into pieces and gives the cases for each.

case(whole, _) :-
    !.
case(split(Number, Points, Parts), Goal) :-
    term_variables(Goal, Variables),
    nth1(Number, Variables, Unknown),
    unknown_type(Unknown, Type),
    type_pieces(Type, Points, Pieces),
    same_length(Pieces, Parts),
    !,
    nth1(Piece, Pieces, Narrower),
    nth1(Piece, Parts, Cases),
    del_attrs(Unknown),
    type_term(Narrower, Unknown),
    case(Cases, Goal).
case(_, _) :-
    reject.

%!  check_termination(+Program, +Target:compound, +Certificate:compound,
%!                    -Assumptions:list) is semidet.

check_termination(Program, Target, finite_run(Fuel), []) :-
    integer(Fuel),
    (   Target = query(Key, Goal)
    ->  concrete(Goal)
    ;   Target = mode(Key, []),
        key_indicator(Key, _:Goal/0)
    ),
    replay_finishes(Program, call(Key, Goal, none), Fuel).
