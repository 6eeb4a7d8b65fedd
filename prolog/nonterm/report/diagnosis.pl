:- module(nonterm_diagnosis,
          [ loop_hints/5                % +Source, +Program, +Root, +Outline, -Hints
          ]).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module('../source').
:- use_module(reach).
:- use_module(recursions).
:- use_module(terms).

/** <module> What kind of mistake a loop looks like

Hints are read off the shape of the cycle. They are advice: unlike repairs, they are not proved.
*/

%!  loop_hints(+Source, +Program, +Root:compound, +Outline:list, -Hints:list(dict)) is det.

loop_hints(Source, Program, Root, Outline, Hints) :-
    (   memberchk(cycle(Steps), Outline),
        closing_goal(Steps, Program, Root, Clause, Leaf)
    ->  findall(json{kind:Kind, text:Text},
                (   hint(Leaf, Clause, Steps, Source, Program, Kind-Format-Values),
                    format(string(Text), Format, Values)
                ),
                Hints)
    ;   Hints = []
    ).

%   The last step of the cycle is Leaf, in Clause.

closing_goal(Steps, Program, Root, Clause, Leaf) :-
    last(Steps, step(Last, At)),
    functor(Last, Name, Arity, _),
    reached_key(Program, Root, Key),
    program_clauses(Program, Key, Clauses),
    member(Clause, Clauses),
    Clause = clause(_, Body, _),
    body_goal(Body, Leaf),
    ( Leaf = call(_, Goal, At) ; Leaf = builtin(Goal, At) ),
    functor(Goal, Name, Arity, _),
    (   At = at(none, _),
        Leaf = call(Callee, _, _),
        Steps = [_, _]
    ->  Callee == Key
    ;   true
    ).

hint(builtin(repeat, _), clause(_, Body, _), _, _, _, Hint) =>
    (   wrong_end_marker(Body, Values)
    ->  Hint = end_marker-"~w gives ~w at the end of the input, never ~w, so the test that should \c
                           end the repeat loop always fails."-Values
    ;   Hint = repeat-"repeat/0 starts over whenever the goals after it fail. Check that the test \c
                       which should end the loop can succeed, and that a cut follows it."-[]
    ).
hint(builtin(_, _), _, Steps, Source, _, Hint) =>
    last(Steps, step(Goal, _)),
    brief_texts(Source, [Goal], Texts),
    Hint = generator-"~s has endless answers. The goals after it can reject each one, but cannot \c
                      stop them coming. Fix the range first, for instance with between/3 and a \c
                      finite upper limit."-Texts.
hint(call(Key, _, _), _, _, Source, Program, Hint),
        program_tabling(Program, Key, Tabling), Tabling \== none =>
    key_text(Source, Key, Indicator),
    tabling_advice(Tabling, Format),
    Hint = tabling-Format-[Indicator].
hint(call(Key, _, _), clause(Head, Body, _), _, Source, _, Hint),
        body_goal(Body, call(Key, Goal, _)), Goal == Head, shadowed(Key, Library) =>
    key_text(Source, Key, Indicator),
    Key = _:Name/_,
    Hint = shadowing-"~s here is this very predicate, not its namesake in the library. To call \c
                      that one, write ~q."-[Indicator, Library:Name].
hint(call(Key, _, _), _, Steps, Source, _, Hint),
        key_indicator(Key, Named), source_library_key(Source, Named) =>
    last(Steps, step(Goal, _)),
    brief_texts(Source, [Goal], Texts),
    Hint = library-"The loop is inside a library, at ~s. That usually means a list or a number \c
                    that is not yet known at the call. Bind it first."-Texts.
hint(call(Key, _, _), Clause, Steps, Source, _, Hint) =>
    once(recursion_hint(Source, Key, Clause, Steps, Hint)).

wrong_end_marker(Body, [Name/Arity, Marker, Tested]) :-
    body_goal(Body, Leaf),
    ( Leaf = builtin(Read, _) ; Leaf = opaque(input, Read, _) ),
    functor(Read, Name, Arity),
    end_marker(Name, Marker),
    arg(_, Read, Result),
    body_goal(Body, builtin(Test, _)),
    Test =.. [_, Left, Right],
    select(Side, [Left, Right], [Tested]),
    Side == Result,
    Tested \== Marker,
    ( Tested == end_of_file ; Tested == -1 ).

end_marker(Name, -1) :-
    memberchk(Name, [get_code, get_byte, peek_code, peek_byte, get0]).
end_marker(Name, end_of_file) :-
    memberchk(Name, [get_char, peek_char, read, read_term]).

shadowed(Module:PI, Library) :-
    load_source(user, [clauses([])], Libraries),
    catch(source_key(Libraries, PI, Library:PI), error(existence_error(_, _), _), fail),
    \+ memberchk(Library, [Module, system]).

tabling_advice(variant,
               "Tabling ends a recursion only if it has finitely many calls and answers, and it \c
                finds all the answers of ~s before the next goal sees one. Bound its arguments \c
                before the call.").
tabling_advice(moded(_),
               "The table of ~s is complete only when its aggregated answer stops changing, and \c
                here each round changes it again. Aggregate towards a bound: the minimum of a \c
                growing cost, say, and not the maximum.").
