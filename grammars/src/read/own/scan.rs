//! Cuts a file in our notation into lexemes.

use crate::{
    Span,
    read::cursor::{Cursor, Result},
};

const COMMENTS: &[(&str, Option<&str>)] =
    &[("#", None), ("//", None), ("/*", Some("*/")), ("(*", Some("*)"))];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name(String),
    /// `name:`, straight before an item.
    Label(String),
    Literal(String),
    /// `"text"i`
    AnyCase(String),
    Regex(String),
    /// `""`
    Empty,
    /// `?`, `*`, `+` or `{2,5}`: the fewest rounds, and the most.
    Postfix(usize, Option<usize>),
    /// One of `= ; | ( ) [ ] { }`.
    Mark(char),
    Directive(String),
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

pub(super) fn scan(text: &str) -> Result<Vec<Lexeme>> {
    let (mut cursor, mut lexemes) = (Cursor::new(text), Vec::new());
    loop {
        let last_end = cursor.at;
        cursor.skip_blanks(COMMENTS)?;
        let (start, Some(first)) = (cursor.at, cursor.peek()) else {
            return Ok(lexemes);
        };
        let kind = match first {
            '{' if start == last_end && cursor.rest()[1..].starts_with(is_in_count) => {
                count(&mut cursor)?
            }
            '"' | '\'' => literal(&mut cursor, first)?,
            '/' => regex(&mut cursor)?,
            '<' | '⟨' => angled(&mut cursor)?,
            _ if is_in_word(first) && !first.is_ascii_digit() => {
                let word = word(&mut cursor).into();
                let after = cursor.rest().strip_prefix(':');
                let is_label = after.is_some_and(|item| item.starts_with(starts_item));
                if is_label && cursor.eat(":") { Kind::Label(word) } else { Kind::Name(word) }
            }
            _ => mark(&mut cursor)?,
        };
        lexemes.push(Lexeme { kind, span: cursor.span_since(start) });
    }
}

fn mark(cursor: &mut Cursor<'_>) -> Result<Kind> {
    let start = cursor.at;
    Ok(match cursor.take() {
        Some('?') => Kind::Postfix(0, Some(1)),
        Some('*') => Kind::Postfix(0, None),
        Some('+') => Kind::Postfix(1, None),
        Some('%') => Kind::Directive(word(cursor).into()),
        Some(mark @ ('=' | ';' | '|' | '(' | ')' | '[' | ']' | '{' | '}')) => Kind::Mark(mark),
        _ => {
            return Err(cursor.error_since(
                start,
                "this means nothing here; if it is a terminal, put it in quotes",
            ));
        }
    })
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn starts_item(character: char) -> bool {
    is_in_word(character) || "\"'/<⟨([{".contains(character)
}

fn is_in_count(character: char) -> bool {
    character.is_ascii_digit() || character == ','
}

/// Such as `if-then'`.
fn word<'t>(cursor: &mut Cursor<'t>) -> &'t str {
    let start = cursor.at;
    cursor.take_while(is_in_word);
    while cursor.rest().strip_prefix('-').is_some_and(|rest| rest.starts_with(is_in_word)) {
        cursor.take();
        cursor.take_while(is_in_word);
    }
    cursor.take_while(|c| c == '\'');
    cursor.since(start)
}

fn angled(cursor: &mut Cursor<'_>) -> Result<Kind> {
    let start = cursor.at;
    let (closer, barred) =
        if cursor.take() == Some('<') { (">", "<>|\r\n") } else { ("⟩", "⟩\r\n") };
    let words: Vec<&str> = cursor.take_while(|c| !barred.contains(c)).split_whitespace().collect();
    cursor.expect(closer)?;
    match words.first() {
        Some(first) if first.starts_with(is_in_word) => Ok(Kind::Name(words.join(" "))),
        _ => Err(cursor.error_since(start, "a name starts with a letter or a digit")),
    }
}

/// `{3}`, `{2,5}`, `{2,}` or `{,5}`.
fn count(cursor: &mut Cursor<'_>) -> Result<Kind> {
    let start = cursor.at;
    cursor.take();
    let min = cursor.number(10).unwrap_or(0) as usize;
    let max = if cursor.eat(",") {
        cursor.take_while(|c| c == ' ');
        cursor.number(10).map(|max| max as usize)
    } else {
        Some(min)
    };
    cursor.expect("}")?;
    if max.is_some_and(|max| max < min) {
        return Err(cursor.error_since(start, "the fewest rounds must come first"));
    }
    Ok(Kind::Postfix(min, max))
}

fn literal(cursor: &mut Cursor<'_>, quote: char) -> Result<Kind> {
    let (start, mut text) = (cursor.at, String::new());
    cursor.take();
    loop {
        match cursor.take() {
            Some(last) if last == quote => break,
            Some('\\') => text.push(escape(cursor)?),
            Some('\n' | '\r') | None => {
                return Err(cursor.error_since(start, "this quote is not closed on its line"));
            }
            Some(character) => text.push(character),
        }
    }
    Ok(match cursor.since(start).trim_matches(quote) {
        "" | "ε" => Kind::Empty,
        _ if takes_suffix_i(cursor) => Kind::AnyCase(text),
        _ => Kind::Literal(text),
    })
}

fn takes_suffix_i(cursor: &mut Cursor<'_>) -> bool {
    word(&mut { *cursor }) == "i" && cursor.eat("i")
}

/// What follows a backslash.
fn escape(cursor: &mut Cursor<'_>) -> Result<char> {
    let start = cursor.at - 1;
    let hex = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
    let character = match cursor.take() {
        Some('n') => Some('\n'),
        Some('r') => Some('\r'),
        Some('t') => Some('\t'),
        Some(itself @ ('\\' | '"' | '\'')) => Some(itself),
        Some('x') => cursor.rest().get(..2).and_then(hex).inspect(|_| cursor.at += 2),
        Some('u') => cursor.enclosed("{", "}")?.and_then(hex),
        _ => None,
    };
    character.ok_or_else(|| {
        cursor.error_since(start, "this is no escape; a backslash is written `\\\\`")
    })
}

/// A slash inside a class does not end the pattern.
fn regex(cursor: &mut Cursor<'_>) -> Result<Kind> {
    let (start, mut in_class) = (cursor.at, false);
    cursor.take();
    loop {
        match cursor.take() {
            Some('/') if !in_class => break,
            Some('\\') => _ = cursor.take(),
            Some(bracket @ ('[' | ']')) => in_class = bracket == '[',
            Some('\n' | '\r') | None => {
                return Err(cursor.error_since(start, "this pattern is not closed on its line"));
            }
            Some(_) => {}
        }
    }
    let regex = cursor.since(start + 1).strip_suffix('/').unwrap_or_default();
    Ok(Kind::Regex(if takes_suffix_i(cursor) { format!("(?i:{regex})") } else { regex.into() }))
}
