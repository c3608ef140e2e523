//! Markdown as the plain text that it would show.

use super::{
    Page, Replacement,
    blocks::{self, Fences},
    formulas, look_up,
};
use crate::{PieceKind, Span, read::typed::layout::Head};

/// What Markdown and HTML need to have escaped.
#[rustfmt::skip]
const ESCAPES: &[(&str, &str)] = &[
    ("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&"), ("&quot;", "\""), ("&nbsp;", " "),
    ("&emsp;", "  "), ("&rarr;", "→"), ("&epsilon;", "ε"), ("&lambda;", "λ"), ("&#124;", "|"),
    ("<br>", "\n"), ("<br/>", "\n"), ("<br />", "\n"), ("\\<", "<"), ("\\>", ">"), ("\\|", "|"),
    ("\\*", "*"), ("\\_", "_"), ("\\[", "["), ("\\]", "]"), ("\\\n", "\n"),
];

/// Whether some line is a fence, a table's ruler, or a rule with markup.
pub(super) fn is_used(text: &str) -> bool {
    text.lines().any(|line| {
        let start = unlabelled(line);
        let mut spans = line.split('`').skip(1).step_by(2);
        blocks::fence_tag(line).is_some()
            || is_table_ruler(line)
            || ["&lt;", "\\<", "**"].iter().any(|markup| starts_name(start, markup))
            || starts_name(start, "*")
                && start.split(' ').next().is_some_and(|it| it.ends_with('*'))
            || start.starts_with('`') && Head::of_text(&start.replace('`', "")).is_some()
            || spans.any(|span| Head::name_in_text(span).is_some()) && Head::of_text(line).is_none()
    })
}

// given: > \<list\> &rarr; **end** \| a \<list\><br>
// reads: list = "end" | "a" list ;
pub(super) fn unwrap(page: &mut Page) {
    unwrap_tables(page);
    formulas::unwrap(page, backticks, Head::name_in_text);
    let (mut fences, mut is_code) = (Fences::default(), false);
    let mut closer = None;
    page.rewrite(|behind, rest| {
        if behind.is_empty() || behind.ends_with('\n') {
            is_code = fences.is_code(rest.split('\n').next().unwrap_or(rest));
            if !is_code && rest.starts_with("> ") {
                return Some((String::new(), 2));
            }
        }
        if is_code {
            return None;
        }
        look_up(ESCAPES, rest).or_else(|| emphasis(behind, rest, &mut closer))
    });
}

/// The backticks of a line. In a rule whose name has none, they stay, as quotes.
// given: - `S → a T`⏎- `T` → `b` `T` | `c`
// reads: S = "a" T ; T = "b" T | "c" ;
// given: ```⏎```⏎S → `(` S `)` | `|`
// reads: S = "(" S ")" | "|" ;
fn backticks(line: &str) -> Vec<Span> {
    let first = line.find('`').unwrap_or(0);
    if Head::of_text(&line[..first]).is_some_and(|head| !head.is_caption()) {
        return Vec::new();
    }
    line.match_indices('`').map(|(at, _)| Span::new(at, at + 1)).collect()
}

/// Drops the stars around `**bold**` and `*italic*` words. `closer` is where the next ones are due.
// given: **S** → *T* * *T*⏎**T** → n
// reads: S = T "*" T ; T = "n" ;
fn emphasis(behind: &str, rest: &str, closer: &mut Option<(usize, usize)>) -> Replacement {
    if let Some((_, stars)) = closer.take_if(|(at, _)| *at == behind.len()) {
        return Some((String::new(), stars));
    }
    let stars = rest.bytes().take(3).take_while(|&byte| byte == b'*').count();
    if stars == 0 || behind.ends_with(|c: char| c.is_alphanumeric() || ")]>".contains(c)) {
        return None;
    }
    let inside = &rest[stars..];
    let length = inside.find(|c: char| c == '*' || c.is_whitespace()).filter(|&end| end > 0)?;
    inside[length..].starts_with(&rest[..stars]).then(|| {
        *closer = Some((behind.len() + stars + length, stars));
        (String::new(), stars)
    })
}

/// Drops a table's headings and the bars between its cells.
// given: | Name | | Body |⏎|---|---|---|⏎| S | → | a S \| b |
// reads: S = "a" S | "b" ;
fn unwrap_tables(page: &mut Page) {
    let lines: Vec<(usize, &str)> = page.lines().collect();
    let (mut edits, mut in_table) = (Vec::new(), false);
    for (index, &(at, line)) in lines.iter().enumerate() {
        let is_heading = lines.get(index + 1).is_some_and(|next| is_table_ruler(next.1));
        if is_heading || is_table_ruler(line) {
            edits.push((Span::new(at, at + line.len()), ""));
            in_table = true;
        } else if in_table && line.contains('|') {
            let bars = line.match_indices('|').filter(|&(bar, _)| !line[..bar].ends_with('\\'));
            edits.extend(bars.map(|(bar, _)| (Span::new(at + bar, at + bar + 1), " ")));
        } else {
            in_table = false;
        }
    }
    for &(heading, _) in edits.iter().filter(|(_, new)| new.is_empty()) {
        page.pass_over(PieceKind::Prose, heading);
    }
    page.edit(edits);
}

fn is_table_ruler(line: &str) -> bool {
    line.contains('|') && line.contains("---") && line.chars().all(|c| "|-: ".contains(c))
}

/// A line without its indent, number or bullet.
fn unlabelled(line: &str) -> &str {
    let line =
        line.trim_start_matches(|c: char| c.is_ascii_digit() || " \t\u{feff}>-.()".contains(c));
    line.strip_prefix("* ").unwrap_or(line)
}

fn starts_name(text: &str, markup: &str) -> bool {
    text.strip_prefix(markup)
        .is_some_and(|name| name.starts_with(|c: char| c.is_alphabetic() || c == '<'))
}
