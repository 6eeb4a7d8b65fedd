:- module(conformance_modes,
          [ conflict/3,                 % +Terminating, +Looping, -Mode
            covers_looping/2,           % +Modes, +Expected
            covers_terminating/2        % +Modes, +Expected
          ]).
:- use_module(library(lists)).

/** <module> Comparing sets of modes, without the code under test
*/

%!  conflict(+Terminating:list, +Looping:list, -Mode:list) is semidet.
%
%   Mode is claimed both to terminate and to loop.

conflict(Terminating, Looping, Mode) :-
    member(Mode, Terminating),
    covers_looping(Looping, [Mode]),
    !.

%!  covers_looping(+Modes:list, +Expected:list) is semidet.
%!  covers_terminating(+Modes:list, +Expected:list) is semidet.
%
%   Modes say at least as much as Expected.

covers_looping(Modes, Expected) :-
    forall(member(Wanted, Expected), (member(Mode, Modes), subset(Wanted, Mode))).

covers_terminating(Modes, Expected) :-
    forall(member(Wanted, Expected), (member(Mode, Modes), subset(Mode, Wanted))).
