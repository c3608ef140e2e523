//! The tree of `json`.

use super::{Number, text::Quoted};
use crate::{
    Node, Span,
    node::{AnyNode, Children, Kind, Label, branch, leaf},
    token::Lexeme,
};

/// A value.
pub type Value<'a> = Node<ValueKind<'a>>;

/// The forms of a [`Value`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u64)]
pub enum ValueKind<'a> {
    /// Members in the order written, duplicates included.
    Object(&'a [Member<'a>]),
    /// Values in order.
    Array(&'a [Value<'a>]),
    /// Decoded text. A lone surrogate has become U+FFFD.
    String(&'a str),
    /// A converted number.
    Number(Number),
    /// `true` or `false`
    Boolean(bool),
    /// `null`
    Null,
}

/// A member of an object.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Member<'a> {
    /// What stands before the colon.
    pub key: Node<Key<'a>>,
    /// What stands after it.
    pub value: Value<'a>,
}

/// The decoded text of a member's key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key<'a>(pub &'a str);

impl<'a> Value<'a> {
    pub(super) fn object(members: &'a [Member<'a>], span: Span) -> Self {
        Self::new(ValueKind::Object(members), span)
    }

    pub(super) fn array(values: &'a [Self], span: Span) -> Self {
        Self::new(ValueKind::Array(values), span)
    }

    pub(super) fn string(text: Lexeme<'a>) -> Self {
        Self::new(ValueKind::String(text.text), text.span)
    }

    #[inline(always)]
    pub(super) fn number(token: Lexeme<'a>) -> Self {
        Self::new(ValueKind::Number(Number::convert(token.text)), token.span)
    }
}

impl<'a> Member<'a> {
    pub(super) fn new(key: Lexeme<'a>, value: Value<'a>) -> Self {
        Self { key: Node::new(Key(key.text), key.span), value }
    }
}

impl Kind for ValueKind<'_> {
    fn label(&self) -> Label<'_> {
        match *self {
            Self::Object(_) => branch("object"),
            Self::Array(_) => branch("array"),
            Self::String(text) => leaf(Quoted(text).to_string()),
            Self::Number(number) => leaf(number.to_string()),
            Self::Boolean(true) => leaf("true"),
            Self::Boolean(false) => leaf("false"),
            Self::Null => leaf("null"),
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        match *self {
            Self::Object(members) => children.add_all(members),
            Self::Array(values) => children.add_all(values),
            _ => {}
        }
    }
}

impl Kind for Key<'_> {
    fn label(&self) -> Label<'_> {
        leaf(Quoted(self.0).to_string())
    }
}

/// A member stores no span, since its parts give it.
impl AnyNode for Member<'_> {
    fn span(&self) -> Span {
        self.key.span.to(self.value.span)
    }

    fn label(&self) -> Label<'_> {
        branch(":")
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        children.add([&self.key, &self.value]);
    }
}
