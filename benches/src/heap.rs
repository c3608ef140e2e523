//! Keeps the allocator's history out of the timings.
//!
//! glibc's `malloc` gives large blocks back to the system when they are freed, and the next parse
//! then pays a page fault for every 4 kB that it touches. What counts as large depends on what the
//! process has freed before, so one parser can take twice as long in one program as in another.
//!
//! It also keeps small freed blocks in lists, in the order of their freeing. Each tree of boxes
//! shuffles those a little more, until every parser that allocates much runs at a third of its speed.

use std::{env, io, process::Command};

/// If this is set, to anything, the heap is left as it is.
const SETTLED: &str = "QUARTET_HEAP";

/// Take all memory from one heap, and never shrink that, and merge small free blocks at once.
/// See mallopt(3).
const SETTINGS: [(&str, &str); 4] = [
    (SETTLED, "kept"),
    ("MALLOC_MMAP_MAX_", "0"),
    ("MALLOC_TRIM_THRESHOLD_", "1099511627776"),
    ("GLIBC_TUNABLES", "glibc.malloc.mxfast=0"),
];

/// How a timed program treats the memory that it frees.
#[derive(Debug)]
#[non_exhaustive]
pub struct Heap;

impl Heap {
    /// Makes this process keep what it frees, so that a repeated parse causes no page faults.
    ///
    /// glibc reads its settings only when a process starts, so **this starts the program again**,
    /// with the same arguments. Call it before reading any input. It does nothing with another C
    /// library, or if the variable `QUARTET_HEAP` is set, as it is the second time round.
    pub fn keep() -> io::Result<()> {
        if env::var_os(SETTLED).is_some() {
            return Ok(());
        }
        restart()
    }

    /// Gives a child process the system's usual heap, though this process keeps its own.
    pub fn as_usual(command: &mut Command) -> &mut Command {
        SETTINGS.iter().fold(command, |command, (name, _)| command.env_remove(name))
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn restart() -> io::Result<()> {
    use std::os::unix::process::CommandExt;
    Err(Command::new(env::current_exe()?).args(env::args_os().skip(1)).envs(SETTINGS).exec())
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn restart() -> io::Result<()> {
    Ok(())
}
