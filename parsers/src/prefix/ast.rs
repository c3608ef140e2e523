//! The tree of `prefix`.

use crate::{
    Arena, Node, Span,
    node::{Children, Kind, Label, branch, leaf},
    token::Lexeme,
};

/// An expression.
pub type Expr<'a> = Node<ExprKind<'a>>;

/// The forms of an [`Expr`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExprKind<'a> {
    /// Digits and their sign, as written.
    Number(&'a str),
    /// An operator and its two arguments.
    Call(Op, &'a Expr<'a>, &'a Expr<'a>),
}

/// An operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Op {
    /// `add`
    Add,
    /// `sub`
    Subtract,
    /// `mul`
    Multiply,
    /// `div`
    Divide,
}

impl<'a> Expr<'a> {
    pub(super) fn number(digits: Lexeme<'a>) -> Self {
        Self::new(ExprKind::Number(digits.text), digits.span)
    }

    #[inline(always)]
    pub(super) fn call(arena: &'a Arena, op: Op, left: Self, right: Self, span: Span) -> Self {
        let (left, right) = arena.alloc((left, right));
        Self::new(ExprKind::Call(op, left, right), span)
    }
}

impl Op {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Subtract => "sub",
            Self::Multiply => "mul",
            Self::Divide => "div",
        }
    }
}

impl Kind for ExprKind<'_> {
    fn label(&self) -> Label<'_> {
        match *self {
            Self::Number(digits) => leaf(digits),
            Self::Call(op, ..) => branch(op.name()),
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        if let Self::Call(_, left, right) = *self {
            children.add([left, right]);
        }
    }
}
