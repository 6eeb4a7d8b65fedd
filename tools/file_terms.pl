:- module(tools_file_terms,
          [ file_term/2                 % +File, ?Term
          ]).

/** <module> The terms of a source file of the pack
*/

%!  file_term(+File:atom, ?Term:any) is nondet.
%
%   File is loaded, and is read again with the operators of its module.

file_term(File, Term) :-
    once(( source_file_property(File, module(Module)) ; Module = user )),
    setup_call_cleanup(open(File, read, Stream, [encoding(utf8)]),
                       stream_term(Stream, Module, Term),
                       close(Stream)).

stream_term(Stream, Module, Term) :-
    read_term(Stream, Next, [module(Module)]),
    Next \== end_of_file,
    (   Term = Next
    ;   stream_term(Stream, Module, Term)
    ).
