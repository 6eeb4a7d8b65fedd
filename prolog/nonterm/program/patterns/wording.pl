:- module(nonterm_patterns_wording,
          [ type_argument/2,            % +Type, -Argument
            type_words/2                % +Type, -Words
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(named).

/** <module> Types as a user writes or says them
*/

%!  type_argument(+Type:ground, -Argument:ground) is semidet.
%
%   Argument stands for Type in a pattern. Fails if it takes a predicate to say Type.

type_argument(any, Argument) =>
    Argument = (-).
type_argument(ground, Argument) =>
    Argument = (+).
type_argument(var, Argument) =>
    Argument = var.
type_argument(Type, Argument) =>
    type_name(Type, Argument).

type_name(Type, Written), named_type(Name, Type) =>
    Written = Name.
type_name(Type, Written), member(Name, [list, pair]), named_type(Name, Whole),
        ground_part(Whole, Type) =>
    Written = +Name.
type_name(integer(Low, High), Written), integer(Low) =>
    ( High == unbounded -> Written = between(Low, inf) ; Written = between(Low, High) ).
type_name(Type, Written), list_element(Type, Element) =>
    type_name(Element, Name),
    Written = list(Name).
type_name(Type, Written) =>
    choices(Type, Terms),
    Written = oneof(Terms).

choices(Type, Terms) :-
    ( Type = union(Types) -> true ; Types = [Type] ),
    maplist(only_member, Types, Terms).

only_member(const(Constant), Constant).
only_member(integer(Integer, Integer), Integer) :-
    integer(Integer).
only_member(compound(Name, Types), Term) :-
    maplist(only_member, Types, Arguments),
    compound_name_arguments(Term, Name, Arguments).

%!  type_words(+Type:ground, -Words:string) is det.
%
%   Words complete the sentence "X is ...".

type_words(Type, Words) :-
    (   noun(Type, Article, Noun, _, Rest)
    ->  joined([Article, " ", Noun, Rest], Words)
    ;   Type == none
    ->  Words = "no term at all"
    ;   choices(Type, Terms)
    ->  maplist(quoted, Terms, Texts),
        alternatives(Texts, Words)
    ;   Type = union(Types),
        forall(member(Case, Types), ( noun(Case, _, _, _, _) ; only_member(Case, _) ))
    ->  maplist(type_words, Types, Texts),
        alternatives(Texts, Words)
    ;   Type = mu(Id, Body)
    ->  grammar_text([Id-"T"], Body, Text),
        format(string(Words), "a term of the type T = ~s", [Text])
    ;   grammar_text([], Type, Text),
        format(string(Words), "a term of the form ~s", [Text])
    ).

joined(Parts, String) :-
    atomic_list_concat(Parts, Atom),
    atom_string(Atom, String).

quoted(Term, Text) :-
    format(string(Text), "~W", [Term, [quoted(true), priority(999)]]).

alternatives(Texts, Words) :-
    (   append(Others, [Last], Texts),
        Others \== []
    ->  atomic_list_concat(Others, ", ", Listed),
        joined([Listed, " or ", Last], Words)
    ;   Texts = [Words]
    ).

%   noun(+Type, -Article, -Singular, -Plural, -Rest)

noun(any, "any", "term", "terms", "").
noun(var, "a", "fresh variable", "fresh variables", "").
noun(ground, "a", "ground term", "ground terms", "").
noun(atomic, "a", "constant", "constants", "").
noun(atom, "an", "atom", "atoms", "").
noun(string, "a", "string", "strings", "").
noun(number, "a", "number", "numbers", "").
noun(compound(-, [any, any]), "a", "pair", "pairs", "").
noun(integer(Low, High), "an", "integer", "integers", Rest) :-
    (   Low-High == unbounded-unbounded
    ->  Rest = ""
    ;   High == unbounded
    ->  format(string(Rest), " of at least ~d", [Low])
    ;   Low == unbounded
    ->  format(string(Rest), " of at most ~d", [High])
    ;   Low < High,
        format(string(Rest), " from ~d to ~d", [Low, High])
    ).
noun(List, "a", "list", "lists", Rest) :-
    list_element(List, Element),
    (   Element == any
    ->  Rest = ", whatever its elements"
    ;   named_type(code, Element)
    ->  Rest = " of character codes"
    ;   list_element(Element, any)
    ->  Rest = " of lists, whatever their elements"
    ;   noun(Element, _, _, Plural, More)
    ->  joined([" of ", Plural, More], Rest)
    ;   type_words(Element, Words),
        string_concat(" in which each element is ", Words, Rest)
    ).

%   Names pairs the Id of each enclosing mu/2 with its letter.

grammar_text(_, any, Text) =>
    Text = "_".
grammar_text(Names, rec(Id), Text) =>
    memberchk(Id-Text, Names).
grammar_text(_, Type, Text), only_member(Type, Term) =>
    quoted(Term, Text).
grammar_text(Names, union(Types), Text) =>
    maplist(grammar_text(Names), Types, Texts),
    atomic_list_concat(Texts, " | ", Joined),
    atom_string(Joined, Text).
grammar_text(Names, compound(Name, Types), Text) =>
    maplist(grammar_text(Names), Types, Texts),
    (   Texts = [_, _],
        memberchk(Name-Format, ['[|]'-"[~s|~s]", (-)-"~s-~s"])
    ->  maplist(bracketed, Types, Texts, Parts),
        format(string(Text), Format, Parts)
    ;   atomic_list_concat(Texts, ", ", Arguments),
        format(string(Text), "~q(~w)", [Name, Arguments])
    ).
grammar_text(_, Type, Text), type_name(Type, Name) =>
    quoted(Name, Text).
grammar_text(Names, Type, Text), list_element(Type, Element) =>
    grammar_text(Names, Element, Inner),
    format(string(Text), "list(~s)", [Inner]).
grammar_text(Names, mu(Id, Body), Text) =>
    length([_|Names], Number),
    format(string(Letter), "T~d", [Number]),
    grammar_text([Id-Letter|Names], Body, Inner),
    format(string(Text), "(~s = ~s)", [Letter, Inner]).
grammar_text(_, integer(unbounded, High), Text) =>
    format(string(Text), "integer =< ~d", [High]).
grammar_text(_, none, Text) =>
    Text = "none".

bracketed(Type, Bare, Text) :-
    (   ( Type = union(_) ; Type = compound(-, [_, _]) )
    ->  format(string(Text), "(~s)", [Bare])
    ;   Text = Bare
    ).
