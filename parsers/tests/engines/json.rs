//! JSON's strings, numbers and printing. benches/tests holds it against `serde_json` as well.

use quartet_parsers::{
    Arena, Engine,
    json::{self, Number, ValueKind},
};

use crate::{parse, values::evaluate};

#[track_caller]
fn tree(source: &str) -> String {
    parse("json", source).unwrap().to_string()
}

fn number(source: &str) -> Number {
    match json::parse(Engine::ALL[0], &Arena::new(), source).unwrap().kind {
        ValueKind::Number(number) => number,
        other => panic!("{source} gave {other:?}"),
    }
}

#[test]
fn members_keep_their_order_and_their_duplicates() {
    assert_eq!(
        tree(r#" {"b": [1, true, null], "a": {}, "b": [ ]} "#),
        r#"(object (: "b" (array 1 true null)) (: "a" (object)) (: "b" (array)))"#
    );
}

#[test]
fn strings_are_decoded() {
    for (source, decoded) in [
        (r#""\"\\\/\b\f\n\r\t""#, r#""\"\\/\b\f\n\r\t""#),
        (r#""\u00e9\u00C9é\u0000\u001f""#, r#""éÉé\u0000\u001f""#),
        (r#""\ud834\udd1e""#, "\"𝄞\""),
        (r#""\ud834""#, "\"\u{fffd}\""),
        (r#""\udd1e\ud834x""#, "\"\u{fffd}\u{fffd}x\""),
        (r#""\ud834\u0041""#, "\"\u{fffd}A\""),
        (r#""\ud834\ud834\udd1e""#, "\"\u{fffd}𝄞\""),
        (r#""\ud834\\udd1e""#, "\"\u{fffd}\\\\udd1e\""),
    ] {
        assert_eq!(tree(source), decoded);
    }
}

#[test]
fn a_number_is_an_integer_only_if_written_as_one_that_fits() {
    for (source, value) in [
        ("0", Number::Signed(0)),
        ("-999999999999999999", Number::Signed(-999_999_999_999_999_999)),
        ("9223372036854775807", Number::Signed(i64::MAX)),
        ("-9223372036854775808", Number::Signed(i64::MIN)),
        ("9223372036854775808", Number::Unsigned(1 << 63)),
        ("18446744073709551615", Number::Unsigned(u64::MAX)),
        ("18446744073709551616", Number::Float(2_f64.powi(64))),
        ("-9223372036854775809", Number::Float(-(2_f64.powi(63)))),
        ("1.0", Number::Float(1.0)),
        ("1E+2", Number::Float(100.0)),
        ("1.2345678e1", Number::Float(12.345678)),
        ("1e-999", Number::Float(0.0)),
        ("1e999", Number::Float(f64::INFINITY)),
    ] {
        assert_eq!(number(source), value, "{source}");
    }
    assert_eq!(tree("[-0, -0.0, 1e21]"), "(array -0.0 -0.0 1e21)");
    assert_eq!(tree("[1e999, -2e400]"), "(array 1e999 -1e999)");
}

#[test]
fn decimals_round_to_the_nearest_float() {
    let check = |source: &str| {
        assert_eq!(number(source), Number::Float(source.parse().unwrap()), "{source}");
    };
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let digits = (rng.u128(1..1 << 70) >> rng.u32(..30)).to_string();
        let (whole, fraction) = digits.split_at(rng.usize(..digits.len()));
        check(&format!("{whole:0>1}.{fraction}"));
        // Half way between two floats, and just to either side.
        let whole = rng.u64(1 << 52..1 << 53);
        ["499", "5", "500", "501"].iter().for_each(|half| check(&format!("-{whole}.{half}")));
    }
}

/// The hand-written scanner reads eight bytes at a time, so every length and place counts.
#[test]
fn a_run_ends_at_any_length_and_at_any_character() {
    let reference = crate::reference("json");
    let json = crate::language("json");
    let characters = ('\0'..='\u{80}').chain(['é', 'ÿ', '€', '𝄞']);
    for (index, character) in characters.enumerate() {
        for length in [index % 8, 8 + index % 9, 7, 8] {
            let (text, digits, spaces) =
                ("é".repeat(length / 2), "7".repeat(length), " ".repeat(length));
            for source in [
                format!("\"{text}{character}\""),
                format!("\"{spaces}{character}n{text}\""),
                format!("[1{digits}{character}1{spaces}]"),
                format!("0.{digits}{character}"),
                format!("[\n{spaces}{character}{spaces}]"),
            ] {
                let expected = reference.parse(&source).map(|tree| json.abstract_tree(&tree));
                for &engine in Engine::ALL {
                    assert_eq!(json.parse(engine, &source), expected, "{engine:?} {source:?}");
                }
            }
        }
    }
}

#[test]
fn errors_are_exact() {
    for (source, error) in [
        ("[1,]", "at byte 3: expected <number> <string> [ false null true {"),
        (r#"["\x"]"#, "at byte 1: expected <number> <string> [ ] false null true {"),
        ("[\"a\", \"\t\", \"\n\"]", "at byte 6: expected <number> <string> [ false null true {"),
        ("{\"\\\"\": 1, \"\t\" 2}", "at byte 10: expected <string>"),
        ("[1 2, \"\t\"]", "at byte 3: expected , ]"),
        ("nulll", "at byte 0: expected <number> <string> [ false null true {"),
        ("01", "at byte 1: expected <end>"),
        ("[1. ]", "at byte 2: expected , ]"),
        ("{ ", "at byte 2: expected <string> }"),
        (r#"{"a" 1}"#, "at byte 5: expected :"),
        (r#"{"a":1 ]"#, "at byte 7: expected , }"),
        (r#"{"a":1,}"#, "at byte 7: expected <string>"),
    ] {
        assert_eq!(parse("json", source).unwrap_err().to_string(), error, "{source}");
    }
}

#[test]
fn an_empty_list_is_a_level_too() {
    for (opener, closer) in [("[", "]"), ("{\"\":", "}")] {
        for innermost in ["[ ]", "{ }"] {
            let nest = |levels| opener.repeat(levels) + innermost + &closer.repeat(levels);
            assert!(parse("json", &nest(255)).is_ok());
            let error = parse("json", &nest(256)).unwrap_err();
            assert_eq!((error.kind.name(), error.at), ("too-deep", 256 * opener.len() + 2));
        }
    }
}

#[test]
fn evaluating_prints_compact_json() {
    let source = "{ \"a\\/\" : [ 1 , 2.50, -0, \"\\u000A\" ] ,\n\"a\" : { }, \"\": [false, null] }";
    let compact = r#"{"a/":[1,2.5,-0.0,"\n"],"a":{},"":[false,null]}"#;
    assert_eq!(evaluate("json", source).as_deref(), Ok(compact));
    assert_eq!(evaluate("json", "[1, -1e999]"), Err("-1e999"));
}
