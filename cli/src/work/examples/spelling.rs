//! Puts words in the place of random letters, wherever the grammar takes them just as well.

use std::{
    collections::{HashMap, HashSet},
    ops::Range,
};

use fastrand::Rng;
use quartet_grammars::{Reference, TerminalKind, TokenKind};

/// Words of every length that the generator gives a name, so that a text can keep its size.
const WORDS: [&str; 48] = [
    "x",
    "y",
    "z",
    "n",
    "i",
    "k",
    "dx",
    "dy",
    "sum",
    "max",
    "low",
    "age",
    "top",
    "row",
    "size",
    "rate",
    "step",
    "cost",
    "area",
    "year",
    "left",
    "total",
    "count",
    "width",
    "price",
    "limit",
    "score",
    "index",
    "speed",
    "height",
    "result",
    "amount",
    "radius",
    "weight",
    "length",
    "balance",
    "average",
    "counter",
    "product",
    "maximum",
    "distance",
    "quantity",
    "discount",
    "position",
    "remainder",
    "frequency",
    "threshold",
    "perimeter",
];

/// What stands in for a number that is long or has an exponent, such as `8.89e86`.
const NUMBERS: [&str; 6] = ["0.5", "12", "2.5", "100", "3.14", "7"];
const LONGEST_NUMBER: usize = 6;

/// How many words are tried in one place.
const ATTEMPTS: usize = 3;

/// Where only a parse can tell whether a word fits, a longer text is left as it is.
pub(super) const LONGEST_PARSED: usize = 1 << 10;

/// Nobody reads a longer text than this.
const LONGEST_READ: usize = 1 << 20;

pub(super) struct Speller<'r> {
    reference: &'r Reference,
    /// Every word in the grammar, in lower case. Any of them may be a keyword.
    reserved: HashSet<String>,
}

/// The words for one text.
struct Words {
    /// In a random order. One that is used goes to the back.
    queue: Vec<&'static str>,
    keeps_length: bool,
}

impl<'r> Speller<'r> {
    pub(super) fn new(reference: &'r Reference) -> Self {
        let grammar = reference.grammar().to_string().to_lowercase();
        let words = runs(&grammar, |_, c| c.is_alphanumeric()).into_iter();
        Self { reference, reserved: words.map(|run| grammar[run].to_owned()).collect() }
    }

    /// `sentence` with words for its names and strings. It is still a sentence.
    pub(super) fn respelt(&self, sentence: String, keeps_length: bool, seed: u64) -> String {
        let mut queue = Vec::from_iter(WORDS.into_iter().filter(|it| !self.reserved.contains(*it)));
        Rng::with_seed(seed).shuffle(&mut queue);
        let mut words = Words { queue, keeps_length };
        let (grammar, parses) =
            (self.reference.grammar(), |it: &str| self.reference.check(it).is_ok());
        let needs_parse = grammar.is_over_characters() || !grammar.caveats().is_empty();
        if sentence.len() > if needs_parse { LONGEST_PARSED } else { LONGEST_READ } {
            return sentence;
        }
        if grammar.is_over_characters() {
            let is_random = |run: &str| !self.reserved.contains(&run.to_lowercase());
            let spaced = if keeps_length { sentence } else { self.closed_up(&sentence) };
            return words.put_in(&spaced, is_random, parses);
        }
        let respelt = self.by_tokens(&sentence, &mut words);
        let is_sound =
            self.kinds(&respelt).eq(self.kinds(&sentence)) && (!needs_parse || parses(&respelt));
        if is_sound { respelt } else { sentence }
    }

    /// `sentence` without the blanks that make no difference to its tree.
    fn closed_up(&self, sentence: &str) -> String {
        let rules = |text: &str| {
            let tree = self.reference.parse(text).ok()?;
            let nodes = tree.nodes().filter(|node| !text[node.span().range()].trim().is_empty());
            Some(Vec::from_iter(nodes.map(|node| node.label().to_owned())))
        };
        let own = rules(sentence);
        evenly_spaced(sentence, true, |text| own.is_some() && rules(text) == own)
    }

    fn by_tokens(&self, sentence: &str, words: &mut Words) -> String {
        let terminals = self.reference.grammar().terminals();
        let (mut respelt, mut known) = (String::new(), HashMap::new());
        for token in self.reference.lexer().tokens(sentence) {
            let old = &sentence[token.span.range()];
            let fits = |text: &str| self.kinds(text).eq([token.kind]);
            respelt += match token.terminal().map(|terminal| &terminals[terminal].kind) {
                Some(TerminalKind::Pattern(_)) => known.entry(old).or_insert_with(|| {
                    let spaced = if words.keeps_length {
                        old.to_owned()
                    } else {
                        evenly_spaced(old, false, fits)
                    };
                    words.put_in(&spaced, |_| true, fits)
                }),
                _ => old,
            };
        }
        respelt
    }

    fn kinds<'t>(&'t self, text: &'t str) -> impl Iterator<Item = TokenKind> + 't {
        self.reference.lexer().tokens(text).map(|token| token.kind)
    }
}

impl Words {
    /// `text` with a word for each run of letters that `is_random`, if it still `fits` with one.
    fn put_in(
        &mut self,
        text: &str,
        is_random: impl Fn(&str) -> bool,
        fits: impl Fn(&str) -> bool,
    ) -> String {
        let mut text = text.to_owned();
        // From the end, so that the runs still to come stay where they are.
        for run in runs(&text, is_in_word).into_iter().rev() {
            let old = &text[run.clone()];
            if is_random(old) {
                let new = self.first_that(old, |new| fits(&replaced(&text, &run, new)));
                text = new.map_or(text.clone(), |new| replaced(&text, &run, &new));
            }
        }
        text
    }

    /// A word for `old` that `fits`, or a plainer number. A plain number needs neither.
    fn first_that(&mut self, old: &str, fits: impl Fn(&str) -> bool) -> Option<String> {
        let suits = |new: &str| !self.keeps_length || new.len() == old.len();
        if old.parse::<f64>().is_ok() && old.contains(|c: char| c.is_ascii_digit()) {
            let numbers = NUMBERS.iter().cycle().skip(old.len()).take(NUMBERS.len());
            let mut numbers =
                numbers.filter(|_| old.len() > LONGEST_NUMBER || old.contains(['e', 'E']));
            return numbers.find(|new| suits(new) && fits(new)).map(ToString::to_string);
        }
        if !old.contains(|c: char| c.is_alphabetic() || c == '_') {
            return None;
        }
        let words = || self.queue.iter().map(|word| in_case_of(old, word)).enumerate();
        // The grammar may insist on the length.
        let as_long = words().filter(|(_, word)| word.len() == old.len()).take(ATTEMPTS);
        let mut candidates = words().filter(|(_, word)| suits(word)).take(ATTEMPTS).chain(as_long);
        let (index, word) = candidates.find(|(_, word)| fits(word))?;
        self.queue[index..].rotate_left(1);
        Some(word)
    }
}

/// `text` with no blanks at its ends, or none at all if it `is_tight`, or else one space or line end
/// for each run of them, where it still `fits` so.
fn evenly_spaced(text: &str, is_tight: bool, fits: impl Fn(&str) -> bool) -> String {
    let mut text = text.to_owned();
    for run in runs(&text, |_, c| c.is_whitespace()).into_iter().rev() {
        let one = if text[run.clone()].contains('\n') { "\n" } else { " " };
        let may_go = is_tight || run.start == 0 || run.end == text.len();
        let shorter = may_go.then_some("").into_iter().chain((run.len() > 1).then_some(one));
        text = shorter.map(|new| replaced(&text, &run, new)).find(|it| fits(it)).unwrap_or(text);
    }
    text
}

fn replaced(text: &str, bytes: &Range<usize>, new: &str) -> String {
    [&text[..bytes.start], new, &text[bytes.end..]].concat()
}

/// `word` in capitals, or with one, if `model` is.
fn in_case_of(model: &str, word: &str) -> String {
    if !model.starts_with(char::is_uppercase) {
        word.to_owned()
    } else if model.contains(char::is_lowercase) {
        word[..1].to_uppercase() + &word[1..]
    } else {
        word.to_uppercase()
    }
}

/// Whether `c` can be part of a name or a number, after the text `before`.
fn is_in_word(before: &str, c: char) -> bool {
    match c {
        _ if before.ends_with('\\') => false,
        '.' => before.ends_with(|c: char| c.is_ascii_digit()),
        _ => c.is_alphanumeric() || c == '_',
    }
}

/// The stretches of `text` in which each character `belongs`, given the text before it.
fn runs(text: &str, belongs: impl Fn(&str, char) -> bool) -> Vec<Range<usize>> {
    let mut runs = Vec::<Range<usize>>::new();
    for (at, c) in text.char_indices().filter(|&(at, c)| belongs(&text[..at], c)) {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += c.len_utf8(),
            _ => runs.push(at..at + c.len_utf8()),
        }
    }
    runs
}
