//! The tree of `precedence`.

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
    /// An identifier.
    Variable(&'a str),
    /// An operator between its operands.
    Binary(&'a Expr<'a>, Op, &'a Expr<'a>),
}

/// A binary operator. All of them associate to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Op {
    /// `=`
    Assign,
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
    pub(super) fn number(digits: Lexeme<'a>) -> Self {
        Self::new(ExprKind::Number(digits.text), digits.span)
    }

    pub(super) fn variable(name: Lexeme<'a>) -> Self {
        Self::new(ExprKind::Variable(name.text), name.span)
    }

    pub(super) fn binary(arena: &'a Arena, left: Self, op: Op, right: Self, span: Span) -> Self {
        let (left, right) = arena.alloc((left, right));
        Self::new(ExprKind::Binary(left, op, right), span)
    }
}

impl Kind for ExprKind<'_> {
    fn label(&self) -> Label<'_> {
        match *self {
            Self::Number(text) | Self::Variable(text) => leaf(text),
            Self::Binary(_, Op::Assign, _) => branch("="),
            Self::Binary(_, Op::Add, _) => branch("+"),
            Self::Binary(_, Op::Subtract, _) => branch("-"),
            Self::Binary(_, Op::Multiply, _) => branch("*"),
            Self::Binary(_, Op::Divide, _) => branch("/"),
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        if let Self::Binary(left, _, right) = *self {
            children.add([left, right]);
        }
    }

    fn left_operand(&self) -> Option<&Node<Self>> {
        match self {
            // What stands left of `=` is a place to store in, and is not evaluated.
            Self::Binary(left, op, _) if *op != Op::Assign => Some(left),
            _ => None,
        }
    }
}
