:- module(nonterm_options,
          [ check_options/1,            % +Options
            option_value/2,             % +Options, ?Option
            assumption/1,               % ?Name
            must_be_max/1               % @Max
          ]).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists)).

/** <module> Options and their defaults
*/

%!  check_options(+Options:list) is det.
%
%   Raise the fitting ISO error unless Options is a list of valid options.

check_options(Options) :-
    must_be(acyclic, Options),
    must_be(list, Options),
    maplist(check_option, Options),
    include(given(Options), [file, files, clauses], Given),
    (   Given = [One, Other|_]
    ->  format(atom(Advice), 'give ~w/1 or ~w/1, not both', [One, Other]),
        throw(error(domain_error(nonterm_options, [One, Other]), context(_, Advice)))
    ;   true
    ).

given(Options, Name) :-
    functor(Option, Name, 1),
    memberchk(Option, Options).

check_option(Option) :-
    must_be(nonvar, Option),
    (   valid_option(Option)
    ->  true
    ;   domain_error(nonterm_option, Option)
    ).

valid_option(file(File)) :-
    must_be_path(File).
valid_option(files(Paths)) :-
    must_be(list, Paths),
    maplist(must_be_path, Paths).
valid_option(keep_going(Going)) :-
    must_be(boolean, Going).
valid_option(quiet(Quiet)) :-
    must_be(boolean, Quiet).
valid_option(text(File, Bytes)) :-
    must_be_path(File),
    must_be(string, Bytes).
valid_option(loaded_files(Paths)) :-
    valid_option(files(Paths)).
valid_option(distrust(Names)) :-
    must_be(list, Names),
    findall(Name, assumption(Name), Known),
    maplist(must_be_one_of(assumption, Known), Names).
valid_option(clauses(Clauses)) :-
    must_be(list, Clauses).
valid_option(semantics(Semantics)) :-
    must_be_one_of(semantics, [prolog, skeleton], Semantics).
valid_option(terminating(Modes)) :-
    (   subsumes_term(predicate_term_condition(_, _), Modes)
    ->  true
    ;   must_be(list, Modes),
        maplist(must_be(list(positive_integer)), Modes)
    ).
valid_option(time_limit(Seconds)) :-
    must_be_positive(number, Seconds).
valid_option(memory_limit(Bytes)) :-
    must_be_positive(integer, Bytes).
valid_option(assume(Items)) :-
    must_be(list, Items),
    maplist(check_declaration, Items).
valid_option(encoding(Encoding)) :-
    must_be_one_of(encoding, [auto, utf8, iso_latin_1, utf16le, utf16be], Encoding).

%!  assumption(?Name:atom) is nondet.
%
%   A proof may rest on Name, which docs/answers.md explains.

assumption(finite_terms).
assumption(integer_arithmetic).
assumption(closed_world).
assumption(outside_returns).
assumption(finite_input).
assumption(input_at_end).

must_be_path(Path) :-
    must_be(ground, Path),
    (   number(Path)
    ->  type_error(file_path, Path)
    ;   true
    ).

must_be_one_of(Domain, Values, Value) :-
    must_be(atom, Value),
    (   memberchk(Value, Values)
    ->  true
    ;   domain_error(Domain, Value)
    ).

must_be_positive(Type, Number) :-
    must_be(Type, Number),
    (   Number > 0
    ->  true
    ;   atom_concat(positive_, Type, Domain),
        domain_error(Domain, Number)
    ).

check_declaration(Item) :-
    must_be(ground, Item),
    (   ( Item = terminates(Pattern) ; Item = grounds(Pattern) )
    ->  check_pattern(Pattern)
    ;   ( Item = safe(PI) ; Item = static(PI) )
    ->  check_indicator(PI)
    ;   domain_error(declaration, Item)
    ).

check_pattern(Module:Pattern) :-
    !,
    must_be(atom, Module),
    check_pattern(Pattern).
check_pattern(Pattern) :-               % its arguments are read with the program, for its types
    must_be(callable, Pattern).

check_indicator(Module:PI) :-
    !,
    must_be(atom, Module),
    check_indicator(PI).
check_indicator(PI) :-
    (   ( PI = Name/Arity ; PI = Name//Arity )
    ->  must_be(atom, Name),
        must_be_max(Arity),
        ( Arity =< 1024 -> true ; representation_error(max_procedure_arity) )
    ;   type_error(predicate_indicator, PI)
    ).

%!  option_value(+Options:list, ?Option:compound) is semidet.
%
%   Option is the first of its name in Options, or the default. Fails for an absent option
%   that has no default: `file`, `files`, `clauses` and `terminating`.

option_value(Options, Option) :-
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   memberchk(Found, Options)
    ->  true
    ;   default(Found)
    ),
    Option = Found.

default(semantics(prolog)).
default(time_limit(10)).
default(memory_limit(2147483648)).
default(assume([])).
default(encoding(auto)).
default(keep_going(false)).
default(quiet(false)).
default(distrust([])).

%!  must_be_max(@Max:any) is det.
%
%   Raise the fitting ISO error unless Max is a non-negative integer.

must_be_max(Max) :-
    must_be(integer, Max),
    (   Max >= 0
    ->  true
    ;   domain_error(not_less_than_zero, Max)
    ).
