:- module(nonterm_source_directives,
          [ declaration_items//3,       % +Directive, +Module, +Cause
            declared_keys/3,            % +Specification, +Module, -Keys
            harmless_directive/1,       % +Directive
            sure_directive/1,           % +Directive
            table_mode/3,               % +Module, ?Written, -Mode
            items//1                    % +Items
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(clause_forms).

/** <module> What declarations say about predicates

The items are those of reader.pl.
*/

%!  declaration_items(+Directive:callable, +Module:atom, +Cause:compound)// is semidet.
%
%   Fails if Directive is no declaration, or does not name its predicates.

declaration_items(Directive, Module, Cause) -->
    { compound(Directive),
      compound_name_arguments(Directive, Name, [Specification|Options]),
      declaration(Name, Options, Kind),
      phrase(declared(Specification, Module, plain), Named)
    },
    foldl(declared_items(Kind, Cause), Named).

declaration(dynamic, _, [dynamic]).
declaration(thread_local, [], [dynamic]).
declaration(multifile, [], [multifile]).
declaration(discontiguous, [], [declared]).
declaration(module_transparent, [], [transparent]).
declaration(det, [], [det]).
declaration(meta_predicate, [], meta).
declaration(table, [], table).

%!  declared_keys(+Specification:any, +Module:atom, -Keys:list) is semidet.
%
%   Keys are the predicates in the argument of a declaration. Fails if some are not known.

declared_keys(Specification, Module, Keys) :-
    phrase(declared(Specification, Module, plain), Named),
    maplist(arg(1), Named, Keys).

% Describes named(Key, Written, Module, Form), where Form is `plain`, `listed` or `options`.
declared(Specification, Module, Form) -->
    { nonvar(Specification) },
    (   { Specification == [] }
    ->  []
    ;   { Specification = [A|B] }
    ->  declared(A, Module, listed),
        declared(B, Module, listed)
    ;   { Specification = (A, B) }
    ->  declared(A, Module, Form),
        declared(B, Module, Form)
    ;   { Specification = Qualifier:Inner }
    ->  { atom(Qualifier) },
        declared(Inner, Qualifier, Form)
    ;   { Specification = (Inner as Options) }
    ->  { plain_tabling(Options) -> Outer = Form ; Outer = options },
        declared(Inner, Module, Outer)
    ;   { Specification = Name/Arity ; Specification = Name//Arity }
    ->  { unqualify(Name, Module, _, Plain), atom(Plain), integer(Arity), Arity >= 0,
          indicator_key(Module, Specification, Key)
        },
        [named(Key, indicator, Module, Form)]
    ;   { callable(Specification), goal_key(Module, Specification, Key) },
        [named(Key, head(Specification), Module, Form)]
    ).

plain_tabling(Options) :-
    conjuncts(Options, List),
    forall(member(Option, List),
           ( atom(Option), memberchk(Option, [variant, private, shared]) )).

declared_items(Kind, Cause, named(Key, Written, Module, Form)) -->
    (   { property(Kind, Written, Module, Form, Property) }
    ->  [property(Key, Property, Cause)]
    ;   { Kind == (table), Form \== listed }
    ->  [property(Key, opaque(side_effect), Cause)]
    ;   [unmodelled(predicate(Key), Cause)]     % SWI-Prolog 9 rejects a list of tables
    ).

property([Property], _, _, _, Property).
property(meta, head(Head), _, _, meta(Head)).
property(table, indicator, _, plain, tabled(variant)).
property(table, head(Head), Module, plain, tabled(Tabling)) :-
    (   compound(Head)
    ->  compound_name_arguments(Head, _, Arguments)
    ;   Arguments = []
    ),
    maplist(table_mode(Module), Arguments, Modes),
    ( maplist(==(index), Modes) -> Tabling = variant ; Tabling = moded(Modes) ).

%!  table_mode(+Module:atom, ?Written:any, -Mode:any) is semidet.
%
%   Mode is the meaning of an argument of a `:- table` head. Fails if it is not modelled.

table_mode(Module, Written, Mode) :-
    (   var(Written)
    ->  Mode = index
    ;   Written = lattice(Join0)
    ->  unqualify(Join0, Module, JoinModule, Join),
        (   atom(Join)
        ->  Name = Join
        ;   subsumes_term(_/3, Join)
        ->  Join = Name/3,
            atom(Name)
        ;   compound(Join),
            compound_name_arity(Join, Name, 3)
        ),
        Mode = lattice(JoinModule:Name/3)
    ;   memberchk(Written-Mode, [ index-index, (+)-index, first-first, (-)-first, last-last,
                                  min-min, max-max, sum-sum ])
    ).

%!  harmless_directive(+Directive:callable) is semidet.
%
%   Directive speaks to tools, or registers something that only opaque goals look at.

harmless_directive(Directive) :-
    goal_key(_, Directive, _:PI),
    memberchk(PI, [ true/0, (mode)/1, (public)/1, (volatile)/1, noprofile/1, non_terminal/1,
                    style_check/1, encoding/1, license/1, license/2, predicate_options/3,
                    '$hide'/1, '$clausable'/1, '$iso'/1, require/1, nodebug/1, at_halt/1,
                    set_test_options/1, residual_goals/1, version/1, setting/4, http_handler/3,
                    html_resource/2, quasi_quotation_syntax/1, chr_option/2, chr_type/1 ]).

%!  sure_directive(+Directive:callable) is semidet.
%
%   The harmless Directive succeeds.

sure_directive(true).
sure_directive(style_check(Style)) :-
    ground(Style),
    memberchk(Style, [+Name, -Name]),
    memberchk(Name, [singleton, discontiguous, no_effect, var_branches, charset]).

%!  items(+Items:list)// is det.

items(Items, List, Tail) :-
    append(Items, Tail, List).
