:- module(nonterm_builtins_text, []).
:- use_module(notation).

/** <module> Built-ins on atoms, strings and characters
*/

:- multifile nonterm_program_builtins:entry/4, nonterm_program_builtins:no_entry/4.

term_expansion(Term, Clauses) :-
    expand_entries(Term, Clauses).

% Conversions. Many take a list of characters where they ask for an atom or a string.
entry(atom_codes(X:atomic, L:ground),
      [ function, yields([type(X, text)], L, codes), yields([type(L, ascii)], X, atom),
        law([atomic(X)], text(X) >= length(L)), law([atom(X), list(L)], text(X) =:= length(L)),
        type([type(L, compound('[|]', [any, any]))], L, list(any)) ]).
entry(atom_chars(X:atomic, L:ground),
      [ function, yields([type(X, text)], L, list(atom)), type([var(X)], X, atom),
        law([atomic(X)], text(X) >= length(L)), law([atom(X), list(L)], text(X) =:= length(L)),
        type([type(L, compound('[|]', [any, any]))], L, list(any)) ]).
entry(string_codes(X:ground, L:ground),
      [ function, yields([type(X, text)], L, codes), yields([type(L, ascii)], X, string),
        law([atomic(X)], text(X) >= length(L)),
        law([string(X), list(L)], text(X) =:= length(L)),
        type([type(L, compound('[|]', [any, any]))], L, list(any)) ]).
entry(string_chars(X:ground, L:ground),
      [ function, yields([type(X, text)], L, list(atom)), type([var(X)], X, string),
        law([atomic(X)], text(X) >= length(L)),
        law([string(X), list(L)], text(X) =:= length(L)),
        type([type(L, compound('[|]', [any, any]))], L, list(any)) ]).
entry(number_codes(N:ground, L:ground),
      [function, yields([number(N)], L, ascii), type([var(N)], N, number)]).
entry(number_chars(N:ground, L:ground),
      [function, yields([number(N)], L, list(atom)), type([var(N)], N, number)]).
entry(atom_number(X:ground, N:number), [function, yields([integer(N)], X, atom)]).
entry(atom_string(X:ground, S:ground),
      [ function, yields([type(X, text)], S, string), yields([type(S, text)], X, atom),
        law([atom(X), string(S)], text(X) =:= text(S)) ]).
entry(string_to_atom(S:ground, X:ground),
      [function, law([atom(X), string(S)], text(X) =:= text(S))]).
entry(text_to_string(X:ground, S:ground),
      [ function, yields([atom(X)], S, string), yields([string(X)], S, string),
        law([atom(X), string(S)], text(X) =:= text(S)),
        law([string(X), string(S)], text(X) =:= text(S)) ]).
entry(char_code(X:ground, C:ground),
      [function, type([var(C)], C, integer(0, 0x10ffff)), type([var(X)], X, atom)]).
entries([function, yields([type(X, text)], Y, atom)],
        [upcase_atom(X:ground, Y:ground), downcase_atom(X:ground, Y:ground)]).
entries([function, yields([type(X, text)], Y, string)],
        [string_upper(X:ground, Y:ground), string_lower(X:ground, Y:ground)]).
entry(name(X:ground, ground), [function, type([var(X)], X, text)]).
entries([function], [ number_string(ground, ground), get_string_code(ground, ground, ground),
                      string_bytes(ground, ground, atom),
                      sub_atom_icasechk(ground, ground, ground) ]).
entry(string_code(I:integer, S:ground, ground), [pure, law(text(S) + length(S) >= I)]).
entry(atom_prefix(ground, ground), [pure]).

% Lengths and parts
entry(atom_length(X:ground, N:nonneg),
      [ function, requires(no_fraction(X, N)), yields([type(X, text)], N, nonneg),
        law(text(X) =< N), law([atom(X)], text(X) =:= N), law([string(X)], text(X) =:= N) ]).
entry(string_length(X:ground, N:nonneg),
      [ function, requires(no_fraction(X, N)), yields([type(X, text)], N, nonneg),
        law([atom(X)], text(X) =:= N), law([string(X)], text(X) =:= N) ]).
entry(atom_concat(X:ground, Y:ground, Z:ground),
      [ pure, yields([type(X, text), type(Y, text)], Z, atom),
        law(text(Z) =:= text(X) + text(Y)) ]).
entry(string_concat(X:ground, Y:ground, Z:ground),
      [ pure, yields([type(X, text), type(Y, text)], Z, string),
        law(text(Z) =:= text(X) + text(Y)) ]).
entry(atomic_concat(ground, ground, ground), [function]).
entry(sub_atom(X:ground, B:nonneg, L:nonneg, A:nonneg, S:ground),
      [ pure, requires(unaliased([B, L, A], [X, S])), type([var(S)], S, atom),
        law(text(X) =:= B + L + A), law(text(S) =:= L) ]).
entry(sub_string(X:ground, B:nonneg, L:nonneg, A:nonneg, S:ground),
      [ pure, requires(unaliased([B, L, A], [X, S])), type([var(S)], S, string),
        law([atom(X)], text(X) =:= B + L + A), law([string(X)], text(X) =:= B + L + A),
        law([atom(S)], text(S) =:= L), law([string(S)], text(S) =:= L) ]).
entry(atomic_list_concat(L:ground_list, X:ground),
      [function, yields([type(L, list(text))], X, atom)]).
entry(atomic_list_concat(L:ground_list, S:ground, X:ground),
      [function, yields([type(L, list(text)), type(S, text)], X, atom)]).
entry(atomics_to_string(L:ground, S:ground),
      [function, yields([type(L, list(text))], S, string)]).
entry(atomics_to_string(ground, ground, ground), [function]).
entry(split_string(S:ground, D:ground, P:ground, L:ground_list),
      [ function, yields([string(S), string(D), string(P)], L, list(string)), law(length(L) >= 1),
        law([atom(S)], text(S) + 1 >= length(L)), law([string(S)], text(S) + 1 >= length(L)) ]).
entry(normalize_space(Sink, ground), [acts, requires(sink(Sink))]).

% These depend on the locale, or on operators and flags.
entries([looks, requires(character(C, Class))],
        [char_type(C:ground, Class:ground), code_type(C:ground, Class:ground)]).
entries([looks, semidet], [ collation_key(ground, atomic), wildcard_match(ground, ground),
                            wildcard_match(ground, ground, _), dwim_match(ground, ground),
                            dwim_match(ground, ground, atom) ]).
entry('$is_named_var'(_), [looks, semidet]).
entry(term_to_atom(_, X:ground), [looks, semidet, parses, yields([], X, atom)]).
entry(term_string(_, ground), [looks, semidet, parses]).
entry(term_string(T, ground, Options), [acts, parses, requires(write_options(Options, T))]).
entry(atom_to_term(ground, _, list), [looks, semidet, parses]).
entry(read_term_from_atom(ground, _, _), [acts, parses]).
entry(fast_term_serialized(_, ground), [acts, fetches]).
entry(current_op(P:integer, atom, _), [looks, value(P =< 1200)]).
entries([looks], [ current_char_conversion(ground, ground), current_locale(atomic),
                   locale_property(ground, _) ]).
entries([acts], [ op(ground, atom, _), char_conversion(ground, ground), set_locale(ground),
                  locale_create(ground, ground, _), locale_destroy(ground),
                  setlocale(atom, _, _) ]).
