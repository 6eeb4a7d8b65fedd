:- module(nonterm_terms,
          [ with_notation/2,            % +Source, :Goal
            worded_once/4,              % +Source, +Key, -Value, :Goal
            term_text/4,                % +Notation, +Priority, +Term, -Text
            goal_text/3,                % +Notation, +Goal, -Text
            query_text/3,               % +Notation, +Goal, -Text
            brief_texts/3,              % +Source, +Goals, -Texts
            pruned/3,                   % +Depth, +Term, -Pruned
            readable_text/2,            % +Term, -Text
            variable_names/3,           % +Term, +Given, -Names
            as_written/4,               % +Source, +Key, +Term, -Written
            key_text/3,                 % +Source, +Key, -Text
            nonterminal_text/3,         % +Source, +Key, -Text
            indicator_text/2,           % +Indicator, -Text
            call_text/4,                % +Name, +Arguments, +Comma, -Text
            comma_text/2,               % +Texts, -Text
            ground_text/2,              % +Names, -Text
            listed/3,                   % +Texts, +Conjunction, -Text
            listed/4,                   % +Most, +Texts, +Conjunction, -Text
            printable/2                 % +Text, -String
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module('../program').
:- use_module('../source').

/** <module> Users' terms as text

A *notation* is notation(Source, VariableNames), where Source gives the operators and may be
`standard`. No text made here holds a control character, and `'$VAR'` terms are written as such.
*/

:- meta_predicate
    with_notation(+, 0),
    worded_once(+, +, -, 0),
    in_syntax(+, -, 0).

:- record session(source, module, cache).

%!  with_notation(+Source, :Goal:callable) is semidet.
%
%   Run Goal once. The operators of Source are set up once for all the terms that it writes.

with_notation(Source, Goal) :-
    (   open_session(Source, _)
    ->  once(Goal)
    ;   setup_call_cleanup(trie_new(Cache),
                           with_source_syntax(Source, Module,
                                              in_session(Source, Module, Cache, Goal)),
                           trie_destroy(Cache))
    ).

in_session(Source, Module, Cache, Goal) :-
    ( nb_current(nonterm_notation, Outer) -> true ; Outer = [] ),
    make_session([source(Source), module(Module), cache(Cache)], Session),
    b_setval(nonterm_notation, Session),
    call(Goal),
    b_setval(nonterm_notation, Outer).

open_session(Source, Session) :-
    nb_current(nonterm_notation, Session),
    session_source(Session, Open),
    same_term(Open, Source).

%!  worded_once(+Source, +Key:any, -Value:any, :Goal:callable) is det.
%
%   Goal computes Value from Key. Under with_notation/2 it runs once for all variants of Key.

worded_once(Source, Key, Value, Goal) :-
    (   open_session(Source, Session),
        acyclic_term(Key)
    ->  session_cache(Session, Cache),
        (   trie_lookup(Cache, Key, known(Known))
        ->  Value = Known
        ;   once(Goal),
            trie_insert(Cache, Key, known(Value))
        )
    ;   once(Goal)
    ).

%!  term_text(+Notation:compound, +Priority:between(0, 1200), +Term:any, -Text:string) is det.

term_text(Notation, Priority, Term, Text) :-
    written(Notation, [priority(Priority), spacing(next_argument)], Term, Plain),
    arg(1, Notation, Source),
    (   atom(Term),
        Priority < 1200,
        in_syntax(Source, Module, current_op(_, _, Module:Term))
    ->  format(string(Text), "(~s)", [Plain])
    ;   Text = Plain
    ).

%!  goal_text(+Notation:compound, +Goal:any, -Text:string) is det.
%
%   As term_text/4, with spaces round a comparison and after a negation.

goal_text(Notation, Left is Value + Step, Text), integer(Step), Step < 0 =>
    Taken is -Step,                     % as N-1 is decompiled
    goal_text(Notation, Left is Value - Taken, Text).
goal_text(Notation, Goal, Text), comparison(Notation, Goal) =>
    compound_name_arguments(Goal, Name, [Left, Right]),
    term_text(Notation, 699, Left, LeftText),
    term_text(Notation, 699, Right, RightText),
    printable(Name, NameText),
    format(string(Text), "~s ~s ~s", [LeftText, NameText, RightText]).
goal_text(Notation, \+ Goal, Text) =>
    (   comparison(Notation, Goal)
    ->  goal_text(Notation, Goal, Negated)
    ;   term_text(Notation, 900, Goal, Negated)
    ),
    string_concat("\\+ ", Negated, Text).
goal_text(Notation, not(Goal), Text), comparison(Notation, Goal) =>
    goal_text(Notation, Goal, Negated),
    atomics_to_string(["not(", Negated, ")"], Text).
goal_text(Notation, {Goal}, Text) =>
    query_text(Notation, Goal, Inner),
    atomics_to_string(["{", Inner, "}"], Text).
goal_text(Notation, Goal, Text) =>
    term_text(Notation, 999, Goal, Text).

%!  query_text(+Notation:compound, +Goal:any, -Text:string) is det.
%
%   As goal_text/3, for each goal of a conjunction.

query_text(Notation, (First, Rest), Text) =>
    goal_text(Notation, First, Front),
    query_text(Notation, Rest, Back),
    comma_text([Front, Back], Text).
query_text(Notation, Goal, Text) =>
    goal_text(Notation, Goal, Text).

comparison(notation(Source, _), Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    in_syntax(Source, Module, current_op(700, xfx, Module:Name)).

in_syntax(standard, Module, Goal) =>
    Module = system,
    once(Goal).
in_syntax(Source, Module, Goal), open_session(Source, Session) =>
    session_module(Session, Module),
    once(Goal).
in_syntax(Source, Module, Goal) =>
    with_source_syntax(Source, Module, Goal).

%!  brief_texts(+Source, +Goals:list, -Texts:list(string)) is det.
%
%   Goals with common names for their variables, and `...` for what lies deep inside them.

brief_texts(Source, Goals, Texts) :-
    maplist(pruned(8), Goals, Pruned),
    variable_names(Pruned, [], Names),
    maplist(goal_text(notation(Source, Names)), Pruned, Texts).

%!  pruned(+Depth:integer, +Term:any, -Pruned:any) is det.
%
%   Pruned has `...` below Depth, which a term with many arguments uses up faster.

pruned(Depth, Term, Pruned) :-
    (   \+ compound(Term)
    ->  Pruned = Term
    ;   Depth =< 0
    ->  Pruned = '...'
    ;   is_dict(Term)
    ->  Pruned = Term
    ;   compound_name_arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        Deeper is Depth - max(1, msb(Arity + 1)),
        maplist(pruned(Deeper), Arguments, Kept),
        compound_name_arguments(Pruned, Name, Kept)
    ).

%!  readable_text(+Term:any, -Text:string) is det.
%
%   Text, with its full stop, is read back as Term under the standard operators.

readable_text(Term, Text) :-
    variable_names(Term, [], Names),
    written(notation(standard, Names), [fullstop(true)], Term, Padded),
    split_string(Padded, "", " ", [Text]).

written(notation(Source, Names), Options, Term, Text) :-
    All = [module(Module), quoted(true), numbervars(false), variable_names(Names)|Options],
    in_syntax(Source, Module, format(string(Raw), "~W", [Term, All])),
    printable(Raw, Text).

%!  variable_names(+Term:any, +Given:list, -Names:list) is det.
%
%   Names extends Given to all the variables of Term: `_` for one that occurs once, else a letter.

variable_names(Term, Given0, Names) :-
    include(names_variable, Given0, Given),
    term_variables(Given, Named),
    term_singletons(Named-Term, Singletons0),
    beyond(Named, Singletons0, Singletons),
    append(Named, Singletons, Settled),
    beyond(Settled, Term, Shared),
    maplist(anonymous, Singletons, Anonymous),
    findall(Name-taken, member(Name=_, Given), Pairs),
    sort(Pairs, Distinct),
    list_to_assoc(Distinct, Taken),
    foldl(lettered(Taken), Shared, Lettered, 0, _),
    append([Given, Anonymous, Lettered], Names).

names_variable(_=Value) :-
    var(Value).

beyond(Known, Term, Others) :-
    term_variables(Known-Term, All),
    append(Known, Others, All).

anonymous(Variable, '_'=Variable).

lettered(Taken, Variable, Binding, Number, Next) :-
    format(atom(Name), "~W", ['$VAR'(Number), [numbervars(true)]]),
    Following is Number + 1,
    (   get_assoc(Name, Taken, _)
    ->  lettered(Taken, Variable, Binding, Following, Next)
    ;   Binding = (Name=Variable),
        Next = Following
    ).

%!  as_written(+Source, +Key:compound, +Term:any, -Written:any) is det.
%
%   Written is Term, with the module of Key if the user could not name Key without it.

as_written(Source, Key, Term, Written) :-
    key_indicator(Key, Module:PI),
    (   (   source_module(Source, Module)
        ;   catch(source_key(Source, PI, Module:PI), error(existence_error(procedure, _), _), fail)
        )
    ->  Written = Term
    ;   Written = Module:Term
    ).

%!  key_text(+Source, +Key:compound, -Text:string) is det.
%!  nonterminal_text(+Source, +Key:compound, -Text:string) is det.
%!  indicator_text(+Indicator:compound, -Text:string) is det.

key_text(Source, Key, Text) :-
    key_indicator(Key, _:PI),
    worded_once(Source, key(Key), Text,
                ( as_written(Source, Key, PI, Indicator), indicator_text(Indicator, Text) )).

nonterminal_text(Source, Key, Text) :-
    key_indicator(Key, _:Name/Arity),
    Shown is Arity - 2,
    as_written(Source, Key, Name//Shown, Indicator),
    indicator_text(Indicator, Text).

indicator_text(Indicator, Text) :-
    term_text(notation(standard, []), 999, Indicator, Text).

%!  call_text(+Name:atom, +Arguments:list(text), +Comma:text, -Text:string) is det.
%
%   Name applied to Arguments, which are text already. An operator is not written as one.

call_text(Name, Arguments, Comma, Text) :-
    term_text(notation(standard, []), 1200, Name, NameText),
    (   Arguments == []
    ->  Text = NameText
    ;   atomic_list_concat(Arguments, Comma, Inside),
        format(string(Text), "~s(~w)", [NameText, Inside])
    ).

%!  comma_text(+Texts:list(text), -Text:string) is det.

comma_text(Texts, Text) :-
    atomic_list_concat(Texts, ', ', Joined),
    atom_string(Joined, Text).

%!  ground_text(+Names:list(text), -Text:string) is det.

ground_text(Names, Text) :-
    listed(Names, "and", List),
    ( Names = [_] -> Verb = " is ground" ; Verb = " are ground" ),
    string_concat(List, Verb, Text).

%!  listed(+Texts:list(text), +Conjunction:text, -Text:string) is det.
%!  listed(+Most:nonneg, +Texts:list(text), +Conjunction:text, -Text:string) is det.
%
%   Text is like "a, b and c", or with more than Most, "a, b and 7 more".

listed(Texts, Conjunction, Text) :-
    (   append([First|Middle], [Last], Texts)
    ->  atomic_list_concat([First|Middle], ', ', Front),
        format(string(Text), "~w ~w ~w", [Front, Conjunction, Last])
    ;   atomics_to_string(Texts, Text)
    ).

listed(Most, Texts, Conjunction, Text) :-
    (   length(First, Most),
        append(First, [Next|Others], Texts)
    ->  length([Next|Others], Count),
        format(string(More), "~D more", [Count]),
        append(First, [More], Shown)
    ;   Shown = Texts
    ),
    listed(Shown, Conjunction, Text).

%!  printable(+Text:text, -String:string) is det.
%
%   String is Text with Prolog escapes for the characters that a terminal would act on.

printable(Text, String) :-
    atom_codes(Text, Codes),
    sort(Codes, Distinct),
    (   member(Code, Distinct),
        control(Code)
    ->  maplist(escaped, Codes, Pieces),
        atomics_to_string(Pieces, String)
    ;   string_codes(String, Codes)
    ).

escaped(Code, Piece) :-
    (   control(Code)
    ->  format(string(Piece), "\\x~16R\\", [Code])
    ;   char_code(Piece, Code)
    ).

%   C0 and C1 controls, line separators, marks that reorder text, and surrogates.

control(Code) :-
    (   Code < 0x7F
    ->  Code < 0x20
    ;   member(Low-High, [0x7F-0x9F, 0x200E-0x200F, 0x2028-0x202E, 0x2066-0x2069, 0xD800-0xDFFF]),
        between(Low, High, Code)
    ->  true
    ).
