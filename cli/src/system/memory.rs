//! How much memory a command may plan to use.

/// What a command gets unless it is told otherwise. With the program itself, that is under 4 GB.
pub(crate) const USUAL: usize = 3584 << 20;

/// The address space that the program takes before it reads anything, stacks included.
const AT_REST: usize = 96 << 20;

/// The bytes that a command may use: those `asked` for, or else the `usual` ones if the system allows.
pub(crate) fn allowed(asked: Option<usize>, usual: usize) -> usize {
    asked.unwrap_or_else(|| usual.min(allowed_by_system().unwrap_or(usize::MAX)))
}

/// The most that can be in use within the limit of `ulimit -v` or `ulimit -d`, if there is one.
/// Those count what is reserved, and a growing list reserves up to twice what it uses.
fn allowed_by_system() -> Option<usize> {
    let limit = usize::try_from(address_space()?).ok()?;
    Some(limit.saturating_sub(AT_REST) / 2)
}

#[cfg(target_os = "linux")]
fn address_space() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|kind| getrlimit(kind).current).min()
}

#[cfg(not(target_os = "linux"))]
fn address_space() -> Option<u64> {
    None
}
