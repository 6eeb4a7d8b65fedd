:- module(nonterm_program_resources,
          [ leaf_property/2,            % +Leaf, ?Property
            consumes/2,                 % +Leaf, -Resource
            may_restore/2,              % +Leaf, +Resource
            only_reads/1,               % +Leaf
            runs_goals_later/1,         % +Leaf
            never_fails/2,              % +Leaf, -Outputs
            may_become_compound/2       % +Leaf, -Variables
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(leaves).

/** <module> What one goal does to the things that a loop may use up

This reads the table of built-ins for the provers and the checkers of such loops. A resource is
`input`, facts(Key), counter(Store, Name), or the room in `tables`.
*/

%!  leaf_property(+Leaf:any, ?Property:any) is nondet.

leaf_property(Leaf, Property) :-
    leaf_properties(Leaf, Properties),
    member(Property, Properties).

%!  consumes(+Leaf:any, -Resource:any) is nondet.

consumes(Leaf, input) :-
    leaf_property(Leaf, reads(_, _, _)).
consumes(Leaf, facts(Key)) :-
    leaf_property(Leaf, removes(Key, _)).

%!  may_restore(+Leaf:any, +Resource:any) is semidet.
%
%   There may be more of Resource after Leaf than before.

may_restore(opaque(_, _, _), _) =>
    true.
may_restore(Leaf, Resource) =>
    leaf_property(Leaf, Property),
    restores(Property, Leaf, Resource),
    !.

restores(provided(_), _, _).
restores(declared_by_user, _, _).
restores(opens(_), Leaf, input) :-
    \+ ( Leaf = builtin(open(_, Mode, _), _), atom(Mode), memberchk(Mode, [write, append]) ).
restores(disturbs(input), Leaf, input) :-
    \+ ( Leaf = builtin(Goal, _), memberchk(Goal, [close(_), close(_, _), seen]) ).
restores(disturbs(tables), _, tables).
restores(adds(Key, _, _), _, facts(Key)).
restores(adds_rule(Key), _, facts(Key)).
restores(sets(Store, Name, _, _), _, counter(Store, Counter)) :-
    ( atom(Name) -> Name == Counter ; true ).

%!  only_reads(+Leaf:any) is semidet.
%
%   Leaf, which reads or peeks, has no argument but the stream and the item, and cannot fail but
%   by the item's being another.

only_reads(builtin(Goal, At)) :-
    functor(Goal, _, Arity),
    Arity =< 2,
    \+ leaf_property(builtin(Goal, At), may_fail).

%!  runs_goals_later(+Leaf:any) is semidet.
%
%   Leaf leaves goals that may interrupt any later one. A cleanup handler does not: it runs only
%   once the choices made since its goal started are gone.

runs_goals_later(Leaf) :-
    leaf_properties(Leaf, Properties),
    memberchk(defers, Properties),
    \+ subsumes_term(declared(_, cleanup(_, _), _), Leaf).

%!  may_become_compound(+Leaf:compound, -Variables:list) is det.
%
%   Leaf, a built-in or a declared goal, binds no other variable to a compound term.

may_become_compound(Leaf, Variables) :-
    leaf_properties(Leaf, Properties),
    (   ( memberchk(constraint(fd), Properties) ; memberchk(constraint(fd, _), Properties) )
    ->  Bindable = []
    ;   memberchk(binds(Terms), Properties)
    ->  Bindable = Terms
    ;   Bindable = Leaf
    ),
    term_variables(Bindable, All),
    exclude(becomes_atomic(Properties), All, Variables).

becomes_atomic(Properties, Variable) :-
    member(gives([], Results), Properties),
    member(Result, Results),
    memberchk(Result, [atomic(Term), atom(Term), number(Term), integer(Term)]),
    Term == Variable.

%!  never_fails(+Leaf:any, -Outputs:list) is semidet.
%
%   Leaf succeeds or raises if Outputs are unbound variables that occur nowhere else in it.

never_fails(Leaf, Outputs) :-
    (   Leaf = builtin(Goal, _),
        total(Goal, Listed)
    ->  Outputs = Listed
    ;   leaf_properties(Leaf, Properties),
        (   member(Property, Properties),
            delivers(Property, Leaf, Output)
        ->  Outputs = [Output]
        ;   member(Property, Properties),
            memberchk(Property, [ output, raises, succeeds([]), adds(_, _, _), removes_all(_, _),
                                  sets(_, _, _, _) ])
        ->  Outputs = []
        )
    ).

delivers(reads(_, Item, _), Leaf, Item) :-
    only_reads(Leaf).
delivers(peeks(_, Item, _), Leaf, Item) :-
    only_reads(Leaf).
delivers(gets(_, _, Value), _, Value).

total(Result is _, [Result]).
total(Goal, []) :-
    functor(Goal, Name, Arity),
    memberchk(Name/Arity,
              [ format/1, format/2, put_char/1, put_char/2, tab/1, tab/2, nl/1, write/2, writeln/2,
                writeq/2, flush_output/1, close/1, close/2, seen/0, told/0 ]).
