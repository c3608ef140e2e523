//! Measures how well recovery copes with one mistake in `pl0`: ours, and that of the plain parser in
//! chumsky. docs/evidence.md has the method.
//!
//! `cargo run --release --example recovery_quality [FILE…]` plants mistakes in those of the files
//! that parse, or else in generated programs.

#[allow(dead_code, reason = "nothing calls its `main`")]
#[path = "../../parsers/examples/pl0_chumsky.rs"]
mod pl0_chumsky;

use std::{collections::HashMap, env, fs, ops::Range};

use anyhow::{Context, Result, ensure};
use quartet_grammars::{Grammar, TokenKind, bundled};
use quartet_harness::{Generator, Style};
use quartet_parsers::{Engine, Language};

const MISTAKES: u64 = 20_000;
const GENERATED_PROGRAMS: u64 = 200;
const GENERATED_BYTES: usize = 600;

/// What a parser made of a text with a mistake.
struct Recovered {
    errors: usize,
    skipped: Vec<Range<usize>>,
    /// The S-expression, which is empty if there is no tree.
    tree: String,
}

/// How well that went.
struct Trial {
    errors: usize,
    tokens_skipped: usize,
    share_kept: f64,
}

fn pl0() -> &'static Language {
    Language::named("pl0").expect("pl0 is one of the languages")
}

fn by_the_lecture(text: &str) -> Recovered {
    let outcome = pl0().recover(Engine::Hand, text).expect("pl0 recovers");
    let skipped = outcome.errors.iter().filter_map(|error| error.skipped);
    Recovered {
        errors: outcome.errors.len(),
        skipped: skipped.map(|span| span.range()).collect(),
        tree: outcome.tree.map(|tree| tree.to_string()).unwrap_or_default(),
    }
}

fn by_plain_chumsky(text: &str) -> Recovered {
    let (tree, errors) = pl0_chumsky::parse(text);
    let tree = tree.map(|tree| tree.to_string()).unwrap_or_default();
    let range = |after: &str| {
        let (start, end) = after.split_once('>')?.0.split_once("..")?;
        Some(start.parse().ok()?..end.parse().ok()?)
    };
    let skipped = tree.split("<skipped:").skip(1).filter_map(range);
    let skipped = skipped.filter(|range: &Range<usize>| !range.is_empty()).collect();
    Recovered { errors: errors.len(), skipped, tree }
}

fn main() -> Result<()> {
    let generator = Generator::new(&Grammar::read(bundled("pl0").context("no grammar")?)?)?;
    let mut texts = Vec::new();
    for path in env::args().skip(1) {
        let bytes = fs::read(&path).with_context(|| format!("cannot read {path}"))?;
        texts.push(String::from_utf8_lossy(&bytes).into_owned());
    }
    if texts.is_empty() {
        let generate = |seed| generator.sized(seed, GENERATED_BYTES, Style::Tidy);
        texts.extend((0..GENERATED_PROGRAMS).filter_map(generate));
    }
    let with_tree =
        |text| Some((text, pl0().parse(Engine::Hand, String::as_str(text)).ok()?.to_string()));
    let programs: Vec<(&String, String)> = texts.iter().filter_map(with_tree).collect();
    ensure!(!programs.is_empty(), "none of the files is a valid program");

    let methods = [
        ("the lecture's method", by_the_lecture as fn(&str) -> _),
        ("plain chumsky", by_plain_chumsky),
    ];
    for (name, recover) in methods {
        let mut trials = Vec::new();
        for (seed, (text, tree)) in (0..MISTAKES).zip(programs.iter().cycle()) {
            let Some(damaged) = generator.with_token_error(seed, text) else { continue };
            let recovered = recover(&damaged);
            let lexer = generator.reference().lexer();
            let tokens =
                recovered.skipped.into_iter().flat_map(|range| lexer.tokens(&damaged[range]));
            trials.push(Trial {
                errors: recovered.errors,
                tokens_skipped: tokens.filter(|token| token.kind != TokenKind::Skipped).count(),
                share_kept: share_kept(tree, &recovered.tree),
            });
        }
        println!("{name}: {} mistakes in {} programs", trials.len(), programs.len());
        print_summary(&trials);
    }
    Ok(())
}

/// The share of `tree`'s nodes that `recovered` has too, with the same label and under a parent of
/// the same label. Each node of `recovered` counts for one at most.
fn share_kept(tree: &str, recovered: &str) -> f64 {
    let (original, recovered) = (edges(tree), edges(recovered));
    let kept = original.iter().map(|(edge, &count)| count.min(*recovered.get(edge).unwrap_or(&0)));
    kept.sum::<usize>() as f64 / original.values().sum::<usize>() as f64
}

/// How often each label stands under each other in an S-expression of `pl0`.
fn edges(tree: &str) -> HashMap<(&str, &str), usize> {
    let (mut edges, mut parents) = (HashMap::new(), Vec::new());
    for word in tree.split_whitespace() {
        let label = word.trim_matches(['(', ')']);
        if let Some(&parent) = parents.last() {
            *edges.entry((parent, label)).or_default() += 1;
        }
        if word.starts_with('(') {
            parents.push(label);
        }
        parents.truncate(parents.len() - word.matches(')').count());
    }
    edges
}

fn print_summary(trials: &[Trial]) {
    let sorted = |measure: fn(&Trial) -> f64| {
        let mut values: Vec<f64> = trials.iter().map(measure).collect();
        values.sort_by(f64::total_cmp);
        (values.iter().sum::<f64>() / values.len() as f64, values[values.len() / 2])
    };
    let (exactly_one, _) = sorted(|trial| f64::from(trial.errors == 1));
    let (errors, _) = sorted(|trial| trial.errors as f64);
    let (mean_skipped, median_skipped) = sorted(|trial| trial.tokens_skipped as f64);
    let (mean_kept, median_kept) = sorted(|trial| 100.0 * trial.share_kept);
    let (nothing_kept, _) = sorted(|trial| f64::from(trial.share_kept == 0.0));
    println!("  exactly one error  {:.1}%", 100.0 * exactly_one);
    println!("  errors             mean {errors:.2}");
    println!("  tokens skipped     mean {mean_skipped:.1}, median {median_skipped}");
    println!("  tree kept          mean {mean_kept:.1}%, median {median_kept:.1}%");
    println!("  nothing kept       {:.1}%", 100.0 * nothing_kept);
}

#[test]
fn both_methods_are_held_to_the_same_measure() {
    let (tree, damaged) = ("(block (begin (write 1) (write 2)))", "begin write 1; write 2 3 end");
    let [ours, plain] = [by_the_lecture, by_plain_chumsky].map(|recover| recover(damaged));
    let skipped = |recovered: &Recovered| damaged[recovered.skipped[0].clone()].trim();
    assert_eq!((ours.errors, skipped(&ours), share_kept(tree, &ours.tree)), (1, "3", 1.0));
    assert_eq!(
        (plain.errors, skipped(&plain), share_kept(tree, &plain.tree)),
        (1, "write 2 3", 0.6)
    );
    assert_eq!(share_kept(tree, ""), 0.0);
}
