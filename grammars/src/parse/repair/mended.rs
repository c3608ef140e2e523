//! The input with its fixes made, and the way back from that text to the input's own.

use super::words::Rewrite;
use crate::{Event, NodeKind, Reference, Span, TerminalKind, Tree, TreeBuilder, TreeNode};

const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

#[derive(Clone, Debug, Default)]
pub(super) struct Mended {
    pub(super) text: String,
    /// Where each rewrite was in the input, and where its text is now.
    pub(super) places: Vec<(Span, Span)>,
    /// The tokens that were added whole, with their names.
    added: Vec<(Span, String)>,
}

impl Mended {
    pub(super) fn new<'r>(
        source: &str,
        rewrites: impl Iterator<Item = &'r Rewrite>,
        reference: &Reference,
    ) -> Self {
        let (mut mended, mut copied) = (Self::default(), 0);
        for Rewrite { span, text, .. } in rewrites {
            mended.text += &source[copied..span.start()];
            let start = mended.text.len();
            mended.text += text;
            mended.places.push((*span, Span::new(start, mended.text.len().min(Span::MAX_OFFSET))));
            copied = span.end();
        }
        mended.text += &source[copied..];
        let name = |terminal: usize| reference.bnf().terminals()[terminal].name.clone();
        let tokens = reference
            .lexer()
            .tokens(&mended.text)
            .filter(|token| mended.holding(token.span).is_some());
        mended.added =
            tokens.filter_map(|token| Some((token.span, name(token.terminal()?)))).collect();
        mended
    }

    /// The rewrite whose text holds all of a token.
    fn holding(&self, token: Span) -> Option<usize> {
        let index = self.places.partition_point(|(_, new)| new.end() < token.end());
        self.places
            .get(index)
            .filter(|(_, new)| new.start() <= token.start() && !token.is_empty())
            .map(|_| index)
    }

    /// The place in the input of some mended text. A new token has the place of what it replaces.
    fn in_input(&self, span: Span) -> Span {
        let moved =
            |at: usize, rewrites_before: usize, inside: fn(Span) -> usize| match rewrites_before
                .checked_sub(1)
                .map(|last| self.places[last])
            {
                Some((old, new)) if at < new.end() => inside(old),
                Some((old, new)) => old.end() + at - new.end(),
                None => at,
            };
        let start = moved(
            span.start(),
            self.places.partition_point(|it| it.1.start() <= span.start()),
            Span::start,
        );
        let end = moved(
            span.end(),
            self.places.partition_point(|it| it.1.start() < span.end()),
            Span::end,
        );
        Span::new(start.min(end), end)
    }

    /// A tree of the mended text, with the input's spans and its new tokens marked.
    pub(super) fn mark(&self, tree: &Tree) -> Tree {
        let mut marked = TreeBuilder::default();
        for event in tree.walk() {
            match event {
                Event::Enter(node) if node.kind() == NodeKind::Branch => {
                    marked.open(node.label(), self.in_input(node.span()))
                }
                Event::Enter(node) => {
                    let added = self
                        .added
                        .binary_search_by_key(&node.span().start(), |it| it.0.start())
                        .ok();
                    match added.filter(|_| node.kind() == NodeKind::Leaf) {
                        Some(index) => marked.node(
                            NodeKind::Missing,
                            &self.added[index].1,
                            self.in_input(node.span()),
                        ),
                        None => marked.node(node.kind(), node.label(), self.in_input(node.span())),
                    }
                }
                Event::Leave(node) if node.kind() == NodeKind::Branch => marked.close(),
                Event::Leave(_) => {}
            }
        }
        marked.finish()
    }

    /// Each rewrite that adds a closer, such as `)` or `end`, and the place of what that closes.
    pub(super) fn openers(&self, tree: &Tree, reference: &Reference) -> Vec<(usize, Span)> {
        let is_literal = |node: &TreeNode<'_>| {
            let mut terminals = reference.bnf().terminals().iter();
            node.kind() == NodeKind::Leaf
                && terminals.any(|it| {
                    it.kind == TerminalKind::Literal && it.name.eq_ignore_ascii_case(node.label())
                })
        };
        let mut found = Vec::new();
        for rule in tree.nodes().filter(|node| node.kind() == NodeKind::Branch) {
            for (position, closer) in
                rule.children().enumerate().filter(|it| it.1.kind() == NodeKind::Leaf)
            {
                let Some(rewrite) = self.holding(closer.span()) else { continue };
                let before = || rule.children().take(position);
                let is_last_word = closer.span().end() == rule.span().end()
                    && closer.label().starts_with(char::is_alphabetic);
                let opener = match BRACKETS.iter().find(|pair| pair[1] == closer.label()) {
                    Some([opener, _]) => before().filter(|node| node.label() == *opener).last(),
                    None => before().next().filter(|first| {
                        position > 1 && is_last_word && is_literal(first) && is_literal(&closer)
                    }),
                };
                let written = opener.filter(|opener| self.holding(opener.span()).is_none());
                found.extend(written.map(|opener| (rewrite, self.in_input(opener.span()))));
            }
        }
        found
    }
}
