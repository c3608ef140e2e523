//! ISO/IEC 14977, whose definition gives each of these answers.

use quartet_grammars::{Grammar, Notation, ReadOptions, Reading, Reference, Role};

use crate::rules;

#[track_caller]
fn read(text: &str) -> Reading {
    Grammar::read_with(text, &ReadOptions::default())
        .unwrap_or_else(|error| panic!("{error}: {text}"))
}

/// The verdicts must be the same over tokens and over characters, and for the printed grammar.
#[track_caller]
fn judges(text: &str, takes: &[&str], stops: &[&str]) {
    for characters in [false, true] {
        let mut options = ReadOptions::default();
        options.characters = characters;
        let Reading { grammar, notation, warnings, .. } =
            Grammar::read_with(text, &options).unwrap();
        assert_eq!((notation, warnings), (Notation::Iso, vec![]), "{text}");
        for grammar in [Grammar::read(&grammar.to_string()).unwrap(), grammar] {
            let reference = Reference::new(&grammar).unwrap();
            for input in takes.iter().chain(stops) {
                let is_taken = reference.parse(input).is_ok();
                assert_eq!(is_taken, takes.contains(input), "{input:?} by\n{grammar}");
            }
        }
    }
}

#[test]
fn each_mark_has_all_its_spellings() {
    for text in [
        r#"a list = "a", [ "b" ], { "c" | "d" }, ( "e" | ), 2 * "f";"#,
        "a list = 'a', (/ 'b' /), (: 'c' / 'd' :), ( 'e' ! ), 2 * 'f'.",
        "a\n list (* a (* b *) '*)' it's *) = 'a',(/'b'/),(:'c'!'d':),('e'/ ),0 2*'f';",
    ] {
        let wanted = r#"<a list> = "a" [ "b" ] { "c" | "d" } ( "e" | ε ) "f" "f" ;"#;
        assert_eq!((rules(&read(text).grammar), read(text).warnings), (wanted.into(), vec![]));
    }
}

#[test]
fn gaps_are_no_part_of_a_name_and_a_backslash_is_itself() {
    let grammar = read(r#"s = long name, longname, "\"; lo ngname = "x"; long name = ;"#).grammar;
    assert_eq!(rules(&grammar), r#"s = <long name> <long name> "\\" ; <long name> = "x" | ε ;"#);
}

#[test]
fn the_start_is_the_rule_that_no_other_uses() {
    let reading = read(r#"bit = "0" | "1"; pair = bit, bit; list = pair, { ",", pair };"#);
    assert_eq!(reading.grammar.rules()[0].name, "list");
    assert!(reading.warnings[0].message.contains("--start"));
}

const LETTERS: &str = r#"letter = "a" | "b" | "e" | "f" | "i" | "x";"#;

#[test]
fn an_exception_takes_its_texts_away() {
    judges(
        &format!(r#"s = letter - vowel; vowel = "a" | "e" | "i"; {LETTERS}"#),
        &["b", "x"],
        &["a", "i", ""],
    );
    judges(
        &format!(r#"s = (letter - "a") - t, "!"; t = letter - "x"; {LETTERS}"#),
        &["x!"],
        &["a!", "b!"],
    );
    judges(r#"s = {"a"}-, "b";"#, &["ab", "aaab"], &["b"]);
    judges(r#"s = ["a", "b"] - , "c";"#, &["abc"], &["c"]);
    judges(r#"s = ({"a"} - 2 * "a"), "b", "a";"#, &["ba", "aba", "aaaba"], &["aaba"]);
    judges(r#"s = op - ("<", "="), "1"; op = "<" | "<=" | "<>";"#, &["<1", "<>1"], &["<=1"]);
    judges(r#"s = {"<<" | "+"} - ("+", "<<");"#, &["", "<<+", "+<<+"], &["+<<"]);
    judges(r#"s = '"', { ? any character ? - '"' }, '"';"#, &[r#""a b""#, r#""""#], &[r#""a"b""#]);
    let names = r#"s = word - keyword, "=", word; word = letter, {letter}; keyword = "if" | "fi";"#;
    judges(&format!("{names} {LETTERS}"), &["x=if", "iff=x", "i=f"], &["if=x", "fi=x", "=x"]);
}

#[test]
fn an_exception_that_cannot_be_worked_out_gets_a_warning() {
    for (text, words) in [
        (r#"s = {"a"} - t, "b"; t = "a", t | ;"#, "is ignored"),
        (r#"s = "a" - "b", "c";"#, "takes nothing away"),
        (r#"s = "a" - "a", "c";"#, "leaves nothing"),
    ] {
        assert!(read(text).warnings[0].message.contains(words), "{text}");
    }
}

#[test]
fn a_file_that_only_happens_to_keep_to_the_standard_is_typed() {
    for text in [
        r#"e = e - t | t; t = "n";"#,
        r#"l = e { , e }; e = "n";"#,
        r#"l = "n", { PLUS l };"#,
        r#"l = "go", "\n";"#,
    ] {
        assert_eq!(read(text).notation, Notation::Typed, "{text}");
    }
}

#[test]
fn what_departs_from_the_standard_is_refused_at_its_place() {
    let mut options = ReadOptions::default();
    options.notation = Some(Notation::Iso);
    let deep = format!("s = {}", "(".repeat(5000));
    for (text, at, words) in [
        (r#"s = "a" "b";"#, 8, "expected `,`"),
        (r#"s = ("a";"#, 8, "expected `)`"),
        ("s = 3 'a';", 6, "expected `*`"),
        ("s = 'a;\nt = 'b';", 4, "not closed"),
        ("s = 'a'; (* (* *)", 9, "has no `*)`"),
        ("s = 99999999999999999999999 * ;", 4, "too big"),
        ("", 0, "the name of a rule"),
        (&deep, 68, "levels of nesting"),
    ] {
        let error = Grammar::read_with(text, &options).unwrap_err();
        assert!(error.message.contains(words) && error.span.start() == at, "{text}: {error:?}");
    }
}

#[test]
fn the_marks_that_end_rules_are_reported_with_the_others() {
    let marks = read("a = 'x', b; b = 'y', 'z'.").marks;
    assert_eq!(marks, [",", ";", "."].map(|mark| (mark, Role::Notation)));
}
