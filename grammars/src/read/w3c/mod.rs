//! The W3C's EBNF. It is over characters, as XML's grammar is, unless it has tokens, as SPARQL's has.

mod syntax;

use std::collections::HashSet;

use super::{
    ReadOptions, Reading,
    builder::Builder,
    characters::{self, CharRule},
    cursor::Result,
};
use crate::{
    Expr, Grammar, GrammarError, Lexer, Notation, Span, Symbol, Warning,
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

/// Whether a file that reads as this notation was meant so. It has `#xN` or numbered rules, and
/// either has tokens or spells out its own spaces, which a course's grammar leaves to a lexer.
pub(super) fn is_likely(text: &str, reading: &Reading) -> bool {
    let is_numbered = |line: &str| {
        line.trim_start().strip_prefix('[').is_some_and(|rest| rest.starts_with(char::is_numeric))
    };
    let grammar = &reading.grammar;
    let spells_spaces = grammar.terminals.iter().any(|terminal| terminal.name == " ");
    (text.contains("#x") || text.lines().any(is_numbered))
        && (spells_spaces || !grammar.over_characters)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Reading> {
    let mut file = syntax::parse(text)?;
    let over_tokens =
        if options.characters { HashSet::new() } else { rules_over_tokens(&mut file) };
    work_out_exceptions(&mut file, &over_tokens);
    if over_tokens.is_empty() {
        let grammar = characters::grammar(rules_over_characters(&file))?;
        return Ok(Reading::new(grammar, Notation::W3c, file.warnings));
    }
    let bodies = file.rules.iter().map(|rule| rule.body.clone()).collect();
    let mut tokens = Tokens { builder: Builder::new(), bodies, file: &file };
    tokens.declare(&over_tokens)?;
    for rule in file.defined.iter().filter(|rule| over_tokens.contains(rule)) {
        let CharRule { name, span, body } = &file.rules[*rule];
        let (index, body) = (tokens.builder.known_rule(name, *span)?, tokens.expr(body, *span)?);
        tokens.builder.add_alternatives(index, body);
    }
    tokens.builder.run_together();
    let (mut grammar, warnings) = tokens.builder.finish()?;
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
            Pattern::Set(_) => fits &= is_token(rule),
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
        file.warnings.push(ignored(file.rules[exception.rule].span));
    }
    file.rules.iter_mut().zip(bodies).for_each(|(rule, body)| rule.body = body);
}

fn ignored(exception: Span) -> Warning {
    let message = "this exception is too hard for a context-free rule, so it is ignored, and the grammar accepts too much";
    Warning::new(message, exception)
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

struct Tokens<'f> {
    builder: Builder,
    bodies: Vec<Pattern>,
    file: &'f File,
}

impl Tokens<'_> {
    /// A rule over characters is a token if a rule over tokens names it. Any other is only a part of one.
    fn declare(&mut self, over_tokens: &HashSet<usize>) -> Result<()> {
        let File { rules, defined, exceptions, .. } = self.file;
        let exceptions =
            exceptions.iter().filter(|exception| over_tokens.contains(&exception.owner));
        let patterns = exceptions.flat_map(|exception| [&exception.matched, &exception.left_out]);
        let mut named = HashSet::new();
        for pattern in patterns.chain(over_tokens.iter().map(|&rule| &rules[rule].body)) {
            pattern.for_each(&mut |part| {
                if let Pattern::Rule(rule) = *part {
                    named.insert(rule);
                }
            });
        }
        for index in defined.iter().copied().chain(0..rules.len()) {
            let CharRule { name, span, .. } = &rules[index];
            match () {
                () if name.is_empty() || self.builder.lookup(name).is_some() => {}
                () if name == PASS => self.builder.grammar.skip = Some((self.regex(index)?, *span)),
                () if over_tokens.contains(&index) => _ = self.builder.declare_rule(name, *span),
                () if named.contains(&index) => {
                    _ = self.builder.declare_class(name, &self.regex(index)?, *span)?
                }
                () => {}
            }
        }
        Ok(())
    }

    fn regex(&self, rule: usize) -> Result<String> {
        let CharRule { name, span, body } = &self.file.rules[rule];
        let message =
            format!("the token {name} is recursive or too big; `--characters` reads it as a rule");
        let inlined = body.inlined(&self.bodies, Recursion::Refuse);
        inlined.map(|pattern| pattern.to_string()).ok_or(GrammarError::new(message, *span))
    }

    fn expr(&mut self, pattern: &Pattern, span: Span) -> Result<Expr> {
        let parts = pattern.parts().iter().map(|part| self.expr(part, span));
        let parts: Vec<Expr> = parts.collect::<Result<_>>()?;
        let terminal = |terminal| Expr::Symbol(Symbol::Terminal(terminal));
        Ok(match (pattern, pattern.as_set().and_then(|set| set.only())) {
            (Pattern::Sequence(_), _) => Expr::all_of(parts),
            (Pattern::Choice(_), _) => {
                Expr::Choice(parts.into_iter().map(|part| Expr::all_of([part])).collect())
            }
            (&Pattern::Repeat { min, max, .. }, _) => Expr::all_of(parts).repeated(min, max),
            (&Pattern::Rule(rule), _) => match self.builder.lookup(&self.file.rules[rule].name) {
                Some(symbol) => Expr::Symbol(symbol),
                None => self.exception(rule)?,
            },
            (Pattern::Text(text), _) => terminal(self.builder.literal(text, span)?),
            (_, Some(only)) => terminal(self.builder.literal(&only.to_string(), span)?),
            _ => terminal(self.builder.pattern(&pattern.to_string(), span)?),
        })
    }

    /// `Name - ( 'if' | 'do' )` needs only that the two are literals, as a literal wins over a class.
    fn exception(&mut self, rule: usize) -> Result<Expr> {
        let span = self.file.rules[rule].span;
        let Some(exception) = self.file.exceptions.iter().find(|exception| exception.rule == rule)
        else {
            return Err(GrammarError::new("skipped text cannot be named in a rule", span));
        };
        let (matched, left_out) =
            (self.expr(&exception.matched, span)?, self.expr(&exception.left_out, span)?);
        let kept = tokens(&matched).zip(tokens(&left_out)).map(|(mut kept, left_out)| {
            kept.retain(|token| !left_out.contains(token));
            kept
        });
        Ok(kept.filter(|kept| !kept.is_empty()).map(Expr::any_of).unwrap_or_else(|| {
            self.builder.warnings.push(ignored(span));
            matched
        }))
    }
}

/// The tokens of what is only a choice among tokens.
fn tokens(expr: &Expr) -> Option<Vec<usize>> {
    match expr {
        Expr::Symbol(symbol) => symbol.terminal().map(|token| vec![token]),
        Expr::AnyOf(members) => Some(members.clone()),
        Expr::Sequence(items) if items.len() == 1 => tokens(&items[0]),
        Expr::Choice(parts) => {
            parts.iter().map(tokens).collect::<Option<Vec<_>>>().map(|all| all.concat())
        }
        _ => None,
    }
}
