//! Benchmarks of the four engines.
