//! A rule's body in a simpler form, without what can never match, and with its lists found.

use std::collections::HashSet;

use quartet_grammars::{
    Analysis, Expr, Grammar, Rule, Symbol,
    ids::{Id, Per, RuleId, TokenId},
    parts::{label_of_alternative, label_of_symbol},
};

use super::Rounds;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Item {
    Token {
        tokens: Vec<TokenId>,
        label: Option<String>,
    },
    Rule {
        rule: RuleId,
        label: Option<String>,
        nests: bool,
    },
    /// Two or more alternatives, none of them empty.
    Choice(Vec<Vec<Item>>),
    Option(Vec<Item>),
    Repeat(Vec<Item>, Rounds),
}

pub(super) struct Alternative {
    /// Its place among the productions of its rule.
    pub(super) index: usize,
    pub(super) label: Option<String>,
    pub(super) items: Vec<Item>,
}

struct Reader<'g> {
    rule: &'g Rule,
    is_fixed: &'g dyn Fn(TokenId) -> bool,
    unproductive: &'g [usize],
    has_precedence: bool,
    /// The symbols that the rule's `%nest` lines name.
    openers: HashSet<Symbol>,
    called: &'g mut Vec<RuleId>,
}

/// The alternatives of each rule, which are none unless a sentence uses it.
pub(super) fn rules(
    grammar: &Grammar,
    is_fixed: &dyn Fn(TokenId) -> bool,
) -> Option<Per<RuleId, Vec<Alternative>>> {
    let analysis = Analysis::new(grammar);
    let (bnf, unproductive) = (analysis.bnf(), analysis.unproductive());
    let mut openers = vec![HashSet::new(); grammar.rules().len()];
    for production in bnf.productions().iter().filter(|it| !it.nested.is_empty()) {
        let rule = bnf.nonterminals()[production.head].rule;
        openers[rule].insert(production.symbols[production.nested.start]);
    }
    let mut all: Per<RuleId, Vec<Alternative>> =
        grammar.rules().iter().map(|_| Vec::new()).collect();
    let mut waiting = vec![RuleId::START];
    while let Some(id) = waiting.pop() {
        if all[id].is_empty() {
            let (rule, openers) = (&grammar.rules()[id.index()], openers[id.index()].clone());
            let (has_precedence, called) = (grammar.has_precedence(), &mut waiting);
            all[id] = Reader { rule, is_fixed, unproductive, has_precedence, openers, called }
                .alternatives();
        }
    }
    (!unproductive.contains(&0)).then_some(all)
}

impl Reader<'_> {
    fn alternatives(&mut self) -> Vec<Alternative> {
        let written = match &self.rule.body {
            Expr::Choice(all) => &all[..],
            only => std::slice::from_ref(only),
        };
        let labelled = written.iter().enumerate().flat_map(|(index, expr)| {
            let label = label_of_alternative(self.rule, index);
            alternatives(expr).into_iter().map(move |expr| (label, expr))
        });
        let alternative = |(index, (label, expr)): (usize, (Option<&str>, _))| {
            Some(Alternative {
                index,
                label: label.map(String::from),
                items: self.sequence(expr, false)?,
            })
        };
        Vec::from_iter(labelled).into_iter().enumerate().filter_map(alternative).collect()
    }

    /// `None` if it derives no text. An opener's level lasts to the end of its sequence.
    fn sequence(&mut self, expr: &Expr, mut nests: bool) -> Option<Vec<Item>> {
        let (mut items, called) = (Vec::new(), self.called.len());
        for expr in flattened(expr) {
            nests |= matches!(expr, Expr::Symbol(symbol) if self.openers.contains(symbol));
            let Some(more) = self.items(expr, nests) else {
                self.called.truncate(called);
                return None;
            };
            for item in more {
                turn_list(&mut items, self.is_fixed);
                append(&mut items, item, self.is_fixed);
                // With precedence, either item may be an operand or an operator.
                if !self.has_precedence {
                    join_first_round(&mut items);
                }
            }
        }
        // The last item may be an operand, which must stay one.
        if !self.has_precedence {
            turn_list(&mut items, self.is_fixed);
        }
        Some(items)
    }

    fn items(&mut self, expr: &Expr, nests: bool) -> Option<Vec<Item>> {
        let label = label_of_symbol(self.rule, expr).map(String::from);
        let token = |tokens: &[usize], label| Item::Token {
            tokens: tokens.iter().map(|&it| TokenId::new(it)).collect(),
            label,
        };
        let (body, min, max) = match expr {
            &Expr::Symbol(Symbol::Nonterminal(rule)) => {
                let rule = (!self.unproductive.contains(&rule)).then(|| RuleId::new(rule))?;
                self.called.push(rule);
                return Some(vec![Item::Rule { rule, label, nests }]);
            }
            &Expr::Symbol(Symbol::Terminal(terminal)) => {
                return Some(vec![token(&[terminal], label)]);
            }
            Expr::AnyOf(terminals) => return Some(vec![token(terminals, label)]),
            Expr::Optional(body) => (body, 0, Some(1)),
            Expr::ZeroOrMore(body) => (body, 0, None),
            Expr::OneOrMore(body) => (body, 1, None),
            Expr::Counted { min, max, body } => (body, *min, *max),
            _ => return self.choice(expr, nests),
        };
        Some(match self.sequence(body, nests) {
            Some(items) if items.is_empty() => items,
            Some(items) if max == Some(1) => vec![optional(items)],
            Some(items) => vec![Item::Repeat(items, Rounds { min, max, separator: None })],
            None => (min == 0).then(Vec::new)?,
        })
    }

    fn choice(&mut self, expr: &Expr, nests: bool) -> Option<Vec<Item>> {
        let all = alternatives(expr).into_iter().filter_map(|one| self.sequence(one, nests));
        let (empty, mut others): (Vec<_>, Vec<_>) = all.partition(Vec::is_empty);
        let others = if others.len() > 1 { Some(vec![Item::Choice(others)]) } else { others.pop() };
        if empty.is_empty() { others } else { Some(Vec::from_iter(others.map(optional))) }
    }
}

/// `[ a { "," a } ]` is a list that may be empty.
fn optional(mut items: Vec<Item>) -> Item {
    match &mut items[..] {
        [Item::Repeat(_, Rounds { min: min @ 1, max: None, .. })] => {
            *min = 0;
            items.remove(0)
        }
        _ => Item::Option(items),
    }
}

/// Adds to a sequence, and makes one list of `a { "," a }`.
fn append(items: &mut Vec<Item>, item: Item, is_fixed: &dyn Fn(TokenId) -> bool) {
    if let Item::Repeat(round, Rounds { min: 0, max: None, separator: None }) = &item
        && let [Item::Token { tokens, .. }, element @ ..] = &round[..]
        && let [separator] = tokens[..]
        && is_fixed(separator)
        && !element.is_empty()
        && items.ends_with(element)
    {
        let element = items.split_off(items.len() - element.len());
        return items
            .push(Item::Repeat(element, Rounds { min: 1, max: None, separator: Some(separator) }));
    }
    items.push(item);
}

/// Makes one list of `a { a }` at the end of a sequence.
fn join_first_round(items: &mut Vec<Item>) {
    if let [earlier @ .., Item::Repeat(round, Rounds { min: min @ 0, max: None, separator: None })] =
        &mut items[..]
        && earlier.ends_with(round)
    {
        let first = earlier.len() - round.len()..earlier.len();
        *min = 1;
        items.drain(first);
    }
}

/// Makes one list of `{ a "," } a` at the end of a sequence, where no lookahead could find the last `a`.
fn turn_list(items: &mut Vec<Item>, is_fixed: &dyn Fn(TokenId) -> bool) {
    for at in 0..items.len() {
        if let Item::Repeat(round, Rounds { min: 0, max: None, separator: None }) = &items[at]
            && let [element @ .., Item::Token { tokens, label: None }] = &round[..]
            && let [separator] = tokens[..]
            && is_fixed(separator)
            && !element.is_empty()
            && *element == items[at + 1..]
        {
            let rounds = Rounds { min: 1, max: None, separator: Some(separator) };
            items[at] = Item::Repeat(items.split_off(at + 1), rounds);
            return;
        }
    }
}

/// The productions that an expression comes to, as in [`Bnf`](quartet_grammars::Bnf).
fn alternatives(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Choice(all) => all.iter().flat_map(alternatives).collect(),
        Expr::Sequence(items) if items.len() == 1 => alternatives(&items[0]),
        _ => vec![expr],
    }
}

fn flattened(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Sequence(items) => items.iter().flat_map(flattened).collect(),
        _ => vec![expr],
    }
}
