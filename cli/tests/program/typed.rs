//! Typed grammars: the file with each piece marked, and the `--rule`s that a program needs.

use crate::{file, path, run, run_with};

#[test]
fn each_piece_is_marked_on_its_line() {
    let marked =
        run("grammar - --marked", "Sums\r\n\r\n1.\t<é> ::= <é> \"+\"  (* any\r\n sum *) | n\r\n");
    let wanted = "\
1 | Sums
  | ~~~~ no rule
2 |
3 | 1.    <é> ::= <é> \"+\"  (* any
  | ~~    DDD ... rrr ttt  ~~~~~~ a label, a comment
4 |  sum *) | n
  | ~~~~~~~ . t a comment
";
    assert_eq!(marked.output().split_once("\n\n").unwrap().1, wanted);
    assert!(run("grammar tuple --marked", "").output().contains("nothing to mark"));
    assert!(!run("grammar - --marked", "S -> a # \u{1b}[31m red").stdout.contains('\u{1b}'));
    let pieces = &run("grammar - --json", "S -> a # the end").json()["pieces"];
    assert_eq!(pieces[3], serde_json::json!({"kind": "comment", "span": [7, 16]}));
}

/// The rules of the last `help` that has any, as a shell would pass them.
fn offered(stderr: &str) -> Vec<String> {
    let line = stderr.lines().rfind(|line| line.contains("--rule '")).unwrap_or_default();
    let rules = line.split(" --rule ").skip(1);
    rules.map(|rule| rule[1..rule.len() - 1].replace(r"'\''", "'")).collect()
}

#[test]
fn the_rules_that_are_offered_make_the_program_parse() {
    let block = "<s> ::= BEGIN <t> END\n<t> ::= id ASSIGN_OP num";
    let sums = "s -> id = e ; | s s\ne -> e / id | ( e ) | id";
    let tokens =
        "s : KW_IF e SEMI ;\ne : t LT t | t LEQ t ;\nt : ICONST | SCONST | LPAREN e RPAREN ;";
    for (grammar, program, wanted) in [
        (block, "BEGIN x := 1 END", r#"ASSIGN_OP = ":=" ;"#),
        (block, "begin x ASSIGN_OP 1 end", "%ignore-case ;"),
        (block, "{ a remark } begin /* one */ x = 1 # two\nEnd", "#.*"),
        (sums, "x = a // half\n; (* a\nb *) y = b;", r"\/\/.*"),
        ("s -> id = id | print id", "Print x", "%ignore-case ;"),
        (tokens, r#"if (1 < 2) <= "a";"#, r#"LEQ = "<=" ;"#),
        ("s -> id WALRUS num", "x <<= 1", r#"WALRUS = "<<=" ;"#),
        ("s -> var id | char id", "'a' x", r"char = /'\''[^"),
        ("%token NUM PLUS\n%%\ne : e PLUS NUM | NUM ;", "1 + 2", r#"PLUS = "+" ;"#),
        (r#"S = { "go" "\n" } ;"#, "go \ngo\n", r"%skip /[ \t\r]+/ ;"),
    ] {
        let grammar = file(grammar);
        let stopped = run_with("parse", &[path(&grammar)], program).says(1, wanted);
        let rules = offered(&stopped.stderr);
        let flags = rules.iter().flat_map(|rule| ["--rule", rule]);
        let again =
            run_with("parse", &Vec::from_iter([path(&grammar)].into_iter().chain(flags)), program);
        assert_eq!(again.status, 0, "{}{}", stopped.stderr, again.stderr);
    }
}

#[test]
fn no_rule_is_offered_for_a_mistake_in_the_program() {
    let grammar = file("<s> ::= BEGIN <t> END\n<t> ::= id ASSIGN_OP num");
    for program in
        ["BEGIN x + 1 END", "BEGIN x ASSIGN_OP 1 ;", "end", "BEGIN 1 /* one */", "BEGIN /* x"]
    {
        let stopped = run_with("parse", &[path(&grammar)], program).says(1, "unexpected");
        assert_eq!(offered(&stopped.stderr), [""; 0], "{program}");
    }
    assert!(!run("parse arith", "1 // 2").stderr.contains("--rule"));
}

#[test]
fn a_new_skip_has_the_old_one_in_it() {
    let grammar = file("s -> go id");
    run_with("parse", &[path(&grammar), "--rule", r"%skip /\s+|#.*/ ;"], "go /* far */ x")
        .says(1, r"--rule '%skip /\s+|#.*|\/\*")
        .says(1, "takes the place of");
}

#[test]
fn a_look_alike_in_the_grammar_is_pointed_out() {
    let grammar = file("E ::= E \"−\" id | id");
    run_with("parse", &[path(&grammar)], "a - b").says(1, "has a minus sign (U+2212) in `−`");
}
