:- module(nonterm_program_forms,
          [ form//4,                    % +Form, +Goal, +Context, -Body
            builtin_form/4              % +Key, +Goal, +Context, -Form
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../source').
:- use_module('../source/clause_forms').
:- use_module('../source/files').
:- use_module(body).
:- use_module(builtins).
:- use_module('builtins/control').
:- use_module(context).
:- use_module(database).
:- use_module(leaves).
:- use_module(lookup).
:- use_module(mutation).
:- use_module(requirements).
:- use_module(world).

/** <module> From a call of a built-in to a body, by way of a form

| form | meaning |
|---|---|
| `true`, `fail`, `cut`, (A, B), or(A, B), if(C, T, E), once(A), scope(A) | control |
| catch(A, Ball, B), collect(Kind, Template, A, Result) | as in a body |
| row(Goal) | a built-in, by its entry |
| step(Properties, Goal) | something with these properties, which binds no more than Goal |
| may_raise(Goal), interruptible(Goal) | steps that may raise here, or at any point after |
| called(Goal), library(Module, Goal) | call/1, and a goal of a library |
| elsewhere(Goal) | call/1, with meta-arguments that belong to an unknown module |
| done(Body) | what is a body already |
| calls(Key, Goal), own(Module:Goal) | a call of a predicate, and of the user's clauses of a hook |
| perhaps(Gives, Goal, A) | A may run, on any instance of Goal that Gives allows |
| cleaned(A, Catcher, Cleanup) | A with a cleanup handler |
| delayed(Goal, Condition, Test, A) | A runs once Condition holds, for which Test is the form |
| woken(A) | A, which stands for a delayed goal |
| needs(Requirements, Goal, A) | A, if requirements.pl agrees |
| assuming(Name), relies(Label), wants(Term) | nothing, but for a request of body.pl |
| unless_debugging(A, B) | A, or B if the program can enable a topic |
| unless_fresh(Choices, A, B) | A, or B if each choice has a variable that occurs first here |
| unknown(Goal, Wanted), provided(Why, Goal) | an opaque goal that may be provided |
| opaque(Why, Goal) | one that may not |
*/

%!  builtin_form(+Key:compound, +Goal:callable, +Context:compound, -Form:any) is det.
%
%   Goal calls the built-in or the library primitive Key.

builtin_form(Home:_, Goal, Context, Form) :-
    general_form(Home, Goal, Context, General),
    (   Home == system,
        on_bound_term(Goal, Test, Plain)
    ->  Form = if(row(Test), Plain, General)
    ;   Form = General
    ).

% Only a variable has attributes. A call for which the test succeeds does as the plain form.
on_bound_term(attvar(X), nonvar(X), fail).
on_bound_term(get_attr(X, _, _), nonvar(X), fail).
on_bound_term(get_attrs(X, _), nonvar(X), fail).
on_bound_term(del_attr(X, Module), nonvar(X), may_raise(del_attr(X, Module))).
on_bound_term(del_attrs(X), nonvar(X), true).
on_bound_term(put_attr(X, M, V), nonvar(X), (may_raise(put_attr(X, M, V)), fail)).
on_bound_term(put_attrs(X, All), nonvar(X), (may_raise(put_attrs(X, All)), fail)).
on_bound_term('$suspend'(X, M, G), nonvar(X), (may_raise('$suspend'(X, M, G)), fail)).
on_bound_term(nonground(Term, _), ground(Term), fail).

general_form(Home, Goal, Context, Form) :-
    (   builtin_entry(Goal, Home, Requirements, _),
        \+ memberchk(never, Requirements)
    ->  (   Requirements == []
        ->  Form = row(Goal)
        ;   shortcut(Goal, Context, Exact)
        ->  Form = Exact
        ;   met(Requirements, Goal, Context, row(Goal), Form)
        )
    ;   rewritten(Goal, Home)
    ->  ( rewrite(Goal, Simpler) -> Form = Simpler ; Form = opaque(meta_call, Goal) )
    ;   database_goal(Goal)
    ->  (   context_caller(Context, known)
        ->  database_form(Goal, Context, Form)
        ;   Listeners = step([terminates([]), disturbs(input)], prolog_listen(Goal)),
            Form = (Listeners, provided(dynamic, Goal))
        )
    ;   without_entry(Goal, Why, Reason)
    ->  (   reason(Reason, true)
        ->  Form = provided(Why, Goal)
        ;   Reason == changes_program
        ->  program_change(Goal, Context, Why, Goal, Form)
        ;   Form = opaque(Why, Goal)
        )
    ;   Form = provided(foreign, Goal)
    ).

met(Requirements, Goal, Context, Form0, Form) :-
    (   Requirements = [Requirement|Rest]
    ->  (   requirement(Requirement, Context, Form0, Form1)
        ->  met(Rest, Goal, Context, Form1, Form)
        ;   unmet(Requirement, Goal, Context, Form)
        )
    ;   Form = Form0
    ).

% A goal whose Target is not written is like an unknown closure. A library that declares something
% or sets a flag does so for itself, and restores the flag.
program_change(Target, Context, Why, Goal, Form) :-
    context_lookup(Context, Lookup),
    context_home(Context, Module),
    context_place(Context, at(File, _)),
    (   ( \+ ground(Target) ; library_module(Lookup, Module), library_file(File) )
    ->  Form = provided(Why, Goal)
    ;   Form = opaque(Why, Goal)
    ).

unmet(Requirement, Goal, Context, (wants(Wanted), Form)) :-
    wanted(Requirement, Wanted),
    (   Requirement = harmless_flag(Flag)
    ->  program_change(Flag, Context, side_effect, Goal, Form)
    ;   memberchk(Requirement, [unmentioned([freeze|_]), own_attribute(_)])
    ->  Form = opaque(coroutine, Goal)
    ;   memberchk(Requirement, [unmentioned([recordz]), no_hooks(_), searches_files])
    ->  Form = provided(dynamic, Goal)
    ;   Requirement = only_unifies(_)
    ->  Form = opaque(input, Goal)
    ;   Form = provided(meta_call, Goal)
    ).

%!  form(+Form:any, +Goal:callable, +Context:compound, -Body:any)// is det.
%
%   Form stands for Goal, which a report names if Form needs an assumption that is distrusted.

form(Form, Goal, Context, Body) -->
    part(Form, Goal-Context, Body).

part(true, _, true) -->
    [].
part(fail, _, fail) -->
    [].
part(cut, _, cut) -->
    [].
part((A, B), Call, Body) -->
    part(A, Call, First),
    part(B, Call, Second),
    { conjoin(First, Second, Body) }.
part(or(A, B), Call, or(Left, Right)) -->
    part(A, Call, Left),
    part(B, Call, Right).
part(if(A, B, C), Call, if(If, Then, Else)) -->
    part(A, Call, If),
    part(B, Call, Then),
    part(C, Call, Else).
part(once(A), Call, if(Body, true, fail)) -->
    part(A, Call, Body).
part(scope(A), Call, scope(Body)) -->
    part(A, Call, Body).
part(catch(A, Ball, B), Call, catch(Goal, Ball, Recovery)) -->
    part(A, Call, Goal),
    part(B, Call, Recovery).
part(collect(Kind, Template, A, Result), Call, collect(Kind, Template, Goal, Result, At)) -->
    { place(Call, At) },
    part(A, Call, Goal).
part(row(Goal), Call, Body) -->
    { place(Call, At),
      once(builtin(Goal, Properties)),
      Row = builtin(Goal, At),
      ( memberchk(raises, Properties) -> Leaf = and(Row, fail) ; Leaf = Row )
    },
    trusted(Properties, Leaf, Goal, Call, Body).
part(step(Properties, Goal), Call, Body) -->
    { place(Call, At) },
    trusted(Properties, declared(Properties, Goal, At), Goal, Call, Body).
part(may_raise(Goal), Call, Body) -->
    part(step([terminates([]), semidet, binds([])], Goal), Call, Body).
part(interruptible(Goal), Call, Body) -->
    part(step([terminates([]), semidet, binds([]), disturbs(control)], Goal), Call, Body).
part(done(Body), _, Body) -->
    [].
part(called(Goal), _-Context, Body) -->
    called(Goal, Context, Body).
part(elsewhere(Goal), Whole-Context, Body) -->  % a cut is local only if Goal is not written there
    called_from_elsewhere(Goal, Context, Inner),
    (   { Inner = scope(_) }
    ->  part(opaque(meta_call, Whole), Whole-Context, Body)
    ;   { Body = Inner }
    ).
part(library(Module, Goal), _-Context0, Body) -->
    { set_home_of_context(Module, Context0, Context) },
    body(Goal, Context, Body).
part(calls(Key, Goal), Call, call(Key, Goal, At)) -->
    { place(Call, At) },
    [calls(Key)].
part(own(Module:Goal), Call, Body) -->
    { goal_key(Module, Goal, Key) },
    part(calls(clone(Key, own), Goal), Call, Body).
part(perhaps(Gives, Goal, A), Call, Body) -->
    part(if((step([terminates([]), defers|Gives], Goal), A, fail), true, true), Call, Body).
part(cleaned(A, Catcher, Cleanup), Call, Body) -->
    (   { Catcher == [], Call = _-Context, phrase(called(Cleanup, Context, Cleaning), Requests),
          Requests == [], unnoticed(Cleaning)
        }
    ->  part(A, Call, Body)
    ;   part(A, Call, Goal),
        cleanup(Catcher, Cleanup, Call, Later),
        { place(Call, At),
          Body = catch(or(and(Goal, Later), and(Later, fail)), Ball,
                       and(Later, and(builtin(throw(Ball), At), fail)))
        }
    ).
part(delayed(Goal, Condition, Test, A), Call, if(Now, Run, and(Delay, Woken))) -->
    part(Test, Call, Now),
    part(woken(A), Call, Run),
    part(step([terminates([]), delays, defers, wakes(Condition), disturbs(unification)], Goal),
         Call, Delay),
    { Woken = if(and(Now, and(Run, fail)), true, true) }.
part(woken(A), Call, Body) -->
    part(A, Call, Body),
    [woken(Body)].
part(needs(Requirements, Goal, A), Call, Body) -->
    { Call = _-Context, met(Requirements, Goal, Context, A, Form) },
    part(Form, Call, Body).
part(assuming(Name), Goal-Context, Body) -->
    trusted([assumes(Name)], true, Goal, Goal-Context, Body).
part(relies(Label), _, true) -->
    [relies(Label)].
part(wants(Term), _, true) -->
    ( { ground(Term) } -> [] ; [wants(Term)] ).
part(unless_debugging(A, B), Call, Body) -->
    { Call = _-Context,
      context_lookup(Context, Lookup),
      ( may_debug(Lookup) -> Form = B ; Form = (assuming(closed_world), A) )
    },
    part(Form, Call, Body).
part(unless_fresh(Choices, A, B), Call, unless_fresh(Choices, Guarded, Plain)) -->
    part(A, Call, Guarded),
    part(B, Call, Plain),
    [local].
part(unknown(Goal, Wanted), Call, Body) -->
    part((wants(Wanted), provided(meta_call, Goal)), Call, Body).
part(provided(Why, Goal), Call, opaque(Why, Goal, At)) -->
    { place(Call, At), functor(Goal, Name, Arity, _) },
    [providable(Why-Name/Arity)].
part(opaque(Why, Goal), Call, opaque(Why, Goal, At)) -->
    { place(Call, At) },
    ( { mutation(Goal) } -> [local, relies(mutates)] ; [] ).

place(_-Context, At) :-
    context_place(Context, At).

trusted(Properties, Leaf, Goal, Call, Body) -->
    ( { memberchk(delays, Properties) } -> [relies(delays)] ; [] ),
    (   { \+ memberchk(assumes(_), Properties) }
    ->  { Body = Leaf }
    ;   { Call = _-Context,
          context_lookup(Context, Lookup),
          member(assumes(Name), Properties),
          lookup_distrusts(Lookup, Name)
        }
    ->  { distrusted_why(Name, Why) },
        part(provided(Why, Goal), Call, Body)
    ;   { Body = Leaf },
        foldl(assumption, Properties)
    ).

assumption(Property) -->
    ( { Property = assumes(_) } -> [relies(Property)] ; [] ).

distrusted_why(closed_world, dynamic).
distrusted_why(outside_returns, side_effect).
distrusted_why(finite_input, input).
distrusted_why(finite_terms, foreign).

% The handler runs once: when its goal fails, raises or leaves no choice, or at a later cut. Every
% way out of the goal passes this, which tries it on all that its variables may yet become.
cleanup(Catcher, Cleanup, Call, Later) -->
    { Properties = [terminates([]), defers, disturbs(control)] },
    part(( step(Properties, cleanup(Catcher, Cleanup)), if((called(Cleanup), fail), true, true) ),
         Call, Later).

% It ends, binds nothing and never raises. The failure of a cleanup is ignored; its bindings stay.
unnoticed(and(A, B)) => unnoticed(A), unnoticed(B).
unnoticed(if(C, T, E)) => maplist(unnoticed, [C, T, E]).
unnoticed(builtin(Goal, At)) =>
    leaf_properties(builtin(Goal, At), Properties),
    subset([output, safe([])], Properties).
unnoticed(Body) => atom(Body).

may_debug(Lookup) :-
    (   mentioned(Lookup, user, [debug, anything])
    ->  true
    ;   lookup_source(Lookup, Source),
        source_is_loaded(Source),
        current_predicate(prolog_debug:debugging/2),
        \+ \+ call(prolog_debug:debugging, _, true)
    ).
