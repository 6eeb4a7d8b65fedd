:- module(nonterm_program_declarations,
          [ read_declarations/1,        % +Lookup
            declarations/3,             % +Lookup, +Key, -Items
            declared_properties/4,      % +Lookup, +Items, +Goal, -Properties
            shown_effects/3             % +Lookup, +Target, -Effects
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../source').
:- use_module('../source/clause_forms').
:- use_module(builtins).
:- use_module(lookup).
:- use_module(patterns).

/** <module> What the user declares with the option assume/1
*/

%!  read_declarations(+Lookup:compound) is det.
%
%   Raises the error of a bad declaration, whether or not the program needs it.

read_declarations(Lookup) :-
    all_declarations(Lookup, _).

all_declarations(Lookup, Declared) :-
    kept(Lookup, declarations, keyed_declarations(Lookup), Declared).

keyed_declarations(Lookup, Declared) :-
    lookup_source(Lookup, Source),
    source_option(Source, assume(Items)),
    maplist(keyed_declaration(Lookup, Source), Items, Declared).

keyed_declaration(Lookup, Source, Item, declaration(Key, Item, Types)) :-
    source_module(Source, Module),
    (   memberchk(Item, [safe(PI), static(PI)])
    ->  indicator_key(Module, PI, Named),
        Types = []
    ;   arg(1, Item, Qualified),
        unqualify(Qualified, Module, Home, Pattern),
        goal_key(Home, Pattern, Named),
        pattern_inner_arguments(Source, Home, Pattern, Types)
    ),
    lookup(Lookup, Named, Target),
    target_key(Target, Key).

%!  declarations(+Lookup:compound, +Key:compound, -Items:list) is det.
%
%   The items that speak of Key.

declarations(Lookup, Key, Items) :-
    all_declarations(Lookup, Declared),
    findall(Item, member(declaration(Key, Item, _), Declared), Items).

%!  declared_properties(+Lookup:compound, +Items:list, +Goal:callable, -Properties:list) is det.
%
%   What Items say of Goal, in the words of the table of built-ins. A claim of termination for a
%   type that those words cannot name is left out.

declared_properties(Lookup, Items, Goal, Properties) :-
    all_declarations(Lookup, Declared),
    ( compound(Goal) -> compound_name_arguments(Goal, _, Arguments) ; Arguments = [] ),
    convlist(declared_property(Declared, Arguments), Items, Properties).

declared_property(Declared, Arguments, Item, Property) :-
    memberchk(declaration(_, Item, Types), Declared),
    (   Item = terminates(_)
    ->  phrase(foldl(sufficient, Types, Arguments), Tests),
        Property = terminates(Tests)
    ;   Item = grounds(_)
    ->  phrase(foldl(necessary, Types, Arguments), Tests),
        Property = gives([], Tests)
    ;   Property = safe([])
    ).

sufficient(any, _) --> !.
sufficient(term(Term), X) --> !, { subsumes_term(Term, X) }.
sufficient(integer(Low, High), X) -->
    !,
    (   { Low-High == unbounded-unbounded }
    ->  [integer(X)]
    ;   { integer(X),
          once(( Low == unbounded ; Low =< X )),
          once(( High == unbounded ; X =< High ))
        }
    ).
sufficient(Type, X) -->
    (   { list_type(Type, Element) }
    ->  [list(X)],
        ( { Element == any } -> [] ; { Element == ground }, [ground(X)] )
    ;   { memberchk(Type, [ground, atom, atomic, number]), Test =.. [Type, X] },
        [Test]
    ).

necessary(Type, X) -->
    (   { Type = integer(_, _) }
    ->  [integer(X)]
    ;   { Type \= term(_), Type \== var, \+ contains_var(any, Type) }
    ->  [ground(X)]
    ;   { list_type(Type, _) }
    ->  [list(X)]
    ;   []
    ).

list_type(mu(Id, union(Types)), Element) :-
    msort(Types, [const([]), compound('[|]', [Element, rec(Id)])]).

%!  shown_effects(+Lookup:compound, +Target:compound, -Effects:list(atom)) is det.
%
%   No declaration can say that a goal leaves something behind. Effects has `constraint` if the
%   clauses that Target reaches name one, and `lasting` if they name a goal that delays another or
%   changes a term in place. Every subterm counts, because any may reach a meta-call.

shown_effects(Lookup, Target, Effects) :-
    empty_assoc(Seen),
    phrase(effects([Target], Lookup, Seen), All),
    sort(All, Effects).

effects([], _, _) -->
    [].
effects([Target|Targets0], Lookup, Seen0) -->
    { target_key(Target, Key) },
    (   { get_assoc(Key, Seen0, _) }
    ->  effects(Targets0, Lookup, Seen0)
    ;   { put_assoc(Key, Seen0, true, Seen) },
        (   { effect(Target, Effect) }
        ->  [Effect],
            { Targets = Targets0 }
        ;   { named_keys(Lookup, Target, Keys),
              maplist(lookup(Lookup), Keys, Named),
              append(Named, Targets0, Targets)
            }
        ),
        effects(Targets, Lookup, Seen)
    ).

effect(Target, Effect) :-
    target_key(Target, Key),
    Key = Module:Name/_,
    key_goal(Key, Goal),
    (   Target = opaque(_, constraint)
    ->  Effect = constraint
    ;   memberchk(Module, [nb_set, nb_rbtrees, hashtable, lazy_lists])
    ->  Effect = lasting
    ;   Target = primitive(_),
        (   builtin(Goal, Properties),
            memberchk(delays, Properties)
        ->  Effect = constraint
        ;   (   memberchk(Name, [freeze, when, put_attr])
            ;   without_entry(Goal, _, Reason),
                memberchk(Reason, [changes_terms, delays])
            )
        ->  Effect = lasting
        )
    ).

named_keys(Lookup, Target, Keys) :-
    lookup_source(Lookup, Source),
    findall(Key,
            (   Target = predicate(Own, Entries, _),
                \+ source_library_key(Source, Own),
                member(entry(rule(_, Neck, Module:Body), _, _, _, _), Entries),
                named_key(Neck-Body, Module, Key)
            ),
            All),
    sort(All, Keys).

% A closure lacks some of its arguments.
named_key(Term0, Module0, Key) :-
    unqualify(Term0, Module0, Module, Term),
    callable(Term),
    (   goal_key(Module, Term, _:Name/Given),
        between(0, 3, Extra),
        Arity is Given + Extra,
        Key = Module:Name/Arity
    ;   compound(Term),
        arg(_, Term, Argument),
        named_key(Argument, Module, Key)
    ).
