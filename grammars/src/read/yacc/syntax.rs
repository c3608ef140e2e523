//! The declarations and the rules of a file for yacc or Bison.

use std::collections::{HashMap, HashSet};

use super::scan::{Kind, Lexeme};
use crate::{GrammarError, Span, Warning, model::precedence::Level, read::cursor::Result};

/// A name or a literal.
pub(super) type Word<'t> = &'t Lexeme<'t>;

#[derive(Default)]
pub(super) struct File<'t> {
    pub(super) tokens: HashSet<&'t str>,
    pub(super) aliases: HashMap<&'t str, &'t str>,
    /// The tokens that have the number 0, and so are the end of the input.
    pub(super) ends: HashSet<&'t str>,
    pub(super) levels: Vec<(Level, Vec<Word<'t>>)>,
    pub(super) start: Option<(&'t str, Span)>,
    /// `%no-default-prec`: only `%prec` gives an alternative a level.
    pub(super) needs_prec: bool,
    pub(super) alternatives: Vec<Alternative<'t>>,
    pub(super) warnings: Vec<Warning>,
}

pub(super) struct Alternative<'t> {
    pub(super) head: (&'t str, Span),
    pub(super) words: Vec<Word<'t>>,
    pub(super) prec: Option<Word<'t>>,
}

/// What may stand inside an alternative, and has a number or a type after it.
const RULE_OPTIONS: [&str; 4] = ["dprec", "merge", "expect", "expect-rr"];

pub(super) fn parse<'t>(mut rest: &'t [Lexeme<'t>]) -> Result<File<'t>> {
    let (mut file, mut in_rules) = (File::default(), false);
    let mut head = None;
    while let Some((next, after)) = rest.split_first() {
        rest = after;
        match next.kind {
            Kind::Section => in_rules = true,
            Kind::Mark(';') => {}
            Kind::Passed if !in_rules => {}
            Kind::Directive(name) => {
                let ends = |it: &Lexeme<'_>| {
                    matches!(
                        it.kind,
                        Kind::Directive(_) | Kind::Section | Kind::Head(_) | Kind::Mark(';')
                    )
                };
                let words;
                (words, rest) = rest.split_at(rest.iter().position(ends).unwrap_or(rest.len()));
                file.declare(name, words);
            }
            Kind::Head(name) if in_rules => {
                rest = file.alternative(*head.insert((name, next.span)), rest)?;
            }
            Kind::Mark('|') if let Some(head) = head => rest = file.alternative(head, rest)?,
            _ if in_rules => return Err(GrammarError::new("expected a name and `:`", next.span)),
            _ => return Err(GrammarError::new("expected a declaration, or `%%`", next.span)),
        }
    }
    Ok(file)
}

fn is_word(lexeme: &Lexeme<'_>) -> bool {
    matches!(lexeme.kind, Kind::Name(_) | Kind::Character(_) | Kind::Text(_))
}

impl<'t> File<'t> {
    /// The other directives are about the code that Bison writes.
    fn declare(&mut self, directive: &str, words: &'t [Lexeme<'t>]) {
        let level = Level::of_directive(if directive == "binary" { "nonassoc" } else { directive });
        let is_token = matches!(directive, "token" | "term");
        let mut last = None;
        for word in words.iter().filter(|_| is_token || level.is_some()) {
            match (&word.kind, last) {
                (&Kind::Name(name), _) => _ = self.tokens.insert(last.insert(name)),
                (Kind::Number("0"), Some(name)) => _ = self.ends.insert(name),
                (Kind::Number(_), _) => {}
                (Kind::Text(alias), Some(name)) if is_token => {
                    self.aliases.insert(name, alias);
                    last = None;
                }
                _ => last = None,
            }
        }
        self.levels.extend(level.map(|it| (it, words.iter().filter(|it| is_word(it)).collect())));
        match (directive, words) {
            ("start", [Lexeme { kind: Kind::Name(name), span }, ..]) => {
                self.start = Some((name, *span))
            }
            ("no-default-prec", _) => self.needs_prec = true,
            ("default-prec", _) => self.needs_prec = false,
            _ => {}
        }
    }

    /// Reads one alternative, and gives what is left after it.
    fn alternative(
        &mut self,
        head: (&'t str, Span),
        mut rest: &'t [Lexeme<'t>],
    ) -> Result<&'t [Lexeme<'t>]> {
        let mut alternative = Alternative { head, words: Vec::new(), prec: None };
        while let Some((next, mut after)) = rest.split_first() {
            match next.kind {
                _ if is_word(next) => alternative.words.push(next),
                // Old yaccs wrote `=` before an action.
                Kind::Passed | Kind::Directive("empty") => {}
                Kind::Mark('=') if after.first().is_some_and(|it| it.kind == Kind::Passed) => {}
                Kind::Predicate => {
                    let message = "this predicate cannot be run, and is taken to be true";
                    self.warnings.push(Warning::new(message, next.span));
                }
                Kind::Directive("prec") => {
                    let missing = GrammarError::new("expected a token after `%prec`", next.span);
                    alternative.prec = Some(after.first().filter(|it| is_word(it)).ok_or(missing)?);
                    after = &after[1..];
                }
                Kind::Directive(option) if RULE_OPTIONS.contains(&option) => {
                    after = after.get(1..).unwrap_or_default();
                }
                _ => break,
            }
            rest = after;
        }
        self.alternatives.push(alternative);
        Ok(rest)
    }
}
