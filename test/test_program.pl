:- module(test_program, []).
:- use_module(library(apply)).
:- use_module(library(debug)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../prolog/nonterm/program').
:- use_module('../prolog/nonterm/source').
:- use_module('support/scratch_files').

text_program(Text, Options, PI, Program, Key) :-
    ( is_list(Text) -> Files = Text ; Files = ['main.pl'-Text] ),
    with_files(Files, Path, load_source(user, [file(Path)|Options], Source)),
    rooted(Source, PI, Program, Key).

loaded_program(Text, Options, PI, Program, Key) :-
    with_loaded_text(Text, Module,
                     ( load_source(Module, Options, Source), rooted(Source, PI, Program, Key) )).

rooted(Source, PI, Program, Key) :-
    source_key(Source, PI, Key),
    source_program(Source, [Key], Program).

leaf(Program, Leaf) :-
    program_keys(Program, Keys),
    member(Key, Keys),
    program_clauses(Program, Key, Clauses),
    member(clause(_, Body, _), Clauses),
    body_goal(Body, Leaf).

% Why the goals that are not modelled are so.
gaps(Program, Gaps) :-
    findall(Gap,
            (   leaf(Program, Leaf),
                ( Leaf = opaque(Gap, _, _) ; Leaf = undefined(_, _), Gap = undefined )
            ),
            All),
    sort(All, Gaps).

skeleton(Program, Key, Terms) :-
    program_clauses(Program, Key, Clauses),
    findall(Head-Goals,
            (   member(clause(Head, Body, _), Clauses),
                ( bagof(Goal, K^At^body_goal(Body, call(K, Goal, At)), Goals) -> true ; Goals = [] )
            ),
            Terms).

:- begin_tests(program_gaps).

both("p :- q.\nq.", []).
both("p :- q.", [undefined]).
both(":- discontiguous q/0.\np :- q.", []).
both(":- set_prolog_flag(unknown, fail).\np :- q.", [unreadable]).
both(":- table q/0 as subsumptive.\np :- q.\nq.", [side_effect]).
both(":- table q(_, po((<)/2)).\np :- q(_, _).\nq(1, 1).", [side_effect]).
both(":- det(q/0).\np :- q.\nq.", []).
both(":- module_transparent q/0.\np :- q.\nq :- r.\nr.", []).
both(":- module_transparent q/0.\np :- q.\nq :- once(r).\nr.", [meta_call]).
both(":- module_transparent q/0.\np :- q.\nq :- maplist(r, [1]).\nr(_).", [meta_call]).
both("p :- read(X), call((p, X)).", [meta_call]).
both("p :- freeze(_, p), when(ground(_), p).", []).
both("p :- when(_, p), put_attr(_, _, a).", [coroutine]).
both("p :- nb_setval(a, b), print(a), format(_, [p]).", [meta_call]).
both("p :- debug(a, \"b\", []), read_line_to_string(user_input, _).", []).
both("p :- dif(_, a), must_be(list, []), memberchk(a, []), type_error(a, b).", []).
both("p :- q(true).\nq(G) :- G, q((G, G)).", [meta_call]).
both(":- table q/1.\np :- q(true).\nq(G) :- G.", [meta_call]).
both("p :- H = r,\n G = maplist(H, [1]),\n G.\nr(_).", []).
both("p :- ( r = G -> q(G) ; true ).\nq(G) :- call(G, 1).\nr(_).", []).
both("p :- ( G = p ; true ), G.", [meta_call]).
both("p :- \\+ \\+ G = p, G.", [meta_call]).
both("p :- ( G = p -> true ; G ), var(G).", [meta_call]).
both("p :- G = (p, G), G.", [meta_call]).
both("p :- setup_call_cleanup(true, p, format(\"done~n\")).", []).
both("p :- call_cleanup(true, p).", []).
both("p :- call_cleanup(true, _).", [meta_call]).
both("p :- phrase({}, []).", [meta_call]).
both("p :- q(r).\nq(G) :- maplist(call(G), [1]).\nr(_).", []).

test(read, [forall(both(Text, Expected)), true(Gaps == Expected)]) :-
    text_program(Text, [], p/0, Program, _),
    gaps(Program, Gaps).

test(loaded, [forall(both(Text, Expected)), true(Gaps == Expected)]) :-
    loaded_program(Text, [], p/0, Program, _),
    gaps(Program, Gaps).

test(meta_argument_of_a_root, true(Tested \== Argument)) :-
    text_program(":- meta_predicate p(:).\np(X) :- var(X), p(X).", [], p/1, Program, Key),
    program_clauses(Program, Key, [clause(p(Argument), Body, _)]),
    once(body_goal(Body, builtin(var(Tested), _))).

test(library_lists, Gaps == []) :-
    load_source(user, [clauses([])], Source),
    module_property(lists, exports(Exports)),
    subtract(Exports, [max_member/3, min_member/3], PIs),
    maplist(source_key(Source), PIs, Keys),
    source_program(Source, Keys, Program),
    gaps(Program, Gaps).

test(lines, [forall(member(Reader, [text_program, loaded_program])), true(Lines == [3, 5, 6])]) :-
    call(Reader, "p -->\n\n  a,\n  % why\n  ( { shift(_) }\n ; b ).", [], p//0, Program, _),
    findall(Line,
            ( leaf(Program, Leaf), memberchk(Leaf, [opaque(_, _, At), undefined(_, At)]),
              At = at(_, Line) ),
            Lines).

:- end_tests(program_gaps).

:- begin_tests(program).

test(own_definitions_win, Keys == [user:(=)/2, user:last/2, user:length/2, user:p/0]) :-
    text_program("p :- a = b, length(a, b), last(a, b).\n_ = _.\nlength(_, _).\nlast(_, _).", [],
                 p/0, Program, _),
    program_keys(Program, Keys).

test(grammar_keeps_its_qualifier, Callees == [user:b/2]) :-
    text_program(":- module(m, []).\na --> user:b.\nb --> [].\nuser:b(_, _).", [], a//0, Program,
                 Key),
    program_callees(Program, Key, Callees).

test(components, Components == [[user:d/0], [user:b/0, user:c/0], [user:a/0]]) :-
    text_program("a :- b, d.\nb :- c.\nc :- b, d.\nd :- d.\ne :- a.", [], a/0, Program, Key),
    program_components(Program, [Key], Components).

tabled("p/2", variant).
tabled("p(_, _)", variant).
tabled("p(+, min)", moded([index, min])).
tabled("p(first, sum)", moded([first, sum])).
tabled("p(_, lattice(j/3))", moded([index, lattice(_:j/3)])).

test(tabling, [ forall(( tabled(Written, Expected), member(Read, [text_program, loaded_program]) )),
                true(subsumes_term(Expected, Tabling)) ]) :-
    atomics_to_string([":- table ", Written, ".\np(1, 1).\nj(X, _, X)."], Text),
    call(Read, Text, [], p/2, Program, Key),
    program_tabling(Program, Key, Tabling).

test(declared,
     Properties == [terminates([ground(a)]), gives([], [ground(Y)]), safe([]), declared_by_user]) :-
    text_program(":- dynamic q/2, d/0.\np :- q(a, _), d.\nd.",
                 [assume([ terminates(q(+, -)), grounds(q(-, +)), safe(q/2), static(d/0),
                           safe(unused/0) ])],
                 p/0, Program, Key),
    gaps(Program, []),
    once(leaf(Program, declared(Properties, q(a, Y), _))),
    program_declarations(Program, Key, Items),
    assertion(Items == [grounds(q(-, +)), safe(q/2), static(d/0), terminates(q(+, -))]).

test(skeleton, [ forall(member(Read, [text_program, loaded_program])),
                 true(Terms =@= [p(X)-[q(X), q(a)], p(Y)-[p(Y)], p(_)-[]]) ]) :-
    call(Read, "p(X) :- X = a, !, \\+ q(X), findall(X, q(X), _),\c
                ( q(X) -> q(a) ; p(X) ; X ).\nq(_).",
         [semantics(skeleton)], p/1, Program, Key),
    skeleton(Program, Key, Terms).

test(skeleton_libraries, Read-Loaded =@= [p-[]]-[p-[last(a, b)]]) :-
    text_program("p :- last(a, b).", [semantics(skeleton)], p/0, Program1, Key1),
    skeleton(Program1, Key1, Read),
    loaded_program("p :- last(a, b).", [semantics(skeleton)], p/0, Program2, Key2),
    skeleton(Program2, Key2, Loaded).

test(skeleton_limit, error(representation_error(skeleton_branches))) :-
    numlist(1, 40, Numbers),
    foldl(branching, Numbers, true, Body),
    load_source(user, [clauses([(p :- Body)]), semantics(skeleton)], Source),
    source_program(Source, [user:p/0], _).

branching(_, Body, ((p ; true), Body)).

test(plain_query, Key-Head == (user:p/1)-p(X)) :-
    load_source(user, [clauses([p(1)])], Source),
    query_program(Source, user:p(X), _, Key, Head).

test(compound_query, Arguments == [X, Y]) :-
    load_source(user, [clauses([p(1)])], Source),
    query_program(Source, (p(X), p(Y)), Program, Key, Head),
    program_callees(Program, Key, [user:p/1]),
    Head =.. [_|Arguments].

test(constrained_query) :-
    load_source(user, [clauses([p(1)])], Source),
    freeze(X, repeat),
    query_program(Source, p(X), Program, _, _),
    once(leaf(Program, builtin(repeat, _))).

test(bad_query, [ forall(member(Goal-Formal, [_-instantiation_error, (p, 1)-type_error(_, 1)])),
                  error(Formal) ]) :-
    load_source(user, [clauses([p])], Source),
    query_program(Source, Goal, _, _, _).

test(cyclic_query, error(domain_error(acyclic_term, _))) :-
    load_source(user, [clauses([p])], Source),
    Goal = p(Goal),
    query_program(Source, Goal, _, _, _).

test(changed_source, Body-Tabling == fail-variant) :-
    load_source(user, [clauses([p])], Source0),
    source_with_clauses(Source0, user:p/0, [], Source1),
    source_with_table(Source1, user:p/0, Source),
    source_program(Source, [user:p/0], Program),
    program_clauses(Program, user:p/0, [clause(p, Body, _)]),
    program_tabling(Program, user:p/0, Tabling).

:- end_tests(program).
