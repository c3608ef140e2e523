//! Recognises the left of a rule, and the header lines that resemble one.

use crate::read::typed::{
    lexeme::{Kind, Lexeme, STRONG_ARROWS},
    scan::{self, Hints},
};

/// The most words in a name without angle brackets.
pub(crate) const MAX_WORDS: usize = 6;

/// What header lines are called, in small letters and with nothing between the words.
#[rustfmt::skip]
const START_HEADERS: &[&str] = &[
    "start", "startsymbol", "startingsymbol", "startrule", "startvariable", "initial",
    "initialsymbol", "axiom", "axioma", "axiome", "goal", "root", "inicial", "inicio",
];
#[rustfmt::skip]
const OTHER_HEADERS: &[&str] = &[
    "terminals", "terminalsymbols", "nonterminals", "nonterminalsymbols", "variables", "tokens",
    "alphabet", "productions", "productionrules", "rules", "grammar", "terminales", "noterminales",
];

/// How many bytes of a line may be its label, name and arrow.
const REACH: usize = 160;

/// A name and its arrow.
pub(crate) struct Head {
    pub(crate) name: Lexeme,
    pub(crate) arrow: Lexeme,
    /// How many lexemes they take, with any number or bullet before them.
    pub(crate) length: usize,
}

impl Head {
    /// The head that a line of text starts with.
    pub(crate) fn of_text(line: &str) -> Option<Self> {
        let start = &line[..line.floor_char_boundary(REACH)];
        Self::starting_line(&scan::scan(start, &Hints::default()).ok()?.0)
    }

    /// The name that a piece of text defines, if that is surely a rule.
    pub(crate) fn name_in_text(text: &str) -> Option<String> {
        Self::of_text(text).filter(|head| head.arrow.is_single_arrow()).map(|head| head.name.text)
    }

    /// The head that a line starts with, perhaps after a label. The arrow may be on the next line.
    // given: Rules: S -> a T⏎T⏎  -> b
    // reads: S = "a" T ; T = "b" ;
    pub(crate) fn starting_line(lexemes: &[Lexeme]) -> Option<Self> {
        let labelled = label_length(lexemes).and_then(|label| {
            let head = Self::at(&lexemes[label..])
                .filter(|_| !lexemes[1..=label].iter().any(Lexeme::starts_line))?;
            // `Rules: S -> a` has a label, but `name : value = 1` and `WS : Blank -> skip` do not.
            let is_lettered = lexemes[0].kind == Kind::Word && !lexemes[0].is_number() && label > 1;
            let next = lexemes.get(label + head.length);
            let is_command = next.is_some_and(|next| matches!(&*next.text, "skip" | "channel"));
            let is_set_off = lexemes[1].glued || label > 2;
            (!is_lettered || head.is_strong() && !is_command && is_set_off)
                .then_some(Self { length: label + head.length, ..head })
        });
        labelled.or_else(|| Self::at(lexemes))
    }

    pub(crate) fn at(lexemes: &[Lexeme]) -> Option<Self> {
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

    pub(crate) fn is_strong(&self) -> bool {
        self.arrow.is_any(STRONG_ARROWS)
    }

    /// Whether this is the opening of a sentence, such as `The rules are:`.
    pub(crate) fn is_sentence(&self) -> bool {
        self.is_caption() && self.is_phrase()
    }

    /// Whether a colon follows the name, as it does in `Note:` and `Example:`.
    pub(crate) fn is_caption(&self) -> bool {
        self.arrow.is(":")
    }

    /// Whether the name is several words without brackets.
    pub(crate) fn is_phrase(&self) -> bool {
        self.name.kind == Kind::Word && self.name.text.contains(' ')
    }

    pub(crate) fn names_start(&self) -> bool {
        START_HEADERS.contains(&self.key().as_str())
    }

    /// Whether this is one of the letters that textbooks give to the parts of a grammar.
    pub(crate) fn names_alphabet(&self) -> bool {
        matches!(&*self.key(), "n" | "v" | "vn" | "nt" | "t" | "vt" | "e" | "σ" | "sigma" | "p")
    }

    pub(crate) fn is_header(&self) -> bool {
        self.names_start() || OTHER_HEADERS.contains(&self.key().as_str())
    }

    /// Whether this is a header under which the names of rules are listed.
    pub(crate) fn lists_rules(&self) -> bool {
        self.key().starts_with("no") || self.key() == "variables"
    }

    fn key(&self) -> String {
        self.name.text.to_lowercase().replace([' ', '-', '_'], "")
    }
}

/// Several words as one lexeme.
pub(crate) fn joined(words: &[Lexeme], kind: Kind) -> Lexeme {
    let texts: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
    words[0].spanning(words, kind, texts.join(" "))
}

/// The length of what may be a rule's number, bullet or modifier.
// given: (1) S -> A⏎2.1 A -> B⏎Rule 3: B -> C⏎d) C -> D⏎• D -> x
// reads: S = A ; A = B ; B = C ; C = D ; D = "x" ;
pub(crate) fn label_length(lexemes: &[Lexeme]) -> Option<usize> {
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
        [label, stop, next, ..] if is_word(label) && stop.is_any(&[".", ")", ":"]) => {
            (label.is_number() || !next.glued).then_some(2)
        }
        [first, ..] if first.is_number() || first.is_any(&["-", "*", "•", "·", "–", ">", "?"]) => {
            Some(1)
        }
        [first, ..] if is_word(first) && first.text == "fragment" => Some(1),
        _ => None,
    }
}
