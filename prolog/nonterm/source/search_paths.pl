:- module(nonterm_source_search_paths,
          [ clause_paths/4,             % +Rule, +File, +Where, -Paths
            directive_paths/4           % +Goal, +Module, +File, -Paths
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

%!  directive_paths(+Goal:any, +Module:atom, +File:atom, -Paths:list) is det.

directive_paths(Goal, Module, File, Paths) :-
    conjuncts(Goal, Goals),
    findall(Path, asserted_path(Goals, Module, File, Path), Paths).

asserted_path([Goal|Goals], Module, File, Path) :-
    nonvar(Goal),
    (   memberchk(Goal-Where, [asserta(Fact)-first, assertz(Fact)-last, assert(Fact)-last])
    ->  (   unqualify(Fact, Module, Home, Head),
            nonvar(Head),
            clause_paths(rule(Home:Head, unify, Home:true), File, Where, Paths),
            member(Path, Paths)
        ;   asserted_path(Goals, Module, File, Path)
        )
    ;   ignore(computed(Goal, File)),
        asserted_path(Goals, Module, File, Path)
    ).

computed(Body, File) :-
    conjuncts(Body, Goals),
    maplist(computed_goal(File), Goals).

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
    atomic_list_concat([Directory, Name], /, Path).
path_goal(atom_concat(A, B, Path), _) :-
    ground(A-B),
    atom_concat(A, B, Path).
path_goal(atomic_list_concat(Parts, Path), _) :-
    atomic_list_concat(Parts, Path).
path_goal(atomic_list_concat(Parts, Separator, Path), _) :-
    ground(Parts),
    atomic_list_concat(Parts, Separator, Path).
