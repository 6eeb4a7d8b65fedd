:- module(nonterm_program_fields,
          [ field_lookup/3              % +Leaf, -Result, -Field
          ]).

/** <module> Looking up a key in a dict whose keys are known
*/

%!  field_lookup(+Leaf:any, -Result:any, -Field:any) is semidet.
%
%   On every instance, Leaf does what `Result = Field` does.

field_lookup(Leaf, Result, Field) :-
    (   Leaf = builtin(get_dict(Key, Dict, Result), _)
    ;   Leaf = declared(_, Goal, _),
        compound(Goal),
        compound_name_arguments(Goal, '.', [Dict, Key, Result])
    ),
    atom(Key),
    is_dict(Dict),
    forall(( arg(Position, Dict, Other), Position > 1, Position mod 2 =:= 1 ), atomic(Other)),
    get_dict(Key, Dict, Field),
    !.
