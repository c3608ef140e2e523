//! Gives each name and terminal of a file its index, and applies the directives.

use std::collections::{HashMap, HashSet};

use super::{
    layout::{Definition, Layout},
    lexeme::{Kind, Lexeme, span_of},
};
use crate::{
    Expr, Grammar, GrammarError, Rule, Span, Symbol, Terminal, TerminalKind, Warning,
    model::grammar::{Opener, RecoveryHint},
    read::too_many,
};

/// The grammar so far, and what its names stand for.
pub(super) struct Names {
    pub(super) grammar: Grammar,
    pub(super) warnings: Vec<Warning>,
    defined: HashMap<String, Symbol>,
    literals: HashMap<String, usize>,
    /// Patterns written inside a rule.
    patterns: HashMap<String, usize>,
    /// Names that are always in angle brackets, so that the bare word is a keyword.
    only_angled: HashSet<String>,
    /// Whether an undefined bare word was meant as a rule, judging by how the others are written.
    is_like_rule: fn(&str) -> bool,
    /// The tokens that `%token` declares.
    declared: HashSet<String>,
}

impl Names {
    pub(super) fn new(layout: &Layout, quoted: bool) -> Result<Self, GrammarError> {
        let tokens = layout.directives.iter().filter(|words| words[0].text == "token").flatten();
        let is_capitalised = |name: &str| name.starts_with(char::is_uppercase);
        let mut names = Self {
            grammar: Grammar::without_rules(),
            warnings: Vec::new(),
            defined: HashMap::new(),
            literals: HashMap::new(),
            patterns: HashMap::new(),
            only_angled: only_angled(layout),
            is_like_rule: match &layout.definitions[..] {
                _ if quoted => |_| true,
                all if all.iter().all(|rule| {
                    rule.name.kind == Kind::Word && is_capitalised(&rule.name.text)
                }) =>
                {
                    is_capitalised
                }
                _ => |_| false,
            },
            declared: tokens.map(|token| token.text.clone()).collect(),
        };
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for definition in &layout.definitions {
            check_length(&definition.name)?;
            *counts.entry(&definition.name.text).or_default() += 1;
        }
        let start = start(layout)?;
        let is_start = |definition: &&Definition| {
            start.is_some_and(|start| start.text == definition.name.text)
        };
        for Definition { name, body, .. } in
            layout.definitions.iter().find(is_start).into_iter().chain(&layout.definitions)
        {
            match &body[..] {
                _ if names.defined.contains_key(&name.text) => {}
                [regex] if regex.kind == Kind::Pattern && counts[name.text.as_str()] == 1 => {
                    let terminal = names.class(&name.text, regex, name.span)?;
                    names.defined.insert(name.text.clone(), Symbol::Terminal(terminal));
                }
                _ => names.declare_rule(name),
            }
        }
        names.grammar.defines_epsilon = names.defined.contains_key("ε");
        Ok(names)
    }

    fn declare_rule(&mut self, name: &Lexeme) {
        self.defined.insert(name.text.clone(), Symbol::Nonterminal(self.grammar.rules.len()));
        self.grammar.rules.push(Rule {
            name: name.text.clone(),
            body: Expr::Choice(Vec::new()),
            span: name.span,
        });
    }

    /// The rule that a definition adds to; `None` for a token class.
    pub(super) fn rule(&self, name: &Lexeme) -> Option<usize> {
        self.defined.get(&name.text)?.nonterminal()
    }

    /// What a lexeme stands for. One that nothing defines becomes a terminal.
    pub(super) fn symbol(&mut self, lexeme: &Lexeme) -> Result<Symbol, GrammarError> {
        let Lexeme { kind, text, span, .. } = lexeme;
        let is_keyword = *kind == Kind::Word && self.only_angled.contains(text);
        if let Some(&symbol) = self.defined.get(text).filter(|_| lexeme.is_name() && !is_keyword) {
            return Ok(symbol);
        }
        if *kind == Kind::Pattern {
            return self.inline_pattern(lexeme).map(Symbol::Terminal);
        }
        if let Some(&known) = self.literals.get(text) {
            return Ok(Symbol::Terminal(known));
        }
        check_length(lexeme)?;
        let terminal = self.terminal(text.clone(), TerminalKind::Literal, *span)?;
        self.literals.insert(text.clone(), terminal);
        let is_like_rule =
            *kind == Kind::Word && !is_keyword && !lexeme.is_number() && (self.is_like_rule)(text);
        if (*kind == Kind::Angled || is_like_rule) && !self.declared.contains(text) {
            self.grammar.undefined.push(terminal);
        } else if *kind == Kind::Prose {
            self.warnings
                .push(Warning::new("this description is read as one opaque terminal", *span));
        }
        Ok(Symbol::Terminal(terminal))
    }

    fn inline_pattern(&mut self, regex: &Lexeme) -> Result<usize, GrammarError> {
        if let Some(&known) = self.patterns.get(&regex.text) {
            return Ok(known);
        }
        let mut name = format!("pattern{}", self.patterns.len() + 1);
        while self.defined.contains_key(&name) {
            name.push('\'');
        }
        let terminal = self.class(&name, regex, regex.span)?;
        self.patterns.insert(regex.text.clone(), terminal);
        Ok(terminal)
    }

    fn class(&mut self, name: &str, regex: &Lexeme, span: Span) -> Result<usize, GrammarError> {
        if regex_syntax::ast::parse::Parser::new().parse(&regex.text).is_err() {
            let message =
                "this pattern is malformed: the grammar can be analysed, but not parsed by";
            self.warnings.push(Warning::new(message, regex.span));
        }
        self.terminal(format!("<{name}>"), TerminalKind::Pattern(regex.text.clone()), span)
    }

    fn terminal(
        &mut self,
        name: String,
        kind: TerminalKind,
        span: Span,
    ) -> Result<usize, GrammarError> {
        let terminals = &mut self.grammar.terminals;
        if terminals.len() > Grammar::MAX_TERMINALS {
            return Err(too_many(Grammar::MAX_TERMINALS, "terminals", span));
        }
        if name == terminals[crate::END].name {
            return Err(GrammarError::new(
                "`<end>` is kept for the end of the input: choose another name",
                span,
            ));
        }
        terminals.push(Terminal::new(name, kind, span));
        Ok(terminals.len() - 1)
    }

    pub(super) fn apply(&mut self, directive: &[Lexeme]) -> Result<(), GrammarError> {
        let span = span_of(directive);
        let expected = |form: &str| Err(GrammarError::new(format!("expected `{form}`"), span));
        match (directive[0].text.as_str(), &directive[1..]) {
            ("skip", _) if self.grammar.skip.is_some() => {
                return Err(GrammarError::new(
                    "there is a `%skip` already: join the two with `|`",
                    span,
                ));
            }
            ("skip", [regex]) if regex.kind == Kind::Pattern => {
                self.grammar.skip = Some((regex.text.clone(), regex.span))
            }
            ("ignore-case", []) => self.grammar.ignore_case = true,
            ("nest", [rule, item]) => {
                let (rule, item) = (self.known_rule(rule)?, self.symbol(item)?);
                if !self.grammar.rules[rule].body.mentions(item) {
                    return Err(GrammarError::new("the rule has no such item", directive[2].span));
                }
                self.grammar.openers.push(Opener { rule, item });
            }
            ("recover", [caller, callee, tokens @ ..]) => {
                let (caller, callee) = (self.known_rule(caller)?, self.known_rule(callee)?);
                let terminals = tokens.iter().map(|token| {
                    let terminal = self.symbol(token)?.terminal();
                    terminal.ok_or_else(|| {
                        GrammarError::new("expected a token, not a rule", token.span)
                    })
                });
                let terminals = terminals.collect::<Result<_, _>>()?;
                self.grammar.recovery_hints.push(RecoveryHint { caller, callee, terminals });
            }
            ("skip", _) => return expected("%skip /PATTERN/ ;"),
            ("ignore-case", _) => return expected("%ignore-case ;"),
            ("nest", _) => return expected("%nest RULE ITEM ;"),
            ("recover", _) => return expected("%recover CALLER CALLEE TOKEN… ;"),
            ("start" | "token" | "type" | "union", _) => {}
            (name, _) => self.warnings.push(Warning::new(format!("`%{name}` is ignored"), span)),
        }
        Ok(())
    }

    fn known_rule(&self, name: &Lexeme) -> Result<usize, GrammarError> {
        self.rule(name).ok_or_else(|| no_such_rule(name))
    }
}

/// The name that `%start` or a header gives.
fn start(layout: &Layout) -> Result<Option<&Lexeme>, GrammarError> {
    let directive = layout.directives.iter().find(|words| words[0].text == "start");
    let start = directive
        .and_then(|words| words.iter().rfind(|name| name.is_name()))
        .or(layout.start.as_ref());
    match start {
        Some(name) if layout.definitions.iter().all(|rule| rule.name.text != name.text) => {
            Err(no_such_rule(name))
        }
        _ => Ok(start),
    }
}

/// In `<if> ::= if <condition> …`, the bare word is not the rule.
fn only_angled(layout: &Layout) -> HashSet<String> {
    let heads = || layout.definitions.iter().map(|definition| &definition.name);
    let is_angled = |name: &&Lexeme| name.kind == Kind::Angled;
    let mut used = layout.lexemes().filter(is_angled).peekable();
    let start = heads().next().filter(is_angled).filter(|_| used.peek().is_some());
    let mut names: HashSet<String> = used.chain(start).map(|name| name.text.clone()).collect();
    for bare in heads().filter(|name| !is_angled(name)) {
        names.remove(&bare.text);
    }
    names
}

fn no_such_rule(name: &Lexeme) -> GrammarError {
    GrammarError::new(format!("no rule is named `{}`", name.text), name.span)
}

fn check_length(name: &Lexeme) -> Result<(), GrammarError> {
    if name.text.len() > Grammar::MAX_NAME {
        return Err(too_many(Grammar::MAX_NAME, "bytes in a name", name.span));
    }
    Ok(())
}
