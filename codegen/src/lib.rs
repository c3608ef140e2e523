//! Writes the four parsers of any LL(1) grammar as text: by hand, and with nom, chumsky and pest.
//! Nothing here reads or writes a file.
//!
//! A grammar becomes a [`Plan`]. [`listings`] shows each of its rules in the four engines, and
//! [`package()`] puts a Cargo package around them.
//!
//! ```
//! use quartet_codegen::{Plan, listings};
//! use quartet_grammars::Grammar;
//!
//! let plan = Plan::new(&Grammar::read(r#"List = "[" { List } "]" ;"#)?)?;
//! assert!(listings(&plan)[0].hand.contains("fn list("));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod package;
mod plan;
mod refusal;
mod repair;
mod rust;
mod targets;
mod tokens;

pub use self::{
    package::{File, Samples, package, package_name},
    plan::Plan,
    refusal::Refusal,
};

/// One rule in the four engines.
#[derive(Debug)]
#[non_exhaustive]
pub struct Listing {
    /// The rule's name in the grammar.
    pub name: String,
    /// The rule in our notation.
    pub production: String,
    /// Its function in the parser by hand.
    pub hand: String,
    /// Its function with nom.
    pub nom: String,
    /// Its parser with chumsky.
    pub chumsky: String,
    /// Its rule in pest's notation.
    pub pest: String,
}

/// The code of each rule that gets any, as it stands in the package.
pub fn listings(plan: &Plan) -> Vec<Listing> {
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
