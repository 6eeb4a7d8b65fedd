% Who is above whom in a company. It looks right, and its first answers are right.
%query: above(+,-).

above(Boss, Worker) :-
    manages(Boss, Worker).
above(Boss, Worker) :-
    above(Boss, Middle),
    manages(Middle, Worker).

manages(director, manager).
manages(manager, engineer).
manages(engineer, intern).
