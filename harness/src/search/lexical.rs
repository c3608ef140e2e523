//! Inputs for the lexer: each branch and boundary of each pattern and just past it, long
//! literals, keywords in disguise, and what other languages allow.

use std::collections::BTreeSet;

use fastrand::Rng;
use quartet_grammars::{Symbol, TokenKind};

use super::{Case, Coverage, FAMILY_LIMIT, Goal, slots};
use crate::clock::Clock;
use crate::generate::{
    Model, folklore,
    pattern::{Class, Pattern},
    rules::Frame,
    vocabulary::reads_as,
};

/// Rounds of a repetition: around the sizes of machine words, integers and buffers.
const LONG_RUNS: [usize; 9] = [7, 8, 9, 17, 19, 20, 33, 300, 5000];

/// The most variants of one pattern, and the most bytes in one.
const VARIANT_LIMIT: usize = 3000;
const LENGTH_LIMIT: usize = 40_000;

pub(super) fn cases(
    model: &Model,
    rng: &mut Rng,
    clock: Clock<'_>,
    totals: &mut Coverage,
) -> Vec<Case> {
    let mut lexical = Lexical { model, cases: Vec::new(), spellings: 0 };
    let frames = frames(model, clock);
    for (terminal, frame) in frames.iter().take_while(|_| !clock.is_up()) {
        lexical.token(*terminal, frame);
    }
    lexical.gaps(&frames, rng);
    totals.spellings.total += lexical.spellings;
    lexical.cases
}

/// Each terminal that some sentence has, with the rest of the shortest such sentence.
fn frames(model: &Model, clock: Clock<'_>) -> Vec<(usize, Frame)> {
    let mut frames: Vec<Option<Frame>> = vec![None; model.vocabulary.words.len()];
    let size = |frame: &Frame| frame.before.len() + frame.after.len();
    for slot in slots(model, clock) {
        if let Symbol::Terminal(terminal) = slot.symbol() {
            let frame = slot.frame(model, 1);
            if frames[terminal].as_ref().is_none_or(|best| size(&frame) < size(best)) {
                frames[terminal] = Some(frame);
            }
        }
    }
    let frames = frames.into_iter().enumerate();
    frames.filter_map(|(terminal, frame)| Some((terminal, frame?))).collect()
}

struct Lexical<'m> {
    model: &'m Model,
    cases: Vec<Case>,
    spellings: usize,
}

impl Lexical<'_> {
    fn token(&mut self, terminal: usize, frame: &Frame) {
        let vocabulary = &self.model.vocabulary;
        let word = &vocabulary.words[terminal];
        let mut texts = match &word.pattern {
            Some(pattern) => [variants(pattern), self.disguises(terminal)].concat(),
            None => misspellings(&word.shortest),
        };
        texts.sort_unstable();
        texts.dedup();
        let (before, after) = (vocabulary.plainly(&frame.before), vocabulary.plainly(&frame.after));
        for text in texts {
            let is_match =
                reads_as(self.model.reference.lexer(), &text, TokenKind::Terminal(terminal));
            let case = vocabulary.join(&[&before, &text, &after]);
            self.add(case, is_match && word.pattern.is_some(), !text.is_ascii());
        }
        self.add([before.as_str(), &word.shortest, &after].concat(), false, false);
        self.add(vocabulary.join(&[&before, &(word.shortest.clone() + &after)]), false, false);
    }

    /// What might be taken for a token of this class, or one for something else.
    fn disguises(&self, terminal: usize) -> Vec<String> {
        let (vocabulary, lexer) = (&self.model.vocabulary, self.model.reference.lexer());
        let is_match = |text: &String| reads_as(lexer, text, TokenKind::Terminal(terminal));
        let mut texts: Vec<String> = folklore::VALUES.iter().map(|&text| text.into()).collect();
        let terminals = self.model.reference.grammar().terminals();
        for keyword in terminals.iter().filter(|terminal| terminal.is_keyword()) {
            let near: Vec<String> =
                misspellings(&keyword.name).into_iter().filter(is_match).collect();
            texts.extend((!near.is_empty()).then(|| keyword.name.clone()));
            texts.extend(near);
        }
        let shortest = &vocabulary.words[terminal].shortest;
        let (start, end) = shortest.split_at(shortest.ceil_char_boundary(1));
        if is_match(&format!("{start} {end}")) {
            texts.extend(folklore::INSIDES.iter().map(|inside| format!("{start}{inside}{end}")));
        }
        texts
    }

    /// Each kind of skipped text, and much that isn't, before, inside and after a sentence.
    fn gaps(&mut self, frames: &[(usize, Frame)], rng: &mut Rng) {
        let vocabulary = &self.model.vocabulary;
        let mut gaps: BTreeSet<String> = folklore::GAPS.iter().map(|&gap| gap.into()).collect();
        gaps.extend(vocabulary.skipped.pattern.iter().flat_map(variants));
        for gap in gaps {
            let Some((terminal, frame)) = rng.choice(frames) else {
                return;
            };
            let terminals = frame.around(&[*terminal]);
            let is_skipped = reads_as(self.model.reference.lexer(), &gap, TokenKind::Skipped);
            let places = [terminals.len(), 0, terminals.len().div_ceil(2)];
            let is_blank = !gap.starts_with(|c: char| c.is_ascii_graphic());
            let places = match is_skipped || is_blank {
                true => &places[..],
                false => &places[rng.usize(..3)..][..1],
            };
            for (index, &place) in places.iter().enumerate() {
                let (before, after) = terminals.split_at(place);
                let (before, after) = (vocabulary.plainly(before), vocabulary.plainly(after));
                let is_comment = is_skipped && !is_blank && !after.is_empty();
                let end = if is_comment && vocabulary.skips_line_ends { "\n" } else { "" };
                let case = format!("{before}{gap}{end}{after}");
                self.add(case, is_skipped && index == 0, is_skipped && !gap.is_ascii());
            }
        }
    }

    fn add(&mut self, text: String, is_spelling: bool, then_error: bool) {
        self.spellings += usize::from(is_spelling);
        if self.cases.len() >= FAMILY_LIMIT {
            return;
        }
        // An error after non-ASCII text tells offsets in bytes from offsets in characters.
        if then_error && is_spelling {
            self.cases.push(Case { text: format!("{text}\n§"), goal: None });
        }
        let goal = is_spelling.then_some(Goal::Spelling);
        self.cases.push(Case { text, goal });
    }
}

/// A literal cut short, run on, split, doubled and in other cases.
fn misspellings(literal: &str) -> Vec<String> {
    let (first, rest) = literal.split_at(literal.ceil_char_boundary(1));
    let most = &literal[..literal.floor_char_boundary(literal.len().saturating_sub(1))];
    let mut texts = vec![most.to_owned(), format!("{first} {rest}"), literal.repeat(2)];
    if literal.contains(char::is_alphabetic) {
        texts.extend(["x", "X", "1", "_", "é"].map(|tail| format!("{literal}{tail}")));
        texts.extend([format!("x{literal}"), literal.to_uppercase(), literal.to_lowercase()]);
        texts.push(first.to_uppercase() + &rest.to_lowercase());
        // These turn into `s` and `k` under Unicode's case folding.
        texts.push(literal.replace(['s', 'S'], "ſ").replace(['k', 'K'], "\u{212a}"));
    }
    texts
}

/// Texts that each try one branch or boundary of the pattern, from inside or outside, and are
/// otherwise as short as can be.
fn variants(pattern: &Pattern) -> Vec<String> {
    let mut texts = match pattern {
        Pattern::Text(text) => {
            let cuts = text.char_indices().map(|(end, _)| text[..end].to_owned());
            cuts.chain([text.clone(), text.to_uppercase(), text.repeat(2)]).collect()
        }
        Pattern::Class(class) => probes(class).into_iter().map(String::from).collect(),
        Pattern::Choice(parts) => parts.iter().flat_map(variants).collect(),
        Pattern::Sequence(parts) => {
            let shortest: Vec<String> = parts.iter().map(Pattern::shortest).collect();
            let vary = |(index, part): (usize, &Pattern)| {
                let (before, after) = (shortest[..index].concat(), shortest[index + 1..].concat());
                let middles = variants(part).into_iter().chain([String::new()]);
                middles.map(move |middle| format!("{before}{middle}{after}"))
            };
            parts.iter().enumerate().flat_map(vary).take(VARIANT_LIMIT).collect()
        }
        Pattern::Repeat { body, min, max } => {
            let once = body.shortest();
            let mut counts = vec![min.saturating_sub(1), *min, min + 1, min + 2];
            counts.extend(max.map_or(LONG_RUNS.to_vec(), |max| vec![max, max + 1]));
            counts.retain(|count| count.saturating_mul(once.len()) <= LENGTH_LIMIT);
            // A run of nines is a large number, where a run of noughts is not.
            let nines =
                matches!(&**body, Pattern::Class(class) if once == "0" && class.contains('9'));
            let runs = counts.iter().map(|&n| if nines && n > 2 { "9" } else { &once }.repeat(n));
            let others = once.repeat(min.saturating_sub(1));
            let varied = variants(body).into_iter().map(|text| format!("{others}{text}"));
            runs.chain(varied).collect::<Vec<_>>()
        }
    };
    texts.truncate(VARIANT_LIMIT);
    texts
}

/// Both sides of each edge of a class, the look-alikes, and ASCII but for the middles of ranges.
fn probes(class: &Class) -> BTreeSet<char> {
    let ranges = class.ranges.iter().take(12).chain(class.ranges.last());
    let edges = ranges.flat_map(|&(low, high)| {
        let (low, high) = (u32::from(low), u32::from(high));
        [low.saturating_sub(1), low, high, high + 1]
    });
    // Letters beside those of a small class are near misses: other escapes, or other exponents.
    let has_some_letters = ('a'..='z').any(|c| class.contains(c)) && !class.contains('z');
    let ascii = (' '..='~').filter(|&c| match c {
        'a'..='z' if has_some_letters => true,
        _ => !c.is_ascii_alphanumeric() || "019aexzAEZ".contains(c),
    });
    let edges = edges.filter_map(char::from_u32);
    edges.chain(ascii).chain(folklore::STRAYS.iter().copied()).collect()
}
