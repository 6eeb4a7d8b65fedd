:- module(nonterm_source_imports,
          [ load_directive/4,           % +Directive, -Specifications, -Selection, -Reexport
            load_kind/2,                % +Directive, -Kind
            import_time/3,              % +Kind, +Selection, -When
            export_list/3,              % +Written, +Module, -Exports
            selected_exports/4,         % +Selection, +From, +Exports, -Selected
            exported_syntax/4,          % +Exports, +Module, +Syntax0, -Syntax
            import_items//3,            % +Exports, +Module, +When
            named_items//3,             % +Exports, +Module, +Cause
            missing_items//3            % +Selection, +Module, +Cause
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(syntax).

/** <module> Export lists and import lists

An export is `op(Priority, Type, Names)` or `Name/Arity-Key`: the name under which Key is seen.
*/

%!  load_directive(+Directive:any, -Specifications:list, -Selection:any,
%!                 -Reexport:boolean) is semidet.
%
%   Directive loads files. Selection is `all`, `predicates`, an import list or `except(List)`.

load_directive(Directive, Specifications, Selection, Reexport) :-
    loads(Directive, Files, Selection, Reexport),
    !,
    (   is_list(Files)
    ->  Specifications = Files
    ;   Specifications = [Files]
    ).

loads([File|Files], [File|Files], all, false).
loads(consult(Files), Files, all, false).
loads(ensure_loaded(Files), Files, all, false).
loads(use_module(Files), Files, all, false).
loads(use_module(Files, Selection), Files, Selection, false).
loads(autoload(Files), Files, predicates, false).
loads(autoload(Files, Selection), Files, Selection, false).
loads(reexport(Files), Files, all, true).
loads(reexport(Files, Selection), Files, Selection, true).
loads(load_files(Files), Files, all, false).
loads(load_files(Files, Options), Files, all, false) :-
    is_list(Options),
    forall(member(Option, Options),
           (   ground(Option),
               memberchk(Option, [ if(_), silent(_), must_be_module(_), encoding(utf8),
                                   imports(all), register(_) ])
           )).

%!  load_kind(+Directive:callable, -Kind:oneof([any, module, later])) is det.
%
%   Directive loads any file, only a module, or only a module and not until it is called.

load_kind(Directive, Kind) :-
    functor(Directive, Name, _),
    (   Name == autoload
    ->  Kind = later
    ;   (   memberchk(Name, [use_module, reexport])
        ;   Directive = load_files(_, Options),
            memberchk(must_be_module(true), Options)
        )
    ->  Kind = (module)
    ;   Kind = any
    ).

%!  import_time(+Kind:atom, +Selection:any, -When:oneof([now, declared, later])) is det.
%
%   An import that is `declared` is known by name, but its file is not loaded until it is called.

import_time(Kind, Selection, When) :-
    (   Kind \== later
    ->  When = now
    ;   is_list(Selection)
    ->  When = declared
    ;   When = later
    ).

%!  export_list(+Written:list, +Module:atom, -Exports:list) is det.

export_list(Written, Module, Exports) :-
    must_be(list, Written),
    maplist(export(Module), Written, Exports).

export(Module, Written, Export) :-
    (   subsumes_term(op(_, _, _), Written)
    ->  Export = Written
    ;   indicator_key(Module, Written, Key),
        Key = _:PI,
        Export = PI-Key
    ).

%!  selected_exports(+Selection:any, +From:atom, +Exports:list, -Selected:list) is det.

selected_exports(Selection, From, Exports, Selected) :-
    must_be(nonvar, Selection),
    (   Selection == all
    ->  Selected = Exports
    ;   Selection == predicates
    ->  exclude(subsumes_term(op(_, _, _)), Exports, Selected)
    ;   Selection = except(List)
    ->  must_be(list, List),
        foldl(except(From), List, Exports, Selected)
    ;   must_be(list, Selection),
        foldl(selected(From, Exports), Selection, Selected, [])
    ).

except(From, Written, Exports0, Exports) :-
    (   subsumes_term(op(_, _, _), Written)
    ->  exclude(subsumes_term(Written), Exports0, Exports)
    ;   renaming(Written, From, PI, NewPI),
        exclude(subsumes_term(PI-_), Exports0, Others),
        (   NewPI == PI
        ->  Exports = Others
        ;   selected(From, Exports0, Written, Exports, Others)
        )
    ).

selected(From, Exports, Written, Selected, Rest) :-
    (   subsumes_term(op(_, _, _), Written)
    ->  (   ground(Written)
        ->  Selected = [Written|Rest]
        ;   findall(Written, member(Written, Exports), Selected, Rest)
        )
    ;   renaming(Written, From, PI, NewPI),
        (   memberchk(PI-Key, Exports)
        ->  true
        ;   Key = From:PI
        ),
        Selected = [NewPI-Key|Rest]
    ).

renaming(Written, From, Name/Arity, NewName/Arity) :-
    (   subsumes_term(_ as _, Written)
    ->  Written = (PI as NewName),
        must_be(atom, NewName)
    ;   PI = Written,
        NewName = Name
    ),
    indicator_key(From, PI, _:Name/Arity).

%!  exported_syntax(+Exports:list, +Module:atom, +Syntax0:compound, -Syntax:compound) is det.
%
%   In Syntax, Module has the operators among Exports.

exported_syntax(Exports, Module, Syntax0, Syntax) :-
    findall(op(Priority, Type, Module:Names), member(op(Priority, Type, Names), Exports),
            Operators),
    foldl(syntax_with, Operators, Syntax0, Syntax).

%!  import_items(+Exports:list, +Module:atom, +When:atom)// is det.

import_items([], _, _) -->
    [].
import_items([Export|Exports], Module, When) -->
    (   { Export = PI-Key, Key \== Module:PI }
    ->  [import(Module:PI, Key, When)]
    ;   []
    ),
    import_items(Exports, Module, When).

%!  named_items(+Exports:list, +Module:atom, +Cause:compound)// is det.
%
%   Exports are imported by name, so the loader rejects clauses for them.

named_items(Exports, Module, Cause, Items, Tail) :-
    findall(property(Module:PI, imported, Cause), member(PI-_, Exports), Items, Tail).

%!  missing_items(+Selection:any, +Module:atom, +Cause:compound)// is det.
%
%   The file to import from was not found. It might define any name that Selection allows.

missing_items(Selection, Module, Cause, [unseen(Cause)|Items], Tail) :-
    (   is_list(Selection)
    ->  selected_exports(Selection, Module, [], Selected),
        findall(unmodelled(predicate(Module:PI), Cause), member(PI-_, Selected), Items, Tail)
    ;   Items = [unmodelled(imports(Module), Cause), unmodelled(undefined, Cause)|Tail]
    ).
