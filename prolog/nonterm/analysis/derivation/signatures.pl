:- module(nonterm_derivation_signatures,
          [ endless_call/6              % +Program, +Key, +Goal-Ground, +Heads, -Entering, -Proof
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms), [term_size/2]).
:- use_module('../../program').
:- use_module('../budget').
:- use_module('../types').
:- use_module(narrowing).
:- use_module(witness).

/** <module> Finding the signatures of calls that cannot get stuck

Builds what check/derivation/typed.pl checks. The types are given, so a signature is fixed by its
kind and by which arguments are outputs. It is assumed from the moment that its tree is begun. The
grammar rules thread the signatures so far, newest first.
*/

attr_unify_hook(_, _) :-
    fail.

%!  endless_call(+Program, +Key:compound, +Root:pair, +Heads:assoc, -Entering:pair,
%!               -Certificate:compound) is semidet.
%
%   Root is Goal-Ground, and Heads comes from covering_types/4. Entering is Instance-Free: an
%   instance of Goal that loops while the variables Free, of which Ground holds none, stay free.

endless_call(Program, Key, Goal-Ground, Heads, Goal-Free,
             progress(Types, Signatures, Steps, 1)) :-
    narrowing_setting(Program, Key, Narrowing),
    recursive_components(Narrowing, Components),
    append(Components, Recursive),
    Setting = setting(Program, Heads),
    Stem = stem(Narrowing, Recursive, Setting, Key-Goal, Ground),
    findall(Claim, distinct(Claim, stem_claim(Stem, Claim, _, _)), Claims),
    member(Claim, Claims),
    once(signature(Setting, endless, Claim, _, [], Newest)),
    stem_claim(Stem, Claim, Call, Hinted),
    pass_arguments(Claim, Call, Free),
    !,
    maplist(bare_step, Hinted, Steps),
    term_attvars(Goal, Typed),
    maplist(take_member(Free), Typed),
    reverse(Newest, Oldest),
    numbered_types(Oldest, Types, Signatures).

stem_claim(stem(Narrowing, Recursive, Setting, Root, Ground), Claim, Call, Steps) :-
    limit(100, short_stem(Narrowing, Root, 4, Key-Call, Steps)),
    memberchk(Key, Recursive),
    claim(Setting, Key, Call, Ground, Claim).

take_member(Free, Variable) :-
    get_attr(Variable, nonterm_derivation_signatures, Type),
    del_attr(Variable, nonterm_derivation_signatures),
    (   shares_variable(Free, Variable)
    ->  true
    ;   once(type_example(Type, Variable))
    ).

%   A claim is Key-Head, with in(Type) or out(Type) as the arguments of Head.

claim(setting(_, Heads), Key, Goal, Ground, Key-Head) :-
    get_assoc(Key, Heads, Types),
    arguments(Goal, Arguments),
    maplist(argument_mode(Goal-Ground), Arguments, Types, Modes),
    with_arguments(Goal, Modes, Head).

argument_mode(Around, Argument, Type, Mode) :-
    (   var(Argument),
        \+ attvar(Argument),
        occurs_once(Argument, Around)
    ->  Mode = out(Type)
    ;   Mode = in(Type)
    ).

occurs_once(Variable, Term) :-
    term_singletons(Term, Singletons),
    shares_variable(Singletons, Variable).

arguments(Term, Arguments) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments)
    ;   Arguments = []
    ).

with_arguments(Model, Arguments, Term) :-
    (   compound(Model)
    ->  compound_name_arity(Model, Functor, _),
        compound_name_arguments(Term, Functor, Arguments)
    ;   Term = Model
    ).

%   The inputs must have their types, and the outputs get theirs.

pass_arguments(_-Head, Goal, Outputs) :-
    arguments(Head, Modes),
    arguments(Goal, Arguments),
    foldl(pass_argument, Modes, Arguments, Outputs, []).

pass_argument(Mode, Argument, Outputs, Tail) :-
    arg(1, Mode, Type),
    fits(Argument, Type),
    (   Mode = out(_)
    ->  Outputs = [Argument|Tail]
    ;   Outputs = Tail
    ).

fits(Term, Type), attvar(Term) =>
    get_attr(Term, nonterm_derivation_signatures, Own),
    type_subset(Own, Type).
fits(Term, Type), var(Term) =>
    put_attr(Term, nonterm_derivation_signatures, Type).
fits(Term, Type), ground(Term) =>
    type_member(Term, Type).
fits(Term, Type) =>
    spend(0),
    compound_name_arguments(Term, Functor, Arguments),
    same_length(Arguments, Types),
    type_cases(Type, Cases),
    memberchk(compound(Functor, Types), Cases),
    maplist(fits, Arguments, Types).

signature(Setting, Kind, Claim, Number, Known0, Known) :-
    (   append(_, [signature(Kind, Claim, _)|Older], Known0)
    ->  Known = Known0
    ;   Older = Known0,
        Claim = Key-Head,
        arguments(Head, Modes),
        maplist(new_argument, Modes, Arguments),
        with_arguments(Head, Arguments, Goal),
        cover(Setting, case(Kind, Key, Head, Goal), Tree, [signature(Kind, Claim, Tree)|Known0],
              Known)
    ),
    length([_|Older], Number).

new_argument(in(Type), Argument) :-
    put_attr(Argument, nonterm_derivation_signatures, Type).
new_argument(out(_), _).

%   A clause that takes the whole case is preferred to a split.

cover(Setting, Case, Tree) -->
    (   by_clause(Setting, Case, Tree)
    ->  []
    ;   { Case = case(_, Key, _, Goal),
          term_variables(Goal, Variables),
          once(wanted_split(Setting, Key, Goal, Number)),
          nth1(Number, Variables, Variable),
          get_attr(Variable, nonterm_derivation_signatures, Type),
          split_cases(Type, Alternatives),
          Tree = split(Number, Trees)
        },
        foldl(cover_alternative(Setting, Variable-Case), Alternatives, Trees)
    ).

%   Some clause would match if the variable with this Number had the right functor.

wanted_split(setting(Program, _), Key, Goal, Number) :-
    program_clauses(Program, Key, Clauses),
    member(Clause, Clauses),
    spend(0),
    copy_term(Clause, clause(Head, Body, _)),
    term_variables(Goal, Variables),
    copy_term_nat(Variables-Goal, Values-Loose),
    unify_with_occurs_check(Loose, Head),
    leading_unifications(Body),
    nth1(Number, Values, Value),
    nonvar(Value),
    nth1(Number, Variables, Variable),
    attvar(Variable),
    is_small(Goal).

leading_unifications(Body) :-
    (   Body = builtin(Left = Right, _)
    ->  unify_with_occurs_check(Left, Right)
    ;   Body = and(First, _)
    ->  leading_unifications(First)
    ;   Body = or(Left, Right)
    ->  ( leading_unifications(Left) ; leading_unifications(Right) )
    ;   true
    ).

%   A head with a repeated variable may ask for splits without end.

is_small(Goal) :-
    copy_term_nat(Goal, Plain),
    term_size(Plain, Cells),
    Cells < 200.

%   Fails for a type with a case that no pattern can stand for, such as `atom`.

split_cases(Type, Patterns) :-
    type_cases(Type, Cases),
    foldl(split_case, Cases, Patterns, []).

split_case(integer(Low, High), Patterns, Tail) =>
    integer(Low),
    integer(High),
    findall(integer(Value, Value), between(Low, High, Value), Patterns, Tail).
split_case(Case, Patterns, Tail) =>
    compound(Case),
    Patterns = [Case|Tail].

cover_alternative(Setting, Original, Alternative, Alternative-Tree) -->
    { copy_term(Original, Variable-Case),
      del_attr(Variable, nonterm_derivation_signatures),
      (   Alternative = compound(Functor, Types)
      ->  maplist(fits, Arguments, Types),
          compound_name_arguments(Variable, Functor, Arguments)
      ;   arg(1, Alternative, Variable)
      )
    },
    cover(Setting, Case, Tree).

by_clause(Setting, case(Kind, Key, Modes, Goal), clause(Number, Steps)) -->
    { arg(1, Setting, Program),
      program_clauses(Program, Key, Clauses),
      nth1(Number, Clauses, Clause),
      spend(0),
      copy_term(Clause, clause(Head, Body, _)),
      unify_with_occurs_check(Goal, Head)
    },
    run([Body], Setting, Kind, Steps),
    { Kind == endless -> true ; pass_arguments(Key-Modes, Goal, _) }.

run([], _, answers, []) -->
    [].
run([Goal|Goals], Setting, Kind, Steps) -->
    { spend(0) },
    run_goal(Goal, Goals, Setting, Kind, Steps).

run_goal(true, Goals, Setting, Kind, Steps) -->
    run(Goals, Setting, Kind, Steps).
run_goal(and(Left, Right), Goals, Setting, Kind, Steps) -->
    run([Left, Right|Goals], Setting, Kind, Steps).
run_goal(scope(Body), Goals, Setting, Kind, Steps) -->
    run([Body|Goals], Setting, Kind, Steps).
run_goal(or(Left, Right), Goals, Setting, Kind, [branch(Number)|Steps]) -->
    { nth1(Number, [Left, Right], Body) },
    run([Body|Goals], Setting, Kind, Steps).
run_goal(builtin(Left = Right, _), Goals, Setting, Kind, [unify|Steps]) -->
    { unify_with_occurs_check(Left, Right) },
    run(Goals, Setting, Kind, Steps).
run_goal(call(Key, Goal, _), Goals, Setting, Kind, [use(Number)|Steps]) -->
    { claim(Setting, Key, Goal, [], Claim),
      pass_arguments(Claim, Goal, _)
    },
    (   { Kind == endless },
        signature(Setting, endless, Claim, Number)
    ->  { Steps = [] }
    ;   { Goals \== [] ; Kind == answers }
    ->  signature(Setting, answers, Claim, Number),
        run(Goals, Setting, Kind, Steps)
    ).

%   The certificate lists each type once.

numbered_types(Signatures0, Types, Signatures) :-
    findall(Type,
            (   member(signature(_, _-Head, _), Signatures0),
                arguments(Head, Modes),
                member(Mode, Modes),
                arg(1, Mode, Type)
            ),
            All),
    sort(All, Types),
    maplist(numbered_signature(Types), Signatures0, Signatures).

numbered_signature(Types, signature(Kind, Key-Head0, Tree), signature(Kind, Key-Head, Tree)) :-
    arguments(Head0, Modes0),
    maplist(numbered_mode(Types), Modes0, Modes),
    with_arguments(Head0, Modes, Head).

numbered_mode(Types, Mode0, Mode) :-
    Mode0 =.. [Direction, Type],
    once(nth1(Number, Types, Type)),
    Mode =.. [Direction, Number].
