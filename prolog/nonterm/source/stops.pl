:- module(nonterm_source_stops,
          [ stopping_goal/1,            % +Goal
            stopping_term/1,            % @Term
            stopping_error/1,           % @Directive
            stop_goal/2,                % @Term, -Goal
            unreached//2,               % +Rest, +Cause
            unreached_items/2           % +Items, -Consequences
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_forms).

/** <module> Where the loader gives up

It goes on after a directive that fails or raises an `error/2`. Anything else that is thrown ends
the load, and so do a few faults of the text. What comes later may then be missing from the program.
*/

%!  stopping_goal(+Goal:callable) is semidet.
%
%   Loading may end when a directive or a hook calls this built-in or library Goal. halt/1 does not
%   count: it leaves no process in which a query could meet half a program.

stopping_goal(throw(Ball)) :-
    !,
    \+ subsumes_term(error(_, _), Ball).
stopping_goal(Goal) :-
    goal_key(_, Goal, _:Name/_),
    memberchk(Name, [abort, thread_exit, call_with_time_limit]).

%!  stopping_term(@Term:any) is semidet.
%
%   The loader reads no further in a file that has Term.

stopping_term(Term) :-
    (   ( var(Term) ; Term == end_of_file )
    ->  true
    ;   directive_goal(Term, Goal),
        (   var(Goal)
        ->  true
        ;   Goal = encoding(Encoding)
        ->  \+ known_encoding(Encoding)
        ;   compound(Goal),
            compound_name_arguments(Goal, Name, [Specification]),
            memberchk(Name, [ dynamic, multifile, discontiguous, thread_local, volatile, public,
                              module_transparent, noprofile, non_terminal, det ]),
            unbound_part(Specification)
        )
    ).

known_encoding(Encoding) :-
    setup_call_cleanup(open_null_stream(Out),
                       if_clause(set_stream(Out, encoding(Encoding))),
                       close(Out, [force(true)])).

unbound_part(Specification) :-
    (   var(Specification)
    ->  true
    ;   memberchk(Specification, [(A, B), [A|B]]),
        ( unbound_part(A) -> true ; unbound_part(B) )
    ).

%!  stopping_error(@Directive:any) is semidet.
%
%   The same holds if Directive raises an error.

stopping_error(Directive) :-
    subsumes_term((:- include(_)), Directive).

%!  stop_goal(@Term:any, -Goal:callable) is det.
%
%   Goal names such a Term as a cause.

stop_goal(Term, Goal) :-
    ( directive_goal(Term, Written) -> true ; Written = Term ),
    ( var(Written) -> Goal = call(_) ; Goal = Written ).

%!  unreached_items(+Items:list, -Consequences:list) is det.
%
%   Each item `stops(Owner, Cause)` spoils what is left of the file Owner.

unreached_items(Items, Consequences) :-
    (   memberchk(stops(_, _), Items)
    ->  phrase(stopped_files(Items), Consequences)
    ;   Consequences = []
    ).

stopped_files([]) -->
    [].
stopped_files([Item|Items]) -->
    (   { Item = stops(Owner, Cause), once(append(Rest, [end(Owner, _)|Later], Items)) }
    ->  unreached(Rest, Cause),
        stopped_files(Later)
    ;   stopped_files(Items)
    ).

%!  unreached(+Rest:list, +Cause:compound)// is det.
%
%   The predicates that the items Rest define, declare or import are spoiled by Cause.

unreached(Rest, Cause) -->
    { convlist(item_key, Rest, All), sort(All, Keys) },
    foldl(unreached_key(Cause), Keys).

item_key(clause(Key, _, _), Key).
item_key(property(Key, _, _), Key).
item_key(import(Key, _, _), Key).
item_key(varies(_, Module:Fact, _), Key) :-
    goal_key(Module, Fact, Key).

unreached_key(Cause, Key) -->
    [unmodelled(predicate(Key), Cause)].
