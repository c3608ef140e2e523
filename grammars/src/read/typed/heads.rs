//! Recognises the left of a rule, and the header lines that resemble one.

use super::lexeme::{Kind, Lexeme, STRONG_ARROWS, WEAK_ARROWS, span_of};

/// The most words in a name without angle brackets.
pub(super) const MAX_WORDS: usize = 6;

/// What header lines are called, in small letters and with nothing between the words.
const START_HEADERS: &[&str] = &[
    "start",
    "startsymbol",
    "startingsymbol",
    "startrule",
    "startvariable",
    "initial",
    "initialsymbol",
    "axiom",
    "axioma",
    "goal",
    "root",
    "inicial",
    "inicio",
];
const OTHER_HEADERS: &[&str] = &[
    "terminals",
    "terminalsymbols",
    "nonterminals",
    "nonterminalsymbols",
    "variables",
    "tokens",
    "alphabet",
    "productions",
    "productionrules",
    "rules",
    "grammar",
    "terminales",
    "noterminales",
];

/// A name and its arrow.
pub(super) struct Head {
    pub(super) name: Lexeme,
    pub(super) arrow: Lexeme,
    /// How many lexemes they take, with any number or bullet before them.
    pub(super) length: usize,
}

impl Head {
    /// The head that a line starts with, perhaps after a label. The arrow may be on the next line.
    pub(super) fn starting_line(lexemes: &[Lexeme]) -> Option<Self> {
        let labelled = label_length(lexemes).and_then(|label| {
            let head = Self::at(&lexemes[label..]).filter(|_| !lexemes[label].starts_line())?;
            // `Rules: S -> a` has a label, but `name : value = 1` and `WS : Blank -> skip` do not.
            let is_lettered = lexemes[0].kind == Kind::Word && !lexemes[0].is_number() && label > 1;
            let next = lexemes.get(label + head.length);
            let is_command = next.is_some_and(|next| matches!(&*next.text, "skip" | "channel"));
            (!is_lettered || head.is_strong() && !is_command)
                .then_some(Self { length: label + head.length, ..head })
        });
        labelled.or_else(|| Self::at(lexemes))
    }

    pub(super) fn at(lexemes: &[Lexeme]) -> Option<Self> {
        let first = lexemes.first().filter(|first| first.is_name() && !first.is_number())?;
        let continues = |word: &&Lexeme| {
            word.kind == Kind::Word && first.kind == Kind::Word && !word.starts_line()
        };
        let words = 1 + lexemes[1..].iter().take(MAX_WORDS - 1).take_while(continues).count();
        let arrow = lexemes.get(words).filter(|arrow| arrow.is_arrow())?;
        if words > 1 && arrow.starts_line() && !arrow.is("=") {
            return None;
        }
        Some(Self {
            name: joined(&lexemes[..words], first.kind),
            arrow: arrow.clone(),
            length: words + 1,
        })
    }

    pub(super) fn is_strong(&self) -> bool {
        self.arrow.is_any(STRONG_ARROWS)
    }

    /// Whether this is the opening of a sentence, such as `The rules are:`.
    pub(super) fn is_sentence(&self) -> bool {
        self.arrow.is(":") && self.name.kind == Kind::Word && self.name.text.contains(' ')
    }

    pub(super) fn names_start(&self) -> bool {
        START_HEADERS.contains(&self.key().as_str())
    }

    /// Whether this is one of the letters that textbooks give to the parts of a grammar.
    pub(super) fn names_alphabet(&self) -> bool {
        matches!(&*self.key(), "n" | "v" | "vn" | "nt" | "t" | "vt" | "e" | "σ" | "sigma" | "p")
    }

    pub(super) fn is_header(&self) -> bool {
        self.names_start() || OTHER_HEADERS.contains(&self.key().as_str())
    }

    fn key(&self) -> String {
        self.name.text.to_lowercase().replace([' ', '-', '_'], "")
    }
}

/// Several words as one lexeme.
pub(super) fn joined(words: &[Lexeme], kind: Kind) -> Lexeme {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    Lexeme { span: span_of(words), ..words[0].turned(kind, texts.join(" ")) }
}

/// The length of what may be a rule's number, bullet or modifier.
pub(super) fn label_length(lexemes: &[Lexeme]) -> Option<usize> {
    let is_word = |lexeme: &Lexeme| lexeme.kind == Kind::Word;
    match lexemes {
        [open, label, close, ..] if open.is_opener() && is_word(label) && close.is_closer() => {
            Some(3)
        }
        [name, sign, open, ..] if is_word(name) && sign.is_any(&["=", ":"]) && open.is("{") => {
            Some(3)
        }
        [major, dot, minor, ..] if major.is_number() && dot.is(".") && minor.is_number() => Some(3),
        [word, number, stop, ..]
            if is_word(word) && number.is_number() && stop.is_any(&[".", ":"]) =>
        {
            Some(3)
        }
        [label, stop, ..] if is_word(label) && stop.is_any(&[".", ")", ":"]) => Some(2),
        [first, ..] if first.is_number() || first.is_any(&["-", "*", "•", "·", "–", ">", "?"]) => {
            Some(1)
        }
        [first, ..] if is_word(first) && first.text == "fragment" => Some(1),
        _ => None,
    }
}

/// The weak arrow that the file's rules are written with; `None` if they use strong ones.
pub(super) fn usual_weak_arrow(heads: &[Head]) -> Option<&'static str> {
    let rules = || heads.iter().filter(|head| !head.is_header() && !head.is_sentence());
    let uses = |arrow: &str| rules().filter(|head| head.arrow.is(arrow)).count();
    let strong = heads.iter().filter(|head| head.is_strong()).count();
    let is_first = |arrow: &str| heads.first().is_some_and(|head| head.arrow.is(arrow));
    let usual = WEAK_ARROWS
        .iter()
        .copied()
        .max_by_key(|arrow| (uses(arrow), *arrow == "=" && uses(arrow) > 0, is_first(arrow)))?;
    // A definition such as `G = (N, T, P, S)` brings five lines with `=`.
    (strong == 0 || uses(usual) > 5 * strong).then_some(usual)
}
