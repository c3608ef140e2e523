//! An input for every cell of the LL(1) table, the empty cells above all.

use std::collections::BTreeSet;

use fastrand::Rng;
use foldhash::HashSet;
use quartet_grammars::{Action, Token};

use super::{Case, FAMILY_LIMIT, WORK_LIMIT};
use crate::{
    clock::Clock,
    generate::Model,
    symbols::{Id, Per, ProductionId, RuleId, Symbol, TokenId, terminal_of},
};

/// A nonterminal and a terminal.
pub(super) type Cell = (RuleId, TokenId);

/// Calls `visit` with each cell that the reference looks at while it parses `text`.
pub(super) fn consulted(model: &Model, text: &str, mut visit: impl FnMut(Cell)) {
    model.reference.trace(text, |step| {
        if let Some(cell) = step.top.rule().zip(terminal_of(step.lookahead)) {
            visit(cell);
        }
    });
}

/// Tries every token at each different situation in `sentences`. It keeps the inputs that reach a
/// new cell, and a few for each situation so that its expected set is seen.
pub(super) fn cases(
    model: &Model,
    sentences: impl Iterator<Item = Case>,
    rng: &mut Rng,
    clock: Clock<'_>,
) -> Vec<String> {
    let vocabulary = &model.vocabulary;
    let (mut situations_seen, mut cells_seen) = (HashSet::default(), HashSet::default());
    let (mut cases, mut tried, mut work) = (Vec::new(), 0, 0);
    let is_over = |tried, work| tried > FAMILY_LIMIT || work > WORK_LIMIT || clock.is_up();
    for Case { text, .. } in sentences {
        // Writing and tracing a sentence costs several times as much as trying one token in it.
        work += 8 * text.len();
        if is_over(tried, work) {
            break;
        }
        for (situation, token) in situations(model, &text) {
            let (before, from) = text.split_at(token.span.start());
            if is_over(tried, work)
                || situations_seen.contains(&situation)
                || swallows(model, before)
            {
                continue;
            }
            situations_seen.insert(situation);
            let after = &text[token.span.end()..];
            cases.push(before.to_owned());
            cases.push(vocabulary.join(&[before, after]));
            cases.push(vocabulary.join(&[before, "§", from]));
            for &terminal in vocabulary.spellable.iter().take_while(|_| !clock.is_up()) {
                let spelling = &vocabulary.words[terminal].shortest;
                let rest = if rng.bool() { from } else { after };
                let case = vocabulary.join(&[before, spelling, rest]);
                let mut is_new = rng.usize(..vocabulary.spellable.len()) < 2;
                consulted(model, &case, |cell| is_new |= cells_seen.insert(cell));
                cases.extend(is_new.then_some(case));
                (tried, work) = (tried + 1, work + text.len());
            }
        }
    }
    cases
}

/// Whether `text` ends in a token that takes in what is put after it, as a remark does.
fn swallows(model: &Model, text: &str) -> bool {
    let longer = model.vocabulary.join(&[text, "§"]);
    let last = model.reference.lexer().tokens(&longer).last();
    last.is_some_and(|token| token.terminal().is_some() && token.span.start() < text.len())
}

/// Each token of a sentence, with what decides the parser's response to it: the stack down to the
/// first symbol that can't be empty or, without a table, the token before.
fn situations(model: &Model, text: &str) -> Vec<(Vec<Symbol>, Token)> {
    let sets = model.reference.sets();
    let (mut found, mut is_fresh) = (Vec::new(), true);
    let traced = model.reference.trace(text, |step| {
        if is_fresh {
            let mut more = true;
            let stack = step.stack().take_while(|symbol| {
                let is_nullable = symbol.nonterminal().is_some_and(|n| sets.is_nullable(n));
                std::mem::replace(&mut more, is_nullable)
            });
            found.push((stack.map(Symbol::from).collect(), step.lookahead));
        }
        is_fresh = step.action == Action::Match;
    });
    if traced.is_none() {
        let mut previous = Symbol::Terminal(TokenId::END);
        for token in model.reference.lexer().tokens(text) {
            if let Some(current) = terminal_of(token).map(Symbol::Terminal) {
                found.push((vec![previous, current], token));
                previous = current;
            }
        }
    }
    found
}

/// How many cells any input can make the parser consult, worked out from the grammar alone.
///
/// Many empty cells are out of reach: a rule that is only entered on `+` is never asked about `)`.
pub(super) fn reachable(model: &Model, clock: Clock<'_>) -> Option<usize> {
    let (bnf, sets) = (model.reference.bnf(), model.reference.sets());
    if !sets.is_ll1() {
        return None;
    }
    let count = bnf.nonterminals().len();
    let mut flow = Flow {
        model,
        any: model.vocabulary.spellable.iter().copied().chain([TokenId::END]).collect(),
        entered: Per::filled(BTreeSet::new(), count),
        passed: Per::filled(BTreeSet::new(), count),
        left: Per::filled(BTreeSet::new(), count),
    };
    flow.entered[RuleId::START] = flow.any.clone();
    let size =
        |sets: &Per<RuleId, Lookaheads>| sets.values().iter().map(BTreeSet::len).sum::<usize>();
    let sizes = |flow: &Flow<'_>| [&flow.entered, &flow.passed, &flow.left].map(size);
    loop {
        let before = sizes(&flow);
        // Lookaheads flow down to the rules that are called, and then back up.
        let productions = (0..bnf.productions().len()).map(ProductionId::new);
        for production in productions.clone().chain(productions.rev()) {
            flow.follow(production, clock)?;
        }
        if sizes(&flow) == before {
            return Some(size(&flow.entered));
        }
    }
}

type Lookaheads = BTreeSet<TokenId>;

/// For each nonterminal, the lookaheads with which the parser can meet it and be done with it.
struct Flow<'m> {
    model: &'m Model,
    any: Lookaheads,
    entered: Per<RuleId, Lookaheads>,
    /// Done with it, having read nothing.
    passed: Per<RuleId, Lookaheads>,
    /// Done with it, having read a token or more.
    left: Per<RuleId, Lookaheads>,
}

impl Flow<'_> {
    /// `None` if the time is up.
    fn follow(&mut self, index: ProductionId, clock: Clock<'_>) -> Option<()> {
        let sets = self.model.reference.sets();
        let production = self.model.rules.production(index);
        let entered = self.entered[production.head].iter().copied();
        // The lookaheads before any token of this production is read, and after one is.
        let mut unread: Lookaheads =
            entered.filter(|&t| sets.predict(index.index()).contains(t.index())).collect();
        let mut read = Lookaheads::new();
        for &symbol in &production.symbols {
            (!clock.is_up()).then_some(())?;
            let here = &unread | &read;
            match symbol {
                Symbol::Terminal(terminal) if here.contains(&terminal) => {
                    (unread, read) = (Lookaheads::new(), self.any.clone());
                }
                Symbol::Terminal(_) => return Some(()),
                Symbol::Nonterminal(child) => {
                    (unread, read) = (&unread & &self.passed[child], &read & &self.passed[child]);
                    if here.iter().any(|&t| sets.first(child.index()).contains(t.index())) {
                        read.extend(&self.left[child]);
                    }
                    self.entered[child].extend(here);
                }
            }
        }
        self.passed[production.head].extend(unread);
        self.left[production.head].extend(read);
        Some(())
    }
}
