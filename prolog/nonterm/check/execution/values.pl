:- module(nonterm_check_execution_values,
          [ unknown_type/2,             % @Term, -Type
            free/1,                     % @Term
            concrete/1,                 % @Term
            independent/2,              % @Term1, @Term2
            among/2,                    % @Term, @Terms
            type_term/2,                % +Type, -Term
            valid_pattern/1,            % @Pattern
            pattern_term/2,             % +Pattern, -Term
            integer_valued/1,           % @Term
            cyclic_top/2,               % +Type, -Top
            has_type/2,                 % @Term, +Type
            narrow/2,                   % ?Term, +Type
            renamed/2,                  % @Term, -Copy
            blur/1,                     % ?Term
            unify/3,                    % ?Term1, ?Term2, -Certainty
            never_identical/2,          % @Term1, @Term2
            covers/4,                   % +Pattern, @Term, -Values, -Hidden
            term_pattern/2              % @Term, -Pattern
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module('../types').

/** <module> Terms with unknown parts

A variable with a type is an _unknown_: it stands for one term of that type, the same wherever it
occurs. Any other variable is _free_: at run time it is unbound, has no constraint, and does not
occur in the value of an unknown. Whatever may put a free variable inside an unknown therefore
turns it into an unknown too.

A _pattern_ is such a term written without attributes: `Term-Unknowns`, where Unknowns is a list
of `Variable-Type` in order of occurrence.

Beside the regular types there are these named ones:

  | `stream`            | an open stream that reads a string |
  | `stream_at_end`     | one that has been read to its end |
  | `finite_domain`     | a variable to which CLP(FD) has given a finite domain, or its value |
  | cyclic(Root, Nodes) | the cyclic term at node Root; a node is a type, and rec(N) is node N |
*/

%   Only unify/3 and narrow/2 may bind an unknown.

attr_unify_hook(Type, Value) :-
    throw(error(permission_error(unify, Type, Value), _)).

%!  unknown_type(@Term:any, -Type:ground) is semidet.
%!  free(@Term:any) is semidet.
%!  concrete(@Term:any) is semidet.
%
%   Term is an unknown; is a free variable; holds no unknown.

unknown_type(Term, Type) :-
    get_attr(Term, nonterm_check_execution_values, Type).

free(Term) :-
    var(Term),
    \+ attvar(Term).

concrete(Term) :-
    term_attvars(Term, []).

%!  independent(@Term1:any, @Term2:any) is semidet.
%
%   No variable occurs in both terms.

independent(Term1, Term2) :-
    term_variables(Term1, Variables1),
    term_variables(Term2, Variables2),
    append(Variables1, Variables2, Variables),
    distinct_variables(Variables).

distinct_variables(Terms) :-
    term_variables(Terms, Variables),
    Variables == Terms.

%!  type_term(+Type:ground, -Term:any) is det.
%
%   Term stands for every term of Type.

type_term(integer(Value, Value), Term) :-
    integer(Value),
    !,
    Term = Value.
type_term(const(Constant), Term) :-
    !,
    Term = Constant.
type_term(compound(Name, Types), Term) :-
    !,
    maplist(type_term, Types, Arguments),
    compound_name_arguments(Term, Name, Arguments).
type_term(Type, Term) :-
    put_attr(Term, nonterm_check_execution_values, Type).

%!  valid_pattern(@Pattern:pair) is semidet.

valid_pattern(Term-Unknowns) :-
    is_list(Unknowns),
    pairs_keys_values(Unknowns, Variables, Types),
    distinct_variables(Variables),
    term_variables(Term, Own),
    term_variables(Own-Variables, All),
    All == Own,
    maplist(valid_type, Types),
    \+ memberchk(var, Types),
    forall(sub_term(named(Name), Types), known_name(Name)).

known_name(cyclic(Root, Nodes)) =>
    is_list(Nodes),
    forall(( Node = Root ; sub_term(rec(Node), Nodes) ),
           ( integer(Node), cyclic_top(named(cyclic(Node, Nodes)), _) )).
known_name(Name) =>
    memberchk(Name, [stream, stream_at_end, finite_domain]).

%!  pattern_term(+Pattern:pair, -Term:any) is det.

pattern_term(Pattern, Term) :-
    copy_term(Pattern, Term-Unknowns),
    pairs_keys_values(Unknowns, Variables, Types),
    maplist(make_unknown, Variables, Types).

make_unknown(Variable, Type) :-
    put_attr(Variable, nonterm_check_execution_values, Type).

%!  term_pattern(@Term:any, -Pattern:pair) is det.

term_pattern(Term, Pattern) :-
    term_variables(Term, Variables),
    include(attvar, Variables, Unknowns),
    maplist(unknown_type, Unknowns, Types),
    pairs_keys_values(Typed, Unknowns, Types),
    copy_term_nat(Term-Typed, Pattern).

%!  cyclic_top(+Type:ground, -Top:ground) is semidet.
%
%   Type names a cyclic term, and Top spells out its principal functor.

cyclic_top(named(cyclic(Root, Nodes)), compound(Name, Types)) :-
    nth1(Root, Nodes, compound(Name, Parts)),
    maplist(cyclic_part(Nodes), Parts, Types).

cyclic_part(Nodes, Part, Type) :-
    ( Part = rec(Node) -> Type = named(cyclic(Node, Nodes)) ; valid_type(Part), Type = Part ).

%!  integer_valued(@Term:any) is semidet.
%!  has_type(@Term:any, +Type:ground) is semidet.
%
%   Every value of Term is an integer; has Type.

integer_valued(Term) :-
    ( integer(Term) -> true ; has_type(Term, integer(unbounded, unbounded)) ).

has_type(_, any) :-
    !.
has_type(Term, Type) :-
    var(Term),
    !,
    unknown_type(Term, Own),
    subtype(Own, Type).
has_type(Term, Type) :-
    argument_types(Term, Type, Arguments, Types),
    maplist(has_type, Arguments, Types),
    !.

%   The bound Term has Type if, for some solution, its Arguments have Types.

argument_types(Term, Type, Arguments, Types) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        same_length(Arguments, Types),
        type_alternatives(Type, Options),
        member(Option, Options),
        (   memberchk(Option, [any, ground])
        ->  maplist(=(Option), Types)
        ;   Option = compound(Name, Types)
        )
    ;   Arguments-Types = []-[],
        type_member(Term, Type)
    ).

%!  narrow(?Term:any, +Type:ground) is nondet.
%
%   The solutions cover all that unifying Term with a term of Type can make of it.

narrow(Term, any) :-
    !,
    blur(Term).
narrow(Term, Type) :-
    free(Term),
    !,
    type_term(Type, Term).
narrow(Term, Type) :-
    unknown_type(Term, Own),
    !,
    type_meet(Own, Type, Both),
    del_attrs(Term),
    type_term(Both, Term).
narrow(Term, Type) :-
    argument_types(Term, Type, Arguments, Types),
    maplist(narrow, Arguments, Types).
narrow(Term, Type) :-
    type_alternatives(Type, Options),
    member(named(Name), Options),
    (   cyclic_top(named(Name), Top)
    ->  narrow(Term, Top)
    ;   atomic(Term)
    ).

%!  renamed(@Term:any, -Copy:any) is det.
%
%   Copy stands for what copy_term/2 makes of Term.

renamed(Term, Copy) :-
    term_variables(Term, Variables),
    copy_term_nat(Variables-Term, Fresh-Renamed),
    maplist(copied, Variables, Fresh),
    Copy = Renamed.

copied(Variable, Copy) :-
    (   has_type(Variable, ground)
    ->  Copy = Variable
    ;   unknown_type(Variable, Type)
    ->  type_term(Type, Copy)
    ;   true
    ).

%!  blur(?Term:any) is det.
%
%   Forget that the free variables of Term are free.

blur(Term) :-
    term_variables(Term, Variables),
    include(free, Variables, Free),
    maplist(type_term(any), Free).

%!  unify(?Term1:any, ?Term2:any, -Certainty:oneof([sure, maybe])) is nondet.
%
%   The solutions cover every successful unification. A `sure` one has bound free variables only,
%   so that it succeeds whatever the unknowns are. A binding that would be cyclic is not made.

unify(Term1, Term2, Certainty) :-
    unify(Term1, Term2, sure, Certainty).

unify(Term1, Term2, Certainty0, Certainty) :-
    (   compound(Term1),
        compound(Term2)
    ->  compound_name_arguments(Term1, Name, Arguments1),
        compound_name_arguments(Term2, Name, Arguments2),
        foldl(unify, Arguments1, Arguments2, Certainty0, Certainty)
    ;   Term1 == Term2
    ->  Certainty = Certainty0
    ;   ( free(Term1) ; var(Term1), \+ free(Term2) )
    ->  bind(Term1, Term2, Certainty0, Certainty)
    ;   var(Term2),
        bind(Term2, Term1, Certainty0, Certainty)
    ).

bind(Variable, Term, Certainty0, Certainty) :-
    term_variables(Term, Variables),
    (   among(Variable, Variables)
    ->  blur(Term),
        Certainty = maybe
    ;   unknown_type(Variable, Type)
    ->  del_attrs(Variable),
        Variable = Term,
        narrow(Term, Type),
        Certainty = maybe
    ;   Variable = Term,
        Certainty = Certainty0
    ).

%!  among(@Term:any, @Terms:list) is semidet.

among(Term, Terms) :-
    member(Other, Terms),
    Other == Term,
    !.

%!  never_identical(@Term1:any, @Term2:any) is semidet.

never_identical(Term1, Term2) :-
    (   \+ unify(Term1, Term2, _)
    ->  true
    ;   differ_at_free(Term1, Term2)
    ->  true
    ).

differ_at_free(Term1, Term2) :-
    (   ( free(Term1) ; free(Term2) )
    ->  Term1 \== Term2
    ;   compound(Term1),
        compound(Term2),
        arg(Position, Term1, Argument1),
        arg(Position, Term2, Argument2),
        differ_at_free(Argument1, Argument2)
    ).

%!  covers(+Pattern:pair, @Term:any, -Values:list, -Hidden:list) is semidet.
%
%   Every value of Term is one of Pattern. Values are the parts of Term at the variables of
%   Pattern, and Hidden are those at its unknowns.

covers(Pattern, Term, Values, Hidden) :-
    copy_term(Pattern, General-Unknowns),
    copy_term_nat(Term, Plain),
    subsumes_term(General, Plain),
    term_variables(General, Values),
    pairs_keys_values(Unknowns, Hidden, Types),
    exclude(includes(Hidden), Values, Free),
    General = Term,
    maplist(free, Free),
    distinct_variables(Free),
    independent(Free, Hidden),
    maplist(has_type, Hidden, Types).

includes(Terms, Variable) :-
    among(Variable, Terms).
