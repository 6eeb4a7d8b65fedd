:- module(nonterm_slice,
          [ loop_slice/5,               % +Source, +Witness, +Outline, +Budget, -Slice
            table_specification/3,      % +Tabling, +PI, -Specification
            slice_suspects/2,           % +Slice, -Suspects
            slice_clauses/2             % +Slice, -Clauses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module('../program').
:- use_module('../source').
:- use_module(budget).
:- use_module(reach).
:- use_module(rules).

/** <module> Failure slices

Clauses are dropped, and `false` is moved leftwards in the others, for as long as the witness is
still proved to loop. So every slice on the way loops, and the last one is minimal: the prover
accepts no further `false` in it.

A slice is slice(Home, Parts, Minimal). Each part is part(Key, Tabling, All, Kept): the written
clauses of a predicate that the slice still calls, and those it keeps, as kept(Key, Number, Rule,
Written).
*/

%!  loop_slice(+Source, +Witness:callable, +Outline:list, +Budget:compound, -Slice:compound)
%!      is semidet.
%
%   Minimal is `false` in Slice if Budget ran out. Fails if it does so before the first proof.

loop_slice(Source, Witness, Outline, Budget, slice(Home, Parts, Minimal)) :-
    subject_program(Source, query(Witness), Program, Root),
    key_indicator(Root, Home:_),
    editable_keys(Source, Program, Root, Keys),
    once(( between(1, 4, Needed),
           proves(Budget, Needed, loops, Source, query(Witness), _)
         )),
    Task = task(Source, Keys, Witness, Budget, Needed),
    foldl(key_entries(Source), Keys, Whole, []),
    focused(Task, Outline, Whole, Focused),
    program_semantics(Program, Semantics),
    minimised(Task, Semantics, Focused, Entries),
    (   budget_spent(Budget)
    ->  Minimal = false
    ;   Minimal = true
    ),
    slice_parts(Task, Program, Entries, Parts).

key_entries(Source, Key, Entries, Tail) :-
    source_clauses(Source, Key, Clauses),
    foldl(key_entry(Key), Clauses, Own, 1, _),
    append(Own, Tail, Entries).

key_entry(Key, Written, kept(Key, Number, Rule, Written), Number, Next) :-
    Written = written(Term, _, _),
    term_rule(Term, Rule),
    Next is Number + 1.

%   Keeping to the clauses of the proof saves work, and makes the slice show that same loop.

focused(Task, Outline, Whole, Entries) :-
    (   memberchk(clauses(Origins), Outline),
        findall(Key-Number,
                (   member(origin(_, _, Owner, Number), Origins),
                    key_indicator(Owner, Key)
                ),
                Found),
        sort(Found, Used),
        include(among(Used), Whole, Entries),
        still_loops(Task, Entries)
    ->  true
    ;   Entries = Whole
    ).

among(Used, kept(Key, Number, _, _)) :-
    ord_memberchk(Key-Number, Used).

%   The skeleton erases `false`, so there only whole clauses go.

minimised(Task, skeleton, Entries0, Entries) =>
    thinned(Task, [], Entries0, [], Entries).
minimised(Task, prolog, Entries0, Entries) =>
    thinned(Task, [], Entries0, [], Thinned),
    shortened(Thinned, Task, [], Shortened),
    (   Shortened == Entries0
    ->  Entries = Shortened
    ;   minimised(Task, prolog, Shortened, Entries)
    ).

%   thinned(+Task, +Before, +Chunk, +After, -Needed): halving finds the few needed among many.

thinned(Task, Before, Chunk, After, Needed) :-
    (   ( Chunk == [] ; task_spent(Task) )
    ->  Needed = Chunk
    ;   append(Before, After, Without),
        still_loops(Task, Without)
    ->  Needed = []
    ;   Chunk = [_]
    ->  Needed = Chunk
    ;   halves(Chunk, Front, Back),
        append(Before, Front, BeforeBack),
        thinned(Task, BeforeBack, Back, After, NeededBack),
        append(NeededBack, After, AfterFront),
        thinned(Task, Before, Front, AfterFront, NeededFront),
        append(NeededFront, NeededBack, Needed)
    ).

halves(List, Front, Back) :-
    length(List, Length),
    Half is Length // 2,
    length(Front, Half),
    append(Front, Back, List).

shortened([], _, Entries, Entries).
shortened([Entry|After], Task, Before, Entries) :-
    Entry = kept(Key, Number, Rule0, Written),
    (   task_spent(Task)
    ->  append(Before, [Entry|After], Entries)
    ;   shortened_rule(Rule0, Rule),
        Pending = [kept(Key, Number, Rule, Written)|After],
        append(Before, Pending, Candidate),
        still_loops(Task, Candidate)
    ->  shortened(Pending, Task, Before, Entries)
    ;   append(Before, [Entry], Done),
        shortened(After, Task, Done, Entries)
    ).

task_spent(task(_, _, _, Budget, _)) :-
    budget_spent(Budget).

still_loops(Task, Entries) :-
    Task = task(_, _, Witness, Budget, Effort),
    \+ task_spent(Task),
    sliced_source(Task, Entries, Sliced),
    proves(Budget, Effort, loops, Sliced, query(Witness), _).

sliced_source(task(Source, Keys, _, _, _), Entries, Sliced) :-
    foldl(sliced_key(Entries), Keys, Source, Sliced).

sliced_key(Entries, Key, Source0, Source) :-
    convlist(sliced_clause(Key), Entries, Clauses),
    source_with_clauses(Source0, Key, Clauses, Source).

sliced_clause(Key, kept(Key, _, Rule, written(_, Names, Origin)), written(Term, Names, Origin)) :-
    rule_term(Rule, Term).

slice_parts(Task, Program, Entries, Parts) :-
    Task = task(Source, Keys, Witness, _, _),
    sliced_source(Task, Entries, Sliced),
    subject_program(Sliced, query(Witness), Remaining, Root),
    findall(Key, (reached_key(Remaining, Root, Reached), key_indicator(Reached, Key)), Found),
    sort(Found, Called),
    findall(part(Key, Tabling, All, Kept),
            (   member(Key, Keys),
                ord_memberchk(Key, Called),
                key_tabling(Program, Root, Key, Tabling),
                source_clauses(Source, Key, All),
                include(subsumes_term(kept(Key, _, _, _)), Entries, Kept)
            ),
            Parts).

key_tabling(Program, Root, Key, Tabling) :-
    once(( reached_key(Program, Root, Reached),
           key_indicator(Reached, Key)
         )),
    program_tabling(Program, Reached, Tabling).

%!  slice_suspects(+Slice:compound, -Suspects:list(pair)) is det.
%
%   `Key-Number` for each clause with a body that Slice keeps.

slice_suspects(slice(_, Parts, _), Suspects) :-
    findall(Key-Number,
            (   member(part(_, _, _, Kept), Parts),
                member(kept(Key, Number, rule(_, _, block([_|_], _)), _), Kept)
            ),
            Suspects).

%!  slice_clauses(+Slice:compound, -Clauses:list) is det.
%
%   Clauses is Slice as a program. A predicate that is called but has lost all its clauses keeps
%   one that fails.

slice_clauses(slice(Home, Parts, _), Clauses) :-
    findall(Clause, (member(Part, Parts), part_clause(Part, Home, Clause)), Clauses).

part_clause(part(Module:Name/Arity, Tabling, _, _), Home, (:- table(Specification))) :-
    table_specification(Tabling, Name/Arity, Plain),
    qualified(Module, Home, Plain, Specification).
part_clause(part(Module:Name/Arity, _, _, Kept), Home, Clause) :-
    (   Kept == []
    ->  functor(Head, Name, Arity),
        Plain = (Head :- false)
    ;   member(kept(_, _, Rule, _), Kept),
        rule_term(Rule, Plain)
    ),
    qualified(Module, Home, Plain, Clause).

%!  table_specification(+Tabling:any, +PI:compound, -Specification:compound) is semidet.
%
%   The argument of table/1 that declares Tabling.

table_specification(variant, PI, PI).
table_specification(moded(Modes), Name/_, Head) :-
    maplist(table_argument, Modes, Arguments),
    Head =.. [Name|Arguments].

table_argument(index, _) =>
    true.
table_argument(lattice(Key), Argument) =>
    key_indicator(Key, _:PI),
    Argument = lattice(PI).
table_argument(Mode, Argument) =>
    Argument = Mode.

qualified(Module, Home, Term, Qualified) :-
    (   Module == Home
    ->  Qualified = Term
    ;   Qualified = Module:Term
    ).
