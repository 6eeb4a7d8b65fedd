:- module(nonterm_program_unmodelled,
          [ unmodelled/2                % +Goal, -Why
          ]).
:- use_module(library(lists)).

/** <module> Why a built-in without a row is opaque

The reason is for the reader of a report; no claim depends on it.
*/

%!  unmodelled(+Goal:callable, -Why:atom) is det.

unmodelled(Goal, Why) :-
    functor(Goal, Name, Arity),
    (   family(Family, Prefixes),
        member(Prefix, Prefixes),
        sub_atom(Name, 0, _, _, Prefix)
    ->  Why = Family
    ;   current_predicate(system:Name/Arity),
        predicate_property(system:Goal, meta_predicate(Head)),
        arg(_, Head, Mark),
        integer(Mark)
    ->  Why = meta_call
    ;   Why = foreign
    ).

family(coroutine, [freeze, frozen, when, put_attr, get_attr, del_attr, attvar, shift, reset]).
family(input, [read, get_char, get_code, get_byte, get0, get_single, peek_, skip, at_end_of]).
family(dynamic, [assert, retract, clause, abolish, record, erase, current_predicate]).
family(side_effect, [ nb_, b_, setarg, flag, set_, open, close, see, tell, told, op, consult,
                      print, format, write, put, thread_, shell, tnot, debug, portray, listing ]).
family(meta_call, [phrase, call, aggregate_all, must_be, is_of_type, >>, assertion]).
