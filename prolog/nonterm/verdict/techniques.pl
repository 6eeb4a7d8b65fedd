:- module(nonterm_techniques,
          [ technique/2,                % ?Side, ?Module
            fast_pass/1,                % ?Module
            runs_queries/1,             % ?Module
            last_resort/1               % ?Module
          ]).
:- use_module('../analysis/derivation/counting', []).
:- use_module('../analysis/derivation/periodic', []).
:- use_module('../analysis/derivation/progress', []).
:- use_module('../analysis/derivation/sampled', []).
:- use_module('../analysis/execution/finite_run', []).
:- use_module('../analysis/execution/loops', []).
:- use_module('../analysis/finite', []).
:- use_module('../analysis/summaries', []).
:- use_module('../analysis/termination', []).

/** <module> The list of techniques

A new technique is one module that exports attempt/4, a line here, and a line in check.pl for its
certificate.
*/

%!  technique(?Side:oneof([loops, terminates]), ?Module:atom) is nondet.
%
%   Module can answer Side. At each effort the techniques run in this order.

technique(terminates, nonterm_summaries).
technique(loops, nonterm_sampled).
technique(loops, nonterm_periodic).
technique(loops, nonterm_progress).
technique(loops, nonterm_counting).
technique(loops, nonterm_execution_loops).
technique(terminates, nonterm_execution_finite_run).
technique(terminates, nonterm_termination).
technique(terminates, nonterm_finite).

%!  fast_pass(?Module:atom) is det.
%
%   Module answers from the summaries, which a table has made already.

fast_pass(nonterm_summaries).

%!  runs_queries(?Module:atom) is nondet.
%
%   Module follows a query as Prolog would.

runs_queries(nonterm_execution_finite_run).
runs_queries(nonterm_execution_loops).

%!  last_resort(?Module:atom) is nondet.
%
%   Module finds rare loops, and costs about as much as the termination proof that it might spare.

last_resort(nonterm_progress).
last_resort(nonterm_counting).
