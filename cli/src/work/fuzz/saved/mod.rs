//! The file in which findings wait to be replayed, and accepted ones to be recognised.

mod entry;
mod object;
mod store;

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use entry::Entry;
use object::Object;
use quartet_grammars::bundled;
use quartet_harness::{Example, Report};
use serde::Deserialize;

use crate::{
    system::{
        input::Limit,
        status::{Error, Result},
    },
    text::{Message, Source},
    views::fuzz::LangResult,
};

const VERSION: u64 = 1;

#[derive(Default)]
pub(crate) struct Saved {
    path: PathBuf,
    text: String,
    findings: Vec<Entry>,
}

#[derive(Deserialize)]
struct Version {
    version: u64,
}

#[derive(Deserialize)]
struct Findings {
    findings: Vec<Entry>,
}

impl Saved {
    /// A file that is absent or empty holds no findings.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        match path.exists() {
            true => Self::read_existing(path),
            false => Ok(Self { path: path.into(), ..Self::default() }),
        }
    }

    pub(crate) fn read_existing(path: &Path) -> Result<Self> {
        let Source { name, text, .. } = Source::read(path, Limit::default())?;
        if text.trim().is_empty() {
            return Ok(Self { path: path.into(), ..Self::default() });
        }
        let refuse = |why: String| -> Error {
            let help = "mend or remove it, name another with `--findings`, or pass `--no-save`";
            Message::error(format!("{name} {why}")).help(help).into()
        };
        let malformed = |error| refuse(format!("is no file of findings: {error}"));
        let Version { version } = serde_json::from_str(&text).map_err(malformed)?;
        if version != VERSION {
            let why = format!("has format version {version}, and this program reads {VERSION}");
            return Err(refuse(why));
        }
        let Findings { findings } = serde_json::from_str(&text).map_err(malformed)?;
        Ok(Self { path: path.into(), text, findings })
    }

    /// Warns of findings that no run can replay, since their language is unknown or has moved, and
    /// of those that someone has tried to accept in vain.
    pub(crate) fn warn_of_strays(&self) {
        let (file, entries) = (self.path.display(), || self.findings.iter());
        let is_known = |name: &str| bundled(name).is_some() || self.grammar_file(name).is_some();
        if let Some(Entry { language, .. }) = entries().find(|entry| !is_known(&entry.language)) {
            let title =
                format!("{file} has findings for `{language}`, which is no language or file");
            Message::warning(title).report();
        }
        if let Some(Entry { input, .. }) = entries().find(|entry| entry.is_unclear()) {
            let help = r#"an accepted finding has `"accepted": true`, and the name of its `fault`"#;
            Message::warning(format!("{file} does not accept {input:?}")).help(help).report();
        }
    }

    /// A stored path starts from the current folder, or else from that of the findings file.
    fn grammar_file(&self, name: &str) -> Option<PathBuf> {
        let beside = || fs::canonicalize(self.path.parent()?.join(name)).ok();
        fs::canonicalize(name).ok().or_else(beside).filter(|_| bundled(name).is_none())
    }

    /// `g.ebnf` and `./g.ebnf` are one language.
    fn is_language(&self, entry: &Entry, language: &str) -> bool {
        let file = self.grammar_file(language);
        entry.language == language || file.is_some() && file == self.grammar_file(&entry.language)
    }

    fn entries(&self, language: &str) -> impl Iterator<Item = &Entry> {
        self.findings.iter().filter(move |entry| self.is_language(entry, language))
    }

    /// The inputs of the language's findings, accepted or not.
    pub(crate) fn inputs(&self, language: &str) -> Vec<String> {
        let inputs = self.entries(language).flat_map(|entry| {
            let others = entry.examples().into_iter().map(|example| example.input);
            [entry.input.clone()].into_iter().chain(others.filter(|input| *input != entry.input))
        });
        inputs.collect()
    }

    pub(crate) fn accepted(&self, language: &str) -> impl Iterator<Item = Example> {
        self.entries(language).filter(|entry| entry.is_accepted()).flat_map(Entry::examples)
    }

    /// The inputs of the accepted findings of which no example fails any more.
    pub(crate) fn mended(&self, language: &str, report: &Report) -> Vec<String> {
        let is_mended = |entry: &&Entry| {
            let examples = entry.examples();
            !examples.is_empty() && examples.iter().all(|example| report.mended.contains(example))
        };
        let entries = self.entries(language).filter(|entry| entry.is_accepted());
        entries.filter(is_mended).map(|entry| entry.input.clone()).collect()
    }

    /// Adds a run's findings to the file as it is now, which another run may have changed.
    pub(crate) fn add(path: &Path, results: &[LangResult<'_>], accept: bool) -> io::Result<()> {
        store::update(path, |target| {
            let saved = Self::read(target).map_err(|_| io::Error::other("it has been spoilt"))?;
            Ok(Self { path: path.into(), ..saved }.with(results, accept)? + "\n")
        })
    }

    fn with(&self, results: &[LangResult<'_>], accept: bool) -> serde_json::Result<String> {
        let empty = format!(r#"{{"version": {VERSION}, "findings": []}}"#);
        let file: Object =
            serde_json::from_str(if self.text.is_empty() { &empty } else { &self.text })?;
        let mut entries: Vec<Object> = file.get("findings")?;
        for LangResult { name, report, .. } in results {
            for finding in &report.findings {
                let is_same =
                    |entry: &Entry| entry.is_for(finding) && self.is_language(entry, name);
                let index = self.findings.iter().position(is_same).unwrap_or_else(|| {
                    entries.push(Object::default());
                    entries.len() - 1
                });
                // A fault that has changed since it was accepted has to be accepted again.
                if accept || !self.findings.get(index).is_some_and(Entry::is_accepted) {
                    entry::record(&mut entries[index], name, finding, accept && finding.repeats)?;
                }
            }
        }
        file.with_list("findings", &entries)
    }
}
