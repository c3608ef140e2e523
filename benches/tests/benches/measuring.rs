//! Nothing here depends on how long anything takes.

use std::{
    cell::RefCell,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    time::Duration,
};

use quartet_benches::{
    Contender, ENGINES, Race, Results, Shape, Suite, UnreadableResults, Workload, figure,
    geometric_mean,
};
use quartet_parsers::Language;

fn workload(id: &str, shape: Shape, text: &str) -> Workload {
    Workload::of_text(Language::named(id).unwrap(), "test", shape, text.to_owned())
}

#[test]
fn every_workload_is_seeded_and_passes_its_check() {
    for language in Language::all() {
        let suite = Suite::new(language);
        for &shape in Shape::ALL {
            let Some(workload) = suite.workload(shape, 3000) else {
                assert!(shape.recovers() && !language.recovers(), "{language:?} {shape:?}");
                continue;
            };
            suite.check(&workload).unwrap();
            assert_eq!(suite.workload(shape, 3000).unwrap().inputs, workload.inputs);
        }
    }
}

#[test]
fn recovery_parses_most_of_its_input_rather_than_skipping_it() {
    let pl0 = Language::named("pl0").unwrap();
    let text = &Suite::new(pl0).workload(Shape::Recovery, 50_000).unwrap().inputs[0];
    let errors = pl0.recover(quartet_parsers::Engine::Hand, text).unwrap().errors;
    let skipped: usize = errors.iter().filter_map(|e| e.skipped).map(|s| s.range().len()).sum();
    assert!(
        errors.len() > 50 && skipped < text.len() / 5,
        "{} errors skip {skipped}",
        errors.len()
    );
}

#[test]
fn junk_keeps_the_parser_at_work_to_its_end() {
    let pl0 = Language::named("pl0").unwrap();
    let text = &Suite::new(pl0).workload(Shape::Junk, 50_000).unwrap().inputs[0];
    let errors = pl0.recover(quartet_parsers::Engine::Hand, text).unwrap().errors;
    assert!(errors.iter().filter(|error| error.at > text.len() * 9 / 10).count() > 20);
}

#[test]
fn the_check_refuses_an_input_that_is_not_of_its_shape() {
    let suite = Suite::new(Language::named("arith").unwrap());
    for (shape, text) in
        [(Shape::Large, "1 +"), (Shape::LateError, "1"), (Shape::LateError, "+ 1 @")]
    {
        assert!(suite.check(&workload("arith", shape, text)).is_err(), "{text}");
    }
}

#[test]
fn a_yardstick_that_would_give_up_does_not_race() {
    let suite = Suite::new(Language::named("json").unwrap());
    let races = |shape| {
        let contenders = suite.contenders(&suite.workload(shape, 1000).unwrap());
        contenders.iter().any(|contender| contender.name() == "serde_json")
    };
    assert!(races(Shape::Large) && races(Shape::LateError) && !races(Shape::Deep));
}

#[test]
fn contenders_take_turns() {
    let turns = RefCell::new(Vec::new());
    let contenders = ["a", "b"].map(|name| {
        let turns = &turns;
        Contender::new(name, move |_| turns.borrow_mut().push(name))
    });
    let race = Race::run(&workload("arith", Shape::Large, "1"), &contenders, Duration::ZERO);
    assert!(race.timings.iter().all(|timing| timing.nanos.len() == 5));
    assert!(turns.borrow().chunk_by(|a, b| a == b).count() >= 7);
}

#[test]
fn figures_come_from_medians() {
    let race: Race = serde_json::from_str(
        r#"{"language": "arith", "workload": "large", "bytes": 50, "timings": [
            {"contender": "hand", "nanos": [900, 100, 90, 110, 80]},
            {"contender": "nom", "nanos": [200, 300]}]}"#,
    )
    .unwrap();
    assert_eq!((race.ratio("nom", "hand"), race.ratio("pest", "hand")), (Some(2.5), None));
    assert_eq!((race.throughput("hand"), race.timings[0].spread()), (Some(500.0), 0.1));
    assert_eq!(geometric_mean([0.5, 8.0]).map(figure).as_deref(), Some("2.0"));
    assert_eq!(
        [0.0123, 0.456, 3.12, 9.96, 123.4].map(figure),
        ["0.012", "0.46", "3.1", "10", "123"]
    );
}

#[test]
fn a_slow_spell_that_starts_within_a_round_does_not_move_a_ratio() {
    let race: Race = serde_json::from_str(
        r#"{"language": "arith", "workload": "large", "bytes": 50, "timings": [
            {"contender": "hand", "nanos": [100, 100, 100, 150, 150]},
            {"contender": "nom", "nanos": [200, 200, 300, 300, 300]}]}"#,
    )
    .unwrap();
    assert_eq!(race.ratio("nom", "hand"), Some(2.0));
}

#[test]
fn every_ratio_is_that_of_the_two_throughputs() {
    for race in Results::published().races {
        let names = || race.timings.iter().map(|timing| timing.contender.as_str());
        for (a, b) in names().flat_map(|a| names().map(move |b| (a, b))) {
            let by_speed = race.throughput(b).unwrap() / race.throughput(a).unwrap();
            assert!((race.ratio(a, b).unwrap() / by_speed - 1.0).abs() < 1e-9, "{a} and {b}");
        }
    }
}

#[test]
fn a_contender_is_timed_by_the_clock_that_it_is_given() {
    static SECONDS: AtomicU64 = AtomicU64::new(0);
    let contender = Contender::new("a", |_| SECONDS.fetch_add(3, Relaxed))
        .timed_by(|| Duration::from_secs(SECONDS.load(Relaxed)));
    let race = Race::run(&workload("arith", Shape::Large, "1"), &[contender], Duration::ZERO);
    assert_eq!(race.nanos("a"), Some(3e9));
}

#[test]
fn the_published_results_are_whole() {
    let results = Results::published();
    let stored = results.to_json();
    assert_eq!(Results::from_json(&stored).unwrap().races, results.races);
    let newer = Results::from_json(&stored.replacen("\"format\": 1", "\"format\": 2", 1));
    assert!(matches!(newer, Err(UnreadableResults::Format(2))));
    assert_eq!(results.races_of(Shape::Large).count(), Language::all().len());
    for chart in results.charts() {
        assert!(ENGINES.iter().all(|engine| chart.svg.contains(&format!(">{engine}<"))));
        assert!(!chart.svg.contains("NaN") && !chart.svg.contains("inf"), "{}", chart.name);
    }
}

#[test]
fn the_results_that_were_stored_with_0_1_0_open_whole() {
    let stored = include_str!("../fixtures/results-0.1.0.json");
    let results = Results::from_json(stored).unwrap();
    let value = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    let (before, after) = (value(stored), value(&results.to_json()));
    for (key, part) in before.as_object().unwrap() {
        assert!(after[key] == *part, "{key} was not kept");
    }
    assert!((0.47..0.51).contains(&results.json_ratio("hand").unwrap()));
    assert!(results.charts().iter().all(|chart| chart.svg.contains(">pest<")));
}

#[test]
fn a_watcher_hears_of_every_turn() {
    let (contenders, mut turns) =
        (["a", "b"].map(|name| Contender::new(name, str::len)), Vec::new());
    let watch = |round, name: &str| turns.push(format!("{round}{name}"));
    Race::run_watched(&workload("arith", Shape::Large, "1"), &contenders, Duration::ZERO, watch);
    turns.sort();
    assert_eq!(turns.concat(), "0a0b1a1b2a2b3a3b4a4b5a5b");
}
