//! What Quartet's generators of inputs and of code are built from. No other crate should use it:
//! any release may change it.

use std::borrow::Cow;

use crate::{Bnf, Expr, Grammar, Reference, Sets};
pub use crate::{
    analysis::{
        levels::bindings::{Binding, bindings, shifts_by_default},
        shortest::Shortest,
    },
    automata::{
        characters::CharSet,
        difference::difference,
        pattern::Pattern,
        rules::{Gives, ModeChange},
        table::{Cell, Obstacle, Table},
    },
    model::labels::{label_of_alternative, label_of_symbol},
    model::token_rules::{LexerRule, lexer_rules, pattern_of},
    transform::beside::explicit_beside,
};

/// The sets as if the productions that derive no sentence were not there.
pub fn productive_sets(bnf: &Bnf) -> Sets {
    Sets::of_productive(bnf)
}

/// The grammar to make inputs from. The gaps of a pest grammar are kept short in it, or they would
/// be most of each input.
pub fn for_inputs(grammar: &Grammar) -> Cow<'_, Grammar> {
    let name = grammar.judge.as_ref().and_then(|judge| judge.gap());
    let Some(gap) = grammar.rules.iter().position(|rule| Some(rule.name.as_str()) == name) else {
        return Cow::Borrowed(grammar);
    };
    let mut short = grammar.clone();
    for (index, is_reached) in grammar.reached_from(gap).into_iter().enumerate() {
        if is_reached {
            limit_rounds(&mut short.rules[index].body, if index == gap { 2 } else { 3 });
        }
    }
    Cow::Owned(short)
}

fn limit_rounds(expr: &mut Expr, most: usize) {
    expr.parts_mut().iter_mut().for_each(|part| limit_rounds(part, most));
    let (min, body) = match expr {
        Expr::ZeroOrMore(body) => (0, body),
        Expr::OneOrMore(body) => (1, body),
        Expr::Counted { min, max: None, body } => (*min, body),
        _ => return,
    };
    *expr = body.clone().repeated(min, Some(most.max(min)));
}

/// A text that was made from the rules, with what they cannot say put right. In a pest grammar,
/// each `POP` gets the text of its `PUSH`, and a `careful` mending also
/// keeps items from running together.
pub fn mended(reference: &Reference, text: String, careful: bool) -> String {
    match &reference.grammar().judge {
        Some(judge) => judge.mended(text, careful, &|text| reference.parse_by_earley(text).ok()),
        None => text,
    }
}
