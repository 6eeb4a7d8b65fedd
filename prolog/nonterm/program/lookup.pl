:- module(nonterm_program_lookup,
          [ new_lookup/3,               % +Source, +Query, -Lookup
            lookup_source/2,            % +Lookup, -Source
            lookup_query/2,             % +Lookup, -Query
            lookup_distrusts/2,         % +Lookup, +Name
            lookup/3,                   % +Lookup, +Key, -Target
            fallback/3,                 % +Lookup, +Key, -Target
            target_key/2,               % +Target, -Key
            library_module/2,           % +Lookup, +Module
            remembered/4,               % +Lookup, +Question, :Goal, -Answer
            kept/4                      % +Lookup, +Question, :Goal, -Answer
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../source').
:- use_module('../source/files').
:- use_module('../source/hooks').
:- use_module('../source/versions').
:- use_module(builtins).
:- use_module('builtins/control').

/** <module> What a goal calls

A lookup remembers its answers, since each costs the decompiling or copying of a predicate.
*/

:- meta_predicate remembered(+, +, 1, -), kept(+, +, 1, -).

:- record lookup(source, query, distrusted, memo, store).

%!  new_lookup(+Source:compound, +Query:callable, -Lookup:compound) is det.
%!  lookup_query(+Lookup:compound, -Query:callable) is det.
%!  lookup_source(+Lookup:compound, -Source:compound) is det.
%!  lookup_distrusts(+Lookup:compound, +Name:atom) is semidet.
%
%   Query is the qualified goal that is asked about, which belongs to the program, or `true`.

new_lookup(Source, Query, lookup(Source, Query, Names, Empty, cell(end, _))) :-
    source_option(Source, distrust(Names)),
    empty_assoc(Empty).

lookup_distrusts(Lookup, Name) :-
    lookup_distrusted(Lookup, Names),
    memberchk(Name, Names).

%!  remembered(+Lookup:compound, +Question:ground, :Goal:callable, -Answer:any) is det.
%
%   Answer is that of call(Goal, Answer). It is not copied, and backtracking forgets it.

remembered(Lookup, Question, Goal, Answer) :-
    lookup_memo(Lookup, Known),
    (   get_assoc(Question, Known, Found)
    ->  true
    ;   call(Goal, Found),
        lookup_memo(Lookup, Since),
        put_assoc(Question, Since, Found, More),
        set_memo_of_lookup(More, Lookup)
    ),
    Answer = Found.

%!  kept(+Lookup:compound, +Question:ground, :Goal:callable, -Answer:any) is det.
%
%   The same for the few answers that are costly enough to be copied and to outlive backtracking.

kept(Lookup, Question, Goal, Answer) :-
    lookup_store(Lookup, Cell),
    kept_in(Cell, Question, Goal, Found),
    Answer = Found.

kept_in(Cell, Question, Goal, Answer) :-
    Cell = cell(Pair, Next),
    (   Pair == end
    ->  call(Goal, Answer),
        keep(Cell, Question-Answer)
    ;   Pair = Question-Found
    ->  Answer = Found
    ;   kept_in(Next, Question, Goal, Answer)
    ).

keep(Cell, Pair) :-
    (   Cell = cell(end, _)
    ->  nb_setarg(2, Cell, cell(end, none)),
        nb_setarg(1, Cell, Pair)
    ;   arg(2, Cell, Next),
        keep(Next, Pair)
    ).

%!  lookup(+Lookup:compound, +Key:compound, -Target:compound) is det.
%
%   Target is `predicate(Key, Entries, Properties)`, `primitive(Key)`, `opaque(Key, Why)` or
%   `undefined(Key)`, for the Key at which the search ends.

lookup(Lookup, Key, Target) :-
    lookup_source(Lookup, Source),
    remembered(Lookup, Key, follow(Source, Key, []), Target).

follow(Source, Key, Seen, Target) :-
    (   Key = _:Name/1,
        loader_goal(Goal, _),
        functor(Goal, Name, 1)
    ->  Target = primitive(system:Name/1)
    ;   Key = _:'$nonterm_catch'/3
    ->  Target = primitive(system:catch/3)
    ;   library_primitive(Key),
        ( source_library_key(Source, Key) ; internal_predicate(Key) )
    ->  Target = primitive(Key)
    ;   memberchk(Key, Seen)
    ->  Target = opaque(Key, unreadable)
    ;   source_meaning(Source, Key, Meaning),
        (   Meaning = alias(Next)
        ->  follow(Source, Next, [Key|Seen], Found),
            (   Key = _:PI,
                Next \= _:PI,
                module_sensitive(Found)
            ->  Target = opaque(Key, meta_call)
            ;   Target = Found
            )
        ;   Meaning == opaque(foreign),
            library_primitive(Key),
            source_files(Source, [File|Files]),
            maplist(library_file, [File|Files])
        ->  Target = primitive(Key)
        ;   Meaning == opaque(unreadable),
            Key = _:Name/3,
            memberchk(Name, [catch, catch_with_backtrace]),
            source_cause(Source, Key, set_prolog_flag(optimise, _), _)
        ->  loose_catch(Name, Target)
        ;   meaning_target(Meaning, Key, Target)
        )
    ).

% An error of compiled arithmetic has another context, so here that of each error may be anything.
loose_catch(Name, predicate(system:Name/3, [Entry], [meta(Marks), versions, declared])) :-
    Head =.. [Name, Goal, Catcher, Recovery],
    Marks =.. [Name, 0, ?, 0],
    loader_goal(Unknown, present([Context])),
    Body = '$nonterm_catch'(Goal, Ball,
                            (   (   nonvar(Ball),
                                    Ball = error(Formal, _)
                                ->  Unknown,
                                    Seen = error(Formal, Context)
                                ;   Seen = Ball
                                ),
                                ( Seen = Catcher -> call(Recovery) ; throw(Seen) )
                            )),
    Entry = entry(rule(system:Head, unify, system:Body), Head, [], none, 0).

%!  fallback(+Lookup:compound, +Key:compound, -Target:compound) is semidet.
%
%   A call of the `optional` Key goes to Target if none of its clauses is loaded. Fails if Target
%   may tell where it is called from.

fallback(Lookup, Key, Target) :-
    lookup_source(Lookup, Source),
    source_fallback(Source, Key, Meaning),
    (   Meaning = alias(Next)
    ->  follow(Source, Next, [Key], Target)
    ;   meaning_target(Meaning, Key, Target)
    ),
    \+ module_sensitive(Target),
    \+ ( Target = primitive(system:Name/Arity),
         functor(Head, Name, Arity),
         predicate_property(system:Head, transparent)
       ).

% It is in a library, but its clauses are not read.
library_primitive(Module:Name/Arity) :-
    Module \== user,
    Module \== system,
    functor(Head, Name, Arity),
    (   builtin_entry(Head, Module, _, _)
    ;   rewritten(Head, Module)
    ),
    !.

% Imported under another name, these look for their closures in their own module.
module_sensitive(predicate(_, _, Properties)) :-
    ( memberchk(meta(_), Properties) -> true ; memberchk(transparent, Properties) ).
module_sensitive(primitive(Module:Name/Arity)) :-
    functor(Head, Name, Arity),
    once(rewritten(Head, Module)).

meaning_target(definition(Entries, Properties), Key, predicate(Key, Entries, Properties)).
meaning_target(system, _:PI, primitive(system:PI)).
meaning_target(opaque(Why), Key, opaque(Key, Why)).
meaning_target(undefined, Key, undefined(Key)).

%!  library_module(+Lookup:compound, +Module:atom) is semidet.

library_module(Lookup, Module) :-
    lookup_source(Lookup, Source),
    remembered(Lookup, library(Module), is_library(Source, Module), true).

is_library(Source, Module, Truth) :-
    ( source_library_key(Source, Module:true/0) -> Truth = true ; Truth = false ).

%!  target_key(+Target:compound, -Key:compound) is det.

target_key(Target, Key) :-
    arg(1, Target, Key).
