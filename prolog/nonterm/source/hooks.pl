:- module(nonterm_source_hooks,
          [ builtin_hook/1,             % ?Key
            changes_builtins/1          % ?Head
          ]).
:- use_module(library(error), []).

/** <module> Hooks that change what built-ins do

An exception hook may replace any exception, and has_type/2 may widen a type of must_be/2.
*/

%!  builtin_hook(?Key:compound) is nondet.

builtin_hook(user:prolog_exception_hook/4).
builtin_hook(prolog:prolog_exception_hook/5).
builtin_hook(error:has_type/2).

%!  changes_builtins(?Head:callable) is semidet.
%
%   A clause of such a hook with this Head may do so. A new type changes nothing that is modelled.

changes_builtins(has_type(Type, _)) =>
    module_property(error, file(File)),
    \+ \+ catch(( clause(error:has_type(Type, _), _, Reference),
                  clause_property(Reference, file(File))
                ),
                error(permission_error(_, _, _), _),
                true).
changes_builtins(_) =>
    true.
