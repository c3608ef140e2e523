//! Stage 6: parses each right-hand side, once it is settled which marks are notation.

use super::{
    layout::{Definition, Layout},
    lexeme::{BRACKETS, Kind, Lexeme, span_of},
    marks::Style,
    meanings::Written,
    names::Names,
};
use crate::{
    Expr, Grammar, GrammarError, Span, Symbol, Warning,
    read::{
        builder::{too_deep, too_many},
        cursor::Result,
    },
};

/// The grammar, and those of its terminals that are written without quotes.
pub(super) fn build(
    layout: &mut Layout,
    style: &Style,
) -> Result<(Grammar, Vec<(usize, Written)>)> {
    let mut names = Names::new(layout, style.quoted)?;
    if names.builder.grammar.rules.is_empty() {
        let message =
            "the grammar has no rule: expected a name, then an arrow such as `=`, `->` or `::=`";
        return Err(GrammarError::new(message, layout.first_prose.unwrap_or_default()));
    }
    let mut symbols = 0;
    for Definition { name, body, .. } in &layout.definitions {
        if let Some(Symbol::Nonterminal(rule)) = names.builder.lookup(&name.text) {
            let parser = Parser { names: &mut names, rest: body, depth: 0, symbols: &mut symbols };
            let alternatives = parser.whole()?;
            names.builder.add_alternatives(rule, Expr::Choice(alternatives));
        }
    }
    for directive in &layout.directives {
        names.apply(directive)?;
    }
    let (grammar, warnings) = names.builder.finish()?;
    layout.warnings.extend(warnings);
    let mut unquoted = Vec::from_iter(names.unquoted);
    unquoted.sort_by_key(|&(terminal, _)| terminal);
    Ok((grammar, unquoted))
}

struct Parser<'p> {
    names: &'p mut Names,
    rest: &'p [Lexeme],
    depth: usize,
    /// How many symbols the whole grammar has so far.
    symbols: &'p mut usize,
}

impl<'p> Parser<'p> {
    fn eat(&mut self, marks: &[&str]) -> Option<&'p Lexeme> {
        let (first, rest) =
            self.rest.split_first().filter(|(first, _)| first.is_notation(marks))?;
        self.rest = rest;
        Some(first)
    }

    fn whole(mut self) -> Result<Vec<Expr>> {
        let alternatives = self.alternatives()?;
        match self.rest.first() {
            Some(stray) => Err(unmatched(stray, "closes nothing")),
            None => Ok(alternatives),
        }
    }

    fn alternatives(&mut self) -> Result<Vec<Expr>> {
        let mut alternatives = Vec::new();
        loop {
            let is_set = self.rest.first().is_some_and(|first| first.kind == Kind::Set);
            let mut items = self.sequence()?;
            match &mut items[..] {
                // A range on its own is so many alternatives, and needs no helper.
                [Expr::Choice(members)] if is_set => alternatives.append(members),
                _ => alternatives.push(Expr::Sequence(items)),
            }
            if self.eat(&["|"]).is_none() {
                return Ok(alternatives);
            }
        }
    }

    fn sequence(&mut self) -> Result<Vec<Expr>> {
        let mut items = Vec::new();
        while self.rest.first().is_some_and(|next| !next.is_notation(&["|", ")", "]", "}"])) {
            let start = self.rest;
            if self.eat(&[","]).is_some() {
                continue;
            }
            if self.eat(&["-"]).is_some() && !self.rest.is_empty() {
                self.item()?;
                let span = span_of(&start[..start.len() - self.rest.len()]);
                let message = "this exception is ignored, as a context-free rule cannot express it";
                self.names.builder.warnings.push(Warning::new(message, span));
                continue;
            }
            let (count, before) = (self.count(), *self.symbols);
            let item = self.item()?;
            // Copies of `{ }` hold no symbol, yet they take room.
            let size = if count > 1 { *self.symbols - before + item.productions() } else { 0 };
            self.spend(size.saturating_mul(count.saturating_sub(1)), start[0].span)?;
            for copy in std::iter::repeat_n(item, count) {
                match copy {
                    Expr::Sequence(inner) => items.extend(inner),
                    _ => items.push(copy),
                }
            }
        }
        Ok(items)
    }

    /// The 3 of ISO's `3 * digit`, or else 1.
    fn count(&mut self) -> usize {
        match self.rest {
            [count, star, next, ..]
                if count.is_number()
                    && star.is_notation(&["*"])
                    && next.starts_operand()
                    && star.glued == next.glued =>
            {
                self.rest = &self.rest[2..];
                count.text.parse().unwrap_or(usize::MAX)
            }
            _ => 1,
        }
    }

    fn item(&mut self) -> Result<Expr> {
        let first = &self.rest[0];
        self.rest = &self.rest[1..];
        let mut item = self.operand(first)?;
        // Before a postfix, square and curly brackets only group.
        // given: S = ['a' 'b']+ {'c'}*
        // reads: S = ( "a" "b" )+ { "c" } ;
        let is_grouping = self.rest.first().is_some_and(|next| {
            next.is_notation(&["*", "+"]) || next.is_notation(&["?"]) && first.is("[")
        });
        if first.is_notation(&["[", "{"]) && !is_grouping {
            item = item.repeated(0, first.is("[").then_some(1));
        }
        for _ in 0..2 {
            if let Some((min, max)) = self.rest.first().and_then(Lexeme::rounds) {
                self.rest = &self.rest[1..];
                item = item.repeated(min, max);
                // A lazy `*?` matches the same language.
                self.eat(&["?"]);
            }
        }
        Ok(item)
    }

    fn operand(&mut self, first: &Lexeme) -> Result<Expr> {
        match first.kind {
            Kind::Empty => Ok(Expr::Sequence(Vec::new())),
            Kind::Notation if first.is_opener() => self.bracketed(first),
            Kind::Notation | Kind::Directive => Err(unmatched(first, "has nothing to apply to")),
            Kind::Unclosed => {
                Err(GrammarError::new("this quote is not closed on its line", first.span))
            }
            Kind::Set => {
                let members = first.text.chars().map(|member| {
                    let member = self.symbol(&first.turned(Kind::Quoted, member))?;
                    Ok(Expr::Sequence(vec![member]))
                });
                members.collect::<Result<_>>().map(Expr::one_of)
            }
            _ => self.symbol(first),
        }
    }

    fn symbol(&mut self, lexeme: &Lexeme) -> Result<Expr> {
        self.spend(1, lexeme.span)?;
        self.names.symbol(lexeme).map(Expr::Symbol)
    }

    fn spend(&mut self, symbols: usize, span: Span) -> Result<()> {
        *self.symbols = self.symbols.saturating_add(symbols);
        if *self.symbols > Grammar::MAX_SYMBOLS {
            return Err(too_many(Grammar::MAX_SYMBOLS, "symbols", span));
        }
        Ok(())
    }

    fn bracketed(&mut self, opener: &Lexeme) -> Result<Expr> {
        if self.depth == Grammar::MAX_NESTING {
            return Err(too_deep(opener.span));
        }
        self.depth += 1;
        let inside = Expr::one_of(self.alternatives()?);
        self.depth -= 1;
        let closer = BRACKETS.iter().find(|(open, _)| opener.is(open)).map_or("", |pair| pair.1);
        match self.eat(&[closer]) {
            Some(_) => Ok(inside),
            None => Err(unmatched(opener, &format!("has no `{closer}`"))),
        }
    }
}

fn unmatched(mark: &Lexeme, problem: &str) -> GrammarError {
    let message = format!("this `{}` {problem}; if it is a terminal, put it in quotes", mark.text);
    GrammarError::new(message, mark.span)
}
