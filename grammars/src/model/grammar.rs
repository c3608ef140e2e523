//! A grammar as its author wrote it: EBNF rules, terminals and directives.

use crate::{Span, Symbol};

/// The index of the terminal `<end>` in every grammar.
pub const END: usize = 0;

/// What is skipped between tokens unless the grammar has a `%skip`.
const DEFAULT_SKIP: &str = r"[ \t\r\n]+";

/// A context-free grammar in EBNF. Rules and terminals are referred to by their indexes.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) rules: Vec<Rule>,
    pub(crate) terminals: Vec<Terminal>,
    pub(crate) skip: Option<(String, Span)>,
    pub(crate) ignore_case: bool,
    pub(crate) openers: Vec<Opener>,
    pub(crate) recovery_hints: Vec<RecoveryHint>,
    /// The terminals that are written like rules, though no rule defines them.
    pub(crate) undefined: Vec<usize>,
    /// Whether `ε` is the name of a rule or a token class.
    pub(crate) defines_epsilon: bool,
}

/// A rule with all of its alternatives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The name, without angle brackets.
    pub name: String,
    /// The right-hand side.
    pub body: Expr,
    /// Where the name is first defined.
    pub span: Span,
}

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
}

/// A kind of token.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Terminal {
    /// Its name in sets and errors: a literal's text, `<number>` for a class, or `<end>`.
    pub name: String,
    /// What it matches.
    pub kind: TerminalKind,
    /// Where it is defined or first used.
    pub span: Span,
}

/// What a [`Terminal`] matches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TerminalKind {
    /// The end of the input.
    End,
    /// Its own name. A literal that is a word matches only a whole word.
    Literal,
    /// A regular expression, in the syntax of the `regex` crate.
    Pattern(String),
}

/// `%nest RULE ITEM`: in `rule`, the first token of `item` opens a level that lasts to the end of
/// the sequence that `item` is in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Opener {
    pub(crate) rule: usize,
    pub(crate) item: Symbol,
}

/// `%recover CALLER CALLEE TOKEN…`: more tokens for the recovery set of one call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RecoveryHint {
    pub(crate) caller: usize,
    pub(crate) callee: usize,
    pub(crate) terminals: Vec<usize>,
}

impl Opener {
    pub(crate) fn display(&self, grammar: &Grammar) -> String {
        let [rule, item] =
            [Symbol::Nonterminal(self.rule), self.item].map(|s| grammar.display_symbol(s));
        format!("%nest {rule} {item}")
    }
}

impl RecoveryHint {
    pub(crate) fn display(&self, grammar: &Grammar) -> String {
        let rules = [self.caller, self.callee].map(Symbol::Nonterminal);
        let symbols = rules.into_iter().chain(self.terminals.iter().copied().map(Symbol::Terminal));
        symbols.fold("%recover".into(), |line: String, symbol| {
            line + " " + &grammar.display_symbol(symbol)
        })
    }
}

impl Expr {
    /// A choice, unless there is only one alternative.
    pub(crate) fn one_of(mut alternatives: Vec<Self>) -> Self {
        match alternatives.len() {
            1 => alternatives.remove(0),
            _ => Self::Choice(alternatives),
        }
    }

    pub(crate) fn alternatives(&self) -> &[Self] {
        match self {
            Self::Choice(alternatives) => alternatives,
            _ => std::slice::from_ref(self),
        }
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Symbol(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Optional(body) | Self::ZeroOrMore(body) | Self::OneOrMore(body) => {
                std::slice::from_ref(body)
            }
        }
    }

    pub(crate) fn mentions(&self, symbol: Symbol) -> bool {
        *self == Self::Symbol(symbol) || self.parts().iter().any(|part| part.mentions(symbol))
    }

    pub(crate) fn for_each_symbol(&self, visit: &mut impl FnMut(Symbol)) {
        match self {
            Self::Symbol(symbol) => visit(*symbol),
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
        })
    }

    /// How many productions this comes to as a rule's body, with those of its helpers.
    pub(crate) fn productions(&self) -> usize {
        let helpers = |item: &Self| match item {
            Self::Symbol(_) => 0,
            Self::Optional(body) | Self::ZeroOrMore(body) => body.productions() + 1,
            Self::OneOrMore(body) if matches!(**body, Self::Symbol(_)) => 2,
            Self::OneOrMore(body) => body.productions() + 2,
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

impl Grammar {
    pub(crate) fn without_rules() -> Self {
        let end = Terminal { name: "<end>".into(), kind: TerminalKind::End, span: Span::default() };
        Self {
            rules: Vec::new(),
            terminals: vec![end],
            skip: None,
            ignore_case: false,
            openers: Vec::new(),
            recovery_hints: Vec::new(),
            undefined: Vec::new(),
            defines_epsilon: false,
        }
    }

    /// The rules. There is at least one, and the first is the start.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The terminals, starting with [`END`]. Of two patterns that match the same text, the earlier wins.
    pub fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// The regular expression for what is skipped between tokens.
    pub fn skip_pattern(&self) -> &str {
        self.skip.as_ref().map_or(DEFAULT_SKIP, |(pattern, _)| pattern)
    }

    /// Whether literals match in any ASCII case.
    pub fn ignores_case(&self) -> bool {
        self.ignore_case
    }
}

impl Terminal {
    /// The name, without the angle brackets of a class.
    pub(crate) fn bare_name(&self) -> &str {
        match self.kind {
            TerminalKind::Pattern(_) => &self.name[1..self.name.len() - 1],
            _ => &self.name,
        }
    }

    /// Whether this is a literal that is a word, `[A-Za-z][A-Za-z0-9_]*`.
    pub fn is_keyword(&self) -> bool {
        self.kind == TerminalKind::Literal
            && self.name.starts_with(|first: char| first.is_ascii_alphabetic())
            && self.name.bytes().all(is_word_byte)
    }
}

pub(crate) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
