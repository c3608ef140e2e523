//! The EBNF of ISO/IEC 14977.
//!
//! ```text
//! Syntax    = Rule { Rule } ;
//! Rule      = name "=" Choice ( ";" | "." ) ;
//! Choice    = Sequence { ( "|" | "/" | "!" ) Sequence } ;
//! Sequence  = Term { "," Term } ;
//! Term      = Factor [ "-" Factor ] ;
//! Factor    = [ integer "*" ] [ name | string | special | Bracketed ] ;
//! Bracketed = "(" Choice ")" | ( "[" | "(/" ) Choice ( "]" | "/)" ) | ( "{" | "(:" ) Choice ( "}" | ":)" ) ;
//! ```
//!
//! Nothing here is guessed. The standard says nothing of tokens, nor of what a special sequence or
//! a name without a rule means, so the rules are handed to the last stages of `typed`.

use std::collections::{HashMap, HashSet};

use super::{
    ReadOptions, Reading,
    cursor::{Cursor, Result},
    doubts,
    typed::{self, Definition, Kind, Layout, Lexeme},
};
use crate::{Grammar, GrammarError, Notation, Piece, PieceKind, Span, model::limits::too_many};

/// Each opener, and the usual pair that it stands for. Two marks come before one.
const OPENERS: [(&str, [&str; 2]); 5] = [
    ("(/", ["[", "]"]),
    ("(:", ["{", "}"]),
    ("(", ["(", ")"]),
    ("[", ["[", "]"]),
    ("{", ["{", "}"]),
];

struct Parser<'t> {
    cursor: Cursor<'t>,
    layout: Layout,
    /// The rule at hand.
    body: Vec<Lexeme>,
    /// The marks that have closed rules.
    ends: Vec<Lexeme>,
    /// How many lexemes the file has had.
    count: usize,
    /// The first spelling of each name. The gaps in a name are no part of it.
    names: HashMap<String, String>,
    /// Whether the file has a form that other notations lack.
    has_own_form: bool,
    /// Whether it has a comma with nothing on one side, which is rather a terminal.
    has_loose_comma: bool,
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    read_rules(text, parse(text)?, options)
}

/// The start is the rule that no other uses, wherever it stands.
fn read_rules(text: &str, parsed: Parser<'_>, options: &ReadOptions) -> Result<Reading> {
    let Parser { layout, ends, .. } = parsed;
    let used = layout.definitions.iter().flat_map(|rule| {
        rule.body.iter().filter(|it| it.kind == Kind::Word && it.text != rule.name.text)
    });
    let used: HashSet<String> = used.map(|name| name.text.clone()).collect();
    let mut reading = typed::read_rules(text, layout, &ends, Notation::Iso, options)?;
    let Reading { grammar, warnings, .. } = &mut reading;
    if options.start.is_none() && used.contains(&grammar.rules[0].name) {
        let unused =
            (0..grammar.rules.len()).filter(|&rule| !used.contains(&grammar.rules[rule].name));
        grammar.start_at(doubts::start(grammar, 0, unused, warnings));
    }
    Ok(reading)
}

/// The reading of a file that keeps to the standard, and does not just happen to.
pub(super) fn read_if_likely(text: &str, options: &ReadOptions) -> Option<Result<Reading>> {
    let parsed = parse(text).ok()?;
    let Parser { ref layout, has_own_form, has_loose_comma, .. } = parsed;
    let heads: HashSet<&str> = layout.definitions.iter().map(|rule| &*rule.name.text).collect();
    let has_commas = layout.lexemes().any(|lexeme| lexeme.is(","));
    let is_foreign = |lexeme: &Lexeme| match lexeme.kind {
        // The standard has no escapes, so these would be two characters each.
        Kind::Quoted => ["\\n", "\\r", "\\t", "\\\\"].iter().any(|it| lexeme.text.contains(it)),
        // Words that name no rule together are more likely several symbols.
        Kind::Word if lexeme.text.contains(' ') && !heads.contains(&*lexeme.text) => {
            let is_symbol = |word| heads.contains(word) || !str::contains(word, char::is_lowercase);
            !has_commas || lexeme.text.split(' ').any(is_symbol)
        }
        _ => false,
    };
    let has_exception = layout.lexemes().any(|lexeme| lexeme.is("-"));
    let has_strings = layout.lexemes().any(|it| matches!(it.kind, Kind::Quoted | Kind::Prose));
    if !has_strings || has_loose_comma || layout.lexemes().any(is_foreign) {
        return None;
    }
    let minus_signs: Vec<Span> =
        layout.lexemes().filter(|it| it.is("-")).map(|it| it.span).collect();
    let reading = (has_own_form || has_exception).then(|| read_rules(text, parsed, options))?;
    // In `E = E - T | T`, the only sign of the standard is an exception that makes no sense.
    let is_in_doubt = |reading: &Reading| {
        let mut places = reading.warnings.iter().map(|warning| warning.span.range());
        places.any(|place| minus_signs.iter().any(|minus| place.contains(&minus.start())))
    };
    (has_own_form || !reading.as_ref().is_ok_and(is_in_doubt)).then_some(reading)
}

fn parse(text: &str) -> Result<Parser<'_>> {
    let mut parser = Parser {
        cursor: Cursor::new(text),
        layout: Layout::default(),
        body: Vec::new(),
        ends: Vec::new(),
        count: 0,
        names: HashMap::new(),
        has_own_form: false,
        has_loose_comma: false,
    };
    parser.skip_gaps()?;
    parser.rule()?;
    while parser.cursor.peek().is_some() {
        parser.rule()?;
    }
    Ok(parser)
}

impl Parser<'_> {
    fn rule(&mut self) -> Result<()> {
        if !self.name()? {
            return Err(self.cursor.expected("the name of a rule"));
        }
        if !self.mark(&["="], "=")? {
            return Err(self.cursor.expected("`=`"));
        }
        self.choice()?;
        if !self.mark(&[";"], ";")? && !self.mark(&["."], ".")? {
            return Err(self.cursor.expected("`,`, `|` or `;`"));
        }
        let mut body = std::mem::take(&mut self.body);
        let end = body.pop();
        self.layout.record(PieceKind::Notation, end.as_slice());
        self.ends.extend(end);
        let (name, arrow) = (body.remove(0), body.remove(0));
        self.layout.definitions.push(Definition::new(name, arrow, body));
        Ok(())
    }

    fn choice(&mut self) -> Result<()> {
        self.sequence()?;
        while !self.cursor.rest().starts_with("/)") {
            self.has_own_form |= self.cursor.peek() == Some('!');
            if !self.mark(&["|", "/", "!"], "|")? {
                break;
            }
            self.sequence()?;
        }
        Ok(())
    }

    fn sequence(&mut self) -> Result<()> {
        let mut is_filled = self.term()?;
        while self.mark(&[","], ",")? {
            let was_filled = std::mem::replace(&mut is_filled, self.term()?);
            self.has_own_form = true;
            self.has_loose_comma |= !was_filled || !is_filled;
        }
        Ok(())
    }

    /// Returns whether anything is written.
    fn term(&mut self) -> Result<bool> {
        let is_filled = self.factor()?;
        if self.mark(&["-"], "-")? {
            self.factor()?;
        }
        Ok(is_filled)
    }

    fn factor(&mut self) -> Result<bool> {
        let start = self.cursor.at;
        if self.cursor.peek().is_some_and(|first| first.is_ascii_digit()) {
            let digits = self.words(|c| c.is_ascii_digit());
            self.push(Kind::Word, digits.concat(), start)?;
            if !self.mark(&["*"], "*")? {
                return Err(self.cursor.expected("`*`"));
            }
            self.has_own_form = true;
        }
        let is_filled = self.name()? || self.enclosed()? || self.bracketed()?;
        if !is_filled {
            self.push(Kind::Empty, "", self.cursor.at)?;
        }
        Ok(is_filled)
    }

    fn name(&mut self) -> Result<bool> {
        let start = self.cursor.at;
        if !self.cursor.peek().is_some_and(char::is_alphabetic) {
            return Ok(false);
        }
        // The standard has no underscore, but it can mean nothing else.
        let words = self.words(|c| c.is_alphanumeric() || c == '_');
        let name = self.names.entry(words.concat()).or_insert_with(|| words.join(" ")).clone();
        self.push(Kind::Word, name, start).map(|()| true)
    }

    /// A terminal string or a special sequence.
    fn enclosed(&mut self) -> Result<bool> {
        let start = self.cursor.at;
        for (mark, kind) in [("\"", Kind::Quoted), ("'", Kind::Quoted), ("?", Kind::Prose)] {
            let Some(inside) = self.cursor.enclosed(mark, mark)? else { continue };
            let text = match kind {
                Kind::Prose => Vec::from_iter(inside.split_whitespace()).join(" "),
                _ if inside.contains(['\n', '\r']) => {
                    let message = "this quote is not closed on its line";
                    return Err(GrammarError::new(message, Span::new(start, start + 1)));
                }
                _ => inside.into(),
            };
            self.has_own_form |= kind == Kind::Prose;
            let kind = if text.is_empty() { Kind::Empty } else { kind };
            return self.push(kind, text, start).map(|()| true);
        }
        Ok(false)
    }

    fn bracketed(&mut self) -> Result<bool> {
        let start = self.cursor.at;
        let Some((written, [opener, closer])) =
            OPENERS.into_iter().find(|it| self.cursor.eat(it.0))
        else {
            return Ok(false);
        };
        self.has_own_form |= written != opener;
        self.cursor.open()?;
        self.push(Kind::Notation, opener, start)?;
        self.choice()?;
        let start = self.cursor.at;
        let other = [("]", "/)"), ("}", ":)")]
            .into_iter()
            .find(|(usual, other)| *usual == closer && self.cursor.rest().starts_with(other));
        self.cursor.close(other.map_or(closer, |(_, other)| other))?;
        self.push(Kind::Notation, closer, start).map(|()| true)
    }

    /// Takes one of some `spellings` of a mark, if it is next.
    fn mark(&mut self, spellings: &[&str], usual: &str) -> Result<bool> {
        let start = self.cursor.at;
        if !spellings.iter().any(|spelling| self.cursor.eat(spelling)) {
            return Ok(false);
        }
        self.push(Kind::Notation, usual, start).map(|()| true)
    }

    /// The runs of characters that come next, with only gaps between them.
    fn words(&mut self, is_part: fn(char) -> bool) -> Vec<String> {
        let (mut words, mut ahead) = (Vec::new(), self.cursor);
        while ahead.peek().is_some_and(is_part) {
            words.push(ahead.take_while(is_part).into());
            self.cursor = ahead;
            ahead.take_while(char::is_whitespace);
        }
        words
    }

    /// Adds the lexeme that has just been passed, and moves on to the next.
    fn push(&mut self, kind: Kind, text: impl Into<String>, start: usize) -> Result<()> {
        let span = self.cursor.span_since(start);
        self.count += 1;
        if self.count > 4 * Grammar::MAX_SYMBOLS {
            return Err(too_many(Grammar::MAX_SYMBOLS, "symbols", span));
        }
        let text = text.into();
        self.body.push(Lexeme { kind, text, span, indent: None, glued: false, after_gap: false });
        self.skip_gaps()
    }

    /// Moves past white space and comments. A comment may hold others.
    fn skip_gaps(&mut self) -> Result<()> {
        self.cursor.take_while(char::is_whitespace);
        while self.cursor.eat("(*") {
            let (start, mut depth) = (self.cursor.at - 2, 1);
            while depth > 0 {
                if self.cursor.eat("*)") {
                    depth -= 1;
                } else if self.cursor.eat("(*") {
                    (depth, self.has_own_form) = (depth + 1, true);
                } else if !self.skip_closer_in_quotes() && self.cursor.take().is_none() {
                    let message = "this comment has no `*)`";
                    return Err(GrammarError::new(message, Span::new(start, start + 2)));
                }
            }
            self.layout.pieces.push(Piece::new(PieceKind::Comment, self.cursor.span_since(start)));
            self.cursor.take_while(char::is_whitespace);
        }
        Ok(())
    }

    /// In a comment, a string hides the marks in it. An apostrophe in a sentence opens no string,
    /// so only one without gaps counts.
    fn skip_closer_in_quotes(&mut self) -> bool {
        let mut ahead = self.cursor;
        let Some(quote) = ahead.take().filter(|first| matches!(first, '"' | '\'')) else {
            return false;
        };
        let inside = ahead.take_while(|c| c != quote && !c.is_whitespace());
        let hides = ahead.take() == Some(quote) && (inside.contains("*)") || inside.contains("(*"));
        if hides {
            (self.cursor, self.has_own_form) = (ahead, true);
        }
        hides
    }
}
