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
    let counts = [versions.len(), versions.len().div_ceil(2), 2];
    let widths = counts.into_iter().find_map(|count| columns(versions, count, width));
    let widths = widths.unwrap_or_else(|| vec![width.min(widest(versions.iter()))]);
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

fn widest<'v>(versions: impl Iterator<Item = &'v Version>) -> usize {
    let listings = versions.flat_map(|version| &version.listings);
    let lines = listings.flat_map(|listing| listing.code.lines());
    // A heading needs some room too.
    lines.map(|line| line.chars().count()).fold(40, usize::max)
}

/// Each of a version's listings, under a rule that names its file.
fn panel(version: &Version, width: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, listing) in version.listings.iter().enumerate() {
        let mut heading = Line::new("── ", Class::Comment);
        if index == 0 {
            heading.push(version.engine, Class::Heading);
            heading.push(" ── ", Class::Comment);
        } else {
            lines.push(Line::default());
        }
        heading.push(&format!("{} {}", listing.file, "─".repeat(width)), Class::Comment);
        heading.0.truncate(width);
        lines.push(heading);
        let code = Syntax::of_file(listing.file).highlight(&listing.code);
        lines.extend(code.iter().flat_map(|line| wrap(line, width)));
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

fn wrap(line: &Line, width: usize) -> Vec<Line> {
    let hang = " ".repeat((line.indent() + HANG).min(width / 3));
    let (mut lines, mut rest) = (Vec::new(), line.clone());
    while rest.width() > width {
        let tail = Line(rest.0.split_off(best_break(&rest, width)));
        rest.0.truncate(rest.0.iter().rposition(|&(c, _)| c != ' ').map_or(0, |last| last + 1));
        lines.push(rest);
        rest = Line::new(&hang, Class::Plain);
        rest.0.extend(&tail.0[tail.indent()..]);
    }
    lines.push(rest);
    lines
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

    use super::*;

    fn visible<'l>(lines: impl IntoIterator<Item = &'l Line>) -> String {
        lines.into_iter().flat_map(|line| &line.0).map(|&(c, _)| c).filter(|&c| c != ' ').collect()
    }

    #[test]
    fn nothing_is_too_wide_and_wrapping_loses_nothing() {
        for language in Language::all() {
            for rule in Comparison::all(language, false) {
                for width in [NARROWEST, 80, 131, 300] {
                    let widest = lay_out(&rule, width).iter().map(Line::width).max().unwrap();
                    assert!(widest <= width.into(), "{} is {widest} wide in {width}", rule.name);
                }
                for line in Syntax::Rust.highlight(&rule.versions[2].listings[0].code) {
                    assert_eq!(visible(&wrap(&line, NARROWEST.into())), visible([&line]));
                }
            }
        }
    }
}
