//! Stage 2: cuts the text into lexemes.

mod comments;
pub(crate) mod enclosed;
mod hints;

use super::lexeme::{Kind, Lexeme, STRONG_ARROWS, WEAK_ARROWS, is_space, is_word_character};
use crate::{Grammar, GrammarError, Piece, PieceKind, Span, read::builder::too_many};
pub(crate) use hints::Hints;

/// Room for the punctuation of the largest grammar.
const MAX_LEXEMES: usize = 4 * Grammar::MAX_SYMBOLS;

/// How far ahead the end of a name, a class or a remark is looked for.
const REACH: usize = Grammar::MAX_NAME + 8;

const OPERATORS: &str = "+-*/%<>=!&^~:@$\\";
const PRIMES: [char; 6] = ['\'', '’', '′', '″', '`', '´'];

/// A lexeme's kind, its text, and how many bytes it takes.
pub(crate) type Found = (Kind, String, usize);

struct Scanner<'t> {
    text: &'t str,
    hints: &'t Hints,
    at: usize,
    /// Where the current line starts and ends.
    line: (usize, usize),
    lexemes: Vec<Lexeme>,
    /// Whether the statement so far could be the left of a rule.
    in_head: bool,
    /// Whether an empty line has passed since the last lexeme.
    after_gap: bool,
    /// Comment ends that are known not to come again.
    exhausted: Vec<&'static str>,
}

/// The lexemes, and the comments between them.
pub(crate) fn scan(text: &str, hints: &Hints) -> Result<(Vec<Lexeme>, Vec<Piece>), GrammarError> {
    let mut scanner = Scanner {
        text,
        hints,
        at: 0,
        line: (0, text.find('\n').unwrap_or(text.len())),
        lexemes: Vec::new(),
        in_head: true,
        after_gap: false,
        exhausted: Vec::new(),
    };
    let mut comments = Vec::new();
    while let Some(first) = text[scanner.at..].chars().next() {
        if is_space(first) {
            let line = &text[scanner.line.0..scanner.line.1];
            scanner.after_gap |= first == '\n' && line.chars().all(is_space);
            scanner.advance(first.len_utf8());
        } else if let Some(length) = scanner.comment()? {
            comments
                .push(Piece::new(PieceKind::Comment, Span::new(scanner.at, scanner.at + length)));
            scanner.advance(length);
        } else {
            scanner.push(first)?;
        }
    }
    Ok((scanner.lexemes, comments))
}

impl<'t> Scanner<'t> {
    /// The rest of the line.
    fn rest(&self) -> &'t str {
        &self.text[self.at..self.line.1]
    }

    /// The rest of the line, cut short so that a long line does not take quadratic time.
    fn near(&self) -> &'t str {
        &self.rest()[..self.rest().floor_char_boundary(REACH)]
    }

    /// The lexeme before this one on its line.
    fn before(&self) -> Option<&Lexeme> {
        self.lexemes.last().filter(|last| last.span.start() >= self.line.0)
    }

    fn starts_line(&self) -> bool {
        self.before().is_none()
    }

    fn is_glued(&self) -> bool {
        self.before().is_some_and(|last| last.span.end() == self.at)
    }

    fn advance(&mut self, length: usize) {
        self.at += length;
        if self.at > self.line.1 {
            let start = self.text[..self.at].trim_end_matches(|c| c != '\n').len();
            let end = self.text[self.at..].find('\n');
            self.line = (start, end.map_or(self.text.len(), |end| self.at + end));
            self.in_head = true;
        }
    }

    fn push(&mut self, first: char) -> Result<(), GrammarError> {
        let (kind, text, length) = self.lexeme(first);
        let span = Span::new(self.at, self.at + length);
        if self.lexemes.len() == MAX_LEXEMES {
            return Err(too_many(Grammar::MAX_SYMBOLS, "symbols", span));
        }
        let margin = || self.text[self.line.0..self.at].trim_start_matches('\u{feff}');
        let lexeme = Lexeme {
            kind,
            text,
            span,
            indent: self.starts_line().then(|| margin().chars().count()),
            glued: self.is_glued(),
            after_gap: self.after_gap,
        };
        self.in_head = lexeme.is(";") || self.in_head && !lexeme.is_arrow() && !lexeme.is_bar();
        self.lexemes.push(lexeme);
        self.after_gap = false;
        self.advance(length);
        Ok(())
    }

    fn lexeme(&self, first: char) -> Found {
        let found = match first {
            '%' => self.directive(),
            '/' => self.pattern(),
            '?' => self.special_sequence(),
            '[' => self.square_name().or_else(|| enclosed::class(self.near())),
            '#' => self.hash(),
            '{' => self.action_in_braces(),
            '<' | '⟨' | '〈' | '\u{2329}' | '‹' | '«' => self.angled(),
            '∈' | '∊' => Some((Kind::Word, "ε".into(), first.len_utf8())),
            '\\' => enclosed::shorthand(self.near()),
            _ if is_word_character(first) => Some(self.word()),
            _ => self.string_pattern().or_else(|| self.quoted(first)),
        };
        found.unwrap_or_else(|| self.mark(first))
    }

    fn word(&self) -> Found {
        let mut length = word_length(self.rest());
        let mut word = self.rest()[..length].to_owned();
        if let Some((primes, bytes)) = self.primes(&word, length) {
            word += &primes;
            length += bytes;
        }
        (Kind::Word, word, length)
    }

    /// The primes after a name, unless the first of them opens a terminal, as in `a'+'b`.
    // given: E -> n E’⏎E’ -> n'+'E | n
    // reads: E = "n" E' ; E' = "n" "+" E | "n" ;
    fn primes(&self, name: &str, length: usize) -> Option<(String, usize)> {
        let after = self.near().get(length..).filter(|after| after.starts_with(PRIMES))?;
        let beyond = after.trim_start_matches(PRIMES);
        let written = &after[..after.len() - beyond.len()];
        let primes = written.replace('″', "''").replace(PRIMES, "'");
        let last_capital = name.rfind(char::is_uppercase).unwrap_or(0);
        let is_head = |name: &str| self.hints.heads.contains(&format!("{name}{primes}"));
        let closes = beyond.split(is_space).next().is_some_and(|next| next.contains(PRIMES));
        let is_prime =
            !closes || self.hints.first_look || is_head(name) || is_head(&name[last_capital..]);
        is_prime.then_some((primes, written.len()))
    }

    fn angled(&self) -> Option<Found> {
        let (name, length, padded) = enclosed::angled(self.near())?;
        // Spaces inside the brackets make them comparisons, unless a rule has the name.
        // given: < S > ::= a < b > < S > | c
        // reads: S = "a" "<" "b" ">" S | "c" ;
        let is_name = !padded || self.in_head || !self.rest().starts_with('<');
        if !is_name && !self.hints.heads.contains(&name) {
            return None;
        }
        let (primes, bytes) = self.primes(&name, length).unwrap_or_default();
        Some((Kind::Angled, name + &primes, length + bytes))
    }

    /// A name in square brackets, if some rule is headed by it.
    // given: <call> ::= [Name] ( )⏎[Name] ::= f | g
    // reads: call = Name "(" ")" ; Name = "f" | "g" ;
    fn square_name(&self) -> Option<Found> {
        let (name, after) = self.near()[1..].split_once(']')?;
        let has_arrow = STRONG_ARROWS.iter().any(|arrow| after.trim_start().starts_with(arrow));
        let is_head = self.starts_line() && has_arrow && name.starts_with(char::is_alphabetic);
        (is_head || self.hints.square_names.contains(name))
            .then(|| (Kind::Angled, name.into(), name.len() + 2))
    }

    // given: S ::= #x41 'b'
    // reads: S = "A" "b" ;
    fn hash(&self) -> Option<Found> {
        let code = enclosed::code_point(self.near()).map(|(c, n)| (Kind::Quoted, c.into(), n));
        code.or_else(|| self.action_symbol().map(|name| (Kind::Action, name.into(), name.len())))
    }

    /// A string's regular expression, typed without slashes as the whole of a definition.
    // given: S -> print text⏎text -> "[^"]*"
    // reads: S = "print" text ;
    fn string_pattern(&self) -> Option<Found> {
        let regex = self.near().trim_end_matches(|c| is_space(c) || c == ';');
        let quote = regex.get(..1).filter(|quote| matches!(*quote, "\"" | "'"))?;
        let inside = regex[1..].strip_suffix(quote)?;
        let is_regex = inside.trim_start_matches('(').starts_with(&format!("[^{quote}"))
            && inside.ends_with(['*', '+']);
        (is_regex && self.before()?.is_arrow()).then(|| (Kind::Pattern, regex.into(), regex.len()))
    }

    fn quoted(&self, first: char) -> Option<Found> {
        let closers = enclosed::closing_quotes(first)?;
        let stands_alone = self.rest()[first.len_utf8()..].chars().next().is_none_or(is_space);
        let may_be_terminal = stands_alone && !self.hints.quoted;
        match enclosed::string(self.rest(), closers) {
            // given: S -> " T "⏎T -> a
            // reads: S = '"' T '"' ; T = "a" ;
            Some((text, _)) if may_be_terminal && self.hints.heads.contains(text.trim()) => None,
            Some((text, length)) => {
                let is_empty = matches!(&self.rest()[..length], "'ε'" | "\"ε\"") || text.is_empty();
                Some((if is_empty { Kind::Empty } else { Kind::Quoted }, text, length))
            }
            // given: <break> ::= "⏎" | ";"
            // reads: break = "\n" | ";" ;
            None if self.encloses_line_end(first) => Some((Kind::Quoted, "\n".into(), 3)),
            None if may_be_terminal => None,
            None => Some((Kind::Unclosed, "quote".into(), self.rest().len())),
        }
    }

    fn encloses_line_end(&self, quote: char) -> bool {
        let after = self.text[self.at..].strip_prefix(&format!("{quote}\n{quote}"));
        quote.is_ascii() && after.is_some_and(|after| after.chars().next().is_none_or(is_space))
    }

    fn directive(&self) -> Option<Found> {
        let name = &self.rest()[1..][..word_length(&self.rest()[1..])];
        let starts_statement = self.before().is_none_or(|last| last.is(";"));
        match name {
            "empty" => Some((Kind::Empty, String::new(), "%empty".len())),
            "" => None,
            _ => (starts_statement || name == "prec")
                .then(|| (Kind::Directive, name.into(), name.len() + 1)),
        }
    }

    /// `/…/` is a pattern as the whole of a definition or, where terminals are quoted, anywhere.
    // given: S -> n / n / n | a⏎n -> /[0-9]+/
    // reads: S = n "/" n "/" n | "a" ;
    fn pattern(&self) -> Option<Found> {
        let before = self.lexemes.last()?;
        let defines = before.is_arrow() || before.kind == Kind::Directive;
        let inline = self.hints.quoted && !self.is_glued();
        if !defines && !inline {
            return None;
        }
        let (regex, length) = enclosed::pattern(if defines { self.rest() } else { self.near() })?;
        let after = self.rest()[length..].trim_start_matches(is_space);
        let whole = after.is_empty() || after.starts_with([';', '.', '#', '/']);
        let padded = regex.starts_with(' ') && regex.ends_with(' ') && regex != " ";
        let is_pattern = defines && whole && !padded || inline && !regex.starts_with(' ');
        is_pattern.then_some((Kind::Pattern, regex, length))
    }

    /// ISO's `? any character ?`.
    // given: S = 'a'? 'b'? | ? a comet ? ;
    // reads: S = [ "a" ] [ "b" ] | "a comet" ;
    // warns: description
    fn special_sequence(&self) -> Option<Found> {
        let last = self.lexemes.last()?;
        let (inside, _) = self.near()[1..].split_once('?')?;
        let is_postfix = last.ends_operand() || last.is_postfix() && self.is_glued();
        let is_prose = !is_postfix
            && !self.starts_line()
            && inside.contains(char::is_alphabetic)
            && !inside.trim_start().starts_with('|');
        let inside_alone = self.starts_line() && inside.starts_with(' ') && inside.ends_with(' ');
        (is_prose || inside_alone && !inside.trim().is_empty())
            .then(|| (Kind::Prose, inside.trim().into(), inside.len() + 2))
    }

    fn mark(&self, first: char) -> Found {
        let near = self.near();
        // given: S ===> a T⏎T ----> b
        // reads: S = "a" T ; T = "b" ;
        if matches!(first, '-' | '=') {
            let shaft = near.len() - near.trim_start_matches(first).len();
            if shaft > 2 && near[shaft..].starts_with('>') {
                return (Kind::Mark, near[shaft - 2..=shaft].into(), shaft + 1);
            }
        }
        let weak = if self.in_head && !near.starts_with("== ") { WEAK_ARROWS } else { &[] };
        let whole_marks = STRONG_ARROWS.iter().chain(weak).chain(&["...", "..", "||"]);
        let length = match whole_marks.into_iter().find(|mark| near.starts_with(**mark)) {
            Some(mark) if !(*mark == "||" && self.hints.quoted) => mark.len(),
            _ if matches!(first, '|' | '∣' | '│' | '｜' | '¦') => {
                return (Kind::Notation, "|".into(), first.len_utf8());
            }
            _ if OPERATORS.contains(first) => self.operator_length(),
            _ => first.len_utf8(),
        };
        (Kind::Mark, near[..length].into(), length)
    }

    /// A run such as `<=` or `++` is one mark. It stops short of a name in angle brackets.
    // given: <S> ::= <S><=<S> | n++
    // reads: S = S "<=" S | "n" "++" ;
    fn operator_length(&self) -> usize {
        let near = self.near();
        if self.hints.quoted
            && self.is_glued()
            && !near.starts_with("+=")
            && near.starts_with(['*', '+'])
        {
            return 1;
        }
        let ends_run = |&(index, c): &(usize, char)| {
            let starts_name = || enclosed::angled(&near[index..]).is_some_and(|name| !name.2);
            !OPERATORS.contains(c) || c == '<' && starts_name()
        };
        near.char_indices().skip(1).find(ends_run).map_or(near.len(), |(index, _)| index)
    }
}

/// The length of the word that `text` starts with. A hyphen inside it is a part of it.
fn word_length(text: &str) -> usize {
    let ends_word = |&(index, c): &(usize, char)| {
        let joins = c == '-' && index > 0 && text[index + 1..].starts_with(is_word_character);
        !is_word_character(c) && !joins
    };
    text.char_indices().find(ends_word).map_or(text.len(), |(index, _)| index)
}
