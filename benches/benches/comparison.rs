//! The tables that `cargo bench` ends with: whatever was run, side by side.

use std::fmt;

use quartet_benches::{CHEAP, ENGINES, PLAIN, Race, figure};

const YARDSTICKS: [&str; 4] = ["serde_json", "sonic-rs", "table", "scan"];

#[derive(Default)]
pub(crate) struct Comparison {
    pub(crate) races: Vec<Race>,
}

impl Comparison {
    fn was_run(&self, name: &str) -> bool {
        self.races.iter().any(|race| race.timing(name).is_some())
    }

    /// Leaves out the rows and columns that nothing was measured for.
    fn table(&self, f: &mut fmt::Formatter<'_>, title: &str, names: &[&str]) -> fmt::Result {
        let names: Vec<_> = names.iter().copied().filter(|name| self.was_run(name)).collect();
        if names.is_empty() {
            return Ok(());
        }
        let line = |first: &str, cells: Vec<String>| {
            cells.iter().fold(format!("{first:22}"), |line, cell| format!("{line}{cell:>14}"))
        };
        let headings = names
            .iter()
            .map(|name| name.trim_start_matches("plain-").trim_end_matches("-cheap").to_owned());
        writeln!(f, "{}", line(title, headings.collect()))?;
        for race in &self.races {
            if names.iter().any(|name| race.timing(name).is_some()) {
                let cells = names.iter().map(|name| cell(race, name)).collect();
                writeln!(f, "{}", line(&format!("{}/{}", race.language, race.workload), cells))?;
            }
        }
        writeln!(f)
    }
}

fn cell(race: &Race, contender: &str) -> String {
    match (race.throughput(contender), race.ratio(contender, "hand")) {
        (Some(speed), Some(ratio)) => format!("{} ({})", figure(speed), figure(ratio)),
        (Some(speed), None) => figure(speed),
        (None, _) => "-".to_owned(),
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.races.is_empty() {
            return Ok(());
        }
        writeln!(f, "\nThe contenders again, taking turns.")?;
        writeln!(
            f,
            "MB/s, and in brackets the time against the tuned hand engine, if that ran.\n"
        )?;
        self.table(f, "YARDSTICKS", &YARDSTICKS)?;
        self.table(f, "PLAIN, GOOD MESSAGES", &PLAIN)?;
        // The parser by hand is in both lists, and alone it would only repeat the table above.
        if CHEAP[1..].iter().any(|name| self.was_run(name)) {
            self.table(f, "PLAIN, CHEAPEST ERROR", &CHEAP)?;
        }
        self.table(f, "TUNED ENGINES", &ENGINES)
    }
}
