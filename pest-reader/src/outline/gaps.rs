//! The blanks and comments that pest skips between two items.

use pest_meta::ast::Expr;
use quartet_grammars::parts::{CharSet, Pattern};

use super::{Outliner, SKIPPED, Spacing};
use crate::written::{Written, repetition};

/// Through how many rules the end of a comment is looked for.
const MOST_STEPS: usize = 64;

impl<'r> Outliner<'r> {
    /// Adds the rule for a gap, if the grammar has any.
    pub(super) fn add_gap(&mut self) {
        let skipped = SKIPPED.map(|name| self.written.number(name));
        let ways =
            Vec::from_iter(skipped.iter().flatten().map(|&rule| self.call(rule, Spacing::None)));
        if ways.is_empty() {
            return;
        }
        self.gap = Some(self.add("skipped", Pattern::one_of(ways).repeated(0, None)));
        // A rule that is also called by its name must stay as it is.
        let [blank, comment] = skipped.map(|rule| rule.filter(|&it| !self.written.is_called(it)));
        if let Some(blank) = blank {
            self.rules[blank].body = self.blank(&self.written.rules[blank].expr);
        }
        if let Some(comment) = comment {
            self.rules[comment].body = self.comment(&self.written.rules[comment].expr);
        }
        self.due.retain(|&(rule, _)| ![blank, comment].contains(&Some(rule)));
    }

    /// The gap repeats it, so `" "+` and `"\r\n"` would only be second ways to read the same text.
    fn blank(&mut self, expr: &'r Expr) -> Pattern {
        let ways = alternatives(round(expr)).into_iter();
        let ways = ways.map(|way| self.pattern(round(way), Spacing::None)).collect();
        let ways = Pattern::one_of(ways);
        let Pattern::Choice(mut ways) = ways else { return ways };
        if ["\r", "\n"].iter().all(|half| ways.contains(&Pattern::text(half))) {
            ways.retain(|way| *way != Pattern::text("\r\n"));
        }
        Pattern::one_of(ways)
    }

    /// A comment that goes on up to a blank takes that in, so that it cannot end early.
    /// The last of an input needs none.
    fn comment(&mut self, expr: &'r Expr) -> Pattern {
        let blanks = &blanks(self.written);
        let (mut ways, mut open) = (Vec::new(), Vec::new());
        for way in alternatives(expr) {
            let (pattern, ends) =
                (self.pattern(way, Spacing::None), self.stops(way).within(blanks));
            open.extend((!ends.is_empty()).then(|| pattern.clone()));
            let end = if ends.is_empty() { Pattern::EMPTY } else { Pattern::Set(ends) };
            ways.push(Pattern::all_of(vec![pattern, end]));
        }
        if !open.is_empty() {
            self.last_comment =
                Some(self.add("last_comment", Pattern::one_of(open).repeated(0, Some(1))));
        }
        Pattern::one_of(ways)
    }

    /// The characters `x` of an expression that ends in `(!x ~ ANY)*`.
    fn stops(&self, mut expr: &'r Expr) -> CharSet {
        for _ in 0..MOST_STEPS {
            expr = match expr {
                Expr::Seq(_, last) => last,
                Expr::Ident(name) if let Some(rule) = self.written.number(name) => {
                    &self.written.rules[rule].expr
                }
                _ if let Some(test) = up_to(expr) => return self.written.singles(test),
                _ => break,
            };
        }
        CharSet::default()
    }
}

/// The single characters that are skipped.
pub(crate) fn blanks(written: &Written<'_>) -> CharSet {
    let rule = written.number(SKIPPED[0]).map(|rule| &written.rules[rule]);
    rule.map(|rule| written.singles(round(&rule.expr))).unwrap_or_default()
}

/// The `x` of `(!x ~ ANY)*` or `(!x ~ ANY)+`.
pub(super) fn up_to(expr: &Expr) -> Option<&Expr> {
    let (Expr::Seq(test, any), 0 | 1, None) = repetition(expr)? else { return None };
    let (Expr::NegPred(test), Expr::Ident(name)) = (&**test, &**any) else { return None };
    (name == "ANY").then_some(test)
}

/// The `x` of `x+`, or else the expression itself.
fn round(expr: &Expr) -> &Expr {
    if let Expr::RepOnce(body) = expr { body } else { expr }
}

fn alternatives(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Choice(one, other) => [alternatives(one), alternatives(other)].concat(),
        _ => vec![expr],
    }
}
