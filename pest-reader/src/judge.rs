//! pest's interpreter as the judge of a grammar whose rules are only an outline.

use std::collections::{HashMap, HashSet};

use quartet_grammars::{ErrorKind, Event, NodeKind, SyntaxError, Tree, reader_parts::Judge};

use crate::{Interpreter, outline::StackUse};

/// The interpreter cannot be asked what it has used. This allows four rules to end at each byte.
const MEMORY_PER_BYTE: usize = 500;

#[derive(Debug)]
pub(crate) struct PestJudge {
    pub(crate) interpreter: Interpreter,
    pub(crate) start: String,
    pub(crate) gap: Option<String>,
    /// The names of the atomic rules.
    pub(crate) atomic: HashSet<String>,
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

    fn mended(&self, text: String, careful: bool, tree: &dyn Fn(&str) -> Option<Tree>) -> String {
        let mended = match self.stack_uses.is_empty() {
            true if !careful || self.interpreter.parse(&self.start, &text).is_ok() => None,
            true => tree(&text).map(|tree| self.with_sound_tokens(&text, &tree)),
            false => tree(&text).and_then(|tree| self.replayed(&text, &tree)),
        };
        mended.unwrap_or(text)
    }
}

impl PestJudge {
    /// The text with a blank in each empty gap. An atomic rule's text that pest would read otherwise
    /// gives way to the last one that it did not.
    fn with_sound_tokens(&self, text: &str, tree: &Tree) -> String {
        let (mut mended, mut copied, mut sound) = (String::new(), 0, HashMap::new());
        for node in tree.nodes().filter(|node| node.kind() == NodeKind::Branch) {
            let (rule, span) = (node.label(), node.span());
            let is_empty_gap = Some(rule) == self.gap() && span.is_empty();
            if span.start() < copied || !is_empty_gap && !self.atomic.contains(rule) {
                continue;
            }
            mended += &text[copied..span.start()];
            copied = span.end();
            if is_empty_gap {
                mended.extend(self.blank);
                continue;
            }
            let own = &text[span.range()];
            let read = self.interpreter.parse(rule, own).map(|tree| tree.root().span().end());
            if read == Ok(own.len()) {
                sound.insert(rule, own);
            }
            mended += sound.get(rule).unwrap_or(&own);
        }
        mended + &text[copied..]
    }

    /// The text, with what the stack holds wherever it is read. `None` if that grows too long, as it
    /// can double at each `PUSH(PEEK_ALL)`.
    fn replayed(&self, text: &str, tree: &Tree) -> Option<String> {
        let (mut mended, mut copied) = (String::new(), 0);
        let (mut stack, mut open) = (Vec::<String>::new(), Vec::new());
        // Inside what reads the stack, the outline has pushes that are none.
        let mut reading = 0_usize;
        for event in tree.walk() {
            let (Event::Enter(node) | Event::Leave(node)) = event;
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
