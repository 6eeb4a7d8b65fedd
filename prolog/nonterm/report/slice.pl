:- module(nonterm_slice,
          [ loop_slice/5,               % +Source, +Witness, +Outline, +Budget, -Slice
            slice_parts/2,              % ?Slice, ?Parts
            slice_minimal/2,            % ?Slice, ?Minimal
            part_all/2,                 % ?Part, ?Written
            part_kept/2,                % ?Part, ?Kept
            part_table/2,               % +Part, -Specification
            kept_number/2,              % ?Kept, ?Number
            kept_rule/2,                % ?Kept, ?Rule
            kept_written/2,             % ?Kept, ?Written
            slice_clauses/2             % +Slice, -Clauses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(record)).
:- use_module('../analysis/execution/interpreter').
:- use_module('../program').
:- use_module('../source').
:- use_module('../verdict').
:- use_module(proof_budget).
:- use_module(reach).
:- use_module(clause_trees).

/** <module> Failure slices

Clauses are dropped, and `false` is moved leftwards in the others, for as long as the witness is
still proved to loop. So every slice on the way loops, and the last one is minimal: the prover
accepts no further `false` in it.

A *slice* has a *part* for each predicate that it still calls, with `all` its written clauses and
those that are `kept`, each as a `rule` of clause_trees.pl.
*/

%!  slice_parts(?Slice:compound, ?Parts:list) is det.
%!  slice_minimal(?Slice:compound, ?Minimal:boolean) is det.
%!  part_all(?Part:compound, ?Written:list) is det.
%!  part_kept(?Part:compound, ?Kept:list) is det.
%!  kept_number(?Kept:compound, ?Number:positive_integer) is det.
%!  kept_rule(?Kept:compound, ?Rule:compound) is det.
%!  kept_written(?Kept:compound, ?Written:compound) is det.

:- record slice(home, parts, minimal).
:- record part(key, tabling, all, kept).
:- record kept(key, number, rule, written).
:- record task(source, keys, witness, budget, effort).

%!  loop_slice(+Source, +Witness:callable, +Outline:list, +Budget:compound, -Slice:compound)
%!      is semidet.
%
%   Slice is not minimal if Budget ran out. Fails if it does so before the first proof.

loop_slice(Source, Witness, Outline, Budget, Slice) :-
    \+ budget_spent(Budget),
    subject_target(Source, query(Witness), Program, Target),
    Target = query(Root, _),
    key_indicator(Root, Home:_),
    editable_keys(Source, Program, Root, Keys),
    make_task([source(Source), keys(Keys), witness(Witness), budget(Budget)], Task),
    foldl(key_entries(Source), Keys, Whole, []),
    task_effort(Task, Effort),
    once(( between(1, 4, Effort),
           focused(Task, Outline, Whole, Focused)
         )),
    program_semantics(Program, Semantics),
    minimised(Task, Semantics, Focused, Entries),
    ( budget_spent(Budget) -> Minimal = false ; Minimal = true ),
    remaining_parts(Task, Program, Entries, Parts),
    make_slice([home(Home), parts(Parts), minimal(Minimal)], Slice).

key_entries(Source, Key, Entries, Tail) :-
    source_clauses(Source, Key, Clauses),
    foldl(key_entry(Key), Clauses, Own, 1, _),
    append(Own, Tail, Entries).

key_entry(Key, Written, Entry, Number, Next) :-
    Written = written(Term, _, _),
    term_rule(Term, Rule),
    make_kept([key(Key), number(Number), rule(Rule), written(Written)], Entry),
    Next is Number + 1.

%   Keeping to the clauses of an outline saves work, and makes the slice show that same loop.

focused(Task, Outline, Whole, Entries) :-
    (   member(clauses([Origin|Origins]), Outline),
        findall(Key-Number,
                (   member(origin(_, _, Owner, Number), [Origin|Origins]),
                    key_indicator(Owner, Key)
                ),
                Found),
        sort(Found, Used),
        include(among(Used), Whole, Entries),
        Entries \== Whole
    ;   Entries = Whole
    ),
    still_loops(Task, Entries).

among(Used, Entry) :-
    kept_key(Entry, Key),
    kept_number(Entry, Number),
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
    kept_rule(Entry, Rule0),
    (   task_spent(Task)
    ->  append(Before, [Entry|After], Entries)
    ;   shortened_rule(Rule0, Rule),
        set_rule_of_kept(Rule, Entry, Shorter),
        Pending = [Shorter|After],
        append(Before, Pending, Candidate),
        still_loops(Task, Candidate)
    ->  shortened(Pending, Task, Before, Entries)
    ;   append(Before, [Entry], Done),
        shortened(After, Task, Done, Entries)
    ).

task_spent(Task) :-
    task_budget(Task, Budget),
    budget_spent(Budget).

%   Most candidates no longer loop, which a few steps show sooner than the provers give up.

still_loops(Task, Entries) :-
    \+ task_spent(Task),
    sliced_target(Task, Entries, Program, Target),
    Target = query(Root, Goal),
    task_budget(Task, Budget),
    within_budget(Budget, bounded_run(Program, Root, Goal, 150, run(Outcome, _))),
    Outcome \== finished,
    Outcome \= raised(_),
    task_effort(Task, Effort),
    proves_target(Budget, Effort, loops, Program, Target, _).

sliced_target(Task, Entries, Program, Target) :-
    task_source(Task, Source),
    task_keys(Task, Keys),
    task_witness(Task, Witness),
    foldl(sliced_key(Entries), Keys, Source, Sliced),
    subject_target(Sliced, query(Witness), Program, Target).

sliced_key(Entries, Key, Source0, Source) :-
    convlist(sliced_clause(Key), Entries, Clauses),
    source_with_clauses(Source0, Key, Clauses, Source).

sliced_clause(Key, Entry, written(Term, Names, Origin)) :-
    kept_key(Entry, Key),
    kept_written(Entry, written(_, Names, Origin)),
    kept_rule(Entry, Rule),
    rule_term(Rule, Term).

remaining_parts(Task, Program, Entries, Parts) :-
    sliced_target(Task, Entries, Remaining, query(Root, _)),
    findall(Key, (reached_key(Remaining, Root, Reached), key_indicator(Reached, Key)), Found),
    sort(Found, Called),
    task_source(Task, Source),
    task_keys(Task, Keys),
    intersection(Keys, Called, Own),
    maplist(key_part(Source, Program, Root, Entries), Own, Parts).

key_part(Source, Program, Root, Entries, Key, Part) :-
    once(( reached_key(Program, Root, Reached),
           key_indicator(Reached, Key)
         )),
    program_tabling(Program, Reached, Tabling),
    include(is_kept_of(Key), Entries, Kept),
    source_clauses(Source, Key, All),
    make_part([key(Key), tabling(Tabling), all(All), kept(Kept)], Part).

is_kept_of(Key, Entry) :-
    kept_key(Entry, Key).

%!  slice_clauses(+Slice:compound, -Clauses:list) is det.
%
%   Clauses is Slice as a program. A predicate that is called but has lost all its clauses keeps
%   one that fails.

slice_clauses(Slice, Clauses) :-
    slice_home(Slice, Home),
    slice_parts(Slice, Parts),
    findall(Clause, (member(Part, Parts), part_clause(Part, Home, Clause)), Clauses).

part_clause(Part, Home, (:- table(Specification))) :-
    part_table(Part, Plain),
    part_key(Part, Module:_),
    qualified(Module, Home, Plain, Specification).
part_clause(Part, Home, Clause) :-
    part_key(Part, Module:Name/Arity),
    part_kept(Part, Kept),
    (   Kept == []
    ->  functor(Head, Name, Arity),
        Plain = (Head :- false)
    ;   member(Entry, Kept),
        kept_rule(Entry, Rule),
        rule_term(Rule, Plain)
    ),
    qualified(Module, Home, Plain, Clause).

%!  part_table(+Part:compound, -Specification:compound) is semidet.
%
%   The argument of table/1 that declares the predicate of Part.

part_table(Part, Specification) :-
    part_key(Part, _:PI),
    part_tabling(Part, Tabling),
    table_specification(Tabling, PI, Specification).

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
