//! Reads a grammar in Quartet's own notation.

use crate::grammar::{Opener, RecoveryHint};
use crate::{Expr, Grammar, GrammarError, Rule, Span, Symbol, Terminal, TerminalKind};

type Word<'t> = (&'t str, Span);

impl Grammar {
    /// Reads the text of a grammar file.
    pub fn read(text: &str) -> Result<Self, GrammarError> {
        let words = words(text)?;
        let statements: Vec<&[Word]> = words
            .split(|word| word.0 == ";")
            .filter(|s| !s.is_empty())
            .collect();
        let end = Terminal {
            name: "<end>".into(),
            kind: TerminalKind::End,
            span: Span::default(),
        };
        let mut grammar = Grammar {
            rules: vec![],
            terminals: vec![end],
            skip: None,
            ignore_case: false,
            openers: vec![],
            recovery_hints: vec![],
        };
        let pattern = |word: &str| word[1..word.len() - 1].to_owned();
        for statement in &statements {
            match **statement {
                [(name, span), ("=", _), (regex, _)] if regex.starts_with('/') => {
                    grammar.terminals.push(Terminal {
                        name: format!("<{name}>"),
                        kind: TerminalKind::Pattern(pattern(regex)),
                        span,
                    });
                }
                [(name, span), ("=", _), ..] => grammar.rules.push(Rule {
                    name: name.into(),
                    body: Expr::Sequence(vec![]),
                    span,
                }),
                _ => {}
            }
        }
        for statement in statements {
            let rule = |name: &str, grammar: &Grammar| {
                let found = grammar.rules.iter().position(|rule| rule.name == name);
                found.ok_or_else(|| {
                    GrammarError::new(format!("no rule is named {name}"), statement[0].1)
                })
            };
            match *statement {
                [_, ("=", _), (regex, _)] if regex.starts_with('/') => {}
                [(name, _), ("=", _), ref body @ ..] => {
                    let index = rule(name, &grammar)?;
                    grammar.rules[index].body = grammar.choice(&mut body.iter());
                }
                [("%skip", _), (regex, span)] => grammar.skip = Some((pattern(regex), span)),
                [("%ignore-case", _)] => grammar.ignore_case = true,
                [("%nest", _), (name, _), item] => {
                    let opener = Opener {
                        rule: rule(name, &grammar)?,
                        item: grammar.symbol(item),
                    };
                    grammar.openers.push(opener);
                }
                [("%recover", _), (caller, _), (callee, _), ref tokens @ ..] => {
                    let (caller, callee) = (rule(caller, &grammar)?, rule(callee, &grammar)?);
                    let terminals = tokens
                        .iter()
                        .filter_map(|word| grammar.symbol(*word).terminal())
                        .collect();
                    grammar.recovery_hints.push(RecoveryHint {
                        caller,
                        callee,
                        terminals,
                    });
                }
                _ => {
                    return Err(GrammarError::new(
                        "expected a rule or a directive",
                        statement[0].1,
                    ));
                }
            }
        }
        if grammar.rules.is_empty() {
            return Err(GrammarError::new(
                "the grammar has no rule",
                Span::default(),
            ));
        }
        Ok(grammar)
    }

    fn choice(&mut self, words: &mut std::slice::Iter<Word>) -> Expr {
        let (mut alternatives, mut items) = (Vec::new(), Vec::new());
        while let Some(&word) = words.next() {
            match word.0 {
                ")" | "]" | "}" => break,
                "|" => alternatives.push(Expr::Sequence(std::mem::take(&mut items))),
                "(" => items.push(self.choice(words)),
                "[" => items.push(Expr::Optional(Box::new(self.choice(words)))),
                "{" => items.push(Expr::ZeroOrMore(Box::new(self.choice(words)))),
                _ => items.push(Expr::Symbol(self.symbol(word))),
            }
        }
        if alternatives.is_empty() {
            return Expr::Sequence(items);
        }
        alternatives.push(Expr::Sequence(items));
        Expr::Choice(alternatives)
    }

    fn symbol(&mut self, (word, span): Word) -> Symbol {
        if let Some(rule) = self.rules.iter().position(|rule| rule.name == word) {
            return Symbol::Nonterminal(rule);
        }
        let (class, name) = (format!("<{word}>"), word.trim_matches('"'));
        let known = self
            .terminals
            .iter()
            .position(|t| t.name == class || t.name == name);
        Symbol::Terminal(known.unwrap_or_else(|| {
            self.terminals.push(Terminal {
                name: name.into(),
                kind: TerminalKind::Literal,
                span,
            });
            self.terminals.len() - 1
        }))
    }
}

fn words(text: &str) -> Result<Vec<Word<'_>>, GrammarError> {
    let (mut words, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let length = match first {
            '#' => Some(rest.find('\n').unwrap_or(rest.len())),
            '"' => rest[1..].find('"').map(|i| i + 2),
            '/' => rest[1..].find("/ ;").map(|i| i + 2),
            _ => Some(rest.find(char::is_whitespace).unwrap_or(rest.len())),
        };
        let length =
            length.ok_or_else(|| GrammarError::new("this is never closed", Span::empty(at)))?;
        if first != '#' {
            words.push((&rest[..length], Span::new(at, at + length)));
        }
        rest = rest[length..].trim_start();
    }
    Ok(words)
}
