:- module(nonterm_program_messages,
          [ message_requirements/3,     % +Lookup, +Message, -Requirements
            unhooked_faults/2,          % +Lookup, -Requirement
            matching/3                  % +Entries, +Head, -Matching
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('builtins/formats').
:- use_module(grammars).
:- use_module(world).

/** <module> Which code a message can run

A message may hold a format, and so a goal. Only the user's own rules are followed on data.
*/

%!  message_requirements(+Lookup:compound, +Message:any, -Requirements:list) is semidet.
%
%   Under these Requirements of requirements.pl, the lines of Message call no unknown goal.

message_requirements(_, Message, _), var(Message) =>
    fail.
message_requirements(_, format(Format, Arguments), Requirements) =>
    Requirements = [relayed_format(Format, Arguments)].
message_requirements(Lookup, Message, Requirements) =>
    hook_entries(Lookup, prolog:message/3, Entries),
    matching(Entries, message(Message, _, _), Own),
    (   Own \== []
    ->  \+ systems_message(Message),
        plain_grammar_rules(Lookup, Own, message(Message), plain_line),
        Requirements = [own_rules(Message)]
    ;   ground(Message),
        \+ ( sub_term(Part, Message), \+ plain_part(Entries, Part) ),
        (   Message = error(_, _)
        ->  Requirements = [ no_hooks([ prolog:error_message/3, prolog:message_context/3,
                                        prolog:message_location/3 ]) ]
        ;   Requirements = []
        )
    ).

systems_message(Message) :-
    (   Message = error(_, _)
    ;   member(Name, [translate_message2, prolog_message]),
        Head =.. [Name, Known, _, _],
        catch(clause('$messages':Head, _), error(_, _), Known = Message),
        nonvar(Known),
        Known = Message
    ).

plain_part(Entries, Part) :-
    matching(Entries, message(Part, _, _), []),
    \+ ( ( atom(Part) ; string(Part) ; is_list(Part) ),
         catch(text_to_string(Part, Text), error(_, _), fail),
         sub_string(Text, _, _, _, "~"),
         \+ format_calls(Text, _, _)
       ).

plain_line(terminal(Element)) :-
    nonvar(Element),
    (   memberchk(Element, [url(_), url(_, _)])
    ->  true
    ;   memberchk(Element, [Format-Arguments, ansi(_, Format, Arguments)])
    ->  format_calls(Format, Arguments, Calls),
        subtract(Calls, [print], [])
    ;   atomic(Element)
    ).

%!  unhooked_faults(+Lookup:compound, -Requirement:compound) is semidet.
%
%   Under Requirement, no code of the user's runs while read_term/3 reports a fault.

unhooked_faults(Lookup, no_hooks(Hooks)) :-
    hook_entries(Lookup, prolog:message/3, Messages),
    forall(member(Fault, [singletons(_, _), multitons(_, _), error(syntax_error(_), _)]),
           matching(Messages, message(Fault, _, _), [])),
    hook_entries(Lookup, prolog:error_message/3, Errors),
    matching(Errors, error_message(syntax_error(_), _, _), []),
    Hooks = [ user:message_hook/3, user:thread_message_hook/3, user:portray/1,
              user:message_property/2, prolog:message_prefix_hook/2, prolog:message_line_element/2,
              prolog:message_action/2, prolog:message_context/3, prolog:message_location/3 ].

%!  matching(+Entries:list, +Head:callable, -Matching:list) is det.
%
%   The clauses of a hook that a call Head may use.

matching(Entries, Head, Matching) :-
    exclude(other_head(Head), Entries, Matching).

other_head(Head, entry(rule(_:Written, _, _), _, _, _, _)) :-
    Written \= Head.
