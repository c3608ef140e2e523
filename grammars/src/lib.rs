//! Grammars, the reference parsers that they drive, and the words that all of Quartet shares:
//! [`Span`], [`Tree`], [`SyntaxError`] and [`Outcome`].
//!
//! ```
//! use quartet_grammars::{Grammar, Reference};
//!
//! let grammar = Grammar::read(r#"List = "[" { number } "]" ; number = /[0-9]+/ ;"#)?;
//! let reference = Reference::new(&grammar)?;
//! assert_eq!(reference.parse("[1 2]")?.to_string(), "(List [ 1 2 ])");
//!
//! let error = reference.parse("[1 x]").unwrap_err();
//! assert_eq!(error.to_string(), "at byte 3: expected <number> ]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Grammar::read`] takes most notations that people use. [`Analysis`] says why a grammar is not
//! LL(1), and [`Grammar::transform`] rewrites it:
//!
//! ```
//! use quartet_grammars::{Analysis, Grammar};
//!
//! let draft = Grammar::read("<sum> ::= <sum> + n | n")?;
//! let cure = Analysis::new(&draft).conflicts()[0].cure.unwrap();
//! let cured = draft.transform(cure).grammar;
//! assert_eq!(cured.to_string(), "sum  = \"n\" sum' ;\nsum' = \"+\" \"n\" sum' | ε ;\n");
//! assert!(Analysis::new(&cured).sets().is_ll1());
//! # Ok::<(), quartet_grammars::GrammarError>(())
//! ```

// Each layer imports only those above it in this list: `text`, `automata`, `model`, `analysis`,
// `explicit`, `parse`, `read`, `transform`.
mod analysis;
mod automata;
mod explicit;
mod model;
mod parse;
mod read;
mod text;
mod transform;

#[doc(hidden)]
pub mod parts;

pub use analysis::{
    Ambiguity, Analysis, Conflict, ConflictKind, Example,
    corners::Loop,
    levels::Settled,
    lr::{Lr, LrAction, LrClass, LrConflict, LrItem, LrTable},
    marking::{Entry, Mark, Marking, Missing, Question},
    sets::{Sets, TerminalSet},
};
#[doc(hidden)]
pub use model::ids;
pub use model::{
    bnf::{Bnf, Nonterminal, Origin, Production, Symbol},
    expr::Expr,
    grammar::{END, Grammar, Rule, Terminal, TerminalKind},
    precedence::Grouping,
    transformation::Transformation,
};
pub use parse::{
    lexer::{Lexer, Token, TokenKind},
    reference::{Accepted, Reference},
    repair::{Cause, Fix, Mistake, Repair},
    table::{Action, Step},
};
#[doc(hidden)]
pub use read::reader_parts;
pub use read::{
    Notation, Piece, PieceKind, ReadOptions, Reading, Role,
    bundled::{bundled, bundled_ids},
};
#[doc(hidden)]
pub use text::look_alikes::look_alike;
pub use text::{
    error::{ErrorKind, GrammarError, Outcome, SyntaxError, Warning},
    span::Span,
    tree::{Event, NodeKind, Tree, TreeBuilder, TreeNode},
};
pub use transform::{Rewrite, Transformed};

/// The deepest nesting that any parser accepts.
pub const MAX_DEPTH: usize = 256;
