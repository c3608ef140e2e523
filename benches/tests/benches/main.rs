//! The workloads, the race and the stored results; and JSON against the parser that it races.

mod against_serde_json;
mod measuring;
