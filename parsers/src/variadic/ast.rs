//! The tree of `variadic`.

use super::Op;
use crate::{
    Node, Span,
    node::{Children, Kind, Label, branch, leaf},
    token::Lexeme,
};

/// An expression.
pub type Expr<'a> = Node<ExprKind<'a>>;

/// The forms of an [`Expr`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExprKind<'a> {
    /// A decimal number, as written.
    Number(&'a str),
    /// An operator and its two or more arguments.
    Call(Op, &'a [Expr<'a>]),
}

impl<'a> Expr<'a> {
    pub(super) fn number(digits: Lexeme<'a>) -> Self {
        Self::new(ExprKind::Number(digits.text), digits.span)
    }

    pub(super) fn call(op: Op, arguments: &'a [Self], span: Span) -> Self {
        Self::new(ExprKind::Call(op, arguments), span)
    }
}

impl Kind for ExprKind<'_> {
    fn label(&self) -> Label<'_> {
        match *self {
            Self::Number(digits) => leaf(digits),
            Self::Call(op, _) => branch(op.name()),
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        if let Self::Call(_, arguments) = *self {
            children.add_all(arguments);
        }
    }
}
