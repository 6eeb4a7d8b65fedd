:- module(nonterm_source_decompile,
          [ decompiled_entries/2,       % +Module:Head, -Entries
            has_compiled_arithmetic/1   % +Reference
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(clause_forms).

/** <module> Loaded clauses, where clause/2 alone would misreport them
*/

%!  decompiled_entries(+Head:callable, -Entries:list) is semidet.
%
%   Fails if the code is protected, or cannot be recovered faithfully.

decompiled_entries(Head, Entries) :-
    catch(findall(Entry, entry(Head, Entry), Entries), error(permission_error(_, _, _), _), fail).

entry(Module:Head, entry(Rule, Term, [], File, Line)) :-
    '$clause'(Module:Head, Body, Reference, Slots),
    retie(Head, Slots, Body),
    check_disjunctions(Head, Body, Reference),
    clause_term(Module:Head, Body, Reference, Term),
    term_rule(Term, Module, Rule),
    (   clause_property(Reference, file(File)),
        clause_property(Reference, line_count(Line))
    ->  true
    ;   File-Line = none-0
    ).

clause_term(Module:Head, Body, Reference, Term) :-
    (   \+ '$get_predicate_attribute'(Module:Head, ssu, 1)
    ->  ( Body == true -> Term = Head ; Term = (Head :- Body) )
    ;   rule(Module:_, Rule, Reference),
        unqualify(Rule, Module, _, (Left => _)),
        Left \= (_, _)
    ->  Term = (Head => Body)
    ;   unqualify(Body, Module, Home, Plain),
        guard_and_body(Plain, Decompiled, Rest)
    ->  unifying_guard(Decompiled, Head, Reference, Guard),
        (   Home == Module
        ->  Term = ((Head, Guard) => Rest)
        ;   Term = Home:((Module:Head, Guard) => Rest)
        )
    ;   permission_error(access, private_procedure, Head)
    ).

% A unification that starts a guard may have been moved into the head, where it only matches. Both
% decompile alike, so one that still has its instruction is marked with a qualifier.
unifying_guard(Guard0, Head, Reference, Guard) :-
    findall(x, ( construct(Guard0, Goal), Goal = (_ = _) ), Written),
    findall(x, guard_unification(Reference, 0), Compiled),
    conjuncts(Guard0, Goals0),
    (   append(Moved, Compiled, Written),
        same_length(Moved, Front),
        append(Front, [Left = Right|Back], Goals0),
        compound(Head),
        arg(_, Head, Argument),
        var(Argument),
        ( Argument == Left, nonvar(Right) ; Argument == Right, nonvar(Left) )
    ->  append(Front, [system:(Left = Right)|Back], Goals),
        conjunction(Goals, Guard)
    ;   Guard = Guard0
    ).

guard_unification(Reference, Address) :-
    '$fetch_vm'(Reference, Address, Next, Instruction),
    Instruction \== i_cut,
    (   functor(Instruction, Name, _),
        (   sub_atom(Name, 0, _, _, b_unify_)
        ->  Name \== b_unify_exit
        ;   subterm(PI, Instruction),
            PI == (=)/2,
            sub_atom(Name, 0, _, _, i_call)
        )
    ;   guard_unification(Reference, Next)
    ).

conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

%!  has_compiled_arithmetic(+Reference:blob) is semidet.
%
%   The clause was compiled with the flag `optimise`, and evaluates something.

has_compiled_arithmetic(Reference) :-
    catch(instruction(Reference, 0, a_enter), error(permission_error(_, _, _), _), fail),
    !.

% With optimise_unify, `p(X) :- X = a, X = b` decompiles as `p(a) :- _ = b`: the variable in the
% body loses its tie to the argument. The clause's frame still has it, in the argument's slot.
retie(Head, Slots, Body) :-
    (   Body == true
    ->  true
    ;   compound(Head)
    ->  compound_name_arguments(Head, _, Arguments),
        foldl(retie_argument(Head, Slots), Arguments, 0, _)
    ;   true
    ).

retie_argument(Head, Slots, Argument, Slot, Next) :-
    Next is Slot + 1,
    (   memberchk(Slot=Variable, Slots),
        \+ unify_with_occurs_check(Variable, Argument)
    ->  permission_error(access, private_procedure, Head)
    ;   ignore(memberchk(Slot=Argument, Slots))
    ).

% `(m:(If -> Then) ; Other)` decompiles without its qualifier, and so as an if-then-else.
check_disjunctions(Head, Body, Reference) :-
    (   construct(Body, Goal),
        if_then_else(Goal)
    ->  findall(or, ( construct(Body, Or), Or = (_ ; _), \+ if_then_else(Or) ), Decompiled),
        findall(or, instruction(Reference, 0, c_or(_)), Compiled),
        ( Decompiled == Compiled -> true ; permission_error(access, private_procedure, Head) )
    ;   true
    ).

construct(Body, Goal) :-
    nonvar(Body),
    (   Goal = Body
    ;   Body = _:Inner,
        construct(Inner, Goal)
    ;   connective(Body, A, B),
        ( construct(A, Goal) ; construct(B, Goal) )
    ).

if_then_else((Left ; _)) :-
    nonvar(Left),
    memberchk(Left, [(_ -> _), (_ *-> _)]).

instruction(Reference, Address, Instruction) :-
    '$fetch_vm'(Reference, Address, Next, Here),
    (   Instruction = Here
    ;   instruction(Reference, Next, Instruction)
    ).

guard_and_body(Goals, Guard, Body) :-
    (   Goals == !
    ->  Guard-Body = true-true
    ;   nonvar(Goals),
        Goals = (First, Rest),
        (   First == !
        ->  Guard-Body = true-Rest
        ;   guard_and_body(Rest, More, Body),
            ( More == true -> Guard = First ; Guard = (First, More) )
        )
    ).
