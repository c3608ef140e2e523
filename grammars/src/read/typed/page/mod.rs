//! Stage 1: takes LaTeX and Markdown off a file, and remembers where each character came from.

mod blocks;
mod formulas;
mod latex;
mod markdown;

use crate::{Piece, PieceKind, Span};

/// A file as plain text, in which every line ends with `\n`.
pub(crate) struct Page {
    pub(crate) text: String,
    /// For each byte of the text, the part of the file that it stands for.
    origins: Vec<Span>,
    /// The parts of the file that were dropped, other than markup.
    pub(crate) passed: Vec<Piece>,
    /// Whether there was markup. Most lines of such a file are not meant as rules.
    pub(crate) is_document: bool,
    pub(crate) is_latex: bool,
}

/// The text that replaces the start of what is left, and how many bytes it replaces.
type Replacement = Option<(String, usize)>;

impl Page {
    pub(crate) fn new(file: &str) -> Self {
        let mut page = Self::verbatim(file);
        page.rewrite(|_, rest| line_end(rest).map(|length| ("\n".into(), length)));
        page.is_latex = latex::is_used(&page.text);
        let is_markdown = markdown::is_used(&page.text);
        page.is_document = is_markdown || page.is_latex && latex::is_typeset(&page.text);
        if page.is_document {
            blocks::drop_programs(&mut page);
        }
        if page.is_latex {
            latex::unwrap(&mut page);
        }
        if is_markdown {
            markdown::unwrap(&mut page);
            blocks::drop_fences(&mut page);
        }
        page
    }

    pub(crate) fn verbatim(text: &str) -> Self {
        let origins = text.char_indices().flat_map(|(at, c)| {
            std::iter::repeat_n(Span::new(at, at + c.len_utf8()), c.len_utf8())
        });
        let (text, origins) = (text.into(), origins.collect());
        Self { text, origins, passed: Vec::new(), is_document: false, is_latex: false }
    }

    /// The parts of the file that the text stands for. White space stands for nothing.
    pub(crate) fn origins(&self) -> impl Iterator<Item = Span> {
        self.text.char_indices().filter(|(_, c)| !c.is_whitespace()).map(|(at, _)| self.origins[at])
    }

    /// Records why a part of the text is about to be dropped.
    fn pass_over(&mut self, kind: PieceKind, span: Span) {
        self.passed.push(Piece::new(kind, self.in_file(span)));
    }

    /// The place in the file of a part of the text.
    pub(crate) fn in_file(&self, span: Span) -> Span {
        match &self.origins[span.range()] {
            [] => Span::empty(self.origins[..span.start()].last().map_or(0, |last| last.end())),
            [only] => *only,
            [first, .., last] => first.to(*last),
        }
    }

    /// Goes through the text. `replace` sees what is behind it and what is left.
    fn rewrite(&mut self, mut replace: impl FnMut(&str, &str) -> Replacement) {
        let (mut text, mut origins, mut at) = (String::new(), Vec::new(), 0);
        while let Some(next) = self.text[at..].chars().next() {
            if let Some((new, length)) = replace(&self.text[..at], &self.text[at..]) {
                text += &new;
                origins.resize(text.len(), self.in_file(Span::new(at, at + length)));
                at += length;
            } else {
                text.push(next);
                origins.extend_from_slice(&self.origins[at..at + next.len_utf8()]);
                at += next.len_utf8();
            }
        }
        (self.text, self.origins) = (text, origins);
    }

    /// Replaces parts of the text, which are in order and apart.
    fn edit(&mut self, edits: Vec<(Span, &'static str)>) {
        let mut edits = edits.into_iter().filter(|(span, _)| !span.range().is_empty()).peekable();
        self.rewrite(|behind, _| {
            let (span, new) = edits.next_if(|(span, _)| span.start() == behind.len())?;
            Some((new.into(), span.range().len()))
        });
    }

    /// Each line without its end, and the offset at which it starts.
    fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.text
            .split('\n')
            .scan(0, |next, line| Some((std::mem::replace(next, *next + line.len() + 1), line)))
    }
}

/// The length of the line end that `text` starts with, unless that is a plain `\n`.
fn line_end(text: &str) -> Option<usize> {
    let ends = ["\r\n", "\r", "\u{85}", "\u{2028}", "\u{2029}"];
    ends.into_iter().find(|end| text.starts_with(end)).map(str::len)
}

/// The entry of `table` that `text` starts with.
fn look_up(table: &[(&str, &str)], text: &str) -> Replacement {
    let (written, plain) = table.iter().find(|(written, _)| text.starts_with(written))?;
    Some(((*plain).into(), written.len()))
}
