//! A lexer that follows an ANTLR file rule by rule, for what literals and patterns alone cannot say:
//! modes, `more`, `type`, and skipped text that wins over a token.

use quartet_grammars::{
    Grammar,
    parts::{CharSet, Gives, LexerRule, Pattern, Table, lexer_rules},
};

use super::{Peg, Token, Tokens, compile, contest::Entrant, refusal};
use crate::{names, refusal::Refusal};

/// `None` for a grammar that its literals and patterns describe in full.
pub(super) fn rules(grammar: &Grammar) -> Result<Option<Vec<LexerRule>>, Refusal> {
    let Some(caveat) = grammar.caveats().first() else { return Ok(None) };
    let rules = lexer_rules(grammar).ok_or_else(|| {
        let what =
            format!("rules and token patterns cannot say all of this grammar: {}", caveat.message);
        let help =
            "the four parsers are made from those alone, so they would have another language";
        Refusal::new(what, Some(caveat.span), help)
    })?;
    Ok(Some(rules))
}

impl Tokens {
    /// The rules of each mode have a contest of their own.
    pub(super) fn follow(&mut self, grammar: &Grammar, rules: &[LexerRule]) -> Result<(), Refusal> {
        let has_more = rules.iter().any(|rule| rule.gives == Gives::More);
        for own in rules.chunk_by(|one, next| one.mode == next.mode) {
            let mut entrants = Vec::new();
            for rule in own {
                let (token, entrant) = read(rule, has_more)?;
                if rule.pattern.as_ref().is_some_and(reads_end)
                    && entrants.iter().any(|(_, earlier)| tie_at_end(earlier, &entrant))
                {
                    let help = "put it before the other rules that can match the same text";
                    return Err(refused(rule, "can win by reading `EOF` alone", help));
                }
                entrants.push((self.all.push(token), entrant));
            }
            self.settle(grammar, entrants)?;
        }
        self.modes = rules.last().map_or(1, |rule| rule.mode + 1);
        Ok(())
    }
}

fn read(rule: &LexerRule, has_more: bool) -> Result<(Token, Entrant), Refusal> {
    let Some(pattern) = &rule.pattern else {
        let help = "give it a pattern that does not nest; `--rule` lays one over the file";
        return Err(refused(rule, "is recursive, or too big for a pattern", help));
    };
    if !rule.is_whole || rule.gives == Gives::End {
        let help = "give each rule one list of commands, with no `type(EOF)`, and no `channel` beside `more`";
        return Err(refused(rule, "has commands that the parsers cannot follow", help));
    } else if pattern.can_be_empty() && (has_more || !rule.mode_changes.is_empty()) {
        let help = "let it read at least one character";
        return Err(refused(rule, "can take effect without reading anything", help));
    }
    let (regex, text) = (pattern.to_string(), literal(pattern));
    let entrant = compile(&regex).map_err(|it| refusal(&rule.name, Some(rule.span), it))?;
    let token = Token {
        is_fixed: false,
        definition: text.is_none().then(|| format!("{} = /{regex}/", rule.name)),
        rule: Some(rule.clone()),
        ..Token::new(&rule.name, &format!("scan_{}", names::of_name(&rule.name)))
    };
    Ok((token, Entrant { literal: text, ..entrant }))
}

/// The text of a pattern that has only one but for its case, and what matches it.
fn literal(pattern: &Pattern) -> Option<(String, Peg)> {
    let parts = match pattern {
        Pattern::Sequence(parts) => parts,
        _ => std::slice::from_ref(pattern),
    };
    let letter = |part: &Pattern| {
        let chars = part.as_set()?;
        let first = chars.first()?;
        (chars.only().is_some() || chars == CharSet::either_case(first))
            .then(|| (first.to_ascii_lowercase(), Peg::set(chars)))
    };
    let (text, pegs): (String, Vec<Peg>) = parts.iter().map(letter).collect::<Option<_>>()?;
    (!text.is_empty()).then(|| (text, Peg::sequence(pegs)))
}

fn reads_end(pattern: &Pattern) -> bool {
    *pattern == Pattern::End || pattern.parts().iter().any(reads_end)
}

/// For ANTLR, `EOF` makes a match longer. For our lexers it is only a test.
fn tie_at_end(one: &Entrant, other: &Entrant) -> bool {
    let has_tie = |table: Table| table.rows.iter().any(|row| row[row.len() - 1].matched.len() > 1);
    one.first.meets(&other.first)
        && Table::of_tokens(&[&one.pattern, &other.pattern]).map_or(true, has_tie)
}

fn refused(rule: &LexerRule, what: &str, help: &str) -> Refusal {
    Refusal::new(format!("the lexer rule {} {what}", rule.name), Some(rule.span), help)
}
