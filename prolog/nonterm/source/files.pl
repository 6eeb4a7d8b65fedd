:- module(nonterm_source_files,
          [ source_path/3,              % +Specification, +From, -Path
            library_file/1,             % +Path
            library_exports/3,          % +Path, -Module, -Exports
            library_module/2,           % ?Module, ?Path
            directive_goal/2            % @Term, -Goal
          ]).
:- use_module(library(lists)).
:- use_module(imports).
:- use_module(syntax).
:- use_module(text).

/** <module> Find files, and read what they export
*/

:- dynamic known_exports/3.                     % a memo of the installed libraries
:- volatile known_exports/3.

%!  source_path(+Specification:any, +From:atom, -Path:atom) is semidet.
%
%   Path is the readable file that Specification names in the file From.

source_path(Specification, From, Path) :-
    ground(Specification),
    \+ number(Specification),
    (   From == none
    ->  Relative = []
    ;   Relative = [relative_to(From)]
    ),
    absolute_file_name(Specification, Path,
                       [extensions([pl, prolog, '']), access(read), file_errors(fail)|Relative]),
    exists_file(Path).

%!  library_file(+Path:atom) is semidet.
%
%   Path came with SWI-Prolog.

library_file(Path) :-
    current_prolog_flag(home, Home),
    atom_concat(Home, /, Prefix),
    sub_atom(Path, 0, _, _, Prefix).

%!  library_module(?Module:atom, ?Path:atom) is nondet.
%
%   A library whose exports have been read.

library_module(Module, Path) :-
    known_exports(Path, Module, _).

%!  library_exports(+Path:atom, -Module:atom, -Exports:list) is semidet.
%
%   Fails if the library Path is not a module.

library_exports(Path, Module, Exports) :-
    known_exports(Path, Module0, Exports0),
    !,
    Module-Exports = Module0-Exports0.
library_exports(Path, Module, Exports) :-
    module_header(Path, Text, module(Module, Written)),
    export_list(Written, Module, Own),
    findall(Export, reexported(Path, Text, Export), Others),
    append(Own, Others, Exports),
    assertz(known_exports(Path, Module, Exports)).

% The libraries start such a directive in the first column, which spares reading them whole.
reexported(Path, Text, Export) :-
    sub_string(Text, Before, _, _, "\n:- reexport("),
    sub_string(Text, Before, _, 0, Rest),
    default_syntax(Syntax),
    with_syntax(Syntax, Reading, term_string((:- Goal), Rest, [module(Reading)])),
    load_directive(Goal, Specifications, Selection, _),
    member(Specification, Specifications),
    source_path(Specification, Path, Other),
    library_exports(Other, From, Exports),
    selected_exports(Selection, From, Exports, Selected),
    member(Export, Selected).

module_header(Path, Text, Header) :-
    file_text(Path, auto, Text),
    default_syntax(Syntax),
    setup_call_cleanup(open_string(Text, In),
                       with_syntax(Syntax, Reading, first_directive(In, Reading, Header)),
                       close(In)).

first_directive(In, Reading, Header) :-
    read_term(In, Term, [module(Reading), syntax_errors(quiet), quasi_quotations(_)]),
    directive_goal(Term, Goal),
    nonvar(Goal),
    (   ( Goal = module(Module, Exports) ; Goal = module(Module, Exports, _) )
    ->  Header = module(Module, Exports)
    ;   memberchk(Goal, [encoding(_), expects_dialect(_), if(_)]),
        first_directive(In, Reading, Header)
    ).

%!  directive_goal(@Term:any, -Goal:any) is semidet.

directive_goal(Term, Goal) :-
    nonvar(Term),
    (   Term = (:- Goal)
    ->  true
    ;   Term = (?- Goal)
    ).
