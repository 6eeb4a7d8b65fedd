:- module(nonterm_source_search_paths,
          [ clause_paths/4,             % +Rule, +File, +Where, -Paths
            directive_paths/4,          % +Goal, +Module, +File, -Paths
            computed_goal/2,            % +File, +Goal
            with_paths/3                % +Paths, +State0, -State
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(lines).

/** <module> The search paths that a program gives itself

They come from clauses for file_search_path/2 and library_directory/1, written or asserted. Only the
usual ways to compute a directory are followed. A path that is missed makes a file seem missing.
*/

%!  clause_paths(+Rule:compound, +File:atom, +Where:oneof([first, last]), -Paths:list) is det.
%
%   Paths are as in files.pl. A relative directory is tried from the working directory, as
%   SWI-Prolog does, and then from File's, where a project is mostly started.

clause_paths(rule(user:Head, unify, _:Body), File, Where, Paths) :-
    path_head(Head, Alias, Directory),
    !,
    findall(path(Alias, Full, Where),
            (   computed(Body, File),
                atom(Alias),
                ground(Directory),
                (   Full = Directory
                ;   atomic(Directory),
                    File \== none,
                    \+ is_absolute_file_name(Directory),
                    file_directory_name(File, Base),
                    Full = Base/Directory
                )
            ),
            Paths).
clause_paths(_, _, _, []).

path_head(file_search_path(Alias, Directory), Alias, Directory).
path_head(library_directory(Directory), library, Directory).

%!  with_paths(+Paths:list, +State0:dict, -State:dict) is det.
%
%   The reader's State has these Paths too.

with_paths([], State, State).
with_paths([Path|Paths], State0, State) :-
    partition(subsumes_term(path(_, _, first)), [Path|Paths], Firsts, Lasts),
    reverse(Firsts, Latest),
    append([Latest, State0.paths, Lasts], All),
    State = State0.put(paths, All).

%!  directive_paths(+Goal:any, +Module:atom, +File:atom, -Paths:list) is det.

directive_paths(Goal, Module, File, Paths) :-
    conjuncts(Goal, Goals),
    findall(Path, asserted_path(Goals, Module, File, Path), Paths).

asserted_path([Goal|Goals], Module, File, Path) :-
    nonvar(Goal),
    (   adds_fact(Goal, Fact, Where)
    ->  (   unqualify(Fact, Module, Home, Head),
            nonvar(Head),
            clause_paths(rule(Home:Head, unify, Home:true), File, Where, Paths),
            member(Path, Paths)
        ;   asserted_path(Goals, Module, File, Path)
        )
    ;   ignore(computed(Goal, File)),
        asserted_path(Goals, Module, File, Path)
    ).

adds_fact(asserta(Fact), Fact, first).
adds_fact(assertz(Fact), Fact, last).
adds_fact(assert(Fact), Fact, last).
% A path that is added only if its alias has none comes after those that the alias has.
adds_fact(Guarded, Fact, last) :-
    member(Form, [ (Test -> true ; Goal), (\+ Test -> Goal ; true), (\+ Test -> Goal),
                   (Test ; Goal) ]),
    subsumes_term(Form, Guarded),
    Form = Guarded,
    !,
    unqualify(Test, user, _, Head),
    nonvar(Head),
    path_head(Head, _, _),
    nonvar(Goal),
    adds_fact(Goal, Fact, _).

computed(Body, File) :-
    conjuncts(Body, Goals),
    maplist(computed_goal(File), Goals).

%!  computed_goal(+File:atom, +Goal:any) is semidet.
%
%   Goal is one of the usual ways to compute a path, and succeeds so while File is loaded.

computed_goal(File, Marked) :-
    nonvar(Marked),
    ( marked_goal(Marked, _, Goal) -> true ; Goal = Marked ),
    once(if_clause(path_goal(Goal, File))).

path_goal(true, _).
path_goal(A = B, _) :-
    unify_with_occurs_check(A, B).
path_goal(prolog_load_context(Key, Value), File) :-
    File \== none,
    (   Key == directory
    ->  file_directory_name(File, Value)
    ;   ( Key == source ; Key == file )
    ->  Value = File
    ).
path_goal(file_directory_name(Path, Directory), _) :-
    file_directory_name(Path, Directory).
path_goal(directory_file_path(Directory, Name, Path), _) :-
    ground(Directory-Name),
    (   is_absolute_file_name(Name)
    ->  Path = Name
    ;   atomic_list_concat([Directory, Name], /, Path)
    ).
path_goal(atom_concat(A, B, Path), _) :-
    ground(A-B),
    atom_concat(A, B, Path).
path_goal(atomic_list_concat(Parts, Path), _) :-
    atomic_list_concat(Parts, Path).
path_goal(atomic_list_concat(Parts, Separator, Path), _) :-
    ground(Parts),
    atomic_list_concat(Parts, Separator, Path).
