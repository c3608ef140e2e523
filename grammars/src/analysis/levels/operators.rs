//! Finds the alternatives that are operators, and what precedence bars from their operands.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Copies, Otherwise, Settled};
use crate::{
    Bnf, Grammar, Grouping, Symbol,
    analysis::budget::Budget,
    model::ids::{Id, LevelId, Per, ProductionId, RuleId},
};

/// What a pair of operators counts for, with the words that the report has for it.
const STEPS_PER_PAIR: usize = 64;

/// A production, with a choice of operators narrowed to those of one level.
pub(super) struct Way {
    pub(super) production: ProductionId,
    pub(super) symbols: Vec<Symbol>,
    /// How hard it pulls at an operand before it, and at one after it.
    pub(super) pulls: [Option<LevelId>; 2],
    /// What is barred from the operands, by their positions in `symbols`.
    pub(super) barred: BTreeMap<usize, Barred>,
}

/// The ways that may not stand at the left edge of an operand, and at its right edge. Each list
/// has indexes into `Operators::ways`, in order.
pub(super) type Barred = [Vec<usize>; 2];

pub(super) struct Operators {
    pub(super) ways: Vec<Way>,
    pub(super) ways_of: Per<RuleId, Vec<usize>>,
    /// For each operand, the rules through which it comes to an operator with no token on the way.
    /// With `E = Sum | n` and `Sum = E "+" E`, those of `E` are `E` and `Sum`.
    pub(super) families: BTreeMap<RuleId, BTreeSet<RuleId>>,
    pub(super) settled: Vec<Settled>,
}

struct Finder<'f> {
    grammar: &'f Grammar,
    bnf: &'f Bnf,
    otherwise: Otherwise,
    copies: &'f mut Copies,
    /// The copy of a choice of operators that has only those of one level.
    narrowed: HashMap<(RuleId, Option<LevelId>), RuleId>,
}

impl Operators {
    /// `None` once the budget is spent.
    pub(super) fn new(
        grammar: &Grammar,
        bnf: &Bnf,
        otherwise: Otherwise,
        copies: &mut Copies,
        budget: &mut Budget,
    ) -> Option<Self> {
        let mut finder = Finder { grammar, bnf, otherwise, copies, narrowed: HashMap::new() };
        let families = finder.families(budget)?;
        let (mut ways, mut ways_of) = (Vec::new(), Per::default());
        for rule in bnf.rule_ids() {
            let first = ways.len();
            for production in bnf.productions_of(rule) {
                let is_operand = |symbol: Option<&Symbol>| {
                    let family = symbol.and_then(|it| families.get(&it.rule()?));
                    family.is_some_and(|family| family.contains(&rule))
                };
                let symbols = &bnf[production].symbols;
                let open = [symbols.first(), symbols.last()].map(is_operand);
                ways.extend(finder.ways(production, open.map(|it| it && symbols.len() > 1)));
            }
            ways_of.push((first..ways.len()).collect());
        }
        let mut operators = Self { ways, ways_of, families: BTreeMap::new(), settled: Vec::new() };
        for (&operand, family) in &families {
            operators.settle(&finder, operand, family, budget)?;
        }
        Some(Self { families, ..operators })
    }

    fn settle(
        &mut self,
        finder: &Finder<'_>,
        operand: RuleId,
        family: &BTreeSet<RuleId>,
        budget: &mut Budget,
    ) -> Option<()> {
        let operand = Symbol::of_rule(operand);
        let all = family.iter().flat_map(|&rule| self.ways_of[rule].iter().copied());
        let all: Vec<usize> = all.filter(|&way| self.ways[way].symbols.len() > 1).collect();
        budget.spend(all.len() * all.len() * STEPS_PER_PAIR)?;
        for &first in &all {
            let last = self.ways[first].symbols.len() - 1;
            if self.ways[first].symbols[last] != operand {
                continue;
            }
            for &second in &all {
                let [one, other] = [first, second].map(|way| &self.ways[way]);
                let infix = (other.symbols[0] == operand)
                    .then(|| finder.grouping(one.pulls[1], other.pulls[0]))
                    .flatten();
                // A dangling `else`: the second is the first, with more after it.
                let dangling = other.symbols.strip_prefix(&one.symbols[..]).and_then(|rest| {
                    let token = finder.level_of_token(*rest.first()?);
                    finder.grouping(one.pulls[1], token).filter(|&it| it == Grouping::Right)
                });
                if let Some(grouping) = infix.or(dangling) {
                    let productions = [one, other].map(|way| way.production.index());
                    let alternatives = [one, other].map(|way| finder.display(way));
                    self.settled.push(Settled { productions, alternatives, grouping });
                }
                if matches!(infix, Some(Grouping::Left | Grouping::Neither)) {
                    self.ways[first].barred.entry(last).or_default()[0].push(second);
                }
                if matches!(infix, Some(Grouping::Right | Grouping::Neither)) {
                    self.ways[second].barred.entry(0).or_default()[1].push(first);
                }
                if dangling.is_some() {
                    self.ways[second].barred.entry(last).or_default()[1].push(first);
                }
            }
        }
        Some(())
    }
}

impl Finder<'_> {
    fn grouping(&self, first: Option<LevelId>, second: Option<LevelId>) -> Option<Grouping> {
        let declared = first.zip(second).and_then(|(a, b)| self.grammar.precedence.grouping(a, b));
        declared.or((self.otherwise == Otherwise::Right).then_some(Grouping::Right))
    }

    /// The operands are the rules that an alternative of their own family ends with.
    fn families(&self, budget: &mut Budget) -> Option<BTreeMap<RuleId, BTreeSet<RuleId>>> {
        let bnf = self.bnf;
        let mut callers = Per::filled(Vec::new(), bnf.nonterminals().len());
        let mut open: BTreeMap<RuleId, Vec<(RuleId, bool)>> = BTreeMap::new();
        for production in bnf.productions() {
            let head = RuleId::new(production.head);
            match production.symbols[..] {
                [only] => only.rule().into_iter().for_each(|callee| callers[callee].push(head)),
                [first, .., last] => {
                    for (edge, is_last) in [(first, false), (last, true)] {
                        edge.rule().into_iter().for_each(|operand| {
                            open.entry(operand).or_default().push((head, is_last));
                        });
                    }
                }
                [] => {}
            }
        }
        let mut families = BTreeMap::new();
        for (operand, heads) in open {
            let callees = |rule| bnf.productions_of(rule).filter_map(|it| only_rule(bnf, it));
            let below = closure([operand], callees);
            budget.spend(below.iter().map(|&rule| bnf[rule].productions.len()).sum())?;
            let heads = heads.iter().filter(|(head, _)| below.contains(head));
            if heads.clone().any(|&(_, is_last)| is_last) {
                let above = |rule: RuleId| callers[rule].iter().filter(|it| below.contains(it));
                let family = closure(heads.map(|it| it.0), |rule| above(rule).copied());
                families.insert(operand, family);
            }
        }
        Some(families)
    }

    /// The ways of a production that is `open` at its start, its end, both or neither.
    fn ways(&mut self, production: ProductionId, open: [bool; 2]) -> Vec<Way> {
        let (named, symbols) = (self.bnf[production].level, &self.bnf[production].symbols);
        let as_yacc = self.grammar.precedence.as_yacc;
        let has_level = |&at: &usize| self.levels_of(symbols[at]).iter().any(Option::is_some);
        let all = 0..symbols.len();
        let operator = match as_yacc {
            true => Some(1),
            false => all.clone().find(has_level).filter(|_| named.is_none()),
        };
        let last = match as_yacc {
            true => all.clone().rfind(|&at| symbols[at].terminal().is_some()),
            false => all.clone().rfind(has_level),
        };
        let deciding = [operator.filter(|_| open[0]), last.filter(|_| open[1] && named.is_none())];
        let mut narrowed = vec![symbols.clone()];
        for at in BTreeSet::from_iter(deciding.into_iter().flatten()) {
            let choices = self.split(symbols[at]);
            let with = |row: &Vec<Symbol>, choice| [&row[..at], &[choice], &row[at + 1..]].concat();
            let rows = narrowed.iter().flat_map(|row| choices.iter().map(|&it| with(row, it)));
            narrowed = rows.collect();
        }
        let way = |symbols: Vec<Symbol>| {
            let [before, after] = deciding.map(|at| *self.levels_of(symbols[at?]).first()?);
            let pulls = [before.or(named.filter(|_| !as_yacc)), after.or(named)];
            Way { production, symbols, pulls, barred: BTreeMap::new() }
        };
        narrowed.into_iter().map(way).collect()
    }

    fn level_of_token(&self, symbol: Symbol) -> Option<LevelId> {
        self.bnf[symbol.token()?].level
    }

    /// The level of a token, or of each alternative of a choice of operators such as
    /// `Op = "+" | "*" | "not" "in"`. Anything else has none.
    fn levels_of(&self, symbol: Symbol) -> Vec<Option<LevelId>> {
        let Some(rule) = symbol.rule() else { return vec![self.level_of_token(symbol)] };
        let level = |(_, symbols): &super::Row| {
            let is_operator = !symbols.is_empty() && symbols.iter().all(|it| it.token().is_some());
            is_operator.then(|| symbols.iter().find_map(|&token| self.level_of_token(token)))
        };
        self.copies.0[rule].1.iter().map(level).collect::<Option<_>>().unwrap_or_default()
    }

    /// A choice of operators as one choice for each level.
    fn split(&mut self, symbol: Symbol) -> Vec<Symbol> {
        let levels = self.levels_of(symbol);
        let distinct = BTreeSet::from_iter(levels.iter().copied());
        let Some(rule) = symbol.rule().filter(|_| distinct.len() > 1) else { return vec![symbol] };
        let Self { copies, narrowed, .. } = self;
        let copy = |level| {
            *narrowed.entry((rule, level)).or_insert_with(|| {
                let rows = copies.0[rule].1.iter().zip(&levels).filter(|it| *it.1 == level);
                let rows = rows.map(|(row, _)| row.clone()).collect();
                copies.0.push((rule, rows))
            })
        };
        distinct.into_iter().map(copy).map(Symbol::of_rule).collect()
    }

    fn display(&self, way: &Way) -> String {
        let written = &self.bnf[way.production].symbols;
        let word = |(&symbol, &written): (&Symbol, &Symbol)| match symbol.rule() {
            Some(copy) if symbol != written => {
                let rows = self.copies.0[copy].1.iter().filter_map(|row| row.0);
                match &Vec::from_iter(
                    rows.map(|row| self.bnf.display_body(row.index()).to_string()),
                )[..]
                {
                    [only] => only.clone(),
                    several => format!("( {} )", several.join(" | ")),
                }
            }
            Some(rule) => self.bnf.nonterminal_as_written(rule.index()),
            None => self.bnf.display_symbol(symbol).to_string(),
        };
        Vec::from_iter(way.symbols.iter().zip(written).map(word)).join(" ")
    }
}

/// The rule that is all of a production.
fn only_rule(bnf: &Bnf, production: ProductionId) -> Option<RuleId> {
    match bnf[production].symbols[..] {
        [only] => only.rule(),
        _ => None,
    }
}

/// The rules that `next` leads to from `first`, in any number of steps.
fn closure<Next: Iterator<Item = RuleId>>(
    first: impl IntoIterator<Item = RuleId>,
    next: impl Fn(RuleId) -> Next,
) -> BTreeSet<RuleId> {
    let (mut reached, mut stack) = (BTreeSet::new(), Vec::from_iter(first));
    while let Some(rule) = stack.pop() {
        if reached.insert(rule) {
            stack.extend(next(rule));
        }
    }
    reached
}
