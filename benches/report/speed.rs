//! The races: on generated workloads, on real files, and between whole runs of a program.

use std::{cell::RefCell, env, fs, path::Path, process::Command, time::Duration};

use anyhow::{Context, Result, ensure};
use quartet_benches::{Contender, ENGINES, Race, RealFile, Shape, Suite, Workload};
use quartet_parsers::Language;

use crate::{Effort, guests, machine::processor_time, output, read};

/// A whole run reads this many times as much as a large workload.
const WHOLE_RUN: usize = 16;

/// A real JSON file, on which the engines agree.
pub(crate) struct Document {
    workload: Workload,
    credit: String,
}

impl Document {
    pub(crate) fn read(path: &str, credit: &str) -> Result<Self> {
        let path = Path::new(path);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let text = read(path)?.trim_start_matches('\u{feff}').to_owned();
        let workload = Workload::of_text(json(), &name, Shape::Large, text);
        guests::check(&Suite::new(json()), &workload)?;
        let is_read = serde_json::from_str::<serde_json::Value>(&workload.inputs[0]).is_ok();
        ensure!(is_read, "serde_json refuses {name}, so there is nothing to hold it against");
        Ok(Self { workload, credit: credit.to_owned() })
    }
}

fn json() -> &'static Language {
    Language::named("json").expect("json is one of the languages")
}

pub(crate) fn generated(effort: Effort) -> Result<Vec<Race>> {
    let mut races = Vec::new();
    for language in Language::all() {
        let suite = Suite::new(language);
        for workload in Shape::ALL.iter().filter_map(|&shape| suite.workload(shape, effort.large)) {
            guests::check(&suite, &workload)?;
            let seconds = if workload.shape == Shape::Large { 4.0 } else { 0.25 };
            races.push(race(&suite, &workload, effort.second.mul_f64(seconds)));
        }
    }
    Ok(races)
}

pub(crate) fn real(documents: &[Document], effort: Effort) -> Vec<RealFile> {
    let suite = Suite::new(json());
    let time = |Document { workload, credit }: &Document| RealFile {
        credit: credit.clone(),
        race: race(&suite, workload, 5 * effort.second),
    };
    documents.iter().map(time).collect()
}

fn race(suite: &Suite, workload: &Workload, budget: Duration) -> Race {
    // The page quotes the plain parsers on these two shapes alone, and some of them are slow.
    let quotes_plain = matches!(workload.shape, Shape::Large | Shape::Tiny);
    let contenders: Vec<_> = (guests::contenders(suite, workload).into_iter())
        .filter(|contender| quotes_plain || !contender.name().starts_with("plain-"))
        .map(|contender| contender.timed_by(processor_time))
        .collect();
    Race::run(workload, &contenders, budget)
}

/// Times `quartet parse` against programs that read the same file with `serde_json` and `sonic-rs`.
/// The file is an array of copies of a document.
pub(crate) fn whole_runs(
    documents: &[Document],
    quartet: &Path,
    scratch: &Path,
    effort: Effort,
) -> Result<Vec<Race>> {
    let mut workloads: Vec<_> =
        documents.iter().map(|document| document.workload.clone()).collect();
    if workloads.is_empty() {
        workloads.extend(Suite::new(json()).workload(Shape::Large, effort.large));
    }
    let (path, this_program) = (scratch.join("whole.json"), env::current_exe()?);
    let mut races = Vec::new();
    for mut workload in workloads {
        let copies =
            ((WHOLE_RUN * effort.large) as f64 / workload.bytes() as f64).round().max(1.0) as usize;
        workload.inputs[0] = format!("[{}]", vec![workload.inputs[0].as_str(); copies].join(","));
        fs::write(&path, &workload.inputs[0])?;
        let failure = RefCell::new(Ok(()));
        let contender = |name: &'static str, program, args: Vec<&'static str>| {
            let (path, failure) = (&path, &failure);
            Contender::new(name, move |_| {
                if let Err(error) = output(Command::new::<&Path>(program).args(&args).arg(path)) {
                    *failure.borrow_mut() = Err(error);
                }
            })
            .timed_by(processor_time)
        };
        let mut contenders = Vec::from(ENGINES.map(|engine| {
            let args =
                ["parse", "json", "--format", "none", "--max-input", "4G", "--engine", engine];
            contender(engine, quartet, args.into())
        }));
        contenders.push(contender("serde_json", &this_program, vec!["serde-json"]));
        contenders.push(contender("sonic-rs", &this_program, vec!["sonic-rs"]));
        races.push(Race::run(&workload, &contenders, 15 * effort.second));
        failure.replace(Ok(())).with_context(|| workload.name.clone())?;
    }
    Ok(races)
}
