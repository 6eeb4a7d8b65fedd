name(nonterm).
title('Which Prolog queries loop forever, which modes always terminate, and why').
version('0.2.0').
keywords([termination, 'non-termination', 'static analysis', modes]).
pack_version(2).
