//! One line from a `--jsonl-command`.

use quartet_harness::{Reply, ReportedError};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::text::escape;

/// How much of a malformed line is quoted.
const QUOTED_LENGTH: usize = 80;

/// Any other keys are the parser's own business.
#[derive(Deserialize)]
struct Line {
    tree: Option<String>,
    errors: Vec<Map<String, Value>>,
}

#[derive(Deserialize)]
struct Error {
    kind: Option<String>,
    at: Option<usize>,
    expected: Option<Vec<String>>,
    message: Option<Value>,
}

pub(super) fn read(line: &[u8]) -> Reply {
    parse(line).unwrap_or_else(|error| {
        let line = String::from_utf8_lossy(line);
        Reply::Malformed(format!("`{}`: {error}", escape::shortened(line.trim(), QUOTED_LENGTH)))
    })
}

fn parse(line: &[u8]) -> serde_json::Result<Reply> {
    // By way of a map, since serde would also take an array for a struct.
    let object: Map<String, Value> = serde_json::from_slice(line)?;
    let Line { tree, errors } = serde_json::from_value(object.into())?;
    let errors = errors.into_iter().map(|object| {
        let Error { kind, at, expected, message } = serde_json::from_value(object.into())?;
        let mut error = ReportedError::default();
        (error.kind, error.at, error.expected) = (kind, at, expected);
        error.message = message.as_ref().and_then(Value::as_str).map(str::to_owned);
        Ok(error)
    });
    Ok(Reply::Parsed { tree, errors: errors.collect::<serde_json::Result<_>>()? })
}
