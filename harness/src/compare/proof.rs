//! Proves that two grammars have the same words, by matching and unfolding their rules.
//!
//! A *claim* says that two sets of forms derive the same words. It follows from other claims:
//! `{ a X, a Y, b }` and `{ a Z, b }` are the same if `{ X, Y }` and `{ Z }` are. A rule at the
//! front is unfolded into its bodies, unless both sides start with rules that seem alike. Those are
//! read as one letter would be, and that they are the same becomes a claim too.
//!
//! Each claim rests only on claims about shorter words. So once no new claim turns up, all hold, by
//! induction on the length. Where rules recurse only at their ends, the claims are the pairs of
//! states of two finite automata.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    rc::Rc,
};

use foldhash::{HashMap, HashSet};

use super::{
    budget::Budget,
    letters::Letter,
    likeness::{Class, Likeness},
    recursion::{grouped_left, without_left_recursion},
    rules::{Form, Item, Normal, Rules},
};

/// The longest form of each attempt, and its steps. A short leash soon ends a wrong turn.
const ATTEMPTS: [(usize, usize); 3] = [(4, 300_000), (8, 600_000), (200, 1_200_000)];

/// The further steps for each rule, and those for removing left recursion.
const STEPS_PER_RULE: usize = 1_000;
const REWRITING_STEPS: usize = 5_000_000;

/// What a form counts for, beside its items.
const FORM_STEPS: usize = 8;

pub(super) fn proves_same(rules: &Rules) -> bool {
    let attempt = |rules: Rules| {
        let normal = without_left_recursion(rules.normal(), &mut Budget(REWRITING_STEPS))?;
        let (likeness, size) = (Likeness::new(&normal), normal.rules.bodies.values().len());
        ATTEMPTS.iter().find_map(|&(longest, steps)| {
            let budget = Budget(steps + STEPS_PER_RULE * size);
            let (goals, numbers) = Default::default();
            Prover { normal: &normal, likeness: &likeness, longest, budget, goals, numbers }.prove()
        })
    };
    attempt(rules.clone()).or_else(|| attempt(grouped_left(rules)?)).is_some()
}

type Claim = [BTreeSet<Form>; 2];

struct Goal {
    claim: Rc<Claim>,
    /// The goals that it follows from, once they have been chosen.
    reasons: Option<Vec<usize>>,
    /// Whether it is false, or is given up on.
    has_failed: bool,
}

/// What may be read at the front of a form.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Front {
    Nothing,
    Letter(Letter),
    Rule(Class),
}

/// A way to take a claim apart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    /// Take off what all forms end with.
    Ends,
    /// Read rules that seem alike, and unfold the others.
    Rules,
    /// Unfold all rules at the front.
    Letters,
}

struct Prover<'p> {
    normal: &'p Normal,
    likeness: &'p Likeness<'p>,
    longest: usize,
    budget: Budget,
    goals: Vec<Goal>,
    numbers: HashMap<Rc<Claim>, usize>,
}

impl Prover<'_> {
    fn prove(&mut self) -> Option<()> {
        let Normal { rules, has_empty, .. } = self.normal;
        let root = self.goal(rules.starts.map(|start| [vec![Item::Rule(start)]].into()));
        let root = root.filter(|_| has_empty[0] == has_empty[1])?;
        // A failure may leave goals that nothing needs any more, so the walk starts afresh.
        while !self.goals[root].has_failed {
            if self.all_stand(root)? {
                return Some(());
            }
        }
        None
    }

    /// Whether every goal that `root` rests on has reasons. `None` once the budget is spent.
    fn all_stand(&mut self, root: usize) -> Option<bool> {
        let (mut queue, mut seen) = (VecDeque::from([root]), HashSet::from_iter([root]));
        let mut parents = HashMap::default();
        while let Some(goal) = queue.pop_front() {
            self.budget.spend(1)?;
            if !self.stands(goal) {
                let mut failed = goal;
                while let Some(&parent) = parents.get(&failed).filter(|&&it| !self.stands(it)) {
                    failed = parent;
                }
                return Some(false);
            }
            for &reason in self.goals[goal].reasons.iter().flatten().filter(|&&it| seen.insert(it))
            {
                parents.insert(reason, goal);
                queue.push_back(reason);
            }
        }
        Some(true)
    }

    /// Finds new reasons for a goal if it needs them, and fails it if there are none.
    fn stands(&mut self, goal: usize) -> bool {
        let Goal { claim, reasons, .. } = &self.goals[goal];
        if reasons.as_ref().is_none_or(|all| all.iter().any(|&it| self.goals[it].has_failed)) {
            let claim = claim.clone();
            let mut ways = [Way::Ends, Way::Rules, Way::Letters].into_iter();
            let reasons = ways.find_map(|way| self.reasons(&claim, way));
            self.goals[goal] = Goal { claim, has_failed: reasons.is_none(), reasons };
        }
        !self.goals[goal].has_failed
    }

    /// The goal for a claim, unless that is known to be of no use.
    fn goal(&mut self, claim: Claim) -> Option<usize> {
        if let Some(&known) = self.numbers.get(&claim) {
            return Some(known).filter(|&goal| !self.goals[goal].has_failed);
        }
        let [one, other] = claim.each_ref().map(|forms| self.likeness.outline(forms));
        if one != other || claim.iter().flatten().any(|form| form.len() > self.longest) {
            return None;
        }
        let (reasons, claim) = ((claim[0] == claim[1]).then(Vec::new), Rc::new(claim));
        self.numbers.insert(claim.clone(), self.goals.len());
        self.goals.push(Goal { claim, reasons, has_failed: false });
        Some(self.goals.len() - 1)
    }

    fn reasons(&mut self, claim: &Claim, way: Way) -> Option<Vec<usize>> {
        let mut fronts = BTreeMap::new();
        for (side, forms) in claim.iter().enumerate() {
            self.sort(forms.iter().cloned().collect(), side, &mut fronts)?;
        }

        if way == Way::Ends {
            return self.by_ends(fronts);
        }
        // By their outlines, both sides have the empty word or neither has.
        fronts.remove(&Front::Nothing);
        let mut reasons = Vec::new();
        while let Some((front, forms)) = fronts.pop_last() {
            let is_letter = matches!(front, Front::Letter(_));
            let split = |form: &Form| (form[0], form[1..].to_vec());
            if let Some(more) =
                (is_letter || way == Way::Rules).then(|| self.read(&forms, split)).flatten()
            {
                reasons.extend(more);
                continue;
            }
            for (side, forms) in forms.iter().enumerate() {
                let unfolded = forms.iter().map(|form| self.unfold(form));
                self.sort(unfolded.collect::<Option<Vec<_>>>()?.concat(), side, &mut fronts)?;
            }
        }
        Some(reasons)
    }

    /// `{ a X b, b }` and `{ Y b }` are the same if `{ a X, ε }` and `{ Y }` are.
    fn by_ends(&mut self, fronts: BTreeMap<Front, Claim>) -> Option<Vec<usize>> {
        let all: Claim =
            [0, 1].map(|side| fronts.values().flat_map(|it| it[side].clone()).collect());
        let ends: BTreeSet<Front> =
            all.iter().flatten().map(|form| self.front(form.last())).collect();
        if ends.len() != 1 || ends.contains(&Front::Nothing) {
            return None;
        }
        self.read(&all, |form| (form[form.len() - 1], form[..form.len() - 1].to_vec()))
    }

    /// Takes one item off each form. The reasons are that the items are alike, and so are the rests.
    fn read(&mut self, forms: &Claim, split: impl Fn(&Form) -> (Item, Form)) -> Option<Vec<usize>> {
        let mut items = BTreeSet::new();
        let rests = forms.each_ref().map(|forms| {
            forms.iter().map(&split).map(|(item, rest)| (items.insert(item), rest).1).collect()
        });
        let (first, mut reasons) = (items.pop_first()?, vec![self.goal(rests)?]);
        for other in items {
            reasons.push(self.goal([first, other].map(|item| [vec![item]].into()))?);
        }
        Some(reasons)
    }

    /// Sorts forms by their fronts. A rule that stands alone is unfolded, since to read it would
    /// make a claim rest on one about words that are no shorter.
    fn sort(
        &mut self,
        mut forms: Vec<Form>,
        side: usize,
        fronts: &mut BTreeMap<Front, Claim>,
    ) -> Option<()> {
        let mut unfolded = BTreeSet::new();
        while let Some(form) = forms.pop() {
            self.budget.spend(FORM_STEPS + form.len())?;
            match form[..] {
                [Item::Rule(rule)] if unfolded.insert(rule) => forms.extend(self.unfold(&form)?),
                [Item::Rule(_)] => {}
                _ => _ = fronts.entry(self.front(form.first())).or_default()[side].insert(form),
            }
        }
        Some(())
    }

    /// `None` unless the form starts with a rule.
    fn unfold(&self, form: &Form) -> Option<Vec<Form>> {
        let bodies = &self.normal.rules.bodies[form[0].rule()?];
        Some(bodies.iter().map(|body| [body, &form[1..]].concat()).collect())
    }

    fn front(&self, item: Option<&Item>) -> Front {
        match item {
            None => Front::Nothing,
            Some(&Item::Letter(letter)) => Front::Letter(letter),
            Some(&Item::Rule(rule)) => Front::Rule(self.likeness.classes[rule]),
        }
    }
}
