//! Which inputs a run tries, and how it ends.

use std::{
    sync::{
        Mutex,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    time::Duration,
};

use quartet_grammars::MAX_DEPTH;
use quartet_harness::{Fault, Monitor, Reply, Report, Search};

use crate::{generator, harness, inputs};

/// The inputs that an outside parser gets, sorted.
fn tried(id: &str, search: &Search) -> (Vec<String>, Report) {
    let seen = Mutex::new(Vec::new());
    let record = |text: &str| {
        seen.lock().unwrap().push(text.to_owned());
        Reply::Skipped
    };
    let report = harness(id).outside("recorder", record).run(search);
    let mut seen = seen.into_inner().unwrap();
    seen.sort();
    (seen, report)
}

#[test]
fn a_seed_gives_the_same_inputs_on_any_number_of_threads() {
    let with = |seed, jobs| tried("arith", &Search::cases(1500).seed(seed).jobs(jobs)).0;
    assert_eq!(with(7, 1), with(7, 4));
    assert_ne!(with(7, 1), with(8, 1));
}

#[test]
fn shards_add_up_to_the_whole() {
    for search in [Search::cases(1000), Search::exhaustive(5)] {
        let shards = (1..=3).map(|number| tried("tuple", &search.clone().shard(number, 3)).0);
        let mut together: Vec<_> =
            shards.inspect(|part| assert!(!part.is_empty())).flatten().collect();
        together.sort();
        assert_eq!(together, tried("tuple", &search).0);
    }
}

#[test]
fn a_timed_run_tries_the_first_cases_of_its_seed() {
    // It is stopped by a count, so that a slow machine cannot cut its planning short.
    let (seen, monitor) = (Mutex::new(Vec::new()), Monitor::default());
    let record = |text: &str| {
        let mut seen = seen.lock().unwrap();
        seen.push(text.to_owned());
        if seen.len() == 200 {
            monitor.stop();
        }
        Reply::Skipped
    };
    let search = Search::time(Duration::from_secs(3600));
    let report = harness("tuple").outside("recorder", record).run_with(&search, &monitor);
    let mut timed = seen.into_inner().unwrap();
    timed.sort();
    assert_eq!(timed, tried("tuple", &Search::cases(report.cases)).0);
}

#[test]
fn an_exhaustive_run_follows_each_viable_sequence_with_each_token() {
    let (seen, report) = tried(r#"S = "a" "b" | "b" ;"#, &Search::exhaustive(2));
    assert_eq!(seen, ["", "a", "a a", "a b", "a b a", "a b b", "b", "b a", "b b"]);
    assert_eq!((report.cases, report.valid, report.exhausted), (9, 2, Some(2)));
    assert_eq!(tried(r#"S = "a" "b" | "b" ;"#, &Search::exhaustive(usize::MAX)).0, seen);
}

#[test]
fn outside_parsers_get_nesting_up_to_the_limit_and_no_further() {
    let depth = |text: &String| {
        let steps = text.chars().map(|c| isize::from(c == '(') - isize::from(c == ')'));
        steps.fold((0, 0), |(now, most), step| (now + step, most.max(now + step))).1
    };
    let deepest = tried("arith", &Search::cases(5000)).0.iter().map(depth).max();
    assert_eq!(deepest, Some(MAX_DEPTH as isize));
}

#[test]
fn deep_nests_have_operators_at_every_level_and_an_error_at_the_bottom() {
    let reference = generator("precedence");
    let is_busy_nest = |text: &String| {
        let round = text.split('(').nth(20).unwrap_or_default();
        let operators = ["=", "+", "-", "*", "/"].iter().filter(|&&op| round.contains(op)).count();
        operators >= 2 && reference.reference().parse(text).is_err_and(|e| e.at > text.len() / 2)
    };
    assert!(
        tried("precedence", &Search::cases(1200)).0.iter().filter(|t| is_busy_nest(t)).count() >= 5
    );
}

#[test]
fn a_stopped_run_reports_what_it_has() {
    let (monitor, calls) = (Monitor::default(), AtomicUsize::new(0));
    let parse = |_: &str| {
        if calls.fetch_add(1, Relaxed) == 99 {
            monitor.stop();
        }
        Reply::verdict(false)
    };
    let search = Search::cases(u64::MAX).jobs(1);
    let report = harness("arith").outside("no", parse).run_with(&search, &monitor);
    assert_eq!((report.cases, monitor.cases(), report.findings.len()), (100, 100, 1));
    assert_eq!(report.findings[0].fault, Fault::RejectsValid);
}

#[test]
fn replayed_inputs_come_first() {
    let generator = generator("arith");
    let parse = |text: &str| match text.contains("31415") {
        true => panic!("pi"),
        false => generator.reference().parse(text),
    };
    let report =
        harness("arith").engine("fussy", parse).run(&Search::cases(0).replay(["1+314159"]));
    assert_eq!((report.cases, inputs(&report)), (0, vec!["31415"]));
}

#[test]
fn a_fault_that_does_not_repeat_is_reported_as_such() {
    let calls = AtomicUsize::new(0);
    let parse = |_: &str| match calls.fetch_add(1, Relaxed) {
        50 => Reply::Crashed("out of handles".to_owned()),
        _ => Reply::Skipped,
    };
    let report = harness("arith").outside("leaky", parse).run(&Search::cases(100));
    let found: Vec<_> = report.findings.iter().map(|f| (f.fault, f.repeats)).collect();
    assert_eq!(found, [(Fault::Crash, false)]);
}

#[test]
fn parsers_of_one_type_are_held_to_each_other() {
    let generator = generator("arith");
    let parse = |text: &str| generator.reference().parse(text).map_err(|error| error.at);
    let report = harness("arith")
        .parser("old", |text| parse(text).map(|_| text.matches('*').count()))
        .parser("new", |text| parse(text).map(|_| text.matches('*').count().min(1)))
        .run(&Search::cases(1500));
    assert_eq!(
        report.findings[0].to_string(),
        "a different tree: \"0*0*0\"
    reference  accepts: (Expression (Term (Factor 0) (MultOp *) (Factor 0) (MultOp *) (Factor 0)))
    old        accepts: 2
  ✗ new        accepts: 1
    passes     \"0*0-0\""
    );
}

#[test]
#[should_panic(expected = "valid input rejected: \"F\"")]
fn a_finding_fails_the_test_that_asserts_agreement() {
    harness("boolean")
        .outside("no", |_| Reply::verdict(false))
        .run(&Search::exhaustive(0))
        .assert_agreement();
}
