//! Which parser is traced.

use quartet_grammars::SyntaxError;

use super::lang::Lang;
use crate::{
    system::status::Result,
    text::Message,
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
        let name = lang.name();
        match self {
            Self::Hand => lang.language_for("`--engine hand`").map(drop),
            Self::Table if lang.reference()?.sets().is_ll1() => Ok(()),
            Self::Table => {
                Err(Message::error(format!("{name} is not LL(1), so it has no table to trace"))
                    .help(format!("`quartet grammar {name}` lists its conflicts"))
                    .into())
            }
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
