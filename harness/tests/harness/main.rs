//! The harness through its public surface, with no engine of Quartet's.

mod accepting;
mod causes;
mod characters;
mod comparing;
mod faults;
mod generation;
mod json_parser;
mod probes;
mod runs;
#[cfg(feature = "proptest")]
mod strategies;

use quartet_grammars::{Grammar, bundled};
use quartet_harness::{Generator, Harness, Report};

/// A bundled grammar's id, or the text of a grammar.
fn grammar(id_or_text: &str) -> Grammar {
    Grammar::read(bundled(id_or_text).unwrap_or(id_or_text)).unwrap()
}

fn generator(id_or_text: &str) -> Generator {
    Generator::new(&grammar(id_or_text)).unwrap()
}

fn harness<'p>(id_or_text: &str) -> Harness<'p> {
    Harness::new(&grammar(id_or_text)).unwrap()
}

fn inputs(report: &Report) -> Vec<&str> {
    report.findings.iter().map(|finding| finding.input.as_str()).collect()
}
