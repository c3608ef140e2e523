//! Messages for the mistakes in an input, with the fixes that the reference finds.

use quartet_grammars::{ErrorKind, Fix, SyntaxError};

use crate::{system::status::Result, text::Message, views::repair, work::lang::Lang};

/// The search reads the input again, and more slowly. A longer one gets its fix only with `--repair`.
const LONGEST_WITH_HELP: usize = 1 << 20;

impl Lang {
    /// What the first error says about `text`, with a fix as its help.
    pub(crate) fn explain_with_help(&self, error: &SyntaxError, text: &str) -> Message {
        let message = self.explain(error, text);
        // If a hint says what a grammar file leaves out, the input may well be right.
        let blames_grammar = self.language().is_none() && message.has_asides();
        let wants_fix = error.kind == ErrorKind::Unexpected
            && text.len() <= LONGEST_WITH_HELP
            && !blames_grammar;
        let reference = self.reference().ok().filter(|_| wants_fix);
        match reference.and_then(|reference| Some((reference, reference.first_fix(text)?))) {
            Some((reference, fix)) => repair::add_help(message, error.at, &fix, text, reference),
            None => message,
        }
    }

    /// The message for one of the mistakes that a repair has found.
    pub(crate) fn explain_mistake(
        &self,
        error: &SyntaxError,
        fix: Option<&Fix>,
        text: &str,
    ) -> Message {
        let plain = self.explain(error, text);
        match self.reference() {
            Ok(reference) => repair::explain(plain, error, fix, text, reference),
            Err(_) => plain,
        }
    }

    /// A message for every mistake in `text`.
    pub(crate) fn mistakes(&self, text: &str) -> Result<impl Iterator<Item = Message>> {
        let mistakes = self.reference()?.repair(text).mistakes.into_iter();
        Ok(mistakes.map(move |it| self.explain_mistake(&it.error, it.fix.as_ref(), text)))
    }
}
