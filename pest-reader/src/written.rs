//! What can be told from a pest grammar's rules as they are written.

use std::{cell::RefCell, collections::HashMap};

use pest_meta::ast::{Expr, Rule, RuleType};
use quartet_grammars::parts::{CharSet, Pattern};

use crate::file::parts;

/// How many terms are looked at to find the alternatives of a test.
const MOST_LOOKED_AT: usize = 1000;

pub(crate) struct Written<'r> {
    pub(crate) rules: &'r [Rule],
    numbers: HashMap<&'r str, usize>,
    built_in_sets: RefCell<HashMap<&'r str, Option<CharSet>>>,
}

/// Whether something holds of an expression, given whether it does of each rule by its name.
type Test<'t> = dyn Fn(&Expr, &dyn Fn(&str) -> Option<bool>) -> bool + 't;

impl<'r> Written<'r> {
    pub(crate) fn new(rules: &'r [Rule]) -> Self {
        let numbers = rules.iter().zip(0..).map(|(rule, index)| (rule.name.as_str(), index));
        Self { rules, numbers: numbers.collect(), built_in_sets: RefCell::default() }
    }

    pub(crate) fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub(crate) fn calls(&self, rule: usize, name: &str) -> bool {
        let mut found = false;
        for_each_call(&self.rules[rule].expr, &mut |called| found |= called == name);
        found
    }

    /// Whether a rule other than itself calls this one by its name.
    pub(crate) fn is_called(&self, rule: usize) -> bool {
        (0..self.rules.len())
            .any(|other| other != rule && self.calls(other, &self.rules[rule].name))
    }

    /// For each rule, whether it matches only up to the end of the input.
    pub(crate) fn reach_the_end(&self) -> Vec<bool> {
        self.settle(true, &reaches_the_end)
    }

    /// For each rule, whether pest may skip blanks in it before it has read anything.
    pub(crate) fn start_with_gap(&self) -> Vec<bool> {
        let empty = self.settle(false, &can_be_empty);
        let is_empty = |name: &str| self.number(name).map(|rule| empty[rule]);
        let is_atomic = |name: &str| {
            let ty = self.number(name).map(|rule| self.rules[rule].ty);
            matches!(ty, Some(RuleType::Atomic | RuleType::CompoundAtomic))
        };
        self.settle(false, &|expr, rule| {
            starts_with_gap(expr, &|name| rule(name).filter(|_| !is_atomic(name)), &is_empty)
        })
    }

    /// Takes `assumed` for every rule, until its test says otherwise.
    fn settle(&self, assumed: bool, test: &Test<'_>) -> Vec<bool> {
        let mut callers = vec![Vec::new(); self.rules.len()];
        for (index, rule) in self.rules.iter().enumerate() {
            for_each_call(&rule.expr, &mut |name| {
                self.number(name).into_iter().for_each(|called| callers[called].push(index));
            });
        }
        let (mut holds, mut due) = (vec![assumed; callers.len()], Vec::from_iter(0..callers.len()));
        while let Some(rule) = due.pop() {
            let known = |name: &str| self.number(name).map(|rule| holds[rule]);
            if holds[rule] == assumed && test(&self.rules[rule].expr, &known) != assumed {
                holds[rule] = !assumed;
                due.extend(&callers[rule]);
            }
        }
        holds
    }

    /// The alternatives of `expr`, also through rules, that are a fixed text or one of a set of
    /// characters, and whether it has no other.
    pub(crate) fn texts(&self, expr: &'r Expr) -> (Vec<Pattern>, bool) {
        let (mut stack, mut texts, mut is_all) = (vec![expr], Vec::new(), true);
        for _ in 0..MOST_LOOKED_AT {
            match stack.pop() {
                None => break,
                Some(Expr::Choice(one, other)) => stack.extend([&**other, one]),
                Some(Expr::Ident(name)) if let Some(rule) = self.number(name) => {
                    stack.push(&self.rules[rule].expr);
                }
                Some(other) => match self.text(other) {
                    Some(Pattern::Choice(line_ends)) => texts.extend(line_ends),
                    Some(text) => texts.push(text),
                    None => is_all = false,
                },
            }
        }
        (texts, is_all && stack.is_empty())
    }

    /// The single characters among those alternatives.
    pub(crate) fn singles(&self, expr: &'r Expr) -> CharSet {
        CharSet::union(&Vec::from_iter(self.texts(expr).0.iter().filter_map(Pattern::as_set)))
    }

    /// What a string, a range or a built-in rule for characters matches.
    pub(crate) fn text(&self, expr: &'r Expr) -> Option<Pattern> {
        Some(match expr {
            Expr::Str(text) => Pattern::text(text),
            Expr::Insens(text) => Pattern::any_case(text),
            Expr::Range(low, high) => Pattern::Set(CharSet::new(low.chars().zip(high.chars()))),
            Expr::Ident(name) if self.number(name).is_some() => return None,
            Expr::Ident(name) if name == "NEWLINE" => {
                Pattern::one_of(["\n", "\r\n", "\r"].map(Pattern::text).into())
            }
            Expr::Ident(name) => Pattern::Set(self.built_in_set(name)?),
            _ => return None,
        })
    }

    fn built_in_set(&self, name: &'r str) -> Option<CharSet> {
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
        self.built_in_sets.borrow_mut().entry(name).or_insert_with(set).clone()
    }
}

fn for_each_call(expr: &Expr, visit: &mut impl FnMut(&str)) {
    if let Expr::Ident(name) = expr {
        visit(name);
    }
    parts(expr).into_iter().for_each(|part| for_each_call(part, visit));
}

/// The body of a repetition, and the fewest and the most rounds.
pub(crate) fn repetition(expr: &Expr) -> Option<(&Expr, usize, Option<usize>)> {
    let (body, min, max) = match *expr {
        Expr::Rep(ref body) => (body, 0, None),
        Expr::RepOnce(ref body) => (body, 1, None),
        Expr::RepExact(ref body, count) => (body, count, Some(count)),
        Expr::RepMin(ref body, min) => (body, min, None),
        Expr::RepMax(ref body, max) => (body, 0, Some(max)),
        // pest reads `{3,2}` as `{2}`.
        Expr::RepMinMax(ref body, min, max) => (body, min.min(max), Some(max)),
        _ => return None,
    };
    Some((body, min as usize, max.map(|max| max as usize)))
}

fn reaches_the_end(expr: &Expr, rule: &dyn Fn(&str) -> Option<bool>) -> bool {
    let mut inner = parts(expr).into_iter().map(|part| reaches_the_end(part, rule));
    match expr {
        Expr::Ident(name) => rule(name).unwrap_or(name == "EOI"),
        Expr::NegPred(test) => matches!(&**test, Expr::Ident(name) if name == "ANY"),
        Expr::Choice(..) => inner.all(|reaches| reaches),
        Expr::Opt(_) => false,
        _ => !matches!(repetition(expr), Some((_, 0, _))) && inner.any(|reaches| reaches),
    }
}

fn can_be_empty(expr: &Expr, rule: &dyn Fn(&str) -> Option<bool>) -> bool {
    let mut inner = parts(expr).into_iter().map(|part| can_be_empty(part, rule));
    match expr {
        Expr::Str(text) | Expr::Insens(text) => text.is_empty(),
        Expr::Range(..) => false,
        Expr::Ident(name) => {
            rule(name).unwrap_or(["SOI", "EOI", "DROP", "PEEK_ALL", "POP_ALL"].contains(&&**name))
        }
        Expr::Choice(..) => inner.any(|is_empty| is_empty),
        Expr::Opt(_) | Expr::PosPred(_) | Expr::NegPred(_) => true,
        _ => matches!(repetition(expr), Some((_, 0, _))) || inner.all(|is_empty| is_empty),
    }
}

fn starts_with_gap(
    expr: &Expr,
    rule: &dyn Fn(&str) -> Option<bool>,
    is_empty: &dyn Fn(&str) -> Option<bool>,
) -> bool {
    match expr {
        Expr::Ident(name) => rule(name).unwrap_or(false),
        Expr::Seq(first, _) => {
            starts_with_gap(first, rule, is_empty) || can_be_empty(first, is_empty)
        }
        Expr::PosPred(_) | Expr::NegPred(_) => false,
        _ => parts(expr).into_iter().any(|part| starts_with_gap(part, rule, is_empty)),
    }
}
