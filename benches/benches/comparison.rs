//! The tables that `cargo bench` ends with: whatever was run, side by side.

use std::fmt;

use quartet_benches::{ENGINES, PLAIN, figure};

/// criterion takes at least this many samples, after some calls to warm up. With fewer, it was only
/// testing that the benchmark runs.
const SAMPLES: usize = 10;

const YARDSTICKS: [&str; 4] = ["serde_json", "sonic-rs", "table", "scan"];

#[derive(Default)]
pub(crate) struct Comparison {
    rows: Vec<Row>,
}

struct Row {
    workload: String,
    /// Each contender's MB/s.
    speeds: Vec<(&'static str, f64)>,
}

impl Comparison {
    /// `seconds` has the time of a pass from each of criterion's calls, in order.
    pub(crate) fn add(
        &mut self,
        workload: &str,
        bytes: usize,
        name: &'static str,
        mut seconds: Vec<f64>,
    ) {
        let Some(warm_up) = seconds.len().checked_sub(SAMPLES) else { return };
        let samples = &mut seconds[warm_up..];
        samples.sort_by(f64::total_cmp);
        let median = samples[SAMPLES / 2 - 1].midpoint(samples[SAMPLES / 2]);
        let speed = (name, bytes as f64 / 1e6 / median);
        match self.rows.last_mut() {
            Some(row) if row.workload == workload => row.speeds.push(speed),
            _ => self.rows.push(Row { workload: workload.to_owned(), speeds: vec![speed] }),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Leaves out the rows and columns that nothing was measured for.
    fn table(&self, f: &mut fmt::Formatter<'_>, title: &str, names: &[&str]) -> fmt::Result {
        let was_run = |name: &&str| self.rows.iter().any(|row| row.speed(name).is_some());
        let names: Vec<_> = names.iter().copied().filter(was_run).collect();
        if names.is_empty() {
            return Ok(());
        }
        let line = |first: &str, cells: Vec<String>| {
            cells.iter().fold(format!("{first:22}"), |line, cell| format!("{line}{cell:>14}"))
        };
        let headings = names.iter().map(|name| name.trim_start_matches("plain-").to_owned());
        writeln!(f, "{}", line(title, headings.collect()))?;
        for row in &self.rows {
            if names.iter().any(|name| row.speed(name).is_some()) {
                let cells = names.iter().map(|name| row.cell(name));
                writeln!(f, "{}", line(&row.workload, cells.collect()))?;
            }
        }
        writeln!(f)
    }
}

impl Row {
    fn speed(&self, contender: &str) -> Option<f64> {
        self.speeds.iter().find(|(name, _)| *name == contender).map(|&(_, speed)| speed)
    }

    fn cell(&self, contender: &str) -> String {
        match (self.speed(contender), self.speed("hand")) {
            (Some(speed), Some(hand)) => format!("{} ({})", figure(speed), figure(hand / speed)),
            (Some(speed), None) => figure(speed),
            (None, _) => "-".to_owned(),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return Ok(());
        }
        writeln!(
            f,
            "\nMB/s, and in brackets the time against the tuned hand engine, if that ran.\n"
        )?;
        self.table(f, "YARDSTICKS", &YARDSTICKS)?;
        self.table(f, "PLAIN PARSERS", &PLAIN)?;
        self.table(f, "TUNED ENGINES", &ENGINES)
    }
}
