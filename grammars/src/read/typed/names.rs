//! Says which rule or terminal each name of a file is, and applies the directives.

use std::collections::{HashMap, HashSet};

use super::{
    layout::{Definition, Layout},
    lexeme::{Kind, Lexeme, span_of},
    meanings::Written,
};
use crate::{
    GrammarError, Symbol, Warning,
    read::{
        builder::{Builder, no_such_rule},
        cursor::Result,
    },
};

pub(super) struct Names {
    pub(super) builder: Builder,
    /// The terminals that are somewhere written without quotes.
    pub(super) unquoted: HashMap<usize, Written>,
    /// Names that are always in angle brackets, so that the bare word is a keyword.
    only_angled: HashSet<String>,
    /// Whether an undefined bare word was meant as a rule, judging by how the others are written.
    is_like_rule: fn(&str) -> bool,
    /// The tokens that `%token` declares.
    declared: HashSet<String>,
    is_yacc: bool,
}

impl Names {
    /// Declares the rules, the start first. A name that is just a pattern is a token class.
    pub(super) fn new(layout: &Layout, quoted: bool) -> Result<Self> {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for definition in &layout.definitions {
            *counts.entry(&definition.name.text).or_default() += 1;
        }
        let mut builder = Builder::new();
        for Definition { name, body, .. } in start(layout)?.into_iter().chain(&layout.definitions) {
            match &body[..] {
                _ if builder.lookup(&name.text).is_some() => {}
                [regex] if regex.kind == Kind::Pattern && counts[name.text.as_str()] == 1 => {
                    builder.declare_class(&name.text, &regex.text, name.span)?;
                }
                _ => _ = builder.declare_rule(&name.text, name.span),
            }
        }
        let tokens = layout.directives.iter().filter(|words| words[0].text == "token").flatten();
        let is_capitalised = |name: &str| name.starts_with(char::is_uppercase);
        let mut heads = layout.definitions.iter().map(|rule| &rule.name);
        let has_capitals = heads.all(|name| name.kind == Kind::Word && is_capitalised(&name.text));
        Ok(Self {
            builder,
            is_yacc: layout.is_yacc,
            unquoted: HashMap::new(),
            only_angled: only_angled(layout),
            is_like_rule: match () {
                () if quoted => |_| true,
                () if has_capitals => is_capitalised,
                () => |_| false,
            },
            declared: tokens.map(|token| token.text.clone()).collect(),
        })
    }

    /// What a lexeme stands for. One that nothing defines becomes a terminal.
    pub(super) fn symbol(&mut self, lexeme: &Lexeme) -> Result<Symbol> {
        let Lexeme { kind, text, span, .. } = lexeme;
        let is_keyword = *kind == Kind::Word && self.only_angled.contains(text);
        if let Some(symbol) = self.builder.lookup(text).filter(|_| lexeme.is_name() && !is_keyword)
        {
            return Ok(symbol);
        }
        if *kind == Kind::Pattern {
            return self.builder.pattern(text, *span).map(Symbol::Terminal);
        }
        let is_new = self.builder.known_literal(text).is_none();
        let terminal = self.builder.literal(text, *span)?;
        let is_like_rule =
            *kind == Kind::Word && !is_keyword && !lexeme.is_number() && (self.is_like_rule)(text);
        if is_new && (*kind == Kind::Angled || is_like_rule) && !self.declared.contains(text) {
            self.builder.grammar.undefined.push(terminal);
        }
        match kind {
            Kind::Word => _ = self.unquoted.entry(terminal).or_insert(Written::Bare),
            Kind::Angled => _ = self.unquoted.insert(terminal, Written::Angled),
            Kind::Prose => _ = self.unquoted.insert(terminal, Written::Prose),
            _ => {}
        }
        Ok(Symbol::Terminal(terminal))
    }

    // given: %expect 1⏎S : 'a' ;
    // reads: S = "a" ;
    // warns: is ignored
    pub(super) fn apply(&mut self, directive: &[Lexeme]) -> Result<()> {
        let span = span_of(directive);
        let expected = |form: &str| Err(GrammarError::new(format!("expected `{form}`"), span));
        match (directive[0].text.as_str(), &directive[1..]) {
            ("skip", [regex]) if regex.kind == Kind::Pattern => {
                self.builder.skip(&regex.text, regex.span)?;
            }
            ("ignore-case", []) => self.builder.grammar.ignore_case = true,
            ("nest", [rule, item]) => {
                let (rule, symbol) = (self.rule(rule)?, self.symbol(item)?);
                self.builder.nest(rule, symbol, item.span)?;
            }
            ("recover", [caller, callee, tokens @ ..]) => {
                let (caller, callee) = (self.rule(caller)?, self.rule(callee)?);
                let tokens = tokens.iter().map(|token| Ok((self.symbol(token)?, token.span)));
                let tokens: Vec<_> = tokens.collect::<Result<_>>()?;
                self.builder.recover(caller, callee, &tokens)?;
            }
            ("skip", _) => return expected("%skip /PATTERN/ ;"),
            ("ignore-case", _) => return expected("%ignore-case ;"),
            ("nest", _) => return expected("%nest RULE ITEM ;"),
            ("recover", _) => return expected("%recover CALLER CALLEE TOKEN… ;"),
            ("start" | "token" | "type" | "union", _) => {}
            // One warning for the whole file tells what is left out of it.
            _ if self.is_yacc => {}
            (name, _) => {
                self.builder.warnings.push(Warning::new(format!("`%{name}` is ignored"), span));
            }
        }
        Ok(())
    }

    fn rule(&self, name: &Lexeme) -> Result<usize> {
        self.builder.known_rule(&name.text, name.span)
    }
}

/// The rule that `%start` or a header names.
fn start(layout: &Layout) -> Result<Option<&Definition>> {
    let directive = layout.directives.iter().find(|words| words[0].text == "start");
    let named = directive.and_then(|words| words.iter().rfind(|name| name.is_name()));
    let definition = |name: &Lexeme| {
        let found = layout.definitions.iter().find(|rule| rule.name.text == name.text);
        found.ok_or_else(|| no_such_rule(&name.text, name.span))
    };
    named.or(layout.start.as_ref()).map(definition).transpose()
}

// given: <S> ::= <if>⏎<if> ::= if <S>
// reads: S = if ; if = "if" S ;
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
