:- module(nonterm_check_suffixes,
          [ is_suffix/3                 % +Facts, @Tail, @List
          ]).
:- use_module(library(lists)).

/** <module> Lists that end in a given term

In suffix(Tail, List), dropping some cells of List leaves a term identical with Tail. In
proper_suffix(Tail, List), at least one has to be dropped.
*/

%!  is_suffix(+Facts:list, @Tail:any, @List:any) is semidet.

is_suffix(Facts, Tail, List) :-
    (   Tail == List
    ->  true
    ;   subsumes_term([_|_], List),
        arg(2, List, Rest),
        is_suffix(Facts, Tail, Rest)
    ->  true
    ;   select(Fact, Facts, Unused),
        (   Fact = suffix(Middle, Whole)
        ;   Fact = proper_suffix(Middle, Longer),
            subsumes_term([_|_], Longer),
            arg(2, Longer, Whole)
        ),
        Whole == List,
        is_suffix(Unused, Tail, Middle)
    ->  true
    ).
