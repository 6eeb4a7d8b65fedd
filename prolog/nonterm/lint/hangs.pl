:- module(nonterm_lint_hangs,
          [ usage_hang/4,               % +Setting, +Usages, +Usage, -Hang
            odd_hang/3,                 % +Setting, +Usage, -Hang
            goal_hang/3,                % +Setting, +Started, -Hang
            usage_generates/2           % +Setting, +Usage
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms), [term_size/2]).
:- use_module('../program').
:- use_module('../program/patterns').
:- use_module('../source').
:- use_module(clauses).
:- use_module(directions).
:- use_module(evidence).
:- use_module(usages).

/** <module> Does a usage hang, and would its author mind?

A *hang* is hang(Rule, Loop, Answers). Answers is `none` if the loop is proved to come before any
answer, `some` if a run has shown one, and else `unknown`.
*/

most_proofs(2).
most_unseen_keys(20).

%!  usage_hang(+Setting:compound, +Usages:list(pair), +Usage:compound, -Hang:compound) is semidet.

usage_hang(Setting, Usages, Usage, hang(Rule, Loop, Answers)) :-
    trials(Setting, Usage, ordinary, Trials),
    (   first_proved(Setting, Usage, Trials, Values, Loop, Answers)
    ->  usage_origin(Usage, Origin),
        rule(Origin, Setting-Usages, Usage, Trials, Values-Loop, Rule)
    ;   usage_origin(Usage, documented(_, _)),
        allowed_trials(Setting, Usage, Trials, Others),
        first_proved(Setting, Usage, Others, Values, Loop, Answers),
        clearly_allowed(Usage, Values, Loop)
    ->  Rule = 'documented-mode'
    ).

%!  odd_hang(+Setting:compound, +Usage:compound, -Hang:compound) is semidet.

odd_hang(Setting, Usage, hang('edge-case', Loop, Answers)) :-
    ( usage_origin(Usage, backwards) -> Kind = ordinary ; Kind = odd ),
    trials(Setting, Usage, Kind, Trials),
    first_proved(Setting, Usage, Trials, _, Loop, Answers).

%!  goal_hang(+Setting:compound, +Started:compound, -Hang:compound) is semidet.
%
%   Started is started(Program, Key, Head, Demand, Goal): running Head is running Goal.

goal_hang(Setting, started(Program, Key, Head, Demand, Goal), hang(Rule, Loop, Answers)) :-
    trial(Program, Key, Demand, Head, Result),
    suspect(Result, endless, _),
    proved(Setting, Demand, endless, Goal, Result, Loop, Answers),
    ( interactive(Setting, Program-Key, Loop) -> Rule = 'edge-case' ; Rule = 'goal-hangs' ).

%!  usage_generates(+Setting:compound, +Usage:compound) is semidet.
%
%   Some sample of Usage gives new answers for as long as it is run.

usage_generates(Setting, Usage) :-
    setting_program(Setting, Program),
    usage_key(Usage, Key),
    usage_samples(Setting, Usage, ordinary, Samples),
    limit(3, member(Goal-_, Samples)),
    trial(Program, Key, all, Goal, generates),
    !.

%   A trial is Result-Sample. Once two samples are blocked, the others would hardly fare better.

trials(Setting, Usage, Kind, Trials) :-
    usage_samples(Setting, Usage, Kind, Samples),
    sample_trials(Samples, Setting, Usage, 2, Trials).

sample_trials([Sample|Samples], Setting, Usage, Patience, Trials), Patience > 0 =>
    setting_program(Setting, Program),
    usage_key(Usage, Key),
    usage_demand(Usage, Demand),
    Sample = Goal-_,
    trial(Program, Key, Demand, Goal, Result),
    Trials = [Result-Sample|Others],
    ( Result = blocked(_) -> Left is Patience - 1 ; Left = Patience ),
    sample_trials(Samples, Setting, Usage, Left, Others).
sample_trials(_, _, _, _, Trials) =>
    Trials = [].

%   A mode line allows odd calls too, and instantiated outputs.

allowed_trials(Setting, Usage, Ordinary, Trials) :-
    has_integer(Ordinary),
    trials(Setting, Usage, odd, Trials).
allowed_trials(Setting, Usage, Ordinary, Trials) :-
    \+ memberchk(blocked(_)-_, Ordinary),
    \+ memberchk(generates-_, Ordinary),
    usage_key(Usage, Key),
    allowed_types(Setting, Usage, Types),
    searched_witness(Setting, Key, Types, Witness),
    usage_goal(Usage, Goal),
    usage_inputs(Usage, Inputs),
    pairs_keys(Inputs, Variables),
    copy_term(Goal-Variables, Witness-Values),
    sample_trials([Witness-Values], Setting, Usage, 1, Trials).

allowed_types(Setting, Usage, Types) :-
    usage_origin(Usage, documented(mode_line(_, Slots, _, _, _), _)),
    usage_types(Usage, Fresh),
    same_length(Slots, Stated),
    append(Stated, Lists, Fresh),
    setting_source(Setting, Source),
    usage_key(Usage, Module:_),
    maplist(allowed_type(Source, Module), Slots, Stated, Own),
    append(Own, Lists, Types).

allowed_type(Source, Module, Indicator-Written, Fresh, Type) :-
    (   Fresh == var,
        Indicator \== (--),
        documented_type(Source, Module, Written, Stated)
    ->  Type = Stated
    ;   Type = Fresh
    ).

%   Calls that have no answer at all come first, as they convince best, and then small ones.

first_proved(Setting, Usage, Trials, Values, Loop, Answers) :-
    tolerance(Usage, Tolerance),
    findall(Rank-Size-Trial,
            (   member(Trial, Trials),
                Trial = Result-(Goal-_),
                suspect(Result, Tolerance, Rank),
                term_size(Goal, Size)
            ),
            Ranked),
    keysort(Ranked, Sorted),
    Sorted = [_-(Best-_)|_],
    usage_key(Usage, Key),
    (   Best = blocked(Leaf)
    ->  setting_program(Setting, Program),
        worth_a_proof(Program, Key, Leaf),
        Most = 1
    ;   most_proofs(Most)
    ),
    Key = Module:_,
    usage_demand(Usage, Demand),
    limit(Most, member(_-(Result-(Goal-Values)), Sorted)),
    proved(Setting, Demand, Tolerance, Module:Goal, Result, Loop, Answers),
    !.

%   Where a run has shown nothing, a proof is a long shot. It is tried for tabling, and for a small
%   program with constraints or whose loop would be in the predicate itself.

worth_a_proof(Program, Key, Leaf) :-
    (   Leaf = call(_, _, _)
    ->  true
    ;   ( constraint(Leaf) -> true ; may_loop_itself(Program, Key) ),
        reached_keys(Program, Key, Keys),
        length(Keys, Count),
        most_unseen_keys(Most),
        Count =< Most
    ).

constraint(Leaf) :-
    leaf_properties(Leaf, Properties),
    memberchk(delays, Properties).

may_loop_itself(Program, Key) :-
    rule_clause(Program, Key, clause(_, Body, _)),
    body_goal(Body, Leaf),
    (   Leaf = call(Key, _, _)
    ;   Leaf = builtin(repeat, _)
    ;   Leaf = builtin(between(_, High, _), _),
        atom(High)
    ),
    !.

%   Endless answers are a fault only where few were promised.

tolerance(Usage, Tolerance) :-
    (   usage_origin(Usage, documented(mode_line(_, _, _, Determinism, _), _)),
        memberchk(Determinism, [det, semidet, failure])
    ->  Tolerance = endless
    ;   Tolerance = stalling
    ).

suspect(stalls(false), _, 1).
suspect(stalls(true), _, 2).
suspect(generates, endless, 3).
suspect(blocked(Leaf), _, 4) :-
    Leaf \= opaque(_, _, _).

proved(Setting, Demand, Tolerance, Goal, Result, Loop, Answers) :-
    ( Result = stalls(_) -> Effort = 3 ; Effort = 2 ),
    proved_loop(Setting, Effort, Goal, Loop),
    (   ( Result == stalls(true) ; Result == generates )
    ->  Answers = some
    ;   never_answers(Setting, Effort, Loop)
    ->  Answers = none
    ;   Demand == all,
        (   ( Result == stalls(false) ; Tolerance == endless )
        ->  true
        ;   loop_outline(Loop, Outline),
            memberchk(answers(finite), Outline)
        ),
        Answers = unknown
    ).

rule(Origin, Setting-Usages, Usage, Trials, Values-Loop, Rule) :-
    (   setting_program(Setting, Program),
        usage_key(Usage, Key),
        interactive(Setting, Program-Key, Loop)
    ->  Rule = 'edge-case'
    ;   Origin = documented(_, _),
        clearly_allowed(Usage, Values, Loop)
    ->  Rule = 'documented-mode'
    ;   Origin = site(Caller, _)
    ->  (   mostly_loops(Trials),
            \+ rests_on_a_guess(Setting, Usage),
            \+ ( memberchk(Caller-[Entry], Usages),
                 usage_origin(Entry, guessed),
                 setting_program(Setting, Program),
                 usage_key(Usage, Key),
                 has_second_output(Program, Key, Loop)
               ),
            \+ caller_may_prevent(Setting, Usages, Caller, Trials, Values)
        ->  Rule = 'call-hangs'
        ;   Rule = 'edge-case'
        )
    ;   (   odd_numbers(Trials, Values)
        ;   Origin == guessed,
            meant_otherwise(Setting, Usage, Loop)
        )
    ->  Rule = 'edge-case'
    ;   Rule = 'input-hangs'
    ).

%   The end of the input is an odd case for a dialogue, and not for a program that looks for it.

interactive(Setting, Program-Key, Loop) :-
    loop_assumptions(Loop, Assumptions),
    memberchk(input_at_end, Assumptions),
    setting_source(Setting, Source),
    reached_keys(Program, Key, Keys),
    \+ ( member(Reached, Keys),
         key_indicator(Reached, Indicator),
         \+ source_library_key(Source, Indicator),
         source_clauses(Source, Indicator, Written),
         member(written(Clause, _, _), Written),
         sub_term(Part, Clause),
         atomic(Part),
         memberchk(Part, [end_of_file, eof, -1])
       ).

%   Of a type that we cannot read, only an argument that has no say in the loop surely has it.

clearly_allowed(Usage, Values, Loop) :-
    usage_goal(Usage, Goal),
    usage_inputs(Usage, Inputs),
    same_length(Inputs, Values),
    loop_outline(Loop, Outline),
    ( memberchk(neutral(Neutral), Outline) -> true ; Neutral = [] ),
    forall(( member(Input-unknown, Inputs), arg(Position, Goal, Argument), Argument == Input ),
           memberchk(Position, Neutral)).

rests_on_a_guess(Setting, Usage) :-
    cautious_usage(Usage, Cautious),
    trials(Setting, Cautious, ordinary, Trials),
    \+ memberchk(stalls(_)-_, Trials).

%   A caller may see to a condition that samples cannot know of, such as that N is the length of a
%   list. The signs are that its own runs do well, or that some samples with numbers do.

caller_may_prevent(Setting, Usages, Caller, Trials, Values) :-
    Values \== [],
    setting_program(Setting, Program),
    findall(Result,
            limit(12, ( memberchk(Caller-Own, Usages),
                        member(Usage, Own),
                        usage_samples(Setting, Usage, ordinary, Samples),
                        member(Goal-_, Samples),
                        trial(Program, Caller, all, Goal, Result)
                      )),
            Results),
    \+ memberchk(stalls(_), Results),
    (   memberchk(works, Results),
        \+ memberchk(blocked(_), Results)
    ->  true
    ;   Values = [_, _|_],
        has_integer(Values),
        ( memberchk(works-_, Trials) -> true ; memberchk(blocked(_)-_, Trials) )
    ).

mostly_loops(Trials) :-
    include(subsumes_term(stalls(_)-_), Trials, Stalled),
    include(subsumes_term(works-_), Trials, Worked),
    length(Stalled, Bad),
    length(Worked, Good),
    Bad >= 2 * Good.

%   Numbers are at fault, rather than the program, where others do well: unless the one number that
%   loops lies below one that does not.

odd_numbers(Trials, Values) :-
    include(integer, Values, [_|_]),
    \+ mostly_loops(Trials),
    \+ ( Values = [Number],
         integer(Number),
         member(works-(_-[Larger]), Trials),
         integer(Larger),
         Larger > Number,
         member(works-(_-[Smaller]), Trials),
         integer(Smaller),
         Smaller < Number
       ).

has_integer(Values) :-
    sub_term(Part, Values),
    integer(Part),
    !.

%   The guess at the direction was wrong if another serves: an input is a second output, the only
%   argument is generated, or a grammar rule is there to produce a list. A plain left recursion that
%   is never empty is still taken for a parser.

meant_otherwise(Setting, Usage, Loop) :-
    setting_source(Setting, Source),
    setting_program(Setting, Program),
    usage_key(Usage, Key),
    (   grammar_key(Source, Key)
    ->  source_clauses(Source, Key, Written),
        (   member(written((_ --> Body), _, _), Written),
            (   Body == []
            ;   sub_term(Part, Body),
                ( Part == ! ; subsumes_term((_ -> _), Part) )
            )
        ->  true
        ;   \+ left_recursive(Program, Key)
        ),
        produces(Setting, Key)
    ;   Key = _:Name/1
    ->  functor(General, Name, 1),
        trial(Program, Key, all, General, generates)
    ;   has_second_output(Program, Key, Loop)
    ).

has_second_output(Program, Key, Loop) :-
    loop_goal(Loop, _:Goal),
    Goal =.. [Name|Arguments],
    nth1(Position, Arguments, Argument, Others),
    Position > 1,
    nonvar(Argument),
    \+ evaluated_argument(Program, Key, Position),
    nth1(Position, Freed, _, Others),
    Other =.. [Name|Freed],
    trial(Program, Key, all, Other, works),
    !.

produces(Setting, Key) :-
    Key = _:_/Arity,
    Arity > 2,
    producing_usage(Key, Usage),
    trials(Setting, Usage, ordinary, Trials),
    \+ memberchk(stalls(_)-_, Trials).

left_recursive(Program, Key) :-
    program_components(Program, [Key], Components),
    member(Component, Components),
    member(Member, Component),
    rule_clause(Program, Member, clause(_, Body, _)),
    once(body_goal(Body, First)),
    First = call(Callee, _, _),
    memberchk(Callee, Component),
    !.
