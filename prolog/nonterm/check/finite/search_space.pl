:- module(nonterm_check_finite_search_space,
          [ space_holds/5,              % +Program, +Target, +Reason, +Changes, -Assumptions
            draws_on_sources/2          % +Program, +Loop
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../../program').
:- use_module('../../program/leaves', [map_leaves/3]).
:- use_module('../../program/resources').
:- use_module('../types').
:- use_module(interference).
:- use_module(models).
:- use_module(walk).

/** <module> Checking a model in which a measure is fuel

Taking the fuel out of the model must give the loop's own clauses, with a claim at each recursive
call. The walk then confirms the claims. So some amount of fuel, which depends on the first call
alone, is enough for every chain of calls, and with that amount the model runs as the program does.
*/

%!  space_holds(+Program, +Target:compound, +Reason:compound, +Changes:list(pair),
%!              -Assumptions:list(atom)) is semidet.

space_holds(Program, Target, space(Loop, Measure, Arithmetic, Width, Entries), Changes,
            Assumptions) :-
    arg(1, Target, Root),
    is_loop(Program, Root, Loop),
    ground(Measure-Arithmetic-Width),
    between(1, 1000, Width),
    memberchk(Arithmetic-Assumptions,
              [proved-[finite_terms], assumed-[finite_terms, integer_arithmetic]]),
    maplist(longer_key(fuel), Loop, New),
    only_changes(Program, Changes, Loop, New),
    maplist(suits_measure(Measure, Program, Loop), Loop),
    maplist(sited_predicate(Program, Loop, Measure, Changes), Loop, Sited),
    ( draws_on_sources(Program, Loop) -> never_restored(Program, [Root], Loop, =, sources) ; true ),
    maplist(plain_entry, Entries),
    keys_above(Program, Root, Loop, Above),
    compound_name_arguments(Table, entries, Entries),
    make_proof([ program(Program), loop(Sited), above(Above), measure(Measure),
                 arithmetic(Arithmetic), width(Width), entries(Table) ], Proof),
    root_call(Target, Goal, Facts),
    Entries = [_|Called],
    catch(( root_holds(Proof, call(Root, Goal, none), Facts),
            forall(member(Entry, Called), entry_holds(Proof, Entry))
          ),
          nonterm_cyclic_path,
          fail).

%!  draws_on_sources(+Program, +Loop:list) is semidet.
%
%   The terms that Loop takes to be finitely many are so only while no code is loaded.

draws_on_sources(Program, Loop) :-
    keys_below(Program, Loop, Region),
    once(( leaf_of(Program, Region, Leaf), draws(Leaf, _) )).

plain_entry(entry(Key, Role, _, Facts, Answers, Callees)) :-
    ground(Key-Role-Callees),
    is_list(Answers),
    plain_facts(Facts),
    forall(member(Answer, Answers), ( nonvar(Answer), Answer = _-Own, plain_facts(Own) )).

plain_facts(Facts) :-
    is_list(Facts),
    forall(member(_-Flag, Facts), ground(Flag)).

suits_measure(tables, Program, Loop, Key) =>
    keys_below(Program, [Key], Below),
    \+ ( leaf_of(Program, Below, Leaf), may_restore(Leaf, tables) ),
    program_clauses(Program, Key, Clauses),
    forall(member(clause(_, Body, _), Clauses), order_is_immaterial(Body, Loop)).
suits_measure(Measure, Program, _, Key) =>
    program_tabling(Program, Key, none),
    (   Measure = inversions(Order, Part)
    ->  memberchk(Order, [<, >, @<, @>])
    ;   Measure = visited(Set),
        ( Set = list(Part) -> true ; Set-Part = assoc-whole )
    ),
    ( Part = arg(_/_, Position) -> integer(Position) ; Part == whole ).

% A table gives its answers in another order than the model, and gives fewer.
order_is_immaterial(Body, Loop) :-
    (   ( Body = and(A, B) ; Body = or(A, B) )
    ->  order_is_immaterial(A, Loop),
        order_is_immaterial(B, Loop)
    ;   Body = if(Condition, Then, Else)
    ->  \+ ( body_goal(Condition, call(Key, _, _)), ord_memberchk(Key, Loop) ),
        order_is_immaterial(or(Then, Else), Loop)
    ;   Body = call(_, _, _)
    ->  true
    ;   \+ ( body_goal(Body, Leaf), ( Leaf = cut ; Leaf = call(Key, _, _), memberchk(Key, Loop) ) )
    ).

sited_predicate(Program, Loop, Measure, Changes, Key, Key-Sited) :-
    entrance_body(fuel, ground, Key, Head, Start),
    (   Measure == tables
    ->  is_oracle([gives([], [ground(Head)])], [Head], AnyAnswers),
        Body = or(and(Start, fail), AnyAnswers)
    ;   Body = Start
    ),
    changed_clauses(Changes, Key, Entrance),
    same_clauses(Entrance, [clause(Head, Body, _)]),
    longer_key(fuel, Key, Longer),
    changed_clauses(Changes, Longer, Modelled),
    maplist(sited_clause(Loop), Modelled, Sited, Plain),
    program_clauses(Program, Key, Original),
    same_clauses(Original, Plain).

sited_clause(Loop, clause(Longer, Modelled, Origin), clause(Head, Sited, Origin),
             clause(Head, Plain, Origin)) :-
    longer_goal(Head, Fuel, Longer),
    phrase(without_fuel(Modelled, Loop-Fuel, Sited), Amounts),
    map_leaves(site_call, Sited, Plain),
    term_variables(Head-Plain, Own),
    term_variables(Head-Sited, Mentioned),
    same_length(Own, Mentioned),
    append([Fuel|Amounts], Own, All),
    term_variables(All, Distinct),
    Distinct == All.

site_call(Leaf, Call) :-
    ( Leaf = site(_, Inner) -> Call = Inner ; Call = Leaf ).

without_fuel(Body, Loop-Fuel, Sited) -->
    { nonvar(Body) },
    (   { fuelled_call(Body, Loop, Call, Amount) }
    ->  { Amount == Fuel, Sited = site(keeps, Call) }
    ;   { Body = and(Payment, Longer),
          fuelled_call(Longer, Loop, Call, Amount),
          Amount \== Fuel
        }
    ->  { payment(Payment, Fuel, Amount, Claim), Sited = site(Claim, Call) },
        [Amount]
    ;   { control(Body, Parts, Sited, Inner) }
    ->  all_without_fuel(Parts, Loop-Fuel, Inner)
    ;   { Body \= site(_, _),
          \+ ( Body = call(Key, _, _), memberchk(Key, Loop) ),
          Sited = Body
        }
    ).

all_without_fuel([], _, []) -->
    [].
all_without_fuel([Part|Parts], Context, [Sited|More]) -->
    without_fuel(Part, Context, Sited),
    all_without_fuel(Parts, Context, More).

control(and(A, B), [A, B], and(C, D), [C, D]).
control(or(A, B), [A, B], or(C, D), [C, D]).
control(if(A, B, C), [A, B, C], if(D, E, F), [D, E, F]).
control(soft_if(A, B, C), [A, B, C], soft_if(D, E, F), [D, E, F]).
control(scope(A), [A], scope(B), [B]).
control(catch(A, Ball, B), [A, B], catch(C, Ball, D), [C, D]).
control(collect(Kind, Term, A, List, At), [A], collect(Kind, Term, B, List, At), [B]).

fuelled_call(Body, Loop, call(Key, Goal, At), Amount) :-
    nonvar(Body),
    Body = call(LongerKey, Longer, At),
    ground(LongerKey),
    member(Key, Loop),
    longer_key(fuel, Key, LongerKey),
    !,
    longer_goal(Goal, Amount, Longer).

payment(Payment, Fuel, Amount, Claim) :-
    Spend = builtin(Fuel = s(Amount), at(none, 0)),
    is_oracle([], [], Oracle),
    (   Payment == Spend
    ->  Claim = spends
    ;   Choice = if(Oracle, Spend, builtin([Amount|A] = [Fuel|B], at(none, 0))),
        subsumes_term(Choice, Payment),
        Choice = Payment,
        Claim = spends_unless(A, B)
    ).

root_call(query(_, Query), Goal, []) :-
    term_attvars(Query, []),
    copy_term(Query, Goal).
root_call(mode(Key, Mode), Goal, Facts) :-
    key_indicator(Key, _:_/Arity),
    findall(Type,
            ( between(1, Arity, Place), ( memberchk(Place, Mode) -> Type = ground ; Type = any ) ),
            Types),
    root_call(typed(Key, Types), Goal, Facts).
root_call(typed(Key, Types), Goal, Facts) :-
    key_indicator(Key, _:Name/_),
    same_length(Types, Arguments),
    Goal =.. [Name|Arguments],
    findall(Place-Flag, ( nth1(Place, Types, Type), type_gives(Type, Flag) ), Found),
    maplist(argument_fact(Goal), Found, Facts).

argument_fact(Goal, Place-Flag, Argument-Flag) :-
    arg(Place, Goal, Argument).

type_gives(Type, any) :-
    Type \== var.
type_gives(Type, Flag) :-
    Type \== var,
    member(Simple-Values, [ ground-ground, number-number, integer-integer(unbounded, unbounded),
                            natural-integer(0, unbounded) ]),
    ( Flag-Wider = Simple-Values ; Flag = each(Simple), list_type(Values, Wider) ),
    subtype(Type, Wider).
