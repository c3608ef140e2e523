//! Our own notation, which docs/notation.md defines.
//!
//! ```text
//! File      = { ( Rule | Directive ) ";" } ;
//! Rule      = name "=" Choice ;
//! Choice    = Sequence { "|" Sequence } ;
//! Sequence  = { Operand [ postfix ] | "[" Choice "]" | "{" Choice "}" } ;
//! Operand   = name | literal | pattern | "ε" | "%end" | "(" Choice ")" ;
//! ```

mod scan;

use std::collections::HashMap;

use super::{
    ReadOptions, Reading, Role,
    builder::{Builder, too_deep},
    characters,
    cursor::Result,
};
use crate::{
    END, Expr, Grammar, GrammarError, Notation, Span, Symbol,
    model::{course::StandIn, pattern::Pattern},
};
use scan::{Kind, Lexeme};

/// Whether a file has a directive that only our notation has.
pub(super) fn is_declared(text: &str) -> bool {
    text.lines().any(|line| {
        ["%characters", "%course", "%run-together"].iter().any(|name| line.starts_with(name))
    })
}

/// Whether a file has no pattern and no directive.
pub(super) fn has_only_rules(text: &str) -> bool {
    let is_more =
        |kind: &Kind| matches!(kind, Kind::Regex(_) | Kind::AnyCase(_) | Kind::Directive(_));
    scan::scan(text).is_ok_and(|lexemes| !lexemes.iter().any(|lexeme| is_more(&lexeme.kind)))
}

/// Whether the marks of a file could be terminals that were typed without quotes, as in
/// `S = ( S ) S | ;` or `E = T + E | T ; T = "n" ;`.
pub(super) fn could_be_typed(text: &str) -> bool {
    let lexemes = scan::scan(text).unwrap_or_default();
    let kinds = || lexemes.iter().map(|lexeme| &lexeme.kind);
    let has_terminals =
        kinds().any(|kind| matches!(kind, Kind::Literal(_) | Kind::AnyCase(_) | Kind::Regex(_)));
    let quotes_marks = kinds()
        .any(|kind| matches!(kind, Kind::Literal(text) if !text.contains(char::is_alphanumeric)));
    let is_operator = |[before, mark, after]: &[Lexeme; 3]| match &mark.kind {
        Kind::Postfix(..) => {
            let touches = |left: &Lexeme, right: &Lexeme| left.span.end() == right.span.start();
            let is_operand = !matches!(after.kind, Kind::Mark(';' | '|' | ')' | ']' | '}'));
            !quotes_marks && is_operand && (!touches(before, mark) || touches(mark, after))
        }
        Kind::Regex(regex) => regex.starts_with(' ') && regex.ends_with(' ') && regex != " ",
        _ => false,
    };
    !has_terminals || lexemes.array_windows().any(is_operator)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    let lexemes = scan::scan(text)?;
    let (mut rules, mut directives) = (Vec::new(), Vec::new());
    for statement in lexemes.split_inclusive(|lexeme| lexeme.kind == Kind::Mark(';')) {
        match statement {
            [.., last] if last.kind != Kind::Mark(';') => {
                return Err(expected("`;` after this", last.span));
            }
            [Lexeme { kind: Kind::Directive(name), span }, words @ .., _] => {
                directives.push((name.as_str(), *span, words))
            }
            [
                Lexeme { kind: Kind::Name(name), span },
                Lexeme { kind: Kind::Mark('='), .. },
                body @ ..,
            ] => {
                rules.push((name.as_str(), *span, body));
            }
            _ => return Err(expected("a name and `=`, or a directive", statement[0].span)),
        }
    }
    let mut builder = Builder::new();
    builder.grammar.over_characters =
        options.characters || directives.iter().any(|(name, ..)| *name == "characters");
    declare(&rules, &lexemes, &mut builder)?;
    let mut parser = Parser { builder, rest: &[], depth: 0 };
    for &(name, _, body) in &rules {
        if let Some(Symbol::Nonterminal(rule)) = parser.builder.lookup(name) {
            parser.rest = body;
            let alternatives = parser.choice(';')?;
            parser.builder.add_alternatives(rule, alternatives);
        }
    }
    // `%run-together` is about every literal, also those that a later directive brings in.
    directives.sort_by_key(|(name, ..)| *name == "run-together");
    let mut start = 0;
    for (name, span, words) in directives {
        start = parser.directive(name, span, words)?.unwrap_or(start);
    }
    let (mut grammar, warnings) = parser.builder.finish()?;
    grammar.start_at(start);
    if grammar.over_characters {
        grammar = characters::of_tokens(&grammar)?;
    }
    Ok(Reading {
        marks: marks(text, &lexemes),
        ..Reading::new(grammar, Notation::Quartet, warnings)
    })
}

/// A name whose one definition is just a pattern is a token class.
fn declare(
    rules: &[(&str, Span, &[Lexeme])],
    lexemes: &[Lexeme],
    builder: &mut Builder,
) -> Result<()> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    rules.iter().for_each(|(name, ..)| *counts.entry(name).or_default() += 1);
    for lexeme in lexemes {
        if let Kind::AnyCase(text) = &lexeme.kind {
            if counts.contains_key("i") {
                return Err(GrammarError::new(
                    "this `i` could be the rule: put a space before it, or rename the rule",
                    lexeme.span,
                ));
            }
            builder.any_case_literal(text, lexeme.span)?;
        }
    }
    for &(name, span, body) in rules {
        match body {
            _ if builder.lookup(name).is_some() => {}
            [Lexeme { kind: Kind::Regex(regex), .. }, _]
                if counts[name] == 1 && !builder.grammar.over_characters =>
            {
                builder.declare_class(name, regex, span)?;
            }
            _ => _ = builder.declare_rule(name, span),
        }
    }
    Ok(())
}

/// The marks that the file uses. Here each is notation.
fn marks(text: &str, lexemes: &[Lexeme]) -> Vec<(&'static str, Role)> {
    let is_used = |mark: &&str| lexemes.iter().any(|lexeme| text[lexeme.span.range()] == mark[..1]);
    let marks = ["( )", "[ ]", "{ }", "?", "*", "+", ";"].into_iter().filter(is_used);
    marks.map(|mark| (mark, Role::Notation)).collect()
}

struct Parser<'l> {
    builder: Builder,
    /// What is left of a rule. It ends with `;`.
    rest: &'l [Lexeme],
    depth: usize,
}

impl Parser<'_> {
    /// Alternatives, up to and with `closer`.
    fn choice(&mut self, closer: char) -> Result<Expr> {
        let (mut alternatives, mut items) = (Vec::new(), Vec::new());
        loop {
            let next = &self.rest[0];
            self.rest = &self.rest[1..];
            match next.kind {
                Kind::Mark(mark) if mark == '|' || mark == closer => {
                    alternatives.push(Expr::all_of(std::mem::take(&mut items)));
                    if mark == closer {
                        return Ok(Expr::one_of(alternatives));
                    }
                }
                Kind::Mark('[') => items.push(self.bracketed(next, ']')?.repeated(0, Some(1))),
                Kind::Mark('{') => items.push(self.bracketed(next, '}')?.repeated(0, None)),
                Kind::Mark('(') => {
                    let group = self.bracketed(next, ')')?;
                    items.push(self.with_postfix(group));
                }
                Kind::Mark(_) => return Err(expected(&format!("`{closer}`"), next.span)),
                Kind::Postfix(..) => {
                    return Err(expected("a name, a literal or `( )` before this", next.span));
                }
                Kind::Empty => {}
                Kind::Name(ref name) if name == "ε" && self.builder.lookup(name).is_none() => {}
                _ => {
                    let symbol = Expr::Symbol(self.symbol(next)?);
                    items.push(self.with_postfix(symbol));
                }
            }
        }
    }

    fn bracketed(&mut self, opener: &Lexeme, closer: char) -> Result<Expr> {
        if self.depth == Grammar::MAX_NESTING {
            return Err(too_deep(opener.span));
        }
        self.depth += 1;
        let inside = self.choice(closer)?;
        self.depth -= 1;
        Ok(inside)
    }

    fn with_postfix(&mut self, operand: Expr) -> Expr {
        let Kind::Postfix(min, max) = self.rest[0].kind else {
            return operand;
        };
        self.rest = &self.rest[1..];
        operand.repeated(min, max)
    }

    fn symbol(&mut self, Lexeme { kind, span }: &Lexeme) -> Result<Symbol> {
        let terminal = match kind {
            Kind::Name(name) => {
                let message =
                    || format!("nothing defines `{name}`; if it is a terminal, put it in quotes");
                return self
                    .builder
                    .lookup(name)
                    .ok_or_else(|| GrammarError::new(message(), *span));
            }
            Kind::Literal(text) => self.builder.literal(text, *span)?,
            Kind::AnyCase(text) => self.builder.any_case_literal(text, *span)?,
            Kind::Regex(regex) => self.builder.pattern(regex, *span)?,
            Kind::Directive(name) if name == "end" => END,
            _ => return Err(expected("a name or a literal", *span)),
        };
        Ok(Symbol::Terminal(terminal))
    }

    fn rule(&self, word: &Lexeme) -> Result<usize> {
        match &word.kind {
            Kind::Name(name) => self.builder.known_rule(name, word.span),
            _ => Err(expected("a rule's name", word.span)),
        }
    }

    /// Applies a directive. `%start` gives its rule.
    fn directive(&mut self, name: &str, span: Span, words: &[Lexeme]) -> Result<Option<usize>> {
        let symbols = |parser: &mut Self, words: &[Lexeme]| -> Result<Vec<(Symbol, Span)>> {
            words.iter().map(|word| Ok((parser.symbol(word)?, word.span))).collect()
        };
        match (name, words) {
            ("start", [rule]) => return self.rule(rule).map(Some),
            ("skip", [Lexeme { kind: Kind::Regex(regex), span }]) => {
                self.builder.skip(regex, *span)?
            }
            ("ignore-case", []) => self.builder.grammar.ignore_case = true,
            ("characters", []) => {}
            ("reserve", words) => _ = symbols(self, words)?,
            ("course", []) => _ = self.builder.grammar.course.get_or_insert_default(),
            (
                "course",
                [
                    Lexeme { kind: Kind::Literal(text), span },
                    Lexeme { kind: Kind::Regex(regex), span: place },
                ],
            ) => {
                Pattern::of_regex(regex, *place)?;
                let stand_in =
                    StandIn { terminal: self.builder.literal(text, *span)?, regex: regex.clone() };
                let stand_ins = &mut self.builder.grammar.course.get_or_insert_default().stand_ins;
                stand_ins.retain(|earlier| earlier.terminal != stand_in.terminal);
                stand_ins.push(stand_in);
            }
            ("run-together", []) => self.builder.run_together(),
            ("run-together", words) => {
                for (symbol, span) in symbols(self, words)? {
                    let terminal = symbol.terminal().ok_or_else(|| expected("a literal", span))?;
                    self.builder.grammar.terminals[terminal].whole_word = false;
                }
            }
            ("nest", [rule, item]) => {
                let (rule, symbol) = (self.rule(rule)?, self.symbol(item)?);
                self.builder.nest(rule, symbol, item.span)?;
            }
            ("recover", [caller, callee, tokens @ ..]) => {
                let (caller, callee, tokens) =
                    (self.rule(caller)?, self.rule(callee)?, symbols(self, tokens)?);
                self.builder.recover(caller, callee, &tokens)?;
            }
            ("course", _) => {
                return Err(expected("`%course ;` or `%course LITERAL /PATTERN/ ;`", span));
            }
            ("start", _) => return Err(expected("`%start RULE ;`", span)),
            ("skip", _) => return Err(expected("`%skip /PATTERN/ ;`", span)),
            ("nest", _) => return Err(expected("`%nest RULE ITEM ;`", span)),
            ("recover", _) => return Err(expected("`%recover CALLER CALLEE TOKEN… ;`", span)),
            ("ignore-case" | "characters", _) => {
                return Err(expected(&format!("`%{name} ;`"), span));
            }
            _ => return Err(GrammarError::new("there is no such directive", span)),
        }
        Ok(None)
    }
}

fn expected(what: &str, span: Span) -> GrammarError {
    GrammarError::new(format!("expected {what}"), span)
}
