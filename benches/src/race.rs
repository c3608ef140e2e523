//! Times several parsers on one workload, taking turns.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::{Contender, Workload};

/// A sample repeats its work until it lasts this long, far above the clock's resolution.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(2);
/// In a sample this long, what ran before it is lost in the noise.
const LONG_SAMPLE: Duration = Duration::from_secs(1);
const FEWEST_ROUNDS: usize = 5;
const MOST_ROUNDS: usize = 41;

/// The times of all contenders on one workload.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Race {
    /// The language's id.
    pub language: String,
    /// The workload's name.
    pub workload: String,
    /// The size of all its inputs together.
    pub bytes: usize,
    /// One for each contender.
    pub timings: Vec<Timing>,
}

/// One contender's samples.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Timing {
    /// The contender's name.
    pub contender: String,
    /// Nanoseconds for one pass over the workload, one sample for each round.
    pub nanos: Vec<u64>,
}

impl Race {
    /// Runs as many rounds as fit `budget`, and at least five. Each round has every contender once,
    /// in a new order, so that a slow moment falls on none of them more than another.
    pub fn run(workload: &Workload, contenders: &[Contender<'_>], budget: Duration) -> Self {
        Self::run_watched(workload, contenders, budget, |_, _| {})
    }

    /// Like [`run`](Self::run), and before each turn tells `watch` the round and whose turn it is.
    /// Round 0 is the warm-up.
    pub fn run_watched(
        workload: &Workload,
        contenders: &[Contender<'_>],
        budget: Duration,
        mut watch: impl FnMut(usize, &str),
    ) -> Self {
        let mut entries: Vec<_> = contenders
            .iter()
            .map(|contender| {
                watch(0, contender.name());
                let warm_up = contender.time(workload, 1);
                let repeats = SHORTEST_SAMPLE.div_duration_f64(warm_up).ceil() as u32;
                (repeats, Timing { contender: contender.name().to_owned(), nanos: Vec::new() })
            })
            .collect();
        let mut order: Vec<_> = (0..contenders.len()).collect();
        let mut rng = fastrand::Rng::with_seed(0);
        let start = Instant::now();
        for round in
            (1..=MOST_ROUNDS).take_while(|&n| n <= FEWEST_ROUNDS || start.elapsed() < budget)
        {
            rng.shuffle(&mut order);
            for &index in &order {
                let (repeats, timing) = &mut entries[index];
                watch(round, contenders[index].name());
                // Otherwise it would pay for the state in which another left the heap and the caches.
                if timing.nanos.last().is_none_or(|&last| Duration::from_nanos(last) < LONG_SAMPLE)
                {
                    contenders[index].run(workload);
                }
                timing.nanos.push(contenders[index].time(workload, *repeats).as_nanos() as u64);
            }
        }
        Self {
            language: workload.language.id().to_owned(),
            workload: workload.name.clone(),
            bytes: workload.bytes(),
            timings: entries.into_iter().map(|(_, timing)| timing).collect(),
        }
    }

    /// The samples of the contender with this name, if it ran.
    pub fn timing(&self, contender: &str) -> Option<&Timing> {
        self.timings.iter().find(|timing| timing.contender == contender)
    }

    /// The contender's nanoseconds for one pass. Every ratio and throughput comes from this one
    /// figure, so they all agree with each other.
    ///
    /// A shared machine can run slowly for seconds on end, and the medians of two contenders may
    /// come from different spells. So each sample is held against the first contender's of the same
    /// round, and the median of those ratios scales the first contender's median.
    pub fn nanos(&self, contender: &str) -> Option<f64> {
        let (own, first) = (self.timing(contender)?, self.timings.first()?);
        if own.nanos.is_empty() || own.nanos.len() != first.nanos.len() {
            return Some(own.median());
        }
        let rounds = own.nanos.iter().zip(&first.nanos);
        let mut ratios: Vec<_> = rounds.map(|(&own, &first)| own as f64 / first as f64).collect();
        ratios.sort_by(f64::total_cmp);
        Some(first.median() * ratios[(ratios.len() - 1) / 2].midpoint(ratios[ratios.len() / 2]))
    }

    /// How many times as long as `baseline` the contender took.
    pub fn ratio(&self, contender: &str, baseline: &str) -> Option<f64> {
        Some(self.nanos(contender)? / self.nanos(baseline)?)
    }

    /// Millions of bytes a second.
    pub fn throughput(&self, contender: &str) -> Option<f64> {
        Some(self.bytes as f64 * 1e3 / self.nanos(contender)?)
    }
}

impl Timing {
    /// The middle sample, in nanoseconds.
    pub fn median(&self) -> f64 {
        quantile(&self.nanos, 0.5)
    }

    /// Half the range of the middle half of the samples, as a share of the median.
    pub fn spread(&self) -> f64 {
        (quantile(&self.nanos, 0.75) - quantile(&self.nanos, 0.25)) / 2.0 / self.median()
    }
}

/// Interpolates between the two nearest samples. Without samples it is not a number.
pub(crate) fn quantile(samples: &[u64], share: f64) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_unstable();
    let Some(last) = sorted.len().checked_sub(1) else { return f64::NAN };
    let place = last as f64 * share;
    let (below, above) = (sorted[place as usize] as f64, sorted[place.ceil() as usize] as f64);
    below + (above - below) * place.fract()
}
