//! Earley's parser, for grammars that are not LL(1).
//!
//! It follows every way to read the input at once. Empty matches are stepped over as Aycock and
//! Horspool do, and Leo's shortcut keeps right recursion linear. Ways that can only go on alike are
//! joined, so a local ambiguity costs only locally. What no way needs any more is thrown out.

mod chart;
mod classes;
mod collect;
mod derivation;
mod dots;
mod graph;
mod recogniser;
mod walk;

pub(crate) use derivation::Derivation;
pub(crate) use dots::Dots;
pub(crate) use recogniser::{Recogniser, State, Stop};

use crate::{
    Bnf, END, ErrorKind, Lexer, MAX_DEPTH, Sets, Span, SyntaxError, Token,
    analysis::shortest::Shortest,
    model::ids::{Id, TokenId},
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
    pub(crate) over_characters: bool,
    /// The most bytes that the chart and the tree may take.
    pub(crate) memory: usize,
}

impl<'r> EarleyParser<'r> {
    pub(crate) fn parse(self, source: &'r str) -> Result<Derivation<'r>, SyntaxError> {
        let mut chart = Chart::new(self.bnf, self.sets, self.dots, true);
        let mut tokens = (!self.over_characters).then(Vec::new);
        let root = self.read(source, &mut chart, tokens.as_mut())?;
        Ok(Derivation::new(self, source, (chart.graph.links, root), tokens))
    }

    /// The verdict alone.
    pub(crate) fn check(self, source: &str) -> Result<(), SyntaxError> {
        self.read(source, &mut Chart::new(self.bnf, self.sets, self.dots, false), None).map(drop)
    }

    /// Gives the link for the start rule.
    fn read(
        self,
        source: &str,
        chart: &mut Chart<'_>,
        mut spans: Option<&mut Vec<Span>>,
    ) -> Result<u32, SyntaxError> {
        let mut scanner = self.lexer.scanner(source);
        let (mut token, mut count) = (scanner.token(), 0);
        loop {
            let gave_up = || SyntaxError::new(ErrorKind::TooAmbiguous, token.span.start());
            chart
                .fill(token.terminal().map(TokenId::new), allowed_steps(count))
                .ok_or_else(gave_up)?;
            if token.terminal() == Some(END) {
                let kernel = Vec::from_iter(chart.kernel());
                return finish(chart).ok_or_else(|| {
                    chart.resume(&kernel);
                    self.unexpected(chart, token)
                });
            }
            let Some(depth) = chart.least_depth() else {
                return Err(self.unexpected(chart, token));
            };
            spans.iter_mut().for_each(|spans| spans.push(token.span));
            count += 1;
            if chart.graph.bytes() + spans.as_ref().map_or(0, |it| size_of_val(&it[..]))
                > self.memory
            {
                return Err(SyntaxError::new(ErrorKind::TooLong, token.span.start()));
            }
            token = scanner.token();
            if depth > MAX_DEPTH {
                return Err(SyntaxError::new(ErrorKind::TooDeep, token.span.start()));
            }
            chart.read_token();
            if chart.has_garbage() {
                chart.collect(std::iter::empty());
            }
        }
    }

    fn unexpected(self, chart: &mut Chart<'_>, token: Token) -> SyntaxError {
        let expected = chart.expected();
        let expected = expected.iter().filter(|&terminal| Some(terminal) != token.terminal());
        let names = self.bnf.terminal_names(expected).into_iter().map(String::from);
        SyntaxError::new(ErrorKind::Unexpected, token.span.start()).expecting(names)
    }
}

fn allowed_steps(tokens: usize) -> usize {
    BASE_STEPS.saturating_add(STEPS_PER_TOKEN.saturating_mul(tokens))
}

/// The history of the whole input, once the chart is filled for `<end>`. Rules that name the end of
/// the input may each read it first.
fn finish(chart: &mut Chart<'_>) -> Option<u32> {
    let allowed = chart.steps.saturating_add(BASE_STEPS);
    for _ in 0..=MAX_DEPTH {
        if let Some(history) = chart.accepted() {
            return Some(history);
        }
        chart.least_depth()?;
        chart.read_token();
        chart.fill(Some(TokenId::END), allowed)?;
    }
    None
}
