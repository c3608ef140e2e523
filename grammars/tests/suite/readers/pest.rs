use quartet_grammars::{ErrorKind, Grammar, Notation::Pest, Reading, Reference};

use super::{assert_language, error_of, read, refusal, warnings};

const LIST: &str = r##"
    WHITESPACE = _{ " " }
    COMMENT = _{ "#" ~ (!"\n" ~ ANY)* }
    list = { SOI ~ item ~ ("," ~ item)* ~ EOI }
    item = { "a" | "ab" | word }
    word = @{ "'" ~ (!"'" ~ ANY)* ~ "'" }
"##;

fn tree_of(reading: &Reading, input: &str) -> String {
    Reference::new(&reading.grammar).unwrap().parse(input).unwrap().to_string()
}

#[test]
fn pest_gives_the_verdict_and_the_tree() {
    let reading = read(Pest, LIST);
    assert_eq!(warnings(&reading), [""; 0]);
    // A context-free choice would take `ab`.
    assert_language(&reading, &["a , 'b c' # end"], &["ab", "a,"]);
    let tree = Reference::new(&reading.grammar).unwrap().parse("a,'b'").unwrap();
    assert_eq!(tree.to_string(), "(list (item a) (item (word 'b')) (EOI ε))");
    assert_eq!(error_of(&reading, "a,?"), "at byte 2: expected <word>");
}

#[test]
fn without_its_reader_a_pest_grammar_is_refused() {
    assert!(Grammar::read(LIST).unwrap_err().message.contains("quartet-pest-reader"));
}

#[test]
fn the_rules_come_near_enough_to_make_inputs() {
    let reference = Reference::new(&read(Pest, LIST).grammar).unwrap();
    for (input, is_made) in [("a , 'b #'#c\n,ab", true), ("'a'b'", false), ("a,", false)] {
        assert_eq!(reference.parse_by_earley(input).is_ok(), is_made, "{input}");
    }
}

#[test]
fn a_file_may_have_a_byte_order_mark_and_old_line_ends() {
    assert_language(&read(Pest, "\u{feff}// One letter.\rs = { \"a\" ~ EOI }\r"), &["a"], &["ab"]);
}

#[test]
fn an_empty_stack_fails_the_match() {
    let reading = read(Pest, r#"s = { PUSH("a"+)? ~ "-" ~ POP ~ EOI }"#);
    assert_language(&reading, &["aa-aa"], &["aa-a", "-"]);
    assert_eq!(tree_of(&reading, "a-a"), "(s (EOI ε))");
}

#[test]
fn a_start_rule_without_an_end_gets_a_warning() {
    let reading = read(Pest, r#"s = { "a" }"#);
    assert!(warnings(&reading)[0].contains("accepts any text after a match"));
    assert_language(&reading, &["a and more"], &["b"]);
}

#[test]
fn a_grammars_own_rule_wins_over_a_built_in_one() {
    let text = r#"s = { ASCII_DIGIT ~ NEWLINE ~ EOI } NEWLINE = { ";" } ASCII_DIGIT = _{ "x" }"#;
    let reading = read(Pest, text);
    assert_language(&reading, &["x;"], &["x\n", "1;"]);
    assert_eq!(tree_of(&reading, "x;"), "(s (NEWLINE ;) (EOI ε))");
}

#[test]
fn one_or_more_skips_blanks_after_a_single_round() {
    let rules = r#"s = ${ t ~ "." ~ EOI } t = !{ #tag = ("a"+)+ } WHITESPACE = _{ " " }"#;
    assert_language(&read(Pest, rules), &["a .", "a a."], &["."]);
    let reading = read(Pest, &rules.replace(r#"("a"+)+"#, r#""a"+"#));
    assert_language(&reading, &["a .", "a a."], &["a a ."]);
}

#[test]
fn what_pests_reader_would_panic_on_is_an_error_with_its_place() {
    for (body, place) in [
        (r#"(| "x")"#, "|"),
        (r#"PUSH(| "x")"#, "|"),
        (r#""\u{D800}""#, r"\u{D800}"),
        (r"'a'..'\u{110000}'", r"\u{110000}"),
        ("PEEK[9999999999..]", "9999999999"),
        (r#"^/*\q*/"a""#, r#"^/*\q*/"a""#),
    ] {
        let refusal = refusal(Pest, &format!("s = {{ {body} }}"));
        assert!(refusal.ends_with(&format!(" @ {place}")), "{refusal}");
    }
    assert_language(&read(Pest, r#"s = { | "\\u{D800}" | "\u{41}" }"#), &["A", r"\u{D800}"], &[]);
}

#[test]
fn deep_nesting_is_an_error() {
    let reference = Reference::new(&read(Pest, r#"s = { "(" ~ s? ~ ")" }"#).grammar).unwrap();
    assert_eq!(reference.parse(&"(".repeat(100_000)).unwrap_err().kind, ErrorKind::TooDeep);
}

#[test]
fn a_fault_is_an_error_with_its_place() {
    assert!(refusal(Pest, "s = { t }").ends_with("rule t is undefined @ t"));
    assert!(refusal(Pest, r#"s = { s ~ "a" }"#).contains("left-recursive"));
    assert!(refusal(Pest, r#"s = { ("a"{5000}){5000} }"#).contains("too big"));
    assert!(refusal(Pest, &"/*".repeat(100)).contains("too big"));
}
