//! Puts a grammar together for any reader, and holds it to the limits.

use std::collections::HashMap;

use super::cursor::Result;
pub(super) use crate::model::limits::{too_deep, too_many};
use crate::{
    END, Expr, Grammar, GrammarError, Rule, Span, Symbol, Terminal, TerminalKind, Warning,
    automata::pattern::Pattern,
    model::{
        grammar::{Opener, RecoveryHint, is_word},
        ids::{Id, LevelId, RuleId},
        precedence::Level,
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

    /// Goes on with a grammar that has been read.
    pub(super) fn resume(mut grammar: Grammar) -> Self {
        let mut builder = Self::new();
        for (index, terminal) in grammar.terminals.iter().enumerate() {
            match &terminal.kind {
                TerminalKind::Literal => _ = builder.literals.insert(terminal.name.clone(), index),
                TerminalKind::Pattern(regex) if terminal.inline.is_some() => {
                    builder.patterns.insert(regex.clone(), index);
                }
                TerminalKind::Pattern(_) => {
                    builder.define(terminal.bare_name(), Symbol::Terminal(index))
                }
                TerminalKind::End => {}
            }
            terminal.alias.iter().for_each(|alias| builder.define(alias, Symbol::Terminal(index)));
        }
        for (index, rule) in grammar.rules.iter_mut().enumerate() {
            builder.define(&rule.name, Symbol::Nonterminal(index));
            rule.body = Expr::Choice(rule.body.alternatives().to_vec());
        }
        Self { grammar, ..builder }
    }

    pub(super) fn define(&mut self, name: &str, symbol: Symbol) {
        self.defined.insert(name.into(), symbol);
    }

    /// Every name that [`lookup`](Self::lookup) or [`known_literal`](Self::known_literal) finds.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.defined.keys().chain(self.literals.keys()).map(String::as_str)
    }

    /// From now on, this literal's text makes a new terminal.
    pub(super) fn forget_literal(&mut self, terminal: usize) {
        self.literals.retain(|_, literal| *literal != terminal);
    }

    /// Gives a terminal another name and spelling. It keeps its place and its level.
    pub(super) fn respell(&mut self, terminal: usize, name: String, kind: TerminalKind) {
        if kind == TerminalKind::Literal {
            self.literals.insert(name.clone(), terminal);
        }
        let old = &mut self.grammar.terminals[terminal];
        *old = Terminal { level: old.level, ..Terminal::new(name, kind, old.span) };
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
        self.grammar.rules.push(Rule::new(name.into(), Expr::Choice(Vec::new()), span));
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

    /// Adds a level of precedence that binds tighter than all so far.
    pub(super) fn level(&mut self, level: Level) -> LevelId {
        self.grammar.precedence.levels.push(level)
    }

    pub(super) fn give_level(&mut self, terminal: usize, level: LevelId, span: Span) -> Result<()> {
        match self.grammar.terminals[terminal].level.replace(level) {
            Some(_) => Err(GrammarError::new("this token has a level of precedence already", span)),
            None => Ok(()),
        }
    }

    /// `%prec`, for the last alternative that the rule has so far.
    pub(super) fn name_level(&mut self, rule: usize, level: Option<LevelId>) {
        let Rule { body, levels, .. } = &mut self.grammar.rules[rule];
        if level.is_some() {
            levels.resize(body.alternatives().len() - 1, None);
            levels.push(level);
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
        self.grammar.openers.push(Opener { rule: RuleId::new(rule), item });
        Ok(())
    }

    pub(super) fn recover(
        &mut self,
        caller: usize,
        callee: usize,
        tokens: &[(Symbol, Span)],
    ) -> Result<()> {
        let terminal = |&(symbol, span): &(Symbol, Span)| {
            symbol.token().ok_or_else(|| GrammarError::new("expected a token, not a rule", span))
        };
        let terminals = tokens.iter().map(terminal).collect::<Result<_>>()?;
        let [caller, callee] = [caller, callee].map(RuleId::new);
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

pub(super) fn no_such_rule(name: &str, span: Span) -> GrammarError {
    GrammarError::new(format!("no rule is named `{name}`"), span)
}
