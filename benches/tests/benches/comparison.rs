//! The tables that `cargo bench` ends with.

#[path = "../../benches/comparison.rs"]
mod tables;

use quartet_benches::Race;
use serde_json::{from_value, json};

fn race(language: &str, workload: &str, millis: &[(&str, [u64; 3])]) -> Race {
    let timing = |(name, millis): &(&str, [u64; 3])| json!({"contender": name, "nanos": millis.map(|n| n * 1_000_000)});
    let timings: Vec<_> = millis.iter().map(timing).collect();
    from_value(
        json!({"language": language, "workload": workload, "bytes": 1_000_000, "timings": timings}),
    )
    .unwrap()
}

#[test]
fn whatever_was_measured_stands_side_by_side() {
    let mut all = tables::Comparison::default();
    assert_eq!(all.to_string(), "");
    // The machine slows down between the two turns of the second round.
    all.races.push(race("arith", "large", &[("hand", [10, 10, 20]), ("plain-nom", [40, 80, 80])]));
    all.races.push(race("json", "tiny", &[("pest", [500; 3]), ("plain-nom-cheap", [250; 3])]));
    let text = all.to_string();
    let lines = text.lines().skip(4).map(|line| line.split_whitespace().collect::<Vec<_>>());
    assert_eq!(
        lines.map(|words| words.join(" ")).collect::<Vec<_>>().join("\n"),
        "PLAIN, GOOD MESSAGES nom\narith/large 25 (4.0)\n\n\
         PLAIN, CHEAPEST ERROR nom\njson/tiny 4.0\n\n\
         TUNED ENGINES hand pest\narith/large 100 (1.00) -\njson/tiny - 2.0\n"
    );
}
