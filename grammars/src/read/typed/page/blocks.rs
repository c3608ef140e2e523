//! Tells the code blocks that hold rules from those that hold programs.

use std::collections::HashSet;

use super::Page;
use crate::{PieceKind, Span, read::typed::layout::Head};

/// What a fence may call a block that holds a grammar.
const GRAMMAR_TAGS: &[&str] = &["bnf", "ebnf", "grammar", "cfg", "yacc", "bison"];

/// The environments in which LaTeX prints text as it is typed.
const VERBATIM: &[&str] = &["{verbatim}", "{Verbatim}", "{lstlisting}", "{minted}"];

/// What stands between two fences.
struct Block<'p> {
    /// What follows the opening fence, such as `java`.
    tag: &'p str,
    lines: Vec<&'p str>,
    span: Span,
}

/// Follows the lines of a page into its code blocks and out of them.
#[derive(Default)]
pub(super) struct Fences {
    is_inside: bool,
}

impl Fences {
    /// Whether the next line is a fence, or stands between two.
    pub(super) fn is_code(&mut self, line: &str) -> bool {
        let is_fence = fence_tag(line).is_some();
        self.is_inside ^= is_fence;
        is_fence || self.is_inside
    }
}

/// If a line is a fence, what follows the fence.
pub(super) fn fence_tag(line: &str) -> Option<&str> {
    let line = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if let Some(name) = line.strip_prefix("\\begin").or_else(|| line.strip_prefix("\\end")) {
        return VERBATIM.iter().any(|verbatim| name.starts_with(verbatim)).then_some("");
    }
    let tag = line.strip_prefix("```")?.trim_start_matches('`');
    (!tag.contains('`')).then(|| tag.trim())
}

/// Empties the blocks that are no part of the grammar.
// given: ```⏎S -> a⏎```⏎```⏎if (p) {⏎  p->next = q;⏎}⏎```
// reads: S = "a" ;
pub(super) fn drop_programs(page: &mut Page) {
    let blocks = blocks(page);
    let has_tagged = blocks.iter().any(Block::is_tagged);
    let has_sure = blocks.iter().any(Block::is_surely_rules);
    let mut names = HashSet::new();
    let mut edits = Vec::new();
    for block in &blocks {
        let heads: Vec<Head> = block.lines.iter().filter_map(|line| Head::of_text(line)).collect();
        let is_grammar = if has_tagged {
            // given: ```ebnf⏎sum = n {"+" n}⏎```⏎```text⏎total = n + n⏎```
            // reads: sum = "n" { "+" "n" } ;
            block.is_tagged()
        } else {
            // `x = 1` may be a sample program. It is a rule if an earlier block speaks of `x`.
            // given: ```⏎S = T | "b"⏎```⏎```⏎T = "a"⏎```⏎```⏎x = 1⏎```
            // reads: S = T | "b" ; T = "a" ;
            let is_wanted = heads.iter().any(|head| names.contains(head.name.text.as_str()));
            block.is_surely_rules() || !block.is_program() && (is_wanted || !has_sure)
        };
        if is_grammar {
            let is_gap = |c: char| !c.is_alphanumeric() && !"_-'".contains(c);
            names.extend(block.lines.iter().flat_map(|line| line.split(is_gap)));
        } else {
            edits.push((block.span, ""));
        }
    }
    edits.iter().for_each(|&(span, _)| page.pass_over(PieceKind::Program, span));
    page.edit(edits);
}

/// Leaves an empty line in place of each fence.
pub(super) fn drop_fences(page: &mut Page) {
    let fences = page.lines().filter(|(_, line)| fence_tag(line).is_some());
    page.edit(fences.map(|(at, line)| (Span::new(at, at + line.len()), "")).collect());
}

fn blocks(page: &Page) -> Vec<Block<'_>> {
    let (mut blocks, mut open) = (Vec::new(), None::<Block<'_>>);
    for (at, line) in page.lines() {
        let end = at + line.len();
        match (fence_tag(line), &mut open) {
            (Some(_), Some(_)) => blocks.extend(open.take()),
            (Some(tag), None) => open = Some(Block { tag, lines: vec![], span: Span::empty(end) }),
            (None, Some(block)) => {
                block.lines.push(line.trim());
                block.span = Span::new(block.span.start(), end);
            }
            (None, None) => {}
        }
    }
    blocks
}

impl Block<'_> {
    fn is_tagged(&self) -> bool {
        GRAMMAR_TAGS.contains(&self.tag.to_lowercase().as_str())
    }

    /// Whether it has a rule with a bar or with an arrow that means little else.
    fn is_surely_rules(&self) -> bool {
        let has_bar = self.lines.iter().any(|line| line.starts_with('|') || line.contains(" | "));
        let mut heads = self.lines.iter().filter_map(|line| Head::of_text(line));
        heads.any(|head| head.is_strong() || has_bar) && !self.is_program()
    }

    /// Whether the lines that end like statements are at least as many as the rules.
    fn is_program(&self) -> bool {
        let is_rule = |line: &str| line.starts_with('|') || Head::of_text(line).is_some();
        let is_statement = |line: &str| line.ends_with(['{', '}']) || line.ends_with(");");
        let rules = self.lines.iter().filter(|line| is_rule(line) && !line.ends_with(");"));
        let statements = self.lines.iter().filter(|line| is_statement(line) && !is_rule(line));
        statements.count() >= rules.count().max(1)
    }
}
