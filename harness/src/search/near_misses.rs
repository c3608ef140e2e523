//! Sentences of grammars that are almost this one.
//!
//! A parser that allows too much shows it only on an input that it wrongly takes for a sentence
//! from start to end, and random damage seldom makes one. So each production is changed in the ways
//! that a parser's author might misread it, and put in the shortest sentence that has it.

use std::collections::BTreeSet;

use fastrand::Rng;
use quartet_grammars::Origin;

use super::{FAMILY_LIMIT, slots};
use crate::{
    clock::Clock,
    generate::{Model, rules::Routes},
    parts::is_over_characters,
    symbols::{Id, Per, RuleId, Symbol, TokenId},
};

/// The most symbols that are dropped or doubled at once.
const LONGEST_RUN: usize = 4;

/// How many inputs have just any token added or put in another's place. A small grammar has no more.
const ARBITRARY: usize = 400;

/// The most phrases that are tried in one symbol's place.
const PHRASE_LIMIT: usize = 40;

type Phrase = Vec<TokenId>;

pub(super) fn cases(model: &Model, rng: &mut Rng, clock: Clock<'_>) -> BTreeSet<String> {
    let (rules, vocabulary) = (&model.rules, &model.vocabulary);
    let wider = Wider::new(model, clock);
    let (mut likely, mut arbitrary) = (BTreeSet::new(), Vec::new());
    for slot in slots(model, clock) {
        if likely.len() > FAMILY_LIMIT / 4 {
            break;
        }
        let (symbol, run) = (slot.symbol(), &slot.symbols[slot.position..]);
        for width in 1..=run.len().min(LONGEST_RUN) {
            let (hole, doubled) =
                (slot.frame(model, width), rules.shortest(&run[..width]).repeat(2));
            likely.extend([hole.around(&[]), hole.around(&doubled)]);
        }
        let (instead, before) = (slot.frame(model, 1), slot.frame(model, 0));
        let after_options = slot.full_frame(model);
        likely.insert(after_options.around(&[]));
        likely.extend(wider.phrases(symbol).map(|phrase| instead.around(phrase)));
        for &other in &vocabulary.spellable {
            if symbol.terminal().is_some_and(|own| are_alike(model, own, other)) {
                likely.extend([instead.around(&[other]), after_options.around(&[other])]);
            } else if arbitrary.len() < FAMILY_LIMIT {
                arbitrary.extend([instead.around(&[other]), before.around(&[other])]);
            }
        }
    }
    arbitrary.sort_unstable();
    arbitrary.dedup();
    rng.shuffle(&mut arbitrary);
    let all = likely.iter().chain(arbitrary.iter().take(ARBITRARY));
    let texts = all.take_while(|_| !clock.is_up()).map(|terminals| vocabulary.plainly(terminals));
    // Without a table, it takes too long to sort out the few that are sentences.
    let has_table = model.reference.sets().is_ll1();
    texts.filter(|text| !has_table || model.reference.check(text).is_err()).collect()
}

/// Both are token classes, both close a bracket, or they are symbols with a character in common.
fn are_alike(model: &Model, first: TokenId, second: TokenId) -> bool {
    let [first, second] = [first, second].map(|terminal| &model.vocabulary.words[terminal]);
    let closes = |text: &str| matches!(text, ")" | "]" | "}");
    first.pattern.is_some() && second.pattern.is_some() && !is_over_characters(model)
        || closes(&first.shortest) && closes(&second.shortest)
        || first.shortest.chars().any(|c| !c.is_alphanumeric() && second.shortest.contains(c))
}

/// For a parser that calls too wide a rule: an expression, say, where only a term may stand.
struct Wider {
    /// For each nonterminal, a text for each of its productions and each of its helpers'.
    phrases: Per<RuleId, Vec<Phrase>>,
    /// Each symbol, with a nonterminal that can derive it and nothing else in one step.
    steps: BTreeSet<(Symbol, RuleId)>,
}

impl Wider {
    fn new(model: &Model, clock: Clock<'_>) -> Self {
        let (rules, nonterminals) = (&model.rules, model.reference.bnf().nonterminals());
        let mut wider =
            Self { phrases: Per::filled(Vec::new(), nonterminals.len()), steps: BTreeSet::new() };
        let mut routes: Option<(RuleId, Routes)> = None;
        for (head, nonterminal) in rules.heads().zip(nonterminals).take_while(|_| !clock.is_up()) {
            let home = RuleId::new(nonterminal.rule);
            let way = match nonterminal.origin {
                Origin::Rule => Some(Vec::new()),
                // The helpers of one rule come together.
                _ => {
                    routes.take_if(|(rule, _)| *rule != home);
                    let new = || (home, rules.routes_from(home));
                    routes.get_or_insert_with(new).1.to(head)
                }
            };
            let Some(frame) = way.map(|way| rules.frame(&way)) else {
                continue;
            };
            for index in rules.choices(head) {
                let symbols = &rules.production(index).symbols;
                wider.phrases[home].push(frame.around(&rules.shortest(symbols)));
                let is_alone =
                    |&&symbol: &&Symbol| rules.cost(symbol) == rules.production_cost[index];
                wider.steps.extend(symbols.iter().filter(is_alone).map(|&symbol| (symbol, head)));
            }
        }
        wider
    }

    /// Texts of the rules that can be just `symbol`, the nearest rules first.
    fn phrases(&self, symbol: Symbol) -> impl Iterator<Item = &Phrase> {
        let (mut reached, mut next) = (vec![symbol], 0);
        while next < reached.len().min(PHRASE_LIMIT) {
            let from = reached[next];
            for &(_, head) in
                self.steps.range((from, RuleId::START)..).take_while(|it| it.0 == from)
            {
                let head = Symbol::Nonterminal(head);
                reached.extend((!reached.contains(&head)).then_some(head));
            }
            next += 1;
        }
        let heads = reached.into_iter().skip(1).filter_map(Symbol::nonterminal);
        heads.flat_map(|head| &self.phrases[head]).take(PHRASE_LIMIT)
    }
}
