//! `quartet fuzz`: joins the harness to the engines, or to outside parsers.

mod args;
mod json;
mod outside;
mod progress;
mod saved;
mod text;

use std::{io::Write, time::Instant};

pub(crate) use args::Args;
use outside::Outside;
pub(crate) use outside::{PestArgs, serve_pest};
use quartet_harness::{Harness, Monitor, Report};
use quartet_parsers::{Engine, Language};
use saved::Saved;

use crate::{
    lang::Lang,
    message::Message,
    output::Output,
    status::{Error, Result, Status},
};

/// The results of a whole run.
struct Results<'r> {
    args: &'r Args,
    seed: u64,
    seconds: f64,
    interrupted: bool,
    languages: Vec<LangResult<'r>>,
}

struct LangResult<'r> {
    name: &'r str,
    /// How many saved inputs were tried first.
    replayed: usize,
    report: Report,
}

pub(crate) fn run(args: &Args, out: &mut Output) -> Result {
    let langs = languages(args)?;
    let monitor = Monitor::default();
    let parsers = Outside::all(args, &monitor)?;
    let harnesses = langs.iter().map(|lang| harness(lang, args, &parsers));
    let harnesses = harnesses.collect::<Result<Vec<_>>>()?;
    let saves = !args.no_save && args.only.is_none();
    let saved = if saves { Saved::read(&args.findings)? } else { Saved::default() };
    saved.warn_of_strays(&args.findings);

    let (seed, start) = (args.choose_seed(), Instant::now());
    let languages = progress::watching(args, langs.len(), &monitor, |progress| {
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
    let results = Results { args, seed, seconds, interrupted, languages };

    let found = results.languages.iter().any(|lang| !lang.report.findings.is_empty());
    let saving = (found && saves).then(|| Saved::add(&args.findings, &results.languages));
    if args.json { json::write(&results, out) } else { text::write(&results, out) }?;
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
    names.into_iter().map(|name| Ok(Lang::resolve(name)?.read_as(args.notation))).collect()
}

fn harness<'p>(lang: &Lang, args: &Args, outside: &'p [Outside<'_>]) -> Result<Harness<'p>> {
    let mut harness = Harness::new(lang.grammar()?).map_err(|error| lang.grammar_error(&error))?;
    if args.recover {
        if !harness.generator().reference().sets().is_ll1() {
            let title = format!("`--recover` needs an LL(1) grammar, and {} is not", lang.name());
            return Err(Message::error(title).help("`quartet grammar` shows why").into());
        }
        harness = harness.recovery();
    }
    for parser in outside {
        harness = harness.outside(parser.name(), |input| parser.ask(input));
    }
    let Some(language) = lang.language() else {
        return if outside.is_empty() { Err(no_parser(lang)) } else { Ok(harness) };
    };
    harness = harness.abstract_tree(|concrete| language.abstract_tree(concrete));
    if !outside.is_empty() {
        return Ok(harness);
    }
    let recovers = args.recover && language.recovers();
    if args.recover && !recovers {
        let id = language.id();
        let note = format!("only the reference recovers in {id}; the engines give its first error");
        Message::note(note).report();
    }
    Ok(Engine::ALL.iter().fold(harness, |harness, &engine| match recovers {
        true => harness.recovering_engine(engine.name(), move |input| {
            language.recover(engine, input).unwrap_or_else(|| language.parse(engine, input).into())
        }),
        false => harness.engine(engine.name(), move |input| language.parse(engine, input)),
    }))
}

fn no_parser(lang: &Lang) -> Error {
    let title = format!("{} is only a grammar, so there is no parser to test", lang.name());
    Message::error(title).help("name one with `--command`, `--jsonl-command` or `--pest`").into()
}
