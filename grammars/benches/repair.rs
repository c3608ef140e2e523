//! Plants slips in valid `pl0` programs, and measures how well they are mended. docs/evidence.md has the method.
//!
//! `PROGRAMS=DIR cargo bench -p quartet-grammars --bench repair` takes those of the files in DIR
//! that parse. Without `PROGRAMS` it takes the repository's examples.

use std::{
    env,
    error::Error,
    fs,
    time::{Duration, Instant},
};

use fastrand::Rng;
use quartet_grammars::{Grammar, Reference, Repair, Token, TokenKind, bundled};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const TRIALS: usize = 3_000;
const APART: usize = 10;

struct Bench {
    reference: Reference,
    programs: Vec<String>,
    rng: Rng,
}

fn main() -> Result<()> {
    let ours = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/pl0");
    let reference = Reference::new(&Grammar::read(bundled("pl0").ok_or("no pl0")?)?)?;
    let mut programs = Vec::new();
    for entry in fs::read_dir(env::var_os("PROGRAMS").unwrap_or(ours.into()))? {
        let text = fs::read_to_string(entry?.path()).ok();
        programs.extend(text.filter(|text| reference.check(text).is_ok()));
    }
    programs.sort();
    let mut bench = Bench { reference, programs, rng: Rng::with_seed(1) };
    if !bench.programs.iter().any(|text| bench.tokens(text).len() > 4 * APART) {
        return Err("no file is a valid program with room for three slips".into());
    }
    println!("{TRIALS} trials each, in {} programs", bench.programs.len());
    bench.one_slip();
    bench.three_slips();
    Ok(())
}

impl Bench {
    fn one_slip(&mut self) {
        let (mut mended, mut restored, mut recovered, mut ratios) = (0, 0, 0, Vec::new());
        let long = format!("begin {}write 0 end", "total := (total + 12) * n;\n".repeat(3_700));
        let mut table = Duration::MAX;
        for trial in 0..TRIALS {
            if trial % 100 == 0 {
                table = least_time(|| self.reference.parse(&long).is_ok());
            }
            let (original, damaged) = self.with_slips(1);
            let repair = self.reference.repair(&damaged);
            let fixed = fixed(&damaged, &repair).filter(|_| repair.mistakes.len() == 1);
            let fixed = fixed.filter(|text| self.reference.check(text).is_ok());
            mended += usize::from(fixed.is_some());
            restored +=
                usize::from(fixed.is_some_and(|text| self.kinds(&text) == self.kinds(&original)));
            recovered += usize::from(
                self.reference.recover(&damaged).is_some_and(|it| it.errors.len() == 1),
            );
            ratios.push(
                least_time(|| self.reference.repair(&damaged).mistakes.is_empty())
                    .div_duration_f64(table),
            );
        }
        ratios.sort_by(f64::total_cmp);
        println!("one slip, one message and a fix that parses: {}", share(mended));
        println!("one slip, the original tokens again:         {}", share(restored));
        println!("one slip, one message from recovery:         {}", share(recovered));
        let [median, most] = [50, 99].map(|percent| ratios[TRIALS * percent / 100]);
        println!(
            "time against parsing 100 kB by the table:    {median:.2}, and {most:.2} in 99 of 100"
        );
    }

    fn three_slips(&mut self) {
        let (mut repaired, mut recovered) = (0, 0);
        for _ in 0..TRIALS {
            let (_, damaged) = self.with_slips(3);
            repaired += usize::from(self.reference.repair(&damaged).mistakes.len() == 3);
            recovered += usize::from(
                self.reference.recover(&damaged).is_some_and(|it| it.errors.len() == 3),
            );
        }
        println!("three slips, three messages:                 {}", share(repaired));
        println!("three slips, three messages from recovery:   {}", share(recovered));
    }

    /// A program, and the same with some slips, each of which alone is an error.
    fn with_slips(&mut self, count: usize) -> (String, String) {
        loop {
            let original = self.programs[self.rng.usize(..self.programs.len())].clone();
            let tokens = self.tokens(&original);
            let mut places: Vec<usize> =
                (0..count).map(|_| self.rng.usize(..tokens.len())).collect();
            places.sort_unstable();
            if places.windows(2).any(|pair| pair[1] - pair[0] < APART) {
                continue;
            }
            let (mut damaged, mut all_count) = (original.clone(), true);
            for span in places.into_iter().rev().map(|place| tokens[place].span) {
                let (bytes, text) = match self.rng.usize(..3) {
                    0 => (span.range(), " ".to_owned()),
                    1 => (span.start()..span.start(), self.any_token()),
                    _ => (span.range(), self.any_token()),
                };
                let mut alone = original.clone();
                alone.replace_range(bytes.clone(), &text);
                all_count &= self.reference.check(&alone).is_err();
                damaged.replace_range(bytes, &text);
            }
            if all_count {
                return (original, damaged);
            }
        }
    }

    fn any_token(&mut self) -> String {
        let terminals = &self.reference.grammar().terminals()[1..];
        match terminals[self.rng.usize(..terminals.len())].name.as_str() {
            "<identifier>" => " slip ".into(),
            "<number>" => " 7 ".into(),
            literal => format!(" {literal} "),
        }
    }

    fn tokens(&self, text: &str) -> Vec<Token> {
        self.reference
            .lexer()
            .tokens(text)
            .filter(|token| token.kind != TokenKind::Skipped)
            .collect()
    }

    fn kinds(&self, text: &str) -> Vec<TokenKind> {
        self.tokens(text).iter().map(|token| token.kind).collect()
    }
}

/// The text with all its fixes made, if every mistake has one.
fn fixed(text: &str, repair: &Repair) -> Option<String> {
    let mut text = text.to_owned();
    for mistake in repair.mistakes.iter().rev() {
        let fix = mistake.fix.as_ref()?;
        text.replace_range(fix.span.range(), &fix.text);
    }
    Some(text)
}

fn share(count: usize) -> String {
    format!("{:.1}%", 100.0 * count as f64 / TRIALS as f64)
}

fn least_time(work: impl Fn() -> bool) -> Duration {
    let run = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed()
    };
    (0..5).map(run).min().unwrap_or_default()
}
