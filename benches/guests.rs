//! The contenders that the library does not link: the plain parsers, and `sonic-rs`.
//!
//! `cargo bench`, the report and the tests each take this file in as a module.

#![allow(dead_code, reason = "each program uses a part, and none calls a plain parser's `main`")]
#![allow(unreachable_pub, reason = "pest derives a public `Rule`")]

use std::sync::{Mutex, PoisonError};

use anyhow::{Result, ensure};
use quartet_benches::{Contender, Suite, Workload};
use quartet_grammars::{Grammar, Reference, bundled};
use quartet_parsers::Language;

/// A plain parser, behind a face that they all share.
pub(crate) struct Plain {
    pub(crate) language: &'static str,
    /// Its name as a contender, such as `plain-nom` or `plain-nom-cheap`.
    pub(crate) name: &'static str,
    /// What its program prints for a text.
    pub(crate) answer: fn(&str) -> Result<String, Complaint>,
    /// Builds its tree or its error, and prints nothing.
    pub(crate) parse: fn(&str),
}

/// An error, in the library's own words.
#[derive(Debug)]
pub(crate) struct Complaint {
    pub(crate) offset: usize,
    pub(crate) message: String,
}

/// What a plain parser's `parse` gives.
pub(crate) trait Answer<Tree, Error> {
    fn or_first_error(self) -> Result<Tree, Error>;
}

impl<Tree, Error> Answer<Tree, Error> for Result<Tree, Error> {
    fn or_first_error(self) -> Self {
        self
    }
}

/// The parser that recovers.
impl<Tree, Error> Answer<Tree, Error> for (Option<Tree>, Vec<Error>) {
    fn or_first_error(self) -> Result<Tree, Error> {
        match self.1.into_iter().next() {
            Some(error) => Err(error),
            None => Ok(self.0.expect("there is a tree or an error")),
        }
    }
}

/// A plain pest parser turns on error detail for the whole process, which would slow down every
/// other pest parser. So each runs alone, and the detail is turned off after it.
pub(crate) fn isolated<T>(name: &str, parse: impl FnOnce() -> T) -> T {
    static PEST: Mutex<()> = Mutex::new(());
    if !name.contains("pest") {
        return parse();
    }
    let _turn = PEST.lock().unwrap_or_else(PoisonError::into_inner);
    let parsed = parse();
    pest::set_error_detail(false);
    parsed
}

/// Takes in plain parsers as modules, and lists them as `ALL`. A `cheap` one is from build.rs.
macro_rules! plain_parsers {
    ($kind:ident: $($language:literal: $($library:literal $module:ident)*;)*) => {
        $($($crate::guests::plain_parsers!(@$kind $module);)*)*

        pub(crate) static ALL: &[$crate::guests::Plain] = {
            use $crate::guests::{Answer, Complaint, Plain, isolated};
            &[$($(Plain {
                language: $language,
                name: concat!("plain-", $library),
                answer: |text| match isolated($library, || $module::parse(text)).or_first_error() {
                    Ok(tree) => Ok(tree.to_string()),
                    Err(error) => Err(Complaint { offset: error.offset, message: error.message }),
                },
                parse: |text| drop(std::hint::black_box(isolated($library, || $module::parse(text)))),
            },)*)*]
        };
    };
    (@files $module:ident) => {
        mod $module;
    };
    (@cheap $module:ident) => {
        #[allow(unused, clippy::all, reason = "the original is linted")]
        mod $module {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($module), ".rs"));
        }
    };
}
pub(crate) use plain_parsers;

#[path = "../parsers/examples"]
mod raced {
    super::plain_parsers! { files:
        "arith": "hand" arith_hand "nom" arith_nom "chumsky" arith_chumsky "pest" arith_pest
            "winnow" arith_winnow;
        "json": "hand" json_hand "nom" json_nom "chumsky" json_chumsky "pest" json_pest
            "winnow" json_winnow;
        "pl0": "hand" pl0_hand "nom" pl0_nom "chumsky" pl0_chumsky "pest" pl0_pest;
    }
}

mod cheap {
    super::plain_parsers! { cheap:
        "arith": "nom-cheap" arith_nom "chumsky-cheap" arith_chumsky "pest-cheap" arith_pest
            "winnow-cheap" arith_winnow;
        "json": "nom-cheap" json_nom "chumsky-cheap" json_chumsky "pest-cheap" json_pest
            "winnow-cheap" json_winnow;
        "pl0": "nom-cheap" pl0_nom "chumsky-cheap" pl0_chumsky "pest-cheap" pl0_pest;
    }
}

/// `arith` by hand, at each step from the plain parser towards the tuned one.
#[path = "steps"]
mod steps {
    mod lexer;
    mod tree;

    super::plain_parsers! { files:
        "arith": "hand-kinds" kinds "hand-borrowed" borrowed "hand-arena" arena;
    }
}

impl Plain {
    /// Those that are raced, as their files have them.
    pub(crate) fn all() -> &'static [Self] {
        raced::ALL
    }

    pub(crate) fn of(language: &Language) -> impl Iterator<Item = &'static Self> {
        Self::all().iter().filter(|plain| plain.language == language.id())
    }

    /// The same, and then each again with its library's cheapest error type, and then the steps.
    fn racing(workload: &Workload) -> impl Iterator<Item = &'static Self> {
        // Only one of them goes on after a mistake, and it does so by another method than ours.
        let takes_part =
            |plain: &&Self| plain.language == workload.language.id() && !workload.shape.recovers();
        raced::ALL.iter().chain(cheap::ALL).chain(steps::ALL).filter(takes_part)
    }

    /// `hand`, or the name of a crate.
    pub(crate) fn library(&self) -> &'static str {
        self.name.trim_start_matches("plain-")
    }

    pub(crate) fn contender<'c>(&self) -> Contender<'c> {
        Contender::new(self.name, self.parse)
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
    for plain in Plain::racing(workload) {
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
    all.extend(Plain::racing(workload).map(Plain::contender));
    all
}
