//! Sentences that use one name over and over, as duplicate keys and redefined tables do.
//!
//! No grammar says which of its rules are names. A name is whatever the parser takes twice when the
//! two differ, and refuses when they are the same.

use std::collections::{BTreeSet, HashSet};

use fastrand::Rng;
use quartet_grammars::Origin;

use super::{oracle::Oracle, phrasebook::Phrasebook};
use crate::{
    parts::{is_over_characters, is_spelt, parts},
    symbols::{Per, ProductionId, RuleId, Symbol},
};

/// The most rules and tokens that are tested for being names, and the sentences for each.
const CANDIDATE_LIMIT: usize = 120;
const TESTS: usize = 10;

/// How many outlines are drawn for each one that there are questions for.
const DRAWS: usize = 12;

/// The most names in a sentence, and the most rules that are expanded for it.
const MOST_NAMES: usize = 7;
const FUEL: usize = 120;

/// A sentence, as the texts between its names.
type Outline = Vec<String>;

pub(super) fn probe(book: &Phrasebook<'_>, oracle: &mut Oracle<'_>) {
    let rng = &mut Rng::with_seed(0);
    let mut clashing = Vec::new();
    for symbol in candidates(book) {
        let name = Name::new(book, symbol, oracle, rng);
        clashing.extend(name.filter(|name| name.clashes(oracle, rng)));
    }
    // A key clashes because the name in it does.
    let is_innermost = |name: &&Name<'_>| {
        let holds = |other: &Name<'_>| other.holders.contains(&name.symbol);
        let is_held = |other: &Name<'_>| name.holders.contains(&other.symbol);
        clashing.iter().all(|other| !holds(other) || is_held(other))
    };
    let mut names: Vec<_> = clashing.iter().filter(is_innermost).collect();
    names.sort_by_key(|name| name.texts[0].len());
    for name in names {
        oracle.with_share(7, 8, |oracle| name.explore(oracle, rng));
    }
}

fn candidates(book: &Phrasebook<'_>) -> Vec<Symbol> {
    let (model, mut seen) = (book.model, HashSet::new());
    let is_rule = |index: RuleId| model.reference.bnf()[index].origin == Origin::Rule;
    let may_be_name = |&symbol: &Symbol| {
        let is_open = symbol.nonterminal().is_some_and(is_rule) && model.rules.grows(symbol);
        (is_open || is_spelt(model, symbol)) && model.rules.cost(symbol) > 0 && seen.insert(symbol)
    };
    let symbols = book.specimens.iter().flat_map(|it| book.symbols(it.production)).copied();
    let mut symbols: Vec<_> = symbols.filter(may_be_name).collect();
    symbols.sort_by_key(|&symbol| (symbol.terminal().is_none(), model.rules.cost(symbol)));
    symbols.truncate(CANDIDATE_LIMIT);
    symbols
}

struct Name<'b> {
    book: &'b Phrasebook<'b>,
    symbol: Symbol,
    /// Two texts that the parser takes for it.
    texts: [String; 2],
    /// The symbols that can have it inside.
    holders: HashSet<Symbol>,
}

impl<'b> Name<'b> {
    fn new(
        book: &'b Phrasebook<'b>,
        symbol: Symbol,
        oracle: &mut Oracle<'_>,
        rng: &mut Rng,
    ) -> Option<Self> {
        let (first, context) = (book.texts(symbol).first()?, book.contexts(symbol).first()?);
        let mut others = (1..24).map(|attempt| book.guess(symbol, attempt, rng));
        let tidy = symbol.terminal().map(|terminal| &book.model.vocabulary.words[terminal].tidy);
        let mut is_other =
            |text: &String| text != first && oracle.takes(&book.within(context, text));
        let second = tidy.into_iter().flatten().take(4).find(|text| is_other(text)).cloned();
        let second = second.or_else(|| others.find(is_other))?;
        let mut holders = HashSet::from([symbol]);
        loop {
            let count = holders.len();
            for specimen in book.specimens.iter().rev() {
                let production = book.model.rules.production(specimen.production);
                if production.symbols.iter().any(|symbol| holders.contains(symbol)) {
                    holders.insert(Symbol::Nonterminal(production.head));
                }
            }
            if holders.len() == count {
                return Some(Self { book, symbol, texts: [first.clone(), second], holders });
            }
        }
    }

    fn clashes(&self, oracle: &mut Oracle<'_>, rng: &mut Rng) -> bool {
        let pairs = self.outlines(TESTS * DRAWS * 2, rng).into_iter().filter(|it| it.len() <= 4);
        pairs.take(TESTS).any(|outline| {
            let last = outline.len() - 2;
            oracle.verdict(&self.write(&outline, |_| false)) == Some(false)
                && oracle.takes(&self.write(&outline, |place| place == last))
        })
    }

    /// The shortest sentences come first, and none goes on from one that was refused.
    fn explore(&self, oracle: &mut Oracle<'_>, rng: &mut Rng) {
        let outlines = self.outlines(oracle.left().min(10_000) * DRAWS, rng);
        let mut refused: HashSet<String> = HashSet::new();
        for level in outlines.chunk_by(|a, b| a.len() == b.len()) {
            let mut texts = Vec::new();
            for outline in level {
                texts.push(self.write(outline, |_| false));
                texts.extend((rng.u8(..4) == 0).then(|| self.write(outline, |_| rng.bool())));
            }
            texts.retain(|text| text.char_indices().all(|(at, _)| !refused.contains(&text[..at])));
            // Longer sentences must have their turn.
            rng.shuffle(&mut texts);
            texts.truncate(oracle.left() / 2);
            oracle.ask_all(texts.clone());
            let (taken, others): (Vec<_>, _) = texts.into_iter().partition(|it| oracle.takes(it));
            refused.extend(others);
            let doubled = taken.iter().flat_map(|text| self.lists_twice(text));
            oracle.with_share(1, 8, |oracle| oracle.try_all(doubled));
        }
    }

    /// The sentence with each of its lists written out twice.
    fn lists_twice(&self, text: &str) -> Vec<String> {
        let mut parts = parts(self.book.model, text);
        parts.retain(|part| self.holders.contains(&part.symbol));
        parts.sort_by_key(|part| (part.parent, part.symbol));
        let lists = parts.chunk_by(|a, b| (a.parent, a.symbol) == (b.parent, b.symbol));
        let twice = lists.filter(|list| list.len() > 1).map(|list| {
            let (start, end) = (list[0].span.start, list[list.len() - 1].span.end);
            [&text[..end], &text[list[0].span.end..list[1].span.start], &text[start..]].concat()
        });
        twice.collect()
    }

    /// The sentence with the first text for each name, or where it `is_second` the other.
    fn write(&self, outline: &Outline, mut is_second: impl FnMut(usize) -> bool) -> String {
        let mut pieces = vec![&outline[0]];
        for (place, after) in outline[1..].iter().enumerate() {
            pieces.extend([&self.texts[usize::from(is_second(place))], after]);
        }
        self.book.join(&pieces)
    }

    /// Different outlines with two names or more, in order of their number.
    fn outlines(&self, draws: usize, rng: &mut Rng) -> Vec<Outline> {
        let heads = self.book.model.rules.heads();
        let choices: Per<_, _> = heads.map(|head| self.choices(head)).collect();
        let drawn = (0..draws).filter_map(|_| self.draw(&choices, rng));
        let mut outlines = Vec::from_iter(BTreeSet::from_iter(drawn.filter(|it| it.len() > 2)));
        outlines.sort_by_key(|it| (it.len(), it.iter().map(String::len).sum::<usize>()));
        outlines
    }

    /// The accepted productions that can hold the name, and one that cannot unless that would only
    /// put something else in the name's place.
    fn choices(&self, head: RuleId) -> Vec<ProductionId> {
        let (book, rules) = (self.book, &self.book.model.rules);
        if !self.holders.contains(&Symbol::Nonterminal(head)) {
            return Vec::new();
        }
        let holds = |&production: &ProductionId| {
            book.symbols(production).iter().any(|symbol| self.holders.contains(symbol))
        };
        let accepted = rules.choices(head).filter(|&it| book.specimen(it).is_some());
        let (mut holding, others): (Vec<_>, Vec<_>) = accepted.partition(holds);
        let has_name = holding.iter().all(|&production| self.is_in_shortest(production));
        let other = others.into_iter().min_by_key(|&production| rules.production_cost[production]);
        holding.extend(other.filter(|&other| !has_name || book.symbols(other).is_empty()));
        holding
    }

    fn is_in_shortest(&self, production: ProductionId) -> bool {
        let mut stack = self.book.symbols(production).to_vec();
        while let Some(symbol) = stack.pop() {
            match symbol {
                _ if symbol == self.symbol => return true,
                Symbol::Nonterminal(head) if self.holders.contains(&symbol) => {
                    stack.extend(self.book.symbols(self.book.model.rules.cheapest[head]));
                }
                _ => {}
            }
        }
        false
    }

    fn draw(&self, choices: &Per<RuleId, Vec<ProductionId>>, rng: &mut Rng) -> Option<Outline> {
        let book = self.book;
        let (mut outline, mut between) = (Vec::new(), Vec::new());
        let (mut stack, mut fuel) = (vec![(Symbol::Nonterminal(RuleId::START), "")], FUEL);
        while let Some((symbol, plain)) = stack.pop() {
            match symbol.nonterminal().and_then(|head| rng.choice(&choices[head])) {
                _ if symbol == self.symbol => {
                    outline.push(book.join(&std::mem::take(&mut between)))
                }
                Some(&production) => {
                    fuel = fuel.checked_sub(1).filter(|_| outline.len() <= MOST_NAMES)?;
                    let pieces = book.specimen(production)?.pieces.iter().map(String::as_str);
                    stack.extend(book.symbols(production).iter().copied().zip(pieces).rev());
                }
                // A choice of keywords may say what is done with the name.
                None if book.model.rules.is_single(symbol)
                    && symbol.nonterminal().is_some()
                    && !is_over_characters(book.model) =>
                {
                    between.push(rng.choice(book.texts(symbol))?.as_str());
                }
                None => between.push(plain),
            }
        }
        outline.push(book.join(&between));
        Some(outline)
    }
}
