:- module(nonterm_collections,
          [ no_solutions/2,             % +Types, -Solutions
            note_solution/3,            % +Template, +Branch, !Solutions
            after_collecting/6,         % +Program, +Collect, +Solutions, -Claim, +Branch0, -Branch
            solution_again/5            % +Term, +Before, -Copy, +Branch0, -Branch
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../program').
:- use_module('../../program/enumerators').
:- use_module('../../program/outcomes').
:- use_module('../types').
:- use_module(branch).
:- use_module(builtin_facts).
:- use_module(levels).
:- use_module(typing).

/** <module> The results of findall/3 and its kin

The result is a list whose elements have the level and the type that the template has in every
solution. A goal that takes each element of a list in turn, and has at most one solution for each,
collects no more than that list holds. And unless the result is empty, its largest element is the
template of some solution, so a branch may go through the goal once more to learn its size.
*/

%!  no_solutions(+Types:list, -Solutions:compound) is det.
%
%   Solutions holds a level, and the element types of the lists among the tracked Types.

no_solutions(Types, Solutions) :-
    convlist(element_type, Types, Elements),
    duplicate_term(solutions(ground, Elements), Solutions).

element_type(List, Element) :-
    list_type(Element, List).

%!  note_solution(+Template:any, +Branch:compound, !Solutions:compound) is det.

note_solution(Template, Branch, Solutions) :-
    (   branch_level(Branch, Template, Level),
        at_least(Level, ground)
    ->  true
    ;   nb_setarg(1, Solutions, any)
    ),
    Solutions = solutions(_, Elements),
    include(branch_has_type(Branch, Template), Elements, Kept),
    nb_setarg(2, Solutions, Kept).

%!  after_collecting(+Program, +Collect:compound, +Solutions:compound, -Claim:compound,
%!                   +Branch0:compound, -Branch:compound) is semidet.
%
%   Claim is each(Level, Type). Fails if the result cannot be the list of Solutions.

after_collecting(Program, collect(Kind, Template, Goal, Result, _), solutions(Level, Elements),
                 each(Level, Element), Branch0, Branch) :-
    branch_filter(Branch0, Filter),
    (   Kind == aggregate_all
    ->  Element = any,
        Facts = []
    ;   phrase(( level_facts(Level, Filter, Result),
                 element_facts(Elements, Element, Filter, Result),
                 size_facts(Program, Template, Goal, Result, Branch0)
               ), Facts)
    ),
    (   Kind == findall
    ->  exposed(Result, [creates|Facts], Branch0, Branch)
    ;   exposed(Result-Template-Goal, [creates|Facts], Branch0, Branch)
    ).

%!  solution_again(+Term:any, +Before:compound, -Copy:any, +Branch0:compound, -Branch:compound)
%!      is det.
%
%   Copy stands for Term as it was on the branch Before, and shares only what was ground then.

solution_again(Term, Before, Copy, Branch0, Branch) :-
    term_variables(Term, Variables),
    copy_term(Variables-Term, Copies-Copy),
    foldl(as_before(Before), Variables, Copies, Unknown, []),
    exposed(Unknown, [], [], Branch0, Branch).

as_before(Before, Variable, Copy) -->
    (   { branch_level(Before, Variable, Level), at_least(Level, ground) }
    ->  { Copy = Variable }
    ;   { fresh_variable(Before, Variable) }
    ->  []
    ;   [Copy]
    ).

level_facts(ground, _, Result) -->
    [rule(ground, [], [Result])].
level_facts(any, Filter, Result) -->
    list_facts(Filter, Result).

element_facts([], any, _, _) -->
    [].
element_facts([Element|_], Element, Filter, Result) -->
    { list_type(Element, List) },
    type_facts(Filter, Result, List).

size_facts(Program, Template, Goal, Result, Branch) -->
    (   { selection(Program, Goal, Element, List),
          branch_level(Branch, List, Level),
          Level \== any
        }
    ->  [size(law(length(List) >= length(Result)))],
        (   { Level == ground, contains_var(Template, Element) }
        ->  [size(law(size(List) >= size(Result)))]
        ;   []
        )
    ;   []
    ).

%   A delayed goal could give any unification several answers.

selection(Program, Body, Element, List) :-
    \+ program_leaves_constraints(Program),
    phrase(conjuncts(Body), Goals),
    select(call(Key, Goal, _), Goals, Others),
    list_enumerator(Program, Key),
    maplist(semidet(Program, []), Others),
    Goal =.. [_, Element, List].

conjuncts(and(A, B)) --> !, conjuncts(A), conjuncts(B).
conjuncts(scope(Goal)) --> { \+ body_goal(Goal, cut) }, !, conjuncts(Goal).
conjuncts(Goal) --> [Goal].

%   Body has at most one answer, if the calls of the keys Assumed have.

semidet(Program, Assumed, Body) :-
    phrase(conjuncts(Body), Goals),
    after_last_cut(Goals, Last),
    maplist(semidet_goal(Program, Assumed), Last).

after_last_cut(Goals, Last) :-
    (   append(_, [cut|Later], Goals)
    ->  after_last_cut(Later, Last)
    ;   Last = Goals
    ).

semidet_goal(Program, Assumed, if(_, Then, Else)) =>
    maplist(semidet(Program, Assumed), [Then, Else]).
semidet_goal(Program, Assumed, scope(Goal)) =>
    semidet(Program, Assumed, Goal).
semidet_goal(Program, Assumed, call(Key, _, _)) =>
    (   memberchk(Key, Assumed)
    ->  true
    ;   \+ nth1(4, Assumed, _),
        program_tabling(Program, Key, none),
        program_clauses(Program, Key, Clauses),
        forall(append(_, [clause(_, Body, _)|Later], Clauses),
               (   once(( Later == [] ; phrase(conjuncts(Body), Goals), memberchk(cut, Goals) )),
                   \+ changing_clause(Body),
                   semidet(Program, [Key|Assumed], Body)
               ))
    ).
semidet_goal(_, _, collect(Kind, _, _, _, _)) =>
    Kind == findall.
semidet_goal(_, _, Leaf), leaf_properties(Leaf, Properties) =>
    once(( memberchk(semidet, Properties)
         ; Leaf = builtin(Goal, _), ( binds_nothing(Goal) ; Goal = (_ = _) ; Goal = (_ is _) )
         )).
semidet_goal(_, _, Goal) =>
    memberchk(Goal, [true, fail, undefined(_, _)]).

%   The database may hold several copies of such a clause.

changing_clause(Body) :-
    body_goal(Body, declared(Properties, _, _)),
    memberchk(stored(_), Properties).
