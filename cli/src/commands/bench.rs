//! `quartet bench`: the four engines' speed on one input.

use std::{io::Write, path::PathBuf, time::Duration};

use quartet_benches::{Contender, Heap, Race, Shape, Suite, Workload};
use quartet_parsers::{Engine, Language};

use crate::{
    system::{
        input::Limit,
        output::Output,
        progress::Progress,
        report,
        status::{Error, Result, Status},
    },
    text::{Message, Source},
    views::bench,
    work::{
        engines::{self, Choice},
        lang::Lang,
        memory::{Job, Load},
    },
};

const GENERATED_BYTES: usize = 1_000_000;

/// The rounds stop after this long, if there have been enough.
const BUDGET: Duration = Duration::from_secs(3);

/// Samples that spread more than this were disturbed.
const NOISY: f64 = 0.1;

/// Time the four engines on one input
#[derive(Debug, clap::Args)]
#[command(
    after_help = "The engines take turns for a few seconds, and each builds its tree and drops it.
`ratio` is time against hand. Half of the samples lie within `spread` of the median.
With glibc, freed memory is kept for the next parse; set QUARTET_HEAP=system to leave the heap alone.

Examples:
  quartet bench arith
  quartet bench json data.json"
)]
pub(crate) struct Args {
    /// A language's id
    lang: String,

    /// A file, or `-` for standard input [default: a generated megabyte]
    file: Option<PathBuf>,

    #[command(flatten)]
    limit: Limit,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let lang = Lang::resolve_for("bench", &args.lang, false)?;
    let language = lang.language_for("`bench`")?;
    // This may start the program again, so it comes before standard input is read.
    if let Err(error) = Heap::keep() {
        Message::note(format!(
            "the times will include page faults, as the program cannot restart: {error}"
        ))
        .report();
    }
    let source = match &args.file {
        Some(path) => Source::read(path, args.limit)?,
        None => generated(language)?,
    };
    Load::new(&source.text, &lang, args.limit.memory(false)).check(Job::Tree, Choice::All)?;
    let progress = Progress::new(source.text.len());
    let checked = engines::unanimous(|engine| {
        progress.show(&format!("checking {}", engine.name()));
        language.parse(engine, &source.text).into()
    });
    progress.clear();
    let errors = match checked {
        Ok(outcome) => outcome.errors,
        Err(disagreement) => return Ok(disagreement.report(&source)),
    };
    if !errors.is_empty() {
        let messages = errors.iter().map(|error| lang.explain(error, &source.text));
        report::all(messages, &source);
        Message::note("nothing was timed, since the engines would stop at this error").report();
        return Ok(Status::Rejected);
    }
    if cfg!(debug_assertions) {
        Message::note("this is a debug build, whose times mean little").report();
    }
    let workload = Workload::of_text(language, &source.name, Shape::Large, source.text);
    let watch = |round, name: &str| progress.show(&bench::turn(round, name));
    let race = Race::run_watched(&workload, &contenders(&workload), BUDGET, watch);
    progress.clear();
    write!(out, "{}", bench::table(&race, out.colour()))?;
    if race.timings.iter().any(|timing| timing.spread() > NOISY) {
        out.flush()?;
        Message::note("the spread is wide; is the machine busy?").report();
    }
    Ok(Status::Done)
}

fn generated(language: &'static Language) -> Result<Source> {
    let workload = Suite::new(language).workload(Shape::Large, GENERATED_BYTES);
    let text = workload.and_then(|mut workload| workload.inputs.pop());
    let text = text.ok_or_else(|| Error::new("no input could be generated; give a FILE"))?;
    Ok(Source::new(format!("generated {}", language.id()), text))
}

fn contenders(workload: &Workload) -> Vec<Contender<'static>> {
    let mut all: Vec<_> = Engine::ALL.iter().map(|&engine| workload.contender(engine)).collect();
    if workload.language.id() == "json" {
        let parse = |text: &str| serde_json::from_str::<serde_json::Value>(text);
        all.extend(Contender::if_it_reads(workload, "serde_json", parse));
    }
    all
}
