:- module(nonterm_source_inserted_goals,
          [ inserted_goal/3,            % +Context, +Code, -Goal
            is_auxiliary/1              % +Goal
          ]).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(syntax).
:- use_module(traits).

/** <module> The goals that a library's expansion may put into a clause

The user's own goal_expansion sees them next. Most count whether or not the library is loaded.
*/

%!  inserted_goal(+Context:dict, +Code:any, -Goal:callable) is nondet.
%
%   An expansion of Code may hold an instance of Goal. The Goal `auxiliary` stands for the calls of
%   the predicates that it defines. Context is that of goal_expansion.pl.

inserted_goal(Context, Code, Goal) :-
    goal_traits(Code, user, at(Context.file, 0), Found, _),
    findall(Name, ( member(found(rewrites(Names), _, _), Found), member(Name, Names) ), All),
    sort(All, Expansions),
    member(Expansion, Expansions),
    inserts(Expansion, Context, Goal).
inserted_goal(Context, Code, Goal) :-
    memberchk(rdf_prefixes, Context.libraries),
    unshared(Context.file, Code, Parts),
    subterm(Written, Parts),
    compound(Written),
    \+ connective(Written, _, _),
    once(( subterm(Prefixed, Written), subsumes_term(_:_, Prefixed) )),
    compound_name_arity(Written, Name, Arity),
    compound_name_arity(Goal, Name, Arity).

inserts(apply_macros, _, Goal) :-
    (   member(Goal, [(_, _), (_ ; _), (_ -> _), \+ _, true, _ = _, auxiliary])
    ;   between(1, 8, Arity),
        functor(Goal, call, Arity)
    ).
inserts(yall, _, auxiliary).
inserts(no_debug, _, Goal) :-
    member(Goal, [true, fail]).
inserts(arithmetic, Context, Goal) :-
    member(_:Name/Operands, Context.functions),
    Arity is Operands + 1,
    ( functor(Goal, Name, Arity) ; member(Goal, [(_, _), _ is _]) ).
inserts(clpfd, _, Goal) :-
    member(Goal, [ (_, _), (_ ; _), (_ -> _), true, fail, false, _ = _, var(_), integer(_),
                   ground(_), _ is _, _ =:= _, _ =\= _, _ < _, _ =< _, _ > _, _ >= _,
                   between(_, _, _), clpfd_in(_, _), clpfd_equal(_, _), clpfd_geq(_, _) ]).

%!  is_auxiliary(+Goal:any) is semidet.

is_auxiliary(Goal) :-
    goal_key(_, Goal, _:Name/_),
    atom(Name),
    sub_atom(Name, 0, _, _, '__aux_').
