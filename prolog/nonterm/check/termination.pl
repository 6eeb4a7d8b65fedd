:- module(nonterm_check_termination,
          [ check_termination/4         % +Program, +Target, +Certificate, -Assumptions
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module(termination/instantiation).
:- use_module(termination/norms).
:- use_module(termination/walk).

/** <module> Checking a termination proof

The certificate is ranked(Filter, Nodes), with an `Id-node(Key, Goal, Levels, Exit, Tree, Rank,
Claims)` for each node. Node 1 is the target. The checker walks each node's goal through the
program's clauses, and on the way requires that

  - every call that is not unfolded belongs to a node, and has a smaller rank or is a tabled call
    among `flat` nodes;
  - every built-in is known to terminate;
  - every answer obeys the node's exit, and every call the callee's entry.

By induction on derivations the exits and entries hold, so no chain of calls is infinite.
*/

%!  check_termination(+Program, +Target:compound, +Certificate:compound, -Assumptions:list(atom))
%!      is semidet.

check_termination(Program, Target, summarised(Certificate), Assumptions) :-
    program_abridged(Program, summary, Summary),
    check_termination(Summary, Target, Certificate, Assumptions).
check_termination(Program, Target, ranked(Filter, Pairs), Assumptions) :-
    ground(Filter),
    \+ memberchk('[|]'/2-2, Filter),
    maplist(plain_node, Pairs),
    list_to_assoc(Pairs, Nodes),
    get_assoc(1, Nodes, Root),
    root_fits(Target, Root, Exposed),
    findall(Norm, (member(_-Node, Pairs), node_norm(Node, Norm)), Mentioned),
    sort(Mentioned, Norms),
    maplist(valid_norm, Norms),
    forall(gen_assoc(Id, Nodes, Node),
           valid_node(proof(Program, Filter, Nodes), Exposed, Id, Node)),
    findall(Assumption, (member(Norm, Norms), norm_assumption(Norm, Assumption)), All),
    sort(All, Assumptions).

plain_node(Id-node(Key, Goal, Levels, Exit, Tree, Rank, Claims)) :-
    ground(Id-Key-Levels-Exit-Tree-Rank-Claims),
    term_attvars(Goal, []).

root_fits(Target, node(Key, Goal, Levels, _, _, _, Claims), Exposed) :-
    arg(1, Target, Key),
    \+ memberchk(entry(_, _), Claims),
    \+ memberchk(flat, Claims),
    (   Target = query(_, Query)
    ->  Goal =@= Query,
        Mode = [],
        Exposed = false
    ;   Target = mode(_, Mode),
        key_indicator(Key, _:Name/Arity),
        functor(General, Name, Arity),
        Goal =@= General,
        Exposed = true
    ),
    forall(nth1(Position, Levels, Level),
           ( Level == any ; Level == ground, memberchk(Position, Mode) )).

node_norm(node(_, _, _, _, _, Rank, Claims), Norm) :-
    (   member(by(Norms, _), Rank)
    ;   member(exit(Norms, _), Claims)
    ;   member(entry(Norms, _), Claims)
    ),
    member(Norm, Norms).

valid_node(Proof, RootExposed, Id, Node) :-
    Node = node(Key, Pattern, Levels, _, Tree, Rank, _),
    copy_term(Pattern, Goal),
    term_variables(Goal, Own),
    maplist(given_level, Levels, Own, Given),
    arg(2, Proof, Filter),
    (   readable_rank(Rank, Filter, Levels, bound, Rank)
    ->  Facts = Given
    ;   Facts = [quiet(Filter)|Given]
    ),
    (   Id == 1,
        RootExposed == false
    ->  Exposed = []
    ;   Exposed = Own
    ),
    walk(Proof, Node-Own, [call(Key, Goal, _)], Exposed-Facts, Tree).
