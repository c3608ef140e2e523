//! What an engine costs before it runs: build time, program size and lines of code.

use std::{
    env::consts::EXE_SUFFIX,
    fs,
    path::{Path, PathBuf},
    time::Instant,
};

use anyhow::{Context, Result};
use quartet_benches::{Build, ENGINES};

use crate::{cargo, output, read, root};

/// It can reach every language, so the linker keeps them all.
const PROBE: &str = r#"
use quartet_parsers::{Engine, Language};

fn main() {
    let args: Vec<String> = std::env::args().collect();
    println!("{:?}", Language::named(&args[1]).unwrap().check(Engine::ALL[0], &args[2]));
}
"#;

/// The other programs that the report runs.
pub(crate) struct Programs {
    pub(crate) quartet: PathBuf,
    pub(crate) allocations: PathBuf,
}

impl Programs {
    pub(crate) fn build() -> Result<Self> {
        let profile = if cfg!(debug_assertions) { "--profile=dev" } else { "--release" };
        let args = ["build", profile, "--bin", "quartet", "--example", "allocations"];
        let printed =
            output(cargo(&root(), &args).arg("--message-format=json-render-diagnostics"))?;
        let built: Vec<serde_json::Value> =
            printed.lines().map(serde_json::from_str).collect::<Result<_, _>>()?;
        let path = |name: &str| {
            let mut named = built.iter().filter(|message| message["target"]["name"] == name);
            let path = named.find_map(|message| message["executable"].as_str());
            path.map(PathBuf::from).with_context(|| format!("cargo did not build {name}"))
        };
        Ok(Self { quartet: path("quartet")?, allocations: path("allocations")? })
    }
}

/// Builds the probe from nothing, then once for each engine. An engine's time leaves out the crates
/// of that first build, even those that its library needs too: for pest, syn, quote and stacker.
pub(crate) fn each_engine(scratch: &Path) -> Result<Vec<Build>> {
    let probe = scratch.join("probe");
    write_probe(&probe)?;
    output(&mut cargo(&probe, &["fetch"]))?;
    let in_probe = |args: &[&str]| {
        output(cargo(&probe, args).args(["--release", "--offline", "--target-dir", "target"]))
    };
    let build = |engine: &str| -> Result<f64> {
        let start = Instant::now();
        in_probe(&["build", "--features", &format!("quartet-parsers/{engine}")])?;
        Ok(start.elapsed().as_millis() as f64 / 1e3)
    };
    let from_nothing = build(ENGINES[0])?;
    let mut builds: Vec<Build> = Vec::new();
    for engine in ENGINES {
        in_probe(&["clean", "--package", "quartet-parsers"])?;
        let seconds = build(engine)?;
        let sources = root().join("parsers/src");
        let kit_lines = lines(&sources.join("kit"), engine)?;
        builds.push(Build {
            engine: engine.to_owned(),
            seconds,
            shared_seconds: from_nothing - builds.first().map_or(seconds, |first| first.seconds),
            binary_bytes: fs::metadata(probe.join(format!("target/release/probe{EXE_SUFFIX}")))?
                .len(),
            rule_lines: lines(&sources, engine)? - kit_lines,
            kit_lines,
        });
    }
    Ok(builds)
}

fn write_probe(folder: &Path) -> Result<()> {
    let workspace = read(&root().join("Cargo.toml"))?;
    let (_, rest) = workspace.split_once("[profile.release]").context("no release profile")?;
    let profile = rest.split("\n[").next().unwrap_or_default();
    let parsers = serde_json::to_string(&root().join("parsers"))?;
    let manifest = format!(
        "[package]\nname = \"probe\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n\
         quartet-parsers = {{ path = {parsers}, default-features = false }}\n\
         [features]\nall = [\"quartet-parsers/default\"]\n\
         [profile.release]\nstrip = true{profile}"
    );
    fs::create_dir_all(folder.join("src"))?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::write(folder.join("src/main.rs"), PROBE)?;
    fs::copy(root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    Ok(())
}

/// Lines with code on them, in the files under `folder` that belong to an engine.
fn lines(folder: &Path, engine: &str) -> Result<usize> {
    let mut total = 0;
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let within = path.strip_prefix(root())?.to_string_lossy();
        let mut words = within.split(|c: char| !c.is_alphanumeric());
        if path.is_dir() && !path.ends_with("study") {
            total += lines(&path, engine)?;
        } else if path.is_file() && words.any(|word| word == engine) {
            total += code_lines(&read(&path)?);
        }
    }
    Ok(total)
}

pub(crate) fn code_lines(source: &str) -> usize {
    source.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//")).count()
}
