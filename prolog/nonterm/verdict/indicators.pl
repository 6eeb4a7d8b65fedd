:- module(nonterm_indicators,
          [ source_indicator_keys/3,    % +Source, ?PI, -Pairs
            source_indicator_keys/4     % +Source, +Qualifier, ?PI, -Pairs
          ]).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module('../program').
:- use_module('../source').

/** <module> The predicates that an indicator stands for
*/

%!  source_indicator_keys(+Source:any, ?PI:any, -Pairs:list(pair)) is det.
%
%   Pairs has `Instance-Key` for each predicate that PI stands for, where Instance is a ground
%   instance of PI. A ground PI stands for one predicate, which must exist. Any other stands for
%   the user's predicates that fit it, in order of definition, and is left unbound.

source_indicator_keys(Source, PI, Pairs) :-
    must_be(acyclic, PI),
    (   ground(PI)
    ->  source_key(Source, PI, Key),
        Pairs = [PI-Key]
    ;   check_pattern(PI),
        source_keys(Source, Keys),
        findall(PI-Key, ( member(Key, Keys), fits(Source, Key, PI) ), Pairs)
    ).

%!  source_indicator_keys(+Source:any, +Qualifier:atom, ?PI:any, -Pairs:list(pair)) is det.
%
%   The same for the meta-argument `Qualifier:PI`. Qualifier may just be the caller's module, so in
%   a file or a list of clauses it counts only if it selects a predicate there.

source_indicator_keys(Source, Qualifier, PI, Pairs) :-
    (   Qualifier \== user,
        \+ source_module(Source, Qualifier),
        catch(source_indicator_keys(Source, Qualifier:PI, Qualified),
              error(existence_error(procedure, _), _),
              fail),
        Qualified = [_-(Qualifier:_)|_]
    ->  findall(Plain-Key, member((_:Plain)-Key, Qualified), Pairs)
    ;   source_indicator_keys(Source, PI, Pairs)
    ).

check_pattern(PI) :-
    (   var(PI)
    ->  true
    ;   PI = Module:Plain
    ->  check_part(atom, Module),
        check_pattern(Plain)
    ;   ( PI = Name/Arity ; PI = Name//Arity )
    ->  check_part(atom, Name),
        check_part(nonneg, Arity)
    ;   type_error(predicate_indicator, PI)
    ).

check_part(Type, Part) :-
    (   var(Part)
    ->  true
    ;   must_be(Type, Part)
    ).

fits(Source, Key, PI) :-
    key_indicator(Key, Module:Plain),
    (   var(PI)
    ->  shortest_indicator(Source, Key, Module:Plain, PI)
    ;   PI = Qualifier:Pattern
    ->  Qualifier = Module,
        plain_fits(Plain, Pattern)
    ;   shortest_indicator(Source, Key, Module:Plain, Plain),
        plain_fits(Plain, PI)
    ).

shortest_indicator(Source, Key, Module:Plain, PI) :-
    (   catch(source_key(Source, Plain, Found), error(existence_error(_, _), _), fail),
        Found == Key
    ->  PI = Plain
    ;   PI = Module:Plain
    ).

plain_fits(Name/Arity, Pattern) :-
    (   Pattern = Name/Arity
    ->  true
    ;   Arity >= 2,
        Visible is Arity - 2,
        Pattern = Name//Visible
    ).
