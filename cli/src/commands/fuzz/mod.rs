//! `quartet fuzz`: joins the harness to the engines, or to outside parsers.

mod args;
mod repeat;

use std::{collections::BTreeSet, io::Write, time::Instant};

pub(crate) use args::Args;
use quartet_harness::{FindingsFile, Harness, Monitor, Search};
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
            programs::{self, Programs},
            progress, saved,
        },
        lang::Lang,
    },
};

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let (start, monitor) = (Instant::now(), Monitor::default());
    let langs = languages(args)?;
    let parsers = Programs::new(&args.outside())?;
    let harnesses = langs.iter().map(|lang| harness(lang, args.recover, &parsers.all));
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
            let (search, replayed) = files.add_to(search, name);
            LangResult { name, replayed, report: harness.run_with(&search, &monitor) }
        });
        results.collect::<Vec<_>>()
    })?;
    languages.iter().try_for_each(|lang| programs::check_started(&lang.report))?;
    let results = Results {
        repeat: args,
        exhaustive: args.exhaustive.is_some(),
        only: args.only.is_some(),
        seed,
        seconds: start.elapsed().as_secs_f64(),
        interrupted: monitor.is_stopped(),
        rows_for_parsers: parsers.all.len() > 1,
        languages,
    };
    let status = conclude(args, &files.saved, &results, out)?;
    for lang in results.languages.iter().filter(|_| args.only.is_none()) {
        programs::warn_of_silence(&lang.report, results.interrupted);
    }
    Ok(status)
}

/// What a run starts from.
struct Files {
    saved: FindingsFile,
    replayed: Vec<FindingsFile>,
    corpus: Vec<String>,
}

impl Files {
    fn read(args: &Args) -> Result<Self> {
        let saved = args.saves().then(|| saved::read(&args.findings, false)).transpose()?;
        let replayed = args.replay.iter().map(|path| saved::read(path, true));
        let replayed = replayed.collect::<Result<_>>()?;
        Ok(Self { saved: saved.unwrap_or_default(), replayed, corpus: corpus::read(&args.corpus)? })
    }

    /// The search with the language's files, and how many saved inputs it has.
    fn add_to(&self, search: Search, language: &str) -> (Search, usize) {
        let files = self.replayed.iter().chain([&self.saved]);
        let inputs: BTreeSet<_> = files.flat_map(|file| file.inputs(language)).collect();
        (search.findings(&self.saved, language).replay(&inputs).corpus(&self.corpus), inputs.len())
    }
}

/// Saves and prints the results.
fn conclude(args: &Args, saved: &FindingsFile, results: &Results<'_>, out: &mut Output) -> Result {
    let findings = || results.languages.iter().flat_map(|lang| &lang.report.findings);
    let saves = args.saves() && findings().next().is_some();
    let reports: Vec<_> = results.languages.iter().map(|lang| (lang.name, &lang.report)).collect();
    let saving = saves.then(|| saved.save(&reports, args.accept));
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
        Some(Ok(())) if args.accept && findings().any(|finding| finding.can_be_accepted) => {
            let note =
                Message::note(format!("accepted in {file}, so these causes fail no later run"));
            note.help("write each one's `reason` there").report();
        }
        Some(Ok(())) => {
            Message::note(format!("saved to {file}, which the next run tries first")).report();
        }
        None => {}
    }
    let fails = findings().any(|finding| !args.accept || !finding.can_be_accepted);
    if fails && args.accept {
        Message::warning("a finding cannot be accepted if it does not happen again, or if its parser accepts nothing").report();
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
