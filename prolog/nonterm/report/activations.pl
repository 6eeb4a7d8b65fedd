:- module(nonterm_activations,
          [ make_activation/2,          % +Fields, -Activation
            activation_key/2,           % ?Activation, ?Key
            activation_goal/2,          % ?Activation, ?Goal
            activation_at/2,            % ?Activation, ?At
            activation_origin/2,        % ?Activation, ?Origin
            activation_point/2,         % ?Activation, ?Point
            activation_step/2,          % ?Activation, ?Step
            activation_site/2,          % ?Activation, ?Site
            set_site_of_activation/3,   % +Site, +Activation0, -Activation
            early_activations/3,        % +Entries, +Steps, -Branch
            ancestors/2,                % +Branch, -Chain
            earlier_siblings/3          % +Branch, +Activation, -Count
          ]).
:- use_module(library(apply)).
:- use_module(library(record)).
:- use_module(library(terms), [mapargs/3]).

/** <module> The calls of a traced run

An *activation* is one call: the `key` that it calls, or `none` for a built-in, the `goal` as it was
called, the place `at` which it stands, and the `origin` of the clause that runs for it. `point` and
`parent` number it and its caller, and `step` is when the run entered that clause. Its `site` (see
call_sites.pl) is added where it is wanted. A *branch* is a list of activations, last first.
*/

%!  make_activation(+Fields:list, -Activation:compound) is det.
%!  activation_key(?Activation:compound, ?Key:any) is det.
%!  activation_goal(?Activation:compound, ?Goal:callable) is det.
%!  activation_at(?Activation:compound, ?At:any) is det.
%!  activation_origin(?Activation:compound, ?Origin:any) is det.
%!  activation_point(?Activation:compound, ?Point:any) is det.
%!  activation_step(?Activation:compound, ?Step:any) is det.
%!  activation_site(?Activation:compound, ?Site:any) is det.
%!  set_site_of_activation(+Site:compound, +Activation0:compound, -Activation:compound) is det.

:- record activation(key=none, goal, at=none, origin=none, point=none, parent=none, step=none,
                     site=none).

%!  early_activations(+Entries:list, +Steps:nonneg, -Branch:list) is det.
%
%   Those Entries of traced_run/5 that date from the first half of its Steps.

early_activations(Entries, Steps, Branch) :-
    convlist(early_activation(Steps), Entries, Branch).

early_activation(Steps, entered(Point, Parent, Leaf, Origin, Left), Activation) :-
    Step is Steps - Left,
    Step =< Left,
    ( Leaf = call(Key, Called, At) -> true ; Leaf = builtin(Called, At), Key = none ),
    ( compound(Called) -> mapargs(without_address, Called, Goal) ; Goal = Called ),
    make_activation([ key(Key), goal(Goal), at(At), origin(Origin), point(Point), parent(Parent),
                      step(Step)
                    ], Activation).

without_address(Argument, Shown) :-
    ( blob(Argument, stream) -> Shown = stream ; Shown = Argument ).

%!  ancestors(+Branch:list, -Chain:list) is semidet.
%
%   Chain leads from the query to the latest activation of Branch.

ancestors([Latest|Branch], Chain) :-
    foldl(with_parent, Branch, [Latest], Chain).

with_parent(Activation, [Child|Below], Chain) :-
    (   activation_parent(Child, Point),
        activation_point(Activation, Point)
    ->  Chain = [Activation, Child|Below]
    ;   Chain = [Child|Below]
    ).

%!  earlier_siblings(+Branch:list, +Activation:compound, -Count:nonneg) is det.
%
%   The caller of Activation has called the same predicate Count times before.

earlier_siblings(Branch, Activation, Count) :-
    include(earlier_sibling(Activation), Branch, Siblings),
    length(Siblings, Count).

earlier_sibling(Activation, Other) :-
    activation_parent(Activation, Parent),
    activation_parent(Other, Parent),
    activation_key(Activation, Key),
    activation_key(Other, Key),
    activation_point(Activation, Point),
    activation_point(Other, Earlier),
    Earlier < Point.
