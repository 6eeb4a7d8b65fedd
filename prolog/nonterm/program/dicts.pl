:- module(nonterm_program_dicts,
          [ sees_key_order/1,           % +Goal
            has_malformed_dict/1        % @Term
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).

/** <module> What an analysis must not take a dict for

A dict is a compound whose keys are in the order of their addresses. That order is another in the
user's process than in ours.
*/

%!  sees_key_order(+Goal:callable) is semidet.
%
%   What the built-in Goal does may depend on that order.

sees_key_order(Goal) :-
    functor(Goal, Name, _, _),
    (   memberchk(Goal, [arg(_, Term, _), Term =.. _, compound_name_arguments(Term, _, _)])
    ->  has_several_keys(Term)
    ;   \+ memberchk(Name, [ =, \=, ==, \==, is, copy_term, functor, length, memberchk, is_dict,
                             get_dict, put_dict, del_dict, dict_pairs, dict_create, :<, >:< ]),
        \+ without_such_dict(Goal, 20 000, _)
    ).

has_several_keys(Term) :-
    is_dict(Term),
    compound_name_arity(Term, _, Arity),
    Arity > 3.

% A term that is cyclic, or huge as a tree, runs out of room.
without_such_dict(Term, Room0, Room) :-
    (   compound(Term)
    ->  succ(Left, Room0),
        \+ has_several_keys(Term),
        compound_name_arguments(Term, _, Arguments),
        foldl(without_such_dict, Arguments, Left, Room)
    ;   Room = Room0
    ).

%!  has_malformed_dict(@Term:any) is semidet.
%
%   Term has a compound with the name of dicts that no text can stand for.

has_malformed_dict(Term) :-
    acyclic_term(Term),
    sub_term(Dict, Term),
    is_dict(Dict),
    compound_name_arguments(Dict, _, [Tag|Fields]),
    \+ ( fields_pairs(Fields, Pairs),
         catch(dict_pairs(Made, Tag, Pairs), error(_, _), fail),
         Made == Dict
       ),
    !.

fields_pairs([], []).
fields_pairs([Value, Key|Fields], [Key-Value|Pairs]) :-
    fields_pairs(Fields, Pairs).
