//! The tree of `basic`.

use crate::{
    Arena, Node, Span,
    node::{Children, Kind, Label, branch, leaf},
    token::Lexeme,
};

/// A whole program. Its span takes in the line ends, which are tokens.
pub type Program<'a> = Node<ProgramKind<'a>>;

/// The parts of a [`Program`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ProgramKind<'a> {
    /// The lines that are not blank, as they were written: not sorted, and with any duplicates.
    pub lines: &'a [Line<'a>],
}

/// A numbered line.
pub type Line<'a> = Node<LineKind<'a>>;

/// The parts of a [`Line`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineKind<'a> {
    /// Digits, as written.
    pub number: &'a str,
    /// What the line does.
    pub statement: Statement<'a>,
}

/// What follows a line's number.
pub type Statement<'a> = Node<StatementKind<'a>>;

/// The forms of a [`Statement`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StatementKind<'a> {
    /// `REM`, and the rest of the line.
    Remark,
    /// `LET variable = value`
    Let(Leaf<'a>, &'a Expr<'a>),
    /// `PRINT item, …`
    Print(&'a [Item<'a>]),
    /// `INPUT variable`
    Input(Leaf<'a>),
    /// `GOTO line`
    Goto(Leaf<'a>),
    /// `IF comparison THEN line`
    If(&'a Comparison<'a>, Leaf<'a>),
    /// `END`
    End,
}

/// Something to print.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Item<'a> {
    /// A string, with its quotes.
    String(Leaf<'a>),
    /// An expression's value.
    Value(Expr<'a>),
}

/// The condition of an `IF`.
pub type Comparison<'a> = Node<ComparisonKind<'a>>;

/// The parts of a [`Comparison`]: an operator between its operands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ComparisonKind<'a>(pub Expr<'a>, pub RelOp, pub Expr<'a>);

/// An operator that compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum RelOp {
    /// `=`
    Equal,
    /// `<>`
    NotEqual,
    /// `<=`
    LessEqual,
    /// `<`
    Less,
    /// `>`
    Greater,
    /// `>=`
    GreaterEqual,
}

/// An expression. Parentheses leave no node.
pub type Expr<'a> = Node<ExprKind<'a>>;

/// The forms of an [`Expr`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExprKind<'a> {
    /// Digits, as written.
    Number(&'a str),
    /// A variable's name.
    Variable(&'a str),
    /// `-` before its operand.
    Negate(&'a Expr<'a>),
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
    /// `/`
    Divide,
}

/// A token outside an expression: a variable, the number of a line to jump to, or a string.
pub type Leaf<'a> = Node<Text<'a>>;

/// The text of a [`Leaf`], as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text<'a>(pub &'a str);

impl<'a> Program<'a> {
    pub(super) fn of(lines: &'a [Line<'a>], span: Span) -> Self {
        Self::new(ProgramKind { lines }, span)
    }
}

impl<'a> Line<'a> {
    pub(super) fn numbered(number: Lexeme<'a>, statement: Statement<'a>) -> Self {
        Self::new(LineKind { number: number.text, statement }, number.span.to(statement.span))
    }
}

impl<'a> Comparison<'a> {
    pub(super) fn between(left: Expr<'a>, op: RelOp, right: Expr<'a>, span: Span) -> Self {
        Self::new(ComparisonKind(left, op, right), span)
    }
}

impl<'a> Expr<'a> {
    pub(super) fn number(digits: Lexeme<'a>) -> Self {
        Self::new(ExprKind::Number(digits.text), digits.span)
    }

    pub(super) fn variable(name: Lexeme<'a>) -> Self {
        Self::new(ExprKind::Variable(name.text), name.span)
    }

    pub(super) fn negate(arena: &'a Arena, operand: Self, span: Span) -> Self {
        Self::new(ExprKind::Negate(arena.alloc(operand)), span)
    }

    pub(super) fn binary(arena: &'a Arena, left: Self, op: Op, right: Self, span: Span) -> Self {
        let (left, right) = arena.alloc((left, right));
        Self::new(ExprKind::Binary(left, op, right), span)
    }
}

impl<'a> Leaf<'a> {
    pub(super) fn of(token: Lexeme<'a>) -> Self {
        Self::new(Text(token.text), token.span)
    }
}

impl Kind for ProgramKind<'_> {
    fn label(&self) -> Label<'_> {
        branch("program")
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        children.add_all(self.lines);
    }
}

impl Kind for LineKind<'_> {
    fn label(&self) -> Label<'_> {
        branch(self.number)
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        children.add([&self.statement]);
    }
}

impl Kind for StatementKind<'_> {
    fn label(&self) -> Label<'_> {
        branch(match self {
            Self::Remark => "REM",
            Self::Let(..) => "LET",
            Self::Print(_) => "PRINT",
            Self::Input(_) => "INPUT",
            Self::Goto(_) => "GOTO",
            Self::If(..) => "IF",
            Self::End => "END",
        })
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        match self {
            Self::Remark | Self::End => {}
            Self::Let(variable, value) => children.add([variable, *value]),
            Self::Print(items) => items.iter().for_each(|item| match item {
                Item::String(string) => children.add([string]),
                Item::Value(value) => children.add([value]),
            }),
            Self::Input(token) | Self::Goto(token) => children.add([token]),
            Self::If(comparison, target) => children.add([*comparison, target]),
        }
    }
}

impl Kind for ComparisonKind<'_> {
    fn label(&self) -> Label<'_> {
        branch(match self.1 {
            RelOp::Equal => "=",
            RelOp::NotEqual => "<>",
            RelOp::LessEqual => "<=",
            RelOp::Less => "<",
            RelOp::Greater => ">",
            RelOp::GreaterEqual => ">=",
        })
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        children.add([&self.0, &self.2]);
    }
}

impl Kind for ExprKind<'_> {
    fn label(&self) -> Label<'_> {
        match *self {
            Self::Number(text) | Self::Variable(text) => leaf(text),
            Self::Binary(_, Op::Add, _) => branch("+"),
            Self::Binary(_, Op::Subtract, _) | Self::Negate(_) => branch("-"),
            Self::Binary(_, Op::Multiply, _) => branch("*"),
            Self::Binary(_, Op::Divide, _) => branch("/"),
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        match *self {
            Self::Number(_) | Self::Variable(_) => {}
            Self::Negate(operand) => children.add([operand]),
            Self::Binary(left, _, right) => children.add([left, right]),
        }
    }

    fn left_operand(&self) -> Option<&Node<Self>> {
        match self {
            Self::Binary(left, ..) => Some(left),
            _ => None,
        }
    }
}

impl Kind for Text<'_> {
    fn label(&self) -> Label<'_> {
        leaf(self.0)
    }
}
