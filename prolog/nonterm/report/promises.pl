:- module(nonterm_promises,
          [ broken_promise/5,           % +Source, +Line, +Options, -Key, -Witness
            promise_text/2              % +Head, -Text
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences)).
:- use_module('../source').
:- use_module('../verdict').
:- use_module(answers).
:- use_module(terms).

/** <module> Loops that a PlDoc mode line rules out

A line is broken only by a call that it clearly allows:

  - `+` asks for less than a ground term, so a ground one is allowed if it has the stated type.
    A partial list or another half-built term may not be, and is never held against the line.
  - `--` needs a variable. `-`, `?` and `@` take a variable, or a term of the stated type.
  - A grammar rule is taken to parse a ground list.
  - `nondet` and `multi`, or no word at all, may mean endless answers. They are broken only by a
    call that is known to hang after its last answer.
*/

%!  broken_promise(+Source, +Line:compound, +Options:list, -Key:compound, -Witness:callable)
%!      is semidet.
%
%   Line, mode(Head, Determinism) as xref_mode/3 gives it, allows Witness, which loops.

broken_promise(Source, mode(Written, Determinism), Options, Key, Witness) :-
    strip_module(Written, _, Head),
    Head =.. [Name|Specifications],
    length(Specifications, Arity),
    catch(source_key(Source, Name/Arity, Key), error(existence_error(procedure, _), _), fail),
    source_clauses(Source, Key, [_|_]),
    maplist(slot, Specifications, Stated),
    parsing(Key, Stated, Slots),
    maplist(slot_symbol, Slots, Symbols),
    Pattern =.. [Name|Symbols],
    Loops = [only(loops), max_effort(3)|Options],
    subject_verdict(Source, mode(Pattern), Loops, Verdict),
    Verdict = loops(Found, _),
    subject_outline(Source, mode(Pattern), Verdict, Outline),
    ( memberchk(neutral(Neutral), Outline) -> true ; Neutral = [] ),
    Found =.. [_|Arguments],
    limit(12, foldl(allowed(Neutral), Slots, Arguments, Allowed, 1, _)),
    Call =.. [Name|Allowed],
    subject_verdict(Source, query(Call), Loops, Confirmed),
    Confirmed = loops(Plain, _),
    against(Determinism, Source, Call, Confirmed, Options),
    !,
    in_user(Key, Plain, Witness).

slot(...(Specification), Slot) =>
    slot(Specification, Slot).
slot(Specification, Slot), compound(Specification), Specification =.. [Indicator, Type] =>
    Slot = slot(Indicator, Type).
slot(_, Slot) =>
    Slot = slot(?, any).

parsing(Module:Name/Arity, Stated, Slots) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, non_terminal),
        append(Own, [slot(?, list), Rest], Stated)
    ->  append(Own, [slot(+, list), Rest], Slots)
    ;   Slots = Stated
    ).

slot_symbol(slot(Indicator, _), Symbol) :-
    (   memberchk(Indicator, [+, ++, :, !])
    ->  Symbol = (+)
    ;   Symbol = (-)
    ).

%   Values that the slot allows: the search's own first, then small ones of the stated type. Of a
%   type that library(error) does not know, we can only use an argument whose value is irrelevant.

allowed(Neutral, Slot, Found, Value, Position, Next) :-
    Next is Position + 1,
    Slot = slot(Indicator, Type),
    (   slot_symbol(Slot, -),
        ( var(Found) ; Indicator == (--) )
    ->  true
    ;   slot_symbol(Slot, -)
    ->  (   true
        ;   known_type(Type),
            is_of_type(Type, Found),
            Value = Found
        )
    ;   known_type(Type)
    ->  distinct(Value, member(Value, [Found, [], 0, 1, a, "a", [a], [0], true])),
        is_of_type(Type, Value)
    ;   memberchk(Position, Neutral),
        Value = Found
    ).

known_type(Type) :-
    ground(Type),
    \+ \+ current_type(Type, _, _),
    forall(( Type = list(Element) ; Type = list_of(Element) ), known_type(Element)).

against(Determinism, Source, Call, Verdict, Options) :-
    (   memberchk(Determinism, [det, semidet, failure])
    ->  true
    ;   subject_outline(Source, query(Call), Verdict, Outline),
        loop_answers(Source, Call, Outline, Options, finite)
    ).

in_user(Module:_, Goal, Witness) :-
    (   ( Module == user ; predicate_property(user:Goal, imported_from(Module)) )
    ->  Witness = Goal
    ;   Witness = Module:Goal
    ).

%!  promise_text(+Head:callable, -Text:string) is det.
%
%   Head with its mode indicators alone, such as `append(+,?,-)`.

promise_text(Written, Text) :-
    strip_module(Written, _, Head),
    Head =.. [Name|Specifications],
    maplist(slot, Specifications, Slots),
    maplist(arg(1), Slots, Indicators),
    call_text(Name, Indicators, ",", Text).
