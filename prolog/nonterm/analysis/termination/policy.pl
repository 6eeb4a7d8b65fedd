:- module(nonterm_policy,
          [ policy/5,                   % +Program, +Components, +Style, +Filter, -Policy
            policy_filter/2,            % +Policy, -Filter
            policy_levels/2,            % +Policy, -Levels
            policy_ignores_levels/1,    % +Policy
            policy_watches/1,           % +Policy
            unfolding/6,                % +Program, +Policy, +Key, +Goal, +Extent0, -Extent
            choice_construct/1,         % +Body
            too_many_paths/2,           % +Body, +Goals
            call_pattern/6              % +Policy, +Goal, +Facts, -Depth, -Pattern, -Arguments
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module(levels).

/** <module> How far to specialise

Every choice made here is sound; it trades precision for work. The style `general` has one node
for each predicate. With specialised(Depth, Steps), a node stands for the calls that agree on their
first Depth levels of structure and on how instantiated the rest is. `Steps` is `none`, or how many
recursive calls may be unfolded inside each other, besides all the calls that are not recursive.
The style `guarded` has a node for each set of comparisons that leads to a call, so that the entry
relations can tell the phases of a numeric loop apart.
*/

%!  policy(+Program, +Components:list(list), +Style:any, +Filter:list, -Policy:compound) is det.

policy(Program, Components, Style, Filter,
       policy(Style, Filter, Levels, Recursive, Integers, Watching)) :-
    (   Style \== general,
        program_semantics(Program, prolog)
    ->  Levels = [integer, ground|Lowest]
    ;   Levels = [ground|Lowest]
    ),
    (   Filter == []
    ->  Lowest = []
    ;   Lowest = [rigid]
    ),
    findall(Key-true, recursive_key(Program, Components, Style, Key), Pairs),
    list_to_assoc(Pairs, Recursive),
    findall(Integer, head_integer(Program, Components, Style, Integer), Found),
    sort(Found, Integers),
    (   program_clause(Program, Components, clause(_, Body, _)),
        body_goal(Body, builtin(subsumes_term(_, _), _))
    ->  Watching = true
    ;   Watching = false
    ).

%   The clauses of the predicates that are not large tables of facts.

program_clause(Program, Components, Clause) :-
    member(Component, Components),
    member(Key, Component),
    program_clauses(Program, Key, Clauses),
    few(Clauses),
    member(Clause, Clauses).

recursive_key(Program, Components, specialised(_, Steps), Key) :-
    Steps \== none,
    member(Component, Components),
    \+ ( Component = [Only], program_callees(Program, Only, Callees), \+ memberchk(Only, Callees) ),
    member(Key, Component).

%   Only an integer that some head mentions is worth a node of its own.

head_integer(Program, Components, specialised(Depth, _), Integer) :-
    Depth > 0,
    program_clause(Program, Components, clause(Head, _, _)),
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

%!  policy_filter(+Policy:compound, -Filter:list) is det.
%!  policy_levels(+Policy:compound, -Levels:list(atom)) is det.
%!  policy_ignores_levels(+Policy:compound) is semidet.
%!  policy_watches(+Policy:compound) is semidet.
%
%   Only a program that matches one way is worth watching for quiet paths.

policy_filter(policy(_, Filter, _, _, _, _), Filter).

policy_levels(policy(_, _, Levels, _, _, _), Levels).

policy_ignores_levels(policy(general, _, _, _, _, _)).

policy_watches(policy(_, _, _, _, _, true)).

%!  unfolding(+Program, +Policy:compound, +Key:compound, +Goal:callable, +Extent0:pair,
%!            -Extent:pair) is semidet.
%
%   Goal is to be unfolded. An extent is `Depth-Width`: the recursive calls unfolded on the way,
%   and the product of their numbers of matching clauses.

unfolding(Program, policy(specialised(_, Steps), _, _, Recursive, _, _), Key, Goal,
          Depth0-Width0, Depth-Width) :-
    Steps \== none,
    program_tabling(Program, Key, none),
    (   get_assoc(Key, Recursive, _)
    ->  Depth0 < Steps,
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

%!  call_pattern(+Policy:compound, +Goal:callable, +Facts:list, -Depth:nonneg,
%!               -Pattern:compound, -Arguments:list) is multi.
%
%   Pattern is pattern(Context, General, Levels): Goal is an instance of General, whose variables
%   stand for Arguments and have Levels. The most precise pattern comes first.

call_pattern(policy(Style, Filter, _, _, Integers, _), Goal, Facts, Depth,
             pattern(Context, General, Levels), Arguments) :-
    pattern_detail(Style, Facts, Depth, Context),
    generalised(Depth, Integers, Goal, General, Arguments),
    (   Style == general
    ->  findall(any, member(_, Arguments), Levels)
    ;   term_levels(Facts, Filter, Arguments, Levels)
    ).

pattern_detail(general, _, 0, []).
pattern_detail(guarded, Facts, 0, Context) :-
    findall(Comparisons, member(compared(Comparisons), Facts), Context).
pattern_detail(specialised(Deepest, _), _, Depth, []) :-
    between(0, Deepest, Lost),
    Depth is Deepest - Lost.

generalised(Depth, Integers, Goal, General, Arguments) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, Name, Actual),
        (   Depth =:= 0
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
