//! The types of the tree, worked out from the rules as their author wrote them.

mod boxes;
mod naming;
mod read;
mod types;

use quartet_grammars::{
    Grammar,
    ids::{Id, Per, RuleId, TokenId},
};

use crate::tokens::Tokens;

/// A struct or an enum of the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeId(usize);

impl Id for TypeId {
    fn new(index: usize) -> Self {
        Self(index)
    }

    fn index(self) -> usize {
        self.0
    }
}

pub(crate) struct Tree {
    pub(crate) types: Per<TypeId, Type>,
    /// `None` for a rule that no sentence uses.
    pub(crate) rules: Per<RuleId, Option<Choice>>,
}

pub(crate) struct Type {
    pub(crate) name: String,
    /// The rule that it is, or is a part of.
    pub(crate) rule: RuleId,
    /// Whether it is the whole rule, and so a node of the concrete tree.
    pub(crate) is_rule: bool,
    /// A struct has just one.
    pub(crate) variants: Vec<Variant>,
    /// Whether it holds a token, and so borrows from the source.
    pub(crate) borrows: bool,
}

pub(crate) struct Variant {
    pub(crate) name: String,
    pub(crate) form: Form,
    pub(crate) parts: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// `Plus`, in an enum whose variants are all fixed text.
    Unit,
    /// `Number(Token)`, whose one field has the span.
    Wrapper,
    /// `Call { name, arguments, span }`
    Fields,
}

/// An item of a sequence.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Part {
    /// The name of its field. It is empty for a [`Shape::Word`].
    pub(crate) name: String,
    pub(crate) shape: Shape,
}

/// What a part reads, and so what its field holds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    /// Fixed text, which needs no field.
    Word(TokenId),
    /// Any one of these tokens.
    Token(Vec<TokenId>),
    Rule {
        rule: RuleId,
        is_boxed: bool,
        nests: bool,
    },
    Choice(Choice),
    /// An `Option`, or a `bool` if the parts have no field. Several fields make a tuple.
    Option(Vec<Part>),
    /// A `Vec`, or a count if the parts have no field.
    Repeat {
        parts: Vec<Part>,
        rounds: Rounds,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rounds {
    pub(crate) min: usize,
    pub(crate) max: Option<usize>,
    /// With one, `min` is 0 or 1, and there is no `max`.
    pub(crate) separator: Option<TokenId>,
}

/// Alternatives that each make a value of one type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Choice {
    pub(crate) of: TypeId,
    pub(crate) ways: Vec<Way>,
}

/// An alternative. Those that differ only in their operator share a variant.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Way {
    /// Its place among the productions of its rule.
    pub(crate) alternative: usize,
    pub(crate) variant: usize,
    pub(crate) parts: Vec<Part>,
}

impl Tree {
    /// `None` if the start rule derives no text.
    pub(crate) fn new(grammar: &Grammar, tokens: &Tokens) -> Option<Self> {
        let mut tree =
            types::of(grammar, tokens, &read::rules(grammar, &|token| tokens[token].is_fixed)?);
        boxes::add(&mut tree);
        Some(tree)
    }

    pub(crate) fn type_of(&self, rule: RuleId) -> TypeId {
        self.rules[rule].as_ref().expect("only rules that are used are called").of
    }

    pub(crate) fn used_rules(&self) -> impl Iterator<Item = (RuleId, &Choice)> {
        self.rules.iter().filter_map(|(rule, choice)| Some((rule, choice.as_ref()?)))
    }
}

impl Type {
    pub(crate) fn is_struct(&self) -> bool {
        matches!(&self.variants[..], [only] if only.form == Form::Fields)
    }

    pub(crate) fn has_span(&self) -> bool {
        self.variants[0].form != Form::Unit
    }
}

/// The parts that have a field.
pub(crate) fn fields(parts: &[Part]) -> impl Iterator<Item = &Part> {
    parts.iter().filter(|part| !matches!(part.shape, Shape::Word(_)))
}
