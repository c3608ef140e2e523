//! Which parser is traced.

use quartet_grammars::SyntaxError;

use super::lang::Lang;
use crate::{
    system::status::Result,
    views::trace::{Step, hand, table},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Tracer {
    Hand,
    Table,
}

impl Tracer {
    pub(crate) fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Hand => hand::HEADINGS,
            Self::Table => table::HEADINGS,
        }
    }

    /// An error unless this can trace `lang`.
    pub(crate) fn check(self, lang: &Lang) -> Result<()> {
        match self {
            Self::Hand => lang.language_for("`--engine hand`").map(drop),
            Self::Table => lang.check_table("`trace`"),
        }
    }

    /// Shows `observe` each step until it says `false`, and gives the input's error if it has one.
    pub(crate) fn trace(
        self,
        lang: &Lang,
        text: &str,
        observe: impl FnMut(Step) -> bool,
    ) -> Result<Option<SyntaxError>> {
        self.check(lang)?;
        Ok(match lang.language() {
            Some(language) if self == Self::Hand => hand::trace(language, text, observe),
            _ => table::trace(lang.reference()?, text, observe),
        })
    }
}
