:- module(bench_skeleton, [file_skeleton/2]).
:- use_module(library(lists)).
:- use_module('../../prolog/nonterm/program').
:- use_module('../../prolog/nonterm/source').

/** <module> Skeletons in the form that the transcription of Appendix A reads
*/

%!  file_skeleton(+File:atom, -Skeleton:list(pair)) is det.
%
%   Skeleton has `Head-Goals` for each clause of File's skeleton.

file_skeleton(File, Skeleton) :-
    load_source(user, [file(File), semantics(skeleton)], Source),
    source_keys(Source, Keys),
    source_program(Source, Keys, Program),
    findall(Head-Goals,
            (   member(Key, Keys),
                program_clauses(Program, Key, Clauses),
                member(clause(Head, Body, _), Clauses),
                phrase(goals(Body), Goals)
            ),
            Skeleton).

goals(true) -->
    [].
goals(and(First, Second)) -->
    goals(First),
    goals(Second).
goals(call(_, Goal, _)) -->
    [Goal].
