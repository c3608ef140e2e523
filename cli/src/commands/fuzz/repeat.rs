//! The command lines that repeat a run, or one input of it.

use std::borrow::Cow;

use super::Args;
use crate::{text::escape, views::fuzz::Repeat};

impl Args {
    fn command_line(&self, lang: &str, extent: &[&str]) -> String {
        let timeout = self.timeout.map(|timeout| format!("{}s", timeout.as_secs_f64()));
        let mut words = vec!["quartet", "fuzz", lang];
        words.extend(self.recover.then_some("--recover"));
        words.extend(self.compare.then_some("--compare"));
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
        let folders: Vec<_> = self.corpus.iter().map(|folder| folder.to_string_lossy()).collect();
        let corpus = folders.iter().flat_map(|folder| ["--corpus", folder]);
        self.command_line(lang, &words.split(' ').chain(corpus).collect::<Vec<_>>())
    }
}

/// One word for any POSIX shell. What a terminal would obey is left for `printf` to make.
fn quoted(word: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./:=+,".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.into();
    } else if !word.contains(escape::is_unprintable) {
        return format!("'{}'", word.replace('\'', r"'\''")).into();
    }
    let format = word.bytes().enumerate().map(|(at, byte)| match byte {
        b'-' if at == 0 => r"\055".to_owned(),
        b' '..=b'~' if !br"\%'".contains(&byte) => char::from(byte).into(),
        _ => format!(r"\{byte:03o}"),
    });
    format!(r#""$(printf '{}')""#, format.collect::<String>()).into()
}
