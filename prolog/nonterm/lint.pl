:- module(nonterm_lint,
          [ list_looping_modes/0,
            list_looping_modes/1        % +Options
          ]).
:- use_module(library(apply)).
:- use_module(library(check), []).
:- use_module(library(lists)).
:- use_module(analysis/memo).
:- use_module(options).
:- use_module(report/findings).
:- use_module(report/promises).
:- use_module(report/terms).
:- use_module(source).
:- use_module(verdict/linking).

:- initialization(link_libraries, now).

/** <module> A pass for check/0: documented modes that loop

Load this library to opt in. check/0 then warns where a PlDoc mode line allows a call that is proved
to loop:

```
?- use_module(library(nonterm/lint)).
?- check.
```
*/

%   The cross-referencer loads PlDoc, which would go on to parse the comments of every later file.

:- (   current_prolog_flag(pldoc_collecting, true)
   ->  use_module(library(prolog_xref))
   ;   use_module(library(prolog_xref)),
       set_prolog_flag(pldoc_collecting, false)
   ).

:- multifile check:checker/2.

check:checker(nonterm_lint:list_looping_modes, 'documented modes that loop').

%!  list_looping_modes is det.
%!  list_looping_modes(+Options:list) is det.
%
%   Warn about the mode lines in the user's loaded files. Options are those of mode_verdict/3,
%   except that `time_limit` is for each mode line and is 1 second by default.

list_looping_modes :-
    list_looping_modes([]).

list_looping_modes(Given) :-
    check_options(Given),
    append(Given, [time_limit(1)], Options),
    findall(File, user_file(File), Found),
    sort(Found, Distinct),
    include(exists_file, Distinct, Readable),
    exclude(own_file, Readable, Files),
    forall(member(File, Files), with_memo(check_file(File, Options))).

user_file(File) :-
    module_property(Module, class(user)),
    current_predicate(_, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    \+ predicate_property(Module:Head, multifile),
    source_file(Module:Head, File).

own_file(File) :-
    module_property(nonterm_lint, file(Lint)),
    file_directory_name(Lint, Directory),
    (   file_name_extension(Directory, pl, File)
    ->  true
    ;   atom_concat(Directory, /, Prefix),
        sub_atom(File, 0, _, _, Prefix)
    ).

%   One file can define predicates in several modules, as one with a test unit does.

check_file(File, Options) :-
    mode_lines(File, Lines),
    forall(( member(Line, Lines),
             once(documented_in(File, Line, Module)),
             load_source(Module, Options, Source),
             broken_promise(Source, Line, Options, Key, Witness)
           ),
           warn(Source, Key, Line, Witness)).

documented_in(File, mode(Written, _), Module) :-
    strip_module(Written, _, Stated),
    functor(Stated, Name, Arity),
    functor(Head, Name, Arity),
    module_property(Module, class(user)),
    current_predicate(Name, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    source_file(Module:Head, File).

%   The cross-referencer keeps what it has read, so a file that it did not know is taken out again.

mode_lines(File, Lines) :-
    (   xref_current_source(File)
    ->  Cleanup = true
    ;   Cleanup = xref_clean(File)
    ),
    call_cleanup(( xref_source(File, [silent(true), comments(collect)]),
                   findall(mode(Head, Determinism), xref_mode(File, Head, Determinism), Lines)
                 ),
                 Cleanup).

warn(Source, Key, mode(Head, Determinism), Witness) :-
    source_clauses(Source, Key, [written(_, _, Origin)|_]),
    promise_text(Head, Promise),
    readable_text(Witness, Text),
    placed(Origin, json{promise:Promise, determinism:Determinism, witness:Text}, Finding),
    print_message(warning, nonterm(looping_mode(Finding))).

:- multifile prolog:message//1.

prolog:message(nonterm(looping_mode(Finding))) -->
    { _{promise:Promise, determinism:Determinism, witness:Witness} :< Finding,
      sub_string(Witness, 0, _, 1, Goal)
    },
    (   { _{file:File, line:Line} :< Finding }
    ->  { atom_string(Path, File) },
        [url(Path:Line), ':'-[], nl]
    ;   []
    ),
    (   { Determinism == unknown }
    ->  ['   The documented mode ~s loops.'-[Promise]]
    ;   ['   The documented mode ~s is ~w, but it loops.'-[Promise, Determinism]]
    ),
    [ ' This query never finishes:'-[], nl,
      '       ?- ~s, false.'-[Goal], nl,
      '   To see why: ?- explain_termination(query(~s)).'-[Goal]
    ].
