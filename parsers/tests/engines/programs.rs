//! What the tests of `basic` and `pl0` share: a console with a script, and a way to run.

use std::io;

use quartet_parsers::{Console, Engine, Failure, Variables};

use crate::language;

#[derive(Default)]
pub(crate) struct Script {
    input: Vec<String>,
    pub(crate) output: String,
    /// The user interrupts once the program has asked this many times.
    pub(crate) patience: Option<usize>,
}

impl Script {
    pub(crate) fn typing(input: &str) -> Self {
        Self { input: input.lines().rev().map(String::from).collect(), ..Self::default() }
    }
}

impl Console for Script {
    fn print(&mut self, text: &str) -> io::Result<()> {
        self.output.push_str(text);
        Ok(())
    }

    fn read_line(&mut self, prompt: &str) -> io::Result<Option<String>> {
        self.print(prompt).map(|()| self.input.pop())
    }

    fn interrupted(&mut self) -> bool {
        self.patience = self.patience.map(|left| left.saturating_sub(1));
        self.patience == Some(0)
    }
}

/// What a program prints, and then each error as `[its source: its message]`.
pub(crate) fn run(id: &str, source: &str, input: &str) -> String {
    run_with(id, source, &mut Variables::default(), Script::typing(input))
}

pub(crate) fn run_with(
    id: &str,
    source: &str,
    given: &mut Variables,
    mut script: Script,
) -> String {
    let result = language(id).evaluate(Engine::ALL[0], source, given, &mut script);
    script.output + &result.err().map(|failure| describe(&failure, source)).unwrap_or_default()
}

pub(crate) fn describe(failure: &Failure, source: &str) -> String {
    match failure {
        Failure::Eval(errors) => errors
            .iter()
            .map(|error| format!("[{}: {error}]", &source[error.span.range()]))
            .collect(),
        other => format!("[{other}]"),
    }
}
