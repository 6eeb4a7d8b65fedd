:- module(nonterm_sites,
          [ goal_site/7,                % +Source, +Program, +Root, +Goal, +At, +Most, -Site
            library_file/3,             % +Source, +Program, +File
            site_origin/2,              % ?Site, ?Origin
            site_leaf/2,                % ?Site, ?Leaf
            site_entry/2,               % ?Site, ?Entry
            placed/3                    % +Place, +Finding0, -Finding
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../program').
:- use_module('../source').

/** <module> Where a goal stands, as seen from the user's code
*/

%!  site_origin(?Site:compound, ?Origin:compound) is det.
%!  site_leaf(?Site:compound, ?Leaf:compound) is det.
%!  site_entry(?Site:compound, ?Entry:any) is det.
%
%   Origin is that of the clause with the goal. Entry is `own` if that is the user's, and otherwise
%   the user's call that leads there, as call(Goal, At, Origin).

:- record site(origin, leaf, entry).

%!  goal_site(+Source, +Program, +Root:compound, +Goal:callable, +At:compound, +Most:nonneg,
%!            -Site:compound) is semidet.
%
%   Site is the nearest clause with a goal like Goal at At, among the Most keys nearest to Root.

goal_site(Source, Program, Root, Goal, At, Most, Site) :-
    callable(Goal),
    functor(Goal, Name, Arity, _),
    list_to_assoc([Root-true], Seen),
    search([Root-none|Tail], Tail, Most, Seen, Source-Program, Name/Arity-At, Site).

%   The queue pairs each key with the last of the user's keys on the way and the callee it took.

search(Queue, Tail, Left, Seen0, Setting, Wanted, Site) :-
    Queue \== Tail,
    Left > 0,
    Queue = [Key-Way0|Rest],
    Setting = Source-Program,
    (   Way0 \== none,
        key_indicator(Key, Named),
        source_library_key(Source, Named)
    ->  Way = Way0
    ;   Way = own(Key)
    ),
    (   has_goal(Program, Key, Wanted, Origin, Leaf)
    ->  entry(Way, Program, Entry),
        make_site([origin(Origin), leaf(Leaf), entry(Entry)], Site)
    ;   program_callees(Program, Key, Callees),
        foldl(enqueue(Way), Callees, Seen0-Tail, Seen-Longer),
        Fewer is Left - 1,
        search(Rest, Longer, Fewer, Seen, Setting, Wanted, Site)
    ).

enqueue(Way, Key, Seen0-Tail0, Seen-Tail) :-
    (   get_assoc(Key, Seen0, _)
    ->  Seen-Tail = Seen0-Tail0
    ;   put_assoc(Key, Seen0, true, Seen),
        ( Way = own(Caller) -> Next = Caller-Key ; Next = Way ),
        Tail0 = [Key-Next|Tail]
    ).

has_goal(Program, Key, Name/Arity-At, Origin, Leaf) :-
    program_clauses(Program, Key, Clauses),
    member(clause(_, Body, Origin), Clauses),
    Body \== true,
    body_goal(Body, Leaf),
    leaf_site(Leaf, Goal, At),
    functor(Goal, Name, Arity, _),
    !.

entry(own(_), _, own).
entry(Caller-Callee, Program, call(Goal, At, Origin)) :-
    program_clauses(Program, Caller, Clauses),
    member(clause(_, Body, Origin), Clauses),
    body_goal(Body, call(Callee, Goal, At)),
    !.

%!  library_file(+Source, +Program, +File:atom) is semidet.
%
%   Program has clauses from File, which is one of SWI-Prolog's libraries.

library_file(Source, Program, File) :-
    program_keys(Program, Keys),
    once(( member(Key, Keys),
           program_clauses(Program, Key, [clause(_, _, origin(File, _, _, _))|_])
         )),
    key_indicator(Key, Named),
    source_library_key(Source, Named).

leaf_site(call(_, Goal, At), Goal, At).
leaf_site(builtin(Goal, At), Goal, At).
leaf_site(declared(_, Goal, At), Goal, At).
leaf_site(undefined(Goal, At), Goal, At).
leaf_site(opaque(_, Goal, At), Goal, At) :-
    nonvar(Goal).

%!  placed(+Place:any, +Finding0:dict, -Finding:dict) is det.
%
%   Adds `file` and `line` from an at/2 or origin/4 term, where they are known.

placed(Place, Finding0, Finding) :-
    (   ( Place = at(File, Line) ; Place = origin(File, Line, _, _) ),
        File \== none,
        Line > 0
    ->  atom_string(File, Path),
        put_dict(_{file:Path, line:Line}, Finding0, Finding)
    ;   Finding = Finding0
    ).
