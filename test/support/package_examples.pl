:- module(support_package_examples,
          [ package_examples/1,         % ?Goals
            package_resource/3,         % +Name, +Folder, -Value
            left_open/1                 % ?Stream
          ]).
:- use_module(library(filesex)).
:- use_module(library(lists)).

/** <module> Calls of the foreign predicates of SWI-Prolog's packages

They are written as in builtin_examples.pl. A package is loaded only once its rows are run. No
socket is connected, and one is bound only to the loopback address.
*/

% Closing a stream before what is on top of it crashes, and collecting a locked zipper blocks.
:- dynamic left_open/1.

package_examples([ re_compile("a+", _, []), re_match_($regex, "baa", []), re_config_(version(_)),
                   re_matchsub_($regex, "baa", _, []), re_config_choice(_),
                   '$isub'(abc, abd, _, 3, 2), '$unicode_property'(97, category(_, _)),
                   '$unicode_property'(97, category(_)), unicode_map(a, _, [casefold]),
                   snowball(english, walking, _), snowball_algorithms(_), double_metaphone(ab, _),
                   double_metaphone(ab, _, _) ]).
package_examples([ new_dtd(a, _), free_dtd($dtd), new_sgml_parser(_, []), free_sgml_parser($parser),
                   get_sgml_parser($parser, line(_)), set_sgml_parser($parser, dialect(xml)),
                   xsd_time_string(_, _, "2000-01-01"), '_sgml_register_catalog_file'($new, end),
                   xml_basechar(a), xml_combining_char(0x300), xml_digit(0'1), xml_extender(0xb7),
                   xml_ideographic(0x4e00), open_dtd($dtd, [], _),
                   '$dtd_property'($dtd, elements(_)), '$dtd_property'($dtd, attributes(a, _)),
                   '$dtd_property'($dtd, entities(_)), '$dtd_property'($dtd, notations(_)),
                   '$dtd_property'($dtd, entity(e, _)), dtd_property($dtd, _) ]).
package_examples([ int32_codes(1, _), uint32_codes(1, _), int64_codes(1, _), uint64_codes(1, _),
                   float32_codes(1.0, _), float64_codes(1.0, _), int64_zigzag(1, _),
                   uint32_int32(1, _), uint64_int64(1, _), int64_float64(1, _),
                   int32_float32(1, _) ]).
package_examples([ '_crypto_context_new'(_, [algorithm(sha256)]),
                   '_crypto_hash_context_copy'($digest, _),
                   '_crypto_update_hash_context'(a, $digest),
                   '_crypto_hash_context_hash'($digest, _),
                   '_crypto_password_hash'(a, [1], 1, _), crypto_n_random_bytes(2, _),
                   '_crypto_password_hash_pbkdf2'(a, [1], 1, _),
                   '_crypto_data_hkdf'(a, [1], '', sha256, utf8, 4, _),
                   '_crypto_is_prime'(serialized('07'), 1),
                   '_crypto_modular_inverse'(serialized('03'), serialized('07'), _),
                   '_crypto_data_encrypt'(a, 'aes-128-ctr', Key, Key, -1, _, _, []),
                   '_crypto_data_decrypt'(a, 'aes-128-ctr', Key, Key, [], _, [encoding(octet)]),
                   crypto_name_curve(prime256v1, _), '_crypto_curve_order'($curve, _),
                   '_crypto_curve_generator'($curve, _, _),
                   ( crypto:'_crypto_curve_generator'($curve, X, Y)
                   -> '_crypto_curve_scalar_mult'($curve, serialized('02'), serialized(X),
                                                  serialized(Y), _, _) ) ]) :-
    Key = '0123456789abcdef'.
package_examples([ rsa_sign(private_key(Key), sha1, octet, Digest, _),
                   ( crypto:rsa_sign(private_key(Key), Digest, Hex, [type(sha1), encoding(octet)]),
                     crypto:hex_bytes(Hex, Bytes)
                   -> rsa_verify(public_key(Key), sha1, octet, Digest, Bytes) ) ]) :-
    Key = $rsa,
    Digest = '0123456789abcdefghij'.
package_examples([ zopen($base, _, [close_parent(false)]),
                   open_hash_stream($base, _, [close_parent(false)]),
                   ( hash_stream:open_hash_stream($base, S, [close_parent(false)])
                   -> stream_hash(S, _) ) ]).
package_examples([ tcp_socket(_), udp_socket(_), unix_domain_socket(_), tcp_close_socket($socket),
                   tcp_bind($socket, ip(127, 0, 0, 1):_), tcp_setopt($socket, reuseaddr),
                   ( socket:tcp_bind($socket, ip(127, 0, 0, 1):_) -> tcp_listen($socket, 1) ),
                   tcp_getopt($socket, file_no(_)), tcp_open_socket($socket, _, _) ]).
package_examples([ new_table($file, [a(atom)], [], _), get_table_attribute($rows, size, _),
                   read_table_record($rows, 0, _, _), read_table_fields($rows, 0, _, [a(_)]),
                   read_table_record_data($rows, 0, _, _), compare_strings(exact, a, b, _) ]).
package_examples([ archive_open_stream($tar, read, _, []),
                   archive_next_header($archive, _), archive_close($archive),
                   archive_property($archive, filter, _),
                   ( archive:archive_next_header($archive, _) -> archive_open_entry($archive, _) ),
                   ( archive:archive_next_header($archive, _)
                   -> archive_header_prop_($archive, size(_)) ) ]).
package_examples([ zip_open_stream($zip_stream, _, []), zip_close_($zipper, _), '$rc_handle'(_),
                   zipper_goto($zipper, first), zipper_goto($zipper, file(b)),
                   ( zipper_goto($zipper, first) -> zipper_goto($zipper, next) ),
                   ( zipper_goto($zipper, first) -> zip_file_info_($zipper, _, _) ),
                   ( zipper_goto($zipper, first) -> zipper_open_current($zipper, _, []) ),
                   zip_lock($zipper), ( zip_lock($zipper) -> zip_unlock($zipper) ),
                   zipper_open_new_file_in_zip($new_zipper, a, _, []) ]).
package_examples([ json_read($json, _), json_read($json, _, [null(none)]), json_read_dict($json, _),
                   json_read_dict($json, _, [tag(t)]), json_write($out, json([a=[1, @(_)]])),
                   json_write($out, json([a=1|_]), [width(0)]), json_write_dict($out, _{a: [1]}),
                   json_write_dict($out, t{a: _{}}, [tag(t)]),
                   ( prolog_operator:push_operators([]) -> pop_operators ) ]).
package_examples([ getuid(_), geteuid(_), getgid(_), getegid(_), getgroups(_), user_info(0, _),
                   group_info(0, _), current_alarms(_, _, _, _, _) ]).
package_examples([ el_wrapped($terminal), el_add_history($terminal, a), el_line($terminal, _),
                   ( editline:el_add_history($terminal, a) -> el_history_events($terminal, _) ),
                   el_cursor($terminal, 0), el_insertstr($terminal, a), el_deletestr($terminal, 1),
                   el_bind($terminal, ['-e']) ]).

%!  package_resource(+Name, +Folder, -Value) is semidet.

package_resource(regex, _, Regex) :-
    run(pcre, re_compile("a+", Regex, [])).
package_resource(json, _, Stream) :-
    open_string("{\"a\": [1, null, {\"t\": \"b\"}]} ", Stream).
package_resource(dtd, _, DTD) :-
    run(sgml, new_dtd(a, DTD)),
    run(sgml, open_dtd(DTD, [], Stream)),
    format(Stream, '<!ELEMENT a - - ANY><!ATTLIST a b CDATA #IMPLIED><!ENTITY e "f">', []),
    close(Stream).
package_resource(parser, _, Parser) :-
    run(sgml, new_sgml_parser(Parser, [])).
package_resource(digest, _, Context) :-
    run(crypto, crypto_context_new(Context, [algorithm(sha256)])).
package_resource(curve, _, Curve) :-
    run(crypto, crypto_name_curve(prime256v1, Curve)).
package_resource(socket, _, Socket) :-
    run(socket, tcp_socket(Socket)).
package_resource(rows, Folder, Table) :-
    member_file(Folder, File),
    run(table, new_table(File, [a(atom)], [], Table)).
package_resource(base, _, Stream) :-
    open_null_stream(Stream),
    assertz(left_open(Stream)).
package_resource(tar, Folder, Stream) :-
    member_file(Folder, _),
    directory_file_path(Folder, 'rows.tar', Tar),
    run(archive, archive_create(Tar, [rows], [format(gnutar), directory(Folder)])),
    open(Tar, read, Stream, [type(binary)]),
    assertz(left_open(Stream)).
package_resource(archive, Folder, Archive) :-
    package_resource(tar, Folder, In),
    run(archive, archive_open(In, Archive, [])).
package_resource(rsa, _, rsa(Modulus, '010001', Private, -, -, -, -, -)) :-
    P is 2**521 - 1,
    Q is 2**607 - 1,
    Totient is (P - 1) * (Q - 1),
    Product is P * Q,
    run(crypto, crypto_modular_inverse(0x10001, Totient, Inverse)),
    format(atom(Modulus), '~16r', [Product]),
    format(atom(Private), '~16r', [Inverse]).
package_resource(new_zipper, Folder, Zipper) :-
    directory_file_path(Folder, 'new.zip', File),
    open(File, write, Out, [type(binary)]),
    assertz(left_open(Out)),
    zip_open_stream(Out, Zipper, [close_parent(true)]),
    assertz(left_open(Zipper)).
package_resource(zip_stream, Folder, In) :-
    package_resource(new_zipper, Folder, Zipper),
    forall(member(Name, [a, b]),
           ( zipper_open_new_file_in_zip(Zipper, Name, Out, []), write(Out, Name), close(Out) )),
    zip_close_(Zipper, _),
    directory_file_path(Folder, 'new.zip', File),
    open(File, read, In, [type(binary)]),
    assertz(left_open(In)).
package_resource(zipper, Folder, Zipper) :-
    package_resource(zip_stream, Folder, In),
    zip_open_stream(In, Zipper, []),
    assertz(left_open(Zipper)).
package_resource(terminal, _, In) :-            % a new pseudo-terminal, which nobody else holds
    open('/dev/ptmx', read, In, [bom(false)]),
    open('/dev/ptmx', write, Out),
    forall(member(Stream, [In, Out]), assertz(left_open(Stream))),
    run(editline, el_wrap(scratch, In, Out, Out)).

member_file(Folder, File) :-
    directory_file_path(Folder, rows, File),
    setup_call_cleanup(open(File, write, Out), format(Out, "a~nb~n", []), close(Out)).

% The package may be missing, so its goals are not written where a cross-referencer looks.
run(Module, Goal) :-
    call(Module:Goal).
