//! Parsers held to each other, and inputs made from real files.

use quartet_harness::{Fault, Reply, Search};

use crate::{generator, harness, inputs};

/// The grammar knows nothing of the last comma, which both parsers allow.
const LISTS: &str = r#"List = n { "," n } ; n = /[0-9]+/ ;"#;

fn items(text: &str) -> Result<Vec<&str>, &str> {
    let items = text.strip_suffix(',').unwrap_or(text).split(',').map(str::trim);
    items.map(|item| item.parse::<f64>().map(|_| item).map_err(|_| item)).collect()
}

fn rewritten(text: &str) -> Result<Vec<&str>, &str> {
    let items =
        items(text).and_then(|items| if text.contains('.') { Err(text) } else { Ok(items) });
    items.map(|items| items.into_iter().take(3).collect())
}

#[test]
fn compared_parsers_may_depart_from_the_grammar_together() {
    let both = || harness(LISTS).borrowing("old", items).borrowing("same", items);
    both().compare().run(&Search::cases(1000)).assert_agreement();
    assert!(both().check("0,").is_err());
}

#[test]
fn compared_parsers_are_held_to_the_first_by_verdict_and_value() {
    let both = harness(LISTS).borrowing("old", items).borrowing("new", rewritten);
    let report = both.compare().run(&Search::cases(1000));
    let mut found: Vec<_> = report.findings.iter().map(|f| (f.fault, f.input.len())).collect();
    found.dedup();
    assert_eq!(found, [(Fault::Verdict, ".0".len()), (Fault::Value, "0,0,0,0".len())], "{report}");
}

#[test]
fn a_parser_without_an_opinion_is_not_compared() {
    let silent = harness(LISTS).outside("silent", |_| Reply::Skipped).borrowing("old", items);
    silent.compare().run(&Search::cases(200)).assert_agreement();
}

#[test]
fn real_files_are_tried_first_and_then_spliced() {
    let json = generator("json");
    let files = [r#"{"port": 80, "tags": ["a"]}"#, r#"[{"host": "localhost"}, 1]"#];
    let run = |words: [&str; 2], search: Search| {
        let parse = |text: &str| {
            let has_both = words.iter().all(|word| text.contains(word));
            Reply::verdict(!has_both && json.reference().parse(text).is_ok())
        };
        harness("json").outside("fussy", parse).run(&search.corpus(files))
    };
    assert_eq!(run(["port", "tags"], Search::cases(1)).findings.len(), 1);
    // No file has both words, and the grammar would never think of either.
    let report = run(["port", "localhost"], Search::cases(600));
    assert!(inputs(&report)[0].len() <= r#"{"port":"localhost"}"#.len(), "{report}");
}
