:- module(world_cases,
          [ world_case/4,               % ?Name, ?Subject, ?Assumptions, ?Text
            world_slip/4                % ?Name, ?Old, ?New, ?Witness
          ]).

/** <module> Loops over input, facts, counters and delays, and the slips that make them loop

A slip replaces the text Old of its case by New, after which Witness loops.
*/

:- discontiguous world_case/4, world_slip/4.

world_case(terms, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), loop(S), done(S).
     loop(S) :- read(S, T), ( T == end_of_file -> close(S) ; use(T, S), loop(S) ).
     use(_, _).
     done(_).").
world_slip(terms, "end_of_file", "quit", go("a.")).
world_slip(terms, "use(_, _).", "use(_, S) :- seek(S, 0, bof, _).", go("a.")).
world_slip(terms, "use(T, S), loop(S)", "open_string(\"a.\", R), loop(R)", go("a.")).
world_slip(terms, "use(_, _).", "use(_, S) :- \\+ \\+ seek(S, 0, bof, _).", go("a.")).

world_case(fields, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), loop(S).
     loop(S) :- read_string(S, \",\", \"\", End, Field), ( End == -1 -> last(Field, S) ; loop(S) ).
     last(_, _).").
world_slip(fields, "last(_, _).", "last(Field, S) :- string(Field), loop(S).", go("a")).

world_case(menu, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), menu(S).
     menu(S) :- read(S, Choice), ( memberchk(Choice, [quit, end_of_file]) -> true ; menu(S) ).").
world_slip(menu, "end_of_file", "exit", go("")).

world_case(resumed, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), next(S, C), use(C, S), fail.
     next(S, C) :- get_char(S, D), D \\== end_of_file, ( C = D ; next(S, C) ).
     use(_, _).").
world_slip(resumed, "use(_, _).", "use(_, S) :- seek(S, 0, bof, _).", go("a")).

world_case(one_after_another, mode(go(+)), [finite_input],
    "go([]).
     go([Text|Texts]) :- open_string(Text, S), codes(S, _), go(Texts).
     codes(S, Cs) :- get_code(S, C), codes(C, S, Cs).
     codes(-1, _, Cs) :- !, Cs = [].
     codes(C, S, [C|Cs]) :- get_code(S, D), codes(D, S, Cs).").
world_slip(one_after_another, "!, Cs = []", "Cs = []", go(["a"])).
world_slip(one_after_another, "get_code(S, D)", "peek_code(S, D)", go(["ab"])).

world_case(at_end, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), open_string(\"b\", Other), loop(S, Other).
     loop(S, _) :- at_end_of_stream(S), !.
     loop(S, Other) :- get_char(S, _), loop(S, Other).").
world_slip(at_end, "get_char(S, _)", "get_char(Other, _)", go("a")).
world_slip(at_end, "get_char(S, _)", "peek_char(S, _)", go("a")).

world_case(errors, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), close(S), loop(S).
     loop(S) :- catch(get_char(S, C), _, fail), C \\== end_of_file, loop(S).").
world_slip(errors, "_, fail)", "_, true)", go("a")).

world_case(repeat, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), repeat, read(S, T), use(T, S), !.
     use(end_of_file, _) :- !, nl.
     use(T, _) :- write(T), fail.").
world_slip(repeat, "S), !.", "S).", go("")).
world_slip(repeat, "!, nl.", "!, fail.", go("")).
world_slip(repeat, "use(end_of_file, _)", "use(_, _) :- !, fail. use(end_of_file, _)", go("")).
world_slip(repeat, "use(T, _) :- write(T)", "use(_, S) :- seek(S, 0, bof, _)", go("a.")).
world_slip(repeat, "use(T, S), !", "use(T, S), \\+ \\+ !", go("")).

world_case(repeat_as_generator, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), forall(line(S, L), use(L, S)).
     line(S, L) :- repeat, ( at_end_of_stream(S) -> !, fail ; read_line_to_string(S, L) ).
     use(_, _).").
world_slip(repeat_as_generator, "use(_, _).", "use(_, S) :- seek(S, 0, bof, _).", go("a")).
world_slip(repeat_as_generator, "!, fail", "fail", go("a")).

world_case(nothing_is_found_in_the_mark_of_the_end, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), loop(S).
     loop(S) :- read_line_to_string(S, L), ( fits(L) -> loop(S) ; true ).
     fits(L) :- sub_string(L, _, _, _, \":\").
     fits(L) :- string_concat(\"#\", _, L).
     fits(L) :- split_string(L, \",\", \"\", [_, _]).").
world_slip(nothing_is_found_in_the_mark_of_the_end, "\":\"", "\"_\"", go("")).
world_slip(nothing_is_found_in_the_mark_of_the_end, "\"#\"", "end", go("")).
world_slip(nothing_is_found_in_the_mark_of_the_end, "[_, _]", "[_]", go("")).

world_case(repeat_on_an_unknown_stream, mode(go(?)), [finite_input],
    "go(S) :- repeat, get_char(S, C), C == end_of_file, !.").
world_slip(repeat_on_an_unknown_stream, "get_char(S, C)", "open_string(\"a\", S), get_char(S, C)",
           go(_)).

world_case(repeat_with_helpers, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), item(S, C), open_string(C, R), close(R), fail.
     item(S, C) :- repeat, ( done(S) -> !, fail ; next(S, C) ).
     done(S) :- at_end_of_stream(S).
     next(S, C) :- get_char(S, C).").
world_slip(repeat_with_helpers, "next(S, C) ).", "open_string(\"a\", R), next(R, C) ).", go("a")).

world_case(repeat_in_a_condition, mode(go(+, -)), [finite_input],
    "go(Text, C) :-
         open_string(Text, S), once(( repeat, get_char(S, D), D == end_of_file )), C = D.").
world_slip(repeat_in_a_condition, "get_char(S, D)", "get_char(S, D), C = D", go("", x)).

world_case(last_words, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), loop(S), rewind(S), fail.
     loop(S) :- get_char(S, C), ( C == end_of_file -> rewind(S), done ; use(C), loop(S) ).
     rewind(S) :- seek(S, 0, bof, _).
     use(_).
     done :- fail.
     done.").
world_slip(last_words, "-> rewind(S), done", ", rewind(S), fail -> true", go("a")).
world_slip(last_words, "loop(S) ).", "loop(S) ). loop(S) :- loop(S).", go("a")).
world_slip(last_words, "use(C), loop(S)", "use(C), loop(S), loop(S)", go("a")).
world_slip(last_words, "use(C), loop(S)", "( use(C) ; true ), loop(S)", go("a")).
world_slip(last_words, "use(C), loop(S)", "( loop(S) ; loop(S) )", go("a")).
world_slip(last_words, "use(C), loop(S)", "catch(( loop(S), throw(a) ), a, loop(S))", go("a")).

world_case(asserted_clause, mode(go(+)), [finite_input],
    ":- dynamic loop/1.
     go(Text) :- asserta(( loop(R) :- use(R), fail )), open_string(Text, S), loop(S).
     loop(S) :- get_char(S, C), C \\== end_of_file, !, loop(S).
     use(_).").
world_slip(asserted_clause, "use(_).", "use(S) :- seek(S, 0, bof, _).", go("a")).

world_case(other_streams, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), set_stream(S, alias(in)), loop(in).
     loop(S) :- next(S, C), ( C == end_of_file -> true ; use(S), loop(S) ).
     next(S, C) :- get_char(S, C).
     use(S) :- set_stream(S, line_position(0)), open_string(\"ab\", R), next(R, _), close(R).").
world_slip(other_streams, "next(R, _), close(R)", "set_stream(R, alias(S))", go("a")).
world_slip(other_streams, "next(R, _), close(R)", "seek(S, 0, bof, _)", go("a")).
world_slip(other_streams, "next(S, C), (", "open_string(\"a\", R), next(R, C), (", go("a")).
world_slip(other_streams, "use(S), loop(S)", "open_string(\"a\", R), loop(R)", go("a")).

world_case(reopened, mode(go(+)), [finite_input],
    "go(Name) :- source(F), open(F, read, _, [alias(Name)]), loop(Name).
     loop(S) :- get_char(S, C), C \\== end_of_file, source(F), open(F, read, R, []), close(R),
                loop(S).
     source(F) :- module_property(lists, file(F)).").
world_slip(reopened, "open(F, read, R, []), close(R)", "close(S), open(F, read, _, [alias(S)])",
           go(first_alias)).
world_slip(reopened, "open(F, read, R, []), close(R)",
           "close(S), Options = [alias = S], open(F, read, _, Options)", go(second_alias)).

world_case(pieces, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), loop(S).
     loop(S) :- at_end_of_stream(S), !.
     loop(S) :- ( peek_char(S, #) -> skip(S, 10) ; read_string(S, 4, _) ), loop(S).").
world_slip(pieces, "S, 4, _", "S, 0, _", go("a")).
world_slip(pieces, "read_string(S, 4, _)", "peek_string(S, 4, _)", go("a")).
world_slip(pieces, "at_end_of_stream(S), !", "character_count(S, 9), !", go("#")).

world_case(classes, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), blanks(S).
     blanks(S) :- peek_char(S, C), char_type(C, space), !, get_char(S, _), blanks(S).
     blanks(_).").
world_slip(classes, "space", "end_of_file", go("")).
world_slip(classes, "char_type(C, space)", "\\+ char_type(C, alpha)", go("")).

world_case(variable_names, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), loop(S).
     loop(S) :- read_term(S, T, [variable_names(Names)]), T \\== end_of_file, named(Names), loop(S).
     named([]).
     named([Name = Name|Names]) :- named(Names).").
world_slip(variable_names, "(Names)]", "(Names), variable_names(_)]", go("a.")).

world_case(options, mode(go(+)), [finite_input],
    "go(Text) :-
         open_string(Text, S), repeat, read_term(S, T, [variable_names(Names), module(user)]),
         format(user_error, \"\", []), ignore(use(Names)), T == end_of_file, !.
     use([_]).").
world_slip(options, "variable_names(Names)", "variable_names([Names])", go("")).
world_slip(options, "variable_names(Names)", "variable_names(T)", go("")).
world_slip(options, "repeat,", "Names = none, repeat,", go("")).
world_slip(options, "ignore(use(Names))", "use(Names)", go("")).
world_slip(options, "format(user_error, \"\", [])", "format(\"~@\", [fail])", go("")).
world_slip(options, "format(user_error, \"\", [])", "format(atom(a), \"\", [])", go("")).

world_case(numbered, mode(go(+, -)), [finite_input],
    "go(Text, N) :-
         open_string(Text, S), between(1, inf, N), get_char(S, C),
         ( C == end_of_file -> ! ; true ).").
world_slip(numbered, "-> !", "-> fail", go("", _)).
world_slip(numbered, "get_char(S, C),", "get_char(S, C), N < 0,", go("", _)).
world_slip(numbered, "between(1, inf, N)", "repeat, between(1, inf, N)", go("", 0)).
world_slip(numbered, "between(1, inf, N)", "freeze(N, fail), between(1, inf, N)", go("", _)).

world_case(hooks, mode(go(+)), [finite_input],
    "go(Text) :- open_string(Text, S), setup_call_cleanup(true, items(S), rewind(S)), fail.
     items(_).
     items(S) :- get_char(S, C), C \\== end_of_file, format(\"~@\", [show(item(S))]), items(S).
     show(item(_)).
     show(start(S)) :- rewind(S).
     rewind(S) :- seek(S, 0, bof, _).").
world_slip(hooks, "show(item(S))", "show(start(S))", go("a")).
world_slip(hooks, "true, items(S), rewind(S)), fail", "true, items(S), true), rewind(S), fail",
           go("a")).
world_slip(hooks, "setup_call_cleanup(true, items(S), rewind(S))",
           "items(S), setup_call_cleanup(true, true, rewind(S))", go("a")).

world_case(retract, mode(go(+)), [],
    ":- dynamic job/1, log/1.
     go(Job) :- assertz(job(Job)), work, after.
     work :- retract(job(J)), run(J), work.
     work.
     run(J) :- assertz(log(J)).
     after.").
world_slip(retract, "assertz(log(J))", "assertz(job(J))", go(a)).
world_slip(retract, "retract(job(J))", "job(J)", go(a)).
world_slip(retract, "retract(job(J))", "snapshot(retract(job(J)))", go(a)).

world_case(retract_resumed, mode(go), [],
    ":- dynamic job/1.
     go :- assertz(job(1)), work, after.
     work.
     work :- retract(job(_)), work.
     after.").
world_slip(retract_resumed, "     after.", "after :- assertz(job(1)).", go).

world_case(repeat_retract, mode(go), [],
    ":- dynamic job/1.
     go :- assertz(job(1)), repeat, ( retract(job(J)) -> run(J), fail ; ! ).
     run(_).").
world_slip(repeat_retract, "run(_).", "run(J) :- asserta(job(J)).", go).

world_case(flag, mode(go(integer)), [integer_arithmetic],
    "go(Max) :- flag(world_cases, N, N + 1), N < Max, other, go(Max).
     other.").
world_slip(flag, "N + 1", "N", go(1000000000)).
world_slip(flag, "N + 1", "N - 1", go(1000000000)).
world_slip(flag, "other.", "other :- flag(world_cases, _, 0).", go(1000000000)).

world_case(global, mode(go(integer)), [integer_arithmetic],
    "go(Tries) :- nb_setval(left, Tries), repeat, take(Left), other, Left =< 0, !.
     take(M) :- nb_getval(left, N), M is N - 1, nb_setval(left, M).
     other.").
world_slip(global, "nb_setval(left, M)", "b_setval(left, M)", go(3)).
world_slip(global, "nb_setval(left, M)", "nb_setval(right, M)", go(3)).
world_slip(global, "other.", "other :- nb_setval(left, 3).", go(3)).
world_slip(global, "Left =< 0", "Left =:= 0", go(0)).

world_case(counted_elsewhere, mode(go), [integer_arithmetic],
    "go :- nb_setval(rounds, 0), loop.
     loop :- next(N), ( N >= 10 -> true ; loop ).
     next(M) :- nb_getval(rounds, N), M is N + 1, nb_setval(rounds, M).").
world_slip(counted_elsewhere, "rounds, M)", "rounds, N)", go).
world_slip(counted_elsewhere, "next(N), (", "\\+ \\+ nb_setval(rounds, 1), next(N), (", go).

world_case(lazy_list, mode(go(+)), [],
    "go(List) :- from(1, Numbers), pair(List, Numbers).
     from(N, S) :- freeze(S, ( S = [N|Rest], M is N + 1, from(M, Rest) )).
     pair([], _). pair([_|T], [_|Ns]) :- pair(T, Ns).").
world_slip(lazy_list, "freeze(S", "freeze(N", go([a])).
world_slip(lazy_list, "from(M, Rest)", "from(N, S)", go([a])).
world_slip(lazy_list, "from(M, Rest)", "from(M, Rest), Rest = [_|_]", go([a])).
world_slip(lazy_list, "pair(T, Ns)", "pair([a|T], Ns)", go([a])).
world_slip(lazy_list, "pair(List, Numbers)", "memberchk(List, Numbers)", go([a])).
world_slip(lazy_list, "pair(List, Numbers)", "subtract(List, Numbers, _)", go([a])).

world_case(lazy_helper, mode(go), [],
    "go :- ones(A), ones(A), A = [X|_], X = _.
     ones(S) :- freeze(S, more(S)).
     more([1|Rest]) :- ones(Rest).").
world_slip(lazy_helper, "more([1|Rest]) :- ones(Rest).",
           "more([1, 1|Rest]) :- ones(Rest). more([1|Rest]) :- ones(Rest).", go).
world_slip(lazy_helper, "[X|_], X = _.",
           "[_|_]. go :- twos(A), A = [X|X].
            twos(S) :- freeze(S, ( S = [[Y|Y]|Rest], twos(Rest) )).", go).

world_case(propagation, query(go([1|_])), [],
    ":- use_module(library(clpfd)).
     go(Digits) :- Total #< 20, value(Digits, 0, Total).
     value([], V, V).
     value([D|Ds], V0, V) :- D in 0..1, V1 #= 2 * V0 + D, V #>= V1, value(Ds, V1, V).").
world_slip(propagation, "2 * V0", "1 * V0", go([1|_])).
world_slip(propagation, "Total #< 20", "Total #> 20", go([1|_])).
world_slip(propagation, "V #>= V1", "( V #>= V1 -> true ; true )", go([1|_])).

world_case(expression, query(go), [],
    ":- use_module(library(clpfd)).
     go :- N is 2 - 2, T #> 0, T #< 0, N = _, spin.
     spin :- spin.").
world_slip(expression, "N is 2 - 2", "T =.. [+, _, _]", go).
world_slip(expression, "N is 2 - 2", "findall(_ + _, true, [T])", go).
world_slip(expression, "N is 2 - 2", "catch(throw(_ + _), T, true)", go).
