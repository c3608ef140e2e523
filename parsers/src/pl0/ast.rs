//! The tree of `pl0`. Only [`recover`](super::recover) makes the `Error` nodes, each of which
//! stands for something that did not parse.

use super::Expr;
use crate::{
    Arena, Node, Span,
    node::{Children, ERROR, Kind, Label, branch, leaf},
    token::Lexeme,
};

/// A program, or the body of a procedure.
pub type Block<'a> = Node<BlockKind<'a>>;
/// One name being declared. The keywords `const`, `type` and `var` are outside its span.
pub type Declaration<'a> = Node<DeclarationKind<'a>>;
/// The value of a constant, or a bound of a subrange.
pub type Constant<'a> = Node<ConstantKind<'a>>;
/// What a type is defined as.
pub type Type<'a> = Node<TypeKind<'a>>;
/// A statement.
pub type Statement<'a> = Node<StatementKind<'a>>;
/// An identifier outside an expression.
pub type Name<'a> = Node<NameKind<'a>>;

/// The forms of a [`Block`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BlockKind<'a> {
    /// The declarations, and the compound statement after them.
    Block(&'a [Declaration<'a>], &'a Statement<'a>),
    /// A block that did not parse.
    Error,
}

/// The forms of a [`Declaration`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DeclarationKind<'a> {
    /// `name = constant;`
    Const(&'a Name<'a>, &'a Constant<'a>),
    /// `name = type;`
    Type(&'a Name<'a>, &'a Type<'a>),
    /// `name: type_name;`
    Var(&'a Name<'a>, &'a Name<'a>),
    /// `procedure name() = block;`
    Procedure(&'a Name<'a>, &'a Block<'a>),
    /// A declaration that did not parse.
    Error,
}

/// The forms of a [`Constant`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ConstantKind<'a> {
    /// Digits, as written.
    Number(&'a str),
    /// The name of another constant.
    Named(&'a str),
    /// `-constant`
    Negated(&'a Constant<'a>),
    /// A constant that did not parse.
    Error,
}

/// The forms of a [`Type`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TypeKind<'a> {
    /// The name of another type.
    Named(&'a str),
    /// `[low..high]`
    Subrange(&'a Constant<'a>, &'a Constant<'a>),
    /// A type that did not parse.
    Error,
}

/// The forms of a [`Statement`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StatementKind<'a> {
    /// `variable := value`
    Assign(&'a Expr<'a>, &'a Expr<'a>),
    /// `while condition do statement`
    While(&'a Expr<'a>, &'a Statement<'a>),
    /// `if condition then statement else statement`
    If(&'a Expr<'a>, &'a [Statement<'a>; 2]),
    /// `read variable`
    Read(&'a Expr<'a>),
    /// `write value`
    Write(&'a Expr<'a>),
    /// `call name()`
    Call(&'a Name<'a>),
    /// `begin statement; … end`
    Compound(&'a [Statement<'a>]),
    /// A statement, or a list of them, that did not parse.
    Error,
}

/// The forms of a [`Name`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NameKind<'a> {
    /// The name, as written.
    Identifier(&'a str),
    /// A name that is missing.
    Error,
}

impl<'a> Block<'a> {
    pub(super) fn block(
        arena: &'a Arena,
        declarations: &'a [Declaration<'a>],
        body: Statement<'a>,
        span: Span,
    ) -> Self {
        Self::new(BlockKind::Block(declarations, arena.alloc(body)), span)
    }
}

impl<'a> Declaration<'a> {
    pub(super) fn constant(
        arena: &'a Arena,
        name: Name<'a>,
        value: Constant<'a>,
        span: Span,
    ) -> Self {
        Self::new(DeclarationKind::Const(arena.alloc(name), arena.alloc(value)), span)
    }

    pub(super) fn type_(arena: &'a Arena, name: Name<'a>, type_: Type<'a>, span: Span) -> Self {
        Self::new(DeclarationKind::Type(arena.alloc(name), arena.alloc(type_)), span)
    }

    pub(super) fn variable(arena: &'a Arena, name: Name<'a>, type_: Name<'a>, span: Span) -> Self {
        Self::new(DeclarationKind::Var(arena.alloc(name), arena.alloc(type_)), span)
    }

    pub(super) fn procedure(arena: &'a Arena, name: Name<'a>, body: Block<'a>, span: Span) -> Self {
        Self::new(DeclarationKind::Procedure(arena.alloc(name), arena.alloc(body)), span)
    }
}

impl<'a> Constant<'a> {
    pub(super) fn number(digits: Lexeme<'a>) -> Self {
        Self::new(ConstantKind::Number(digits.text), digits.span)
    }

    pub(super) fn named(name: Lexeme<'a>) -> Self {
        Self::new(ConstantKind::Named(name.text), name.span)
    }

    pub(super) fn negated(arena: &'a Arena, operand: Self, span: Span) -> Self {
        Self::new(ConstantKind::Negated(arena.alloc(operand)), span)
    }
}

impl<'a> Type<'a> {
    pub(super) fn named(name: Name<'a>) -> Self {
        match name.kind {
            NameKind::Identifier(text) => Self::new(TypeKind::Named(text), name.span),
            NameKind::Error => Self::new(TypeKind::Error, name.span),
        }
    }

    pub(super) fn subrange(
        arena: &'a Arena,
        low: Constant<'a>,
        high: Constant<'a>,
        span: Span,
    ) -> Self {
        Self::new(TypeKind::Subrange(arena.alloc(low), arena.alloc(high)), span)
    }
}

impl<'a> Statement<'a> {
    pub(super) fn assign(arena: &'a Arena, target: Expr<'a>, value: Expr<'a>, span: Span) -> Self {
        Self::new(StatementKind::Assign(arena.alloc(target), arena.alloc(value)), span)
    }

    pub(super) fn while_(arena: &'a Arena, condition: Expr<'a>, body: Self, span: Span) -> Self {
        Self::new(StatementKind::While(arena.alloc(condition), arena.alloc(body)), span)
    }

    pub(super) fn if_(
        arena: &'a Arena,
        condition: Expr<'a>,
        branches: [Self; 2],
        span: Span,
    ) -> Self {
        Self::new(StatementKind::If(arena.alloc(condition), arena.alloc(branches)), span)
    }

    pub(super) fn read(arena: &'a Arena, target: Expr<'a>, span: Span) -> Self {
        Self::new(StatementKind::Read(arena.alloc(target)), span)
    }

    pub(super) fn write(arena: &'a Arena, value: Expr<'a>, span: Span) -> Self {
        Self::new(StatementKind::Write(arena.alloc(value)), span)
    }

    pub(super) fn call(arena: &'a Arena, name: Name<'a>, span: Span) -> Self {
        Self::new(StatementKind::Call(arena.alloc(name)), span)
    }

    pub(super) fn compound(statements: &'a [Self], span: Span) -> Self {
        Self::new(StatementKind::Compound(statements), span)
    }
}

impl<'a> Name<'a> {
    pub(super) fn identifier(name: Lexeme<'a>) -> Self {
        Self::new(NameKind::Identifier(name.text), name.span)
    }
}

impl Kind for BlockKind<'_> {
    fn label(&self) -> Label<'_> {
        match self {
            Self::Block(..) => branch("block"),
            Self::Error => ERROR,
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        if let Self::Block(declarations, body) = *self {
            children.add_all(declarations);
            children.add([body]);
        }
    }
}

impl Kind for DeclarationKind<'_> {
    fn label(&self) -> Label<'_> {
        match self {
            Self::Const(..) => branch("const"),
            Self::Type(..) => branch("type"),
            Self::Var(..) => branch("var"),
            Self::Procedure(..) => branch("procedure"),
            Self::Error => ERROR,
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        match *self {
            Self::Const(name, value) => children.add([name, value]),
            Self::Type(name, type_) => children.add([name, type_]),
            Self::Var(name, type_) => children.add([name, type_]),
            Self::Procedure(name, body) => children.add([name, body]),
            Self::Error => {}
        }
    }
}

impl Kind for ConstantKind<'_> {
    fn label(&self) -> Label<'_> {
        match *self {
            Self::Number(text) | Self::Named(text) => leaf(text),
            Self::Negated(_) => branch("-"),
            Self::Error => ERROR,
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        if let Self::Negated(operand) = *self {
            children.add([operand]);
        }
    }
}

impl Kind for TypeKind<'_> {
    fn label(&self) -> Label<'_> {
        match *self {
            Self::Named(name) => leaf(name),
            Self::Subrange(..) => branch("range"),
            Self::Error => ERROR,
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        if let Self::Subrange(low, high) = *self {
            children.add([low, high]);
        }
    }
}

impl Kind for StatementKind<'_> {
    fn label(&self) -> Label<'_> {
        match self {
            Self::Assign(..) => branch(":="),
            Self::While(..) => branch("while"),
            Self::If(..) => branch("if"),
            Self::Read(_) => branch("read"),
            Self::Write(_) => branch("write"),
            Self::Call(_) => branch("call"),
            Self::Compound(_) => branch("begin"),
            Self::Error => ERROR,
        }
    }

    fn children<'n>(&'n self, children: &mut Children<'_, 'n>) {
        match *self {
            Self::Assign(target, value) => children.add([target, value]),
            Self::While(condition, body) => children.add([condition, body]),
            Self::If(condition, [then, otherwise]) => children.add([condition, then, otherwise]),
            Self::Read(expr) | Self::Write(expr) => children.add([expr]),
            Self::Call(name) => children.add([name]),
            Self::Compound(statements) => children.add_all(statements),
            Self::Error => {}
        }
    }
}

impl Kind for NameKind<'_> {
    fn label(&self) -> Label<'_> {
        match *self {
            Self::Identifier(name) => leaf(name),
            Self::Error => ERROR,
        }
    }
}
