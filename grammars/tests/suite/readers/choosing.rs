use quartet_grammars::Notation::{self, *};

use super::{read_with, warnings};

fn notation(text: &str) -> Notation {
    read_with(text, |_| {}).unwrap_or_else(|error| panic!("{error}: {text}")).notation
}

#[test]
fn the_text_tells_the_notation() {
    for (text, wanted) in [
        ("S = d ( d ) ; d = /[0-9]/ ;", Quartet),
        (r#"S = "go" Item * "end" ; Item = "a" + "," ;"#, Quartet),
        ("S = ( S ) S | ;", Typed),
        (r#"E = T + E | T ; T = "n" ;"#, Typed),
        (r#"file = item* EOF ; item = "tick" ;"#, Typed),
        ("name = 1*ALPHA *( \"-\" name )", Abnf),
        ("bit = %x30 / %x31", Abnf),
        ("pair = 2*bit ;\nbit = \"0\" ;", Iso),
        ("/* Sums. */ grammar Sums; s : 'a' ;", Antlr),
        ("grammar Lists;\nS : 'a' S | ;", Typed),
        ("s ::= 'a' (#x20 'a')*", W3c),
        ("[1] s ::= '<' (c - '>')* '>'\n[2] c ::= [#x20-#x7E]", W3c),
        ("s ::= A+\n@terminals\nA ::= 'a'", W3c),
        ("sum ::= Num ( '+' Num )*\nNum ::= [#x30-#x39]+", Typed),
        ("<s> ::= <t> \"%x20\"\n<t> ::= x", Typed),
        ("// A list.\nlist = { SOI ~ \"a\"* ~ EOI }", Pest),
    ] {
        assert_eq!(notation(text), wanted, "{text}");
    }
}

#[test]
fn the_extension_comes_before_the_text() {
    let reading = read_with("s = \"a\" / \"b\"", |options| options.extension = Some("ABNF".into()));
    assert_eq!(reading.unwrap().notation, Abnf);
}

#[test]
fn a_faulty_file_of_a_known_notation_is_not_guessed_at() {
    for text in ["s = %x30 | %x31", "grammar G; s : 'a' ( ;", "S = \"a\" T ;\n%characters ;"] {
        assert!(read_with(text, |_| {}).is_err(), "{text}");
    }
}

#[test]
fn the_file_of_another_tool_is_named() {
    for (text, extension, tool) in [
        ("start: WORD+\n%import common.WORD", "txt", "Lark"),
        ("start: \"a\"", "lark", "Lark"),
        ("Sum <- Num ('+' Num)* !.\nNum <- [0-9]+ / '-'", "txt", "a PEG parser"),
        ("module.exports = grammar({ rules: { s: $ => 'a' } });", "js", "tree-sitter"),
        ("grammar T;\noptions { output=AST; }\ns : 'a' ;", "g", "ANTLR 3"),
        ("use crate::Tree;\ngrammar;\npub S: u8 = \"a\" => 1;", "", "LALRPOP"),
    ] {
        let error =
            read_with(text, |options| options.extension = Some(extension.into())).unwrap_err();
        assert!(error.message.contains(&format!("a file for {tool},")), "{error}");
    }
    let peg = read_with("S <- 'a' S / 'b'", |_| {}).unwrap();
    assert!(warnings(&peg).iter().any(|warning| warning.contains("PEG")));
    let yacc = read_with("%token N\n%left '+'\n%%\ne : e '+' e | N ;", |_| {}).unwrap();
    assert_eq!(yacc.notation, Notation::Yacc);
}

#[test]
fn a_first_rule_that_comes_to_little_gets_a_warning() {
    let text = "digit = %x30-39\nnumber = 1*digit\nlist = number *( \",\" number )";
    let wanted = "the start rule, digit, comes to only 1 of 3 rules; `--start list` comes to 3";
    assert_eq!(warnings(&read_with(text, |_| {}).unwrap()), [wanted]);
    assert_eq!(
        warnings(&read_with(text, |options| options.start = Some("digit".into())).unwrap()),
        [""; 0]
    );
}
