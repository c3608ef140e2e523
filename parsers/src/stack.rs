//! Makes sure that the deepest nesting allowed fits on the stack of any thread.

use quartet_grammars::MAX_DEPTH;

/// More than any engine or evaluator takes for one level of nesting.
pub(crate) const BYTES_PER_LEVEL: usize = if cfg!(unoptimized) { 128 << 10 } else { 6 << 10 };

/// What the calls around the outermost level take, counted in levels.
const OVERHEAD: usize = 8;

/// Runs `work` with room for as many levels as `source` could open.
///
/// Checking once here keeps the check out of every rule. A new stack is only made if the thread's
/// own is too small.
pub(crate) fn with_room_for<T>(source: &str, work: impl FnOnce() -> T) -> T {
    with_levels(source.len().min(MAX_DEPTH), work)
}

pub(crate) fn with_levels<T>(levels: usize, work: impl FnOnce() -> T) -> T {
    let room = (levels + OVERHEAD) * BYTES_PER_LEVEL;
    // Twice the room, so that a call within this one finds enough.
    stacker::maybe_grow(room, 2 * room, work)
}
