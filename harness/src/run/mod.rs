//! A run: threads that try a search's inputs, and then the shrinking of what failed.

mod causes;
mod search;
mod signature;
mod suspects;
mod worker;

use std::{
    panic,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
    thread,
    time::Instant,
};

use search::Extent;
pub use search::{Monitor, Search};
use worker::Worker;

use crate::{
    Harness, Report,
    search::{Plan, Viable, extensions},
};

/// Room for a debug build of a recursive parser at the deepest nesting. Only what is used counts.
const STACK_SIZE: usize = 64 << 20;

impl Harness<'_> {
    /// Tries the search's inputs on every parser, and shrinks the disagreements.
    pub fn run(&self, search: &Search) -> Report {
        self.run_with(search, &Monitor::default())
    }

    /// Like [`run`](Self::run), for another thread to watch or stop.
    pub fn run_with(&self, search: &Search, monitor: &Monitor) -> Report {
        let run = Run { harness: self, search, monitor };
        on_threads(1, || run.report()).remove(0)
    }

    /// A run of just this input, with a finding for each kind of fault. They are not shrunk.
    pub fn run_on(&self, input: &str) -> Report {
        let (start, trial) = (Instant::now(), self.trial(input));
        let mut symptoms: Vec<_> = trial.symptoms.iter().collect();
        symptoms.sort();
        symptoms.dedup_by_key(|symptom| symptom.fault);
        Report {
            cases: 1,
            valid: trial.truth.error().is_none().into(),
            bytes: input.len() as u64,
            elapsed: start.elapsed(),
            findings: symptoms.iter().map(|symptom| self.finding(input, &trial, symptom)).collect(),
            ..Report::default()
        }
    }
}

struct Run<'r> {
    harness: &'r Harness<'r>,
    search: &'r Search,
    monitor: &'r Monitor,
}

impl<'r> Run<'r> {
    fn report(&self) -> Report {
        let start = Instant::now();
        let mut report = Report { seed: self.search.seed, ..Report::default() };
        let mut total = Worker::new(self.harness, self.monitor);
        for input in self.search.replayed.iter().take_while(|_| !self.monitor.is_stopped()) {
            total.replay(input);
        }
        match self.search.extent {
            Extent::Exhaustive(tokens) => report.exhausted = self.exhaust(tokens, &mut total),
            Extent::Cases(0) => {}
            Extent::Cases(_) | Extent::Time(_) => {
                let plan = Plan::new(self.harness, self.search.seed);
                self.follow(&plan, &mut total);
                report.coverage = Some(total.reached.coverage(&plan));
            }
        }
        (report.cases, report.valid, report.bytes) = (total.cases, total.valid, total.bytes);
        report.findings = causes::find(self.harness, total.suspects, total.cases, self.monitor);
        report.elapsed = start.elapsed();
        report
    }

    /// Threads take one number at a time and always finish it. So wherever a run is stopped, it has
    /// tried just the cases that a run of that length would.
    fn follow(&self, plan: &Plan<'_>, total: &mut Worker<'r>) {
        let (next, start) = (AtomicU64::new(0), Instant::now());
        self.share(total, |worker| {
            while !self.monitor.is_stopped() {
                if matches!(self.search.extent, Extent::Time(time) if start.elapsed() >= time) {
                    break;
                }
                let round = next.fetch_add(1, Relaxed).saturating_mul(self.search.shards);
                let index = round.saturating_add(self.search.shard);
                if matches!(self.search.extent, Extent::Cases(count) if index >= count) {
                    break;
                }
                worker.reached.note(plan, index);
                worker.try_case(&plan.input(index));
            }
        });
    }

    /// Returns the greatest length that was finished.
    fn exhaust(&self, tokens: usize, total: &mut Worker<'r>) -> Option<usize> {
        let (model, Search { shard, shards, .. }) = (self.harness.model(), self.search);
        if *shard == 0 {
            total.try_case("");
        }
        for length in 0..=tokens {
            let sequences = Mutex::new((0..).zip(Viable::new(model, length)));
            let next = || sequences.lock().unwrap_or_else(PoisonError::into_inner).next();
            let any = AtomicBool::new(false);
            self.share(total, |worker| {
                while let Some((number, text)) = next().filter(|_| !self.monitor.is_stopped()) {
                    any.store(true, Relaxed);
                    if number % shards == *shard {
                        let cases = extensions(model, &text);
                        let cases = cases.take_while(|_| !self.monitor.is_stopped());
                        cases.for_each(|case| worker.try_case(&case));
                    }
                }
            });
            if self.monitor.is_stopped() {
                return length.checked_sub(1);
            } else if !any.into_inner() {
                break;
            }
        }
        Some(tokens)
    }

    /// Does `work` on each thread, and adds up the results.
    fn share(&self, total: &mut Worker<'r>, work: impl Fn(&mut Worker<'r>) + Sync) {
        let workers = on_threads(self.search.jobs, || {
            let mut worker = Worker::new(self.harness, self.monitor);
            work(&mut worker);
            worker
        });
        workers.into_iter().for_each(|worker| total.merge(worker));
    }
}

/// Runs `work` on as many of `count` threads as the system will start, or else on this one.
fn on_threads<T: Send>(count: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    thread::scope(|scope| {
        let start =
            |_| thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, &work).ok();
        let threads: Vec<_> = (0..count).map_while(start).collect();
        if threads.is_empty() {
            return vec![work()];
        }
        let results = threads.into_iter().map(|thread| thread.join());
        results.map(|result| result.unwrap_or_else(|panic| panic::resume_unwind(panic))).collect()
    })
}
