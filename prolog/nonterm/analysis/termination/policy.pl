:- module(nonterm_policy,
          [ policy/4,                   % +Program, +Components, +Choices, -Policy
            policy_filter/2,            % +Policy, -Filter
            policy_levels/2,            % +Policy, -Levels
            policy_types/2,             % +Policy, -Types
            policy_variables/2,         % +Policy, -Variables
            policy_counted/2,           % +Policy, -Functors
            policy_suffixes/2,          % +Policy, -Bool
            policy_commits/2,           % +Policy, -Bool
            policy_largest/2,           % +Policy, -Which
            policy_summaries/2,         % +Policy, -Summaries
            policy_walked/2,            % +Policy, -Walked
            may_bind_unseen/2,          % +Policy, +Body
            unfolding/6,                % +Program, +Policy, +Keys, +Goal, +Extent0, -Extent
            shows_record/4,             % +Program, +Policy, +Key, +Goal
            split_list/6,               % +Program, +Policy, +Key, +Goal, +Branch, -Position
            choice_construct/1,         % +Body
            too_many_paths/2,           % +Body, +Goals
            call_pattern/7              % +Policy, +Goal, +Branch, -Depth, -Context, -Shape, -Terms
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module('../types').
:- use_module(branch).
:- use_module(consuming).
:- use_module(levels).
:- use_module(suffixes).
:- use_module(typing).

/** <module> How far to specialise

Every choice made here is sound; it trades precision for work.

  | `depth`     | a node stands for the calls that agree on so many levels of structure, and on \c
                  the levels and types of the rest |
  | `steps`     | `none`, or how many recursive calls may be unfolded inside each other, besides \c
                  all the calls that are not recursive |
  | `helpers`   | if `true`, no call is unfolded into a node of its own component |
  | `contexts`  | if `true`, a node for each set of comparisons that leads to a call, so that the \c
                  entry relations can tell the phases of a numeric loop apart |
  | `filter`    | see levels.pl |
  | `types`     | the tracked types, see typing.pl |
  | `fresh`     | if `true`, a node says which of its variables are fresh |
  | `variables` | `untracked`; or `constrained`, to follow input-consuming paths and committed \c
                  calls; or `plain`, to rely also on there being no constraints |
  | `counted`   | the functors of the size that paths may preserve, see consuming.pl |
  | `largest`   | `none`, or whether to follow the solution of a findall/3 that has the largest \c
                  `size` or `value` |
  | `suffixes`  | if `true`, nodes and exits say which term ends which, see suffixes.pl |
  | `cases`     | if `true`, a list that is passed on may be split into empty and longer |
  | `summaries` | `none`, or those that may be cited, but for the keys `walked` |
*/

%!  policy_filter(+Policy:compound, -Filter:list) is det.
%!  policy_levels(+Policy:compound, -Levels:list(atom)) is det.
%!  policy_types(+Policy:compound, -Types:list) is det.
%!  policy_variables(+Policy:compound, -Variables:atom) is det.
%!  policy_counted(+Policy:compound, -Functors:list) is det.
%!  policy_suffixes(+Policy:compound, -Bool:boolean) is det.
%!  policy_commits(+Policy:compound, -Bool:boolean) is det.
%!  policy_largest(+Policy:compound, -Which:oneof([none, size, value])) is det.
%!  policy_summaries(+Policy:compound, -Summaries:any) is det.
%!  policy_walked(+Policy:compound, -Walked:assoc) is det.

:- record policy(depth=0, steps=none, helpers=false, contexts=false, filter=[], types=[],
                 fresh=false, variables=untracked, counted=[], largest=none, suffixes=false,
                 cases=false, summaries=none, walked, levels, recursive, integers, commits,
                 unseen).

%!  policy(+Program, +Components:list(list), +Choices:list, -Policy:compound) is det.

policy(Program, Components, Choices, Policy) :-
    make_policy(Choices, Policy),
    policy_depth(Policy, Depth),
    (   program_semantics(Program, prolog)
    ->  Levels = [integer, ground|Lowest]
    ;   Levels = [ground|Lowest]
    ),
    (   policy_filter(Policy, [])
    ->  Lowest = []
    ;   Lowest = [rigid]
    ),
    policy_levels(Policy, Levels),
    findall(Pair, recursive_key(Program, Components, Policy, Pair), Pairs),
    list_to_assoc(Pairs, Recursive),
    policy_recursive(Policy, Recursive),
    findall(Integer, head_integer(Program, Components, Depth, Integer), Found),
    sort(Found, Integers),
    policy_integers(Policy, Integers),
    (   \+ policy_variables(Policy, untracked),
        \+ may_suspend(Program, Components)
    ->  policy_commits(Policy, true)
    ;   policy_commits(Policy, false)
    ),
    empty_assoc(None),
    (   policy_variables(Policy, untracked)
    ->  Unseen = None
    ;   foldl(note_unseen(Program), Components, None, Unseen)
    ),
    policy_unseen(Policy, Unseen).

note_unseen(Program, Component, Unseen0, Unseen) :-
    (   member(Key, Component),
        program_clauses(Program, Key, Clauses),
        member(clause(_, Body, _), Clauses),
        reaches_unseen(Unseen0, Body)
    ->  foldl(with_key, Component, Unseen0, Unseen)
    ;   Unseen = Unseen0
    ).

with_key(Key, Keys0, Keys) :-
    put_assoc(Key, Keys0, true, Keys).

%!  may_bind_unseen(+Policy:compound, +Body:any) is semidet.
%
%   Bindings are tracked, and Body may bind a variable that it is not given.

may_bind_unseen(Policy, Body) :-
    policy_unseen(Policy, Unseen),
    \+ empty_assoc(Unseen),
    reaches_unseen(Unseen, Body).

reaches_unseen(Unseen, Body) :-
    body_goal(Body, Leaf),
    (   Leaf = call(Key, _, _)
    ->  get_assoc(Key, Unseen, _)
    ;   leaf_properties(Leaf, Properties),
        binds_unseen(Properties)
    ),
    !.

%   Goals that wait for a table are resumed apart from their caller, whose cut then misses them.

may_suspend(Program, Components) :-
    member(Component, Components),
    member(Key, Component),
    \+ program_tabling(Program, Key, none),
    is_recursive(Program, Component).

is_recursive(Program, Component) :-
    \+ ( Component = [Only], program_callees(Program, Only, Callees), \+ memberchk(Only, Callees) ).

recursive_key(Program, Components, Policy, Key-Number) :-
    \+ policy_steps(Policy, none),
    nth1(Number, Components, Component),
    is_recursive(Program, Component),
    member(Key, Component).

%   Only an integer that some head mentions is worth a node of its own.

head_integer(Program, Components, Depth, Integer) :-
    Depth > 0,
    member(Component, Components),
    member(Key, Component),
    program_clauses(Program, Key, Clauses),
    few(Clauses),
    member(clause(Head, _, _), Clauses),
    shallow_subterm(Depth, Head, Integer),
    integer(Integer).

shallow_subterm(Depth, Term, Subterm) :-
    Depth > 0,
    compound(Term),
    arg(_, Term, Argument),
    (   Subterm = Argument
    ;   Less is Depth - 1,
        shallow_subterm(Less, Argument, Subterm)
    ).

few(Clauses) :-
    \+ nth0(64, Clauses, _).

%!  unfolding(+Program, +Policy:compound, +Keys:pair, +Goal:callable, +Extent0:pair,
%!            -Extent:pair) is semidet.
%
%   Keys is `Caller-Key`, and Goal, a call of Key in a node of Caller, is to be unfolded. An extent
%   is `Depth-Width`: the recursive calls unfolded on the way, and the product of their numbers of
%   matching clauses.

unfolding(Program, Policy, Caller-Key, Goal, Depth0-Width0, Depth-Width) :-
    policy_steps(Policy, Steps),
    Steps \== none,
    program_tabling(Program, Key, none),
    policy_recursive(Policy, Recursive),
    (   get_assoc(Key, Recursive, Component)
    ->  Depth0 < Steps,
        \+ ( policy_helpers(Policy, true), get_assoc(Caller, Recursive, Component) ),
        Depth is Depth0 + 1
    ;   Depth = Depth0
    ),
    program_clauses(Program, Key, Clauses),
    few(Clauses),
    small_tree(Goal, 400, _),
    foldl(count_matching(Goal), Clauses, 0, Matching),
    Width is Width0 * max(1, Matching),
    (   Steps =< 2
    ->  Width =< 32
    ;   true
    ).

%   Unfolding shares subterms, so that a goal can double with each step.

small_tree(Term, Room0, Room) :-
    succ(Room1, Room0),
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(small_tree, Arguments, Room1, Room)
    ;   Room = Room1
    ).

count_matching(Goal, clause(Written, Body, _), Count0, Count) :-
    copy_term(Written, Head),
    (   Head \= Goal
    ->  Count = Count0
    ;   exits(Body, Exits),
        Count is Count0 + Exits
    ).

%!  shows_record(+Program, +Policy:compound, +Key:compound, +Goal:callable) is semidet.
%
%   Goal gets a compound term from the only head of Key. Its summary would hide the fields, which
%   the nodes are deep enough to keep apart.

shows_record(Program, Policy, Key, Goal) :-
    policy_depth(Policy, Depth),
    Depth >= 2,
    \+ policy_steps(Policy, none),
    policy_recursive(Policy, Recursive),
    \+ get_assoc(Key, Recursive, _),
    program_summary_clauses(Program, Key, [Stated]),
    program_clauses(Program, Key, [Clause]),
    Stated =@= Clause,
    Clause = clause(Head, _, _),
    compound(Head),
    once(( arg(Position, Head, Record),
           compound(Record),
           Record \= [_|_],
           arg(Position, Goal, Argument),
           var(Argument)
         )).

%!  split_list(+Program, +Policy:compound, +Key:compound, +Goal:callable, +Branch:compound,
%!             -Position:positive_integer) is semidet.
%
%   Goal has a list at Position, where a clause of Key cuts after a cell. Only if the empty list and
%   the others get a node each is it seen that neither reaches the clauses for other terms.

split_list(Program, Policy, Key, Goal, Branch, Position) :-
    policy_cases(Policy, true),
    compound(Goal),
    program_clauses(Program, Key, Clauses),
    few(Clauses),
    list_type(any, Type),
    once(( append(_, [clause(Head, Body, _), _|_], Clauses),
           arg(Position, Head, Cell),
           subsumes_term([_|_], Cell),
           body_goal(Body, cut),
           arg(Position, Goal, List),
           var(List),
           branch_has_type(Branch, List, Type)
         )).

%!  choice_construct(+Body:compound) is semidet.

choice_construct(or(_, _)).
choice_construct(if(_, _, _)).
choice_construct(soft_if(_, _, _)).
choice_construct(catch(_, _, _)).

%!  too_many_paths(+Body:compound, +Goals:list(pair)) is semidet.
%
%   Following each branch of Body into Goals would multiply the paths beyond reason.

too_many_paths(Body, Goals) :-
    exits(Body, Branches),
    Branches > 1,
    foldl(times_exits, Goals, 1, Later),
    Later > 1,
    Branches * Later > 64.

times_exits(Body-_, Product0, Product) :-
    exits(Body, Exits),
    Product is Product0 * max(1, Exits).

exits(fail, Exits) => Exits = 0.
exits(scope(Body), Exits) => exits(Body, Exits).
exits(and(A, B), Exits) => exits(A, M), exits(B, N), Exits is M * N.
exits(or(A, B), Exits) => exits(A, M), exits(B, N), Exits is M + N.
exits(if(C, T, E), Exits) => exits(or(and(C, T), E), Exits).
exits(soft_if(C, T, E), Exits) => exits(or(and(C, T), E), Exits).
exits(catch(Body, _, Recovery), Exits) => exits(or(Body, Recovery), Exits).
exits(_, Exits) => Exits = 1.

%!  call_pattern(+Policy:compound, +Goal:callable, +Branch:compound, -Depth:nonneg,
%!               -Context:list, -Shape:compound, -Terms:list) is multi.
%
%   Shape is shape(General, Levels, Types, Suffixes): Goal is an instance of General, whose
%   variables stand for Terms and have Levels, Types and Suffixes. The most precise one comes first.

call_pattern(Policy, Goal, Branch, Depth, Context, Shape, Terms) :-
    Shape = shape(General, Levels, Types, Suffixes),
    branch_facts(Branch, Facts),
    (   policy_contexts(Policy, true)
    ->  findall(Comparisons, member(compared(Comparisons), Facts), Context)
    ;   Context = []
    ),
    pattern_depth(Policy, Depth),
    policy_integers(Policy, Integers),
    generalised(Depth, Integers, Goal, General, Terms),
    pattern_levels(Policy, Branch, Terms, Levels),
    ( policy_suffixes(Policy, true) -> suffix_pairs(Facts, Terms, Suffixes) ; Suffixes = [] ),
    policy_types(Policy, Tracked),
    (   Tracked == []
    ->  Types = []
    ;   known_types(Facts, Terms, Known),
        maplist(narrowest_type(Tracked, Known), Terms, Types)
    ).

pattern_depth(Policy, Depth) :-
    policy_depth(Policy, Deepest),
    between(0, Deepest, Lost),
    Depth is Deepest - Lost.

pattern_levels(Policy, Branch, Terms, Levels) :-
    branch_facts(Branch, Facts),
    policy_filter(Policy, Filter),
    term_levels(Facts, Filter, Terms, Bound),
    (   policy_fresh(Policy, true)
    ->  maplist(fresh_level(Branch, Terms), Terms, Bound, Levels)
    ;   Levels = Bound
    ).

fresh_level(Branch, Terms, Term, Bound, Level) :-
    (   Bound == any,
        fresh_variable(Branch, Term),
        occurrences_of_var(Term, Terms, 1)
    ->  Level = var
    ;   Level = Bound
    ).

narrowest_type(Tracked, Known, Term, Type) :-
    (   member(Type, Tracked),
        has_type(Known, Term, Type)
    ->  true
    ;   Type = any
    ).

generalised(Depth, Integers, Goal, General, Arguments) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, Name, Actual),
        (   Depth =:= 0,
            \+ ( member(Argument, Actual), lambda(Argument) )
        ->  same_length(Actual, Formal),
            Arguments = Actual
        ;   foldl(cut_off(Depth, Integers), Actual, Formal, [], Reversed),
            reverse(Reversed, Pairs),
            maplist(arg(2), Pairs, Arguments)
        ),
        compound_name_arguments(General, Name, Formal)
    ;   General = Goal,
        Arguments = []
    ).

cut_off(Depth, Integers, Term, General, Pairs0, Pairs) :-
    (   var(Term),
        member(Variable-Other, Pairs0),
        Other == Term
    ->  General = Variable,
        Pairs = Pairs0
    ;   lambda(Term)
    ->  Term = Module:Lambda,
        General = Module:Kept,
        largest_lambda(Whole),
        cut_off(Whole, Integers, Lambda, Kept, Pairs0, Pairs)
    ;   (   var(Term)
        ;   Depth =:= 0
        ;   integer(Term),
            \+ ord_memberchk(Term, Integers)
        )
    ->  Pairs = [General-Term|Pairs0]
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Actual),
        Less is Depth - 1,
        foldl(cut_off(Less, Integers), Actual, Formal, Pairs0, Pairs),
        compound_name_arguments(General, Name, Formal)
    ;   General = Term,
        Pairs = Pairs0
    ).

%   A lambda is never ground, as it has parameters. Only its parts show what is known of the rest.

lambda(Term) :-
    subsumes_term(_:(_ >> _), Term),
    Term = Module:_,
    atom(Module),
    largest_lambda(Nodes),
    small_tree(Term, Nodes, _).

largest_lambda(100).
