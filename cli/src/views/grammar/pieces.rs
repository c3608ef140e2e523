//! A grammar file with each piece marked: what it was read as, or why it was passed over.

use std::fmt::{self, Display, Formatter};

use anstyle::Style;
use quartet_grammars::{PieceKind, Reading};

use crate::text::{
    escape,
    style::{ACCENT, BOLD, Colour, DIM, ERROR, TOKEN},
};

/// A part of a line. White space between pieces has no kind.
type Part<'t> = (Option<PieceKind>, &'t str);

const KEY: [PieceKind; 5] = [
    PieceKind::Head,
    PieceKind::Name,
    PieceKind::Terminal,
    PieceKind::Notation,
    PieceKind::Directive,
];

const NO_PIECES: &str = "This notation has a definition, so nothing in the file is guessed at, \
                         and there is nothing to mark.";

/// The letter under a piece, its colour, and what it is.
const fn look(kind: PieceKind) -> (&'static str, Style, &'static str) {
    match kind {
        PieceKind::Head => ("D", BOLD, "a name that is defined"),
        PieceKind::Name => ("r", ACCENT, "a use of one"),
        PieceKind::Terminal => ("t", TOKEN, "a terminal"),
        PieceKind::Notation => (".", Style::new(), "notation"),
        PieceKind::Directive => ("%", ACCENT, "a directive"),
        PieceKind::Comment => ("~", DIM, "a comment"),
        PieceKind::Markup => ("~", DIM, "markup"),
        PieceKind::Label => ("~", DIM, "a label"),
        PieceKind::Prose => ("~", DIM, "no rule"),
        PieceKind::Header => ("~", DIM, "a list of symbols"),
        PieceKind::Working => ("~", DIM, "a derivation or a set"),
        PieceKind::Program => ("~", DIM, "a program"),
        PieceKind::Repeat => ("~", DIM, "given before"),
        PieceKind::Action => ("~", DIM, "an action"),
        _ => ("~", ERROR, "not understood"),
    }
}

/// Each line of `file`, with a line of letters under it.
pub(crate) fn text(file: &str, reading: &Reading, colour: Colour) -> impl Display {
    fmt::from_fn(move |f| {
        if reading.pieces.is_empty() {
            return writeln!(f, "{NO_PIECES}");
        }
        let key = KEY.map(look).map(|(letter, _, words)| format!("{letter} {words}"));
        writeln!(f, "{}\n~ passed over, for the reason beside it\n", key.join(", "))?;
        let lines = lines(file, reading);
        let width = lines.len().to_string().len();
        for (number, parts) in (1..).zip(&lines) {
            write_line(f, &format!("{number:width$}"), parts, colour)?;
        }
        Ok(())
    })
}

fn write_line(
    f: &mut Formatter<'_>,
    number: &str,
    parts: &[Part<'_>],
    colour: Colour,
) -> fmt::Result {
    let (mut line, mut letters) = (String::new(), String::new());
    for &(kind, text) in parts {
        let (letter, style, _) = kind.map_or((" ", Style::new(), ""), look);
        let text = text.replace('\t', "    ");
        line += &colour.paint(style, escape::line(&text)).to_string();
        letters += &colour.paint(style, letter.repeat(escape::width(&text))).to_string();
    }
    if parts.is_empty() {
        return writeln!(f, "{number} |");
    }
    let letters = format!("{letters} {}", reasons(parts));
    writeln!(f, "{number} | {line}\n{:1$} | {2}", "", number.len(), letters.trim_end())
}

/// The same for a page. Each piece has its kind's name as a class.
pub(crate) fn html(file: &str, reading: &Reading) -> String {
    if reading.pieces.is_empty() {
        return format!("<h2>How the file was read</h2>\n<p>{NO_PIECES}</p>\n");
    }
    let marked = |&(kind, text): &Part<'_>| match kind {
        None => escape::xml(text).to_string(),
        Some(kind) => {
            let (tag, words) = (if kind.is_read() { "span" } else { "s" }, look(kind).2);
            format!(
                "<{tag} class=\"is-{}\" title=\"{words}\">{}</{tag}>",
                kind.name(),
                escape::xml(text)
            )
        }
    };
    let row = |(number, parts): (usize, &Vec<Part<'_>>)| {
        let line: String = parts.iter().map(marked).collect();
        format!(
            "<tr><th scope=\"row\">{number}</th><td>{line}</td><td>{}</td></tr>\n",
            reasons(parts)
        )
    };
    let key = KEY.map(|kind| marked(&(Some(kind), look(kind).2))).join(", ");
    let rows: String = (1..).zip(&lines(file, reading)).map(row).collect();
    format!(
        "<h2>How the file was read</h2>\n<div class=\"pieces\">\n<p>Each piece is {key}, or is \
         <s>passed over</s> for the reason beside it.</p>\n<table>\n{rows}</table>\n</div>\n"
    )
}

/// Why the parts of a line that were passed over were so.
fn reasons(parts: &[Part<'_>]) -> String {
    let mut reasons = Vec::new();
    for kind in parts.iter().filter_map(|part| part.0).filter(|kind| !kind.is_read()) {
        let (.., reason) = look(kind);
        if !reasons.contains(&reason) {
            reasons.push(reason);
        }
    }
    reasons.join(", ")
}

/// The file up to its last piece, line by line. No line ends with white space.
fn lines<'t>(file: &'t str, reading: &Reading) -> Vec<Vec<Part<'t>>> {
    let (mut lines, mut line, mut done) = (Vec::new(), Vec::<Part<'t>>::new(), 0);
    for piece in &reading.pieces {
        let gap = (None, &file[done..piece.span.start()]);
        done = piece.span.end();
        for (kind, text) in [gap, (Some(piece.kind), &file[piece.span.range()])] {
            for (index, text) in
                text.split("\r\n").flat_map(|it| it.split(['\n', '\r'])).enumerate()
            {
                if index > 0 {
                    line.pop_if(|last| last.1.trim().is_empty());
                    lines.push(std::mem::take(&mut line));
                }
                line.extend((!text.is_empty()).then_some((kind, text)));
            }
        }
    }
    lines.push(line);
    lines
}
