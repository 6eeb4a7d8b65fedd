:- module(nonterm_program_resources,
          [ leaf_property/2,            % +Leaf, ?Property
            consumes/2,                 % +Leaf, -Resource
            input_stream/2,             % +Leaf, -Stream
            draws/2,                    % +Leaf, -Term
            may_restore/2,              % +Leaf, +Resource
            only_reads/1,               % +Leaf
            runs_goals_later/1,         % +Leaf
            may_interrupt/1,            % +Leaf
            hides_choices/1,            % +Leaf
            may_chase_tail/1,           % +Leaf
            cleaned_goal/3,             % +Body, -Goal, -Handler
            endless_answers/2,          % +Leaf, -Answer
            never_fails/2,              % +Leaf, -Outputs
            may_become_compound/2,      % +Leaf, -Variables
            becomes_atomic/2            % +Properties, @Variable
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('builtins/formats', [format_calls/3]).
:- use_module(leaves).

/** <module> What one goal does to the things that a loop may use up

This reads the table of built-ins for the provers and the checkers of such loops. A resource is
`input`, the rest of all streams; `stream`, the rest of one that a given term names; facts(Key);
counter(Store, Name); the room in `tables`; or the set of the loaded `sources`.
*/

%!  leaf_property(+Leaf:any, ?Property:any) is nondet.

leaf_property(Leaf, Property) :-
    leaf_properties(Leaf, Properties),
    member(Property, Properties).

%!  consumes(+Leaf:any, -Resource:any) is nondet.

consumes(Leaf, Resource) :-
    leaf_property(Leaf, Property),
    consumed(Property, Resource).

consumed(reads(_, _, _), input).
consumed(takes(_, _, _), input).
consumed(removes(Key, _), facts(Key)).

%!  input_stream(+Leaf:any, -Stream:any) is semidet.
%
%   Leaf consumes Stream or looks at what comes next in it.

input_stream(Leaf, Stream) :-
    leaf_property(Leaf, Property),
    memberchk(Property, [reads(Own, _, _), takes(Own, _, _), peeks(Own, _, _), at_end(Own)]),
    !,
    Stream = Own.

%!  draws(+Leaf:any, -Term:any) is semidet.
%
%   Once Leaf has succeeded, Term is one of finitely many ground terms, until code is loaded.

draws(builtin(source_file_property(_, Property), _), Term), nonvar(Property) =>
    memberchk(Property, [module(_), includes(_, _), included_in(_, _)]),
    Term = Property.
draws(builtin(import_module(_, Module), _), Term) =>
    Term = Module.
draws(_, _) =>
    fail.

%!  may_restore(+Leaf:any, +Resource:any) is semidet.
%
%   There may be more of Resource after Leaf than before.

may_restore(opaque(_, _, _), _) =>
    true.
may_restore(Leaf, Resource) =>
    leaf_property(Leaf, Property),
    restores(Property, Leaf, Resource),
    !.

restores(provided(Why), declared(_, Goal, _), Resource) :-
    \+ ( Why == (dynamic), of_streams(Resource), changes_clauses(Goal) ).
restores(declared_by_user, _, _).
restores(opens(_), Leaf, input) :-
    leaf_goal(Leaf, Goal),
    \+ leaves_no_input(Goal).
restores(disturbs(input), Leaf, Resource) :-
    of_streams(Resource),
    leaf_goal(Leaf, Goal),
    \+ keeps_input(Goal).
restores(disturbs(tables), _, tables).
restores(defers, declared(_, Name, _), Resource) :-
    ( Name == transaction ; Name == snapshot ),
    \+ of_streams(Resource).
restores(adds(_:PI, _, _), _, facts(_:PI)).     % a call links a name to the one that it inherits
restores(adds_rule(_:PI), _, facts(_:PI)).
restores(sets(Store, Name, _, _), _, counter(Store, Counter)) :-
    ( atom(Name) -> Name == Counter ; true ).

of_streams(input).
of_streams(stream).

% These run no code. Where a listener might, the program has a goal before them that says so.
changes_clauses(Goal) :-
    functor(Goal, Name, Arity, _),
    memberchk(Name/Arity, [ assert/1, asserta/1, assertz/1, assert/2, asserta/2, assertz/2,
                            retract/1, retractall/1 ]).

leaf_goal(builtin(Goal, _), Goal).
leaf_goal(declared(_, Goal, _), Goal).

% Goal moves no stream backwards, and makes no name stand for another one that can be read, but
% for falling back on an earlier one. The stream that it may open is not named by any older term.
keeps_input(open(_, _, _, Options)) =>
    is_list(Options),
    \+ memberchk(alias(_), Options),
    \+ memberchk(alias = _, Options).
keeps_input(set_stream(_, Property)) =>
    Property \= alias(_).
keeps_input(zipper_goto(_, Where)) =>
    Where == next.
keeps_input(Goal) =>
    functor(Goal, Name, Arity, _),
    memberchk(Name/Arity,
              [ close/1, close/2, seen/0, tell/1, append/1, told/0, set_output/1,
                tcp_close_socket/1, archive_next_header/2, archive_open_entry/2, archive_close/1,
                zipper_open_current/3 ]).

% No later goal can read what Goal opens.
leaves_no_input(Goal) :-
    (   memberchk(Goal, [open(_, Mode, _), open(_, Mode, _, _)])
    ->  atom(Mode),
        memberchk(Mode, [write, append, update])
    ;   memberchk(Goal, [open_null_stream(_), tmp_file_stream(_, _, _), phrase_from_file(_, _)])
    ).

%!  only_reads(+Leaf:any) is semidet.
%
%   Leaf, which reads or peeks, binds nothing but the item, and cannot fail but by the item's being
%   another.

only_reads(builtin(Goal, _)) :-
    (   term_reader(Goal, _, Options)
    ->  read_results(Options, [])
    ;   functor(Goal, _, Arity),
        Arity =< 2,
        \+ leaf_property(builtin(Goal, _), may_fail)
    ).

term_reader(read_term(Term, Options), Term, Options).
term_reader(read_term(_, Term, Options), Term, Options).

% With these options a syntax error raises, and nothing can fail but the unification of Results.
read_results(Options, Results) :-
    is_list(Options),
    foldl(read_result, Options, Results, []).

read_result(Option) -->
    { compound(Option), compound_name_arguments(Option, Name, [Value]) },
    (   { memberchk(Name, [ module, double_quotes, back_quotes, backquoted_string, var_prefix,
                            character_escapes, cycles, dotlists ])
        ; Option == syntax_errors(error)
        }
    ->  []
    ;   { memberchk(Name, [ variable_names, variables, singletons, term_position,
                            subterm_positions, comments ]) },
        [Value]
    ).

%!  runs_goals_later(+Leaf:any) is semidet.
%
%   The goals after Leaf stand for ones that run at another time. A cleanup handler does not count:
%   it runs only once the choices made since its goal started are gone.

runs_goals_later(Leaf) :-
    leaf_properties(Leaf, Properties),
    memberchk(defers, Properties),
    \+ subsumes_term(declared(_, cleanup(_, _), _), Leaf).

%!  may_interrupt(+Leaf:any) is semidet.
%
%   Leaf leaves a goal that may run in the middle of any later one: a delayed goal, that of a
%   thread, or the handler of a signal.

may_interrupt(declared(Properties, Goal, _)) :-
    (   memberchk(defers, Properties)
    ->  memberchk(delays, Properties)
    ;   functor(Goal, Name, _, _),
        memberchk(Name, [thread_create, thread_signal, alarm, alarm_at, install_alarm, on_signal])
    ->  \+ memberchk(disturbs(control), Properties)
    ).

%!  hides_choices(+Leaf:any) is semidet.
%
%   The goals after Leaf stand for a built-in that keeps the choices of its goal, although they run
%   that goal to its end.

hides_choices(declared(_, Goal, _)) :-
    memberchk(Goal, [findnsols(_), foreach]).

%!  may_chase_tail(+Leaf:any) is semidet.
%
%   Leaf ends on every partial term, but may bind its open end again for as long as woken goals
%   extend it. A goal that could go round a cycle may be such a walk, and memberchk/2 is one.

may_chase_tail(builtin(memberchk(_, List), _)) =>
    \+ is_list(List).
may_chase_tail(Leaf) =>
    once(leaf_property(Leaf, assumes(finite_terms))).

%!  cleaned_goal(+Body:any, -Goal:any, -Handler:any) is semidet.
%
%   Body is Goal with a cleanup handler, which runs only when Goal has no choice left.

cleaned_goal(catch(or(and(Goal, Handler), Failed), _, Raised), Goal, Handler) :-
    Handler = and(declared(Properties, cleanup(_, _), _), _),
    memberchk(defers, Properties),
    Failed == and(Handler, fail),
    Raised = and(Again, and(builtin(throw(_), _), fail)),
    Again == Handler.

%!  endless_answers(+Leaf:any, -Answer:any) is semidet.
%
%   Leaf has no answer but those that `repeat, Answer` may have. Where Answer fails, Leaf has no
%   more answers, unless a constraint made it fail.

endless_answers(builtin(repeat, _), Answer) =>
    Answer = true.
endless_answers(builtin(between(_, Limit, Number), _), Answer),
        ( Limit == inf ; Limit == infinite ) =>
    Properties = [terminates([]), semidet, chooses(Number), gives([], [integer(Number)])],
    Answer = declared(Properties, oracle(Number), at(none, 0)).
endless_answers(_, _) =>
    fail.

%!  may_become_compound(+Leaf:compound, -Variables:list) is det.
%
%   Leaf, a built-in or a declared goal, binds no other variable to a compound term.

may_become_compound(Leaf, Variables) :-
    leaf_properties(Leaf, Properties),
    (   ( memberchk(constraint(fd), Properties) ; memberchk(constraint(fd, _), Properties) )
    ->  Bindable = []
    ;   memberchk(binds(Terms), Properties)
    ->  Bindable = Terms
    ;   Bindable = Leaf
    ),
    term_variables(Bindable, All),
    exclude(becomes_atomic(Properties), All, Variables).

%!  becomes_atomic(+Properties:list, @Variable:any) is nondet.

becomes_atomic(Properties, Variable) :-
    member(gives([], Results), Properties),
    member(Result, Results),
    memberchk(Result, [atomic(Term), atom(Term), number(Term), integer(Term)]),
    Term == Variable.

%!  never_fails(+Leaf:any, -Outputs:list) is semidet.
%
%   Leaf succeeds or raises if Outputs are unbound variables that occur nowhere else in it.

never_fails(Leaf, Outputs) :-
    (   Leaf = builtin(Goal, _),
        total(Goal, Listed)
    ->  Outputs = Listed
    ;   leaf_properties(Leaf, Properties),
        (   member(Property, Properties),
            delivers(Property, Leaf, Output)
        ->  Outputs = [Output]
        ;   member(Property, Properties),
            memberchk(Property, [ output, raises, succeeds([]), adds(_, _, _), removes_all(_, _),
                                  sets(_, _, _, _) ])
        ->  Outputs = []
        )
    ).

delivers(reads(_, Item, _), Leaf, Item) :-
    only_reads(Leaf).
delivers(peeks(_, Item, _), Leaf, Item) :-
    only_reads(Leaf).
delivers(gets(_, _, Value), _, Value).
delivers(succeeds([var(Output)]), _, Output).

total(Result is _, [Result]).
total(Goal, [Term|Results]) :-
    term_reader(Goal, Term, Options),
    read_results(Options, Results).
total(read_string(_, Length, String), [String]) :-
    integer(Length).
total(read_string(_, _, _, End, String), [End, String]).
total(read_line_to_codes(_, Codes, Tail), [Codes, Tail]).
total(Goal, [Count]) :-
    memberchk(Goal, [line_count(_, Count), character_count(_, Count), byte_count(_, Count)]).
total(format(Format, Arguments), []) :-
    format_calls(Format, Arguments, Calls),
    \+ memberchk(goal(_), Calls).
total(format(Sink, Format, Arguments), []) :-
    atom(Sink),
    total(format(Format, Arguments), []).
total(Goal, []) :-
    functor(Goal, Name, Arity),
    memberchk(Name/Arity,
              [ format/1, put_char/1, put_char/2, put_code/1, put_code/2, put_byte/1, put_byte/2,
                put/1, put/2, tab/1, tab/2, nl/1, write/2, writeln/2, writeq/2, write_canonical/2,
                flush_output/1, skip/1, skip/2, close/1, close/2, seen/0, told/0 ]).
