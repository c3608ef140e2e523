//! What a pest grammar does with its stack.

#[derive(Clone, Debug)]
pub(crate) enum StackUse {
    /// Pushes what it has read, and then this text.
    Push(String),
    Read(Read),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Read {
    Pop,
    Peek,
    Drop,
    PopAll,
    PeekAll,
    /// `PEEK[1..-1]`
    Slice(i32, Option<i32>),
}

impl Read {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "POP" => Self::Pop,
            "PEEK" => Self::Peek,
            "DROP" => Self::Drop,
            "POP_ALL" => Self::PopAll,
            "PEEK_ALL" => Self::PeekAll,
            _ => return None,
        })
    }

    /// The fewest and the most pushed texts that it matches.
    pub(super) fn rounds(self) -> (usize, Option<usize>) {
        match self {
            Self::Pop | Self::Peek => (1, Some(1)),
            Self::Drop => (0, Some(0)),
            Self::PopAll | Self::PeekAll | Self::Slice(..) => (0, None),
        }
    }

    /// The text that it matches.
    pub(crate) fn from(self, stack: &mut Vec<String>) -> String {
        let place = |index: i32| match index {
            0.. => index as usize,
            _ => stack.len().saturating_sub(index.unsigned_abs() as usize),
        };
        match self {
            Self::Pop => stack.pop().unwrap_or_default(),
            Self::Peek => stack.last().cloned().unwrap_or_default(),
            Self::Drop => stack.pop().map(|_| String::new()).unwrap_or_default(),
            Self::PopAll => stack.drain(..).rev().collect(),
            Self::PeekAll => stack.iter().rev().map(String::as_str).collect(),
            Self::Slice(start, end) => {
                stack.get(place(start)..end.map_or(stack.len(), place)).unwrap_or_default().concat()
            }
        }
    }
}
