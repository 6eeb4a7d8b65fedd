:- module(nonterm_lint,
          [ list_likely_loops/0,
            list_likely_loops/1,        % +Options
            list_looping_modes/0,
            list_looping_modes/1        % +Options
          ]).
:- use_module(library(apply)).
:- use_module(library(check), []).
:- use_module(library(lists)).
:- use_module('lint/findings').
:- use_module('lint/inspection').
:- use_module(options).
:- use_module('report/terms').
:- use_module(source).
:- use_module('verdict/linking').

:- initialization(link_libraries, now).

/** <module> A pass for check/0: loops that are likely bugs

Load this library to opt in. check/0 then applies the rules of `nonterm --check` to the loaded code:

```
?- use_module(library(nonterm/lint)).
?- check.
```
*/

:- multifile check:checker/2.

check:checker(nonterm_lint:list_likely_loops, 'loops that are likely bugs').

%!  list_likely_loops is det.
%!  list_likely_loops(+Options:list) is det.
%
%   Warn of each likely bug in the user's loaded files. Options are those of mode_verdict/3, except
%   that `time_limit` is for each attempt at a proof and is 1 second by default.

list_likely_loops :-
    list_likely_loops([]).

list_likely_loops(Options) :-
    loaded_inspections(Options, [], Inspections),
    distinct_sightings(Inspections, Sightings),
    forall(member(Sighting, Sightings), warn(Sighting)).

%!  list_looping_modes is det.
%!  list_looping_modes(+Options:list) is det.
%
%   Warn of each PlDoc mode line that allows a looping call, even where several share one loop.

list_looping_modes :-
    list_looping_modes([]).

list_looping_modes(Options) :-
    loaded_inspections(Options, [literal_modes(true)], Inspections),
    forall(( member(inspection(Sightings, _, _), Inspections),
             member(Sighting, Sightings),
             _{ignored:false, finding:Finding} :< Sighting,
             get_dict(rule, Finding, 'documented-mode')
           ),
           warn(Sighting)).

loaded_inspections(Given, Internal, Inspections) :-
    check_options(Given),
    findall(File, user_file(File), Found),
    sort(Found, Distinct),
    include(exists_file, Distinct, Readable),
    exclude(own_file, Readable, Files),
    (   Files == []
    ->  Inspections = []
    ;   append([loaded_files(Files)|Given], [time_limit(1)], Options),
        load_source(user, Options, Source),
        append(Internal, Options, All),
        inspection(Source, All, unseen, Inspection),
        Inspections = [Inspection]
    ).

unseen(_).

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

warn(Sighting) :-
    _{finding:Found, goal:Goal, subject:Subject} :< Sighting,
    in_user(Goal, Witness),
    readable_text(Witness, Text),
    put_dict(witness, Found, Text, Finding),
    (   get_dict(level, Finding, note)
    ->  true
    ;   get_dict(rule, Finding, 'documented-mode')
    ->  Subject = called(_, documented(mode_line(Name, Slots, Form, Determinism, _), _)),
        maplist(arg(1), Slots, Stated),
        ( Form == grammar -> append(Stated, [?, ?], Indicators) ; Indicators = Stated ),
        call_text(Name, Indicators, ",", Promise),
        put_dict(_{promise:Promise, determinism:Determinism}, Finding, Broken),
        print_message(warning, nonterm(looping_mode(Broken)))
    ;   print_message(warning, nonterm(likely_loop(Finding)))
    ).

in_user(Module:Goal, Witness) :-
    (   ( Module == user ; predicate_property(user:Goal, imported_from(Module)) )
    ->  Witness = Goal
    ;   Witness = Module:Goal
    ).

:- multifile prolog:message//1.

prolog:message(nonterm(looping_mode(Finding))) -->
    { _{promise:Promise, determinism:Determinism} :< Finding },
    place(Finding),
    (   { Determinism == unknown }
    ->  ['   The documented mode ~s loops.'-[Promise]]
    ;   ['   The documented mode ~s is ~w, but it loops.'-[Promise, Determinism]]
    ),
    [' This query never finishes:'-[], nl],
    witness(Finding).
prolog:message(nonterm(likely_loop(Finding))) -->
    { _{text:Text, rule:Rule} :< Finding },
    place(Finding),
    ['   ~s [~w]'-[Text, Rule], nl, '   This query never finishes:'-[], nl],
    witness(Finding).

place(Finding) -->
    (   { _{file:File, line:Line} :< Finding }
    ->  { atom_string(Path, File) },
        [url(Path:Line), ':'-[], nl]
    ;   []
    ).

witness(Finding) -->
    { get_dict(witness, Finding, Witness),
      sub_string(Witness, 0, _, 1, Goal)
    },
    [ '       ?- ~s, false.'-[Goal], nl,
      '   To see why: ?- explain_termination(query(~s)).'-[Goal]
    ].
