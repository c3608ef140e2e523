//! The pieces of a tree, read off the links in order and without recursion.

use foldhash::HashMap;

use super::{
    dots::{Dots, Next},
    graph::{Link, NONE, Way},
};
use crate::{
    Bnf,
    analysis::shortest::Shortest,
    model::ids::{Id, ProductionId, RuleId, TokenId},
};

/// A place where the input can be read in a second way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fork {
    Link(u32),
    /// A nonterminal that matches nothing in two ways.
    Empty(RuleId),
}

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// The link for the start rule.
    Root(u32),
    /// In a chain, a production's last child is a task of its own.
    Production {
        production: ProductionId,
        history: u32,
        without_last: bool,
    },
    /// A nonterminal that matched nothing.
    Empty(RuleId),
    /// One that matched just this token.
    Single(RuleId, TokenId),
    Emit(Piece),
}

/// A piece of the tree, in the order in which an S-expression has them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Piece {
    Open(RuleId),
    Token,
    Close,
}

pub(super) struct Walk<'d> {
    pub(super) bnf: &'d Bnf,
    pub(super) shortest: &'d Shortest,
    pub(super) dots: &'d Dots,
    pub(super) links: &'d [Link],
    pub(super) stack: Vec<Task>,
    /// Where to take the second way. It is taken once, as it may lead back to itself.
    pub(super) fork: Option<Fork>,
    /// The forks that the last task passed.
    pub(super) met: Vec<Fork>,
    /// What each [`Task::Single`] so far has come to, since a text has few different letters.
    pub(super) singles: HashMap<(RuleId, TokenId), Vec<Task>>,
}

impl Iterator for Walk<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        loop {
            let piece = match self.stack.pop()? {
                Task::Emit(piece) => Some(piece),
                task => self.perform(task),
            };
            if piece.is_some() {
                return piece;
            }
        }
    }
}

impl Walk<'_> {
    /// Replaces a task by its parts, last first, and gives the piece that comes before them.
    pub(super) fn perform(&mut self, task: Task) -> Option<Piece> {
        let (bnf, dots) = (self.bnf, self.dots);
        self.met.clear();
        let production = match task {
            Task::Emit(piece) => return Some(piece),
            Task::Root(link) => {
                self.push_child(RuleId::START, link);
                return None;
            }
            Task::Production { production, history, without_last } => {
                self.push_children(production, history, without_last);
                production
            }
            Task::Empty(rule) => {
                let second = dots.second_empty[rule].filter(|_| self.takes(Fork::Empty(rule)));
                let shortest = || ProductionId::new(self.shortest.production(rule.index()));
                let production = second.unwrap_or_else(shortest);
                self.push_close(production);
                let parts = bnf[production].symbols.iter().rev().filter_map(|part| part.rule());
                self.stack.extend(parts.map(Task::Empty));
                production
            }
            Task::Single(rule, token) => {
                let tasks = self.singles.entry((rule, token));
                self.stack.extend(tasks.or_insert_with(|| single(bnf, dots, rule, token)).iter());
                return None;
            }
        };
        dots.nodes[production].map(Piece::Open)
    }

    fn push_children(&mut self, production: ProductionId, mut history: u32, without_last: bool) {
        let [first, last] = self.dots.ends[production].map(|dot| dot as usize);
        for dot in self.dots.all[first..last - usize::from(without_last)].iter().rev() {
            match dot.next {
                Next::Token(TokenId::END) | Next::Enter(_) | Next::Done(_) => {}
                Next::Token(_) | Next::Set(_) => self.stack.push(Task::Emit(Piece::Token)),
                Next::Call(child) => history = self.push_child(child, history).before,
                Next::Again(repeated) => loop {
                    let round = self.push_child(repeated, history);
                    history = round.before;
                    if round.way() == Way::Empty {
                        break;
                    }
                },
            }
        }
    }

    /// Pushes the nonterminal that `history` is for, and gives the link that says how it was read.
    fn push_child(&mut self, rule: RuleId, history: u32) -> Link {
        let links = self.links;
        let mut link = links[history as usize];
        if link.way() == Way::Fork {
            link = links
                [if self.takes(Fork::Link(history)) { link.inside } else { link.before } as usize];
        }
        let innermost = match link.way() {
            Way::Chain => links[link.inside as usize],
            Way::Production(way) => Link::new(NONE, Way::Production(way), link.inside),
            Way::Single(token) => {
                self.stack.push(Task::Single(rule, token));
                return link;
            }
            Way::Empty | Way::Fork => {
                self.stack.push(Task::Empty(rule));
                return link;
            }
        };
        let chain =
            std::iter::successors(Some(&innermost), |inner| links.get(inner.before as usize));
        let chain = chain.filter_map(|link| match link.way() {
            Way::Production(production) => Some((production, link.inside)),
            _ => None,
        });
        chain.clone().for_each(|(production, _)| self.push_close(production));
        self.stack.extend(chain.enumerate().map(|(index, (production, history))| {
            Task::Production { production, history, without_last: index > 0 }
        }));
        link
    }

    fn push_close(&mut self, production: ProductionId) {
        if self.dots.nodes[production].is_some() {
            self.stack.push(Task::Emit(Piece::Close));
        }
    }

    fn takes(&mut self, fork: Fork) -> bool {
        self.met.push(fork);
        self.fork.take_if(|wanted| *wanted == fork).is_some()
    }
}

/// The pieces of a nonterminal that is just this token, last first.
fn single(bnf: &Bnf, dots: &Dots, rule: RuleId, token: TokenId) -> Vec<Task> {
    let is_single = |inner: RuleId| dots.singles[inner].contains(token.index());
    // The production that fits, and the nonterminal in it, if it has one and not the token itself.
    let step = |production: ProductionId| {
        let [first, last] = dots.ends[production];
        match dots.all[first as usize].next {
            _ if first + 1 != last => None,
            Next::Token(only) if only == token => Some((production, None)),
            Next::Set(set) if is_single(set) => Some((production, None)),
            Next::Call(inner) if is_single(inner) => Some((production, Some(inner))),
            _ => None,
        }
    };
    let (mut opens, mut next) = (Vec::new(), Some(rule));
    while let Some(rule) = next {
        let found = bnf.productions_of(rule).into_iter().find_map(step);
        let (production, inner) = found.expect("a single token has a production");
        opens.extend(dots.nodes[production].map(Piece::Open));
        next = inner;
    }
    let closes = std::iter::repeat_n(Piece::Close, opens.len());
    closes.chain([Piece::Token]).chain(opens.into_iter().rev()).map(Task::Emit).collect()
}
