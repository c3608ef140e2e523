//! A lexer's rules as one graph, in which each path spells a match (Thompson's construction).

use std::collections::HashMap;

use regex_syntax::hir::Look;

use super::{
    characters::{Alphabet, CharSet},
    pattern::Pattern,
    rules::{Effect, Gives, TokenRule, TokenRules},
};
use crate::{GrammarError, Span};

/// The most nodes that one rule may have, and all together. Only counted repetition gets near.
const MOST_IN_RULE: usize = 100_000;
const MOST_IN_ALL: usize = 4_000_000;

#[derive(Debug)]
pub(super) enum Node {
    /// Reads a character of the set with this index.
    Read {
        set: u32,
        next: u32,
    },
    /// Goes on in several ways, the preferred one first.
    Fork {
        ways: Vec<u32>,
        lazy: bool,
    },
    Look {
        look: Look,
        next: u32,
    },
    ReadEnd {
        next: u32,
    },
    Call {
        rule: u32,
        next: u32,
    },
    /// Ends a rule, with the effect that has this index.
    Done {
        effect: u32,
    },
}

#[derive(Debug)]
pub(crate) struct Nfa {
    pub(super) nodes: Vec<Node>,
    pub(super) sets: Vec<CharSet>,
    pub(crate) effects: Vec<Effect>,
    /// Each rule's first node.
    pub(super) starts: Vec<u32>,
    pub(super) modes: Vec<Vec<usize>>,
    pub(crate) alphabet: Alphabet,
    /// The class of each ASCII character.
    pub(super) ascii: [u8; 128],
    /// Whether a match can depend on the character before.
    pub(super) looks_behind: bool,
}

#[derive(Default)]
struct Compiler {
    nodes: Vec<Node>,
    sets: HashMap<CharSet, u32>,
    looks: Vec<Look>,
    /// How many more parts of a pattern may be compiled.
    room: usize,
}

impl Nfa {
    pub(crate) fn new(rules: &TokenRules) -> Result<Self, GrammarError> {
        let mut compiler = Compiler::default();
        let (mut effects, mut starts) = (Vec::new(), Vec::new());
        for rule in &rules.rules {
            compiler.room = MOST_IN_RULE.min(MOST_IN_ALL.saturating_sub(compiler.nodes.len()));
            let mut ways = Vec::new();
            for (pattern, effect) in &rule.alternatives {
                let done = compiler.add(Node::Done { effect: effects.len() as u32 });
                effects.push(effect.clone());
                let too_big =
                    || GrammarError::new("this pattern cannot be used: it is too big", rule.span);
                ways.push(compiler.compile(pattern, done).ok_or_else(too_big)?);
            }
            starts.push(compiler.add(Node::Fork { ways, lazy: false }));
        }
        let mut sets = vec![CharSet::default(); compiler.sets.len()];
        compiler.sets.drain().for_each(|(set, index)| sets[index as usize] = set);
        let alphabet = Alphabet::new(sets.iter().chain(&told_apart(&compiler.looks)));
        Ok(Self {
            // Classes are in the order of their first characters, so these have small numbers.
            ascii: std::array::from_fn(|byte| alphabet.class_of(char::from(byte as u8)) as u8),
            looks_behind: compiler
                .looks
                .iter()
                .any(|&look| Pattern::Look(look) != Pattern::WORD_END),
            nodes: compiler.nodes,
            modes: rules.modes.clone(),
            alphabet,
            sets,
            effects,
            starts,
        })
    }

    /// A rule for each pattern, whose effect has the pattern's index. `None` if one is too big.
    pub(crate) fn of_patterns(patterns: &[&Pattern]) -> Option<Self> {
        let rule = |&one: &&Pattern| TokenRule::new(one.clone(), Gives::Skipped, Span::default());
        Self::new(&TokenRules::in_one_mode(patterns.iter().map(rule).collect())).ok()
    }

    #[inline]
    pub(crate) fn class_of(&self, character: char) -> usize {
        match self.ascii.get(character as usize) {
            Some(&class) => class.into(),
            None => self.alphabet.class_of(character),
        }
    }

    /// The class after the last, which stands for the end of the input.
    #[inline]
    pub(crate) fn end_class(&self) -> usize {
        self.alphabet.classes().len()
    }

    /// A character that stands for its class; `None` for the end.
    pub(super) fn sample(&self, class: usize) -> Option<char> {
        self.alphabet.classes().get(class).map(|set| set.ranges()[0].0)
    }
}

impl Compiler {
    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn read(&mut self, set: &CharSet, next: u32) -> u32 {
        if !self.sets.contains_key(set) {
            self.sets.insert(set.clone(), self.sets.len() as u32);
        }
        self.add(Node::Read { set: self.sets[set], next })
    }

    /// The node from which `pattern` is matched, and `next` is reached.
    fn compile(&mut self, pattern: &Pattern, next: u32) -> Option<u32> {
        let size = if let Pattern::Text(text) = pattern { 1 + text.len() } else { 1 };
        self.room = self.room.checked_sub(size)?;
        Some(match pattern {
            Pattern::Text(text) => {
                text.chars().rfold(next, |next, c| self.read(&CharSet::one(c), next))
            }
            Pattern::Set(set) => self.read(set, next),
            Pattern::Sequence(parts) => {
                parts.iter().try_rfold(next, |next, part| self.compile(part, next))?
            }
            Pattern::Choice(parts) => {
                let ways =
                    parts.iter().map(|part| self.compile(part, next)).collect::<Option<_>>()?;
                self.add(Node::Fork { ways, lazy: false })
            }
            &Pattern::Repeat { ref body, min, max, lazy } => {
                self.repeat(body, (min, max), lazy, next)?
            }
            &Pattern::Look(look) => {
                self.looks.push(look);
                self.add(Node::Look { look, next })
            }
            Pattern::End => self.add(Node::ReadEnd { next }),
            &Pattern::Rule(rule) => self.add(Node::Call { rule: rule as u32, next }),
        })
    }

    fn repeat(
        &mut self,
        body: &Pattern,
        (min, max): (usize, Option<usize>),
        lazy: bool,
        next: u32,
    ) -> Option<u32> {
        let fork = |round| Node::Fork {
            ways: if lazy { vec![next, round] } else { vec![round, next] },
            lazy,
        };
        let (rest, still_due) = match max {
            Some(max) => {
                let optional =
                    |rest, _| self.compile(body, rest).map(|round| self.add(fork(round)));
                ((min..max).try_fold(next, optional)?, min)
            }
            None => {
                let again = self.add(fork(next));
                let round = self.compile(body, again)?;
                self.nodes[again as usize] = fork(round);
                if min == 0 { (again, 0) } else { (round, min - 1) }
            }
        };
        (0..still_due).try_fold(rest, |rest, _| self.compile(body, rest))
    }
}

/// The sets that a class of the alphabet must be inside or outside of, for `looks` to be decided.
fn told_apart(looks: &[Look]) -> Vec<CharSet> {
    let mut regexes = if looks.is_empty() { vec![] } else { vec![r"\n", r"\r", r"(?-u:\w)"] };
    let all = looks.iter().fold(regex_syntax::hir::LookSet::empty(), |all, &look| all.insert(look));
    regexes.extend(all.contains_word_unicode().then_some(r"\w"));
    let set = |regex| Pattern::of_regex(regex, Span::default()).ok()?.as_set();
    regexes.into_iter().filter_map(set).collect()
}

/// Whether an assertion holds between two characters. `None` is an end of the text.
pub(super) fn holds(look: Look, before: Option<char>, after: Option<char>) -> bool {
    let sides =
        |is_word: fn(char) -> bool| (before.is_some_and(is_word), after.is_some_and(is_word));
    let ascii = sides(|c| c.is_ascii_alphanumeric() || c == '_');
    let unicode = sides(regex_syntax::is_word_character);
    let splits_line_end = (before, after) == (Some('\r'), Some('\n'));
    match look {
        Look::Start => before.is_none(),
        Look::End => after.is_none(),
        Look::StartLF => matches!(before, None | Some('\n')),
        Look::EndLF => matches!(after, None | Some('\n')),
        Look::StartCRLF => matches!(before, None | Some('\r' | '\n')) && !splits_line_end,
        Look::EndCRLF => matches!(after, None | Some('\r' | '\n')) && !splits_line_end,
        Look::WordAscii => ascii.0 != ascii.1,
        Look::WordAsciiNegate => ascii.0 == ascii.1,
        Look::WordStartAscii => ascii == (false, true),
        Look::WordEndAscii => ascii == (true, false),
        Look::WordStartHalfAscii => !ascii.0,
        Look::WordEndHalfAscii => !ascii.1,
        Look::WordUnicode => unicode.0 != unicode.1,
        Look::WordUnicodeNegate => unicode.0 == unicode.1,
        Look::WordStartUnicode => unicode == (false, true),
        Look::WordEndUnicode => unicode == (true, false),
        Look::WordStartHalfUnicode => !unicode.0,
        Look::WordEndHalfUnicode => !unicode.1,
    }
}
