//! A few short texts of each rule and token, to put in the place of another. They depend on the
//! grammar alone, so that a cause is the same under every seed.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use fastrand::Rng;

use crate::{
    generate::Model,
    shrink::{complexity, spell},
    symbols::{RuleId, Symbol},
};

/// How many texts are drawn for a symbol, and how many of the simplest are kept.
const DRAWN: usize = 40;
const KEPT: usize = 8;

/// The most places of one symbol that are tried.
const PLACES: usize = 8;

/// The most ways to wrap a text, and the most places that are looked at to find them.
const WRAPS: usize = 2;
const WRAP_PLACES: usize = 200;

pub(crate) struct Samples<'m> {
    pub(super) model: &'m Model,
    texts: RefCell<HashMap<Symbol, Rc<[String]>>>,
    /// What may go before and after a sentence, as brackets may.
    pub(super) wraps: Vec<(String, String)>,
}

impl<'m> Samples<'m> {
    pub(crate) fn new(model: &'m Model) -> Self {
        Self { model, texts: RefCell::default(), wraps: wraps(model) }
    }

    /// The simplest first.
    pub(super) fn of(&self, symbol: Symbol) -> Rc<[String]> {
        self.texts.borrow_mut().entry(symbol).or_insert_with(|| self.draw(symbol)).clone()
    }

    /// The rest of a short sentence for each of the first few places where the symbol is used.
    pub(super) fn places(&self, symbol: Symbol) -> Vec<(String, String)> {
        let (model, rules) = (self.model, &self.model.rules);
        let heads = rules.heads();
        let productions = heads.flat_map(|head| rules.choices(head)).map(|it| rules.production(it));
        let places = productions.filter_map(|production| {
            let position = production.symbols.iter().position(|&other| other == symbol)?;
            let context = rules.context(production.head)?;
            let before = [context.before, rules.shortest(&production.symbols[..position])].concat();
            let after =
                [rules.shortest(&production.symbols[position + 1..]), context.after].concat();
            Some((spell(model, &before), spell(model, &after)))
        });
        places.take(PLACES).collect()
    }

    fn draw(&self, symbol: Symbol) -> Rc<[String]> {
        let (model, rules, rng) = (self.model, &self.model.rules, &mut Rng::with_seed(0));
        let simplest = |mut texts: Vec<String>| {
            texts.sort_by(|a, b| complexity(a).cmp(&complexity(b)));
            texts.dedup();
            texts.truncate(KEPT);
            texts
        };
        let texts = match symbol {
            Symbol::Terminal(terminal) => {
                let word = &model.vocabulary.words[terminal];
                [&word.tidy[..], std::slice::from_ref(&word.shortest)].concat()
            }
            Symbol::Nonterminal(rule) => {
                let drawn = (0..DRAWN).map(|n| model.random_terminals(symbol, n / 3, rng));
                let mut texts = simplest(drawn.map(|text| spell(model, &text)).collect());
                let choices = rules.choices(rule).map(|p| &rules.production(p).symbols);
                let choices = choices.map(|symbols| spell(model, &rules.shortest(symbols)));
                // Drawn texts may all come from one alternative, so they don't displace these.
                texts.extend(simplest(choices.collect()));
                texts.sort_by(|a, b| complexity(a).cmp(&complexity(b)));
                texts.dedup();
                return texts.into();
            }
        };
        simplest(texts).into()
    }
}

fn wraps(model: &Model) -> Vec<(String, String)> {
    let rules = &model.rules;
    let is_whole = |head: RuleId| {
        rules.context(head).is_some_and(|frame| frame.before.is_empty() && frame.after.is_empty())
    };
    let places = rules.all_places().filter(|p| rules.recurs(p) && is_whole(p.head));
    let frames = places.take(WRAP_PLACES).filter_map(|&place| {
        let back = rules.routes_from(place.child).to(place.head)?;
        let frame = rules.frame(&[vec![place], back].concat());
        Some((spell(model, &frame.before), spell(model, &frame.after)))
    });
    let mut wraps: Vec<_> = frames.filter(|(a, b)| !a.is_empty() && !b.is_empty()).collect();
    wraps.sort_by_key(|wrap| (wrap.0.len() + wrap.1.len(), wrap.clone()));
    wraps.dedup();
    wraps.truncate(WRAPS);
    wraps
}
