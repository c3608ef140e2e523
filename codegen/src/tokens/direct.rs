//! A pattern as the parsing expression of the same shape, where that finds the same match.
//!
//! It does for `[0-9]+(\.[0-9]+)?`. It does not for `a|ab`, where the choice would stop at `a`, nor
//! for `[a-z]*z`, where the repetition would leave no `z`.

use quartet_grammars::parts::{Pattern, Table};

use super::{machine::can_win, peg::Peg};

/// The most choices that are checked, each with an automaton of its own.
const MOST_CHECKS: usize = 400;

pub(super) fn direct(pattern: &Pattern) -> Option<Peg> {
    Translator { checks: 0 }.translate(nonempty(pattern)?, &Pattern::EMPTY)
}

struct Translator {
    checks: usize,
}

impl Translator {
    /// `rest` is all that follows `pattern` in its token.
    fn translate(&mut self, pattern: &Pattern, rest: &Pattern) -> Option<Peg> {
        match pattern {
            Pattern::Text(text) => Some(Peg::Text(text.clone())),
            Pattern::Set(set) => Some(Peg::set(set.clone())),
            Pattern::Look(_)
            | Pattern::End
            | Pattern::Rule(_)
            | Pattern::Repeat { lazy: true, .. } => None,
            Pattern::Sequence(parts) => {
                let part = |index: usize| {
                    let later = Pattern::all_of(parts[index + 1..].to_vec());
                    self.translate(&parts[index], &then(&later, rest))
                };
                (0..parts.len()).map(part).collect::<Option<Vec<_>>>().map(Peg::sequence)
            }
            Pattern::Choice(parts) => {
                for (index, part) in parts[..parts.len() - 1].iter().enumerate() {
                    let later = Pattern::one_of(parts[index + 1..].to_vec());
                    self.check(nonempty(part)?, rest, &then(&later, rest))?;
                }
                let parts = parts.iter().map(|part| self.translate(part, rest));
                Peg::choice(parts.collect::<Option<_>>()?)
            }
            Pattern::Repeat { body, min, max, .. } => self.repeat(body, *min, *max, rest),
        }
    }

    fn repeat(
        &mut self,
        sub: &Pattern,
        min: usize,
        max: Option<usize>,
        rest: &Pattern,
    ) -> Option<Peg> {
        let mut body = None;
        for round in 1..=max.unwrap_or(min.saturating_add(1)) {
            let (still_min, still_max) = (min.saturating_sub(round), max.map(|max| max - round));
            let after = then(&sub.clone().repeated(still_min, still_max), rest);
            self.spend()?;
            if round > min {
                self.check(sub, &after, rest)?;
            }
            body = Some(self.translate(nonempty(sub)?, &after)?);
        }
        Some(body?.repeated(min, max))
    }

    /// Passes if, wherever `taken` matches, going on with `after` is as good as `otherwise`.
    fn check(&mut self, taken: &Pattern, after: &Pattern, otherwise: &Pattern) -> Option<()> {
        self.spend()?;
        let table = Table::new(&[&then(taken, after), otherwise, taken]).ok()?;
        (!can_win(&table, 1, 2)).then_some(())
    }

    fn spend(&mut self) -> Option<()> {
        self.checks += 1;
        (self.checks <= MOST_CHECKS).then_some(())
    }
}

fn nonempty(pattern: &Pattern) -> Option<&Pattern> {
    (!pattern.can_be_empty()).then_some(pattern)
}

fn then(first: &Pattern, second: &Pattern) -> Pattern {
    Pattern::all_of(vec![first.clone(), second.clone()])
}
