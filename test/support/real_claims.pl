:- module(support_real_claims,
          [ real_claim/3,               % +Prelude, +Text, +Claim
            real_claim/4                % +Prelude, +Text, +Options, +Claim
          ]).
:- use_module('../../prolog/nonterm/source').
:- use_module('../../prolog/nonterm/verdict').
:- use_module(scratch_files).
:- use_module(subprocess).

/** <module> What is proved of the query `go`, beside what it really does
*/

%!  real_claim(+Prelude:string, +Text, +Claim) is semidet.
%!  real_claim(+Prelude:string, +Text, +Options:list, +Claim) is semidet.
%
%   Text follows Prelude, or is a list of files as for with_files/3 whose first does. Claim is
%   `terminates` or `loops` if that is true and is proved, and not(Side) if Side is neither.

real_claim(Prelude, Text, Claim) :-
    real_claim(Prelude, Text, [], Claim).

real_claim(Prelude, Text, Options, Claim) :-
    ( Text = [Name-Main|Others] -> true ; Name-Main-Others = 'main.pl'-Text-[] ),
    string_concat(Prelude, Main, Whole),
    with_files([Name-Whole|Others], Path,
               (   load_source(user, [file(Path), quiet(true)|Options], Source),
                   real_side(Path, Real)
               )),
    ( Claim = not(Side) -> true ; Side = Claim ),
    Ask = subject_verdict(Source, query(go), [only(Side), time_limit(60)], Verdict),
    (   Claim = not(_)                          % a wrong claim on so little would come early
    ->  Real \== Side,
        call_with_inference_limit(Ask, 200 000, _),
        Verdict = unknown(_)
    ;   Real == Side,
        call(Ask),
        functor(Verdict, Side, _)
    ).

% The file is consulted once and into `user`, which its hooks may notice. The limit leaves room for
% autoloading a library.
real_side(Path, Side) :-
    format(atom(Goal),
           "catch(consult(~q), error(_, _), true), \c
            catch(call_with_inference_limit((go, fail ; true), 500 000, R), error(_, _), R = !), \c
            ( R == inference_limit_exceeded -> halt(3) ; halt(4) )",
           [Path]),
    prolog_command(['-q', '-g', Goal], Prolog, Arguments),
    run_process(Prolog, Arguments, 60, [], run(exit(Code), _, _, _)),
    memberchk(Code-Side, [3-loops, 4-terminates]).
