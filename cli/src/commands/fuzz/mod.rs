//! `quartet fuzz`: joins the harness to the engines, or to outside parsers.

mod args;

use std::{io::Write, time::Instant};

pub(crate) use args::Args;
use quartet_harness::Monitor;
use quartet_parsers::Language;

use crate::{
    system::{
        output::Output,
        status::{Error, Result, Status},
    },
    text::Message,
    views::fuzz::{LangResult, Results, json, text},
    work::{
        fuzz::{harness, outside::Outside, progress, saved::Saved},
        lang::Lang,
    },
};

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let langs = languages(args)?;
    let monitor = Monitor::default();
    let parsers = Outside::all(&args.outside(), &monitor)?;
    let harnesses = langs.iter().map(|lang| harness(lang, args.recover, &parsers));
    let harnesses = harnesses.collect::<Result<Vec<_>>>()?;
    let saves = !args.no_save && args.only.is_none();
    let saved = if saves { Saved::read(&args.findings)? } else { Saved::default() };
    saved.warn_of_strays(&args.findings);

    let (seed, start) = (args.choose_seed(), Instant::now());
    let cases = args.own_cases().map(|cases| cases.saturating_mul(langs.len() as u64));
    let languages = progress::watching(cases, args.time(), &monitor, |progress| {
        let pending = langs.iter().zip(&harnesses).take_while(|_| !monitor.is_stopped());
        let results = pending.map(|(lang, harness)| {
            progress.start(lang.name());
            let inputs = saved.inputs(lang.name());
            let report = match &args.only {
                Some(input) => harness.run_on(input),
                None => harness.run_with(&args.search(seed, langs.len()).replay(&inputs), &monitor),
            };
            LangResult { name: lang.name(), replayed: inputs.len(), report }
        });
        results.collect()
    })?;
    parsers.iter().try_for_each(Outside::check_started)?;
    let (seconds, interrupted) = (start.elapsed().as_secs_f64(), monitor.is_stopped());
    let (exhaustive, only) = (args.exhaustive.is_some(), args.only.is_some());
    let results = Results { repeat: args, exhaustive, only, seed, seconds, interrupted, languages };

    let found = results.languages.iter().any(|lang| !lang.report.findings.is_empty());
    let saving = (found && saves).then(|| Saved::add(&args.findings, &results.languages));
    match args.json {
        true => out.write_text(format_args!("{}\n", json::object(&results)))?,
        false => write!(out, "{}", text::report(&results, out.colour()))?,
    }
    out.flush()?;
    saving.iter().for_each(Message::report);
    Ok(if found { Status::Rejected } else { Status::Done })
}

fn languages(args: &Args) -> Result<Vec<Lang>> {
    if args.langs.len() != 1 && (args.has_outside_parsers() || args.only.is_some()) {
        let what = if args.only.is_some() { "`--only`" } else { "an outside parser" };
        return Err(Error::new(format!("{what} needs exactly one LANG to be held to")));
    }
    let mut names: Vec<&str> = Vec::new();
    for name in &args.langs {
        names.extend((!names.contains(&name.as_str())).then_some(name.as_str()));
    }
    if names.is_empty() {
        let all = Language::all().iter().filter(|language| !args.recover || language.recovers());
        names = all.map(|language| language.id()).collect();
    }
    names.into_iter().map(|name| Lang::resolve(name)?.read_as(&args.notation)).collect()
}
