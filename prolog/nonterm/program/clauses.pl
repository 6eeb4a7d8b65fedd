:- module(nonterm_program_clauses,
          [ translated_clauses//4       % +Key, +Pattern, +Context, -Predicate
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../source/rules').
:- use_module(bindings).
:- use_module(body).
:- use_module(leaves).
:- use_module(lookup).
:- use_module(matching).

/** <module> From a definition to its clauses in the program's form

To the requests of body.pl this adds `hungry(Positions)`: the head arguments that hold a variable
which a clause wants.
*/

%!  translated_clauses(+Key:compound, +Pattern:callable, +Context:compound,
%!                    -Predicate:pair)// is det.
%
%   Predicate is `Clauses-Tabling` for the calls of Key that are instances of Pattern. Context is
%   `Lookup-Hungry`.

translated_clauses(Key, Pattern, Lookup-Hungry, Clauses-Tabling) -->
    { ( Key = clone(Original, _) -> true ; Original = Key ),
      Original = Module:_,
      lookup(Lookup, Original, Target),
      target_status(Lookup, Target, Status),
      first_place(Target, File, Line),
      Context = in(Module, at(File, Line), Lookup, Hungry),
      Whole = origin(File, Line, Key, 1)
    },
    (   { Status = clauses(Original, Properties, Assumed) }
    ->  { Target = predicate(_, Entries, _) },
        [assumes(Assumed)],
        tabling(Properties, Lookup, Tabling, Known),
        (   { Known == true }
        ->  { meta_positions(Properties, Meta) },
            entries(Entries, 1, for(Key, Pattern, Meta, Lookup, Hungry), Clauses0, Last),
            { last_clauses(Entries, Module:Pattern, Key, Last),
              ( Clauses0 == [] -> Clauses = [clause(Pattern, fail, Whole)] ; Clauses = Clauses0 )
            }
        ;   { Clauses = [clause(Pattern, opaque(side_effect, Pattern, at(File, Line)), Whole)] }
        )
    ;   clause_body(Pattern, Pattern, Context, Body),
        { Clauses = [clause(Pattern, Body, Whole)], Tabling = none }
    ).

first_place(Target, File, Line) :-
    (   Target = predicate(_, [entry(_, _, _, File, Line)|_], _)
    ->  true
    ;   File-Line = none-0
    ).

tabling(Properties, Lookup, Tabling, Known) -->
    (   { \+ memberchk(tabled(_), Properties) }
    ->  { Tabling-Known = none-true }
    ;   { memberchk(tabled(moded(Modes0)), Properties) }
    ->  (   joins(Modes0, Lookup, Modes)
        ->  { Tabling-Known = moded(Modes)-true }
        ;   { Tabling-Known = none-false }
        )
    ;   { Tabling-Known = variant-true }
    ).

joins([], _, []) -->
    [].
joins([Mode0|Modes0], Lookup, [Mode|Modes]) -->
    (   { Mode0 = lattice(Named) }
    ->  { lookup(Lookup, Named, Target),
          Target \= undefined(_),
          target_key(Target, Key),
          Mode = lattice(Key)
        },
        [calls(Key)]
    ;   { Mode = Mode0 }
    ),
    joins(Modes0, Lookup, Modes).

last_clauses(Entries, Module:Pattern, Key, Clauses) :-
    (   Entries = [entry(rule(_, match(_), _), _, _, _, _)|_]
    ->  last(Entries, entry(_, _, _, File, Line)),
        length([_|Entries], Number),
        copy_term(Pattern, Head),
        functor(Head, Name, Arity),
        maplist(as_reported(Module), [Head, Name/Arity], [Call, PI]),
        Raise = throw(error(existence_error(matching_rule, Call), context(PI, _))),
        Clauses = [clause(Head, and(builtin(Raise, at(File, Line)), fail),
                          origin(File, Line, Key, Number))]
    ;   Clauses = []
    ).

as_reported(Module, Term, Reported) :-
    ( Module == user -> Reported = Term ; Reported = Module:Term ).

entries([], _, _, Clauses, Clauses) -->
    [].
entries([entry(Rule, _, _, File, Line)|Entries], Number, For, Clauses0, Last) -->
    { arg(1, For, Key),
      Next is Number + 1
    },
    (   rule_clause(Rule, For, at(File, Line), Head, Body)
    ->  { Clauses0 = [clause(Head, Body, origin(File, Line, Key, Number))|Clauses] }
    ;   { Clauses0 = Clauses }
    ),
    entries(Entries, Next, For, Clauses, Last).

% Fails for a clause that no instance of a clone's pattern can use.
rule_clause(rule(_:Head, unify, _:Body), for(_:_, _, [], _, _), _, Head, true) -->
    { Body == true },
    !.
rule_clause(Stored, for(Key, Pattern, Meta, Lookup, Hungry), At, Head, Body) -->
    { copy_term(Stored, rule(_:Written, Neck, Module:Goal0)),
      Context = in(Module, At, Lookup, Hungry),
      copy_term(Pattern, Call)
    },
    (   { neck_clause(Neck, Written, Goal0, Head0, Goal1) }
    ->  (   { Key = clone(_, _) }
        ->  { \+ Head0 \= Call, calls_marked(Goal1, Goal) },
            (   { unify_with_occurs_check(Head0, Call) }
            ->  { Head = Call },
                clause_body(Head, Goal, Context, Body)
            ;   { Head-Body = Call-opaque(meta_call, Call, At) }
            )
        ;   clause_body(Head0, Goal1, Context, Body0),
            { ignores_modules(Meta, Head0, Body0)
            ->  Head-Body = Head0-Body0
            ;   Head-Body = Call-opaque(meta_call, Call, At)
            }
        )
    ;   { Head-Body = Call-opaque(unreadable, Call, At) }
    ).

clause_body(Head, Goal, Context, Body, Requests, Tail) :-
    whole_body(Goal, Context, Body, Own, []),
    partition(subsumes_term(wants(_)), Own, Wants, Others),
    (   Wants == []
    ->  append(Others, Tail, Requests)
    ;   term_variables(Wants, Wanted),
        findall(Position,
                (   compound(Head),
                    arg(Position, Head, Argument),
                    once(( member(Variable, Wanted), contains_var(Variable, Argument) ))
                ),
                Positions),
        append([hungry(Positions)|Others], Tail, Requests)
    ).

% Where the caller is not known, neither is the module that it adds to a meta-argument. So only
% opaque goals may see that argument.
ignores_modules(Meta, Head, Body) :-
    forall(member(Position, Meta),
           (   arg(Position, Head, Argument),
               var(Argument),
               occurrences_of_var(Argument, Head, 1),
               occurrences_of_var(Argument, Body, Count),
               findall(Seen,
                       (   body_goal(Body, opaque(_, Goal, _)),
                           occurrences_of_var(Argument, Goal, Seen)
                       ),
                       Counts),
               sum_list(Counts, Count)
           )).
