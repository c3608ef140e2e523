//! Evaluating sentences, for `eval` and `repl`.

use quartet_parsers::{Console, Engine, Evaluation, Language, Value, Variables};

use super::{
    console::Streams,
    engines::{self, Choice},
    lang::Lang,
    memory::{self, Job, Load},
};
use crate::{
    system::{
        input::Limit,
        status::{Result, Status},
    },
    text::{Message, Source},
};

/// Evaluates one text after another, with the same variables.
pub(crate) struct Evaluator<'l> {
    lang: &'l Lang,
    pub(crate) language: &'static Language,
    engine: Choice,
    memory: usize,
    /// What the lines of a program that is typed in may need, once it is run.
    reserved: usize,
    pub(crate) variables: Variables,
}

impl<'l> Evaluator<'l> {
    pub(crate) fn new(lang: &'l Lang, engine: Choice, limit: Limit, command: &str) -> Result<Self> {
        let (language, id) = (lang.language_for(command)?, lang.name());
        if language.evaluation() == Evaluation::None {
            let message = Message::error(format!("a sentence of {id} has no value"));
            return Err(message.help(format!("`quartet parse {id}` prints its tree")).into());
        }
        let memory = limit.memory(engine != Choice::One(Engine::Hand));
        Ok(Self { lang, language, engine, memory, reserved: 0, variables: Variables::default() })
    }

    /// An error unless there is room to evaluate `text`.
    pub(crate) fn check_size(&self, text: &str) -> Result<()> {
        Load::new(text, self.lang, self.memory).check(Job::Evaluate, self.engine)
    }

    /// Sets memory aside for a `line` that is stored. What a line replaces is not given back.
    pub(crate) fn reserve_for(&mut self, line: &str) -> Result<()> {
        let load = Load::new(line, self.lang, self.memory);
        self.reserved += load.bytes(Job::Evaluate, Choice::One(self.engine.leader()));
        if self.reserved > self.memory {
            Err(memory::exhausted(self.memory, false))
        } else {
            Ok(())
        }
    }

    /// Prints the value of `source`, which starts on `first_line`, or says why it has none.
    pub(crate) fn evaluate(
        &mut self,
        source: &Source,
        first_line: usize,
        streams: &mut Streams<'_>,
    ) -> Result {
        if let Some(status) = self.disagreement(source) {
            return Ok(status);
        }
        match self.language.evaluate(
            self.engine.leader(),
            &source.text,
            &mut self.variables,
            streams,
        ) {
            Ok(Some(value)) => streams.print(&format!("{value}\n"))?,
            Ok(None) => {}
            Err(failure) => {
                streams.report(failure, source, first_line, self.lang)?;
                return Ok(Status::Rejected);
            }
        }
        Ok(Status::Done)
    }

    /// Under `--engine all`, reports it if the engines parse `source` differently.
    pub(crate) fn disagreement(&self, source: &Source) -> Option<Status> {
        let parse = |engine| self.language.parse(engine, &source.text).into();
        let disagreement =
            (self.engine == Choice::All).then(|| engines::unanimous(parse))?.err()?;
        Some(disagreement.report(source))
    }
}

/// Reads `NAME=VALUE`.
pub(crate) fn binding(text: &str) -> std::result::Result<(String, Value), String> {
    let (name, value) = text.split_once('=').ok_or("write it as NAME=VALUE, such as n=3")?;
    let (name, value) = (name.trim(), value.trim());
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !is_word {
        return Err("a name is a letter, then letters, digits and `_`".to_owned());
    }
    let value = value.parse().map_err(|_| "a value is a 64-bit integer, `true` or `false`")?;
    Ok((name.to_owned(), value))
}
