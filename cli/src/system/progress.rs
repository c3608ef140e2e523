//! Tells a waiting user which step the work has reached.

use std::{
    env,
    io::{self, IsTerminal},
};

use super::output::to_stderr;

const CLEAR_LINE: &str = "\r\x1b[K";

/// From this size on, an input takes long enough for a log to want its steps too.
const LARGE_INPUT: usize = 2_000_000;

/// How the steps appear on standard error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    /// Each overwrites the one before.
    InPlace,
    Lines,
    Hidden,
}

impl Progress {
    /// For work on an input of so many bytes.
    pub(crate) fn new(bytes: usize) -> Self {
        let is_dumb = env::var_os("TERM").is_some_and(|term| term == "dumb");
        Self::choose(io::stderr().is_terminal() && !is_dumb, bytes)
    }

    fn choose(can_overwrite: bool, bytes: usize) -> Self {
        match bytes {
            _ if can_overwrite => Self::InPlace,
            LARGE_INPUT.. => Self::Lines,
            _ => Self::Hidden,
        }
    }

    pub(crate) fn show(self, step: &str) {
        match self {
            Self::InPlace => to_stderr(&format!("{CLEAR_LINE}{step}")),
            Self::Lines => to_stderr(&format!("{step}\n")),
            Self::Hidden => {}
        }
    }

    /// Makes way for other output.
    pub(crate) fn clear(self) {
        if self == Self::InPlace {
            to_stderr(CLEAR_LINE);
        }
    }
}

#[test]
fn off_a_terminal_only_a_large_input_shows_its_progress() {
    assert_eq!(Progress::choose(true, 1), Progress::InPlace);
    assert_eq!(Progress::choose(false, 1_000_000), Progress::Hidden);
    assert_eq!(Progress::choose(false, 16_000_000), Progress::Lines);
}
