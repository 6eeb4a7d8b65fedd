:- module(test_lint, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('support/command').
:- use_module('support/subprocess').

%   documented(Warned, Name, ModeLine, Clauses)

documented(true,  grow,    "grow(+X) is semidet",       "grow(X) :- grow(f(X)).").
documented(true,  counted, "counted(-N) is det",        "counted(0). counted(s(N)) :- counted(N).").
documented(true,  hangs,   "hangs(+X) is nondet",       "hangs(X) :- hangs(X).").
documented(true,  typed,   "typed(+L:list) is det",     "typed(L) :- typed(L).").
documented(true,  sum,     "sum// is semidet",          "sum --> sum, [a].").
documented(false, natural, "natural(-N) is multi",      "natural(0). natural(s(N)) :- natural(N).").
documented(false, walk,    "walk(+L) is semidet",       "walk([]). walk([_|T]) :- walk(T).").
documented(false, guarded, "guarded(+N:nonneg) is det", "guarded(-1) :- guarded(-1).").
documented(false, own,     "own(+T:tree) is det",       "own(odd) :- own(odd).").
documented(false, letters, "letters// is semidet",      "letters --> [a], letters.").

warned(Errors, Name) :-
    format(string(Part), "The documented mode ~w(", [Name]),
    has_text(Errors, Part).

:- begin_tests(lint).

test(check_warns_of_broken_promises_only, Warned == Expected) :-
    findall(Text,
            (   documented(_, _, Line, Clauses),
                format(string(Text), "%!  ~s.~n%~n%   Text.~n~n~s~n~n", [Line, Clauses])
            ),
            Texts),
    append(Texts, [":- begin_tests(own).\ntest(own) :- true.\n:- end_tests(own).\n"], All),
    atomics_to_string(All, Program),
    command_run(['own.pl'-Program],
                "\"${SWIPL:-swipl}\" -q -f none -p library=\"$PACK/prolog\" \c
                 -g 'use_module(library(nonterm/lint))' -g check -t halt own.pl",
                run(_, _, Errors)),
    findall(Name, documented(_, Name, _, _), Names),
    include(warned(Errors), Names, Warned),
    findall(Name, documented(true, Name, _, _), Expected),
    output_lines(Errors, [First|_]),
    has_text(First, "own.pl:5"),
    has_text(Errors, "[input-hangs]").

test(a_line_of_unknown_arguments_counts_only_for_looping_modes,
     forall(member(Goal-Expected, [list_looping_modes-true, list_likely_loops-false]))) :-
    format(string(Command),
           "\"${SWIPL:-swipl}\" -q -f none -p library=\"$PACK/prolog\" \c
            -g 'use_module(library(nonterm/lint))' -g ~w -t halt own.pl", [Goal]),
    command_run(['own.pl'-"%!  twin(?A, ?B) is semidet.\n%\n%   Text.\n\n\c
                           twin([], []).\ntwin([_|A], [_|B]) :- twin(A, B).\n"],
                Command, run(_, _, Errors)),
    ( warned(Errors, twin) -> Expected == true ; Expected == false ).

:- end_tests(lint).
