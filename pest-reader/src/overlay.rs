//! Writes the rules that are laid over a grammar in pest's notation, so that pest reads them too.
//!
//! Between its literals, patterns and calls, such a rule works as pest's own do. A pattern takes its
//! longest match, so it is written as the states of its automaton.

use std::collections::{BTreeMap, HashMap};

use quartet_grammars::{
    Expr, GrammarError, Span, Symbol, TerminalKind,
    parts::{CharSet, Pattern, Table, pattern_of},
    reader_parts::Apart,
};

use crate::{
    file::{Addition, Result},
    outline::SKIPPED,
};

/// How the names of the rules for patterns begin. They leave no pair in a tree.
pub(crate) const HELPER: &str = "_pattern_";

const NOTHING: &str = "'b'..'a'";

/// pest's optimizer takes time that grows with the cube of a choice's length.
const LONGEST_CHOICE: usize = 10;

pub(crate) fn additions(apart: &Apart) -> Result<Vec<Addition>> {
    let mut writer =
        Writer { apart, additions: Vec::new(), sets: HashMap::new(), span: Span::default() };
    for rule in &apart.grammar.rules()[..apart.defined] {
        writer.span = rule.span;
        let body = writer.expr(&rule.body)?;
        writer.add(rule.name.clone(), "", body);
    }
    if let Some(regex) = &apart.skip {
        writer.span = Span::default();
        let skipped = writer.pattern(&Pattern::of_regex(regex, writer.span)?, Table::of_tokens)?;
        writer.add(SKIPPED[0].into(), "_", skipped);
        writer.add(SKIPPED[1].into(), "_", NOTHING.into());
    }
    Ok(writer.additions)
}

struct Writer<'a> {
    apart: &'a Apart,
    additions: Vec<Addition>,
    /// How each set so far is written.
    sets: HashMap<CharSet, String>,
    /// The place of the rule at hand.
    span: Span,
}

impl Writer<'_> {
    fn add(&mut self, name: String, modifier: &'static str, body: String) {
        self.additions.push(Addition { name, modifier, body, span: self.span });
    }

    fn expr(&mut self, expr: &Expr) -> Result<String> {
        let grammar = &self.apart.grammar;
        let mut all = |parts: &mut dyn Iterator<Item = &Expr>| {
            parts.map(|part| self.expr(part)).collect::<Result<Vec<_>>>()
        };
        Ok(match expr {
            &Expr::Symbol(Symbol::Nonterminal(rule)) => grammar.rules()[rule].name.clone(),
            &Expr::Symbol(Symbol::Terminal(index)) => match &grammar.terminals()[index] {
                end if end.kind == TerminalKind::End => "EOI".into(),
                text if text.kind == TerminalKind::Literal => {
                    format!("\"{}\"", escaped(&text.name))
                }
                pattern => self.pattern(&pattern_of(grammar, pattern)?, Table::new)?,
            },
            Expr::Sequence(items) if items.is_empty() => "\"\"".into(),
            Expr::Sequence(items) => format!("({})", all(&mut items.iter())?.join(" ~ ")),
            Expr::Choice(ways) => {
                // An empty alternative always matches, so pest wants it last.
                let (empty, others): (Vec<_>, Vec<_>) =
                    ways.iter().partition(|way| **way == Expr::Sequence(Vec::new()));
                format!(
                    "({})",
                    all(&mut others.into_iter().chain(empty.first().copied()))?.join(" | ")
                )
            }
            Expr::Optional(body) => format!("({})?", self.expr(body)?),
            Expr::ZeroOrMore(body) => format!("({})*", self.expr(body)?),
            Expr::OneOrMore(body) => format!("({})+", self.expr(body)?),
            Expr::Counted { min, max, body } => {
                let max = max.map(|max| max.to_string()).unwrap_or_default();
                format!("({}){{{min},{max}}}", self.expr(body)?)
            }
            _ => return Err(GrammarError::new("pest has no way to say this", self.span)),
        })
    }

    /// Adds the rules for a pattern, and gives the name to call.
    fn pattern<E>(
        &mut self,
        pattern: &Pattern,
        table: fn(&[&Pattern]) -> std::result::Result<Table, E>,
    ) -> Result<String> {
        let message = "this pattern is too intricate for pest, or looks at the text before it";
        let table = table(&[pattern]).map_err(|_| GrammarError::new(message, self.span))?;
        let alike = table.first_alike(<[usize]>::is_empty);
        let name = format!("{HELPER}{}", self.additions.len() + 1);
        self.add(name.clone(), "@", format!("{name}_0"));
        for row in (0..alike.len()).filter(|&row| row == 0 || alike[row] == Some(row)) {
            let (mut edges, mut ends_before) = (BTreeMap::<_, CharSet>::new(), CharSet::default());
            for (cell, class) in table.rows[row].iter().zip(&table.classes) {
                if let Some(target) = cell.next.and_then(|next| alike[next]) {
                    edges.entry(target).or_default().add(class);
                }
                if !cell.matched.is_empty() {
                    ends_before.add(class);
                }
            }
            let ends_text = !table.rows[row][table.classes.len()].matched.is_empty();
            let endings = match (ends_text, ends_before.is_empty()) {
                (true, _) if ends_before.is_all() => vec!["\"\"".into()],
                (true, _) => vec![format!("!{}", self.set(&ends_before.complement()))],
                (false, false) => vec![format!("&{}", self.set(&ends_before))],
                (false, true) => Vec::new(),
            };
            // A loop needs no stack, and can be one if no round is ever given back.
            let is_plain = endings.is_empty() || ends_text && ends_before.is_all();
            let rounds = is_plain.then(|| edges.remove(&row)).flatten();
            let rounds =
                rounds.map(|round| format!("{}* ~ ", self.set(&round))).unwrap_or_default();
            let steps = edges.iter().map(|(to, read)| format!("{} ~ {name}_{to}", self.set(read)));
            let ways = Vec::from_iter(steps.chain(endings)).join(" | ");
            let ways = if ways.is_empty() { NOTHING } else { &ways };
            self.add(format!("{name}_{row}"), "_", format!("{rounds}({ways})"));
        }
        Ok(name)
    }

    fn set(&mut self, set: &CharSet) -> String {
        if let Some(known) = self.sets.get(set) {
            return known.clone();
        }
        let range = |(low, high): &(char, char)| {
            format!("'{}'..'{}'", escaped(&low.to_string()), escaped(&high.to_string()))
        };
        let mut ways = Vec::from_iter(set.ranges().iter().map(range));
        while ways.len() > LONGEST_CHOICE {
            let named = |some: &[String]| {
                let name = format!("{HELPER}{}", self.additions.len() + 1);
                self.add(name.clone(), "_", some.join(" | "));
                name
            };
            ways = ways.chunks(LONGEST_CHOICE).map(named).collect();
        }
        self.sets.entry(set.clone()).or_insert(format!("({})", ways.join(" | "))).clone()
    }
}

fn escaped(text: &str) -> String {
    text.chars().map(|character| format!("\\u{{{:02X}}}", u32::from(character))).collect()
}
