:- module(nonterm_program_database,
          [ database_goal/1,            % ?Head
            database_form/3,            % +Goal, +Context, -Form
            facts_form/4,               % +Key, +Description, +Goal, -Form
            clause_table/3              % +Lookup, +Key, -Table
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(library(occurs)).
:- use_module('../source').
:- use_module('../source/lines').
:- use_module('../source/clause_forms').
:- use_module('../source/versions').
:- use_module(context).
:- use_module(lookup).
:- use_module(status).
:- use_module(world).

/** <module> Goals that change or read the clauses of the program

Under the logical update view a call sees the clauses that were there when it began, so it has
finitely many answers whatever is added meanwhile. Adding a clause ends too, but may change what
other goals do: status.pl allows for each clause that the program can add to a dynamic predicate,
and adding anything else is opaque.
*/

%!  database_goal(?Head:callable) is nondet.

database_goal(assert(_)).
database_goal(asserta(_)).
database_goal(assertz(_)).
database_goal(assert(_, _)).
database_goal(asserta(_, _)).
database_goal(assertz(_, _)).
database_goal(retract(_)).
database_goal(retractall(_)).
database_goal(clause(_, _)).
database_goal(abolish(_)).
database_goal(abolish(_, _)).
database_goal(dynamic(_)).
database_goal(Goal) :-
    loader_goal(Goal, _).

%!  database_form(+Goal:callable, +Context:compound, -Form:any) is det.

database_form(Goal, _, Form) :-
    loader_goal(Goal, Question),
    !,
    loader_form(Question, Form).
database_form(clause(Head, Body), Context, Form) :-
    !,
    reading_form(Head, Body, Context, Form).
database_form(Goal, Context, Form) :-
    memberchk(Goal-PI,
              [abolish(Spec)-Spec, abolish(Name, Arity)-Name/Arity, dynamic(Spec)-Spec]),
    !,
    (   allowed_for(Goal, PI, Context)
    ->  Form = step([terminates([]), semidet, changes_database], Goal)
    ;   Form = provided(dynamic, Goal)
    ).
database_form(Goal, Context, Form) :-
    Goal =.. [Name, Clause|Reference],
    context_lookup(Context, Lookup),
    context_home(Context, Module),
    (   mentioned(Lookup, Module, [listener])            % a callback may move any stream
    ->  Listen = step([terminates([]), disturbs(input)], prolog_listen(Goal)),
        Form = (Listen, provided(dynamic, Goal))
    ;   changed_predicate(Clause, Module, Lookup, Key, Head, Body)
    ->  key_status(Lookup, Key, Status),
        (   Status = facts(_, Description),
            Description \== shared
        ->  copy_term(Description, description(Head, Exists, Known))
        ;   Exists-Known = false-[]
        ),
        change_properties(Name, Reference, change(Key, Head, Body, Exists), Known, Properties),
        Form = step([terminates([])|Properties], Goal)
    ;   Name == retract
    ->  Form = step([terminates([]), changes_database], Goal)
    ;   unknown_parts(Clause, Wanted),
        Form = (wants(Wanted), provided(dynamic, Goal))
    ).

loader_form(present(Variables), Form) =>
    Form = step([terminates([]), safe([]), semidet, binds(Variables)], loaded(Variables)).
loader_form(stored(Key, Variables), Form) =>
    Form = step([terminates([]), safe([]), stored(Key)], clause(Key, Variables)).
loader_form(unknown(Goal, Code), Form) =>
    Form = provided(unreadable, goal_expansion(Goal, Code)).
loader_form(_, Form) =>
    loader_form(present([]), Form).

% The reader has seen that Goal may hit this predicate, so no call of it expects fixed clauses.
allowed_for(Goal, Qualified, Context) :-
    context_home(Context, Outer),
    context_lookup(Context, Lookup),
    unqualify(Qualified, Outer, Module, PI),
    ground(PI),
    PI = Name/Arity,
    atom(Name),
    integer(Arity),
    between(0, 255, Arity),
    lookup(Lookup, Module:PI, predicate(Module:PI, _, Properties)),
    (   memberchk(opaque(_), Properties)
    ->  true
    ;   Goal = dynamic(_),
        memberchk(dynamic, Properties),
        \+ memberchk(multifile, Properties)
    ).

changed_predicate(Qualified, Outer, Lookup, Key, Head, Body) :-
    unqualify(Qualified, Outer, Inner, Clause),
    callable(Clause),
    \+ memberchk(Clause, [(_ => _), ?=>(_, _)]),
    ( Clause = (Written :- Body) -> true ; Written-Body = Clause-true ),
    unqualify(Written, Inner, Module, Head),
    callable(Head),
    Head \= _:_,
    \+ ( compound(Head), compound_name_arity(Head, _, 0) ),
    goal_key(Module, Head, Named),
    lookup(Lookup, Named, Target),
    (   Target = predicate(Key, _, Properties)
    ->  memberchk(dynamic, Properties),
        \+ memberchk(tabled(_), Properties)
    ;   Target = opaque(Key, dynamic)
    ),
    Named = _:PI,
    Key = _:PI,
    \+ changes_builtins(PI).

changes_builtins(PI) :-
    memberchk(PI, [has_type/2, prolog_exception_hook/_, exception/3, prolog_trace_interception/4]).

unknown_parts(Clause, Wanted) :-
    unqualify(Clause, user, _, Plain),
    (   subsumes_term((_ :- _), Plain)
    ->  arg(1, Plain, Head),
        unknown_parts(Head, Wanted)
    ;   subsumes_term(_:_, Plain)
    ->  Plain = Module:Inner,
        unknown_parts(Inner, More),
        Wanted = [Module|More]
    ;   include(var, [Plain], Wanted)
    ).

change_properties(retract, _, change(Key, Head, Body, Exists), Known, Properties) =>
    (   Body == true
    ->  ( Exists == true -> Safe = [safe([])] ; Safe = [] ),
        closed(Known, [removes(Key, Head)|Safe], Properties)
    ;   Properties = [changes_database]
    ).
change_properties(retractall, _, change(Key, Head, Body, Exists), Known, Properties) =>
    (   Body == true
    ->  ( Exists == true -> Sure = [safe([]), succeeds([])] ; Sure = [] ),
        exclude(subsumes_term(gives(_, _)), Known, State),
        closed(State, [removes_all(Key, Head), semidet, binds([])|Sure], Properties)
    ;   Properties = [changes_database]
    ).
change_properties(Name, Reference, change(Key, Head, Body, Exists), Known, Properties) =>
    ( Name == asserta -> Where = first ; Where = last ),
    ( Body == true -> Change = adds(Key, Head, Where) ; Change = adds_rule(Key) ),
    (   Reference = [Blob]
    ->  Outcome = [gives([], [atomic(Blob)])]
    ;   Exists-Body == true-true
    ->  Outcome = [succeeds([acyclic(Head)])]
    ;   Outcome = []
    ),
    exclude(subsumes_term(gives(_, _)), Known, State),
    closed(State, [Change, semidet, binds(Reference)|Outcome], Properties).

% What is known of the facts holds only if nothing else adds any.
closed(Known, Own, Properties) :-
    ( Known == [] -> Properties = Own ; append(Own, [assumes(closed_world)|Known], Properties) ).

%!  facts_form(+Key:compound, +Description:compound, +Goal:callable, -Form:compound) is det.
%
%   Goal calls a dynamic predicate that holds only facts, or a `shared` one whose clauses end.

facts_form(_, shared, Goal, Form) :-
    !,
    Form = step([terminates([]), assumes(closed_world)], Goal).
facts_form(Key, Description, Goal, step([terminates([])|Properties], Goal)) :-
    copy_term(Description, description(Goal, Exists, Known)),
    ( Exists == true -> Safe = [safe([])] ; Safe = [] ),
    closed(Known, [facts(Key, Goal)|Safe], Properties).

reading_form(Qualified, Body, Context, Form) :-
    context_lookup(Context, Lookup),
    context_home(Context, Outer),
    unqualify(Qualified, Outer, Module, Head),
    Goal = clause(Head, Body),
    (   \+ library_module(Lookup, Module),
        (   var(Head)
        ->  Scope = all
        ;   callable(Head),
            Head \= _:_,
            goal_key(Module, Head, Key),
            Key = _:Scope,
            key_status(Lookup, Key, clauses(Key, _, _))
        )
    ->  Form = calls(clone(Module:clause/2, table(Scope)), Goal)
    ;   callable(Head),
        Head \= _:_,
        goal_key(Module, Head, Named),
        key_status(Lookup, Named, facts(Key, Description)),
        Description \== shared,
        Named = _:PI,
        Key = _:PI
    ->  facts_form(Key, Description, Head, Facts),
        Form = (row(Body = true), Facts)
    ;   Form = step([terminates([])], clause(Qualified, Body))
    ).

%!  clause_table(+Lookup:compound, +Key:compound, -Table:pair) is det.
%
%   Key is `clone(Module:clause/2, table(Scope))`, and Table is `Clauses-Reliance`. Clauses give
%   the answers of clause/2: a fact for each clause that is known exactly as it decompiles, and a
%   goal that may give anything for other heads.

clause_table(Lookup, Key, Clauses-Reliance) :-
    Key = clone(Module:_, table(Scope)),
    (   Scope == all
    ->  lookup_source(Lookup, Source),
        source_keys(Source, Keys)
    ;   Keys = [Module:Scope]
    ),
    convlist(readable(Lookup, Module), Keys, Readable),
    findall(Element, ( member(read(_, _, Own), Readable), member(Element, Own) ), Reliance),
    findall(Row, ( member(read(_, Rows, _), Readable), member(Row, Rows) ), Facts),
    At = at(none, 0),
    foldl(other_head(Head, At), Readable, Others, declared([terminates([])], Call, At)),
    Call = clause(Head, _),
    Raise = and(builtin(throw(error(instantiation_error, _)), At), fail),
    (   Scope == all
    ->  append([row(clause(Unbound, _), and(builtin(var(Unbound), At), Raise), none, 0)|Facts],
               [row(Call, Others, none, 0)], Table)
    ;   Readable == []
    ->  Table = [row(Call, Others, none, 0)]
    ;   Facts == []
    ->  Table = [row(Call, fail, none, 0)]
    ;   Table = Facts
    ),
    foldl(numbered(Key), Table, Clauses, 1, _).

other_head(Head, At, read(Key, _, _), and(builtin(Head \= General, At), Rest), Rest) :-
    key_goal(Key, General).

numbered(Key, row(Head, Body, File, Line), clause(Head, Body, origin(File, Line, Key, Number)),
         Number, Next) :-
    Next is Number + 1.

readable(Lookup, Module, Key, read(Key, Rows, Reliance)) :-
    Key = Module:_,
    key_status(Lookup, Key, clauses(Key, Properties, Reliance)),
    \+ memberchk(tabled(_), Properties),
    lookup(Lookup, Key, predicate(Key, Entries, _)),
    (   maplist(fact_row, Entries, Rows)
    ->  true
    ;   \+ mentioned(Lookup, Module, [set_prolog_flag]),
        ( surely_dynamic(Properties) -> Kind = (dynamic) ; Kind = static ),
        in_temporary_module(Scratch, true, decompiled_rows(Entries, Kind, Module, Scratch, Rows))
    ).

fact_row(entry(rule(_:Head, unify, _:Body), _, _, File, Line),
         row(clause(Head, true), true, File, Line)) :-
    Body == true.

decompiled_rows(Entries, Kind, Module, Scratch, Rows) :-
    maplist(decompiled_row(Kind, Module, Scratch), Entries, Rows).

% The compiler rewrites some goals, so it is asked. It may move a unification into a static head.
decompiled_row(Kind, Module, Scratch, entry(rule(_:Head, unify, Module:Marked), _, _, File, Line),
               row(clause(Copy, Body), true, File, Line)) :-
    unmarked(Marked, Goal),
    \+ ( sub_term(Term, Goal), may_be_expanded(Term) ),
    \+ ( Kind == static, starts_with_unification(Goal) ),
    catch(assertz(Scratch:(Head :- Goal), Reference), error(_, _), fail),
    clause(Scratch:Copy, Body, Reference).

% By a library that is loaded, to goals that do the same but read differently.
may_be_expanded(Term) :-
    compound(Term),
    compound_name_arity(Term, Name, _),
    (   sub_atom(Name, 0, _, _, #)
    ->  true
    ;   memberchk(Name, [:, >>, in, maplist, forall, once, ignore, phrase, call_dcg, debug])
    ).

starts_with_unification((A, B)) =>
    ( A == true -> starts_with_unification(B) ; starts_with_unification(A) ).
starts_with_unification(Goal) =>
    subsumes_term(_ = _, Goal).
