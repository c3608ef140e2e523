//! One finding in the file.

use regex_automata::meta::Regex;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::object::Object;
use crate::{Example, Fault, Finding};

/// How many levels an entry's keys are indented by.
const DEPTH: usize = 3;

/// The keys of an entry that a run reads. Others are someone's notes.
#[derive(Debug, Deserialize)]
pub(super) struct Entry {
    pub(super) language: String,
    pub(super) input: String,
    // A file from the first release may have anything under these.
    #[serde(default)]
    fault: Value,
    #[serde(default)]
    accepted: Value,
    #[serde(default)]
    examples: Value,
    #[serde(default)]
    message_pattern: Value,
}

#[derive(Serialize, Deserialize)]
struct StoredExample {
    fault: String,
    input: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    control: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    parser: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    elsewhere: Vec<String>,
}

impl Entry {
    pub(super) fn is_accepted(&self) -> bool {
        self.accepted == true
    }

    /// Why the entry does not accept all that a person seems to have meant it to.
    pub(super) fn flaw(&self) -> Option<&'static str> {
        let is_unclear = !matches!(self.accepted, Value::Null | Value::Bool(_));
        let has_pattern = !self.message_pattern.is_null();
        if is_unclear || self.is_accepted() && self.examples().is_empty() {
            Some(r#"an accepted finding has `"accepted": true`, and the name of its `fault`"#)
        } else if has_pattern && self.pattern().is_none() {
            Some("its `message_pattern` is no regular expression")
        } else {
            (has_pattern && !self.is_accepted())
                .then_some(r#"its `message_pattern` needs `"accepted": true`"#)
        }
    }

    pub(super) fn pattern(&self) -> Option<Regex> {
        Regex::new(self.message_pattern.as_str()?).ok()
    }

    pub(super) fn is_for(&self, finding: &Finding) -> bool {
        let fault = self.fault.as_str();
        self.input == finding.input && fault.is_none_or(|fault| fault == finding.fault.name())
    }

    /// Without examples of its own, the entry is its one example.
    pub(super) fn examples(&self) -> Vec<Example> {
        let stored = self.examples.as_array().into_iter().flatten();
        let stored = stored.filter_map(|value| StoredExample::deserialize(value).ok());
        let mut examples: Vec<_> = stored.filter_map(StoredExample::into_example).collect();
        let fault = self.fault.as_str().and_then(Fault::named).filter(|_| examples.is_empty());
        examples.extend(fault.map(|fault| Example::new(fault, &self.input)));
        examples
    }
}

impl StoredExample {
    fn new(example: &Example) -> Self {
        let Example { fault, input, control, parser, message, range, elsewhere } = example.clone();
        Self { fault: fault.name().to_owned(), input, control, parser, message, range, elsewhere }
    }

    fn into_example(self) -> Option<Example> {
        let Self { fault, input, control, parser, message, range, elsewhere } = self;
        Some(Example {
            fault: Fault::named(&fault)?,
            input,
            control,
            parser,
            message,
            range,
            elsewhere,
        })
    }
}

/// Writes a finding into its entry, which may be new.
pub(super) fn record(
    entry: &mut Object,
    language: &str,
    finding: &Finding,
    accept: bool,
) -> serde_json::Result<()> {
    let facts =
        [("language", language), ("input", &finding.input), ("fault", finding.fault.name())];
    for (key, value) in facts.into_iter().chain(accept.then_some(("reason", ""))) {
        if !entry.has(key) {
            entry.set(key, &value, DEPTH)?;
        }
    }
    if accept {
        entry.set("accepted", &true, DEPTH)?;
    }
    // If `examples` is no list of objects then it is someone's note, and stays.
    let Ok(mut examples) = entry.get::<Vec<serde_json::Map<String, Value>>>("examples") else {
        return Ok(());
    };
    for example in &finding.examples {
        let new: serde_json::Map<_, _> =
            serde_json::from_value(serde_json::to_value(StoredExample::new(example))?)?;
        let keys = ["fault", "input", "parser"];
        match examples.iter_mut().find(|old| keys.iter().all(|&key| old.get(key) == new.get(key))) {
            Some(old) => {
                old.retain(|key, _| {
                    !["control", "message", "range", "elsewhere"].contains(&&**key)
                });
                old.extend(new);
            }
            None => examples.push(new),
        }
    }
    entry.set("examples", &examples, DEPTH)
}
