//! ANTLR's parser rules as ours.

use std::collections::{HashMap, HashSet};

use super::{
    file::{Element, Rule, is_token_name},
    tokens::Token,
};
use crate::{
    END, Expr, GrammarError, Grouping, Span, Symbol, Warning,
    model::{grammar::NOTHING, ids::LevelId, precedence::Level},
    read::{builder::Builder, cursor::Result},
};

struct Converter<'r> {
    builder: &'r mut Builder,
    tokens: HashMap<&'r str, &'r Token<'r>>,
    /// The lexer rule that each literal stands for.
    aliases: HashMap<&'r [u32], &'r str>,
    /// The tokens that have had a warning.
    warned: HashSet<String>,
}

pub(super) fn add_rules(
    rules: &[Rule],
    lexical: &[Rule],
    tokens: &[Token<'_>],
    builder: &mut Builder,
) -> Result<()> {
    let mut called = HashSet::new();
    for rule in rules {
        builder.declare_rule(&rule.name, rule.span);
        for (element, _) in &rule.alternatives {
            element.for_each(&mut |part| {
                if let Element::Name(name, _) = part {
                    called.insert(name);
                }
            });
        }
    }
    let aliases =
        lexical.iter().rev().filter_map(|rule| Some((rule.literal()?, rule.name.as_str())));
    let tokens = tokens.iter().map(|token| (token.name, token)).collect();
    let mut converter =
        Converter { builder, tokens, aliases: aliases.collect(), warned: HashSet::new() };
    for (index, rule) in rules.iter().enumerate() {
        converter.builder.grammar.rules[index].labels = rule.labels.clone();
        let levels = levels(rule, converter.builder);
        for ((element, commands), level) in rule.alternatives.iter().zip(levels) {
            if let Some(command) = commands.first() {
                return Err(GrammarError::new(
                    "only a lexer rule can have `->` in ANTLR 4",
                    command.span,
                ));
            }
            let mut body = converter.expr(element, rule.span)?;
            if !called.contains(&rule.name) {
                drop_last_end(&mut body);
            }
            converter.builder.add_alternatives(index, body);
            converter.builder.name_level(index, level);
        }
    }
    Ok(())
}

/// Where a rule starts with itself and ends with itself, its earlier alternatives bind tighter.
fn levels(rule: &Rule, builder: &mut Builder) -> Vec<Option<LevelId>> {
    let is_own = |item: &Element| matches!(item, Element::Name(name, _) if *name == rule.name);
    let open_ends = |(element, _): &(Element, _)| match element {
        Element::Sequence(items) if items.len() > 1 => {
            [&items[0], &items[items.len() - 1]].map(is_own)
        }
        _ => [false; 2],
    };
    let open: Vec<[bool; 2]> = rule.alternatives.iter().map(open_ends).collect();
    let mut levels = vec![None; open.len()];
    if open.iter().any(|ends| ends[0]) && open.iter().any(|ends| ends[1]) {
        for index in (0..open.len()).rev().filter(|&index| open[index].contains(&true)) {
            let is_right = rule.right_associative.contains(&index);
            levels[index] = Some(builder.level(Level {
                grouping: Some(if is_right { Grouping::Right } else { Grouping::Left }),
                name: Some(format!("{}-{}", rule.name, index + 1)),
            }));
        }
    }
    levels
}

/// The input must end after the start rule in any case, so `EOF` there says nothing.
fn drop_last_end(expr: &mut Expr) {
    match expr {
        Expr::Symbol(Symbol::Terminal(END)) => *expr = Expr::Sequence(Vec::new()),
        Expr::Choice(alternatives) => alternatives.iter_mut().for_each(drop_last_end),
        Expr::Sequence(items) => {
            items.last_mut().into_iter().for_each(drop_last_end);
            *expr = Expr::all_of(std::mem::take(items));
        }
        _ => {}
    }
}

impl Converter<'_> {
    fn expr(&mut self, element: &Element, rule: Span) -> Result<Expr> {
        let parts = element.parts().iter().map(|part| self.expr(part, rule));
        let parts: Vec<Expr> = parts.collect::<Result<_>>()?;
        Ok(match element {
            Element::Name(name, _) if name == "EOF" => Expr::Symbol(Symbol::Terminal(END)),
            Element::Name(name, span) if is_token_name(name) => self.token(name, *span)?,
            Element::Name(name, span) => {
                Expr::Symbol(Symbol::Nonterminal(self.builder.known_rule(name, *span)?))
            }
            Element::Literal(codes, span) => {
                let message =
                    "no lexer rule is just this literal, so a parser grammar cannot use it";
                let name =
                    *self.aliases.get(&codes[..]).ok_or(GrammarError::new(message, *span))?;
                self.token(name, *span)?
            }
            Element::Set(_) => {
                return Err(GrammarError::new("only a lexer rule can have a range", rule));
            }
            Element::Any | Element::Not(..) => self.any_but(&parts, rule)?,
            Element::Sequence(_) => Expr::all_of(parts),
            Element::Choice(_) => {
                Expr::Choice(parts.into_iter().map(|part| Expr::all_of([part])).collect())
            }
            // A parser rule that is not greedy prefers another tree, but has the same sentences.
            &Element::Repeat { min, max, .. } => Expr::all_of(parts).repeated(min, max),
        })
    }

    fn token(&mut self, name: &str, span: Span) -> Result<Expr> {
        let (terminal, fault) = match self.tokens.get(name) {
            Some(Token { terminal, shadowed_by, .. }) => (*terminal, shadowed_by.clone()),
            None => {
                let known = self.builder.lookup(name).and_then(Symbol::terminal);
                let terminal =
                    known.map_or_else(|| self.builder.declare_class(name, NOTHING, span), Ok)?;
                (terminal, Some("no lexer rule gives it to the parser".into()))
            }
        };
        if let Some(fault) = fault.filter(|_| self.warned.insert(name.into())) {
            self.builder
                .warnings
                .push(Warning::new(format!("the token {name} can never match: {fault}"), span));
        }
        Ok(Expr::Symbol(Symbol::Terminal(terminal)))
    }

    fn any_but(&mut self, left_out: &[Expr], rule: Span) -> Result<Expr> {
        let mut excluded = HashSet::new();
        left_out.iter().for_each(|part| {
            part.for_each_symbol(&mut |symbol| _ = excluded.insert(symbol.terminal()))
        });
        if excluded.contains(&None) {
            return Err(GrammarError::new("`~` takes tokens, and not a parser rule", rule));
        }
        let all = self.tokens.values().map(|token| token.terminal);
        let mut members: Vec<usize> =
            all.filter(|&terminal| !excluded.contains(&Some(terminal))).collect();
        members.sort_unstable();
        if members.is_empty() {
            members.push(self.builder.pattern(NOTHING, rule)?);
        }
        Ok(Expr::any_of(members))
    }
}
