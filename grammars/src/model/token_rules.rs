//! The lexer that a grammar implies. Only ANTLR's grammars spell theirs out.

use crate::{
    Grammar, GrammarError, Span, Terminal, TerminalKind,
    automata::{
        pattern::{Pattern, Recursion},
        rules::{Gives, ModeChange, TokenRule, TokenRules},
    },
};

impl TokenRules {
    /// A grammar's literals, then its patterns, then what it skips.
    pub(crate) fn implied_by(grammar: &Grammar) -> Result<Self, GrammarError> {
        let (mut literals, mut patterns) = (Vec::new(), Vec::new());
        for (index, terminal) in grammar.terminals.iter().enumerate() {
            let list = match terminal.kind {
                TerminalKind::End => continue,
                TerminalKind::Literal => &mut literals,
                TerminalKind::Pattern(_) => &mut patterns,
            };
            let pattern = pattern_of(grammar, terminal)?;
            list.push(TokenRule::new(pattern, Gives::Terminal(index), terminal.span));
        }
        let span = grammar.skip.as_ref().map_or(Span::default(), |(_, span)| *span);
        let skip = Pattern::of_regex(grammar.skip_pattern(), span)?;
        patterns.push(TokenRule::new(skip, Gives::Skipped, span));
        literals.append(&mut patterns);
        Ok(Self::in_one_mode(literals))
    }
}

/// What one of a grammar's terminals matches.
pub fn pattern_of(grammar: &Grammar, terminal: &Terminal) -> Result<Pattern, GrammarError> {
    match &terminal.kind {
        TerminalKind::End => Ok(Pattern::End),
        TerminalKind::Literal => {
            let mut parts = vec![grammar.literal_pattern(&terminal.name)];
            parts.extend(terminal.is_keyword().then_some(Pattern::WORD_END));
            Ok(Pattern::all_of(parts))
        }
        TerminalKind::Pattern(regex) => Pattern::of_regex(regex, terminal.span),
    }
}

/// A rule of a lexer that a file spells out.
#[derive(Clone, Debug)]
pub struct LexerRule {
    /// Empty for a rule that was laid over the file.
    pub name: String,
    /// Where it is defined.
    pub span: Span,
    /// The mode in which it is tried.
    pub mode: usize,
    /// What it matches, with no calls. `None` if that takes recursion, or is too big.
    pub pattern: Option<Pattern>,
    /// What the parser gets of it. A hidden token is skipped.
    pub gives: Gives,
    /// What becomes of the mode after it.
    pub mode_changes: Vec<ModeChange>,
    /// Whether these say all that it does. They do not if its alternatives have different commands,
    /// or if it chooses a channel for text that is still to come.
    pub is_whole: bool,
}

/// The rules of a grammar's own lexer, if it has one. In each mode they are in order.
pub fn lexer_rules(grammar: &Grammar) -> Option<Vec<LexerRule>> {
    let TokenRules { rules, modes } = grammar.token_rules.as_deref()?;
    let body = |rule: &TokenRule| {
        Pattern::one_of(rule.alternatives.iter().map(|(pattern, _)| pattern.clone()).collect())
    };
    let bodies = Vec::from_iter(rules.iter().map(body));
    let loops = Vec::from_iter(bodies.iter().enumerate().map(|(rule, it)| as_loop(it, rule)));
    let read = |mode: usize, index: usize| {
        let (TokenRule { span, alternatives }, call) = (&rules[index], Pattern::Rule(index));
        let effect = &alternatives.first()?.1;
        // A loop prefers its ways in another order, which a lazy repetition could show.
        let looped = || call.inlined(&loops, Recursion::Refuse).filter(|it| !is_lazy(it));
        Some(LexerRule {
            name: grammar.token_rule_names.get(index).cloned().unwrap_or_default(),
            span: *span,
            mode,
            pattern: call.inlined(&bodies, Recursion::Refuse).or_else(looped),
            gives: match effect.gives {
                Gives::Terminal(_) if effect.terminal().is_none() => Gives::Skipped,
                gives => gives,
            },
            mode_changes: effect.mode_changes.clone(),
            is_whole: alternatives.iter().all(|(_, other)| other == effect)
                && (effect.gives != Gives::More || effect.hides.is_none()),
        })
    };
    let all = modes.iter().zip(0..).flat_map(|(own, mode)| own.iter().map(move |&it| (mode, it)));
    Some(all.filter_map(|(mode, index)| read(mode, index)).collect())
}

fn is_lazy(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Repeat { lazy: true, .. }) || pattern.parts().iter().any(is_lazy)
}

/// Turns `X : a X | b` into `a* b`.
fn as_loop(body: &Pattern, rule: usize) -> Pattern {
    let [again, last] = by_ending(body, rule);
    if again.is_empty() {
        return body.clone();
    }
    Pattern::all_of(vec![Pattern::one_of(again).repeated(0, None), Pattern::one_of(last)])
}

/// The ways that end by calling `rule`, without that call, and then the other ways.
fn by_ending(pattern: &Pattern, rule: usize) -> [Vec<Pattern>; 2] {
    let join = |[one, two]: [Vec<Pattern>; 2], [three, four]: [Vec<Pattern>; 2]| {
        [[one, three].concat(), [two, four].concat()]
    };
    match (pattern, pattern.parts()) {
        (Pattern::Rule(called), _) if *called == rule => [vec![Pattern::EMPTY], Vec::new()],
        (Pattern::Choice(_), ways) => {
            ways.iter().map(|way| by_ending(way, rule)).fold(Default::default(), join)
        }
        (Pattern::Repeat { min: 0, max: Some(1), lazy: false, .. }, [body]) => {
            join(by_ending(body, rule), [Vec::new(), vec![Pattern::EMPTY]])
        }
        (Pattern::Sequence(_), [first @ .., last]) => by_ending(last, rule).map(|ends| {
            let end = (!ends.is_empty()).then(|| Pattern::one_of(ends));
            Vec::from_iter(end.map(|end| Pattern::all_of([first, &[end]].concat())))
        }),
        _ => [Vec::new(), vec![pattern.clone()]],
    }
}
