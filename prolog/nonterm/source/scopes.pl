:- module(nonterm_source_scopes,
          [ covering/3,                 % +Unmodelled, +Subject, -Cause
            has_name/2,                 % +Names, +Name
            opaque_properties/4         % +Why, +Cause, +Properties0, -Properties
          ]).
:- use_module(library(assoc)).
:- use_module(library(lists)).

/** <module> How far something that is not modelled can reach

`unmodelled(Scope, cause(Goal, At))` says that the directive, flag or hook Goal may make what is in
Scope differ from its text. A Module that is unbound stands for each of the user's.

  | `predicate(Key)` | kept with the predicate, so not looked for here |
  | `name(Module, Name)` | the predicates of that name, but for built-ins |
  | `names(Names)` | the same in every module; Names is `among(Assoc)` or `part(Atom)` |
  | `new_names(Names)` | those of them that a module neither defines nor imports |
  | `imports(Module)` | the names that are neither defined there, nor imported, nor built in |
  | `undefined` | the names that nothing defines |
  | `tabled`, `det` | the predicates that are declared so |
  | `builtins(Names)`, `arithmetic`, `input`, `output` | these built-ins and library predicates |
  | `library(Module)`, `libraries` | |
  | `everything` | |
*/

%!  covering(+Unmodelled:list, +Subject:compound, -Cause:compound) is semidet.
%
%   Cause is that of the first scope that holds Subject, which is one of
%
%     - `own(Key, Properties)`: the user's module defines or imports Key
%     - `inherited(Key)`: it does not, and Key is not built in
%     - `undefined`, `system(PI)` or `library(Key)`: where the search for a name ended

covering([unmodelled(Scope, First)|Others], Subject, Cause) :-
    (   \+ \+ covers(Scope, Subject)
    ->  Cause = First
    ;   covering(Others, Subject, Cause)
    ).

covers(everything, _).
covers(name(Module, Name), Subject) :-
    users_name(Subject, Module, Name).
covers(names(Names), Subject) :-
    users_name(Subject, _, Name),
    has_name(Names, Name).
covers(new_names(Names), inherited(_:Name/_)) :-
    has_name(Names, Name).
covers(imports(Module), inherited(Module:_)).
covers(undefined, undefined).
covers(tabled, own(_, Properties)) :-
    memberchk(tabled(_), Properties).
covers(det, own(_, Properties)) :-
    memberchk(det, Properties).
covers(det, system(($)/_)).
covers(builtins(Names), Subject) :-
    provided_name(Subject, Name),
    memberchk(Name, Names).
covers(arithmetic, Subject) :-
    covers(builtins([ is, <, =<, >, >=, =:=, =\=, tab, format, flag, sum_list, sumlist, max_list,
                      min_list, aggregate_all, aggregate, must_be, is_of_type, random_between ]),
           Subject).
covers(arithmetic, library(Module:_)) :-
    memberchk(Module, [clpfd, random]).
covers(input, Subject) :-
    named_like(Subject, [read, get, peek_, skip, at_end_of_stream]),
    \+ named_like(Subject, [get_attr, get_assoc, get_dict, get_flag, get_time]).
covers(output, Subject) :-
    named_like(Subject, [write, print, format]).
covers(library(Module), library(Module:_)).
covers(libraries, library(_)).

%!  has_name(+Names:compound, +Name:atom) is semidet.

has_name(among(Assoc), Name) :-
    get_assoc(Name, Assoc, _).
has_name(part(Part), Name) :-
    atom(Name),
    once(sub_atom(Name, _, _, _, Part)).

users_name(own(Module:Name/_, _), Module, Name).
users_name(inherited(Module:Name/_), Module, Name).
users_name(inherited(_:Name/_), user, Name).

provided_name(system(Name/_), Name).
provided_name(library(_:Name/_), Name).

named_like(Subject, Prefixes) :-
    provided_name(Subject, Name),
    member(Prefix, Prefixes),
    sub_atom(Name, 0, _, _, Prefix).

%!  opaque_properties(+Why:atom, +Cause:compound, +Properties0:list, -Properties:list) is det.
%
%   Properties are those of a definition that Cause makes opaque, unless something else already has.

opaque_properties(Why, Cause, Properties0, Properties) :-
    (   memberchk(cause(_, _), Properties0)
    ->  Properties = Properties0
    ;   Properties = [opaque(Why), Cause|Properties0]
    ).
