//! Sets the versions in as many columns as the width allows.

use super::comparison::{Comparison, Version};
use crate::views::highlight::{Class, Line, Syntax};

/// The least width that anything is laid out for.
pub(crate) const NARROWEST: u16 = 20;

/// Lines are wrapped to make columns, but only down to this width.
const NARROWEST_COLUMN: usize = 64;

const GUTTER: &str = "   ";

/// How much further a wrapped line's continuation is indented.
const HANG: usize = 4;

pub(crate) fn lay_out(comparison: &Comparison, width: u16) -> Vec<Line> {
    let width = usize::from(width.max(NARROWEST));
    let definition = Syntax::Ebnf.highlight(&comparison.definition);
    let mut lines: Vec<_> = definition.iter().flat_map(|line| wrap(line, width)).collect();
    let versions = &comparison.versions;
    let counts =
        [versions.len(), versions.len().div_ceil(2).max(2), 2].map(|n| n.min(versions.len()));
    let widths = counts.into_iter().find_map(|count| columns(versions, count, width));
    let widths = widths
        .filter(|widths| widths.len() > 1)
        .unwrap_or_else(|| vec![width.min(widest(versions.iter()))]);
    for row in versions.chunks(widths.len()) {
        let panels: Vec<_> = row.iter().zip(&widths).map(|(it, &width)| panel(it, width)).collect();
        lines.push(Line::default());
        lines.extend(side_by_side(&panels, &widths));
    }
    lines
}

/// The widths of `count` columns, if there is room for them.
fn columns(versions: &[Version], count: usize, width: usize) -> Option<Vec<usize>> {
    let room = width.checked_sub(GUTTER.len() * (count - 1))?;
    let column = |index| widest(versions.iter().skip(index).step_by(count));
    let natural: Vec<_> = (0..count).map(column).collect();
    // The widest columns give way first.
    let capped = |cap: usize| natural.iter().map(|&width| width.min(cap)).collect::<Vec<_>>();
    let caps = NARROWEST_COLUMN..=natural.iter().copied().fold(NARROWEST_COLUMN, usize::max);
    caps.rev().map(capped).find(|widths| widths.iter().sum::<usize>() <= room)
}

fn widest<'v>(versions: impl Iterator<Item = &'v Version> + Clone) -> usize {
    let heading = |version: &Version| {
        let file = version.listings.first().map_or(0, |listing| listing.file.len());
        version.engine.len() + file + "──  ──  ──".chars().count()
    };
    let headings = versions.clone().map(heading);
    let listings = versions.flat_map(|version| &version.listings);
    let lines = listings.flat_map(|listing| listing.code.lines());
    lines.map(|line| line.chars().count()).chain(headings).fold(40, usize::max)
}

/// Each of a version's listings, under a rule that names its file.
fn panel(version: &Version, width: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, listing) in version.listings.iter().enumerate() {
        let mut heading = Line::new("── ", Class::Comment);
        if index == 0 {
            heading.push(&version.engine, Class::Heading);
            heading.push(if listing.file.is_empty() { " " } else { " ── " }, Class::Comment);
        } else {
            lines.push(Line::default());
        }
        heading
            .push(format!("{} {}", listing.file, "─".repeat(width)).trim_start(), Class::Comment);
        heading.0.truncate(width);
        lines.push(heading);
        let code = listing.syntax.highlight(&listing.code);
        lines.extend(wrap_all(&code, width));
    }
    lines
}

fn side_by_side(panels: &[Vec<Line>], widths: &[usize]) -> impl Iterator<Item = Line> {
    let height = panels.iter().map(Vec::len).max().unwrap_or(0);
    (0..height).map(move |row| {
        let (mut line, mut left) = (Line::default(), 0);
        for (panel, width) in panels.iter().zip(widths) {
            if let Some(part) = panel.get(row).filter(|part| part.width() > 0) {
                line.0.resize(left, (' ', Class::Plain));
                line.0.extend(&part.0);
            }
            left += width + GUTTER.len();
        }
        line
    })
}

/// Wraps each line. A comment that has to be wrapped is filled again as a whole paragraph, so that
/// no line of it is left with a word or two.
fn wrap_all(lines: &[Line], width: usize) -> Vec<Line> {
    let is_same_paragraph =
        |a: &Line, b: &Line| prose(a).zip(prose(b)).is_some_and(|(a, b)| a == b);
    let wrap_paragraph = |paragraph: &[Line]| {
        if paragraph.iter().all(|line| line.width() <= width) {
            return paragraph.to_vec();
        }
        let mut joined = paragraph[0].clone();
        for line in &paragraph[1..] {
            joined.0.extend(&line.0[prose(line).unwrap_or(1) - 1..]);
        }
        wrap(&joined, width)
    };
    lines.chunk_by(is_same_paragraph).flat_map(wrap_paragraph).collect()
}

/// Where the words start, if the line is a comment with running text.
fn prose(line: &Line) -> Option<usize> {
    let start = line.indent() + comment_marker(line, line.indent())?.len() + 1;
    line.0.get(start).filter(|&&(c, _)| c != ' ').map(|_| start)
}

/// The `//`, `///` or `#` of a comment that starts at `index`.
fn comment_marker(line: &Line, index: usize) -> Option<&'static str> {
    let comment = line.0[index..].iter().take_while(|&&(_, class)| class == Class::Comment);
    let start: String = comment.take(4).map(|&(c, _)| c).collect();
    ["///", "//", "#"].into_iter().find(|marker| start.starts_with(&format!("{marker} ")))
}

fn wrap(line: &Line, width: usize) -> Vec<Line> {
    let (mut lines, mut rest) = (Vec::new(), line.clone());
    while rest.width() > width {
        let (at, next) = comment_break(&rest, width).unwrap_or_else(|| {
            let hang = " ".repeat((line.indent() + HANG).min(width / 3));
            (best_break(&rest, width), Line::new(&hang, Class::Plain))
        });
        let tail = Line(rest.0.split_off(at));
        rest.0.truncate(rest.0.iter().rposition(|&(c, _)| c != ' ').map_or(0, |last| last + 1));
        lines.push(rest);
        rest = next;
        rest.0.extend(&tail.0[tail.indent()..]);
    }
    lines.push(rest);
    lines
}

/// If the line must be broken in a comment: where, and how the next line starts.
fn comment_break(line: &Line, width: usize) -> Option<(usize, Line)> {
    let (start, marker) = (0..width).find_map(|at| Some((at, comment_marker(line, at)?)))?;
    let is_space = |at: usize| line.0[at].0 == ' ';
    // A row of a table goes on under its last column.
    let text = start + marker.len() + 1;
    let column =
        (text + 2..width).rfind(|&at| is_space(at - 2) && is_space(at - 1) && !is_space(at));
    let indent = if start == line.indent() { start } else { line.indent() + HANG }.min(width / 4);
    let mut next = Line::new(&" ".repeat(indent), Class::Plain);
    let room = column.unwrap_or(0).min(width * 3 / 5).saturating_sub(indent).max(marker.len() + 1);
    next.push(&format!("{marker:room$}"), Class::Comment);
    let at = (text.max(next.width()) + 1..=width).rfind(|&at| is_space(at));
    Some((at.unwrap_or(width), next))
}

/// Where a person would break the line: in its right half, and inside as few brackets as can be.
pub(crate) fn best_break(line: &Line, width: usize) -> usize {
    let mut depth = 0;
    let mut best = (i32::MAX, width);
    for (index, pair) in line.0.windows(2).take(width).enumerate() {
        let ((before, class), (after, _)) = (pair[0], pair[1]);
        if class == Class::Plain {
            // An operator such as `<` or `->` is no bracket.
            let is_joined = index > 0 && !" -=".contains(line.0[index - 1].0);
            let opens = "([".contains(before) || before == '<' && is_joined;
            let closes = ")]".contains(before) || before == '>' && is_joined;
            depth += i32::from(opens) - i32::from(closes);
        }
        let awkwardness = match (before, after) {
            _ if index < width / 2 || class == Class::Literal && after != ' ' => continue,
            (',' | '{' | ')', ' ') | (')', '.') => 0,
            (_, ' ') => 3,
            ('(', _) if after != ')' => 4,
            _ => continue,
        };
        if 2 * depth + awkwardness <= best.0 {
            best = (2 * depth + awkwardness, index + 1);
        }
    }
    best.1
}

#[cfg(test)]
mod tests {
    use quartet_parsers::Language;

    use super::{super::Parsers, *};

    fn visible<'l>(lines: impl IntoIterator<Item = &'l Line>) -> String {
        lines
            .into_iter()
            .flat_map(|line| &line.0)
            .map(|&(c, _)| c)
            .filter(|c| !" /".contains(*c))
            .collect()
    }

    #[test]
    fn nothing_is_too_wide_and_wrapping_loses_nothing() {
        for language in Language::all() {
            for rule in [Parsers::Tuned, Parsers::EveryPlain]
                .into_iter()
                .flat_map(|parsers| Comparison::all(language, parsers))
            {
                for width in [NARROWEST, 80, 131, 300] {
                    let widest = lay_out(&rule, width).iter().map(Line::width).max().unwrap();
                    assert!(widest <= width.into(), "{} is {widest} wide in {width}", rule.name);
                }
                let code = Syntax::Rust.highlight(&rule.versions[0].listings[0].code);
                assert_eq!(visible(&wrap_all(&code, NARROWEST.into())), visible(&code));
            }
        }
    }

    fn wrapped(code: &str, width: usize) -> String {
        let lines = wrap_all(&Syntax::Rust.highlight(code), width);
        let text = |line: &Line| line.0.iter().map(|&(c, _)| c).collect::<String>();
        lines.iter().map(text).collect::<Vec<_>>().join("\n")
    }

    #[test]
    fn a_wrapped_comment_is_still_a_comment() {
        assert_eq!(
            wrapped("  /// One two three four five\n  /// six.\n  x();", 21),
            "  /// One two three\n  /// four five six.\n  x();"
        );
        assert_eq!(
            wrapped("f(x); // One two three four", 20),
            "f(x); // One two\n    // three four"
        );
        assert_eq!(
            wrapped("// A:\n//   b  one two three four", 20),
            "// A:\n//   b  one two\n//      three four"
        );
    }
}
