:- module(nonterm_builtins_streams, []).
:- use_module(notation).

/** <module> Built-ins that read, write, open and close streams
*/

:- multifile nonterm_program_builtins:entry/4, nonterm_program_builtins:no_entry/4.

term_expansion(Term, Clauses) :-
    expand_entries(Term, Clauses).

% Writing to the current output
entries([writes], [ nl, write(_), writeln(_), writeq(_), write_canonical(_), flush_output,
                    ttyflush ]).
entry(print(T), [writes, requires(prints(T))]).
entries([acts, binds([])], [ tab(ground), put_char(ground), put(ground), put_code(ground),
                             put_byte(ground) ]).
entry(write_term(T, Options), [acts, requires(write_options(Options, T))]).
entry(format(Format), [acts, requires(format(Format, []))]).
entry(format(Format, Arguments), [acts, requires(format(Format, Arguments))]).

% Writing to a stream
entries([acts, binds([])], [ nl(_), write(_, _), writeln(_, _), writeq(_, _),
                             write_canonical(_, _), put_char(_, _), put(_, _), put_code(_, _),
                             put_byte(_, _), tab(_, _), flush_output(_), fast_write(_, _) ]).
entry('$put_token'(_, _), [acts]).
entry(print(_, T), [acts, requires(prints(T))]).
entry(write_term(_, T, Options), [acts, requires(write_options(Options, T))]).
entry(format(Sink, Format, Arguments),
      [acts, requires(sink(Sink)), requires(format(Format, Arguments))]).
entries([acts, requires(write_options(Options, T))],
        [write_length(T, integer, Options), write_size(T, integer, integer, Options)]).
entries([acts, requires(sink(Sink))],
        [format_time(Sink, ground, _), format_time(Sink, ground, _, _)]).
entries([acts, requires(prints(T)), library(prolog_listing)],
        [portray_clause(T), portray_clause(_, T)]).
entries([acts, requires(prints(_)), requires(no_hooks([prolog:locate_clauses/2])),
         library(prolog_listing)],
        [listing(ground)]).
entry(ansi_format(ground, Format, Arguments),
      [ acts, requires(relayed_format(Format, Arguments)),
        requires(no_hooks([prolog:console_color/2])), library(ansi_term) ]).
entry(writef(Template), [acts, binds([]), requires(never_repeats(Template)), library(writef)]).
entry(writef(Template, Arguments),
      [ acts, binds([]), requires(never_repeats(Template)), requires(prints(Arguments)),
        assumes(finite_terms), library(writef) ]).

% Messages
entry(print_message(Kind, Message),
      [acts, requires(informs(Kind, Message)), requires(message(Message))]).
entry(message_to_string(Message, ground), [acts, requires(message(Message))]).
entries([acts, requires(reports), library(prolog_debug)], [debug(_), nodebug(_)]).
entry(debugging(_, atom), [looks, library(prolog_debug)]).

% Reading an item
entry(read(T), [reader, parses, reads(current_input, T, end_of_file)]).
entry(read(S:ground, T), [reader, parses, reads(S, T, end_of_file)]).
entry(read_term(T, Options),
      [ reader, parses, requires(read_options(Options)), may_fail,
        reads(current_input, T, end_of_file) ]).
entry(read_term(S:ground, T, Options),
      [reader, parses, requires(read_options(Options)), may_fail, reads(S, T, end_of_file)]).
entry(get_char(C:atom), [reader, reads(current_input, C, end_of_file)]).
entry(get_char(S:ground, C:atom), [reader, reads(S, C, end_of_file)]).
entries([reader, reads(current_input, C, -1), value(C >= -1)],
        [get_code(C:integer), get_byte(C:integer), get0(C:integer), get(C:integer)]).
entries([reader, reads(S, C, -1), value(C >= -1)],
        [ get_code(S:ground, C:integer), get_byte(S:ground, C:integer), get0(S:ground, C:integer),
          get(S:ground, C:integer) ]).
entry(read_line_to_string(S:ground, L:atomic),
      [reader, reads(S, L, end_of_file), library(read_util)]).
entry(read_line_to_codes(S:ground, L:ground),
      [reader, reads(S, L, end_of_file), library(read_util)]).
entry(peek_char(C:atom),
      [reader, peeks(current_input, C, end_of_file), requires(own_kind(atom(C)))]).
entry(peek_char(S:ground, C:atom), [reader, peeks(S, C, end_of_file), requires(own_kind(atom(C)))]).
entries([reader, peeks(current_input, C, -1), value(C >= -1), requires(own_kind(integer(C)))],
        [peek_code(C:integer), peek_byte(C:integer)]).
entries([reader, peeks(S, C, -1), value(C >= -1), requires(own_kind(integer(C)))],
        [peek_code(S:ground, C:integer), peek_byte(S:ground, C:integer)]).
entry(at_end_of_stream, [reader, binds([]), at_end(current_input)]).
entry(at_end_of_stream(S:ground), [reader, binds([]), at_end(S)]).
entries([reader], [peek_string(ground, ground, ground), fill_buffer(ground)]).

% Reading any amount
entry(read_string(S:ground, ground, ground, End:integer, ground), [reader, reads(S, End, -1)]).
entry(skip(ground), [reader, consumes(current_input), takes(current_input, true, true)]).
entry(skip(S:ground, ground), [reader, consumes(S), takes(S, true, true)]).
entry(get_single_char(integer), [reader, consumes(current_input)]).
entries([reader, consumes(S)],                  % half a character stays pending for ever
        [ read_pending_codes(S:ground, _, _), read_pending_chars(S:ground, _, _),
          copy_stream_data(S:ground, ground, ground) ]).
entry(fast_read(S:ground, T), [reader, consumes(S), takes(S, true, T = end_of_file), fetches]).
entry(read_string(S:ground, N:ground, Text:ground),
      [reader, consumes(S), takes(S, (integer(N), N > 0), Text = ""), assumes(finite_input)]).
entry(copy_stream_data(S:ground, ground), [reader, consumes(S), assumes(finite_input)]).
entry(read_line_to_codes(S:ground, L, Tail),
      [ reader, consumes(S), takes(S, true, (L = [], Tail = [])), holds(Tail, L),
        library(read_util) ]).
entry(read_stream_to_codes(S:ground, ground),
      [reader, consumes(S), assumes(finite_input), library(read_util)]).
entry(read_stream_to_codes(S:ground, L, Tail),
      [reader, consumes(S), assumes(finite_input), holds(Tail, L), library(read_util)]).
entry(read_file_to_string(ground, ground, _), [reads_file]).
entry(read_file_to_codes(ground, L, Options), [requires(no_tail(Options, L)), reads_file]).
entry(read_file_to_terms(ground, _, _), [reads_file, parses]).
entry(csv_read_file(ground, ground_list), [waits, assumes(finite_input), library(csv)]).
entry(wait_for_input(ground, Ready, ground), [reader, type([var(Ready)], Ready, list(atomic))]).

% Opening, closing and redirecting
entry(open(ground, atom, S:atomic), [waits, semidet, opens(S)]).
entry(open(ground, atom, S:atomic, _), [waits, semidet, opens(S), redirects]).
entry(open_string(ground, S:atomic), [acts, opens(S)]).
entry(open_null_stream(S:atomic), [acts, opens(S)]).
entries([waits, semidet, redirects, binds([])], [close(ground), close(ground, _)]).
entries([waits, semidet, redirects], [see(ground), seen, tell(ground), append(ground), told]).
entry(set_stream(ground, nonvar), [acts, redirects, binds([])]).
entries([acts, redirects], [ set_input(ground), set_output(ground),
                             set_prolog_IO(ground, ground, ground),
                             set_system_IO(ground, ground, ground) ]).
entries([waits, semidet, disturbs(input)], [ seek(ground, ground, atom, integer),
                                             set_stream_position(ground, _),
                                             set_end_of_stream(ground) ]).
entries([waits, semidet], [protocol(ground), protocola(ground), noprotocol]).
entries([acts], [prompt(ground, _), prompt1(ground), stream_pair(ground, _, _)]).

% Looking at streams
entries([looks, semidet], [ current_input(atomic), current_output(atomic), seeing(atomic),
                            telling(atomic), is_stream(atomic), protocolling(ground),
                            byte_count(ground, integer), character_count(ground, integer),
                            line_count(ground, integer), line_position(ground, integer) ]).
entry(stream_position_data(atom, P, V), [looks, holds(P, V)]).
entry(stream_property(ground, ground), [waits]).
entries([waits, semidet], [ tty_size(integer, integer), tty_get_capability(ground, atom, ground),
                            tty_goto(ground, ground), tty_put(ground, ground) ]).

% Zip files
entry(zipper_goto(Zipper:atomic, Where:ground),
      [waits, semidet, binds([]), disturbs(input), takes(Zipper, Where == next, fail)]).
entry(zip_file_info_(atomic, atom, ground), [waits, semidet]).
entries([waits, semidet], [zip_lock(atomic), zip_unlock(atomic)]).
entry('$rc_handle'(atomic), [waits, semidet, disturbs(input)]).
entries([computes, waits, redirects], [zip_open_stream(ground, atomic, _), zip_close_(atomic, _)]).
entries([wraps(S)], [ zipper_open_current(atomic, S:atomic, _),
                      zipper_open_new_file_in_zip(atomic, ground, S:atomic, _) ]).

no_entry(side_effect, changes_builtins, [format_predicate/2, register_iri_scheme/3]).
no_entry(meta_call, calls_unseen_code,
         [ print_message_lines/3, read_clause/3, read_term_with_history/2, open_resource/[2, 3],
           with_tty_raw/1 ]).
no_entry(side_effect, not_modelled, [open_xterm/5, zip_clone/2]).
