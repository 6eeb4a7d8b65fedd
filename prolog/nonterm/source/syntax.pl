:- module(nonterm_source_syntax,
          [ default_syntax/1,           % -Syntax
            syntax_with/3,              % +Change, +Syntax0, -Syntax
            check_change/1,             % +Change
            syntax_flag/1,              % ?Flag
            syntax_scope/2,             % +Syntax, -Modules
            scoped_syntax/3,            % +Modules, +Syntax0, -Syntax
            reads_alike/2,              % +Syntax1, +Syntax2
            new_operators/3,            % +Syntax0, +Syntax, -Names
            with_syntax/3,              % +Syntax, -Module, :Goal
            read_options/3,             % ?Module, ?Quotations, -Options
            update_syntax/3,            % +Module, +Syntax0, +Syntax
            check_depth/2,              % +At, +Term
            unshared/3                  % +File, +Term, -Parts
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(modules)).
:- use_module(errors).
:- use_module(clause_forms).

/** <module> Operators and flags that decide how text is read

A syntax is `syntax(Scope, Changes)`. Changes holds a `Module-Change` for each change to
SWI-Prolog's default, latest first: `op(P, Type, Name)` or `flag(Name, Value)`. Scope is the module
being read, followed by those whose operators it inherits. A syntax takes effect in a temporary
module only, so the host's operators and flags neither change nor have a say.
*/

:- meta_predicate with_syntax(+, -, 0).

%!  default_syntax(-Syntax:compound) is det.

default_syntax(syntax([user], [])).

%!  syntax_with(+Change:compound, +Syntax0:compound, -Syntax:compound) is det.
%
%   A name without a qualifier belongs to the module being read.

syntax_with(Change, syntax(Scope, Changes0), syntax(Scope, Changes)) :-
    Scope = [Module|_],
    changed(Change, Module, Changes0, Changes).

changed(op(Priority, Type, Qualified), Module0, Changes0, Changes) :-
    unqualify(Qualified, Module0, Module, Names),
    (   is_list(Names),
        Names \== []
    ->  foldl(operator(Priority, Type, Module), Names, Changes0, Changes)
    ;   ( Names == [] -> true ; must_be(atom, Names) ),
        Changes = [Module-op(Priority, Type, Names)|Changes0]
    ).
changed(flag(Qualified, Value), Module0, Changes, [Module-flag(Name, Value)|Changes]) :-
    unqualify(Qualified, Module0, Module, Name).

operator(Priority, Type, Module, Name, Changes0, Changes) :-
    changed(op(Priority, Type, Name), Module, Changes0, Changes).

%!  check_change(+Change:compound) is det.
%
%   Raise the error that SWI-Prolog has for a bad operator or flag value.

check_change(Change) :-
    changed(Change, user, [], Changes),
    with_syntax(syntax([user], []), Module,
                forall(member(_-Single, Changes), apply_change(Single, Module))).

%!  syntax_flag(?Flag:atom) is nondet.
%
%   Flag is local to a module and changes how text is read.

syntax_flag(double_quotes).
syntax_flag(back_quotes).
syntax_flag(character_escapes).
syntax_flag(var_prefix).
syntax_flag(rational_syntax).

%!  syntax_scope(+Syntax:compound, -Modules:list(atom)) is det.
%!  scoped_syntax(+Modules:list(atom), +Syntax0:compound, -Syntax:compound) is det.

syntax_scope(syntax(Scope, _), Scope).

scoped_syntax(Scope, syntax(_, Changes), syntax(Scope, Changes)).

%!  reads_alike(+Syntax1:compound, +Syntax2:compound) is semidet.
%
%   They differ at most in modules that have no say.

reads_alike(syntax(Scope, Changes1), syntax(Scope, Changes2)) :-
    include(in_scope(Scope), Changes1, Changes),
    include(in_scope(Scope), Changes2, Changes).

in_scope(Scope, Module-_) :-
    memberchk(Module, Scope).

%!  new_operators(+Syntax0:compound, +Syntax:compound, -Names:list) is det.
%
%   Syntax extends Syntax0, and has new declarations of Names for the module being read.

new_operators(syntax(_, Old), syntax(Scope, Changes), Names) :-
    once(( append(New, Rest, Changes), same_term(Rest, Old) )),
    findall(Name,
            (   member(Change, New),
                Change = _-op(_, _, Name),
                in_scope(Scope, Change),
                \+ ( once(( member(Last, Old), Last = _-op(_, _, Name) )), Last == Change )
            ),
            Names).

%!  with_syntax(+Syntax:compound, -Module:atom, :Goal:callable) is semidet.
%
%   Run Goal once, while Module exists and has Syntax.

with_syntax(Syntax, Module, Goal) :-
    flag(nonterm_syntax, Number, Number + 1),
    atom_concat('nonterm syntax ', Number, Module),
    in_temporary_module(Module, nonterm_source_syntax:install(Module, Syntax), once(Goal)).

:- public install/2.

install(Module, syntax([Own|Outer], Changes)) :-
    set_module(Module:base(system)),
    apply_change(op(1, fx, $), Module),         % the top level declares it, in `user`
    apply_change(flag(double_quotes, string), Module),
    apply_change(flag(back_quotes, codes), Module),
    reverse(Outer, Ancestors),
    reverse(Changes, History),
    forall(( member(Ancestor, Ancestors), member(Ancestor-op(Priority, Type, Name), History) ),
           apply_change(op(Priority, Type, Name), Module)),
    forall(member(Own-Change, History), apply_change(Change, Module)).

%!  read_options(?Module:atom, ?Quotations:list, -Options:list) is det.
%
%   Options for read_term/3 to read with the syntax of Module, and run nothing: asking for the
%   quasi quotations keeps it from calling their parsers.

read_options(Module, Quotations, [module(Module), quasi_quotations(Quotations)]).

%!  update_syntax(+Module:atom, +Syntax0:compound, +Syntax:compound) is semidet.
%
%   Bring Module from Syntax0 to Syntax, which extends it. Fails if that takes a fresh module.

update_syntax(Module, syntax(Scope, Changes0), syntax(Scope, Changes)) :-
    catch_up(Changes, Changes0, Scope, Module).

catch_up(Changes, Changes0, Scope, Module) :-
    (   same_term(Changes0, Changes)
    ->  true
    ;   Changes = [Owner-Change|Earlier],
        catch_up(Earlier, Changes0, Scope, Module),
        (   Scope = [Owner|_]
        ->  apply_change(Change, Module)
        ;   \+ memberchk(Owner, Scope)
        )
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
