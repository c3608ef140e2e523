//! Stage 6: parses each right-hand side, once it is settled which marks are notation.

use super::{
    layout::{Definition, Layout},
    lexeme::{BRACKETS, Kind, Lexeme, span_of},
    marks::Style,
    names::Names,
};
use crate::{Expr, Grammar, GrammarError, Span, Warning, read::too_many};

type Result<T> = std::result::Result<T, GrammarError>;

pub(super) fn build(layout: &mut Layout, style: &Style) -> Result<Grammar> {
    let mut names = Names::new(layout, style.quoted)?;
    if names.grammar.rules.is_empty() {
        let span = layout.first_prose.unwrap_or_default();
        let message =
            "the grammar has no rule: expected a name, then an arrow such as `=`, `->` or `::=`";
        return Err(GrammarError::new(message, span));
    }
    let mut symbols = 0;
    for Definition { name, body, .. } in &layout.definitions {
        let Some(rule) = names.rule(name) else {
            continue;
        };
        let mut parser = Parser { names: &mut names, rest: body, depth: 0, symbols: &mut symbols };
        let alternatives = parser.whole()?;
        if let Expr::Choice(all) = &mut names.grammar.rules[rule].body {
            all.extend(alternatives);
        }
    }
    for rule in &mut names.grammar.rules {
        if let Expr::Choice(all) = &mut rule.body {
            rule.body = Expr::one_of(std::mem::take(all));
        }
    }
    check_size(&names.grammar)?;
    for directive in &layout.directives {
        names.apply(directive)?;
    }
    layout.warnings.append(&mut names.warnings);
    Ok(names.grammar)
}

fn check_size(grammar: &Grammar) -> Result<()> {
    let mut productions = 0;
    for rule in &grammar.rules {
        productions += rule.body.productions();
        if productions > Grammar::MAX_PRODUCTIONS {
            return Err(too_many(Grammar::MAX_PRODUCTIONS, "productions", rule.span));
        }
        if rule.body.nesting() > Grammar::MAX_NESTING {
            return Err(too_deep(rule.span));
        }
    }
    Ok(())
}

fn too_deep(span: Span) -> GrammarError {
    too_many(Grammar::MAX_NESTING, "levels of nesting", span)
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

    fn whole(&mut self) -> Result<Vec<Expr>> {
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
                self.names.warnings.push(Warning::new(message, span));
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
        // In `[ a ]+` and `{ a }*` the brackets only group.
        let is_grouping = self.rest.first().is_some_and(|next| {
            next.is_notation(&["*", "+"]) || next.is_notation(&["?"]) && first.is("[")
        });
        if first.is_notation(&["[", "{"]) && !is_grouping {
            item = wrapped(item, if first.is("[") { "?" } else { "*" });
        }
        for _ in 0..2 {
            if let Some(postfix) = self.eat(&["?", "*", "+"]) {
                item = wrapped(item, &postfix.text);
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

fn wrapped(mut body: Expr, postfix: &str) -> Expr {
    if postfix == "+" {
        if let Expr::Sequence(items) = &mut body
            && items.len() == 1
        {
            body = items.remove(0);
        }
        return Expr::OneOrMore(Box::new(body));
    }
    // `a?` and `[ a ]` are the same thing, so they get the same shape.
    if !matches!(body, Expr::Sequence(_) | Expr::Choice(_)) {
        body = Expr::Sequence(vec![body]);
    }
    match postfix {
        "?" => Expr::Optional(Box::new(body)),
        _ => Expr::ZeroOrMore(Box::new(body)),
    }
}

fn unmatched(mark: &Lexeme, problem: &str) -> GrammarError {
    let message = format!("this `{}` {problem}; if it is a terminal, put it in quotes", mark.text);
    GrammarError::new(message, mark.span)
}
