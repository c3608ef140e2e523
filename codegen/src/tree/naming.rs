//! Names for the fields and variants that have no label.

use quartet_grammars::{
    Grammar,
    ids::{Id, RuleId, TokenId},
};

use super::read::Item;
use crate::{names, tokens::Tokens};

/// The most symbols that a variant is named after.
const MOST_WORDS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Naming<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) tokens: &'g Tokens,
}

/// How an alternative stands around its operator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fixity {
    Binary,
    Unary,
    Postfix,
}

impl Fixity {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Binary => "binary",
            Self::Unary => "unary",
            Self::Postfix => "postfix",
        }
    }

    /// Where the operator is.
    pub(super) fn position(self) -> usize {
        usize::from(self != Self::Unary)
    }
}

impl Naming<'_> {
    pub(super) fn rule(self, rule: RuleId) -> String {
        names::of_name(&self.grammar.rules()[rule.index()].name)
    }

    /// The token of an item that is fixed text.
    pub(super) fn word(self, item: &Item) -> Option<TokenId> {
        let Item::Token { tokens, .. } = item else { return None };
        Some(tokens[0]).filter(|&only| tokens.len() == 1 && self.tokens[only].is_fixed)
    }

    pub(super) fn are_words(self, items: &[Item]) -> bool {
        items.iter().all(|item| self.word(item).is_some())
    }

    /// The alternatives of an item that is fixed text, or a choice of such.
    pub(super) fn operators(self, item: &Item) -> Option<Vec<Vec<Item>>> {
        let all = match item {
            Item::Choice(all) => all.clone(),
            _ => vec![vec![item.clone()]],
        };
        all.iter().all(|one| self.are_words(one)).then_some(all)
    }

    fn is_mark(self, item: &Item) -> bool {
        self.word(item).is_some_and(|it| !self.tokens[it].label.contains(char::is_alphanumeric))
    }

    pub(super) fn fixity(self, rule: RuleId, items: &[Item]) -> Option<Fixity> {
        let is_own = |item: &Item| matches!(item, Item::Rule { rule: it, .. } if *it == rule);
        let is_operator = |item: &Item| self.operators(item).is_some();
        let is_sign =
            |item: &Item| is_operator(item) && (self.is_mark(item) || self.word(item).is_none());
        match items {
            [left @ Item::Rule { .. }, op, right @ Item::Rule { .. }]
                if (is_own(left) || is_own(right)) && is_operator(op)
                    || is_own(left) && is_own(right) =>
            {
                Some(Fixity::Binary)
            }
            [op, operand] if is_own(operand) && is_sign(op) => Some(Fixity::Unary),
            [operand, op] if is_own(operand) && is_sign(op) => Some(Fixity::Postfix),
            _ => None,
        }
    }

    /// Names for an alternative's variant, from the most wanted to the most particular.
    pub(super) fn variant(self, rule: RuleId, items: &[Item]) -> Vec<String> {
        let is_own = |item: &Item| matches!(item, Item::Rule { rule: it, .. } if *it == rule);
        let text = |item: &Item| self.word(item).map(|it| self.tokens[it].label.as_str());
        let familiar = match items {
            [] => Some("empty"),
            [open, Item::Rule { .. }, close]
                if (text(open), text(close)) == (Some("("), Some(")")) =>
            {
                Some("group")
            }
            [first, open, _, ..] if self.word(first).is_none() && text(open) == Some("(") => {
                Some("call")
            }
            [first, open, _, ..] if is_own(first) && text(open) == Some("[") => Some("index"),
            _ => None,
        };
        let telling = items.iter().filter(|item| !is_own(item));
        let unmarked = telling.clone().filter(|item| !self.is_mark(item)).take(1);
        let words = Vec::from_iter(telling.map(|item| self.stem(item)).take(MOST_WORDS));
        let mut wishes = Vec::from_iter(familiar.map(String::from));
        if self.are_words(items) {
            let gap = if self.grammar.is_over_characters() { "" } else { "_" };
            wishes.push(Vec::from_iter(items.iter().map(|item| self.stem(item))).join(gap));
        }
        wishes.extend(unmarked.map(|item| self.stem(item)));
        wishes.extend((1..=words.len()).map(|length| words[..length].join("_")));
        wishes
    }

    /// The name of an item's field.
    pub(super) fn field(self, item: &Item) -> String {
        match (label(item), item) {
            (Some(label), _) => names::of_name(label),
            (_, Item::Choice(all)) if all.iter().flatten().all(|item| self.is_mark(item)) => {
                "op".into()
            }
            (_, Item::Choice(all)) if all.iter().all(|one| self.are_words(one)) => "keyword".into(),
            (_, Item::Choice(all)) => match &all[..] {
                [one, other] if one.len() == 1 && other.len() == 1 => {
                    format!("{}_or_{}", self.stem(&one[0]), self.stem(&other[0]))
                }
                _ => "item".into(),
            },
            (_, Item::Option(items)) => self.group(items),
            (_, Item::Repeat(items, _)) => names::plural(&self.group(items)),
            _ => self.stem(item),
        }
    }

    /// A group goes by its one field, or else by the keyword that it starts with, or its last field.
    fn group(self, items: &[Item]) -> String {
        let fields = Vec::from_iter(items.iter().filter(|item| self.word(item).is_none()));
        match (&fields[..], &items[0]) {
            ([], first) => self.field(first),
            (_, first)
                if self.word(first).is_some()
                    && !self.is_mark(first)
                    && fields.iter().all(|it| label(it).is_none()) =>
            {
                format!("{}_part", self.stem(first))
            }
            ([.., last], _) => self.field(last),
        }
    }

    fn stem(self, item: &Item) -> String {
        match item {
            Item::Token { tokens, .. } if tokens.len() == 1 => self.tokens[tokens[0]].stem.clone(),
            Item::Token { .. } if self.grammar.is_over_characters() => "character".into(),
            Item::Token { .. } => "token".into(),
            Item::Rule { rule, .. } => self.rule(*rule),
            Item::Choice(all) => self.stem(&all[0][0]),
            Item::Option(_) | Item::Repeat(..) => self.field(item),
        }
    }
}

/// The label of a symbol, or the one that all the symbols in some brackets have.
pub(super) fn label(item: &Item) -> Option<&str> {
    fn common<'i>(mut items: impl Iterator<Item = &'i Item> + Clone) -> Option<&'i str> {
        let first = label(items.clone().next()?)?;
        items.all(|item| label(item) == Some(first)).then_some(first)
    }
    match item {
        Item::Token { label, .. } | Item::Rule { label, .. } => label.as_deref(),
        Item::Choice(all) => common(all.iter().flatten()),
        Item::Option(items) | Item::Repeat(items, _) => common(items.iter()).or_else(|| {
            let mut labels = items.iter().filter_map(label);
            labels.next().filter(|_| labels.next().is_none())
        }),
    }
}
