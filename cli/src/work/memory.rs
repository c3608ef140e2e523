//! Knowing, before a parse starts, whether it will fit in memory.
//!
//! A failed allocation ends a Rust program on the spot, so it has to be foreseen. What an engine
//! needs grows with the number of tokens. The reference watches its own use, which depends on the
//! grammar.

use std::cell::OnceCell;

use quartet_grammars::{ErrorKind, SyntaxError, TokenKind};
use quartet_parsers::Engine;

use super::{engines::Choice, lang::Lang};
use crate::{
    system::status::{Error, Result},
    text::{Message, size},
};

/// The copies of a text that there can be: as it was read, decoded, in a tree, and printed.
const COPIES_OF_TEXT: usize = 4;

/// What the first tree takes for each token, while another engine's is built to compare with it.
const KEPT_TREE: usize = 35;

/// What an engine is asked to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Job {
    Check,
    Tree,
    /// Or trace. Either keeps a little more than a tree.
    Evaluate,
    Recover,
}

impl Job {
    /// The peak for each token, on the worst input of any language. docs/limits.md has the method.
    fn bytes_per_token(self, choice: Choice) -> usize {
        match (self, choice) {
            (Self::Recover, Choice::All) => 2 * self.bytes_per_token(Choice::One(Engine::Pest)),
            (_, Choice::All) => KEPT_TREE + Self::Tree.bytes_per_token(Choice::One(Engine::Pest)),
            (Self::Recover, _) => 480,
            (_, Choice::One(Engine::Pest)) => 260,
            (_, Choice::One(Engine::Chumsky)) => {
                30 + self.bytes_per_token(Choice::One(Engine::Hand))
            }
            (Self::Evaluate, _) => 110,
            (Self::Tree, _) => 90,
            (Self::Check, _) => 55,
        }
    }
}

/// The part of `memory` that the reference may use, if the command needs so many `copies` of its
/// tree. An eighth is left for the text.
pub(crate) fn for_reference(memory: usize, copies: usize) -> usize {
    if memory == usize::MAX { memory } else { memory / 8 * 7 / copies }
}

/// Whether the reference stopped for want of memory, and not at a fault of the input.
pub(crate) fn ran_out(error: &SyntaxError) -> bool {
    error.kind == ErrorKind::TooLong
}

/// What is said when the reference [ran out](ran_out) of `memory`.
pub(crate) fn exhausted(memory: usize, wanted_tree: bool) -> Error {
    let mut message = too_large(memory);
    if wanted_tree {
        message = message.help("`quartet parse --format none` only checks it, and needs less");
    }
    message.help("if the machine has more, `--max-memory SIZE` allows it").into()
}

fn too_large(memory: usize) -> Message {
    let allowed = size(memory);
    Message::error(format!(
        "this input is too large: it may need more than the {allowed} of memory that is allowed"
    ))
}

/// One text, and the memory that there is for parsing it.
pub(crate) struct Load<'l> {
    text: &'l str,
    lang: &'l Lang,
    memory: usize,
    tokens: OnceCell<usize>,
}

impl<'l> Load<'l> {
    pub(crate) fn new(text: &'l str, lang: &'l Lang, memory: usize) -> Self {
        Self { text, lang, memory, tokens: OnceCell::new() }
    }

    pub(crate) fn fits(&self, job: Job, choice: Choice) -> bool {
        // No token is shorter than a byte, so only a large text has its tokens counted.
        self.need(job, choice, self.text.len()) <= self.memory
            || self.bytes(job, choice) <= self.memory
    }

    /// An error, which says what to do, unless the job [fits](Self::fits).
    pub(crate) fn check(&self, job: Job, choice: Choice) -> Result<()> {
        if self.fits(job, choice) { Ok(()) } else { Err(self.refusal(job, choice)) }
    }

    /// What the job may need, in bytes.
    pub(crate) fn bytes(&self, job: Job, choice: Choice) -> usize {
        self.need(job, choice, self.tokens())
    }

    pub(crate) fn refusal(&self, job: Job, choice: Choice) -> Error {
        let need = self.bytes(job, choice);
        let (most, allowed) = (size(need), size(self.memory));
        let mut message = match most == allowed {
            true => too_large(self.memory),
            false => Message::error(format!(
                "this input is too large: it may need {most} of memory, and {allowed} is allowed"
            )),
        };
        let hand = Choice::One(Engine::Hand);
        if self.fits(job, hand) {
            let id = self.lang.name();
            message = message.help(format!("`quartet parse {id} --engine hand` has room for it"));
        } else if job == Job::Recover {
            message = message.help("without `--recover`, you get the first error");
        } else {
            let id = self.lang.name();
            message =
                message.help(format!("`quartet parse {id} --format none` can still check it"));
        }
        let enough = match need.div_ceil(1 << 20) {
            mebibytes @ ..1024 => format!("{mebibytes}M"),
            mebibytes => format!("{}G", mebibytes.div_ceil(1024)),
        };
        message.help(format!("if the machine has that much, add `--max-memory {enough}`")).into()
    }

    fn need(&self, job: Job, choice: Choice, tokens: usize) -> usize {
        let for_text = self.text.len().saturating_mul(COPIES_OF_TEXT);
        tokens.saturating_mul(job.bytes_per_token(choice)).saturating_add(for_text)
    }

    fn tokens(&self) -> usize {
        *self.tokens.get_or_init(|| {
            let Ok(reference) = self.lang.reference() else { return self.text.len() };
            let tokens = reference.lexer().tokens(self.text);
            tokens.filter(|token| token.kind != TokenKind::Skipped).count()
        })
    }
}
