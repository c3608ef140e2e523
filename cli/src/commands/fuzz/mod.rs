//! `quartet fuzz`: joins the harness to the engines, or to outside parsers.

mod args;
mod repeat;

use std::{io::Write, time::Instant};

pub(crate) use args::Args;
use quartet_harness::{Example, Fault, Harness, Monitor, Search};
use quartet_parsers::Language;

use crate::{
    system::{
        output::Output,
        status::{Error, Result, Status, cause},
    },
    text::Message,
    views::fuzz::{LangResult, Results, json, text},
    work::{
        fuzz::{
            corpus, harness,
            outside::{Cutoff, Outside},
            progress,
            saved::Saved,
        },
        lang::Lang,
    },
};

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let (start, monitor) = (Instant::now(), Monitor::default());
    let cutoff = Cutoff::new(&monitor, args.time());
    let langs = languages(args)?;
    let parsers = Outside::all(&args.outside(), &cutoff)?;
    let harnesses = langs.iter().map(|lang| harness(lang, args.recover, &parsers));
    let harnesses =
        harnesses.map(|made| if args.compare { made.map(Harness::compare) } else { made });
    let harnesses = harnesses.collect::<Result<Vec<_>>>()?;
    let (files, seed) = (Files::read(args)?, args.choose_seed());

    let cases = args.own_cases().map(|cases| cases.saturating_mul(langs.len() as u64));
    let languages = progress::watching(cases, args.time(), &monitor, |progress| {
        let pending = langs.iter().zip(&harnesses).take_while(|_| !monitor.is_stopped());
        let results = pending.enumerate().map(|(done, (lang, harness))| {
            let name = lang.name();
            progress.start(name);
            let search = args.search(seed, langs.len() - done, start.elapsed());
            let (search, replayed) = files.add_to(search, name, args.compare);
            let report = match &args.only {
                Some(input) => harness.run_on(input),
                None => harness.run_with(&search, &monitor),
            };
            LangResult { name, replayed, mended: files.saved.mended(name, &report), report }
        });
        results.collect()
    })?;
    parsers.iter().try_for_each(Outside::check_started)?;
    let results = Results {
        repeat: args,
        exhaustive: args.exhaustive.is_some(),
        only: args.only.is_some(),
        seed,
        seconds: start.elapsed().as_secs_f64(),
        interrupted: monitor.is_stopped(),
        skipped: parsers.iter().map(Outside::skipped).sum(),
        languages,
    };
    let status = conclude(args, &results, out)?;
    parsers.iter().filter(|_| args.only.is_none()).for_each(Outside::warn_of_silence);
    Ok(status)
}

/// What a run starts from.
struct Files {
    saved: Saved,
    replayed: Vec<Saved>,
    corpus: Vec<String>,
}

impl Files {
    fn read(args: &Args) -> Result<Self> {
        let saved = if args.saves() { Saved::read(&args.findings)? } else { Saved::default() };
        let replayed = args.replay.iter().map(|path| Saved::read_existing(path));
        let replayed = replayed.collect::<Result<Vec<_>>>()?;
        replayed.iter().chain([&saved]).for_each(Saved::warn_of_strays);
        Ok(Self { saved, replayed, corpus: corpus::read(&args.corpus)? })
    }

    /// The search with the language's files, and how many saved inputs it has.
    fn add_to(&self, search: Search, language: &str, compare: bool) -> (Search, usize) {
        let files = self.replayed.iter().chain([&self.saved]);
        let mut inputs: Vec<_> = files.flat_map(|file| file.inputs(language)).collect();
        inputs.sort_unstable();
        inputs.dedup();
        // A fault that this kind of run cannot see would seem to be mended.
        let can_show = |example: &Example| match example.fault {
            Fault::Verdict | Fault::Value => compare,
            Fault::Crash | Fault::Hang | Fault::Flood | Fault::Malformed => true,
            _ => !compare,
        };
        let accepted = self.saved.accepted(language).filter(can_show);
        (search.accept(accepted).replay(&inputs).corpus(&self.corpus), inputs.len())
    }
}

/// Saves and prints the results.
fn conclude(args: &Args, results: &Results<'_>, out: &mut Output) -> Result {
    let findings = || results.languages.iter().flat_map(|lang| &lang.report.findings);
    let saves = args.saves() && findings().next().is_some();
    let saving = saves.then(|| Saved::add(&args.findings, &results.languages, args.accept));
    let printing = match args.json {
        true => out.write_text(format_args!("{}\n", json::object(results))),
        false => write!(out, "{}", text::report(results, out.colour())),
    };
    let printing = printing.and_then(|()| out.flush());
    let file = args.findings.display();
    let failure = |error| format!("cannot save to {file}: {}", cause(&error));
    match saving {
        Some(Err(error)) if args.accept => return Err(Error::new(failure(error))),
        Some(Err(error)) => Message::warning(failure(error)).report(),
        Some(Ok(())) if args.accept => {
            let note =
                Message::note(format!("accepted in {file}, so these causes fail no later run"));
            note.help("write each one's `reason` there").report();
        }
        Some(Ok(())) => {
            Message::note(format!("saved to {file}, which the next run tries first")).report();
        }
        None => {}
    }
    let fails = findings().any(|finding| !args.accept || !finding.repeats);
    if fails && args.accept {
        Message::warning("a finding that does not happen again cannot be accepted").report();
    }
    let tried_nothing = results.languages.iter().all(|lang| lang.report.cases == 0);
    if tried_nothing && args.time().is_some() && !fails && !results.interrupted {
        let error = Message::error("the time ran out before the first case, so nothing was tested");
        return Err(error.help("give a longer `--time`").into());
    }
    if fails { Status::Rejected } else { Status::Done }.despite(printing)
}

fn languages(args: &Args) -> Result<Vec<Lang>> {
    if args.compare && args.outside_parsers() < 2 {
        let help = "name each with `--command`, `--jsonl-command` or `--pest`";
        return Err(Message::error("`--compare` needs two parsers or more").help(help).into());
    } else if args.langs.len() != 1 && !args.corpus.is_empty() {
        return Err(Error::new("`--corpus` needs exactly one LANG that its files are written in"));
    } else if args.langs.len() != 1 && (args.outside_parsers() > 0 || args.only.is_some()) {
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
