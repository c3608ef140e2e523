//! Grammars as people type them.

use quartet_grammars::{Grammar, ReadOptions, Reading, Role};

use crate::{grammar, rules};

/// Each text must be read as `expected`, which is in our notation.
#[track_caller]
fn all_read_as(expected: &str, texts: &[&str]) {
    let read =
        |text: &str| Grammar::read(text).map_or_else(|error| error.message, |read| rules(&read));
    let wrong = texts.iter().filter(|text| read(text) != expected);
    let wrong: Vec<String> = wrong.map(|text| format!("{text:?}\n  is {}", read(text))).collect();
    assert!(wrong.is_empty(), "wanted {expected}\n{}", wrong.join("\n"));
}

fn reading(text: &str, brackets: Option<Role>) -> Reading {
    let mut options = ReadOptions::default();
    options.brackets = brackets;
    Grammar::read_with(text, &options).unwrap()
}

const LIST: &str = r#"S = "a" T | ε ; T = "b" S ;"#;

#[test]
fn arrows_names_and_quotes() {
    all_read_as(
        LIST,
        &[
            "S -> a T | ε\nT -> b S",
            "S → a T | λ\r\nT → b S\r\n",
            "S ::= 'a' T | ''\rT ::= 'b' S",
            "S = a T | epsilon\nT = b S",
            "S : a T | ;\nT : b S ;",
            "S := a T | EPSILON\nT := b S",
            "S => a T | eps\nT => b S",
            "<S> ::= a <T> | <empty>\n<T> ::= b <S>",
            "<S>::=a<T>|ε\n<T>::=b<S>",
            "⟨S⟩ → “a” ⟨T⟩ | ϵ\n⟨T⟩ → ‘b’ ⟨S⟩",
            "\u{feff}S\u{a0}->\u{a0}a\tT | \"ε\"\nT -> b S",
            "S->aT|ε\nT->bS",
            "S \\to a T \\mid \\epsilon\nT \\to b S",
        ],
    );
    all_read_as(
        r#"E = "n" E' ; E' = "+" E | ε ;"#,
        &["E -> n E'\nE' -> + E | ε", "E→nE’\nE’→+E|ε", "<E> ::= n <E'>\n<E'> ::= '+' <E> |"],
    );
    all_read_as(
        r#"<a list> = <an item> [ <a list> ] ; <an item> = "x" ;"#,
        &[
            "<a list> ::= <an item> [ <a  list> ]\n< an item > ::= \"x\"",
            "a list = an item, [a list];\nan item = 'x';",
        ],
    );
}

#[test]
fn where_rules_end() {
    all_read_as(
        LIST,
        &[
            "S -> a T\nS ->\nT -> b S",
            "S -> a T\nT -> b S\nS -> ε",
            "S -> a T\n  | ε\nT -> b\n     S",
            "S -> a T |\n     ε\nT -> b S",
            "S -> a T\n  -> ε\nT -> b S",
            "S -> a T | .\nT -> b S .",
            "S -> a T .\nS -> .\nT -> b S .",
            "S = \"a\" T | . T = \"b\" S .",
            "S -> a T | ε; T -> b S",
            "S -> aT | ε, T -> bS",
            "S\n  : 'a' T\n  | /* empty */\n  ;\nT\n  : 'b' S\n  ;",
            "S ::=\n  | a T\n  | ε\n\nT ::=\n  | b S",
            "1. S -> a T\n2. S -> ε\n3. T -> b S",
            "Rule 1: S -> a T | ε\nRule 2: T -> b S",
            "(1) S -> a T | ε\n(2) T -> b S",
            "[1] S ::= 'a' T | ''\n[2] T ::= 'b' S",
            "- S -> a T | ε\n- T -> b S",
        ],
    );
}

#[test]
fn comments_and_headers() {
    all_read_as(
        LIST,
        &[
            "# lists\nS -> a T | ε  # or nothing at all\n// more\nT -> b S // the rest",
            "(* a\n list *) S = 'a', T | ; /* T -> c */ T = 'b', S ; -- done",
            "; lists\n% again\nS -> a T | ε\nT -> b S",
            "My grammar\n==========\n\n```bnf\nS -> a T | ε\nT -> b S\n```",
            "Start: S\nTerminals: a b\nNonterminals: S T\nProductions:\nT -> b S\nS -> a T | ε",
            "N = {S, T}\nE = {a, b}\nS = S\nP = {\nS -> a T | ε,\nT -> b S\n}",
            "N = S T\nE = a b\nS = S\nP =\nS -> a T | epsilon\nT -> b S",
            "G = (V, Σ, P, S)\nV = {S, T}\nΣ = {a, b}\nP:\nS → aT | ε\nT → bS",
            "S T\na b\nS\nS -> a T | epsilon\nT -> b S",
            "S,T\na,b\nS\nS->a T|epsilon\nT->b S",
            "2\nS -> a T | ε\nT -> b S",
            "[Terminals]\na b\n[Start]\nS\n[Productions]\nS -> a T | ε\nT -> b S",
            "Terminals:\na\nb\n\nStart symbol:\nS\n\nRules:\nT -> b S\nS -> a T | ε",
            "S -> a T | ε\nT -> b S\n\nTerminals: a, b\nStart symbol: S",
            "%token a b\n%start S\n%%\nT : b S { $$ = $2; } ;\nS : a T | %empty ;\n%%\nint main() {}",
            "grammar Lists;\nS : 'a' T | ;\nT : 'b' S ;",
        ],
    );
}

#[test]
fn options_and_repetitions() {
    all_read_as(
        r#"S = [ "-" ] T { "," T } ; T = ( "a" | "b" )+ ;"#,
        &[
            "S = '-'? T (',' T)*\nT = ('a' | 'b')+",
            "S = ['-'], T, {',', T};\nT = ('a' | 'b')+;",
            "<S> ::= [ - ] <T> { , <T> }\n<T> ::= ( a | b )+",
            "S -> [-] T {, T}\nT -> [a | b]+",
            "S ::= \"-\"? T ( \",\" T )*\nT ::= [a-b]+",
        ],
    );
}

#[test]
fn ranges() {
    all_read_as(
        r#"D = "0" | "1" | "2" | "3" ;"#,
        &[
            "D = '0'..'3'",
            "D = \"0\" … \"3\" ;",
            "D = \"0\" - \"3\" ;",
            "D ::= [0-3]",
            "D -> 0 | 1 | ... | 3",
            "D -> 0..3",
            "D -> 0-3",
            "D = \"0\" | ... | \"3\" .",
        ],
    );
}

#[test]
fn bare_marks_are_terminals_in_plain_bnf() {
    all_read_as(
        r#"E = E "+" F | E "*" F | F ; F = "(" E ")" | "id" ;"#,
        &[
            "E -> E + F | E * F | F\nF -> ( E ) | id",
            "E->E+F|E*F|F\nF->(E)|id",
            "<E> ::= <E>+<F> | <E>*<F> | <F>\n<F> ::= (<E>) | id",
            "E = E + F | E * F | F ;\nF = ( E ) | id ;",
            "E -> E '+' F | E '*' F | F\nF -> '(' E ')' | id",
        ],
    );
    all_read_as(
        r#"B = "{" L "}" ; L = "id" "[" "n" "]" ";" L | ε ;"#,
        &["B -> { L }\nL -> id [ n ] ; L | ε", "<B> ::= { <L> }\n<L> ::= id [ n ] ; <L>\n<L> ::="],
    );
    all_read_as(
        r#"S = "(" S ")" S | "[" S "]" S | "{" S "}" S | ε ;"#,
        &["S -> (S)S | [S]S | {S}S | ε"],
    );
    all_read_as(
        r#"P = D ";" "." ; D = "id" ":=" "n" "<" "n" ";" ;"#,
        &["P -> D ; .\nD -> id := n < n ;"],
    );
    all_read_as(r##"S = "a" S "$" | "#" ;"##, &["S -> a S $ | #"]);
    all_read_as(
        r#"C = C "||" C | C "&&" C | "!" C | "id" "<=" "id" ;"#,
        &["C -> C || C | C && C | ! C | id <= id"],
    );
}

#[test]
fn the_reading_of_brackets_is_reported_and_can_be_overridden() {
    let text = "S -> a { S } | ε";
    let read = |brackets| {
        let reading = reading(text, brackets);
        (rules(&reading.grammar), reading.marks)
    };
    assert_eq!(read(None), (r#"S = "a" "{" S "}" | ε ;"#.into(), vec![("{ }", Role::Terminal)]));
    assert_eq!(
        read(Some(Role::Notation)),
        (r#"S = "a" { S } | ε ;"#.into(), vec![("{ }", Role::Notation)])
    );
    let forced = reading("S = 'a' [ 'b' ] ;", Some(Role::Terminal));
    assert_eq!(rules(&forced.grammar), r#"S = "a" "[" "b" "]" ;"#);
    assert_eq!(reading("E -> ( E ) | ( + | - ) n", None).marks[0], ("( )", Role::Mixed));
}

#[test]
fn prose_is_one_terminal_with_a_warning() {
    for (text, prose) in [
        ("S = 'q', ? any comet ? ;", "? any comet ?"),
        ("<S> ::= q <any comet>", "<any comet>"),
        ("S -> q T\nT -> any sequence of letters", "any sequence of letters"),
        ("S ::= '+' T\nT ::= any one comet: Halley", "any one comet: Halley"),
        ("S ::= 'q' T\nT ::= /* a comet */", "/* a comet */"),
    ] {
        let Reading { grammar, warnings, .. } = reading(text, None);
        assert_eq!(grammar.terminals().len(), 3, "{grammar}");
        assert_eq!(
            Vec::from_iter(warnings.iter().map(|warning| &text[warning.span.range()])),
            [prose]
        );
    }
}

#[test]
fn a_doubtful_terminal_gets_a_warning() {
    for (text, place) in [("S -> a S | #", "#"), ("S = '(' S ')' | ! ;", "!")] {
        let warnings = reading(text, None).warnings;
        assert_eq!(Vec::from_iter(warnings.iter().map(|found| &text[found.span.range()])), [place]);
    }
}

#[test]
fn what_cannot_be_read_is_refused_at_its_place() {
    for (text, place, words) in [
        ("", "", "has no rule"),
        ("Dear diary", "Dear diary", "has no rule"),
        ("S = ( \"a\" | \"b\" ;", "(", "has no `)`"),
        ("S = \"a\" ] ;", "]", "closes nothing"),
        ("S = \"a\" T ;\nT = \"b ;", "\"b ;", "not closed"),
        ("S = \"a\" T ;\nT \"b\" ;", "T \"b\" ;", "expected a rule"),
        ("S = \"a\" ; (* so", "(*", "has no `*)`"),
        ("S = \"a\" ; %nest T \"a\" ;", "T", "no rule is named"),
        ("S = \"<end>\" ;", "\"<end>\"", "kept for the end"),
    ] {
        let error = Grammar::read(text).unwrap_err();
        assert!(error.message.contains(words), "{text}: {error}");
        assert_eq!(&text[error.span.range()], place);
    }
}

#[test]
fn a_rule_named_like_a_header_may_go_on_in_the_next_line() {
    all_read_as(r#"Tokens = "a" | "b" ;"#, &["Tokens = \"a\"\n       | \"b\" ;"]);
}

#[test]
fn every_bundled_grammar_reads_without_a_warning_and_prints_back() {
    for id in quartet_grammars::bundled_ids() {
        let read = reading(quartet_grammars::bundled(id).unwrap(), None);
        assert_eq!(read.warnings, [], "{id}");
        assert_eq!(grammar(&read.grammar.to_string()).to_string(), read.grammar.to_string());
    }
}
