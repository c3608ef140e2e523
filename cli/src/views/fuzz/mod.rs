//! What a run of `fuzz` found.

pub(crate) mod json;
pub(crate) mod text;

use quartet_harness::Report;

/// The results of a whole run.
pub(crate) struct Results<'r> {
    pub(crate) repeat: &'r dyn Repeat,
    /// Whether it tried every short input.
    pub(crate) exhaustive: bool,
    /// Whether it tried one given input.
    pub(crate) only: bool,
    pub(crate) seed: u64,
    pub(crate) seconds: f64,
    pub(crate) interrupted: bool,
    /// Whether it has several outside parsers, which a person will want to tell apart.
    pub(crate) rows_for_parsers: bool,
    pub(crate) languages: Vec<LangResult<'r>>,
}

pub(crate) struct LangResult<'r> {
    pub(crate) name: &'r str,
    /// How many saved inputs were tried first.
    pub(crate) replayed: usize,
    pub(crate) report: Report,
}

/// The command lines that repeat what a run did.
pub(crate) trait Repeat {
    /// The command that tries just `input` on the same parsers.
    fn repeat_input(&self, lang: &str, input: &str) -> String;

    /// The command that tries again the cases of a run that got through so many.
    fn repeat_run(&self, lang: &str, seed: u64, cases: u64) -> String;
}
