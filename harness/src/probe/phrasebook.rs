//! What a parser is known to accept: texts for each symbol, and sentences to put them in.

use std::{
    collections::{HashMap, HashSet, VecDeque},
    rc::Rc,
};

use fastrand::Rng;

use super::oracle::Oracle;
use crate::{
    generate::{Model, Style, damage},
    parts::is_one_character,
    symbols::{ProductionId, RuleId, Symbol, TokenId},
};

/// How many spellings of a production are tried in each pass. The first few are not random.
const ATTEMPTS: [usize; 3] = [4, 12, 40];

/// The most contexts that a production is tried in, and the most texts that are kept for a symbol.
const CONTEXT_LIMIT: usize = 6;
const TEXT_LIMIT: usize = 32;

/// The longest sentence that is of use, in bytes.
const LONGEST: usize = 300;

/// How many improvised sentences are asked about before any is learnt from, and in all.
const ROUND: usize = 128;
const ROUNDS: usize = 200;

/// The rest of a sentence that the parser has accepted.
#[derive(Debug, Default)]
pub(super) struct Context {
    pub(super) before: String,
    pub(super) after: String,
}

/// A sentence that the parser accepts, with a text for each symbol of one production.
#[derive(Clone, Debug)]
pub(super) struct Specimen {
    pub(super) production: ProductionId,
    pub(super) context: Rc<Context>,
    pub(super) pieces: Vec<String>,
    /// Whether this is the first context in which the production was accepted.
    pub(super) is_first: bool,
}

pub(super) struct Phrasebook<'m> {
    pub(super) model: &'m Model,
    /// The first text is the plainest.
    texts: HashMap<Symbol, Vec<String>>,
    /// One for each place where the symbol is used.
    contexts: HashMap<Symbol, Vec<Rc<Context>>>,
    pub(super) specimens: Vec<Specimen>,
    /// The nonterminals that have a context, in the order in which they got it.
    reached: Vec<RuleId>,
    /// For each production that has been accepted, its first specimen.
    learnt: HashMap<ProductionId, usize>,
}

impl<'m> Phrasebook<'m> {
    pub(super) fn learn(model: &'m Model, oracle: &mut Oracle<'_>) -> Self {
        let (texts, specimens, learnt) = Default::default();
        let contexts = HashMap::from([(Symbol::Nonterminal(RuleId::START), vec![Rc::default()])]);
        let mut book =
            Self { model, texts, contexts, specimens, reached: vec![RuleId::START], learnt };
        let rng = &mut Rng::with_seed(0);
        // What one pass learns may open a way for the next, which can then try harder on the rest.
        for attempts in ATTEMPTS {
            let mut next = 0;
            while let Some(&head) = book.reached.get(next).filter(|_| !oracle.is_spent()) {
                next += 1;
                for production in model.rules.choices(head) {
                    book.learn_production(production, attempts, oracle, rng);
                }
            }
        }
        book.add_variants(oracle);
        book
    }

    fn learn_production(
        &mut self,
        production: ProductionId,
        attempts: usize,
        oracle: &mut Oracle<'_>,
        rng: &mut Rng,
    ) {
        if self.learnt.contains_key(&production) {
            return;
        }
        let head = Symbol::Nonterminal(self.model.rules.production(production).head);
        for attempt in 0..attempts {
            let contexts = self.contexts(head);
            let context = contexts[attempt / 4 % contexts.len()].clone();
            let symbols = self.symbols(production).iter();
            let pieces = symbols.map(|&symbol| self.guess(symbol, attempt, rng)).collect();
            let specimen = Specimen { production, context, pieces, is_first: true };
            if self.is_taken(&specimen, oracle) {
                return self.record(specimen);
            }
        }
    }

    fn record(&mut self, specimen: Specimen) {
        let Specimen { production, context, pieces, .. } = &specimen;
        let head = self.model.rules.production(*production).head;
        self.add_text(Symbol::Nonterminal(head), self.join(pieces));
        for (position, &symbol) in self.symbols(*production).iter().enumerate() {
            self.add_text(symbol, pieces[position].clone());
            let before = self.join(&[context.before.clone(), self.join(&pieces[..position])]);
            let after = self.join(&[self.join(&pieces[position + 1..]), context.after.clone()]);
            let contexts = self.contexts.entry(symbol).or_default();
            // A set of characters is tried where it is used, and not member by member.
            if contexts.is_empty() && !is_one_character(self.model, symbol) {
                self.reached.extend(symbol.nonterminal());
            }
            contexts.push(Rc::new(Context { before, after }));
        }
        self.learnt.insert(*production, self.specimens.len());
        self.specimens.push(specimen);
    }

    /// Each production again with something for its empty symbols, and in its other contexts.
    fn add_variants(&mut self, oracle: &mut Oracle<'_>) {
        let mut variants = VecDeque::new();
        for specimen in &self.specimens {
            let head = self.model.rules.production(specimen.production).head;
            let fill = |(&symbol, piece): (&Symbol, &String)| {
                let mut texts = [piece].into_iter().chain(self.texts(symbol));
                texts.find(|text| !text.is_empty()).unwrap_or(piece).clone()
            };
            let full = self.symbols(specimen.production).iter().zip(&specimen.pieces).map(fill);
            let full = Specimen { pieces: full.collect(), ..specimen.clone() };
            for context in self.contexts(Symbol::Nonterminal(head)) {
                for variant in [specimen, &full] {
                    let context = context.clone();
                    variants.push_back(Specimen { context, is_first: false, ..variant.clone() });
                }
            }
            variants.push_front(full);
        }
        let key = |specimen: &Specimen| (specimen.production, self.sentence(specimen));
        let mut seen: HashSet<_> = self.specimens.iter().map(key).collect();
        variants.retain(|variant| seen.insert(key(variant)) && self.is_taken(variant, oracle));
        self.specimens.extend(variants);
    }

    fn is_taken(&self, specimen: &Specimen, oracle: &mut Oracle<'_>) -> bool {
        let sentence = self.sentence(specimen);
        sentence.len() <= LONGEST && oracle.takes(&sentence)
    }

    /// A text for the symbol. Early attempts are plain, and later ones stray ever further from
    /// what is known.
    pub(super) fn guess(&self, symbol: Symbol, attempt: usize, rng: &mut Rng) -> String {
        let (rules, mut pieces, mut stack) = (&self.model.rules, Vec::new(), vec![symbol]);
        let mut choices_left = if attempt < ATTEMPTS[0] { 0 } else { attempt };
        while let Some(symbol) = stack.pop().filter(|_| pieces.len() < LONGEST) {
            let is_character = is_one_character(self.model, symbol);
            let is_free = choices_left > 0 && rng.u8(..3) == 0;
            // What is known may be the very thing that fails, as a key does when it comes again.
            let known = self.texts(symbol).first().filter(|_| attempt % 4 < 2);
            match (known, symbol) {
                _ if is_character && !is_free => pieces.push(self.character(symbol, attempt)),
                (Some(text), _) if !is_free => pieces.push(text.clone()),
                (_, Symbol::Terminal(TokenId::END)) => {}
                (_, Symbol::Terminal(terminal)) => {
                    let word = &self.model.vocabulary.words[terminal];
                    let is_plain = attempt.is_multiple_of(2) && !is_free;
                    let plain = self.with_ones(symbol, &word.shortest);
                    pieces.push(if is_plain { plain } else { word.any_tidy(rng).to_owned() });
                }
                (_, Symbol::Nonterminal(head)) => {
                    let choices: Vec<_> = rules.choices(head).filter(|_| is_free).collect();
                    choices_left -= usize::from(is_free);
                    let production = rng.choice(choices).unwrap_or(rules.cheapest[head]);
                    stack.extend(self.symbols(production).iter().rev());
                }
            }
        }
        self.join(&pieces)
    }

    /// Ones suit a field with a range, such as a month, better than any other digit.
    fn with_ones(&self, symbol: Symbol, text: &str) -> String {
        let ones = text.replace('0', "1");
        if self.model.spells(symbol, &ones) { ones } else { text.to_owned() }
    }

    /// Some parsers take only capitals, and some none.
    fn character(&self, symbol: Symbol, attempt: usize) -> String {
        let favourites = [['1', 'a'], ['1', 'A'], ['a', '1'], ['A', '1']][attempt % 4];
        let plainest = self.model.vocabulary.plainly(&self.model.rules.shortest(&[symbol]));
        let cased = if attempt.is_multiple_of(2) {
            plainest.to_lowercase()
        } else {
            plainest.to_uppercase()
        };
        let mut texts = favourites.map(String::from).into_iter().chain([cased]);
        texts.find(|text| self.model.spells(symbol, text)).unwrap_or(plainest)
    }

    /// Random sentences that are mostly made of accepted texts, half of them damaged.
    pub(super) fn improvise(&mut self, oracle: &mut Oracle<'_>, rng: &mut Rng) {
        for _ in 0..ROUNDS.min(self.specimens.len()) {
            if oracle.is_spent() {
                return;
            }
            let round: Vec<_> = (0..ROUND / 2).map(|_| self.vary(rng)).collect();
            let mut sentences: Vec<_> = round.iter().map(|it| self.sentence(it)).collect();
            oracle.ask_all(sentences.clone());
            for specimen in round {
                if self.is_taken(&specimen, oracle) {
                    let head = self.model.rules.production(specimen.production).head;
                    self.add_text(Symbol::Nonterminal(head), self.join(&specimen.pieces));
                }
            }
            sentences.iter_mut().for_each(|text| damage::written(text, self.model, rng));
            oracle.ask_all(sentences);
        }
    }

    fn vary(&self, rng: &mut Rng) -> Specimen {
        let mut specimen = self.specimens[rng.usize(..self.specimens.len())].clone();
        let (model, symbols) = (self.model, self.symbols(specimen.production));
        for (&symbol, piece) in symbols.iter().zip(&mut specimen.pieces) {
            if rng.usize(..=symbols.len()) == 0 {
                let terminals = model.random_terminals(symbol, 8, rng);
                *piece = model.write(&terminals, Style::Wild, true, rng);
            } else if let Some(text) = rng.choice(self.texts(symbol)) {
                piece.clone_from(text);
            }
        }
        specimen
    }

    fn add_text(&mut self, symbol: Symbol, text: String) {
        let texts = self.texts.entry(symbol).or_default();
        if texts.len() < TEXT_LIMIT && text.len() < LONGEST / 4 && !texts.contains(&text) {
            texts.push(text);
        }
    }

    pub(super) fn texts(&self, symbol: Symbol) -> &[String] {
        self.texts.get(&symbol).map_or(&[], Vec::as_slice)
    }

    pub(super) fn contexts(&self, symbol: Symbol) -> &[Rc<Context>] {
        self.contexts.get(&symbol).map_or(&[], |all| &all[..all.len().min(CONTEXT_LIMIT)])
    }

    /// The first specimen of a production, if the parser has accepted it.
    pub(super) fn specimen(&self, production: ProductionId) -> Option<&Specimen> {
        self.learnt.get(&production).map(|&index| &self.specimens[index])
    }

    pub(super) fn symbols(&self, production: ProductionId) -> &'m [Symbol] {
        &self.model.rules.production(production).symbols
    }

    pub(super) fn join(&self, pieces: &[impl AsRef<str>]) -> String {
        self.model.vocabulary.join(&pieces.iter().map(AsRef::as_ref).collect::<Vec<_>>())
    }

    pub(super) fn within(&self, context: &Context, text: &str) -> String {
        self.join(&[&context.before, text, &context.after])
    }

    pub(super) fn sentence(&self, specimen: &Specimen) -> String {
        self.within(&specimen.context, &self.join(&specimen.pieces))
    }
}
