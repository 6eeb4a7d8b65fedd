:- module(nonterm_classes,
          [ proved_classes/7    % +Kind, +Program, +Asked, +Classes, +Options, -Result, -Note
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../analysis/execution/loops', [set_loops/5]).
:- use_module('../analysis/memo').
:- use_module('../analysis/modes').
:- use_module('../analysis/types').
:- use_module('../analysis/types/natural').
:- use_module('../analysis/unfolding/membership').
:- use_module('../check').
:- use_module('../check/execution', [check_set_loops/4]).
:- use_module('../program').
:- use_module(decide).
:- use_module(limits).
:- use_module(tables).
:- use_module(withheld).

/** <module> Classes that loop in spite of cuts, tests and arithmetic

A class of the erased program is a suspect. It is returned if every query in it is proved to loop.
If not, it is narrowed: the searches look for single queries that loop, and each is widened to a
class for as long as the proof holds. docs/unfolding.md has examples.
*/

%   The suspects of one predicate that get a proof attempt. The rest are withheld.

most_suspects(12).

%!  proved_classes(+Kind:oneof([conditions, modes]), +Program, +Asked:pair, +Classes:pair,
%!                 +Options:list, -Result:list, -Note:any) is det.
%
%   Asked is `PI-Key`, and Classes is `Exact-Suspected`. Result is the Exact conditions and the
%   proved ones, or their maximal modes. Note is `none`, or a message on what it leaves out.

proved_classes(Kind, Program, PI-Key, Exact-Suspected, Options, Result, Note) :-
    exclude(covered(Exact), Suspected, Suspects),
    (   Suspects == [],
        \+ reaches_generator(Program, Key)
    ->  Classes = Exact
    ;   with_analysis_flags(Options,
                            with_memo(added_classes(Program, PI-Key, Suspects, Exact, Classes)))
    ),
    result(Kind, Classes, Result),
    (   member(Suspect, Suspects),
        \+ accounts_for(Kind, Result, Suspect)
    ->  withheld_note(Program, PI-Key, Note)
    ;   Note = none
    ).

result(conditions, Classes, Classes).
result(modes, Classes, Modes) :-
    maplist(class_mode, Classes, All),
    maximal_modes(All, Modes).

accounts_for(conditions, Classes, Suspect) :-
    covered(Classes, Suspect).
accounts_for(modes, Modes, Suspect) :-
    class_mode(Suspect, Mode),
    inside_one(Mode, Modes).

covered(Classes, Class) :-
    member(Wider, Classes),
    class_inside(Class, Wider),
    !.

%   A built-in such as length/2 loops without a recursion that the unfolding could see.

reaches_generator(Program, Key) :-
    program_components(Program, [Key], Components),
    member(Component, Components),
    member(Reached, Component),
    program_clauses(Program, Reached, Clauses),
    member(clause(_, Body, _), Clauses),
    body_goal(Body, Leaf),
    leaf_properties(Leaf, Properties),
    \+ memberchk(terminates([]), Properties),
    !.

added_classes(Program, PI-Key, Suspects, Exact, Classes) :-
    most_suspects(Most),
    findall(Suspect, ( nth1(Number, Suspects, Suspect), Number =< Most ), Tried),
    foldl(add_proved(Program, Key), Tried, Exact, Whole),
    (   Suspects \== [],
        maplist(covered(Whole), Suspects)
    ->  Classes = Whole
    ;   looping_witnesses(Program, Key, Found),
        asked_name(PI, Name),
        natural_types(Program, Key, Types),
        key_indicator(Key, _:_/Arity),
        functor(General, Name, Arity),
        findall(Witness,
                (   member(Loop, [General|Found]),
                    ( plainest(Types, Loop, Query) ; Query = Loop ),
                    renamed(Name, Query, Witness)
                ),
                Witnesses),
        foldl(add_narrowed(Program, Key), Witnesses, Whole, Classes)
    ).

%   The same query with the smallest natural values, such as 0 for a counter, may loop as well.

plainest(Types, Loop, Query) :-
    Loop =.. [Name|Arguments],
    maplist(plainest_value, Types, Arguments, Values),
    Query =.. [Name|Values].

plainest_value(Type, Argument, Value) :-
    (   ground(Argument),
        type_ground_part(Type, Ground),
        type_example(Ground, Example)
    ->  Value = Example
    ;   Value = Argument
    ).

asked_name(_:PI, Name) =>
    asked_name(PI, Name).
asked_name(PI, Name) =>
    arg(1, PI, Name).

renamed(Name, Goal, Renamed) :-
    Goal =.. [_|Arguments],
    Renamed =.. [Name|Arguments].

add_proved(Program, Key, Class, Classes0, Classes) :-
    (   \+ covered(Classes0, Class),
        class_loops(Program, Key, Class)
    ->  append(Classes0, [Class], Classes)
    ;   Classes = Classes0
    ).

%   A ground argument is neutral with itself as its term, which admits that value alone.

add_narrowed(Program, Key, Witness, Classes0, Classes) :-
    goal_mode(Witness, Ground),
    findall(Position-Value, ( member(Position, Ground), arg(Position, Witness, Value) ), Neutral),
    (   \+ ( member(Known, Classes0), in_loop_class(Witness, Known) ),
        class_loops(Program, Key, loop(Witness, Neutral))
    ->  foldl(widened(Program, Key), Ground, loop(Witness, Neutral), Class),
        append(Classes0, [Class], Classes)
    ;   Classes = Classes0
    ).

widened(Program, Key, Position, loop(Atom, Neutral), Class) :-
    selectchk(Position-_, Neutral, Position-_, Wider),
    Atom =.. [Name|Arguments],
    nth1(Position, Arguments, _, Others),
    nth1(Position, Opened, _, Others),
    Open =.. [Name|Opened],
    (   class_loops(Program, Key, loop(Open, Wider))
    ->  Class = loop(Open, Wider)
    ;   Class = loop(Atom, Neutral)
    ).

%   A condition has no place for assumptions, so its proofs may not rest on the input's end.

class_loops(Program, Key, Class) :-
    class_patterns(Class, Patterns),
    key_indicator(Key, _:Name/_),
    forall(member(Written-Unknowns, Patterns),
           (   renamed(Name, Written, Goal),
               memo(class(Key, Goal, Unknowns), Loops,
                    outcome(Program, Key, Goal, Unknowns, Loops)),
               Loops == true
           )).

outcome(Program, Key, Goal, Unknowns, Loops) :-
    (   pattern_loops(Program, Key, Goal, Unknowns)
    ->  Loops = true
    ;   Loops = false
    ).

pattern_loops(Program, Key, Goal, []) =>
    open_case([only(loops), last_resorts(false)], Opened),
    foldl(pursue(Program, query(Key, Goal)), [1, 2], Opened, Case),
    Case = decided(loops(_, Proof)),
    proof_assumptions(Proof, Assumptions),
    \+ memberchk(input_at_end, Assumptions).
pattern_loops(Program, Key, Goal, Unknowns) =>
    maplist(any_term, Unknowns, Typed),
    Set = shared(Goal-Typed),
    between(1, 2, Effort),
    set_loops(Program, Key, Set, Effort, Certificate),
    check_set_loops(Program, Key, Set, Certificate),
    !.

any_term(Variable, Variable-any).
