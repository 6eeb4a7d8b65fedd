:- module(nonterm_finite_knowledge,
          [ initial_knowledge/4,        % +Measure, +Arithmetic, +Facts, -Known
            knowledge_measure/2,        % +Known, -Measure
            knowledge_facts/2,          % +Known, -Facts
            knowledge_arithmetic/2,     % +Known, -Arithmetic
            learn/3,                    % +Facts, +Known0, -Known
            learn_flags/4,              % +Term, +Flags, +Known0, -Known
            unify/4,                    % ?A, ?B, +Known0, -Known
            described_variables/2,      % +Known, -Variables
            free_in/2,                  % +Known, @Term
            has/3,                      % +Known, @Term, +Flag
            stated/3,                   % +Known, @Term, ?Flag
            level/4,                    % +Known, @Term, +Name, -Level
            measured_key/3,             % +Known, @Element, -Key
            holds_novelty/2,            % +Known, @List
            value_flags/3,              % +Known, @Term, -Flags
            element_flags/3,            % +Known, @List, -Flags
            give_up/0
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(flags).

/** <module> What is known on one path through a clause

Knowledge is a list of facts `Term-Flag`; docs/finite.md says what each flag means. A variable that
no fact mentions is *free*: it is unbound in the real run too. Flags that pass from a term to its
parts are pushed down to the variables after each unification.
*/

:- record knowledge(measure, arithmetic, facts).

%!  knowledge_measure(+Known:compound, -Measure:any) is det.
%!  knowledge_facts(+Known:compound, -Facts:list(pair)) is det.
%!  knowledge_arithmetic(+Known:compound, -Arithmetic:oneof([proved, assumed])) is det.

%!  give_up is det.
%
%   Abandon the measure that is being tried.

give_up :-
    throw(nonterm_finite_gives_up).

%!  initial_knowledge(+Measure:any, +Arithmetic:atom, +Facts:list(pair), -Known:compound) is det.

initial_knowledge(Measure, Arithmetic, Facts, Known) :-
    make_knowledge([measure(Measure), arithmetic(Arithmetic), facts([])], Empty),
    learn(Facts, Empty, Known).

%!  learn(+Facts:list(pair), +Known0:compound, -Known:compound) is det.
%!  learn_flags(+Term:any, +Flags:list, +Known0:compound, -Known:compound) is det.

learn(Facts, Known0, Known) :-
    knowledge_facts(Known0, Old),
    foldl(pushed_down, Facts, All, Old),
    sort(All, Distinct),
    set_facts_of_knowledge(Distinct, Known0, Known).

learn_flags(Term, Flags, Known0, Known) :-
    maplist(fact(Term), [any|Flags], Facts),
    learn(Facts, Known0, Known).

fact(Term, Flag, Term-Flag).

pushed_down(Term-Flag) -->
    (   { var(Term) }
    ->  [Term-Flag]
    ;   { Flag = each(Inner), Term = [Head|Tail] }
    ->  pushed_down(Head-Inner),
        pushed_down(Tail-Flag)
    ;   { Flag = arg(Name/Arity, Position, Inner), is_compound(Term, Name, Arity) }
    ->  { arg(Position, Term, Argument) },
        pushed_down(Argument-Inner),
        pushed_down(Term-any)
    ;   { inherited(Flag, Inherited) }
    ->  { term_variables(Term, Variables) },
        foldl(variable_fact(Inherited), Variables)
    ;   [Term-Flag]
    ).

variable_fact(Flag, Variable) -->
    [Variable-Flag].

inherited(any, any).
inherited(arg(_, _, _), any).
inherited(bounded(Level), bounded(Level)).
inherited(ground, ground).
inherited(each(_), ground).
inherited(number, ground).
inherited(integer, ground).
inherited(natural, ground).
inherited(low(_), ground).
inherited(high(_), ground).

is_compound(Term, Name, Arity) :-
    compound(Term),
    compound_name_arity(Term, Name, Arity).

%!  unify(?A:any, ?B:any, +Known0:compound, -Known:compound) is semidet.

unify(A, B, Known0, Known) :-
    (   unify_with_occurs_check(A, B)
    ->  knowledge_facts(Known0, Facts),
        foldl(pushed_down, Facts, Pushed, []),
        sort(Pushed, Distinct),
        set_facts_of_knowledge(Distinct, Known0, Known)
    ;   unifiable(A, B, _),
        give_up
    ).

%!  described_variables(+Known:compound, -Variables:list) is det.
%!  free_in(+Known:compound, @Term:any) is semidet.
%
%   All variables of Term are free.

described_variables(Known, Variables) :-
    knowledge_facts(Known, Facts),
    term_variables(Facts, Variables).

free_in(Known, Term) :-
    term_variables(Term, Own),
    described_variables(Known, Described),
    term_variables(Own-Described, Both),
    append(Own, Described, Apart),
    Both == Apart.

%!  stated(+Known:compound, @Term:any, ?Flag:any) is nondet.

stated(Known, Term, Flag) :-
    knowledge_facts(Known, Facts),
    fact_on(Facts, Term, Flag).

fact_on([Other-Stated|Facts], Term, Flag) :-
    (   Other == Term,
        Flag = Stated
    ;   fact_on(Facts, Term, Flag)
    ).

%!  has(+Known:compound, @Term:any, +Flag:any) is semidet.

has(Known, Term, Flag) :-
    follows(Flag, Term, Known),
    !.

follows(any, _, _).
follows(Flag, Term, Known) :-
    (   var(Term)
    ->  Flag \== unchanged
    ;   \+ inherited(Flag, _)
    ),
    stated(Known, Term, Stated),
    entails(Stated, Flag).
follows(ground, Term, Known) :-
    nonvar(Term),
    term_variables(Term, Variables),
    forall(member(Variable, Variables), has(Known, Variable, ground)).
follows(number, Term, _) :-
    number(Term).
follows(integer, Term, _) :-
    integer(Term).
follows(natural, Term, _) :-
    integer(Term),
    Term >= 0.
follows(bounded(Most), Term, Known) :-
    level(Known, Term, bounded, Level),
    Level =< Most.
follows(low(_), Term, _) :-
    integer(Term).
follows(high(_), Term, _) :-
    integer(Term).
follows(each(Flag), List, Known) :-
    nonvar(List),
    (   List = [Head|Tail]
    ->  has(Known, Head, Flag),
        has(Known, Tail, each(Flag))
    ;   has(Known, List, ground)
    ).
follows(arg(Name/Arity, Position, Flag), Term, Known) :-
    is_compound(Term, Name, Arity),
    arg(Position, Term, Argument),
    has(Known, Argument, Flag).
follows(sorted, List, Known) :-
    is_list(List),
    (   List = [Only]
    ->  has(Known, Only, ground)
    ;   ground(List),
        sort(List, List)
    ).
follows(assoc, Term, _) :-
    Term == t.
follows(new, Term, Known) :-
    knowledge_measure(Known, visited(list(whole))),
    knowledge_facts(Known, Facts),
    member(List-Flag, Facts),
    ( Flag == covers ; Flag == grown ),
    has(Known, Term-List, absent).
follows(recent, Term, Known) :-
    has(Known, Term, new).
follows(covers, List, Known) :-
    list_cell(Known, List, _, Tail),
    has(Known, Tail, covers).
follows(grown, List, Known) :-
    list_cell(Known, List, _, _),
    has(Known, List, covers),
    (   holds_novelty(Known, List)
    ;   List = [_|Tail],
        has(Known, Tail, grown)
    ).
follows(grown, Set, Known) :-
    knowledge_measure(Known, visited(list(whole))),
    knowledge_facts(Known, Facts),
    member(Seen-seen, Facts),
    has(Known, Seen-Set, apart),
    highest_level(Level),
    maplist(has(Known), [Seen, Set, Set, Set], [sorted, sorted, covers, each(bounded(Level))]).
follows(unchanged, Variable, Known) :-
    stated(Known, Variable, unchanged),
    knowledge_facts(Known, Facts),
    partition(subsumes_term(_-unchanged), Facts, Unchanged, Others),
    pairs_keys(Unchanged, Variables),
    term_variables(Variables, Distinct),
    Variables == Distinct,
    set_facts_of_knowledge(Others, Known, Rest),
    free_in(Rest, Variables).
follows(apart, A-B, Known) :-
    (   stated(Known, B-A, apart)
    ;   A \= B,
        has(Known, A-B, ground)
    ).
follows(absent, Term-List, Known) :-
    nonvar(List),
    (   List == []
    ->  has(Known, Term, ground)
    ;   List = [Head|Tail],
        has(Known, Term-Head, apart),
        has(Known, Term-Tail, absent)
    ).
follows(swapped, Before-After, Known) :-
    nonvar(Before),
    nonvar(After),
    Before = [First|Rest],
    After = [Front|Later],
    (   First == Front,
        has(Known, Rest-Later, swapped)
    ;   nonvar(Rest),
        Rest = [Second|Tail],
        Second == Front,
        maplist(measured_key(Known), [First, Second], [Left, Right]),
        stated(Known, Left-Right, misplaced),
        ( Later == [First|Tail] ; has(Known, [First|Tail]-Later, swapped) )
    ).
follows(swapped, Before-After, Known) :-
    knowledge_facts(Known, Facts),
    member(split(Old, Front, OldBack)-appended, Facts),
    Old == Before,
    member(split(New, Same, NewBack)-appended, Facts),
    New-Same == After-Front,
    OldBack \== Before,
    exclude(subsumes_term(_-appended), Facts, Fewer),
    set_facts_of_knowledge(Fewer, Known, Rest),
    has(Rest, OldBack-NewBack, swapped).

list_cell(Known, List, Head, Tail) :-
    knowledge_measure(Known, visited(list(_))),
    nonvar(List),
    List = [Head|Tail].

%!  measured_key(+Known:compound, @Element:any, -Key:any) is semidet.
%
%   Key is the part of Element that the measure looks at.

measured_key(Known, Element, Key) :-
    knowledge_measure(Known, Measure),
    ( Measure = visited(list(Part)) -> true ; Measure = inversions(_, Part) ),
    (   Part = arg(Name/Arity, Position)
    ->  is_compound(Element, Name, Arity),
        arg(Position, Element, Key)
    ;   Key = Element
    ).

%!  holds_novelty(+Known:compound, @List:any) is semidet.
%
%   An element of List has a bounded key that had not been visited.

holds_novelty(Known, List) :-
    list_cell(Known, List, Head, Tail),
    (   (   measured_key(Known, Head, Key)
        ->  has(Known, Key, recent),
            level(Known, Key, bounded, _)
        ;   knowledge_measure(Known, visited(list(arg(Functor, Position)))),
            has(Known, Head, arg(Functor, Position, recent)),
            stated(Known, Head, arg(Functor, Position, bounded(_)))
        )
    ->  true
    ;   holds_novelty(Known, Tail)
    ).

%!  level(+Known:compound, @Term:any, +Name:oneof([bounded, low, high]), -Level:nonneg) is semidet.
%
%   Level is the least at which Term has the flag Name.

level(Known, Term, Name, Level) :-
    (   ground(Term)
    ->  Level = 0
    ;   var(Term)
    ->  findall(Flag, stated(Known, Term, Flag), Flags),
        flags_level(Flags, Name, Level)
    ;   term_variables(Term, Variables),
        maplist(bounded_level(Known), Variables, Levels),
        max_list(Levels, Most),
        Level is Most + 1
    ).

bounded_level(Known, Variable, Level) :-
    level(Known, Variable, bounded, Level).

flags_level(Flags, Name, Level) :-
    findall(Some, flag_level(Flags, Name, Some), Levels),
    min_list(Levels, Level).

flag_level(Flags, Name, Level) :-
    member(Flag, Flags),
    (   leveled(Flag, Stated, Level)
    ->  memberchk(Stated, [bounded, Name])
    ;   Flag-Name-Level = natural-low-0
    ).
flag_level(Flags, bounded, Level) :-
    ( memberchk(integer, Flags) -> true ; memberchk(natural, Flags) ),
    flags_level(Flags, low, Low),
    flags_level(Flags, high, High),
    Level is max(Low, High).

%!  value_flags(+Known:compound, @Term:any, -Flags:list) is det.
%
%   The flags of Term as the element of a list: those of a value, and of each of its arguments.

value_flags(Known, Term, Flags) :-
    findall(Flag, ( simple_flag(Known, Term, Flag) ; argument_flag(Known, Term, Flag) ), All),
    strongest_flags(All, Flags).

simple_flag(Known, Term, Flag) :-
    has(Known, Term, ground),
    (   Flag = ground
    ;   ( has(Known, Term, new) -> Flag = new ; stated(Known, Term, recent), Flag = recent )
    ;   member(Flag, [natural, integer, number]),
        has(Known, Term, Flag)
    ;   (   level(Known, Term, bounded, Level),
            Flag = bounded(Level)
        ;   var(Term),
            stated(Known, Term, Flag),
            leveled(Flag, _, Level)
        ),
        highest_level(Highest),
        Level =< Highest
    ).

argument_flag(Known, Term, arg(Name/Arity, Position, Flag)) :-
    (   var(Term)
    ->  stated(Known, Term, arg(Name/Arity, Position, Flag))
    ;   is_compound(Term, Name, Arity),
        Name \== '[|]',
        arg(Position, Term, Argument),
        simple_flag(Known, Argument, Flag)
    ).

%!  element_flags(+Known:compound, @List:any, -Flags:any) is det.
%
%   Flags is the list of F for which List has each(F), or `all` if it has no elements.

element_flags(Known, List, Flags) :-
    (   var(List)
    ->  findall(Flag, variable_element_flag(Known, List, Flag), All),
        strongest_flags(All, Flags)
    ;   List = [Head|Tail]
    ->  element_flags(Known, Tail, Others),
        (   Others == []
        ->  Flags = []
        ;   value_flags(Known, Head, Own),
            common_flags(Own, Others, Flags)
        )
    ;   has(Known, List, ground)
    ->  Flags = all
    ;   Flags = []
    ).

variable_element_flag(Known, List, Flag) :-
    stated(Known, List, Stated),
    (   Stated = each(Flag)
    ->  true
    ;   Stated = bounded(Level),
        highest_level(Highest),
        Level =< Highest
    ->  Flag = Stated
    ;   entails(Stated, ground),
        Flag = ground
    ).
