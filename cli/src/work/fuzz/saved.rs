//! The file in which findings wait to be replayed.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use quartet_grammars::bundled;
use serde::{Deserialize, Serialize};

use crate::{
    system::{
        input::Limit,
        status::{Error, Result, cause},
    },
    text::{Message, Source},
    views::fuzz::LangResult,
};

const VERSION: u64 = 1;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Saved {
    version: u64,
    findings: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    language: String,
    input: String,
    /// Whatever else the entry says: its fault, or someone's note.
    #[serde(flatten)]
    rest: serde_json::Map<String, serde_json::Value>,
}

#[derive(Deserialize)]
struct Version {
    version: u64,
}

impl Saved {
    /// A file that is absent or empty holds no findings.
    pub(crate) fn read(path: &Path) -> Result<Self> {
        if !path.exists() {
            return Ok(Self::default());
        }
        let source = Source::read(path, Limit::default())?;
        if source.text.trim().is_empty() {
            return Ok(Self::default());
        }
        let refuse = |why: String| -> Error {
            let help = "mend or remove it, name another with `--findings`, or pass `--no-save`";
            Message::error(format!("{} {why}", source.name)).help(help).into()
        };
        let malformed = |error| refuse(format!("is no file of findings: {error}"));
        match serde_json::from_str(&source.text).map_err(malformed)? {
            Version { version: VERSION } => serde_json::from_str(&source.text).map_err(malformed),
            Version { version } => Err(refuse(format!(
                "has format version {version}, and this program reads {VERSION}"
            ))),
        }
    }

    /// Warns of findings that no run can replay, since their language is unknown or has moved.
    pub(crate) fn warn_of_strays(&self, path: &Path) {
        let is_known = |name: &str| bundled(name).is_some() || Path::new(name).exists();
        if let Some(Entry { language, .. }) = self.findings.iter().find(|e| !is_known(&e.language))
        {
            let file = path.display();
            let title =
                format!("{file} has findings for `{language}`, which is no language or file");
            Message::warning(title).report();
        }
    }

    pub(crate) fn inputs(&self, language: &str) -> Vec<String> {
        let entries = self.findings.iter().filter(|entry| entry.language == language);
        entries.map(|entry| entry.input.clone()).collect()
    }

    /// Adds a run's findings to the file, and says how that went.
    pub(crate) fn add(path: &Path, results: &[LangResult<'_>]) -> Message {
        let name = path.display();
        match Self::update(path, results) {
            Ok(()) => Message::note(format!("saved to {name}, which the next run tries first")),
            Err(error) => Message::warning(format!("cannot save to {name}: {}", cause(&error))),
        }
    }

    fn update(path: &Path, results: &[LangResult<'_>]) -> io::Result<()> {
        // A link stays a link, and a device such as /dev/null is never replaced.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        if path.exists() && !path.is_file() {
            return Err(io::Error::other("it is no ordinary file"));
        }
        let folder = path.parent().unwrap_or(&path);
        // Shards that end together take turns, where the system lets a folder be locked.
        let _turn = File::open(folder).and_then(|folder| folder.lock().map(|()| folder));
        let mut saved = Self::read(&path).map_err(|_| io::Error::other("it has been spoilt"))?;
        saved.version = VERSION;
        for LangResult { name, report, .. } in results {
            for finding in &report.findings {
                if !saved.findings.iter().any(|e| e.language == *name && e.input == finding.input) {
                    let rest = [("fault".to_owned(), finding.fault.name().into())];
                    let (language, input) = (name.to_string(), finding.input.clone());
                    saved.findings.push(Entry {
                        language,
                        input,
                        rest: rest.into_iter().collect(),
                    });
                }
            }
        }
        // The old file stays whole until the new one is.
        let mut new = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
        writeln!(new, "{}", serde_json::to_string_pretty(&saved)?)?;
        Ok(new.persist(&path).map(drop)?)
    }
}
