//! Puts what the table-driven parser does into words.

use quartet_grammars::{Action, Bnf, END, Reference, Symbol, SyntaxError};

use super::{Step, StepKind};
use crate::text::escape;

pub(crate) const HEADINGS: &[&str] = &["stack", "input", "action"];

// The most characters shown.
const LONGEST_STACK: usize = 56;
const LONGEST_INPUT: usize = 32;
const LONGEST_ACTION: usize = 200;

/// The grammar must be LL(1).
pub(crate) fn trace(
    reference: &Reference,
    text: &str,
    mut observe: impl FnMut(Step) -> bool,
) -> Option<SyntaxError> {
    let bnf = reference.bnf();
    let words = Words::new(bnf);
    // The parser's own stack also holds a note for each open rule. Looking past those at every
    // step of a long list would take quadratic time.
    let mut stack = vec![Symbol::Terminal(END), Symbol::Nonterminal(0)];
    // For each symbol on it, the production that put it there.
    let mut origins = vec![0..0, 0..0];
    let mut wanted = true;
    let parsed = reference.trace(text, |step| {
        if !wanted {
            return;
        }
        let token = step.lookahead.span.range();
        let state = vec![words.stack(&stack), rest(&text[token.start..])];
        stack.pop();
        let origin = origins.pop().unwrap_or_default();
        let productions = match (step.action, step.top) {
            (Action::Expand(index), _) => index..index + 1,
            (_, Symbol::Nonterminal(top)) => bnf.nonterminals()[top].productions.clone(),
            (_, Symbol::Terminal(_)) => origin,
        };
        let top = words.symbol(step.top);
        let (kind, action) = match (step.action, step.top) {
            (Action::Expand(index), _) => {
                stack.extend(bnf.productions()[index].symbols.iter().rev());
                origins.resize(stack.len(), productions.clone());
                (StepKind::Enter, words.productions[index].clone())
            }
            (Action::Match, Symbol::Terminal(END)) => (StepKind::Return, "accept".to_owned()),
            (Action::Match, _) => (StepKind::Read, format!("match {top}")),
            (_, Symbol::Terminal(_)) => (StepKind::Fail, format!("fail: this is not {top}")),
            _ => (StepKind::Fail, format!("fail: {top} has no production for this token")),
        };
        wanted = observe(Step { token, state, depth: 0, action, kind, function: "", productions });
    });
    parsed?.err()
}

/// A grammar's symbols and productions, ready to print.
struct Words {
    terminals: Vec<String>,
    nonterminals: Vec<String>,
    productions: Vec<String>,
}

impl Words {
    fn new(bnf: &Bnf) -> Self {
        let safe =
            |text: String| escape::line(escape::shortened(&text, LONGEST_ACTION)).to_string();
        let name = |symbol| safe(bnf.display_symbol(symbol).to_string());
        let production = |index: usize| {
            let head = bnf.display_symbol(Symbol::Nonterminal(bnf.productions()[index].head));
            safe(format!("({}) {head} = {}", index + 1, bnf.display_body(index)))
        };
        Self {
            terminals: (0..bnf.terminals().len()).map(Symbol::Terminal).map(name).collect(),
            nonterminals: (0..bnf.nonterminals().len())
                .map(Symbol::Nonterminal)
                .map(name)
                .collect(),
            productions: (0..bnf.productions().len()).map(production).collect(),
        }
    }

    fn symbol(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(index) => &self.terminals[index],
            Symbol::Nonterminal(index) => &self.nonterminals[index],
        }
    }

    /// From the top down, as far as there is room.
    fn stack(&self, stack: &[Symbol]) -> String {
        let mut names = stack.iter().rev().map(|&symbol| self.symbol(symbol));
        let mut shown = names.next().unwrap_or_default().to_owned();
        for name in names {
            if shown.len() + name.len() >= LONGEST_STACK {
                return shown + " …";
            }
            shown.extend([" ", name]);
        }
        shown
    }
}

/// The start of the remaining input, with each run of spaces as one.
fn rest(text: &str) -> String {
    if text.is_empty() {
        return "<end>".to_owned();
    }
    let start = escape::shortened(text, 4 * LONGEST_INPUT).to_string();
    let words: Vec<_> = start.split(' ').filter(|word| !word.is_empty()).collect();
    escape::line(escape::shortened(&words.join(" "), LONGEST_INPUT)).to_string()
}
