//! A grammar in the W3C's EBNF that has tokens, as SPARQL's has.

use std::collections::{HashMap, HashSet};

use super::{
    overlaps::Overlaps,
    syntax::{File, PASS},
};
use crate::{
    Expr, Grammar, GrammarError, Span, Symbol, Warning,
    automata::pattern::{Pattern, Recursion},
    read::{builder::Builder, characters::CharRule, cursor::Result},
};

pub(super) fn grammar(
    file: &File,
    over_tokens: &HashSet<usize>,
) -> Result<(Grammar, Vec<Warning>)> {
    let bodies: Vec<Pattern> = file.rules.iter().map(|rule| rule.body.clone()).collect();
    let overlaps = &Overlaps::new(file, over_tokens, &bodies);
    let mut tokens =
        Tokens { builder: Builder::new(), bodies, file, overlaps, pieces: HashMap::new() };
    tokens.declare(over_tokens)?;
    for rule in file.defined.iter().filter(|rule| over_tokens.contains(rule)) {
        let CharRule { name, span, body } = &file.rules[*rule];
        let (index, body) = (tokens.builder.known_rule(name, *span)?, tokens.expr(body, *span)?);
        tokens.builder.add_alternatives(index, body);
    }
    tokens.builder.run_together();
    tokens.builder.finish()
}

struct Tokens<'f> {
    builder: Builder,
    bodies: Vec<Pattern>,
    file: &'f File,
    overlaps: &'f Overlaps,
    /// The terminal of each piece that has one so far.
    pieces: HashMap<usize, usize>,
}

impl Tokens<'_> {
    /// A rule over characters is a token if a rule over tokens names it. Any other is only a part of one.
    fn declare(&mut self, over_tokens: &HashSet<usize>) -> Result<()> {
        let File { rules, defined, exceptions, .. } = self.file;
        let exceptions =
            exceptions.iter().filter(|exception| over_tokens.contains(&exception.owner));
        let patterns = exceptions.map(|exception| &exception.matched);
        let (mut named, mut seen) = (HashSet::new(), HashSet::new());
        for pattern in patterns.chain(over_tokens.iter().map(|&rule| &rules[rule].body)) {
            pattern.for_each(&mut |part| {
                if let Pattern::Rule(rule) = *part {
                    named.insert(rule);
                }
            });
        }
        for index in defined.iter().copied().chain(0..rules.len()) {
            let CharRule { name, span, .. } = &rules[index];
            match self.overlaps.pieces_of(&Pattern::Rule(index)) {
                _ if name.is_empty() || !seen.insert(index) => {}
                _ if name == PASS => self.builder.grammar.skip = Some((self.regex(index)?, *span)),
                _ if over_tokens.contains(&index) => _ = self.builder.declare_rule(name, *span),
                _ if !named.contains(&index) => {}
                Some(pieces) => _ = self.any_of(&pieces, *span)?,
                None => _ = self.builder.declare_class(name, &self.regex(index)?, *span)?,
            }
        }
        Ok(())
    }

    fn regex(&self, rule: usize) -> Result<String> {
        let CharRule { name, span, body } = &self.file.rules[rule];
        let message =
            format!("the token {name} is recursive or too big; `--characters` reads it as a rule");
        let inlined = body.inlined(&self.bodies, Recursion::Refuse);
        inlined.map(|pattern| pattern.to_string()).ok_or(GrammarError::new(message, *span))
    }

    fn expr(&mut self, pattern: &Pattern, span: Span) -> Result<Expr> {
        let parts = pattern.parts().iter().map(|part| self.expr(part, span));
        let parts: Vec<Expr> = parts.collect::<Result<_>>()?;
        Ok(match pattern {
            Pattern::Sequence(_) => Expr::all_of(parts),
            Pattern::Choice(_) => {
                Expr::Choice(parts.into_iter().map(|part| Expr::all_of([part])).collect())
            }
            &Pattern::Repeat { min, max, .. } => Expr::all_of(parts).repeated(min, max),
            _ if let Some(pieces) = self.overlaps.pieces_of(pattern) => {
                self.any_of(&pieces, span)?
            }
            &Pattern::Rule(rule) => match self.builder.lookup(&self.file.rules[rule].name) {
                Some(symbol) => Expr::Symbol(symbol),
                None => self.exception(rule)?,
            },
            _ => Expr::Symbol(Symbol::Terminal(self.unnamed(pattern, span)?)),
        })
    }

    fn unnamed(&mut self, pattern: &Pattern, span: Span) -> Result<usize> {
        match (pattern, pattern.as_set().and_then(|set| set.only())) {
            (Pattern::Text(text), _) => self.builder.literal(text, span),
            (_, Some(only)) => self.builder.literal(&only.to_string(), span),
            _ => self.builder.pattern(&pattern.to_string(), span),
        }
    }

    fn exception(&mut self, rule: usize) -> Result<Expr> {
        let span = self.file.rules[rule].span;
        let Some(exception) = self.file.exception(rule) else {
            return Err(GrammarError::new("skipped text cannot be named in a rule", span));
        };
        if let Some(pieces) = self.overlaps.kept.get(&rule) {
            return self.any_of(pieces, span);
        }
        self.builder.warnings.push(self.file.ignored(exception));
        self.expr(&exception.matched, span)
    }

    fn any_of(&mut self, pieces: &[usize], span: Span) -> Result<Expr> {
        let mut terminals = Vec::new();
        for &piece in pieces {
            if !self.pieces.contains_key(&piece) {
                let terminal = self.declare_piece(piece, span)?;
                self.pieces.insert(piece, terminal);
            }
            terminals.push(self.pieces[&piece]);
        }
        if terminals.is_empty() {
            terminals.push(self.unnamed(&Pattern::nothing(), span)?);
        }
        terminals.sort_unstable();
        Ok(Expr::any_of(terminals))
    }

    /// A piece is named after the last token that it is in, which is one that it was cut out by.
    fn declare_piece(&mut self, piece: usize, span: Span) -> Result<usize> {
        let (piece, operands) = (&self.overlaps.pieces[piece], &self.overlaps.operands);
        let token = piece.within.iter().rev().find_map(|&operand| match operands[operand] {
            Pattern::Rule(rule) => Some(&self.file.rules[rule]),
            _ => None,
        });
        let Some(token) = token.filter(|_| !matches!(piece.pattern, Pattern::Text(_))) else {
            return self.unnamed(&piece.pattern, span);
        };
        let mut name = token.name.clone();
        while self.builder.lookup(&name).is_some() {
            name.push('\'');
        }
        self.builder.declare_class(&name, &piece.pattern.to_string(), token.span)
    }
}
