:- module(nonterm_source_reloads,
          [ reload_items/2              % +Items, -Consequences
          ]).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(hooks).
:- use_module(syntax).

/** <module> Files that the loader may read later than where they stand in the text

A file is read once, at the first directive that names it. The loader reads it again if it is
consulted again, and later if it is autoloaded or if that directive is not run. That makes no
difference unless the way to read or compile it has changed meanwhile, which the file itself may do.
*/

%!  reload_items(+Items:list, -Consequences:list) is det.
%
%   Items has `again(File, Cause)` for each later directive and each autoload, and
%   `optional(File)` if the first may not be run. Consequences go before Items.

reload_items(Items, Consequences) :-
    findall(File, member(optional(File), Items), Optional),
    findall(Item, ( reload(Items, Optional, Reload), consequence(Reload, Item) ), All),
    (   member(Spoiled, All),
        Spoiled = unmodelled(_, _)
    ->  Consequences = [Spoiled]
    ;   sort(1, @<, All, Consequences)
    ).

% The file has the items Own, is loaded into Module and ends in Inner. Between come before the next
% reading.
reload(Items, Optional, reload(Name, Cause, Module-Inner, Own, Between)) :-
    member(Again, Items),
    Again = again(File, Cause),
    Cause = cause(Goal, _),
    functor(Goal, Name, _),
    (   memberchk(Name, [ensure_loaded, use_module, reexport])
    ->  memberchk(File, Optional)
    ;   true
    ),
    once(append(_, [text(File, _, Module)|Rest], Items)),
    once(append(Own, [end(File, Inner)|After], Rest)),
    (   Name == autoload
    ->  Between = After
    ;   once(( append(Between, [Item|_], After), same_term(Item, Again) ))
    ).

consequence(reload(Name, Cause, Modules, Own, Between), Item) :-
    (   member(Change, Between),
        Affected = Own
    ;   Name \== autoload,
        member(Change, Own),
        may_change_text(Change),
        once(( append(Affected, [First|_], Own), same_term(First, Change) )),
        memberchk(clause(_, _, _), Affected)
    ),
    (   Change = library(Library, Certainty, _)
    ->  Certainty \== later,
        Item = library(Library, maybe, Cause)
    ;   changes_text(Change, Modules, Affected),
        Item = unmodelled(everything, Cause)
    ).
consequence(reload(autoload, Cause, _, _, _), library(Library, maybe, Cause)) :-
    member(Library, [yall, apply_macros]).      % the run may have autoloaded them by then
consequence(reload(Name, Cause, _, Own, _), unmodelled(everything, Cause)) :-
    Name \== autoload,
    member(condition(Condition, _, _), Own),
    subterm(Test, Condition),
    subsumes_term(current_predicate(_), Test).

may_change_text(clause(_:PI, _, _)) => expansion_hook(PI, _).
may_change_text(Item) =>
    memberchk(Item, [library(_, _, _), flag(_, _, _), function(_), operator(_)]).

changes_text(clause(Home:PI, _, _), _-Inner, _) :-
    expansion_hook(PI, _),
    memberchk(Home, [Inner, user, system]).
changes_text(flag(Flag, _, _), Module-Inner, _) :-
    ( syntax_flag(Flag) -> Module == Inner ; sub_atom(Flag, 0, _, _, optimise) ).
changes_text(function(_:Name/_), _, Affected) :-
    uses_name(Affected, Name).
changes_text(operator(Names), _, Affected) :-
    subterm(Name, Names),
    atom(Name),
    (   append(Before, [operator(Own)|_], Affected),
        subterm(Declared, Own),
        Declared == Name
    ->  uses_name(Before, Name)
    ;   uses_name(Affected, Name)
    ).

% A clause with a syntax error may use any.
uses_name(Items, Name) :-
    member(Item, Items),
    (   Item = error(_)
    ;   ( Item = clause(_, _, entry(_, Term, _, _, _)) ; Item = runs(_, _, Term, _) ),
        subterm(Part, Term),
        compound(Part),
        compound_name_arity(Part, Name, _)
    ),
    !.
