:- module(nonterm_program_context,
          [ new_context/5,              % +Module, +At, +Lookup, +Closures, -Context
            context_home/2,             % +Context, -Module
            context_caller/2,           % +Context, -Caller
            context_place/2,            % +Context, -At
            context_lookup/2,           % +Context, -Lookup
            context_closures/2,         % +Context, -Closures
            set_home_of_context/3,      % +Module, +Context0, -Context
            set_caller_of_context/3,    % +Caller, +Context0, -Context
            set_place_of_context/3      % +At, +Context0, -Context
          ]).
:- use_module(library(record)).

/** <module> Where a goal stands

`home` is the module in which its names are looked up. So are those of its meta-arguments, unless
`caller` is `unknown`. `closures` maps a predicate to the positions at which it is known to take
closures.
*/

:- record context(home, caller, place, lookup, closures).

%!  new_context(+Module:atom, +At:compound, +Lookup:compound, +Closures:assoc,
%!              -Context:compound) is det.
%!  context_home(+Context:compound, -Module:atom) is det.
%!  context_caller(+Context:compound, -Caller:oneof([known, unknown])) is det.
%!  context_place(+Context:compound, -At:compound) is det.
%!  context_lookup(+Context:compound, -Lookup:compound) is det.
%!  context_closures(+Context:compound, -Closures:assoc) is det.
%!  set_home_of_context(+Module:atom, +Context0:compound, -Context:compound) is det.
%!  set_caller_of_context(+Caller:atom, +Context0:compound, -Context:compound) is det.
%!  set_place_of_context(+At:compound, +Context0:compound, -Context:compound) is det.

new_context(Module, At, Lookup, Closures, context(Module, known, At, Lookup, Closures)).
