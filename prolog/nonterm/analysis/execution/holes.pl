:- module(nonterm_execution_holes,
          [ hole/2,                     % +Name, -Hole
            force/1,                    % @Term
            force_arguments/1,          % @Goal
            force_dict/2,               % @Goal, @Waiting
            force_bindings/3            % +Bindings, @Goal, +Clauses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(solution_sequences)).
:- use_module('../../program').

/** <module> The parts of a query that are not chosen yet

A run that ends without looking at a hole stands for all the queries that fill it. One that does
look throws interpreter(demands(Name, Samples)), where Samples are terms that the goal expects.
*/

attr_unify_hook(Name, Value) :-
    demand(Name, [Value]).

demand(Name, Terms) :-
    findall(Sample, ( member(Term, Terms), nonvar(Term), top(Term, Sample) ), Samples),
    throw(interpreter(demands(Name, Samples))).

top(Term, Sample) :-
    (   is_dict(Term)
    ->  dict_pairs(Term, Tag, Pairs),
        ( atom(Tag) -> Name = Tag ; Name = a ),
        findall(Key-_, member(Key-_, Pairs), Fields),
        dict_pairs(Sample, Name, Fields)
    ;   compound(Term)
    ->  compound_name_arity(Term, Name, Arity),
        compound_name_arity(Sample, Name, Arity)
    ;   \+ blob(Term, stream),
        Sample = Term
    ).

%!  hole(+Name:ground, -Hole:any) is det.

hole(Name, Hole) :-
    put_attr(Hole, nonterm_execution_holes, Name).

first_hole(Term, Hole, Name) :-
    term_attvars(Term, Variables),
    member(Hole, Variables),
    get_attr(Hole, nonterm_execution_holes, Name),
    !.

%!  force(@Term:any) is det.
%
%   Demand the first hole of Term, if it has one.

force(Term) :-
    ( first_hole(Term, _, Name) -> demand(Name, []) ; true ).

%!  force_bindings(+Bindings:list, @Goal:callable, +Clauses:list) is det.
%
%   Demand a hole that Bindings would bind, with all that the heads of Clauses have there.

force_bindings(Bindings, Goal, Clauses) :-
    (   reverse(Bindings, InOrder),
        member(Hole = Value, InOrder),
        get_attr(Hole, nonterm_execution_holes, Name),
        nonvar(Value)
    ->  findall(Term, limit(24, head_value(Clauses, Goal, Hole, Term)), Terms),
        demand(Name, Terms)
    ;   true
    ).

head_value(Clauses, Goal, Hole, Sample) :-
    member(clause(Head, _, _), Clauses),
    bound_to(Head, Goal, Hole, Sample).

bound_to(Left, Right, Hole, Sample) :-
    unifiable(Left, Right, Bindings),
    member(Variable = Value, Bindings),
    Variable == Hole,
    nonvar(Value),
    top(Value, Sample).

%!  force_dict(@Goal:callable, @Waiting:list) is det.
%
%   Demand a hole that Goal takes for a dict, with the keys that it and the Waiting goals look up.

force_dict(Goal, Waiting) :-
    (   dict_use(Goal, Hole, _),
        get_attr(Hole, nonterm_execution_holes, Name)
    ->  findall(Key-_,
                (   (   Use = Goal
                    ;   member(Body, Waiting),
                        body_goal(Body, Leaf),
                        ( Leaf = builtin(Use, _) ; Leaf = declared(_, Use, _) )
                    ),
                    dict_use(Use, Dict, Keys),
                    Dict == Hole,
                    member(Key, Keys),
                    atom(Key)
                ),
                All),
        sort(1, @<, All, Fields),
        dict_pairs(Sample, a, Fields),
        demand(Name, [Sample])
    ;   true
    ).

dict_use(get_dict(Key, Dict, _), Dict, [Key]).
dict_use(put_dict(_, Dict, _), Dict, []).
dict_use(put_dict(_, Dict, _, _), Dict, []).
dict_use(Goal, Dict, Keys) :-
    compound(Goal),
    compound_name_arguments(Goal, '.', [Dict, Function, _]),
    ( subsumes_term(get(_), Function) -> Function =.. [_|Keys] ; Keys = [Function] ).

%!  force_arguments(@Goal:callable) is det.
%
%   Demand a hole that the built-in Goal would look at without binding it.

force_arguments(Goal) :-
    (   inspected(Goal, Part),
        first_hole(Part, Hole, Name)
    ->  findall(Sample, expected(Goal, Hole, Sample), Samples),
        demand(Name, Samples)
    ;   true
    ).

inspected(Goal, _), memberchk(Goal, [_ = _, _ \= _]) =>
    fail.
inspected(Goal, Part), ( Goal = length(List, Other) ; Goal = memberchk(_, List), Other = [] ) =>
    '$skip_list'(_, List, Tail),
    ( attvar(Tail) -> Part = Tail ; Part = Other ).
inspected(Goal, Part), once(builtin(Goal, Properties)) =>
    (   memberchk(output, Properties),
        memberchk(safe([]), Properties)
    ->  fail
    ;   Goal =.. [Name|Arguments],
        memberchk(Name, [ var, nonvar, atom, atomic, number, integer, float, string, compound,
                          callable, is_dict, functor, arg, compound_name_arity ])
    ->  include(attvar, Arguments, Part)
    ;   ( Goal = (Left == Right) ; Goal = (Left \== Right) )
    ->  unifiable(Left, Right, Part)
    ;   Goal = is_list(List)
    ->  inspected(memberchk(_, List), Part)
    ;   Part = Goal
    ).
inspected(Goal, Part) =>
    Part = Goal.

expected(Goal, Hole, Sample) :-
    Goal =.. [Name|Arguments],
    (   memberchk(Name, [==, \==, dif, subsumes_term, @<, @>, @=<, @>=])
    ->  Arguments = [Left, Right],
        bound_to(Left, Right, Hole, Sample)
    ;   memberchk(Name, [length, is_list, memberchk, sort, msort, keysort]),
        member(List, Arguments),
        '$skip_list'(_, List, Tail),
        Tail == Hole,
        \+ ( Goal = length(_, Length), Length == Hole )
    ->  Sample = []
    ;   memberchk(Name, [ is, <, >, =<, >=, =:=, =\=, between, succ, plus, integer, number, length,
                          tab, '#=', '#\\=', '#<', '#>', '#=<', '#>=' ])
    ->  ( Sample = 1 ; acyclic_term(Goal), limit(4, ( sub_term(Sample, Goal), integer(Sample) )) )
    ;   Goal = functor(_, Functor, Arity),
        atom(Functor)
    ->  ( integer(Arity) -> between(1, 9, Arity), Count = Arity ; member(Count, [1, 2]) ),
        functor(Sample, Functor, Count)
    ;   Goal = (_ =.. List),
        is_list(List),
        List = [Functor|Parts],
        atom(Functor)
    ->  same_length(Parts, Fresh),
        Sample =.. [Functor|Fresh]
    ;   memberchk(Goal, [nl(Out), write(Out, _), writeln(Out, _), writeq(Out, _), format(Out, _, _),
                         flush_output(Out), tab(Out, _), put_char(Out, _)]),
        Out == Hole
    ->  Sample = user_output
    ;   Goal = arg(Index, _, _)
    ->  (   Index == Hole
        ->  Sample = 1
        ;   ( integer(Index) -> between(1, 8, Index), Least = Index ; Least = 1 ),
            ( Count is Least + 1 ; Count = Least ), % a later goal may want the next one
            functor(Sample, f, Count)
        )
    ;   memberchk(Name, [compound, callable, functor])
    ->  Sample = f(_)
    ).
