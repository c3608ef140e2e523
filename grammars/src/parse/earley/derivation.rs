//! Reads a concrete tree off a finished chart, and a second one if the input has two.

use super::{
    EarleyParser,
    chart::{CHAIN, Chart, EMPTY, LEAST_GARBAGE, Link, NONE},
    collect::collect_links,
    dots::Next,
};
use crate::{
    END, NodeKind, Span, Tree, TreeBuilder,
    analysis::budget::Budget,
    model::ids::{Id, ProductionId},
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
    /// The bytes of all its labels, at most.
    labels: usize,
    deepest: usize,
}

/// How an accepted input was read.
#[derive(Debug)]
pub(crate) struct Derivation<'r> {
    parser: EarleyParser<'r>,
    links: Vec<Link>,
    /// The link for the start rule.
    root: u32,
    tokens: Vec<Span>,
}

/// A place where the input can be read in a second way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fork {
    Link(u32),
    /// A nonterminal that matches nothing in two ways.
    Empty(usize),
}

#[derive(Clone, Copy)]
enum Task {
    Root,
    /// In a chain, a production's last child is a task of its own.
    Production {
        production: u32,
        history: u32,
        without_last: bool,
    },
    /// A nonterminal that matched nothing.
    Empty(usize),
    Emit(Piece),
}

/// A piece of the tree, in the order in which an S-expression has them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    Open(u32),
    Token,
    Close,
}

impl<'r> Derivation<'r> {
    pub(super) fn new(chart: Chart<'r>, mut root: u32, mut tokens: Vec<Span>) -> Self {
        let Chart { parser, mut links, .. } = chart;
        if links.len() > LEAST_GARBAGE {
            collect_links(&mut links, vec![&mut root]);
            links.shrink_to_fit();
            tokens.shrink_to_fit();
        }
        Self { parser, links, root, tokens }
    }

    /// Whether the tree would fit in the parser's memory, beside the links.
    pub(crate) fn tree_fits(&self, source: &str) -> bool {
        let held = size_of_val(&*self.links) + size_of_val(&*self.tokens);
        let fits = |Size { nodes, labels, deepest }| {
            held + TreeBuilder::bytes_for(nodes, labels) + deepest * BYTES_PER_LEVEL
                <= self.parser.memory
        };
        self.parser.memory == usize::MAX || self.sizes(source, None).all(fits)
    }

    /// The size of the tree so far, after each of its pieces.
    fn sizes(&self, source: &str, fork: Option<Fork>) -> impl Iterator<Item = Size> {
        let mut size = Size { labels: source.len(), ..Size::default() };
        let (mut last, mut depth) = (Piece::Close, 0);
        self.walk(Task::Root, fork).map(move |piece| {
            let label = match (std::mem::replace(&mut last, piece), piece) {
                (_, Piece::Open(rule)) => {
                    Some(&*self.parser.bnf.nonterminals()[rule as usize].name)
                }
                (_, Piece::Token) => Some(""),
                (Piece::Open(_), Piece::Close) => Some("ε"),
                (_, Piece::Close) => None,
            };
            depth += usize::from(matches!(piece, Piece::Open(_)));
            depth -= usize::from(piece == Piece::Close);
            size.nodes += usize::from(label.is_some());
            size.labels += label.map_or(0, str::len);
            size.deepest = size.deepest.max(depth);
            size
        })
    }

    /// The tree, with the second way taken at `fork`.
    pub(crate) fn tree(&self, source: &str, fork: Option<Fork>) -> Tree {
        let name = |rule: u32| self.parser.bnf.nonterminals()[rule as usize].name.as_str();
        let mut tree = TreeBuilder::default();
        if self.links.len() > LEAST_GARBAGE {
            let Size { nodes, labels, .. } = self.sizes(source, fork).last().unwrap_or_default();
            tree.reserve(nodes, labels);
        }
        let (mut tokens, mut last_end) = (&self.tokens[..], 0);
        for piece in self.walk(Task::Root, fork) {
            let next = tokens.first().copied().unwrap_or(Span::empty(last_end));
            match piece {
                Piece::Open(rule) => tree.open(name(rule), next),
                Piece::Token => {
                    tree.node(NodeKind::Leaf, &source[next.range()], next);
                    (tokens, last_end) = (&tokens[1..], next.end());
                }
                Piece::Close => tree.close_rule(last_end),
            }
        }
        tree.finish()
    }

    /// Whether there may be a second tree.
    pub(crate) fn has_forks(&self) -> bool {
        self.links.iter().any(|link| link.other != NONE)
            || self.parser.dots.second_empty.iter().any(Option::is_some)
    }

    /// The first fork whose second way gives another tree, and the text that it is about. Some give
    /// the same, as the two ways to read `a` by `{ a } { a }` do.
    pub(crate) fn find_fork(&self) -> Option<(Fork, Span)> {
        let mut walk = self.has_forks().then(|| self.walk(Task::Root, None))?;
        let mut budget = Budget(BASE_STEPS + STEPS_PER_LINK * self.links.len());
        let mut tokens_read = 0;
        while let Some(task) = walk.stack.pop() {
            walk.met.clear();
            tokens_read += usize::from(walk.perform(task) == Some(Piece::Token));
            for &fork in &walk.met {
                let [mut one, mut other] = [None, Some(fork)].map(|fork| self.walk(task, fork));
                loop {
                    budget.spend(1)?;
                    match (one.next(), other.next()) {
                        (None, None) => break,
                        (one, other) if one == other => {}
                        _ => return Some((fork, self.span(task, tokens_read))),
                    }
                }
            }
        }
        None
    }

    fn span(&self, task: Task, first: usize) -> Span {
        let count = self.walk(task, None).filter(|&piece| piece == Piece::Token).count();
        match self.tokens[first..first + count] {
            [] => Span::empty(self.tokens[..first].last().map_or(0, |last| last.end())),
            ref tokens => tokens[0].to(tokens[count - 1]),
        }
    }

    fn walk(&self, task: Task, fork: Option<Fork>) -> Walk<'_> {
        Walk { derivation: self, stack: vec![task], fork, met: Vec::new() }
    }
}

/// The pieces of a part of the tree, without recursion.
struct Walk<'d> {
    derivation: &'d Derivation<'d>,
    stack: Vec<Task>,
    /// Where to take the second way. It is taken once, as it may lead back to itself.
    fork: Option<Fork>,
    /// The forks that the last task passed.
    met: Vec<Fork>,
}

impl Iterator for Walk<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        loop {
            self.met.clear();
            let task = self.stack.pop()?;
            if let Some(piece) = self.perform(task) {
                return Some(piece);
            }
        }
    }
}

impl Walk<'_> {
    /// Replaces a task by its parts, last first, and gives the piece that comes before them.
    fn perform(&mut self, task: Task) -> Option<Piece> {
        let EarleyParser { bnf, shortest, dots, .. } = self.derivation.parser;
        match task {
            Task::Emit(piece) => Some(piece),
            Task::Root => {
                self.push_child(0, self.derivation.root);
                None
            }
            Task::Production { production, mut history, without_last } => {
                let symbols = &bnf.productions()[production as usize].symbols;
                for &symbol in symbols.iter().rev().skip(without_last.into()) {
                    match Next::of(symbol, bnf) {
                        Next::Call(child) => history = self.push_child(child, history),
                        Next::Token(END) => {}
                        _ => self.stack.push(Task::Emit(Piece::Token)),
                    }
                }
                self.rule_of(production).map(Piece::Open)
            }
            Task::Empty(nonterminal) => {
                let second =
                    dots.second_empty[nonterminal].filter(|_| self.takes(Fork::Empty(nonterminal)));
                let production = second.unwrap_or_else(|| shortest.production(nonterminal));
                self.push_close(production as u32);
                let parts = bnf.productions()[production].symbols.iter().rev();
                self.stack.extend(parts.filter_map(|part| part.nonterminal()).map(Task::Empty));
                self.rule_of(production as u32).map(Piece::Open)
            }
        }
    }

    /// Pushes the nonterminal that the link `history` is for, and returns the history before it.
    fn push_child(&mut self, nonterminal: usize, history: u32) -> u32 {
        let links = &self.derivation.links;
        let mut link = links[history as usize];
        if link.other != NONE && self.takes(Fork::Link(history)) {
            link = links[link.other as usize];
        }
        if link.production == EMPTY {
            self.stack.push(Task::Empty(nonterminal));
            return link.before;
        }
        let is_chain = link.production == CHAIN;
        let innermost =
            if is_chain { links[link.inside as usize] } else { Link { before: NONE, ..link } };
        let chain =
            std::iter::successors(Some(&innermost), |inner| links.get(inner.before as usize));
        chain.clone().for_each(|link| self.push_close(link.production));
        self.stack.extend(chain.enumerate().map(|(index, link)| Task::Production {
            production: link.production,
            history: link.inside,
            without_last: index > 0,
        }));
        link.before
    }

    fn push_close(&mut self, production: u32) {
        self.stack.extend(self.rule_of(production).map(|_| Task::Emit(Piece::Close)));
    }

    /// A production's head, unless that is a helper, which gets no node.
    fn rule_of(&self, production: u32) -> Option<u32> {
        let rule = self.derivation.parser.bnf.node(ProductionId::new(production as usize))?;
        Some(rule.index() as u32)
    }

    fn takes(&mut self, fork: Fork) -> bool {
        self.met.push(fork);
        self.fork.take_if(|wanted| *wanted == fork).is_some()
    }
}
