//! A run: threads that try a search's inputs, and then the shrinking of what failed.

mod conduct;
mod features;
mod file;
mod search;
mod suspects;
mod tally;
mod triage;
mod worker;

use std::{
    iter, panic,
    sync::{
        Mutex, OnceLock, PoisonError,
        atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed},
    },
    thread,
    time::Instant,
};

#[cfg(feature = "findings-file")]
pub(crate) use search::AcceptedEntry;
use search::Extent;
pub use search::Search;
use suspects::Source;
use triage::Triage;
use worker::Worker;

use crate::{
    Harness, Monitor, Report,
    clock::Clock,
    generate::rng_for,
    probe::{Memory, Oracle, probe},
    search::{Plan, Viable, extensions},
};

/// How many probes each parser may get for each case, and in all.
const PROBES_PER_CASE: u64 = 3;
const MOST_PROBES: u64 = 1_000_000;

/// How many questions to each parser may go into shrinking: twelve for each case of a short run,
/// and from that allowance on, one for each.
const QUESTIONS_PER_CASE: usize = 12;
const ALLOWANCE: usize = 15_000;
const FEWEST_QUESTIONS: usize = 500;
const QUESTIONS_PER_REPLAY: usize = 2000;

/// How many times as many probes a thorough run may make, and how many times as many such questions.
const THOROUGH_PROBES: u64 = 4;
const THOROUGH_QUESTIONS: usize = 10;

/// Fewer probes than this are not worth starting threads for.
const FEW_PROBES: usize = 32;

/// Room for a debug build of a recursive parser at the deepest nesting. Only what is used counts.
const STACK_SIZE: usize = 64 << 20;

impl Harness<'_> {
    /// Tries the search's inputs on every parser, and shrinks the disagreements.
    pub fn run(&self, search: &Search) -> Report {
        self.run_with(search, &Monitor::default())
    }

    /// Like [`run`](Self::run), for another thread to watch or stop.
    pub fn run_with(&self, search: &Search, monitor: &Monitor) -> Report {
        let time = if let Extent::Time(time) = search.extent { Some(time) } else { None };
        let run = Run { harness: self, search, monitor, clock: Clock::new(monitor, time) };
        on_threads(1, || run.report()).remove(0)
    }

    /// A run of just this input, with a finding for each kind of fault. They are not shrunk.
    pub fn run_on(&self, input: &str) -> Report {
        self.run(&Search::only(input))
    }
}

struct Run<'r> {
    harness: &'r Harness<'r>,
    search: &'r Search,
    monitor: &'r Monitor,
    clock: Clock<'r>,
}

impl<'r> Run<'r> {
    fn report(&self) -> Report {
        let start = Instant::now();
        let mut report = Report { seed: self.search.seed, ..Report::default() };
        let mut total = Worker::new(self.harness, self.clock);
        match &self.search.extent {
            Extent::Only(input) => self.try_only(input, &mut total, &mut report),
            _ => self.investigate(&mut total, &mut report),
        }
        (report.cases, report.valid, report.bytes) = (total.cases, total.valid, total.bytes);
        report.probes = total.probes;
        report.doubts = total.tally.doubts(self.harness);
        report.parsers = conduct::summaries(self.harness, &total.tally, &mut report.findings);
        let is_mended = |entry: &&search::AcceptedEntry| {
            let examples = &entry.examples;
            !examples.is_empty() && examples.iter().all(|example| report.mended.contains(example))
        };
        let mended = self.search.accepted.iter().filter(is_mended);
        report.mended_findings = mended.map(|entry| entry.input.clone()).collect();
        report.elapsed = start.elapsed();
        report
    }

    fn try_only(&self, input: &str, total: &mut Worker<'r>, report: &mut Report) {
        let trial = total.try_case(0, input);
        let mut symptoms: Vec<_> = trial.symptoms.iter().collect();
        symptoms.sort();
        symptoms.dedup_by_key(|symptom| symptom.fault);
        report.findings.extend(symptoms.iter().map(|it| self.harness.finding(input, &trial, it)));
    }

    fn investigate(&self, total: &mut Worker<'r>, report: &mut Report) {
        let Search { accepted, replayed, corpus, seed, extent, .. } = self.search;
        let mut triage = Triage::new(self.harness, accepted, self.clock);
        let accepted = accepted.iter().flat_map(|entry| &entry.examples);
        let accepted = accepted.filter(|example| example.fault.can_show(self.harness.compares));
        for example in accepted.clone().take_while(|_| !self.clock.is_up()) {
            triage.accept(example);
        }
        let replayed = accepted.map(|example| &example.input).chain(replayed);
        for input in replayed.take_while(|_| !self.clock.is_up()) {
            total.judge(input, Source::Replay);
        }
        match *extent {
            Extent::Exhaustive(tokens) => report.exhausted = self.exhaust(tokens, total),
            Extent::Cases(0) | Extent::Only(_) => {}
            Extent::Cases(_) | Extent::Time(_) => {
                let plan = Plan::new(self.harness, *seed, corpus, self.clock.half());
                self.explore(&plan, total, &mut triage);
                report.coverage = Some(total.reached.coverage(&plan));
            }
        }
        if report.coverage.is_none() {
            self.examine(total, &mut triage);
        }
        triage.report(std::mem::take(&mut total.suspects), &total.tally, report);
        conduct::confirm(self.harness, &mut report.findings, self.clock);
    }

    /// Searches, probes, and shrinks what failed. A timed run that has probes to make or has seen
    /// a failure does so each time that half of its remaining time has gone.
    fn explore(&self, plan: &Plan<'_>, total: &mut Worker<'r>, triage: &mut Triage<'_>) {
        let next = AtomicU64::new(0);
        let parsers = self.harness.probed().into_iter();
        let mut unprobed: Vec<_> = parsers.map(|parser| (parser, Memory::new())).collect();
        loop {
            self.follow(plan, &next, total, !unprobed.is_empty());
            // Probes go on from where their budget ran out, and the time is shared among parsers.
            let mut waiting = unprobed.len() as u32 + 2;
            unprobed.retain_mut(|(parser, memory)| {
                waiting -= 1;
                !self.probe(*parser, memory, self.clock.share(waiting), total)
            });
            self.examine(total, triage);
            if self.clock.is_up() || !matches!(self.search.extent, Extent::Time(_)) {
                return;
            }
        }
    }

    /// Returns whether every probe has been made.
    fn probe(
        &self,
        parser: usize,
        memory: &mut Memory,
        clock: Clock<'_>,
        total: &mut Worker<'r>,
    ) -> bool {
        // A parser that gives no verdicts may be slow to give none, and cannot be compared with.
        let has_verdicts = |parser| total.tally.has_verdicts(parser);
        let has_partner = (parser + 1..self.harness.names().count()).any(has_verdicts);
        if !has_verdicts(parser) || self.harness.compares && !has_partner {
            return false;
        }
        let per_case = PROBES_PER_CASE * if self.search.is_thorough { THOROUGH_PROBES } else { 1 };
        let budget = total.cases.saturating_mul(per_case).min(MOST_PROBES) as usize;
        let mut ask = |inputs: &[String], are_leads: bool| {
            let source = if are_leads { Source::Lead } else { Source::Probe };
            let verdicts: Vec<_> = inputs.iter().map(|_| OnceLock::new()).collect();
            let next = AtomicUsize::new(0);
            let work = |worker: &mut Worker<'r>| {
                let numbers = iter::repeat_with(|| next.fetch_add(1, Relaxed));
                for number in numbers.take_while(|&number| number < inputs.len() && !clock.is_up())
                {
                    verdicts[number].get_or_init(|| worker.probe(&inputs[number], source, parser));
                }
            };
            if inputs.len() < FEW_PROBES {
                work(total)
            } else {
                self.share(total, work)
            }
            verdicts.into_iter().map_while(OnceLock::into_inner).collect()
        };
        let shard = (self.search.shard, self.search.shards);
        let mut oracle =
            Oracle { ask: &mut ask, memory, budget, shard, clock, is_cut_short: false };
        probe(self.harness.model(), &mut oracle, &mut rng_for(self.search.seed, !shard.0 - 1));
        !oracle.is_cut_short || budget as u64 == MOST_PROBES
    }

    /// The number of this shard's case for a round.
    fn case(&self, round: u64) -> u64 {
        round.saturating_mul(self.search.shards).saturating_add(self.search.shard)
    }

    /// Threads take one number at a time and always finish it. So wherever a run is stopped, it has
    /// tried just the cases that a run of that length would.
    fn follow(&self, plan: &Plan<'_>, next: &AtomicU64, total: &mut Worker<'r>, must_pause: bool) {
        let (half, pauses) = (self.clock.half(), AtomicBool::new(must_pause));
        self.share(total, |worker| {
            while !if pauses.load(Relaxed) { half } else { self.clock }.is_up() {
                let index = self.case(next.fetch_add(1, Relaxed));
                if matches!(self.search.extent, Extent::Cases(count) if index >= count) {
                    break;
                }
                let input = plan.input(index, &mut worker.reached);
                worker.try_case(index, &input);
                if !worker.suspects.0.is_empty() {
                    pauses.store(true, Relaxed);
                }
            }
        });
    }

    fn examine(&self, total: &Worker<'r>, triage: &mut Triage<'_>) {
        let (saved, cases) =
            (self.search.replayed.len() + self.search.accepted.len(), total.cases as usize);
        let questions = cases.saturating_mul(QUESTIONS_PER_CASE).min(ALLOWANCE).max(cases);
        let questions = questions.saturating_add(FEWEST_QUESTIONS + saved * QUESTIONS_PER_REPLAY);
        let factor = if self.search.is_thorough { THOROUGH_QUESTIONS } else { 1 };
        triage.examine(&total.suspects, questions.saturating_mul(factor), &total.tally);
    }

    /// Returns the greatest length that was finished.
    fn exhaust(&self, tokens: usize, total: &mut Worker<'r>) -> Option<usize> {
        let (model, Search { shard, shards, .. }) = (self.harness.model(), self.search);
        if *shard == 0 {
            total.try_case(0, "");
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
                        cases.for_each(|case| drop(worker.try_case(length as u64, &case)));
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
            let mut worker = Worker::new(self.harness, self.clock);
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
