:- module(test_patch, []).
:- use_module(library(filesex)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../prolog/nonterm/report/diff').
:- use_module('../prolog/nonterm/report/patch').
:- use_module('../prolog/nonterm/source').
:- use_module('../prolog/nonterm/verdict').
:- use_module('support/command').
:- use_module('support/polyhedra').

git_installed :-
    absolute_file_name(path(git), _, [access(execute), file_errors(fail)]).

write_octets(File, Octets) :-
    setup_call_cleanup(open(File, write, Out, [encoding(octet)]), write(Out, Octets), close(Out)).

%   applied(+Name, +Before, :Patching, -After): the texts are octets.

applied(Name, Before, Patching, After) :-
    in_scratch([], Directory,
               (   directory_file_path(Directory, Name, File),
                   write_octets(File, Before),
                   call(Patching, File, Patch),
                   directory_file_path(Directory, 'repair.diff', Diff),
                   write_octets(Diff, Patch),
                   shell_run(Directory, "git -c core.autocrlf=false apply repair.diff",
                             run(0, _, _)),
                   read_file_to_string(File, After, [encoding(octet), bom(false)])
               )).

repair(Subject, File, Patch) :-
    Options = [file(File), time_limit(60)],
    load_source(user, Options, Source),
    subject_verdict(Source, Subject, Options, Verdict),
    repair_patch(Source, Subject, Verdict, Options, Patch).

splices(Text, Splices, _, Patch) :-
    unified_diff("f.txt", Text, Splices, Patch).

%   case(Name, Subject, Before, After)

case('guard.pl', mode(d(+)),
     "d(0).\nd(N) :-\n\tM is N - 1,  % one less\n\td(M).\n",
     "d(0).\nd(N) :-\n\tN > 0,\n\tM is N - 1,  % one less\n\td(M).\n").
case('two words.pl', mode(d(+)),
     "d(0). /* go */ d(N) :- M is N-1, d(M).",
     "d(0). /* go */ d(N) :- N > 0, M is N-1, d(M).").
case('crlf.pl', mode(d(+)),
     "d(0).\r\nd(N) :-\r\n  M is N-1,\r\n  d(M).\r\n",
     "d(0).\r\nd(N) :-\r\n  N > 0,\r\n  M is N-1,\r\n  d(M).\r\n").
case('utf8.pl', mode(n(-,+)),
     "% \xC3\\xA9\t\xC3\\xA9\\nn([], 0).\nn(['\xE2\\x82\\xAC\'|T], N) :- n(T, M), (N = s( M )).\n",
     "% \xC3\\xA9\t\xC3\\xA9\\nn([], 0).\nn(['\xE2\\x82\\xAC\'|T], N) :- (N = s( M )), n(T, M).\n").
case('latin.pl', mode(d(+)),
     "d(0). % \xE9\\nd(N) :- M is N-1, write('\xE9\'), d(M).\n",
     "d(0). % \xE9\\nd(N) :- N > 0, M is N-1, write('\xE9\'), d(M).\n").
case('bom "q".pl', mode(r(+,-)),
     "\xEF\\xBB\\xBF\r(a, b).\nr(A, B) :- r(B, A).",
     "\xEF\\xBB\\xBF\:- table r/2.\nr(a, b).\nr(A, B) :- r(B, A).").
case('tables.pl', query(s(a, _)),
     "s(X, Z) :- s(X, Y), w(Y, Z).\ns(a, b).\n\n\n\n\n\n\n\nw(A, C) :- w(A, B), w(B, C).\n",
     ":- table s/2.\ns(X, Z) :- s(X, Y), w(Y, Z).\ns(a, b).\n\n\n\n\n\n\n\n\c
      :- table w/2.\nw(A, C) :- w(A, B), w(B, C).\n").
case('grammar.pl', query(phrase(e, [n])),
     ":- op(200, xfy, ~).\ne --> e, [a~b], e.\ne --> [n].\n",
     ":- op(200, xfy, ~).\n:- table e//0.\ne --> e, [a~b], e.\ne --> [n].\n").

:- begin_tests(patch, [condition((git_installed, polyhedra_built))]).

test(git_applies_it, [forall(case(Name, Subject, Before, Expected)), After == Expected]) :-
    applied(Name, Before, repair(Subject), After).

test(no_repair_no_patch, fail) :-
    applied('up.pl', "u(X) :- u(f(X)).\n", repair(mode(u(+))), _).

test(no_patch_without_a_file, fail) :-
    Options = [clauses([r(a, b), (r(A, B) :- r(B, A))])],
    load_source(user, Options, Source),
    subject_verdict(Source, mode(r(+,-)), Options, Verdict),
    repair_patch(Source, mode(r(+,-)), Verdict, Options, _).

test(splices_on_one_line_and_on_near_lines, After == "Xb\nY\ncZ\nd\ne\nW") :-
    Text = "ab\ncc\nd\ne\nf",
    applied('f.txt', Text,
            splices(Text, [splice(0, 1, "X"), splice(3, 3, "Y\n"), splice(4, 5, "Z"),
                           splice(10, 11, "W")]),
            After).

:- end_tests(patch).
