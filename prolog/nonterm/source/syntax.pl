:- module(nonterm_source_syntax,
          [ default_syntax/1,           % -Syntax
            syntax_with/3,              % +Change, +Syntax0, -Syntax
            syntax_flag/1,              % ?Flag
            syntax_operators/2,         % +Syntax, -Operators
            with_syntax/3,              % +Syntax, -Module, :Goal
            update_syntax/3,            % +Module, +Syntax0, +Syntax
            check_depth/2,              % +At, +Term
            unshared/3                  % +File, +Term, -Parts
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(errors).

/** <module> Operators and flags that decide how text is read

A syntax is the list of its changes to SWI-Prolog's default, latest first: `op(P, Type, Names)`
and `flag(Name, Value)`. It takes effect in a temporary module only, so the host's operators and
flags neither change nor have a say.
*/

:- meta_predicate with_syntax(+, -, 0).

%!  default_syntax(-Syntax:list) is det.

default_syntax([]).

%!  syntax_with(+Change:compound, +Syntax0:list, -Syntax:list) is det.

syntax_with(op(Priority, Type, Names0), Syntax, [op(Priority, Type, Names)|Syntax]) :-
    unqualified(Names0, Names).
syntax_with(flag(Name, Value), Syntax, [flag(Name, Value)|Syntax]).

% A qualified name would put the operator into a module of the host.
unqualified(Names0, Names) :-
    (   var(Names0)
    ->  Names = Names0
    ;   Names0 = _:Inner
    ->  unqualified(Inner, Names)
    ;   is_list(Names0)
    ->  maplist(unqualified, Names0, Names)
    ;   Names = Names0
    ).

%!  syntax_flag(?Flag:atom) is nondet.
%
%   Flag is local to a module and changes how text is read.

syntax_flag(double_quotes).
syntax_flag(back_quotes).
syntax_flag(character_escapes).
syntax_flag(var_prefix).
syntax_flag(rational_syntax).

%!  syntax_operators(+Syntax:list, -Operators:list) is det.
%
%   Syntax without its flags, which end with the file that sets them.

syntax_operators(Syntax, Operators) :-
    exclude(subsumes_term(flag(_, _)), Syntax, Operators).

%!  with_syntax(+Syntax:list, -Module:atom, :Goal:callable) is semidet.
%
%   Run Goal once, while Module exists and has Syntax.

with_syntax(Syntax, Module, Goal) :-
    flag(nonterm_syntax, Number, Number + 1),
    atom_concat('nonterm syntax ', Number, Module),
    in_temporary_module(Module, nonterm_source_syntax:install(Module, Syntax), once(Goal)).

:- public install/2.

install(Module, Syntax) :-
    set_module(Module:base(system)),
    update_syntax(Module, [], [flag(double_quotes, string), flag(back_quotes, codes)]),
    update_syntax(Module, [], Syntax).

%!  update_syntax(+Module:atom, +Syntax0:list, +Syntax:list) is det.
%
%   Bring Module from Syntax0 to Syntax, which extends it.

update_syntax(Module, Syntax0, Syntax) :-
    (   same_term(Syntax0, Syntax)
    ->  true
    ;   Syntax = [Change|Earlier],
        update_syntax(Module, Syntax0, Earlier),
        apply_change(Change, Module)
    ).

apply_change(op(Priority, Type, Names), Module) :-
    op(Priority, Type, Module:Names).
apply_change(flag(Name, Value), Module) :-
    set_prolog_flag(Module:Name, Value).

%!  check_depth(+At:compound, +Term:any) is det.
%
%   Refuse a Term that is nested past the limit.

check_depth(At, Term) :-
    input_limit(term_depth, Limit),
    (   (   '$term_size'(Term, Limit, _)
        ;   At = at(File, _),
            unshared(File, Term, Parts),
            within_depth(Parts, Limit)
        )
    ->  true
    ;   raise_at(At, representation_error(term_depth))
    ).

within_depth(Term, Depth) :-
    (   \+ compound(Term)
    ->  true
    ;   Depth > 0,
        Less is Depth - 1,
        (   Term = [Head|Tail]
        ->  within_depth(Head, Less),
            within_depth(Tail, Depth)
        ;   forall(arg(_, Term, Argument), within_depth(Argument, Less))
        )
    ).

%!  unshared(+File:atom, +Term:any, -Parts:any) is det.
%
%   Parts is a tree that holds each subterm of Term once, for walks that would otherwise take
%   exponential time. Only a term that comes from no file can share subterms.

unshared(File, Term, Parts) :-
    (   File == none,
        duplicate_term(Term, Copy),
        '$factorize_term'(Copy, Skeleton, [Shared|More])
    ->  Parts = [Skeleton, Shared|More]
    ;   Parts = Term
    ).
