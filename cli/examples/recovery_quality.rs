//! Measures how well `pl0`'s recovery copes with one mistake. docs/recovery-results.md has the method.
//!
//! `cargo run --release --example recovery_quality [FILE…]` plants mistakes in those of the files
//! that parse, or else in generated programs.

use std::{collections::HashSet, env, error::Error, fs};

use quartet_grammars::{Grammar, Outcome, TokenKind, Tree, bundled};
use quartet_harness::{Generator, Style};
use quartet_parsers::{Engine, Language};

const MISTAKES: u64 = 20_000;
const GENERATED_PROGRAMS: u64 = 200;
const GENERATED_BYTES: usize = 600;

/// What recovery made of one mistake.
struct Trial {
    errors: usize,
    tokens_skipped: usize,
    share_kept: f64,
}

fn main() -> Result<(), Box<dyn Error>> {
    let pl0 = Language::named("pl0").ok_or("no pl0")?;
    let generator = Generator::new(&Grammar::read(bundled("pl0").ok_or("no grammar")?)?)?;
    let mut texts = Vec::new();
    for path in env::args().skip(1) {
        let bytes = fs::read(&path).map_err(|error| format!("{path}: {error}"))?;
        texts.push(String::from_utf8_lossy(&bytes).into_owned());
    }
    if texts.is_empty() {
        texts.extend(
            (0..GENERATED_PROGRAMS)
                .filter_map(|seed| generator.sized(seed, GENERATED_BYTES, Style::Tidy)),
        );
    }
    let programs: Vec<(&String, Tree)> =
        texts.iter().filter_map(|text| Some((text, pl0.parse(Engine::Hand, text).ok()?))).collect();
    if programs.is_empty() {
        return Err("none of the files is a valid program".into());
    }

    let mut trials = Vec::new();
    for (seed, (text, tree)) in (0..MISTAKES).zip(programs.iter().cycle()) {
        let Some(damaged) = generator.with_token_error(seed, text) else { continue };
        let Some(Outcome { tree: Some(recovered), errors, .. }) =
            pl0.recover(Engine::Hand, &damaged)
        else {
            return Err("recovery gave no tree".into());
        };
        let skipped = errors.iter().filter_map(|error| error.skipped);
        let tokens =
            skipped.flat_map(|span| generator.reference().lexer().tokens(&damaged[span.range()]));
        trials.push(Trial {
            errors: errors.len(),
            tokens_skipped: tokens.filter(|token| token.kind != TokenKind::Skipped).count(),
            share_kept: share_kept(text, tree, &damaged, &recovered),
        });
    }
    print_summary(programs.len(), &trials);
    Ok(())
}

/// The share of `tree`'s nodes that `recovered` has too: with the same label, at the same token,
/// and under a parent of the same label.
fn share_kept(text: &str, tree: &Tree, damaged: &str, recovered: &Tree) -> f64 {
    let common_end =
        text.bytes().rev().zip(damaged.bytes().rev()).take_while(|(a, b)| a == b).count();
    // A place after the mistake is counted from the end, where both texts agree on it.
    let edges = |tree: &Tree, length: usize| -> HashSet<(String, String, isize)> {
        let place =
            |at: usize| at as isize - if length - at <= common_end { length as isize } else { 0 };
        let pairs =
            tree.nodes().flat_map(|parent| parent.children().map(move |child| (parent, child)));
        pairs
            .map(|(parent, child)| {
                (parent.label().into(), child.label().into(), place(child.span().start()))
            })
            .collect()
    };
    let original = edges(tree, text.len());
    original.intersection(&edges(recovered, damaged.len())).count() as f64 / original.len() as f64
}

fn print_summary(programs: usize, trials: &[Trial]) {
    let sorted = |measure: fn(&Trial) -> f64| {
        let mut values: Vec<f64> = trials.iter().map(measure).collect();
        values.sort_by(f64::total_cmp);
        (values.iter().sum::<f64>() / values.len() as f64, values[values.len() / 2])
    };
    let (exactly_one, _) = sorted(|trial| f64::from(trial.errors == 1));
    let (errors, _) = sorted(|trial| trial.errors as f64);
    let (mean_skipped, median_skipped) = sorted(|trial| trial.tokens_skipped as f64);
    let (mean_kept, median_kept) = sorted(|trial| 100.0 * trial.share_kept);
    println!("{} mistakes in {programs} programs", trials.len());
    println!("exactly one error  {:.1}%", 100.0 * exactly_one);
    println!("errors             mean {errors:.2}");
    println!("tokens skipped     mean {mean_skipped:.1}, median {median_skipped}");
    println!("tree kept          mean {mean_kept:.1}%, median {median_kept:.1}%");
}
