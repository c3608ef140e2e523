//! What a page can ask, and the HTML that answers it.

mod compare;
mod example;
mod parse;
mod pasted;
mod run;
mod trace;
mod workbench;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{
    system::status::Error,
    text::Message,
    views::html::{controls::Page, message},
};

#[derive(Deserialize, Serialize)]
#[serde(tag = "about", rename_all = "lowercase")]
pub(super) enum Question {
    Example(example::Example),
    Workbench(Box<workbench::Workbench>),
}

/// The HTML for each part of the page, by the part's class.
#[derive(Default, Serialize)]
pub(super) struct Answer(BTreeMap<&'static str, String>);

impl Question {
    pub(super) fn answer(&self) -> Answer {
        let answer = match self {
            Self::Example(example) => example.answer(),
            Self::Workbench(workbench) => workbench.answer(),
        };
        answer.unwrap_or_else(|error| Answer::default().with("failure", advice(error)))
    }

    pub(super) fn to_line(&self) -> String {
        serde_json::json!(self).to_string()
    }
}

impl Answer {
    pub(super) fn failure(message: Message) -> Self {
        Self::default().with("failure", message::alone(message))
    }

    fn with(mut self, part: &'static str, html: String) -> Self {
        self.0.insert(part, html);
        self
    }

    pub(super) fn to_line(&self) -> String {
        serde_json::json!(self).to_string()
    }
}

/// What a command would have written to standard error, but naming the page's controls.
fn advice(error: Error) -> String {
    match error {
        Error::Message(placed) => message::reworded(&placed, |it| Page::Workbench.reworded(it)),
        Error::Output(error) => message::alone(Message::error(error.to_string())),
    }
}
