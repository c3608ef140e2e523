//! From raw results to the few figures that are quoted.

use crate::{Race, Results, Shape, Timing};

/// The engines' names, in the order of every table.
pub const ENGINES: [&str; 4] = ["hand", "nom", "chumsky", "pest"];

/// The plain parsers' names as contenders, in the same order. winnow has no tuned engine.
pub const PLAIN: [&str; 5] =
    ["plain-hand", "plain-nom", "plain-chumsky", "plain-pest", "plain-winnow"];

/// The same, each with its library's cheapest error type. The parser by hand has only one.
pub const CHEAP: [&str; 5] = [
    "plain-hand",
    "plain-nom-cheap",
    "plain-chumsky-cheap",
    "plain-pest-cheap",
    "plain-winnow-cheap",
];

/// The mean that suits ratios: it does not depend on which side is the baseline. `None` of nothing.
pub fn geometric_mean(ratios: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logs: Vec<_> = ratios.into_iter().map(f64::ln).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}

/// A measurement with no more digits than it deserves.
pub fn figure(value: f64) -> String {
    let decimals = match value {
        9.95.. => 0,
        1.995.. => 1,
        0.0995.. | 0.0 => 2,
        _ => 3,
    };
    format!("{value:.decimals$}")
}

impl Results {
    /// The races on generated workloads of one shape.
    pub fn races_of(&self, shape: Shape) -> impl Iterator<Item = &Race> {
        self.races.iter().filter(move |race| race.workload == shape.name())
    }

    /// Time against `serde_json` on the real files, or without any on the generated document.
    pub fn json_ratio(&self, contender: &str) -> Option<f64> {
        let ratio = |race: &Race| race.ratio(contender, "serde_json");
        geometric_mean(self.files.iter().filter_map(|file| ratio(&file.race)))
            .or_else(|| self.races_of(Shape::Large).find_map(ratio))
    }

    /// Time against the plain parser by hand on a language's large input, which for JSON is the
    /// real files if there are any.
    pub fn plain_ratio(&self, language: &str, contender: &str) -> Option<f64> {
        if language == "json" {
            return Some(self.json_ratio(contender)? / self.json_ratio(PLAIN[0])?);
        }
        self.races_of(Shape::Large)
            .find(|race| race.language == language)?
            .ratio(contender, PLAIN[0])
    }

    /// Time against the hand engine on the lecture languages' workloads of one shape.
    pub fn lecture_ratio(&self, shape: Shape, contender: &str) -> Option<f64> {
        let races = self.races_of(shape).filter(|race| race.language != "json");
        geometric_mean(races.filter_map(|race| race.ratio(contender, "hand")))
    }

    /// The [spread](Timing::spread) that this share of all the timings stay under.
    pub fn spread(&self, share: f64) -> Option<f64> {
        let races = self.races.iter().chain(self.files.iter().map(|file| &file.race));
        let mut spreads: Vec<_> =
            races.flat_map(|race| &race.timings).map(Timing::spread).collect();
        spreads.sort_by(f64::total_cmp);
        spreads.get((spreads.len() as f64 * share) as usize).copied()
    }

    /// Peak memory for a byte of input on each language's large workload.
    pub fn peaks(&self, engine: &str) -> impl Iterator<Item = (&str, f64)> {
        self.growth
            .iter()
            .filter(move |growth| growth.engine == engine && growth.workload == Shape::Large.name())
            .filter_map(|growth| Some((growth.language.as_str(), growth.large.peak_per_byte()?)))
    }
}
