//! What may be amiss with a grammar that has been read, whatever its notation.

use std::cmp::Reverse;

use super::cursor::Result;
use crate::{
    Grammar, GrammarError, Rule, Span, TerminalKind, Warning,
    model::{grammar::NOTHING, token_rules::TokenRules},
    parse::lexer::{nfa::Nfa, shadowed},
};

/// How many rules are tried as the start, and how many names an error lists.
const MOST_TRIED: usize = 64;
const MOST_LISTED: usize = 12;

/// The rule that `--start` names, in any case if no rule has it exactly.
pub fn rule_named<'n>(name: &str, rules: impl Iterator<Item = &'n str> + Clone) -> Result<usize> {
    let bare = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name);
    let exactly = rules.clone().position(|rule| rule == bare);
    exactly.or_else(|| rules.clone().position(|rule| rule.eq_ignore_ascii_case(bare))).ok_or_else(
        || {
            let listed: Vec<&str> = rules.clone().take(MOST_LISTED).collect();
            let more = if rules.count() > MOST_LISTED { " and more" } else { "" };
            let message = format!(
                "no rule is named `{name}` to start from; the rules are {}{more}",
                listed.join(", ")
            );
            GrammarError::new(message, Span::default())
        },
    )
}

/// The start of a notation that names none: `first`, unless one of the rules that name an end of the
/// input comes to more rules.
pub fn start(
    grammar: &Grammar,
    first: usize,
    marked: impl Iterator<Item = usize>,
    warnings: &mut Vec<Warning>,
) -> usize {
    let start = widest(grammar, [first].into_iter().chain(marked)).map_or(first, |(rule, _)| rule);
    if start != first {
        let Rule { name, span, .. } = &grammar.rules[start];
        let message = format!(
            "{name} is taken to be the start, as it reads a whole input; `--start RULE` chooses another"
        );
        warnings.push(Warning::new(message, *span));
    }
    start
}

/// The earliest of some rules that comes to the most rules, and how many those are.
fn widest(grammar: &Grammar, rules: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let reach =
        |rule: usize| grammar.reached_from(rule).into_iter().filter(|&reached| reached).count();
    rules.take(MOST_TRIED).map(|rule| (rule, reach(rule))).min_by_key(|&(_, reach)| Reverse(reach))
}

/// That the start comes to far fewer rules than the last rule does, or one that nothing calls.
pub(super) fn narrow_start(grammar: &Grammar) -> Option<Warning> {
    let mut called = vec![false; grammar.rules.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        rule.body.for_each_symbol(&mut |symbol| {
            symbol.nonterminal().into_iter().for_each(|used| called[used] |= used != index);
        });
    }
    let last_written = grammar.rules.iter().rposition(|rule| !rule.span.is_empty());
    let uncalled = (1..called.len()).filter(|&rule| !called[rule]).take(MOST_TRIED - 1);
    let ((_, own), (other, most)) =
        (widest(grammar, 0..1)?, widest(grammar, uncalled.chain(last_written))?);
    (own * 2 < most).then(|| {
        let (Rule { name, span, .. }, all, other) = (&grammar.rules[0], called.len(), quoted(&grammar.rules[other].name));
        let message = format!("the start rule, {name}, comes to only {own} of {all} rules; `--start {other}` comes to {most}");
        Warning::new(message, *span)
    })
}

/// A name as a shell needs it.
fn quoted(name: &str) -> String {
    let is_plain = name.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_'));
    if is_plain { name.into() } else { format!("'{}'", name.replace('\'', r"'\''")) }
}

/// The tokens that no text is read as. A pattern that cannot be used is told of when it is needed.
pub(super) fn shadowed_tokens(grammar: &Grammar) -> Vec<Warning> {
    let rules = TokenRules::implied_by(grammar).ok();
    let Some((rules, nfa)) = rules.and_then(|rules| Nfa::new(&rules).ok().map(|nfa| (rules, nfa)))
    else {
        return Vec::new();
    };
    let name = |rule: usize| match rules.rules[rule].alternatives[0].1.terminal() {
        Some(token) if grammar.terminals[token].kind == TerminalKind::Literal => {
            format!("the literal `{}`", grammar.terminals[token].name)
        }
        Some(token) => grammar.terminals[token].bare_name().into(),
        None => "skipped text".into(),
    };
    let warning = |shadow: shadowed::Shadow| {
        let token = &grammar.terminals[shadow.terminal];
        let message =
            format!("the token {} can never match: {}", token.bare_name(), shadow.cause(name));
        (token.kind != TerminalKind::Pattern(NOTHING.into()))
            .then(|| Warning::new(message, token.span))
    };
    shadowed::find(&rules, &nfa).into_iter().filter_map(warning).collect()
}
