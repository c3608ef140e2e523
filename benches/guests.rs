//! The contenders that the library does not link: the plain parsers, and `sonic-rs`.
//!
//! `cargo bench`, the report and the tests each take this file in as a module.

#![allow(dead_code, reason = "each program uses a part, and none calls a plain parser's `main`")]
#![allow(unreachable_pub, reason = "pest derives a public `Rule`")]

#[path = "../parsers/examples/arith_chumsky.rs"]
mod arith_chumsky;
#[path = "../parsers/examples/arith_hand.rs"]
mod arith_hand;
#[path = "../parsers/examples/arith_nom.rs"]
mod arith_nom;
#[path = "../parsers/examples/arith_pest.rs"]
mod arith_pest;
#[path = "../parsers/examples/arith_winnow.rs"]
mod arith_winnow;
#[path = "../parsers/examples/json_chumsky.rs"]
mod json_chumsky;
#[path = "../parsers/examples/json_hand.rs"]
mod json_hand;
#[path = "../parsers/examples/json_nom.rs"]
mod json_nom;
#[path = "../parsers/examples/json_pest.rs"]
mod json_pest;
#[path = "../parsers/examples/json_winnow.rs"]
mod json_winnow;

use anyhow::{Result, ensure};
use pest::error::InputLocation;
use quartet_benches::{Contender, PLAIN, Suite, Workload};
use quartet_grammars::{Grammar, Reference, bundled};
use quartet_parsers::Language;

/// A plain parser, behind a face that all ten share.
pub(crate) struct Plain {
    pub(crate) language: &'static str,
    /// One of [`PLAIN`].
    pub(crate) name: &'static str,
    /// What its program prints for a text.
    pub(crate) answer: fn(&str) -> Result<String, Complaint>,
    /// Builds its tree or its error, and prints nothing.
    contender: fn(&'static str) -> Contender<'static>,
}

/// An error, in the library's own words.
#[derive(Debug)]
pub(crate) struct Complaint {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

/// The five plain parsers of a language. Each library has its own way to give an error's place.
macro_rules! five {
    ($language:literal: $hand:ident $nom:ident $chumsky:ident $pest:ident $winnow:ident) => {
        [
            five!($language, 0, $hand, |_, e| (e.offset, e.to_string())),
            five!($language, 1, $nom, |text, e| {
                (text.len() - e.errors[0].0.len(), $nom::describe(text, e))
            }),
            five!($language, 2, $chumsky, |_, e| (e[0].span().start, $chumsky::describe(&e))),
            five!($language, 3, $pest, |_, e| {
                let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = e.location;
                (offset, e.to_string())
            }),
            five!($language, 4, $winnow, |_, e| (e.offset(), e.to_string())),
        ]
    };
    ($language:literal, $index:literal, $module:ident, |$text:pat_param, $error:ident| $read:expr) => {
        Plain {
            language: $language,
            name: PLAIN[$index],
            answer: |text| {
                $module::parse(text).map(|tree| tree.to_string()).map_err(|$error| {
                    let $text = text;
                    let (offset, message) = $read;
                    Complaint { offset, message }
                })
            },
            contender: |name| Contender::new(name, |text| $module::parse(text).ok()),
        }
    };
}

static ALL: [[Plain; 5]; 2] = [
    five!("arith": arith_hand arith_nom arith_chumsky arith_pest arith_winnow),
    five!("json": json_hand json_nom json_chumsky json_pest json_winnow),
];

impl Plain {
    pub(crate) fn all() -> &'static [Self] {
        ALL.as_flattened()
    }

    pub(crate) fn of(language: &Language) -> impl Iterator<Item = &'static Self> {
        Self::all().iter().filter(|plain| plain.language == language.id())
    }

    /// `hand`, or the name of a crate.
    pub(crate) fn library(&self) -> &'static str {
        self.name.trim_start_matches("plain-")
    }

    pub(crate) fn contender<'c>(&self) -> Contender<'c> {
        (self.contender)(self.name)
    }
}

/// Holds a language's plain parsers to the verdicts and trees that its grammar gives.
pub(crate) struct Judge {
    language: &'static Language,
    reference: Reference,
}

impl Judge {
    pub(crate) fn new(language: &'static Language) -> Self {
        let grammar = Grammar::read(bundled(language.id()).expect("a language has a grammar"));
        let reference = grammar.and_then(|grammar| Reference::new(&grammar));
        Self { language, reference: reference.expect("a bundled grammar is sound") }
    }

    /// The S-expression of a sentence.
    fn tree(&self, text: &str) -> Option<String> {
        Some(self.language.abstract_tree(&self.reference.parse(text).ok()?).to_string())
    }

    /// Whether `printed` is the right answer to `text`, where `None` stands for a refusal.
    pub(crate) fn is_right(&self, text: &str, printed: Option<&str>) -> bool {
        match (self.tree(text), printed) {
            // A JSON parser prints JSON, which must have the same tree as what it read.
            (Some(tree), Some(json)) if self.language.id() == "json" => {
                self.tree(json) == Some(tree)
            }
            (tree, printed) => tree.as_deref() == printed,
        }
    }
}

/// Checks the engines' answers to a workload, and then the plain parsers'.
pub(crate) fn check(suite: &Suite, workload: &Workload) -> Result<()> {
    suite.check(workload)?;
    let (judge, id) = (Judge::new(workload.language), workload.language.id());
    for plain in Plain::of(workload.language) {
        let is_right = |text: &String| judge.is_right(text, (plain.answer)(text).ok().as_deref());
        let all_right = workload.inputs.iter().all(is_right);
        ensure!(all_right, "{id}/{}: {} differs from the reference", workload.name, plain.name);
    }
    Ok(())
}

/// The suite's own contenders, and then the guests.
pub(crate) fn contenders<'s>(suite: &'s Suite, workload: &Workload) -> Vec<Contender<'s>> {
    let mut all = suite.contenders(workload);
    if workload.language.id() == "json" {
        let parse = |text: &str| sonic_rs::from_str::<sonic_rs::Value>(text);
        all.extend(Contender::if_it_reads(workload, "sonic-rs", parse));
    }
    all.extend(Plain::of(workload.language).map(Plain::contender));
    all
}
