:- module(nonterm_execution_resolvents,
          [ starting_points/2,          % +Outcome, -Points
            resolvent/4                 % +Goals, +State, -Pattern, -Body
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../budget').
:- use_module(guards).
:- use_module(leaves).

/** <module> Starting a proof in the middle of a run

A run may search for a long time, fill its database or build a cyclic term before it falls into a
loop. The checker replays that part, and the proof speaks only of the goals that are then left.
*/

%!  starting_points(+Outcome:nonvar, -Points:list(integer)) is det.
%
%   Points of a run with this Outcome at which its loop may have begun, the likeliest first: some
%   way into its deepest or its innermost recursion, where those start, and at its last generator.

starting_points(overrun(place(Calls, Generator)), Points) =>
    findall(Key-Point, member(call(Point, Key, _), Calls), Pairs),
    msort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Count-Open, ( member(_-Open, Groups), length(Open, Count) ), Counted),
    findall(Point,
            (   (   max_member(Depth-Recursion, Counted)
                ;   Calls = [call(_, Innermost, _)|_],
                    memberchk(Innermost-Recursion, Groups),
                    length(Recursion, Depth),
                    Depth >= 8
                ),
                ( Index is min(16, Depth // 2) ; Index = 0 ),
                nth0(Index, Recursion, Point)
            ),
            Found,
            [Generator]),
    after_the_query(Found, Points).
starting_points(blocked(_, place(Calls, Generator)), Points) =>
    ( Calls = [call(Innermost, _, _)|_] -> true ; Innermost = 0 ),
    after_the_query([Innermost, Generator], Points).
starting_points(_, Points) =>
    Points = [].

after_the_query(Found, Points) :-
    list_to_set(Found, Distinct),
    subtract(Distinct, [0, 1], Points).

%!  resolvent(+Goals:list, +State:list(pair), -Pattern:pair, -Body:nonvar) is semidet.
%
%   Pattern has as many of Goals as can be described, with leaves for their cyclic terms and for
%   the streams of State. Body is their conjunction.

resolvent(Goals, State, Pattern, Body) :-
    described_goals(Goals, State, Described, Last),
    Described \== [],
    freeze_term(Described, Pattern),
    reverse(Described, Reversed),
    foldl(preceded, Reversed, Last, Body).

preceded(Goal, Rest, Body) :-
    ( Rest == true -> Body = Goal ; Body = and(Goal, Rest) ).

described_goals([], _, [], true).
described_goals([Goal|Goals], State, Described, Last) :-
    (   term_attvars(Goal, []),
        described_goal(Goal, State, First)
    ->  Described = [First|Others],
        described_goals(Goals, State, Others, Last)
    ;   Described-Last = []-unknown
    ).

described_goal(Goal, State, Described) :-
    (   acyclic_term(Goal),
        fits(Goal, 20 000)
    ->  Described = Goal
    ;   compound(Goal),
        compound_name_arguments(Goal, Name, Parts),
        maplist(described(State, 0), Parts, Arguments),
        compound_name_arguments(Described, Name, Arguments)
    ).

%   The levels above an argument are syntax, so a cyclic term becomes a leaf where it meets itself.

described(State, Depth, Term, Described) :-
    spend(0),
    (   blob(Term, stream)
    ->  memberchk(stream(Term)-Place, State),
        ( Place == end -> Name = stream_at_end ; Name = stream ),
        inhabit(named(Name), Described)
    ;   \+ compound(Term)
    ->  Described = Term
    ;   cyclic_term(Term),
        ground(Term),
        cyclic_parts([Term], [], Parts),
        member(Part, Parts),
        arg(_, Part, Argument),
        Argument == Term
    ->  maplist(node(Parts), Parts, Nodes),
        once(( nth1(Root, Parts, Same), Same == Term )),
        inhabit(named(cyclic(Root, Nodes)), Described)
    ;   Depth < 100,
        Deeper is Depth + 1,
        compound_name_arguments(Term, Name, Parts),
        maplist(described(State, Deeper), Parts, Arguments),
        compound_name_arguments(Described, Name, Arguments)
    ).

%   Parts are the distinct cyclic subterms, in the order in which they are met.

cyclic_parts([], Seen, Parts) :-
    reverse(Seen, Parts).
cyclic_parts([Term|Terms], Seen, Parts) :-
    spend(0),
    (   ( acyclic_term(Term) ; member(Known, Seen), Known == Term )
    ->  cyclic_parts(Terms, Seen, Parts)
    ;   compound_name_arguments(Term, _, Arguments),
        append(Arguments, Terms, Pending),
        cyclic_parts(Pending, [Term|Seen], Parts)
    ).

node(Parts, Term, compound(Name, Links)) :-
    compound_name_arguments(Term, Name, Arguments),
    maplist(link(Parts), Arguments, Links).

link(Parts, Argument, Link) :-
    (   nth1(Number, Parts, Part),
        Part == Argument
    ->  Link = rec(Number)
    ;   fits(Argument, 1000),
        type_of(Argument, Link)
    ).
