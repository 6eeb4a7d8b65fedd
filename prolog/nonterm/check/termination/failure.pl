:- module(nonterm_check_failure,
          [ has_failed/4,               % +Proof, +Goal, +State0, -State
            refuted/2,                  % +Proof, +Facts
            failure_consequences/3      % +Proof, +Facts, -Consequences
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program/integers').
:- use_module(context).
:- use_module(guard).
:- use_module(instantiation).
:- use_module(state).

/** <module> Consequences of a goal's having failed

A goal that failed had no derivation. The checker looks for one (guard.pl) that leaves alone every
variable which may have been bound at the time. If the derivation needs comparisons, one of them was
false. If it needs none, the branch is impossible.
*/

%!  has_failed(+Proof:compound, +Goal:compound, +State0:pair, -State:pair) is det.
%
%   Records Goal as it is now, apart from later bindings. A term is no variable if Goal would have
%   succeeded on one. Unless variables are plain, it must do so without binding it. A list is longer
%   than its suffix if Goal would have succeeded on identical terms.

has_failed(Proof, Goal, Exposed-Facts, Exposed-[failed(Terms, Copy)|Known]) :-
    term_variables(Exposed, Variables),
    include(occurs_in(Goal), Variables, Now),
    proof_filter(Proof, Filter),
    best_levels(Facts, Filter, Now, Levels),
    copy_term(Now-Goal, Then-Copy),
    maplist(remembered(Facts), Now, Levels, Then, Terms),
    (   follows_bindings(Facts)
    ->  foldl(no_variable(Proof, Facts, failed(Terms, Copy)), Terms, Known, Longer),
        foldl(longer_list(Proof, Facts, failed(Terms, Copy)), Facts, Longer, Facts)
    ;   Known = Facts
    ).

occurs_in(Goal, Variable) :-
    contains_var(Variable, Goal).

remembered(Facts, Now, Level, Then, term(Now, Level, Types, Then)) :-
    findall(Type, ( member(type(Other, Type), Facts), Other == Now ), Types).

no_variable(Proof, Facts, failed(Terms, Goal), Term) -->
    (   { Term = term(Now, any, _, Then),
          exclude(==(Term), Terms, Others),
          (   proof_variables(Proof, plain)
          ->  Frozen = Others
          ;   Frozen = [term(Now, any, [var], Then)|Others]
          ),
          needed_tests(Proof, Facts, failed(Frozen, Goal), supposing, Found),
          memberchk([], Found)
        }
    ->  [gives([], [nonvar(Now)])]
    ;   []
    ).

longer_list(Proof, Facts, failed(Terms, Goal), Fact) -->
    (   { Fact = suffix(Tail, List),
          member(term(Short, any, _, ShortThen), Terms),
          member(term(Long, any, _, LongThen), Terms),
          Short-Long == Tail-List,
          \+ \+ ( ShortThen = LongThen,
                  needed_tests(Proof, Facts, failed(Terms, Goal), earlier, Found),
                  memberchk([], Found)
                )
        }
    ->  [proper_suffix(Tail, List), gives([], [nonvar(List)])]
    ;   []
    ).

%!  refuted(+Proof:compound, +Facts:list) is semidet.

refuted(Proof, Facts) :-
    failure_consequences(Proof, Facts, Consequences),
    memberchk(some([]), Consequences).

%!  failure_consequences(+Proof:compound, +Facts:list, -Consequences:list) is det.
%
%   Facts, with each failure replaced by what it implies, such as some(Comparisons), of which one
%   is true.

failure_consequences(Proof, Facts, Consequences) :-
    foldl(consequences(Proof, Facts), Facts, Consequences, []).

consequences(Proof, Facts, failed(Terms, Goal), Consequences, Tail) =>
    (   memberchk(input_consuming, Facts)
    ->  Readings = [unchanged]
    ;   proof_variables(Proof, plain)
    ->  Readings = [earlier, lifted]
    ;   Readings = [earlier]
    ),
    maplist(needed_tests(Proof, Facts, failed(Terms, Goal)), Readings, Nested),
    append(Nested, All),
    list_to_set(All, Distinct),
    foldl(one_is_false, Distinct, Consequences, Tail).
consequences(_, _, Fact, Consequences, Tail) =>
    Consequences = [Fact|Tail].

one_is_false(Tests) -->
    (   { maplist(comparison, Tests, Negations) }
    ->  [some(Negations)]
    ;   { Tests = [no_characters(Text)] }
    ->  [law(text(Text) >= 1)]
    ;   []
    ).

needed_tests(Proof, Facts, failed(Terms, Goal), Reading, Found) :-
    proof_filter(Proof, Filter),
    proof_program(Proof, Program),
    maplist(arg(1), Terms, Now),
    best_levels(Facts, Filter, Now, Since),
    findall(Now-Tests,
            (   maplist(as_read(Reading, Filter), Terms, Since, Frozen),
                guard_tests(Program, Reading, Frozen, Goal, Tests)
            ),
            Pairs),
    maplist(about(Now), Pairs, Found).

about(Now, Now-Tests, Tests).

%   Later bindings reveal all of a term that was ground, or that nothing has bound since, and the
%   unfiltered structure of a rigid one. A `lifted` derivation for an instance of the goal is one
%   for the goal itself.

as_read(Reading, Filter, term(Now, Known, Types, Then), Since, frozen(Then, Level, Types)) :-
    (   Known-Since == ground-integer
    ->  Level = integer
    ;   Level = Known
    ),
    (   memberchk(Reading, [unchanged, lifted])
    ->  Then = Now
    ;   as_it_was(Filter, Level, Now, Then)
    ).

as_it_was(_, any, _, _) => true.
as_it_was(Filter, rigid, Now, Then) =>
    (   compound(Now)
    ->  compound_name_arity(Now, Name, Arity),
        compound_name_arity(Then, Name, Arity),
        visible_arguments(Filter, Now, Pairs),
        maplist(argument_as_it_was(Filter, Then), Pairs)
    ;   atomic(Now)
    ->  Then = Now
    ;   true
    ).
as_it_was(_, _, Now, Then) => Then = Now.

argument_as_it_was(Filter, Then, Position-Now) :-
    arg(Position, Then, Argument),
    as_it_was(Filter, rigid, Now, Argument).
