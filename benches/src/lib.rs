//! Benchmarks of Quartet's four engines: the inputs, a fair race, and the published results.
//!
//! ```
//! use std::time::Duration;
//!
//! use quartet_benches::{Race, Shape, Suite};
//! use quartet_parsers::Language;
//!
//! let suite = Suite::new(Language::named("arith").unwrap());
//! let workload = suite.workload(Shape::Large, 2_000).unwrap();
//! suite.check(&workload)?;
//! let race = Race::run(&workload, &suite.contenders(&workload), Duration::ZERO);
//! assert_eq!(race.ratio("hand", "hand"), Some(1.0));
//! # Ok::<(), quartet_benches::Mismatch>(())
//! ```
//!
//! The criterion benchmarks and the program that writes docs/benchmarks.md are built on this.

mod chart;
mod heap;
mod race;
mod results;
mod steps;
mod suite;
mod summary;
mod workload;

pub use chart::Chart;
pub use heap::Heap;
pub use race::{Race, Timing};
pub use results::{
    Allocations, Build, ColdRun, Growth, Machine, Mistake, PlainParser, RealFile, Results,
    UnreadableResults,
};
pub use steps::step_source;
pub use suite::{Mismatch, Suite};
pub use summary::{CHEAP, ENGINES, PLAIN, figure, geometric_mean};
pub use workload::{Contender, Shape, Workload};
