//! The plain parsers apart from their speed: their errors, and what a copy of each is like.

use std::{
    cmp::Ordering,
    env::consts::EXE_SUFFIX,
    fs::{self, File},
    path::Path,
    process::{Command, Stdio},
};

use anyhow::{Context, Result, bail, ensure};
use quartet_benches::{Heap, Mistake, PlainParser};
use quartet_grammars::{Grammar, bundled};
use quartet_harness::{Generator, Style};
use quartet_parsers::{Engine, Language};

use crate::{
    builds::code_lines,
    cargo,
    guests::{Judge, Plain},
    machine::seconds_for,
    output, read, root,
};

const MISTAKE: &str = "(1 + 2 3)";
const DAMAGED_INPUTS: u64 = 5000;
const DEEPEST: usize = 1 << 20;

fn language(id: &str) -> &'static Language {
    Language::named(id).expect("a plain parser is for one of the languages")
}

/// What each plain parser of `arith` says about one mistake, and what the engines find.
pub(crate) fn mistakes() -> Result<Vec<Mistake>> {
    let mut messages = Vec::new();
    for plain in Plain::of(language("arith")) {
        let complaint = (plain.answer)(MISTAKE).err().context("a mistake was accepted")?;
        messages.push((plain.library().to_owned(), complaint.message));
    }
    let exact = language("arith").check(Engine::Hand, MISTAKE).err();
    messages.push(("tuned".to_owned(), exact.context("a mistake was accepted")?.to_string()));
    Ok(vec![Mistake { input: MISTAKE.to_owned(), messages }])
}

pub(crate) fn measure(scratch: &Path) -> Result<Vec<PlainParser>> {
    let each = |plain: &Plain| {
        let mut measured = PlainParser::default();
        measured.language = plain.language.to_owned();
        measured.library = plain.library().to_owned();
        place_errors(plain, DAMAGED_INPUTS, &mut measured)?;
        let folder = scratch.join(format!("{}_{}", plain.language, plain.library()));
        try_a_copy(plain, &folder, &mut measured)?;
        Ok(measured)
    };
    Plain::all().iter().map(each).collect()
}

/// Counts where its errors lie against the reference's, over sentences with a mistake put in.
fn place_errors(plain: &Plain, inputs: u64, measured: &mut PlainParser) -> Result<()> {
    let grammar = Grammar::read(bundled(plain.language).context("no grammar")?)?;
    let generator = Generator::new(&grammar)?;
    for seed in 0..inputs {
        let sentence = generator.sized(seed, 60, Style::Tidy);
        let damaged = sentence.and_then(|text| generator.damaged(seed, &text, Style::Tidy));
        let Some(text) = damaged else { continue };
        let (Err(exact), Err(own)) = (generator.reference().parse(&text), (plain.answer)(&text))
        else {
            bail!("{} accepts {text:?}", plain.name);
        };
        *match own.offset.cmp(&exact.at) {
            Ordering::Less => &mut measured.errors_before,
            Ordering::Equal => &mut measured.errors_at,
            Ordering::Greater => &mut measured.errors_after,
        } += 1;
    }
    Ok(())
}

/// Does what the top of the file tells a reader to do, in a new package with Cargo's defaults.
fn try_a_copy(plain: &Plain, folder: &Path, measured: &mut PlainParser) -> Result<()> {
    let file = format!("parsers/examples/{}_{}.rs", plain.language, plain.library());
    let source = read(&root().join(&file))?;
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("src/main.rs"), &source)?;
    fs::write(folder.join("Cargo.toml"), manifest(&source))?;
    // With our lock file it gets the versions that were timed.
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    output(&mut cargo(folder, &["fetch"]))?;
    let build = ["build", "--release", "--offline", "--target-dir", "target"];
    measured.build_seconds = seconds_for(|| output(&mut cargo(folder, &build)))?;
    let program = folder.join(format!("target/release/copy{EXE_SUFFIX}"));
    measured.binary_bytes = fs::metadata(&program)?.len();
    measured.lines = code_lines(&source);

    let run = |text: &str| -> Result<_> {
        fs::write(folder.join("input"), text)?;
        let mut command = Command::new(&program);
        command.current_dir(folder).stdin(File::open(folder.join("input"))?).stderr(Stdio::null());
        Ok(Heap::as_usual(&mut command).output()?)
    };
    let judge = Judge::new(language(plain.language));
    for text in ["(1 + 2) DIV 3", MISTAKE, r#"{"a": [1.5, "\n"]}"#, "[1,]", "begin write 7 end", ""]
    {
        let done = run(text)?;
        let printed = String::from_utf8(done.stdout)?;
        let answer = done.status.success().then(|| printed.trim_end());
        let ended_well = matches!(done.status.code(), Some(0 | 1));
        ensure!(ended_well && judge.is_right(text, answer), "a copy of {file} fails on {text:?}");
    }

    let [before, opener, closer, after] = match plain.language {
        "json" => ["", "[", "]", ""],
        "pl0" => ["begin write ", "(", ")", " end"],
        _ => ["", "(", ")", ""],
    };
    let nested = |levels| {
        run(&[before, &opener.repeat(levels), "1", &closer.repeat(levels), after].concat())
    };
    measured.deepest = greatest(DEEPEST, |levels| Ok(nested(levels)?.status.success()))?;
    measured.overflows =
        !matches!(nested(measured.deepest + measured.deepest / 20 + 1)?.status.code(), Some(0 | 1));
    Ok(())
}

/// A manifest with the crates of the file's `cargo add` line, and their default features.
fn manifest(source: &str) -> String {
    let added = source.lines().find_map(|line| line.strip_prefix("//! cargo add "));
    let crates = added.unwrap_or_default().split(' ').filter_map(|word| word.split_once('@'));
    let lines: String = crates.map(|(name, version)| format!("{name} = \"{version}\"\n")).collect();
    format!(
        "[package]\nname = \"copy\"\nedition = \"2024\"\n[workspace]\n\
         [profile.release]\nstrip = true\n[dependencies]\n{lines}"
    )
}

/// The greatest number up to `most` that `passes`, to within a hundredth.
fn greatest(most: usize, passes: impl Fn(usize) -> Result<bool>) -> Result<usize> {
    if passes(most)? {
        return Ok(most);
    }
    let (mut good, mut bad) = (0, most);
    while bad - good > 1 + good / 100 {
        let middle = good.midpoint(bad);
        *if passes(middle)? { &mut good } else { &mut bad } = middle;
    }
    Ok(good)
}

#[test]
fn the_search_for_a_depth_stops_just_below_the_limit() {
    let found = |limit| greatest(DEEPEST, |levels| Ok(levels <= limit)).unwrap();
    assert_eq!([0, 57, usize::MAX].map(found), [0, 57, DEEPEST]);
    assert!((29_700..=30_000).contains(&found(30_000)));
}

#[test]
fn each_file_names_the_crates_and_features_that_it_uses() {
    for entry in fs::read_dir(root().join("parsers/examples")).unwrap() {
        let file = entry.unwrap().path();
        let source = read(&file).unwrap();
        let manifest = manifest(&source).replace('-', "_");
        for name in ["nom", "nom_language", "chumsky", "pest", "pest_derive", "winnow"] {
            let is_used = source.contains(&format!("{name}::"));
            assert_eq!(manifest.contains(&format!("\n{name} = ")), is_used, "{file:?}: {name}");
        }
        assert_eq!(source.contains(" --features pratt\n"), source.contains(".pratt("), "{file:?}");
        assert!(!source.contains("quartet") && !source.contains("crate::"), "{file:?}");
    }
}

#[test]
fn no_plain_parser_of_arith_blames_text_that_was_right() {
    for plain in Plain::of(language("arith")) {
        let mut measured = PlainParser::default();
        place_errors(plain, 100, &mut measured).unwrap();
        assert!(measured.errors_before == 0 && measured.errors_at > 80, "{measured:?}");
    }
}

#[test]
fn the_stored_messages_are_what_the_parsers_say() {
    assert_eq!(quartet_benches::Results::published().mistakes, mistakes().unwrap());
}
