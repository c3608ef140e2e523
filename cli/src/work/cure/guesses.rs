//! The rules that might be missing from a grammar, judging by the text at which a program stops.

use std::ops::Range;

use quartet_grammars::{ErrorKind, Grammar, SyntaxError, Terminal, TerminalKind};

use super::spellings::{self, Name};
use crate::text::escape;

/// How a comment starts and ends, and its pattern. Those that nothing else resembles come first.
#[rustfmt::skip]
const COMMENTS: [(&str, &str, &str); 9] = [
    ("/*", "*/", r"\/\*(?s:.*?)\*\/"), ("(*", "*)", r"\(\*(?s:.*?)\*\)"),
    ("//", "\n", r"\/\/.*"), ("--", "\n", "--.*"),
    ("#", "\n", "#.*"), ("{", "}", r"\{[^}]*\}"), (";", "\n", ";.*"), ("%", "\n", "%.*"), ("!", "\n", "!.*"),
];

/// How many bytes before an error its cause is looked for.
const REACH: usize = 200;

pub(super) struct Guess {
    /// What the grammar lacks, and the condition under which the rule is the right one.
    pub(super) reason: String,
    pub(super) rule: String,
    /// Where the text ends that the rule is meant to get past.
    pub(super) end: usize,
}

struct Place<'p> {
    program: &'p str,
    at: usize,
    error: &'p SyntaxError,
    /// The grammar as it is written, and as programs are parsed by it.
    written: &'p Grammar,
    explicit: &'p Grammar,
}

/// The likeliest first.
pub(super) fn at(
    error: &SyntaxError,
    program: &str,
    written: &Grammar,
    explicit: &Grammar,
) -> Vec<Guess> {
    if error.kind != ErrorKind::Unexpected || written.is_over_characters() {
        return Vec::new();
    }
    let place =
        Place { program, at: program.floor_char_boundary(error.at), error, written, explicit };
    let (sure, doubtful) = COMMENTS.split_at(4);
    let mut guesses: Vec<Guess> = sure.iter().filter_map(|it| place.comment(it)).collect();
    guesses.extend(place.other_case());
    guesses.extend(place.named_spellings());
    guesses.extend(doubtful.iter().filter_map(|it| place.comment(it)));
    guesses.extend(place.other_spellings());
    guesses.extend(place.line_end());
    guesses
}

impl Place<'_> {
    fn rest(&self) -> &str {
        &self.program[self.at..]
    }

    fn before(&self) -> &str {
        &self.program[self.program.ceil_char_boundary(self.at.saturating_sub(REACH))..self.at]
    }

    fn expects(&self, terminal: &Terminal) -> bool {
        self.error.expected.iter().any(|name| *name == terminal.name)
    }

    /// The start of a comment may have been taken for tokens, as `/` and `*` are.
    fn comment(&self, &(opener, closer, pattern): &(&str, &str, &str)) -> Option<Guess> {
        let from = self.at - self.before().len();
        let near = &self.program[from..self.program.floor_char_boundary(self.at + opener.len())];
        let start = from + near.rfind(opener)?;
        let inside = &self.program[start + opener.len()..];
        let length = inside.find(closer).or((closer == "\n").then_some(inside.len()))?;
        let end = start + opener.len() + length;
        let line = self.program[..start].rsplit('\n').next().unwrap_or_default();
        let is_likely = match opener {
            "/*" | "(*" | "//" => true,
            "{" => !inside[..length].contains([';', '=']) && inside[..length].trim().contains(' '),
            "!" => inside.starts_with(' '),
            "--" | "#" => !line.ends_with(|c: char| c.is_alphanumeric()),
            _ => line.trim().is_empty(),
        };
        let is_token = self.written.terminals().iter().any(|terminal| terminal.name == opener);
        (is_likely && !is_token && end >= self.at).then(|| Guess {
            reason: format!("the grammar says nothing of `{opener}`; if that starts a comment"),
            rule: format!("%skip /{}|{pattern}/ ;", self.explicit.skip_pattern()),
            end: end.max(self.at + 1),
        })
    }

    /// A keyword in another case may have passed for a name, so that the error is a little later.
    fn other_case(&self) -> Option<Guess> {
        let word = &self.rest()[..word_length(self.rest())];
        let earlier = self.before().rsplit(|c| !is_in_word(c)).filter(|it| !it.is_empty()).take(3);
        let keywords =
            || self.explicit.terminals().iter().filter(|it| it.kind == TerminalKind::Literal);
        let (word, keyword) = [word].into_iter().chain(earlier).find_map(|word| {
            let keyword = keywords().find(|it| it.name.eq_ignore_ascii_case(word))?;
            (word.len() > 1 && keywords().all(|it| it.name != word))
                .then_some((word, &keyword.name))
        })?;
        (!self.written.ignores_case()).then(|| Guess {
            reason: format!(
                "the grammar has `{keyword}` and not `{word}`; if keywords may be in any case"
            ),
            rule: "%ignore-case ;".into(),
            end: self.at + 1,
        })
    }

    /// The words that the grammar has as literals, each of which may be only a token's name.
    fn unspelled(&self) -> impl Iterator<Item = (usize, &Terminal, Name)> {
        let terminals = self.written.terminals().iter().enumerate();
        let has_pattern = |name: &str| {
            let mut terminals = self.explicit.terminals().iter();
            terminals.any(|it| it.name == name && it.kind != TerminalKind::Literal)
        };
        terminals
            .filter(|(_, it)| it.kind == TerminalKind::Literal && it.name.len() > 1)
            .filter(|(_, it)| it.name.starts_with(char::is_alphabetic))
            .map(|(index, terminal)| (index, terminal, Name::new(&terminal.name)))
            .filter(move |(_, it, name)| {
                (it.is_guessed() || name.says_anything()) && !has_pattern(&it.name)
            })
    }

    /// The tokens whose names say that they are the text here, the longest text first. Of `<=`,
    /// the `<` may have been read already.
    fn named_spellings(&self) -> Vec<Guess> {
        let marks = self.before().len() - self.before().trim_end_matches(is_operator).len();
        let mut found: Vec<(usize, Guess)> = Vec::new();
        for (index, terminal, name) in self.unspelled() {
            for start in (self.at - marks.min(2)..=self.at)
                .filter(|&it| it < self.at || self.expects(terminal))
            {
                let Some((length, spelling)) = name.spelling(&self.program[start..]) else {
                    continue;
                };
                let guess = (start + length > self.at)
                    .then(|| self.spell(index, start..start + length, &spelling));
                found.extend(guess.map(|guess| (length, guess)));
            }
        }
        found.sort_by_key(|&(length, _)| std::cmp::Reverse(length));
        found.into_iter().map(|(_, guess)| guess).collect()
    }

    /// A token whose name says nothing may be any text, if no other such token could stand here.
    fn other_spellings(&self) -> Option<Guess> {
        let mut tokens = self.unspelled().filter(|(_, terminal, name)| {
            let is_typed = || self.program.split(|c| !is_in_word(c)).any(|it| it == terminal.name);
            self.expects(terminal) && !name.says_anything() && !name.is_keyword() && !is_typed()
        });
        let (index, ..) = tokens.next().filter(|_| tokens.next().is_none())?;
        let rest = self.rest();
        let (length, spelling) = spellings::class_of(rest)
            .filter(|_| !rest.starts_with(char::is_alphabetic))
            .or_else(|| {
                let marks = rest.len() - rest.trim_start_matches(is_operator).len();
                let length =
                    marks.max(usize::from(rest.starts_with(|c: char| c.is_ascii_punctuation())));
                let length = if length == 0 { word_length(rest) } else { length };
                (length > 0).then(|| (length, spellings::literal(&rest[..length])))
            })?;
        Some(self.spell(index, self.at..self.at + length, &spelling))
    }

    fn spell(&self, terminal: usize, text: Range<usize>, spelling: &str) -> Guess {
        let (old, name) =
            (self.written.display_spelling(terminal), &self.written.terminals()[terminal].name);
        let shown = escape::shortened(&self.program[text.clone()], 30);
        Guess {
            reason: format!(
                "the grammar does not say how `{name}` is spelled; if `{shown}` is one"
            ),
            rule: format!("{} = {spelling} ;", old.split(" = ").next().unwrap_or(name)),
            end: text.end,
        }
    }

    /// In our own notation, a line end is skipped with the blanks around it unless `%skip` says otherwise.
    fn line_end(&self) -> Option<Guess> {
        let gap = &self.before()[self.before().trim_end().len()..];
        (gap.contains('\n') && self.error.expected.iter().any(|name| name == "\n")).then(|| Guess {
            reason: "the line end before this was skipped; if line ends are tokens".into(),
            rule: r"%skip /[ \t\r]+/ ;".into(),
            end: self.at + 1,
        })
    }
}

fn is_operator(c: char) -> bool {
    "+-*/%<>=!&|^~:.".contains(c)
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn word_length(text: &str) -> usize {
    text.len() - text.trim_start_matches(is_in_word).len()
}
