//! pest's interpreter as the judge of a grammar whose rules are only an outline.

use std::collections::HashMap;

use quartet_grammars::{ErrorKind, Event, NodeKind, SyntaxError, Tree, reader_parts::Judge};

use crate::{Interpreter, outline::StackUse};

/// The interpreter cannot be asked what it has used. This allows four rules to end at each byte.
const MEMORY_PER_BYTE: usize = 500;

#[derive(Debug)]
pub(crate) struct PestJudge {
    pub(crate) interpreter: Interpreter,
    pub(crate) start: String,
    pub(crate) gap: Option<String>,
    /// A character that can stand in a gap.
    pub(crate) blank: Option<char>,
    /// By the name of the outline's rule that stands for it.
    pub(crate) stack_uses: HashMap<String, StackUse>,
}

impl Judge for PestJudge {
    fn parse(&self, source: &str, memory: usize) -> Result<Tree, SyntaxError> {
        if source.len().saturating_mul(MEMORY_PER_BYTE) > memory {
            return Err(SyntaxError::new(ErrorKind::TooLong, 0));
        }
        self.interpreter.parse(&self.start, source)
    }

    fn gap(&self) -> Option<&str> {
        self.gap.as_deref()
    }

    fn mended(&self, text: String, apart: bool, tree: &dyn Fn(&str) -> Option<Tree>) -> String {
        let blank = self.blank.filter(|_| apart);
        let tree = if self.stack_uses.is_empty() && blank.is_none() { None } else { tree(&text) };
        tree.and_then(|tree| self.replayed(&text, &tree, blank)).unwrap_or(text)
    }
}

impl PestJudge {
    /// The text, with what the stack holds wherever it is read, and `blank` in each empty gap.
    /// `None` if that grows too long, as it can double at each `PUSH(PEEK_ALL)`.
    fn replayed(&self, text: &str, tree: &Tree, blank: Option<char>) -> Option<String> {
        let (mut mended, mut copied) = (String::new(), 0);
        let (mut stack, mut open) = (Vec::<String>::new(), Vec::new());
        // Inside what reads the stack, the outline has pushes that are none.
        let mut reading = 0_usize;
        for event in tree.walk() {
            let (Event::Enter(node) | Event::Leave(node)) = event;
            if let (Event::Enter(_), Some(blank), 0) = (event, blank, reading)
                && Some(node.label()) == self.gap()
                && node.span().is_empty()
                && node.span().start() >= copied
            {
                mended += &text[copied..node.span().start()];
                mended.push(blank);
                copied = node.span().start();
            }
            let used = self.stack_uses.get(node.label());
            let Some(used) = used.filter(|_| node.kind() == NodeKind::Branch) else { continue };
            let is_entered = matches!(event, Event::Enter(_));
            let at = copied.max(if is_entered { node.span().start() } else { node.span().end() });
            if reading == 0 {
                mended += &text[copied..at];
            }
            copied = at;
            match (used, is_entered) {
                (StackUse::Read(_), true) => reading += 1,
                (StackUse::Read(read), false) => {
                    reading -= 1;
                    if reading == 0 {
                        mended += &read.from(&mut stack);
                    }
                }
                _ if reading > 0 => {}
                (StackUse::Push(_), true) => open.push(mended.len()),
                (StackUse::Push(literal), false) => {
                    stack.push(format!("{}{literal}", &mended[open.pop()?..]));
                }
            }
            if mended.len() > 64 * text.len() + 1024 {
                return None;
            }
        }
        Some(mended + &text[copied..])
    }
}
