:- module(nonterm_source_rules, []).
:- reexport(clause_forms).

/** <module> The former name of clause_forms.pl
*/
