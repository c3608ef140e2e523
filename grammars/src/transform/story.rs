//! A transformation told step by step, as on a blackboard.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::Alternatives;
use crate::{Bnf, Expr, Grammar, Origin, Symbol, TerminalKind};

/// One step of a transformation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewrite {
    /// What is done and why, for a person.
    pub reason: String,
    /// The rules that go, each on a line in our notation.
    pub before: Vec<String>,
    /// The rules that take their place.
    pub after: Vec<String>,
}

/// Why some rules change. The first of them is the one that the step is about.
pub(super) enum Reason {
    /// These earlier rules of its knot are replaced where it starts with them.
    Substitute(Vec<usize>),
    DirectRecursion,
    /// One of its alternatives is just itself.
    Circular,
    /// It starts with its knot only once nullable symbols are passed over.
    HiddenRecursion,
    /// It is left-recursive, and matches nothing but ε.
    OnlyEmpty,
    /// These rules are replaced where it starts with them, to show a common prefix.
    Open(Vec<usize>),
    /// These prefixes are written once.
    Factor(Alternatives),
    Repeated,
    /// It is written once for each level of precedence.
    Levels,
}

impl Rewrite {
    /// The step from a course's grammar to its explicit form.
    pub(super) fn making_explicit(written: &Grammar) -> Self {
        let lines = |grammar: &Grammar| {
            let rules = (0..grammar.rules.len()).map(|rule| grammar.display_rule(rule).to_string());
            let is_class =
                |&it: &usize| matches!(grammar.terminals[it].kind, TerminalKind::Pattern(_));
            let classes = (0..grammar.terminals.len()).filter(is_class);
            Vec::from_iter(rules.chain(classes.map(|class| grammar.display_spelling(class))))
        };
        let (old, new) = (lines(written), lines(&written.explicit()));
        let only_in = |lines: &[String], others: &[String]| {
            let others: HashSet<&String> = others.iter().collect();
            lines.iter().filter(|line| !others.contains(line)).cloned().collect()
        };
        let reason = "Write the tokens out first. Once the rules have another shape, it might not \
                      be clear where one token ends and the next begins.";
        Self { reason: reason.into(), before: only_in(&old, &new), after: only_in(&new, &old) }
    }
}

/// The steps so far, with symbols still as numbers.
#[derive(Default)]
pub(super) struct Story(pub(super) Vec<(Reason, Vec<(usize, Alternatives)>)>);

/// The rules as the reader last saw them.
struct Board<'b> {
    grammar: &'b Grammar,
    original: &'b Bnf,
    /// For the names of all nonterminals, old and new.
    last: &'b Bnf,
    lines: HashMap<usize, String>,
    /// The rules whose brackets have been given names.
    spelled_out: BTreeSet<usize>,
    rewrites: Vec<Rewrite>,
}

impl Story {
    /// `rewritten` are the rules that lose their EBNF, and `kept` the nonterminals of the result.
    pub(super) fn tell(
        &self,
        grammar: &Grammar,
        [original, last]: [&Bnf; 2],
        rewritten: &[usize],
        kept: &[usize],
    ) -> Vec<Rewrite> {
        let rules = 0..grammar.rules.len();
        let lines = rules.map(|rule| (rule, grammar.display_rule(rule).to_string())).collect();
        let mut board = Board {
            grammar,
            original,
            last,
            lines,
            spelled_out: BTreeSet::new(),
            rewrites: Vec::new(),
        };
        for (reason, changes) in &self.0 {
            board.change(reason, changes);
        }
        rewritten.iter().for_each(|&rule| board.spell_out(rule));
        board.restore_brackets(rewritten);
        board.drop_all_but(kept);
        board.rewrites
    }
}

impl Board<'_> {
    fn change(&mut self, reason: &Reason, changes: &[(usize, Alternatives)]) {
        let Some(&(subject, _)) = changes.first() else { return };
        for (head, alternatives) in changes {
            self.spell_out(self.last.nonterminals()[*head].rule);
            // A part in brackets of another rule can be brought in by a substitution.
            for used in alternatives.iter().flatten().filter_map(|symbol| symbol.nonterminal()) {
                if !matches!(self.last.nonterminals()[used].origin, Origin::Rule | Origin::Set) {
                    self.spell_out(self.last.nonterminals()[used].rule);
                }
            }
        }
        let lines = changes.iter().map(|(head, all)| (*head, self.line(*head, all))).collect();
        self.write(self.words(reason, subject), lines);
    }

    fn spell_out(&mut self, rule: usize) {
        if !self.spelled_out.insert(rule) {
            return;
        }
        let parts = self
            .original
            .nonterminals()
            .iter()
            .enumerate()
            .filter(|(_, it)| it.rule == rule && it.origin != Origin::Set);
        let lines = parts.map(|(index, part)| {
            let productions = &self.original.productions()[part.productions.clone()];
            (index, self.line(index, &productions.iter().map(|it| it.symbols.clone()).collect()))
        });
        let reason = format!(
            "Write {} without brackets: each option, repetition or choice in it becomes a rule.",
            self.name(rule)
        );
        self.write(reason, lines.collect());
    }

    /// A rule that only lent its parts to others is in the result as it was written.
    fn restore_brackets(&mut self, rewritten: &[usize]) {
        let lenders = self.spelled_out.iter().filter(|rule| !rewritten.contains(rule));
        let lines = lenders.map(|&rule| (rule, self.grammar.display_rule(rule).to_string()));
        self.write(
            "A rule that has not changed can have its brackets back.".to_owned(),
            lines.collect(),
        );
    }

    fn drop_all_but(&mut self, kept: &[usize]) {
        let kept: HashSet<_> = kept.iter().collect();
        let unused: BTreeSet<_> = self.lines.keys().filter(|index| !kept.contains(index)).collect();
        if !unused.is_empty() {
            self.rewrites.push(Rewrite {
                reason: "Drop the rules that nothing uses any more.".to_owned(),
                before: unused.into_iter().map(|index| self.lines[index].clone()).collect(),
                after: Vec::new(),
            });
        }
    }

    /// Makes a step of those of `lines` that are not on the board already.
    fn write(&mut self, reason: String, lines: Vec<(usize, String)>) {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for (head, line) in lines {
            if self.lines.get(&head) != Some(&line) {
                before.extend(self.lines.insert(head, line.clone()));
                after.push(line);
            }
        }
        if !after.is_empty() {
            self.rewrites.push(Rewrite { reason, before, after });
        }
    }

    fn words(&self, reason: &Reason, subject: usize) -> String {
        let name = self.name(subject);
        let names = |rules: &[usize]| listed(rules.iter().map(|&rule| self.name(rule)));
        match reason {
            Reason::Substitute(earlier) => format!(
                "{name} starts with itself by way of {0}. Where it starts with {0}, write out the \
                 alternatives instead, so that the recursion is direct.",
                names(earlier)
            ),
            Reason::DirectRecursion => format!(
                "{name} starts with itself. A rule A = A x | y matches one y and then any number \
                 of x. So start with y, and let a new rule repeat x."
            ),
            Reason::HiddenRecursion => format!(
                "The left recursion of {name} is behind something that can be empty. Write the \
                 case where that is empty apart from the case where it is not."
            ),
            Reason::Circular => {
                format!("An alternative of {name} is just {name}, and adds nothing.")
            }
            Reason::OnlyEmpty => format!("{name} starts with itself, and can only ever be empty."),
            Reason::Open(rules) => format!(
                "In {name}, a token that two choices share is hidden inside {}. Write out the \
                 alternatives there, so that it shows.",
                names(rules)
            ),
            Reason::Factor(prefixes) => format!(
                "{name} has to choose too early. Read {} first, and leave the choice of what \
                 follows to another rule.",
                listed(prefixes.iter().map(|prefix| self.symbols(prefix)))
            ),
            Reason::Repeated => format!("{name} has the same alternative twice. Once is enough."),
            Reason::Levels => format!(
                "Give each level of precedence in {name} a rule of its own. An operand then names \
                 the loosest level that may stand there."
            ),
        }
    }

    fn name(&self, nonterminal: usize) -> String {
        self.symbol(Symbol::Nonterminal(nonterminal))
    }

    /// A set of terminals is written out where it is used, as it is in the result.
    fn symbol(&self, symbol: Symbol) -> String {
        match symbol.nonterminal().and_then(|index| self.original.members(index)) {
            Some(set) => self.grammar.display_expr(&Expr::AnyOf(set)).to_string(),
            None => self.last.display_symbol(symbol).to_string(),
        }
    }

    fn symbols(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return self.grammar.epsilon().to_owned();
        }
        let words = symbols.iter().map(|&symbol| self.symbol(symbol));
        words.collect::<Vec<_>>().join(" ")
    }

    fn line(&self, head: usize, alternatives: &Alternatives) -> String {
        let alternatives: Vec<_> =
            alternatives.iter().map(|symbols| self.symbols(symbols)).collect();
        format!("{} = {} ;", self.name(head), alternatives.join(" | "))
    }
}

fn listed(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(" or ")
}
