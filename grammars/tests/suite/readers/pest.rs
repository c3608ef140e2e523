use quartet_grammars::{Analysis, ErrorKind, Grammar, Notation::Pest, Reading, Reference, parts};

use super::{assert_language, error_of, read, read_with, refusal, warnings};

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
    for (input, is_made) in [("a , 'b #',ab #c", true), ("'a'b'", false), ("a,", false)] {
        assert_eq!(reference.parse_by_earley(input).is_ok(), is_made, "{input}");
    }
}

/// Every text of up to `longest` of these letters.
fn texts(letters: &str, longest: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    for index in 0.. {
        if texts[index].len() == longest {
            break;
        }
        let text = texts[index].clone();
        texts.extend(letters.chars().map(|letter| format!("{text}{letter}")));
    }
    texts
}

#[test]
fn the_printed_rules_have_pests_gaps_and_each_in_one_way() {
    let blank = r#"WHITESPACE = _{ " "+ }"#;
    let line = r##"WHITESPACE = _{ NEWLINE } COMMENT = _{ "#" ~ (!NEWLINE ~ ANY)* }"##;
    let block = r#"COMMENT = _{ "<" ~ (!"<>" ~ ANY)* ~ "<>" }"#;
    for (rules, skipped, letters) in [
        (r#"s = { SOI ~ "a"? ~ t* ~ "b"? ~ EOI } t = { "c" ~ "c"? ~ "a" }"#, blank, "abc "),
        (r#"s = { "a" ~ w ~ EOI } w = @{ "b" ~ t } t = { "a" ~ "b" }"#, blank, "ab "),
        (r#"s = ${ t ~ "b" ~ u ~ EOI } t = !{ "a"+ } u = !{ "a"{2} }"#, blank, "ab "),
        (r#"s = { SOI ~ "a"{1,2} ~ EOI }"#, line, "a#\r\n"),
        (r#"s = { "a"+ ~ EOI }"#, block, "a<>"),
    ] {
        let grammar = read(Pest, &format!("{rules} {skipped}")).grammar;
        let printed = Grammar::read(&grammar.to_string()).unwrap();
        let [pest, ours] = [&grammar, &printed].map(|it| Reference::new(it).unwrap());
        for text in texts(letters, if letters.len() == 3 { 7 } else { 5 }) {
            let accepted = ours.accept(&text);
            assert_eq!(pest.check(&text).is_ok(), accepted.is_ok(), "{text:?} by\n{printed}");
            assert!(
                !accepted.is_ok_and(|it| it.ambiguous_part().is_some()),
                "{text:?} by\n{printed}"
            );
        }
    }
}

#[test]
fn an_ordered_choice_is_no_ambiguity() {
    let grammar = read(Pest, r#"s = { ("a"+ ~ "a"* | "a") ~ EOI }"#).grammar;
    assert!(Analysis::new(&grammar).find_ambiguity().is_none());
}

#[test]
fn a_text_is_mended_to_read_what_was_pushed() {
    let rules = r#"s = { PUSH(w) ~ PUSH(w) ~ PEEK ~ PEEK[..-1] ~ PUSH_LITERAL("-") ~ POP ~ DROP ~ POP_ALL ~ ";" ~ EOI }
        w = @{ "<" ~ ASCII_DIGIT+ ~ ">" } WHITESPACE = _{ " " }"#;
    let reference = Reference::new(&read(Pest, rules).grammar).unwrap();
    let mended = parts::mended(&reference, "<1> <22> <3> <4> <5> ;".into(), false);
    assert_eq!(mended.replace(' ', ""), "<1><22><22><1>-<1>;");
    assert!(reference.check(&mended).is_ok());
}

#[test]
fn a_careful_mending_parts_items_and_replaces_what_pest_would_cut_short() {
    let rules = r#"s = { w ~ "," ~ w ~ "x" ~ EOI } w = @{ ("a" | "ab" | "c") ~ "x"* } WHITESPACE = _{ " " }"#;
    let reference = Reference::new(&read(Pest, rules).grammar).unwrap();
    assert_eq!(parts::mended(&reference, "c,abx".into(), true), "c , c x ");
    assert_eq!(parts::mended(&reference, "c,abx".into(), false), "c,abx");
}

fn laid_over(text: &str, rules: &[&str]) -> Result<Reading, quartet_grammars::GrammarError> {
    let rules = rules.iter().map(|&rule| rule.into()).collect();
    read_with(text, |options| (options.notation, options.rules) = (Some(Pest), rules))
}

#[test]
fn rules_can_be_laid_over_it() {
    let reading = laid_over(LIST, &[r"word = /[a-z]*z|\p{Greek}+|[0-9]+(?-u:\b)/"]).unwrap();
    assert_language(&reading, &["xzz , λ, 12 # end"], &["'b'", "x z", "xzy", "1z"]);
    assert_eq!(tree_of(&reading, "zz"), "(list (item (word zz)) (EOI ε))");
    let rules = [r#"item = ε | "go"i pair { pair } ;"#, r#"pair = "(" ASCII_DIGIT ")""#];
    let reading = laid_over(LIST, &rules).unwrap();
    assert_language(&reading, &["Go (1)( 2 ), ,"], &["a", "go"]);
    assert_eq!(reading.grammar.rules()[0].name, "list");
    assert_language(&laid_over(LIST, &["%skip /_*/"]).unwrap(), &["a__,a"], &["a ,a", "a#"]);
    assert_language(&laid_over(r#"s = { t ~ EOI }"#, &[r#"t = "'" %end"#]).unwrap(), &["'"], &[""]);
}

#[test]
fn a_fault_in_a_rule_that_is_laid_over_is_placed_in_it() {
    for (rule, ending) in [
        (r#"wrod = "a""#, "never uses `wrod` @ wrod"),
        ("item = other", "rule other is undefined @ item"),
        ("%ignore-case", "over a pest grammar @ %ignore-case"),
        (r"word = /\bx/", "the text before it @ word"),
    ] {
        let error = laid_over(LIST, &[rule]).unwrap_err();
        let shown = format!("{error} @ {}", &rule[error.span.range()]);
        assert!(error.in_rules == Some(0) && shown.ends_with(ending), "{shown}");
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
    let warns = |body| {
        let reading =
            read(Pest, &format!(r#"s = {{ SOI ~ t }} t = {{ {body} }} end = {{ "." ~ EOI }}"#));
        warnings(&reading).concat().contains("without `EOI`")
    };
    for body in [r#""a" ~ EOI | "b""#, r#""a" ~ end?"#, r#""a" ~ !EOI"#, r#"("a" ~ (";" | EOI))+"#]
    {
        assert!(warns(body), "{body}");
    }
    for body in [r#""a" ~ t | end"#, r#""a" ~ !ANY"#, r#"("a" | "b") ~ end"#] {
        assert!(!warns(body), "{body}");
    }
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

#[test]
fn a_plus_counts_once_towards_the_size_of_its_rule() {
    let reading = read(Pest, r#"r = { ("a"+ ~ "b"){700} ~ EOI }"#);
    assert_language(&reading, &[&"aab".repeat(700)], &["ab"]);
}
