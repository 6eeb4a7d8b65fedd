:- module(nonterm_foreign, []).

/** <module> Where the foreign libraries are

Defines the search path `nonterm_foreign`, so that a checkout works without being attached as a
pack.
*/

:- multifile user:file_search_path/2.

user:file_search_path(nonterm_foreign, Directory) :-
    module_property(nonterm_foreign, file(File)),
    file_directory_name(File, Here),
    current_prolog_flag(arch, Architecture),
    atomic_list_concat([Here, '../../../lib', Architecture], /, Directory).
