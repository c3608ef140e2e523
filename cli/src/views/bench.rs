//! The engines' times on one input.

use std::fmt::{self, Display};

use quartet_benches::{Race, figure};
use quartet_parsers::Engine;

use crate::text::{
    escape,
    style::{self, Colour},
};

pub(crate) fn table(race: &Race, colour: Colour) -> impl Display {
    fmt::from_fn(move |f| {
        let rounds = race.timings[0].nanos.len();
        writeln!(f, "{}: {} bytes, {rounds} rounds", escape::line(&race.workload), race.bytes)?;
        let heading = row(["engine", "time", "MB/s", "ratio", "spread"]);
        writeln!(f, "{}", colour.paint(style::BOLD, &heading))?;
        for timing in &race.timings {
            let name = &timing.contender;
            let [throughput, ratio] =
                [race.throughput(name), race.ratio(name, Engine::Hand.name())]
                    .map(|value| value.map(figure).unwrap_or_default());
            let spread = format!("±{:.1}%", 100.0 * timing.spread());
            writeln!(
                f,
                "{}",
                row([
                    name,
                    &race.nanos(name).map(duration).unwrap_or_default(),
                    &throughput,
                    &ratio,
                    &spread
                ])
            )?;
        }
        Ok(())
    })
}

/// What a race is doing, for its progress.
pub(crate) fn turn(round: usize, contender: &str) -> String {
    match round {
        0 => format!("warming up {contender}"),
        1..=5 => format!("round {round} of at least 5: {contender}"),
        _ => format!("round {round}: {contender}"),
    }
}

fn row([name, time, throughput, ratio, spread]: [&str; 5]) -> String {
    format!("{name:10} {time:>9} {throughput:>7} {ratio:>7} {spread:>8}")
}

fn duration(nanos: f64) -> String {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (size, unit) = units.into_iter().find(|&(size, _)| nanos >= size).unwrap_or((1.0, "ns"));
    format!("{} {unit}", figure(nanos / size))
}
