//! How soon a grammar file is ready, and what a long input costs by a grammar over characters.
//!
//! `GRAMMARS=DIR cargo bench -p quartet-grammars --bench files` takes every grammar
//! under DIR, and parses by its `toml.abnf`. Without `GRAMMARS` it takes this crate's test files.

use std::{
    env,
    error::Error,
    fs,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use quartet_grammars::{Grammar, ReadOptions, Reference};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const EXTENSIONS: [&str; 5] = ["abnf", "bnf", "ebnf", "g4", "pest"];
const SIZES: [usize; 2] = [100_000, 1_000_000];
const RUNS: usize = 3;

fn main() -> Result<()> {
    let ours = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files");
    let files = files_under(Path::new(&env::var_os("GRAMMARS").unwrap_or(ours.into())))?;
    readiness(&files);
    let is_toml = |file: &&PathBuf| file.ends_with("toml.abnf") || file.ends_with("settings.abnf");
    files.iter().find(is_toml).map_or(Ok(()), |file| long_inputs(file))
}

fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_under(&path)?);
        } else if path
            .extension()
            .is_some_and(|extension| EXTENSIONS.iter().any(|e| extension == *e))
        {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

fn ready(file: &Path) -> Result<Reference> {
    let text = fs::read_to_string(file)?;
    let mut options = ReadOptions::default();
    options.pest_reader = Some(quartet_pest_reader::read);
    options.extension = file.extension().map(|extension| extension.to_string_lossy().into());
    let mut wanted = Grammar::imports(&text);
    while let Some(name) = wanted.pop() {
        let imported = fs::read_to_string(file.with_file_name(format!("{name}.g4")))?;
        let more = Grammar::imports(&imported);
        if options.imports.insert(name, imported).is_none() {
            wanted.extend(more);
        }
    }
    Ok(Reference::new(&Grammar::read_with(&text, &options)?.grammar)?)
}

fn readiness(files: &[PathBuf]) {
    // A lexer grammar is read with its parser, and is refused alone.
    let usable = files.iter().filter(|file| ready(file).is_ok());
    let mut times: Vec<_> = usable.map(|file| (least_time(|| ready(file).is_ok()), file)).collect();
    times.sort();
    println!("{} of {} files are grammars that can be parsed by.", times.len(), files.len());
    if let (Some((median, _)), Some((most, slowest))) = (times.get(times.len() / 2), times.last()) {
        println!(
            "Ready after {median:.1?} at the median, and {most:.1?} at most ({}).",
            slowest.display()
        );
    }
}

fn long_inputs(file: &Path) -> Result<()> {
    let reference = ready(file)?;
    let mut times = Vec::new();
    for text in SIZES.map(toml) {
        reference.parse(&text)?;
        let time = least_time(|| reference.parse(&text).is_ok());
        let peak = allocation_counter::measure(|| _ = reference.parse(&text)).bytes_max;
        let for_a_byte = peak / text.len() as u64;
        println!(
            "{} bytes of TOML to a tree: {time:.2?}, and {for_a_byte} bytes of memory a byte.",
            text.len()
        );
        times.push(time);
    }
    println!("Ten times the input takes {:.1} times as long.", times[1].div_duration_f64(times[0]));
    Ok(())
}

fn toml(size: usize) -> String {
    let mut text = String::new();
    while text.len() < size {
        let n = text.len();
        text += &format!(
            "# The next package, by its number.\n[package.p{n}]\nname = \"package-{n}\"\nsize = {n}\n\
             summary = \"Reads \\\"{n}\\\" and writes caf\\u00e9 or café\"\n\
             ports = [{}, {}, -1]\nneeds = [\"alpha\", \"beta-{}\"]  # in order\nstable = true\n\n",
            n % 65_536,
            n % 1000,
            n % 7,
        );
    }
    text
}

fn least_time(work: impl Fn() -> bool) -> Duration {
    let run = |_| {
        let start = Instant::now();
        assert!(work(), "it succeeded before it was timed");
        start.elapsed()
    };
    (0..RUNS).map(run).min().unwrap_or_default()
}
