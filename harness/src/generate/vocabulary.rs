//! Ways to spell each terminal, and the text between them.

use std::collections::BTreeSet;

use fastrand::Rng;
use quartet_grammars::{Lexer, Reference, Span, Terminal, TerminalKind, TokenKind, parts::Pattern};

use super::{pattern, rules::NEVER};
use crate::symbols::{Per, TokenId};

/// How many tidy spellings of a token class are drawn.
const TIDY_SPELLINGS: usize = 200;

/// A pattern for skipped text that is longer than this has comments that nest, written out. The
/// lexer can take exponential time on a long run of their openers, so gaps are then kept short.
const INTRICATE: usize = 200;
const SHORT_GAP: usize = 12;

/// The spellings of a terminal, or of skipped text. The lexer reads each as what it stands for.
#[derive(Debug, Default)]
pub(crate) struct Word {
    /// Empty if no text is read as this terminal, as for `<end>`.
    pub(crate) shortest: String,
    pub(crate) tidy: Vec<String>,
    pub(crate) pattern: Option<Pattern>,
}

#[derive(Debug)]
pub(crate) struct Vocabulary {
    /// One for each terminal.
    pub(crate) words: Per<TokenId, Word>,
    /// The terminals that have a spelling.
    pub(crate) spellable: Vec<TokenId>,
    pub(crate) skipped: Word,
    /// A space, if the grammar skips one; otherwise its shortest skipped text, if any.
    pub(crate) separator: String,
    pub(crate) skips_line_ends: bool,
    /// About the most bytes of skipped text in one gap, if there is a limit.
    pub(crate) longest_gap: Option<usize>,
    ignores_case: bool,
}

impl Vocabulary {
    pub(crate) fn new(reference: &Reference) -> Self {
        let (grammar, lexer) = (reference.grammar(), reference.lexer());
        let word = |(index, terminal): (usize, &Terminal)| {
            let word = Word::of_terminal(terminal, &|text| {
                // Each new character outside ASCII is slow for a lexer that has many modes.
                (text.is_ascii() || grammar.caveats().is_empty())
                    && reads_as(lexer, text, TokenKind::Terminal(index))
            });
            // A token of another mode of the lexer can be checked only where it stands.
            let is_elsewhere = word.shortest.is_empty() && !grammar.caveats().is_empty();
            if is_elsewhere { Word::of_terminal(terminal, &|text| !text.is_empty()) } else { word }
        };
        let words: Per<TokenId, Word> = grammar.terminals().iter().enumerate().map(word).collect();
        let longest_gap = (grammar.skip_pattern().len() > INTRICATE).then_some(SHORT_GAP);
        let skipped = Word::of_pattern(grammar.skip_pattern(), &|text| {
            longest_gap.is_none_or(|longest| text.len() <= longest)
                && reads_as(lexer, text, TokenKind::Skipped)
        });
        let skips = |text| reads_as(lexer, text, TokenKind::Skipped);
        Self {
            spellable: words
                .iter()
                .map(|(terminal, _)| terminal)
                .filter(|&index| !words[index].shortest.is_empty())
                .collect(),
            separator: if skips(" ") { " " } else { &skipped.shortest }.to_owned(),
            skips_line_ends: skips("\n"),
            ignores_case: grammar.ignores_case(),
            words,
            skipped,
            longest_gap,
        }
    }

    /// The bytes that each terminal takes with its gap, for those whose spelling is `wanted`.
    pub(crate) fn costs(&self, wanted: impl Fn(&str) -> bool) -> Per<TokenId, usize> {
        let gap = usize::from(!self.separator.is_empty());
        let cost =
            |text: &str| if !text.is_empty() && wanted(text) { text.len() + gap } else { NEVER };
        self.words.values().iter().map(|word| cost(&word.shortest)).collect()
    }

    pub(crate) fn any_terminal(&self, rng: &mut Rng) -> Option<TokenId> {
        rng.choice(&self.spellable).copied()
    }

    /// The terminals in their shortest spellings, with a separator between each two.
    pub(crate) fn plainly(&self, terminals: &[TokenId]) -> String {
        let spellings = terminals.iter().map(|&t| self.words[t].shortest.as_str());
        spellings.collect::<Vec<_>>().join(&self.separator)
    }

    /// The parts that aren't empty, with a separator between each two.
    pub(crate) fn join(&self, parts: &[&str]) -> String {
        let parts = parts.iter().copied().filter(|part| !part.is_empty());
        parts.collect::<Vec<_>>().join(&self.separator)
    }

    pub(crate) fn skip_wildly(&self, rng: &mut Rng, out: &mut String) {
        let limit = out.len() + self.longest_gap.map_or(pattern::LONGEST_SAMPLE, |gap| gap / 2);
        self.skipped.pattern.iter().for_each(|it| pattern::wild_until(it, limit, rng, out));
    }

    pub(crate) fn spell_wildly(&self, terminal: TokenId, rng: &mut Rng, out: &mut String) {
        let word = &self.words[terminal];
        match (&word.pattern, rng.u8(..8)) {
            (Some(pattern), 0..4) => pattern::wild(pattern, rng, out),
            (Some(_), 4..7) => out.push_str(word.any_tidy(rng)),
            (None, 0..4) if self.ignores_case => {
                let either = |c: char| [c.to_ascii_lowercase(), c.to_ascii_uppercase()];
                out.extend(word.shortest.chars().map(|c| either(c)[rng.usize(..2)]));
            }
            _ => out.push_str(&word.shortest),
        }
    }
}

impl Word {
    fn of_terminal(terminal: &Terminal, fits: &dyn Fn(&str) -> bool) -> Self {
        match &terminal.kind {
            TerminalKind::Pattern(regex) => {
                // A course's `num` also matches its own name, which no real parser takes for one.
                let real = regex.strip_suffix(&format!("|{}", terminal.name));
                Self::of_pattern(real.filter(|it| !it.ends_with('\\')).unwrap_or(regex), fits)
            }
            TerminalKind::Literal if fits(&terminal.name) => {
                Self { shortest: terminal.name.clone(), ..Self::default() }
            }
            _ => Self::default(),
        }
    }

    fn of_pattern(regex: &str, fits: &dyn Fn(&str) -> bool) -> Self {
        // A malformed pattern matches nothing here; the lexer has already refused it.
        let pattern =
            Pattern::of_regex(regex, Span::default()).unwrap_or_else(|_| Pattern::nothing());
        let mut rng = Rng::with_seed(0);
        let fits = |text: &String| fits(text);
        let tidy = (0..TIDY_SPELLINGS).map(|_| pattern::tidy(&pattern, &mut rng));
        let tidy: Vec<String> = tidy.filter(fits).collect();
        // A keyword or an earlier class may take the plainest match, and even all the tidy ones.
        let wild = (0..TIDY_SPELLINGS * 3).map(|_| {
            let mut text = String::new();
            pattern::wild(&pattern, &mut rng, &mut text);
            text
        });
        let shortest = Some(pattern::shortest(&pattern))
            .filter(fits)
            .or_else(|| tidy.iter().min_by_key(|text| text.len()).cloned())
            .or_else(|| {
                let texts: BTreeSet<_> = wild.map(|text| (text.len(), text)).collect();
                texts.into_iter().map(|(_, text)| text).take(TIDY_SPELLINGS).find(fits)
            });
        Self { shortest: shortest.unwrap_or_default(), tidy, pattern: Some(pattern) }
    }

    pub(crate) fn any_tidy(&self, rng: &mut Rng) -> &str {
        rng.choice(&self.tidy).unwrap_or(&self.shortest)
    }
}

/// Whether all of `text` is one piece of this kind.
pub(crate) fn reads_as(lexer: &Lexer, text: &str, kind: TokenKind) -> bool {
    let first = lexer.tokens(text).next();
    first.is_some_and(|token| token.kind == kind && token.span.end() == text.len())
}
