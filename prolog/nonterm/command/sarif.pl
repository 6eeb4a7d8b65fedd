:- module(nonterm_command_sarif,
          [ sarif_log/4                 % +Version, +Findings, +Summary, -Log
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module('../lint/findings').

/** <module> Findings as SARIF 2.1.0
*/

%!  sarif_log(+Version:atom, +Findings:list(dict), +Summary:dict, -Log:dict) is det.

sarif_log(Version, Findings, Summary, Log) :-
    findall(json{id:Rule, shortDescription:json{text:Text}, defaultConfiguration:json{level:Level}},
            check_rule(Rule, Level, Text),
            Rules),
    maplist(result(Rules), Findings, Results),
    atom_string(Version, Release),
    Log = json{ '$schema':"https://json.schemastore.org/sarif-2.1.0.json",
                version:"2.1.0",
                runs:[ json{ tool:json{driver:json{name:"nonterm", version:Release, rules:Rules}},
                             columnKind:"unicodeCodePoints",
                             results:Results,
                             properties:json{summary:Summary}
                           }
                     ]
              }.

result(Rules, Finding, Result) :-
    _{rule:Rule, level:Level, text:Text, predicate:Predicate, witness:Witness, cycle:Cycle}
        :< Finding,
    once(( nth0(Index, Rules, Descriptor), get_dict(id, Descriptor, Rule) )),
    message(Text, Message),
    location(Finding, Location),
    (   Cycle == []
    ->  string_concat(Call, ".", Witness),
        Steps = [json{call:Call}]
    ;   Steps = Cycle
    ),
    maplist(flow_location(Finding), Steps, Flow),
    Result = json{ ruleId:Rule, ruleIndex:Index, level:Level, message:Message,
                   locations:[Location],
                   codeFlows:[json{threadFlows:[json{locations:Flow}]}],
                   properties:json{predicate:Predicate, witness:Witness}
                 }.

%   The witness itself is called from no line, and is shown at the finding.

flow_location(Finding, Step, json{location:Location}) :-
    ( get_dict(file, Step, _) -> location(Step, Bare) ; location(Finding, Bare) ),
    get_dict(call, Step, Call),
    message(Call, Message),
    put_dict(message, Bare, Message, Location).

location(Placed, Location) :-
    (   _{file:File, line:Line, column:Column} :< Placed
    ->  file_uri(File, URI),
        Location = json{ physicalLocation:json{ artifactLocation:json{uri:URI},
                                                region:json{startLine:Line, startColumn:Column}
                                              }
                       }
    ;   Location = json{}
    ).

%   A viewer would make a link of `[text](target)`, which Prolog text can spell.

message(Text, json{text:Plain}) :-
    atomic_list_concat(Parts, '](', Text),
    atomic_list_concat(Parts, '\\](', Escaped),
    atom_string(Escaped, Plain).

file_uri(File, URI) :-
    string_bytes(File, Bytes, utf8),
    maplist(uri_piece, Bytes, Pieces),
    ( Bytes = [0'/|_] -> Scheme = "file://" ; Scheme = "" ),
    atomics_to_string([Scheme|Pieces], URI).

uri_piece(Byte, Piece) :-
    (   Byte < 128,
        ( code_type(Byte, csym) ; memberchk(Byte, `/.-~`) )
    ->  char_code(Piece, Byte)
    ;   format(string(Piece), "%~|~`0t~16R~2+", [Byte])
    ).
