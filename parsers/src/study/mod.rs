//! The engines as study material: their code rule by rule, a lesson for each language, and a trace
//! of the hand-written parser. It needs the Cargo feature `study`.
//!
//! ```
//! use quartet_parsers::study::{self, Topic};
//!
//! let topic = Topic::Rule(r#"AddOp = "+" | "-""#);
//! let mut listings = study::listings().iter();
//! let add_op = listings.find(|it| it.file == "arith/nom.rs" && it.topic == topic).unwrap();
//! assert!(add_op.code.starts_with("fn add_op("));
//! ```

mod plain;
pub(crate) mod probe;

use std::thread;

use quartet_grammars::{Span, SyntaxError, Tree};

use self::Topic::{Item, Rule, Tokens};
pub use self::plain::{PlainFile, plain_files};
use crate::{Language, stack};

/// A piece of an engine's source, cut from the real file when the crate was built.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// The file, from src/ on, such as `arith/grammar.pest` or `kit/nom.rs`.
    pub file: &'static str,
    /// What the code is for.
    pub topic: Topic<'static>,
    /// Whole items, less the production in a rule's doc comment.
    pub code: &'static str,
}

/// What a [`Listing`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic<'t> {
    /// The rule whose doc comment gives this production, with its helpers.
    Rule(&'t str),
    /// A language's tokens.
    Tokens,
    /// The item or method of a kit that has this name.
    Item(&'t str),
}

/// The listings of every engine's files, whichever engines are turned on.
pub fn listings() -> &'static [Listing] {
    include!(concat!(env!("OUT_DIR"), "/listings.rs"))
}

/// The lesson.md of a language's folder, from which `quartet book` makes its chapter.
pub fn lesson(language: &Language) -> Option<&'static str> {
    const LESSONS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/lessons.rs"));
    LESSONS.iter().find(|(id, _)| *id == language.id).map(|(_, text)| *text)
}

/// Something that a hand-written parser does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// This becomes the current token. It is empty at the end of the input.
    Token(Span),
    /// A function is called.
    Call {
        /// Its name.
        function: &'static str,
        /// The level that an operator must be above, if the function takes one.
        floor: Option<u8>,
    },
    /// The innermost call returns. A node comes with its tree, unless it spans a long text.
    Return(Option<Tree>),
    /// The innermost call gives up.
    Fail,
    /// An operator's level is held against the floor.
    Compare {
        /// The operator's level.
        level: u8,
        /// The level to beat.
        floor: u8,
        /// Whether the operator wins.
        binds_tighter: bool,
    },
}

/// Runs a language's hand-written parser, and shows `observe` what it does, in order.
///
/// What runs is a copy of the parser's source with probes put in, so the parser itself has none.
pub fn trace(
    language: &Language,
    source: &str,
    observe: impl FnMut(Event),
) -> Result<(), SyntaxError> {
    SyntaxError::check_length(source)?;
    // The probes cannot borrow `observe`, and a long trace is too big to keep. So the parser runs
    // on a thread of its own, and hands events over as it goes.
    thread::scope(|scope| {
        let (probes, events) = probe::channel();
        let parse = || stack::with_room_for(source, || (language.traced)(source));
        let parser = scope.spawn(move || probes.watch(parse));
        events.for_each(observe);
        parser.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Defines a module as the copy, with probes, of the hand.rs in a folder.
macro_rules! traced_copy {
    ($module:ident, $folder:literal) => {
        #[allow(unused, clippy::all, reason = "the original is linted")]
        pub(crate) mod $module {
            include!(concat!(env!("OUT_DIR"), "/traced-", $folder, ".rs"));
        }
    };
}
pub(crate) use traced_copy;

/// What the copies use in place of the kit.
pub(crate) mod kit {
    pub(crate) use crate::kit::lanes;

    super::traced_copy!(hand, "kit");
}
