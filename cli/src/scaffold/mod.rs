//! The four parsers for any LL(1) grammar, as text. Nothing here does I/O.
//!
//! A grammar is repaired, and becomes a [`Plan`]. Each of the `targets` writes the plan in one
//! engine, and `package` puts a Cargo package around the four.

mod package;
mod plan;
mod refusal;
mod repair;
mod rust;
mod targets;
mod tokens;

pub(crate) use self::{
    package::{File, Samples, package, package_name},
    plan::Plan,
    refusal::{Refusal, place_of},
    repair::flags,
};

/// One rule in the four engines.
pub(crate) struct Listing {
    pub(crate) name: String,
    pub(crate) production: String,
    pub(crate) hand: String,
    pub(crate) nom: String,
    pub(crate) chumsky: String,
    /// In pest's notation. The other three are Rust.
    pub(crate) pest: String,
}

/// The code of each rule that gets any, as it stands in the package.
pub(crate) fn listings(plan: &Plan) -> Vec<Listing> {
    let listing = |rule: &plan::Rule| Listing {
        name: rule.name.clone(),
        production: rule.production.clone(),
        hand: targets::hand::rule(plan, rule),
        nom: targets::nom::rule(plan, rule),
        chumsky: targets::chumsky::rule(plan, rule),
        pest: targets::pest::rule(plan, rule),
    };
    plan.used_rules().map(listing).collect()
}
