:- module(nonterm_loading,
          [ on_demand/1,                % +Goal
            part_files/2,               % ?Part, -Files
            first_library/1             % ?Name
          ]).
:- use_module(library(lists)).
:- use_module('../analysis/foreign').

/** <module> Loading the pack when a question needs it

Compiling the whole pack takes far longer than most questions do, so it is loaded in parts, each
from a quick-load file that `make` has made, if that is current. An interrupt would leave a part
half loaded, so signals wait meanwhile.
*/

:- dynamic loaded/1.

%   part(?Part, ?Earlier, ?Roots): Part is what the Roots need beyond the Earlier parts.

part(conditions, [], ['verdict/bounded', 'verdict/linking']).
part(provers, [conditions], [ 'verdict/classes', 'verdict/multimodes', 'verdict/questions',
                              'report/explain'
                            ]).

%!  first_library(?Name:atom) is nondet.
%
%   Every question needs this library. Where SWI-Prolog ships it as source alone, compiling these
%   takes as long as starting Prolog, so they get quick-load files too.

first_library(Name) :-
    member(Name, [error, apply, assoc, pairs, ordsets, record, shlib]).

module_part(nonterm_bounded, Part) =>
    Part = conditions.
module_part(_, Part) =>
    Part = provers.

%!  on_demand(+Goal:callable) is nondet.
%
%   Call Goal, which is qualified with a module of the pack that may not be loaded yet.

on_demand(Module:Goal) :-
    module_part(Module, Part),
    (   loaded(Part)
    ->  true
    ;   must_be_built,
        with_mutex(nonterm_loading, sig_atomic(load_part(Part)))
    ),
    call(Module:Goal).

%!  part_files(?Part:atom, -Files:list(atom)) is nondet.
%
%   Loading Files loads Part. The parts come in the order in which they need each other.

part_files(Part, Files) :-
    part(Part, _, Roots),
    pack_root(Pack),
    findall(File,
            (   member(Root, Roots),
                atomic_list_concat([Pack, '/prolog/nonterm/', Root, '.pl'], File)
            ),
            Files).

load_part(Part) :-
    loaded(Part),
    !.
load_part(Part) :-
    part(Part, Earlier, _),
    forall(member(Needed, Earlier), load_part(Needed)),
    forall(( ( Earlier == [], first_library(Name) ; Name = Part ),
             quick_load_file(Name, Compiled)
           ),
           load_files(Compiled, [silent(true)])),
    part_files(Part, Files),
    load_files(Files, [if(not_loaded), imports([]), silent(true)]),
    Link = link_libraries,                      % defined only now
    nonterm_linking:Link,
    assertz(loaded(Part)).

%   The file serves only the place and the sources that it was made from, and would load again
%   what is loaded already.

quick_load_file(Part, Compiled) :-
    atom_concat(Part, '.qlf', Name),
    build_path(Name, Compiled),
    atom_concat(Part, '.sources', ListName),
    build_path(ListName, List),
    pack_root(Pack),
    exists_file(Compiled),
    file_holds(List, sources(Pack, Files)),
    time_file(Compiled, Made),
    forall(member(File, Files),
           (   exists_file(File),
               time_file(File, Changed),
               Changed =< Made,
               \+ source_file(File)
           )).
