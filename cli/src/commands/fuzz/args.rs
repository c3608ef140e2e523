//! The options of `quartet fuzz`.

use std::{path::PathBuf, time::Duration};

use quartet_harness::Search;

use crate::work::{fuzz::programs::Named, notation::Notation};

/// How long a run takes unless it is told.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

const OUTSIDE: &str = "Outside parsers (tested in place of the four engines)";

/// Look for a disagreement between the engines, or for a fault in your own parser
#[derive(Debug, clap::Args)]
#[command(
    group = clap::ArgGroup::new("extent").args(["cases", "time", "exhaustive", "only"]),
    after_help = "Examples:
  quartet fuzz                                  every language, for ten seconds
  quartet fuzz arith --cases 1000000 --seed 7
  quartet fuzz pl0 --recover --time 1m
  quartet fuzz json --command 'python3 -m json.tool'
  quartet fuzz my.ebnf --pest my.pest:file
  quartet fuzz toml.abnf --jsonl-command 'python3 adapter.py' --accept
  quartet fuzz my.ebnf --compare --jsonl-command ./old --jsonl-command ./new"
)]
pub(crate) struct Args {
    /// Languages' ids, or a grammar file for outside parsers [default: every language]
    #[arg(value_name = "LANG")]
    pub(super) langs: Vec<String>,

    #[command(flatten)]
    pub(super) notation: Notation,

    /// Try this many cases for each language
    #[arg(long, value_name = "N")]
    pub(super) cases: Option<u64>,

    /// Run for this long in all, such as 30s, 5m or 1h [default: 10s]
    #[arg(long, value_parser = parse_duration)]
    time: Option<Duration>,

    /// Try every viable sequence of up to this many tokens, followed by every token
    #[arg(long, value_name = "TOKENS")]
    pub(super) exhaustive: Option<usize>,

    /// Try only this input, given as a JSON string
    #[arg(long, value_name = "JSON", value_parser = parse_json_string)]
    pub(super) only: Option<String>,

    /// The same seed gives the same cases [default: a random one, or 0 with --shard]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    /// How many threads to use [default: one for each core]
    #[arg(long, short, value_name = "J", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// Take only the Ith of N parts of the cases, counting from 1
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    pub(super) shard: Option<(u64, u64)>,

    /// Compare error recovery, on input with several errors
    #[arg(long)]
    pub(super) recover: bool,

    /// Try the files in this folder first, and then make half of the cases from them
    #[arg(long, value_name = "DIR", conflicts_with_all = ["exhaustive", "only"])]
    pub(super) corpus: Vec<PathBuf>,

    /// Print the results as one JSON object
    #[arg(long)]
    pub(super) json: bool,

    /// Where findings are saved, to be tried first on the next run
    #[arg(long, value_name = "FILE", default_value = "quartet-findings.json")]
    pub(super) findings: PathBuf,

    /// Neither read nor write that file
    #[arg(long, conflicts_with = "findings")]
    pub(super) no_save: bool,

    /// Record this run's findings in that file as known, so that their causes fail no later run
    #[arg(long, conflicts_with_all = ["no_save", "only"])]
    pub(super) accept: bool,

    /// Also try the inputs in these findings files, such as those of other shards
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "only")]
    pub(super) replay: Vec<PathBuf>,

    /// Hold the parsers to the first of them, by verdict and value; the grammar only makes inputs
    #[arg(long, conflicts_with = "recover", help_heading = OUTSIDE)]
    pub(super) compare: bool,

    /// A program that gets an input on standard input, or as a file for {}, and exits 0 to accept
    #[arg(long = "command", value_name = "CMD", help_heading = OUTSIDE)]
    pub(super) commands: Vec<String>,

    /// A program that answers as `quartet parse --jsonl` does
    #[arg(long = "jsonl-command", value_name = "CMD", help_heading = OUTSIDE)]
    pub(super) jsonl_commands: Vec<String>,

    /// A pest grammar and its start rule
    #[arg(long = "pest", value_name = "FILE:RULE", help_heading = OUTSIDE)]
    pub(super) pests: Vec<String>,

    /// How long an outside parser may take over one input [default: 5s]
    #[arg(long, value_name = "TIME", value_parser = parse_duration, help_heading = OUTSIDE)]
    pub(super) timeout: Option<Duration>,
}

impl Args {
    pub(super) fn choose_seed(&self) -> u64 {
        // Shards are of no use unless they share a seed.
        self.seed
            .unwrap_or_else(|| if self.shard.is_some() { 0 } else { fastrand::u64(..1_000_000) })
    }

    /// Whether the run uses the findings file.
    pub(super) fn saves(&self) -> bool {
        !self.no_save && self.only.is_none()
    }

    pub(super) fn outside_parsers(&self) -> usize {
        self.commands.len() + self.jsonl_commands.len() + self.pests.len()
    }

    pub(super) fn outside(&self) -> Named<'_> {
        let Self { commands, jsonl_commands, pests, .. } = self;
        Named {
            commands,
            jsonl_commands,
            pests,
            values: self.compare,
            timeout: self.timeout.unwrap_or(DEFAULT_TIMEOUT),
        }
    }

    /// The time for the whole run, if that is what ends it.
    pub(super) fn time(&self) -> Option<Duration> {
        let is_timed = self.cases.is_none() && self.exhaustive.is_none() && self.only.is_none();
        is_timed.then(|| self.time.unwrap_or(DEFAULT_TIME))
    }

    /// How many of `--cases` fall to this shard.
    pub(super) fn own_cases(&self) -> Option<u64> {
        let (number, count) = self.shard.unwrap_or((1, 1));
        Some(self.cases?.saturating_sub(number - 1).div_ceil(count))
    }

    /// The search for the next of so many languages, when the run has `spent` some of its time.
    pub(super) fn search(&self, seed: u64, languages: usize, spent: Duration) -> Search {
        if let Some(input) = &self.only {
            return Search::only(input);
        }
        let search = match (self.time(), self.exhaustive) {
            (Some(time), _) => Search::time(time.saturating_sub(spent) / languages as u32),
            (_, Some(tokens)) => Search::exhaustive(tokens),
            _ => Search::cases(self.cases.unwrap_or(0)),
        };
        let (number, count) = self.shard.unwrap_or((1, 1));
        let search = search.seed(seed).shard(number, count);
        let search = if self.accept { search.thorough() } else { search };
        match self.jobs {
            Some(jobs) => search.jobs(jobs.into()),
            None => search,
        }
    }
}

fn parse_duration(text: &str) -> Result<Duration, String> {
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = match &text[number.len()..] {
        "ms" => Some(0.001),
        "" | "s" | "sec" => Some(1.0),
        "m" | "min" => Some(60.0),
        "h" => Some(3600.0),
        "d" => Some(86_400.0),
        _ => None,
    };
    let seconds = number.trim().parse::<f64>().ok().zip(unit).map(|(number, unit)| number * unit);
    let seconds = seconds.filter(|seconds| (1e-6..1e9).contains(seconds));
    let complaint = "a time is a number above zero with ms, s, m, h or d, such as 30s";
    seconds.map(Duration::from_secs_f64).ok_or_else(|| complaint.to_owned())
}

fn parse_shard(text: &str) -> Result<(u64, u64), String> {
    let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    let numbers = numbers.filter(|(number, count)| (1..=*count).contains(number));
    numbers.ok_or_else(|| "a shard is I/N with I from 1 to N, such as 2/4".to_owned())
}

fn parse_json_string(text: &str) -> Result<String, String> {
    serde_json::from_str(text)
        .map_err(|_| r#"this takes a JSON string, such as '"1 + 2"'"#.to_owned())
}
