:- module(nonterm_program_grammars,
          [ plain_grammar/4,            % +Lookup, +Module, +Body, :Terminal
            plain_grammar_rules/4       % +Lookup, +Entries, +NonTerminal, :Terminal
          ]).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../source/clause_forms').
:- use_module(lookup).
:- use_module(status).

/** <module> Grammars that do nothing with their list but unify it with terminals

Such a grammar cannot tell a lazy list from a plain one, and all that it produces is in its text.
*/

:- meta_predicate plain_grammar(+, +, +, 1), plain_grammar_rules(+, +, +, 1).

%!  plain_grammar(+Lookup:compound, +Module:atom, +Body:any, :Terminal:callable) is semidet.
%!  plain_grammar_rules(+Lookup:compound, +Entries:list, +NonTerminal:callable,
%!                      :Terminal:callable) is semidet.
%
%   All that the grammar reaches is written as grammar rules, and each terminal passes the test.
%   Terminal is asked about `text` for a literal, a fact, and the non-terminals of dcg/basics and
%   dcg/high_order, which are not looked into. Only the rules that fit a call count.

plain_grammar(Lookup, Module, Body, Terminal) :-
    empty_assoc(Seen),
    plain(Body, Module, Lookup-Terminal, Seen, _).

plain_grammar_rules(Lookup, Entries, NonTerminal, Terminal) :-
    empty_assoc(Seen),
    outline(NonTerminal, Call),
    foldl(plain_entry(Lookup-Terminal, Call), Entries, Seen, _).

% Calls are told apart by their first levels only, so that there are finitely many. A function on
% a dict may give anything.
outline(NonTerminal, Outline) :-
    outline(4, NonTerminal, Outline).

outline(Depth, Term, Outline) :-
    (   ( var(Term) ; Depth =:= 0 ; compound(Term), compound_name_arity(Term, '.', 2) )
    ->  true
    ;   compound(Term)
    ->  Lower is Depth - 1,
        compound_name_arguments(Term, Name, Arguments),
        maplist(outline(Lower), Arguments, Outlines),
        compound_name_arguments(Outline, Name, Outlines)
    ;   Outline = Term
    ).

plain(Qualified, Outer, Walk, Seen0, Seen) :-
    unqualify(Qualified, Outer, Module, Body),
    nonvar(Body),
    Walk = _-Terminal,
    (   memberchk(Body, [!, {_}])
    ->  Seen = Seen0
    ;   is_list(Body)
    ->  forall(member(Element, Body), call(Terminal, terminal(Element))),
        Seen = Seen0
    ;   string(Body)
    ->  call(Terminal, text),
        Seen = Seen0
    ;   connective(Body, A, B)
    ->  plain(A, Module, Walk, Seen0, Seen1),
        ( Body = (\+ _) -> Seen = Seen1 ; plain(B, Module, Walk, Seen1, Seen) )
    ;   compound(Body),
        compound_name_arguments(Body, call, [Closure|Extra])
    ->  callable(Closure),
        Closure \= _:_,
        extended_goal(Closure, Extra, Whole),
        nonterminal(Whole, Module, Walk, Seen0, Seen)
    ;   nonterminal(Body, Module, Walk, Seen0, Seen)
    ).

nonterminal(Body, Module, Walk, Seen0, Seen) :-
    callable(Body),
    \+ memberchk(Body, [[_|_], _:_]),
    goal_key(Module, Body, _:Name/Written),
    Arity is Written + 2,
    Walk = Lookup-_,
    key_status(Lookup, Module:Name/Arity, clauses(Key, Properties, [])),
    plain_nonterminal(Key, Properties, Module:Body, Walk, Seen0, Seen).

plain_nonterminal(dcg_basics:PI, _, _, _-Terminal, Seen0, Seen) =>
    PI \== remainder/3,
    call(Terminal, text),
    Seen = Seen0.
plain_nonterminal(dcg_high_order:_, Properties, Module:Body, Walk, Seen0, Seen) =>
    Walk = _-Terminal,
    call(Terminal, text),
    memberchk(meta(Marks), Properties),
    findall(Inner, grammar_argument(Marks, Body, Inner), Bodies),
    foldl(plain_in(Module, Walk), Bodies, Seen0, Seen).
plain_nonterminal(Key, Properties, _:Body, Walk, Seen0, Seen) =>
    ( get_assoc(Key, Seen0, Earlier) -> true ; Earlier = [] ),
    (   ( memberchk(meta(_), Properties) ; Earlier = [_, _, _, _, _, _, _, _|_] )
    ->  outline(1, Body, Call)
    ;   outline(Body, Call)
    ),
    (   member(Other, Earlier),
        subsumes_term(Other, Call)
    ->  Seen = Seen0
    ;   put_assoc(Key, Seen0, [Call|Earlier], Seen1),
        Walk = Lookup-_,
        lookup(Lookup, Key, predicate(_, Entries, _)),
        foldl(plain_entry(Walk, Call), Entries, Seen1, Seen)
    ).

plain_in(Module, Walk, Body, Seen0, Seen) :-
    plain(Body, Module, Walk, Seen0, Seen).

% A closure that is given more than the two lists is a non-terminal with further arguments.
grammar_argument(Marks, Body, Inner) :-
    arg(Position, Body, Argument),
    arg(Position, Marks, Mark),
    (   Mark == (//)
    ->  Inner = Argument
    ;   integer(Mark),
        Mark >= 2
    ->  (   callable(Argument),
            Argument \= _:_
        ->  Argument =.. Front,
            Count is Mark - 2,
            length(Extra, Count),
            append(Front, Extra, Whole),
            Inner =.. Whole
        ;   true
        )
    ).

% A fact such as `eos([], [])` must not hand a part of the list to another argument.
plain_entry(_, Call, entry(rule(_:Head, _, _), _, _, _, _), Seen, Seen) :-
    Call =.. [_|Arguments],
    Head =.. [_|Parameters],
    append(Arguments, [_, _], Extended),
    Extended \= Parameters,
    !.
plain_entry(_-Terminal, _, entry(rule(_:Head, unify, _:Body), _, _, _, _), Seen, Seen) :-
    Body == true,
    Head =.. [_|Arguments],
    append(Others, [List, Rest], Arguments),
    term_variables(List-Rest, Own),
    \+ ( member(Variable, Own), contains_var(Variable, Others) ),
    call(Terminal, text),
    !.
plain_entry(Walk, Call0, entry(rule(_, _, Module:_), Written0, _, _, _), Seen0, Seen) :-
    copy_term(Call0-Written0, Call-Written),
    unqualify(Written, Module, _, Term),
    subsumes_term((_ --> _), Term),
    Term = (Head --> Body),
    (   subsumes_term((_, _), Head)
    ->  Head = (Qualified, Pushback),
        Whole = (Body, Pushback)
    ;   Qualified-Whole = Head-Body
    ),
    unqualify(Qualified, Module, _, NonTerminal),
    NonTerminal =.. [_|Parameters],
    Call =.. [_|Arguments],
    ignore(unify_with_occurs_check(Parameters, Arguments)),
    plain(Whole, Module, Walk, Seen0, Seen).
