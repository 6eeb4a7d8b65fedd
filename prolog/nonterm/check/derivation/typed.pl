:- module(nonterm_check_typed,
          [ never_ends//5,              % +Program, +Types, +Signatures, +Call, +Number
            up_to_call/4                % +Goals0, +Steps0, -Goals, -Steps
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module('../../program').
:- use_module('../types').

/** <module> Calls that cannot get stuck

Types is a list of ground types of check/types.pl. In signature(Kind, Key-Head, Tree), each argument
of Head is in(N), a term of the Nth type, or out(N), a variable of its own.
A signature of the Kind `answers` says that such a call has an infinite tree, or an answer with
outputs of their types; `endless` says that it has an infinite tree.

The Tree covers all inputs: split(N, Branches) has a Type-Tree for each case of the Nth variable;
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
      forall(member(Type, Types), ( valid_type(Type), ground_type(Type) )),
      Setting = setting(Program, Types, Signatures),
      \+ \+ use(Setting, Number, Key, Goal, endless)
    },
    foldl(signature(Setting), Signatures).

has_type(Term, Type) :-
    (   get_attr(Term, nonterm_check_typed, Own)
    ->  subtype(Own, Type)
    ;   var(Term)
    ->  inhabited(Type),
        put_attr(Term, nonterm_check_typed, Type)
    ;   ground(Term)
    ->  type_member(Term, Type)
    ;   compound_name_arguments(Term, Name, Arguments),
        type_alternatives(Type, Alternatives),
        same_length(Arguments, Types),
        memberchk(compound(Name, Types), Alternatives),
        maplist(has_type, Arguments, Types)
    ).

%   Some member is reached without recursion.

inhabited(mu(_, Type)) =>
    inhabited(Type).
inhabited(union(Types)) =>
    once(( member(Type, Types), inhabited(Type) )).
inhabited(compound(_, Types)) =>
    maplist(inhabited, Types).
inhabited(Type) =>
    memberchk(Type, [const(_), integer(_, _), number, string, atom, atomic, ground]).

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
    (   Mode =.. [Direction, Number]
    ->  nth1(Number, Types, Type),
        has_type(Argument, Type)
    ;   ( Mode = in(_) ; Mode = out(_) )
    ->  true
    ).

covers(split(Number, Branches), Setting, Case) -->
    { term_variables(Case, Variables),
      nth1(Number, Variables, Variable),
      get_attr(Variable, nonterm_check_typed, Type),
      is_list(Branches),
      pairs_keys(Branches, Types),
      valid_type(union(Types)),
      subtype(Type, union(Types))
    },
    foldl(covers_case(Setting, Variable-Case), Branches).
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

covers_case(Setting, Original, Type-Tree) -->
    { copy_term(Original, Variable-Case),
      del_attr(Variable, nonterm_check_typed),
      (   Type = compound(Name, Types)
      ->  maplist(has_type, Arguments, Types),
          compound_name_arguments(Variable, Name, Arguments)
      ;   Type = integer(Variable, Variable)
      ->  integer(Variable)
      ;   Type = const(Variable)
      )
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
output(Setting, out(Number), Argument) :-
    var(Argument),
    \+ attvar(Argument),
    typed(out, Setting, out(Number), Argument).
