//! Says which rule or terminal each name of a file is, and applies the directives.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::{
    layout::{Definition, Layout},
    lexeme::{Kind, Lexeme, span_of},
    meanings::{Written, may_be_keyword},
};
use crate::{
    GrammarError, PieceKind, Symbol, Warning,
    automata::pattern::Pattern,
    model::{ids::LevelId, precedence::Level},
    read::{
        builder::{Builder, no_such_rule},
        cursor::Result,
    },
};

pub(super) struct Names {
    pub(super) builder: Builder,
    /// The terminals that are somewhere written without quotes.
    pub(super) unquoted: BTreeMap<usize, Written>,
    /// Names that are always in angle brackets, so that the bare word is a keyword.
    only_angled: HashSet<String>,
    /// Whether an undefined bare word was meant as a rule, judging by how the others are written.
    is_like_rule: fn(&str) -> bool,
    /// The bare words such as `int` that may be keywords.
    keywords: HashSet<String>,
    /// The tokens that `%token` declares.
    declared: HashSet<String>,
    /// The level of each symbol that `%left` and its like list.
    levels: HashMap<String, LevelId>,
    /// Each `%prec`: its rule, the index of its alternative, and what it names.
    pub(super) precs: Vec<(usize, usize, Lexeme)>,
}

impl Names {
    /// Declares the rules, the start first. A name that is just a pattern is a token class.
    pub(super) fn new(layout: &Layout) -> Result<Self> {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        for definition in &layout.definitions {
            *counts.entry(&definition.name.text).or_default() += 1;
        }
        let is_class = |rule: &Definition| {
            matches!(&rule.body[..], [only] if only.kind == Kind::Pattern)
                && counts[&*rule.name.text] == 1
        };
        // A grammar needs one rule to start from.
        // given: S = /[0-9]+/ ;
        // reads: S = pattern1 ;
        let (mut builder, has_rule) = (Builder::new(), !layout.definitions.iter().all(is_class));
        for (index, rule) in start(layout)?.into_iter().chain(&layout.definitions).enumerate() {
            let name = &rule.name;
            match &rule.body[..] {
                _ if builder.lookup(&name.text).is_some() => {}
                [regex] if is_class(rule) && (has_rule || index > 0) => {
                    builder.declare_class(&name.text, &regex.text, name.span)?;
                }
                [regex] if is_class(rule) => {
                    Pattern::of_regex(&regex.text, regex.span)?;
                    builder.declare_rule(&name.text, name.span);
                }
                _ => _ = builder.declare_rule(&name.text, name.span),
            }
        }
        let tokens = layout.directives.iter().filter(|words| words[0].text == "token").flatten();
        let is_capitalised = |name: &str| name.starts_with(char::is_uppercase);
        let mut heads = layout.definitions.iter().map(|rule| &rule.name);
        let has_capitals = heads.all(|name| name.kind == Kind::Word && is_capitalised(&name.text));
        let words = layout.lexemes().filter(|it| it.kind == Kind::Word && may_be_keyword(&it.text));
        let quotes_words = layout.quotes_terminals()
            && layout
                .lexemes()
                .any(|it| it.kind == Kind::Quoted && it.text.starts_with(char::is_alphabetic));
        Ok(Self {
            builder,
            unquoted: BTreeMap::new(),
            only_angled: only_angled(layout),
            is_like_rule: match () {
                () if quotes_words => |_| true,
                () if has_capitals => is_capitalised,
                () => |_| false,
            },
            keywords: words.map(|word| word.text.clone()).collect(),
            levels: HashMap::new(),
            precs: Vec::new(),
            declared: tokens.map(|token| token.text.clone()).collect(),
        })
    }

    /// The rule or the token class that a lexeme names.
    fn defined(&self, lexeme: &Lexeme) -> Option<Symbol> {
        let is_keyword = lexeme.kind == Kind::Word && self.only_angled.contains(&lexeme.text);
        self.builder.lookup(&lexeme.text).filter(|_| lexeme.is_name() && !is_keyword)
    }

    pub(super) fn kind_of(&self, lexeme: &Lexeme) -> PieceKind {
        match lexeme.kind {
            Kind::Notation | Kind::Empty => PieceKind::Notation,
            Kind::Directive => PieceKind::Directive,
            _ if self.defined(lexeme).is_some() => PieceKind::Name,
            _ => PieceKind::Terminal,
        }
    }

    /// What a lexeme stands for. One that nothing defines becomes a terminal.
    pub(super) fn symbol(&mut self, lexeme: &Lexeme) -> Result<Symbol> {
        let Lexeme { kind, text, span, .. } = lexeme;
        if let Some(symbol) = self.defined(lexeme) {
            return Ok(symbol);
        }
        if *kind == Kind::Pattern {
            return self.builder.pattern(text, *span).map(Symbol::Terminal);
        }
        // given: <s> ::= int id = <int>
        // takes: int x = 1
        // stops: 1 x = 1
        let is_both = *kind == Kind::Angled && self.keywords.contains(text);
        let text = &if is_both { format!("<{text}>") } else { text.clone() };
        let is_new = self.builder.known_literal(text).is_none();
        let terminal = self.builder.literal(text, *span)?;
        let is_keyword = self.only_angled.contains(text);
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
        if let Some(level) = Level::of_directive(&directive[0].text) {
            return self.declare_level(level, &directive[1..]);
        }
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
            ("start" | "token", _) => {}
            (name, _) => {
                self.builder.warnings.push(Warning::new(format!("`%{name}` is ignored"), span));
            }
        }
        Ok(())
    }

    // given: %left + -⏎%nonassoc <⏎E -> E + E | E < E | - E %prec + | n
    // takes: - n + n < n
    // stops: n < n < n
    fn declare_level(&mut self, mut level: Level, symbols: &[Lexeme]) -> Result<()> {
        let token = |it: &Lexeme| {
            self.defined(it).and_then(Symbol::terminal).or(self.builder.known_literal(&it.text))
        };
        let symbols: Vec<_> = symbols.iter().map(|symbol| (symbol, token(symbol))).collect();
        let name = symbols.iter().find(|(symbol, token)| token.is_none() && symbol.is_name());
        level.name = name.map(|(name, _)| name.text.clone());
        let level = self.builder.level(level);
        for (symbol, token) in symbols {
            self.levels.insert(symbol.text.clone(), level);
            token.into_iter().try_for_each(|it| self.builder.give_level(it, level, symbol.span))?;
        }
        Ok(())
    }

    /// Settles each `%prec`, now that all levels are known.
    // given: E -> - E %prec MINUS | n
    // fails: has no level
    pub(super) fn name_levels(&mut self) -> Result<()> {
        for (rule, alternative, name) in &self.precs {
            let message = "this has no level; give it one with `%left`, `%right` or `%nonassoc`";
            let level = self.levels.get(&name.text).ok_or(GrammarError::new(message, name.span))?;
            let levels = &mut self.builder.grammar.rules[*rule].levels;
            levels.resize(*alternative, None);
            levels.push(Some(*level));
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

// given: <S> ::= <if> | x⏎<if> ::= if <S>
// reads: S = if | "x" ; if = "if" S ;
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
