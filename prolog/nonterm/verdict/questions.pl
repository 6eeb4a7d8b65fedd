:- module(nonterm_questions,
          [ asked_verdict/4,            % +Module, +Subject, +Options, -Verdict
            asked_verdict_holds/4       % +Module, +Subject, +Options, +Verdict
          ]).
:- use_module(library(error)).
:- use_module(library(nb_set), []).             % distinct/2 would load it on first use
:- use_module('../options').
:- use_module('../source').
:- use_module('../verdict').
:- use_module(limits).

/** <module> The library's questions about one subject

Each reads the program that its options name. Module is the caller's.
*/

%!  asked_verdict(+Module:atom, +Subject:compound, +Options:list, -Verdict:compound) is det.

asked_verdict(Module, Subject, Given, Verdict) :-
    check_options(Given),
    with_deadline(Given, Options),
    prepared(Options, load_source(Module, Given, Source), Outcome),
    (   Outcome == finished
    ->  subject_verdict(Source, Subject, Options, Found)
    ;   Found = unknown([Outcome])
    ),
    Verdict = Found.

%!  asked_verdict_holds(+Module:atom, +Subject:compound, +Options:list, +Verdict:compound)
%!      is semidet.

asked_verdict_holds(Module, Subject, Options, Verdict) :-
    must_be(acyclic, Verdict),
    must_be(compound, Verdict),
    load_source(Module, Options, Source),
    \+ \+ with_analysis_flags(Options, subject_holds(Source, Subject, Verdict)).
