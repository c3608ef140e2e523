//! Patterns as one graph, in which each path spells a match (Thompson's construction).

use regex_syntax::hir::{Hir, HirKind, Look, Repetition};

use super::chars::Chars;

const MOST_NODES: usize = 20_000;

/// Why a pattern cannot be written as code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    TooIntricate,
    LooksBehind,
}

pub(super) enum Node {
    Read {
        chars: Chars,
        next: usize,
    },
    /// Goes on in several ways, the preferred one first.
    Fork {
        ways: Vec<usize>,
        is_lazy: bool,
    },
    Look {
        look: Look,
        next: usize,
    },
    Done,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub(super) nodes: Vec<Node>,
    /// Each pattern's first node.
    pub(super) starts: Vec<usize>,
}

impl Nfa {
    pub(super) fn new(patterns: &[&Hir]) -> Result<Self, Obstacle> {
        let mut nfa = Self::default();
        for pattern in patterns {
            let done = nfa.add(Node::Done)?;
            let start = nfa.compile(pattern, done)?;
            nfa.starts.push(start);
        }
        Ok(nfa)
    }

    /// All characters, in classes whose members no node tells apart.
    pub(super) fn alphabet(&self) -> Vec<Chars> {
        let mut sets: Vec<Chars> = Vec::new();
        for node in &self.nodes {
            let told_apart = match node {
                Node::Read { chars, .. } => vec![chars.clone()],
                Node::Look { look, .. } => told_apart_by(*look),
                Node::Fork { .. } | Node::Done => continue,
            };
            for set in told_apart {
                sets.extend((!sets.contains(&set)).then_some(set));
            }
        }
        sets.iter().fold(vec![Chars::all()], |classes, set| {
            let halves = classes.iter().flat_map(|class| [class.within(set), class.without(set)]);
            halves.filter(|half| !half.is_empty()).collect()
        })
    }

    fn add(&mut self, node: Node) -> Result<usize, Obstacle> {
        self.nodes.push(node);
        Some(self.nodes.len() - 1).filter(|&last| last < MOST_NODES).ok_or(Obstacle::TooIntricate)
    }

    /// The node from which `pattern` is matched, and `next` is reached.
    fn compile(&mut self, pattern: &Hir, next: usize) -> Result<usize, Obstacle> {
        match pattern.kind() {
            HirKind::Empty => Ok(next),
            HirKind::Literal(text) => String::from_utf8_lossy(&text.0)
                .chars()
                .try_rfold(next, |next, c| self.add(Node::Read { chars: Chars::one(c), next })),
            HirKind::Class(class) => self.add(Node::Read { chars: Chars::of_class(class), next }),
            &HirKind::Look(look) => self.add(Node::Look { look, next }),
            HirKind::Capture(group) => self.compile(&group.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.compile(part, next))
            }
            HirKind::Alternation(parts) => {
                let ways = parts.iter().map(|part| self.compile(part, next));
                let ways = ways.collect::<Result<_, _>>()?;
                self.add(Node::Fork { ways, is_lazy: false })
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
        }
    }

    fn repeat(&mut self, repetition: &Repetition, next: usize) -> Result<usize, Obstacle> {
        let &Repetition { min, max, greedy, ref sub } = repetition;
        let fork = |round| Node::Fork {
            ways: if greedy { vec![round, next] } else { vec![next, round] },
            is_lazy: !greedy,
        };
        let (rest, still_due) = match max {
            Some(max) => {
                let optional = |rest, _| self.compile(sub, rest).and_then(|at| self.add(fork(at)));
                ((min..max).try_fold(next, optional)?, min)
            }
            None => {
                let again = self.add(fork(next))?;
                let round = self.compile(sub, again)?;
                self.nodes[again] = fork(round);
                if min == 0 { (again, 0) } else { (round, min - 1) }
            }
        };
        (0..still_due).try_fold(rest, |rest, _| self.compile(sub, rest))
    }
}

/// One character of each kind that an assertion can tell apart, and the start of the text.
pub(super) const KINDS: [Option<char>; 6] =
    [None, Some('\n'), Some('\r'), Some('a'), Some('é'), Some(' ')];

/// The member of [`KINDS`] that is like `character`.
pub(super) fn kind(character: char) -> char {
    match character {
        '\n' | '\r' => character,
        _ if !regex_syntax::is_word_character(character) => ' ',
        _ if character.is_ascii() => 'a',
        _ => 'é',
    }
}

fn told_apart_by(look: Look) -> Vec<Chars> {
    let mut sets = vec![Chars::one('\n'), Chars::one('\r'), Chars::word()];
    if Hir::look(look).properties().look_set().contains_word_unicode() {
        sets.extend(regex_syntax::parse(r"\w").ok().as_ref().and_then(Chars::of_pattern));
    }
    sets
}

/// Whether an assertion holds between two characters. `None` is an end of the text.
pub(super) fn holds(look: Look, before: Option<char>, after: Option<char>) -> bool {
    let is_unicode = Hir::look(look).properties().look_set().contains_word_unicode();
    let is_word = |c: char| regex_syntax::is_word_character(c) && (is_unicode || c.is_ascii());
    let (leaves_word, enters_word) = (before.is_some_and(is_word), after.is_some_and(is_word));
    let splits_line_end = (before, after) == (Some('\r'), Some('\n'));
    match look {
        Look::Start => before.is_none(),
        Look::End => after.is_none(),
        Look::StartLF => matches!(before, None | Some('\n')),
        Look::EndLF => matches!(after, None | Some('\n')),
        Look::StartCRLF => matches!(before, None | Some('\r' | '\n')) && !splits_line_end,
        Look::EndCRLF => matches!(after, None | Some('\r' | '\n')) && !splits_line_end,
        Look::WordAscii | Look::WordUnicode => leaves_word != enters_word,
        Look::WordAsciiNegate | Look::WordUnicodeNegate => leaves_word == enters_word,
        Look::WordStartAscii | Look::WordStartUnicode => !leaves_word && enters_word,
        Look::WordEndAscii | Look::WordEndUnicode => leaves_word && !enters_word,
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !leaves_word,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !enters_word,
    }
}
