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
use serde::Deserialize;

use crate::{Report, Search, run::AcceptedEntry};

const VERSION: u64 = 1;

/// A findings file, such as the `quartet-findings.json` that `quartet fuzz` keeps.
///
/// One file serves many languages. Each is known by its id, or by any path to its grammar file.
///
/// ```no_run
/// use quartet_grammars::Grammar;
/// use quartet_harness::{FindingsFile, Harness, Search};
///
/// let grammar = Grammar::read(&std::fs::read_to_string("number.ebnf")?)?;
/// let findings = FindingsFile::read("quartet-findings.json")?;
/// Harness::new(&grammar)?
///     .parser("std", |text| text.parse::<u32>())
///     .run(&Search::cases(5000).findings(&findings, "number.ebnf"))
///     .assert_agreement();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
pub struct FindingsFile {
    path: PathBuf,
    text: String,
    entries: Vec<Entry>,
}

#[derive(Deserialize)]
struct Version {
    version: u64,
}

#[derive(Deserialize)]
struct Entries {
    findings: Vec<Entry>,
}

impl FindingsFile {
    /// Reads a file in UTF-8 or UTF-16. One that is absent or empty holds no findings.
    pub fn read(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let text = store::text(path)?.ok_or_else(|| refusal(path, "is not UTF-8 or UTF-16"))?;
        Self::from_text(path, &text)
    }

    /// The file at `path`, when you have read its text already.
    pub fn from_text(path: impl AsRef<Path>, text: &str) -> io::Result<Self> {
        let path = path.as_ref();
        if text.trim().is_empty() {
            return Ok(Self { path: path.into(), ..Self::default() });
        }
        let malformed = |error| refusal(path, &format!("is no file of findings: {error}"));
        let Version { version } = serde_json::from_str(text).map_err(malformed)?;
        if version != VERSION {
            let why = format!("has format version {version}, and this program reads {VERSION}");
            return Err(refusal(path, &why));
        }
        let Entries { findings } = serde_json::from_str(text).map_err(malformed)?;
        Ok(Self { path: path.into(), text: text.to_owned(), entries: findings })
    }

    /// A sentence about findings that no run can replay, since their language is unknown or has
    /// moved, and one about those that someone has tried to accept in vain.
    pub fn warnings(&self) -> Vec<String> {
        let (file, entries) = (self.path.display(), || self.entries.iter());
        let is_known = |name: &str| bundled(name).is_some() || self.grammar_file(name).is_some();
        let stray = entries().find(|entry| !is_known(&entry.language)).map(|entry| {
            format!("{file} has findings for `{}`, which is no language or file", entry.language)
        });
        let unclear = entries().find_map(|entry| {
            Some(format!("{file} does not accept {:?}: {}", entry.input, entry.flaw()?))
        });
        stray.into_iter().chain(unclear).collect()
    }

    /// The inputs of the language's findings, accepted or not.
    pub fn inputs(&self, language: &str) -> Vec<String> {
        let inputs = self.entries(language).flat_map(|entry| {
            let examples = entry.examples().into_iter().map(|example| example.input);
            examples.chain([entry.input.clone()])
        });
        let mut inputs: Vec<_> = inputs.collect();
        inputs.sort_unstable();
        inputs.dedup();
        inputs
    }

    /// Adds the findings of each language's report to the file as it is now, which another run may
    /// have changed. With `accept`, it marks as accepted those that
    /// [can be](crate::Finding::can_be_accepted).
    pub fn save(&self, reports: &[(&str, &Report)], accept: bool) -> io::Result<()> {
        store::update(&self.path, |target| {
            // Any run saves in UTF-8, so a file in another encoding is the one that was read.
            let text = store::text(target)?.unwrap_or_else(|| self.text.clone());
            let current = Self::from_text(&self.path, &text);
            let current = current.map_err(|_| io::Error::other("it has been spoilt"))?;
            Ok(current.with(reports, accept)? + "\n")
        })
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
        self.entries.iter().filter(move |entry| self.is_language(entry, language))
    }

    fn with(&self, reports: &[(&str, &Report)], accept: bool) -> serde_json::Result<String> {
        let empty = format!(r#"{{"version": {VERSION}, "findings": []}}"#);
        let file: Object =
            serde_json::from_str(if self.text.is_empty() { &empty } else { &self.text })?;
        let mut objects: Vec<Object> = file.get("findings")?;
        for (language, report) in reports {
            for finding in &report.findings {
                let accept = accept && finding.can_be_accepted;
                let is_same =
                    |entry: &Entry| entry.is_for(finding) && self.is_language(entry, language);
                let index = self.entries.iter().position(is_same).unwrap_or_else(|| {
                    objects.push(Object::default());
                    objects.len() - 1
                });
                // A fault that has changed since it was accepted has to be accepted again.
                if accept || !self.entries.get(index).is_some_and(Entry::is_accepted) {
                    entry::record(&mut objects[index], language, finding, accept)?;
                }
            }
        }
        file.with_list("findings", &objects)
    }
}

impl Search {
    /// Tries the language's findings in `file` before any other input, and takes the accepted ones
    /// as known. The report says which of those are [mended](Report::mended_findings).
    pub fn findings(mut self, file: &FindingsFile, language: &str) -> Self {
        let accepted = file.entries(language).filter(|entry| entry.is_accepted());
        self.accepted.extend(accepted.map(|entry| AcceptedEntry {
            input: entry.input.clone(),
            examples: entry.examples(),
            pattern: entry.pattern(),
        }));
        self.replay(file.inputs(language))
    }
}

fn refusal(path: &Path, why: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("{} {why}", path.display()))
}
