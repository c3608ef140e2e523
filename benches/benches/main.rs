//! `cargo bench`: every language, workload and contender, named `LANGUAGE/WORKLOAD/CONTENDER`.

mod comparison;
#[path = "../guests.rs"]
mod guests;

use std::{
    cell::LazyCell,
    env,
    path::PathBuf,
    time::{Duration, Instant},
};

use criterion::{Criterion, SamplingMode, Throughput};
use quartet_benches::{Heap, Shape, Suite, Workload};
use quartet_parsers::Language;

use crate::comparison::Comparison;

/// `cargo test --benches` runs each benchmark once, without optimisation.
const BYTES: usize = if cfg!(debug_assertions) { 10_000 } else { 1_000_000 };

fn main() {
    if let Err(error) = Heap::keep() {
        eprintln!("the times will include page faults, as the program cannot restart: {error}");
    }
    let folder = criterion_folder();
    // There are hundreds of benchmarks, so each is brief unless the command line says otherwise.
    let criterion = |millis| {
        Criterion::default()
            .output_directory(&folder)
            .warm_up_time(Duration::from_millis(40))
            .measurement_time(Duration::from_millis(millis))
            .sample_size(10)
            .nresamples(1000)
            .configure_from_args()
    };
    // The figures for `large` are the ones that are quoted, so they get longer.
    let (mut brief, mut longer) = (criterion(200), criterion(1000));
    let mut comparison = Comparison::default();
    for language in Language::all() {
        let suite = Suite::new(language);
        for workload in Shape::ALL.iter().filter_map(|&shape| suite.workload(shape, BYTES)) {
            let criterion = if workload.shape == Shape::Large { &mut longer } else { &mut brief };
            bench(criterion, &suite, &workload, &mut comparison);
        }
        // Recovery takes linear time if this has the same throughput as `junk`.
        if let Some(mut tenth) = suite.workload(Shape::Junk, BYTES / 10) {
            tenth.name += "-tenth";
            bench(&mut brief, &suite, &tenth, &mut comparison);
        }
    }
    brief.final_summary();
    print!("{comparison}");
    let plots = folder.join("report").join("index.html");
    if !comparison.is_empty() && plots.exists() {
        println!("criterion's plots: {}", plots.display());
    }
}

/// `target/criterion`, found from this program's own place in `target/PROFILE/deps`.
fn criterion_folder() -> PathBuf {
    let beside = || Some(env::current_exe().ok()?.ancestors().nth(3)?.join("criterion"));
    let chosen = env::var_os("CRITERION_HOME").map(PathBuf::from);
    chosen.or_else(beside).unwrap_or_else(|| "target/criterion".into())
}

fn bench(criterion: &mut Criterion, suite: &Suite, workload: &Workload, all: &mut Comparison) {
    // A workload that a filter leaves out is not checked either.
    let check = || guests::check(suite, workload).unwrap_or_else(|error| panic!("{error}"));
    let checked = LazyCell::new(check);
    let name = format!("{}/{}", workload.language.id(), workload.name);
    let mut group = criterion.benchmark_group(&name);
    group.sampling_mode(SamplingMode::Flat);
    group.throughput(Throughput::BytesDecimal(workload.bytes() as u64));
    for contender in guests::contenders(suite, workload) {
        let mut samples = Vec::new();
        group.bench_function(contender.name(), |bencher| {
            LazyCell::force(&checked);
            bencher.iter_custom(|passes| {
                let start = Instant::now();
                (0..passes).for_each(|_| contender.run(workload));
                let time = start.elapsed();
                samples.push(time.as_secs_f64() / passes as f64);
                time
            });
        });
        all.add(&name, workload.bytes(), contender.name(), samples);
    }
    group.finish();
}
