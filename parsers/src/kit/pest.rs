//! The kit for pest: runs a grammar, reads its error, and helps to walk its pairs.
//!
//! When a parse fails, pest lists the named rules that it tried at the furthest place. A rule that
//! failed at its first token is listed in place of its tokens, so the language gives its FIRST set.
//!
//! The grammars write their blanks out as `ws*`, in `${ }` rules. pest's own skipping is slower,
//! and lets a pair run on over the blanks after its last token.

use std::fmt::Debug;

use pest::{
    Parser, RuleType,
    error::{ErrorVariant, InputLocation},
    iterators::{Pair, Pairs},
};
use quartet_grammars::{ErrorKind, Span, SyntaxError};

use crate::token::{Lexeme, TokenKind, TokenSet};

/// The `Rule` enum that pest derives from a language's grammar.
pub(crate) trait Rules: RuleType {
    type Parser: Parser<Self>;
    type Token: TokenKind;

    /// The silent rule for the whole input.
    const INPUT: Self;
    const TOO_DEEP: Self;

    /// The tokens that can start this rule, if an error can list it.
    fn first(self) -> TokenSet;
}

/// Parses the whole of `source`, and gives the pair of the start rule.
pub(crate) fn run<R: Rules>(source: &str) -> Result<Pair<'_, R>, SyntaxError> {
    let error = match R::Parser::parse(R::INPUT, source) {
        Ok(mut pairs) => return Ok(part(&mut pairs)),
        Err(error) => error,
    };
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    match error.variant {
        ErrorVariant::ParsingError { positives, .. } if !positives.contains(&R::TOO_DEEP) => {
            let expected =
                positives.into_iter().map(R::first).fold(TokenSet::EMPTY, TokenSet::union);
            Err(expected.error::<R::Token>(ErrorKind::Unexpected, at))
        }
        // pest's only other error is that its own call limit, or the stack, ran out.
        _ => Err(SyntaxError::new(ErrorKind::TooDeep, at)),
    }
}

/// The first `N` pairs inside `pair`, which its rule guarantees.
pub(crate) fn parts<R: RuleType, const N: usize>(pair: Pair<'_, R>) -> [Pair<'_, R>; N] {
    let mut inner = pair.into_inner();
    std::array::from_fn(|_| part(&mut inner))
}

/// The next pair, which the rule guarantees.
pub(crate) fn part<'a, R>(pairs: &mut impl Iterator<Item = Pair<'a, R>>) -> Pair<'a, R> {
    pairs.next().expect("the rule has this part")
}

/// Ends a `match` that names all that the grammar can give. The compiler cannot check a walk
/// against its grammar, so a rule or an operator that is added to only one of them stops here.
#[cold]
#[track_caller]
pub(crate) fn unexpected(found: impl Debug) -> ! {
    unreachable!("the walk does not know {found:?}")
}

/// A token's text and place.
pub(crate) fn lexeme<R: RuleType>(token: Pair<'_, R>) -> Lexeme<'_> {
    let span = token.as_span();
    Lexeme { text: span.as_str(), span: Span::new(span.start(), span.end()) }
}

/// From a pair's first token to its last.
pub(crate) fn span<R: RuleType>(pair: &Pair<'_, R>) -> Span {
    let span = pair.as_span();
    Span::new(span.start(), span.end())
}

/// Folds the pairs of `operand ~ (operator ~ operand)*` from the left. `join` gets the left
/// operand, the operator's text, the right operand, and the span of all three.
pub(crate) fn chain<'a, R: RuleType, O>(
    pair: Pair<'a, R>,
    operand: impl Fn(Pair<'a, R>) -> O,
    join: impl Fn(O, &'a str, O, Span) -> O,
) -> O {
    let mut inner = pair.into_inner();
    let first = part(&mut inner);
    // Most operands stand alone, and then need no span.
    if inner.is_empty() {
        return operand(first);
    }
    chain_from(span(&first), operand(first), inner, operand, join)
}

/// Like [`chain`], when the first operand has been built already.
pub(crate) fn chain_from<'a, R: RuleType, O>(
    start: Span,
    mut left: O,
    mut rest: Pairs<'a, R>,
    operand: impl Fn(Pair<'a, R>) -> O,
    join: impl Fn(O, &'a str, O, Span) -> O,
) -> O {
    while !rest.is_empty() {
        let (operator, right) = (part(&mut rest), part(&mut rest));
        let span = start.to(span(&right));
        left = join(left, operator.as_str(), operand(right), span);
    }
    left
}
