//! A grammar as a proptest strategy.

use proptest::{
    prop_assert,
    strategy::Strategy,
    test_runner::{Config, TestError, TestRng, TestRunner},
};

use crate::generator;

fn counterexample(texts: impl Strategy<Value = String>, holds: impl Fn(&str) -> bool) -> String {
    let config = Config { failure_persistence: None, ..Config::default() };
    let rng = TestRng::deterministic_rng(config.rng_algorithm);
    let result = TestRunner::new_with_rng(config, rng).run(&texts, |text| {
        prop_assert!(holds(&text));
        Ok(())
    });
    match result {
        Err(TestError::Fail(_, text)) => text,
        other => panic!("no counterexample: {other:?}"),
    }
}

#[test]
fn sentences_shrink_to_the_smallest_sentence() {
    assert_eq!(counterexample(generator("arith").sentences(), |text| !text.contains('(')), "(0)");
}

#[test]
fn inputs_shrink_to_the_smallest_text() {
    assert_eq!(counterexample(generator("arith").inputs(), |text| !text.contains('(')), "(");
}
