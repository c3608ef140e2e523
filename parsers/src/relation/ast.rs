//! The tree of `relation`, which is also that of `pl0`'s expressions.

use crate::{
    Arena, Node, Span,
    node::{Children, ERROR, Kind, Label, branch, leaf},
    token::Lexeme,
};

/// An expression or a comparison. Parentheses leave no node.
pub type Expr<'a> = Node<ExprKind<'a>>;

/// The forms of an [`Expr`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExprKind<'a> {
    /// Digits, as written.
    Number(&'a str),
    /// An identifier.
    Variable(&'a str),
    /// A sign, and the term that it covers.
    Signed(Sign, &'a Expr<'a>),
    /// An operator between its operands.
    Binary(&'a Expr<'a>, Op, &'a Expr<'a>),
    /// An operand that did not parse. Only [`pl0::recover`](crate::pl0::recover) makes one.
    Error,
}

/// The sign before a first term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Sign {
    /// `+`
    Plus,
    /// `-`
    Minus,
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Op {
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `<=`
    LessEqual,
    /// `<`
    Less,
    /// `>`
    Greater,
    /// `>=`
    GreaterEqual,
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
}

impl<'a> Expr<'a> {
    pub(crate) fn number(digits: Lexeme<'a>) -> Self {
        Self::new(ExprKind::Number(digits.text), digits.span)
    }

    pub(crate) fn variable(name: Lexeme<'a>) -> Self {
        Self::new(ExprKind::Variable(name.text), name.span)
    }

    /// `term` under its sign, if it has one.
    pub(crate) fn signed(arena: &'a Arena, sign: Option<Sign>, term: Self, span: Span) -> Self {
        sign.map_or(term, |sign| Self::new(ExprKind::Signed(sign, arena.alloc(term)), span))
    }

    pub(crate) fn binary(arena: &'a Arena, left: Self, op: Op, right: Self, span: Span) -> Self {
        let (left, right) = arena.alloc((left, right));
        Self::new(ExprKind::Binary(left, op, right), span)
    }
}

impl Op {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::LessEqual => "<=",
            Self::Less => "<",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
        }
    }
}

impl Kind for ExprKind<'_> {
    fn label(&self) -> Label<'_> {
        match *self {
            Self::Number(text) | Self::Variable(text) => leaf(text),
            Self::Signed(Sign::Plus, _) => branch("+"),
            Self::Signed(Sign::Minus, _) => branch("-"),
            Self::Binary(_, op, _) => branch(op.symbol()),
            Self::Error => ERROR,
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        match *self {
            Self::Signed(_, term) => children.add([term]),
            Self::Binary(left, _, right) => children.add([left, right]),
            _ => {}
        }
    }

    fn left_operand(&self) -> Option<&Node<Self>> {
        match self {
            Self::Binary(left, ..) => Some(left),
            _ => None,
        }
    }
}
