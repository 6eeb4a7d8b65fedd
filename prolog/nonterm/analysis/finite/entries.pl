:- module(nonterm_finite_entries,
          [ solved_entries/5            % +Fields, +Root, +Width, -Entries, -Passes
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).
:- use_module(library(record)).
:- use_module(abstraction).
:- use_module(flags).
:- use_module(paths).

/** <module> The entries that a target reaches, with their answers

A least fixpoint: an entry is evaluated again whenever one that it calls gains an answer.
*/

%   Each field maps the ids of entries: to the entry, to its answers, to the entries that call it,
%   and to `Callees-Passes` of its latest evaluation.

:- record table(entries, answers, callers, events).

%!  solved_entries(+Fields:list, +Root:pair, +Width:positive_integer, -Entries:list,
%!                 -Passes:list(pair)) is det.
%
%   Fields make a scene, and Root is Body-Known. Entries holds entry(Key, Role, Goal, Facts,
%   Answers, Callees), where Callees are places in Entries, the most specific first. The first
%   entry stands for Root. Passes holds Site-Progress.

solved_entries(Fields, Root, Width, Entries, Passes) :-
    empty_assoc(Empty),
    list_to_assoc([root-root(Root)], Start),
    make_table([entries(Start), answers(Empty), callers(Empty), events(Empty)], Table0),
    solve([root], Fields-Width, Table0, Table),
    table_events(Table, Events),
    used_ids([root], Events, Empty, Used),
    assoc_to_keys(Used, All),
    selectchk(root, All, Others),
    map_list_to_pairs(generality(Table), Others, Weighed),
    keysort(Weighed, Sorted),
    pairs_values(Sorted, Ids),
    findall(Id-Place, nth1(Place, [root|Ids], Id), Numbered),
    list_to_assoc(Numbered, Places),
    make_scene(Fields, Scene),
    maplist(certified_entry(Scene, Table, Places), [root|Ids], Entries),
    findall(Pass, ( member(Id, Ids), get_assoc(Id, Events, _-Own), member(Pass, Own) ), Found),
    sort(Found, Passes).

solve([], _, Table, Table).
solve([Id|Waiting], Fields-Width, Table0, Table) :-
    table_entries(Table0, Entries),
    table_answers(Table0, Answers),
    get_assoc(Id, Entries, Entry),
    make_scene([answers(Answers)|Fields], Scene),
    ( get_assoc(Id, Answers, Own) -> true ; Own = [] ),
    findall(Event, event(Entry-Own, Scene, Event), Events),
    findall(Callee-Pattern, member(calls(Callee, Pattern), Events), Calls0),
    distinct_patterns(Calls0, Calls),
    foldl(add_call(Scene, Id), Calls, Table0-Changed, Table1-Callers),
    pairs_keys(Calls, Called),
    sort(Called, Callees),
    findall(Site-Progress, member(passes(Site, Progress), Events), Passes),
    table_events(Table1, Events0),
    put_assoc(Id, Events0, Callees-Passes, Events1),
    set_events_of_table(Events1, Table1, Table2),
    findall(Answer, member(answer(Answer), Events), Found),
    add_answers(Id-Entry, Found, Scene-Width, Table2, Table3, Callers0),
    subtract(Callers0, Waiting, Callers),
    list_to_set(Changed, Woken),
    subtract(Waiting, Woken, Others),
    append(Woken, Others, Next),
    solve(Next, Fields-Width, Table3, Table).

event(root(Body-Known)-_, Scene, Event) =>
    goal_event(Scene, Body, Known, Event),
    Event \= exit(_).
event(Entry, Scene, Event) =>
    entry_event(Scene, Entry, Event).

add_call(Scene, Caller, Id-Called, Table0-Changed0, Table-Changed) :-
    table_entries(Table0, Entries0),
    table_callers(Table0, Callers0),
    Called = entry(Key, Role, Goal, Facts),
    (   get_assoc(Id, Entries0, Old)
    ->  get_assoc(Id, Callers0, Known),
        Old = entry(_, _, OldGoal, OldFacts),
        (   covered(Scene, [OldGoal-OldFacts], Goal-Facts)
        ->  Entry-Changed0 = Old-Changed
        ;   joined(Scene, OldGoal-OldFacts, Goal-Facts, Goal-Fewer),
            Entry-Changed0 = entry(Key, Role, Goal, Fewer)-[Id|Changed]
        )
    ;   Known-Entry-Changed0 = []-Called-[Id|Changed]
    ),
    ord_add_element(Known, Caller, More),
    put_assoc(Id, Callers0, More, Callers),
    put_assoc(Id, Entries0, Entry, Entries),
    set_table_fields([entries(Entries), callers(Callers)], Table0, Table).

joined(Scene, Old, Goal-Facts, Goal-Joined) :-
    copy_term(Old, Goal-OldFacts),
    scene_knowledge(Scene, OldFacts, OldKnown),
    scene_knowledge(Scene, Facts, Known),
    joined_facts(OldFacts, OldKnown, Facts, Known, Joined).

add_answers(Id-Entry, Found, Scene-Width, Table0, Table, Callers) :-
    table_answers(Table0, Answers0),
    ( get_assoc(Id, Answers0, Old) -> true ; Old = [] ),
    distinct_patterns(Found, Distinct),
    exclude(covered(Scene, Old), Distinct, Fresh),
    (   Fresh == []
    ->  Table-Callers = Table0-[]
    ;   append(Old, Fresh, All),
        arg(3, Entry, Call),
        (   \+ nth0(Width, All, _)
        ->  foldl(add_answer(Scene), Fresh, Old, New)
        ;   coarse_answers(outline, Scene, Call, All, New),
            \+ nth0(Width, New, _)
        ->  true
        ;   coarse_answers(top, Scene, Call, All, New)
        ),
        put_assoc(Id, Answers0, New, Answers),
        set_answers_of_table(Answers, Table0, Table),
        table_callers(Table, Map),
        get_assoc(Id, Map, Callers)
    ).

distinct_patterns(Patterns, Distinct) :-
    map_list_to_pairs(variant_sha1, Patterns, Pairs),
    sort(1, @<, Pairs, Sorted),
    pairs_values(Sorted, Distinct).

coarse_answers(Precision, Scene, Call, Answers, Fewer) :-
    maplist(coarse(Precision, Scene, Call), Answers, Coarse),
    distinct_patterns(Coarse, Distinct),
    foldl(add_answer(Scene), Distinct, [], Fewer).

coarse(Precision, Scene, Call, Goal-Facts, Pattern) :-
    scene_knowledge(Scene, Facts, Known),
    answer_pattern(Precision, Call, Goal, Known, Pattern).

% Answers of one shape are joined, unless only one of them shows progress.
add_answer(Scene, Pattern, Kept0, Kept) :-
    (   select(Other, Kept0, Rest),
        progress_shape(Other, Shape),
        progress_shape(Pattern, Same),
        Shape =@= Same
    ->  joined(Scene, Other, Pattern, Joined),
        Kept = [Joined|Rest]
    ;   Kept = [Pattern|Kept0]
    ).

progress_shape(Goal-Facts, Goal-Progress) :-
    include(shows_progress, Facts, Progress).

shows_progress(_-grown).
shows_progress(_-swapped).

covered(Scene, Patterns, Goal-Facts) :-
    member(Pattern, Patterns),
    arg(1, Pattern, General),
    subsumes_term(General, Goal),
    scene_knowledge(Scene, Facts, Known),
    pattern_covers(Pattern, Goal, Known),
    !.

used_ids([], _, Used, Used).
used_ids([Id|Ids], Events, Used0, Used) :-
    (   get_assoc(Id, Used0, _)
    ->  used_ids(Ids, Events, Used0, Used)
    ;   put_assoc(Id, Used0, true, Used1),
        get_assoc(Id, Events, Callees-_),
        append(Callees, Ids, Next),
        used_ids(Next, Events, Used1, Used)
    ).

generality(Table, Id, Weight) :-
    table_entries(Table, Entries),
    get_assoc(Id, Entries, entry(_, _, Goal, Facts)),
    term_variables(Facts, Variables),
    length(Variables, Open),
    tree_size(Goal, Size),
    findall(Weaker, ( member(_-Flag, Facts), weaker_flag(Flag, Weaker) ), Implied),
    length(Implied, Stated),
    Weight is 100 * (Open - Size) - Stated.

certified_entry(Scene, Table, Places, Id, entry(Key, Role, Goal, Facts, Answers, Callees)) :-
    table_entries(Table, Entries),
    table_answers(Table, Known),
    table_events(Table, Events),
    (   get_assoc(Id, Entries, entry(Key, Role, Goal, Facts))
    ->  true
    ;   Key-Role-Goal-Facts = none-plain-none-[]
    ),
    (   get_assoc(Id, Known, Answers)
    ->  true
    ;   wants_answers(Scene, Key)
    ->  Answers = []
    ;   Answers = [_-[]]
    ),
    get_assoc(Id, Events, Ids-_),
    maplist(place(Places), Ids, Unordered),
    sort(Unordered, Callees).

place(Places, Id, Place) :-
    get_assoc(Id, Places, Place).
