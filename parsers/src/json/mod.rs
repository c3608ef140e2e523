//! JSON, strictly as in RFC 8259: `{"a": [1, true]}`.
//!
//! The parse decodes strings and converts numbers. Members keep their order and their duplicates.
//!
//! ```
//! use quartet_parsers::{Arena, Engine, json::{self, Number, ValueKind}};
//!
//! let arena = Arena::new();
//! let value = json::parse(Engine::ALL[0], &arena, r#"{"caf\u00e9": -2}"#)?;
//! let ValueKind::Object([member]) = value.kind else { panic!("one member") };
//! assert_eq!(member.key.kind.0, "café");
//! assert_eq!(member.value.kind, ValueKind::Number(Number::Signed(-2)));
//! # Ok::<(), quartet_parsers::SyntaxError>(())
//! ```

mod ast;
#[cfg(feature = "chumsky")]
mod chumsky;
mod derivation;
mod eval;
#[cfg(feature = "hand")]
mod hand;
#[cfg(feature = "nom")]
mod nom;
mod number;
#[cfg(feature = "pest")]
mod pest;
mod text;

pub use ast::{Key, Member, Value, ValueKind};
pub use number::Number;

use crate::{evaluation::Evaluator, language::language, token::tokens};

tokens! {
    // A lexer that tells which strings have escapes saves a second look at all the others.
    classes: { String = "<string>", EscapedString = "<string>", Number = "<number>" },
    symbols: {
        LeftBrace = "{", RightBrace = "}", LeftBracket = "[", RightBracket = "]",
        Colon = ":", Comma = ",",
    },
    keywords: { True = "true", False = "false", Null = "null" },
    ignore_case: false,
}

language! {
    id: "json",
    summary: "RFC 8259; a real format",
    root: Value,
    evaluator: Evaluator::Expression(eval::evaluate),
    recover: None,
}
