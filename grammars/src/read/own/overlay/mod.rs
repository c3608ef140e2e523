//! Lays rules and directives in our notation over a grammar that has been read, in any notation.

pub(in crate::read) mod apart;
mod lexer;
mod texts;

use std::collections::{HashMap, HashSet};

use super::{
    parser,
    scan::{Kind, Lexeme},
    statements::{Definition, Statements},
};
use crate::{
    Expr, Grammar, GrammarError, Notation, ReadOptions, Reading, Span, Symbol, TerminalKind,
    automata::pattern::Pattern,
    model::{
        ids::{Id, RuleId, TokenId},
        precedence::Level,
    },
    read::{builder::Builder, characters, cursor::Result},
};
use texts::Texts;

/// Applies [`ReadOptions::rules`] to the reading of `file`, and says whether they have `%characters`.
pub(in crate::read) fn lay_over(
    reading: &mut Reading,
    file: &str,
    options: &ReadOptions,
) -> Result<bool> {
    // A judge's reader has laid them over already.
    if options.rules.is_empty() || reading.grammar.judge.is_some() {
        return Ok(false);
    }
    let mut texts = Texts::new();
    let mut attempt = || {
        options.rules.iter().try_for_each(|text| texts.add(text))?;
        if reading.notation == Notation::Abnf {
            follow_abnf(&mut texts, &reading.grammar)?;
        }
        apply(reading, file, &texts.lexemes, options)
    };
    let result = attempt();
    result.map_err(|error| texts.place(error))
}

/// In ABNF, names are the same in any case, and the core rules need no definition.
fn follow_abnf(texts: &mut Texts, grammar: &Grammar) -> Result<()> {
    let rules = grammar.rules.iter().map(|rule| (rule.name.to_lowercase(), rule.name.clone()));
    let mut known: HashMap<String, String> = rules.collect();
    for Definition { name, .. } in Statements::of(&texts.lexemes)?.rules {
        known.entry(name.to_lowercase()).or_insert_with(|| name.into());
    }
    let mut next = 0;
    while let Some(lexeme) = texts.lexemes.get_mut(next) {
        next += 1;
        let Kind::Name(name) = &mut lexeme.kind else { continue };
        if let Some(written) = known.get(&name.to_lowercase()) {
            name.clone_from(written);
        } else if let Some((core, definition)) = core_rule(name) {
            known.insert(core.to_lowercase(), core.clone());
            *name = core;
            texts.add(&definition)?;
        }
    }
    Ok(())
}

/// The name and the definition of one of ABNF's core rules, in our notation.
fn core_rule(name: &str) -> Option<(String, String)> {
    let options = ReadOptions { notation: Some(Notation::Abnf), ..ReadOptions::default() };
    let Reading { grammar, warnings, .. } =
        Grammar::read_with(&format!("user = {name}"), &options).ok()?;
    let core = grammar.rules.get(1).filter(|rule| warnings.is_empty() && rule.span.is_empty())?;
    Some((core.name.clone(), grammar.display_rule(1).to_string()))
}

struct Overlay<'s> {
    statements: &'s Statements<'s>,
    builder: Builder,
    /// Each symbol that goes, and the one that takes its place.
    replaced: Vec<(Symbol, Symbol)>,
    /// The symbols whose names the file does not have.
    new: Vec<(Symbol, Definition<'s>)>,
    /// Where the file has what is now defined anew.
    redefined: Vec<Span>,
}

fn apply(
    reading: &mut Reading,
    file: &str,
    lexemes: &[Lexeme],
    options: &ReadOptions,
) -> Result<bool> {
    let (statements, written) = (&Statements::of(lexemes)?, &reading.grammar);
    let builder = Builder::resume(written.clone());
    let (replaced, new, redefined) = Default::default();
    let mut overlay = Overlay { statements, builder, replaced, new, redefined };
    overlay.find_names(lexemes);
    overlay.clear_what_directives_replace();
    parser::declare_any_case_literals(statements, lexemes, &mut overlay.builder)?;
    let mut seen = HashSet::new();
    for definition in statements.rules.iter().filter(|it| seen.insert(it.name)) {
        overlay.declare(definition)?;
    }
    let start = parser::add(statements, &mut overlay.builder)?;
    overlay.check_new_names(written.rules.len(), start, options.start.as_deref())?;

    let Overlay { builder, replaced, redefined, .. } = overlay;
    let (mut grammar, doubts) = builder.finish()?;
    if let Some(doubt) = doubts.into_iter().next() {
        return Err(GrammarError::new(doubt.message, doubt.span));
    }
    let start = RuleId::new(start.unwrap_or(0));
    replace(&mut grammar, &replaced, start);
    if grammar.over_characters {
        grammar = Grammar { caveats: grammar.caveats.clone(), ..characters::of_tokens(&grammar)? };
    }
    texts::forget_places(&mut grammar);
    lexer::complete(&mut grammar, statements.has("skip"), statements.has("ignore-case"))?;
    let stale: Vec<Span> = redefined.into_iter().map(|span| extent(span, written, file)).collect();
    reading.warnings.retain(|it| !stale.iter().any(|span| span.range().contains(&it.span.start())));
    reading.grammar = grammar;
    Ok(statements.has("characters"))
}

/// All of the definition that starts with a name, or just the name where it is only used.
fn extent(name: Span, grammar: &Grammar, file: &str) -> Span {
    let line = file[..name.start()].rsplit('\n').next().unwrap_or_default();
    if name.is_empty() || line.contains(char::is_alphabetic) {
        return name;
    }
    let starts = grammar.rules.iter().map(|rule| rule.span.start());
    let is_rule = starts.clone().any(|start| start == name.start());
    let next = starts.filter(|&start| start > name.start()).min().unwrap_or(file.len());
    if is_rule { Span::new(name.start(), next) } else { name }
}

impl<'s> Overlay<'s> {
    /// A token with no rule is a literal in the grammar, and goes by its text.
    fn find_names(&mut self, lexemes: &[Lexeme]) {
        for lexeme in lexemes {
            let Self { builder, .. } = self;
            if let Kind::Name(name) = &lexeme.kind
                && builder.lookup(name).is_none()
                && !builder.grammar.over_characters
            {
                let given = lexer::rule_named(&builder.grammar, name).and_then(lexer::terminal_of);
                let token = given.or(builder.known_literal(name));
                token.into_iter().for_each(|token| builder.define(name, Symbol::Terminal(token)));
            }
        }
    }

    fn clear_what_directives_replace(&mut self) {
        let Self { builder, statements, .. } = self;
        builder.grammar.skip.take_if(|_| statements.has("skip"));
        let levels =
            statements.directives.iter().filter(|it| Level::of_directive(it.name).is_some());
        for word in levels.flat_map(|directive| directive.words) {
            let token = match &word.kind {
                Kind::Name(name) => builder.lookup(name).and_then(Symbol::terminal),
                Kind::Literal(text) => builder.known_literal(text),
                _ => None,
            };
            token.into_iter().for_each(|token| builder.grammar.terminals[token].level = None);
        }
    }

    /// Makes the symbol that a name stands for from now on.
    fn declare(&mut self, definition: &Definition<'s>) -> Result<()> {
        let Definition { name, span, .. } = *definition;
        let (old, grammar) = (self.builder.lookup(name), &mut self.builder.grammar);
        self.redefined.extend(old.map(|old| match old {
            Symbol::Terminal(token) => grammar.terminals[token].span,
            Symbol::Nonterminal(rule) => grammar.rules[rule].span,
        }));
        if let Some(token) = old.and_then(Symbol::terminal) {
            grammar.undefined.retain(|&undefined| undefined != token);
            grammar.course.iter_mut().for_each(|it| it.stand_ins.retain(|it| it.terminal != token));
            // In `END = "END" | "end"`, the literal is not the token that is being spelled.
            self.builder.forget_literal(token);
        }
        let grammar = &self.builder.grammar;
        let in_lexer = lexer::rule_named(grammar, name).is_some();
        let class = self.statements.class(definition).filter(|_| !grammar.over_characters);
        let spelling = match (class, self.statements.only(definition)) {
            (Some(regex), _) => Some((format!("<{name}>"), TerminalKind::Pattern(regex.into()))),
            (_, Some(Kind::Literal(text))) if self.builder.known_literal(text).is_none() => {
                Some((text.clone(), TerminalKind::Literal))
            }
            _ => None,
        };
        match (old, spelling) {
            (Some(Symbol::Terminal(_)) | None, Some(spelling)) if old.is_some() || in_lexer => {
                self.respell(definition, old.and_then(Symbol::terminal), spelling)?;
            }
            (None, None) if in_lexer => {
                let message = "the parser never sees this lexer rule, so it can only be one literal or one pattern";
                return Err(GrammarError::new(message, span));
            }
            (Some(Symbol::Nonterminal(rule)), _) if class.is_none() || rule == 0 => {
                let rule = &mut self.builder.grammar.rules[rule];
                (rule.body, rule.levels) = (Expr::Choice(Vec::new()), Vec::new());
                rule.labels = Default::default();
            }
            _ => {
                let new = match class {
                    Some(regex) => Symbol::Terminal(self.builder.declare_class(name, regex, span)?),
                    None => Symbol::Nonterminal(self.builder.declare_rule(name, span)),
                };
                match old {
                    Some(old) => self.replaced.push((old, new)),
                    None => self.new.push((new, *definition)),
                }
            }
        }
        Ok(())
    }

    /// A token stays a token, in its place among the others.
    fn respell(
        &mut self,
        &Definition { name, span, .. }: &Definition<'_>,
        token: Option<usize>,
        (text, kind): (String, TerminalKind),
    ) -> Result<()> {
        let pattern = match &kind {
            TerminalKind::Pattern(regex) => Pattern::of_regex(regex, span)?,
            _ => self.builder.grammar.literal_pattern(&text),
        };
        lexer::respell(&mut self.builder.grammar, name, &pattern);
        if text == self.builder.grammar.terminals[crate::END].name {
            return Err(GrammarError::new("`<end>` is kept for the end of the input", span));
        }
        token.into_iter().for_each(|token| self.builder.respell(token, text.clone(), kind.clone()));
        Ok(())
    }

    /// A new name is most likely misspelt, unless something that the file has comes to it.
    fn check_new_names(
        &self,
        written: usize,
        start: Option<usize>,
        named_start: Option<&str>,
    ) -> Result<()> {
        let rules = &self.builder.grammar.rules;
        let named_start = named_start.and_then(|name| self.builder.lookup(name));
        let mut stack = Vec::from_iter((0..written).chain(start).map(Symbol::Nonterminal));
        stack.extend(self.replaced.iter().map(|&(_, new)| new).chain(named_start));
        let mut used = HashSet::new();
        while let Some(symbol) = stack.pop() {
            if let (true, Some(rule)) = (used.insert(symbol), symbol.nonterminal()) {
                rules[rule].body.for_each_symbol(&mut |part| stack.push(part));
            }
        }
        let Some((_, Definition { name, span, .. })) =
            self.new.iter().find(|it| !used.contains(&it.0))
        else {
            return Ok(());
        };
        let distance =
            |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
        let others = self.builder.names().filter(|other| !self.statements.defines(other));
        let nearest = others.map(|other| (distance(other), other)).min();
        let advice = nearest
            .filter(|it| it.0 * 3 <= name.len())
            .map(|it| format!("; did you mean `{}`?", it.1));
        let message = format!("the grammar never uses `{name}`{}", advice.unwrap_or_default());
        Err(GrammarError::new(message, *span))
    }
}

/// Puts each new symbol in the place of its old one, which goes. A token that is spelled as a
/// choice of tokens gets no rule, so that it is still a leaf of the tree.
fn replace(grammar: &mut Grammar, replaced: &[(Symbol, Symbol)], start: RuleId) {
    let mut gone = HashSet::new();
    for &(old, new) in replaced {
        grammar.substitute(|symbol| (symbol == old).then_some(Expr::Symbol(new)));
        grammar.openers.iter_mut().filter(|it| it.item == old).for_each(|it| it.item = new);
        gone.insert(old);
    }
    for &(old, new) in replaced {
        let (Some(old), Some(rule)) = (old.token(), new.rule().filter(|&rule| rule != start))
        else {
            continue;
        };
        let Some(tokens) = grammar.rules[rule.index()].body.as_tokens() else { continue };
        let level = grammar.terminals[old.index()].level;
        for &token in &tokens {
            grammar.terminals[token].level = grammar.terminals[token].level.or(level);
        }
        let any = Expr::any_of(tokens);
        grammar.substitute(|symbol| (symbol == new).then(|| any.clone()));
        gone.insert(new);
    }
    let rules = (0..grammar.rules.len()).map(RuleId::new).filter(|&rule| rule != start);
    let rules = [start].into_iter().chain(rules.filter(|&it| !gone.contains(&Symbol::of_rule(it))));
    let tokens = (0..grammar.terminals.len()).map(TokenId::new);
    let tokens = tokens.filter(|&token| !gone.contains(&Symbol::of_token(token)));
    grammar.keep(&Vec::from_iter(rules), &Vec::from_iter(tokens));
}
