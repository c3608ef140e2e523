//! The steps as plain productions, which is how lookahead sees them.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;
use quartet_grammars::ids::{Id, Per, RuleId, TokenId};

use super::{
    Rules,
    steps::{Action, Arm, Step},
};
use crate::tree::Rounds;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Sym {
    Token(TokenId),
    /// A rule, or after the last rule a helper for some brackets.
    Rule(RuleId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Rule,
    Choice,
    Loop,
    /// The rounds that are left of a count. Its productions allow more than there may be.
    Vague,
}

pub(super) struct Nonterminal {
    pub(super) origin: Origin,
    pub(super) productions: Vec<Vec<Sym>>,
    pub(super) first: FixedBitSet,
    pub(super) is_nullable: bool,
}

/// A place from which a rule is called.
pub(super) struct Site {
    /// What is left of the caller.
    pub(super) rest: Vec<Sym>,
    /// `None` for the call of the start rule.
    pub(super) caller: Option<RuleId>,
    /// Whether precedence says how far the call may read.
    pub(super) is_operand: bool,
}

pub(super) struct Symbols {
    pub(super) all: Per<RuleId, Nonterminal>,
    pub(super) sites: Per<RuleId, Vec<Site>>,
    pub(super) follow: Per<RuleId, FixedBitSet>,
    /// Brackets that hold the same are one helper, wherever they are.
    helpers: HashMap<(Origin, Vec<Vec<Sym>>), RuleId>,
    tokens: usize,
}

impl Symbols {
    pub(super) fn new(rules: &Rules, tokens: usize) -> Self {
        let none = FixedBitSet::with_capacity(tokens);
        let empty = |_| Nonterminal {
            origin: Origin::Rule,
            productions: Vec::new(),
            first: none.clone(),
            is_nullable: false,
        };
        let mut symbols = Self {
            all: rules.iter().map(empty).collect(),
            sites: rules.iter().map(|_| Vec::new()).collect(),
            follow: Per::filled(none, rules.values().len()),
            helpers: HashMap::new(),
            tokens,
        };
        symbols.sites[RuleId::START].push(Site {
            rest: vec![Sym::Token(TokenId::END)],
            caller: None,
            is_operand: false,
        });
        for (rule, block) in rules.iter() {
            let Some(block) = block else { continue };
            symbols.all[rule].productions = vec![symbols.of(&block.steps)];
            symbols.add_sites(rule, &block.steps, &[]);
        }
        let all = (0..symbols.all.values().len()).map(RuleId::new);
        while all.clone().rev().filter(|&rule| symbols.update(rule)).count() > 0 {}
        while rules.iter().filter(|&(rule, _)| symbols.update_follow(rule)).count() > 0 {}
        symbols
    }

    /// Whether its sets have grown.
    fn update(&mut self, rule: RuleId) -> bool {
        let (mut first, mut is_nullable) = (FixedBitSet::with_capacity(self.tokens), false);
        for production in &self.all[rule].productions {
            is_nullable |= self.add_first(production, &mut first);
        }
        let own = &mut self.all[rule];
        let has_grown = own.first != first || own.is_nullable != is_nullable;
        (own.first, own.is_nullable) = (first, is_nullable);
        has_grown
    }

    fn update_follow(&mut self, rule: RuleId) -> bool {
        let mut follow = FixedBitSet::with_capacity(self.tokens);
        self.sites[rule]
            .iter()
            .for_each(|site| follow.union_with(&self.next(&site.rest, site.caller)));
        std::mem::replace(&mut self.follow[rule], follow) != self.follow[rule]
    }

    /// Adds the tokens that `symbols` can start with, and says whether they can be empty.
    fn add_first(&self, symbols: &[Sym], first: &mut FixedBitSet) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Sym::Token(token) => first.insert(token.index()),
                Sym::Rule(rule) => first.union_with(&self.all[rule].first),
            }
            self.is_nullable(&[symbol])
        })
    }

    pub(super) fn is_nullable(&self, symbols: &[Sym]) -> bool {
        symbols
            .iter()
            .all(|symbol| matches!(symbol, Sym::Rule(rule) if self.all[*rule].is_nullable))
    }

    /// The tokens that can come next, where `symbols` are what is left of the rule `within`.
    pub(super) fn next(&self, symbols: &[Sym], within: Option<RuleId>) -> FixedBitSet {
        let mut next = FixedBitSet::with_capacity(self.tokens);
        if self.add_first(symbols, &mut next)
            && let Some(rule) = within
        {
            next.union_with(&self.follow[rule]);
        }
        next
    }

    pub(super) fn of(&mut self, steps: &[Step]) -> Vec<Sym> {
        steps.iter().flat_map(|step| self.of_step(step)).collect()
    }

    fn of_step(&mut self, step: &Step) -> Vec<Sym> {
        let mut ways = Vec::from_iter(step.arms().iter().map(|arm| self.of(&arm.block.steps)));
        match &step.action {
            Action::Start | Action::End | Action::Unless(_) => Vec::new(),
            Action::Token(tokens) => {
                self.choice(tokens.iter().map(|&it| vec![Sym::Token(it)]).collect())
            }
            Action::Call(call) => vec![Sym::Rule(call.rule)],
            Action::Choice(_) => self.choice(ways),
            Action::Option(_) => self.choice(vec![ways.remove(0), Vec::new()]),
            Action::Fold { .. } => vec![self.helper(Origin::Loop, ways)],
            Action::Repeat { rounds, .. } => self.repeat(ways.remove(0), *rounds),
        }
    }

    fn repeat(&mut self, round: Vec<Sym>, Rounds { min, max, separator }: Rounds) -> Vec<Sym> {
        if let Some(separator) = separator {
            let later =
                self.helper(Origin::Loop, vec![[&[Sym::Token(separator)], &round[..]].concat()]);
            let list = [round, vec![later]].concat();
            return if min == 0 { self.choice(vec![list, Vec::new()]) } else { list };
        }
        let optional = match max {
            None => vec![self.helper(Origin::Loop, vec![round.clone()])],
            Some(max) => (min..max).fold(Vec::new(), |later, _| {
                self.choice(vec![[&round[..], &later].concat(), Vec::new()])
            }),
        };
        // Naming the round keeps counts inside counts from multiplying.
        let round = if min > 1 && round.len() > 1 {
            vec![self.helper(Origin::Choice, vec![round])]
        } else {
            round
        };
        [round.repeat(min), optional].concat()
    }

    fn choice(&mut self, mut ways: Vec<Vec<Sym>>) -> Vec<Sym> {
        if ways.len() == 1 { ways.remove(0) } else { vec![self.helper(Origin::Choice, ways)] }
    }

    fn helper(&mut self, origin: Origin, ways: Vec<Vec<Sym>>) -> Sym {
        let key = (origin, ways);
        if let Some(&known) = self.helpers.get(&key) {
            return Sym::Rule(known);
        }
        let (id, mut productions) = (RuleId::new(self.all.values().len()), key.1.clone());
        if origin != Origin::Choice {
            productions.iter_mut().for_each(|round| round.push(Sym::Rule(id)));
            productions.push(Vec::new());
        }
        let first = FixedBitSet::with_capacity(self.tokens);
        self.all.push(Nonterminal { origin, productions, first, is_nullable: false });
        self.update(id);
        self.helpers.insert(key, id);
        Sym::Rule(id)
    }

    /// What follows an arm of `step`, when `after` follows the step.
    pub(super) fn after_arm(&mut self, step: &Step, after: &[Sym]) -> Vec<Sym> {
        let again = match &step.action {
            Action::Fold { .. } => self.of_step(step),
            Action::Repeat { arm, rounds, .. } => vec![self.later_rounds(arm, *rounds)],
            _ => Vec::new(),
        };
        [&again[..], after].concat()
    }

    fn later_rounds(&mut self, arm: &Arm, Rounds { min, max, separator }: Rounds) -> Sym {
        let round =
            separator.map(Sym::Token).into_iter().chain(self.of(&arm.block.steps)).collect();
        self.helper(
            if min > 1 || max.is_some() { Origin::Vague } else { Origin::Loop },
            vec![round],
        )
    }

    fn add_sites(&mut self, caller: RuleId, steps: &[Step], after: &[Sym]) {
        let mut rest = after.to_vec();
        for step in steps.iter().rev() {
            if let Some(call) = step.call() {
                let site = Site {
                    rest: rest.clone(),
                    caller: Some(caller),
                    is_operand: call.after.is_some(),
                };
                self.sites[call.rule].push(site);
            }
            let after_arm = self.after_arm(step, &rest);
            step.arms().iter().for_each(|arm| self.add_sites(caller, &arm.block.steps, &after_arm));
            rest.splice(..0, self.of_step(step));
        }
    }
}
