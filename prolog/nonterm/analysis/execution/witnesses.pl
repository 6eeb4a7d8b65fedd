:- module(nonterm_execution_witnesses,
          [ candidate/3,                % +Vocabulary, :Run, -Candidate
            vocabulary/6,               % +Program, +Key, +Types, +Guides, +Effort, -Vocabulary
            filled/3                    % +Partial, +Guides, -Witness
          ]).
:- use_module(library(apply)).
:- use_module(library(heaps)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').
:- use_module('../budget').
:- use_module('../types').
:- use_module(holes).

/** <module> Small queries of given types, built as the program asks for them

A _partial_ query has holes. It is run, and when the run demands a hole, each way to fill its top
gives a further query. The choices are what the program expects there, what the predicate's natural
type (the _guide_) suggests, and at a higher cost a few terms that it may not expect. Queries are
run cheapest first, and an argument that is never looked at costs no search.
*/

:- record vocabulary(name, types, guides, integers, fractions).

%   A hole is Variable-hole(Type, Role), where Role is `argument`, `part`, or rest(End) for the
%   tail of a list or the like. A hole of type `any` may become the one shared variable.

:- record partial(goal, holes, shared).

%!  vocabulary(+Program, +Key, +Types:list, +Guides:list, +Effort:integer,
%!             -Vocabulary:compound) is det.
%
%   Guides has a type for each argument, or is `[]`. With guides, the integers that Key and its
%   callees mention are also tried. A float comes only at an Effort by which most proofs that assume
%   integers have been found.

vocabulary(Program, Key, Types, Guides, Effort, Vocabulary) :-
    key_indicator(Key, _:Name/_),
    (   Guides == []
    ->  Integers = []
    ;   program_callees(Program, Key, Callees),
        findall(Integer, limit(200, written_integer(Program, [Key|Callees], Integer)), Written),
        list_to_set(Written, Integers)
    ),
    ( Effort >= 3 -> Fractions = [1.5] ; Fractions = [] ),
    make_vocabulary([ name(Name), types(Types), guides(Guides), integers(Integers),
                      fractions(Fractions)
                    ],
                    Vocabulary).

written_integer(Program, Keys, Integer) :-
    member(Key, Keys),
    program_clauses(Program, Key, Clauses),
    limit(40, member(clause(Head, Body, _), Clauses)),
    spend(0),
    ( Goal = Head ; body_goal(Body, builtin(Goal, _)) ; body_goal(Body, call(_, Goal, _)) ),
    sub_term(Integer, Goal),
    integer(Integer).

:- meta_predicate candidate(+, 2, -).

%!  candidate(+Vocabulary:compound, :Run:callable, -Candidate:pair) is nondet.
%
%   Candidate is Partial-Outcome for each query in turn, as `call(Run, Goal, Outcome)` runs it.

candidate(Vocabulary, Run, Candidate) :-
    vocabulary_name(Vocabulary, Name),
    vocabulary_types(Vocabulary, Types),
    phrase(foldl(given(argument), Types, Arguments), Holes),
    Goal =.. [Name|Arguments],
    make_partial([goal(Goal), holes(Holes)], Partial),
    singleton_heap(Heap, 0-0, Partial),
    search(Heap-0, Vocabulary, Run, Candidate).

%   What a type leaves no choice in needs no run.

given(Role, Type, Term) -->
    (   { Type = const(Term) ; Type = integer(Term, Term), integer(Term) }
    ->  []
    ;   { Type = compound(Name, Types) }
    ->  foldl(given(part), Types, Parts),
        { compound_name_arguments(Term, Name, Parts) }
    ;   [Term-hole(Type, Role)]
    ).

%   Term has Type once its Holes are filled.

top_holes(Term, Type, Holes) :-
    (   is_dict(Term)
    ->  memberchk(Type, [ground, any]),
        term_variables(Term, Values),
        maplist(field_hole(Type), Values, Holes)
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        part_types(Type, Name/Arity, Types),
        ( customary(Term, Last, End) -> true ; true ),
        maplist(part_hole(Last-End), Types, Arguments, Holes)
    ;   type_member(Term, Type),
        Holes = []
    ).

field_hole(Type, Value, Value-hole(Type, part)).

part_hole(Last-End, Type, Part, Part-hole(Type, Role)) :-
    ( Part == Last -> Role = rest(End) ; Role = part ).

%   customary(?Term, ?Rest, ?End): a buggy clause may never show that Rest is like Term, or is End.

customary([_|Rest], Rest, []).
customary(s(Rest), Rest, 0).

part_types(Type, Name/Arity, Types) :-
    length(Types, Arity),
    type_cases(Type, Cases),
    member(Case, Cases),
    ( memberchk(Case, [any, ground]) -> maplist(=(Case), Types) ; Case = compound(Name, Types) ).

enqueue(Base, Price-Partial, Heap0-Count0, Heap-Count) :-
    Cost is Base + Price,
    Count is Count0 + 1,
    add_to_heap(Heap0, Cost-Count, Partial, Heap).

search(Heap0-Count, Vocabulary, Run, Candidate) :-
    spend(0),
    get_from_heap(Heap0, Cost-_, Partial, Heap),
    findall(Outcome, run_partial(Partial, Run, Outcome), [Outcome]),
    (   Candidate = Partial-Outcome
    ;   findall(Child, refinement(Outcome, Partial, Vocabulary, Child), Children),
        foldl(enqueue(Cost), Children, Heap-Count, Queue),
        search(Queue, Vocabulary, Run, Candidate)
    ).

run_partial(Partial, Run, Outcome) :-
    partial_goal(Partial, Goal),
    partial_holes(Partial, Holes),
    foldl(open_hole, Holes, 1, _),
    call(Run, Goal, Outcome).

open_hole(Variable-hole(Type, _), Number, Next) :-
    ( Type == var -> true ; hole(Number, Variable) ),
    Next is Number + 1.

%   A run that is blocked shows nothing of what the other holes do.

refinement(blocked(_, _), Partial, Vocabulary, Child) =>
    partial_holes(Partial, Holes),
    once(( nth1(Number, Holes, _-hole(Type, _)), Type \== var )),
    refinement(demands(Number, []), Partial, Vocabulary, Child).
refinement(demands(Number, Samples), Partial, Vocabulary, Child) =>
    partial_holes(Partial, Holes0),
    nth1(Number, Holes0, Hole-hole(Type, Role), Others),
    (   subsumes_any(Type),
        ( Role == argument -> Depth = 0 ; Depth = 1 ),
        (   Price = Depth
        ;   partial_shared(Partial, Hole),
            Price is Depth + 1
        ),
        Holes = Others
    ;   partial_goal(Partial, Goal),
        vocabulary_guides(Vocabulary, Guides),
        guide(Goal, Guides, Hole, Guide),
        vocabulary_integers(Vocabulary, Integers),
        findall(Term, ( Role = rest(End), ( Term = End ; customary(Term, _, End) ) ), Usual),
        append(Usual, Samples, Expected),
        choices(Type, Guide, Expected, Integers, Choices),
        (   member(Own-Hole, Choices)
        ;   Type == ground,
            include(number, Samples, [_|_]),
            vocabulary_fractions(Vocabulary, Fractions),
            member(Hole, Fractions),
            Own = 3
        ),
        top_holes(Hole, Type, New),
        append(Others, New, Holes),
        length(New, Parts),
        ( subsumes_any(Type) -> Price is Own + Parts + 2 ; Price is Own + Parts )
    ),
    set_holes_of_partial(Holes, Partial, Refined),
    Child = Price-Refined.
refinement(_, _, _, _) =>
    fail.

subsumes_any(Type) :-
    type_member(_, Type).

%   Guide is the part of the natural types that lies at Hole.

guide(Goal, Guides, Hole, Guide) :-
    (   Goal =.. [_|Arguments],
        pairs_keys_values(Pairs, Arguments, Guides),
        member(Argument-Type, Pairs),
        type_at(Argument, Type, Hole, Found)
    ->  Guide = Found
    ;   Guide = any
    ).

type_at(Term, Type, Hole, Found) :-
    (   Term == Hole
    ->  Found = Type
    ;   compound(Term),
        compound_name_arity(Term, Name, Arity),
        arg(Position, Term, Argument),
        contains_var(Hole, Argument),
        part_types(Type, Name/Arity, Types),
        nth1(Position, Types, Inner),
        type_at(Argument, Inner, Hole, Found)
    ).

%   Choices are Price-Term, where a compound Term has variables for arguments.

choices(Type, Guide, Samples, Integers, Choices) :-
    findall(Sample, ( member(Source, [Type, Guide]), type_sample(Source, Sample) ), Typical),
    append(Samples, Typical, Expected),
    findall(Term, ( suggestion(Expected, Integers, Term), admits(Type, Term) ), Suggested),
    foldl(add_choice, Suggested, [], Likely),
    findall(Price-Term, ( stranger(Expected, Price, Term), admits(Type, Term) ), Strangers),
    foldl(add_priced, Strangers, Likely, Reversed),
    reverse(Reversed, Choices).

admits(Type, Term) :-
    \+ \+ top_holes(Term, Type, _).

add_choice(Term, Choices0, Choices) :-
    (   compound(Term)
    ->  Price = 0
    ;   exclude(is_structure, Choices0, Constants),
        length(Constants, Count),
        Price is msb(Count + 1)
    ),
    ( Price < 5 -> add_priced(Price-Term, Choices0, Choices) ; Choices = Choices0 ).

is_structure(_-Term) :-
    compound(Term).

add_priced(Price-Term, Choices0, Choices) :-
    ( member(_-Known, Choices0), Known =@= Term -> Choices = Choices0
    ; Choices = [Price-Term|Choices0]
    ).

type_sample(Type, Sample) :-
    type_cases(Type, Cases),
    member(Case, Cases),
    case_sample(Case, Sample).

case_sample(const(Constant), Constant).
case_sample(compound(Name, Types), Sample) :-
    length(Types, Arity),
    compound_name_arity(Top, Name, Arity),
    (   is_dict(Top)
    ->  findall(Key-_, ( nth0(Place, Types, const(Key)), Place > 0, Place mod 2 =:= 0 ), Fields),
        sort(1, @<, Fields, Distinct),
        dict_pairs(Sample, a, Distinct)
    ;   Sample = Top
    ).
case_sample(integer(Low, High), Sample) :-
    include(integer, [Low, High], Bounds),
    ( member(Sample, Bounds) ; Low \== High, Sample = 1 ; Bounds == [], Sample = 1 ).
case_sample(number, 1).
case_sample(atom, Sample) :-
    member(Sample, [a, b, '']).
case_sample(string, Sample) :-
    member(Sample, ["a", ""]).

%   A lone 0 among structures ends them; any other integer stands for its neighbours too.

suggestion(Expected, _, Term) :-
    member(Sample, Expected),
    \+ number(Sample),
    (   Term = Sample
    ;   customary(Sample, _, Term)
    ;   Sample == [],
        Term = [_|_]
    ).
suggestion(Expected, Integers, Term) :-
    include(number, Expected, Numbers),
    Numbers \== [],
    (   sort(Numbers, [0]),
        member(Sample, Expected),
        compound(Sample)
    ->  Term = 0
    ;   member(Term, [1, 0, 2, -1, 3, -2])
    ;   ( member(Number, Numbers) ; member(Number, Integers) ),
        member(Offset, [0, 1, -1]),
        ( integer(Number) -> Term is Number + Offset ; Term = Number )
    ).

%   An atom that the program does not expect is ill-typed among structures or numbers, so there it
%   is a last resort.

stranger(Expected, Price, Term) :-
    (   subsumes_term([], Expected)
    ->  member(Price-Term, [0-a, 1-b, 2-1, 2-[], 3-[_|_], 3-0, 3-(-1), 3-'', 4-f(_)])
    ;   forall(member(Sample, Expected), ( atom(Sample) ; string(Sample) ))
    ->  (   subset(Expected, [a, b, c])
        ->  member(Price-Term, [1-a, 1-b, 2-c])
        ;   Price-Term = 1-other
        )
    ;   Price-Term = 5-other
    ).

%!  filled(+Partial:compound, +Guides:list, -Witness:callable) is semidet.
%
%   Witness has the smallest terms in the holes of Partial, of their natural types if it can. A hole
%   that may stay unbound does.

filled(Partial0, Guides, Witness) :-
    copy_term(Partial0, Partial),
    partial_goal(Partial, Witness),
    partial_holes(Partial, Holes),
    maplist(fill(Witness, Guides), Holes).

fill(Goal, Guides, Hole-hole(Type, Role)) :-
    (   subsumes_any(Type)
    ->  true
    ;   Role = rest(End),
        type_member(End, Type)
    ->  Hole = End
    ;   guide(Goal, Guides, Hole, Guide),
        Guide \== any,
        type_meet(Type, Guide, Both),
        smallest(Both, Term)
    ->  Hole = Term
    ;   smallest(Type, Hole)
    ).

smallest(Type, Term) :-
    (   member(Term, [a, 1]),
        type_member(Term, Type)
    ->  true
    ;   once(type_example(Type, Term))
    ).
