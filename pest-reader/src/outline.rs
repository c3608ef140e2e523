//! A context-free grammar over characters that comes near to a pest grammar, to make inputs from.
//!
//! An ordered choice becomes a plain one. A test such as `!"\"" ~ ANY` takes its characters out of
//! the set after it, and any other test is left out.

use std::collections::HashMap;

use pest_meta::ast::{Expr, Rule, RuleType};
use quartet_grammars::{
    Span,
    reader_parts::{CharRule, CharSet, Pattern},
};

use crate::file::parts;

/// The rules that pest tries between the items of a rule that is not atomic.
pub(super) const SKIPPED: [&str; 2] = ["WHITESPACE", "COMMENT"];

/// How many terms are looked at to find the characters of a test.
const MOST_LOOKED_AT: usize = 1000;

/// Gaps are kept short, or they would be most of each input.
const MOST_ROUNDS_IN_GAP: u32 = 3;

struct Outliner<'r> {
    written: &'r [Rule],
    numbers: HashMap<&'r str, usize>,
    /// The written rules in their places, and then those that are added.
    rules: Vec<CharRule>,
    /// The rule that stands for a written one when it is atomic, and when it is not.
    variants: HashMap<(usize, bool), usize>,
    due: Vec<(usize, bool)>,
    builtins: HashMap<&'r str, Option<CharSet>>,
    /// What is skipped between two items.
    gap: Pattern,
    /// The limit of a repetition that has none, in the rule at hand.
    most_rounds: Option<u32>,
    /// The rule for all that is ever pushed, and its alternatives.
    pushed: Option<usize>,
    pushes: Vec<Pattern>,
}

pub(super) fn rules(written: &[Rule], spans: &[Span], start: usize) -> Vec<CharRule> {
    let rule = |(rule, &span): (&Rule, &Span)| CharRule {
        name: rule.name.clone(),
        span,
        body: Pattern::EMPTY,
    };
    let mut outliner = Outliner {
        written,
        numbers: written.iter().zip(0..).map(|(rule, index)| (rule.name.as_str(), index)).collect(),
        rules: written.iter().zip(spans).map(rule).collect(),
        variants: HashMap::new(),
        due: Vec::new(),
        builtins: HashMap::new(),
        gap: Pattern::EMPTY,
        most_rounds: None,
        pushed: None,
        pushes: Vec::new(),
    };
    outliner.add_gap();
    for rule in [start].into_iter().chain(0..written.len()) {
        if !outliner.variants.contains_key(&(rule, true)) {
            outliner.call(rule, false);
        }
        while let Some((rule, atomic)) = outliner.due.pop() {
            let is_skipped = SKIPPED.contains(&written[rule].name.as_str());
            outliner.most_rounds = is_skipped.then_some(MOST_ROUNDS_IN_GAP);
            let body = outliner.pattern(&written[rule].expr, atomic);
            outliner.rules[outliner.variants[&(rule, atomic)]].body = body;
        }
    }
    if let Some(pushed) = outliner.pushed {
        outliner.rules[pushed].body = Pattern::one_of(outliner.pushes);
    }
    outliner.rules
}

impl<'r> Outliner<'r> {
    fn add(&mut self, name: &str, body: Pattern) -> usize {
        let mut name = name.to_owned();
        while self.rules.iter().any(|rule| rule.name == name) {
            name.push('\'');
        }
        self.rules.push(CharRule { name, span: Span::default(), body });
        self.rules.len() - 1
    }

    /// Nothing, a little white space, or a comment with what it needs after it to end.
    fn add_gap(&mut self) {
        let [space, comment] = SKIPPED.map(|name| self.numbers.get(name).copied());
        let mut ways = Vec::new();
        ways.extend(space.map(|space| self.call(space, true).repeated(1, Some(2))));
        if let Some(comment) = comment {
            let mut last = &self.written[comment].expr;
            while let Expr::Seq(_, rest) = last {
                last = rest;
            }
            let end = match last {
                Expr::Rep(round) if let [Expr::NegPred(end), _] = parts(round)[..] => {
                    self.pattern(end, true)
                }
                _ => Pattern::EMPTY,
            };
            ways.push(Pattern::all_of(vec![self.call(comment, true), end]));
        }
        if !ways.is_empty() {
            self.gap =
                Pattern::Rule(self.add("skipped", Pattern::one_of(ways).repeated(0, Some(1))));
        }
    }

    /// A rule that is called both inside and outside atomic rules is there twice.
    fn call(&mut self, rule: usize, inside_atomic: bool) -> Pattern {
        let Rule { name, ty, .. } = &self.written[rule];
        let atomic = match ty {
            _ if self.gap == Pattern::EMPTY || SKIPPED.contains(&name.as_str()) => true,
            RuleType::Atomic | RuleType::CompoundAtomic => true,
            RuleType::NonAtomic => false,
            RuleType::Normal | RuleType::Silent => inside_atomic,
        };
        if !self.variants.contains_key(&(rule, atomic)) {
            let is_second = self.variants.contains_key(&(rule, !atomic));
            let index = if is_second { self.add(name, Pattern::EMPTY) } else { rule };
            self.variants.insert((rule, atomic), index);
            self.due.push((rule, atomic));
        }
        Pattern::Rule(self.variants[&(rule, atomic)])
    }

    fn pattern(&mut self, expr: &'r Expr, atomic: bool) -> Pattern {
        let mut repeated = |body: &'r Expr, min: u32, max: Option<u32>| {
            let max = max.or(self.most_rounds);
            let gap = if atomic { Pattern::EMPTY } else { self.gap.clone() };
            Pattern::all_of(vec![self.pattern(body, atomic), gap])
                .repeated(min as usize, max.map(|max| max.max(min) as usize))
        };
        match expr {
            Expr::Rep(body) => repeated(body, 0, None),
            Expr::RepOnce(body) => repeated(body, 1, None),
            Expr::RepExact(body, count) => repeated(body, *count, Some(*count)),
            Expr::RepMin(body, min) => repeated(body, *min, None),
            Expr::RepMax(body, max) => repeated(body, 0, Some(*max)),
            Expr::RepMinMax(body, min, max) => repeated(body, *min, Some(*max)),
            Expr::Opt(body) => self.pattern(body, atomic).repeated(0, Some(1)),
            Expr::Str(text) => Pattern::text(text),
            Expr::Insens(text) => Pattern::any_case(text),
            Expr::Range(low, high) => Pattern::Set(CharSet::new(low.chars().zip(high.chars()))),
            Expr::Ident(name) => self.name(name, atomic),
            Expr::Seq(..) => self.sequence(expr, atomic),
            Expr::Choice(one, other) => {
                Pattern::one_of(vec![self.pattern(one, atomic), self.pattern(other, atomic)])
            }
            Expr::NodeTag(inner, _) => self.pattern(inner, atomic),
            Expr::Push(inner) => {
                let pushed = self.pattern(inner, atomic);
                self.pushes.push(pushed.clone());
                pushed
            }
            Expr::PushLiteral(text) => {
                self.pushes.push(Pattern::text(text));
                Pattern::EMPTY
            }
            Expr::PeekSlice(..) => self.pushed().repeated(0, None),
            Expr::PosPred(_) | Expr::NegPred(_) | Expr::Skip(_) => Pattern::EMPTY,
        }
    }

    fn sequence(&mut self, expr: &'r Expr, atomic: bool) -> Pattern {
        let (mut stack, mut items, mut barred) = (vec![expr], Vec::new(), CharSet::default());
        while let Some(item) = stack.pop() {
            match item {
                Expr::Seq(one, other) => stack.extend([&**other, one]),
                Expr::NegPred(test) => barred = CharSet::union([&barred, &self.singles(test).0]),
                Expr::PosPred(_) => {}
                _ => {
                    let barred = std::mem::take(&mut barred);
                    items.extend((!atomic && !items.is_empty()).then(|| self.gap.clone()));
                    items.push(match (!barred.is_empty()).then(|| self.singles(item)) {
                        Some((set, true)) => Pattern::Set(set.minus(&barred)),
                        _ => self.pattern(item, atomic),
                    });
                }
            }
        }
        Pattern::all_of(items)
    }

    /// The single characters that are alternatives of `expr`, and whether it has no other.
    fn singles(&mut self, expr: &'r Expr) -> (CharSet, bool) {
        let (mut stack, mut sets, mut is_all) = (vec![expr], Vec::new(), true);
        for _ in 0..MOST_LOOKED_AT {
            let set = match stack.pop() {
                None => break,
                Some(Expr::Choice(one, other)) => {
                    stack.extend([&**one, other]);
                    continue;
                }
                Some(Expr::Ident(name)) if let Some(&rule) = self.numbers.get(name.as_str()) => {
                    stack.push(&self.written[rule].expr);
                    continue;
                }
                Some(Expr::Ident(name)) if name == "NEWLINE" => {
                    sets.push(CharSet::new([('\n', '\n'), ('\r', '\r')]));
                    None
                }
                Some(Expr::Ident(name)) => self.builtin_set(name),
                Some(text @ (Expr::Str(_) | Expr::Insens(_) | Expr::Range(..))) => {
                    self.pattern(text, true).as_set()
                }
                Some(_) => None,
            };
            is_all &= set.is_some();
            sets.extend(set);
        }
        (CharSet::union(&sets), is_all && stack.is_empty())
    }

    fn name(&mut self, name: &'r str, atomic: bool) -> Pattern {
        match name {
            _ if let Some(&rule) = self.numbers.get(name) => self.call(rule, atomic),
            "NEWLINE" => Pattern::one_of(["\n", "\r\n", "\r"].map(Pattern::text).into()),
            "POP" | "PEEK" => self.pushed(),
            "POP_ALL" | "PEEK_ALL" => self.pushed().repeated(0, None),
            // `SOI`, `EOI` and `DROP` read nothing.
            _ => self.builtin_set(name).map_or(Pattern::EMPTY, Pattern::Set),
        }
    }

    fn pushed(&mut self) -> Pattern {
        let rule = self.pushed.unwrap_or_else(|| self.add("pushed", Pattern::EMPTY));
        Pattern::Rule(*self.pushed.insert(rule))
    }

    fn builtin_set(&mut self, name: &'r str) -> Option<CharSet> {
        let (digit, small, big) = (('0', '9'), ('a', 'z'), ('A', 'Z'));
        let set = || {
            Some(CharSet::new(match name {
                "ANY" => vec![('\0', char::MAX)],
                "ASCII" => vec![('\0', '\x7f')],
                "ASCII_DIGIT" => vec![digit],
                "ASCII_NONZERO_DIGIT" => vec![('1', '9')],
                "ASCII_BIN_DIGIT" => vec![('0', '1')],
                "ASCII_OCT_DIGIT" => vec![('0', '7')],
                "ASCII_HEX_DIGIT" => vec![digit, ('a', 'f'), ('A', 'F')],
                "ASCII_ALPHA_LOWER" => vec![small],
                "ASCII_ALPHA_UPPER" => vec![big],
                "ASCII_ALPHA" => vec![small, big],
                "ASCII_ALPHANUMERIC" => vec![digit, small, big],
                _ => {
                    let has_property = pest::unicode::by_name(name)?;
                    ('\0'..=char::MAX).filter(|&c| has_property(c)).map(|c| (c, c)).collect()
                }
            }))
        };
        self.builtins.entry(name).or_insert_with(set).clone()
    }
}
