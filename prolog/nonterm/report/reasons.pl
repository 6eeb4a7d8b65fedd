:- module(nonterm_reasons,
          [ reason_text/4,              % +Reason, +Source, -Text, -At
            listed/3                    % +Texts, +Conjunction, -Text
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(terms).

/** <module> Why a verdict is unknown, in words
*/

%!  reason_text(+Reason:any, +Source, -Text:string, -At:any) is det.

reason_text(goal(Why, Goal, Place), Source, Text, At) =>
    At = Place,
    brief_texts(Source, [Goal], [GoalText]),
    (   obstacle(Why, Obstacle)
    ->  true
    ;   Obstacle = "is not modelled"
    ),
    (   var(Goal)
    ->  format(string(Text), "a goal ~s", [Obstacle])
    ;   format(string(Text), "~s ~s", [GoalText, Obstacle])
    ).
reason_text(may_not_end(Goal, Place), Source, Text, At) =>
    At = Place,
    brief_texts(Source, [Goal], [GoalText]),
    format(string(Text), "~s may have endless answers, as too little is known to be bound",
           [GoalText]).
reason_text(Reason, Source, Text, At) =>
    At = none,
    general_text(Reason, Source, Text).

obstacle(dynamic,     "is dynamic, so its clauses may change").
obstacle(foreign,     "is foreign code").
obstacle(input,       "depends on input").
obstacle(coroutine,   "delays a goal, which is not modelled").
obstacle(constraint,  "is a constraint that is not modelled").
obstacle(meta_call,   "calls something that is not known before the run").
obstacle(side_effect, "has an effect that is not modelled").
obstacle(unreadable,  "has clauses that cannot be read").

general_text(unproved_loop(Query), Source, Text) =>
    variable_names(Query, [], Names),
    goal_text(notation(Source, Names), Query, QueryText),
    format(string(Text), "suspect, not proved: ~s loops if cuts and built-ins are ignored",
           [QueryText]).
general_text(no_ranking(Indicators), Source, Text) =>
    maplist(local_indicator(Source), Indicators, Texts),
    listed(Texts, "and", List),
    format(string(Text), "nothing was found that shrinks in each recursive call of ~s", [List]).
general_text(provided(Goals, _), Source, Text) =>
    maplist(arg(2), Goals, Called),
    brief_texts(Source, Called, Texts),
    listed(Texts, "and", List),
    format(string(Text), "it terminates provided that each call of ~s does, and leaves no delayed \c
                          goal and changes no term in place", [List]).
general_text(distrusted(Name), _, Text) =>
    format(string(Text), "a proof was found, but it assumes ~w, which is distrusted", [Name]).
general_text(work_limit, _, Text) =>
    Text = "neither a loop nor a proof was found within the work budget".
general_text(time_limit(Seconds), _, Text) =>
    format(string(Text), "the time limit of ~w s ran out", [Seconds]).
general_text(memory_limit(Bytes), _, Text) =>
    format(string(Text), "the memory limit of ~D bytes was reached", [Bytes]).
general_text(rejected_proof(_), _, Text) =>
    Text = "a proof was found, but its checker did not accept it".
general_text(Reason, Source, Text) =>
    brief_texts(Source, [Reason], [Text]).

local_indicator(_, Name/Arity, Text) =>
    indicator_text(Name/Arity, Text).
local_indicator(Source, Key, Text) =>
    key_text(Source, Key, Text).

%!  listed(+Texts:list(text), +Conjunction:text, -Text:string) is det.
%
%   Text is like "a, b and c".

listed(Texts, Conjunction, Text) :-
    (   append([First|Middle], [Last], Texts)
    ->  atomic_list_concat([First|Middle], ', ', Front),
        format(string(Text), "~w ~w ~w", [Front, Conjunction, Last])
    ;   atomics_to_string(Texts, Text)
    ).
