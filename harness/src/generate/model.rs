//! A grammar made ready for generation, and the random inputs that come from it.

use std::{
    hash::{DefaultHasher, Hasher},
    sync::Arc,
};

use fastrand::Rng;
use quartet_grammars::{
    Reference, TokenKind,
    parts::{CharSet, Pattern},
};

use super::{
    Style, damage,
    derive::{Aim, derive},
    rules::Rules,
    vocabulary::{Vocabulary, reads_as},
    writer::Writer,
};
use crate::symbols::{Id, RuleId, Symbol, TokenId, terminal_of};

const START: Symbol = Symbol::Nonterminal(RuleId::START);

/// The letters that are no hexadecimal digits.
const LETTERS: &str = "ghijklmnopqrstuvwxyz";

#[derive(Debug)]
pub(crate) struct Model {
    pub(crate) reference: Arc<Reference>,
    pub(crate) vocabulary: Vocabulary,
    pub(crate) rules: Rules,
    /// In a grammar over characters, the rules without the characters that a person would not type.
    tidy_rules: Option<Rules>,
    /// Whether `(` only ever opens the arguments of a call, and so takes no space before it.
    pub(super) calls: bool,
}

impl Model {
    pub(crate) fn new(reference: Reference) -> Self {
        let reference = Arc::new(reference);
        let vocabulary = Vocabulary::new(&reference);
        let bnf = reference.bnf();
        let mut firsts = bnf.productions().iter().filter_map(|p| p.symbols.first());
        let mut costs = vocabulary.costs(|_| true);
        let mut rules = Rules::new(reference.clone(), costs.clone());
        // A rule that reads the end of the input ends the text, so it is used only if it must be.
        if !rules.has_sentences() {
            costs[TokenId::END] = 1;
            rules = Rules::new(reference.clone(), costs);
        }
        let is_typable = |spelling: &str| spelling.chars().all(|c| matches!(c, ' '..='~' | '\n'));
        let tidy_rules = reference.grammar().is_over_characters().then(|| {
            let letters = reference.lexer().tokens(LETTERS).filter_map(terminal_of);
            Rules::new(reference.clone(), vocabulary.costs(is_typable)).favouring(letters)
        });
        Self {
            calls: !firsts.any(|&first| bnf.name(first) == "("),
            tidy_rules: tidy_rules.filter(Rules::has_sentences),
            rules,
            vocabulary,
            reference,
        }
    }

    /// The terminals of a text of `symbol`, up to about `room` bytes longer than its shortest.
    pub(crate) fn random_terminals(
        &self,
        symbol: Symbol,
        room: usize,
        rng: &mut Rng,
    ) -> Vec<TokenId> {
        random_terminals(&self.rules, symbol, room, rng)
    }

    fn rules_for(&self, style: Style) -> &Rules {
        self.tidy_rules.as_ref().filter(|_| style == Style::Tidy).unwrap_or(&self.rules)
    }

    /// A text meant to be a sentence, with `mistakes` mistakes made in it.
    pub(crate) fn random_text(&self, mistakes: usize, rng: &mut Rng) -> String {
        let most = [24, 64, 64, 128][rng.usize(..4)] + 16 * mistakes;
        let mut terminals = self.random_terminals(START, rng.usize(4..most), rng);
        let in_text = (0..mistakes).filter(|_| rng.u8(..5) < 2).count();
        for _ in in_text..mistakes {
            damage::tokens(&mut terminals, &self.vocabulary, rng);
        }
        let mut text = self.write(&terminals, Style::Wild, false, rng);
        (0..in_text).for_each(|_| damage::text(&mut text, rng));
        text
    }

    /// Tokens in no order, perhaps after the start of a sentence.
    pub(crate) fn soup(&self, rng: &mut Rng) -> String {
        let mut terminals = self.random_terminals(START, 48, rng);
        terminals.truncate(rng.usize(..=terminals.len()));
        terminals.extend((0..rng.usize(1..20)).filter_map(|_| self.vocabulary.any_terminal(rng)));
        let mut text = self.write(&terminals, Style::Wild, false, rng);
        (0..rng.usize(..3)).for_each(|_| damage::text(&mut text, rng));
        text
    }

    /// A random input, about half the time a sentence.
    pub(crate) fn random_case(&self, rng: &mut Rng) -> String {
        match rng.u8(..20) {
            0..9 => self.random_text(0, rng),
            9..17 => self.random_text(1, rng),
            17..19 => self.random_text(2, rng),
            _ => self.soup(rng),
        }
    }

    /// A random input for recovery, most often with several errors.
    pub(crate) fn random_recovery_case(&self, rng: &mut Rng) -> String {
        match rng.u8(..20) {
            0..6 => self.random_text(0, rng),
            6..8 => self.random_text(1, rng),
            8..16 => self.random_text(rng.usize(2..8), rng),
            _ => self.soup(rng),
        }
    }

    pub(crate) fn write(
        &self,
        terminals: &[TokenId],
        style: Style,
        careful: bool,
        rng: &mut Rng,
    ) -> String {
        let mut writer = Writer::new(self, style, careful, rng);
        for &terminal in terminals {
            writer.push(terminal, rng);
        }
        quartet_grammars::parts::mended(&self.reference, writer.finish(rng), false)
    }

    /// A sentence of about `size` bytes, unless its tokens ran together.
    pub(crate) fn filled(
        &self,
        size: usize,
        style: Style,
        careful: bool,
        rng: &mut Rng,
    ) -> Option<String> {
        let mut writer = Writer::new(self, style, careful, rng);
        // A list of the terminals would be several times the size of the text.
        let mut written = DefaultHasher::new();
        derive(self.rules_for(style), (START, Aim::Fill, size), rng, |terminal, rng| {
            if terminal != TokenId::END {
                written.write_usize(terminal.index());
            }
            writer.push(terminal, rng)
        });
        let text = quartet_grammars::parts::mended(&self.reference, writer.finish(rng), careful);
        // Only where the rules are not the whole truth is it worth the cost of a parse.
        let is_sentence = match self.reference.grammar().caveats() {
            [] => self.digest_of_tokens(&text) == written.finish(),
            _ => self.reference.check(&text).is_ok(),
        };
        (self.rules.has_sentences() && is_sentence).then_some(text)
    }

    fn digest_of_tokens(&self, text: &str) -> u64 {
        let mut read = DefaultHasher::new();
        for token in self.reference.lexer().tokens(text).filter(|t| t.kind != TokenKind::Skipped) {
            read.write_usize(token.terminal().unwrap_or(usize::MAX));
        }
        read.finish()
    }

    /// Whether the lexer finds just these terminals in `text`.
    pub(crate) fn reads_as(&self, text: &str, terminals: impl Iterator<Item = TokenId>) -> bool {
        let kinds = self.reference.lexer().tokens(text).map(|token| token.kind);
        let wanted = terminals
            .filter(|&terminal| terminal != TokenId::END)
            .map(|it| TokenKind::Terminal(it.index()));
        kinds.filter(|&kind| kind != TokenKind::Skipped).eq(wanted)
    }

    /// Whether `text` is one token, with which the symbol can start.
    pub(crate) fn spells(&self, symbol: Symbol, text: &str) -> bool {
        let lexer = self.reference.lexer();
        let first = lexer.tokens(text).next().and_then(terminal_of);
        first.is_some_and(|it| {
            self.starts(symbol, it) && reads_as(lexer, text, TokenKind::Terminal(it.index()))
        })
    }

    fn starts(&self, symbol: Symbol, terminal: TokenId) -> bool {
        match symbol {
            Symbol::Terminal(own) => own == terminal,
            Symbol::Nonterminal(rule) => {
                self.reference.sets().first(rule.index()).contains(terminal.index())
            }
        }
    }

    /// In a grammar over characters, those that the symbol can start with.
    pub(crate) fn first_characters(&self, symbol: Symbol) -> CharSet {
        let terminals = self.vocabulary.spellable.iter().filter(|&&it| self.starts(symbol, it));
        let words = terminals.map(|&terminal| &self.vocabulary.words[terminal]);
        CharSet::new(words.flat_map(|word| match &word.pattern {
            Some(Pattern::Set(set)) => set.ranges().to_vec(),
            _ => word.shortest.chars().map(|c| (c, c)).collect(),
        }))
    }

    /// A short sentence, unless its tokens ran together.
    pub(crate) fn short_sentence(&self, style: Style, rng: &mut Rng) -> Option<String> {
        let terminals = random_terminals(self.rules_for(style), START, rng.usize(..96), rng);
        let text = self.write(&terminals, style, true, rng);
        self.reference.accept(&text).is_ok().then_some(text)
    }
}

fn random_terminals(rules: &Rules, symbol: Symbol, room: usize, rng: &mut Rng) -> Vec<TokenId> {
    let size = rules.cost(symbol) + room;
    let (mut terminals, mut length) = (Vec::with_capacity(32), 0);
    derive(rules, (symbol, Aim::UpTo, size), rng, |terminal, _| {
        terminals.push(terminal);
        length += rules.cost(Symbol::Terminal(terminal));
        length
    });
    terminals
}
