//! From a failing input to its cause.
//!
//! The input is shrunk beside a *control*, the nearest input that the parser gets right. Its
//! [`Cause`] is then the parser, the kind of fault, and the [`Blame`]: what the two differ in. Inputs
//! with one cause are one finding. No seed goes into a cause, so one run can recognise another's.

mod blame;
mod boundary;
mod clash;
mod contrast;
mod cures;
mod diagnosis;
mod errors;
mod guesses;
mod inquiry;
mod mends;
mod rest;
mod samples;
mod shape;
mod suggestion;
mod witness;

pub(crate) use boundary::Boundary;
pub(crate) use diagnosis::Diagnosis;
pub(crate) use inquiry::Inquiry;
pub(crate) use shape::{class_of, outline};
pub(crate) use witness::Witness;
