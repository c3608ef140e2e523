//! A sentence as the rules and tokens that it is made of.

use std::{collections::HashMap, ops::Range};

use quartet_grammars::{Event, NodeKind};

use crate::{
    generate::Model,
    symbols::{RuleId, Symbol, TokenId, terminal_of},
};

/// A use of a rule, or a token.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) symbol: Symbol,
    pub(crate) span: Range<usize>,
    /// An index among the parts.
    pub(crate) parent: Option<usize>,
}

/// Each part comes before those inside it. There are none unless `text` is a sentence.
pub(crate) fn parts(model: &Model, text: &str) -> Vec<Part> {
    let Ok(tree) = model.reference.parse(text) else {
        return Vec::new();
    };
    let rules = model.rules.heads().zip(model.reference.grammar().rules());
    let rules: HashMap<&str, RuleId> = rules.map(|(index, rule)| (&*rule.name, index)).collect();
    let tokens = model.reference.lexer().tokens(text);
    let tokens: HashMap<_, _> = tokens.map(|t| (t.span.range(), terminal_of(t))).collect();
    let (mut parts, mut open) = (Vec::new(), Vec::new());
    for event in tree.walk() {
        let Event::Enter(node) = event else {
            open.pop();
            continue;
        };
        let (span, parent) = (node.span().range(), open.last().copied().flatten());
        let symbol = match node.kind() {
            NodeKind::Branch => rules.get(node.label()).copied().map(Symbol::Nonterminal),
            _ => tokens.get(&span).copied().flatten().map(Symbol::Terminal),
        };
        open.push(symbol.map(|_| parts.len()).or(parent));
        parts.extend(symbol.map(|symbol| Part { symbol, span, parent }));
    }
    parts
}

/// Whether a token is one character, and nothing is skipped.
pub(crate) fn is_over_characters(model: &Model) -> bool {
    model.reference.grammar().is_over_characters()
}

/// Whether the symbol is a character, a set of them, or a rule such as `DIGIT`.
pub(crate) fn is_one_character(model: &Model, symbol: Symbol) -> bool {
    is_over_characters(model) && model.rules.is_single(symbol)
}

/// Whether the symbol is a rule that spells out one word, which elsewhere would be a token.
pub(crate) fn is_keyword(model: &Model, symbol: Symbol) -> bool {
    let Some(rule) = symbol.nonterminal().filter(|_| is_over_characters(model)) else {
        return false;
    };
    let is_letter = |symbol: &Symbol| {
        symbol.terminal().map(|terminal| &model.vocabulary.words[terminal]).is_some_and(|word| {
            word.shortest.starts_with(char::is_alphabetic)
                && word.tidy.iter().all(|text| *text == word.shortest)
        })
    };
    let symbols = &model.rules.production(model.rules.cheapest[rule]).symbols;
    rule != RuleId::START && model.rules.choices(rule).len() == 1 && symbols.iter().all(is_letter)
}

/// Whether the symbol is a token with many spellings, such as a number.
pub(crate) fn is_spelt(model: &Model, symbol: Symbol) -> bool {
    let has_pattern = |terminal: TokenId| model.vocabulary.words[terminal].pattern.is_some();
    !is_over_characters(model) && symbol.terminal().is_some_and(has_pattern)
}
