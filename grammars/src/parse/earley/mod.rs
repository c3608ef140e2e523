//! Earley's parser, for grammars that are not LL(1).
//!
//! It follows every way to read the input at once. Empty matches are stepped over as Aycock and
//! Horspool do, and Leo's shortcut keeps right recursion linear. What no way needs any more is
//! thrown out, so a grammar over characters takes little more memory than its tree.

mod chart;
mod collect;
mod derivation;
mod dots;

pub(crate) use derivation::Derivation;
pub(crate) use dots::Dots;

use crate::{
    Bnf, END, ErrorKind, Lexer, MAX_DEPTH, Sets, SyntaxError, Token, analysis::shortest::Shortest,
};
use chart::Chart;

/// The steps of completion that any input may take, and the further steps for each token.
/// An ambiguous grammar can need cubic time; past this we give up rather than seem to hang.
const BASE_STEPS: usize = 1 << 28;
const STEPS_PER_TOKEN: usize = 1 << 12;

/// All that a parse by Earley's algorithm needs. The sets leave out unproductive productions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EarleyParser<'r> {
    pub(crate) bnf: &'r Bnf,
    pub(crate) sets: &'r Sets,
    pub(crate) shortest: &'r Shortest,
    pub(crate) dots: &'r Dots,
    pub(crate) lexer: &'r Lexer,
    /// The most bytes that the chart and the tree may take.
    pub(crate) memory: usize,
}

impl<'r> EarleyParser<'r> {
    pub(crate) fn parse(self, source: &str) -> Result<Derivation<'r>, SyntaxError> {
        let mut scanner = self.lexer.scanner(source);
        let mut chart = Chart::new(self);
        let mut spans = Vec::new();
        let mut token = scanner.token();
        loop {
            self.fill(&mut chart, token, spans.len())?;
            if token.terminal() == Some(END) {
                return self
                    .finish(&mut chart, token)
                    .map(|root| Derivation::new(chart, root, spans));
            }
            let Some(depth) = chart.least_depth() else {
                return Err(self.unexpected(&chart, token));
            };
            spans.push(token.span);
            if chart.bytes() + size_of_val(&*spans) > self.memory {
                return Err(SyntaxError::new(ErrorKind::TooLong, token.span.start()));
            }
            token = scanner.token();
            if depth > MAX_DEPTH {
                return Err(SyntaxError::new(ErrorKind::TooDeep, token.span.start()));
            }
            chart.read_token();
        }
    }

    fn fill(self, chart: &mut Chart<'_>, token: Token, tokens: usize) -> Result<(), SyntaxError> {
        let allowed = BASE_STEPS.saturating_add(STEPS_PER_TOKEN.saturating_mul(tokens));
        let gave_up = || SyntaxError::new(ErrorKind::TooAmbiguous, token.span.start());
        chart.fill(token.terminal(), allowed).ok_or_else(gave_up)
    }

    /// The history of the whole input. Rules that name the end of the input may each read it first.
    fn finish(self, chart: &mut Chart<'_>, end: Token) -> Result<u32, SyntaxError> {
        if let Some(history) = chart.accepted() {
            return Ok(history);
        }
        let error = self.unexpected(chart, end);
        for _ in 0..MAX_DEPTH {
            if chart.least_depth().is_none() {
                break;
            }
            chart.read_token();
            self.fill(chart, end, end.span.start())?;
            if let Some(history) = chart.accepted() {
                return Ok(history);
            }
        }
        Err(error)
    }

    fn unexpected(self, chart: &Chart<'_>, token: Token) -> SyntaxError {
        let expected = chart.expected();
        let expected = expected.iter().filter(|&terminal| Some(terminal) != token.terminal());
        let names = self.bnf.terminal_names(expected).into_iter().map(String::from);
        SyntaxError::new(ErrorKind::Unexpected, token.span.start()).expecting(names)
    }
}
