//! The workloads, the race and the stored results; the plain parsers; JSON against `serde_json`.

mod against_serde_json;
mod comparison;
#[path = "../../guests.rs"]
mod guests;
mod measuring;
mod plain;
