:- module(nonterm_program_clones,
          [ no_clones/1,                % -Clones
            next_walk/2,                % +Clones0, -Clones
            clone_job/7                 % +Key, +Positions, +Goal, +Ancestors, -Job, +Old, -New
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(record)).

/** <module> One copy of a meta-predicate for each closure

A clone serves the calls that are instances of its pattern, so it may stand for its original
there. Where cloning stops, the original is called, and its meta-calls are opaque.
*/

most_clones(5000).
most_closure_nodes(2000).
most_growth(2).                                 % of one closure, in a row
most_grown(32).                                 % clones that serve closures which have grown

% `numbers` maps the hash of a key and its pattern to the number of the clone.
:- record clones(count, grown, numbers).

%!  no_clones(-Clones:compound) is det.

no_clones(Clones) :-
    empty_assoc(Empty),
    make_clones([count(0), grown(0), numbers(Empty)], Clones).

%!  next_walk(+Clones0:compound, -Clones:compound) is det.
%
%   The clones keep their numbers, and closures may grow again.

next_walk(Clones0, Clones) :-
    set_grown_of_clones(0, Clones0, Clones).

%!  clone_job(+Key:compound, +Positions:list, +Goal:callable, +Ancestors:list, -Job:compound,
%!            +Clones0:compound, -Clones:compound) is semidet.
%
%   Job is `job(Clone, Pattern, Lineage)` for the arguments of Goal at Positions. Ancestors holds
%   `Key-Size` for the clones that led here. Fails past the bounds, which stop closures that grow.

clone_job(Key, Positions, Goal, Ancestors, job(clone(Key, Number), Pattern, Lineage), Clones0,
          Clones) :-
    clones_numbers(Clones0, Known0),
    functor(Goal, Name, Arity),
    functor(Shared, Name, Arity),
    maplist(same_argument(Goal, Shared), Positions),
    most_closure_nodes(Nodes),
    tree_size(Shared, Nodes, Size),
    copy_term(Shared, Pattern),
    variant_sha1(Key-Pattern, Hash),
    Lineage = [Key-Size|Ancestors],
    (   get_assoc(Hash, Known0, Number)
    ->  Clones = Clones0
    ;   clones_count(Clones0, Count0),
        clones_grown(Clones0, Grown0),
        most_clones(Most),
        Count0 < Most,
        include(no_larger(Key, Size), Ancestors, Smaller),
        length(Smaller, Growth),
        most_growth(Steps),
        Growth =< Steps,
        Grown is Grown0 + sign(Growth),
        most_grown(MostGrown),
        Grown =< MostGrown,
        Number is Count0 + 1,
        put_assoc(Hash, Known0, Number, Known),
        make_clones([count(Number), grown(Grown), numbers(Known)], Clones)
    ).

same_argument(Goal, Pattern, Position) :-
    arg(Position, Goal, Argument),
    arg(Position, Pattern, Argument).

no_larger(Key, Size, Key-Earlier) :-
    Earlier =< Size.

tree_size(Term, Most, Size) :-
    count_nodes(Term, Most, Left),
    Size is Most - Left.

count_nodes(Term, Left0, Left) :-
    Left0 > 0,
    Left1 is Left0 - 1,
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(count_nodes, Arguments, Left1, Left)
    ;   Left = Left1
    ).
