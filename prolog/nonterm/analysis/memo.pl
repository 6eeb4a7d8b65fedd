:- module(nonterm_memo,
          [ with_memo/1,                % :Goal
            memo/3                      % +Key, -Value, :Goal
          ]).

/** <module> Results shared between the attempts of one call

A table asks about many modes of one program, and the attempts repeat much of each other's work.
The memo belongs to the calling thread and ends with the outermost with_memo/1.
*/

:- meta_predicate
    with_memo(0),
    memo(+, -, 0).

%!  with_memo(:Goal:callable) is semidet.
%
%   Run Goal once, with a memo open.

with_memo(Goal) :-
    (   open_memo(_)
    ->  once(Goal)
    ;   setup_call_cleanup(trie_new(Trie), once(using(Trie, Goal)), trie_destroy(Trie))
    ).

using(Trie, Goal) :-
    b_setval(nonterm_memo, Trie),
    call(Goal),
    b_setval(nonterm_memo, []).

open_memo(Trie) :-
    nb_current(nonterm_memo, Trie),
    Trie \== [].

%!  memo(+Key:any, -Value:any, :Goal:callable) is det.
%
%   Goal computes Value, which depends on nothing but Key, up to renaming.

memo(Key, Value, Goal) :-
    (   open_memo(Trie)
    ->  variant_sha1(Key, Digest),
        (   trie_lookup(Trie, Digest, known(Known))
        ->  Value = Known
        ;   once(Goal),
            trie_insert(Trie, Digest, known(Value))
        )
    ;   once(Goal)
    ).
