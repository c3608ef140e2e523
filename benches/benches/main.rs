//! `cargo bench`: every language, workload and contender, named `LANGUAGE/WORKLOAD/CONTENDER`.

mod comparison;
#[path = "../guests.rs"]
mod guests;

use std::{cell::LazyCell, env, path::PathBuf, time::Duration};

use criterion::{Criterion, SamplingMode, Throughput};
use quartet_benches::{Heap, Race, Shape, Suite, Workload};
use quartet_parsers::Language;

use crate::comparison::Comparison;

/// `cargo test --benches` runs each benchmark once, without optimisation.
const BYTES: usize = if cfg!(debug_assertions) { 10_000 } else { 1_000_000 };

/// criterion takes at least this many samples. With fewer, it was only testing that a benchmark runs.
const SAMPLES: usize = 10;

fn main() {
    if let Err(error) = Heap::keep() {
        eprintln!("the times will include page faults, as the program cannot restart: {error}");
    }
    let folder = criterion_folder();
    // There are hundreds of benchmarks, so each is brief unless the command line says otherwise.
    let mut criterion = Criterion::default()
        .output_directory(&folder)
        .warm_up_time(Duration::from_millis(40))
        .measurement_time(Duration::from_millis(200))
        .sample_size(SAMPLES)
        .nresamples(1000)
        .configure_from_args();
    let mut comparison = Comparison::default();
    for language in Language::all() {
        let suite = Suite::new(language);
        for workload in Shape::ALL.iter().filter_map(|&shape| suite.workload(shape, BYTES)) {
            comparison.races.extend(bench(&mut criterion, &suite, &workload));
        }
        // Recovery takes linear time if this has the same throughput as `junk`.
        if let Some(mut tenth) = suite.workload(Shape::Junk, BYTES / 10) {
            tenth.name += "-tenth";
            comparison.races.extend(bench(&mut criterion, &suite, &tenth));
        }
    }
    criterion.final_summary();
    print!("{comparison}");
    let plots = folder.join("report").join("index.html");
    if !comparison.races.is_empty() && plots.exists() {
        println!("criterion's plots: {}", plots.display());
    }
}

/// `target/criterion`, found from this program's own place in `target/PROFILE/deps`.
fn criterion_folder() -> PathBuf {
    let beside = || Some(env::current_exe().ok()?.ancestors().nth(3)?.join("criterion"));
    let chosen = env::var_os("CRITERION_HOME").map(PathBuf::from);
    chosen.or_else(beside).unwrap_or_else(|| "target/criterion".into())
}

/// Gives criterion each contender, and then races those that its filter let through.
///
/// criterion times one contender after another, so a slow spell of the machine can fall on one alone.
/// Its figures are for following a contender over time. Ratios come from the race, where they take turns.
fn bench(criterion: &mut Criterion, suite: &Suite, workload: &Workload) -> Option<Race> {
    // A workload that a filter leaves out is not checked either.
    let check = || guests::check(suite, workload).unwrap_or_else(|error| panic!("{error}"));
    let checked = LazyCell::new(check);
    let mut group =
        criterion.benchmark_group(format!("{}/{}", workload.language.id(), workload.name));
    group.sampling_mode(SamplingMode::Flat);
    group.throughput(Throughput::BytesDecimal(workload.bytes() as u64));
    let mut measured = Vec::new();
    for contender in guests::contenders(suite, workload) {
        let mut samples = 0;
        group.bench_function(contender.name(), |bencher| {
            LazyCell::force(&checked);
            samples += 1;
            bencher.iter(|| contender.run(workload));
        });
        measured.extend((samples >= SAMPLES).then_some(contender));
    }
    group.finish();
    // The figures for `large` are the ones that are quoted, so they get longer.
    let budget = Duration::from_millis(if workload.shape == Shape::Large { 4000 } else { 250 });
    (!measured.is_empty()).then(|| Race::run(workload, &measured, budget))
}
