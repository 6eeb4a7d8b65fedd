:- module(nonterm_consuming,
          [ is_watched/1,               % +Facts
            unwatched/2,                % +Facts0, -Facts
            binds_unseen/1,             % +Properties
            watch/4,                    % +Seen, +Facts, +Filter, -Watch
            after_unifying/3,           % +Watch, +Facts0, -Facts
            after_passing/4,            % +Watch, +Term, +Facts0, -Facts
            inspection/4                % +Goal, +Properties, +Seen, -Passed
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(levels).

/** <module> Input-consuming paths

A `=>` rule takes its arguments apart without binding them, and so does a clause that follows
`var(X), !`. Either can walk down a partial list. A path keeps the fact `input_consuming` for as
long as it binds no variable that its caller may share. Its arguments then still have the size that
they had when it began, and a rank may read them whatever their level, counting an unbound variable
as 0.

The weaker fact size_preserving(Functors) also lasts while such a variable is bound to a term that
has none of Functors. A norm that is 0 on all other symbols then still has its value.
*/

%!  is_watched(+Facts:list) is semidet.
%!  unwatched(+Facts0:list, -Facts:list) is det.
%
%   Facts say what the path has not bound; they no longer do.

is_watched(Facts) :-
    (   memberchk(input_consuming, Facts)
    ->  true
    ;   memberchk(size_preserving(_), Facts)
    ).

unwatched(Facts0, Facts) :-
    exclude(limits_bindings, Facts0, Facts).

limits_bindings(input_consuming).
limits_bindings(size_preserving(_)).

%!  binds_unseen(+Properties:list) is semidet.
%
%   The goal may bind a variable that it is not given: through a global variable, or by a cleanup
%   handler that runs later.

binds_unseen(Properties) :-
    (   member(Property, [shares, provided(_), declared_by_user]),
        memberchk(Property, Properties)
    ->  true
    ;   subset([defers, disturbs(control)], Properties)
    ).

%!  watch(+Seen:list, +Facts:list, +Filter:list, -Watch:any) is det.
%
%   If the path is watched, sorts the variables of Seen into the ground ones and the open
%   ones, each with how much of its structure is there already.

watch(Seen, Facts, Filter, Watch) :-
    (   is_watched(Facts)
    ->  term_variables(Seen, Variables),
        term_levels(Facts, Filter, Variables, Levels),
        foldl(sort_variable(Facts), Variables, Levels, Ground-Open, []-[]),
        Watch = watching(Filter, Ground, Open)
    ;   Watch = off
    ).

sort_variable(Facts, Variable, Level, Ground0-Open0, Ground-Open) :-
    (   at_least(Level, ground)
    ->  Ground0-Open0 = [Variable|Ground]-Open
    ;   Level == any,
        known_nonvar(Facts, Variable)
    ->  Ground0-Open0 = Ground-[nonvar-Variable|Open]
    ;   Ground0-Open0 = Ground-[Level-Variable|Open]
    ).

%!  after_unifying(+Watch:any, +Facts0:list, -Facts:list) is det.
%!  after_passing(+Watch:any, +Term:any, +Facts0:list, -Facts:list) is det.
%
%   Facts stay input-consuming if the unification just made has only uncovered structure that was
%   there, or if Term, which some goal may bind, holds no open variable.

after_unifying(off, Facts, Facts).
after_unifying(watching(Filter, Ground, Open), Facts0, Facts) :-
    after_passing(watching(Filter, Ground, Open), Ground, Facts0, Facts).

after_passing(off, _, Facts, Facts).
after_passing(watching(Filter, _, Open), Term, Facts0, Facts) :-
    term_variables(Term, Passed),
    foldl(unknown_parts(Filter), Open, Apart, Passed),
    (   distinct_variables(Apart)
    ->  Facts = Facts0
    ;   memberchk(size_preserving(Functors), Facts0),
        foldl(weightless_parts(Functors), Apart, Variables, []),
        distinct_variables(Variables)
    ->  exclude(==(input_consuming), Facts0, Facts)
    ;   unwatched(Facts0, Facts)
    ).

%   Any part of Term may be where the run had an unbound variable.

weightless_parts(Functors, Term) -->
    (   { var(Term) }
    ->  [Term]
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments),
          length(Arguments, Arity),
          \+ memberchk(Name/Arity, Functors)
        },
        foldl(weightless_parts(Functors), Arguments)
    ;   []
    ).

unknown_parts(Filter, Known-Term) -->
    (   { var(Term) ; Known == any }
    ->  [Term]
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments),
          length(Arguments, Arity),
          foldl(known_argument(Known, Filter, Name/Arity), Arguments, Parts, 1, _)
        },
        foldl(unknown_parts(Filter), Parts)
    ;   []
    ).

known_argument(Known, Filter, Functor, Argument, Inside-Argument, Position, Next) :-
    Next is Position + 1,
    (   Known == rigid,
        \+ memberchk(Functor-Position, Filter)
    ->  Inside = rigid
    ;   Inside = any
    ).

distinct_variables(Terms) :-
    term_variables(Terms, Variables),
    Variables == Terms.

%!  inspection(+Goal:callable, +Properties:list, +Seen:list, -Passed:list) is semidet.
%
%   Goal takes one argument apart, as =../2 or arg/3 do, and hands its parts to new variables. So
%   it can bind no other variable than those of Passed.

inspection(Goal, Properties, Seen, Passed) :-
    memberchk(inspects([], Inspected), Properties),
    memberchk(gives([], Results), Properties),
    compound_name_arguments(Goal, _, Arguments),
    once(( select(Argument, Arguments, Others), Argument == Inspected )),
    partition(receives_constant(Results), Others, Passed, Receivers),
    foldl(receiving_variables(Results), Receivers, New, Old),
    term_variables(Seen-Inspected-Passed, Old),
    distinct_variables(New).

receives_constant(Results, Argument) :-
    member(Test, [atomic(Argument), atom(Argument), integer(Argument)]),
    identical_member(Test, Results),
    !.

receiving_variables(Results, Argument) -->
    (   { identical_member(list(Argument), Results) }
    ->  cells(Argument)
    ;   [Argument]
    ).

cells(List) -->
    (   { List == [] }
    ->  []
    ;   { nonvar(List), List = [Element|Rest] }
    ->  [Element],
        cells(Rest)
    ;   [List]
    ).
