//! Works out which tokens tell the ways of a choice apart.
//!
//! All ways are followed at once, a token at a time, until only one is left. Where an earlier way
//! is sure to take all that a later one could from here on, the grammar is ambiguous, and the later
//! is dropped. That changes which tree is built, but loses no sentence. A dangling `else` is one case.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use quartet_grammars::ids::{Id, RuleId, TokenId};

use super::{
    guards::{Edge, Machine},
    proof::derives,
    symbols::{Sym, Symbols},
};

/// The most work that is done for one choice, the most steps of one proof, and the most states.
const FUEL: usize = 60_000;
const LONGEST_PROOF: usize = 300;
const MOST_STATES: usize = 400;

/// Two ways that some tokens do not tell apart.
#[derive(Clone, Debug)]
pub(super) struct Conflict {
    pub(super) ways: [usize; 2],
    pub(super) tokens: Vec<TokenId>,
}

pub(super) struct Decision {
    /// For each way, what tells it from the later ones. `None` if it is never taken.
    pub(super) machines: Vec<Option<Machine>>,
    /// Where a way is taken although a later one is as good.
    pub(super) ties: Vec<Conflict>,
}

/// How far one way has come.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Path {
    way: usize,
    /// What it takes for granted about the callers of the rule that has the choice, innermost first.
    returns: Vec<Return>,
    /// What is left of the rule `within`.
    rest: Vec<Sym>,
    within: Option<RuleId>,
    /// Whether it has left the rule as an operand, so that precedence has the last word.
    left_operand: bool,
}

/// A path has left one or more rules, and has read on from a site.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Return {
    site: (RuleId, usize),
    /// What is sure to be left of those rules' callers, up to the end of the one that has the site.
    context: Vec<Sym>,
}

/// After a token: the ways that are left, and the state that tells them apart if they are several.
type Outcome = (TokenId, Vec<usize>, Option<usize>);

struct Search<'s> {
    symbols: &'s Symbols,
    /// The tokens that lead to the state in hand.
    read: Vec<TokenId>,
    ties: Vec<Conflict>,
    fuel: usize,
}

/// Each of `ways` is all that is left of `rule` if that way is taken. Without a `depth` it may look
/// any distance ahead, as long as that needs no count of brackets.
pub(super) fn decide(
    symbols: &Symbols,
    rule: RuleId,
    ways: Vec<Vec<Sym>>,
    depth: Option<usize>,
) -> Result<Decision, Conflict> {
    let path = |(way, rest)| Path {
        way,
        returns: Vec::new(),
        rest,
        within: Some(rule),
        left_operand: false,
    };
    let count = ways.len();
    let mut search = Search { symbols, read: Vec::new(), ties: Vec::new(), fuel: FUEL };
    let mut waiting = vec![(0, Vec::from_iter(ways.into_iter().enumerate().map(path)), Vec::new())];
    let (mut states, mut known): (Vec<Vec<Outcome>>, _) = (vec![Vec::new()], HashMap::new());
    while let Some((state, paths, read)) = waiting.pop() {
        let nexts = Vec::from_iter(paths.iter().map(|it| symbols.next(&it.rest, it.within)));
        for index in BTreeSet::from_iter(nexts.iter().flat_map(|next| next.ones())) {
            let takers = paths.iter().zip(&nexts).filter(|(_, next)| next.contains(index));
            let (token, takers) = (TokenId::new(index), Vec::from_iter(takers.map(|it| it.0)));
            let (mut ways, mut next) = (ways_of(takers.iter().copied()), None);
            if ways.len() > 1 {
                search.read = [&read[..], &[token]].concat();
                let later = search.after(&takers, token).ok_or_else(|| search.conflict(&ways))?;
                ways = ways_of(&later);
                let is_stuck = token == TokenId::END
                    || depth == Some(search.read.len())
                    || states.len() > MOST_STATES;
                if ways.len() > 1 && is_stuck {
                    return Err(search.conflict(&ways));
                }
                next = (ways.len() > 1).then(|| {
                    *known.entry((depth.map(|_| read.len()), later.clone())).or_insert_with(|| {
                        waiting.push((states.len(), later, search.read.clone()));
                        states.push(Vec::new());
                        states.len() - 1
                    })
                });
            }
            states[state].push((token, ways, next));
        }
    }
    let machines = (0..count).map(|way| machine(&states, way)).collect();
    Ok(Decision { machines, ties: search.ties })
}

/// A way is taken as soon as it is the last of those that are left, since the earlier are tried first.
fn machine(states: &[Vec<Outcome>], way: usize) -> Option<Machine> {
    let edge = |(token, ways, next): &Outcome| match next {
        _ if !ways.contains(&way) => None,
        Some(state) if ways.last() != Some(&way) => Some((*token, Edge::To(*state))),
        _ => Some((*token, Edge::Passes)),
    };
    Machine::new(states.iter().map(|state| state.iter().filter_map(edge).collect()).collect())
}

/// The ways of paths that are in order.
fn ways_of<'p>(paths: impl IntoIterator<Item = &'p Path>) -> Vec<usize> {
    let mut ways = Vec::from_iter(paths.into_iter().map(|path| path.way));
    ways.dedup();
    ways
}

impl Search<'_> {
    fn conflict(&self, ways: &[usize]) -> Conflict {
        Conflict { ways: [ways[0], ways[1]], tokens: self.read.clone() }
    }

    /// The paths after `token`, in order, and without those that lose a tie. `None` once the fuel is spent.
    fn after(&mut self, paths: &[&Path], token: TokenId) -> Option<Vec<Path>> {
        let mut later = BTreeSet::new();
        for &path in paths {
            // At the end nothing is read, so it does not matter which caller asks for it.
            if token == TokenId::END {
                later.extend(self.can_end(&path.rest).then(|| path.clone()));
                continue;
            }
            for now in [path.clone()].into_iter().chain(self.returns(path, token)?) {
                self.read_from(&now.rest, &[], token, &mut |rest| {
                    _ = later.insert(Path { rest, ..now.clone() })
                })?;
            }
        }
        let mut kept: Vec<Path> = Vec::new();
        for path in later {
            self.fuel = self.fuel.checked_sub(1 + kept.len() / 16)?;
            let mut earlier = kept.iter().take_while(|earlier| earlier.way < path.way);
            match earlier.find(|earlier| self.covers(earlier, &path, token == TokenId::END)) {
                Some(_) if path.left_operand => {}
                Some(earlier) => self.ties.push(self.conflict(&[earlier.way, path.way])),
                None => kept.push(path),
            }
        }
        Some(kept)
    }

    fn can_end(&self, symbols: &[Sym]) -> bool {
        let all = self.symbols;
        symbols.iter().all(|&it| {
            all.is_nullable(&[it]) || all.next(&[it], None).contains(TokenId::END.index())
        })
    }

    /// The path at each site that it can come back to without reading, and that can start with `token`.
    fn returns(&mut self, path: &Path, token: TokenId) -> Option<Vec<Path>> {
        let symbols = self.symbols;
        let can_leave = |rest: &[Sym], rule: Option<RuleId>| {
            rule.filter(|&it| {
                symbols.is_nullable(rest) && symbols.follow[it].contains(token.index())
            })
        };
        // For each rule that is left, what every way there has passed over.
        let mut passed: BTreeMap<(RuleId, bool), Vec<Sym>> = BTreeMap::new();
        let mut waiting =
            Vec::from_iter(can_leave(&path.rest, path.within).map(|rule| (rule, None, Vec::new())));
        let mut found = BTreeMap::new();
        while let Some((rule, left_operand, context)) = waiting.pop() {
            for (index, site) in symbols.sites[rule].iter().enumerate() {
                self.fuel = self.fuel.checked_sub(1)?;
                let left_operand = left_operand.unwrap_or(if path.returns.is_empty() {
                    site.is_operand
                } else {
                    path.left_operand
                });
                let context = [&context[..], &site.rest].concat();
                if let Some(caller) = can_leave(&site.rest, site.caller)
                    && let Some(common) = narrow(&mut passed, (caller, left_operand), &context)
                {
                    waiting.push((caller, Some(left_operand), common));
                }
                if symbols.next(&site.rest, None).contains(token.index()) {
                    let skipped = &context[..context.len() - site.rest.len()];
                    narrow(&mut found, (rule, index, left_operand), skipped);
                }
            }
        }
        let at_site =
            |((rule, index, left_operand), skipped): ((RuleId, usize, bool), Vec<Sym>)| {
                let site = &symbols.sites[rule][index];
                let new =
                    Return { site: (rule, index), context: [&skipped[..], &site.rest].concat() };
                Path {
                    way: path.way,
                    returns: [&path.returns[..], &[new]].concat(),
                    rest: site.rest.clone(),
                    within: site.caller,
                    left_operand,
                }
            };
        Some(found.into_iter().map(at_site).collect())
    }

    /// Finds all that can be left when `token` is the first of `symbols`, with `after` behind them.
    fn read_from(
        &mut self,
        symbols: &[Sym],
        after: &[Sym],
        token: TokenId,
        found: &mut dyn FnMut(Vec<Sym>),
    ) -> Option<()> {
        for (at, &symbol) in symbols.iter().enumerate() {
            let rest = || [&symbols[at + 1..], after].concat();
            let Sym::Rule(rule) = symbol else {
                if symbol == Sym::Token(token) {
                    found(rest());
                }
                break;
            };
            let rule = &self.symbols.all[rule];
            if rule.first.contains(token.index()) {
                self.fuel = self.fuel.checked_sub(1)?;
                let rest = rest();
                rule.productions
                    .iter()
                    .try_for_each(|one| self.read_from(one, &rest, token, found))?;
            }
            if !rule.is_nullable {
                break;
            }
        }
        Some(())
    }

    /// Whether `wide` can go on in every way that `narrow` can, whoever called the rule.
    fn covers(&mut self, wide: &Path, narrow: &Path, is_at_end: bool) -> bool {
        // Whatever `wide` takes for granted about the callers must follow from what `narrow` does.
        let mut returns = narrow.returns.iter();
        for own in &wide.returns {
            let same =
                returns.find(|it| it.site == own.site || !self.symbols.is_nullable(&it.context));
            if same.is_none_or(|it| it.site != own.site) {
                return false;
            }
        }
        let context = Vec::from_iter(returns.flat_map(|it| it.context.iter().copied()));
        if is_at_end {
            return self.can_end(&context);
        }
        let allowed = LONGEST_PROOF.min(self.fuel * 10);
        let mut steps = allowed;
        let derives =
            derives(self.symbols, &[&wide.rest[..], &context].concat(), &narrow.rest, &mut steps);
        self.fuel -= (allowed - steps) / 10;
        derives
    }
}

/// Keeps under `key` only what `symbols` has too, in order. It gives the result if that is new.
fn narrow<K: Ord + Copy>(
    known: &mut BTreeMap<K, Vec<Sym>>,
    key: K,
    symbols: &[Sym],
) -> Option<Vec<Sym>> {
    let Some(old) = known.get_mut(&key) else {
        return Some(known.entry(key).or_insert(symbols.to_vec()).clone());
    };
    let (length, mut rest) = (old.len(), symbols);
    old.retain(|symbol| {
        rest.iter().position(|it| it == symbol).inspect(|&at| rest = &rest[at + 1..]).is_some()
    });
    (old.len() < length).then(|| old.clone())
}
