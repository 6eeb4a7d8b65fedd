:- module(nonterm_finite_choices,
          [ determinate_key/4,          % +Program, +Key, +Assumed0, -Assumed
            goals_before_calls//3       % +Program, +Loop, +Key
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').
:- use_module('../../program/resources').
:- use_module(reach).

/** <module> Which choices a loop leaves behind
*/

%!  determinate_key(+Program, +Key:compound, +Assumed0:list, -Assumed:list) is semidet.
%
%   Nothing is left to try after an answer, given that the same holds of the keys that are assumed.

determinate_key(Program, Key, Assumed0, Assumed) :-
    (   memberchk(Key, Assumed0)
    ->  Assumed = Assumed0
    ;   program_tabling(Program, Key, none),
        program_clauses(Program, Key, Clauses),
        determinate_clauses(Clauses, Program, [Key|Assumed0], Assumed)
    ).

determinate_clauses([], _, Assumed, Assumed).
determinate_clauses([clause(_, Body, _)|Clauses], Program, Assumed0, Assumed) :-
    ( after_last_cut(Body, Rest) -> true ; Clauses == [], Rest = Body ),
    determinate(Program, Rest, Assumed0, Assumed1),
    determinate_clauses(Clauses, Program, Assumed1, Assumed).

% No choice is left where a clause fails, as none is at a cut.
after_last_cut(cut, true).
after_last_cut(fail, true).
after_last_cut(and(First, Others), Rest) :-
    ( after_last_cut(Others, Rest) -> true ; after_last_cut(First, true), Rest = Others ).

determinate(Program, and(A, B), Assumed0, Assumed) =>
    ( after_last_cut(and(A, B), Rest) -> Goals = [Rest] ; Goals = [A, B] ),
    foldl(determinate(Program), Goals, Assumed0, Assumed).
determinate(Program, if(_, T, E), Assumed0, Assumed) =>
    foldl(determinate(Program), [T, E], Assumed0, Assumed).
determinate(Program, scope(Goal), Assumed0, Assumed) =>
    determinate(Program, Goal, Assumed0, Assumed).
determinate(Program, Body, Assumed0, Assumed), cleaned_goal(Body, Goal, _) =>
    determinate(Program, Goal, Assumed0, Assumed).
determinate(Program, catch(Goal, _, Recovery), Assumed0, Assumed) =>
    foldl(determinate(Program), [Goal, Recovery], Assumed0, Assumed).
determinate(Program, call(Key, _, _), Assumed0, Assumed) =>
    determinate_key(Program, Key, Assumed0, Assumed).
determinate(_, Leaf, Assumed0, Assumed) =>
    once(( atom(Leaf) ; Leaf = collect(findall, _, _, _, _) ; leaf_property(Leaf, semidet) )),
    Assumed = Assumed0.

%!  goals_before_calls(+Program, +Loop:list, +Key:compound)// is semidet.
%
%   The goals of Key that a call of Loop may follow, forwards or on backtracking. Fails unless
%   nothing leads to another such call once one has started, or once Key has answered.

goals_before_calls(Program, Loop, Key) -->
    { program_tabling(Program, Key, none),
      \+ ( key_leaf(Program, [Key], Leaf), leaf_property(Leaf, stored(_)) ),    % in any order
      program_clauses(Program, Key, Clauses),
      maplist(arg(2), Clauses, Bodies)
    },
    clause_goals(Bodies, Program-Loop).

clause_goals([], _) -->
    [].
clause_goals([Body|Bodies], Program-Loop) -->
    { member(Later, Bodies), calls_any(Later, Loop) -> Behind = true ; Behind = false },
    goals(Body, Program-Loop, false, Behind, false),
    clause_goals(Bodies, Program-Loop).

% Ahead says whether the goals after Body may call the loop, and Behind whether a choice may.
goals(cut, _, _, _, Behind) -->
    !,
    { Behind = false }.
goals(fail, _, _, _, Behind) -->
    !,
    { Behind = false }.
goals(and(A, B), Context, Ahead, Behind0, Behind) -->
    !,
    { leads_on(B, Context, Ahead, Next) },
    goals(A, Context, Next, Behind0, Behind1),
    goals(B, Context, Ahead, Behind1, Behind).
goals(or(A, B), Context, Ahead, Behind0, Behind) -->
    !,
    { leads_on(B, Context, Ahead, Other), either(Behind0, Other, First) },
    goals(A, Context, Ahead, First, Left),
    goals(B, Context, Ahead, Behind0, Right),
    { either(Left, Right, Behind) }.
goals(if(C, T, E), Context, Ahead, Behind0, Behind) -->
    !,
    { leads_on(or(T, E), Context, Ahead, Next) },
    goals(scope(C), Context, Next, Behind0, _),
    goals(T, Context, Ahead, Behind0, Left),
    goals(E, Context, Ahead, Behind0, Right),
    { either(Left, Right, Behind) }.
goals(Goal, Program-Loop, Ahead, Behind0, Behind) -->
    { either(Ahead, Behind0, Followed) },
    (   { calls_any(Goal, Loop) }
    ->  { Goal = call(_, _, _), Followed-Behind = false-false }
    ;   ( { Followed == true } -> [Goal] ; [] ),
        { Ahead == true, \+ determinate(Program, Goal, [], _) -> Behind = true ; Behind = Behind0 }
    ).

leads_on(fail, _, _, Leads) =>
    Leads = false.
leads_on(and(A, B), Context, Ahead, Leads) =>
    leads_on(B, Context, Ahead, Next),
    leads_on(A, Context, Next, Leads).
leads_on(or(A, B), Context, Ahead, Leads) =>
    leads_on(A, Context, Ahead, Left),
    leads_on(B, Context, Ahead, Right),
    either(Left, Right, Leads).
leads_on(if(C, T, E), Context, Ahead, Leads) =>
    leads_on(or(and(C, T), E), Context, Ahead, Leads).
leads_on(Goal, _-Loop, Ahead, Leads) =>
    ( calls_any(Goal, Loop) -> Leads = true ; Leads = Ahead ).

either(true, _, Either) => Either = true.
either(false, Other, Either) => Either = Other.
