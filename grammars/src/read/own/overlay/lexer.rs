//! Keeps a lexer that the file spells out, as ANTLR's do, in step with what is laid over it.

use std::sync::Arc;

use crate::{
    Grammar, Span, TerminalKind, Warning,
    automata::{
        pattern::Pattern,
        rules::{Gives, TokenRule, TokenRules},
    },
    read::cursor::Result,
};

/// The lexer rule of this name.
pub(super) fn rule_named<'g>(grammar: &'g Grammar, name: &str) -> Option<&'g TokenRule> {
    grammar.token_rules.as_ref()?.rules.get(index_of(grammar, name)?)
}

fn index_of(grammar: &Grammar, name: &str) -> Option<usize> {
    grammar.token_rule_names.iter().position(|known| known == name)
}

/// The terminal that a lexer rule gives to the parser.
pub(super) fn terminal_of(rule: &TokenRule) -> Option<usize> {
    rule.alternatives.first()?.1.terminal()
}

/// Gives a lexer rule another pattern. Its commands stay.
pub(super) fn respell(grammar: &mut Grammar, name: &str, pattern: &Pattern) {
    let Some(index) = index_of(grammar, name) else { return };
    let Some(lexer) = grammar.token_rules.as_mut().map(Arc::make_mut) else { return };
    let mut is_called = false;
    for (pattern, _) in lexer.rules.iter().flat_map(|rule| &rule.alternatives) {
        pattern.for_each(&mut |part| is_called |= *part == Pattern::Rule(index));
    }
    let rule = &mut lexer.rules[index];
    rule.alternatives.truncate(1);
    rule.alternatives.iter_mut().for_each(|alternative| alternative.0 = pattern.clone());
    if is_called || terminal_of(rule).is_none() {
        let message = format!("the lexer rule {name} is replaced where other patterns include it");
        grammar.caveats.push(Warning::new(message, rule.span));
    }
}

/// Adds a rule for each terminal that has a spelling and no rule, and applies the two directives
/// that are about all tokens.
pub(super) fn complete(grammar: &mut Grammar, new_skip: bool, new_case: bool) -> Result<()> {
    let Some(mut lexer) = grammar.token_rules.as_deref().cloned() else { return Ok(()) };
    let mut is_given = vec![false; grammar.terminals.len()];
    for rule in &mut lexer.rules {
        for (pattern, effect) in &mut rule.alternatives {
            let Gives::Terminal(terminal) = effect.gives else { continue };
            is_given[terminal] = true;
            if new_case && grammar.terminals[terminal].kind == TerminalKind::Literal {
                *pattern = Pattern::any_case(&grammar.terminals[terminal].name);
            }
        }
    }
    if new_skip {
        let skips =
            |rule: &TokenRule| rule.alternatives.iter().all(|it| it.1.gives == Gives::Skipped);
        lexer.modes[0].retain(|&rule| !skips(&lexer.rules[rule]));
    }
    for mut rule in TokenRules::implied_by(grammar)?.rules {
        let (is_new, comes_first) = match terminal_of(&rule).map(|it| (it, &grammar.terminals[it]))
        {
            Some((index, terminal)) => (
                !is_given[index] && !terminal.matches_nothing(),
                terminal.kind == TerminalKind::Literal || terminal.inline.is_some(),
            ),
            None => (new_skip, false),
        };
        if is_new {
            let place = if comes_first { 0 } else { lexer.modes[0].len() };
            lexer.modes[0].insert(place, lexer.rules.len());
            rule.span = Span::default();
            lexer.rules.push(rule);
        }
    }
    grammar.token_rules = Some(Arc::new(lexer));
    Ok(())
}
