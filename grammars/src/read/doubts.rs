//! What may be amiss with a grammar that has been read, whatever its notation.

use super::cursor::Result;
use crate::{
    Grammar, GrammarError, Span, TerminalKind, Warning,
    model::{grammar::NOTHING, token_rules::TokenRules},
    parse::lexer::{nfa::Nfa, shadowed},
};

/// How many rules that nothing calls are tried as the start, and how many names an error lists.
const MOST_TRIED: usize = 20;
const MOST_LISTED: usize = 12;

/// The rule that `--start` names, in any case if no rule has it exactly.
pub(super) fn rule_named<'n>(
    name: &str,
    rules: impl Iterator<Item = &'n str> + Clone,
) -> Result<usize> {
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

/// That a rule other than the first is the start, as it names an end of the input.
pub(super) fn start_taken(rule: &str, mark: &str, span: Span) -> Warning {
    Warning::new(
        format!(
            "{rule} is taken to be the start, as it has `{mark}`; `--start RULE` chooses another"
        ),
        span,
    )
}

/// That the first rule is the start only because it is first, and another comes to far more.
pub(super) fn narrow_start(grammar: &Grammar) -> Option<Warning> {
    let mut called = vec![false; grammar.rules.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        rule.body.for_each_symbol(&mut |symbol| {
            symbol.nonterminal().into_iter().for_each(|used| called[used] |= used != index);
        });
    }
    let reach =
        |rule: usize| grammar.reached_from(rule).into_iter().filter(|&reached| reached).count();
    let uncalled = (1..called.len()).filter(|&rule| !called[rule]).take(MOST_TRIED);
    let (most, widest) = uncalled
        .map(|rule| (reach(rule), rule))
        .max_by_key(|&(reach, rule)| (reach, usize::MAX - rule))?;
    let (start, own) = (&grammar.rules[0], reach(0));
    (own * 2 < most).then(|| {
        let (name, all, widest) = (&start.name, called.len(), &grammar.rules[widest].name);
        let message = format!("the start is the first rule, {name}, which comes to only {own} of {all} rules; `--start {}` comes to {most}", quoted(widest));
        Warning::new(message, start.span)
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
    let warning = |(token, rival): (usize, Option<usize>)| {
        let [token, rival] =
            [Some(token), rival].map(|index| index.map(|index| &grammar.terminals[index]));
        let token = token.filter(|token| token.kind != TerminalKind::Pattern(NOTHING.into()))?;
        let cause = match rival {
            Some(rival) if rival.kind == TerminalKind::Literal => {
                format!("a literal such as `{}` takes all its text", rival.name)
            }
            Some(rival) => format!("{} comes first, and takes all its text", rival.bare_name()),
            None => "its pattern matches no text".into(),
        };
        Some(Warning::new(
            format!("the token {} can never match: {cause}", token.bare_name()),
            token.span,
        ))
    };
    shadowed::find(&rules, &nfa).into_iter().filter_map(warning).collect()
}
