//! The tree of `boolean`.

use crate::{
    Arena, Node, Span,
    node::{Children, Kind, Label, branch, leaf},
};

/// A formula. The parentheses belong to its operator, so they are within its span.
pub type Expr<'a> = Node<ExprKind<'a>>;

/// The forms of an [`Expr`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExprKind<'a> {
    /// `T` or `F`.
    Constant(bool),
    /// `NOT` and its operand.
    Not(&'a Expr<'a>),
    /// An operator between its operands.
    Binary(&'a Expr<'a>, Op, &'a Expr<'a>),
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Op {
    /// `AND`
    And,
    /// `OR`
    Or,
}

impl<'a> Expr<'a> {
    pub(super) fn constant(value: bool, span: Span) -> Self {
        Self::new(ExprKind::Constant(value), span)
    }

    pub(super) fn not(arena: &'a Arena, operand: Self, span: Span) -> Self {
        Self::new(ExprKind::Not(arena.alloc(operand)), span)
    }

    pub(super) fn binary(arena: &'a Arena, left: Self, op: Op, right: Self, span: Span) -> Self {
        let (left, right) = arena.alloc((left, right));
        Self::new(ExprKind::Binary(left, op, right), span)
    }
}

impl Kind for ExprKind<'_> {
    fn label(&self) -> Label<'_> {
        match self {
            Self::Constant(true) => leaf("T"),
            Self::Constant(false) => leaf("F"),
            Self::Not(_) => branch("NOT"),
            Self::Binary(_, Op::And, _) => branch("AND"),
            Self::Binary(_, Op::Or, _) => branch("OR"),
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        match *self {
            Self::Constant(_) => {}
            Self::Not(operand) => children.add([operand]),
            Self::Binary(left, _, right) => children.add([left, right]),
        }
    }
}
