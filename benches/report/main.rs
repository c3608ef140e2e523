//! Measures everything, stores the raw results, and rewrites docs/benchmarks.md and its charts.
//!
//! From the root of the checkout: `cargo run --release --example report -- --help`

mod builds;
mod cold;
#[path = "../guests.rs"]
mod guests;
mod machine;
mod page;
mod plain;
mod speed;
mod tables;

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use clap::Parser;
use quartet_benches::{Heap, Results};

/// How much is measured.
#[derive(Clone, Copy)]
struct Effort {
    /// The size of a large workload.
    large: usize,
    /// The unit of the races' budgets.
    second: Duration,
}

const FULL: Effort = Effort { large: 1_000_000, second: Duration::from_secs(1) };
const QUICK: Effort = Effort { large: 5_000, second: Duration::ZERO };

/// Measure the engines, and rewrite benches/results.json and the tables and charts in docs/
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Args {
    /// Also time this real JSON file. Only its name, its size and CREDIT are stored
    #[arg(long, num_args = 2, value_names = ["FILE", "CREDIT"])]
    json: Vec<String>,

    /// Measure only these parts, and keep the stored results of the others
    #[arg(long, value_delimiter = ',', value_name = "PART")]
    only: Vec<Part>,

    /// Measure nothing: rewrite the page and the charts from the stored results
    #[arg(long, conflicts_with_all = ["json", "only"])]
    render: bool,

    /// Try the report on small inputs, in any build. Print the pages, and store nothing
    #[arg(long, conflicts_with = "render")]
    quick: bool,

    #[command(subcommand)]
    child: Option<cold::Child>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    /// The generated workloads
    Speed,
    /// The real files, and whole runs of the program
    Json,
    /// Memory, allocations, and ten times the input
    Growth,
    /// Build time, program size and lines of code
    Builds,
    /// The plain parsers' errors, and the builds and depths of their copies
    Plain,
}

fn main() -> Result<()> {
    let args = Args::parse();
    if let Some(child) = args.child {
        return child.run();
    }
    Heap::keep().context("cannot start again with a heap that is kept")?;
    let path = root().join("benches/results.json");
    let is_partial = args.render || !args.only.is_empty();
    let mut results =
        if is_partial { Results::from_json(&read(&path)?)? } else { Results::default() };
    if !args.render {
        measure(&args, &mut results)?;
    }
    if args.quick {
        let mut pages = page::files(&results)?
            .into_iter()
            .filter(|(path, _)| path.extension().is_some_and(|end| end == "md"));
        return Ok(pages.try_for_each(|(_, text)| writeln!(io::stdout(), "{text}"))?);
    }
    if !args.render {
        fs::write(&path, results.to_json()).context("cannot store the results")?;
    }
    for (path, text) in page::files(&results)? {
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
        eprintln!("wrote {}", path.display());
    }
    Ok(())
}

fn measure(args: &Args, results: &mut Results) -> Result<()> {
    ensure!(
        args.quick || !cfg!(debug_assertions),
        "times from a debug build mean little: add --release"
    );
    let effort = if args.quick { QUICK } else { FULL };
    let wants = |part| args.only.is_empty() || args.only.contains(&part);
    let (machine, versions) = (machine::describe()?, machine::versions()?);
    ensure!(
        args.quick
            || args.only.is_empty()
            || (&machine, &versions) == (&results.machine, &results.versions),
        "the stored results are from another machine or other versions: run without --only"
    );
    (results.machine, results.versions) = (machine, versions);
    results.mistakes = plain::mistakes()?;
    // A bad file is found now, and not minutes from now.
    let files = args.json.chunks(2).map(|pair| speed::Document::read(&pair[0], &pair[1]));
    let files = files.collect::<Result<Vec<_>>>()?;
    let programs = || step("building the programs", builds::Programs::build);
    let scratch = tempfile::tempdir()?;
    if wants(Part::Speed) {
        results.races = step("generated workloads", || speed::generated(effort))?;
    }
    if wants(Part::Json) {
        let programs = programs()?;
        results.files = step("real files", || Ok(speed::real(&files, effort)))?;
        results.whole_runs = step("whole runs", || {
            speed::whole_runs(&files, &programs.quartet, scratch.path(), effort)
        })?;
    }
    if wants(Part::Growth) {
        let programs = programs()?;
        results.growth =
            step("ten times the input", || cold::growth(scratch.path(), effort.large))?;
        let counts = output(Command::new(&programs.allocations).arg(effort.large.to_string()))?;
        results.allocations = serde_json::from_str(&counts)?;
    }
    if wants(Part::Builds) {
        results.builds = step("clean builds", || builds::each_engine(scratch.path()))?;
    }
    if wants(Part::Plain) {
        results.plain = step("plain parsers", || plain::measure(scratch.path()))?;
    }
    Ok(())
}

fn step<T>(name: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    eprint!("{name}… ");
    let start = Instant::now();
    let done = work().with_context(|| name.to_owned());
    eprintln!("{} s", start.elapsed().as_secs());
    done
}

/// The root of the checkout.
fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("benches is a member").to_owned()
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

/// What a command that must succeed prints. It runs with the heap that a user's program has.
fn output(command: &mut Command) -> Result<String> {
    let done = Heap::as_usual(command).stderr(Stdio::inherit()).output();
    let done = done.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(done.status.success(), "{command:?} failed: {}", done.status);
    Ok(String::from_utf8(done.stdout)?)
}

/// A quiet cargo, without the variables that `cargo run` set for this program. Build scripts watch
/// some of those, and would run again.
fn cargo(folder: &Path, args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(folder).arg("--quiet").args(args);
    for (name, _) in std::env::vars_os() {
        if ["CARGO_PKG_", "CARGO_MANIFEST_"].iter().any(|p| name.to_string_lossy().starts_with(p)) {
            command.env_remove(name);
        }
    }
    command
}
