//! ABNF, as RFC 5234 and RFC 7405 define it. It is over characters, and a number is a code point.

mod bytes;
mod layout;

use std::collections::{HashMap, HashSet};

use super::{
    Reading,
    characters::{self, CharRule},
    cursor::{Cursor, Result},
};
use crate::{
    GrammarError, Notation, Span, Warning,
    automata::{characters::CharSet, pattern::Pattern},
};
use layout::{COMMENTS, Definition, definitions, head, is_blank, name, without_page_breaks};

/// The rules that any grammar may use without defining them.
const CORE_RULES: [(&str, &str); 16] = [
    ("ALPHA", "%x41-5A / %x61-7A"),
    ("BIT", "%x30-31"),
    ("CHAR", "%x01-7F"),
    ("CR", "%x0D"),
    ("CRLF", "CR LF"),
    ("CTL", "%x00-1F / %x7F"),
    ("DIGIT", "%x30-39"),
    ("DQUOTE", "%x22"),
    ("HEXDIG", "DIGIT / %x41-46 / %x61-66"),
    ("HTAB", "%x09"),
    ("LF", "%x0A"),
    ("LWSP", "*([CRLF] WSP)"),
    ("OCTET", "%x00-FF"),
    ("SP", "%x20"),
    ("VCHAR", "%x21-7E"),
    ("WSP", "SP / HTAB"),
];

/// Whether a file has what only ABNF has: a number such as `%x20`, `%s"…"` or `=/`.
pub(super) fn is_declared(text: &str) -> bool {
    let is_value = |after: &str| {
        let digits = |marks: [char; 2], radix| {
            after.strip_prefix(marks).is_some_and(|rest| {
                rest.bytes().take(2).filter(|&b| char::from(b).is_digit(radix)).count() == 2
            })
        };
        digits(['x', 'X'], 16) || digits(['d', 'D'], 10) || after.starts_with("s\"")
    };
    let mut unquoted = text.lines().filter_map(|line| line.split(['#', '\'']).next());
    text.lines().any(|line| head(&mut Cursor::new(line)).is_some())
        && unquoted.any(|line| line.contains(" =/ ") || line.split('%').skip(1).any(is_value))
}

/// Whether a file that reads as ABNF was meant so: it repeats as in `1*x`, or uses a core rule
/// that it does not define. ISO's `a = 3*b ;` reads as ABNF too, but there every rule ends in `;`.
pub(super) fn is_likely(text: &str, reading: &Reading) -> bool {
    let repeats = text.as_bytes().array_windows().any(|[before, star, after]| {
        *star == b'*'
            && b" ([0123456789".contains(before)
            && (after.is_ascii_alphanumeric() || b"([\"".contains(after))
    });
    let uses_core = reading.grammar.rules.iter().any(|rule| rule.span.is_empty());
    let is_complete = reading.warnings.is_empty();
    is_complete && (repeats || uses_core && text.contains(" / ")) && !text.trim_end().ends_with(';')
}

pub(super) fn read(text: &str) -> Result<Reading> {
    let text = &without_page_breaks(text);
    let definitions = definitions(text)?;
    let mut reader = Reader { rules: Vec::new(), numbers: HashMap::new(), warnings: Vec::new() };
    let mut bodies: Vec<Vec<Pattern>> = Vec::new();
    for &Definition { name, span, .. } in &definitions {
        if reader.number(name).is_none() {
            reader.declare(name, span);
            bodies.push(Vec::new());
        }
    }
    let defined = check_definitions(&definitions, &mut reader.warnings);
    for &Definition { name, body, .. } in &definitions {
        let key = name.to_ascii_lowercase();
        let alternatives = &mut bodies[reader.numbers[&key]];
        if let Some((_, core)) = core_rule(name)
            && alternatives.is_empty()
            && !defined.contains(&key)
        {
            alternatives.push(reader.whole(Cursor::new(core))?);
        }
        alternatives.push(reader.whole(Cursor::within(text, body))?);
    }
    for (rule, alternatives) in reader.rules.iter_mut().zip(bodies) {
        rule.body = Pattern::one_of(alternatives);
    }
    reader.warnings.extend(bytes::warning(&reader.rules));
    Ok(Reading::new(characters::grammar(reader.rules)?, Notation::Abnf, reader.warnings))
}

/// Each name needs just one `=`. This gives those that have any, in small letters.
fn check_definitions(
    definitions: &[Definition<'_>],
    warnings: &mut Vec<Warning>,
) -> HashSet<String> {
    let (mut defined, mut told) = (HashSet::new(), HashSet::new());
    for &Definition { name, span, .. } in definitions.iter().filter(|one| !one.adds) {
        if !defined.insert(name.to_ascii_lowercase()) {
            let message = format!("`{name}` is defined again, which is read as `=/`");
            warnings.push(Warning::new(message, span));
        }
    }
    for &Definition { name, span, .. } in definitions {
        let key = name.to_ascii_lowercase();
        if !defined.contains(&key) && core_rule(name).is_none() && told.insert(key) {
            let message = format!(
                "`=/` adds to `{name}`, which no rule here defines, so it has only these \
                 alternatives; copy in the rule that it adds to"
            );
            warnings.push(Warning::new(message, span));
        }
    }
    defined
}

fn core_rule(name: &str) -> Option<(&'static str, &'static str)> {
    CORE_RULES.into_iter().find(|(core, _)| core.eq_ignore_ascii_case(name))
}

struct Reader {
    rules: Vec<CharRule>,
    /// By the name in small letters, as case does not matter.
    numbers: HashMap<String, usize>,
    warnings: Vec<Warning>,
}

impl Reader {
    fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(&name.to_ascii_lowercase()).copied()
    }

    fn declare(&mut self, name: &str, span: Span) -> usize {
        self.numbers.insert(name.to_ascii_lowercase(), self.rules.len());
        self.rules.push(CharRule { name: name.into(), span, body: Pattern::nothing() });
        self.rules.len() - 1
    }

    fn whole(&mut self, mut cursor: Cursor<'_>) -> Result<Pattern> {
        let body = self.alternation(&mut cursor)?;
        if cursor.peek().is_some() { Err(cursor.expected("the end of the rule")) } else { Ok(body) }
    }

    fn alternation(&mut self, cursor: &mut Cursor<'_>) -> Result<Pattern> {
        let (mut alternatives, mut items) = (Vec::new(), Vec::new());
        loop {
            cursor.skip_blanks(COMMENTS)?;
            if items.is_empty() || !matches!(cursor.peek(), None | Some('/' | ')' | ']')) {
                items.push(self.repetition(cursor)?);
                continue;
            }
            alternatives.push(Pattern::all_of(std::mem::take(&mut items)));
            if !cursor.eat("/") {
                return Ok(Pattern::one_of(alternatives));
            }
        }
    }

    fn repetition(&mut self, cursor: &mut Cursor<'_>) -> Result<Pattern> {
        let start = cursor.at;
        let fewest = cursor.number(10);
        let (min, max) = match cursor.eat("*") {
            true => (fewest.unwrap_or(0), cursor.number(10)),
            false => (fewest.unwrap_or(1), fewest.or(Some(1))),
        };
        if max.is_some_and(|max| max < min) {
            return Err(cursor.error_since(start, "the fewest rounds must come first"));
        }
        cursor.take_while(is_blank);
        Ok(self.element(cursor)?.repeated(min as usize, max.map(|max| max as usize)))
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Result<Pattern> {
        let start = cursor.at;
        if let Some(name) = name(cursor) {
            return self.reference(name, cursor.span_since(start));
        }
        for (opener, closer, min) in [("(", ")", 1), ("[", "]", 0)] {
            if cursor.eat(opener) {
                cursor.open()?;
                let inside = self.alternation(cursor)?;
                return cursor.close(closer).map(|()| inside.repeated(min, Some(1)));
            }
        }
        if let Some(prose) = cursor.enclosed("<", ">")? {
            let span = cursor.span_since(start);
            if self.number(prose).is_some() || core_rule(prose).is_some() {
                return self.reference(prose, span);
            }
            self.warnings.push(Warning::new(
                "prose matches nothing; write the rule that it describes",
                span,
            ));
            return Ok(Pattern::nothing());
        }
        match cursor.peek() {
            Some('"') => Ok(Pattern::any_case(string(cursor)?)),
            Some('%') => value(cursor),
            Some('|') => Err(cursor.expected("`/`, which ABNF has between alternatives")),
            Some('#') => {
                Err(cursor.expected("ABNF; write HTTP's `#x` as `[ x *( OWS \",\" OWS x ) ]`"))
            }
            _ => Err(cursor.expected("a name, a string, a `%` value or a bracket")),
        }
    }

    fn reference(&mut self, name: &str, span: Span) -> Result<Pattern> {
        Ok(Pattern::Rule(match (self.number(name), core_rule(name)) {
            (Some(known), _) => known,
            (None, Some((name, body))) => {
                let rule = self.declare(name, Span::default());
                self.rules[rule].body = self.whole(Cursor::new(body))?;
                rule
            }
            (None, None) => {
                let message = format!(
                    "no rule defines `{name}`, so it matches nothing; add it to the file, or pass `--rule '{name} = … ;'`"
                );
                self.warnings.push(Warning::new(message, span));
                self.declare(name, span)
            }
        }))
    }
}

fn string<'t>(cursor: &mut Cursor<'t>) -> Result<&'t str> {
    cursor.expect("\"")?;
    let text = cursor.take_while(|c| !matches!(c, '"' | '\n' | '\r'));
    cursor.expect("\"").map(|()| text)
}

/// `%s"Text"`, `%i"text"`, `%x41-5A` or `%d13.10`.
fn value(cursor: &mut Cursor<'_>) -> Result<Pattern> {
    let start = cursor.at;
    cursor.take();
    let radix = match cursor.take().map(|letter| letter.to_ascii_lowercase()) {
        Some('i') => return string(cursor).map(Pattern::any_case),
        Some('s') => return string(cursor).map(Pattern::text),
        Some('x') => 16,
        Some('d') => 10,
        Some('b') => 2,
        _ => return Err(cursor.error_since(start, "expected `%x`, `%d`, `%b`, `%s` or `%i`")),
    };
    let mut sets = Vec::new();
    while sets.is_empty() || cursor.eat(".") {
        let number = |cursor: &mut Cursor<'_>| {
            cursor.number(radix).ok_or_else(|| cursor.expected("a digit"))
        };
        let low = number(cursor)?;
        let high = if sets.is_empty() && cursor.eat("-") { number(cursor)? } else { low };
        if low > high || low > char::MAX.into() {
            return Err(GrammarError::new(
                "no character has such a number",
                cursor.span_since(start),
            ));
        }
        sets.push(Pattern::Set(CharSet::of_code_points(low, high)));
    }
    Ok(Pattern::all_of(sets))
}
