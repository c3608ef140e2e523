//! A pattern as the parsing expression of the same shape, where that finds the same match.
//!
//! It does for `[0-9]+(\.[0-9]+)?`. It does not for `a|ab`, where the choice would stop at `a`, nor
//! for `[a-z]*z`, where the repetition would leave no `z`.

use regex_syntax::hir::{Hir, HirKind, Repetition};

use super::{chars::Chars, dfa::Dfa, peg::Peg};

/// The most choices that are checked, each with an automaton of its own.
const MOST_CHECKS: usize = 400;

pub(super) fn direct(pattern: &Hir) -> Option<Peg> {
    Translator { checks: 0 }.translate(nonempty(pattern)?, &Hir::empty())
}

struct Translator {
    checks: usize,
}

impl Translator {
    /// `rest` is all that follows `pattern` in its token.
    fn translate(&mut self, pattern: &Hir, rest: &Hir) -> Option<Peg> {
        match pattern.kind() {
            HirKind::Empty => Some(Peg::EMPTY),
            HirKind::Literal(text) => Some(Peg::Text(String::from_utf8_lossy(&text.0).into())),
            HirKind::Class(class) => Some(Peg::set(Chars::of_class(class))),
            HirKind::Look(_) => None,
            HirKind::Capture(group) => self.translate(&group.sub, rest),
            HirKind::Concat(parts) => {
                let part = |index: usize| {
                    let later = Hir::concat(parts[index + 1..].to_vec());
                    self.translate(&parts[index], &then(&later, rest))
                };
                (0..parts.len()).map(part).collect::<Option<Vec<_>>>().map(Peg::sequence)
            }
            HirKind::Alternation(parts) => {
                for (index, part) in parts[..parts.len() - 1].iter().enumerate() {
                    let later = Hir::alternation(parts[index + 1..].to_vec());
                    self.check(nonempty(part)?, rest, &then(&later, rest))?;
                }
                let parts = parts.iter().map(|part| self.translate(part, rest));
                Peg::choice(parts.collect::<Option<_>>()?)
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, rest),
        }
    }

    fn repeat(&mut self, repetition: &Repetition, rest: &Hir) -> Option<Peg> {
        let &Repetition { min, max, greedy, ref sub } = repetition;
        let mut body = None;
        for round in 1..=max.unwrap_or(min.saturating_add(1)) {
            let (still_min, still_max) = (min.saturating_sub(round), max.map(|max| max - round));
            let later = Repetition { min: still_min, max: still_max, ..repetition.clone() };
            let after = then(&Hir::repetition(later), rest);
            self.spend().filter(|()| greedy)?;
            if round > min {
                self.check(sub, &after, rest)?;
            }
            body = Some(self.translate(nonempty(sub)?, &after)?);
        }
        Some(body?.repeated(min as usize, max.map(|max| max as usize)))
    }

    /// Passes if, wherever `taken` matches, going on with `after` is as good as `otherwise`.
    fn check(&mut self, taken: &Hir, after: &Hir, otherwise: &Hir) -> Option<()> {
        self.spend()?;
        let dfa = Dfa::new(&[&then(taken, after), otherwise, taken]).ok()?;
        (!dfa.can_win(1, 2)).then_some(())
    }

    fn spend(&mut self) -> Option<()> {
        self.checks += 1;
        (self.checks <= MOST_CHECKS).then_some(())
    }
}

fn nonempty(pattern: &Hir) -> Option<&Hir> {
    pattern.properties().minimum_len().filter(|&length| length > 0).map(|_| pattern)
}

fn then(first: &Hir, second: &Hir) -> Hir {
    Hir::concat(vec![first.clone(), second.clone()])
}
