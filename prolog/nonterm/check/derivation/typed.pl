:- module(nonterm_check_typed,
          [ never_ends//5               % +Program, +Types, +Signatures, +Call, +Number
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../../program').

/** <module> Calls that cannot get stuck

A type is type(Name, Member, Alternatives), where the arguments of an alternative are names. In
signature(Kind, Key-Head, Tree), each argument of Head is in(Type), a ground term of that type, or
out(Type), a variable of its own. A signature of the Kind `answers` says that such a call has an
infinite tree, or an answer with outputs of their types; `endless` says that it has an infinite
tree.

The Tree covers all inputs: split(N, Trees) goes through the alternatives of the Nth variable, and
clause(N, Steps) runs a clause that matches. The steps are branch(N), `unify`, and use(N) of the Nth
signature. All signatures may be used in all trees. That is sound by induction on the height of a
finite search tree, as every use comes after a clause: no recursion has to be shown to end.

A variable with an attribute stands for every term of its type, and cannot be bound. A plain
variable that is needed as an input is given a type. That only instantiates the derivation, and a
query loops if an instance of it does.
*/

attr_unify_hook(_, _) :-
    fail.

%!  never_ends(+Program, +Types:list, +Signatures:list, +Call:pair, +Number:integer)// is semidet.
%
%   All Signatures hold, and Call meets the one with this Number, which is `endless`. Lists the
%   origins of the clauses used, and link(From, Head, To, step(Call, At)) where one of them leads
%   from an `endless` signature to another.

never_ends(Program, Types, Signatures, Key-Goal, Number) -->
    { ground(Types-Signatures-Number),
      is_list(Types),
      is_list(Signatures),
      forall(member(Type, Types), inhabited(Types, Type)),
      Setting = setting(Program, Types, Signatures),
      \+ \+ use(Setting, Number, Key, Goal, endless)
    },
    { findall(Each-Signature, nth1(Each, Signatures, Signature), Numbered) },
    foldl(signature(Setting), Numbered).

inhabited(Types, type(Name, Member, _)) :-
    has_type(Types, Member, Name).

alternatives(Types, Name, Alternatives) :-
    memberchk(type(Name, _, Alternatives), Types).

has_type(Types, Term, Name) :-
    alternatives(Types, Name, Alternatives),
    (   get_attr(Term, nonterm_check_typed, Own)
    ->  Own == Name
    ;   var(Term)
    ->  put_attr(Term, nonterm_check_typed, Name)
    ;   parts(Term, Functor, Arguments),
        once(( member(Alternative, Alternatives), parts(Alternative, Functor, Names),
               same_length(Arguments, Names)
             )),
        maplist(has_type(Types), Arguments, Names)
    ).

parts(Term, Functor, Arguments) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        Functor = compound(Name)
    ;   Functor = atomic(Term),
        Arguments = []
    ).

%   Term has the functor of Shape, and new variables as its arguments.

like(Shape, Term, Arguments, ShapeArguments) :-
    parts(Shape, Functor, ShapeArguments),
    same_length(ShapeArguments, Arguments),
    (   Functor = compound(Name)
    ->  compound_name_arguments(Term, Name, Arguments)
    ;   Term = Shape
    ).

signature(Setting, Own-signature(Kind, Key-Head, Tree)) -->
    { memberchk(Kind, [answers, endless]),
      like(Head, Goal, Arguments, Modes),
      maplist(typed(in, Setting), Modes, Arguments)
    },
    covers(Tree, Setting, goal(Own, Kind, Key, Goal, Modes)).

typed(Direction, setting(_, Types, _), Mode, Argument) :-
    (   Mode =.. [Direction, Name]
    ->  has_type(Types, Argument, Name)
    ;   ( Mode = in(_) ; Mode = out(_) )
    ->  true
    ).

covers(split(Number, Trees), Setting, Case) -->
    { Setting = setting(_, Types, _),
      term_variables(Case, Variables),
      nth1(Number, Variables, Variable),
      get_attr(Variable, nonterm_check_typed, Name),
      alternatives(Types, Name, Alternatives),
      is_list(Alternatives)
    },
    foldl(covers_alternative(Setting, Variable-Case), Alternatives, Trees).
covers(clause(Number, Steps), Setting, goal(Own, Kind, Key, Goal, Modes)) -->
    { Setting = setting(Program, _, _),
      program_clauses(Program, Key, Clauses),
      nth1(Number, Clauses, Clause),
      copy_term(Clause, clause(Head, Body, Origin)),
      unify_with_occurs_check(Goal, Head),
      run([Body], Steps, Setting, Ending)
    },
    [Origin],
    (   { Ending = endless(Next, Step) }
    ->  { copy_term_nat(link(Own, Goal, Next, Step), Link) },
        [Link]
    ;   { Kind == answers,
          parts(Goal, _, Arguments),
          maplist(typed(out, Setting), Modes, Arguments)
        }
    ).

covers_alternative(Setting, Original, Alternative, Tree) -->
    { copy_term(Original, Variable-Case),
      del_attr(Variable, nonterm_check_typed),
      like(Alternative, Variable, Arguments, Names),
      arg(2, Setting, Types),
      maplist(has_type(Types), Arguments, Names)
    },
    covers(Tree, Setting, Case).

run([], [], _, answers).
run([true|Goals], Steps, Setting, Ending) :-
    run(Goals, Steps, Setting, Ending).
run([and(Left, Right)|Goals], Steps, Setting, Ending) :-
    run([Left, Right|Goals], Steps, Setting, Ending).
run([scope(Body)|Goals], Steps, Setting, Ending) :-
    run([Body|Goals], Steps, Setting, Ending).
run([or(Left, Right)|Goals], [branch(Number)|Steps], Setting, Ending) :-
    nth1(Number, [Left, Right], Body),
    run([Body|Goals], Steps, Setting, Ending).
run([builtin(Left = Right, _)|Goals], [unify|Steps], Setting, Ending) :-
    unify_with_occurs_check(Left, Right),
    run(Goals, Steps, Setting, Ending).
run([call(Key, Goal, At)|Goals], [use(Number)|Steps], Setting, Ending) :-
    use(Setting, Number, Key, Goal, Kind),
    (   Kind == endless
    ->  Steps = [],
        Ending = endless(Number, step(Goal, At))
    ;   run(Goals, Steps, Setting, Ending)
    ).

use(Setting, Number, Key, Goal, Kind) :-
    arg(3, Setting, Signatures),
    nth1(Number, Signatures, signature(Kind, Key-Head, _)),
    parts(Head, Functor, Modes),
    parts(Goal, Functor, Arguments),
    maplist(typed(in, Setting), Modes, Arguments),
    maplist(output(Setting), Modes, Arguments).

%   Typing each output in turn also shows that they are distinct.

output(_, in(_), _).
output(Setting, out(Name), Argument) :-
    var(Argument),
    \+ attvar(Argument),
    typed(out, Setting, out(Name), Argument).
