:- module(nonterm_program_requirements,
          [ requirement/4,              % +Requirement, +Context, +Form0, -Form
            wanted/2,                   % +Requirement, -Wanted
            implied_test/3,             % +Type, ?X, -Test
            shortcut/3                  % +Goal, +Context, -Form
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../source').
:- use_module('../source/flags').
:- use_module('../source/clause_forms').
:- use_module('builtins/formats').
:- use_module(context).
:- use_module(grammars).
:- use_module(lookup).
:- use_module(messages).
:- use_module(world).

/** <module> What must be known of a call before its entry speaks of it

Most requirements keep the user's code out of a built-in. Where that code is a hook whose clauses
can be read, the form calls them, perhaps. The hooks of SWI-Prolog's own libraries are taken to end.
*/

%!  requirement(+Requirement:any, +Context:compound, +Form0:any, -Form:any) is semidet.
%
%   The call meets Requirement, and Form is Form0 with what that adds to it.

requirement(assumption(_), _, Form, Form).      % forms.pl sees it among the properties
requirement(unmentioned(Names), Context, Form, Form) :-
    \+ mentions(Context, Names).
requirement(harmless_flag(Flag), _, Form, Form) :-
    phrase(flag_items(set_prolog_flag(Flag, _), user, _), Items),
    (   ( Items == [] ; Items = [flag(_, _, _)] )       % the latter says how to read and compile
    ->  true
    ;   atom(Flag),
        memberchk(Flag, [xref, emulated_dialect])
    ).
requirement(given(Key), _, row(Goal), Form) :-  % a search may meet all that its caller adds
    Form = if(row(nonvar(Key)), row(Goal), (provided(side_effect, Goal), row(ground(Key)))).
requirement(shows_no_argument(Key), _, row(Goal), Form) :-      % which no goal was handed
    (   \+ \+ memberchk(Key, [goal, parent_goal, parent_goal(_), argument(_)])
    ->  Form = opaque(side_effect, Goal)
    ;   Form = row(Goal)
    ).
requirement(own_attribute(Module), Context, Form, Form) :-      % no constraint that a proof uses
    atom(Module),
    context_lookup(Context, Lookup),
    \+ library_module(Lookup, Module),
    \+ memberchk(Module, [freeze, dif, when]),
    \+ sub_atom(Module, 0, _, _, clp).
requirement(flag_start, Context, Form0, Form) :-
    context_lookup(Context, Lookup),
    lookup_source(Lookup, Source),
    (   ( source_is_loaded(Source) ; source_runs_code(Source) )
    ->  Form = (relies(flags_set), Form0)
    ;   Form = Form0
    ).
requirement(only_unifies(Grammar), Context, Form, (relies(substitutes), Form)) :-
    context_lookup(Context, Lookup),
    context_home(Context, Module),
    context_caller(Context, known),
    plain_grammar(Lookup, Module, Grammar, nonvar).
requirement(never_repeats(Template), _, Form, Form) :-
    ground(Template),
    catch(text_to_string(Template, Text), error(_, _), fail),
    \+ sub_string(Text, _, _, _, "%r").
requirement(no_tail(Options, Codes), _, Form0, Form) :-
    result_unless(Options, [tail(_), tail = _], Codes, Form0, Form).
requirement(path_of(Second, Third), _, Form0, Form) :-  % the options may come first
    (   subsumes_term([_|_], Third)
    ->  Form = (Form0, row(ground(Second)))
    ;   Form = Form0
    ).
requirement(lists(Term, List, Shapes), _, Form0, Form) :-       % in these shapes List is ground
    (   member(Shape, Shapes),
        subsumes_term(Shape, Term)
    ->  Shape = Term,
        Form = (Form0, row(ground(List)))
    ;   Form = Form0
    ).
requirement(ascends(Path, Parent), _, Form0, (Form0, Cases)) :- % a root is its own parent
    Shorter = law([atom(Path), atom(Parent)], text(Path) >= text(Parent) + 1),
    Named = law([atom(Parent)], text(Parent) >= 1),
    Step = step([terminates([]), safe([]), succeeds([]), binds([]), size(Shorter), size(Named)],
                file_directory_name(Path, Parent)),
    Cases = if(row(Parent == Path), true, if(row(Parent == '.'), true, Step)).
requirement(written_end(Terms), _, row(Goal), Form) :-  % it walks down the qualifiers of all
    (   maplist(unqualified_end, Terms, Ends),
        maplist(var, Ends)
    ->  last(Ends, End),
        Form = (wants(End), row(Goal))
    ;   Form = step([terminates([]), effect_free], Goal)
    ).
requirement(character(Char, Class), _, Form0, Form) :-  % the end of input is in no other class
    (   var(Char),
        nonvar(Class),
        Class \== end_of_file
    ->  Form = (Form0, row(Char \== end_of_file), row(Char \== -1))
    ;   Form = Form0
    ).
requirement(labels_all(Options, Variables), _, Form0, Form) :-
    result_unless(Options, [upto_in, upto_in(_), upto_ground], Variables, Form0, Form).
requirement(sink(Sink), _, Form0, Form) :-
    (   nonvar(Sink),
        memberchk(Sink-Test, [ atom(X)-atomic(X), string(X)-atomic(X), codes(X)-ground(X),
                               chars(X)-ground(X) ])
    ->  Form = (Form0, row(Test))
    ;   nonvar(Sink),
        memberchk(Sink, [codes(List, Tail), chars(List, Tail)])
    ->  difference_list(List, Tail, Always),
        (   Form0 = row(format(_, Format, _)),
            writes_something(Format)
        ->  Longer = law([], length(List) >= length(Tail) + 1),
            Known = [size(below(Tail, List)), size(Longer)|Always]
        ;   Known = Always
        ),
        Form = (Form0, step([terminates([]), safe([]), succeeds([]), binds([])|Known], Sink))
    ;   Form = Form0
    ).

% Defects of SWI-Prolog. Version 10 takes a fraction for any size that it has computed.
requirement(no_fraction(Given, N), _, row(Goal), Form) :-
    (   \+ integer(N),
        takes_fractions
    ->  Fraction = (row(nonvar(Given)), row(number(N)), if(row(integer(N)), fail, true)),
        Loose = step([terminates([]), gives([], [ground(Given), number(N)])], Goal),
        Form = unless_fresh([[Given, N]], if(Fraction, Loose, row(Goal)), row(Goal))
    ;   Form = row(Goal)
    ).
requirement(own_kind(Test), _, row(Goal), Form) :-      % a peek takes 97, a and "a" for the same
    arg(1, Test, Item),
    (   call(Test)
    ->  Form = row(Goal)
    ;   Other = (row(nonvar(Item)), if(row(Test), fail, true)),
        Loose = step([ terminates([]), semidet, assumes(outside_returns),
                       gives([], [ground(Item)]) ], Goal),
        Guarded = if(Other, Loose, row(Goal)),
        ( var(Item) -> Form = unless_fresh([[Item]], Guarded, row(Goal)) ; Form = Loose )
    ).
requirement(unaliased(Positions, Texts), _, row(Goal), Form) :-
    include(var, Positions, Open),
    (   Open = [_, _|_]
    ->  aliased(Open, Pairs, Test),
        maplist(ground_test, Texts, Results),
        Loose = step([terminates([]), gives([], Results)], Goal),
        Guarded = if(Test, Loose, row(Goal)),
        last(Texts, Sought),
        (   is_set(Open)
        ->  maplist(also(Sought), Pairs, Choices),
            Form = unless_fresh(Choices, Guarded, row(Goal))
        ;   Form = Guarded
        )
    ;   Form = row(Goal)
    ).

% Hooks
requirement(no_hooks(Keys), Context, Form, (assuming(closed_world), Form)) :-
    context_lookup(Context, Lookup),
    forall(member(Key, Keys), hook_entries(Lookup, Key, [])).
requirement(searches_files, Context, Form, (assuming(closed_world), Form)) :-
    context_lookup(Context, Lookup),
    forall(search_hook(Key), only_facts_for(Lookup, Key)).
requirement(prints(Term), Context, Form0, Form) :-
    hook(user:portray(Part), [gives([ground(Term)], [ground(Part)])], Term, Context, Form0, Form).
requirement(write_options(Options, Term), Context, Form0, Form) :-
    is_list(Options),
    maplist(option_name, Options, Names),
    \+ ( member(Name, [portray_goal, attributes]), memberchk(Name, Names) ),
    (   member(Name, [portray, portrayed, blobs]),
        memberchk(Name, Names)
    ->  requirement(prints(Term), Context, Form0, Form)
    ;   Form = Form0
    ).
requirement(read_options(Options), Context, Form0, Form) :-
    (   is_list(Options),
        maplist(option_name, Options, Names),
        is_set(Names)
    ->  foldl(listed_result, Options, Form0, Listed)
    ;   Listed = Form0
    ),
    (   is_list(Options),                       % or the reader may report a fault, and go on
        \+ ( member(Option, Options),
             memberchk(Option, [ syntax_errors(dec10), syntax_errors(fail), singletons(warning),
                                 syntax_errors = _, singletons = _ ]) )
    ->  Form = Listed
    ;   context_lookup(Context, Lookup),
        unhooked_faults(Lookup, Requirement),
        requirement(Requirement, Context, Listed, Form)
    ).
requirement(relayed_format(Format, Arguments), Context) -->     % its goals run in another module
    { format_calls(Format, Arguments, Calls), \+ memberchk(goal(_), Calls) },
    requirement(format(Format, Arguments), Context).
requirement(format(Format, Arguments), Context, Form0, Form) :-
    standard_directives(Format, Context),
    format_calls(Format, Arguments, Calls),
    sort(Calls, Distinct),
    foldl(directive_call(Arguments, Context), Distinct, Form0, Form).
requirement(reports, Context) -->
    { standard_directives(Context) },
    requirement(no_hooks([ user:message_property/2, prolog:message_prefix_hook/2,
                           prolog:message_line_element/2, prolog:message_action/2 ]), Context),
    requirement(prints(_), Context),
    hook(user:message_hook(_, _, _), [], [], Context),
    hook(user:thread_message_hook(_, _, _), [], [], Context).
requirement(informs(Kind, Message), _, row(Goal), Form) :-
    (   nonvar(Kind),
        memberchk(Kind, [informational, silent, help, debug]),
        subsumes_term(format(_, _), Message)
    ->  Form = step([terminates([]), safe([]), semidet, succeeds([]), binds([]), output], Goal)
    ;   Form = row(Goal)
    ).
requirement(message(Message), Context) -->
    { context_lookup(Context, Lookup), message_requirements(Lookup, Message, Requirements) },
    foldl(also_required(Context), Requirements),
    requirement(reports, Context).
% Rules were chosen by the arguments as they are written, so nothing may change those in place.
requirement(own_rules(Message), Context, Form0, (relies(substitutes), Form)) :-
    hook(prolog:message(Message, _, _), [], [], Context, Form0, Form).
requirement(standard_type(Type, X), Context, row(Goal), Form) :-
    (   standard_type(Type)
    ->  findall(X-Test, implied_test(Type, X, Test), Implied),
        foldl(then_test(X), Implied, row(Goal), Form)
    ;   context_lookup(Context, Lookup),
        hook_entries(Lookup, error:has_type/2, Entries),
        ( subsumes_term(oneof(_), Type) -> Tests = [] ; Tests = [ground(Type)] ),
        Check = (assuming(closed_world), step([terminates(Tests), semidet], Goal)),
        (   Tests == []
        ->  Form = Check
        ;   ground(Type)
        ->  findall(Part, ( sub_term(Part, Type), \+ matching(Entries, has_type(Part, _), []) ),
                    Own),
            foldl(own_type(Type, X), Own, Check, Form)
        ;   Entries == [],
            Form = (wants(Type), assuming(finite_terms), Check)
        )
    ).

also_required(Context, Requirement) -->
    requirement(Requirement, Context).

listed_result(Option, Form0, Form) :-
    (   memberchk(Option, [variable_names(List), variables(List), comments(List)])
    ->  Known = [ terminates([]), safe([]), succeeds([]), semidet, binds([]),
                  gives([], [list(List)]) ],
        Form = (Form0, step(Known, Option))
    ;   Form = Form0
    ).

then_test(X, X-Test, Form, (Form, row(Test))).

% A part of a type is tried on parts of the value.
own_type(Type, X, Part, Form, (perhaps([Gives], has_type(X, Y), Hook), Form)) :-
    Hook = own(error:has_type(Part, Y)),
    ( Part == Type -> Y = X ; true ),
    Gives = gives([ground(X)], [ground(Y)]).

unqualified_end(Term, End) :-
    ( nonvar(Term), Term = _:Inner -> unqualified_end(Inner, End) ; End = Term ).

mentions(Context, Names) :-
    context_lookup(Context, Lookup),
    context_home(Context, Module),
    mentioned(Lookup, Module, Names).

% The test after the goal always succeeds, and says what its entry cannot say of every call.
result_unless(Options, Spoilers, Result, Form0, Form) :-
    (   is_list(Options),
        \+ ( member(Option, Options), memberchk(Option, Spoilers) )
    ->  Form = (Form0, row(ground(Result)))
    ;   Form = Form0
    ).

:- if(catch(atom_length(a, 1r2), error(_, _), fail)).
takes_fractions.
:- else.
takes_fractions :-
    fail.
:- endif.

% A search for a known text accepts its last match even if the positions do not unify.
aliased([A, B], [[A, B]], (row(var(A)), row(A == B))).
aliased([A, B, C], [[A, B], [A, C], [B, C]], if(First, true, if(Second, true, Third))) :-
    maplist(aliased, [[A, B], [A, C], [B, C]], _, [First, Second, Third]).

also(Sought, Pair, [Sought|Pair]).

ground_test(X, ground(X)).

option_name(Option, Name) :-
    compound(Option),
    ( Option = (Name = _) -> atom(Name) ; compound_name_arity(Option, Name, _) ).

% A directive of the program's own matters only to a format that may have it.
standard_directives(Format, Context) :-
    (   standard_directives(Context)
    ->  true
    ;   context_lookup(Context, Lookup),
        lookup_source(Lookup, Source),
        \+ source_is_loaded(Source),
        \+ mentioned(Lookup, user, [standard_format]),
        format_calls(Format, _, _)
    ).

standard_directives(Context) :-
    context_lookup(Context, Lookup),
    lookup_source(Lookup, Source),
    (   source_is_loaded(Source)
    ->  \+ current_format_predicate(_, _:_)
    ;   \+ mentioned(Lookup, user, [format_predicate])
    ).

directive_call(Arguments, Context, print) -->
    requirement(prints(Arguments), Context).
directive_call(Arguments, _, goal(Goal), Form, (Call, Form)) :-
    Call = perhaps([], format(Arguments), called(Goal)).
directive_call(Arguments, Context, options(Options)) -->
    requirement(write_options(Options, Arguments), Context).

% Gives relates the hook's arguments to the term Seen.
hook(Module:Head, Gives, Seen, Context, Form0, (assuming(closed_world), Form)) :-
    context_lookup(Context, Lookup),
    goal_key(Module, Head, Key),
    hook_entries(Lookup, Key, Entries),
    (   matching(Entries, Head, [])
    ->  Form = Form0
    ;   Form = (perhaps(Gives, hook(Head, Seen), own(Module:Head)), Form0)
    ).

standard_type(Type) :-
    nonvar(Type),
    (   memberchk(Type, [ any, atom, atomic, boolean, callable, char, chars, code, codes, compound,
                          float, ground, integer, list, list_or_partial_list, negative_integer,
                          nonneg, nonvar, number, pair, positive_integer, proper_list, rational,
                          string, text, var, acyclic, between(_, _) ])
    ->  true
    ;   Type = oneof(Values)
    ->  is_list(Values)
    ;   Type = list(Element),
        standard_type(Element)
    ).

%!  implied_test(+Type:nonvar, ?X:any, -Test:callable) is nondet.
%
%   Test succeeds for each X of this standard type.

implied_test(Type, X, is_list(X)) :-
    memberchk(Type, [list(_), codes, chars]).
implied_test(Type, X, ground(X)) :-
    ground_type(Type).

ground_type(list(Element)) => ground_type(Element).
ground_type(Type) =>
    memberchk(Type, [ atom, atomic, boolean, char, chars, code, codes, float, ground, integer,
                      negative_integer, nonneg, number, positive_integer, rational, string, text,
                      between(_, _) ]).

%!  wanted(+Requirement:any, -Wanted:list) is det.
%
%   Knowing the variables of Wanted may meet Requirement.

wanted(format(Format, _), Wanted) => Wanted = [Format].
wanted(never_repeats(Template), Wanted) => Wanted = [Template].
wanted(relayed_format(Format, _), Wanted) => Wanted = [Format].
wanted(standard_type(Type, _), Wanted) => Wanted = [Type].
wanted(harmless_flag(Flag), Wanted) => Wanted = [Flag].
wanted(only_unifies(Grammar), Wanted) => include(var, [Grammar], Wanted).
wanted(write_options(Options, _), Wanted) => include(var, [Options], Wanted).
wanted(message(format(Format, _)), Wanted) => Wanted = [Format].
wanted(message(Message), Wanted) => include(var, [Message], Wanted).
wanted(_, Wanted) => Wanted = [].

%!  shortcut(+Goal:callable, +Context:compound, -Form:any) is semidet.
%
%   Form behaves exactly as this call of a built-in, and says more than its entry.

shortcut(must_be(Type, X), _, if(Test, true, (row(must_be(Type, X)), fail))) :-
    nonvar(Type),
    type_test(Type, X, Test).
shortcut(is_of_type(Type, X), _, Test) :-
    nonvar(Type),
    type_test(Type, X, Test).
shortcut(format(Format), Context, Form) :-
    shortcut(format(Format, []), Context, Form).
shortcut(format(Format, Arguments), Context, Form) :-
    format_writes(Format, Arguments, Form),
    standard_directives(Format, Context).

type_test(integer, X, row(integer(X))).
type_test(nonneg, X, (row(integer(X)), row(X >= 0))).
type_test(positive_integer, X, (row(integer(X)), row(X > 0))).
type_test(negative_integer, X, (row(integer(X)), row(X < 0))).
type_test(number, X, row(number(X))).
type_test(atom, X, row(atom(X))).
type_test(atomic, X, row(atomic(X))).
type_test(callable, X, row(callable(X))).
type_test(compound, X, row(compound(X))).
type_test(var, X, row(var(X))).
type_test(nonvar, X, row(nonvar(X))).
type_test(ground, X, row(ground(X))).
type_test(list, X, row(is_list(X))).
type_test(proper_list, X, row(is_list(X))).
type_test(between(Low, High), X, (row(integer(X)), row(X >= Low), row(X =< High))) :-
    integer(Low),
    integer(High).
