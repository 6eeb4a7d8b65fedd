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
difference unless a hook, a flag or a condition has changed meanwhile.
*/

%!  reload_items(+Items:list, -Consequences:list) is det.
%
%   Items has `again(File, Cause)` for each later directive and each autoload, and
%   `optional(File)` if the first may not be run.

reload_items(Items, Consequences) :-
    findall(File, member(optional(File), Items), Optional),
    (   member(Again, Items),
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
        ),
        (   member(Change, Between),
            changes_text(Change, Module, Inner)
        ;   Name \== autoload,
            member(condition(Condition, _, _), Own),
            subterm(Test, Condition),
            subsumes_term(current_predicate(_), Test)
        )
    ->  Consequences = [unmodelled(everything, Cause)]
    ;   Consequences = []
    ).

% The file is loaded into Module, and ends in Inner.
changes_text(clause(Home:PI, _, _), _, Inner) :-
    expansion_hook(PI, _),
    memberchk(Home, [Inner, user, system]).
changes_text(flag(Flag, _, _), Module, Module) :-
    syntax_flag(Flag).
