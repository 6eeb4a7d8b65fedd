:- module(nonterm_goal_hints,
          [ generator_hint/2,           % +Loop, -Hint
            input_hint/2,               % +Loop, -Hint
            lasting_fact_hint/2,        % +Loop, -Hint
            early_wake_hint/2,          % +Loop, -Hint
            tabled_cycle/1,             % +Loop
            tabling_hint/2,             % +Loop, -Hint
            library_hint/2,             % +Loop, -Hint
            interpreted_loop/3,         % +Loop, -Hint, -Inner
            shadowing_hint/2            % +Loop, -Hint
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../../source').
:- use_module('../activations').
:- use_module('../call_sites').
:- use_module('../reach').
:- use_module('../recurrence').
:- use_module('../terms').
:- use_module(features).

/** <module> Hints on built-ins, libraries, tables and meta-interpreters
*/

%!  generator_hint(+Loop:compound, -Hint:compound) is semidet.
%
%   The cycle is one built-in with endless answers.

generator_hint(Loop, Hint) :-
    recurrence_cycle(Loop, [Generator]),
    activation_goal(Generator, Goal),
    activation_site(Generator, Site),
    (   Goal == repeat
    ->  Site \== none,
        site_after(Site, After),
        repeat_advice(After, Format),
        Hint = hint(repeat, Format, [])
    ;   (   Site == none
        ->  recurrence_source(Loop, Source),
            brief_texts(Source, [Goal], [Text])
        ;   site_goal(Site, Written),
            site_goal_text(Loop, Site, Written, Text)
        ),
        generator_advice(Goal, Format),
        Hint = hint(generator, Format, [Text])
    ).

repeat_advice(After, Format) :-
    (   append(_, [Cut|_], After),
        Cut == !
    ->  Format = "repeat/0 starts over whenever a goal after it fails, and the run never gets as \c
                  far as the cut. Check that the test which should end the loop can succeed."
    ;   \+ holds(After, !),
        Format = "repeat/0 starts over whenever a goal after it fails, and its clause has no cut \c
                  to stop that. Put one after the test that should end the loop."
    ).

generator_advice(length(_, _),
                 "~s is called with neither the list nor its length known, so it tries every \c
                  length. Fix the range first, as in between(0, Max, N), length(List, N).").
generator_advice(between(_, _, _),
                 "~s has no upper limit, and so has endless answers. Give it a finite one.").

%!  input_hint(+Loop:compound, -Hint:compound) is semidet.
%
%   The clauses of the loop read, and never mention what they get at the end of the input.

input_hint(Loop, Hint) :-
    findall(Clause, loop_clause(Loop, Clause), Clauses),
    once(( member(clause(_, Body, _), Clauses),
           body_goal(Body, Leaf),
           leaf_properties(Leaf, Properties),
           memberchk(reads(_, _, End), Properties)
         )),
    \+ ( member(clause(Head, Other, _), Clauses), notices_end(Head, Other, End) ),
    arg(1, Leaf, Read),
    functor(Read, Name, Arity),
    (   member(Wrong, [end_of_file, -1, "end_of_file", eof]),
        Wrong \== End,
        member(clause(Head, Other, _), Clauses),
        mentions(Head, Other, Wrong)
    ->  Hint = hint(end_marker,
                    "~w gives ~w at the end of the input, never ~q, so the loop does not notice \c
                     the end.", [Name/Arity, End, Wrong])
    ;   Hint = hint(end_of_input,
                    "At the end of the input ~w gives ~w again and again, and the loop has no \c
                     test for ~w. Add one that leaves it.", [Name/Arity, End, End])
    ).

%   The clauses on the cycle or around its repeat/0, those of their predicates, and what they call.

loop_clause(Loop, Clause) :-
    (   recurrence_cycle(Loop, [Generator])
    ->  activation_goal(Generator, repeat),
        recurrence_stem(Loop, Stem),
        last(Stem, Caller),
        activation_key(Caller, Root)
    ;   cycle_key(Loop, Root)
    ),
    Root \== none,
    recurrence_program(Loop, Program),
    reached_key(Program, Root, Key),
    program_clauses(Program, Key, Clauses),
    member(Clause, Clauses).

notices_end(Head, Body, End) :-
    (   mentions(Head, Body, End)
    ->  true
    ;   body_goal(Body, Leaf),
        leaf_properties(Leaf, Properties),
        (   memberchk(at_end(_), Properties)
        ;   End == -1,
            Leaf = builtin(Goal, _),
            comparison(Goal, _, less, _)
        )
    ->  true
    ).

mentions(Head, Body, Constant) :-
    (   holds(Head, Constant)
    ;   body_goal(Body, Leaf),
        ( Leaf = builtin(Goal, _) ; Leaf = call(_, Goal, _) ),
        holds(Goal, Constant)
    ),
    !.

%!  lasting_fact_hint(+Loop:compound, -Hint:compound) is nondet.
%
%   The same call comes back after it has looked up a dynamic fact, and nothing removes one.

lasting_fact_hint(Loop, hint(database, Format, [Text])) :-
    recurrence_trends(Loop, Trends),
    maplist(==(constant), Trends),
    opening_site(Loop, Site),
    site_before(Site, [Lookup|_]),
    callable(Lookup),
    functor(Lookup, Name, Arity, _),
    site_received(Site, Heads),
    site_passed(Site, Passed),
    Heads == Passed,
    findall(Property, loop_property(Loop, Property), Properties),
    memberchk(facts(Module:Name/Arity, _), Properties),
    \+ (   member(Property, Properties),
           memberchk(Property, [ removes(Module:Name/Arity, _), removes_all(Module:Name/Arity, _),
                                 changes_database ])
       ),
    site_goal_text(Loop, Site, Lookup, Text),
    Format = "~s finds a fact in every round, and nothing in the loop retracts one. Use retract/1 \c
              to take it.".

loop_property(Loop, Property) :-
    loop_clause(Loop, clause(_, Body, _)),
    body_goal(Body, Leaf),
    leaf_properties(Leaf, Properties),
    member(Property, Properties).

%!  early_wake_hint(+Loop:compound, -Hint:compound) is nondet.

early_wake_hint(Loop, hint(no_delay, Format, [Name])) :-
    \+ recurrence_trends(Loop, unknown),
    cycle_site(Loop, Site),
    site_term(Site, Term),
    site_goal(Site, Call),
    sub_term(Freeze, Term),
    subsumes_term(freeze(_, _), Freeze),
    Freeze = freeze(Variable, Delayed),
    holds(Delayed, Call),
    head_values(Site, Pairs),
    member(Written-Value, Pairs),
    Written == Variable,
    nonvar(Value),
    site_text(Loop, Site, Variable, Name),
    Format = "freeze/2 does not delay the recursive call, as ~s is bound already. Freeze it on a \c
              variable that the consumer binds.".

%!  tabled_cycle(+Loop:compound) is semidet.
%!  tabling_hint(+Loop:compound, -Hint:compound) is semidet.

tabled_cycle(Loop) :-
    cycle_table(Loop, _, _).

cycle_table(Loop, Key, Tabling) :-
    recurrence_cycle(Loop, Cycle),
    recurrence_program(Loop, Program),
    member(Activation, Cycle),
    activation_key(Activation, Key),
    Key \== none,
    program_tabling(Program, Key, Tabling),
    Tabling \== none,
    !.

tabling_hint(Loop, hint(tabling, Format, [Indicator])) :-
    cycle_table(Loop, Key, Tabling),
    (   opening_site(Loop, Site),
        cycle_key(Loop, Key)
    ->  predicate_text(Loop, Site, Indicator)
    ;   recurrence_source(Loop, Source),
        key_text(Source, Key, Indicator)
    ),
    (   Tabling = moded(Modes),
        recomputed_aggregate(Loop, Modes)
    ->  Format = "The table of ~s is complete only when its aggregated answer stops changing, and \c
                  the recursive clause computes a new one from the old. Aggregate towards a \c
                  bound: the minimum of a growing cost, say, and not the maximum."
    ;   Format = "Tabling ends a recursion only if it has finitely many calls and answers, and it \c
                  finds all the answers of ~s before the next goal sees one. Bound its arguments \c
                  before the call."
    ).

recomputed_aggregate(Loop, Modes) :-
    recursive_site(Loop, Site),
    nth1(Position, Modes, Mode),
    \+ memberchk(Mode, [index, first]),
    site_argument(Site, Position, New, Old),
    site_after(Site, After),
    member(Goal, After),
    shares_variable(New, Goal),
    shares_variable(Old, Goal),
    !.

%!  library_hint(+Loop:compound, -Hint:compound) is semidet.
%
%   The whole cycle lies in a library, which the user's clause calls with an unknown list or term.

library_hint(Loop, hint(library, Format, [Call|Values])) :-
    recurrence_cycle(Loop, Cycle),
    \+ ( member(Activation, Cycle), own_activation(Loop, Activation) ),
    chain_activations(Loop, Chain),
    once(( nextto(Entry, Caller, Chain), own_activation(Loop, Caller) )),
    activation_site(Entry, Site),
    Site \== none,
    site_goal(Site, Goal),
    site_goal_text(Loop, Site, Goal, Call),
    (   recurrence_trends(Loop, unknown)
    ->  Cycle = [First|_],
        activation_goal(First, Inner),
        \+ ground(Inner),
        Values = [],
        Format = "The loop is inside a library, below ~s. That usually means a list or a number \c
                  that is not yet known at the call. Bind it first."
    ;   findall(Name, open_name(Loop, Site, Name), Found),
        list_to_set(Found, Names),
        ( Names = [_] -> Values = [List, is, it] ; Names = [_, _|_], Values = [List, are, one] ),
        listed(Names, "and", List),
        Format = "The loop is inside a library: ~s is called while ~s ~w unbound or a list of \c
                  unknown length. Bind ~w first, or fix the length."
    ).

open_name(Loop, Site, Name) :-
    call_values(Site, Pairs),
    member(Variable-Value, Pairs),
    '$skip_list'(_, Value, Tail),
    var(Tail),
    site_text(Loop, Site, Variable, Name),
    Name \== "_".

%!  interpreted_loop(+Loop:compound, -Hint:compound, -Inner:compound) is semidet.
%
%   The cycle is a meta-interpreter's, and Inner is the recurrence of the goal that it runs.

interpreted_loop(Loop, hint(interpreted, Format, [Indicator, Text]), Inner) :-
    cycle_site(Loop, Site),
    site_before(Site, Before),
    member(Lookup, Before),
    subsumes_term(clause(_, _), Lookup),
    arg(1, Lookup, Variable),
    head_values(Site, Pairs),
    member(Written-Goal, Pairs),
    Written == Variable,
    callable(Goal),
    acyclic_term(Goal),
    !,
    recurrence_source(Loop, Source),
    witness_recurrence(Source, Goal, [], [cycle([step(Goal, none)])], Inner),
    recurrence_cycle(Inner, [_, _|_]),
    predicate_text(Loop, Site, Indicator),
    brief_texts(Source, [Goal], [Text]),
    Format = "~s only interprets ~s, which goes round in the same way when it is called directly.".

%!  shadowing_hint(+Loop:compound, -Hint:compound) is semidet.

shadowing_hint(Loop, hint(shadowing, Format, [Indicator, Library:Name])) :-
    recursive_site(Loop, Site),
    site_received(Site, Received),
    site_passed(Site, Passed),
    Received == Passed,
    cycle_key(Loop, Called),
    key_indicator(Called, Key),
    library_namesake(Key, Library),
    predicate_text(Loop, Site, Indicator),
    Key = _:Name/_,
    Format = "~s here is this very predicate, not its namesake in the library. To call that one, \c
              write ~q.".

library_namesake(Module:PI, Library) :-
    load_source(user, [clauses([])], Libraries),
    catch(source_key(Libraries, PI, Library:PI), error(existence_error(_, _), _), fail),
    \+ memberchk(Library, [Module, system]).
