:- module(test_builtins, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module('../prolog/nonterm/program/arithmetic').
:- use_module('../prolog/nonterm/program/builtins').
:- use_module('../prolog/nonterm/program/builtins/control').
:- use_module('../prolog/nonterm/program/builtins/formats').
:- use_module('../prolog/nonterm/program/database').
:- use_module('../prolog/nonterm/program/integers').
:- use_module('../prolog/nonterm/program/requirements').
:- use_module('../prolog/nonterm/program/world').
:- use_module('support/builtin_claims').
:- use_module('support/builtin_examples').

/** <module> Each entry of the table, against the real built-in

One without effects is called with random arguments. Any other is called only as
support/builtin_examples.pl says. Each must succeed at least once, so none is checked in vain.
*/

% More with the environment variable SAMPLES.
samples(Count) :-
    ( getenv('SAMPLES', Text) -> atom_number(Text, Count) ; Count = 150 ).

library_file(clpfd, clpfd).
library_file(crypto_hash, sha).
library_file(files_ex, filesex).
library_file(json, http/json).
library_file(memory_file, memfile).
library_file(prolog_debug, debug).
library_file(prolog_listing, listing).
library_file(prolog_operator, operators).
library_file(read_util, readutil).

% Not every version has every built-in, nor every installation every library.
available(Head) :-
    builtin_entry(Head, Home, _, _),
    functor(Head, Name, Arity),
    (   Home == system
    ->  current_predicate(system:Name/Arity)
    ;   ( library_file(Home, File) -> true ; File = Home ),
        exists_source(library(File)),
        use_module(scratch_module:library(File), []),
        predicate_property(Home:Head, defined),
        (   predicate_property(Home:Head, exported)
        ->  scratch_module:import(Home:Name/Arity)
        ;   current_predicate(scratch_module:Name/Arity)
        ->  true
        ;   assertz(scratch_module:(Head :- Home:Head))
        )
    ).

row(Name/Arity) :-
    findall(Name/Arity, ( available(Head), functor(Head, Name, Arity) ), PIs),
    member(Name/Arity, PIs),
    \+ not_run(Name/Arity).

harmless(Head) :-
    builtin(Head, Properties),
    member(Property, [ exact, exact(_), logical, effect_free, output, constraint(_),
                       constraint(_, _) ]),
    memberchk(Property, Properties),
    !.

random_call(Goal) :-
    harmless(Goal),
    samples(Samples),
    ( atom(Goal) -> Count = 1 ; Count = Samples ),
    between(1, Count, Sample),
    Goal =.. [_|Arguments],
    maplist(random_argument(_), Arguments),
    \+ costly(Goal),
    (   true
    ;   Sample mod 4 =:= 0,
        outcomes(Goal, [answer(_)|_], _),
        odd_result(Goal)
    ),
    covered(Goal).

covered(Goal) :-
    builtin_entry(Goal, _, Requirements, _),
    \+ ( member(Requirement, Requirements), outside(Requirement) ).

% The calls for which requirements.pl does not use the entry.
outside(no_fraction(Given, N)) :-
    nonvar(Given),
    number(N),
    \+ integer(N).
outside(unaliased(Positions, Texts)) :-
    last(Texts, Sought),
    nonvar(Sought),
    include(var, Positions, Open),
    \+ is_set(Open).
outside(standard_type(Type, _)) :-
    \+ memberchk(Type, [integer, between(_, _), list(nonneg), oneof(_)]).

costly(Goal) :-
    memberchk(Goal, [between(_, Bound, _), length(_, Bound)]),
    Bound == 100000000000000000000.
costly(Goal) :-
    memberchk(Goal, [ char_type(X, _), code_type(X, _), current_predicate(X), current_atom(X),
                      current_predicate(_, X), source_file(X, _), '$c_current_predicate'(_, X),
                      current_functor(X, _), current_blob(X, _), current_char_conversion(X, _) ]),
    \+ ground(X).

% Result is `succeeded`, `other`, or Goal-Property for a property that the run refutes.
trial(Name/Arity, Result) :-
    functor(Goal, Name, Arity),
    (   random_call(Goal),
        judged(Goal, Results)
    ;   example(Example),
        ( Example = (_ -> Last) -> true ; Last = Example ),
        functor(Last, Name, Arity),
        (   with_scratch(Example, Goal, judged(Goal, Results))
        ;   odd_result(Last),
            covered(Last),
            with_scratch(Example, Goal, judged(Goal, All)),
            exclude(subsumes_term(_-reads(_, _, _)), All, Read),
            exclude(subsumes_term(_-peeks(_, _, _)), Read, Results)
        )
    ),
    member(Result, Results).

% An argument that the call is to bind is given as something that only looks like its result.
odd_result(Goal) :-
    builtin(Goal, Properties),
    builtin_entry(Goal, Home, _, _),
    Home \== memory_file,                       % these crash if they cannot bind
    \+ ( Home \== system, memberchk(opens(_), Properties) ),
    memberchk(gives([], Results), Properties),
    member(Result, Results),
    arg(1, Result, Argument),
    var(Argument),
    occurrences_of_var(Argument, Goal, 1),
    member(Argument, [1.0, 1r2, f(_)]).

judged(Goal, Results) :-
    builtin(Goal, Properties),
    positions(Properties, Before),
    outcomes(Goal, Outcomes, _),
    findall(Goal-Property,
            (   member(Property, Properties),
                \+ ( respected(Property, Goal, Outcomes), moved(Property, Before, Goal, Outcomes) )
            ),
            False),
    (   ( memberchk(answer(_), Outcomes) ; memberchk(raises, Properties) )
    ->  Results = [succeeded|False]
    ;   Results = False
    ).

positions(Properties, Before) :-
    (   member(Property, Properties),
        memberchk(Property, [reads(Stream, _, _), peeks(Stream, _, _), consumes(Stream)])
    ->  byte_count(Stream, Count),
        ( at_end_of_stream(Stream) -> Before = end(Count) ; Before = inside(Count) )
    ;   Before = none
    ).

moved(reads(Stream, Item, End), Before, Goal, Outcomes) =>
    byte_count(Stream, Now),
    (   Before = inside(Count)
    ->  Now > Count
    ;   Outcomes = [answer(Goal)],
        Item == End,
        Before == end(Now)
    ).
moved(peeks(Stream, Item, End), Before, Goal, Outcomes) =>
    byte_count(Stream, Now),
    Outcomes = [answer(Goal)],
    ( Item == End -> Before == end(Now) ; Before == inside(Now) ).
moved(consumes(Stream), Before, _, _) =>
    byte_count(Stream, Now),
    arg(1, Before, Count),
    Now >= Count.
moved(at_end(Stream), _, _, Outcomes) =>
    ( peek_char(Stream, end_of_file) -> Outcomes = [_] ; Outcomes == [] ).
moved(sets(global, Name, Value, kept), _, _, _), nonvar(Value) =>
    nb_getval(Name, Stored),
    Stored =@= Value.
moved(sets(flag, Name, Written, kept), _, Goal, Outcomes) =>
    Outcomes = [answer(Goal)],
    ( Written = value(Value) -> true ; Value = Written ),
    get_flag(Name, Stored),
    Stored =:= Value.
moved(gets(global, Name, Value), _, Goal, Outcomes) =>
    Outcomes = [answer(Goal)],
    b_getval(Name, Value).
moved(_, _, _, _) =>
    true.

documented(Name/Arity) :-
    predicate_property(system:Head, defined),
    functor(Head, Name, Arity),
    \+ sub_atom(Name, 0, _, _, $),
    predicate_property(system:Head, implementation_module(Module)),
    module_property(Module, class(system)).
documented(Name/Arity) :-
    member(File, [filesex, md5, memfile, porter_stem, process, readutil, sha, time, uri]),
    absolute_file_name(library(File), Path, [file_type(prolog), access(read), file_errors(fail)]),
    use_module(scratch_module:Path, []),
    module_property(Module, file(Path)),
    module_property(Module, exports(Exports)),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, foreign).

accounted_for(Name/Arity) :-
    functor(Head, Name, Arity),
    (   builtin(Head, _)
    ;   rewritten(Head, _)
    ;   database_goal(Head)
    ;   without_entry(Head, _, _)
    ;   memberchk(Name/Arity, [true/0, !/0, (',')/2, (;)/2, (->)/2, (*->)/2, (\+)/1, call/1])
    ).

function_sample(Name/Arity, Result) :-
    length(Arguments, Arity),
    maplist(small_integer, Arguments),
    Expression =.. [Name|Arguments],
    catch(Result is Expression, error(_, _), Result = raised).

small_integer(N) :-
    between(-3, 3, N).

any_number(N) :-
    member(N, [-1, 3, 4.0, 1r2, inf, nan]).

one_of(Values, Value) :-
    member(Value, Values).

path_character(Character) :-
    member(Character, [a, /, '.', ~]).

:- begin_tests(builtins).

test(rows, [forall(row(PI)), true(Results == [succeeded])]) :-
    set_random(seed(1)),
    findall(Result, limit(3, distinct(Result, trial(PI, Result))), Results).

test(listed_results, [forall(( example(Example), Example = '$dtd_property'(_, _) ))]) :-
    Goal = '$dtd_property'(_, Property),
    (   available(Goal)
    ->  builtin_entry(Goal, _, Requirements, _),
        memberchk(lists(Property, List, Shapes), Requirements),
        Check = ( scratch_module:Goal, ( memberchk(Property, Shapes) -> ground(List) ; true ) ),
        with_scratch(Example, Goal, Check)
    ;   true
    ).

test(implied_tests, [ forall(member(Type, [ list(any), list(atom), list(list(nonneg)), codes, chars,
                                            text, boolean, char, code, float, string, rational,
                                            between(0.0, 2.0), list(ground), list(atomic) ])),
                      true(Refuted == []) ]) :-
    set_random(seed(1)),
    findall(X, ( between(1, 300, _), random_argument(_, X),
                 member(Check, [must_be, is_of_type]), catch(call(Check, Type, X), _, fail),
                 implied_test(Type, X, Test), \+ Test
               ), Refuted).

test(search_hooks, forall(search_hook(user:Name/Arity))) :-
    functor(Goal, Name, Arity),
    call_with_inference_limit(forall(user:Goal, true), 1 000 000, Result),
    assertion(Result \== inference_limit_exceeded).

test(every_builtin_has_an_entry_or_a_reason, Missing == []) :-
    findall(PI, ( documented(PI), \+ accounted_for(PI) ), Missing).

test(each_has_one) :-
    findall(Name/Arity,
            (   ( builtin(Head, _), Head \= aggregate_all(_, _, _) ; rewritten(Head, _) ),
                functor(Head, Name, Arity)
            ;   nonterm_program_builtins:no_entry(Name, Arity, _, Reason),
                assertion(reason(Reason, _))
            ),
            PIs),
    assertion(is_set(PIs)),
    forall(builtin(Head, _), assertion(is_most_general_term(Head))).

test(few_are_unavailable) :-
    findall(Head, ( builtin_entry(Head, system, _, _), \+ available(Head) ), Absent),
    length(Absent, Count),
    assertion(Count < 12).

test(false_rows_are_caught,
     [ forall(member(Goal-Property,
                     [ length(_, _)-terminates([]), succ(_, _)-safe([]), succ(1, B)-value(B < 2),
                       copy_term(_, Y)-gives([], [ground(Y)]), sort([a], L)-size(same(L, [])),
                       numbervars(_, 0, E)-type(E, atom), between(1, 2, _)-semidet,
                       (X = a)-binds([]), atom_length(_, X)-succeeds([var(X)]), true-invented,
                       atom_codes(ab, L)-size(law([], text(ab) =< length([a]))) ])),
       fail ]) :-
    outcomes(Goal, Outcomes, _),
    respected(Property, Goal, Outcomes).

test(functions, [forall(( evaluable(PI, Class), memberchk(Class, [total, partial]) ))]) :-
    forall(function_sample(PI, Result),
           assertion(( integer(Result) ; Class-Result == partial-raised ))).

test(integer_results, [forall(evaluable(Name/Arity, _))]) :-
    length(Arguments, Arity),
    Expression =.. [Name|Arguments],
    forall(( integer_result(Expression, Operands),
             maplist(any_number, Arguments),
             maplist(integer, Operands),
             catch(Result is Expression, error(_, _), fail)
           ),
           assertion(integer(Result))).

test(rounded_results,
     forall(member(Expression, [ integer(X / Y + 0.49999), floor(sqrt(X - Y)), round(float(X) * Y),
                                 truncate(X * 1.0e308 / Y) ]))) :-
    integer_result(Expression, Operands),
    Huge is 10 ^ 400,
    forall(( maplist(one_of([-3, 0, 7, Huge]), Operands),
             catch(Result is Expression, error(_, _), fail)
           ),
           assertion(integer(Result))).

test(rounded_infinity, forall(member(Expression, [round(inf), floor(_ + 1.0Inf), round(nan)]))) :-
    \+ integer_result(Expression, _).

test(operation_cases,
     [ forall(member(Operation, [ abs(X), min(X, Y), max(X, Y), X mod Y, X rem Y, X // 2, X div 2,
                                  X >> 1, X // Y, X /\ Y, X * X, X * Y ])) ]) :-
    operation_cases(Operation, Result, Cases),
    forall(( maplist(between(-7, 7), [X, Y]), catch(Result is Operation, error(_, _), true) ),
           assertion(( ignore(Result = 99), member(Case, Cases), maplist(call, Case) ))).

test(not_runnable, [ forall(member(Goal, [ _ is 1 + random(5), cputime > 0, _ @< _, sort([_, _], _),
                                           dif(_, _), write(a), get_time(_),
                                           is_of_type(between(0.0, random_float), 0.5) ])),
                     fail ]) :-
    builtin_runnable(Goal).

test(formats, [ forall(member(Format-Arguments-Expected,
                              [ "~w~a"-_-[], "~`-t~p"-_-[print], "~*c~W"-[1, 2, a, o]-[options(o)],
                                _-[]-[], "~`-t~2@"-_-calls, _-[a]-calls, "~W"-_-calls ])),
                true(Calls == Expected) ]) :-
    ( format_calls(Format, Arguments, Found) -> Calls = Found ; Calls = calls ).

test(difference_lists, forall(( member(Format-Value, ["~w"-'', "a~w"-'', "~d"-0, "~f"-1.5]),
                                member(Tail, [_, [], [a|_]]) ))) :-
    format(codes(List, Tail), Format, [Value]),
    difference_list(List, Tail, Properties),
    forall(member(Property, Properties), assertion(respected(Property, true, [answer(true)]))),
    assertion(( writes_something(Format) -> List \== Tail ; true )).

test(a_parent_is_shorter_or_a_root, Exceptions == []) :-
    findall(Path,
            (   between(0, 5, Length),
                length(Characters, Length),
                maplist(path_character, Characters),
                atom_chars(Path, Characters),
                file_directory_name(Path, Parent),
                \+ memberchk(Parent, [Path, '.']),
                \+ ( atom_length(Parent, Shorter), Shorter >= 1, Shorter < Length )
            ),
            Exceptions).

:- end_tests(builtins).
