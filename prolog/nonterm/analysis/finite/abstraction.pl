:- module(nonterm_finite_abstraction,
          [ call_pattern/5,             % +Role, +Precisions, +Goal, +Known, -Pattern
            answer_pattern/5,           % +Precision, +Call, +Goal, +Known, -Pattern
            pattern_covers/3,           % +Pattern, +Goal, +Known
            joined_facts/5,             % +Facts1, +Known1, +Facts2, +Known2, -Facts
            absolute_facts/2,           % +Facts, -Absolute
            tree_size/2                 % @Term, -Size
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(flags).
:- use_module(knowledge).

/** <module> From a call or an answer to a pattern

A pattern is `Goal-Facts`. A *precision* says how much of a term stays in Goal; the rest becomes
variables that Facts describe.

  - `exact`: all of it
  - shape(Old): its functors, and the constants that occur in Old
  - word(Precision): an atom, or else as Precision
  - cell(Precision): the first element of a list, at that precision
  - `outline`: its functors, with a new variable at each leaf
  - `top`: its principal functor
  - `leaf`: nothing, unless it is `[]`
  - `echo`: as `leaf`, unless the pattern has the same term already
  - `hidden`: nothing
*/

%!  call_pattern(+Role:any, +Precisions:list, +Goal:callable, +Known:compound, -Pattern:pair)
%!      is det.
%
%   Role is `plain`, first(Position) for a call into the loop, or inner(Position) for one within.

call_pattern(Role, Precisions, Goal, Known, General-Facts) :-
    Goal =.. [Name|Arguments],
    foldl(generalised, Precisions, Arguments, Patterns, [], Nodes),
    General =.. [Name|Patterns],
    exclude(free_node(Nodes, Known), Nodes, Described),
    foldl(node_facts(Role, Known), Described, All, []),
    list_to_set(All, Facts).

free_node(Nodes, Known, Term-_) :-
    var(Term),
    free_in(Known, Term),
    \+ ( member(Whole-Leaf, Nodes), var(Leaf), nonvar(Whole), contains_var(Term, Whole) ).

role_fact(Role, Term-Flag0, Term-Flag) :-
    role_flag(Flag0, Role, Flag).

role_flag(Flag0, plain, Flag) =>
    Flag = Flag0.
role_flag(each(Inner0), Role, Flag) =>
    role_flag(Inner0, Role, Inner),
    Flag = each(Inner).
role_flag(arg(Functor, Position, Inner0), Role, Flag) =>
    role_flag(Inner0, Role, Inner),
    Flag = arg(Functor, Position, Inner).
role_flag(new, inner(_), Flag) =>
    Flag = recent.
role_flag(Flag0, first(_), Flag), leveled(Flag0, _, _) =>
    Flag = ground.
role_flag(Flag0, _, Flag) =>
    \+ memberchk(Flag0, [new, recent, covers, grown, seen]),
    Flag = Flag0.

%!  absolute_facts(+Facts:list(pair), -Absolute:list(pair)) is det.
%
%   Absolute are those that mean something outside the loop.

absolute_facts(Facts, Absolute) :-
    convlist(role_fact(first(0)), Facts, Absolute).

%!  answer_pattern(+Precision:any, +Call:callable, +Goal:callable, +Known:compound, -Pattern:pair)
%!      is det.
%
%   Goal is an instance of Call, and Pattern keeps all of Call. Precision may also be
%   up_to(Size, Precision), which is `top` for larger terms, or outputs(Known, Precision), which
%   keeps next to nothing of what was Known to be ground in Call.

answer_pattern(Precision, Call, Goal, Known, General-Facts) :-
    beyond(Precision-Known, Call, Goal, General, [], Nodes),
    foldl(node_facts(plain, Known), Nodes, All, Related),
    findall(Relation, relation(Goal, Nodes, Known, Relation), Found),
    sort(Found, Relations),
    maplist(relation_fact(Nodes), Relations, Related),
    exclude(local_fact, All, Kept),
    list_to_set(Kept, Facts).

local_fact(_-any).
local_fact(_-seen).

beyond(Precision, Call, Term, Pattern, Nodes0, Nodes) :-
    (   var(Call)
    ->  chosen(Precision, Call, Term, Chosen),
        generalised(Chosen, Term, Pattern, Nodes0, Nodes)
    ;   compound(Call)
    ->  compound_name_arguments(Call, Name, Calls),
        compound_name_arguments(Term, Name, Terms),
        foldl(beyond(Precision), Calls, Terms, Patterns, Nodes0, Nodes1),
        compound_name_arguments(Pattern, Name, Patterns),
        Nodes = [Term-Pattern|Nodes1]
    ;   generalised(exact, Term, Pattern, Nodes0, Nodes)
    ).

chosen(outputs(Given, Precision)-Known, Call, Term, Chosen) =>
    (   has(Known, Term, covers),
        ( Term \== [] ; has(Given, Call, covers) )
    ->  Chosen = hidden
    ;   has(Given, Call, ground)
    ->  Chosen = leaf
    ;   knowledge_measure(Known, inversions(_, _))
    ->  Chosen = echo
    ;   chosen(Precision-Known, Call, Term, Chosen)
    ).
chosen(up_to(Most, Precision)-_, _, Term, Chosen) =>
    ( tree_size(Term, Size), Size =< Most -> Chosen = Precision ; Chosen = top ).
chosen(Precision-_, _, _, Chosen) =>
    Chosen = Precision.

% Nodes holds Term-Pattern for each node of the pattern.
generalised(Precision, Term, Pattern, Nodes0, Nodes) :-
    (   compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        inner_precisions(Precision, Name, Arguments, Precisions)
    ->  foldl(generalised, Precisions, Arguments, Patterns, Nodes0, Nodes1),
        compound_name_arguments(Pattern, Name, Patterns),
        Nodes = [Term-Pattern|Nodes1]
    ;   atomic(Term),
        constant_stays(Precision, Term)
    ->  Pattern = Term,
        Nodes = [Term-Term|Nodes0]
    ;   Precision \== outline,
        \+ ground(Term),
        member(Earlier-Leaf, Nodes0),
        ( var(Leaf) ; Precision == echo ),
        Earlier == Term
    ->  Pattern = Leaf,
        Nodes = Nodes0
    ;   Nodes = [Term-Pattern|Nodes0]
    ).

inner_precisions(cell(Precision), Name, Arguments, Precisions) =>
    Name/Arguments = '[|]'/[_, _],
    Precisions = [Precision, hidden].
inner_precisions(word(Precision), Name, Arguments, Precisions) =>
    inner_precisions(Precision, Name, Arguments, Precisions).
inner_precisions(Precision, _, Arguments, Precisions) =>
    \+ memberchk(Precision, [leaf, echo, hidden]),
    ( Precision == top -> Inner = leaf ; Inner = Precision ),
    same_length(Arguments, Precisions),
    maplist(=(Inner), Precisions).

constant_stays(exact, _) => true.
constant_stays(hidden, _) => fail.
constant_stays(cell(_), _) => fail.
constant_stays(_, []) => true.
constant_stays(word(_), Constant) => atom(Constant).
constant_stays(shape(Old), Constant) => contains_var(Constant, Old).
constant_stays(_, _) => fail.

node_facts(Role, Known, Term-Pattern, Facts, Tail) :-
    findall(Flag, ( node_flag(Pattern, Term, Known, Own), role_flag(Own, Role, Flag) ), All),
    strongest_flags(All, Flags),
    foldl(flag_fact(Pattern), Flags, Facts, Tail).

flag_fact(Pattern, Flag) -->
    [Pattern-Flag].

node_flag(Pattern, Term, Known, Flag), nonvar(Pattern) =>
    (   has(Known, Term, new),
        Flag = new
    ;   stated(Known, Term, Flag),
        memberchk(Flag, [recent, covers, grown, seen, sorted, assoc])
    ).
node_flag(_, Term, Known, Flag), var(Term) =>
    (   Flag = any
    ;   stated(Known, Term, Stated),
        ( is_local(Stated) -> lasting(Stated, Flag) ; Flag = Stated )
    ;   has(Known, Term, integer),
        level(Known, Term, bounded, Level),
        Flag = bounded(Level),
        \+ is_local(Flag)
    ;   member(Flag, [new, grown]),
        has(Known, Term, Flag)
    ).
node_flag(_, Term, Known, Flag) =>
    (   Flag = any
    ;   Term = [_|_],                       % no bound on its size: recursion would only raise it
        \+ is_list(Term)
    ->  ( has(Known, Term, new), Flag = new ; list_flag(Term, Known, Flag) )
    ;   value_flags(Known, Term, Flags),
        member(Flag, Flags),
        \+ ( Flag = arg(_, _, _), memberchk(bounded(_), Flags) )
    ;   list_flag(Term, Known, Flag)
    ).

is_local(unchanged).
is_local(Flag) :-
    leveled(Flag, _, Level),
    highest_level(Highest),
    Level > Highest.

lasting(Flag, Lasting) :-
    ( Flag == unchanged -> Lasting = any ; Lasting = ground ).

list_flag(Term, Known, Flag) :-
    (   element_flags(Known, Term, Flags),
        is_list(Flags),
        member(Element, Flags),
        \+ ( Element = arg(_, _, Inner), implied_by_whole(Flags, Inner) ),
        Flag = each(Element)
    ;   member(Flag, [covers, grown, seen, sorted, assoc]),
        has(Known, Term, Flag)
    ).

implied_by_whole(Flags, ground) :-
    member(Flag, Flags),
    entails(Flag, ground),
    !.

% A relation names its two nodes by their places in Nodes.
relation(Goal, Nodes, Known, relation(Flag, Left, Right)) :-
    knowledge_facts(Known, Facts),
    member(Pair-Stated, Facts),
    suggested(Stated, Pair, Goal, Flag, A-B),
    has(Known, A-B, Flag),
    maplist(node_place(Nodes), [A, B], [Left, Right]).

suggested(apart, Pair, _, apart, Pair).
suggested(misplaced, Pair, _, misplaced, Pair).
suggested(Stated, A-B, Goal, absent, Term-List) :-
    memberchk(Stated, [apart, absent]),
    member(Term, [A, B]),
    goal_argument(Goal, List),
    List \== [].
suggested(Stated, _, Goal, swapped, Before-After) :-
    memberchk(Stated, [misplaced, swapped]),
    goal_argument(Goal, Before),
    goal_argument(Goal, After).

goal_argument(Goal, Argument) :-
    compound(Goal),
    arg(_, Goal, Argument).

node_place(Nodes, Term, Place) :-
    nth0(Place, Nodes, Other-_),
    Other == Term,
    !.

relation_fact(Nodes, relation(Flag, Left, Right), (A-B)-Flag) :-
    nth0(Left, Nodes, _-A),
    nth0(Right, Nodes, _-B).

%!  pattern_covers(+Pattern:pair, +Goal:callable, +Known:compound) is semidet.

pattern_covers(General-Facts, Goal, Known) :-
    subsumes_term(General, Goal),
    \+ \+ ( General = Goal,
            forall(member(Term-Flag, Facts), has(Known, Term, Flag))
          ).

%!  joined_facts(+Facts1:list(pair), +Known1:compound, +Facts2:list(pair), +Known2:compound,
%!               -Facts:list(pair)) is det.
%
%   Facts follow from Facts1, which Known1 holds, and also from Facts2, which Known2 holds.

joined_facts(Facts1, Known1, Facts2, Known2, Facts) :-
    append(Facts1, Facts2, Both),
    pairs_keys(Both, All),
    list_to_set(All, Terms),
    foldl(joined_term(Facts1-Known2, Facts2-Known1), Terms, Facts, []).

joined_term(One, Other, Term, Facts, Tail) :-
    findall(Flag, ( member(Side, [One, Other]), surviving_flag(Side, Term, Flag) ), All),
    strongest_flags([any|All], Flags),
    foldl(flag_fact(Term), Flags, Facts, Tail).

surviving_flag(Facts-Known, Term, Flag) :-
    member(Own-Stated, Facts),
    Own == Term,
    (   has(Known, Term, Stated)
    ->  Flag = Stated
    ;   weaker_flag(Stated, Flag),
        has(Known, Term, Flag)
    ).

%!  tree_size(@Term:any, -Size:positive_integer) is det.

tree_size(Term, Size) :-
    add_size(Term, 0, Size).

add_size(Term, Size0, Size) :-
    Size1 is Size0 + 1,
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(add_size, Arguments, Size1, Size)
    ;   Size = Size1
    ).
