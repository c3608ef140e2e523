//! What the commands do: resolving LANG, choosing a parser, running programs and outside parsers.

pub(crate) mod bindings;
pub(crate) mod compare;
pub(crate) mod console;
mod cure;
pub(crate) mod engines;
pub(crate) mod evaluator;
pub(crate) mod examples;
pub(crate) mod fuzz;
pub(crate) mod lang;
pub(crate) mod marking;
pub(crate) mod memory;
pub(crate) mod method;
mod mistaken;
mod mistakes;
pub(crate) mod module;
pub(crate) mod notation;
pub(crate) mod package;
pub(crate) mod prefix;
pub(crate) mod tracer;
pub(crate) mod transform;
mod workspace;
