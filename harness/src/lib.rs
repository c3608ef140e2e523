//! Differential fuzzing for parsers. It knows no particular language.
//!
//! Give a [`Harness`] a grammar and your parsers. It makes inputs from the grammar, judges each by
//! a reference parser that the grammar drives, and shrinks every disagreement.
//!
//! ```
//! use quartet_grammars::Grammar;
//! use quartet_harness::{Harness, Search};
//!
//! fn number(text: &str) -> Option<&str> {
//!     let digits = text.trim_matches([' ', '\t', '\r', '\n']);
//!     (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
//! }
//! let old = |text: &str| text.split(',').map(number).collect::<Option<Vec<_>>>().map(|n| n.len());
//! let new = |text: &str| old(text.strip_suffix(',').unwrap_or(text));
//!
//! let grammar = Grammar::read(r#"List = number { "," number } ; number = /[0-9]+/ ;"#)?;
//! let report = Harness::new(&grammar)?
//!     .parser("old", |text| old(text).ok_or("no list"))
//!     .parser("new", |text| new(text).ok_or("no list"))
//!     .run(&Search::cases(2000));
//!
//! // A test would end with `report.assert_agreement()`.
//! assert_eq!(report.findings[0].input, "0,");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Generator`] makes inputs without judging any parser.
//!
//! | Cargo feature | What it adds |
//! | --- | --- |
//! | `proptest`, on by default | proptest strategies from a [`Generator`] |
//! | `findings-file` | `FindingsFile`, which reads and writes the file that `quartet fuzz` keeps |
//! | `programs` | `Program`, a parser that runs as another process |

mod cause;
mod clock;
mod compare;
mod coverage;
mod fault;
#[cfg(feature = "findings-file")]
mod findings;
mod generate;
mod judge;
mod numbers;
mod parts;
mod probe;
#[cfg(feature = "programs")]
mod program;
mod report;
mod run;
mod search;
mod shrink;
#[cfg(feature = "proptest")]
mod strategy;
mod symbols;
mod text;
mod values;

pub use clock::Monitor;
pub use compare::{Comparison, Difference, Disagreement, Key, Property, Side, Verdict};
pub use coverage::{Coverage, Share};
pub use fault::Fault;
#[cfg(feature = "findings-file")]
pub use findings::FindingsFile;
pub use generate::{Generator, Style};
pub use judge::{BorrowingParser, Harness, Reply, ReportedError};
#[cfg(feature = "programs")]
pub use program::{CommandError, Program, Protocol};
pub use report::{Example, Finding, ParserAnswer, ParserSummary, Report, Row};
pub use run::Search;
