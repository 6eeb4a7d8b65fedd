:- module(nonterm_source_module_state,
          [ export//4,                  % +Written, +Place, +State0, -State
            use//5,                     % +Loaded, +Use, +Place, +State0, -State
            module_syntax/3,            % +Module, +Syntax0, -Syntax
            needed_exports/4            % +Path, +Selection, -Module, -Exports
          ]).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(imports).
:- use_module(library_index).
:- use_module(syntax).

/** <module> What exporting and importing do to the reader's state

The items, the state and the place are those of reader.pl.
*/

%!  export(+Written:list, +Place:dict, +State0:dict, -State:dict)// is det.

export(Written, Place, State0, State) -->
    { export_list(Written, State0.module, Exports),
      forall(member(op(Priority, Type, Names), Exports), check_change(op(Priority, Type, Names))),
      exported_syntax(Exports, State0.module, State0.syntax, Syntax)
    },
    add_exports(Exports, Place, State0.put(syntax, Syntax), State).

add_exports(Exports, Place, State0, State, Items, Tail) :-
    findall(export(Key), member(_-Key, Exports), Items, Tail),
    (   get_assoc(Place.owner, State0.files, module(Module, Own))
    ->  append(Own, Exports, All),
        put_assoc(Place.owner, State0.files, module(Module, All), Files),
        State = State0.put(files, Files)
    ;   State = State0
    ).

%!  use(+Loaded:any, +Use:dict, +Place:dict, +State0:dict, -State:dict)// is det.
%
%   Import from a file that is `plain`, `missing`, `library(Name, Exports)` or
%   `module(Name, Exports)`. Use has the `selection`, whether to `reexport` it, `when` it is
%   imported, and its `cause`.

use(plain, _, _, State, State) -->
    [].
use(missing, Use, _, State, State) -->
    missing_items(Use.selection, State.module, Use.cause).
use(library(From, Exports), Use, Place, State0, State) -->
    import(From, Exports, Use, Place, _, State0, State).
use(module(From, Exports), Use, Place, State0, State) -->
    import(From, Exports, Use, Place, Selected, State0, State),
    ( { is_list(Use.selection) } -> named_items(Selected, State0.module, Use.cause) ; [] ).

import(From, Exports, Use, Place, Selected, State0, State) -->
    { use{selection: Selection, when: When} :< Use,
      selected_exports(Selection, From, Exports, Selected),
      exported_syntax(Selected, State0.module, State0.syntax, Syntax),
      State1 = State0.put(syntax, Syntax)
    },
    import_items(Selected, State0.module, When),
    (   { Use.reexport == true }
    ->  add_exports(Selected, Place, State1, State)
    ;   { State = State1 }
    ).

%!  module_syntax(+Module:atom, +Syntax0:compound, -Syntax:compound) is det.
%
%   Syntax is for reading Module.

module_syntax(Module, Syntax0, Syntax) :-
    list_to_set([Module, user], Scope),
    scoped_syntax(Scope, Syntax0, Syntax).

%!  needed_exports(+Path:atom, +Selection:any, -Module:atom, -Exports:list) is semidet.
%
%   Exports are those of the library Path, or enough of them for Selection. Most import lists name
%   only what the header exports, which spares reading the rest.

needed_exports(Path, Selection, Module, Exports) :-
    library_header(Path, Module, Own),
    (   is_list(Selection),
        selected_exports(Selection, Module, Own, Selected),
        ground(Selection),
        forall(member(_-Key, Selected), memberchk(_-Key, Own))
    ->  Exports = Own
    ;   library_exports(Path, Module, Exports)
    ).
