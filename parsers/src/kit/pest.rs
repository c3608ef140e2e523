//! The kit for pest: runs a grammar, reads its error, and helps to walk its pairs.
//!
//! Every token is a named rule, so that pest lists it when it fails. But when a larger rule fails
//! at its first token, pest lists that rule instead, and the language gives its FIRST set.

use pest::{
    Parser, RuleType,
    error::{ErrorVariant, InputLocation},
    iterators::Pair,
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
    /// Whether trimming finds a pair's last token: there are no comments, and no token ends in a blank.
    const TRIMS: bool = true;

    /// The tokens that can start this rule.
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
#[inline]
pub(crate) fn parts<R: RuleType, const N: usize>(pair: Pair<'_, R>) -> [Pair<'_, R>; N] {
    let mut inner = pair.into_inner();
    std::array::from_fn(|_| part(&mut inner))
}

/// The next pair, which the rule guarantees.
#[inline]
pub(crate) fn part<'a, R>(pairs: &mut impl Iterator<Item = Pair<'a, R>>) -> Pair<'a, R> {
    pairs.next().expect("the rule has this part")
}

/// A token's text and place.
#[inline]
pub(crate) fn lexeme<R: RuleType>(token: Pair<'_, R>) -> Lexeme<'_> {
    let span = token.as_span();
    Lexeme { text: span.as_str(), span: Span::new(span.start(), span.end()) }
}

/// From a pair's first token to its last. pest's own span may run on over white space, since `~`
/// skips that even when the `?` or `*` after it matches nothing.
#[inline]
pub(crate) fn span<R: Rules>(pair: &Pair<'_, R>) -> Span {
    let whole = pair.as_span();
    let text = whole.as_str();
    if R::TRIMS {
        return Span::new(whole.start(), whole.start() + text.trim_ascii_end().len());
    }
    let mut last = pair.clone();
    // A comment is followed by a line end, unless it ends the input.
    if text.ends_with([' ', '\t', '\r', '\n']) || whole.end() == whole.get_input().len() {
        while let Some(child) = last.clone().into_inner().next_back() {
            last = child;
        }
    }
    Span::new(whole.start(), last.as_span().end())
}

/// Folds the pairs of `operand ~ (operator ~ operand)*` from the left. `join` gets the left
/// operand, the operator's rule, the right operand, and the span of all three.
#[inline]
pub(crate) fn chain<'a, R: Rules, O>(
    pair: Pair<'a, R>,
    operand: impl Fn(Pair<'a, R>) -> O,
    join: impl Fn(O, R, O, Span) -> O,
) -> O {
    let start = pair.as_span().start();
    let mut inner = pair.into_inner();
    let first = operand(part(&mut inner));
    chain_from(start, first, inner, operand, join)
}

/// Like [`chain`], when the first operand has been built already.
#[inline]
pub(crate) fn chain_from<'a, R: Rules, O>(
    start: usize,
    mut left: O,
    mut rest: impl Iterator<Item = Pair<'a, R>>,
    operand: impl Fn(Pair<'a, R>) -> O,
    join: impl Fn(O, R, O, Span) -> O,
) -> O {
    while let (Some(operator), Some(right)) = (rest.next(), rest.next()) {
        let span = Span::new(start, span(&right).end());
        left = join(left, operator.as_rule(), operand(right), span);
    }
    left
}
