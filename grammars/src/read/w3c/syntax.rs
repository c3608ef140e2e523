//! The text of a grammar in the W3C's EBNF, as section 6 of the XML specification defines it.

use std::collections::HashMap;

use crate::{
    GrammarError, Span, Warning,
    automata::{characters::CharSet, pattern::Pattern},
    read::{
        builder::too_many,
        characters::CharRule,
        cursor::{Cursor, Result},
    },
};

const COMMENTS: &[(&str, Option<&str>)] = &[("/*", Some("*/")), ("//", None)];

/// Each may take a search of its own.
const MOST_EXCEPTIONS: usize = 200;

/// What `[^…]` chooses from: the rule `Char` of XML 1.0.
const XML_CHARACTERS: [(char, char); 4] =
    [('\t', '\n'), ('\r', '\r'), (' ', '\u{fffd}'), ('\u{10000}', char::MAX)];

/// The name under which the rule for skipped text is kept.
pub(super) const PASS: &str = "@pass";

/// Rules are numbered by their first mention, and each `A - B` is a rule without a name.
#[derive(Default)]
pub(super) struct File {
    pub(super) rules: Vec<CharRule>,
    /// The rules that have a definition, in its order.
    pub(super) defined: Vec<usize>,
    /// How many of these come before `@terminals`.
    pub(super) before_terminals: Option<usize>,
    pub(super) exceptions: Vec<Exception>,
    pub(super) warnings: Vec<Warning>,
    numbers: HashMap<String, usize>,
}

pub(super) struct Exception {
    pub(super) rule: usize,
    /// The rule that it is written in.
    pub(super) owner: usize,
    pub(super) matched: Pattern,
    pub(super) left_out: Pattern,
}

struct Parser<'t> {
    cursor: Cursor<'t>,
    file: File,
    owner: usize,
    /// The least number that the next rule may have on a line of its own, if it may have one.
    number: Option<u32>,
}

/// `[12] name ::=`
struct Head<'t> {
    number: Option<u32>,
    name: &'t str,
    span: Span,
}

pub(super) fn parse(text: &str) -> Result<File> {
    let mut parser =
        Parser { cursor: Cursor::new(text), file: File::default(), owner: 0, number: None };
    let mut bodies: HashMap<usize, Vec<Pattern>> = HashMap::new();
    while parser.skip_blanks()?.is_some() {
        if parser.cursor.eat("@terminals") {
            parser.file.before_terminals.get_or_insert(parser.file.defined.len());
            continue;
        }
        let expected = parser.cursor.expected("a name and `::=`");
        let Head { number, name, span } = head(&mut parser.cursor, Some(0)).ok_or(expected)?;
        let rule = parser.file.number(name, span);
        if bodies.contains_key(&rule) {
            let message = format!("`{name}` is defined again, which is read as more alternatives");
            parser.file.warnings.push(Warning::new(message, span));
        } else {
            parser.file.defined.push(rule);
            parser.file.rules[rule].span = span;
        }
        (parser.owner, parser.number) = (rule, number);
        let body = parser.choice()?;
        bodies.entry(rule).or_default().push(body);
    }
    let mut file = parser.file;
    for (index, rule) in file.rules.iter_mut().enumerate().filter(|(_, rule)| !rule.name.is_empty())
    {
        let alternatives = bodies.remove(&index).unwrap_or_else(|| {
            let message = format!(
                "no rule defines `{0}`, so it matches nothing; add it to the file, or pass `--rule '{0} = … ;'`",
                rule.name
            );
            file.warnings.push(Warning::new(message, rule.span));
            Vec::new()
        });
        rule.body = Pattern::one_of(alternatives);
    }
    Ok(file)
}

impl File {
    /// The exception that a rule without a name stands for.
    pub(super) fn exception(&self, rule: usize) -> Option<&Exception> {
        self.exceptions.iter().find(|exception| exception.rule == rule)
    }

    pub(super) fn ignored(&self, exception: &Exception) -> Warning {
        let message = "this exception is too hard for a context-free rule, so it is ignored, and the grammar accepts too much";
        Warning::new(message, self.rules[exception.rule].span)
    }

    fn number(&mut self, name: &str, span: Span) -> usize {
        *self.numbers.entry(name.into()).or_insert_with(|| {
            self.rules.push(CharRule { name: name.into(), span, body: Pattern::EMPTY });
            self.rules.len() - 1
        })
    }
}

/// Moves past `name ::=`, with the number that may stand before it, or past `@pass`.
///
/// `[12]` on a line of its own could also be a set that ends the rule before. It is a number only
/// if it goes on from that rule's number, `previous`.
fn head<'t>(cursor: &mut Cursor<'t>, previous: Option<u32>) -> Option<Head<'t>> {
    let (mut ahead, mut number) = (*cursor, None);
    if ahead.starts_line() && ahead.eat("[") {
        let has_zero = ahead.peek() == Some('0');
        number = Some(ahead.number(10)?);
        ahead.take_while(|c| c.is_ascii_alphanumeric());
        ahead.expect("]").ok()?;
        let goes_on = previous.is_some() && previous <= number && !has_zero;
        if ahead.take_while(char::is_whitespace).contains(['\n', '\r']) {
            // Where one number has a line to itself, so may the next, in any order.
            number = Some(goes_on.then_some(0)?);
        }
    }
    let start = ahead.at;
    let name = if ahead.eat(PASS) { PASS } else { name(&mut ahead)? };
    let span = ahead.span_since(start);
    ahead.take_while(char::is_whitespace);
    (ahead.eat("::=") || name == PASS).then(|| {
        *cursor = ahead;
        Head { number, name, span }
    })
}

fn name<'t>(cursor: &mut Cursor<'t>) -> Option<&'t str> {
    let (start, is_in_name) = (cursor.at, |c: char| c.is_alphanumeric() || c == '_');
    cursor.peek().filter(|&first| is_in_name(first) && !first.is_ascii_digit())?;
    cursor.take_while(is_in_name);
    while cursor.rest().strip_prefix(['-', '.']).is_some_and(|rest| rest.starts_with(is_in_name)) {
        cursor.take();
        cursor.take_while(is_in_name);
    }
    Some(cursor.since(start))
}

impl Parser<'_> {
    /// Moves past comments, and constraints such as `[ WFC: Unique Att Spec ]`, to the next character.
    fn skip_blanks(&mut self) -> Result<Option<char>> {
        let cursor = &mut self.cursor;
        loop {
            cursor.skip_blanks(COMMENTS)?;
            let label = cursor.rest().strip_prefix('[').map(|rest| rest.trim_start_matches(' '));
            let has_label = |name: &str| {
                label
                    .and_then(|text| text.get(..name.len()))
                    .is_some_and(|text| text.eq_ignore_ascii_case(name))
            };
            if has_label("wfc:") || has_label("vc:") || has_label("nsc:") {
                cursor.enclosed("[", "]")?;
            } else if starts_comment(*cursor) {
                cursor.take_line();
            } else {
                return Ok(cursor.peek());
            }
        }
    }

    fn choice(&mut self) -> Result<Pattern> {
        let (mut alternatives, mut items) = (Vec::new(), Vec::new());
        loop {
            let ends = matches!(self.skip_blanks()?, None | Some('|' | ')' | '@'));
            if !ends && head(&mut { self.cursor }, self.number).is_none() {
                items.push(self.difference()?);
                continue;
            }
            alternatives.push(Pattern::all_of(std::mem::take(&mut items)));
            if !self.cursor.eat("|") {
                return Ok(Pattern::one_of(alternatives));
            }
        }
    }

    fn difference(&mut self) -> Result<Pattern> {
        let start = self.cursor.at;
        let mut matched = self.repetition()?;
        while self.cursor.eat("-") {
            let span = self.cursor.span_since(start);
            let left_out = self.repetition()?;
            let File { rules, exceptions, .. } = &mut self.file;
            if exceptions.len() == MOST_EXCEPTIONS {
                return Err(too_many(MOST_EXCEPTIONS, "exceptions", span));
            }
            // Until it is worked out it calls itself, so that nothing can inline it.
            let rule = rules.len();
            rules.push(CharRule { name: String::new(), span, body: Pattern::Rule(rule) });
            exceptions.push(Exception { rule, owner: self.owner, matched, left_out });
            matched = Pattern::Rule(rule);
        }
        Ok(matched)
    }

    fn repetition(&mut self) -> Result<Pattern> {
        let operand = self.operand()?;
        let (min, max) = match self.skip_blanks()? {
            Some('?') => (0, Some(1)),
            Some('*') => (0, None),
            Some('+') => (1, None),
            _ => return Ok(operand),
        };
        self.cursor.take();
        self.skip_blanks()?;
        Ok(operand.repeated(min, max))
    }

    fn operand(&mut self) -> Result<Pattern> {
        let (first, start) = (self.skip_blanks()?, self.cursor.at);
        let cursor = &mut self.cursor;
        if let Some(name) = name(cursor) {
            return Ok(Pattern::Rule(self.file.number(name, cursor.span_since(start))));
        }
        if let Some(code) = code_point(cursor) {
            return characters(code, code, cursor.span_since(start)).map(Pattern::Set);
        }
        if ["[http://", "[https://"].iter().any(|opener| cursor.rest().starts_with(opener)) {
            return self.reference();
        }
        match first {
            Some(quote @ ('"' | '\'')) => {
                cursor.take();
                let text = cursor.take_while(|c| c != quote && !matches!(c, '\n' | '\r'));
                cursor.expect(&quote.to_string()).map(|()| Pattern::text(text))
            }
            Some('[') => set(cursor).map(Pattern::Set),
            Some('(') => {
                cursor.take();
                cursor.open()?;
                let inside = self.choice()?;
                self.cursor.close(")").map(|()| inside)
            }
            _ => Err(cursor.expected("a name, a string, `#x`, `[` or `(`")),
        }
    }

    /// `[http://www.w3.org/TR/REC-xml#NT-Char]`, often with a tag such as `XML` joined to its end.
    fn reference(&mut self) -> Result<Pattern> {
        let start = self.cursor.at;
        self.cursor.take_while(|c| c != ']' && !c.is_whitespace());
        self.cursor.expect("]")?;
        self.cursor.take_while(char::is_alphanumeric);
        let message = format!(
            "this refers to another specification, so it matches nothing; write the rule out, or \
             pass `--rule '{} = … ;'`",
            self.file.rules[self.owner].name
        );
        self.file.warnings.push(Warning::new(message, self.cursor.span_since(start)));
        Ok(Pattern::nothing())
    }
}

/// `#` starts a comment in some files. Inside a line, `#20` or `#X20` is rather a slip for `#x20`.
fn starts_comment(mut cursor: Cursor<'_>) -> bool {
    let starts_line = cursor.starts_line();
    if code_point(&mut cursor).is_some() || !cursor.eat("#") {
        return false;
    }
    let radix = if cursor.eat("X") { 16 } else { 10 };
    starts_line || cursor.number(radix).is_none()
}

fn characters(low: u32, high: u32, span: Span) -> Result<CharSet> {
    match () {
        () if high < low => Err(GrammarError::new("this range goes backwards", span)),
        () if low > char::MAX.into() => {
            Err(GrammarError::new("no character has such a number", span))
        }
        () => Ok(CharSet::of_code_points(low, high)),
    }
}

fn code_point(cursor: &mut Cursor<'_>) -> Option<u32> {
    let mut ahead = *cursor;
    let code = ahead.eat("#x").then(|| ahead.number(16))??;
    *cursor = ahead;
    Some(code)
}

/// `[a-z#x20]` or `[^<&]`. There are no escapes.
fn set(cursor: &mut Cursor<'_>) -> Result<CharSet> {
    let (start, mut members) = (cursor.at, Vec::new());
    cursor.take();
    let negated = cursor.eat("^");
    let member = |cursor: &mut Cursor<'_>| {
        let code = code_point(cursor)
            .or_else(|| cursor.take().filter(|c| !matches!(c, '\n' | '\r')).map(u32::from));
        code.ok_or_else(|| cursor.error_since(start, "this set is not closed on its line"))
    };
    while !cursor.eat("]") {
        let low = member(cursor)?;
        let high =
            if !cursor.rest().starts_with("-]") && cursor.eat("-") { member(cursor)? } else { low };
        members.push(characters(low, high, cursor.span_since(start))?);
    }
    if members.is_empty() && !negated {
        return Err(cursor.error_since(start, "this set is empty; write `]` in a set as `#x5D`"));
    }
    let set = CharSet::union(&members);
    Ok(if negated { CharSet::new(XML_CHARACTERS).minus(&set) } else { set })
}
