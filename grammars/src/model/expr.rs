//! Right-hand sides.

use std::collections::HashSet;

use crate::Symbol;

/// A right-hand side, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expr {
    /// A terminal or a rule.
    Symbol(Symbol),
    /// One after another. The empty sequence is ε.
    Sequence(Vec<Expr>),
    /// `a | b`
    Choice(Vec<Expr>),
    /// `[ a ]`
    Optional(Box<Expr>),
    /// `{ a }`
    ZeroOrMore(Box<Expr>),
    /// `a+`
    OneOrMore(Box<Expr>),
    /// `a{2,5}`
    Counted {
        /// The fewest rounds.
        min: usize,
        /// The most, if there is a limit.
        max: Option<usize>,
        /// What is repeated.
        body: Box<Expr>,
    },
    /// Any one of two or more terminals: a set of characters, or ANTLR's `.` and `~`.
    AnyOf(Vec<usize>),
}

impl Expr {
    /// A choice, unless there is only one alternative.
    pub(crate) fn one_of(mut alternatives: Vec<Self>) -> Self {
        match alternatives.len() {
            1 => alternatives.remove(0),
            _ => Self::Choice(alternatives),
        }
    }

    /// A sequence, with the items of any sequence among `items` in its place.
    pub(crate) fn all_of(items: impl IntoIterator<Item = Self>) -> Self {
        let flat = items.into_iter().flat_map(|item| match item {
            Self::Sequence(inner) => inner,
            _ => vec![item],
        });
        Self::Sequence(flat.collect())
    }

    /// Any one of these terminals, of which there is at least one.
    pub(crate) fn any_of(terminals: Vec<usize>) -> Self {
        match terminals[..] {
            [only] => Self::Symbol(Symbol::Terminal(only)),
            _ => Self::AnyOf(terminals),
        }
    }

    /// From `min` to `max` rounds. `a?`, `[ a ]` and `a{0,1}` all get the same shape.
    pub(crate) fn repeated(self, min: usize, max: Option<usize>) -> Self {
        let bare = match self {
            Self::Sequence(mut items) if items.len() == 1 => items.remove(0),
            _ => self,
        };
        let bracketed = |body| match body {
            Self::Choice(_) => Box::new(body),
            _ => Box::new(Self::all_of([body])),
        };
        match (min, max) {
            (0, Some(0)) => Self::Sequence(Vec::new()),
            (1, Some(1)) => bare,
            (0, Some(1)) => Self::Optional(bracketed(bare)),
            (0, None) => Self::ZeroOrMore(bracketed(bare)),
            (1, None) => Self::OneOrMore(Box::new(bare)),
            _ => Self::Counted { min, max, body: Box::new(bare) },
        }
    }

    /// Whether this reads just one symbol, and so needs no brackets before a postfix.
    pub(crate) fn is_single(&self) -> bool {
        matches!(self, Self::Symbol(_) | Self::AnyOf(_))
    }

    /// The terminals, if this is just one of them.
    pub(crate) fn as_tokens(&self) -> Option<Vec<usize>> {
        match self {
            Self::Symbol(symbol) => Some(vec![symbol.terminal()?]),
            Self::AnyOf(members) => Some(members.clone()),
            Self::Sequence(items) if items.len() == 1 => items[0].as_tokens(),
            Self::Choice(choices) => {
                let all = choices.iter().map(Self::as_tokens).collect::<Option<Vec<_>>>()?;
                let mut seen = HashSet::new();
                Some(all.into_iter().flatten().filter(|&token| seen.insert(token)).collect())
            }
            _ => None,
        }
    }

    pub(crate) fn alternatives(&self) -> &[Self] {
        match self {
            Self::Choice(alternatives) => alternatives,
            _ => std::slice::from_ref(self),
        }
    }

    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Symbol(_) | Self::AnyOf(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Optional(body)
            | Self::ZeroOrMore(body)
            | Self::OneOrMore(body)
            | Self::Counted { body, .. } => std::slice::from_ref(body),
        }
    }

    pub(crate) fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Symbol(_) | Self::AnyOf(_) => &mut [],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Optional(body)
            | Self::ZeroOrMore(body)
            | Self::OneOrMore(body)
            | Self::Counted { body, .. } => std::slice::from_mut(body),
        }
    }

    pub(crate) fn mentions(&self, symbol: Symbol) -> bool {
        *self == Self::Symbol(symbol) || self.parts().iter().any(|part| part.mentions(symbol))
    }

    pub(crate) fn for_each_symbol(&self, visit: &mut impl FnMut(Symbol)) {
        match self {
            Self::Symbol(symbol) => visit(*symbol),
            Self::AnyOf(terminals) => terminals.iter().for_each(|&t| visit(Symbol::Terminal(t))),
            _ => self.parts().iter().for_each(|part| part.for_each_symbol(visit)),
        }
    }

    /// The same shape with other symbols; `None` if one has no counterpart.
    pub(crate) fn renumbered(&self, new: &impl Fn(Symbol) -> Option<Symbol>) -> Option<Self> {
        let all =
            |parts: &[Self]| parts.iter().map(|part| part.renumbered(new)).collect::<Option<_>>();
        Some(match self {
            Self::Symbol(symbol) => Self::Symbol(new(*symbol)?),
            Self::Sequence(items) => Self::Sequence(all(items)?),
            Self::Choice(choices) => Self::Choice(all(choices)?),
            Self::Optional(body) => Self::Optional(body.renumbered(new)?.into()),
            Self::ZeroOrMore(body) => Self::ZeroOrMore(body.renumbered(new)?.into()),
            Self::OneOrMore(body) => Self::OneOrMore(body.renumbered(new)?.into()),
            &Self::Counted { min, max, ref body } => {
                Self::Counted { min, max, body: body.renumbered(new)?.into() }
            }
            Self::AnyOf(terminals) => {
                let renumber = |&terminal| new(Symbol::Terminal(terminal))?.terminal();
                Self::AnyOf(terminals.iter().map(renumber).collect::<Option<_>>()?)
            }
        })
    }

    /// How many productions this comes to as a rule's body, with those of its helpers. Those of
    /// sets are left out, as all rules share them.
    pub(crate) fn productions(&self) -> usize {
        let named = |body: &Self| if body.is_single() { 0 } else { body.productions() };
        let helpers = |item: &Self| match item {
            Self::Symbol(_) | Self::AnyOf(_) => 0,
            Self::Optional(body) | Self::ZeroOrMore(body) => body.productions() + 1,
            Self::OneOrMore(body) => named(body) + 2,
            Self::Counted { min, max, body } => named(body) + 2 * max.map_or(1, |max| max - min),
            Self::Sequence(_) | Self::Choice(_) => item.productions(),
        };
        match self {
            Self::Choice(choices) => choices.iter().map(Self::productions).sum(),
            Self::Sequence(items) if matches!(items[..], [Self::Choice(_)]) => {
                items[0].productions()
            }
            Self::Sequence(items) => 1 + items.iter().map(helpers).sum::<usize>(),
            _ => 1 + helpers(self),
        }
    }

    /// How many symbols this comes to, with each count spelled out.
    pub(crate) fn symbols(&self) -> usize {
        let own = match self {
            Self::Symbol(_) | Self::AnyOf(_) => 1,
            Self::Counted { min, max, .. } => max.unwrap_or(*min),
            _ => 0,
        };
        self.parts().iter().map(Self::symbols).fold(own, usize::saturating_add)
    }

    /// How deep the brackets go when this is printed.
    pub(crate) fn nesting(&self) -> usize {
        let opens = |part: &Self| match self {
            Self::Sequence(_) => matches!(part, Self::Choice(_)),
            Self::Choice(_) => false,
            _ => true,
        };
        let depths = self.parts().iter().map(|part| part.nesting() + usize::from(opens(part)));
        depths.max().unwrap_or(0)
    }
}
