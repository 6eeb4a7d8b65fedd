:- module(nonterm_check_typed,
          [ never_ends//5,              % +Program, +Types, +Signatures, +Call, +Number
            up_to_call/4                % +Goals0, +Steps0, -Goals, -Steps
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
%   origins of the clauses used.

never_ends(Program, Types, Signatures, Key-Goal, Number) -->
    { ground(Types-Signatures-Number),
      is_list(Types),
      is_list(Signatures),
      forall(member(Type, Types), inhabited(Types, Type)),
      Setting = setting(Program, Types, Signatures),
      \+ \+ use(Setting, Number, Key, Goal, endless)
    },
    foldl(signature(Setting), Signatures).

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

signature(Setting, signature(Kind, Key-Head, Tree)) -->
    { memberchk(Kind, [answers, endless]),
      like(Head, Goal, Arguments, Modes),
      maplist(typed(in, Setting), Modes, Arguments)
    },
    covers(Tree, Setting, goal(Kind, Key, Goal, Modes)).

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
covers(clause(Number, Steps), Setting, goal(Kind, Key, Goal, Modes)) -->
    { Setting = setting(Program, _, _),
      program_clauses(Program, Key, Clauses),
      nth1(Number, Clauses, Clause),
      copy_term(Clause, clause(Head, Body, Origin)),
      unify_with_occurs_check(Goal, Head),
      run([Body], Steps, Setting, Ending),
      (   Ending == endless
      ->  true
      ;   Kind == answers,
          parts(Goal, _, Arguments),
          maplist(typed(out, Setting), Modes, Arguments)
      )
    },
    [Origin].

covers_alternative(Setting, Original, Alternative, Tree) -->
    { copy_term(Original, Variable-Case),
      del_attr(Variable, nonterm_check_typed),
      like(Alternative, Variable, Arguments, Names),
      arg(2, Setting, Types),
      maplist(has_type(Types), Arguments, Names)
    },
    covers(Tree, Setting, Case).

run(Goals0, Steps0, Setting, Ending) :-
    up_to_call(Goals0, Steps0, Goals, Steps),
    (   Goals = [call(Key, Goal, _)|Rest]
    ->  Steps = [use(Number)|Later],
        use(Setting, Number, Key, Goal, Kind),
        (   Kind == endless
        ->  Ending = endless
        ;   run(Rest, Later, Setting, Ending)
        )
    ;   Ending = answers
    ).

%!  up_to_call(+Goals0:list, +Steps0:list, -Goals:list, -Steps:list) is nondet.
%
%   Follow the steps through a list of bodies, until it is empty or starts with a call.

up_to_call([], [], [], []).
up_to_call([call(Key, Goal, At)|Goals], Steps, [call(Key, Goal, At)|Goals], Steps).
up_to_call([true|Rest], Steps0, Goals, Steps) :-
    up_to_call(Rest, Steps0, Goals, Steps).
up_to_call([and(Left, Right)|Rest], Steps0, Goals, Steps) :-
    up_to_call([Left, Right|Rest], Steps0, Goals, Steps).
up_to_call([scope(Body)|Rest], Steps0, Goals, Steps) :-
    up_to_call([Body|Rest], Steps0, Goals, Steps).
up_to_call([or(Left, Right)|Rest], [branch(Number)|Steps0], Goals, Steps) :-
    nth1(Number, [Left, Right], Body),
    up_to_call([Body|Rest], Steps0, Goals, Steps).
up_to_call([builtin(Left = Right, _)|Rest], [unify|Steps0], Goals, Steps) :-
    unify_with_occurs_check(Left, Right),
    up_to_call(Rest, Steps0, Goals, Steps).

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
