//! Writes a typed parser for a grammar: by hand, or with nom, chumsky or pest. Nothing here reads
//! or writes a file.
//!
//! A grammar becomes a [`Plan`]. [`module()`] gives one parser as one file, [`package()`] gives a
//! Cargo package with all four, and [`listings`] shows each rule four ways.
//!
//! A build script writes the text of [`included`] to a file in `OUT_DIR`. The crate then has
//! `mod parser { include!(concat!(env!("OUT_DIR"), "/parser.rs")); }`.
//!
//! ```
//! use quartet_codegen::{Engine, Plan, included};
//! use quartet_grammars::Grammar;
//!
//! let plan = Plan::new(&Grammar::read(r#"List = "[" { List } "]" ;"#)?)?;
//! let source = included(&plan, Engine::Hand);
//! assert!(source.contains("pub lists: Vec<List>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod engine;
mod module;
mod names;
mod package;
mod plan;
mod refusal;
mod rust;
mod targets;
mod tokens;
mod tree;

pub use self::{
    engine::Engine,
    module::{included, is_unedited, module},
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
    let writers = Engine::ALL.map(|engine| targets::Writer::new(plan, engine));
    let listings = plan.all_functions().map(|function| {
        let [hand, nom, chumsky, pest] = writers.each_ref().map(|writer| writer.listing(function));
        let (name, production) =
            (plan.rule_name(function.rule).into(), plan.production(function.rule));
        Listing { name, production, hand, nom, chumsky, pest }
    });
    listings.collect()
}
