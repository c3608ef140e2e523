//! What a failing input is blamed on.

use std::{collections::BTreeSet, ops::Range, rc::Rc};

use quartet_grammars::TokenKind;

use super::{
    shape::{Shape, class_of, outline},
    witness::Witness,
};
use crate::{
    Fault,
    generate::{Model, vocabulary::reads_as},
    parts::{Part, is_keyword, is_one_character, is_over_characters, is_spelt},
    symbols::{Symbol, TokenId, terminal_of},
};

/// Characters that few grammars have a use for. A parser that takes most of them takes anything.
const MARKS: [&str; 5] = ["!", "~", "|", "@", "^"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Cause {
    pub(super) parser: Option<usize>,
    pub(super) fault: Fault,
    pub(super) blame: Blame,
}

/// Each variant has an input that it stands for, from a JSON parser with that fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Blame {
    /// `[0,]`: these tokens, inside those rules.
    Phrase(BTreeSet<Symbol>, Vec<TokenId>),
    /// `"\/"`: this kind of text, in this rule or token. Between tokens it has no rule, and nor
    /// has the case of a letter or a digit from outside ASCII, which a parser treats alike everywhere.
    Text(Option<Symbol>, Shape),
    /// `1e309`: a number past a limit, known by the parser's message or else by its place.
    Number(Rc<str>, Option<Field>),
    /// `{"":0,"":0}`: a name that is used twice.
    Twins,
    /// `0`, where `[0]` passes.
    Top,
    /// `0a`: anything may follow.
    Rest,
    /// `[[[…]]]`: a text that cannot be made short, with this message and these odd tokens.
    Size(Rc<str>, BTreeSet<Shape>),
    /// A text with this outline, for which there is no control.
    Whole(Shape),
    /// What the parser itself names: the line of a panic, or a token that it fails to expect.
    Named(String),
    /// `"é"0`: the error is wrong after tokens that are spelt so.
    Spelling(BTreeSet<Shape>),
    /// ` `: the error is wrong after this token, at this kind of character.
    Site(Option<TokenId>, Option<char>),
    /// `[0,`: too much is expected after this token.
    After(Option<TokenId>),
}

/// The rule or token of a number, and the character of that part which comes before it.
pub(super) type Field = (Symbol, Option<char>);

/// The smallest part that holds the hole, and says more than a rule such as `DIGIT` or `true` does.
pub(super) fn culprit(model: &Model, parts: &[Part], hole: &Range<usize>) -> Option<usize> {
    parts.iter().rposition(|Part { symbol, span, parent }| {
        let holds = match hole.is_empty() && parent.is_some() {
            true => span.start < hole.start && hole.end < span.end,
            false => span.start <= hole.start && hole.end <= span.end,
        };
        holds
            && match symbol {
                Symbol::Terminal(_) => is_spelt(model, *symbol),
                Symbol::Nonterminal(_) => {
                    !is_one_character(model, *symbol) && !is_keyword(model, *symbol)
                }
            }
    })
}

/// The blame for the `hole` of a failing text, which lies in a part whose text is `whole`.
/// The `rules` are those of that part and of each one round it.
pub(super) fn of_text(
    witness: &mut Witness<'_>,
    (text, hole): (&str, &Range<usize>),
    good: &str,
    (rules, whole): (&[Symbol], &str),
) -> Blame {
    let (model, bad, symbol) = (witness.model(), &text[hole.clone()], rules[0]);
    if bad.eq_ignore_ascii_case(good) {
        return Blame::Text(None, vec!['A']);
    }
    let is_overlooked = model.reference.check(text).is_err();
    let mut shows =
        |new: &&&str| witness.shows(&[&text[..hole.start], new, &text[hole.end..]].concat());
    let is_lacking = is_overlooked && bad.is_empty();
    // A tab that the grammar allows is a blank, and one that it doesn't is a control character.
    let class = |c: char| class_of(if c == '\t' && !is_overlooked { ' ' } else { c });
    let mut classes: Shape = if is_lacking { good } else { bad }.chars().map(class).collect();
    classes.dedup();
    // Where whole tokens are to blame, it does not matter how they are spelt.
    let is_phrase = !is_over_characters(model) && (symbol.nonterminal().is_some() || bad == whole);
    let tokens = model.reference.lexer().tokens(whole).filter(|it| it.kind != TokenKind::Skipped);
    let phrase = tokens.map(terminal_of).collect::<Option<Vec<_>>>();
    if let Some(phrase) =
        phrase.filter(|_| is_phrase && !is_lacking && (bad.len() > 1 || bad != whole))
    {
        return Blame::Phrase(rules.iter().copied().collect(), phrase);
    }
    match classes[..] {
        [_] if !is_lacking && MARKS.iter().filter(&mut shows).nth(MARKS.len() / 2).is_some() => {
            Blame::Text(Some(symbol), vec!['!'])
        }
        ['é'] if is_overlooked && bad.starts_with(char::is_numeric) => Blame::Text(None, classes),
        // `true` and `null` are two words, where `\a` and `\x` are two of a kind.
        ['a'] if bad.len() <= 1 => Blame::Text(Some(symbol), classes),
        ['0' | ' ' | '\t' | 'é'] => Blame::Text(Some(symbol), classes),
        [_] if is_lacking => Blame::Text(Some(symbol), classes),
        // A token has no rules inside it to say where, so the rest of its text has to.
        _ => {
            Blame::Text(Some(symbol), outline(if is_over_characters(model) { bad } else { whole }))
        }
    }
}

/// Whether `bad` stands between two tokens, and is a blank or would do as ill at either end.
pub(super) fn is_gap(
    witness: &mut Witness<'_>,
    bad: &str,
    control: &str,
    filled: &Range<usize>,
) -> bool {
    let (model, good) = (witness.model(), &control[filled.clone()]);
    let lexer = model.reference.lexer();
    let tokens = lexer.tokens(control).filter(|token| token.kind != TokenKind::Skipped);
    let mut spans = tokens.map(|token| token.span.range());
    let is_between = !is_over_characters(model)
        && (good.is_empty() || reads_as(lexer, good, TokenKind::Skipped))
        && !spans.any(|span| span.start < filled.end && filled.start < span.end);
    let mut at_ends = [[bad, control], [control, bad]].into_iter().map(|texts| texts.concat());
    is_between
        && (bad.starts_with(|c: char| c.is_whitespace() || c.is_control())
            || bad.len() > 1 && at_ends.all(|text| witness.shows(&text)))
}
