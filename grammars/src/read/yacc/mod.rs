//! Files for yacc and Bison. Their lexer is in another file, so a token is spelled by its alias if
//! it has one, and is otherwise guessed at as a typed grammar's are.

mod scan;
mod syntax;

use std::collections::{BTreeSet, HashMap, hash_map::Entry};

use super::{Reading, builder::Builder, cursor::Result, typed};
use crate::{
    END, Expr, GrammarError, Notation, Span, Symbol, Warning,
    model::{grammar::NOTHING, ids::LevelId, precedence::Level},
};
use scan::Kind;
use syntax::{Alternative, File, Word};

pub(super) const EXTENSIONS: [&str; 7] = ["y", "yy", "ypp", "yxx", "y++", "yacc", "bison"];

/// Whether a file has the line that comes before yacc's rules.
pub(super) fn is_declared(text: &str) -> bool {
    let is_section = |line: &str| {
        let rest = line.trim_start_matches([' ', '\t', '\u{feff}']).strip_prefix("%%");
        rest.is_some_and(|rest| !rest.starts_with('%'))
    };
    text.split(['\n', '\r']).any(is_section)
}

struct Reader<'t> {
    file: &'t File<'t>,
    builder: Builder,
    /// The name that each alias stands for.
    names: HashMap<&'t str, &'t str>,
    /// The terminals whose spelling is in the lexer's file.
    unspelled: BTreeSet<usize>,
}

pub(super) fn read(text: &str) -> Result<Reading> {
    let lexemes = scan::scan(text)?;
    let file = &syntax::parse(&lexemes)?;
    let names = file.aliases.iter().map(|(&name, &alias)| (alias, name)).collect();
    let mut reader = Reader { file, builder: Builder::new(), names, unspelled: BTreeSet::new() };
    reader.builder.warnings.clone_from(&file.warnings);
    for &Alternative { head: (name, span), .. } in &file.alternatives {
        if file.tokens.contains(name) {
            return Err(GrammarError::new(
                "this is declared as a token, so it can have no rule",
                span,
            ));
        }
        if reader.builder.lookup(name).is_none() {
            reader.builder.declare_rule(name, span);
        }
    }
    reader.add_rules()?;
    let start = file.start.map(|(name, span)| reader.builder.known_rule(name, span)).transpose()?;
    let Reader { mut builder, unspelled, .. } = reader;
    if builder.known_literal("\n").is_some() {
        builder.skip(r"[ \t\r]+", Span::default())?;
    }
    let (mut grammar, warnings) = builder.finish()?;
    grammar.precedence.as_yacc = true;
    grammar.start_at(start.unwrap_or(0));
    typed::guess_tokens(&mut grammar, &Vec::from_iter(unspelled));
    Ok(Reading::new(grammar, Notation::Yacc, warnings))
}

/// What tells two words apart: a name, or a literal's text.
type Key<'t> = (bool, &'t str);

impl<'t> Reader<'t> {
    fn add_rules(&mut self) -> Result<()> {
        let mut levels: HashMap<Key<'t>, LevelId> = HashMap::new();
        let mut in_rules: HashMap<Key<'t>, Symbol> = HashMap::new();
        for word in self.file.alternatives.iter().flat_map(|alternative| &alternative.words) {
            if let Entry::Vacant(new) = in_rules.entry(self.key(word)) {
                new.insert(self.symbol(word)?);
            }
        }
        for (level, words) in &self.file.levels {
            let mut keys = words.iter().map(|word| self.key(word));
            let name =
                keys.find(|key| key.0 && !in_rules.contains_key(key)).map(|key| key.1.into());
            let level = self.builder.level(Level { name, ..level.clone() });
            for word in words {
                if levels.insert(self.key(word), level).is_some() {
                    return Err(GrammarError::new(
                        "this token has a level of precedence already",
                        word.span,
                    ));
                }
                if let Some(&Symbol::Terminal(token)) = in_rules.get(&self.key(word)) {
                    self.builder.grammar.terminals[token].level = Some(level);
                }
            }
        }
        for Alternative { head: (name, span), words, prec } in &self.file.alternatives {
            let rule = self.builder.known_rule(name, *span)?;
            let items = words.iter().map(|word| Expr::Symbol(in_rules[&self.key(word)]));
            self.builder.add_alternatives(rule, Expr::all_of(Vec::from_iter(items)));
            self.builder
                .name_level(rule, prec.and_then(|word| levels.get(&self.key(word)).copied()));
        }
        if self.file.needs_prec {
            let message = "`%no-default-prec` is ignored: an alternative still has the level of its last token";
            self.builder.warnings.push(Warning::new(message, Span::default()));
        }
        Ok(())
    }

    /// A token is the same whether it is written by its name or by its alias.
    fn key(&self, word: Word<'t>) -> Key<'t> {
        match &word.kind {
            Kind::Name(name) => (true, name),
            Kind::Text(text) if let Some(name) = self.names.get(text.as_str()) => (true, name),
            Kind::Text(text) | Kind::Character(text) => (false, text),
            _ => (false, ""),
        }
    }

    fn symbol(&mut self, word: Word<'t>) -> Result<Symbol> {
        let (builder, span) = (&self.builder, word.span);
        let terminal = match self.key(word) {
            (false, "") => return Err(GrammarError::new("a token cannot be empty", span)),
            (false, text) => self.builder.literal(text, span)?,
            (true, name) if let Some(rule) = builder.lookup(name) => return Ok(rule),
            (true, name) if name == "YYEOF" || self.file.ends.contains(name) => END,
            (true, "error" | "YYerror") => self.builder.declare_class("error", NOTHING, span)?,
            (true, name) => self.named_token(name, span)?,
        };
        Ok(Symbol::Terminal(terminal))
    }

    fn named_token(&mut self, name: &'t str, span: Span) -> Result<usize> {
        // An alias such as "end of line" is for messages, and is no spelling.
        let alias = self.file.aliases.get(name).filter(|it| !it.is_empty() && !it.contains(' '));
        let text = alias.map_or(name, |alias| unquoted(alias));
        let terminal = self.builder.literal(text, span)?;
        let grammar = &mut self.builder.grammar;
        grammar.terminals[terminal].alias = alias.map(|_| name.into());
        grammar.terminals[terminal].guessed = alias.is_none();
        if text.starts_with(char::is_alphabetic) {
            self.unspelled.insert(terminal);
        }
        if !self.file.tokens.contains(name) {
            grammar.undefined.push(terminal);
            let message = format!("no rule or `%token` defines `{name}`, so it is read as a token");
            self.builder.warnings.push(Warning::new(message, span));
        }
        Ok(terminal)
    }
}

/// Some authors quote an alias twice, as in `"'+'"`, so that Bison's messages have the quotes.
fn unquoted(alias: &str) -> &str {
    let inside = alias.strip_prefix(['\'', '`']).and_then(|rest| rest.strip_suffix(['\'', '`']));
    inside.filter(|inside| !inside.is_empty()).unwrap_or(alias)
}
