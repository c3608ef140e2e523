//! The meaning of `pl0`: check and compile the whole program, then run it on a stack machine.
//!
//! Nothing here recurses further than the source nests. The tree was parsed without recovery, so it
//! has no `Error` nodes, and those are passed over.

mod compile;
mod machine;
mod scopes;
mod types;

use crate::{Arena, Console, Engine, Failure, Variables};

/// The most calls that can be under way at once. One more is an error.
pub const MAX_CALLS: usize = 1_000_000;

/// The most variables that the calls under way can have between them.
pub const MAX_VARIABLES: usize = 20_000_000;

/// Runs a program. `given` holds first values for the variables of its outermost block.
pub(super) fn run(
    engine: Engine,
    source: &str,
    given: &mut Variables,
    console: &mut dyn Console,
) -> Result<(), Failure> {
    let arena = Arena::new();
    let program = super::parse(engine, &arena, source)?;
    let code = compile::compile(&program, given).map_err(Failure::Eval)?;
    drop(arena);
    machine::run(&code, source, console)
}
