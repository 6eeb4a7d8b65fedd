:- module(bench_measure,
          [ cpu_seconds/2,              % :Goal, -Seconds
            tenfold/3,                  % +Label, :Cost, +Size
            peak_megabytes/1,           % -Megabytes
            resident_kilobytes/1        % -Kilobytes
          ]).
:- use_module(library(lists)).
:- use_module(library(readutil)).

/** <module> Time and memory of this process
*/

:- meta_predicate
    cpu_seconds(0, -),
    tenfold(+, 2, +).

%!  cpu_seconds(:Goal:callable, -Seconds:float) is semidet.
%
%   Goal, called once, took Seconds in this thread.

cpu_seconds(Goal, Seconds) :-
    garbage_collect,
    statistics(cputime, Start),
    once(Goal),
    statistics(cputime, End),
    Seconds is End - Start.

%!  tenfold(+Label:atom, :Cost:callable, +Size:positive_integer) is det.
%
%   Print the seconds that call(Cost, Size, Seconds) gives, and those for ten times the Size.

tenfold(Label, Cost, Small) :-
    Large is 10 * Small,
    call(Cost, Small, Before),
    call(Cost, Large, After),
    Ratio is After / Before,
    format("~w~t~24|~t~D~8+: ~3f s~t~D~20+: ~3f s, ~1f times~n",
           [Label, Small, Before, Large, After, Ratio]).

%!  peak_megabytes(-Megabytes:any) is det.
%!  resident_kilobytes(-Kilobytes:any) is det.
%
%   The highest and the present resident size, or `unknown` where there is no `/proc`.

peak_megabytes(Megabytes) :-
    (   status_kilobytes("VmHWM", Kilobytes)
    ->  Megabytes is Kilobytes // 1024
    ;   Megabytes = unknown
    ).

resident_kilobytes(Kilobytes) :-
    (   status_kilobytes("VmRSS", Found)
    ->  Kilobytes = Found
    ;   Kilobytes = unknown
    ).

status_kilobytes(Field, Kilobytes) :-
    exists_file('/proc/self/status'),
    read_file_to_string('/proc/self/status', Text, []),
    split_string(Text, "\n", "", Lines),
    member(Line, Lines),
    split_string(Line, ":", " \tkB", [Field, Digits]),
    number_string(Kilobytes, Digits),
    !.
