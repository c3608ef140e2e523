//! Makes a concrete tree of an accepted input, and a second one if the input has two.

use super::{
    EarleyParser,
    collect::{LEAST_GARBAGE, collect_links},
    graph::{Link, Way},
    walk::{Fork, Piece, Task, Walk},
};
use crate::{
    NodeKind, Span, Tree, TreeBuilder,
    analysis::budget::Budget,
    model::ids::{Per, RuleId},
    text::tree::Label,
};

/// The steps that the search for a second tree may take, and the further steps for each link.
const BASE_STEPS: usize = 1_000_000;
const STEPS_PER_LINK: usize = 8;

/// About what each level of a tree takes on the stacks that build it.
const BYTES_PER_LEVEL: usize = 64;

/// How large a tree is.
#[derive(Clone, Copy, Default)]
struct Size {
    nodes: usize,
    deepest: usize,
}

/// How an accepted input was read.
#[derive(Debug)]
pub(crate) struct Derivation<'r> {
    parser: EarleyParser<'r>,
    source: &'r str,
    links: Vec<Link>,
    /// The link for the start rule.
    root: u32,
    /// `None` if each character is a token.
    tokens: Option<Vec<Span>>,
    /// The nodes of the first tree, once they have been counted.
    nodes: Option<usize>,
}

impl<'r> Derivation<'r> {
    pub(super) fn new(
        parser: EarleyParser<'r>,
        source: &'r str,
        (mut links, mut root): (Vec<Link>, u32),
        mut tokens: Option<Vec<Span>>,
    ) -> Self {
        if links.len() > LEAST_GARBAGE {
            collect_links(&mut links, vec![&mut root]);
            links.shrink_to_fit();
            tokens.iter_mut().for_each(Vec::shrink_to_fit);
        }
        Self { parser, source, links, root, tokens, nodes: None }
    }

    fn tokens(&self) -> impl Iterator<Item = Span> {
        let characters = if self.tokens.is_none() { self.source } else { "" }.char_indices();
        let characters = characters.map(|(at, it)| Span::new(at, at + it.len_utf8()));
        self.tokens.iter().flatten().copied().chain(characters)
    }

    /// Whether the tree would fit in the parser's memory, beside the links.
    pub(crate) fn tree_fits(&mut self) -> bool {
        let tokens = self.tokens.as_deref().unwrap_or_default();
        let held = size_of_val(&*self.links) + size_of_val(tokens);
        let fits = |Size { nodes, deepest }| {
            held + TreeBuilder::bytes_for(nodes, tokens.len(), self.source.len())
                + deepest * BYTES_PER_LEVEL
                <= self.parser.memory
        };
        if self.parser.memory == usize::MAX {
            return true;
        }
        let nodes = self.sizes(None).try_fold(0, |_, size| fits(size).then_some(size.nodes));
        self.nodes = nodes;
        nodes.is_some()
    }

    /// The size of the tree so far, after each of its pieces.
    fn sizes(&self, fork: Option<Fork>) -> impl Iterator<Item = Size> {
        let (mut size, mut last, mut depth) = (Size::default(), Piece::Close, 0);
        self.walk(Task::Root(self.root), fork).map(move |piece| {
            // A rule that closes at once gets an ε.
            let was_open = matches!(std::mem::replace(&mut last, piece), Piece::Open(_));
            size.nodes += usize::from(was_open || piece != Piece::Close);
            depth += usize::from(matches!(piece, Piece::Open(_)));
            depth -= usize::from(piece == Piece::Close);
            size.deepest = size.deepest.max(depth);
            size
        })
    }

    /// The tree, with the second way taken at `fork`.
    pub(crate) fn tree(&self, fork: Option<Fork>) -> Tree {
        let (bnf, mut tree) = (self.parser.bnf, TreeBuilder::default());
        if self.links.len() > LEAST_GARBAGE {
            let count = || self.sizes(fork).last().unwrap_or_default().nodes;
            tree.reserve(self.nodes.filter(|_| fork.is_none()).unwrap_or_else(count));
        }
        let mut names: Per<RuleId, Option<Label>> = Per::filled(None, bnf.nonterminals().len());
        let mut letters: [Option<Label>; 128] = [None; _];
        let (mut tokens, mut last_end) = (self.tokens(), 0);
        let mut next = tokens.next().unwrap_or_default();
        for piece in self.walk(Task::Root(self.root), fork) {
            match piece {
                Piece::Open(rule) => {
                    let name = names[rule]
                        .get_or_insert_with(|| tree.label(NodeKind::Branch, &bnf[rule].name));
                    tree.open_labelled(*name, next);
                }
                Piece::Token => {
                    let text = &self.source[next.range()];
                    let mut new = || tree.label(NodeKind::Leaf, text);
                    let label = match *text.as_bytes() {
                        [letter] => *letters[usize::from(letter)].get_or_insert_with(new),
                        _ => new(),
                    };
                    tree.add_labelled(label, next);
                    last_end = next.end();
                    next = tokens.next().unwrap_or(Span::empty(last_end));
                }
                Piece::Close => tree.close_rule(last_end),
            }
        }
        tree.finish()
    }

    /// Whether there may be a second tree.
    pub(crate) fn has_forks(&self) -> bool {
        self.links.iter().any(|link| link.way() == Way::Fork)
            || self.parser.dots.second_empty.values().iter().any(Option::is_some)
    }

    /// The first fork whose second way gives another tree, and the text that it is about. Some give
    /// the same, as the two ways to read `a` by `{ a } { a }` do.
    pub(crate) fn find_fork(&self) -> Option<(Fork, Span)> {
        let mut walk = self.has_forks().then(|| self.walk(Task::Root(self.root), None))?;
        let mut budget = Budget(BASE_STEPS + STEPS_PER_LINK * self.links.len());
        let mut tokens_read = 0;
        while let Some(task) = walk.stack.pop() {
            tokens_read += usize::from(walk.perform(task) == Some(Piece::Token));
            // A task meets the forks of its last child first.
            for &fork in walk.met.iter().rev() {
                if self.makes_a_difference(task, fork, &mut budget)? {
                    return Some((fork, self.span(task, tokens_read)));
                }
            }
        }
        None
    }

    /// `None` once the budget is spent.
    fn makes_a_difference(&self, task: Task, fork: Fork, budget: &mut Budget) -> Option<bool> {
        let [mut one, mut other] = [None, Some(fork)].map(|fork| self.walk(task, fork));
        loop {
            budget.spend(1)?;
            match (one.next(), other.next()) {
                (None, None) => return Some(false),
                (one, other) if one == other => {}
                _ => return Some(true),
            }
        }
    }

    /// The text of a task that starts at the token `first`.
    fn span(&self, task: Task, first: usize) -> Span {
        let count = self.walk(task, None).filter(|&piece| piece == Piece::Token).count();
        let end = self.tokens().take(first + count).last().map_or(0, Span::end);
        Span::new(self.tokens().nth(first).map_or(end, Span::start).min(end), end)
    }

    fn walk(&self, task: Task, fork: Option<Fork>) -> Walk<'_> {
        let EarleyParser { bnf, shortest, dots, .. } = self.parser;
        Walk {
            bnf,
            shortest,
            dots,
            links: &self.links,
            stack: vec![task],
            fork,
            met: Vec::new(),
            singles: Default::default(),
        }
    }
}
