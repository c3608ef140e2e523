//! ANTLR's lexer rules as ours: what each matches, and what its commands do.

use std::collections::{HashMap, HashSet};

use super::{
    file::{Command, DEFAULT_MODE, Element, Rule},
    text::WrittenSet,
};
use crate::{
    GrammarError, MAX_DEPTH, Span,
    automata::{
        characters::CharSet,
        pattern::Pattern,
        rules::{Effect, Gives, ModeChange, TokenRule, TokenRules},
    },
    read::{builder::no_such_rule, cursor::Result},
};

/// The lexer, in which a terminal is still an index into `kinds`.
pub(super) struct Lexicon<'r> {
    pub(super) written: &'r [Rule],
    pub(super) rules: TokenRules,
    /// The name of each kind of token that the parser can get.
    pub(super) kinds: Vec<&'r str>,
    /// Each rule's alternatives together.
    pub(super) bodies: Vec<Pattern>,
    /// The characters that each rule can start with.
    pub(super) firsts: Vec<CharSet>,
}

struct Converter<'r> {
    numbers: HashMap<&'r str, usize>,
    modes: Vec<&'r str>,
    kinds: Vec<&'r str>,
    numbered: Vec<&'r str>,
}

/// The kinds of token in the order of ANTLR's numbers for them, from 1. The names in `tokens { … }`
/// come first in a lexer grammar, and last in a combined one.
pub(super) fn numbered<'r>(
    rules: &'r [Rule],
    declared: &'r [String],
    is_apart: bool,
) -> Vec<&'r str> {
    let has_number = |rule: &&Rule| {
        let mut commands = rule.alternatives.iter().flat_map(|(_, commands)| commands);
        !rule.is_fragment && !commands.any(|command| ["type", "more"].contains(&&*command.name))
    };
    let (first, last) = if is_apart { (declared, &[][..]) } else { (&[][..], declared) };
    let names = first.iter().chain(rules.iter().filter(has_number).map(|rule| &rule.name));
    let aliases = rules.iter().filter(|rule| rule.literal().is_some()).map(|rule| &rule.name);
    let mut seen = HashSet::new();
    names.chain(aliases).chain(last).map(String::as_str).filter(|name| seen.insert(*name)).collect()
}

impl<'r> Lexicon<'r> {
    pub(super) fn new(written: &'r [Rule], numbered: Vec<&'r str>, any_case: bool) -> Result<Self> {
        let numbers = written.iter().zip(0..).map(|(rule, index)| (rule.name.as_str(), index));
        let mut converter = Converter {
            numbers: numbers.collect(),
            modes: vec![DEFAULT_MODE],
            kinds: Vec::new(),
            numbered,
        };
        let mut modes = vec![Vec::new()];
        for (index, rule) in written.iter().enumerate().filter(|(_, rule)| !rule.is_fragment) {
            let mode = index_in(&mut converter.modes, &rule.mode);
            modes.resize(converter.modes.len(), Vec::new());
            modes[mode].push(index);
        }
        let mut rules = Vec::new();
        for rule in written {
            let alternatives = rule.alternatives.iter().map(|(element, commands)| {
                let pattern = converter.pattern(element, rule.any_case.unwrap_or(any_case))?;
                Ok((pattern, converter.effect(rule, commands)?))
            });
            rules.push(TokenRule {
                span: rule.span,
                alternatives: alternatives.collect::<Result<_>>()?,
            });
        }
        let body = |rule: &TokenRule| {
            Pattern::one_of(rule.alternatives.iter().map(|way| way.0.clone()).collect())
        };
        let bodies: Vec<Pattern> = rules.iter().map(body).collect();
        let firsts = firsts(&bodies, written)?;
        Ok(Self {
            written,
            rules: TokenRules { rules, modes },
            kinds: converter.kinds,
            bodies,
            firsts,
        })
    }
}

fn index_in<'n>(names: &mut Vec<&'n str>, name: &'n str) -> usize {
    // A rule's own name is most often the last.
    names.iter().rposition(|&known| known == name).unwrap_or_else(|| {
        names.push(name);
        names.len() - 1
    })
}

impl<'r> Converter<'r> {
    fn pattern(&self, element: &Element, any_case: bool) -> Result<Pattern> {
        let parts = element.parts().iter().map(|part| self.pattern(part, any_case));
        let parts: Vec<Pattern> = parts.collect::<Result<_>>()?;
        Ok(match element {
            Element::Name(name, _) if name == "EOF" => Pattern::End,
            Element::Name(name, span) => Pattern::Rule(
                *self.numbers.get(name.as_str()).ok_or_else(|| no_such_rule(name, *span))?,
            ),
            Element::Literal(codes, _) => {
                let set =
                    |&code: &u32| Pattern::Set(WrittenSet::range(code, code).characters(any_case));
                Pattern::all_of(codes.iter().map(set).collect())
            }
            Element::Set(set) => Pattern::Set(set.characters(any_case)),
            Element::Any => Pattern::Set(CharSet::any()),
            Element::Not(_, span) => {
                let not_a_set =
                    || GrammarError::new("`~` takes single characters and sets of them", *span);
                Pattern::Set(parts[0].as_set().ok_or_else(not_a_set)?.complement())
            }
            Element::Sequence(_) => Pattern::all_of(parts),
            Element::Choice(_) => Pattern::one_of(parts),
            &Element::Repeat { min, max, lazy, .. } => {
                Pattern::Repeat { body: Pattern::all_of(parts).into(), min, max, lazy }
            }
        })
    }

    fn effect(&mut self, rule: &'r Rule, commands: &'r [Command]) -> Result<Effect> {
        let (mut effect, mut kind) = (Effect::giving(Gives::Skipped), Some(rule.name.as_str()));
        for Command { name, argument, span } in commands {
            match (name.as_str(), argument.as_deref()) {
                ("skip", None) => (effect.gives, kind) = (Gives::Skipped, None),
                ("more", None) => (effect.gives, kind) = (Gives::More, None),
                ("type", Some("EOF")) => (effect.gives, kind) = (Gives::End, None),
                ("type", Some(name)) => {
                    (effect.gives, kind) = (Gives::Skipped, Some(self.kind(name, rule, *span)?))
                }
                ("channel", Some(channel)) => {
                    effect.hides =
                        Some(channel != "DEFAULT_TOKEN_CHANNEL" && channel.parse() != Ok(0))
                }
                ("mode", Some(mode)) => {
                    effect.mode_changes.push(ModeChange::Set(self.mode(mode, *span)?))
                }
                ("pushMode", Some(mode)) => {
                    effect.mode_changes.push(ModeChange::Push(self.mode(mode, *span)?))
                }
                ("popMode", None) => effect.mode_changes.push(ModeChange::Pop),
                _ => {
                    return Err(GrammarError::new(
                        format!("ANTLR has no such command as this `{name}`"),
                        *span,
                    ));
                }
            }
        }
        if let Some(kind) = kind.filter(|_| effect.hides != Some(true) && !rule.is_fragment) {
            effect.gives = Gives::Terminal(index_in(&mut self.kinds, kind));
        }
        Ok(effect)
    }

    /// The argument of `type`. With 0 a rule keeps its own.
    fn kind(&self, name: &'r str, rule: &'r Rule, span: Span) -> Result<&'r str> {
        match name.parse::<usize>() {
            Err(_) => Ok(name),
            Ok(0) => Ok(&rule.name),
            Ok(number) => self.numbered.get(number - 1).copied().ok_or_else(|| {
                GrammarError::new(format!("no token has the number {number}; write its name"), span)
            }),
        }
    }

    fn mode(&self, name: &str, span: Span) -> Result<usize> {
        let by_number = name.parse().ok().filter(|&number: &usize| number < self.modes.len());
        let mode = self.modes.iter().position(|&known| known == name).or(by_number);
        mode.ok_or_else(|| GrammarError::new(format!("no mode is named `{name}`"), span))
    }
}

/// The characters that a pattern can start with, and whether it can match nothing.
type Start = (CharSet, bool);

/// This fails for left recursion, which ANTLR's lexer does not allow.
fn firsts(bodies: &[Pattern], written: &[Rule]) -> Result<Vec<CharSet>> {
    let mut known = vec![None; bodies.len()];
    let first = |(index, rule): (usize, &Rule)| {
        let message =
            || format!("the lexer rule {} is left-recursive, or calls one that is", rule.name);
        let start = start(&Pattern::Rule(index), bodies, &mut known, 0);
        start.map(|(first, _)| first).ok_or_else(|| GrammarError::new(message(), rule.span))
    };
    written.iter().enumerate().map(first).collect()
}

fn start(
    pattern: &Pattern,
    bodies: &[Pattern],
    known: &mut [Option<Start>],
    depth: usize,
) -> Option<Start> {
    if depth > MAX_DEPTH {
        return None;
    }
    let is_sequence = matches!(pattern, Pattern::Sequence(_));
    let (mut first, mut vanishes) = match *pattern {
        Pattern::Set(ref set) => (set.clone(), false),
        Pattern::Rule(rule) => {
            if known[rule].is_none() {
                known[rule] = Some(start(&bodies[rule], bodies, known, depth + 1)?);
            }
            return known[rule].clone();
        }
        Pattern::Repeat { min, .. } => (CharSet::default(), min == 0),
        _ => (CharSet::default(), is_sequence),
    };
    for part in pattern.parts() {
        let (more, part_vanishes) = start(part, bodies, known, depth + 1)?;
        first = CharSet::union([&first, &more]);
        vanishes = part_vanishes || vanishes && !is_sequence;
        if is_sequence && !vanishes {
            break;
        }
    }
    Some((first, vanishes))
}
