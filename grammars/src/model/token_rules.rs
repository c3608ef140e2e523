//! The lexer that a grammar implies. Only ANTLR's grammars spell theirs out.

use crate::{
    Grammar, GrammarError, Span, Terminal, TerminalKind,
    automata::{
        pattern::Pattern,
        rules::{Gives, TokenRule, TokenRules},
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
