//! The races: on generated workloads, on real files, and between whole runs of a program.

use std::{cell::RefCell, env, fs, path::Path, process::Command, time::Duration};

use anyhow::{Context, Result, ensure};
use quartet_benches::{Contender, ENGINES, Race, RealFile, Shape, Suite, Workload};
use quartet_parsers::Language;

use crate::{LARGE, output, read};

const WHOLE_RUN_BYTES: usize = 16_000_000;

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
        Suite::new(json()).check(&workload)?;
        let is_read = serde_json::from_str::<serde_json::Value>(&workload.inputs[0]).is_ok();
        ensure!(is_read, "serde_json refuses {name}, so there is nothing to hold it against");
        Ok(Self { workload, credit: credit.to_owned() })
    }
}

fn json() -> &'static Language {
    Language::named("json").expect("json is one of the languages")
}

pub(crate) fn generated() -> Result<Vec<Race>> {
    let mut races = Vec::new();
    for language in Language::all() {
        let suite = Suite::new(language);
        for workload in Shape::ALL.iter().filter_map(|&shape| suite.workload(shape, LARGE)) {
            suite.check(&workload)?;
            let millis = if workload.shape == Shape::Large { 2500 } else { 250 };
            races.push(race(&suite, &workload, Duration::from_millis(millis)));
        }
    }
    Ok(races)
}

pub(crate) fn real(documents: &[Document]) -> Vec<RealFile> {
    let suite = Suite::new(json());
    let time = |Document { workload, credit }: &Document| RealFile {
        credit: credit.clone(),
        race: race(&suite, workload, Duration::from_secs(3)),
    };
    documents.iter().map(time).collect()
}

fn race(suite: &Suite, workload: &Workload, budget: Duration) -> Race {
    let mut contenders = suite.contenders(workload);
    if workload.language.id() == "json" {
        let parse = |text: &str| sonic_rs::from_str::<sonic_rs::Value>(text);
        contenders.extend(Contender::if_it_reads(workload, "sonic-rs", parse));
    }
    Race::run(workload, &contenders, budget)
}

/// Times `quartet parse` against a program that reads the same file with `serde_json`. The file is
/// an array of copies of a document.
pub(crate) fn whole_runs(
    documents: &[Document],
    quartet: &Path,
    scratch: &Path,
) -> Result<Vec<Race>> {
    let mut workloads: Vec<_> =
        documents.iter().map(|document| document.workload.clone()).collect();
    if workloads.is_empty() {
        workloads.extend(Suite::new(json()).workload(Shape::Large, LARGE));
    }
    let (path, this_program) = (scratch.join("whole.json"), env::current_exe()?);
    let mut races = Vec::new();
    for mut workload in workloads {
        let copies = (WHOLE_RUN_BYTES as f64 / workload.bytes() as f64).round().max(1.0) as usize;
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
        };
        let mut contenders = Vec::from(ENGINES.map(|engine| {
            let args =
                ["parse", "json", "--format", "none", "--max-input", "4G", "--engine", engine];
            contender(engine, quartet, args.into())
        }));
        contenders.push(contender("serde_json", &this_program, vec!["serde-json"]));
        races.push(Race::run(&workload, &contenders, Duration::ZERO));
        failure.replace(Ok(())).with_context(|| workload.name.clone())?;
    }
    Ok(races)
}
