:- module(nonterm_source_mentions,
          [ term_mentions//2,           % +Module, +Term
            watched_name/1,             % +Name
            consults/2,                 % +Body, -File
            adds_directive/1,           % +Goal
            loaded_mentions/1           % -Pairs
          ]).
:- use_module(library(lists)).
:- use_module(clause_forms).
:- use_module(files).
:- use_module(lines).
:- use_module(project).
:- use_module(syntax).

/** <module> Where a program names a goal that changes its world

Under `closed_world` the database, the hooks and the global variables hold only what the program
puts there, so we must know all that it can put. Every subterm counts, because any may reach a
meta-call. A mention is `Name-mention(Module, Goal)`; a closure has its missing arguments added.
*/

%!  term_mentions(+Module:atom, +Term:any)// is det.
%
%   The mentions in Term, which is a part of a clause or a directive of Module. A body is given as
%   `Neck-Body`.

term_mentions(Module, Term, Mentions, Tail) :-
    (   compound(Term)
    ->  (   Term = Qualifier:Inner,
            \+ compound(Qualifier)
        ->  term_mentions(Qualifier, Inner, Mentions, Tail)
        ;   Term = Neck-Body,
            Neck == unify,
            consults(Body, File)
        ->  term_mentions(Module, consult(File)-Body, Mentions, Tail)
        ;   names_only(Term)
        ->  Mentions = Tail
        ;   compound_name_arity(Term, Name, Arity),
            (   watched(Name, Least, Most),
                Arity =< Most
            ->  mention(Module, Term, Least, Mentions, Inside)
            ;   Inside = Mentions
            ),
            argument_mentions(1, Arity, Term, Module, Inside, Tail)
        )
    ;   atom(Term),
        watched(Term, Least, _)
    ->  mention(Module, Term, Least, Mentions, Tail)
    ;   Mentions = Tail
    ).

%!  consults(+Body:any, -File:any) is semidet.
%
%   A list is data, unless it stands for a goal of Body.

consults(Body, File) :-
    nonvar(Body),
    (   Body = [File|_]
    ->  true
    ;   marked_goal(Body, _, Goal)
    ->  consults(Goal, File)
    ;   connective(Body, A, B),
        ( consults(A, File) -> true ; consults(B, File) )
    ).

names_only(Name/Arity) :-
    atom(Name),
    integer(Arity).
names_only(library(Name)) :-
    atom(Name).

argument_mentions(Position, Arity, Term, Module, Mentions, Tail) :-
    (   arg(Position, Term, Argument)
    ->  (   Position == Arity
        ->  term_mentions(Module, Argument, Mentions, Tail)
        ;   term_mentions(Module, Argument, Mentions, Later),
            Next is Position + 1,
            argument_mentions(Next, Arity, Term, Module, Later, Tail)
        )
    ;   Mentions = Tail
    ).

mention(Module, Term, Least, [Name-mention(Module, Goal)|Tail], Tail) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Given)
    ;   Name-Given = Term-[]
    ),
    append(Given, _, Arguments),
    length(Arguments, Arity),
    Arity >= Least,
    !,
    compound_name_arguments(Goal, Name, Arguments).

%!  watched_name(+Name:atom) is semidet.
%
%   A term without such a name has no mention, unless it consults.

watched_name(Name) :-
    watched(Name, _, _).

%   watched(?Name, ?LeastArity, ?MostArity)

watched(assert, 1, 2).
watched(asserta, 1, 2).
watched(assertz, 1, 2).
watched(retract, 1, 1).
watched(retractall, 1, 1).
watched(erase, 1, 1).
watched(abolish, 1, 2).
watched(compile_aux_clauses, 1, 1).
watched(copy_predicate_clauses, 2, 2).
watched(consult, 1, 1).
watched(reconsult, 1, 1).
watched(ensure_loaded, 1, 1).
watched(load_files, 1, 2).
watched(use_module, 1, 2).
watched(unload_file, 1, 1).
watched(db_attach, 2, 2).
watched(at_halt, 1, 1).
watched(debug, 1, 1).
watched(format_predicate, 2, 2).
watched(quasi_quotation_syntax, 1, 1).
watched(set_prolog_flag, 2, 2).
watched(create_prolog_flag, 3, 3).
watched(set_setting_default, 2, 2).
watched(recordz, 2, 3).
watched(prolog_listen, 2, 3).
watched(freeze, 2, 2).
watched(when, 2, 2).
watched(put_attr, 3, 3).
watched(put_attrs, 2, 2).

%!  adds_directive(+Goal:callable) is semidet.
%
%   Goal gives format/2 a directive with a letter that has no meaning yet.

adds_directive(format_predicate(Letter, _)) :-
    ( integer(Letter) -> Code = Letter ; atom(Letter), atom_codes(Letter, [Code]) ),
    memberchk(Code, `bjlmouvxyzABCJKLMOPQTUVXYZ`).

%!  loaded_mentions(-Pairs:list(pair)) is det.
%
%   The mentions in the loaded code that is neither a library nor this pack, and in the callbacks
%   that its directives have left.

loaded_mentions(Pairs) :-
    findall(Pair,
            (   users_module(Module),
                current_predicate(Module:Name/Arity),
                functor(Head, Name, Arity),
                '$c_current_predicate'(_, Module:Head),
                \+ '$get_predicate_attribute'(Module:Head, imported, _),
                \+ '$get_predicate_attribute'(Module:Head, foreign, 1),
                predicate_mention(Module:Head, Pair)
            ;   callback(Module, Goal),
                goal_key(Module, Goal, _:Name/_),
                Pair = Name-loading(mention(Module, Goal))
            ),
            Pairs).

callback(Module, at_halt(Goal)) :-
    clause(system:'$at_halt'(Module:Goal, _), true),
    users_module(Module).
% SWI-Prolog does not tell which listeners there are, so the files are searched.
callback(user, Goal) :-
    source_file(Loaded),
    \+ library_file(Loaded),
    \+ own_file(Loaded),
    ( File = Loaded ; source_file_property(Loaded, includes(File, _)) ),
    has_word(File, "prolog_listen"),
    file_directives(File, _-Directives),
    subterm(Goal, Directives),
    compound(Goal),
    compound_name_arity(Goal, prolog_listen, _).

has_word(File, Word) :-
    exists_file(File),
    access_file(File, read),
    setup_call_cleanup(open(File, read, In, [encoding(octet), bom(false)]),
                       read_string(In, _, Text),
                       close(In)),
    once(sub_string(Text, _, _, _, Word)).

users_module(Module) :-
    current_module(Module),
    module_property(Module, class(Class)),
    memberchk(Class, [user, test, temporary]),
    \+ (   module_property(Module, file(File)),
           ( library_file(File) ; own_file(File) )
       ).

own_file(File) :-
    module_property(nonterm_source_mentions, file(Own)),
    file_directory_name(Own, Stage),
    file_directory_name(Stage, Root),
    atom_concat(Root, Rest, File),
    ( sub_atom(Rest, 0, 1, _, /) ; sub_atom(Rest, 0, 1, _, '.') ).

predicate_mention(Module:Head, Pair) :-
    catch(( clause(Module:Head, Body, Reference),
            \+ ( clause_property(Reference, file(File)), library_file(File) )
          ),
          error(permission_error(_, _, _), _),
          Body = assertz(_)),
    Head =.. [_|Arguments],
    unshared(none, [unify-Body|Arguments], Parts),
    term_mentions(Module, Parts, Pairs, []),
    member(Pair, Pairs).
