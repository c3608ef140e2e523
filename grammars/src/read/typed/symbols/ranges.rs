//! Ranges of characters, in the many ways that they are written.

use std::collections::HashSet;

use crate::read::typed::{
    layout::{Definition, Layout},
    lexeme::{Kind, Lexeme, rewritten},
    scan::enclosed::{is_regular_range, set},
};

/// Makes one lexeme of `"a" .. "z"`, `a-z` and `0 | 1 | … | 9`.
// given: D -> 0 | . . . | 2 | 'a'..'b' | x … y | 7-8
// reads: D = "0" | "1" | "2" | "a" | "b" | "x" | "y" | "7-8" ;
pub(crate) fn read(layout: &mut Layout) {
    // In `<letter> ::= A | … | Z`, a bare `A` is no rule even if `<A>` is one.
    let names = layout.definitions.iter().map(|rule| &rule.name);
    let heads =
        names.filter(|name| name.kind == Kind::Word).map(|name| name.text.clone()).collect();
    for Definition { body, .. } in &mut layout.definitions {
        *body = rewritten(body, |rest, _| spaced_dots(rest));
        *body = rewritten(body, |rest, _| range(rest, &heads));
    }
}

fn spaced_dots(rest: &[Lexeme]) -> Option<(Vec<Lexeme>, usize)> {
    let dots = rest.get(..3).filter(|dots| dots.iter().all(|dot| dot.is(".")))?;
    Some((vec![dots[0].spanning(dots, Kind::Mark, "...")], 3))
}

fn range(rest: &[Lexeme], heads: &HashSet<String>) -> Option<(Vec<Lexeme>, usize)> {
    let only = |text: &str| text.parse::<char>().ok();
    let end = |lexeme: &Lexeme| {
        only(&lexeme.text).filter(|_| {
            lexeme.kind == Kind::Quoted
                || lexeme.kind == Kind::Word && !heads.contains(&lexeme.text)
        })
    };
    let is_dash = |dash: &Lexeme| dash.is_any(&["-", "–"]) && rest[0].kind == Kind::Quoted;
    let (low, high, length) = match rest {
        [low, dots, high, ..] if dots.is_ellipsis() || is_dash(dots) => (end(low)?, end(high)?, 3),
        [low, bar, dots, high, ..] if bar.is_bar() && dots.is_ellipsis() && !high.is_bar() => {
            (end(low)?, end(high)?, 4)
        }
        [low, dots, bar, high, ..] if bar.is_bar() && dots.is_ellipsis() => {
            (end(low)?, end(high)?, 4)
        }
        [low, bar, dots, _, high, ..] if bar.is_bar() && dots.is_ellipsis() => {
            (end(low)?, end(high)?, 5)
        }
        [word, ..]
            if word.kind == Kind::Word
                && is_usual_range(&word.text)
                && !heads.contains(&word.text) =>
        {
            (only(&word.text[..1])?, only(&word.text[2..])?, 1)
        }
        _ => return None,
    };
    if low >= high || rest[0].kind != Kind::Quoted && !is_regular_range(low, high) {
        return None;
    }
    let (kind, members) = set(&[(low, high)], false);
    Some((vec![rest[0].spanning(&rest[..length], kind, members)], length))
}

/// Others, such as `a-b`, are more likely a difference or a name.
fn is_usual_range(word: &str) -> bool {
    matches!(word.as_bytes(), [b'0' | b'1', b'-', b'1'..=b'9'] | b"a-z" | b"A-Z" | b"a-f" | b"A-F")
}
