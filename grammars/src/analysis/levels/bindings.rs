//! The levels of each operator, for a parser that loops over binding powers.

use super::{Copies, Otherwise, STEPS, operators::Operators};
use crate::{
    Bnf, Grammar, Grouping, Symbol,
    analysis::budget::Budget,
    model::ids::{Id, LevelId, RuleId, TokenId},
};

/// An alternative that has a level, or those of its operators that have the same one.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The rule that has it.
    pub rule: RuleId,
    /// Its place among the rule's productions.
    pub alternative: usize,
    /// For each choice of operators that has several levels, the first tokens of those meant.
    pub operators: Vec<Vec<TokenId>>,
    /// The level at which it takes an operand before it.
    pub before: Option<LevelId>,
    /// The level at which it takes an operand after it, and how that level groups.
    pub after: Option<(LevelId, Option<Grouping>)>,
}

/// `None` if there are too many levels.
pub fn bindings(grammar: &Grammar) -> Option<Vec<Binding>> {
    if !grammar.has_precedence() {
        return Some(Vec::new());
    }
    let bnf = Bnf::new(grammar);
    let mut copies = Copies::of(&bnf);
    let found = Operators::new(grammar, &bnf, Otherwise::Both, &mut copies, &mut Budget(STEPS))?;
    let first_tokens = |choice: &Symbol| {
        let rows = choice.rule().into_iter().flat_map(|rule| &copies.0[rule].1);
        rows.filter_map(|(_, symbols)| symbols.first()?.token()).collect()
    };
    let bindings = found.ways.iter().map(|way| {
        let written = &bnf[way.production];
        let narrowed = way.symbols.iter().zip(&written.symbols).filter(|(now, was)| now != was);
        let rule = RuleId::new(written.head);
        let is_operand = |symbol: Option<&Symbol>| {
            let family = symbol.and_then(|it| found.families.get(&it.rule()?));
            way.symbols.len() > 1 && family.is_some_and(|family| family.contains(&rule))
        };
        let after = way.pulls[1].filter(|_| is_operand(way.symbols.last()));
        Binding {
            rule,
            alternative: way.production.index() - bnf[rule].productions.start,
            operators: narrowed.map(|(choice, _)| first_tokens(choice)).collect(),
            before: way.pulls[0].filter(|_| is_operand(way.symbols.first())),
            after: after.map(|level| (level, grammar.precedence.levels[level].grouping)),
        }
    });
    Some(bindings.collect())
}

/// Whether an operator takes the operand before it where the levels do not say, as in yacc.
pub fn shifts_by_default(grammar: &Grammar) -> bool {
    grammar.precedence.as_yacc
}
