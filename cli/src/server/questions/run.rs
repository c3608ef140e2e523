//! The value of a reader's expression, or a short run of their program.

use std::{
    io,
    str::Lines,
    time::{Duration, Instant},
};

use quartet_parsers::{Console, Engine, EvalError, Evaluation, Failure, Language, Variables};

use crate::{
    text::{Message, Source, escape::xml},
    views::html::message,
    work::evaluator::binding,
};

/// A program is run again at each key, and many that are half typed never end.
const LONGEST_RUN: Duration = Duration::from_millis(500);
const LONGEST_OUTPUT: usize = 16 << 10;

/// A console that is a part of the page.
struct Page<'p> {
    input: Lines<'p>,
    output: String,
    deadline: Instant,
}

/// `given` has the lines that a program reads, or an expression's variables.
pub(super) fn draw(language: &Language, source: &Source, given: &str) -> String {
    let mut variables = Variables::default();
    let caption = match language.evaluation() {
        Evaluation::Program => "Output",
        Evaluation::Expression => {
            for word in given.split([' ', ',', '\n']).filter(|word| !word.is_empty()) {
                match binding(word) {
                    Ok((name, value)) => variables.set(name, value),
                    Err(help) => {
                        let title = format!("`{word}` gives no variable a value");
                        return message::alone(Message::error(title).help(help));
                    }
                }
            }
            "Value"
        }
        _ => return String::new(),
    };
    let deadline = Instant::now() + LONGEST_RUN;
    let mut page = Page { input: given.lines(), output: String::new(), deadline };
    let at_span = |error: &EvalError| Message::error(&error.message).label(error.span.range(), "");
    let stopped = |why| {
        let help = format!("`quartet eval {} FILE` lets it run", language.id());
        vec![Message::note(format!("the program was stopped {why}")).help(help)]
    };
    let messages = match language.evaluate(Engine::Hand, &source.text, &mut variables, &mut page) {
        Ok(value) => {
            page.output.extend(value.map(|value| value.to_string()));
            Vec::new()
        }
        Err(Failure::Eval(errors)) => errors.iter().map(at_span).collect(),
        Err(Failure::Interrupted) => stopped("after half a second"),
        Err(Failure::Io(_)) => stopped("after 16 KiB of output"),
        Err(failure) => vec![Message::error(failure.to_string())],
    };
    let output = match page.output.as_str() {
        "" => String::new(),
        text => format!(
            "<figure class=\"input output\"><figcaption>{caption}</figcaption><pre>\n{}</pre></figure>\n",
            xml(text)
        ),
    };
    output + &message::draw(messages, source)
}

impl Console for Page<'_> {
    fn print(&mut self, text: &str) -> io::Result<()> {
        let room = text.floor_char_boundary(LONGEST_OUTPUT.saturating_sub(self.output.len()));
        self.output += &text[..room];
        if room == text.len() { Ok(()) } else { Err(io::ErrorKind::StorageFull.into()) }
    }

    /// The line is echoed, as a terminal would.
    fn read_line(&mut self, prompt: &str) -> io::Result<Option<String>> {
        let line = self.input.next();
        self.print(&format!("{prompt}{}\n", line.unwrap_or_default()))?;
        Ok(line.map(String::from))
    }

    fn warn(&mut self, message: &str) {
        // If there is no room, the next print says so.
        let _ = self.print(&format!("warning: {message}\n"));
    }

    fn interrupted(&mut self) -> bool {
        Instant::now() > self.deadline
    }
}
