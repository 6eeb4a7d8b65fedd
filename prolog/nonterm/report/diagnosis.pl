:- module(nonterm_diagnosis,
          [ loop_hints/5                % +Source, +Program, +Root, +Outline, -Hints
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(solution_sequences)).
:- use_module('../program').
:- use_module('../source').
:- use_module(reach).
:- use_module(rules).
:- use_module(terms).

/** <module> What kind of mistake a loop looks like

Hints are read off the shape of the cycle. They are advice: unlike repairs, they are not proved.
*/

%!  loop_hints(+Source, +Program, +Root:compound, +Outline:list, -Hints:list(dict)) is det.

loop_hints(Source, Program, Root, Outline, Hints) :-
    (   memberchk(cycle(Steps), Outline),
        once(cycle_shape(Steps, Source, Program, Root, Shape))
    ->  findall(json{kind:Kind, text:Text},
                (   distinct(Kind, hint(Shape, Source, Kind, Format, Values)),
                    format(string(Text), Format, Values)
                ),
                Hints)
    ;   Hints = []
    ).

%   A shape is generator(Goal, Body), for a built-in, or recursion(Key, Change, Body, Tabling).
%   Body is that of the clause with the last call of the cycle.

cycle_shape(Steps, _, Program, Root, Shape) :-
    Steps = [step(First, _)|_],
    last(Steps, step(Last, At)),
    functor(Last, Name, Arity, _),
    reached_body(Program, Root, Body),
    body_goal(Body, Leaf),
    (   Leaf = call(Key, Goal, At),
        functor(Goal, Name, Arity, _)
    ->  program_tabling(Program, Key, Tabling),
        change(First, Last, Change),
        length(Steps, Length),
        Shape = recursion(Key, Length, Change, Body, Tabling)
    ;   Leaf = builtin(Goal, At),
        functor(Goal, Name, Arity, _),
        Shape = generator(Last, Body)
    ).

change(First, Last, Change) :-
    (   First =@= Last
    ->  Change = none(First)
    ;   compound(First),
        arg(Position, First, From),
        arg(Position, Last, To),
        argument_change(From, To, Position, Change)
    ->  true
    ;   Change = other
    ).

argument_change(From, To, Position, counts(Position, From, To)) :-
    number(From),
    number(To),
    From =\= To.
argument_change(From, To, Position, grows(Position, From, To)) :-
    compound(To),
    limit(1000, sub_term(Part, To)),
    Part \== To,
    Part == From.

hint(generator(repeat, Body), _, end_marker,
     "~w gives ~w at the end of the input, never ~w.", [Name/Arity, Marker, Tested]) :-
    body_goal(Body, Leaf),
    ( Leaf = builtin(Read, _) ; Leaf = opaque(input, Read, _) ),
    functor(Read, Name, Arity),
    end_marker(Name, Marker),
    arg(Arity, Read, Result),
    body_goal(Body, builtin(Test, _)),
    Test =.. [_, Left, Right],
    select(Side, [Left, Right], [Tested]),
    Side == Result,
    Tested \== Marker,
    ( Tested == end_of_file ; Tested == -1 ).
hint(generator(repeat, _), _, repeat,
     "repeat/0 starts over whenever the goals after it fail. Check that the test which should \c
      end the loop can succeed, and that a cut follows it.", []).
hint(generator(Goal, _), Source, generator,
     "~s has endless answers. The goals after it can reject each one, but cannot stop them \c
      coming. Give it a finite range first, for instance with between/3 and an upper limit.",
     [Text]) :-
    Goal \== repeat,
    brief_texts(Source, [Goal], [Text]).
hint(recursion(Key, Length, none(_), _, none), Source, shadowing,
     "~s here is this very predicate, not the one of the same name in library(~w). To call \c
      that one, write ~q.", [Indicator, Library, Library:Name]) :-
    Length =< 2,
    Key = Module:Name/Arity,
    source_imports(Source, Library),
    Library \== Module,
    catch(source_key(Source, Library:Name/Arity, Library:Name/Arity), error(_, _), fail),
    key_text(Source, Key, Indicator).
hint(recursion(Key, _, _, _, Tabling), Source, tabling, Format, [Indicator]) :-
    key_text(Source, Key, Indicator),
    tabling_hint(Tabling, Format).
hint(recursion(Key, Length, Change, Body, none), Source, Kind, Format, Values) :-
    once(recursion_hint(Change, Key, Length, Body, Source, Kind, Format, Values)).

end_marker(Name, -1) :-
    memberchk(Name, [get_code, get_byte, peek_code, peek_byte, get0]).
end_marker(Name, end_of_file) :-
    memberchk(Name, [get_char, peek_char, read, read_term]).

tabling_hint(variant,
             "Tabling ends a recursion only if it has finitely many calls and answers, and it \c
              finds all the answers of ~s before the next goal sees one. Bound its arguments \c
              before the call.").
tabling_hint(moded(_),
             "The table of ~s is complete only when its aggregated answer stops changing, and \c
              here each round changes it again. Aggregate towards a bound: the minimum of a \c
              growing cost, say, and not the maximum.").

recursion_hint(grows(Position, From, To), _, _, _, Source, growth,
               "Argument ~d grows, from ~s to ~s. A recursive call should get a part of what \c
                the head was given, not something built around it.", [Position|Texts]) :-
    brief_texts(Source, [From, To], Texts).
recursion_hint(counts(Position, From, To), _, _, _, _, counting,
               "Argument ~d goes from ~w to ~w and on, and no test in the recursive clause stops \c
                it. A base case does not: on backtracking Prolog tries the other clauses too. \c
                Guard the recursive clause with a comparison.", [Position, From, To]).
recursion_hint(none(_), Key, _, _, Source, left_recursion,
               "~s is left recursive: it calls itself before it has read any input. Parse the \c
                first item, then the rest in a second nonterminal that reads something before \c
                it recurs.", [Text]) :-
    source_clauses(Source, Key, Clauses),
    key_indicator(Key, _:Name/Arity),
    member(written(Term, _, _), Clauses),
    term_rule(Term, rule(_, Neck, block([goal(First)|_], _))),
    grammar_neck(Neck),
    callable(First),
    functor(First, Name, Own),
    Own =:= Arity - 2,
    indicator_text(Name//Own, Text).
recursion_hint(none(_), _, Length, _, _, revisit,
               "The search comes back to a call that it has made already. Keep a list of the \c
                states visited and refuse those, or table the predicate.", []) :-
    Length > 2.
recursion_hint(none(Goal), _, _, _, Source, no_progress,
               "~s calls itself with nothing smaller, and the goals after that call come too \c
                late to stop it. Something that bounds the recursion must run before the call.",
               [Text]) :-
    brief_texts(Source, [Goal], [Text]).
