:- module(nonterm_cycles,
          [ loop_summary/5,             % +Source, +Witness, +Verdict, +Options, -Finding
            witness_outline/4,          % +Source, +Subject, +Verdict, -Outline
            cycle_finding/2             % +Recurrence, -Finding
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(terms), [mapargs/3]).
:- use_module('../source').
:- use_module('../verdict').
:- use_module('../verdict/limits').
:- use_module(activations).
:- use_module(answers).
:- use_module(call_sites).
:- use_module(hints).
:- use_module(queries).
:- use_module(recurrence).
:- use_module(sites).
:- use_module(terms).

/** <module> The cycle of a loop, as a finding
*/

%!  loop_summary(+Source, +Witness:callable, +Verdict:compound, +Options:list, -Finding:dict)
%!      is det.
%
%   What trial runs tell of the loop of Witness, with no further proof: the keys of cycle_finding/2
%   and loop_answers/4, `hints`, `cycle_text` on one line, and `fault`, the user's clause that keeps
%   the loop going. At a limit of Options the cycle and the hints are empty.

loop_summary(Source, Witness, Verdict, Options, Finding) :-
    option(variable_names(Names), Options, []),
    (   within_limits(Options,
                      with_notation(Source, summary(Source, Witness, Names, Verdict, Found)),
                      Outcome),
        Outcome == finished
    ->  Finding = Found
    ;   Finding = json{cycle:[], cycle_text:"", hints:[], first_answers:[]}
    ).

summary(Source, Witness, Names, Verdict, Finding) :-
    witness_outline(Source, query(Witness), Verdict, Outline),
    witness_recurrence(Source, Witness, Names, Outline, Recurrence),
    cycle_finding(Recurrence, Cycle),
    loop_answers(Recurrence, Outline, none, Answers),
    loop_hints(Recurrence, Hints),
    get_dict(cycle, Cycle, Steps),
    maplist(get_dict(call), Steps, Calls),
    atomic_list_concat(Calls, ' calls ', Line),
    atom_string(Line, Text),
    findall(Entry, summary_entry(Recurrence, Hints, Entry), Entries),
    put_dict(Answers, Cycle, Both),
    put_dict([hints-Hints, cycle_text-Text|Entries], Both, Finding).

summary_entry(_, [Hint|_], brief-Brief) :-
    get_dict(brief, Hint, Brief).
summary_entry(Recurrence, _, fault-Finding) :-
    once(fault(Recurrence, Caller, Callee)),
    recurrence_source(Recurrence, Source),
    activation_key(Caller, Key),
    key_text(Source, Key, Indicator),
    activation_origin(Caller, Origin),
    placed(Origin, json{predicate:Indicator}, Clause),
    (   activation_at(Callee, at(_, Line))
    ->  put_dict(call_line, Clause, Line, Finding)
    ;   Finding = Clause
    ).

%   The last of the user's clauses on the way round the cycle, or else on the way to it.

fault(Recurrence, Caller, Callee) :-
    chain(Recurrence, Chain),
    reverse(Chain, Upwards),
    nextto(Callee, Caller, Upwards),
    own_activation(Recurrence, Caller),
    activation_origin(Caller, origin(File, _, _, _)),
    File \== none.

chain(Recurrence, Chain) :-
    recurrence_stem(Recurrence, Stem),
    recurrence_cycle(Recurrence, Cycle),
    append(Stem, Cycle, Chain).

%!  witness_outline(+Source, +Subject:compound, +Verdict:compound, -Outline:list) is det.
%
%   The proof of Verdict may be one of its witness, whose positions need not be those of Subject.

witness_outline(Source, Subject, Verdict, Outline) :-
    Verdict = loops(Witness, _),
    (   subject_outline(Source, Subject, Verdict, Own)
    ->  Outline = Own
    ;   subject_outline(Source, query(Witness), Verdict, Other)
    ->  exclude(subsumes_term(neutral(_)), Other, Outline)
    ;   Outline = []
    ).

%!  cycle_finding(+Recurrence:compound, -Finding:dict) is det.
%
%   Finding has the `cycle`, and the user's call that is its `entry` if the cycle does not show it.

cycle_finding(Recurrence, Finding) :-
    recurrence_source(Recurrence, Source),
    recurrence_cycle(Recurrence, Cycle),
    (   recurrence_trends(Recurrence, unknown)
    ->  maplist(activation_goal, Cycle, Goals),
        brief_texts(Source, Goals, Texts)
    ;   maplist(call_words(Recurrence), Cycle, Texts)
    ),
    maplist(call_finding, Cycle, Texts, Steps),
    (   entry(Recurrence, Entry)
    ->  call_words(Recurrence, Entry, Text),
        call_finding(Entry, Text, Step),
        Finding = json{cycle:Steps, entry:Step}
    ;   Finding = json{cycle:Steps}
    ).

call_finding(Activation, Text, Finding) :-
    activation_at(Activation, At),
    placed(At, json{call:Text}, Finding).

entry(Recurrence, Entry) :-
    recurrence_cycle(Recurrence, Cycle),
    recurrence_stem(Recurrence, Stem),
    Cycle = [_, _|_],
    (   member(Activation, Cycle),
        own_activation(Recurrence, Activation)
    ->  maplist(activation_key, Cycle, Keys),
        once(( member(Entry, Stem), activation_key(Entry, Key), memberchk(Key, Keys) ))
    ;   reverse(Stem, Upwards),
        once(( nextto(Entry, Caller, Upwards), own_activation(Recurrence, Caller) ))
    ),
    activation_at(Entry, at(File, _)),
    File \== none.

%   An unbound argument keeps the name that it has where the call is written.

call_words(Recurrence, Activation, Text) :-
    activation_goal(Activation, Goal),
    activation_site(Activation, Site),
    (   Site \== none
    ->  call_values(Site, Pairs),
        site_names(Site, Written),
        convlist(value_name(Written), Pairs, Given)
    ;   recurrence_query(Recurrence, Query),
        query_call(Query, _, _, Head),
        activation_point(Activation, 1),
        query_names(Query, Asked),
        copy_term(Head-Asked, Goal-Given)
    ->  true
    ;   Given = []
    ),
    recurrence_source(Recurrence, Source),
    source_module(Source, Home),
    pruned(8, Goal, Pruned),
    ( compound(Pruned) -> mapargs(without_module(Home), Pruned, Shown) ; Shown = Pruned ),
    variable_names(Shown, Given, Names),
    goal_text(notation(Source, Names), Shown, Text).

%   A meta-predicate gets its closure qualified, which the user did not write.

without_module(Home, Argument, Plain) :-
    ( subsumes_term(Home:_, Argument) -> Argument = _:Plain ; Plain = Argument ).

value_name(Names, Variable-Value, Name=Value) :-
    var(Value),
    member(Name=Named, Names),
    Named == Variable,
    \+ sub_atom(Name, 0, _, _, '_').
