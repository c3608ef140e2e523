//! Gives a builder the bodies of rules, and the directives.

use std::collections::HashMap;

use super::{
    scan::{Kind, Lexeme},
    statements::{Definition, Directive, Statements, expected},
};
use crate::{
    END, Expr, Grammar, GrammarError, Span, Symbol, Warning,
    automata::pattern::Pattern,
    model::{course::StandIn, ids::LevelId, labels::Labels, limits::too_deep, precedence::Level},
    read::{builder::Builder, cursor::Result},
};

/// They are patterns, and must come before the classes to win as literals do.
pub(super) fn declare_any_case_literals(
    statements: &Statements<'_>,
    lexemes: &[Lexeme],
    builder: &mut Builder,
) -> Result<()> {
    for lexeme in lexemes {
        if let Kind::AnyCase(text) = &lexeme.kind {
            if statements.defines("i") {
                let message =
                    "this `i` could be the rule: put a space before it, or rename the rule";
                return Err(GrammarError::new(message, lexeme.span));
            }
            builder.any_case_literal(text, lexeme.span)?;
        }
    }
    Ok(())
}

/// Adds the statements, whose names are declared. It gives the rule that `%start` names.
pub(super) fn add(statements: &Statements<'_>, builder: &mut Builder) -> Result<Option<usize>> {
    let mut parser = Parser {
        builder,
        rest: &[],
        depth: 0,
        named: Vec::new(),
        level_names: HashMap::new(),
        labels: Labels::default(),
    };
    for &Definition { name, body, .. } in &statements.rules {
        if let Some(Symbol::Nonterminal(rule)) = parser.builder.lookup(name) {
            parser.rest = body;
            parser.rule_body(rule)?;
        }
    }
    // `%run-together` is about every literal, also those that a later directive brings in.
    let mut directives = Vec::from_iter(&statements.directives);
    directives.sort_by_key(|directive| directive.name == "run-together");
    let mut start = None;
    for &Directive { name, span, words } in directives {
        start = parser.directive(name, span, words)?.or(start);
    }
    parser.name_levels()?;
    Ok(start)
}

struct Parser<'l> {
    builder: &'l mut Builder,
    /// What is left of a rule. It ends with `;`.
    rest: &'l [Lexeme],
    depth: usize,
    /// Each `%prec`: its rule, its alternative, and the word after it.
    named: Vec<(usize, usize, &'l Lexeme)>,
    /// The names that are given a level, and are no tokens.
    level_names: HashMap<&'l str, (LevelId, Span)>,
    /// Those of the rule that is being read.
    labels: Labels,
}

impl<'l> Parser<'l> {
    fn take(&mut self) -> &'l Lexeme {
        let next = &self.rest[0];
        self.rest = &self.rest[1..];
        next
    }

    fn rule_body(&mut self, rule: usize) -> Result<()> {
        loop {
            let (alternative, mut end) = self.sequence(';')?;
            let index = self.builder.grammar.rules[rule].body.alternatives().len();
            self.builder.add_alternatives(rule, alternative);
            let mut label = None;
            while let Some(suffix) = suffix(end) {
                let ends = |next| suffix_or_end(next, suffix);
                match self.rest {
                    [word, next, ..] if suffix == "prec" && ends(next) => {
                        self.named.push((rule, index, word));
                    }
                    [Lexeme { kind: Kind::Name(name), .. }, next, ..] if ends(next) => {
                        label = Some(name.clone());
                    }
                    _ => {
                        let form = if suffix == "prec" { "%prec LEVEL" } else { "%as NAME" };
                        return Err(expected(&format!("`{form}`, and then `|` or `;`"), end.span));
                    }
                }
                self.take();
                end = self.take();
            }
            self.labels.alternatives.push(label);
            if end.kind == Kind::Mark(';') {
                self.builder.grammar.rules[rule].labels.append(std::mem::take(&mut self.labels));
                return Ok(());
            }
        }
    }

    /// Alternatives, up to and with `closer`.
    fn choice(&mut self, closer: char) -> Result<Expr> {
        let mut alternatives = Vec::new();
        loop {
            let (alternative, end) = self.sequence(closer)?;
            alternatives.push(alternative);
            if let Some(suffix) = suffix(end) {
                let message = format!("`%{suffix}` cannot stand inside brackets");
                return Err(GrammarError::new(message, end.span));
            }
            if end.kind == Kind::Mark(closer) {
                return Ok(Expr::one_of(alternatives));
            }
        }
    }

    /// One alternative, and the `|`, `%prec`, `%as` or `closer` that ends it.
    fn sequence(&mut self, closer: char) -> Result<(Expr, &'l Lexeme)> {
        let mut items = Vec::new();
        loop {
            let (mut next, first, mut label) = (self.take(), self.labels.symbols.len(), None);
            if let Kind::Label(name) = &next.kind {
                (label, next) = (Some(name), self.take());
            }
            match next.kind {
                _ if suffix(next).is_some() => return Ok((Expr::all_of(items), next)),
                Kind::Mark(mark) if mark == '|' || mark == closer => {
                    return Ok((Expr::all_of(items), next));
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
                    let symbol = self.symbol(next)?;
                    self.labels.symbols.extend((symbol != Symbol::Terminal(END)).then_some(None));
                    items.push(self.with_postfix(Expr::Symbol(symbol)));
                }
            }
            label.into_iter().for_each(|label| self.labels.spread(first, label));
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
                return self.builder.lookup(name).ok_or_else(|| undefined(name, *span));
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

    /// `%left` and its like. A token that had a level before these statements gets a new one.
    fn declare_level(&mut self, mut level: Level, words: &'l [Lexeme]) -> Result<()> {
        let new_name = |word: &'l Lexeme| match &word.kind {
            Kind::Name(name) if self.builder.lookup(name).is_none() => Some(name.as_str()),
            _ => None,
        };
        let names: Vec<Option<&str>> = words.iter().map(new_name).collect();
        level.name = names.iter().flatten().next().map(|&name| name.into());
        let level = self.builder.level(level);
        for (word, name) in words.iter().zip(names) {
            if let Some(name) = name {
                if self.level_names.insert(name, (level, word.span)).is_some() {
                    return Err(GrammarError::new("this name has a level already", word.span));
                }
                continue;
            }
            let known = self.builder.grammar.terminals.len();
            let token = self.symbol(word)?.terminal();
            let token = token.ok_or_else(|| expected("a token, not a rule", word.span))?;
            if token >= known {
                self.builder.warnings.push(Warning::new("no rule uses this token", word.span));
            }
            self.builder.give_level(token, level, word.span)?;
        }
        Ok(())
    }

    /// Settles each `%prec`, now that all levels are known.
    fn name_levels(&mut self) -> Result<()> {
        let mut unused = self.level_names.clone();
        for (rule, alternative, word) in std::mem::take(&mut self.named) {
            let level = match &word.kind {
                Kind::Name(name) if self.builder.lookup(name).is_none() => {
                    unused.remove(name.as_str());
                    let is_named = |level: &Level| level.name.as_ref() == Some(name);
                    let earlier =
                        self.builder.grammar.precedence.levels.iter().find(|it| is_named(it.1));
                    self.level_names.get(name.as_str()).map(|it| it.0).or(earlier.map(|it| it.0))
                }
                _ => self
                    .symbol(word)?
                    .terminal()
                    .and_then(|it| self.builder.grammar.terminals[it].level),
            };
            let message = "this has no level; give it one with `%left`, `%right` or `%nonassoc`";
            let levels = &mut self.builder.grammar.rules[rule].levels;
            levels.resize(alternative, None);
            levels.push(Some(level.ok_or(GrammarError::new(message, word.span))?));
        }
        let first_unused = unused.into_iter().min_by_key(|(_, (_, span))| span.start());
        first_unused.map_or(Ok(()), |(name, (_, span))| Err(undefined(name, span)))
    }

    /// Applies a directive. `%start` gives its rule.
    fn directive(&mut self, name: &str, span: Span, words: &'l [Lexeme]) -> Result<Option<usize>> {
        if let Some(level) = Level::of_directive(name) {
            if words.is_empty() {
                return Err(expected(&format!("`%{name} TOKEN… ;`"), span));
            }
            return self.declare_level(level, words).map(|()| None);
        }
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
            ("yacc", []) => self.builder.grammar.precedence.as_yacc = true,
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
            ("ignore-case" | "characters" | "yacc", _) => {
                return Err(expected(&format!("`%{name} ;`"), span));
            }
            _ => return Err(GrammarError::new("there is no such directive", span)),
        }
        Ok(None)
    }
}

/// The name of a directive that stands at the end of an alternative.
fn suffix(lexeme: &Lexeme) -> Option<&str> {
    let Kind::Directive(name) = &lexeme.kind else { return None };
    ["prec", "as"].contains(&name.as_str()).then_some(name)
}

/// Whether a lexeme may follow the word after the suffix `last`.
fn suffix_or_end(lexeme: &Lexeme, last: &str) -> bool {
    matches!(lexeme.kind, Kind::Mark('|' | ';')) || suffix(lexeme).is_some_and(|next| next != last)
}

fn undefined(name: &str, span: Span) -> GrammarError {
    let message = format!("nothing defines `{name}`; if it is a terminal, put it in quotes");
    GrammarError::new(message, span)
}
