//! ANTLR 4's grammars. The lexer works as ANTLR's does, and the parser rules are context-free.

mod file;
mod lexer;
mod parser;
mod syntax;
mod text;
mod tokens;

use std::collections::HashSet;

use super::{
    ReadOptions, Reading,
    builder::{Builder, too_many},
    cursor::Result,
    doubts,
};
use crate::{Grammar, GrammarError, Notation, Span};
use file::{DEFAULT_MODE, Element, File, Rule};
use lexer::Lexicon;

/// The most files that one grammar is made of.
const MOST_FILES: usize = 64;

/// Whether a file starts as ANTLR's do. A course's grammar may borrow that line, but then it names
/// its rules with capitals, which ANTLR keeps for tokens.
pub(super) fn is_declared(text: &str) -> bool {
    let is_borrowed = |file: File| {
        !file.is_lexer && file.imports.is_empty() && file.rules.iter().all(Rule::is_lexical)
    };
    syntax::has_header(text) && !syntax::parse(text, None).is_ok_and(is_borrowed)
}

/// The names of the other grammars that a file takes its tokens or some rules from.
pub(super) fn imports(text: &str) -> Vec<String> {
    let file = syntax::parse(text, None).unwrap_or_default();
    file.vocabulary.into_iter().chain(file.imports).map(|(name, _)| name).collect()
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    let mut file = syntax::parse(text, None)?;
    let mut loaded = HashSet::new();
    add_imports(&mut file, options, &mut loaded)?;
    let has_lexer = file.rules.iter().any(Rule::is_lexical);
    let vocabulary = file.vocabulary.take().filter(|_| !has_lexer);
    if let Some((name, span)) = &vocabulary {
        let mut lexer = load(name, *span, options)?;
        add_imports(&mut lexer, options, &mut loaded)?;
        (file.any_case, file.declared) = (lexer.any_case, lexer.declared);
        file.rules.extend(lexer.rules.into_iter().filter(Rule::is_lexical));
        file.warnings.append(&mut lexer.warnings);
    } else if file.is_parser {
        let message = "this parser grammar names no lexer: add `options { tokenVocab = NAME; }`";
        return Err(GrammarError::new(message, Span::default()));
    }
    if file.rules.len() > Grammar::MAX_PRODUCTIONS {
        return Err(too_many(Grammar::MAX_PRODUCTIONS, "rules", Span::default()));
    }
    let (mut lexical, rules): (Vec<Rule>, Vec<Rule>) =
        file.rules.into_iter().partition(Rule::is_lexical);
    if rules.is_empty() {
        let message = "this ANTLR grammar has no parser rule; if it is a lexer, give the parser grammar that names it";
        return Err(GrammarError::new(message, Span::default()));
    }
    if vocabulary.is_none() {
        lexical.splice(..0, implied_rules(&rules, &lexical));
    }
    let mut builder = Builder::new();
    (builder.grammar.ignore_case, builder.warnings) = (file.any_case, file.warnings);
    builder.grammar.token_rule_names = lexical.iter().map(|rule| rule.name.clone()).collect();
    let numbered = lexer::numbered(&lexical, &file.declared, vocabulary.is_some());
    let tokens = tokens::declare(&Lexicon::new(&lexical, numbered, file.any_case)?, &mut builder)?;
    parser::add_rules(&rules, &lexical, &tokens, &mut builder)?;
    let (mut grammar, mut warnings) = builder.finish()?;
    if options.start.is_none() {
        let marked = (0..rules.len()).filter(|&rule| ends_input(&rules[rule]));
        grammar.start_at(doubts::start(&grammar, 0, marked, &mut warnings));
    }
    Ok(Reading::new(grammar, Notation::Antlr, warnings))
}

fn ends_input(rule: &Rule) -> bool {
    let is_end = |element: &Element| matches!(element, Element::Name(name, _) if name == "EOF");
    let ends = |element: &Element| matches!(element, Element::Sequence(items) if items.last().is_some_and(is_end));
    rule.alternatives.iter().any(|(element, _)| ends(element))
}

/// Adds the rules of imported grammars after the file's own, which replace those of the same name.
fn add_imports(file: &mut File, options: &ReadOptions, loaded: &mut HashSet<String>) -> Result<()> {
    let mut names = HashSet::new();
    if let Some(again) = file.rules.iter().find(|rule| !names.insert(rule.name.clone())) {
        return Err(GrammarError::new(format!("{} is defined twice", again.name), again.span));
    }
    for (name, span) in std::mem::take(&mut file.imports) {
        if loaded.len() == MOST_FILES {
            return Err(too_many(MOST_FILES, "files", span));
        }
        if loaded.insert(name.clone()) {
            let mut imported = load(&name, span, options)?;
            add_imports(&mut imported, options, loaded)?;
            file.rules
                .extend(imported.rules.into_iter().filter(|rule| names.insert(rule.name.clone())));
            file.declared.append(&mut imported.declared);
            file.warnings.append(&mut imported.warnings);
        }
    }
    Ok(())
}

/// Another file. All that is said of it is placed at `span`, where it is named.
fn load(name: &str, span: Span, options: &ReadOptions) -> Result<File> {
    let missing =
        || GrammarError::new(format!("the grammar needs {name}.g4, which is not beside it"), span);
    let text = options.imports.get(name).ok_or_else(missing)?;
    if text.len() > Grammar::MAX_BYTES {
        return Err(too_many(Grammar::MAX_BYTES, "bytes", span));
    }
    syntax::parse(text, Some(span)).map_err(|error| {
        let line = text[..error.span.start()].matches('\n').count() + 1;
        GrammarError::new(format!("in {name}.g4, line {line}: {error}"), span)
    })
}

/// In a combined grammar, a literal that no lexer rule stands for gets one, ahead of all the others.
fn implied_rules(rules: &[Rule], lexical: &[Rule]) -> Vec<Rule> {
    let mut known: HashSet<&[u32]> = lexical.iter().filter_map(Rule::literal).collect();
    let mut implied = Vec::new();
    for (element, _) in rules.iter().flat_map(|rule| &rule.alternatives) {
        element.for_each(&mut |part| match part {
            Element::Literal(codes, span) if known.insert(codes) => implied.push(Rule {
                name: format!("T__{}", implied.len()),
                span: *span,
                is_fragment: false,
                mode: DEFAULT_MODE.into(),
                any_case: None,
                alternatives: vec![(Element::Literal(codes.clone(), *span), Vec::new())],
                right_associative: Vec::new(),
                labels: Default::default(),
            }),
            _ => {}
        });
    }
    implied
}
