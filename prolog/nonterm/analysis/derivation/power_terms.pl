:- module(nonterm_derivation_power_terms,
          [ unify_powers/2,             % ?Left, ?Right
            tidy/2,                     % +Term, -Tidy
            context_run/4,              % +Context, +Term, -Count, -Base
            is_power/1,                 % @Term
            counters/2                  % +Term, -Counters
          ]).
:- use_module(library(apply)).
:- use_module('../budget').
:- use_module(counts).

/** <module> Unifying terms that hold counters

'$power'(Context, Count, Base) is Base inside Count layers of Context, as check/derivation/powers.pl
defines it. A *run* is a nest of such powers and of written-out layers of one context. Two runs
unify by an equation between their heights.
*/

%!  is_power(@Term:any) is semidet.

is_power(Term) :-
    nonvar(Term),
    Term = '$power'(_, _, _).

%!  context_run(+Context:compound, +Term:any, -Count:any, -Base:any) is det.
%
%   Term is Base inside Count layers of Context, and Base starts with no more of them.

context_run(Context, Term, Count, Base) :-
    climb_down(Context, Term, 0, Count, Base).

climb_down(Context, Term0, Count0, Count, Base) :-
    surface(Term0, Term),
    (   is_power(Term),
        Term = '$power'(Own, Height, Inner),
        Own == Context
    ->  climb_down(Context, Inner, Count0 + Height, Count, Base)
    ;   layer(Context, Term, none, inner(Inner))
    ->  spend(0),
        climb_down(Context, Inner, Count0 + 1, Count, Base)
    ;   Count = Count0,
        Base = Term
    ).

layer(hole, Term, Inner0, inner(Term)) :-
    (   Inner0 = inner(Earlier)
    ->  same_denotation(Earlier, Term)
    ;   true
    ).
layer(keep(Kept), Term, Inner, Inner) :-
    same_denotation(Kept, Term).
layer(node(Name, Contexts), Term, Inner0, Inner) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    foldl(layer, Contexts, Arguments, Inner0, Inner).

same_denotation(Left, Right) :-
    (   Left == Right
    ->  true
    ;   compound(Left),
        compound(Right),
        tidy(Left, Tidy),
        tidy(Right, Same),
        Tidy == Same
    ).

%   A power whose count has become a number is written out.

surface(Term0, Term) :-
    (   is_power(Term0),
        Term0 = '$power'(Context, Count, Base),
        ground(Count)
    ->  Height is Count,
        layers(Height, Context, Base, Term1),
        surface(Term1, Term)
    ;   Term = Term0
    ).

layers(Height, Context, Base, Term) :-
    (   Height =:= 0
    ->  Term = Base
    ;   Lower is Height - 1,
        layers(Lower, Context, Base, Inner),
        plug(Inner, Context, Term)
    ).

plug(Inner, hole, Inner) :-
    !.
plug(_, keep(Kept), Kept) :-
    !.
plug(Inner, node(Name, Contexts), Term) :-
    maplist(plug(Inner), Contexts, Arguments),
    compound_name_arguments(Term, Name, Arguments).

%!  tidy(+Term:any, -Tidy:any) is det.
%
%   Tidy equals Term, with one power for each run, and the constant of its count written out
%   around it.

tidy(Term0, Tidy) :-
    surface(Term0, Term),
    (   is_power(Term)
    ->  arg(1, Term, Context),
        context_run(Context, Term, Count, Base0),
        tidy(Base0, Base),
        count_parts(Count, Counters, Constant),
        parts_count(Counters, 0, Variable),
        layers(Constant, Context, '$power'(Context, Variable, Base), Tidy)
    ;   compound(Term)
    ->  spend(0),
        compound_name_arguments(Term, Name, Arguments0),
        maplist(tidy, Arguments0, Arguments),
        compound_name_arguments(Tidy, Name, Arguments)
    ;   Tidy = Term
    ).

%!  counters(+Term:any, -Counters:list(var)) is det.

counters(Term, Counters) :-
    counts(Term, [], Counts),
    term_variables(Counts, Counters).

counts(Term, Counts0, Counts) :-
    (   is_power(Term)
    ->  Term = '$power'(Context, Count, Base),
        counts(Context-Base, [Count|Counts0], Counts)
    ;   compound(Term)
    ->  spend(0),
        compound_name_arguments(Term, _, Arguments),
        foldl(counts, Arguments, Counts0, Counts)
    ;   Counts = Counts0
    ).

%!  unify_powers(?Left:any, ?Right:any) is nondet.
%
%   Bind variables and counters so that Left and Right denote the same finite term.

unify_powers(Left0, Right0) :-
    surface(Left0, Left),
    surface(Right0, Right),
    (   ( var(Left) ; var(Right) )
    ->  unify_with_occurs_check(Left, Right)
    ;   is_power(Left)
    ->  unify_runs(Left, Right)
    ;   is_power(Right)
    ->  unify_runs(Right, Left)
    ;   compound(Left)
    ->  unify_arguments(Left, Right)
    ;   Left == Right
    ).

unify_arguments(Left, Right) :-
    spend(0),
    compound(Right),
    compound_name_arguments(Left, Name, Lefts),
    compound_name_arguments(Right, Name, Rights),
    maplist(unify_powers, Lefts, Rights).

unify_runs(Left, Right) :-
    spend(0),
    arg(1, Left, Context),
    context_run(Context, Left, LeftCount0, LeftBase),
    context_run(Context, Right, RightCount0, RightBase),
    cancel_counts(LeftCount0, RightCount0, LeftCount, RightCount),
    (   RightCount == 0
    ->  unify_rest(Context, LeftCount, LeftBase, RightBase)
    ;   LeftCount == 0
    ->  unify_rest(Context, RightCount, RightBase, LeftBase)
    ;   ( LeftBase == RightBase ; nonvar(LeftBase), nonvar(RightBase) )
    ->  equate_counts(LeftCount, RightCount),
        unify_powers(LeftBase, RightBase)
    ;   make_up(Context, LeftCount-LeftBase, RightCount-RightBase)
    ;   make_up(Context, RightCount-RightBase, LeftCount-LeftBase)
    ).

%   The variable at the bottom of the lower run makes up the difference.

make_up(Context, High-Base, Low-Variable) :-
    var(Variable),
    equate_counts(High, Low + Difference),
    unify_powers(Variable, '$power'(Context, Difference, Base)).

%   Other, which does not start with a layer of Context yet, is Base inside Count of them.

unify_rest(_, Count, Base, Other), Count == 0 =>
    unify_powers(Base, Other).
unify_rest(Context, Count, Base, Other), var(Other), Other \== Base =>
    unify_powers(Other, '$power'(Context, Count, Base)).
unify_rest(Context, Count, Base, Other) =>
    (   nonvar(Other),
        starts_with(Context, Count, Base, Other)
    ;   equate_counts(Count, 0),
        unify_powers(Base, Other)
    ).

starts_with(Context, Count, Base, '$power'(Own, Height, Inner)) =>
    (   unify_with_occurs_check(Own, Context)
    ;   equate_counts(Height, 0)
    ),
    unify_powers('$power'(Context, Count, Base), '$power'(Own, Height, Inner)).
starts_with(Context, Count, Base, Other) =>
    plug('$power'(Context, Lower, Base), Context, Layer),
    same_functor(Layer, Other),
    equate_counts(Count, Lower + 1),
    unify_arguments(Layer, Other).

same_functor(Left, Right) :-
    compound(Right),
    compound_name_arity(Left, Name, Arity),
    compound_name_arity(Right, Name, Arity).
