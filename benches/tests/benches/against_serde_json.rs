//! Every engine gives `serde_json`'s verdict and value, but for these differences:
//!
//! | | Quartet | `serde_json` |
//! | --- | --- | --- |
//! | range | `1e999` parses, and is infinite | an error |
//! | depth | 256 levels | 127 |
//! | a lone surrogate | U+FFFD | an error |
//! | duplicate keys | all are kept, in order | the last wins |
//! | rounding | the nearest `f64` | may be a few last places off, as it is built by default |

use quartet_grammars::{Grammar, bundled};
use quartet_harness::{Generator, Style};
use quartet_parsers::{
    Arena, Engine,
    json::{self, Number, Value, ValueKind},
};
use serde_json::Value as Theirs;

fn same(ours: &Value<'_>, theirs: &Theirs) -> bool {
    match (ours.kind, theirs) {
        (ValueKind::Null, Theirs::Null) => true,
        (ValueKind::Boolean(a), Theirs::Bool(b)) => a == *b,
        (ValueKind::String(a), Theirs::String(b)) => a == b,
        (ValueKind::Number(Number::Signed(a)), b) => b.as_i64() == Some(a),
        (ValueKind::Number(Number::Unsigned(a)), b) => b.as_u64() == Some(a),
        (ValueKind::Number(Number::Float(a)), b) => {
            b.is_f64() && b.as_f64().is_some_and(|b| a.to_bits().abs_diff(b.to_bits()) <= 4)
        }
        (ValueKind::Array(a), Theirs::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b))
        }
        (ValueKind::Object(a), Theirs::Object(b)) => {
            let last = |key: &str| a.iter().rfind(|member| member.key.kind.0 == key);
            a.iter().all(|member| b.contains_key(member.key.kind.0))
                && b.iter().all(|(key, b)| last(key).is_some_and(|a| same(&a.value, b)))
        }
        _ => false,
    }
}

/// Whether `test` holds for the value or anything in it, given its depth. Keys count as strings.
fn holds(value: &Value<'_>, depth: usize, test: &dyn Fn(ValueKind<'_>, usize) -> bool) -> bool {
    test(value.kind, depth)
        || match value.kind {
            ValueKind::Array(values) => values.iter().any(|value| holds(value, depth + 1, test)),
            ValueKind::Object(members) => members.iter().any(|member| {
                test(ValueKind::String(member.key.kind.0), depth + 1)
                    || holds(&member.value, depth + 1, test)
            }),
            _ => false,
        }
}

/// The stated difference for which `serde_json` refused a value, if the value bears it out.
fn difference(ours: &Value<'_>, error: &serde_json::Error) -> Option<&'static str> {
    let says = |words| error.to_string().contains(words);
    let huge = |kind: ValueKind<'_>, _| matches!(kind, ValueKind::Number(Number::Float(x)) if x.abs() > 1.79e308);
    let deep = |kind: ValueKind<'_>, depth| {
        depth >= 127 && matches!(kind, ValueKind::Array(_) | ValueKind::Object(_))
    };
    let replaced = |kind: ValueKind<'_>, _| matches!(kind, ValueKind::String(text) if text.contains('\u{fffd}'));
    if says("number out of range") && holds(ours, 0, &huge) {
        Some("range")
    } else if says("recursion limit") && holds(ours, 0, &deep) {
        Some("depth")
    } else {
        (says("hex escape") && holds(ours, 0, &replaced)).then_some("surrogate")
    }
}

/// How every engine stands to `serde_json` on `source`.
#[track_caller]
fn compare(source: &str) -> &'static str {
    let theirs = serde_json::from_str::<Theirs>(source);
    let verdicts = Engine::ALL.iter().map(|&engine| {
        let arena = Arena::new();
        let ours = json::parse(engine, &arena, source);
        let verdict = match (&ours, &theirs) {
            (Ok(ours), Ok(theirs)) => same(ours, theirs).then_some("same"),
            (Ok(ours), Err(error)) => difference(ours, error),
            (Err(_), Ok(_)) => None,
            (Err(_), Err(_)) => Some("invalid"),
        };
        verdict.unwrap_or_else(|| panic!("{engine:?} on {source:?}: {ours:?}, not {theirs:?}"))
    });
    verdicts.reduce(|a, b| if a == b { a } else { panic!("{a} and {b}: {source:?}") }).unwrap()
}

#[test]
fn generated_and_damaged_documents_get_the_same_verdicts_and_values() {
    let generator = Generator::new(&Grammar::read(bundled("json").unwrap()).unwrap()).unwrap();
    let mut same = 0;
    for seed in 0..1500 {
        let style = if seed % 4 == 0 { Style::Tidy } else { Style::Wild };
        let sentence = match seed % 10 {
            0 | 1 => generator.sized(seed, 300, style),
            _ => generator.sentence(seed, style),
        };
        let sentence = sentence.unwrap();
        let verdict = compare(&sentence);
        assert_ne!(verdict, "invalid", "{sentence:?}");
        same += usize::from(verdict == "same");
        assert_eq!(compare(&generator.damaged(seed, &sentence, style).unwrap()), "invalid");
    }
    assert!(same > 1200, "only {same} values were compared");
}

#[test]
fn the_differences_are_as_stated() {
    let nest = |levels| "[".repeat(levels) + &"]".repeat(levels);
    for (source, verdict) in [
        ("[1e308, -0, 18446744073709551615, 18446744073709551616]", "same"),
        ("-1e999", "range"),
        (&nest(127), "same"),
        (&nest(128), "depth"),
        (&nest(256), "depth"),
        (&nest(257), "invalid"),
        (r#""\ud834\udd1e""#, "same"),
        (r#""\ud834""#, "surrogate"),
        (r#"{"\udd1e": 1}"#, "surrogate"),
        (r#"{"a": 1, "a": 2}"#, "same"),
    ] {
        assert_eq!(compare(source), verdict, "{source}");
    }
}
