:- module(nonterm_check_powers,
          [ ordinary/2,                 % +Algebra, +Term
            normal_form/3,              % +Algebra, +Term, -Normal
            only_counts/2,              % +Variable, +Term
            smallest_instance/2         % +Term, -Instance
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).

/** <module> Terms with counters

In the algebra `powers`, '$power'(Context, Count, Base) stands for Base wrapped Count times in
Context. A count is a sum of natural numbers and variables. A context is `hole`, keep(Term) or
node(Name, Contexts); all its holes get the same term.

A normal form denotes the same term as its original for all values of the variables. Its counts are
sorted sums of variables alone, and no base starts with its power's context.
*/

%!  ordinary(+Algebra:atom, +Term:any) is semidet.
%
%   Term, from the user, has nothing that Algebra would misread.

ordinary(plain, _).
ordinary(powers, Term) :-
    \+ ( sub_term(Part, Term), is_power(Part) ).

is_power(Term) :-
    compound(Term),
    compound_name_arity(Term, '$power', 3).

%!  normal_form(+Algebra:atom, +Term:any, -Normal:any) is semidet.
%
%   Fails on a malformed power.

normal_form(plain, Term, Term).
normal_form(powers, Term, Normal) :-
    normal(Term, Normal).

normal('$power'(Context0, Count, Base0), Normal) =>
    normal_context(Context0, Context),
    normal(Base0, Base1),
    phrase(summands(Count), Summands, Inner),
    unwrap(Context, Base1, Base, Inner),
    partition(var, Summands, Counters, Numbers),
    sum_list(Numbers, Constant),
    msort(Counters, Sorted),
    (   Sorted == []
    ->  Core = Base
    ;   foldl(add, Sorted, 0, Sum),
        Core = '$power'(Context, Sum, Base)
    ),
    wrap(Constant, Context, Core, Normal).
normal(Term, Normal), compound(Term) =>
    compound_name_arguments(Term, Name, Arguments),
    maplist(normal, Arguments, Normals),
    compound_name_arguments(Normal, Name, Normals).
normal(Term, Normal) =>
    Normal = Term.

normal_context(hole, Normal) =>
    Normal = hole.
normal_context(keep(Term), Normal) =>
    normal(Term, Kept),
    Normal = keep(Kept).
normal_context(node(Name, Contexts), Normal), atomic(Name), Name \== '$power', is_list(Contexts) =>
    maplist(normal_context, Contexts, Normals),
    Normal = node(Name, Normals).
normal_context(_, _) =>
    fail.

summands(Count) -->
    (   { var(Count) ; integer(Count), Count >= 0 }
    ->  [Count]
    ;   { Count = Left + Right },
        summands(Left),
        summands(Right)
    ).

add(Counter, Sum, Sum + Counter).

%   Term is Base inside as many layers of Context as Summands add up to.

unwrap(Context, Term, Base, Summands) :-
    (   is_power(Term),
        Term = '$power'(Same, Count, Inner),
        Same == Context
    ->  phrase(summands(Count), Summands, Rest),
        unwrap(Context, Inner, Base, Rest)
    ;   Context = node(_, _),
        phrase(fillers(Context, Term), [Inner|Others]),
        maplist(==(Inner), Others)
    ->  Summands = [1|Rest],
        unwrap(Context, Inner, Base, Rest)
    ;   Base = Term,
        Summands = []
    ).

fillers(hole, Term) -->
    [Term].
fillers(keep(Kept), Term) -->
    { Kept == Term }.
fillers(node(Name, Contexts), Term) -->
    { compound(Term),
      compound_name_arguments(Term, Name, Arguments)
    },
    foldl(fillers, Contexts, Arguments).

wrap(Times, Context, Inner, Term) :-
    (   Times =:= 0
    ->  Term = Inner
    ;   fill(Inner, Context, Filled),
        Left is Times - 1,
        wrap(Left, Context, Filled, Term)
    ).

fill(Inner, hole, Term) =>
    Term = Inner.
fill(_, keep(Kept), Term) =>
    Term = Kept.
fill(Inner, node(Name, Contexts), Term) =>
    maplist(fill(Inner), Contexts, Arguments),
    compound_name_arguments(Term, Name, Arguments).

%!  only_counts(+Variable:var, +Term:any) is semidet.
%
%   Variable occurs in Term as a counter, if at all, and never as a term.

only_counts(Variable, '$power'(Context, _, Base)) =>
    only_counts(Variable, Context-Base).
only_counts(Variable, Term), compound(Term) =>
    compound_name_arguments(Term, _, Arguments),
    maplist(only_counts(Variable), Arguments).
only_counts(Variable, Term) =>
    Term \== Variable.

%!  smallest_instance(+Term:any, -Instance:any) is det.
%
%   Instance is Term with 0 for every counter, and so has no power.

smallest_instance(Term, Instance) :-
    zero_counters(Term),
    normal(Term, Instance).

zero_counters('$power'(Context, Count, Base)) =>
    term_variables(Count, Counters),
    maplist(=(0), Counters),
    zero_counters(Context-Base).
zero_counters(Term), compound(Term) =>
    compound_name_arguments(Term, _, Arguments),
    maplist(zero_counters, Arguments).
zero_counters(_) =>
    true.
