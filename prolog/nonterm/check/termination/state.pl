:- module(nonterm_check_state,
          [ state_at_call/4,            % +Proof, +Node, +Own, -State
            unexposed/2,                % +State, @Term
            follows_bindings/1,         % +Facts
            bound_anywhere/2,           % +State0, -State
            expose/6,                   % +Filter, +Term, +Bindable, +Facts, +State0, -State
            equate/6                    % +Filter, +How, ?A, ?B, +State0, -State
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(context).
:- use_module(instantiation).
:- use_module(typing).

/** <module> What the checker knows on a branch

A state is `Exposed-Facts`. A variable that is not in Exposed is unbound in the real run too, and no
goal can reach it through another. The fact `input_consuming` lasts while no exposed term has been
bound any further, and size_preserving(Functors) while nothing added to one has any of Functors.
*/

%!  state_at_call(+Proof:compound, +Node:compound, +Own:list, -State:pair) is semidet.

state_at_call(Proof, Node, Own, Exposed-Facts) :-
    node_levels(Node, Levels),
    foldl(given, Levels, Own, Exposed-Given, []-Typed),
    proof_filter(Proof, Filter),
    node_claims(Node, Claims),
    foldl(given_claim(Filter, Own), Claims, Typed, []),
    (   proof_variables(Proof, untracked)
    ->  Facts = Given
    ;   proof_variables(Proof, plain),
        memberchk(size_preserving(Functors), Claims)
    ->  is_list(Functors),
        Facts = [input_consuming, size_preserving(Functors)|Given]
    ;   Facts = [input_consuming|Given]
    ).

given(var, _, Lists0, Lists) => Lists = Lists0.
given(Level, Variable, Lists0, Lists) =>
    Lists0 = [Variable|Exposed]-[Level-Variable|Facts],
    Lists = Exposed-Facts.

given_claim(Filter, Own, Claim) -->
    (   { Claim = type(Position, Type) }
    ->  { nth1(Position, Own, Variable) },
        having_type(Filter, Variable, Type)
    ;   { Claim = suffix(_, _) }
    ->  { exit_fact(Own, Claim, Fact) },
        [Fact]
    ;   []
    ).

%!  unexposed(+State:pair, @Term:any) is semidet.
%
%   Term is a variable that is unbound in the real run.

unexposed(Exposed-_, Term) :-
    var(Term),
    term_variables(Exposed, Variables),
    \+ ( member(Variable, Variables), Variable == Term ).

%!  follows_bindings(+Facts:list) is semidet.

follows_bindings(Facts) :-
    once(( memberchk(input_consuming, Facts) ; memberchk(size_preserving(_), Facts) )).

%!  bound_anywhere(+State0:pair, -State:pair) is det.
%
%   Any exposed variable may have been bound.

bound_anywhere(Exposed-Facts, Exposed-Kept) :-
    exclude(is_about_bindings, Facts, Kept).

is_about_bindings(Fact) :-
    follows_bindings([Fact]).

%!  expose(+Filter:list, +Term:any, +Bindable:any, +Facts:list, +State0:pair, -State:pair) is det.
%
%   A goal was given Term, and made Facts true. It bound no exposed variable outside Bindable.

expose(Filter, Term, Bindable, New, Exposed-Facts, [Term|Exposed]-All) :-
    open_terms(Filter, Exposed-Facts, _, Open),
    still_consuming(Filter, Bindable, Open, Facts, Kept),
    append(New, Kept, All).

%!  equate(+Filter:list, +How:oneof([binds, reveals]), ?A:any, ?B:any, +State0:pair, -State:pair)
%!      is semidet.
%
%   The run makes A and B the same, or finds that they are, which leaves the unexposed variables of
%   B as they were. Fails if that is impossible. Of a unification that builds a cyclic term
%   nothing is kept.

equate(Filter, How, A, B, Exposed-Facts, State) :-
    (   How == binds
    ->  open_terms(Filter, Exposed-Facts, Ground, Open),
        Unbound = []
    ;   Ground-Open = []-[],
        term_variables(B, Variables),
        include(unexposed(Exposed-Facts), Variables, Unbound)
    ),
    (   unify_with_occurs_check(A, B)
    ->  maplist(unexposed(Exposed-Facts), Unbound),
        still_consuming(Filter, Ground, Open, Facts, Kept),
        types_handed_down(Filter, Kept, Typed),
        State = Exposed-Typed
    ;   unifiable(A, B, _),
        expose(Filter, A-B, A-B, [creates], Exposed-Facts, State)
    ).

open_terms(Filter, Exposed-Facts, Ground, Open) :-
    (   follows_bindings(Facts)
    ->  term_variables(Exposed, Variables),
        best_levels(Facts, Filter, Variables, Levels),
        foldl(sorted_by_level(Facts), Levels, Variables, Ground-Open, []-[])
    ;   Ground-Open = []-[]
    ).

sorted_by_level(Facts, Level, Variable, Ground0-Open0, Ground-Open) :-
    (   memberchk(Level, [ground, integer])
    ->  Ground0-Open0 = [Variable|Ground]-Open
    ;   Level == any,
        given_outright(Facts, nonvar(Variable))
    ->  Ground0-Open0 = Ground-[nonvar-Variable|Open]
    ;   Ground0-Open0 = Ground-[Level-Variable|Open]
    ).

%   Below the structure that each open term was known to have, there must be distinct variables,
%   apart from whatever is ground or may have been bound. To preserve a size, those variables may
%   also lie below symbols that it does not count.

still_consuming(Filter, Touched, Open, Facts, Kept) :-
    phrase(foldl(frontier(Filter), Open), Frontier),
    (   untouched_variables(Frontier, Touched)
    ->  Kept = Facts
    ;   memberchk(size_preserving(Functors), Facts),
        \+ ( member(Term, Frontier), has_one_of(Functors, Term) ),
        phrase(foldl(occurrences, Frontier), Below),
        untouched_variables(Below, Touched)
    ->  exclude(==(input_consuming), Facts, Kept)
    ;   exclude(is_about_bindings, Facts, Kept)
    ).

untouched_variables(Terms, Touched) :-
    maplist(var, Terms),
    is_set(Terms),
    term_variables(Touched, Variables),
    \+ ( member(Variable, Variables), member(Other, Terms), Variable == Other ).

has_one_of(Functors, Term) :-
    sub_term(Part, Term),
    compound(Part),
    compound_name_arity(Part, Name, Arity),
    memberchk(Name/Arity, Functors).

occurrences(Term) -->
    (   { compound(Term) }
    ->  { compound_name_arguments(Term, _, Arguments) },
        foldl(occurrences, Arguments)
    ;   ( { var(Term) } -> [Term] ; [] )
    ).

frontier(_, Known-Term) -->
    { Known == any ; var(Term) },
    !,
    [Term].
frontier(_, _-Term) -->
    { atomic(Term) },
    !.
frontier(Filter, Known-Term) -->
    { compound_name_arguments(Term, Name, Arguments),
      length(Arguments, Arity),
      findall(Inside-_,
              (   between(1, Arity, Position),
                  (   ( Known == nonvar ; memberchk(Name/Arity-Position, Filter) )
                  ->  Inside = any
                  ;   Inside = rigid
                  )
              ),
              Parts),
      maplist(arg(2), Parts, Arguments)
    },
    foldl(frontier(Filter), Parts).
