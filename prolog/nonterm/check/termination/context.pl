:- module(nonterm_check_context,
          [ make_proof/2,               % +Fields, -Proof
            proof_program/2,            % +Proof, -Program
            proof_filter/2,             % +Proof, -Filter
            proof_variables/2,          % +Proof, -Variables
            proof_cuts/2,               % +Proof, -Cuts
            proof_far_reaching/2,       % +Proof, -Keys
            proof_summaries/2,          % +Proof, -Lookup
            proof_nodes/2,              % +Proof, -Nodes
            node_key/2,                 % +Node, -Key
            node_goal/2,                % +Node, -Goal
            node_levels/2,              % +Node, -Levels
            node_exit/2,                % +Node, -Exit
            node_tree/2,                % +Node, -Tree
            node_rank/2,                % +Node, -Rank
            node_claims/2,              % +Node, -Claims
            claims/2                    % +Node, ?Claim
          ]).
:- use_module(library(lists)).
:- use_module(library(record)).

/** <module> The proof that is being checked, and its nodes
*/

%!  make_proof(+Fields:list, -Proof:compound) is det.
%!  proof_program(+Proof:compound, -Program:compound) is det.
%!  proof_filter(+Proof:compound, -Filter:list) is det.
%!  proof_variables(+Proof:compound, -Variables:oneof([untracked, constrained, plain])) is det.
%!  proof_cuts(+Proof:compound, -Cuts:oneof([commit, ignored])) is det.
%!  proof_far_reaching(+Proof:compound, -Keys:list) is det.
%!  proof_summaries(+Proof:compound, -Lookup:callable) is det.
%!  proof_nodes(+Proof:compound, -Nodes:assoc) is det.

:- record proof(program, filter, variables, cuts, far_reaching, summaries, nodes).

%!  node_key(+Node:compound, -Key:compound) is semidet.
%!  node_goal(+Node:compound, -Goal:callable) is semidet.
%!  node_levels(+Node:compound, -Levels:list(atom)) is semidet.
%!  node_exit(+Node:compound, -Exit:any) is semidet.
%!  node_tree(+Node:compound, -Tree:any) is semidet.
%!  node_rank(+Node:compound, -Rank:list) is semidet.
%!  node_claims(+Node:compound, -Claims:list) is semidet.

:- record node(key, goal, levels, exit, tree, rank, claims).

%!  claims(+Node:compound, ?Claim:any) is nondet.

claims(Node, Claim) :-
    node_claims(Node, Claims),
    member(Claim, Claims).
