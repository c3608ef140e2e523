//! Ten teaching languages, each parsed by hand and with nom, chumsky and pest.
//!
//! Every engine builds the same typed tree in an [`Arena`], or finds the same error:
//!
//! ```
//! use quartet_parsers::{Arena, Engine, arith};
//!
//! for &engine in Engine::ALL {
//!     let arena = Arena::new();
//!     let expr = arith::parse(engine, &arena, "5 + 3 - 2")?;
//!     assert!(matches!(expr.kind, arith::ExprKind::Binary(_, arith::Op::Subtract, _)));
//!     assert_eq!(expr.to_tree().to_string(), "(- (+ 5 3) 2)");
//!
//!     let error = arith::parse(engine, &arena, "(1 + 2 3)").unwrap_err();
//!     assert_eq!(error.to_string(), "at byte 7: expected ) * + - DIV MOD");
//! }
//! # Ok::<(), quartet_parsers::SyntaxError>(())
//! ```
//!
//! [`Language`] does the same for a language chosen at run time, and evaluates. Each engine is a
//! Cargo feature, and all four are on by default.

// What the engines share is partly unused when some of them are left out.
#![cfg_attr(
    not(all(feature = "hand", feature = "nom", feature = "chumsky", feature = "pest")),
    allow(dead_code)
)]

#[cfg(not(any(feature = "hand", feature = "nom", feature = "chumsky", feature = "pest")))]
compile_error!("turn on at least one of the features `hand`, `nom`, `chumsky` and `pest`");

mod derivation;
mod engine;
mod evaluation;
mod kit;
mod language;
mod node;
mod stack;
mod token;

pub mod arith;
pub mod basic;
pub mod boolean;
pub mod json;
pub mod pl0;
pub mod precedence;
pub mod prefix;
pub mod relation;
pub mod tuple;
pub mod variadic;

#[cfg(feature = "study")]
pub mod study;

pub use engine::Engine;
pub use evaluation::{Console, EvalError, Evaluation, Failure, InvalidValue, Value, Variables};
pub use language::Language;
pub use node::{Arena, Node};
pub use quartet_grammars::{Outcome, Span, SyntaxError, Tree};

/// Every language, in teaching order.
const LANGUAGES: &[Language] = &[
    prefix::LANGUAGE,
    variadic::LANGUAGE,
    boolean::LANGUAGE,
    arith::LANGUAGE,
    tuple::LANGUAGE,
    relation::LANGUAGE,
    pl0::LANGUAGE,
    precedence::LANGUAGE,
    basic::LANGUAGE,
    json::LANGUAGE,
];
