//! The tables that `cargo bench` ends with.

#[path = "../../benches/comparison.rs"]
mod tables;

#[test]
fn whatever_was_measured_stands_side_by_side() {
    let samples = |seconds| [vec![9.0; 12], vec![seconds; 10]].concat();
    let mut all = tables::Comparison::default();
    all.add("arith/large", 1_000_000, "chumsky", vec![1.0]);
    assert_eq!(all.to_string(), "", "one pass is a test, and no measurement");
    all.add("arith/large", 1_000_000, "hand", samples(0.01));
    all.add("arith/large", 1_000_000, "plain-nom", samples(0.04));
    all.add("json/tiny", 1_000_000, "pest", samples(0.5));
    let text = all.to_string();
    let lines = text.lines().skip(3).map(|line| line.split_whitespace().collect::<Vec<_>>());
    assert_eq!(
        lines.map(|words| words.join(" ")).collect::<Vec<_>>().join("\n"),
        "PLAIN PARSERS nom\narith/large 25 (4.0)\n\n\
         TUNED ENGINES hand pest\narith/large 100 (1.00) -\njson/tiny - 2.0\n"
    );
}
