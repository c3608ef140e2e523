//! `cargo bench`: every language, workload and contender, named `LANGUAGE/WORKLOAD/CONTENDER`.

use std::{cell::LazyCell, time::Duration};

use criterion::{Criterion, SamplingMode, Throughput};
use quartet_benches::{Contender, Shape, Suite, Workload};
use quartet_parsers::Language;

/// `cargo test --benches` runs each benchmark once, without optimisation.
const BYTES: usize = if cfg!(debug_assertions) { 10_000 } else { 1_000_000 };

fn main() {
    // There are hundreds of benchmarks, so each is brief unless the command line says otherwise.
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(40))
        .measurement_time(Duration::from_millis(200))
        .sample_size(10)
        .nresamples(2000)
        .configure_from_args();
    for language in Language::all() {
        let suite = Suite::new(language);
        for workload in Shape::ALL.iter().filter_map(|&shape| suite.workload(shape, BYTES)) {
            bench(&mut criterion, &suite, &workload);
        }
        // Recovery takes linear time if this has the same throughput as `junk`.
        if let Some(mut tenth) = suite.workload(Shape::Junk, BYTES / 10) {
            tenth.name += "-tenth";
            bench(&mut criterion, &suite, &tenth);
        }
    }
    criterion.final_summary();
}

fn bench(criterion: &mut Criterion, suite: &Suite, workload: &Workload) {
    let mut contenders = suite.contenders(workload);
    if workload.language.id() == "json" {
        let parse = |text: &str| sonic_rs::from_str::<sonic_rs::Value>(text);
        contenders.extend(Contender::if_it_reads(workload, "sonic-rs", parse));
    }
    // A workload that a filter leaves out is not checked either.
    let checked = LazyCell::new(|| suite.check(workload).unwrap_or_else(|error| panic!("{error}")));
    let mut group =
        criterion.benchmark_group(format!("{}/{}", workload.language.id(), workload.name));
    group.sampling_mode(SamplingMode::Flat);
    group.throughput(Throughput::BytesDecimal(workload.bytes() as u64));
    for contender in contenders {
        group.bench_function(contender.name(), |bencher| {
            LazyCell::force(&checked);
            bencher.iter(|| contender.run(workload));
        });
    }
    group.finish();
}
