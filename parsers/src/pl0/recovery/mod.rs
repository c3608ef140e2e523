//! The parsers of `pl0` that go on after an error. docs/recovery.md gives the algorithm.

#[cfg(feature = "chumsky")]
mod chumsky;
#[cfg(feature = "hand")]
mod hand;
#[cfg(feature = "nom")]
mod nom;
#[cfg(feature = "pest")]
mod pest;

use super::{
    Block, BlockKind, Constant, ConstantKind, Declaration, DeclarationKind, Expr, ExprKind, Name,
    NameKind, Statement, StatementKind, Type, TypeKind,
};
use crate::{
    Arena, Engine, Outcome, Span, SyntaxError, engine::dispatch, kit::recovering::Placeholder,
    stack, token::Lexeme,
};

/// Parses the whole of `source` whatever its errors, and gives them all, with a tree that has an
/// `Error` node for each part that did not parse.
///
/// ```
/// use quartet_parsers::{Arena, Engine, pl0};
///
/// let arena = Arena::new();
/// let (tree, errors) = pl0::recover(Engine::ALL[0], &arena, "begin if x then write 1 + else read end");
/// assert_eq!(tree.to_tree().to_string(), "(block (begin (if x (write (+ 1 <error>)) (read <error>))))");
/// assert_eq!(errors.iter().map(|error| error.at).collect::<Vec<_>>(), [26, 36]);
/// ```
pub fn recover<'a>(
    engine: Engine,
    arena: &'a Arena,
    source: &'a str,
) -> (Block<'a>, Vec<SyntaxError>) {
    match SyntaxError::check_length(source) {
        Ok(()) => stack::with_room_for(source, || dispatch!(engine, recover(arena, source))),
        Err(error) => (Block::placeholder(Span::empty(0)), vec![error]),
    }
}

pub(super) fn outcome(engine: Engine, source: &str) -> Outcome {
    let arena = Arena::for_source(source);
    let (tree, errors) = recover(engine, &arena, source);
    Outcome::new(Some(tree.to_tree()), errors)
}

impl<'a> Name<'a> {
    /// The name, or else an error node at the place where it is lacking.
    fn repaired(name: Result<Lexeme<'a>, Span>) -> Self {
        name.map_or_else(Self::placeholder, Self::identifier)
    }
}

impl Placeholder for Block<'_> {
    fn placeholder(span: Span) -> Self {
        Self::new(BlockKind::Error, span)
    }
}

impl Placeholder for Declaration<'_> {
    fn placeholder(span: Span) -> Self {
        Self::new(DeclarationKind::Error, span)
    }
}

impl Placeholder for Constant<'_> {
    fn placeholder(span: Span) -> Self {
        Self::new(ConstantKind::Error, span)
    }
}

impl Placeholder for Type<'_> {
    fn placeholder(span: Span) -> Self {
        Self::new(TypeKind::Error, span)
    }
}

impl Placeholder for Statement<'_> {
    fn placeholder(span: Span) -> Self {
        Self::new(StatementKind::Error, span)
    }
}

impl Placeholder for Expr<'_> {
    fn placeholder(span: Span) -> Self {
        Self::new(ExprKind::Error, span)
    }
}

impl Placeholder for Name<'_> {
    fn placeholder(span: Span) -> Self {
        Self::new(NameKind::Error, span)
    }
}
