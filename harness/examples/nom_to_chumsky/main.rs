//! A small parser rewritten from nom to chumsky, and the test that the rewrite changed nothing.
//!
//! `cargo run -p quartet-harness --example nom_to_chumsky` shows what the harness makes of the
//! rewrite's first draft. `cargo test` holds the finished one to the old parser.

mod new;
mod old;

use quartet_grammars::Grammar;
use quartet_harness::{Harness, Search};

type Settings = Vec<(String, Value)>;

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Number(String),
    Text(String),
    Switch(bool),
    List(Vec<Value>),
}

#[test]
fn the_rewrite_changes_nothing() {
    let grammar = Grammar::read(include_str!("settings.ebnf")).unwrap();
    Harness::new(&grammar)
        .unwrap()
        .parser("nom", old::parse)
        .parser("chumsky", new::parse)
        .run(&Search::cases(5000))
        .assert_agreement();
}

#[test]
fn the_first_draft_is_caught() {
    let inputs: Vec<_> = first_draft().findings.into_iter().map(|found| found.input).collect();
    assert_eq!(inputs, ["\u{b}"]);
}

fn first_draft() -> quartet_harness::Report {
    let grammar = Grammar::read(include_str!("settings.ebnf")).expect("the grammar is sound");
    let harness = Harness::new(&grammar).expect("its patterns are sound");
    harness.parser("nom", old::parse).parser("draft", new::parse_draft).run(&Search::cases(5000))
}

fn main() {
    println!("{}", first_draft());
    println!("\nThe finished rewrite: {:?}", new::parse("port = 80; verbose = on;"));
}
