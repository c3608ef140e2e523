//! What may be amiss with a grammar that has been read, whatever its notation.

use std::{
    cmp::Reverse,
    collections::{HashMap, HashSet},
};

use super::cursor::Result;
use crate::{
    Bnf, Expr, Grammar, GrammarError, Rule, Span, Symbol, Terminal, TerminalKind, Warning,
    analysis::sets::deriving,
    automata::{nfa::Nfa, rules::TokenRules, shadowed},
    model::grammar::NOTHING,
};

/// How many rules are tried as the start, and how many names an error lists.
const MOST_TRIED: usize = 64;
const MOST_LISTED: usize = 12;

/// How many terminals, and how many rules, are compared letter by letter.
const MOST_COMPARED: usize = 500;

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

/// What is amiss with the names of a grammar that a person typed. The rules `in_exceptions` have
/// done their work, though nothing calls them. `--start` may well leave rules unreached.
pub(super) fn of_names(
    grammar: &Grammar,
    in_exceptions: &[String],
    has_start: bool,
) -> Vec<Warning> {
    let mut warnings = undefined(grammar);
    let (reached, used) = (grammar.reached_from(0), HashSet::<&String>::from_iter(in_exceptions));
    let rules = grammar.rules.iter().zip(reached);
    let unreached = rules.filter(|(rule, is_reached)| !is_reached && !used.contains(&rule.name));
    let unreached: Vec<&Rule> = unreached.map(|(rule, _)| rule).collect();
    if let Some(first) = unreached.first().filter(|_| !has_start) {
        let names = listed(unreached.iter().map(|rule| rule.name.as_str()));
        let message = format!(
            "the start rule, {}, never comes to {names}; \
             look for a misspelled name, or choose another start with `--start RULE`",
            grammar.rules[0].name
        );
        warnings.push(narrow_start(grammar).unwrap_or(Warning::new(message, first.span)));
    }
    let finishes = deriving(&Bnf::new(grammar), true);
    // The last such rule is the likeliest cause, as the others tend to call it.
    if let Some((Rule { name, span, .. }, _)) = grammar.rules.iter().zip(finishes).rfind(|it| !it.1)
    {
        let message = format!(
            "no text matches `{name}`, as every way through it goes on for ever; \
             if it has a keyword with the name of a rule, put that in quotes"
        );
        warnings.push(Warning::new(message, *span));
    }
    warnings
}

/// The terminals that are written like rules, but for tokens such as `SEMI` and `id`.
fn undefined(grammar: &Grammar) -> Vec<Warning> {
    let alike = spelled_like_rules(grammar, grammar.undefined.iter().copied());
    let stand_ins = grammar.course.iter().flat_map(|course| &course.stand_ins);
    let told: HashSet<usize> =
        stand_ins.map(|it| it.terminal).chain(alike.iter().map(|it| it.0)).collect();
    let misspelled = alike.iter().take(MOST_LISTED).map(|&(terminal, rule)| {
        let (Terminal { name, span, .. }, rule) = (&grammar.terminals[terminal], &grammar.rules[rule].name);
        let rule = if name == rule { format!("<{rule}>") } else { rule.clone() };
        let message = format!(
            "`{name}` is read as a terminal; write `{rule}` if you mean the rule, or else put it in quotes"
        );
        Warning::new(message, *span)
    });
    let has_small_rules = grammar.rules.iter().any(|rule| !is_capitals(&rule.name));
    let others = grammar.undefined.iter().filter(|terminal| !told.contains(terminal));
    let others = others.map(|&terminal| &grammar.terminals[terminal]);
    let is_token =
        |name: &str| is_capitals(name) && (has_small_rules || name.len() > 2) && name.len() > 1;
    let others: Vec<&Terminal> = others.filter(|terminal| !is_token(&terminal.name)).collect();
    let unknown = others.first().map(|first| {
        let names = listed(others.iter().map(|terminal| terminal.name.as_str()));
        let message = format!(
            "no rule defines {names}; such a name matches only itself, until you give it a rule"
        );
        Warning::new(message, first.span)
    });
    misspelled.chain(unknown).collect()
}

/// Those of the `terminals` that have the name of a rule, or nearly, each with that rule.
pub(super) fn spelled_like_rules(
    grammar: &Grammar,
    terminals: impl Iterator<Item = usize>,
) -> Vec<(usize, usize)> {
    let key = |name: &str| {
        let stem = name.trim_end_matches(|c: char| c.is_numeric() || "'_".contains(c));
        // `a` is no misspelling of `A`, nor is the token `ID` one of `id`.
        let stem =
            if stem.len() < 2 || is_capitals(stem) { stem.into() } else { stem.to_lowercase() };
        stem.replace(['-', '_', ' '], "")
    };
    let rules = || grammar.rules.iter().map(|rule| rule.name.as_str()).enumerate();
    let by_key: HashMap<String, usize> =
        rules().rev().map(|(index, name)| (key(name), index)).collect();
    let by_name: HashMap<&str, usize> = rules().map(|(index, name)| (name, index)).collect();
    let alike = |(count, terminal): (usize, usize)| {
        let name = grammar.terminals[terminal].name.as_str();
        let is_typo = |(_, rule): &(usize, &str)| {
            name.len().abs_diff(rule.len()) < 2 && strsim::osa_distance(name, rule) == 1
        };
        let is_compared = count < MOST_COMPARED && (5..40).contains(&name.len());
        let typo = || {
            rules().take(if is_compared { MOST_COMPARED } else { 0 }).find(is_typo).map(|it| it.0)
        };
        let rule = by_name.get(name).or(by_key.get(&key(name))).copied().or_else(typo)?;
        (!key(name).is_empty() && !is_named_after(&grammar.rules[rule], terminal, name))
            .then_some((terminal, rule))
    };
    terminals.enumerate().filter_map(alike).collect()
}

/// Whether a rule has its name from a terminal, as `While`, `<while>` and `stmts` may.
fn is_named_after(rule: &Rule, terminal: usize, name: &str) -> bool {
    let mentions = |expr: &Expr| expr.mentions(Symbol::Terminal(terminal));
    let is_other_form = rule.name.to_lowercase() == name
        || rule.name.to_uppercase() == name
        || rule.name.strip_suffix('s') == Some(name);
    let leads = |items: &Expr| items.parts().first().is_none_or(mentions);
    mentions(&rule.body)
        && (is_other_form && rule.name != name || rule.body.alternatives().iter().all(leads))
}

fn is_capitals(name: &str) -> bool {
    !name.contains(char::is_lowercase)
}

fn listed<'n>(names: impl ExactSizeIterator<Item = &'n str>) -> String {
    let more = if names.len() > MOST_LISTED { " and more" } else { "" };
    Vec::from_iter(names.take(MOST_LISTED).map(|name| format!("`{name}`"))).join(", ") + more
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
