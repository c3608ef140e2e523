//! The W3C's EBNF. It is over characters, as XML's grammar is, unless it has tokens, as SPARQL's has.

mod overlaps;
mod syntax;
mod tokens;

use std::collections::HashSet;

use super::{
    ReadOptions, Reading,
    characters::{self, CharRule},
    cursor::Result,
};
use crate::{
    Grammar, Lexer, Notation, Span, Warning,
    automata::{
        characters::CharSet,
        difference::difference,
        pattern::{Pattern, Recursion},
    },
};
use syntax::{File, PASS};

/// Whether a file has what only this notation has.
pub(super) fn is_declared(text: &str) -> bool {
    text.lines().any(|line| line.trim() == "@terminals" || line.starts_with(PASS))
}

/// Whether a file that reads as this notation was meant so. It has `#xN` and numbered rules. One of
/// the two will do if it has tokens or spells out its spaces, which a course leaves to a lexer.
pub(super) fn is_likely(text: &str, reading: &Reading) -> bool {
    let is_numbered = |line: &str| {
        line.trim_start().strip_prefix('[').is_some_and(|rest| rest.starts_with(char::is_numeric))
    };
    let grammar = &reading.grammar;
    let spells_spaces = grammar.terminals.iter().any(|terminal| terminal.name == " ");
    let signs = [text.contains("#x"), text.lines().any(is_numbered)];
    signs == [true; 2] || signs.contains(&true) && (spells_spaces || !grammar.over_characters)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    let mut file = syntax::parse(text)?;
    let over_tokens =
        if options.characters { HashSet::new() } else { rules_over_tokens(&mut file) };
    work_out_exceptions(&mut file, &over_tokens);
    if over_tokens.is_empty() {
        if let Some(pass) = file.rules.iter().find(|rule| rule.name == PASS) {
            let message = "`@pass` is ignored, as nothing is skipped in a grammar over characters";
            file.warnings.push(Warning::new(message, pass.span));
        }
        let grammar = characters::grammar(rules_over_characters(&file))?;
        return Ok(Reading::new(grammar, Notation::W3c, file.warnings));
    }
    let (mut grammar, warnings) = tokens::grammar(&file, &over_tokens)?;
    if grammar.skip.is_none() {
        grammar.skip = narrower_skip(&grammar)?.map(|regex| (regex, Span::default()));
    }
    Ok(Reading::new(grammar, Notation::W3c, [file.warnings, warnings].concat()))
}

/// White space that is a token is not skipped, as with `EOL ::= [#xD#xA]+`.
fn narrower_skip(grammar: &Grammar) -> Result<Option<String>> {
    let (lexer, blanks) = (Lexer::new(grammar)?, [' ', '\t', '\r', '\n']);
    let is_skipped =
        |blank: &char| lexer.tokens(&blank.to_string()).all(|token| token.terminal().is_none());
    let skipped: Vec<char> = blanks.into_iter().filter(is_skipped).collect();
    let set = CharSet::new(skipped.iter().map(|&blank| (blank, blank)));
    Ok((skipped != blanks).then(|| format!("{set}+")))
}

/// The rules before `@terminals`. A grammar copied from its page has lost that line, so there the
/// tokens are told by their capitals, if all the sets of characters are in those and they call no other.
fn rules_over_tokens(file: &mut File) -> HashSet<usize> {
    let defined = || file.defined.iter().copied().filter(|&rule| file.rules[rule].name != PASS);
    if let Some(count) = file.before_terminals {
        return defined().filter(|rule| file.defined[..count].contains(rule)).collect();
    }
    let is_token = |rule: usize| !file.rules[rule].name.contains(char::is_lowercase);
    let keeps_apart = |rule: usize| {
        let mut fits = true;
        file.rules[rule].body.for_each(&mut |part| match *part {
            Pattern::Rule(called) => fits &= is_token(called) || !is_token(rule),
            Pattern::Set(ref set) => fits &= is_token(rule) || set.is_empty(),
            _ => {}
        });
        fits
    };
    // A rule that names its own white space, as XML's name `S`, leaves none to skip.
    let names_spaces = |rule: usize| {
        let mut found = false;
        file.rules[rule].body.for_each(&mut |part| {
            found |= matches!(*part, Pattern::Rule(called) if ["S", "WS", "SP"].contains(&&*file.rules[called].name));
        });
        found && !is_token(rule)
    };
    let first_token = defined().find(|&rule| is_token(rule));
    let has_tokens = defined().all(keeps_apart)
        && !defined().any(names_spaces)
        && first_token != defined().next();
    let Some(first_token) = first_token.filter(|_| has_tokens) else {
        return HashSet::new();
    };
    let rules = defined().filter(|&rule| !is_token(rule)).collect();
    let message = "the rules in capitals are taken to be tokens, with white space skipped between them; \
        put `@terminals` above them to say so, or pass `--characters`";
    file.warnings.push(Warning::new(message, file.rules[first_token].span));
    rules
}

/// Gives each exception over characters its pattern. One may use another, in any order.
fn work_out_exceptions(file: &mut File, over_tokens: &HashSet<usize>) {
    let mut bodies: Vec<Pattern> = file.rules.iter().map(|rule| rule.body.clone()).collect();
    let mut open: Vec<_> =
        file.exceptions.iter().filter(|e| !over_tokens.contains(&e.owner)).collect();
    let mut too_big = Vec::new();
    loop {
        let before = open.len();
        open.retain(|&exception| {
            let inlined = |pattern: &Pattern| pattern.inlined(&bodies, Recursion::Refuse);
            let Some((matched, left_out)) =
                inlined(&exception.matched).zip(inlined(&exception.left_out))
            else {
                return true;
            };
            match difference(matched, left_out) {
                Some(pattern) => bodies[exception.rule] = pattern,
                None => too_big.push(exception),
            }
            false
        });
        if open.len() == before {
            break;
        }
    }
    for exception in open.into_iter().chain(too_big) {
        bodies[exception.rule] = exception.matched.clone();
        file.warnings.push(file.ignored(exception));
    }
    file.rules.iter_mut().zip(bodies).for_each(|(rule, body)| rule.body = body);
}

/// The named rules in the order of their definitions, with each exception in its place.
fn rules_over_characters(file: &File) -> Vec<CharRule> {
    let defined: HashSet<usize> = file.defined.iter().copied().collect();
    let undefined = (0..file.rules.len()).filter(|rule| !defined.contains(rule));
    let mut order: Vec<usize> = file.defined.iter().copied().chain(undefined).collect();
    order.retain(|&rule| !["", PASS].contains(&&*file.rules[rule].name));
    let mut replacements = vec![Pattern::EMPTY; file.rules.len()];
    order.iter().enumerate().for_each(|(new, &old)| replacements[old] = Pattern::Rule(new));
    for exception in &file.exceptions {
        replacements[exception.rule] = file.rules[exception.rule].body.with_rules(&replacements);
    }
    let moved = |CharRule { name, span, body }: &CharRule| CharRule {
        name: name.clone(),
        span: *span,
        body: body.with_rules(&replacements),
    };
    order.iter().map(|&rule| moved(&file.rules[rule])).collect()
}
