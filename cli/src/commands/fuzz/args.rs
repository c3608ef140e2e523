//! The options of `quartet fuzz`, and the command lines that repeat a run.

use std::{borrow::Cow, path::PathBuf, time::Duration};

use quartet_harness::Search;

use crate::{
    text::escape,
    views::fuzz::Repeat,
    work::{fuzz::outside::Named, notation::Notation},
};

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
  quartet fuzz my.ebnf --pest my.pest:file"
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
    shard: Option<(u64, u64)>,

    /// Compare error recovery, on input with several errors
    #[arg(long)]
    pub(super) recover: bool,

    /// Print the results as one JSON object
    #[arg(long)]
    pub(super) json: bool,

    /// Where findings are saved, to be tried first on the next run
    #[arg(long, value_name = "FILE", default_value = "quartet-findings.json")]
    pub(super) findings: PathBuf,

    /// Neither read nor write that file
    #[arg(long, conflicts_with = "findings")]
    pub(super) no_save: bool,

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
    timeout: Option<Duration>,
}

impl Args {
    pub(super) fn choose_seed(&self) -> u64 {
        // Shards are of no use unless they share a seed.
        self.seed
            .unwrap_or_else(|| if self.shard.is_some() { 0 } else { fastrand::u64(..1_000_000) })
    }

    pub(super) fn has_outside_parsers(&self) -> bool {
        self.commands.len() + self.jsonl_commands.len() + self.pests.len() > 0
    }

    pub(super) fn outside(&self) -> Named<'_> {
        let Self { commands, jsonl_commands, pests, .. } = self;
        Named { commands, jsonl_commands, pests, timeout: self.timeout.unwrap_or(DEFAULT_TIMEOUT) }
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

    /// The search for one of so many languages.
    pub(super) fn search(&self, seed: u64, languages: usize) -> Search {
        let search = match (self.time(), self.exhaustive) {
            (Some(time), _) => Search::time(time / languages as u32),
            (_, Some(tokens)) => Search::exhaustive(tokens),
            _ => Search::cases(self.cases.unwrap_or(0)),
        };
        let (number, count) = self.shard.unwrap_or((1, 1));
        let search = search.seed(seed).shard(number, count);
        match self.jobs {
            Some(jobs) => search.jobs(jobs.into()),
            None => search,
        }
    }

    fn command_line(&self, lang: &str, extent: &[&str]) -> String {
        let timeout = self.timeout.map(|timeout| format!("{}s", timeout.as_secs_f64()));
        let mut words = vec!["quartet", "fuzz", lang];
        words.extend(self.recover.then_some("--recover"));
        let flags = self.notation.flags();
        words.extend(flags.iter().map(String::as_str));
        for (option, values) in [
            ("--command", self.commands.as_slice()),
            ("--jsonl-command", &self.jsonl_commands),
            ("--pest", &self.pests),
            ("--timeout", timeout.as_slice()),
        ] {
            words.extend(values.iter().flat_map(|value| [option, value]));
        }
        words.iter().chain(extent).map(|word| quoted(word)).collect::<Vec<_>>().join(" ")
    }
}

impl Repeat for Args {
    fn repeat_input(&self, lang: &str, input: &str) -> String {
        self.command_line(lang, &["--only", &escape::json_ascii(input).to_string()])
    }

    fn repeat_run(&self, lang: &str, seed: u64, cases: u64) -> String {
        let (number, count) = self.shard.unwrap_or((1, 1));
        let cases = cases.saturating_mul(count);
        let mut words = match self.exhaustive {
            Some(tokens) => format!("--exhaustive {tokens}"),
            None => format!("--seed {seed} --cases {}", self.cases.map_or(cases, |n| n.min(cases))),
        };
        words.extend(self.shard.map(|_| format!(" --shard {number}/{count}")));
        self.command_line(lang, &words.split(' ').collect::<Vec<_>>())
    }
}

/// One word for a POSIX shell. A control character, which only a command can hold, needs `$'…'`.
fn quoted(word: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./:=+,".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.into()
    } else if word.contains(escape::is_unprintable) {
        format!("$'{}'", escape::line(word.replace('\\', r"\\").replace('\'', r"\'"))).into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''")).into()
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
