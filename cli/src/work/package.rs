//! Making the package of `quartet new`: planning it, finding its sample inputs, and writing it.

use std::{
    fs,
    io::{self, Write},
    path::{self, Path, PathBuf},
    process::{Command, Stdio},
};

use quartet_codegen::{File, Plan, Samples, package, package_name};
use quartet_grammars::Analysis;
use quartet_harness::{Generator, Style};

use super::{lang::Lang, workspace::Workspace};
use crate::{
    system::status::{Error, Result, cause},
    text::{Message, counted},
};

/// How many sentences become cases, each with a damaged copy, and the most bytes in one.
const SENTENCES: u64 = 24;
const LONGEST_CASE: usize = 160;

const EXAMPLE_BYTES: usize = 40;
const WORKLOAD_BYTES: usize = 32 << 10;

/// Writes the package for `lang` into `folder`, and returns its name.
pub(crate) fn create(lang: &Lang, folder: &Path) -> Result<String> {
    let plan = plan(lang)?;
    let generator = Generator::new(&plan.grammar).map_err(|error| lang.grammar_error(&error))?;
    let full = fs::canonicalize(folder).or_else(|_| path::absolute(folder)).unwrap_or_default();
    let name = package_name(&full.file_name().unwrap_or_default().to_string_lossy());
    let samples = samples(&generator, &plan).ok_or_else(|| {
        Message::error(format!("found no sentence of {} to test the parsers on", lang.name()))
            .help("`quartet grammar` shows a token that can never match")
    })?;
    let (grammar, workspace) = (grammar_text(lang, &plan)?, Workspace::around(&full));
    let files = package(&plan, &name, grammar, generator.reference(), samples, workspace.is_some());
    write(folder, &files)?;
    format(folder, &files);
    workspace.map_or(Ok(()), Workspace::join)?;
    plan.notes.iter().for_each(|note| Message::note(note).report());
    Ok(name)
}

/// Unless it was rewritten, the grammar is printed as it was read, before a course's conventions.
/// With them spelled out, `id` would become `<id>`, and errors would fit only one of the two files.
fn grammar_text(lang: &Lang, plan: &Plan) -> Result<String> {
    let planned = plan.grammar.to_string();
    let is_rewritten = planned != lang.reference()?.grammar().to_string();
    Ok(if is_rewritten { planned } else { lang.grammar()?.to_string() })
}

/// The plan, or an error that says what stands in its way and where.
pub(crate) fn plan(lang: &Lang) -> Result<Plan> {
    let refusal = match Plan::new(lang.reference()?.grammar()) {
        Ok(plan) => return Ok(plan),
        Err(refusal) => refusal,
    };
    let mut message = Message::error(refusal.to_string());
    if let Some(span) = refusal.span {
        message = message.label(span.range(), "");
    }
    let grammar = lang.grammar()?;
    if let Some(found) =
        refusal.is_conflict.then(|| Analysis::new(grammar).find_ambiguity()).flatten()
    {
        message = message.aside("note", format!("`{}` has two trees", found.sentence));
    }
    Err(Error::located(&message.help(refusal.help), lang.source()))
}

/// The package is its owner's to edit, so it starts as `cargo fmt` would leave it. Without rustfmt
/// it is laid out a little differently, and no worse.
fn format(folder: &Path, files: &[File]) {
    let sources = files.iter().map(|file| file.path).filter(|path| path.ends_with(".rs"));
    let mut command = Command::new("rustfmt");
    command.args(["--edition", "2024"]).args(sources).current_dir(folder);
    _ = command.stdin(Stdio::null()).output();
}

/// The seeds are fixed, so that one grammar always gives the same package.
fn samples(generator: &Generator, plan: &Plan) -> Option<Samples> {
    let mut cases = vec![String::new()];
    for seed in 0..SENTENCES {
        let style = if seed < SENTENCES / 2 { Style::Tidy } else { Style::Wild };
        let sentence = generator.sentence(seed, style).unwrap_or_default();
        let damaged = generator.damaged(seed, &sentence, style);
        for case in [sentence].into_iter().chain(damaged) {
            cases.extend((case.len() <= LONGEST_CASE && !cases.contains(&case)).then_some(case));
        }
    }
    let sized = |bytes| generator.sized(1, bytes, Style::Tidy);
    let example = sized(EXAMPLE_BYTES).or_else(|| generator.sentence(1, Style::Tidy))?;
    // A grammar without lists can only make a long sentence by nesting.
    let is_accepted = |text: &String| plan.surely_accepts(generator.reference(), text);
    let mut workloads = (0..8).map_while(|halvings| sized(WORKLOAD_BYTES >> halvings));
    let workload = workloads.find(is_accepted).unwrap_or_else(|| example.clone());
    Some(Samples { cases, example, workload })
}

/// Writes all of the files or none, and replaces nothing.
fn write(folder: &Path, files: &[File]) -> Result<()> {
    let is_there = |file: &&File| folder.join(file.path).symlink_metadata().is_ok();
    let in_the_way: Vec<&str> = files.iter().filter(is_there).map(|file| file.path).collect();
    if let [first, others @ ..] = &in_the_way[..] {
        let others = match others.len() {
            0 => String::new(),
            more => format!(" and {}", counted(more, "other file")),
        };
        let title = format!("the package would replace {first}{others} in {}", folder.display());
        return Err(Message::error(title).help("choose another folder with `--out`").into());
    }
    let mut written = Vec::new();
    for file in files {
        let path = folder.join(file.path);
        if let Err(error) = write_new(&path, &file.text, &mut written) {
            written.iter().for_each(|path| drop(fs::remove_file(path)));
            return Err(Error::new(format!("cannot write {}: {}", path.display(), cause(&error))));
        }
    }
    Ok(())
}

fn write_new(path: &Path, text: &str, written: &mut Vec<PathBuf>) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = fs::File::create_new(path)?;
    written.push(path.to_owned());
    file.write_all(text.as_bytes())
}
