//! A context-free grammar over characters that comes near to a pest grammar, for reports and to make
//! inputs from.
//!
//! An ordered choice becomes a plain one. A test such as `!"\"" ~ ANY` takes its texts out of what
//! follows it, and any other test is left out. pest skips blanks between any two items, also around
//! one that is empty. Here they go with the text before them, so that each has just one place.

mod gaps;
mod stack;

use std::collections::HashMap;

use pest_meta::ast::{Expr, Rule, RuleType};
use quartet_grammars::{
    Span,
    parts::{CharSet, Pattern, difference},
    reader_parts::CharRule,
};

use crate::written::{Written, repetition};
pub(crate) use gaps::blanks;
use stack::Read;
pub(crate) use stack::StackUse;

/// The rules that pest tries between the items of a rule that is not atomic.
pub(crate) const SKIPPED: [&str; 2] = ["WHITESPACE", "COMMENT"];

/// How many tests of longer texts are worked out, as each takes an automaton.
const MOST_LONG_TESTS: usize = 200;

pub(crate) struct Outline {
    /// The written rules in their places, and then those that are added.
    pub(crate) rules: Vec<CharRule>,
    /// The name of the rule for what is skipped.
    pub(crate) gap: Option<String>,
    /// The added rules that stand for `PUSH`, `POP` and their like.
    pub(crate) stack_uses: HashMap<String, StackUse>,
}

/// Which of the texts that an expression reads have a gap after them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Spacing {
    None,
    Each,
    /// An atomic rule goes on straight after the last.
    AllButLast,
}

struct Outliner<'r> {
    written: &'r Written<'r>,
    starts_with_gap: Vec<bool>,
    rules: Vec<CharRule>,
    /// The rule that stands for a written one with each spacing.
    variants: HashMap<(usize, Spacing), usize>,
    due: Vec<(usize, Spacing)>,
    gap: Option<usize>,
    last_comment: Option<usize>,
    pushes: Vec<(usize, StackUse)>,
    reads: Vec<(usize, Read)>,
    long_tests: usize,
    /// How many rules have been added with each name.
    added: HashMap<String, usize>,
}

pub(crate) fn outline<'r>(written: &'r Written<'r>, spans: &[Span], start: usize) -> Outline {
    let rule = |(rule, &span): (&Rule, &Span)| CharRule {
        name: rule.name.clone(),
        span,
        body: Pattern::EMPTY,
    };
    let mut outliner = Outliner {
        written,
        starts_with_gap: written.start_with_gap(),
        rules: written.rules.iter().zip(spans).map(rule).collect(),
        variants: HashMap::new(),
        due: Vec::new(),
        gap: None,
        last_comment: None,
        pushes: Vec::new(),
        reads: Vec::new(),
        long_tests: 0,
        added: HashMap::new(),
    };
    outliner.add_gap();
    for rule in [start].into_iter().chain(0..spans.len()) {
        if outliner.variants_of(rule) == 0 {
            outliner.call(rule, Spacing::Each);
        }
        while let Some((rule, spacing)) = outliner.due.pop() {
            let body = outliner.pattern(&written.rules[rule].expr, spacing);
            outliner.rules[outliner.variants[&(rule, spacing)]].body = body;
        }
    }
    if outliner.variants.get(&(start, Spacing::Each)) == Some(&start) {
        outliner.rules[start].body = outliner.after_gap(start, outliner.rules[start].body.clone());
    }
    outliner.finish()
}

impl<'r> Outliner<'r> {
    /// What reads the stack matches anything that is ever pushed.
    fn finish(self) -> Outline {
        let Self { mut rules, gap, pushes, reads, .. } = self;
        let pushed = |(rule, push): &(usize, StackUse)| match push {
            StackUse::Push(literal) if !literal.is_empty() => Pattern::text(literal),
            _ => Pattern::Rule(*rule),
        };
        let pushed = Pattern::one_of(pushes.iter().map(pushed).collect());
        for &(rule, read) in &reads {
            let (min, max) = read.rounds();
            rules[rule].body = pushed.clone().repeated(min, max);
        }
        let uses = reads.into_iter().map(|(rule, read)| (rule, StackUse::Read(read))).chain(pushes);
        let stack_uses = uses.map(|(rule, used)| (rules[rule].name.clone(), used)).collect();
        Outline { gap: gap.map(|gap| rules[gap].name.clone()), stack_uses, rules }
    }

    /// No written name has a `'`.
    fn add(&mut self, name: &str, body: Pattern) -> usize {
        let count =
            self.added.entry(name.into()).or_insert(self.written.number(name).map_or(0, |_| 1));
        let name = match *count {
            0..3 => name.to_owned() + &"'".repeat(*count),
            _ => format!("{name}_{count}'"),
        };
        *count += 1;
        self.rules.push(CharRule { name, span: Span::default(), body });
        self.rules.len() - 1
    }

    fn variants_of(&self, rule: usize) -> usize {
        let all = [Spacing::None, Spacing::Each, Spacing::AllButLast];
        all.iter().filter(|&&spacing| self.variants.contains_key(&(rule, spacing))).count()
    }

    /// A rule that is called with several spacings is there once for each.
    fn call(&mut self, rule: usize, outer: Spacing) -> Pattern {
        let Rule { name, ty, .. } = &self.written.rules[rule];
        let spacing = match ty {
            _ if self.gap.is_none() || SKIPPED.contains(&name.as_str()) => Spacing::None,
            RuleType::Atomic | RuleType::CompoundAtomic => Spacing::None,
            RuleType::NonAtomic if outer == Spacing::None => Spacing::AllButLast,
            RuleType::NonAtomic | RuleType::Normal | RuleType::Silent => outer,
        };
        if !self.variants.contains_key(&(rule, spacing)) {
            let index =
                if self.variants_of(rule) > 0 { self.add(name, Pattern::EMPTY) } else { rule };
            self.variants.insert((rule, spacing), index);
            self.due.push((rule, spacing));
        }
        let call = Pattern::Rule(self.variants[&(rule, spacing)]);
        match (outer, spacing) {
            (_, Spacing::None) => self.spaced(call, outer),
            (Spacing::None, _) => self.after_gap(rule, call),
            _ => call,
        }
    }

    fn spaced(&self, text: Pattern, spacing: Spacing) -> Pattern {
        let gap = self.gap.filter(|_| spacing == Spacing::Each && text != Pattern::EMPTY);
        Pattern::all_of([text].into_iter().chain(gap.map(Pattern::Rule)).collect())
    }

    /// For where a rule begins with no text before it that has a gap.
    fn after_gap(&self, rule: usize, pattern: Pattern) -> Pattern {
        let gap = self.gap.filter(|_| self.starts_with_gap[rule]).map(Pattern::Rule);
        Pattern::all_of(gap.into_iter().chain([pattern]).collect())
    }

    fn pattern(&mut self, expr: &'r Expr, spacing: Spacing) -> Pattern {
        let text = match expr {
            _ if let Some(text) = self.written.text(expr) => text,
            _ if spacing == Spacing::None
                && let Some(text) = self.up_to_text(expr) =>
            {
                text
            }
            _ if let Some((body, min, max)) = repetition(expr) => {
                return self.repeated(body, min, max, spacing);
            }
            Expr::Opt(body) => return self.pattern(body, spacing).repeated(0, Some(1)),
            Expr::Seq(..) => return self.sequence(expr, spacing),
            Expr::Choice(one, other) => {
                return Pattern::one_of([one, other].map(|way| self.pattern(way, spacing)).into());
            }
            Expr::NodeTag(inner, _) => return self.pattern(inner, spacing),
            Expr::Ident(name) if let Some(rule) = self.written.number(name) => {
                return self.call(rule, spacing);
            }
            Expr::Ident(name) if name == "EOI" && spacing != Spacing::None => {
                return self.last_comment.map_or(Pattern::EMPTY, Pattern::Rule);
            }
            Expr::Ident(name) if name == "DROP" => return self.read(name, Read::Drop),
            Expr::Ident(name) if let Some(read) = Read::named(name) => self.read(name, read),
            &Expr::PeekSlice(start, end) => self.read("PEEK", Read::Slice(start, end)),
            Expr::Push(inner) => {
                let inside = if spacing == Spacing::None { spacing } else { Spacing::AllButLast };
                let pushed = self.pattern(inner, inside);
                self.push(pushed, "")
            }
            Expr::PushLiteral(text) => return self.push(Pattern::EMPTY, text),
            // `SOI`, `EOI` and the tests read nothing.
            _ => Pattern::EMPTY,
        };
        self.spaced(text, spacing)
    }

    /// pest writes `x+` out as `x ~ x*`, and only `x*` gives back the gap after its last round.
    fn repeated(
        &mut self,
        body: &'r Expr,
        min: usize,
        max: Option<usize>,
        spacing: Spacing,
    ) -> Pattern {
        if spacing != Spacing::AllButLast {
            return self.pattern(body, spacing).repeated(min, max);
        }
        let (round, last) = (self.pattern(body, Spacing::Each), self.pattern(body, spacing));
        let due = round.clone().repeated(min, Some(min));
        let ending = |more| Pattern::all_of(vec![round.clone().repeated(0, more), last.clone()]);
        match max {
            Some(max) if max == min => {
                Pattern::all_of(vec![round.repeated(min - 1, Some(min - 1)), last])
            }
            Some(_) => round.repeated(min, max),
            None => Pattern::all_of(vec![due, ending(None).repeated(0, Some(1))]),
        }
    }

    fn sequence(&mut self, expr: &'r Expr, spacing: Spacing) -> Pattern {
        let (mut stack, mut items, mut barred) = (vec![expr], Vec::new(), CharSet::default());
        while let Some(item) = stack.pop() {
            let is_inner = spacing == Spacing::AllButLast && !stack.is_empty();
            let spacing = if is_inner { Spacing::Each } else { spacing };
            match item {
                Expr::Seq(one, other) => stack.extend([&**other, one]),
                Expr::NegPred(test) => barred.add(&self.written.singles(test)),
                Expr::PosPred(_) => {}
                _ => {
                    let barred = std::mem::take(&mut barred);
                    let texts = (!barred.is_empty()).then(|| self.written.texts(item));
                    let set = texts
                        .and_then(|(all, is_all)| Pattern::one_of(all).as_set().filter(|_| is_all));
                    items.push(match set {
                        Some(set) => self.spaced(Pattern::Set(set.minus(&barred)), spacing),
                        None => self.pattern(item, spacing),
                    });
                }
            }
        }
        Pattern::all_of(items)
    }

    /// `(!"*/" ~ ANY)*` is any text without `*/` in it.
    fn up_to_text(&mut self, expr: &'r Expr) -> Option<Pattern> {
        let (stops, _) = self.written.texts(gaps::up_to(expr)?);
        let singles = CharSet::union(&Vec::from_iter(stops.iter().filter_map(Pattern::as_set)));
        let is_needed = |stop: &Pattern| match stop {
            Pattern::Text(text) => !text.starts_with(|first| singles.contains(first)),
            _ => stop.as_set().is_none(),
        };
        if !stops.iter().any(is_needed) || self.long_tests == MOST_LONG_TESTS {
            return None;
        }
        self.long_tests += 1;
        let any = |min| Pattern::Set(CharSet::any()).repeated(min, None);
        let with_stop = Pattern::all_of(vec![any(0), Pattern::one_of(stops), any(0)]);
        difference(any(repetition(expr)?.1), with_stop)
    }

    fn push(&mut self, body: Pattern, literal: &str) -> Pattern {
        let rule = self.add("PUSH", body);
        self.pushes.push((rule, StackUse::Push(literal.into())));
        Pattern::Rule(rule)
    }

    fn read(&mut self, name: &str, read: Read) -> Pattern {
        let known = self.reads.iter().find(|known| known.1 == read).map(|known| known.0);
        Pattern::Rule(known.unwrap_or_else(|| {
            let rule = self.add(name, Pattern::EMPTY);
            self.reads.push((rule, read));
            rule
        }))
    }
}
