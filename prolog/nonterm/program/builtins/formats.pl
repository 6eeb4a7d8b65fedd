:- module(nonterm_builtins_formats,
          [ format_calls/3,             % +Format, ?Arguments, -Calls
            format_writes/3,            % +Format, +Arguments, -Form
            difference_list/3,          % ?List, ?Tail, -Properties
            writes_something/1          % +Format
          ]).
:- use_module(library(lists)).

/** <module> What the directives of format/2 do
*/

%!  format_calls(+Format:any, ?Arguments:any, -Calls:list) is semidet.
%
%   Calls has `print` for each `~p`, `options(List)` for each `~W` and `goal(Goal)` for each `~@`.
%   Fails if those are not known. Each of these directives needs an argument, or raises.

format_calls(Format, Arguments, Calls) :-
    (   Arguments == []
    ->  Calls = []
    ;   ground(Format),
        catch(text_to_string(Format, Text), error(_, _), fail),
        string_codes(Text, Codes),
        ( is_list(Arguments) -> Known = Arguments ; true ),
        phrase(calls(Known, Calls), Codes)
    ).

% Arguments is unbound if they are not known one by one.
calls(Arguments, Calls) -->
    (   "~"
    ->  directive_argument(Arguments, Rest),
        [Code],
        { directive_calls(Code, Count, Rest, Calls, More), skipped(Count, Rest, Later) },
        calls(Later, More)
    ;   [_]
    ->  calls(Arguments, Calls)
    ;   { Calls = [] }
    ).

directive_argument(Arguments, Rest) -->
    (   "`"
    ->  [_],
        { Rest = Arguments }
    ;   "*"
    ->  { skipped(1, Arguments, Later) },
        directive_argument(Later, Rest)
    ;   [Code], { memberchk(Code, `0123456789:`) }
    ->  directive_argument(Arguments, Rest)
    ;   { Rest = Arguments }
    ).

directive_calls(Code, Count, Arguments, Calls, More) :-
    (   memberchk(Code, `nNt|+~`)
    ->  Count-Calls = 0-More
    ;   memberchk(Code, `acdDefghHiIkqrRsw`)
    ->  Count-Calls = 1-More
    ;   Code == 0'p
    ->  Count-Calls = 1-[print|More]
    ;   Code == 0'@
    ->  nonvar(Arguments),
        Arguments = [Goal|_],
        Count-Calls = 1-[goal(Goal)|More]
    ;   Code == 0'W,
        nonvar(Arguments),
        Arguments = [_, Options|_],
        Count-Calls = 2-[options(Options)|More]
    ).

skipped(Count, Arguments, Rest) :-
    (   nonvar(Arguments),
        length(Front, Count),
        append(Front, Back, Arguments)
    ->  Rest = Back
    ;   true
    ).

%!  format_writes(+Format:any, +Arguments:any, -Form:any) is semidet.
%
%   Form writes the same. These directives cannot raise, which an entry for all of format/2 could
%   not say.

format_writes(Format, Arguments, Form) :-
    ( atom(Format) ; string(Format) ),
    is_list(Arguments),
    atom_codes(Format, Codes),
    phrase(printing(Arguments, Form), Codes),
    !.

printing([], true) -->
    [].
printing(Arguments, (row(nl), Form)) -->
    "~n",
    printing(Arguments, Form).
printing([X|Arguments], (Print, Form)) -->
    "~",
    [Code],
    { directive(Code, X, Print) },
    printing(Arguments, Form).
printing(Arguments, (row(write(Text)), Form)) -->
    literal([Code|Codes]),
    !,
    { atom_codes(Text, [Code|Codes]) },
    printing(Arguments, Form).

literal(Codes) -->
    (   [Code], { Code \== 0'~ }
    ->  { Codes = [Code|More] },
        literal(More)
    ;   { Codes = [] }
    ).

directive(0'w, X, row(write(X))).
directive(0'q, X, row(writeq(X))).
directive(0'a, X, if(row(atom(X)), row(write(X)), row(format('~a', [X])))).
directive(0'd, X, if(row(integer(X)), row(write(X)), row(format('~d', [X])))).

%!  difference_list(?List:any, ?Tail:any, -Properties:list) is det.
%
%   What holds once text has been written to the sink `codes(List, Tail)` or `chars(List, Tail)`.

difference_list(List, Tail, [ gives([ground(Tail)], [ground(List)]), size(within(Tail, List)),
                              gives([ground(List)], [ground(Tail)]),
                              gives([spine(Tail)], [spine(List)]),
                              gives([spine(List)], [spine(Tail)]),
                              size(law([], length(List) >= length(Tail))) ]).

%!  writes_something(@Format:any) is semidet.
%
%   Format starts with a character or with a directive for a number.

writes_something(Format) :-
    ( atom(Format) ; string(Format) ),
    atom_codes(Format, [First|Rest]),
    ( First \== 0'~ ; Rest = [Code|_], memberchk(Code, `dDfeg`) ),
    !.
