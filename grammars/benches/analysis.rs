//! Reads and analyses grammars of 5,000 productions, the search for ambiguity included.

use std::time::Duration;

use criterion::{Criterion, SamplingMode};
use quartet_grammars::{Analysis, Grammar};

const PRODUCTIONS: usize = 5_000;

/// A grammar, and how many conflicts it has.
struct Shape {
    name: &'static str,
    text: String,
    conflicts: usize,
}

fn shapes() -> [Shape; 4] {
    let lines = |count: usize, line: &dyn Fn(usize, usize) -> String| -> String {
        (0..count).map(|n| line(n, n + 1) + "\n").collect()
    };
    let (half, third) = (PRODUCTIONS / 2 - 1, PRODUCTIONS / 3);
    // Each FOLLOW set takes in the one before, which is the worst case for the blackboard's method.
    let levels =
        lines(third, &|n, next| format!("E{n} -> E{next} T{n}\nT{n} -> op{n} E{next} T{n} | ε"));
    let recursive = lines(half, &|n, next| format!("E{n} -> E{n} op{n} E{next} | E{next}"));
    let ring =
        lines(half + 1, &|n, next| format!("R{n} -> R{} x | y{}", next % (half + 1), n % 50));
    [
        Shape {
            name: "precedence-levels",
            text: levels + &format!("E{third} -> ( E0 ) | n"),
            conflicts: 0,
        },
        Shape {
            name: "left-recursive-levels",
            text: recursive + &format!("E{half} -> ( E0 ) | n"),
            conflicts: half,
        },
        Shape { name: "one-ring", text: ring, conflicts: half + 1 },
        Shape {
            name: "one-wide-rule",
            text: lines(PRODUCTIONS, &|n, _| format!("S -> first{} second{n}", n / 2)),
            conflicts: half + 1,
        },
    ]
}

fn analyse(text: &str) -> Analysis {
    let analysis = Analysis::new(&Grammar::read(text).expect("the grammar is well formed"));
    std::hint::black_box(analysis.find_ambiguity());
    analysis
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let mut group = criterion.benchmark_group("analysis");
    group.sampling_mode(SamplingMode::Flat);
    for Shape { name, text, conflicts } in shapes() {
        let analysis = analyse(&text);
        assert_eq!(analysis.bnf().productions().len(), PRODUCTIONS, "{name}");
        assert_eq!(analysis.conflicts().len(), conflicts, "{name}");
        group.bench_function(name, |bencher| bencher.iter(|| analyse(&text)));
    }
    group.finish();
    criterion.final_summary();
}
