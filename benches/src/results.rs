//! The raw results, as they are stored in results.json.

use std::{collections::BTreeMap, fmt};

use serde::{Deserialize, Serialize};

use crate::{Race, race::quantile};

/// Raised whenever an older reader would misread the file.
const FORMAT: u32 = 1;

/// Everything that one run of the report measured.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Results {
    /// Where it ran.
    pub machine: Machine,
    /// The version of each crate that was measured.
    pub versions: BTreeMap<String, String>,
    /// The generated workloads.
    pub races: Vec<Race>,
    /// Real JSON documents, which are not stored.
    pub files: Vec<RealFile>,
    /// Whole runs of a program on large JSON files.
    pub whole_runs: Vec<Race>,
    /// Time and memory at two sizes.
    pub growth: Vec<Growth>,
    /// Calls to the allocator on the large workloads.
    pub allocations: Vec<Allocations>,
    /// What each engine costs before it runs.
    pub builds: Vec<Build>,
    /// What each library says about the same mistakes.
    pub mistakes: Vec<Mistake>,
    /// The plain parsers, apart from their speed and memory. Results from 0.1.0 have none.
    #[serde(default)]
    pub plain: Vec<PlainParser>,
}

/// A computer and its compiler.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    /// The processor's name.
    pub cpu: String,
    /// How many threads it runs at once.
    pub cores: usize,
    /// The operating system and architecture.
    pub system: String,
    /// What `rustc --version` prints.
    pub rustc: String,
}

/// A race on a document from elsewhere.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RealFile {
    /// Whose it is.
    pub credit: String,
    /// Its workload has the file's name.
    pub race: Race,
}

/// One engine on one kind of input, at two sizes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Growth {
    /// The language's id.
    pub language: String,
    /// The workload's name.
    pub workload: String,
    /// The engine's name.
    pub engine: String,
    /// The smaller input.
    pub small: ColdRun,
    /// About ten times as much.
    pub large: ColdRun,
}

/// Parses of one input, each in a new process.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ColdRun {
    /// The input's size.
    pub bytes: usize,
    /// The time of each parse.
    pub nanos: Vec<u64>,
    /// How many bytes each added to the peak of resident memory. Empty where the system won't say.
    pub peaks: Vec<u64>,
}

/// One engine's calls to the allocator in one parse.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Allocations {
    /// The language's id.
    pub language: String,
    /// The engine's name.
    pub engine: String,
    /// The input's size.
    pub bytes: usize,
    /// Allocations and reallocations.
    pub count: u64,
}

/// A small program with all the languages in one engine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Build {
    /// The engine's name.
    pub engine: String,
    /// The time to build the library, the parsers and the program.
    pub seconds: f64,
    /// The time to build, before that, the crates that every engine needs.
    pub shared_seconds: f64,
    /// The program's size, stripped.
    pub binary_bytes: u64,
    /// Lines of code in the languages' folders.
    pub rule_lines: usize,
    /// Lines of code in the engine's kit.
    pub kit_lines: usize,
}

/// One of the files in `parsers/examples`, copied into a package of its own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlainParser {
    /// The language's id.
    pub language: String,
    /// `hand`, or the name of a crate.
    pub library: String,
    /// Lines of code in the whole file.
    pub lines: usize,
    /// The time to build it and all that it depends on.
    pub build_seconds: f64,
    /// The program's size, stripped.
    pub binary_bytes: u64,
    /// The most levels of nesting that the program was found to read.
    pub deepest: usize,
    /// Whether it crashes on a few more, where it might have given an error.
    pub overflows: bool,
    /// The damaged inputs on which its error comes before the exact one.
    pub errors_before: u64,
    /// Those on which its error is at the same byte.
    pub errors_at: u64,
    /// Those on which its error comes after the exact one.
    pub errors_after: u64,
}

/// An invalid input of `arith`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mistake {
    /// The text.
    pub input: String,
    /// Who speaks, and what they say.
    pub messages: Vec<(String, String)>,
}

/// Why a text is not stored [`Results`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum UnreadableResults {
    /// Another version of Quartet wrote it.
    #[error("the results are in format {0}, and this version reads format {FORMAT}")]
    Format(u32),
    /// It is damaged.
    #[error("the results cannot be read: {0}")]
    Json(#[from] serde_json::Error),
}

impl Results {
    /// The results that this version was released with.
    pub fn published() -> Self {
        Self::from_json(include_str!("../results.json")).expect("a test reads these")
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    pub fn from_json(text: &str) -> Result<Self, UnreadableResults> {
        #[derive(Deserialize)]
        struct Header {
            format: u32,
        }
        match serde_json::from_str(text)? {
            Header { format: FORMAT } => Ok(serde_json::from_str(text)?),
            Header { format } => Err(UnreadableResults::Format(format)),
        }
    }

    /// JSON with a line for each measurement, so that a diff can be read.
    pub fn to_json(&self) -> String {
        let mut text = format!("{{\n\"format\": {FORMAT}");
        let whole = serde_json::to_value(self).expect("all keys are strings");
        for (key, value) in whole.as_object().into_iter().flatten() {
            text += &match value.as_array() {
                Some(items) => {
                    let lines: Vec<_> = items.iter().map(|item| format!("\n  {item}")).collect();
                    format!(",\n\"{key}\": [{}\n]", lines.join(","))
                }
                None => format!(",\n\"{key}\": {value}"),
            };
        }
        text + "\n}\n"
    }
}

impl ColdRun {
    /// The median time for a byte of input.
    pub fn nanos_per_byte(&self) -> f64 {
        quantile(&self.nanos, 0.5) / self.bytes as f64
    }

    /// The median peak of memory for a byte of input.
    pub fn peak_per_byte(&self) -> Option<f64> {
        (!self.peaks.is_empty()).then(|| quantile(&self.peaks, 0.5) / self.bytes as f64)
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {} cores, {}, {}", self.cpu, self.cores, self.system, self.rustc)
    }
}
