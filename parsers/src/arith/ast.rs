//! The tree of `arith`.

use crate::{
    Arena, Node, Span,
    node::{Children, Kind, Label, branch, leaf},
    token::Lexeme,
};

/// An expression. Parentheses leave no node.
pub type Expr<'a> = Node<ExprKind<'a>>;

/// The forms of an [`Expr`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExprKind<'a> {
    /// Digits, as written.
    Number(&'a str),
    /// An operator between its operands.
    Binary(&'a Expr<'a>, Op, &'a Expr<'a>),
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Op {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `DIV`
    Divide,
    /// `MOD`
    Modulo,
}

impl<'a> Expr<'a> {
    pub(super) fn number(digits: Lexeme<'a>) -> Self {
        Self::new(ExprKind::Number(digits.text), digits.span)
    }

    pub(super) fn binary(arena: &'a Arena, left: Self, op: Op, right: Self, span: Span) -> Self {
        let (left, right) = arena.alloc((left, right));
        Self::new(ExprKind::Binary(left, op, right), span)
    }
}

impl Kind for ExprKind<'_> {
    fn label(&self) -> Label<'_> {
        match *self {
            Self::Number(digits) => leaf(digits),
            Self::Binary(_, Op::Add, _) => branch("+"),
            Self::Binary(_, Op::Subtract, _) => branch("-"),
            Self::Binary(_, Op::Multiply, _) => branch("*"),
            Self::Binary(_, Op::Divide, _) => branch("DIV"),
            Self::Binary(_, Op::Modulo, _) => branch("MOD"),
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        if let Self::Binary(left, _, right) = *self {
            children.add([left, right]);
        }
    }

    fn left_operand(&self) -> Option<&Node<Self>> {
        match self {
            Self::Binary(left, ..) => Some(left),
            Self::Number(_) => None,
        }
    }
}
