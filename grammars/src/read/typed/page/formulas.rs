//! Takes rules out of LaTeX's `$…$` and Markdown's backticks.

use std::collections::HashSet;

use super::{Page, blocks::Fences};
use crate::{PieceKind, Span};

/// Removes the delimiters that `delimiters` finds in each line. Where a sentence holds whole
/// rules, each gets a line of its own and the sentence goes. `head` gives the name that a formula
/// defines.
// given: Take $S \to aT$ and $T \to b$, where $b$ is a terminal.
// reads: S = "a" T ; T = "b" ;
pub(super) fn unwrap(
    page: &mut Page,
    delimiters: impl Fn(&str) -> Vec<Span>,
    head: impl Fn(&str) -> Option<String>,
) {
    let mut fences = Fences::default();
    let lines = page.lines().filter(|(_, line)| !fences.is_code(line));
    let lines: Vec<Line> =
        lines.map(|(at, text)| Line::new(at, text, delimiters(text), &head)).collect();
    // A sentence that quotes a rule from elsewhere on the page only talks about it.
    // given: $S \to aS \mid b$⏎Adding $S \to c$ would change that.
    // reads: S = "a" S | "b" ;
    // warns: looks like a rule
    let displayed = lines.iter().filter(|line| !line.is_sentence).flat_map(|line| &line.rules);
    let displayed: HashSet<&str> = displayed.map(|(name, _)| name.as_str()).collect();
    let (mut edits, mut unpaired) = (Vec::new(), HashSet::new());
    for line in &lines {
        let place = |start, end| Span::new(line.at + start, line.at + end);
        if line.is_sentence || line.rules.len() > 1 {
            let mut done = 0;
            for (name, rule) in &line.rules {
                if !line.is_sentence || !displayed.contains(name.as_str()) {
                    edits.push((place(done, rule.start()), "\n"));
                    done = rule.end();
                }
            }
            edits.push((place(done, line.length), "\n"));
            // given: `S → a` | go on`
            // reads: S = "a" ;
            // warns: a part of no rule
            let is_cut_short = line.delimiters.len() % 2 == 1 && done > 0;
            unpaired.extend(is_cut_short.then(|| place(done, line.length)));
        } else {
            edits.extend(line.delimiters.iter().map(|mark| (place(mark.start(), mark.end()), "")));
        }
    }
    for &(span, _) in edits.iter().filter(|(_, new)| *new == "\n") {
        let is_prose = page.text[span.range()].contains(char::is_alphanumeric);
        let kind = if unpaired.contains(&span) { PieceKind::Unread } else { PieceKind::Prose };
        page.pass_over(if is_prose { kind } else { PieceKind::Markup }, span);
    }
    page.edit(edits);
}

struct Line {
    at: usize,
    length: usize,
    delimiters: Vec<Span>,
    /// The formulas that are whole rules, each with the name that it defines.
    rules: Vec<(String, Span)>,
    /// Whether there are rules, and words around them.
    is_sentence: bool,
}

impl Line {
    fn new(
        at: usize,
        text: &str,
        delimiters: Vec<Span>,
        head: impl Fn(&str) -> Option<String>,
    ) -> Self {
        let (mut rules, mut outside, mut done) = (Vec::new(), String::new(), 0);
        for pair in delimiters.chunks_exact(2) {
            let formula = Span::new(pair[0].end(), pair[1].start());
            rules.extend(head(&text[formula.range()]).map(|name| (name, formula)));
            outside.extend([&text[done..pair[0].start()], " "]);
            done = pair[1].end();
        }
        outside += &text[done..];
        let is_word = |word: &str| word.starts_with(char::is_alphabetic) && word.len() > 1;
        let is_sentence = !rules.is_empty() && outside.split_whitespace().any(is_word);
        Self { at, length: text.len(), delimiters, rules, is_sentence }
    }
}
