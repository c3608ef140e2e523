//! One line from a program that answers in JSON lines.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::{Map, Value, value::RawValue};

use super::value;
use crate::{Reply, ReportedError, text::shortened};

/// How much of a malformed line is quoted.
const QUOTED_LENGTH: usize = 80;

#[derive(Deserialize)]
struct Error {
    kind: Option<String>,
    at: Option<usize>,
    expected: Option<Vec<String>>,
    message: Option<Value>,
}

/// A `value` is read only if `values` are compared.
pub(super) fn read(line: &[u8], values: bool) -> Reply {
    let line = String::from_utf8_lossy(line);
    let reply = parse(&line, values).or_else(|_| parse(&value::well_formed(&line), values));
    reply.unwrap_or_else(|error| {
        Reply::Malformed(format!("`{}`: {error}", shortened(line.trim(), QUOTED_LENGTH)))
    })
}

/// Any other keys are the parser's own business.
fn parse(line: &str, values: bool) -> serde_json::Result<Reply> {
    let object: HashMap<String, &RawValue> = serde_json::from_str(line)?;
    let text = |key: &str| object.get(key).map(|value| value.get());
    if serde_json::from_str::<Option<bool>>(text("skip").unwrap_or("null"))? == Some(true) {
        return Ok(Reply::Skipped);
    }
    let errors = text("errors").ok_or_else(|| serde::de::Error::missing_field("errors"));
    // By way of maps, since serde would also take an array for a struct.
    let errors: Vec<Map<String, Value>> = errors.and_then(serde_json::from_str)?;
    if let Some(value) = object.get("value").filter(|_| values && errors.is_empty()) {
        return value::canonical(value).map(Reply::Value);
    }
    let tree = serde_json::from_str(text("tree").unwrap_or("null"))?;
    let errors = errors.into_iter().map(|object| {
        let Error { kind, at, expected, message } = serde_json::from_value(object.into())?;
        let message = message.as_ref().and_then(Value::as_str).map(str::to_owned);
        Ok(ReportedError { kind, at, expected, message })
    });
    Ok(Reply::Parsed { tree, errors: errors.collect::<serde_json::Result<_>>()? })
}
