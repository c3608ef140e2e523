//! Where each rule of an ABNF file begins and ends, also when it is pasted from an RFC.

use crate::{
    Span,
    read::cursor::{Cursor, Result},
};

pub(super) const COMMENTS: &[(&str, Option<&str>)] = &[(";", None)];

pub(super) struct Definition<'t> {
    pub(super) name: &'t str,
    pub(super) span: Span,
    /// Whether it is written with `=/`.
    pub(super) adds: bool,
    pub(super) body: Span,
}

/// Blanks out the footer and the header that an RFC has around each page's end. Neither could be
/// a line of ABNF.
pub(super) fn without_page_breaks(text: &str) -> String {
    let mut follows_footer = false;
    let kept = |line: &str| {
        let words = line.trim();
        let at_margin = !line.trim_start_matches('\u{c}').starts_with(is_blank);
        let is_dropped = is_footer(words) || (at_margin || follows_footer) && is_header(words);
        follows_footer = is_footer(words) || follows_footer && words.is_empty();
        if is_dropped { " ".repeat(line.len() - 1) + "\n" } else { line.into() }
    };
    text.split_inclusive(['\n', '\r']).map(kept).collect()
}

/// `Crocker & Overell   Standards Track   [Page 7]`
fn is_footer(line: &str) -> bool {
    let parts = line.strip_suffix(']').and_then(|rest| rest.rsplit_once("[Page "));
    parts.is_some_and(|(before, page)| page.parse::<u32>().is_ok() && !before.contains([';', '"']))
}

/// `RFC 5234   ABNF   January 2008`
fn is_header(line: &str) -> bool {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        ["RFC", number, ..] => number.parse::<u32>().is_ok(),
        ["Internet-Draft" | "INTERNET-DRAFT", title, ..] => !title.starts_with(['=', ';']),
        _ => false,
    }
}

/// A rule goes on over the lines that are indented further than its name.
pub(super) fn definitions(text: &str) -> Result<Vec<Definition<'_>>> {
    let (mut cursor, mut definitions, mut margin) =
        (Cursor::new(text), Vec::<Definition<'_>>::new(), 0);
    while cursor.peek().is_some() {
        cursor.take_while(|c| matches!(c, '\n' | '\r'));
        let indent = cursor.take_while(is_blank).chars().count();
        let start = cursor.at;
        if let Some((name, adds)) = head(&mut cursor) {
            let span = Span::new(start, start + name.len());
            definitions.push(Definition { name, span, adds, body: Span::empty(cursor.at) });
            margin = indent + 1;
        }
        let goes_on = indent >= margin || cursor.at > start;
        let line = cursor.take_line();
        match definitions.last_mut() {
            _ if line.is_empty() || line.starts_with(';') => {}
            Some(last) if goes_on => last.body = last.body.to(Span::empty(cursor.at)),
            _ => {
                let message = "this line is no rule of ABNF; a comment starts with `;`, and a rule goes on only in lines that are indented further";
                return Err(cursor.error_since(start, message));
            }
        }
    }
    Ok(definitions)
}

pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\n' | '\r')
}

/// Moves past `name =` or `name =/`, if that is next.
pub(super) fn head<'t>(cursor: &mut Cursor<'t>) -> Option<(&'t str, bool)> {
    let mut ahead = *cursor;
    ahead.take_while(is_blank);
    let name = name(&mut ahead)?;
    ahead.skip_blanks(COMMENTS).ok()?;
    ahead.eat("=").then(|| {
        *cursor = ahead;
        (name, cursor.eat("/"))
    })
}

/// ABNF has no `_` in names, but some published grammars do.
pub(super) fn name<'t>(cursor: &mut Cursor<'t>) -> Option<&'t str> {
    cursor.peek().filter(char::is_ascii_alphabetic)?;
    Some(cursor.take_while(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_')))
}
