//! A module for each engine. Each gives the code of one rule, and the whole file.

pub(super) mod chumsky;
pub(super) mod hand;
mod lexer;
pub(super) mod nom;
pub(super) mod pest;

use super::{
    plan::{Item, NamedToken, Plan},
    rust::text::doc,
    tokens::{Peg, Spelling},
};

/// Whether nom and chumsky spell a token out where a rule reads it, and give it no function.
fn is_inline(named: &NamedToken) -> bool {
    let peg = &named.token.peg;
    match named.token.spelling {
        Spelling::End | Spelling::Class(_) => true,
        Spelling::Literal { .. } => {
            matches!(peg, Peg::Text(_) | Peg::AnyCase(_)) || peg.as_keyword().is_some()
        }
        _ => false,
    }
}

fn tokens_with_functions(plan: &Plan) -> impl Iterator<Item = &NamedToken> {
    plan.tokens.iter().filter(|named| named.is_needed && !is_inline(named))
}

/// The doc comment on a token's own function or rule.
fn token_doc(named: &NamedToken) -> String {
    match (named.definition(), &named.token.spelling) {
        (Some(definition), _) => doc(&definition),
        (_, Spelling::Reserved) => "/// The literals that win over a pattern.\n".into(),
        (_, Spelling::Literal { .. }) if !is_inline(named) => {
            "/// The literal, unless a longer token starts with it.\n".into()
        }
        _ => String::new(),
    }
}

/// Whether an item gives exactly one node, so that it has the type of a rule.
fn is_one_node(item: &Item) -> bool {
    match item {
        Item::Token(token) => *token != quartet_grammars::END,
        Item::Rule(_) => true,
        Item::Choice(_) | Item::Nested(_) => item.parts().iter().all(is_one_node),
        _ => false,
    }
}
