//! Single parses, each in a new process.
//!
//! In one process a small input would reuse memory that a large one must get from the system, and
//! the peak of resident memory could be read only once.

use std::{
    env, fs,
    hint::black_box,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};
use quartet_benches::{ColdRun, Contender, ENGINES, Growth, Shape, Suite, Workload};
use quartet_parsers::{Engine, Language};

use crate::{
    guests::{self, Plain},
    machine::{proc_field, processor_time},
    output, read,
};

const SHAPES: [Shape; 4] = [Shape::Large, Shape::LateError, Shape::Recovery, Shape::Junk];
/// One parse is short, and a single slow one must not decide the median.
const ROUNDS: usize = 7;

/// What the report starts itself again for.
#[derive(clap::Subcommand)]
pub(crate) enum Child {
    /// Prints the time of one parse, and the memory that it took
    #[command(hide = true)]
    Once { language: String, workload: String, engine: String, file: PathBuf },
    /// Reads a file with `serde_json`
    #[command(hide = true)]
    SerdeJson { file: PathBuf },
    /// Reads a file with `sonic-rs`
    #[command(hide = true)]
    SonicRs { file: PathBuf },
}

impl Child {
    pub(crate) fn run(self) -> Result<()> {
        match self {
            Self::Once { language, workload, engine, file } => {
                let language = Language::named(&language).context("no such language")?;
                let shape = SHAPES.into_iter().find(|shape| shape.name() == workload);
                let shape = shape.context("no such workload")?;
                let workload = Workload::of_text(language, &workload, shape, read(&file)?);
                let tuned = Engine::named(&engine).map(|engine| workload.contender(engine));
                let plain = Plain::of(language).find(|plain| plain.name == engine);
                let contender = tuned.or(plain.map(Plain::contender)).context("no such engine")?;
                let measured = once(&workload, &contender);
                println!("{}", serde_json::to_string(&measured)?);
            }
            Self::SerdeJson { file } => {
                black_box(serde_json::from_str::<serde_json::Value>(&read(&file)?)?);
            }
            Self::SonicRs { file } => {
                black_box(sonic_rs::from_str::<sonic_rs::Value>(&read(&file)?)?);
            }
        }
        Ok(())
    }
}

/// Nanoseconds, and the bytes added to the peak of resident memory.
fn once(workload: &Workload, contender: &Contender<'_>) -> (u64, Option<u64>) {
    // A short run first brings in the parser's code, which is no cost of the input.
    let text = &workload.inputs[0];
    let start_of_text = text[..text.floor_char_boundary(2000)].to_owned();
    contender.run(&Workload::of_text(workload.language, "", workload.shape, start_of_text));
    let before = peak_memory();
    let start = processor_time();
    contender.run(workload);
    let nanos = (processor_time() - start).as_nanos() as u64;
    (nanos, peak_memory().zip(before).map(|(after, before)| after.saturating_sub(before)))
}

fn peak_memory() -> Option<u64> {
    let field = proc_field("/proc/self/status", "VmHWM")?;
    Some(field.strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}

pub(crate) fn growth(scratch: &Path, large: usize) -> Result<Vec<Growth>> {
    let sizes = [large / 5, 2 * large];
    let files = ["small", "large"].map(|name| scratch.join(name));
    let mut all = Vec::new();
    for language in Language::all() {
        let suite = Suite::new(language);
        for shape in SHAPES {
            let [Some(small), Some(large)] = sizes.map(|bytes| suite.workload(shape, bytes)) else {
                continue;
            };
            for (workload, file) in [&small, &large].into_iter().zip(&files) {
                guests::check(&suite, workload)?;
                fs::write(file, &workload.inputs[0])?;
            }
            let unmeasured =
                |workload: &Workload| ColdRun { bytes: workload.bytes(), ..ColdRun::default() };
            let plain = Plain::of(language).filter(|_| shape == Shape::Large);
            for engine in ENGINES.into_iter().chain(plain.map(|plain| plain.name)) {
                let mut growth = Growth {
                    language: language.id().to_owned(),
                    workload: shape.name().to_owned(),
                    engine: engine.to_owned(),
                    small: unmeasured(&small),
                    large: unmeasured(&large),
                };
                sample(&mut growth, &files)?;
                all.push(growth);
            }
        }
    }
    Ok(all)
}

fn sample(growth: &mut Growth, files: &[PathBuf; 2]) -> Result<()> {
    let args = ["once", &growth.language, &growth.workload, &growth.engine];
    for _ in 0..ROUNDS {
        for (run, file) in [&mut growth.small, &mut growth.large].into_iter().zip(files) {
            let printed = output(Command::new(env::current_exe()?).args(args).arg(file))?;
            let (nanos, peak): (u64, Option<u64>) = serde_json::from_str(&printed)?;
            run.nanos.push(nanos);
            run.peaks.extend(peak);
        }
    }
    Ok(())
}
