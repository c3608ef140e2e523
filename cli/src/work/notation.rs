//! The options of every command that takes a grammar file.

use quartet_grammars::{Grammar, GrammarError, ReadOptions, Reading, Role, Warning};

use crate::{
    system::report,
    text::{Message, Source},
};

/// How to read a grammar file.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct Notation {
    /// What brackets outside quotes are, in a grammar file
    #[arg(long, value_enum, default_value_t, value_name = "ROLE")]
    brackets: Brackets,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Brackets {
    #[default]
    Auto,
    Notation,
    #[value(alias = "terminal")]
    Terminals,
}

impl Notation {
    /// Reads a grammar file, and shows its warnings on standard error.
    pub(crate) fn read(self, source: &Source) -> Result<Reading, GrammarError> {
        let reading = Grammar::read_with(&source.text, &self.options())?;
        let message =
            |warning: &Warning| Message::warning(&warning.message).label(warning.span.range(), "");
        report::some(reading.warnings.iter().map(message), source);
        Ok(reading)
    }

    /// The argument that asks for this reading again.
    pub(crate) fn flag(self) -> Option<&'static str> {
        match self.brackets {
            Brackets::Auto => None,
            Brackets::Notation => Some("--brackets=notation"),
            Brackets::Terminals => Some("--brackets=terminals"),
        }
    }

    fn options(self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.brackets = match self.brackets {
            Brackets::Auto => None,
            Brackets::Notation => Some(Role::Notation),
            Brackets::Terminals => Some(Role::Terminal),
        };
        options
    }
}
