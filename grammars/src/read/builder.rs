//! Puts a grammar together for any reader, and holds it to the limits.

use std::{
    collections::{HashMap, HashSet},
    fmt::Display,
};

use super::cursor::Result;
use crate::{
    END, Expr, Grammar, GrammarError, Rule, Span, Symbol, Terminal, TerminalKind, Warning,
    model::{
        grammar::{Opener, RecoveryHint, is_word},
        pattern::Pattern,
        print,
    },
};

/// The grammar so far, and what its names stand for.
pub(super) struct Builder {
    pub(super) grammar: Grammar,
    pub(super) warnings: Vec<Warning>,
    defined: HashMap<String, Symbol>,
    literals: HashMap<String, usize>,
    /// Patterns written inside a rule.
    patterns: HashMap<String, usize>,
}

impl Builder {
    pub(super) fn new() -> Self {
        Self {
            grammar: Grammar::without_rules(),
            warnings: Vec::new(),
            defined: HashMap::new(),
            literals: HashMap::new(),
            patterns: HashMap::new(),
        }
    }

    /// The rule or the token class of this name.
    pub(super) fn lookup(&self, name: &str) -> Option<Symbol> {
        self.defined.get(name).copied()
    }

    pub(super) fn known_rule(&self, name: &str, span: Span) -> Result<usize> {
        self.lookup(name).and_then(Symbol::nonterminal).ok_or_else(|| no_such_rule(name, span))
    }

    /// Adds a rule that has no alternatives yet.
    pub(super) fn declare_rule(&mut self, name: &str, span: Span) -> usize {
        let index = self.grammar.rules.len();
        self.defined.insert(name.into(), Symbol::Nonterminal(index));
        self.grammar.rules.push(Rule { name: name.into(), body: Expr::Choice(Vec::new()), span });
        index
    }

    pub(super) fn add_alternatives(&mut self, rule: usize, body: Expr) {
        if let Expr::Choice(all) = &mut self.grammar.rules[rule].body {
            match body {
                Expr::Choice(alternatives) => all.extend(alternatives),
                _ => all.push(Expr::all_of([body])),
            }
        }
    }

    pub(super) fn declare_class(&mut self, name: &str, regex: &str, span: Span) -> Result<usize> {
        let terminal = self.class(name, regex, span)?;
        self.defined.insert(name.into(), Symbol::Terminal(terminal));
        Ok(terminal)
    }

    pub(super) fn known_literal(&self, text: &str) -> Option<usize> {
        self.literals.get(text).copied()
    }

    pub(super) fn literal(&mut self, text: &str, span: Span) -> Result<usize> {
        if let Some(known) = self.known_literal(text) {
            return Ok(known);
        }
        let terminal = self.terminal(Terminal::new(text, TerminalKind::Literal, span))?;
        self.literals.insert(text.into(), terminal);
        Ok(terminal)
    }

    /// `"text"i`. It is a pattern, so it must come before the classes to win as a literal does.
    pub(super) fn any_case_literal(&mut self, text: &str, span: Span) -> Result<usize> {
        let whole_word = is_word(text) && !self.grammar.over_characters;
        let regex =
            format!("{}{}", Pattern::any_case(text), if whole_word { r"(?-u:\b)" } else { "" });
        self.inline(text, regex, format!("{}i", print::literal(text)), span)
    }

    /// A pattern that is written inside a rule. As a token it needs a name, and is given one.
    pub(super) fn pattern(&mut self, regex: &str, span: Span) -> Result<usize> {
        if self.grammar.over_characters {
            return self.inline("", regex.into(), format!("/{regex}/"), span);
        }
        if let Some(&known) = self.patterns.get(regex) {
            return Ok(known);
        }
        let mut name = format!("pattern{}", self.patterns.len() + 1);
        while self.defined.contains_key(&name) {
            name.push('\'');
        }
        let terminal = self.class(&name, regex, span)?;
        self.patterns.insert(regex.into(), terminal);
        Ok(terminal)
    }

    fn inline(&mut self, name: &str, regex: String, written: String, span: Span) -> Result<usize> {
        if let Some(&known) = self.patterns.get(&regex) {
            return Ok(known);
        }
        let terminal = Terminal::new(name, TerminalKind::Pattern(regex.clone()), span);
        let terminal = self.terminal(Terminal { inline: Some(written), ..terminal })?;
        self.patterns.insert(regex, terminal);
        Ok(terminal)
    }

    fn class(&mut self, name: &str, regex: &str, span: Span) -> Result<usize> {
        if regex_syntax::ast::parse::Parser::new().parse(regex).is_err() {
            let message =
                "this pattern is malformed: the grammar can be analysed, but not parsed by";
            self.warnings.push(Warning::new(message, span));
        }
        self.terminal(Terminal::new(format!("<{name}>"), TerminalKind::Pattern(regex.into()), span))
    }

    fn terminal(&mut self, terminal: Terminal) -> Result<usize> {
        let terminals = &mut self.grammar.terminals;
        if terminals.len() > Grammar::MAX_TERMINALS {
            return Err(too_many(Grammar::MAX_TERMINALS, "terminals", terminal.span));
        }
        if terminal.name == terminals[END].name {
            let message = "`<end>` is kept for the end of the input: choose another name";
            return Err(GrammarError::new(message, terminal.span));
        }
        terminals.push(terminal);
        Ok(terminals.len() - 1)
    }

    pub(super) fn skip(&mut self, regex: &str, span: Span) -> Result<()> {
        match self.grammar.skip.replace((regex.into(), span)) {
            Some(_) => {
                Err(GrammarError::new("there is a `%skip` already: join the two with `|`", span))
            }
            None => Ok(()),
        }
    }

    /// `%nest`, once the rule has its alternatives. `span` is the item's.
    pub(super) fn nest(&mut self, rule: usize, item: Symbol, span: Span) -> Result<()> {
        if !self.grammar.rules[rule].body.mentions(item) {
            return Err(GrammarError::new("the rule has no such item", span));
        }
        self.grammar.openers.push(Opener { rule, item });
        Ok(())
    }

    pub(super) fn recover(
        &mut self,
        caller: usize,
        callee: usize,
        tokens: &[(Symbol, Span)],
    ) -> Result<()> {
        let terminal = |&(symbol, span): &(Symbol, Span)| {
            symbol.terminal().ok_or_else(|| GrammarError::new("expected a token, not a rule", span))
        };
        let terminals = tokens.iter().map(terminal).collect::<Result<_>>()?;
        self.grammar.recovery_hints.push(RecoveryHint { caller, callee, terminals });
        Ok(())
    }

    /// Lets every literal so far match at the start of a longer word.
    pub(super) fn run_together(&mut self) {
        self.grammar.terminals.iter_mut().for_each(|terminal| terminal.whole_word = false);
    }

    pub(super) fn finish(mut self) -> Result<(Grammar, Vec<Warning>)> {
        for rule in &mut self.grammar.rules {
            if let Expr::Choice(all) = &mut rule.body {
                rule.body = Expr::one_of(std::mem::take(all));
            }
        }
        self.grammar.defines_epsilon = self.defined.contains_key("ε");
        self.grammar.check_limits()?;
        Ok((self.grammar, self.warnings))
    }
}

impl Grammar {
    pub(crate) fn check_limits(&self) -> Result<()> {
        if self.rules.is_empty() {
            return Err(GrammarError::new("the grammar has no rule", Span::default()));
        }
        let rules = self.rules.iter().map(|rule| (rule.name.as_str(), rule.span));
        let terminals = self.terminals.iter().map(|terminal| (terminal.bare_name(), terminal.span));
        if let Some((_, span)) =
            rules.chain(terminals).find(|(name, _)| name.len() > Self::MAX_NAME)
        {
            return Err(too_many(Self::MAX_NAME, "bytes in a name", span));
        }
        let (mut symbols, mut productions, mut sets) = (0_usize, 0, HashSet::new());
        for Rule { body, span, .. } in &self.rules {
            symbols = symbols.saturating_add(body.symbols());
            if symbols > Self::MAX_SYMBOLS {
                return Err(too_many(Self::MAX_SYMBOLS, "symbols", *span));
            }
            productions += body.productions() + members_of_new_sets(body, &mut sets);
            if productions > Self::MAX_PRODUCTIONS {
                return Err(too_many(Self::MAX_PRODUCTIONS, "productions", *span));
            }
            if body.nesting() > Self::MAX_NESTING {
                return Err(too_deep(*span));
            }
        }
        Ok(())
    }
}

fn members_of_new_sets<'e>(expr: &'e Expr, seen: &mut HashSet<&'e [usize]>) -> usize {
    match expr {
        Expr::AnyOf(members) if seen.insert(members) => members.len(),
        _ => expr.parts().iter().map(|part| members_of_new_sets(part, seen)).sum(),
    }
}

pub(super) fn no_such_rule(name: &str, span: Span) -> GrammarError {
    GrammarError::new(format!("no rule is named `{name}`"), span)
}

/// The error for a grammar that has more than `limit` of `what`.
pub fn too_many(limit: usize, what: impl Display, span: Span) -> GrammarError {
    GrammarError::new(format!("the grammar is too big: the limit is {limit} {what}"), span)
}

pub(super) fn too_deep(span: Span) -> GrammarError {
    too_many(Grammar::MAX_NESTING, "levels of nesting", span)
}
