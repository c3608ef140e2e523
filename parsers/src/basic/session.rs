//! The interactive form of `basic`: a program that is typed, listed and run a line at a time.

use std::collections::BTreeMap;

use quartet_grammars::ErrorKind;

use super::{compile::line_number, eval};
use crate::{Arena, Console, Engine, EvalError, Failure, Span, SyntaxError, Variables, stack};

const HELP: &str = "\
A line that starts with a number is stored, and a number alone deletes its line.

Statements                     Commands
  REM any text                   RUN    run the program from its lowest line
  LET n = 2 * (n + 1)            LIST   show the program
  PRINT \"n is\", n                CLEAR  forget the program and the variables
  INPUT n                        HELP   show this
  GOTO 10                        QUIT   leave
  IF n <> 0 THEN 10
  END

LET, PRINT and INPUT run at once if they have no number.
";

/// What a typed line can start with.
const OPENERS: [&str; 9] =
    ["<number>", "LET", "PRINT", "INPUT", "RUN", "LIST", "CLEAR", "HELP", "QUIT"];

/// Makes a program of a statement, which is the only form that the engines take it in.
const ANY_LINE_NUMBER: &str = "0 ";

/// A stored program and its variables. An error loses neither.
#[derive(Clone, Debug)]
pub struct Session {
    engine: Engine,
    /// The lines as they were typed, by number.
    lines: BTreeMap<i64, String>,
    variables: Variables,
}

/// Whether a [`Session`] goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// It is ready for another line.
    Continue,
    /// The user typed `QUIT`.
    Quit,
}

/// A failure, with the line that its offsets refer to.
#[derive(Debug, thiserror::Error)]
#[error("{failure}")]
#[non_exhaustive]
pub struct SessionError {
    /// The line that was typed, or the stored line at which a `RUN` failed.
    pub line: String,
    /// What went wrong.
    pub failure: Failure,
}

impl Session {
    /// An empty session, whose lines `engine` parses.
    pub fn new(engine: Engine) -> Self {
        Self { engine, lines: BTreeMap::new(), variables: Variables::default() }
    }

    /// Stores, deletes, runs or obeys a line. Several lines are taken in turn, up to an error.
    pub fn enter(&mut self, typed: &str, console: &mut dyn Console) -> Result<Flow, SessionError> {
        for line in typed.split(['\r', '\n']) {
            if self.line(line, console)? == Flow::Quit {
                return Ok(Flow::Quit);
            }
        }
        Ok(Flow::Continue)
    }

    fn line(&mut self, line: &str, console: &mut dyn Console) -> Result<Flow, SessionError> {
        let in_line = |failure| SessionError { line: line.to_owned(), failure };
        let start = after_blanks(line, 0);
        let word = leading(&line[start..], |c| c.is_ascii_alphanumeric() || c == '_');
        let next = after_blanks(line, start + word.len());
        let done = match word.to_ascii_uppercase().as_str() {
            _ if start == line.len() => Ok(()),
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => self.edit(line, start),
            "LET" | "PRINT" | "INPUT" => self.run_at_once(line, console),
            keyword @ ("REM" | "GOTO" | "IF" | "END") => {
                let message = format!("`{keyword}` works only in a line with a number");
                Err(EvalError::new(message, Span::new(start, start + word.len())).into())
            }
            "RUN" | "LIST" | "CLEAR" | "HELP" | "QUIT" if next < line.len() => {
                Err(unexpected(next, &["<end>"]))
            }
            "RUN" => return self.run(line, console).map(|()| Flow::Continue),
            "LIST" => console.print(&self.listing()).map_err(Failure::from),
            "CLEAR" => {
                *self = Self::new(self.engine);
                Ok(())
            }
            "HELP" => console.print(HELP).map_err(Failure::from),
            "QUIT" => return Ok(Flow::Quit),
            _ => Err(unexpected(start, &OPENERS)),
        };
        done.map(|()| Flow::Continue).map_err(in_line)
    }

    /// Stores or deletes the line whose number is at `start`.
    fn edit(&mut self, line: &str, start: usize) -> Result<(), Failure> {
        let digits = leading(&line[start..], |c| c.is_ascii_digit());
        let number = line_number(digits, start)?;
        if after_blanks(line, start + digits.len()) == line.len() {
            self.lines.remove(&number);
        } else {
            super::parse(self.engine, &Arena::new(), line)?;
            self.lines.insert(number, line.to_owned());
        }
        Ok(())
    }

    fn run_at_once(&mut self, statement: &str, console: &mut dyn Console) -> Result<(), Failure> {
        let result = self.run_source(&format!("{ANY_LINE_NUMBER}{statement}"), console);
        result.map_err(|failure| counted_from(ANY_LINE_NUMBER.len(), failure))
    }

    fn run(&mut self, command: &str, console: &mut dyn Console) -> Result<(), SessionError> {
        let listing = self.listing();
        self.run_source(&listing, console).map_err(|failure| {
            // Stored lines have parsed, so any other failure has no place in them.
            let Failure::Eval(errors) = &failure else {
                return SessionError { line: command.to_owned(), failure };
            };
            let at = errors.first().map_or(0, |error| error.span.start());
            let start = listing[..at].rfind('\n').map_or(0, |line_end| line_end + 1);
            let line = leading(&listing[start..], |c| c != '\n').to_owned();
            SessionError { line, failure: counted_from(start, failure) }
        })
    }

    fn run_source(&mut self, source: &str, console: &mut dyn Console) -> Result<(), Failure> {
        stack::with_room_for(source, || {
            eval::run(self.engine, source, &mut self.variables, console)
        })
    }

    fn listing(&self) -> String {
        self.lines.values().flat_map(|line| [line, "\n"]).collect()
    }
}

fn leading(text: &str, test: impl Fn(char) -> bool) -> &str {
    &text[..text.len() - text.trim_start_matches(test).len()]
}

fn after_blanks(line: &str, from: usize) -> usize {
    from + leading(&line[from..], |c| matches!(c, ' ' | '\t')).len()
}

fn unexpected(at: usize, expected: &[&'static str]) -> Failure {
    SyntaxError::new(ErrorKind::Unexpected, at).expecting(expected.iter().copied()).into()
}

/// The same failure in the text that is left when the first `start` bytes are taken away.
fn counted_from(start: usize, mut failure: Failure) -> Failure {
    match &mut failure {
        Failure::Syntax(error) => error.at = error.at.saturating_sub(start),
        Failure::Eval(errors) => {
            for EvalError { span, .. } in errors {
                *span = Span::new(span.start() - start, span.end() - start);
            }
        }
        _ => {}
    }
    failure
}
