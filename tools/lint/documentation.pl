:- module(lint_documentation,
          [ documentation_fault/2       % +File, -Fault
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pldoc), []).
:- use_module(library(pldoc/doc_modes)).
:- use_module(library(pldoc/doc_wiki), [indented_lines/3]).

/** <module> A PlDoc mode line with types on every export

An argument may go without a type only if it is a goal, or is named after one of the types of
docs/internals.md: `Source`, `Program`, `Key` or `Store`.
*/

%!  documentation_fault(+File:atom, -Fault:string) is nondet.
%
%   File must be loaded.

documentation_fault(File, Fault) :-
    absolute_file_name(File, Path),
    module_property(Module, file(Path)),
    module_property(Module, exports(Exports)),
    file_modes(Path, Module, Modes),
    member(Name/Arity, Exports),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, imported_from(_)),
    findall(Arguments, member(Name/Arity-Arguments, Modes), Lines),
    (   Lines == []
    ->  format(string(Fault), "~q has no mode line", [Name/Arity])
    ;   append(Lines, All),
        convlist(untyped, All, Untyped),
        Untyped \== [],
        format(string(Fault), "the mode line of ~q gives no type to ~w", [Name/Arity, Untyped])
    ).

file_modes(Path, Module, Modes) :-
    setup_call_cleanup(open(Path, read, Stream, [encoding(utf8)]),
                       findall(Mode, stream_mode(Stream, Path, Module, Mode), Modes),
                       close(Stream)).

stream_mode(Stream, Path, Module, Mode) :-
    read_term(Stream, Term, [module(Module), comments(Comments)]),
    (   member(Position-Comment, Comments),
        sub_string(Comment, 0, _, _, "%!"),
        stream_position_data(line_count, Position, Line),
        comment_mode(Comment, Module, Path:Line, Mode)
    ;   Term \== end_of_file,
        stream_mode(Stream, Path, Module, Mode)
    ).

comment_mode(Comment, Module, Place, Mode) :-
    string_codes(Comment, Codes),
    indented_lines(Codes, [`%`], Lines),
    process_modes(Lines, Module, Place, Modes, _, _),
    member(mode(Declaration, Bindings), Modes),
    name_variables(Bindings),
    declared_arguments(Declaration, 0, Mode).

name_variables([]).
name_variables([Name=Name|Bindings]) :-
    name_variables(Bindings).

declared_arguments(Head is _, Extra, Mode) =>
    declared_arguments(Head, Extra, Mode).
declared_arguments(//(Head), _, Mode) =>
    declared_arguments(Head, 2, Mode).
declared_arguments(Head, Extra, Mode) =>
    Head =.. [Name|Arguments],
    length(Arguments, Count),
    Arity is Count + Extra,
    Mode = Name/Arity-Arguments.

untyped(Name, Name) :-
    atom(Name).
untyped(Argument, Name) :-
    compound(Argument),
    compound_name_arguments(Argument, Indicator, [Name]),
    Indicator \== (:),
    atom(Name),
    \+ ( member(Type, ['Source', 'Program', 'Key', 'Store']),
         member(Suffix, ['', '0']),
         atom_concat(Type, Suffix, Name)
       ).
