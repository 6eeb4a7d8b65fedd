:- module(nonterm_source_loadable,
          [ text_loads/3,               % +Rules, +Trust, -Paths
            loadable_libraries/3,       % +Roots, +Excluded, -Paths
            shared_goals/3              % +Paths, +Key, -Indicators
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(callees).
:- use_module(clause_forms).
:- use_module(directives).
:- use_module(files).
:- use_module(imports).
:- use_module(library_index).
:- use_module(lines).

/** <module> The clauses that SWI-Prolog and its libraries can give to a shared predicate

Under `closed_world` a hook holds only what the program can put there, which it also does by loading
a library. A text can load the libraries that it names or calls, and so on.

The outline of a library is found once in a process. It is a dict of its `module`, the paths that
it `loads`, the indicators that it `shares`, and its `rules` for those and for other modules: each
is `Key-Goals`, with the indicators of the built-ins that it can reach, or `unknown`.
*/

:- dynamic known_outline/2, known_marks/3.
:- volatile known_outline/2, known_marks/3.

% SWI-Prolog loads these by itself, for an error, a message or foreign code.
loaded_on_demand(library(prolog_stack)).
loaded_on_demand(library(ansi_term)).
loaded_on_demand(library(shlib)).

most_libraries(48).

%!  loadable_libraries(+Roots:list(atom), +Excluded:list(atom), -Paths:list(atom)) is semidet.
%
%   Paths are the files that a program with the libraries Roots can load, but for Excluded. Fails
%   if they are too many to be worth reading.

loadable_libraries(Roots, Excluded, Paths) :-
    findall(Path, ( loaded_on_demand(Library), source_path(Library, none, Path) ), Named, Roots),
    sort(Excluded, Own),
    closure(Named, Own, [], Paths).

closure(Named, Excluded, Paths0, Paths) :-
    sort(Named, Set),
    ord_subtract(Set, Excluded, Libraries),
    ord_union(Paths0, Libraries, Paths1, New),
    most_libraries(Most),
    \+ nth0(Most, Paths1, _),
    (   New == []
    ->  Paths = Paths1
    ;   findall(Path, ( member(File, New), outline(File, Outline), member(Path, Outline.loads) ),
                Loaded),
        closure(Loaded, Excluded, Paths1, Paths)
    ).

%!  shared_goals(+Paths:list(atom), +Key:compound, -Indicators:list(compound)) is semidet.
%
%   The clauses that SWI-Prolog and the libraries Paths have for Key, or that it may inherit, reach
%   no recursion, and only the built-ins Indicators.

shared_goals(Paths, Module:PI, Indicators) :-
    findall(Goals,
            (   member(Home, [Module, user, system]),
                (   boot_goals(Home:PI, Goals)
                ;   member(Path, Paths),
                    outline(Path, Outline),
                    library_goals(Outline, Home:PI, Goals)
                )
            ),
            Lists),
    \+ memberchk(unknown, Lists),
    ord_union(Lists, Indicators).

library_goals(Outline, Key, Goals) :-
    outline{module: Own, shares: Shares, rules: Rules} :< Outline,
    (   Key = Module:PI,
        Module == Own,
        \+ memberchk(PI, Shares)
    ->  Goals = unknown
    ;   member(Key-Goals, Rules)
    ).

boot_goals(Module:Name/Arity, Goals) :-
    current_module(Module),
    functor(Head, Name, Arity),
    '$c_current_predicate'(_, Module:Head),
    '$get_predicate_attribute'(Module:Head, defined, 1),
    catch(( clause(Module:Head, Body, Reference),
            \+ ( clause_property(Reference, file(File)), \+ sub_atom(File, _, _, _, 'boot/') )
          ),
          error(permission_error(_, _, _), _),
          true),
    empty_assoc(None),
    reached_goals(None, Body, Goals).

outline(Path, Outline) :-
    (   known_outline(Path, Known)
    ->  Outline = Known
    ;   written_terms(Path, Module, Terms),
        new_outline(Path, Module, Terms, Outline),
        assertz(known_outline(Path, Outline))
    ).

new_outline(Path, Module, Terms,
            outline{module: Module, loads: Loads, shares: Shares, rules: Shared}) :-
    ( var(Module) -> Home = '$any' ; Home = Module ),
    convlist(library_rule(Home), Terms, Rules),
    library_loads(Rules, Path, Loads),
    findall(PI, shared_indicator(Terms, Home, PI), Shares),
    map_list_to_pairs(rule_key, Rules, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(PI-Own, ( member((Home:PI)-Own, Groups), \+ memberchk(PI, Shares) ), Pairs),
    ord_list_to_assoc(Pairs, Locals),
    findall(Pair,
            (   member(Group, Groups),
                shared_rule(Group, Module, Shares, Locals, Pair)
            ;   member(Term, Terms),
                hidden_rule(Term, Pair)
            ),
            All),
    sort(All, Shared).

library_rule(Module, Term, Rule) :-
    (   directive_goal(Term, Goal)
    ->  Rule = rule(Module:(:-), unify, Module:Goal)
    ;   Term \= unreadable(_),
        if_clause(term_rule(Term, Module, Rule))
    ).

shared_indicator(Terms, Module, PI) :-
    member((:- Directive), Terms),
    nonvar(Directive),
    memberchk(Directive, [multifile(Specification), dynamic(Specification)]),
    declared_keys(Specification, Module, Keys),
    member(Module:PI, Keys).

% A file that is no module may be loaded into any.
shared_rule((Home:PI)-Rules, Module, Shares, Locals, Key-Goals) :-
    (   Home == '$any'
    ->  Key = _:PI
    ;   ( Home == Module -> memberchk(PI, Shares) ; true ),
        Key = Home:PI
    ),
    member(rule(_, Neck, Inner:Body), Rules),
    Neck-Body \== unify-true,
    guarded_body(Neck, Body, Whole),
    ( Inner == Module -> reached_goals(Locals, Whole, Goals) ; Goals = unknown ).

% A rule inside a term may be asserted or generated, and a term that cannot be read may be one.
hidden_rule(unreadable(Words), (_:Name/_)-unknown) :-
    !,
    member(Name, Words).
hidden_rule(Term, (_:PI)-unknown) :-
    compound(Term),
    arg(_, Term, Argument),
    subterm(Rule, Argument),
    compound(Rule),
    compound_name_arguments(Rule, Neck, [Qualified, _]),
    memberchk(Neck, [:-, -->, =>]),
    if_clause(term_rule(Rule, user, Parsed)),
    nonvar(Qualified),
    rule_key(Parsed, _:PI).

reached_goals(Locals, Body, Goals) :-
    ( reached(Body, Locals, [], [], Reached) -> sort(Reached, All) ; All = [unknown] ),
    ( memberchk(unknown, All) -> Goals = unknown ; convlist(builtin_indicator, All, Goals) ).

builtin_indicator(system(PI), PI).

% Fails at a recursion, and at a goal that is neither built in nor one of Locals.
reached(Goal, Locals, Ancestors, Reached0, Reached) :-
    callable(Goal),
    (   connective(Goal, A, B)
    ->  reached(A, Locals, Ancestors, Reached0, Reached1),
        reached(B, Locals, Ancestors, Reached1, Reached)
    ;   goal_key(_, Goal, _:PI),
        (   ( memberchk(PI, [!/0, true/0]) ; memberchk(local(PI), Reached0) )
        ->  Reached = Reached0
        ;   get_assoc(PI, Locals, Rules)
        ->  \+ memberchk(PI, Ancestors),
            foldl(rule_reached(Locals, [PI|Ancestors]), Rules, Reached0, Reached1),
            Reached = [local(PI)|Reached1]
        ;   system_predicate(PI),
            Reached = [system(PI)|Reached0]
        )
    ).

rule_reached(Locals, Ancestors, rule(_, Neck, _:Body), Reached0, Reached) :-
    guarded_body(Neck, Body, Goals),
    reached(Goals, Locals, Ancestors, Reached0, Reached).

%!  text_loads(+Rules:list(compound), +Trust:oneof([user, library]), -Paths:list(atom)) is det.
%
%   Paths are the installed libraries that the goals of Rules load or autoload. A user's text may
%   have several modules, so a name counts even if it is defined; and where it calls a variable,
%   that may be any of its terms.

text_loads(Rules, Trust, Paths) :-
    (   Trust == library
    ->  library_loads(Rules, none, Paths)
    ;   phrase(foldl(rule_uses, Rules), Written),
        findall(Use, ( memberchk(variable, Written), member(Rule, Rules), data_use(Rule, Use) ),
                All, Written),
        sort(All, Uses),
        used_paths(Uses, none, Paths)
    ).

data_use(rule(_:Head, Neck, _:Body), uses(Name/Arity)) :-
    subterm(Term, Head-Neck-Body),
    callable(Term),
    goal_key(_, Term, _:Name/Given),
    supplied_arity(Name, Arity),
    Arity >= Given.

library_loads(Rules, File, Paths) :-
    phrase(foldl(rule_uses, Rules), All),
    sort(All, Uses),
    findall(uses(PI), ( member(Rule, Rules), rule_key(Rule, _:PI) ), Defined0),
    sort(Defined0, Defined),
    ord_subtract(Uses, Defined, Outside),
    used_paths(Outside, File, Paths).

used_paths(Uses, File, Paths) :-
    findall(Path, ( member(Use, Uses), used_path(Use, File, Path) ), Found),
    sort(Found, Paths).

used_path(uses(PI), _, Path) :-
    \+ system_predicate(PI),
    autoload_key(PI, Module:_),
    library_path(Module, Path).
used_path(loads(Qualified), File, Path) :-
    unqualify(Qualified, user, _, Specification),
    source_path(Specification, File, Path),
    library_file(Path).

rule_uses(rule(_, Neck, _:Body)) -->
    { guarded_body(Neck, Body, Goals) },
    uses(Goals, 0).

uses(Closure, Extra) -->
    (   { \+ callable(Closure) }
    ->  ( { var(Closure) } -> [variable] ; [] )
    ;   { Closure = _:Inner ; Closure = _^Inner ; Closure = (_ >> Inner)
        ; marked_goal(Closure, _, Inner)
        }
    ->  uses(Inner, Extra),
        ( { Closure = (_ >> _) } -> [uses((>>)/2)], uses(Inner, 0) ; [] )
    ;   { connective(Closure, A, B) }
    ->  uses(A, Extra),
        uses(B, Extra)
    ;   { Extra == 0, loaded_files(Closure, Files) }
    ->  foldl(loads, Files)
    ;   { goal_key(_, Closure, _:Name/Given), Arity is Given + Extra },
        [uses(Name/Arity)],
        (   { Given > 0, marks(Name, Arity, Marks), Marks \== [] }
        ->  foldl(closure_uses(Closure), Marks)
        ;   []
        )
    ).

loaded_files(Goal, Files) :-
    (   memberchk(Goal, [include(File), load_files(File, _)])
    ->  ( is_list(File) -> Files = File ; Files = [File] )
    ;   load_directive(Goal, Files, _, _)
    ).

loads(File) -->
    ( { ground(File) } -> [loads(File)] ; [] ).

closure_uses(Goal, Position-Extra) -->
    ( { arg(Position, Goal, Closure) } -> uses(Closure, Extra) ; [] ).

% The closures of a built-in or autoloadable predicate, as `Position-Extra` pairs.
marks(Name, Arity, Pairs) :-
    (   known_marks(Name, Arity, Known)
    ->  Pairs = Known
    ;   findall(Position-Extra,
                (   atom(Name),
                    functor(Goal, Name, Arity),
                    (   system_predicate(Name/Arity)
                    ->  Callee = system
                    ;   autoload_key(Name/Arity, Key),
                        Callee = library(Key)
                    ),
                    callee_marks(Callee, Goal, Marks),
                    nth1(Position, Marks, Mark),
                    ( integer(Mark) -> Extra = Mark ; memberchk(Mark-Extra, [(^)-0, (//)-2]) )
                ),
                Pairs),
        assertz(known_marks(Name, Arity, Pairs))
    ).
