:- module(nonterm_branch,
          [ new_branch/4,               % +Seen, +Facts, +Filter, -Branch
            branch_seen/2,              % +Branch, -Seen
            branch_facts/2,             % +Branch, -Facts
            branch_filter/2,            % +Branch, -Filter
            branch_width/2,             % +Branch, -Width
            set_width_of_branch/3,      % +Width, +Branch0, -Branch
            branch_level/3,             % +Branch, +Term, -Level
            branch_has_type/3,          % +Branch, +Term, +Type
            fresh_variable/2,           % +Branch, @Term
            learned/3,                  % +Facts, +Branch0, -Branch
            exposed/4,                  % +Term, +Facts, +Branch0, -Branch
            exposed/5,                  % +Term, +Bindable, +Facts, +Branch0, -Branch
            after_any_binding/2,        % +Branch0, -Branch
            unified/5                   % +How, ?A, ?B, +Branch0, -Branch
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module(consuming).
:- use_module(levels).
:- use_module(typing).

/** <module> What is known on one branch of a symbolic evaluation

A variable that occurs in `seen` stands for any term that fits the `facts`. Any other is *fresh*:
unbound and unshared in the real run too. `width` is the product of the numbers of clauses among
which the calls unfolded so far had to choose. The facts are

  | rule(Level, Premises, Conclusions) | see levels.pl |
  | type(Variable, Type), nonvar(Term), number(Term) | see typing.pl |
  | suffix(Tail, List), proper_suffix(Tail, List) | see suffixes.pl |
  | returned(Node, Arguments)  | a call of Node has answered |
  | cited(Key)                 | a call of Key has answered, as its summary says |
  | size(Relation)             | as in the table of built-ins, with the tests of a law settled |
  | compared(Comparisons)      | one of them holds |
  | constraint(Comparison)     | it holds once it is ground |
  | failed(Links, Goal)        | see guards.pl |
  | `input_consuming`, size_preserving(Functors) | see consuming.pl |
  | hole(Position)             | at an exit, that variable of the node is still fresh |
  | `creates`                  | some goal may have made new terms |
*/

%!  branch_seen(+Branch:compound, -Seen:list) is det.
%!  branch_facts(+Branch:compound, -Facts:list) is det.
%!  branch_filter(+Branch:compound, -Filter:list) is det.
%!  branch_width(+Branch:compound, -Width:positive_integer) is det.
%!  set_width_of_branch(+Width:positive_integer, +Branch0:compound, -Branch:compound) is det.

:- record branch(seen, facts, filter, width=1).

%!  new_branch(+Seen:list, +Facts:list, +Filter:list, -Branch:compound) is det.

new_branch(Seen, Facts, Filter, Branch) :-
    make_branch([seen(Seen), facts(Facts), filter(Filter)], Branch).

%!  branch_level(+Branch:compound, +Term:any, -Level:atom) is det.

branch_level(Branch, Term, Level) :-
    branch_facts(Branch, Facts),
    branch_filter(Branch, Filter),
    term_levels(Facts, Filter, [Term], [Level]).

%!  branch_has_type(+Branch:compound, +Term:any, +Type:ground) is semidet.

branch_has_type(Branch, Term, Type) :-
    branch_facts(Branch, Facts),
    known_types(Facts, Term, Known),
    has_type(Known, Term, Type).

%!  fresh_variable(+Branch:compound, @Term:any) is semidet.

fresh_variable(Branch, Term) :-
    var(Term),
    branch_seen(Branch, Seen),
    term_variables(Seen, Variables),
    \+ identical_member(Term, Variables).

%!  learned(+Facts:list, +Branch0:compound, -Branch:compound) is det.

learned(New, Branch0, Branch) :-
    branch_facts(Branch0, Known),
    append(New, Known, Facts),
    set_facts_of_branch(Facts, Branch0, Branch).

%!  exposed(+Term:any, +Facts:list, +Branch0:compound, -Branch:compound) is det.
%!  exposed(+Term:any, +Bindable:any, +Facts:list, +Branch0:compound, -Branch:compound) is det.
%
%   Some goal has had Term in its hands, and has left Facts true. Of the variables that were not
%   fresh, it may have bound only those in Bindable.

exposed(Term, New, Branch0, Branch) :-
    exposed(Term, Term, New, Branch0, Branch).

exposed(Term, Bindable, New, Branch0, Branch) :-
    branch_watch(Branch0, Watch),
    branch_facts(Branch0, Known),
    after_passing(Watch, Bindable, Known, Kept),
    append(New, Kept, Facts),
    branch_seen(Branch0, Seen),
    set_seen_of_branch([Term|Seen], Branch0, Branch1),
    set_facts_of_branch(Facts, Branch1, Branch).

%!  after_any_binding(+Branch0:compound, -Branch:compound) is det.
%
%   Some goal may have bound any variable that is not fresh.

after_any_binding(Branch0, Branch) :-
    branch_facts(Branch0, Known),
    (   is_watched(Known)
    ->  unwatched(Known, Facts),
        set_facts_of_branch(Facts, Branch0, Branch)
    ;   Branch = Branch0
    ).

branch_watch(Branch, Watch) :-
    branch_seen(Branch, Seen),
    branch_facts(Branch, Facts),
    branch_filter(Branch, Filter),
    watch(Seen, Facts, Filter, Watch).

%!  unified(+How:oneof([binds, reveals]), ?A:any, ?B:any, +Branch0:compound, -Branch:compound)
%!      is semidet.
%
%   The run `binds` A and B to be the same, or `reveals` that they are, which binds no fresh
%   variable of B. Fails if it cannot.

unified(How, A, B, Branch0, Branch) :-
    (   How == binds
    ->  branch_watch(Branch0, Watch),
        Unbound = []
    ;   Watch = off,
        term_variables(B, Variables),
        include(fresh_variable(Branch0), Variables, Unbound)
    ),
    (   unify_with_occurs_check(A, B)
    ->  maplist(fresh_variable(Branch0), Unbound),
        branch_facts(Branch0, Known),
        after_unifying(Watch, Known, Kept),
        branch_filter(Branch0, Filter),
        retyped(Filter, Kept, Facts),
        set_facts_of_branch(Facts, Branch0, Branch)
    ;   \+ A \= B,
        exposed(A-B, [creates], Branch0, Branch)        % cyclic: go on knowing nothing of it
    ).
