//! Times several parsers on one workload, taking turns.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use serde::{Deserialize, Serialize};

use crate::{Workload, workload::LATE_ERROR};

/// A sample repeats its work until it lasts this long, far above the clock's resolution.
const SHORTEST_SAMPLE: Duration = Duration::from_millis(2);
/// In a sample this long, what ran before it is lost in the noise.
const LONG_SAMPLE: Duration = Duration::from_secs(1);
const FEWEST_ROUNDS: usize = 5;
const MOST_ROUNDS: usize = 41;

/// A parser to be timed.
pub struct Contender<'a> {
    name: &'static str,
    parse: Box<dyn Fn(&str) + 'a>,
}

impl<'a> Contender<'a> {
    /// Whatever `parse` gives counts as used, and dropping it is part of the time.
    pub fn new<T>(name: &'static str, parse: impl Fn(&str) -> T + 'a) -> Self {
        Self { name, parse: Box::new(move |text| drop(black_box(parse(black_box(text))))) }
    }

    /// A parser from elsewhere, if it reads each input to its end. One that stops at a limit of its
    /// own would seem fast.
    pub fn if_it_reads<T, E>(
        workload: &Workload,
        name: &'static str,
        parse: impl Fn(&str) -> Result<T, E> + 'a,
    ) -> Option<Self> {
        let reads = |text: &String| parse(text.strip_suffix(LATE_ERROR).unwrap_or(text)).is_ok();
        workload.inputs.iter().all(reads).then(|| Self::new(name, parse))
    }

    /// What tables call it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Parses each of the workload's inputs once.
    pub fn run(&self, workload: &Workload) {
        workload.inputs.iter().for_each(|input| (self.parse)(input));
    }

    fn time(&self, workload: &Workload, repeats: u32) -> Duration {
        let start = Instant::now();
        (0..repeats).for_each(|_| self.run(workload));
        (start.elapsed() / repeats).max(Duration::from_nanos(1))
    }
}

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
                watch(0, contender.name);
                let warm_up = contender.time(workload, 1);
                let repeats = SHORTEST_SAMPLE.div_duration_f64(warm_up).ceil() as u32;
                (repeats, Timing { contender: contender.name.to_owned(), nanos: Vec::new() })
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
                watch(round, contenders[index].name);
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

    /// How many times as long as `baseline` the contender took, as the median over the rounds.
    ///
    /// A shared machine can run slowly for seconds on end. That spoils a ratio of two medians, which
    /// may come from different spells, but hardly a ratio within one round.
    pub fn ratio(&self, contender: &str, baseline: &str) -> Option<f64> {
        let (own, other) = (self.timing(contender)?, self.timing(baseline)?);
        if own.nanos.is_empty() || own.nanos.len() != other.nanos.len() {
            return Some(own.median() / other.median());
        }
        let rounds = own.nanos.iter().zip(&other.nanos);
        let mut ratios: Vec<_> = rounds.map(|(&own, &other)| own as f64 / other as f64).collect();
        ratios.sort_by(f64::total_cmp);
        Some(ratios[(ratios.len() - 1) / 2].midpoint(ratios[ratios.len() / 2]))
    }

    /// Millions of bytes a second.
    pub fn throughput(&self, contender: &str) -> Option<f64> {
        Some(self.bytes as f64 * 1e3 / self.timing(contender)?.median())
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
