:- module(nonterm_check_termination,
          [ check_termination/4         % +Program, +Target, +Certificate, -Assumptions
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../program').
:- use_module('termination/cited').
:- use_module('termination/context').
:- use_module('termination/norms').
:- use_module('termination/reach').
:- use_module('termination/state').
:- use_module('termination/walk').
:- use_module(types).

/** <module> Checking a termination proof

The certificate is ranked(Settings, Nodes), with an `Id-node(Key, Goal, Levels, Exit, Tree, Rank,
Claims)` for each node. Node 1 is the target. The checker walks each node's goal through the
program's clauses, and on the way requires that

  - every call that is not cited or unfolded belongs to a node, and has a smaller rank or is a
    tabled call among `flat` nodes;
  - every built-in is known to terminate, and every cited call by its summary;
  - every answer obeys the node's exit, and every call the callee's levels and claims.

By induction on derivations the exits and entries hold, so no chain of calls is infinite.

The claims are exit(Norms, Relation), entry(Norms, Relation), reduces(Precedence, From, Order, To),
type(Position, Type), suffix(Position, Position), `flat`, and `first`: a cut follows each call.
With size_preserving(Functors), the walk also follows which bindings add none of Functors.
Settings has filter(Filter), variables(Variables) and cited(Keys, Items), with the proofs of the
summaries. If Variables is `plain`, no goal of the whole program may leave a constraint, since a
caller may cite the proof.
*/

%!  check_termination(+Program, +Target:compound, +Certificate:compound, -Assumptions:list(atom))
%!      is semidet.

check_termination(Program, Target, ranked(Settings, Pairs), Assumptions) :-
    Settings = [filter(Filter), variables(Variables), cited(_, Items)],
    ground(Filter-Variables),
    \+ memberchk('[|]'/2-2, Filter),
    maplist(plain_node, Pairs),
    list_to_assoc(Pairs, Nodes),
    get_assoc(1, Nodes, Root),
    root_fits(Target, Root),
    node_key(Root, Key),
    once(variables_are(Variables, Program)),
    far_reaching_keys(Variables, Program, Key, Far),
    findall(Norm, (member(_-Node, Pairs), node_norm(Node, Norm)), Mentioned),
    sort(Mentioned, Norms),
    maplist(valid_norm, Norms),
    cited_summaries(Program, Items, Lookup),
    cuts(Variables, Program, Key, Cuts),
    make_proof([ program(Program), filter(Filter), variables(Variables), cuts(Cuts),
                 far_reaching(Far), summaries(Lookup), nodes(Nodes)
               ], Proof),
    forall(member(_-Node, Pairs), valid_node(Proof, Node)),
    findall(Assumption, assumption(Norms, Pairs, Assumption), All),
    sort(All, Assumptions).

assumption(Norms, _, Assumption) :-
    member(Norm, Norms),
    norm_assumption(Norm, Assumption).
assumption(_, Pairs, Assumption) :-
    member(_-Node, Pairs),
    node_tree(Node, Tree),
    sub_term(cite(_, Mode, _), Tree),
    member(Assumption, Mode),
    atom(Assumption).

%   Only the goal has variables, and it has one for each level.

plain_node(Id-Node) :-
    integer(Id),
    node_goal(Node, Goal),
    Node =.. [_, Key, _|Others],
    ground(Key-Others),
    term_attvars(Goal, []),
    term_variables(Goal, Variables),
    node_levels(Node, Levels),
    same_length(Variables, Levels),
    node_exit(Node, Exit),
    forall(( claims(Node, type(_, Type)) ; member(type(_, Type), Exit) ),
           ( valid_type(Type), Type \== var )).

root_fits(Target, Node) :-
    arg(1, Target, Key),
    node_key(Node, Key),
    node_goal(Node, Goal),
    given_types(Target, Goal, Types),
    node_levels(Node, Levels),
    maplist(level_fits, Levels, Types),
    forall(claims(Node, Claim), claim_fits(Claim, Types)).

given_types(query(_, Query), Goal, Types) :-
    variant_terms(Goal, Query),
    term_variables(Goal, Variables),
    findall(var, member(_, Variables), Types).
given_types(mode(Key, Mode), Goal, Types) :-
    most_general(Key, Goal, Arity),
    findall(Type, ( between(1, Arity, Position),
                    ( memberchk(Position, Mode) -> Type = ground ; Type = any )
                  ), Types).
given_types(typed(Key, Types), Goal, Types) :-
    most_general(Key, Goal, _).

most_general(Key, Goal, Arity) :-
    key_indicator(Key, _:Name/Arity),
    functor(General, Name, Arity),
    Goal =@= General.

level_fits(any, _).
level_fits(var, var).
level_fits(ground, Type) :-
    ground_type(Type).

claim_fits(exit(_, _), _).
claim_fits(size_preserving(_), _).
claim_fits(type(Position, Claimed), Types) :-
    nth1(Position, Types, Type),
    subtype(Type, Claimed).

variables_are(untracked, _).
variables_are(constrained, _).
variables_are(plain, Program) :-
    \+ program_leaves_constraints(Program).

%   A call of a table that is not complete is resumed later, frame by frame. The cut of a caller,
%   or of once/1, then no longer removes the choices of the goals that were waiting.

cuts(Variables, Program, Root, Cuts) :-
    (   (   Variables == untracked
        ;   program_components(Program, [Root], Components),
            member(Component, Components),
            member(Key, Component),
            \+ program_tabling(Program, Key, none),
            program_callees(Program, Key, Callees),
            intersection(Callees, Component, [_|_])
        )
    ->  Cuts = ignored
    ;   Cuts = commit
    ).

node_norm(Node, path(Precedence)) :-
    (   node_rank(Node, Rank),
        member(path(Precedence, _), Rank)
    ;   claims(Node, reduces(Precedence, _, _, _))
    ).
node_norm(Node, Norm) :-
    (   node_rank(Node, Rank),
        member(by(Norms, _), Rank)
    ;   claims(Node, exit(Norms, _))
    ;   claims(Node, entry(Norms, _))
    ),
    member(Norm, Norms).

valid_node(Proof, Node) :-
    node_goal(Node, Pattern),
    copy_term(Pattern, Goal),
    term_variables(Goal, Own),
    node_key(Node, Key),
    (   claims(Node, first)
    ->  Goals = [call(Key, Goal, _), cut]
    ;   Goals = [call(Key, Goal, _)]
    ),
    node_tree(Node, Tree),
    state_at_call(Proof, Node, Own, State),
    walk(Proof, Node-Own, Goals, State, Tree).
