//! Cuts a file for yacc or Bison into lexemes. Code, types and the epilogue are passed over.

use crate::{
    Span,
    read::cursor::{C_COMMENTS, Cursor, Result},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind<'t> {
    Name(&'t str),
    /// A name that has `:` after it.
    Head(&'t str),
    /// `'+'`
    Character(String),
    /// `"+"`, which may be a token's alias.
    Text(String),
    Number(&'t str),
    Directive(&'t str),
    /// `{ … }`, `%{ … %}`, `<type>` or `[label]`.
    Passed,
    /// `%?{ … }`
    Predicate,
    /// `%%`
    Section,
    /// One of `| ; = ,`.
    Mark(char),
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme<'t> {
    pub(super) kind: Kind<'t>,
    pub(super) span: Span,
}

pub(super) fn scan(text: &str) -> Result<Vec<Lexeme<'_>>> {
    let (mut cursor, mut lexemes, mut sections) = (Cursor::new(text), Vec::new(), 0);
    while sections < 2 {
        cursor.skip_blanks(C_COMMENTS)?;
        let (start, Some(first)) = (cursor.at, cursor.peek()) else { break };
        let kind = lexeme(&mut cursor, first)?;
        sections += usize::from(kind == Kind::Section);
        let end = if let Kind::Head(name) = kind { start + name.len() } else { cursor.at };
        lexemes.push(Lexeme { kind, span: Span::new(start, end) });
    }
    Ok(lexemes)
}

fn lexeme<'t>(cursor: &mut Cursor<'t>, first: char) -> Result<Kind<'t>> {
    let start = cursor.at;
    Ok(match first {
        '%' if cursor.eat("%%") => Kind::Section,
        '%' if cursor.enclosed("%{", "%}")?.is_some() => Kind::Passed,
        '%' if cursor.eat("%?") => {
            cursor.skip_code('{', '}')?;
            Kind::Predicate
        }
        '%' => {
            cursor.take();
            Kind::Directive(cursor.take_while(is_in_name))
        }
        '{' => cursor.skip_code('{', '}').map(|()| Kind::Passed)?,
        '[' => cursor.enclosed("[", "]").map(|_| Kind::Passed)?,
        '<' => type_tag(cursor).map(|()| Kind::Passed)?,
        '\'' => Kind::Character(quoted(cursor, first)?),
        '"' => Kind::Text(quoted(cursor, first)?),
        // An alias that is marked for translation.
        '_' if cursor.rest().starts_with("_(\"") => {
            cursor.eat("_(");
            let text = quoted(cursor, '"')?;
            cursor.expect(")").map(|()| Kind::Text(text))?
        }
        '0'..='9' => Kind::Number(cursor.take_while(|c| c.is_ascii_alphanumeric())),
        '|' | ';' | '=' | ',' => {
            cursor.take();
            Kind::Mark(first)
        }
        _ if first.is_alphabetic() || matches!(first, '_' | '.') => name(cursor)?,
        _ => {
            cursor.take();
            return Err(cursor.error_since(
                start,
                "this means nothing here; if it is a token, put it in quotes",
            ));
        }
    })
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | '-')
}

/// The colon tells where a rule starts, so that the `;` before it may be left out.
fn name<'t>(cursor: &mut Cursor<'t>) -> Result<Kind<'t>> {
    let (name, mut ahead) = (cursor.take_while(is_in_name), *cursor);
    ahead.skip_blanks(C_COMMENTS)?;
    ahead.enclosed("[", "]")?;
    ahead.skip_blanks(C_COMMENTS)?;
    if !ahead.eat(":") {
        return Ok(Kind::Name(name));
    }
    *cursor = ahead;
    Ok(Kind::Head(name))
}

/// Such as `<std::vector<int>>`.
fn type_tag(cursor: &mut Cursor<'_>) -> Result<()> {
    let (start, mut depth) = (cursor.at, 0_usize);
    loop {
        match cursor.take() {
            Some('-') => _ = cursor.eat(">"),
            Some('<') => depth += 1,
            Some('>') if depth == 1 => return Ok(()),
            Some('>') => depth -= 1,
            Some('\n') | None => return Err(cursor.error_since(start, "this `<` has no `>`")),
            Some(_) => {}
        }
    }
}

fn quoted(cursor: &mut Cursor<'_>, quote: char) -> Result<String> {
    let (start, mut text) = (cursor.at, String::new());
    cursor.take();
    loop {
        match cursor.take() {
            Some(last) if last == quote => return Ok(text),
            Some('\\') => text.push(escape(cursor)?),
            Some('\n') | None => {
                return Err(cursor.error_since(start, "this quote is not closed on its line"));
            }
            Some(character) => text.push(character),
        }
    }
}

/// What follows a backslash, as in C.
fn escape(cursor: &mut Cursor<'_>) -> Result<char> {
    let start = cursor.at - 1;
    let character = match cursor.peek() {
        Some('0'..='7') => code(cursor, 3, 8),
        _ => match cursor.take() {
            Some('u') => code(cursor, 4, 16),
            Some('x' | 'U') => code(cursor, 8, 16),
            Some(itself @ ('\\' | '\'' | '"' | '?')) => Some(itself),
            // These stand for the codes 7 to 13.
            letter => letter.and_then(|it| "abtnvfr".find(it)).map(|at| char::from(7 + at as u8)),
        },
    };
    character.ok_or_else(|| cursor.error_since(start, "C has no such escape"))
}

/// The character whose code is next, in at most so many digits.
fn code(cursor: &mut Cursor<'_>, most: usize, radix: u32) -> Option<char> {
    let length = cursor.rest().chars().take(most).take_while(|c| c.is_digit(radix)).count();
    cursor.at += length;
    char::from_u32(u32::from_str_radix(cursor.since(cursor.at - length), radix).ok()?)
}
