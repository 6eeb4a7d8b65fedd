:- module(nonterm_summaries_variants,
          [ component_variants/6,       % +Summaries, +Keys, -Roots, -Variants, -Hopeless, -Spent
            has_open_mode/3             % +Summary, +Goal, +Unbound
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module('../../program').
:- use_module(classifiers).
:- use_module(residual).
:- use_module(table).

/** <module> Which calls get a variant of their predicate

A _variant_ is variant(Name, Key, Pattern, Fresh, Residuals): the clauses of Key for the instances
of Pattern in which the variables Fresh are new. Name is its key. A _root_ serves every call of a
member of the component. A variant is _hopeless_ if it keeps a goal that blocks Key and that no
pattern can help.
*/

most_clauses(400).                              % of the variants of one component
most_clauses_of_a_key(1000).
most_variants_of_a_key(24).
most_nodes(48).

%   `variants` maps names to variants, and `counts` keys to the number of theirs. `left` is the
%   number of clauses that may still be made.

:- record search(summaries, members, variants, hopeless, counts, left).

%!  component_variants(+Summaries:compound, +Keys:list, -Roots:list(pair), -Variants:assoc,
%!                     -Hopeless:list, -Spent:nonneg) is semidet.
%
%   Roots has Key-Name for those members of the component Keys that lack a ground mode, and are not
%   hopeless. Variants has all that they call, by name. Hopeless has the names of those that are.
%   Spent counts the clauses made. Fails if no member is worth a try.

component_variants(Summaries, Keys, Roots, Variants, Hopeless, Spent) :-
    include(may_gain(Summaries), Keys, Open),
    Open \== [],
    summaries_allowance(Summaries, Allowance),
    most_clauses(Most),
    Budget is min(Allowance, Most),
    empty_assoc(Empty),
    make_search([ summaries(Summaries), members(Keys), variants(Empty), hopeless(Empty),
                  counts(Empty), left(Budget) ], Search0),
    foldl(root, Open, Found, Search0, Search),
    append(Found, Roots),
    search_variants(Search, Variants),
    search_hopeless(Search, Names),
    assoc_to_keys(Names, Hopeless),
    search_left(Search, Left),
    Spent is Budget - Left.

may_gain(Summaries, Key) :-
    summary_blockers(Summaries, Key, Blockers),
    Blockers \== [],
    \+ ( member(Blocker, Blockers), is_final(Blocker, Summaries) ).

is_final(own(Reason), _) :-
    Reason \= no_ranking(_),
    Reason \= may_not_end(_, _).
is_final(callee(Key, Goal, _), Summaries) :-
    leads_to_opaque(Summaries, Key, Goal).

% New variables alone hardly ever keep a call from an opaque goal.
leads_to_opaque(Summaries, Key, Goal) :-
    meets_opaque_goal(Summaries, Key),
    pattern_nodes(Goal, 0).

root(Key, Roots, Search0, Search) :-
    key_indicator(Key, _:Name/Arity),
    functor(Head, Name, Arity),
    shape(Key, Head, [], 0, Shape),
    variant(Shape, [], Outcome, Search0, Search),
    ( Outcome = made(Root) -> Roots = [Key-Root] ; Roots = [] ).

%   A shape is shape(Name, Key, Pattern, Fresh, Call), where Call is the call of the variant. It has
%   what Goal has down to Depth.

shape(Key, Goal, Unbound, Depth, shape(Variant, Key, Pattern, Fresh, Call)) :-
    (   Depth =:= 0
    ->  functor(Goal, Functor, Count, Type),
        functor(Skeleton, Functor, Count, Type),
        Cuts = [Skeleton-Goal],
        New = []
    ;   phrase(cut_arguments(Depth, Goal, Skeleton), Cuts),
        variables_without(Unbound, Cuts, Intact),
        variables_without(Skeleton, Intact, Given),
        variables_without(Skeleton, Given, New)
    ),
    term_variables(Skeleton, Parameters),
    copy_term(Skeleton-New, Pattern-Fresh),
    variant_sha1(Key-Pattern-Fresh, Hash),
    pairs_keys_values(Cuts, Parts, Parts),     % fills the holes of Skeleton again
    key_indicator(Key, Module:Name/_),
    length(Parameters, Arity),
    Variant = clone(Module:Name/Arity, variant(Hash)),
    Call =.. [Name|Parameters].

cut_arguments(Depth, Term, Skeleton) -->
    (   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments) },
        foldl(cut(Depth), Arguments, Kept),
        { compound_name_arguments(Skeleton, Name, Kept) }
    ;   { Skeleton = Term }
    ).

cut(Depth, Term, Skeleton) -->
    (   { var(Term) }
    ->  { Skeleton = Term }
    ;   { Depth =:= 0 ; is_dict(Term) }
    ->  [Skeleton-Term]
    ;   { Below is Depth - 1 },
        cut_arguments(Below, Term, Skeleton)
    ).

%   Outcome is made(Name), `hopeless` or `too_large`. Ancestors has Key-Nodes for the variants whose
%   calls have led here, the nearest first.

variant(Shape, Ancestors, Outcome, Search0, Search) :-
    Shape = shape(Name, _, _, _, _),
    search_variants(Search0, Variants0),
    (   get_assoc(Name, Variants0, _)
    ->  Outcome-Search = made(Name)-Search0
    ;   known_hopeless(Search0, Name)
    ->  Outcome-Search = hopeless-Search0
    ;   search_left(Search0, Left),
        Left =< 0
    ->  Outcome-Search = too_large-Search0
    ;   new_variant(Shape, Ancestors, Outcome, Search0, Search1),
        (   Outcome = made(_)
        ->  Search = Search1
        ;   search_hopeless(Search1, Hopeless0),
            put_assoc(Name, Hopeless0, true, Hopeless),
            set_search_fields([variants(Variants0), hopeless(Hopeless)], Search1, Search)
        )
    ).

known_hopeless(Search, Name) :-
    (   search_hopeless(Search, Hopeless),
        get_assoc(Name, Hopeless, _)
    ->  true
    ;   search_summaries(Search, Summaries),
        is_hopeless(Summaries, Name)
    ).

new_variant(shape(Name, Key, Pattern, Fresh, _), Ancestors, Outcome, Search0, Search) :-
    search_summaries(Search0, Summaries),
    (   evaluated(Summaries, Key, Pattern, Fresh, Residuals, Pending)
    ->  entered(variant(Name, Key, Pattern, Fresh, Residuals), Search0, Search1),
        summary_blockers(Summaries, Key, Blockers),
        partition(blocks(Blockers), Pending, Blocking, Others),
        append(Blocking, Others, Ordered),
        pattern_nodes(Pattern, Nodes),
        (   memberchk(opaque(_, _, _), Blocking)
        ->  Made-Search = false-Search1
        ;   calls(Ordered, Blockers, [Key-Nodes|Ancestors], Made, Search1, Search)
        ),
        ( Made == true -> Outcome = made(Name) ; Outcome = hopeless )
    ;   Outcome-Search = hopeless-Search0
    ).

evaluated(Summaries, Key, Pattern, Fresh, Residuals, Pending) :-
    summaries_program(Summaries, Program),
    program_tabling(Program, Key, none),
    \+ program_changes_terms(Program, Key),
    program_summary_clauses(Program, Key, Clauses),
    length(Clauses, Count),
    most_clauses_of_a_key(Most),
    Count =< Most,
    with_classifiers(Program, Key, Clauses, Marked),
    residual_clauses(Marked, Pattern, Fresh, Residuals, Pending).

entered(Variant, Search0, Search) :-
    Variant = variant(Name, Key, _, _, Residuals),
    search_variants(Search0, Variants0),
    put_assoc(Name, Variants0, Variant, Variants),
    variant_count(Search0, Key, Count0),
    Count is Count0 + 1,
    search_counts(Search0, Counts0),
    put_assoc(Key, Counts0, Count, Counts),
    search_left(Search0, Left0),
    length(Residuals, Clauses),
    Left is Left0 - Clauses - 1,
    set_search_fields([variants(Variants), counts(Counts), left(Left)], Search0, Search).

variant_count(Search, Key, Count) :-
    search_counts(Search, Counts),
    ( get_assoc(Key, Counts, Found) -> Count = Found ; Count = 0 ).

blocks(Blockers, pending(_, call(Key, _, At), _)) =>
    once(( memberchk(callee(Key, _, At), Blockers) ; memberchk(unbound(Key, _, At), Blockers) )).
blocks(Blockers, opaque(_, _, At)) =>
    memberchk(own(goal(_, _, At)), Blockers).

% The symbols in the arguments, or one more than most_nodes/1.
pattern_nodes(Pattern, Nodes) :-
    most_nodes(Most),
    Limit is Most + 1,
    ( symbols_within(Pattern, Limit, Left) -> Nodes is Most - Left ; Nodes = Limit ).

% Made is `false` if some call can go neither to a variant nor to its predicate.
calls([], _, _, true, Search, Search).
calls([Pending|Later], Blockers, Ancestors, Made, Search0, Search) :-
    (   Pending = pending(Leaf, call(_, _, At), _)
    ->  (   wanted_shape(Search0, Blockers, Ancestors, Pending, Shape)
        ->  variant(Shape, Ancestors, Outcome, Search0, Search1)
        ;   Outcome-Search1 = unwanted-Search0
        ),
        (   Outcome = made(Name)
        ->  Shape = shape(_, _, _, _, Call),
            Leaf = call(Name, Call, At)
        ;   may_stay(Search1, Blockers, Pending, Outcome)
        ->  arg(2, Pending, Leaf)
        ;   true
        )
    ;   Leaf-Search1 = Pending-Search0
    ),
    (   var(Leaf)
    ->  Made-Search = false-Search1
    ;   calls(Later, Blockers, Ancestors, Made, Search1, Search)
    ).

may_stay(Search, Blockers, Pending, Outcome) :-
    Pending = pending(_, call(Key, Goal, At), Unbound),
    \+ is_member(Search, Key),
    \+ memberchk(callee(Key, _, At), Blockers),
    (   Outcome == hopeless,
        blocks(Blockers, Pending)
    ->  has_open_mode(Search, Key, Goal, Unbound)
    ;   true
    ).

is_member(Search, Key) :-
    search_members(Search, Keys),
    memberchk(Key, Keys).

% A call that is known to end may still fail, or bind more, for the pattern that its caller got.
wanted_shape(Search, Blockers, Ancestors, Pending, Shape) :-
    Pending = pending(_, call(Key, Goal, _), Unbound),
    pattern_nodes(Goal, Nodes),
    (   is_member(Search, Key)
    ->  bounded_shape(Search, Ancestors, Key, Goal, Unbound, Nodes, Shape)
    ;   search_summaries(Search, Summaries),
        \+ leads_to_opaque(Summaries, Key, Goal),
        (   blocks(Blockers, Pending)
        ->  true
        ;   \+ has_open_mode(Search, Key, Goal, Unbound)
        ->  true
        ;   Ancestors = [_-Inherited|_],
            Inherited > 0,
            Nodes > 0
        ),
        bounded_shape(Search, Ancestors, Key, Goal, Unbound, Nodes, Shape),
        Shape = shape(_, _, Pattern, Fresh, _),
        \+ ( Fresh == [], is_most_general_term(Pattern) )
    ).

has_open_mode(Search, Key, Goal, Unbound) :-
    search_summaries(Search, Summaries),
    summary_of(Summaries, Key, Summary),
    has_open_mode(Summary, Goal, Unbound).

%!  has_open_mode(+Summary:compound, +Goal:callable, +Unbound:list) is semidet.
%
%   Goal may meet a mode of Summary although the variables Unbound are so.

has_open_mode(summary(_, _, Modes), Goal, Unbound) :-
    member(Mode, Modes),
    \+ ( member(Test, Mode), is_unmet(Test, Goal, Unbound) ),
    !.

is_unmet(Test, Goal, Unbound) :-
    compound(Test),
    arg(1, Test, Position),
    arg(Position, Goal, Argument),
    ( Test = spine(_) -> '$skip_list'(_, Argument, Part), var(Part) ; Part = Argument ),
    variables_without(Unbound, Part, Others),
    Others \== Unbound.

% A pattern that has grown along a recursion keeps only its principal functors.
bounded_shape(Search, Ancestors, Key, Goal, Unbound, Nodes, Shape) :-
    most_nodes(Most),
    ( Nodes > Most -> Depth = 2 ; Depth = Most ),
    shape(Key, Goal, Unbound, Depth, Whole),
    (   is_made(Search, Whole)
    ->  Shape = Whole
    ;   (   member(Key-Earlier, Ancestors),
            Earlier > 0,
            Earlier < Nodes
        ->  shape(Key, Goal, Unbound, 1, Smaller)
        ;   Smaller = Whole
        ),
        (   \+ is_made(Search, Smaller),
            variant_count(Search, Key, Count),
            most_variants_of_a_key(Limit),
            Count >= Limit
        ->  shape(Key, Goal, Unbound, 0, Shape)
        ;   Shape = Smaller
        )
    ).

is_made(Search, shape(Name, _, _, _, _)) :-
    search_variants(Search, Variants),
    get_assoc(Name, Variants, _).
